"""Linear extensions that reverse given incomparable pairs, and the alternating cycles that prevent it."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from diametral import _core
from diametral.order.arrays import Indices, Ints
from diametral.order.skeleton import Skeleton

Critical = Sequence[int]  # (x, y)

# With fewer candidates for a clique than this, their conflicts among themselves are counted. That takes quadratic time,
# so more are judged by their conflicts with all pairs.
_MOST_RECOUNTED = 300
# A round of thinning out keeps this share of the pairs. Few go at once, since each changes the others' conflicts.
_SHARE_KEPT = 0.9
# At most so many cycles of one colour are forbidden at a time, since finding each takes a pass over its matrix.
_MOST_CYCLES = 20
# The conflicts of at most so many critical pairs are estimated, which bounds the time and the memory.
_MOST_CANDIDATES = 40_000
# A pair's conflicts are estimated against a sample of so many pairs, since counting all would take quadratic time.
_PROBES = 300


def reversing_extension(order: Skeleton, pairs: Sequence[Critical]) -> list[int] | None:
    """An extension that puts y before x for each (x, y), if there is one."""
    xs, ys = np.array(pairs, np.int32).reshape(-1, 2).T
    line = _core.topological_order(order.n, np.concatenate([order.lower, ys]), np.concatenate([order.upper, xs]))
    return line if len(line) == order.n else None


def _at_most(order: Skeleton, xs: Ints, ys: Ints) -> NDArray[np.bool_]:
    """For each x and each y, whether x ≤ y."""
    few, many = (xs, ys) if len(xs) <= len(ys) else (ys, xs)
    rows = np.unpackbits(order.matrix[few].view(np.uint8), axis=1, count=order.n, bitorder="little").view(np.bool_)
    related = rows.take(many, axis=1) if few is xs else rows.T[many]
    table: NDArray[np.bool_] = (related & (xs[:, None] < ys)) | (xs[:, None] == ys)
    return table


def most_conflicting(order: Skeleton, pairs: Ints, count: int, seed: int) -> Ints:
    """Some of many critical pairs: those that conflict with most of a sample of the others."""
    random = np.random.default_rng(seed)
    candidates = pairs[random.choice(len(pairs), min(len(pairs), _MOST_CANDIDATES), replace=False)]
    probes = candidates[:_PROBES]
    conflicts = _at_most(order, candidates[:, 0], probes[:, 1]) & _at_most(order, probes[:, 0], candidates[:, 1]).T
    return candidates[np.argsort(-conflicts.sum(axis=1), kind="stable")[:count]]


class Conflicts:
    """The digraph with an arc from (x, y) to (u, v) when x ≤ v. Pairs can be reversed together exactly when they hold
    no cycle of it: an alternating cycle."""

    def __init__(self, order: Skeleton, pairs: Ints) -> None:
        self.arcs = _at_most(order, pairs[:, 0], pairs[:, 1])
        self.both_ways: NDArray[np.bool_] = self.arcs & self.arcs.T

    def clique(self, tries: int, among: NDArray[np.bool_] | None = None) -> list[int]:
        """Pairs of which no two can be reversed together, greedily. Each needs its own extension."""
        both_ways = self.both_ways if among is None else self.both_ways & among & among[:, None]
        degrees = both_ways.sum(axis=1)
        best: list[int] = []
        for start in np.argsort(-degrees, kind="stable")[:tries].tolist():
            found, open_ = [start], np.flatnonzero(both_ways[start])
            while len(open_):
                local = both_ways[np.ix_(open_, open_)].sum(axis=1) if len(open_) < _MOST_RECOUNTED else degrees[open_]
                found.append(int(open_[np.argmax(local)]))
                open_ = open_[both_ways[found[-1], open_]]
            best = max(best, found, key=len)
        return best

    def densest(self, size: int, kept: Sequence[int]) -> Indices:
        """`size` pairs that include the `kept` ones. Those with fewest conflicts are removed, a few at a time."""
        left = np.arange(len(self.arcs))
        degrees = self.both_ways.sum(axis=1)
        degrees[list(kept)] += 2 * len(left)  # So they outrank all others, whatever conflicts they lose.
        while len(left) > size:
            left = left[np.argsort(-degrees[left], kind="stable")]
            left, gone = np.split(left, [max(size, int(_SHARE_KEPT * len(left)))])
            degrees -= self.both_ways[gone].sum(axis=0)
        return left

    def cycles(self, among: Iterable[int]) -> list[list[int]]:
        """Some short cycles that share no pair."""
        left = np.array(list(among), int)
        found: list[list[int]] = []
        while len(found) < _MOST_CYCLES:
            arcs = self.arcs[np.ix_(left, left)]
            alive = np.ones(len(left), bool)
            while (dead := alive & ~arcs[:, alive].any(axis=1)).any():
                alive &= ~dead
            if not alive.any():
                break
            walk = [int(np.argmax(alive))]
            while not (back := np.flatnonzero(arcs[walk[-1], walk])).size:
                walk.append(int(np.argmax(arcs[walk[-1]] & alive)))
            found.append(left[walk[back[-1] :]].tolist())
            left = np.delete(left, walk[back[-1] :])
        return found
