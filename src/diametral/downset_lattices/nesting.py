"""The incomparable pairs of the downset lattice of a 2-dimensional order, without building the lattice.

Go through the elements from the end of σ, and decide for each whether it is in the downset. It must be if its rank is
below the *threshold*, the highest rank taken so far. Otherwise it may be, and then its rank is the new threshold. So
the pairs of downsets A ⊆ B can be counted by their two thresholds, of which that of A is never the higher.
"""

from collections.abc import Sequence
from math import comb

from diametral.downset_lattices.paths import paths_ending

MOST_ELEMENTS = 1000  # The count takes n² log n additions and keeps n² large integers.


def incomparable_downsets(rank: Sequence[int]) -> int:
    """The unordered pairs of downsets of which neither holds the other."""
    downsets = 1 + sum(paths_ending(rank))
    return comb(downsets, 2) - (_nested_pairs(rank) - downsets)


def _nested_pairs(rank: Sequence[int]) -> int:
    """The pairs A ⊆ B. Thresholds count from 1, and 0 is that of the empty set."""
    with_inner = [_Sums(len(rank) + 1) for _ in range(len(rank) + 1)]  # For each threshold of A, by that of B.
    with_outer = [_Sums(len(rank) + 1) for _ in range(len(rank) + 1)]  # For each threshold of B, by that of A.

    def add(inner: int, outer: int, pairs: int) -> int:
        with_inner[inner].add(outer, pairs)
        with_outer[outer].add(inner, pairs)
        return pairs

    total, thresholds = add(0, 0, 1), [0]
    for new in (r + 1 for r in reversed(rank)):
        in_neither = 0  # The pairs that are free to leave the element out.
        for old in thresholds:
            if old > new:  # B holds it already, and A takes it.
                total += add(new, old, with_outer[old].below(new))
            else:  # B alone takes it.
                in_neither += add(old, new, with_inner[old].below(new))
        total += in_neither + add(new, new, in_neither)  # Or both take it.
        thresholds.append(new)
    return total


class _Sums:
    """A Fenwick tree over the places 0 to size − 1."""

    def __init__(self, size: int) -> None:
        self._nodes = [0] * (size + 1)

    def add(self, place: int, amount: int) -> None:
        node = place + 1
        while node < len(self._nodes):
            self._nodes[node] += amount
            node += node & -node

    def below(self, place: int) -> int:
        total = 0
        while place:
            total += self._nodes[place]
            place &= place - 1
        return total
