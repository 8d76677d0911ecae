"""The annealing of k extensions of one part. It starts from the pairs that the search for a pair opens with."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple

from diametral import _core, _prices
from diametral.order.skeleton import Lines
from diametral.search.diverse.goal import Goal
from diametral.search.pairs.pace import Pace
from diametral.search.pairs.schedule import PairSearch
from diametral.search.part import Part
from diametral.search.work import WorkCounter


@dataclass(frozen=True)
class Diversifying:
    """Work is in counted steps of about a nanosecond. A sweep is of one extension."""

    pair_share: float = 0.1
    """The pair to start from gets at most this share of the planned work, since all k extensions are cooled anew."""
    pair_sweeps: float = 200
    """The pair to start from gets at most so many sweeps, since it gains little from more."""
    first_sweeps: float = 8
    """The first cooling has so many sweeps for each extension, which are few so that a first result comes soon."""
    growth: float = 2.5
    """Each round of a hot and a mild cooling is so many times as long as the last, so the last rounds get most work."""
    hot_share: float = 0.7
    """A hot cooling begins at this share of the temperature at which the shape of a pair is decided, so shapes can
    change."""
    mild: float = 8
    """A mild cooling begins at this many times the unreversed weight for each element, where the shape is kept."""
    mildest_share: float = 1 / 3
    """A mild cooling's temperature is capped at this share of a hot one's, so that the two differ."""
    mild_work: float = 0.7
    """A mild cooling gets this share of the work of a hot one, since it has no new shape to find."""
    capped_work: float = 0.15
    """A mild cooling whose temperature is capped gets only this share of the work of a hot one. So many pairs are then
    unreversed that it does little but repeat the hot one."""
    coolest_start: float = 1.5
    """A mild cooling is raised to this temperature, below which it would only find again what it starts from."""
    cold: float = 0.2
    """A cooling ends at this temperature, where hardly any move that loses a pair is taken."""
    push_share: float = 0.2
    """A sweep makes so many pushes for each insertion. They move runs of elements that single insertions cannot."""


DIVERSIFYING = Diversifying()


class ScoredExtensions(NamedTuple):
    unreversed: int
    lines: Lines


class DiverseSearch:
    def __init__(self, goal: Goal, counter: WorkCounter, seed: int) -> None:
        self.goal, self.counter, self.n = goal, counter, goal.order.n
        # A part of its own, so that no other worker's pair reaches this one.
        self._pairs = PairSearch(Part(goal.order, goal.weights, goal.stop), counter, seed)
        self.random = self._pairs.random

    def start(self, k: int) -> Generator[None, None, Lines]:
        """A good pair, and depth-first pairs, which are independent of it."""
        pairs = self._pairs
        yield from pairs.opening()
        self.goal.offer(list(pairs.best.pair), self.goal.total - pairs.best.distance, self.counter)
        work = min(DIVERSIFYING.pair_share * self.counter.planned, DIVERSIFYING.pair_sweeps * pairs.cooler.sweep)
        yield from pairs.generations(until=self.counter.done + work)
        lines = list(pairs.best.pair)
        while len(lines) < k:
            pairs_so_far = len(lines) // 2
            lines += pairs.starter.depth_first(dual=pairs_so_far % 2 == 0)  # From the bottom and the top in turn.
            yield
        return lines[:k]

    def improve(self, lines: Lines, until: float = math.inf) -> Generator[None, None, ScoredExtensions]:
        """Cool again and again, each time from the best so far, until all is reversed or the counter shows `until`."""
        best = ScoredExtensions(self.goal.unreversed(lines), lines)
        self.goal.offer(lines, best.unreversed, self.counter)
        work = DIVERSIFYING.first_sweeps * len(lines) * _prices.diverse_sweep(self.n, len(lines))
        hot = DIVERSIFYING.hot_share * self._pairs.starter.shape_temperature
        while best.unreversed and self.counter.done < until:
            found = yield from self._cool(best, hot, min(work, until - self.counter.done))
            best = found if found.unreversed <= best.unreversed else best
            if best.unreversed and self.counter.done < until:
                mild = max(DIVERSIFYING.mild * best.unreversed / self.n, DIVERSIFYING.coolest_start)
                share = DIVERSIFYING.mild_work
                if mild > DIVERSIFYING.mildest_share * hot:
                    mild, share = DIVERSIFYING.mildest_share * hot, DIVERSIFYING.capped_work
                found = yield from self._cool(best, mild, min(share * work, until - self.counter.done))
                best = found if found.unreversed <= best.unreversed else best
            work *= DIVERSIFYING.growth
        return best

    def _cool(self, start: ScoredExtensions, hot: float, work: float) -> Generator[None, None, ScoredExtensions]:
        goal, order = self.goal, self.goal.order
        alike, seed = start.unreversed + goal.comparable, self.random.getrandbits(64)
        annealer = _core.Diversifier(order.lower, order.upper, goal.weights, start.lines, alike, seed)
        began, pace = self.counter.done, Pace(self.counter, goal.stop, work, hot, DIVERSIFYING.cold)
        each, sweeps, offered = _prices.diverse_sweep(self.n, len(start.lines)), 0, alike
        while pace.done < 1 and annealer.best > goal.comparable:
            batch, temperatures = pace.next_batch(each)
            annealer.run(*temperatures, batch, int(DIVERSIFYING.push_share * self.n), goal.comparable, goal.stop)
            sweeps += batch
            each, self.counter.done = max(1, annealer.work // sweeps), began + annealer.work
            pace.done = max(pace.done, annealer.work / pace.work)
            if annealer.best < offered:
                offered = annealer.best
                goal.offer(annealer.best_lines, offered - goal.comparable, self.counter)
            yield
        lines = annealer.lines if annealer.current == annealer.best else annealer.best_lines
        return ScoredExtensions(annealer.best - goal.comparable, lines)
