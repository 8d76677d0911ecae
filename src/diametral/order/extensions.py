"""Linear extensions: listing them, their distances and their graph; realizers and critical pairs."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from diametral import _core
from diametral.errors import DiametralError, LimitError
from diametral.order.named import Extension
from diametral.order.poset import Poset
from diametral.order.realizers import find_realizer
from diametral.order.sequences import in_sequence
from diametral.order.skeleton import Skeleton, inverse, members

# An order up to this width is listed to see whether it has too many extensions. A wider one has over 20!, so its width
# is tried first.
_WIDEST_LISTED = 20


def linear_extensions(order: Poset) -> Iterator[Extension]:
    """List every linear extension: each listing of the elements in which none comes before one below it."""
    below = [set(covers) for covers in order._skeleton.lower_covers]
    line, place = list(range(len(order))), list(range(len(order)))
    while True:
        yield order._named(line)
        for x in reversed(range(len(order))):
            i = place[x]
            if i and line[i - 1] not in below[x]:
                line[i - 1], line[i] = x, line[i - 1]
                place[x], place[line[i]] = i - 1, i
                break
            line[i : x + 1] = [*line[i + 1 : x + 1], x]
            for j in range(i, x + 1):
                place[line[j]] = j
        else:
            return


def distance(first: Iterable[Hashable], second: Iterable[Hashable]) -> int:
    """Count the pairs that two listings of the same elements put in different orders.

    Parameters
    ----------
    first
        One listing.
    second
        The other.

    Returns
    -------
    int
        Their distance, also known as the Kendall tau distance.

    Raises
    ------
    DiametralError
        If they do not list the same elements, each once.

    Notes
    -----
    It takes O(n log n) time.

    Examples
    --------
    >>> distance("abcd", "bdac")
    3
    """
    one, two = (in_sequence(line, "an extension") for line in (first, second))
    place = {x: i for i, x in enumerate(one)}
    if not len(one) == len(two) == len(place) or place.keys() != set(two):
        raise DiametralError("two extensions must list the same elements, each once")
    return _core.distance(range(len(one)), [place[x] for x in two], [1] * len(one))


def extension_graph(order: Poset, *, max_extensions: int) -> Any:
    """Build the graph of all linear extensions, in which two are joined if they differ by swapping two neighbours."""
    import networkx

    # An order of width w has at least w! extensions, and the listing of a large one is slow to reach the limit.
    wide = len(order) > _WIDEST_LISTED and len(order._skeleton.chains) > max(
        _WIDEST_LISTED, max_extensions.bit_length()
    )
    if wide or next(islice(linear_extensions(order), max_extensions, None), None) is not None:
        raise LimitError(
            f"the order has more than {max_extensions:,} linear extensions, the limit. "
            "Raise it with --max-extensions (max_extensions=...)"
        )
    graph = networkx.Graph()
    graph.add_nodes_from(linear_extensions(order))
    covers = set(order.covers)
    for line in list(graph):
        for i in range(len(line) - 1):
            if (swap := line[i : i + 2]) not in covers:
                graph.add_edge(line, line[:i] + swap[::-1] + line[i + 2 :], swap=swap)
    return graph


def unreversed_pairs(order: Poset, extensions: Sequence[Extension]) -> Iterator[tuple[Any, Any]]:
    """The incomparable pairs (x, y) with x before y in all the extensions, along the first. It takes O(kn²) time."""
    skeleton, lines = order._skeleton, [order._numbers(line) for line in extensions]
    first = np.array(lines[0], np.int32)
    places = [np.array(inverse(line), np.int32)[first] for line in lines[1:]]
    for i, x in enumerate(lines[0]):
        is_later = np.ones(len(first) - i - 1, np.bool_)
        for place in places:
            is_later &= place[i + 1 :] > place[i]
        later = first[i + 1 :][is_later]
        related = np.unpackbits(skeleton.matrix[x].view(np.uint8), bitorder="little")
        yield from ((order.elements[x], order.elements[y]) for y in later[related[later] == 0].tolist())


def realizer(order: Poset) -> tuple[Extension, Extension] | None:
    """Find two linear extensions that disagree on every incomparable pair."""
    pair = find_realizer(order._skeleton)
    return pair and (order._named(pair[0]), order._named(pair[1]))


def critical(order: Skeleton) -> Iterator[tuple[int, int]]:
    """For each x, the y that are above all lower covers of x, and whose upper covers are all above x."""
    width = order.matrix.shape[1] * 64
    everything = (1 << order.n) - 1
    allowed = np.zeros_like(order.matrix)  # Row y: the x below all upper covers of y.
    for y, covers in enumerate(order.upper_covers):
        mask = everything
        for z in covers:
            mask &= order.down[z]
        allowed[y] = np.frombuffer(mask.to_bytes(width // 8, "little"), "<u8")
    for x, covers in enumerate(order.lower_covers):
        mask = everything & ~order.related(x) & ~(1 << x)
        for z in covers:
            mask &= order.up[z]
        if mask:
            column = np.packbits(allowed[:, x >> 6] >> np.uint64(x & 63) & np.uint64(1) != 0, bitorder="little")
            yield from ((x, y) for y in members(mask & int.from_bytes(column.tobytes(), "little")))


def critical_pairs(order: Poset) -> Iterator[tuple[Any, Any]]:
    """List the critical pairs: the incomparable (x, y) where all below x is below y, and all above y is above x."""
    return ((order.elements[x], order.elements[y]) for x, y in critical(order._skeleton))
