"""Grid coordinates (us, vs), and their correspondence with pairs of extensions.

A node is drawn at x = u − v, y = u + v. Its upward cone, between the two diagonals, then holds the nodes that are at or
beyond it in both coordinates: the elements above it, and its false comparabilities.
"""

from itertools import pairwise

import numpy as np

from diametral import _core
from diametral.order.skeleton import Pair, Skeleton, inverse

Coordinates = tuple[list[int], list[int]]

MOST_EDGES_FOR_CROSSINGS = 30_000


def ranks(pair: Pair) -> Coordinates:
    return inverse(pair[0]), inverse(pair[1])


def shared(order: Skeleton, pair: Pair, unit: int = 1) -> Coordinates:
    """Ranks, but a cover that is adjacent in just one extension shares that coordinate. No two points coincide."""
    axes: Coordinates = [0] * order.n, [0] * order.n
    rank = ranks(pair)
    for axis, line, other in zip(axes, pair, rank[::-1], strict=True):
        for x, y in pairwise(line):
            axis[y] = axis[x] + (0 if x in order.below[y] and other[y] != other[x] + 1 else unit)
    return axes


def pair_of(at: Coordinates) -> Pair:
    """The extensions that agree on exactly the pairs of which one node is in the other's cone."""
    return np.lexsort(at[::-1]).tolist(), np.lexsort(at).tolist()


def turned(at: Coordinates) -> tuple[list[int], list[int]]:
    return [u - v for u, v in zip(*at, strict=True)], [u + v for u, v in zip(*at, strict=True)]


def crossings(order: Skeleton, at: Coordinates) -> int:
    return _core.count_crossings(*turned(at), order.lower, order.upper)
