"""A weighted order under search, and the best that is known about it."""

import math
import threading
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

from diametral import _core
from diametral.order.skeleton import Pair, Skeleton
from diametral.search.work import WorkCounter

T = TypeVar("T")

# Gives the steps that prove a floor, for each of some disjoint sets of the part's elements. It is called only for a
# certificate, and gives the same however the search has gone on.
Evidence = Callable[[], Sequence[tuple[Sequence[int], dict[str, Any]]]]


def _stamp(counter: WorkCounter | None) -> tuple[int, int]:
    return (counter.done, counter.number) if counter else (0, -1)


class Incumbent(Generic[T]):
    """The `best` that the workers on a weighted order have found, its `cost`, and a proved `floor` under every cost.

    Among equally good ones, that found after least work is kept, whichever thread was first. So a search whose cost
    has met the floor ends once every worker has done that much work, and its outcome does not depend on timing.
    """

    def __init__(self, order: Skeleton, weights: Sequence[int], stop: _core.Stop, best: T) -> None:
        self.order, self.weights = order, list(weights)
        self.stop = _core.Stop(parent=stop)
        self.counters: list[WorkCounter] = []
        self.best, self.cost, self.floor = best, 0, 0
        self._found_at = self._awaited = _stamp(None)
        self._lock = threading.Lock()

    def keep(self, found: T, cost: int, counter: WorkCounter | None) -> None:
        """Make it the best, if it costs less, or costs the same and was found after less work."""
        stamp = _stamp(counter)
        with self._lock:
            if (cost, stamp) < (self.cost, self._found_at):
                self.cost, self._found_at, self.best = cost, stamp, found

    def raise_to(self, floor: int) -> None:
        with self._lock:
            self.floor = max(self.floor, floor)

    def settled(self) -> bool:
        with self._lock:
            last = max(self._found_at, self._awaited)
            return self.floor >= self.cost and all(c.ended or (c.done, c.number) >= last for c in self.counters)


class Part(Incumbent[Pair]):
    """An order whose elements stand for modules. A pair of them weighs the product of the modules' sizes.

    The cost is the weight of the false comparabilities of `pair`.
    """

    def __init__(self, order: Skeleton, weights: Sequence[int], stop: _core.Stop) -> None:
        super().__init__(order, weights, stop, (list(range(order.n)), list(range(order.n))))
        self.cost = self.total
        self.source, self._raised_at = "", _stamp(None)
        self.certifying = False  # Whether evidence that takes time or memory is wanted.
        self.most_arcs = math.inf  # A limit on the fractional packing, so that its evidence stays small.
        self.evidence: Evidence | None = None

    @property
    def pair(self) -> Pair:
        return self.best

    @cached_property
    def total(self) -> int:
        """The weight of all incomparable pairs."""
        return self.order.incomparable_weight(self.weights)

    @property
    def breadth(self) -> float:
        """To how many others an element is incomparable, on average. In a huge part, counting that would take seconds,
        so there the weights stand in."""
        if self.order.may_have_matrix:
            return 2 * self.order.incomparable_pairs / self.order.n
        return 2 * self.total * self.order.n / sum(self.weights) ** 2

    def distance(self, pair: Pair) -> int:
        return _core.distance(*pair, self.weights)

    def offer(self, pair: Pair, counter: WorkCounter | None = None) -> None:
        self.keep(pair, self.total - self.distance(pair), counter)

    def raise_floor(
        self, floor: int, source: str, evidence: Evidence | None, counter: WorkCounter | None = None
    ) -> None:
        """Of equal floors too, that reached after least work is kept. Only a work limit makes the end wait for that."""
        stamp = _stamp(counter)
        with self._lock:
            if floor > self.floor or (floor == self.floor > 0 and stamp < self._raised_at):
                self.floor, self.source, self._raised_at = floor, source, stamp
                self.evidence = evidence if self.certifying else None
                if counter and counter.budget < math.inf:
                    self._awaited = stamp
