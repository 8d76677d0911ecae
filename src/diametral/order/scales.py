"""Conceptual scaling: a column of categories or numbers becomes attributes."""

import csv
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from numbers import Real
from typing import Any, Literal, NamedTuple, cast, get_args

from diametral._text import FEW_EXAMPLES, MANY_CHOICES, listed, name_of, natural_key, quoted
from diametral.errors import DiametralError
from diametral.order.sequences import in_sequence

ScaleKind = Literal["nominal", "ordinal", "interordinal"]
Scales = str | Sequence[str] | Mapping[Any, str | tuple[str, Sequence[Any]]]
Attribute = tuple[str, int]  # Its name, and the rows that have it, as a bitset.

_LONGEST_EXAMPLE = 90  # Characters of a proposed --scale. It holds several names, so it gets more room than one.
_LARGEST_PLAIN_EXPONENT = 20  # A number beyond this power of ten keeps its exponent, as its zeros would swamp a name.


class Scale(NamedTuple):
    """`steps` are thresholds for numbers, or the categories from low to high."""

    kind: ScaleKind
    steps: tuple[Any, ...] = ()


def parse(scales: Scales) -> dict[Hashable | None, Scale]:
    """The scale of each named column, and under None that of the others.

    >>> parse(["nominal", "size=ordinal:S,M,L"])
    {None: Scale(kind='nominal', steps=()), 'size': Scale(kind='ordinal', steps=('S', 'M', 'L'))}
    """
    if isinstance(scales, Mapping):
        return {column: _scale(given) for column, given in scales.items()}
    found: dict[Hashable | None, Scale] = {}
    for text in [scales] if isinstance(scales, str) else scales:
        named = re.fullmatch(rf"(?s)(.+?)\s*=\s*((?:{'|'.join(get_args(ScaleKind))})(?::.*)?)", text.strip())
        column, scale = (named[1], _scale(named[2])) if named else (None, _scale(text.strip()))
        if found.setdefault(column, scale) != scale:
            raise DiametralError(f"two scales are given for {'all columns' if column is None else quoted(column)}")
    return found


def _scale(given: str | tuple[str, Sequence[Any]]) -> Scale:
    if isinstance(given, str):
        kind, _, text = given.partition(":")
        steps = [step.strip() for row in csv.reader([text.replace("\n", " ")], skipinitialspace=True) for step in row]
    else:  # Thresholds are sorted, so only other steps need a sequence.
        are_numbers = all(map(is_number, given[1])) if isinstance(given[1], set | frozenset) else False
        kind, steps = given[0], sorted(given[1]) if are_numbers else in_sequence(given[1], "the list of steps")
    if kind not in get_args(ScaleKind):
        raise DiametralError(
            f"unknown scale {quoted(given)}; write nominal, ordinal or interordinal, "
            "or for one column such as size=ordinal:small,large or price=ordinal:500,1000"
        )
    if len(set(steps)) < len(steps) or (steps and kind == "nominal"):
        raise DiametralError(
            f"the scale {quoted(given)} must be ordinal or interordinal to have steps, and name each once"
        )
    return Scale(cast(ScaleKind, kind), tuple(steps))


def is_number(value: Any) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def for_other_columns(scales: Mapping[Hashable | None, Scale], values: Iterable[Any]) -> Scale:
    """The scale of a column that is not named. It is nominal if none is given, or if the values have no order."""
    scale = scales.get(None, Scale("nominal"))
    present = [value for value in values if value is not None]
    has_order = set(map(name_of, scale.steps)).issuperset(map(name_of, present)) or all(map(is_number, present))
    return scale if has_order else Scale("nominal")


def attributes(column: str, values: Sequence[Any], scale: Scale, *, falling: bool = False) -> list[Attribute]:
    """A missing value is None, and has no attribute. With `falling`, an ordinal scale has ≤ in place of ≥."""
    rows: dict[Any, list[int]] = {}
    for i, value in enumerate(values):
        if value is not None:
            rows.setdefault(value, []).append(i)
    if scale.kind == "nominal":
        key: Callable[[Any], Any] = (lambda x: x) if all(map(is_number, rows)) else (lambda x: natural_key(name_of(x)))
        return [(f"{column}: {_shown(value)}", bitset(rows[value])) for value in sorted(rows, key=key)]
    rank, steps = _ranks(column, list(rows), scale)
    found: list[Attribute] = []
    for sign in "≤≥" if scale.kind == "interordinal" else "≤" if falling else "≥":
        # From the narrowest step on, each has the rows of the last and some more.
        waiting = sorted(rows, key=rank.__getitem__, reverse=sign == "≤")
        reached, nested = 0, []
        for name, step in steps if sign == "≤" else reversed(steps):
            while waiting and (rank[waiting[-1]] <= step if sign == "≤" else rank[waiting[-1]] >= step):
                reached |= bitset(rows[waiting.pop()])
            nested.append((f"{column} {sign} {name}", reached))
        found += nested if sign == "≤" else reversed(nested)
    return found


def bitset(rows: Sequence[int]) -> int:
    """Filled as bytes, since setting a bit in an integer copies it."""
    bits = bytearray(max(rows, default=0) // 8 + 1)
    for i in rows:
        bits[i >> 3] |= 1 << (i & 7)
    return int.from_bytes(bits, "little")


def _ranks(column: str, values: list[Any], scale: Scale) -> tuple[dict[Any, Any], list[tuple[str, Any]]]:
    """What each value is compared by, and the steps with their names."""
    if all(map(is_number, values)):
        exact = {value: _exact(value, column) for value in values}
        steps = sorted({_exact(step, column) for step in scale.steps} or set(exact.values()))
        return exact, [(_shown(step), step) for step in steps]
    place = {name_of(step): i for i, step in enumerate(scale.steps)}
    if unknown := [value for value in values if name_of(value) not in place]:
        fault = f"has {listed(unknown)}, which its scale does not list" if place else "has no order of its own"
        steps_shown = ",".join(map(name_of, values[:FEW_EXAMPLES])) + ",…" * (len(values) > FEW_EXAMPLES)
        example = quoted(f"{column}={scale.kind}:{steps_shown}", _LONGEST_EXAMPLE)
        raise DiametralError(
            f"column {quoted(column)} {fault}; list its values from low to high, as in --scale {example}"
        )
    return {value: place[name_of(value)] for value in values}, list(place.items())


def _exact(number: Any, column: str) -> Decimal:
    """As it is written, so that the float 0.1 reaches the threshold '0.1'."""
    try:
        if not (exact := Decimal(str(number))).is_nan():
            return exact
    except InvalidOperation:
        if is_number(number):
            return Decimal(str(float(number)))
    raise DiametralError(f"column {quoted(column)} holds numbers, and its threshold {quoted(number)} is none")


def _shown(value: Any) -> str:
    """500.0 and 5E+2 are 500."""
    if (
        not is_number(value)
        or not (exact := _exact(value, "")).is_finite()
        or abs(exact.adjusted()) > _LARGEST_PLAIN_EXPONENT
    ):
        return name_of(value)
    text = format(exact, "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def of_frame(table: Any, columns: Sequence[Hashable], cells: Any, scales: Scales) -> list[Attribute]:
    """The attributes of a data frame or an array. Columns of booleans, or of 0 and 1, stay single attributes."""
    given = parse(scales)
    by_name = {name_of(column): scale for column, scale in given.items() if column is not None}
    if unknown := [name for name in by_name if name not in map(name_of, columns)]:
        raise DiametralError(f"there is no column {quoted(unknown[0])}; there are {listed(columns, MANY_CHOICES)}")
    found = []
    for j, name in enumerate(map(name_of, columns)):
        values = [None if _is_missing(value) else value for value in cells[:, j].tolist()]
        dtype = table.dtypes.iloc[j] if hasattr(table, "dtypes") else None
        scale = by_name.get(name)
        if scale is None and (ticked := _ticked(values)) is not None:
            found.append((name, bitset(ticked)))
            continue
        if getattr(dtype, "ordered", False):  # pandas knows the order of these categories.
            values = [None if value is None else name_of(value) for value in values]
            scale = scale or given.get(None, Scale("nominal"))
            scale = scale._replace(steps=scale.steps or tuple(getattr(dtype, "categories", ())))
        found += attributes(name, values, scale or for_other_columns(given, values))
    return found


def _is_missing(value: Any) -> bool:
    """None, NaN, and the NA and NaT of pandas."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def _ticked(values: Sequence[Any]) -> list[int] | None:
    """The rows with a yes, if all values say yes or no."""
    answers = [value.casefold() if isinstance(value, str) else value for value in values]
    for yes, no in ((1, 0), ("yes", "no"), ("true", "false"), ("x", "")):
        if all(answer is None or answer in (yes, no) for answer in answers):
            return [i for i, answer in enumerate(answers) if answer == yes]
    return None
