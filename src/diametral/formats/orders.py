"""From what a reader found to the order, with a line that describes it."""

import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from diametral._text import counted, listed, quoted
from diametral.formats.options import Options
from diametral.order.context import Context, view_of
from diametral.order.poset import Poset


@dataclass(frozen=True)
class Reading:
    """`drawn_downward` tells that the file's own program draws its first ends on top, where we draw them below.

    A reading `is_viewed` if it is only the part that the options ask for.
    """

    order: Poset
    description: str
    drawn_downward: bool = False
    is_viewed: bool = False


def described(kind: str, order: Poset) -> Reading:
    return Reading(order, f"{kind}, {counted(len(order), 'element')}, {counted(len(order._skeleton.lower), 'cover')}")


def relation(
    kind: str,
    options: Options,
    pairs: Iterable[Sequence[Hashable]],
    elements: Iterable[Hashable] = (),
    labels: Mapping[Any, str] | None = None,
) -> Reading:
    order = Poset.from_relations(pairs, elements, labels=labels, merge_cycles=options.merge_cycles)
    if len(order) > 1 and not len(order._skeleton.lower):
        options.notes.append("it holds no relation, so all its elements are incomparable")
    note_lookalikes(order, options)
    return described(kind, order)


def lattice_of(
    options: Options,
    objects: Sequence[Hashable],
    attributes: Sequence[Hashable],
    crosses: Iterable[tuple[Hashable, Hashable]],
) -> Reading:
    order = Context(objects, attributes, crosses).lattice(**options.view._asdict())
    note_lookalikes(objects, options)
    note_lookalikes(attributes, options)
    size = f"{counted(len(objects), 'object')} × {counted(len(attributes), 'attribute')}"
    part = "" if options.view.is_whole else " in the view"
    return Reading(order, f"context, {size}, {counted(len(order), 'concept')}{part}", is_viewed=True)


def shown(reading: Reading, options: Options) -> Reading:
    """The view of it that the options ask for, turned over if they say so."""
    if not (reading.is_viewed or options.view.is_whole):
        part = view_of(reading.order, options.view)
        reading = replace(reading, order=part, description=f"{reading.description}; {len(part):,} in the view")
    return Reading(reading.order.dual(), reading.description) if options.dual else reading


def incidence(options: Options, rows: Sequence[Sequence[str]]) -> Reading:
    """The lattice of rows that hold an object and some of its attributes. An empty name is no name."""
    objects = list(dict.fromkeys(row[0] for row in rows if row[0]))
    attributes = list(dict.fromkeys(name for row in rows for name in row[1:] if name))
    return lattice_of(options, objects, attributes, ((row[0], m) for row in rows for m in row[1:] if row[0] and m))


def note_lookalikes(names: Iterable[Hashable], options: Options) -> None:
    """Names that differ only in letter case, spacing, width or a final stop are most often one name, mistyped."""
    first: dict[str, str] = {}
    twins: dict[str, list[str]] = {"letter case": [], "spacing, width or a final stop": []}
    for name in names:
        if isinstance(name, str):
            twin = first.setdefault(
                " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".,;") or name, name
            )
            if twin != name:
                difference = "letter case" if twin.casefold() == name.casefold() else "spacing, width or a final stop"
                twins[difference].append(f"{quoted(twin)} and {quoted(name)}")
    for difference, found in twins.items():
        if found:
            options.notes.append(f"{listed(found, 3, quote=False)} differ only in {difference}, and are kept apart")
