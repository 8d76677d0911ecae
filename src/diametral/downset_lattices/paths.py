"""Antichains of a 2-dimensional order as paths.

Number the elements along σ, and let rank[i] be the place of i in its conjugate. Write i → j when i < j and
rank[i] > rank[j]. The antichains are exactly the paths of →.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from diametral.errors import DiametralError
from diametral.order.modular import Module
from diametral.order.realizers import find_realizer
from diametral.order.skeleton import Pair, Skeleton, inverse


def permutation_of(realizer: Pair) -> list[int]:
    place = inverse(realizer[1])
    return [place[x] for x in realizer[0]]


def require_realizer(order: Skeleton, root: Module | None = None) -> Pair:
    if (pair := find_realizer(order, root)) is None:
        raise DiametralError(
            "this method needs an order of dimension at most 2, and this one has dimension 3 or more; "
            "solve --downsets, or solve(order, downsets=True), searches its lattice instead"
        )
    return pair


def dual_ranks(rank: Sequence[int]) -> list[int]:
    """The ranks of the dual order, which has the same paths, run backwards."""
    return [len(rank) - 1 - r for r in reversed(rank)]


def path_sums(rank: Sequence[int], values: Iterable[Any], shift: int = 0) -> list[Any]:
    """For each k, the sum of values[i] over all paths from i to k: n log n additions, in a Fenwick tree.

    Values are integers or arrays of them. A path of r elements counts 2^(r·shift) times.
    """
    n = len(rank)
    tree: list[Any] = [0] * (n + 1)
    sums = []
    for r, total in zip(rank, values, strict=True):
        node = n - r - 1
        while node:
            total = total + tree[node]
            node &= node - 1
        if shift:
            total <<= shift
        node = n - r
        while node <= n:
            tree[node] = tree[node] + total
            node += node & -node
        sums.append(total)
    return sums


def paths_ending(rank: Sequence[int]) -> list[int]:
    """f(k): the number of antichains whose σ-largest element is k."""
    return path_sums(rank, [1] * len(rank))
