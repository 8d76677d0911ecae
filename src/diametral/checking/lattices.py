"""Lattices of downsets: the paper's bound (lemma 6), and their diameter by counting (lemma 7).

The letters are those of the identity in `docs/mathematics.md`: i → j if i < j and ranks[i] > ranks[j]. NumPy only adds
and multiplies rows of Python's exact integers here.
"""

import itertools
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from diametral.checking.demands import require
from diametral.checking.orders import Order, bits, has, only

_PANEL_BYTES = 400_000_000  # Larger matrices are made in panels, which repeats work.
_BYTES_BESIDE_DIGITS = 40  # About what a Python integer in an array takes beside its digits. It sizes the panels.


def paper_bound(lattice: Order, progress: Callable[[float], None]) -> int:
    """A quarter of the ordered pairs of different antichains, less those whose symmetric difference is connected."""
    base, downsets = as_downsets(lattice)
    if (ranks := base.realizer()) is not None:
        return size_and_diameter(ranks, progress)[1]
    antichains = [0] * lattice.n  # The maximal elements of each downset: those that a lower cover lacks.
    for x, y in lattice.arcs:
        antichains[y] |= downsets[y] & ~downsets[x]
    connected = 0  # Unordered pairs. Their downsets are always comparable.
    for y in range(lattice.n):
        connected += sum(_is_connected(base, antichains[x] ^ antichains[y]) for x in bits(lattice.down[y]))
        progress(y / lattice.n)
    return (lattice.n * (lattice.n - 1) - 2 * connected) // 4


def as_downsets(lattice: Order) -> tuple[Order, list[int]]:
    """The order of the elements with one lower cover; and for each element, those of them that are at or below it."""
    lower_covers = Counter(y for _, y in lattice.arcs)
    irreducibles = [y for y in range(lattice.n) if lower_covers[y] == 1]
    downsets = [0] * lattice.n
    for j, y in enumerate(irreducibles):
        downsets[y] = only(j)
    for x, y in lattice.arcs:
        downsets[y] |= downsets[x]
    arcs = [(i, j) for j, y in enumerate(irreducibles) for i in bits(downsets[y]) if i != j]
    base = Order(len(irreducibles), arcs)

    def can_add(downset: int, j: int) -> bool:
        return not has(downset, j) and not base.down[j] & ~downset

    # The empty downset is there, and so is each step to a downset with one more element, as a cover. Then all are.
    fault = "the order is not the lattice of downsets of its join-irreducibles"
    require(0 in downsets and len(set(downsets)) == lattice.n, fault)
    steps = {(downset, downset | only(j)) for downset in downsets for j in range(base.n) if can_add(downset, j)}
    require(steps == {(downsets[x], downsets[y]) for x, y in lattice.arcs}, fault)
    return base, downsets


def _is_connected(base: Order, elements: int) -> bool:
    """Whether comparabilities join them all."""
    start = next(bits(elements))
    reached, left = [start], elements & ~only(start)
    for x in reached:
        neighbours = left & (base.down[x] | base.up[x])
        reached += bits(neighbours)
        left &= ~neighbours
    return not left


def size_and_diameter(ranks: list[int], progress: Callable[[float], None]) -> tuple[int, int]:
    """The mirror image of the order has every arrow turned round, so its f is g, its U is V, and its l < k is k < l."""
    n = len(ranks)
    mirrored = [n - 1 - rank for rank in reversed(ranks)]
    f = _sweep(ranks, np.ones(n, object), paths=True)
    g = _sweep(mirrored, np.ones(n, object), paths=True)
    size = 1 + sum(f)
    tau = 2 * sum(_sweep(ranks, f, paths=True) * g[::-1])  # The first of its two sums.
    count = 1 + n * n * (_BYTES_BESIDE_DIGITS + size.bit_length() // 4) // _PANEL_BYTES
    panels = np.array_split(np.arange(n), count)
    rows_done = itertools.count(1)

    def tick() -> None:
        progress(next(rows_done) / (2 * n * count * (count + 1)))

    for js in panels:
        beginnings = _panel(ranks, f, np.array(ranks), js, tick)
        for ks in panels:
            ends = _panel(mirrored, g, np.arange(n), n - 1 - ks, tick)[::-1]
            tau += (beginnings[ks] * ends[js].T).sum()
    return size, (size * size - size - tau) // 4


def nested_downsets(ranks: list[int]) -> int:
    """The pairs of downsets A ⊆ B, counted as the pairs of their complements.

    Take the elements in their sequence, and let their depths be their ranks counted from the highest. An upset must
    hold each element that is less deep than its deepest so far, and may hold any other. The empty set has the depth 1.
    """
    size = len(ranks) + 1
    by_larger, by_smaller = ([_PrefixSums(size) for _ in range(size + 1)] for _ in range(2))

    def count(larger: int, smaller: int, pairs: int) -> int:
        by_larger[larger].add(smaller, pairs)
        by_smaller[smaller].add(larger, pairs)
        return pairs

    total, depths = count(1, 1, 1), [1]
    for new in (size - rank for rank in ranks):
        total += sum(count(old, new, by_larger[old].up_to(new)) for old in depths if old > new)
        in_larger_alone = sum(count(new, old, by_smaller[old].up_to(new)) for old in depths if old < new)
        total += in_larger_alone + count(new, new, in_larger_alone)
        depths.append(new)
    return total


def _panel(ranks: list[int], f: Any, keys: Any, columns: Any, tick: Callable[[], None]) -> Any:
    """Entry (k, j) is Σ N(i, k) · sgn(keys[i] − keys[j]) · U(i, j), for the given j."""
    rank = np.array(ranks)
    points_to = (np.arange(len(ranks))[:, None] < columns) & (rank[:, None] > rank[columns])
    u = 1 + _sweep(ranks, points_to * f[:, None], tick, paths=False)
    return _sweep(ranks, np.sign(keys[:, None] - keys[columns]) * u, tick, paths=True)


def _sweep(ranks: list[int], rows: Any, tick: Callable[[], None] = lambda: None, *, paths: bool) -> Any:
    """Row j becomes the sum of the rows i with i → j. With `paths` it becomes Σ N(i, j) · row i."""
    sums = _PrefixSums(len(ranks))
    result = np.zeros_like(rows)
    for j, rank in enumerate(ranks):
        place = len(ranks) - rank  # From 1, with the highest rank first.
        incoming = sums.up_to(place)
        result[j] = rows[j] + incoming if paths else incoming
        sums.add(place, result[j] if paths else rows[j])
        tick()
    return result


class _PrefixSums:
    """Fenwick's tree. Node i sums the last places up to i: as many as the lowest binary 1 of i is worth."""

    def __init__(self, size: int) -> None:
        self._nodes: list[Any] = [0] * (size + 1)

    def up_to(self, place: int) -> Any:
        total = 0
        while place:
            total = total + self._nodes[place]
            place -= place & -place
        return total

    def add(self, place: int, amount: Any) -> None:
        while place < len(self._nodes):
            self._nodes[place] = self._nodes[place] + amount
            place += place & -place
