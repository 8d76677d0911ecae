"""Reading back saved results. Every version that was ever written stays readable."""

from collections.abc import Mapping
from typing import Any

from diametral._text import quoted
from diametral.checking.verifying import verify
from diametral.downsets.building import downset_lattice
from diametral.errors import DiametralError
from diametral.formats import json_values
from diametral.formats.options import Options
from diametral.formats.reading import naming
from diametral.formats.source import Source, decode, read_bytes
from diametral.order.poset import Poset
from diametral.search.result import FORMAT, VERSION, Result


def read_record(source: Source) -> dict[str, Any]:
    """The JSON of a result or a layout, checked for its format and version only."""
    with naming(source):
        record = json_values.parse(decode(read_bytes(source), Options()))
        if not isinstance(record, dict) or record.get("format") != FORMAT:
            raise DiametralError(f'not a saved result or layout, which has "format": "{FORMAT}"')
        check_version(record.get("version"), VERSION)
    return record


def check_version(version: Any, newest: int) -> None:
    if type(version) is not int or not 1 <= version <= newest:
        raise DiametralError(
            f"it has version {quoted(version)}; this release of diametral reads up to version {newest}"
        )


def read_result(source: Source, order: Poset) -> Result:
    """A saved result, for the order that was given to `solve`. Its pair is verified; all else is as stated."""
    record = read_record(source)
    with naming(source):
        if record.get("pair") is None:
            return result_of(record, None)
        return result_of(record, downset_lattice(order) if record.get("downsets") else order)


def fitted_result(source: Source, order: Poset) -> Result:
    """A saved result whose pair is about this very order, which may be a lattice of downsets."""
    record = read_record(source)
    with naming(source):
        return result_of(record, order)


def is_layout(data: bytes) -> bool:
    bare = data.replace(b"\0", b"")  # In UTF-16 too.
    return b'"layout_version"' in bare and f'"{FORMAT}"'.encode() in bare


def result_of(record: Mapping[str, Any], order: Poset | None) -> Result:
    pair = None
    if order is None:
        for key in ("elements", "lower_bound", "upper_bound"):
            if type(record.get(key)) is not int:
                raise DiametralError(f"{key!r} must be a whole number")
    else:
        # Only the pair is checked here: a certificate, or counting a lattice again, may take minutes.
        if not (verdict := verify(order, {**record, "certificate": None, "downsets": False})):
            raise DiametralError(f"it does not fit the order: {verdict.wrong[0]}")
        element = dict(zip(order.names, order, strict=True))
        first, second = (tuple(element[name] for name in line) for line in record["pair"])
        pair = first, second
    return Result(
        elements=record["elements"], incomparable_pairs=None if order is None else record["incomparable_pairs"],
        lower_bound=record["lower_bound"], upper_bound=record["upper_bound"], method=str(record.get("method", "")),
        pair=pair, order=order, downsets=bool(record.get("downsets")), certificate=record.get("certificate"),
    )  # fmt: skip
