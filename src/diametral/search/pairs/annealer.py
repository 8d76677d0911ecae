"""The moves of one worker on one part: cooling by the core's annealers, in short steps that count their work."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from diametral import _core, _prices
from diametral.order.skeleton import Pair
from diametral.search.pairs.pace import Pace
from diametral.search.part import Part
from diametral.search.work import WorkCounter


@dataclass(frozen=True)
class CoolingParameters:
    """Work is in counted steps of about a nanosecond. A temperature is a weight of pairs."""

    cold: float = 0.3
    """A cooling ends at this temperature, below which hardly any move that loses a pair is taken."""
    hot_range: float = 30
    """The large shape of a pair is decided while the temperature falls from its start by this factor."""
    hot_share: float = 0.8
    """A long cooling spends this share of its work within `hot_range`, since that decides the shape."""
    long_sweeps: float = 30
    """A cooling is long if it has work for more than so many sweeps. A shorter one cools at one even rate."""
    between_offers: int = 5000
    """A pair that is still being cooled is offered only after this much work for each element, since it must be
    copied."""


COOLING = CoolingParameters()

_NO_PUSHES = 0  # The kernel takes its arguments by position only.


class ScoredPair(NamedTuple):
    distance: int
    pair: Pair


PairSteps = Generator[None, None, ScoredPair]


class Cooler:
    def __init__(self, part: Part, counter: WorkCounter, seed: int, start: Pair | None) -> None:
        self.part, self.counter, self.n = part, counter, part.order.n
        self.random = Random(f"{seed}/{counter.number}")
        self.best = ScoredPair(part.distance(start), start) if start else ScoredPair(0, (list(range(self.n)),) * 2)
        self.sweep = _prices.sweep(self.n, len(part.order.lower))  # The work of a sweep, roughly.
        self.estimated_sweep = _prices.ESTIMATED_SWEEP.of(self.n, len(part.order.lower))

    def record(self, pair: Pair) -> ScoredPair:
        self.counter.done += _prices.COPYING * self.n
        return self._keep(ScoredPair(self.part.distance(pair), pair))

    def _keep(self, found: ScoredPair) -> ScoredPair:
        if found.distance > self.best.distance:
            self.best = found
            self.part.keep(found.pair, self.part.total - found.distance, self.counter)
        return found

    def anneal(self, pair: Pair, hot: float, pushes: int, work: float, share: float = 1) -> PairSteps:
        """Returns the pair at which the cooling ends, even if that is worse than its start.

        It takes a share of the work; or of what is left of the budget or the time, if that is less.
        """
        hot = max(hot, COOLING.cold)
        pace = Pace(self.counter, self.part.stop, work, hot, COOLING.cold, share)
        if work > COOLING.long_sweeps * self.sweep:
            pace.bend(COOLING.hot_share, max(hot / COOLING.hot_range, COOLING.cold))
        return self._cool(pair, _core.Annealer.run, pace, pushes)

    def jump(self, pair: Pair, hot: float, pushes: int, work: float) -> PairSteps:
        pace = Pace(self.counter, self.part.stop, work, max(hot, COOLING.cold), COOLING.cold)
        return self._cool(pair, _core.Annealer.jump, pace, pushes)

    def settled(self, pair: Pair, sweeps: int) -> ScoredPair:
        """After a few cold sweeps, all in one step."""
        annealer = self._annealer(pair)
        annealer.run(COOLING.cold, COOLING.cold, sweeps, _NO_PUSHES, self.part.total, self.part.stop)
        self.counter.done += annealer.work
        return self._keep(ScoredPair(annealer.best, annealer.best_pair))

    def anneal_by_estimates(self, pair: Pair, hot: float, cold: float, work: float, share: float) -> PairSteps:
        """Cool by estimated gains. The work and the share are as for `anneal`."""
        part, order = self.part, self.part.order
        annealer = _core.EstimatedGainAnnealer(
            order.lower, order.upper, part.weights, pair, self.random.getrandbits(64)
        )
        pace, offered = Pace(self.counter, part.stop, work, hot, cold, share), self.counter.done
        try:
            while pace.done < 1:
                batch, temperatures = pace.next_batch(self.estimated_sweep)
                annealer.run(*temperatures, batch, part.stop)
                self.counter.done += batch * self.estimated_sweep
                if self.counter.done - offered >= COOLING.between_offers * self.n:
                    self.record(annealer.pair)
                    offered = self.counter.done
                yield
        finally:  # Also when the search ends first.
            found = self.record(annealer.pair)
        return found

    def _annealer(self, pair: Pair) -> _core.Annealer:
        order = self.part.order
        self.counter.done += _prices.CORE_CALL + _prices.COPYING * self.n
        return _core.Annealer(order.lower, order.upper, self.part.weights, pair, self.random.getrandbits(64))

    def _cool(self, pair: Pair, move: Callable[..., None], pace: Pace, pushes: int) -> PairSteps:
        annealer, rounds = self._annealer(pair), 0
        start = offered = self.counter.done
        each = (self.sweep + _prices.PUSH * self.n * pushes) * (
            1 if move is _core.Annealer.run else _prices.SWEEPS_IN_A_JUMP
        )
        try:
            while pace.done < 1:
                batch, temperatures = pace.next_batch(each)
                move(annealer, *temperatures, batch, pushes, self.part.total, self.part.stop)
                rounds += batch
                each, self.counter.done = max(1, annealer.work // rounds), start + annealer.work
                pace.done = 1 if annealer.best == self.part.total else max(pace.done, annealer.work / pace.work)
                is_due = self.counter.done - offered >= COOLING.between_offers * self.n
                if is_due and annealer.best > self.best.distance:
                    self._keep(ScoredPair(annealer.best, annealer.best_pair))
                    offered = self.counter.done
                yield
        finally:  # Also when the search ends first.
            if annealer.best > self.best.distance:
                self._keep(ScoredPair(annealer.best, annealer.best_pair))
        return ScoredPair(annealer.current, annealer.pair)
