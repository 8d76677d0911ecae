"""A row for each element, so that the edges are as short as they can be in sum. `levels` and `flow` begin with it.

This is the ranking of Gansner, Koutsofios, North and Vo (1993), with no more rows than a longest chain needs.
"""

from diametral import _core
from diametral.order.skeleton import Skeleton

_MOST_EDGES = 30_000  # With more edges, shortening them would take longer than the rest of the layout.
_FIRST_MOVE = 8  # Elements first move by so many rows. On a deep graph, single rows take three times as long.


def short_edge_rows(order: Skeleton) -> list[int]:
    """From 0. Of equally good rows, each element takes the lowest."""
    lowest = [height - 1 for height in order.heights]
    if not 0 < len(order.lower) <= _MOST_EDGES:
        return lowest
    edges = [(x + 1, y + 1) for x, y in order.covers()]  # The number 0 stands for the bottom row.
    top = max(lowest)
    separations = [(x, y, 1) for x, y in edges]
    separations += [bound for x in range(1, order.n + 1) for bound in ((0, x, 0), (x, 0, -top))]
    springs = [(x, y, 1, order.n * top + 1, 0) for x, y in edges]  # Edges count before the pull to the bottom.
    springs += [(0, x, 0, 1, 0) for x in range(1, order.n + 1)]
    return _core.least_tension([0, *lowest], separations, springs, _FIRST_MOVE, 2 * top)[1:]
