"""A weighted order under search, and the best that is known about it."""

import threading
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from diametral import _core
from diametral.order.skeleton import Pair, Skeleton

# A line of work. It yields after each short step, and keeps its `Clock` up to date.
Lane = Iterator[None]

# Gives the steps that prove a floor. It is called once, after the search, and only for a certificate.
Evidence = Callable[[], dict[str, Any]]


class Clock:
    """The work that a lane has done, in counted steps of about a nanosecond. Unlike time, it is the same on every run.

    `budget` is the most that the lane may do; `planned` is what the limits on work and time lead it to expect.
    """

    def __init__(self, number: int, budget: float, planned: float) -> None:
        self.number, self.budget, self.planned = number, budget, planned
        self.now = 0
        self.ended = False


class Part:
    """An order whose elements stand for modules. A pair of them weighs the product of the modules' sizes.

    `cost` is the weight of the false comparabilities of `pair`, and `floor` a proved lower bound on every pair's cost.
    Among equally good pairs, the one found after least work is kept, whichever thread was first. So the search of a
    proved part ends once every lane has done that much work, and its pair does not depend on timing.
    """

    def __init__(self, order: Skeleton, weights: Sequence[int], stop: _core.Stop) -> None:
        self.order, self.weights = order, list(weights)
        self.stop = _core.Stop(parent=stop)
        self.clocks: list[Clock] = []
        self.pair: Pair = list(range(order.n)), list(range(order.n))
        self.cost = self.total
        self.floor = 0
        self.source = ""
        self.certifying = False  # Whether evidence that takes time or memory is wanted.
        self.evidence: Evidence | None = None
        self._found_at = (0, -1)
        self._lock = threading.Lock()

    @cached_property
    def total(self) -> int:
        """The weight of all incomparable pairs: each element's first unit by popcount, and the rest row by row."""
        weight = np.array(self.weights, np.int64)
        heavy = np.flatnonzero(weight > 1)
        extra = weight[heavy] - 1
        comparable = self.order.n * (self.order.n - 1) - 2 * self.order.incomparable_pairs
        for start in range(0, len(heavy), 256):
            rows = self.order.matrix[heavy[start : start + 256]]
            among_heavy = (rows.view(np.uint8)[:, heavy >> 3] >> (heavy & 7).astype(np.uint8) & 1) @ extra
            degrees = np.bitwise_count(rows).sum(axis=1, dtype=np.int64)
            comparable += int(extra[start : start + 256] @ (2 * degrees + among_heavy))
        return (int(weight.sum()) ** 2 - int(weight @ weight) - comparable) // 2

    def distance(self, pair: Pair) -> int:
        return _core.distance(*pair, self.weights)

    def offer(self, pair: Pair, clock: Clock | None = None) -> None:
        cost, stamp = self.total - self.distance(pair), (clock.now, clock.number) if clock else (0, -1)
        with self._lock:
            if (cost, stamp) < (self.cost, self._found_at):
                self.cost, self._found_at, self.pair = cost, stamp, pair

    def raise_floor(self, floor: int, source: str, evidence: Evidence | None) -> None:
        with self._lock:
            if floor > self.floor:
                self.floor, self.source = floor, source
                self.evidence = evidence if self.certifying else None  # It may keep a whole formula alive.

    def settled(self) -> bool:
        with self._lock:
            return self.floor >= self.cost and all(c.ended or (c.now, c.number) >= self._found_at for c in self.clocks)
