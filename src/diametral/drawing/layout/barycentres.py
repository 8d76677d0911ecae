"""The sequence of each row in the layout `levels`, by sweeps of barycentres."""

from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from diametral import _core
from diametral.drawing.layout.coordinates import MOST_EDGES_FOR_CROSSINGS, Grid, components, rank_coordinates
from diametral.drawing.layout.layering import short_edge_rows
from diametral.drawing.layout.symmetry import Symmetry
from diametral.order.arrays import Indices
from diametral.order.skeleton import Pair, Skeleton

SPACING = 24  # Grid steps between rows, and between neighbours in a row.
_SWEEPS = 16  # The rows are sorted so many times. Barycentres soon stop changing their sequence.
_OWN_WEIGHT = 0.5  # A node's own column counts as this many neighbours. All rows move at once, and would else swing.
_TIE_BREAKS = 1 << 40  # Random parts of a column. They are so many that no two nodes draw the same.
_MOST_COUNTED = MOST_EDGES_FOR_CROSSINGS // 4  # Edges. The limit is lower here, since each sweep counts the crossings.


def rows_of(order: Skeleton) -> list[int]:
    """Above a least element, as in a lattice, it is the custom that a row holds the elements of one rank."""
    return [height - 1 for height in order.heights] if all(order.lower_covers[1:]) else short_edge_rows(order)


def symmetrised(at: Grid, symmetry: Symmetry, random: Random) -> Grid:
    """Each node goes to the mean of its own column and those that its images ask for. Chance breaks the ties."""
    keys = np.array([_TIE_BREAKS * column + random.randrange(_TIE_BREAKS) for column in at[0]])
    keys = keys + sum(across * keys[image] for image, across, _ in symmetry)
    heights = np.array(at[1]) // SPACING
    return _spread(heights, np.zeros_like(heights), keys).tolist(), at[1]


def swept(order: Skeleton, pair: Pair, random: Random) -> Grid:
    """The rows in the pair's order from left to right, and then sorted by their neighbours, while crossings fall."""
    heights = np.array(rows_of(order))
    first, second = map(np.array, rank_coordinates(pair))
    rows = heights * SPACING
    parts = np.array(components(order))
    best = columns = _spread(heights, parts, first - second)
    fewest = _crossings(order, columns, rows)
    for _ in range(_SWEEPS):
        # Towards the mean of the neighbours below, above or both.
        down, up = random.choice([(1, 0), (0, 1), (1, 1)])
        pull = down * np.bincount(order.upper, columns[order.lower], order.n)
        pull = pull + up * np.bincount(order.lower, columns[order.upper], order.n)
        degrees = down * np.bincount(order.upper, minlength=order.n) + up * np.bincount(order.lower, minlength=order.n)
        columns = _spread(heights, parts, (pull + _OWN_WEIGHT * columns) / (degrees + _OWN_WEIGHT))
        if (found := _crossings(order, columns, rows)) < fewest:
            best, fewest = columns, found
    return best.tolist(), rows.tolist()


def _spread(heights: Indices, parts: Indices, keys: NDArray[Any]) -> Indices:
    """Columns that space each row evenly around the middle, by component and then by key."""
    sequence = np.lexsort((keys, parts, heights))
    sizes = np.bincount(heights)
    places = np.empty(len(heights), np.intp)
    places[sequence] = np.arange(len(heights))
    places -= (np.cumsum(sizes) - sizes)[heights]
    return np.asarray((2 * places - (sizes[heights] - 1)) * (SPACING // 2))


def _crossings(order: Skeleton, columns: Indices, rows: Indices) -> int:
    """Where there are too many edges to count them, the edges' total width stands in."""
    if len(order.lower) > _MOST_COUNTED:
        return int(np.abs(columns[order.lower] - columns[order.upper]).sum())
    return _core.count_crossings(columns.tolist(), rows.tolist(), order.lower, order.upper)
