"""Linear extensions that reverse given incomparable pairs, and the alternating cycles that prevent it."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from diametral import _core
from diametral.order.skeleton import Skeleton

Critical = tuple[int, int]


def reversing_extension(order: Skeleton, pairs: Sequence[Critical]) -> list[int] | None:
    """An extension that puts y before x for each (x, y), if there is one."""
    xs, ys = np.array(pairs, np.int32).reshape(-1, 2).T
    line = _core.topological_order(order.n, np.concatenate([order.lower, ys]), np.concatenate([order.upper, xs]))
    return line if len(line) == order.n else None


class Conflicts:
    """The digraph with an arc from (x, y) to (u, v) when x ≤ v. Pairs can be reversed together exactly when they hold
    no cycle of it: an alternating cycle."""

    def __init__(self, order: Skeleton, pairs: Sequence[Critical]) -> None:
        xs, ys = np.array(pairs).T
        at_most = np.triu(order.comparable()) | np.eye(order.n, dtype=bool)
        self.arcs: NDArray[np.bool_] = at_most[xs][:, ys]
        self.both_ways: NDArray[np.bool_] = self.arcs & self.arcs.T

    def clique(self, tries: int = 50) -> list[int]:
        """Pairs of which no two can be reversed together, greedily. Each needs its own extension."""
        degrees = self.both_ways.sum(axis=1)
        best: list[int] = []
        for start in np.argsort(-degrees, kind="stable")[:tries].tolist():
            found, open_ = [start], np.flatnonzero(self.both_ways[start])
            while len(open_):
                local = self.both_ways[np.ix_(open_, open_)].sum(axis=1) if len(open_) < 300 else degrees[open_]
                found.append(int(open_[np.argmax(local)]))
                open_ = open_[self.both_ways[found[-1], open_]]
            best = max(best, found, key=len)
        return best

    def cycles(self, among: Iterable[int], most: int = 20) -> list[list[int]]:
        """Some short cycles that share no pair."""
        left = np.array(list(among), int)
        found: list[list[int]] = []
        while len(found) < most:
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
