"""The moves of one lane on one part: cooling by the core's annealers, in short steps that count their work."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from diametral import _core
from diametral.order.skeleton import Pair
from diametral.search.part import Part, WorkCounter


@dataclass(frozen=True)
class Cooling:
    """Work is in counted steps of about a nanosecond. A temperature is a weight of pairs."""

    cold: float = 0.3
    """Below this, no move that loses a pair is taken."""
    hot_range: float = 30
    hot_share: float = 0.8
    """Of a long cooling, this share goes into the first factor `hot_range`, where the shape is decided."""
    long_sweeps: float = 30
    step: float = 4e6
    """The work between two yields."""
    slowest_pace: float = 0.3e9
    """Work a second. A cooling that might not end in time at this pace looks at the time."""
    drift_for_element: float = 230
    drift_for_cover: float = 8
    """The work of a sweep of `_core.Drift`."""


COOLING = Cooling()


class Found(NamedTuple):
    distance: int
    pair: Pair


Run = Generator[None, None, Found]


class Cooler:
    def __init__(self, part: Part, counter: WorkCounter, seed: int, start: Pair | None) -> None:
        self.part, self.counter, self.n = part, counter, part.order.n
        self.random = Random(f"{seed}/{counter.number}")
        start = start or (list(range(self.n)), list(range(self.n)))
        self.best = Found(part.distance(start), start)
        self.sweep = 2 * self.n * (150 + self.n // 8) + 4 * len(part.order.lower)  # The work of a sweep, roughly.

    def record(self, pair: Pair) -> Found:
        found = Found(self.part.distance(pair), pair)
        if found.distance > self.best.distance:
            self.best = found
            self.part.offer(pair, self.counter)
        return found

    def anneal(self, pair: Pair, hot: float, pushes: int, work: float) -> Run:
        if work > COOLING.long_sweeps * self.sweep:
            warm = max(hot / COOLING.hot_range, COOLING.cold)
            _, pair = yield from self._cool(pair, _core.Annealer.run, hot, warm, pushes, COOLING.hot_share * work)
            hot, work = warm, (1 - COOLING.hot_share) * work
        return (yield from self._cool(pair, _core.Annealer.run, max(hot, COOLING.cold), COOLING.cold, pushes, work))

    def jump(self, pair: Pair, hot: float, cold: float, pushes: int, work: float) -> Run:
        return self._cool(pair, _core.Annealer.jump, hot, cold, pushes, work)

    def settled(self, pair: Pair, sweeps: int) -> Found:
        """After a few cold sweeps, all in one step."""
        annealer = self._annealer(pair)
        annealer.run(COOLING.cold, COOLING.cold, sweeps, 0, self.part.total, self.part.stop)
        self.counter.done += annealer.work
        return self.record(annealer.best_pair)

    def drift(self, pair: Pair, hot: float, cold: float, work: float) -> Run:
        """Cool by estimated gains."""
        part, order = self.part, self.part.order
        drift = _core.Drift(order.lower, order.upper, part.weights, pair, self.random.getrandbits(64))
        each = int(COOLING.drift_for_element * self.n + COOLING.drift_for_cover * len(order.lower))
        pace = Pace(self.counter, self.part.stop, work, hot, cold)
        while pace.done < 1:
            batch, temperatures = pace.next_batch(each)
            drift.run(*temperatures, batch, part.stop)
            self.counter.done += batch * each
            yield
        return self.record(drift.pair)

    def _annealer(self, pair: Pair) -> _core.Annealer:
        order = self.part.order
        return _core.Annealer(order.lower, order.upper, self.part.weights, pair, self.random.getrandbits(64))

    def _cool(self, pair: Pair, move: Callable[..., None], hot: float, cold: float, pushes: int, work: float) -> Run:
        annealer, rounds = self._annealer(pair), 0
        self.counter.done += 20_000  # For setting up.
        start, pace = self.counter.done, Pace(self.counter, self.part.stop, work, hot, cold)
        each = (self.sweep + 4 * self.n * pushes) * (1 if move is _core.Annealer.run else 2)
        while pace.done < 1:
            batch, temperatures = pace.next_batch(each)
            move(annealer, *temperatures, batch, pushes, self.part.total, self.part.stop)
            rounds += batch
            each, self.counter.done = max(1, annealer.work // rounds), start + annealer.work
            pace.done = max(pace.done, annealer.work / pace.work)
            if annealer.best > self.best.distance:
                self.record(annealer.best_pair)
            yield
        return Found(annealer.best, annealer.best_pair)


class Pace:
    """Cools geometrically over some work, or over what is left of the budget or the time if that is less."""

    def __init__(self, counter: WorkCounter, stop: _core.Stop, work: float, hot: float, cold: float) -> None:
        self.stop = stop
        self.hot, self.cold, self.done = hot, cold, 0.0
        self.work = max(min(work, counter.budget - counter.done), 1)
        self.seconds = self.before = self.stop.left() if counter.budget == math.inf else math.inf
        self.hurried = self.work > COOLING.slowest_pace * self.seconds

    def next_batch(self, each: float) -> tuple[int, tuple[float, float]]:
        """The number of rounds that cost `each`, and their first and last temperature."""
        batch = max(1, int(min(COOLING.step, self.work * (1 - self.done)) / each))
        begin, self.done = self.done, self.done + batch * each / self.work
        if self.hurried:  # Be cold while there is still time for one more batch like the last.
            left = self.stop.left()
            self.done = max(self.done, 1 - (left - 2 * (self.before - left)) / max(self.seconds, 1e-9))
            self.before = left
        first, last = (self.hot * (self.cold / self.hot) ** min(share, 1) for share in (begin, self.done))
        return batch, (first, last)
