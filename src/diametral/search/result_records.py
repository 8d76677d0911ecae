"""Reading back saved results. Every version that was ever written stays readable."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from diametral._text import quoted
from diametral._workers import worker_count
from diametral.checking.demands import Wrong
from diametral.checking.limits import CheckLimits
from diametral.checking.records import RESULT, check_keys
from diametral.checking.results import check_result
from diametral.downset_lattices.building import downset_lattice, join_irreducibles
from diametral.errors import DiametralError
from diametral.order.lattice import as_distributive
from diametral.order.poset import Poset
from diametral.search.result import FORMAT, KEYS, VERSION, Result
from diametral.search.solving import unbuilt_result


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


def result_about(record: Mapping[str, Any], order: Poset) -> Result:
    """`order` is what `solve` was given, so the result may be about its lattice of downsets."""
    _check_keys(record)
    if record.get("pair") is None:
        return _counted_result_of(record, order)
    return result_of(record, downset_lattice(order) if record.get("downsets") else order)


def _check_keys(record: Mapping[str, Any]) -> None:
    try:
        check_keys(record, RESULT, ("elements", "lower_bound", "upper_bound"))
    except Wrong as fault:
        raise DiametralError(str(fault)) from None


def result_of(record: Mapping[str, Any], order: Poset) -> Result:
    """Only the pair and its figures are checked here, since a certificate may take minutes."""
    _check_keys(record)
    claim = {key: record[key] for key in (*KEYS, "pair") if key in record}
    if (verdict := check_result(order, "the order", claim, CheckLimits())).wrong:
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
