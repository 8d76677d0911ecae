"""The O(n² log n) identity for led(D(P)), in exact integers. `docs/mathematics.md` has the proof.

With N(i, k) the number of paths from i to k, f and g those that end and start in an element, and a = 1 + Σ f:

    τ = 2 Σ f(i) N(i,k) g(k)  +  Σ W(i,j) X(k,l) N(i,k) N(j,l)          led(D(P)) = (a² − a − τ) / 4

where W(i,j) = sgn(rank[i] − rank[j]) U(i,j) and X(k,l) = sgn(k − l) V(k,l).
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from diametral.downset_lattices.formulas import Counts
from diametral.downset_lattices.paths import dual_ranks, path_sums, paths_ending

# From rank, f, g and a bound on the absolute value of the result, to the second sum of τ.
FourfoldSum = Callable[[Sequence[int], Sequence[int], Sequence[int], int], int]


def _common_beginnings(rank: Sequence[int], f: Sequence[int]) -> NDArray[Any]:
    """U(i, j) = 1 + Σ f(m) over m → i and m → j: over m before both that rank above both."""
    n = len(rank)
    index, height = np.arange(n), np.array(rank, int)
    points = np.zeros((n + 1, n + 1), object)
    points[index + 1, n - height] = np.array(f, object)
    prefix = points.cumsum(axis=0).cumsum(axis=1)
    table: NDArray[Any] = 1 + prefix[np.minimum.outer(index, index), n - 1 - np.maximum.outer(height, height)]
    return table


def _signs(values: Sequence[int]) -> NDArray[Any]:
    return np.sign(np.subtract.outer(values, values)).astype(object)


def plain_fourfold_sum(rank: Sequence[int], f: Sequence[int], g: Sequence[int], bound: int) -> int:
    """Σ (NᵀW)(k, j) · (XNᵀ)(k, j), on arrays of Python integers. V is U of the dual order."""
    dual = dual_ranks(rank)
    w = _signs(rank) * _common_beginnings(rank, f)
    x = _signs(range(len(rank))) * _common_beginnings(dual, g[::-1])[::-1, ::-1]
    left = np.array(path_sums(rank, w))
    right = np.array(path_sums(dual, x.T[::-1])[::-1]).T
    return int((left * right).sum())


def by_identity(rank: Sequence[int], fourfold_sum: FourfoldSum = plain_fourfold_sum) -> Counts:
    if not rank:
        return Counts(1, 0)
    f = paths_ending(rank)
    g = paths_ending(dual_ranks(rank))[::-1]
    a = 1 + sum(f)
    nested = sum(before * after for before, after in zip(path_sums(rank, f), g, strict=True))
    tau = 2 * nested + fourfold_sum(rank, f, g, a * a)
    return Counts(a, (a * a - a - tau) // 4)
