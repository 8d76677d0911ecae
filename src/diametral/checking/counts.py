"""The checker's own number of linear extensions, by a recursion on sets of elements in exact integers."""

import math
import time
from collections.abc import Callable

from diametral.checking.orders import Order, bits, only

# The recursion is given up once its sets and their counts take about so many bytes, which is after some seconds.
_MOST_BYTES = 50_000_000
_MOST_ELEMENTS = 5000  # In a larger order a single step may take long, and the deadline is looked at only between them.
_BYTES_OF_AN_ENTRY = 200  # What a set and its count take in a dictionary, beside their digits.
_FEWEST_TOPS_FOR_A_CUT = 3  # Under fewer maximal elements, looking for a series costs more than it saves.

Step = tuple[list[int], Callable[[list[int]], int]]  # Smaller sets, and how their counts give that of the whole.


def count_extensions(order: Order, deadline: float) -> int | None:
    """From the top, or else from the bottom. None if neither ends in time, or within its limits."""
    if order.n > _MOST_ELEMENTS:
        return None
    return _count(order, deadline) or _count(order.dual, deadline)


def _count(order: Order, deadline: float) -> int | None:
    everything, used = only(order.n) - 1, 0
    known = {0: 1}
    stack = [(everything, _step(order, everything))] if everything else []
    while stack:
        elements, (smaller, combine) = stack[-1]
        unknown = next((part for part in smaller if part not in known), None)
        if unknown is None:
            known[elements] = combine([known[part] for part in smaller])
            used += _BYTES_OF_AN_ENTRY + known[elements].bit_length() // 8
            stack.pop()
        else:
            parts, combine = _step(order, unknown)
            stack.append((unknown, (parts, combine)))
            used += len(parts) * order.n // 8
        if used > _MOST_BYTES or time.monotonic() >= deadline:
            return None
    return known[everything]


def _step(order: Order, elements: int) -> Step:
    """Components merge in all ways, and layers in one. Otherwise an extension ends in one of the maximal elements."""
    tops, rest = [], elements
    while rest:
        tops.append(top := next(bits(rest)))
        rest &= ~(order.down[top] | only(top))
    if len(components := _components(order, elements, tops)) > 1:
        merges = _merges([component.bit_count() for component in components])
        return components, lambda counts: merges * math.prod(counts)
    if len(tops) >= _FEWEST_TOPS_FOR_A_CUT and (lower := _below_a_cut(order, elements, tops)):
        return [lower, elements & ~lower], math.prod
    return [elements & ~only(top) for top in tops], sum


def _components(order: Order, elements: int, tops: list[int]) -> list[int]:
    components: list[int] = []
    seen = 0
    for top in tops:
        own = (order.down[top] | only(top)) & elements
        if own & seen:
            joined = sum(other for other in components if other & own)
            components = [other for other in components if not other & own]
            own |= joined
        components.append(own)
        seen |= own
    return components


def _merges(sizes: list[int]) -> int:
    return math.factorial(sum(sizes)) // math.prod(map(math.factorial, sizes))


def _below_a_cut(order: Order, elements: int, tops: list[int]) -> int:
    """The largest set, but for the whole, that lies below all the rest."""
    lower, waiting = elements & ~sum(map(only, tops)), list(tops)
    while waiting and lower:
        not_below = lower & ~order.down[waiting.pop()]
        lower &= ~not_below
        waiting += bits(not_below) if lower else ()
    return lower
