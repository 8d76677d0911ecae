"""What a user gives a search to start from: a pair, and perhaps a certificate."""

import os
from collections.abc import Hashable, Iterable, Mapping
from contextlib import nullcontext
from typing import Any

from diametral._files import PathLike
from diametral._progress import report
from diametral.api.saved_files import fitted_result
from diametral.checking.demands import Wrong
from diametral.checking.limits import CheckLimits
from diametral.checking.results import certified_bound
from diametral.errors import DiametralError
from diametral.formats.reading import naming
from diametral.order.poset import Poset
from diametral.order.sequences import in_sequence
from diametral.order.skeleton import Pair
from diametral.search.part_search import Start
from diametral.search.result import Result

WarmStart = Result | Mapping[str, Any] | PathLike | tuple[Iterable[Hashable], Iterable[Hashable]]


def checked_start(start: WarmStart, order: Poset) -> Start:
    given: Any = start
    if isinstance(start, str | os.PathLike):
        given = fitted_result(start, order)
    given = getattr(given, "result", given)  # That of a drawing.
    pair = _pair_of(given, order)
    stated = given if isinstance(given, Mapping) else vars(given) if isinstance(given, Result) else {}
    if (certificate := stated.get("certificate")) is None:
        return Start(pair)
    try:
        limits = CheckLimits(report=lambda share: report("checking the certificate", share))
        return Start(pair, certificate, certified_bound(order, certificate, limits), str(stated.get("method", "")))
    except Wrong as fault:
        with naming(start) if isinstance(start, str | os.PathLike) else nullcontext():
            raise DiametralError(f"the certificate of the result to start from fails: {fault}") from None


def _pair_of(given: Any, order: Poset) -> Pair:
    pair = given.pair if isinstance(given, Result) else given.get("pair") if isinstance(given, Mapping) else given
    if pair is None:
        raise DiametralError("the result to start from has no pair")
    try:
        first, second = (in_sequence(line, "an extension") for line in pair)
        if isinstance(given, Mapping):  # The JSON form has names.
            element = dict(zip(order.names, order, strict=True))
            first, second = ([element.get(name, name) for name in line] for line in (first, second))
        hash((*first, *second))
    except (TypeError, ValueError):
        raise DiametralError("start must be a result, its JSON form or file, or a pair of linear extensions") from None
    return order._extension(first), order._extension(second)
