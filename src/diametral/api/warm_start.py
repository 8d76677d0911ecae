"""The pair that a user gives a search to start from."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from diametral._files import PathLike
from diametral.api.saved_files import fitted_result
from diametral.errors import DiametralError
from diametral.order.poset import Poset
from diametral.order.sequences import in_sequence
from diametral.order.skeleton import Pair
from diametral.search.result import Result

WarmStart = Result | Mapping[str, Any] | PathLike | tuple[Iterable[Hashable], Iterable[Hashable]]


def starting_pair(start: WarmStart, order: Poset) -> Pair:
    given: Any = start
    if isinstance(start, str | os.PathLike):
        given = fitted_result(start, order)
    given = getattr(given, "result", given)  # That of a drawing.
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
