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
    """The shape is decided while the temperature falls by this first factor."""
    hot_share: float = 0.8
    """So that factor gets this share of a long cooling."""
    long_sweeps: float = 30
    """A cooling is long if it has work for so many sweeps."""
    step: float = 4e6
    """The work between two yields."""
    slowest_pace: float = 0.15e9
    """Work a second. A cooling that might not end in time at this pace looks at the time."""
    spare_batches: float = 2
    """It is cold while there is still time for so many batches like the last."""
    setting_up: int = 20_000
    """The work of calling the core, however small the part is."""
    copying: int = 300
    """For each element, the work of handing a pair to the core or back."""
    between_offers: int = 5000
    """For each element, the work between two offers of a pair that is still being cooled."""
    move: int = 150
    """The work of a move in a narrow window."""
    window_share: float = 1 / 8
    """In a wide order, a move takes this much more for each element,"""
    widest_window: int = 1200
    """but a move seldom looks at more elements than this."""
    for_cover: int = 4
    """The work of a sweep for each cover."""
    for_push: int = 4
    """The work of a sweep for each element and each unit of its pushes."""
    jump: int = 2
    """The sweeps that a jump is expected to take."""
    drift_for_element: float = 100
    """The work of a sweep of `_core.Drift`, for each element,"""
    drift_for_cover: float = 8
    """for each cover,"""
    drift_for_table: float = 1e6
    """and for its table."""


COOLING = Cooling()


class Found(NamedTuple):
    distance: int
    pair: Pair


Run = Generator[None, None, Found]


class Cooler:
    def __init__(self, part: Part, counter: WorkCounter, seed: int, start: Pair | None) -> None:
        self.part, self.counter, self.n = part, counter, part.order.n
        self.random = Random(f"{seed}/{counter.number}")
        self.best = Found(part.distance(start), start) if start else Found(0, (list(range(self.n)),) * 2)
        covers, move = len(part.order.lower), COOLING.move + COOLING.window_share * min(self.n, COOLING.widest_window)
        self.sweep = int(2 * self.n * move + COOLING.for_cover * covers)  # The work of a sweep, roughly.
        self.drift_sweep = int(
            COOLING.drift_for_element * self.n + COOLING.drift_for_cover * covers + COOLING.drift_for_table
        )

    def record(self, pair: Pair) -> Found:
        self.counter.done += COOLING.copying * self.n
        return self._keep(Found(self.part.distance(pair), pair))

    def _keep(self, found: Found) -> Found:
        if found.distance > self.best.distance:
            self.best = found
            self.part.keep(found.pair, self.part.total - found.distance, self.counter)
        return found

    def anneal(self, pair: Pair, hot: float, pushes: int, work: float) -> Run:
        """Infinite work stands for all that is left of the budget or the time."""
        hot = max(hot, COOLING.cold)
        pace = Pace(self.counter, self.part.stop, work, hot, COOLING.cold)
        if work > COOLING.long_sweeps * self.sweep:
            pace.bend(COOLING.hot_share, max(hot / COOLING.hot_range, COOLING.cold))
        return self._cool(pair, _core.Annealer.run, pace, pushes)

    def jump(self, pair: Pair, hot: float, cold: float, pushes: int, work: float) -> Run:
        return self._cool(pair, _core.Annealer.jump, Pace(self.counter, self.part.stop, work, hot, cold), pushes)

    def settled(self, pair: Pair, sweeps: int) -> Found:
        """After a few cold sweeps, all in one step."""
        annealer = self._annealer(pair)
        annealer.run(COOLING.cold, COOLING.cold, sweeps, 0, self.part.total, self.part.stop)
        self.counter.done += annealer.work
        return self._keep(Found(annealer.best, annealer.best_pair))

    def drift(self, pair: Pair, hot: float, cold: float, work: float, share: float) -> Run:
        """Cool by estimated gains, within a share of what is left."""
        part, order = self.part, self.part.order
        drift = _core.Drift(order.lower, order.upper, part.weights, pair, self.random.getrandbits(64))
        pace, offered = Pace(self.counter, part.stop, work, hot, cold, share), self.counter.done
        try:
            while pace.done < 1:
                batch, temperatures = pace.next_batch(self.drift_sweep)
                drift.run(*temperatures, batch, part.stop)
                self.counter.done += batch * self.drift_sweep
                if self.counter.done - offered >= COOLING.between_offers * self.n:
                    self.record(drift.pair)
                    offered = self.counter.done
                yield
        finally:  # Also when the search ends first.
            found = self.record(drift.pair)
        return found

    def _annealer(self, pair: Pair) -> _core.Annealer:
        order = self.part.order
        self.counter.done += COOLING.setting_up + COOLING.copying * self.n
        return _core.Annealer(order.lower, order.upper, self.part.weights, pair, self.random.getrandbits(64))

    def _cool(self, pair: Pair, move: Callable[..., None], pace: "Pace", pushes: int) -> Run:
        annealer, rounds = self._annealer(pair), 0
        start = offered = self.counter.done
        each = (self.sweep + COOLING.for_push * self.n * pushes) * (1 if move is _core.Annealer.run else COOLING.jump)
        try:
            while pace.done < 1:
                batch, temperatures = pace.next_batch(each)
                move(annealer, *temperatures, batch, pushes, self.part.total, self.part.stop)
                rounds += batch
                each, self.counter.done = max(1, annealer.work // rounds), start + annealer.work
                pace.done = 1 if annealer.best == self.part.total else max(pace.done, annealer.work / pace.work)
                is_due = self.counter.done - offered >= COOLING.between_offers * self.n
                if is_due and annealer.best > self.best.distance:
                    self._keep(Found(annealer.best, annealer.best_pair))
                    offered = self.counter.done
                yield
        finally:  # Also when the search ends first.
            found = self._keep(Found(annealer.best, annealer.best_pair))
        return found


class Pace:
    """Cools geometrically over some work, or over a share of what is left of the budget or the time if that is less."""

    def __init__(
        self, counter: WorkCounter, stop: _core.Stop, work: float, hot: float, cold: float, share: float = 1
    ) -> None:
        self.stop, self.done = stop, 0.0
        self.curve = [(0.0, hot), (1.0, cold)]
        self.work = max(min(work, share * (counter.budget - counter.done)), 1)
        self.began = self.before = stop.left() if counter.budget == math.inf else math.inf
        self.seconds = share * self.began
        self.hurried = self.work > COOLING.slowest_pace * self.seconds

    def bend(self, share: float, temperature: float) -> None:
        """Pass through this temperature when this share is done."""
        self.curve.insert(1, (share, temperature))

    def next_batch(self, each: float) -> tuple[int, tuple[float, float]]:
        """The number of rounds that cost `each`, and their first and last temperature."""
        batch = max(1, int(min(COOLING.step, self.work * (1 - self.done)) / each))
        begin, self.done = self.done, self.done + batch * each / self.work
        if self.hurried:
            left = self.stop.left()
            spent = self.began - left + COOLING.spare_batches * (self.before - left)
            self.done, self.before = max(self.done, spent / self.seconds if self.seconds else 1), left
        return batch, (self._temperature(begin), self._temperature(min(self.done, 1)))

    def _temperature(self, share: float) -> float:
        (begin, hot), (end, cold) = self.curve[:2] if share <= self.curve[1][0] else self.curve[1:]
        return float(hot * (cold / hot) ** ((share - begin) / (end - begin)))
