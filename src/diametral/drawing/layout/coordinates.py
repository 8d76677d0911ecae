"""Grid coordinates (us, vs), and their correspondence with pairs of extensions.

A node stands in column u − v and row u + v. Its upward cone, between the two diagonals, then holds the nodes that are
at or beyond it in both coordinates: the elements above it, and its false comparabilities.
"""

from collections import Counter
from itertools import pairwise

import numpy as np

from diametral import _core
from diametral.order.skeleton import Pair, Skeleton, inverse

Coordinates = tuple[list[int], list[int]]
Grid = tuple[list[int], list[int]]  # Columns and rows.

MOST_EDGES_FOR_CROSSINGS = 30_000  # Crossings are counted up to so many edges, since that can take quadratic time.
SLOPE_STEPS = 256  # The slope of the cones is a multiple of one over this power of two, so that it is exact in floats.


def rank_coordinates(pair: Pair) -> Coordinates:
    """The place of each element in each of the two extensions."""
    return inverse(pair[0]), inverse(pair[1])


def shared(order: Skeleton, pair: Pair, unit: int = 1) -> Coordinates:
    """Ranks, but a cover that is adjacent in just one extension shares that coordinate. No two points coincide."""
    axes: Coordinates = [0] * order.n, [0] * order.n
    rank = rank_coordinates(pair)
    for axis, line, other in zip(axes, pair, rank[::-1], strict=True):
        for x, y in pairwise(line):
            axis[y] = axis[x] + (0 if x in order.lower_covers[y] and other[y] != other[x] + 1 else unit)
    return axes


def components(order: Skeleton) -> list[int]:
    """Each element's place among the connected components, from the largest to the smallest."""
    leader = _core.components(order.n, order.lower, order.upper)
    sizes = Counter(leader)
    place = {root: i for i, root in enumerate(sorted(sizes, key=lambda root: -sizes[root]))}
    return [place[root] for root in leader]


def gathered(order: Skeleton, pair: Pair) -> Pair:
    """A pair at least as far apart, with the components side by side, and the small ones together on the right."""
    place = components(order)
    return sorted(pair[0], key=place.__getitem__), sorted(pair[1], key=lambda x: -place[x])


def pair_of(at: Coordinates) -> Pair:
    """The extensions that agree on exactly the pairs of which one node is in the other's cone."""
    return np.lexsort(at[::-1]).tolist(), np.lexsort(at).tolist()


def turned(at: Coordinates) -> Grid:
    return [u - v for u, v in zip(*at, strict=True)], [u + v for u, v in zip(*at, strict=True)]


def unturned(at: Grid) -> Coordinates:
    """Twice the coordinates, so that they are whole."""
    return [y + x for x, y in zip(*at, strict=True)], [y - x for x, y in zip(*at, strict=True)]


def crossings(order: Skeleton, at: Coordinates) -> int:
    return _core.count_crossings(*turned(at), order.lower, order.upper)
