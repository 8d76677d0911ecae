"""The schedule of the search for a pair.

Good pairs lie in many separate valleys, so the work goes into generations of growing length. Each anneals several
fresh starts, refines the best of them, and then refines the best so far. A large order has time for only one cooling,
from the best of all starts.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto
from itertools import count

from diametral.order.skeleton import Pair
from diametral.search.pairs.annealer import COOLING, Cooler, Found, Run
from diametral.search.pairs.start_selection import Opener
from diametral.search.part import Lane, Part, WorkCounter


@dataclass(frozen=True)
class Schedule:
    """Temperatures are multiples of the *heat*, at which the large shape of a pair is decided. Pushes are the work,
    for each element, that a sweep spends on that move."""

    tiny: int = 16
    small: int = 100
    """Elements. Up to the first any start will do, and up to the second a depth-first one."""
    most_for_local_moves: int = 1000
    """Up to here annealing alone finds a fair shape at once, so the costly multilevel start waits until it has."""
    most_for_jumps: int = 2000
    """A jump costs several sweeps of the whole order."""
    most_for_restarts: int = 4000

    first_sweeps: float = 10
    doubling_until: float = 300
    """Beyond so many sweeps, more starts gain more than longer ones."""
    refined: int = 4
    """The best fresh pairs of a generation that get a second cooling."""
    spread: float = 4
    reheat_spread: float = 16
    """A fresh start's temperature varies by the first factor, and a reheating goes down to 1 over the second."""
    many_pushes: int = 100
    few_pushes: int = 25
    vain_jumps: int = 3
    """After so many series of jumps without a fair gain, they are tried ever more seldom."""
    fair_gain: float = 0.01
    """Of the cost: more than further cooling would bring anyway."""
    rare: int = 3
    """The starts for special shapes are tried in every third generation, unless one of them is the favourite."""

    one_cooling: float = 0.85
    longest_cooling: float = 3e10
    """A large order's cooling takes this share of the planned work, or this much if that is less."""
    melting: float = 2
    """Its temperature is at most this many times the cost for each element: a long and narrow order, or a good start,
    must not be melted further than its false comparabilities reach."""
    drift_heat: float = 2
    drift_cold: float = 1 / 25
    """Between these temperatures, estimated gains are good enough."""
    drift_share: float = 0.75
    fewest_exact_sweeps: float = 400
    """They are used for this share of a cooling that has work for fewer exact sweeps than that."""


SCHEDULE = Schedule()


class _Start(Enum):
    FROM_BELOW = auto()
    FROM_ABOVE = auto()
    PLAIN = auto()
    PUSHED = auto()
    MULTILEVEL = auto()
    TWO_ENDS_BELOW = auto()
    TWO_ENDS_ABOVE = auto()


class Annealing:
    def __init__(self, part: Part, counter: WorkCounter, seed: int, start: Pair | None = None) -> None:
        self.part, self.counter, self.n = part, counter, part.order.n
        self.cooler = Cooler(part, counter, seed, start)
        self.opener, self.random = Opener(self.cooler), self.cooler.random
        self.heat = sum(part.weights) ** 2 / self.n / 8  # n/8 without weights.
        self.vain_jumps = 0

    @property
    def best(self) -> Found:
        return self.cooler.best

    def opening(self, *, thorough: bool = True) -> Lane:
        """A first good pair, quickly. If `thorough`, a large order gets every kind of start."""
        opener, is_small = self.opener, self.n <= SCHEDULE.small
        for dual in (False, True) if self.n > SCHEDULE.tiny else ():
            if self.n <= SCHEDULE.most_for_restarts:
                self.cooler.record(opener.depth_first(dual))
                yield
            if not is_small and opener.suits_revlex(dual):
                yield from opener.revlex(dual, min(2 * self.cooler.sweep, 1e8))
            elif not is_small and not opener.is_dense:
                yield from opener.forest(dual)
        is_thorough = thorough and not is_small and not opener.is_dense
        if is_thorough:
            yield from opener.breadth_first()
        if self.n <= SCHEDULE.most_for_restarts:
            hot = self.heat if is_small else min(self.heat / SCHEDULE.reheat_spread, self._reach(self.best))
            yield from self.cooler.anneal(self.best.pair, hot, SCHEDULE.many_pushes, 4 * self.cooler.sweep)
        elif is_thorough and not self._can_drift():  # Drifting melts any start.
            yield from opener.multilevel()

    def generations(self, until: float = math.inf) -> Lane:
        """Go on, at most until the counter shows `until`."""
        if self.n > SCHEDULE.most_for_restarts:
            yield from self._one_cooling(until)
        sweeps, favourite = SCHEDULE.first_sweeps, _Start.PLAIN
        for generation in count():
            if self.counter.done >= until:
                return
            work = min(sweeps * self.cooler.sweep, (until - self.counter.done) / 8)
            if self.n <= SCHEDULE.most_for_restarts:
                fresh = []
                for kind in self._kinds(generation, favourite):
                    fresh.append(((yield from self._fresh(kind, work)), kind))
                fresh.sort(key=lambda entry: (entry[0], entry[1].value), reverse=True)
                favourite = fresh[0][1]
                for place, (found, _) in enumerate(fresh[: SCHEDULE.refined]):
                    if found.distance < self.best.distance and (place == 0 or self.vain_jumps < SCHEDULE.vain_jumps):
                        yield from self._refine(found, work)
            yield from self._refine(self.best, work)
            sweeps *= 2 if sweeps < SCHEDULE.doubling_until else 1 + 1.5 / generation

    def _reach(self, found: Found) -> float:
        return SCHEDULE.melting * (self.part.total - found.distance) / self.n

    def _can_drift(self) -> bool:
        """Whether the best pair is so rough that a drift, which is hot, loses nothing."""
        return self._reach(self.best) > SCHEDULE.drift_heat * self.heat / 2

    def _one_cooling(self, until: float) -> Lane:
        end = min(until, SCHEDULE.one_cooling * self.counter.planned, SCHEDULE.longest_cooling)
        pair, hot = self.best.pair, min(self.heat, self._reach(self.best))
        work = end - self.counter.done
        if self._can_drift() and 0 < work < SCHEDULE.fewest_exact_sweeps * self.cooler.sweep:
            hot = SCHEDULE.drift_cold * self.heat
            _, pair = yield from self.cooler.drift(
                pair, SCHEDULE.drift_heat * self.heat, hot, SCHEDULE.drift_share * work
            )
        if (work := end - self.counter.done) > 0:
            # A few sweeps can only settle what is there.
            hot = hot if work > SCHEDULE.first_sweeps * self.cooler.sweep else COOLING.cold
            yield from self.cooler.anneal(pair, hot, SCHEDULE.few_pushes, work)
        self.heat = min(self.heat, self._reach(self.best))

    def _kinds(self, generation: int, favourite: _Start) -> list[_Start]:
        kinds = [favourite, _Start.FROM_BELOW, _Start.FROM_ABOVE, _Start.PLAIN, _Start.PUSHED, favourite, favourite]
        global_turn = 0 if self.n > SCHEDULE.most_for_local_moves else SCHEDULE.rare - 1
        if generation % SCHEDULE.rare == global_turn and self.n > SCHEDULE.small and not self.opener.is_dense:
            kinds.insert(0, _Start.MULTILEVEL)
        if generation % SCHEDULE.rare == SCHEDULE.rare - 1:
            ends = (_Start.TWO_ENDS_BELOW, False), (_Start.TWO_ENDS_ABOVE, True)
            kinds += [kind for kind, dual in ends if self.opener.suits_two_ends(dual)]
        return kinds

    def _fresh(self, kind: _Start, work: float) -> Run:
        opener, anneal = self.opener, self.cooler.anneal
        spread, dual = SCHEDULE.spread ** self.random.random(), kind in (_Start.FROM_ABOVE, _Start.TWO_ENDS_ABOVE)
        if kind in (_Start.TWO_ENDS_BELOW, _Start.TWO_ENDS_ABOVE):
            start = yield from opener.two_ended(dual, 4 * work)
            return (yield from anneal(start.pair, COOLING.cold * spread, SCHEDULE.few_pushes, work / 4))
        if kind is _Start.MULTILEVEL:
            start = max((yield from opener.breadth_first()), (yield from opener.multilevel()))
            hot = min(self.heat, self._reach(start)) / spread
            return (yield from anneal(start.pair, hot, SCHEDULE.many_pushes, work))
        if kind in (_Start.FROM_BELOW, _Start.FROM_ABOVE) and opener.suits_revlex(dual):
            start = yield from opener.revlex(dual, work / 3)
            return (yield from anneal(start.pair, self.heat / spread**1.5, SCHEDULE.many_pushes, work))
        if kind is _Start.PLAIN:
            return (yield from anneal(opener.depth_first(dual), self.heat, 0, work))
        pushes = SCHEDULE.many_pushes if kind is _Start.PUSHED else SCHEDULE.few_pushes
        return (yield from anneal(opener.depth_first(dual), self.heat * spread, pushes, work))

    def _refine(self, found: Found, work: float) -> Run:
        """Reheat; then jump, for as long as that gains."""
        heat = min(self.heat, SCHEDULE.spread * self._reach(found)) if self.n > SCHEDULE.small else self.heat
        hot, pushes = heat / SCHEDULE.reheat_spread ** self.random.random(), self.random.choice((0, 60))
        found = start = yield from self.cooler.anneal(found.pair, hot, pushes, work)
        if self.n <= SCHEDULE.most_for_jumps and self.random.random() * self.vain_jumps < SCHEDULE.vain_jumps:
            before = -1
            while found.distance > before:
                before = found.distance
                found = yield from self.cooler.jump(found.pair, self.heat, self.heat / SCHEDULE.reheat_spread, 10, work)
            gained = found.distance - start.distance > SCHEDULE.fair_gain * (self.part.total - start.distance)
            self.vain_jumps = 0 if gained else self.vain_jumps + 1
        return found
