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
from diametral.checking.orders import Order, bits

_PANEL_BYTES = 400_000_000  # Larger matrices are made in panels, which repeats work.
_BYTES_BESIDE_DIGITS = 40


def paper_bound(lattice: Order, progress: Callable[[float], None]) -> int:
    base, downsets = _as_downsets(lattice)
    if (ranks := base.realizer()) is not None:
        return size_and_diameter(ranks, progress)[1]
    antichains = [0] * lattice.n
    for x, y in lattice.arcs:
        antichains[y] |= downsets[y] ^ downsets[x]
    connected = 0
    for y in range(lattice.n):
        connected += sum(_is_connected(base, antichains[x] ^ antichains[y]) for x in bits(lattice.down[y]))
        progress(y / lattice.n)
    return (lattice.n * (lattice.n - 1) - 2 * connected) // 4


def _as_downsets(lattice: Order) -> tuple[Order, list[int]]:
    """The elements with one lower cover; and for each element, those of them that are at or below it."""
    covers = Counter(y for _, y in lattice.arcs)
    number = {y: j for j, y in enumerate(y for y in range(lattice.n) if covers[y] == 1)}
    downsets = [1 << number[y] if y in number else 0 for y in range(lattice.n)]
    for x, y in lattice.arcs:
        downsets[y] |= downsets[x]
    base = Order(len(number), ((i, j) for y, j in number.items() for i in bits(downsets[y] ^ 1 << j)))

    # The empty downset is there, and so is each step to a downset with one more element, as a cover. Then all are.
    fault = "the order is not the lattice of downsets of its join-irreducibles"
    require(0 in downsets and len(set(downsets)) == lattice.n, fault)
    steps = {(d, d | 1 << j) for d in downsets for j in range(base.n) if not d >> j & 1 and not base.down[j] & ~d}
    require(steps == {(downsets[x], downsets[y]) for x, y in lattice.arcs}, fault)
    return base, downsets


def _is_connected(base: Order, elements: int) -> bool:
    reached = [elements.bit_length() - 1]
    left = elements ^ 1 << reached[0]
    for x in reached:
        if near := left & (base.down[x] | base.up[x]):
            reached += bits(near)
            left ^= near
    return not left


def size_and_diameter(ranks: list[int], progress: Callable[[float], None]) -> tuple[int, int]:
    """The mirror image of the order has every arrow turned round, so its f is g, its U is V, and its l < k is k < l."""
    n, mirrored = len(ranks), [len(ranks) - 1 - rank for rank in reversed(ranks)]
    f, g = _sweep(ranks, np.ones(n, object), paths=True), _sweep(mirrored, np.ones(n, object), paths=True)
    size, tau = 1 + sum(f), 2 * sum(_sweep(ranks, f, paths=True) * g[::-1])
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


def _panel(ranks: list[int], f: Any, keys: Any, columns: Any, tick: Callable[[], None]) -> Any:
    """Entry (k, j) is Σ N(i, k) · sgn(keys[i] − keys[j]) · U(i, j), for the given j."""
    rank = np.array(ranks)
    points_to = (np.arange(len(ranks))[:, None] < columns) & (rank[:, None] > rank[columns])
    u = 1 + _sweep(ranks, points_to * f[:, None], tick, paths=False)
    return _sweep(ranks, np.sign(keys[:, None] - keys[columns]) * u, tick, paths=True)


def _sweep(ranks: list[int], rows: Any, tick: Callable[[], None] = lambda: None, *, paths: bool) -> Any:
    """Row j becomes the sum of the rows i with i → j. With `paths` it becomes Σ N(i, j) · row i."""
    tree: list[Any] = [0] * (len(ranks) + 1)  # Fenwick's, over the ranks from the highest down.
    result = np.zeros_like(rows)
    for j, rank in enumerate(ranks):
        total, node = rows[j] if paths else 0, len(ranks) - rank
        while node:
            total, node = total + tree[node], node & node - 1
        result[j], node = total, len(ranks) - rank
        while node < len(tree):
            tree[node], node = tree[node] + (total if paths else rows[j]), node + (node & -node)
        tick()
    return result
