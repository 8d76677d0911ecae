"""The schedule of the search for a pair.

No one kind of start or temperature suits all orders, so the work goes into generations of growing length, and results
choose. A generation tries several *recipes* in short coolings from fresh starts. Then it reheats the best pair so far,
for much longer, as the best recipe says.

The limits decide only which starts a very large order can afford, and the end, where the last long cooling takes all
that is left. So a longer search passes through the generations of a shorter one.
"""

import math
import time
from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, count

from diametral.order.skeleton import Pair
from diametral.search.pairs.annealer import COOLING, Cooler, Found, Run
from diametral.search.pairs.board import Board, News
from diametral.search.pairs.recipes import Recipe, Start
from diametral.search.pairs.start_selection import STARTING, Starter
from diametral.search.part import Lane, Part, WorkCounter


@dataclass(frozen=True)
class Schedule:
    """The *depth* of the best pair is its cost for each element: about the loss that its elements bear."""

    tiny: int = 16
    """Up to so many elements, any start will do for the opening."""
    opening_share: float = 0.08
    """The kinds of start that are tried, once each, take at most this share of the planned work."""
    opening_search: float = 2
    """The sweeps' worth of work that a start may search in the opening."""
    opening_sweeps: float = 4
    """The sweeps that settle the best start."""
    opening_heat: float = 1 / 16
    """Their temperature, as a share of the heat."""

    first_sweeps: float = 10
    """Of a short cooling in the first generation."""
    growth: float = 2.5
    """Each generation is so much longer than the last,"""
    doubling_until: float = 300
    """up to so many sweeps. From there, more starts gain more than longer ones,"""
    slow_growth: float = 1.5
    """and generation g is longer only by this over g."""
    longest_ratio: float = 16
    """The long cooling takes so many times the work of a short one, while it gains."""
    shortest_ratio: float = 2
    """Each time that it does not, that is halved, down to this."""
    last_stretch: float = 2.5
    """If no more than so many long coolings are left, one takes it all."""
    sure_share: float = 0.15
    """Of the planned work, which is counted on however slowly the search begins."""

    variants: int = 2
    """Of the best recipe, in each generation."""
    spread: float = 3
    """Their temperatures differ from its by up to this factor."""
    pushes: tuple[int, ...] = (10, 25, 60, 150, 300)
    """The choices for a recipe."""
    light_pushes: tuple[int, ...] = (10, 25, 60)
    """Those for a refinement."""
    melting_pushes: int = 100
    """Those of a long cooling that melts the best pair."""
    opening_pushes: int = 60
    """Those of the opening."""
    few_pushes: int = 25
    """Those of the first recipe."""
    keeping: float = 2
    """At this many times the depth, a good start keeps its shape."""
    melting: float = 24
    """At this many times the depth, any shape melts, even if the heat is far higher, as in a narrow order."""
    most_for_melting: int = 50_000
    """With more elements, one hot sweep with exact gains takes seconds, so only a drift can melt the best pair."""
    poor: float = 1.2
    """A kind of start whose cost is so many times the least of its generation"""
    rest: int = 3
    """is tried again only after so many generations."""
    search_share: float = 1 / 3
    """Of a short cooling's work, for the search among revlex pairs."""
    two_ends_share: float = 4
    """The same for the two-ended start, which gains little from cooling."""
    drift_share: float = 0.9
    """Of a long cooling, for the drift if that is the best recipe."""

    refined: int = 3
    """The best fresh pairs of a generation that are refined, as far as there is work for jumps."""
    reheat_spread: float = 16
    """A refinement is cooler than the melting by up to this factor."""
    jump_pushes: int = 10
    """For the sweeps that settle a jump."""
    jump_share: float = 0.2
    """Of a lane's work, for jumps. That is at first, and then"""
    jump_reward: float = 2
    """it grows by this factor when a series gives a new best pair with a fair gain,"""
    jump_penalty: float = 0.8
    """shrinks by this one when not,"""
    least_jump_share: float = 0.04
    """and stays between this"""
    most_jump_share: float = 0.6
    """and this."""
    fair_gain: float = 0.005
    """Of the cost: more than further cooling would bring anyway."""
    lag: float = 0.85
    """A lane hears what the others had found by this share of its own work, so it seldom waits for them."""


SCHEDULE = Schedule()

_INSTANT = 1e-6  # Seconds. Some clocks do not move at all during a short opening.


class Annealing:
    def __init__(
        self, part: Part, counter: WorkCounter, seed: int, start: Pair | None = None, board: Board | None = None
    ) -> None:
        self.part, self.counter, self.n = part, counter, part.order.n
        self.cooler = Cooler(part, counter, seed, start)
        self.starter, self.random = Starter(self.cooler), self.cooler.random
        self._board = board or Board([counter])
        self._began = time.monotonic(), counter.done
        self._jump_work, self._jump_share = 0, SCHEDULE.jump_share
        self._melting_from, self._melts = 0, counter.number > 0
        self._resting_until: dict[tuple[Start, bool], int] = {}
        self._fresh_distance, self._recipe = 0, Recipe(Start.DEPTH_FIRST, False, self.starter.heat, 0)

    @property
    def best(self) -> Found:
        return self.cooler.best

    def opening(self) -> Lane:
        """A first good pair, quickly."""
        has_shape, best = self.n > STARTING.fewest_for_shapes, -1
        for start, dual in self._starts if self.n > SCHEDULE.tiny else ():
            if start is Start.DEPTH_FIRST or (has_shape and start is not Start.TWO_ENDS):
                found = yield from self.starter.make(start, dual, SCHEDULE.opening_search * self.cooler.sweep)
                if found.distance > best:
                    best, self._recipe = found.distance, Recipe(start, dual, 0, SCHEDULE.few_pushes)
        if not (has_shape and self.starter.is_rough()):
            hot = min(SCHEDULE.opening_heat * self.starter.heat, self._keeping()) if has_shape else self.starter.heat
            work = SCHEDULE.opening_sweeps * self.cooler.sweep
            yield from self.cooler.anneal(self.best.pair, hot, SCHEDULE.opening_pushes, work)
        self._recipe = self._recipe._replace(temperature=self._keeping())
        if has_shape and self.starter.is_rough():
            self._recipe = self._first_recipe(Start.DRIFT, False)
        self._post()

    def generations(self, until: float = math.inf) -> Lane:
        """Go on, at most until so much work is done."""
        sweeps, ratio = SCHEDULE.first_sweeps, SCHEDULE.longest_ratio
        for generation in count(1):
            work = sweeps * self.cooler.sweep
            if (left := self._left(until)) <= 0:
                return
            if left > SCHEDULE.last_stretch * ratio * work:
                yield from self._try_recipes(generation, work)
                left = self._left(until)
            yield from self._share()
            is_last, before = left <= SCHEDULE.last_stretch * ratio * work, self._cost()
            yield from self._reheat(generation, until - self.counter.done if is_last else ratio * work)
            ratio = ratio * 2 if self._cost() < before else ratio / 2
            ratio = min(max(ratio, SCHEDULE.shortest_ratio), SCHEDULE.longest_ratio)
            yield from self._share()
            yield from self._refine(self.best, min(work, until - self.counter.done))
            is_growing = sweeps < SCHEDULE.doubling_until
            sweeps *= SCHEDULE.growth if is_growing else 1 + SCHEDULE.slow_growth / generation

    def _try_recipes(self, generation: int, work: float) -> Lane:
        kinds = self._starts + [(Start.DRIFT, False)] * self.starter.is_rough()
        recipes = [self._first_recipe(*kind) for kind in kinds if self._resting_until.get(kind, 0) <= generation]
        trials = []
        for recipe in recipes:
            trials.append((yield from self._trial(recipe, work)))
        for _ in range(SCHEDULE.variants):
            trials.append((yield from self._trial(self._varied(self._recipe), work)))
        trials.sort(reverse=True)
        least = self.part.total - trials[0][0].distance
        for found, recipe in reversed(trials):  # Each kind's best trial has the last word.
            is_poor = self.part.total - found.distance > SCHEDULE.poor * least
            self._resting_until[recipe.start, recipe.dual] = generation + SCHEDULE.rest * is_poor
        for place, (found, _) in enumerate(trials[: SCHEDULE.refined]):
            if place == 0 or self._may_jump():
                yield from self._refine(found, work)

    def _trial(self, recipe: Recipe, work: float) -> Generator[None, None, tuple[Found, Recipe]]:
        share = {Start.REVLEX: SCHEDULE.search_share, Start.TWO_ENDS: SCHEDULE.two_ends_share}.get(recipe.start, 1)
        start = yield from self.starter.make(recipe.start, recipe.dual, share * work)
        found = yield from self.cooler.anneal(start.pair, recipe.temperature, recipe.pushes, work)
        if found.distance > self._fresh_distance:
            self._fresh_distance, self._recipe = found.distance, recipe
        self._post()
        return found, recipe

    def _reheat(self, generation: int, work: float) -> Lane:
        """The long cooling. It keeps the shape of the best pair, or melts it to find a better one.

        The first lane begins by keeping, and the others by melting. A lane changes over when keeping gains no more,
        or when melting ends poorly.
        """
        recipe, pair, before = self._recipe, self.best.pair, self._cost()
        if self._melts and self.n <= SCHEDULE.most_for_melting:
            found = yield from self.cooler.anneal(pair, self._melting(), SCHEDULE.melting_pushes, work)
            self._melts = self.part.total - found.distance <= SCHEDULE.poor * before
            self._melting_from = generation + SCHEDULE.rest
            return
        if recipe.start is Start.DRIFT:
            _, pair = yield from self.starter.drift(SCHEDULE.drift_share * work, SCHEDULE.drift_share)
            yield from self.cooler.anneal(pair, recipe.temperature, recipe.pushes, (1 - SCHEDULE.drift_share) * work)
        else:
            hot = max(recipe.temperature, self._keeping() / SCHEDULE.spread ** self.random.random())
            yield from self.cooler.anneal(pair, hot, recipe.pushes, work)
        self._melts = generation >= self._melting_from and before - self._cost() <= SCHEDULE.fair_gain * before

    def _refine(self, found: Found, work: float) -> Run:
        """Reheat; then jump, for as long as that gains."""
        if work <= 0:
            return found
        hot = self._melting() / SCHEDULE.reheat_spread ** self.random.random()
        found = yield from self.cooler.anneal(found.pair, hot, self.random.choice(SCHEDULE.light_pushes), work)
        if self._may_jump():
            found = yield from self._jump(found, work)
        self._post()
        return found

    def _may_jump(self) -> bool:
        return self._jump_work <= self._jump_share * self.counter.done

    def _jump(self, found: Found, work: float) -> Run:
        hot, fair_gain = self._melting(), SCHEDULE.fair_gain * self._cost()
        best_before, done_before, last = self.best.distance, self.counter.done, -math.inf
        while found.distance - last > fair_gain:
            last = found.distance
            found = yield from self.cooler.jump(
                found.pair, hot, hot / SCHEDULE.reheat_spread, SCHEDULE.jump_pushes, work
            )
        self._jump_work += self.counter.done - done_before
        self._jump_share *= SCHEDULE.jump_reward if found.distance - best_before > fair_gain else SCHEDULE.jump_penalty
        self._jump_share = min(max(self._jump_share, SCHEDULE.least_jump_share), SCHEDULE.most_jump_share)
        return found

    def _first_recipe(self, start: Start, dual: bool) -> Recipe:
        """What suits this kind of start, for all that is known."""
        luck, pushes = SCHEDULE.spread ** self.random.random(), self.random.choice(SCHEDULE.pushes)
        match start:
            case Start.DEPTH_FIRST:
                return Recipe(start, dual, self._melting() * luck, pushes)
            case Start.TWO_ENDS:
                return Recipe(start, dual, COOLING.cold * luck, SCHEDULE.few_pushes)
            case Start.DRIFT:
                return Recipe(start, dual, STARTING.drift_cold * self.starter.heat, SCHEDULE.few_pushes)
            case _:
                return Recipe(start, dual, self._keeping() / luck, pushes)

    def _varied(self, recipe: Recipe) -> Recipe:
        temperature = recipe.temperature * SCHEDULE.spread ** self.random.uniform(-1, 1)
        pushes = self.random.choice((recipe.pushes, self.random.choice(SCHEDULE.pushes)))
        return recipe._replace(temperature=temperature, pushes=pushes)

    def _post(self) -> None:
        self._board.post(self.counter, News(self.best, self._fresh_distance, self._recipe))

    def _share(self) -> Lane:
        """Take over the others' best pair and best recipe, if they are better."""
        self._post()
        for news in (yield from self._board.read(self.counter, SCHEDULE.lag * self.counter.done)):
            if news.best.distance > self.best.distance:
                self.cooler.best = news.best
            if news.fresh_distance > self._fresh_distance:
                self._fresh_distance, self._recipe = news.fresh_distance, news.recipe

    @cached_property
    def _starts(self) -> list[tuple[Start, bool]]:
        """Those that suit the order, as far as the work goes; but at least one."""
        suitable = self.starter.suitable()
        works = accumulate(self.starter.work_of(start) for start, _ in suitable)
        return suitable[: max(1, sum(work <= SCHEDULE.opening_share * self.counter.planned for work in works))]

    def _cost(self) -> int:
        return self.part.total - self.best.distance

    def _keeping(self) -> float:
        return min(self.starter.heat, SCHEDULE.keeping * self._cost() / self.n)

    def _melting(self) -> float:
        return max(min(self.starter.heat, SCHEDULE.melting * self._cost() / self.n), 1)

    def _left(self, until: float) -> float:
        """The work that is left. Under a limit on time, that is a guess from the pace so far."""
        left, seconds = min(until, self.counter.budget) - self.counter.done, self.part.stop.left()
        if self.counter.budget < math.inf or seconds == math.inf:
            return left
        began, done_before = self._began
        by_pace = seconds * (self.counter.done - done_before) / max(time.monotonic() - began, _INSTANT)
        return min(left, max(by_pace, SCHEDULE.sure_share * self.counter.planned - self.counter.done, 1))
