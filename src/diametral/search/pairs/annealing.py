"""The schedule of the annealer.

Good pairs lie in many separate valleys, so the work goes into generations of growing length. Each anneals several
fresh starts, refines the best of them, and then refines the best so far.
"""

import math
from collections.abc import Callable, Generator
from functools import cached_property
from itertools import count
from random import Random
from typing import NamedTuple

from diametral import _core
from diametral.order.skeleton import Pair, Skeleton
from diametral.search.pairs import starts
from diametral.search.part import Clock, Lane, Part

_COLD = 0.3  # Below this, no move that loses a pair is taken.
_STEP = 4e6  # The work between two yields.
_MOST_FOR_JUMPS = 2000  # A jump costs several sweeps of the whole order.
_MOST_FOR_RESTARTS = 4000
_MOST_GENERATORS = 400


class Found(NamedTuple):
    distance: int
    pair: Pair


Run = Generator[None, None, Found]


class Annealing:
    def __init__(self, part: Part, clock: Clock, seed: int, start: Pair | None = None) -> None:
        self.part, self.clock, self.n = part, clock, part.order.n
        self.random = Random(f"{seed}/{clock.number}")
        start = start or (list(range(self.n)), list(range(self.n)))
        self.best = Found(part.distance(start), start)
        self.heat = sum(part.weights) ** 2 / self.n / 8  # n/8 without weights: where the large shape is decided.
        self.vain_jumps = 0
        self.dense = len(part.order.lower) > max(50_000, 20 * self.n)
        self.sweep = 2 * self.n * (150 + self.n // 8) + 4 * len(part.order.lower)  # The work of a sweep, roughly.

    @cached_property
    def dual(self) -> Skeleton:
        return self.part.order.dual()

    def opening(self) -> Lane:
        """A first good pair, quickly."""
        for turn in (False, True) if self.n > 16 else ():
            self._record(self._depth_first(turn))
            yield
        for turn in (False, True) if self.n > 100 else ():
            if self._suits_revlex(turn):
                yield from self._revlex(turn, min(2 * self.sweep, 1e8))
        if self.n <= _MOST_FOR_RESTARTS:
            yield from self._anneal(self.best.pair, self.heat / (1 if self.n <= 100 else 16), 100, 4 * self.sweep)
        else:
            # A long and narrow order must not be melted further than its false comparabilities reach.
            yield from self._anneal(self.best.pair, _COLD, 100, 0)
            self.heat = min(self.heat, 2 * (self.part.total - self.best.distance) / self.n)

    def generations(self, until: float = math.inf) -> Lane:
        """Go on, at most until the clock shows `until`."""
        sweeps, favourite = 10.0, 2
        if self.n > _MOST_FOR_RESTARTS:
            # There is time for only some hundred sweeps, and one slow cooling makes most of them.
            work = min(until, 0.85 * self.clock.planned, 3e10) - self.clock.now
            if work > 5 * self.sweep:
                yield from self._anneal(self.best.pair, self.heat, 20, work)
        for generation in count():
            if self.clock.now >= until:
                return
            work = min(sweeps * self.sweep, (until - self.clock.now) / 8)
            if self.n <= _MOST_FOR_RESTARTS:
                fresh = []
                for kind in (favourite, 0, 1, 2, 3, favourite, favourite):
                    fresh.append(((yield from self._fresh(kind, work)), kind))
                fresh.sort(reverse=True)
                favourite = fresh[0][1]
                for place, (found, _) in enumerate(fresh[:4]):
                    if found.distance < self.best.distance and (place == 0 or self.vain_jumps < 3):
                        yield from self._refine(found, work)
            yield from self._refine(self.best, work)
            # Beyond some hundred sweeps, more starts gain more than longer ones.
            sweeps *= 2 if sweeps < 300 else 1 + 1.5 / generation

    def _fresh(self, kind: int, work: float) -> Run:
        """Kinds 0 and 1 start from below and from above, by revlex where that fits; kind 2 has insertions alone."""
        spread = 4 ** self.random.random()
        if kind < 2 and self._suits_revlex(kind == 1):
            start = yield from self._revlex(kind == 1, work / 3)
            return (yield from self._anneal(start.pair, self.heat / spread**1.5, 100, work))
        hot, pushes = (self.heat, 0) if kind == 2 else (self.heat * spread, 100 if kind == 3 else 25)
        return (yield from self._anneal(self._depth_first(kind == 1), hot, pushes, work))

    def _refine(self, found: Found, work: float) -> Run:
        """Reheat; then jump, for as long as that gains. On an order where jumps seldom gain, they are seldom tried."""
        hot, pushes = self.heat / 16 ** self.random.random(), self.random.choice((0, 60))
        found = start = yield from self._anneal(found.pair, hot, pushes, work)
        if self.n <= _MOST_FOR_JUMPS and self.random.random() * self.vain_jumps < 3:
            before = -1
            while found.distance > before:
                before = found.distance
                found = yield from self._cool(found.pair, _core.Annealer.jump, self.heat, self.heat / 16, 10, work)
            # A gain counts if it is a fair share of the cost, and not just what more cooling would bring.
            gained = 100 * (found.distance - start.distance) > self.part.total - start.distance
            self.vain_jumps = 0 if gained else self.vain_jumps + 1
        return found

    def _depth_first(self, turn: bool) -> Pair:
        """A dense order gains nothing from this start, and would wait long for it."""
        if self.dense:
            return self.best.pair
        self.clock.now += 1000 * self.n + 200 * len(self.part.order.lower)
        pair = starts.depth_first(self.dual if turn else self.part.order, self.random)
        return starts.turned(pair) if turn else pair

    def _suits_revlex(self, turn: bool) -> bool:
        most = min(self.n / 4, _MOST_GENERATORS)
        return not self.dense and len(starts.generators(self.dual if turn else self.part.order)) < most

    def _revlex(self, turn: bool, work: float) -> Run:
        order, weights = (self.dual, self.part.weights[::-1]) if turn else (self.part.order, self.part.weights)
        each = self.n * (6 * self.n.bit_length() + len(starts.generators(order)) // 6)
        steps = max(2, min(int(work / each), 5000))
        pair = starts.revlex(order, weights, steps, self.part.total / 300, self.random, self.part.stop)
        self.clock.now += steps * each
        found = self._record(starts.turned(pair) if turn else pair)
        yield
        return found

    def _anneal(self, pair: Pair, hot: float, pushes: int, work: float) -> Run:
        """Most of the work goes into the hot decades, where the shape is decided."""
        warm = max(hot / 30, _COLD)
        if work > 30 * self.sweep:
            _, pair = yield from self._cool(pair, _core.Annealer.run, hot, warm, pushes, 0.8 * work)
            hot, work = warm, 0.2 * work
        return (yield from self._cool(pair, _core.Annealer.run, max(hot, _COLD), _COLD, pushes, work))

    def _cool(self, pair: Pair, move: Callable[..., None], hot: float, cold: float, pushes: int, work: float) -> Run:
        """Cool geometrically over some work, or over what is left of the budget or the time if that is less."""
        part, clock = self.part, self.clock
        annealer = _core.Annealer(part.order.lower, part.order.upper, part.weights, pair, self.random.getrandbits(64))
        start, seconds = clock.now + 20_000, part.stop.left() if clock.budget == math.inf else math.inf
        work = max(min(work, clock.budget - start), 1)
        each, rounds, done = (self.sweep + 4 * self.n * pushes) * (1 if move is _core.Annealer.run else 2), 0, 0.0
        hurried, before = work > 0.3e9 * seconds, seconds
        while done < 1:
            batch = max(1, int(min(_STEP, work * (1 - done)) / each))
            end = done + batch * each / work
            if hurried:  # Be cold while there is still time for one more batch like the last.
                left = part.stop.left()
                end, before = max(end, 1 - (left - 2 * (before - left)) / max(seconds, 1e-9)), left
            temperatures = [hot * (cold / hot) ** min(fraction, 1) for fraction in (done, end)]
            move(annealer, *temperatures, batch, pushes, part.total, part.stop)
            rounds += batch
            each, clock.now = max(1, annealer.work // rounds), start + annealer.work
            done = max(end, annealer.work / work)
            if annealer.best > self.best.distance:
                self._record(annealer.best_pair)
            yield
        return Found(annealer.best, annealer.best_pair)

    def _record(self, pair: Pair) -> Found:
        found = Found(self.part.distance(pair), pair)
        if found.distance > self.best.distance:
            self.best = found
            self.part.offer(pair, self.clock)
        return found
