"""Reading back saved results. Every version that was ever written stays readable."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from diametral._text import quoted
from diametral._workers import worker_count
from diametral.api.arguments import OrderLike, as_order_of_any_size
from diametral.checking.demands import Wrong
from diametral.checking.records import RESULT, check_keys
from diametral.checking.results import Effort, check_result
from diametral.downset_lattices.building import downset_lattice, join_irreducibles
from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.reading import naming
from diametral.formats.text import json_values
from diametral.formats.text.source import Source, decode, read_bytes
from diametral.order.lattice import as_distributive
from diametral.order.poset import Poset
from diametral.search.result import FORMAT, KEYS, VERSION, Result
from diametral.search.solving import unbuilt_result


def read_record(source: Source, formats: tuple[str, ...] = (FORMAT,)) -> dict[str, Any]:
    """The JSON of a result or a layout, checked for its format and version only."""
    with naming(source):
        return checked_record(json_values.parse(decode(read_bytes(source), Options())), formats)


def checked_record(record: Any, formats: tuple[str, ...] = (FORMAT,)) -> dict[str, Any]:
    if not isinstance(record, dict) or record.get("format") not in formats:
        raise DiametralError(f'not a saved result or layout, which has "format": "{FORMAT}"')
    check_version(record.get("version"), VERSION)
    return record


def check_version(version: Any, newest: int) -> None:
    if type(version) is not int or not 1 <= version <= newest:
        raise DiametralError(
            f"it has version {quoted(version)}; this release of diametral reads up to version {newest}"
        )


def read_result(source: Source, order: OrderLike) -> Result:
    """Read a saved result back, and check that it is about this order.

    Parameters
    ----------
    source
        The file, or an open stream.
    order
        The order that was given to `solve`.

    Returns
    -------
    Result
        Its pair is verified, and a lattice that was not built is counted again. Its upper bound is as stated.

    Raises
    ------
    DiametralError
        If the file is no result, or that of another order.

    Notes
    -----
    It costs as much as `verify` does without a certificate.
    """
    record, order = read_record(source), as_order_of_any_size(order)
    with naming(source):
        _check_keys(record)
        if record.get("pair") is None:
            return _counted_result_of(record, order)
        return result_of(record, downset_lattice(order) if record.get("downsets") else order)


def fitted_result(source: Source, order: Poset) -> Result:
    """A saved result whose pair is about this very order, which may be a lattice of downsets."""
    record = read_record(source)
    with naming(source):
        return result_of(record, order)


def is_layout(data: bytes) -> bool:
    bare = data.replace(b"\0", b"")  # In UTF-16 too.
    return b'"layout_version"' in bare and f'"{FORMAT}"'.encode() in bare


def _check_keys(record: Mapping[str, Any]) -> None:
    try:
        check_keys(record, RESULT, ("elements", "lower_bound", "upper_bound"))
    except Wrong as fault:
        raise DiametralError(str(fault)) from None


def result_of(record: Mapping[str, Any], order: Poset) -> Result:
    """Only the pair and its figures are checked here, since a certificate may take minutes."""
    _check_keys(record)
    claim = {key: record[key] for key in (*KEYS, "pair") if key in record}
    if not (verdict := check_result(order, "the order", claim, Effort())):
        raise DiametralError(f"it does not fit the order: {verdict.wrong[0]}")
    element = dict(zip(order.names, order, strict=True))
    first, second = (tuple(element[name] for name in line) for line in record["pair"])
    return Result(
        elements=record["elements"], incomparable_pairs=record["incomparable_pairs"],
        lower_bound=record["lower_bound"], upper_bound=record["upper_bound"], method=record.get("method", ""),
        pair=(first, second), order=order, downsets=record.get("downsets", False),
        certificate=record.get("certificate"),
    )  # fmt: skip


def _counted_result_of(record: Mapping[str, Any], order: Poset) -> Result:
    """For a family that was too large to build, the order of its join-irreducibles may be given."""
    is_the_lattice = (
        not record.get("downsets") and len(order) == record["elements"] and as_distributive(order._skeleton)
    )
    counted = unbuilt_result(join_irreducibles(order) if is_the_lattice else order, "auto", worker_count(None))
    figures = ("elements", "lower_bound", "upper_bound")
    if counted is None or any(record[key] != getattr(counted, key) for key in figures):
        raise DiametralError("it does not fit the order: it holds no pair, and was not counted for this order")
    return replace(
        counted, method=record.get("method", ""), downsets=record.get("downsets", False),
        certificate=record.get("certificate"),
    )  # fmt: skip
