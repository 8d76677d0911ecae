"""The schedule of the search for a pair.

No one kind of start or temperature suits all orders, so the work goes into generations of growing length. A generation
cools a fresh start of each kind briefly. Then it reheats the best pair so far, for much longer: either mildly, which
keeps its shape, or fully, which lets a new shape form. Jumps, which move whole stretches, follow both steps.

The limits decide only which starts a very large order can afford, and the end, where the last long cooling takes all
that is left. So a longer search passes through the generations of a shorter one.
"""

import math
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from diametral.order.skeleton import Pair
from diametral.search.pairs.annealer import COOLING, Cooler, PairSteps, ScoredPair
from diametral.search.pairs.heavy import Heavy
from diametral.search.pairs.start_selection import STARTING, Starter, StartKind
from diametral.search.part import Part
from diametral.search.shared_pool import SharedPool
from diametral.search.work import WorkCounter, WorkSteps


@dataclass(frozen=True)
class Schedule:
    """A temperature is a multiple of one of two scales: the order's *shape temperature*, at which its large shape is
    decided, or the *mean cost*, which is the best pair's cost for each element."""

    tiny: int = 16
    """Up to so many elements, the opening makes no start, since annealing the numbering does as well."""
    opening_share: float = 0.08
    """Making one start of each kind may take this share of the planned work. The slowest kinds are left out for it."""
    opening_sweeps: float = 4
    """The opening settles its best start by so many sweeps, which are few so that a first pair comes soon."""
    opening_temperature: float = 1 / 16
    """The opening cools from at most this share of the shape temperature. So short a cooling would spoil its start if
    it began hotter."""

    first_sweeps: float = 10
    """A short cooling of the first generation has so many sweeps, so that even a brief search tries each start."""
    growth: float = 2.5
    """Each generation is so many times as long as the one before, so that most of the work goes into the last ones."""
    long_ratio: float = 10
    """Reheating the best pair gets so many times the work of a short cooling, which only has to compare starts."""
    finishing_share: float = 0.15
    """This share of a reheating's work is kept for what its cooling cannot do: for jumps, or for exact sweeps after
    annealing by estimated gains."""
    sure_share: float = 0.15
    """Under a time limit, a worker expects to do at least this share of the planned work. Otherwise a slow beginning
    would make it start its last cooling too soon."""

    mild: float = 5
    """A mild reheating begins at up to this many times the mean cost, where a good pair still keeps its shape."""
    full: float = 32
    """A full reheating begins at this many times the mean cost, where no pair keeps its shape."""
    hottest: float = 2
    """No cooling begins above this many times the shape temperature. A pair is random there, so it would gain
    nothing."""
    spread: float = 3
    """Mild temperatures, and the pushes of short coolings, vary at random by up to this factor, since no one value
    suits all orders."""
    pushes: int = 40
    """A sweep spends so many steps on pushes, for each element. More of them cost long orders too many sweeps."""
    jump_pushes: int = 10
    """The sweeps that settle a jump have only so many, since most jumps are undone."""
    two_ends_ratio: float = 4
    """The two-ended start searches for so many times the work of its cooling, from which it gains little."""

    poor: float = 1.2
    """A start or a full reheating that ends above so many times the best cost is skipped in the next generation, which
    leaves more work for the others."""
    fair_gain: float = 0.005
    """A reheating that gains at most this share of the cost is stuck. If it was mild, the next one is full."""
    lag: float = 0.85
    """A worker reads what the others had found by this share of its own work, so it seldom waits for them."""
    coolest_full: float = 1
    """A full reheating begins at no less than this absolute temperature, the weight of the lightest possible pair.
    Below it, the pair would hardly change."""

    spare_ratios: tuple[float, ...] = (0, 0, 0, 1, 3, 8)
    """After 0, 1, 2 and more generations without a gain, so many times the work of the last goes to the proof. Three
    are over nine tenths of the work so far, so the pair has then settled. A better one may still be found."""


SCHEDULE = Schedule()

# At least so many seconds count as passed, since some clocks do not move at all during a short opening.
_INSTANT = 1e-6


class PairSearch:
    def __init__(
        self,
        part: Part,
        counter: WorkCounter,
        seed: int,
        start: Pair | None = None,
        pool: SharedPool[ScoredPair] | None = None,
    ) -> None:
        self.part, self.counter, self.n = part, counter, part.order.n
        self.cooler = Cooler(part, counter, seed, start)
        self.starter, self.random = Starter(self.cooler), self.cooler.random
        self._pool = pool or SharedPool[ScoredPair]([counter])
        self._began = time.monotonic(), counter.done
        self._reheats_fully = counter.number > 0  # So the workers try both kinds of reheating from the first.
        self._uses_estimates = False
        self._skipped: set[tuple[StartKind, bool]] = set()

    @property
    def best(self) -> ScoredPair:
        return self.cooler.best

    def opening(self) -> WorkSteps:
        """A first good pair, quickly."""
        has_shape, work = self.n > STARTING.fewest_for_shapes, SCHEDULE.opening_sweeps * self.cooler.sweep
        for start, dual in self._starts if self.n > SCHEDULE.tiny else ():
            if start is StartKind.DEPTH_FIRST or (has_shape and start is not StartKind.TWO_ENDS):
                yield from self.starter.make(start, dual, self.cooler.sweep)
        if not (has_shape and self.starter.suits_estimates()):
            hot = (
                min(SCHEDULE.opening_temperature * self.starter.shape_temperature, self._mild_temperature())
                if has_shape
                else self.starter.shape_temperature
            )
            yield from self.cooler.anneal(self.best.pair, hot, SCHEDULE.pushes, work)
        self._uses_estimates = has_shape and self.starter.suits_estimates()
        self._pool.post(self.counter, self.best)

    def generations(
        self, until: float = math.inf, when_settled: Callable[[float], WorkSteps] | None = None
    ) -> WorkSteps:
        """Go on, at most until so much work is done. `when_settled` is given work that the pair no longer needs."""
        fruitless = 0
        short = SCHEDULE.first_sweeps * self.cooler.sweep
        long = SCHEDULE.long_ratio * short
        while self._left(until) > 0:
            began, distance = self.counter.done, self.best.distance
            if self._left(until) > SCHEDULE.growth * long:
                yield from self._try_starts(short)
            has_heard_all = yield from self._exchange()
            before, is_last = self.best, self._left(until) <= SCHEDULE.growth * long
            yield from self._reheat(until - self.counter.done if is_last else long)
            short *= SCHEDULE.growth
            # Where reheating is stuck, fresh starts gain more. So it falls behind them by one generation.
            long = SCHEDULE.long_ratio * short / (SCHEDULE.growth if self._is_stuck(before) else 1)
            fruitless = 0 if self.best.distance > distance else fruitless + 1
            spare = SCHEDULE.spare_ratios[min(fruitless, len(SCHEDULE.spare_ratios) - 1)] * (self.counter.done - began)
            # Until all annealers have posted, the proof's leader may be waiting for this one.
            if when_settled and spare and has_heard_all:
                yield from when_settled(spare)

    def _try_starts(self, work: float) -> WorkSteps:
        """Cool one of each kind that is not skipped, and improve the best one by jumps."""
        kinds = self._starts + [(StartKind.ESTIMATED_GAINS, False)] * self._suits_estimates()
        trials: dict[tuple[StartKind, bool], ScoredPair] = {}
        for start, dual in [kind for kind in kinds if kind not in self._skipped] or kinds:
            searching = SCHEDULE.two_ends_ratio * work if start is StartKind.TWO_ENDS else work
            fresh = yield from self.starter.make(start, dual, searching)
            pushes = int(SCHEDULE.pushes * self._factor() * self._factor())
            if start is StartKind.DEPTH_FIRST:
                trials[start, dual] = yield from self._reheat_fully(fresh.pair, pushes, work)
            else:
                trials[start, dual] = yield from self.cooler.anneal(
                    fresh.pair, self._temperature_for(start), pushes, work
                )
        winner = max(trials, key=trials.__getitem__)
        self._uses_estimates = winner[0] is StartKind.ESTIMATED_GAINS
        self._skipped = {kind for kind, found in trials.items() if self._is_poor(found, trials[winner])}
        yield from self._jump(trials[winner], SCHEDULE.finishing_share * SCHEDULE.long_ratio * work)

    def _reheat(self, work: float) -> WorkSteps:
        """The long cooling of the best pair. Infinite work stands for all that is left of the budget or the time."""
        before, until, share = self.best, self.counter.done + work, 1 - SCHEDULE.finishing_share
        if self._uses_estimates:
            found = yield from self.starter.anneal_by_estimates(work, share)
            yield from self.cooler.anneal(
                found.pair, self._temperature_for(StartKind.ESTIMATED_GAINS), SCHEDULE.pushes, until - self.counter.done
            )
        elif self.starter.suits_estimates():  # Exact sweeps are too slow to give it a new shape, and no jump mends it.
            yield from self.cooler.anneal(before.pair, self._mild_temperature(), SCHEDULE.pushes, work)
        else:
            if self._reheats_fully:
                found = yield from self._reheat_fully(before.pair, SCHEDULE.pushes, work, share)
            else:
                found = yield from self.cooler.anneal(
                    before.pair, self._mild_temperature(), SCHEDULE.pushes, work, share
                )
            is_poor = self._is_poor(found, before)
            yield from self._jump(before if is_poor else found, until - self.counter.done)
            self._reheats_fully = not is_poor if self._reheats_fully else self._is_stuck(before)
        self._pool.post(self.counter, self.best)

    def _reheat_fully(self, pair: Pair, pushes: int, work: float, share: float = 1) -> PairSteps:
        """Cool from where no shape is left. If a few elements have nearly all the weight, only these are reheated."""
        if self._heavy is None:
            return (yield from self.cooler.anneal(pair, self._full_temperature(), pushes, work, share))
        until = self.counter.done + work
        pair = yield from self._heavy.cooled(pair, self._full_temperature(), pushes, work, share)
        return (
            yield from self.cooler.anneal(pair, self._fresh_temperature(), pushes, until - self.counter.done, share)
        )

    def _jump(self, found: ScoredPair, work: float) -> WorkSteps:
        if not self._suits_estimates():
            yield from self.cooler.jump(found.pair, self._mild_temperature(), SCHEDULE.jump_pushes, work)

    def _exchange(self) -> Generator[None, None, bool]:
        """Take over the others' best pair, if it is better. Returns whether each of them had one."""
        self._pool.post(self.counter, self.best)
        posted = yield from self._pool.read(self.counter, SCHEDULE.lag * self.counter.done)
        for found in posted:
            if found.distance > self.best.distance:
                self.cooler.best = found
        return len(posted) == self._pool.posters

    @cached_property
    def _starts(self) -> list[tuple[StartKind, bool]]:
        """Those that suit the order, as far as the work goes. If that is only one, the workers take different ones."""
        suitable = self.starter.suitable()
        works = accumulate(self.starter.work_of(start) for start, _ in suitable)
        affordable = sum(work <= SCHEDULE.opening_share * self.counter.planned for work in works)
        return suitable[:affordable] if affordable > 1 else [suitable[self.counter.number > 0]]

    @cached_property
    def _heavy(self) -> Heavy | None:
        return Heavy.of(self.cooler)

    def _suits_estimates(self) -> bool:
        """Once estimated gains have won a generation, they stay in use even where the starter would not choose them."""
        return self._uses_estimates or self.starter.suits_estimates()

    def _cost(self, found: ScoredPair) -> int:
        return self.part.total - found.distance

    def _is_stuck(self, before: ScoredPair) -> bool:
        return self.best.distance - before.distance <= SCHEDULE.fair_gain * self._cost(before)

    def _is_poor(self, found: ScoredPair, rival: ScoredPair) -> bool:
        return self._cost(found) > SCHEDULE.poor * self._cost(rival)

    def _temperature_for(self, start: StartKind) -> float:
        """The temperature at which the cooling of such a start begins, unless it is fully reheated."""
        match start:
            case StartKind.TWO_ENDS:
                return COOLING.cold * self._factor()
            case StartKind.ESTIMATED_GAINS:
                return STARTING.estimates_cold * self.starter.shape_temperature
            case _:
                return self._fresh_temperature()

    def _fresh_temperature(self) -> float:
        """For a pair whose shape is new, and not yet settled."""
        return self._mild_temperature() / self._factor()

    def _mild_temperature(self) -> float:
        return min(self.starter.shape_temperature, SCHEDULE.mild * self._cost(self.best) / self.n / self._factor())

    def _full_temperature(self) -> float:
        hottest = SCHEDULE.hottest * self.starter.shape_temperature
        return max(min(hottest, SCHEDULE.full * self._cost(self.best) / self.n), SCHEDULE.coolest_full)

    def _factor(self) -> float:
        return float(SCHEDULE.spread ** self.random.random())

    def _left(self, until: float) -> float:
        """The work that is left. Under a limit on time, that is a guess from the pace so far."""
        left, seconds = min(until, self.counter.budget) - self.counter.done, self.part.stop.left()
        if self.counter.budget < math.inf or seconds == math.inf:
            return left
        began, done_before = self._began
        by_pace = seconds * (self.counter.done - done_before) / max(time.monotonic() - began, _INSTANT)
        return min(left, max(by_pace, SCHEDULE.sure_share * self.counter.planned - self.counter.done, 1))
