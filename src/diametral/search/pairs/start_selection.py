"""The kinds of start, as steps of a worker: which suit an order, and what they cost."""

from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cached_property

import numpy as np

from diametral import _prices
from diametral.order.arrays import Floats
from diametral.order.skeleton import Pair, Skeleton
from diametral.search.pairs import linear_arrangement, starts
from diametral.search.pairs.annealer import Cooler, PairSteps
from diametral.search.pairs.starts import Keys


class StartKind(IntEnum):
    """Those that take longest to make come last."""

    DEPTH_FIRST = auto()
    TWO_ENDS = auto()
    BREADTH_FIRST = auto()
    FOREST = auto()
    MULTILEVEL = auto()
    ESTIMATED_GAINS = auto()


@dataclass(frozen=True)
class Starting:
    fewest_covers_when_dense: int = 50_000
    """A dense order gets no starts that walk along its covers: they gain nothing there, and take long. An order counts
    as dense only with more covers than this, since fewer are walked quickly."""
    dense_degree: int = 20
    """An order counts as dense only with more than so many covers for each element, so a large sparse one does not."""
    shape_temperature: float = 1 / 8
    """Without weights, the large shape of a wide order is decided at this temperature for each element."""
    fewest_for_shapes: int = 100
    """Up to so many elements, annealing finds any large shape by itself, so the slower starts are left out."""
    share_for_two_ends: float = 0.25
    """The two-ended start is tried only if at most this share of the elements are minimal. Otherwise two lists of them
    do not describe the order well."""
    most_for_two_ends: int = 40
    """The two-ended start is tried only up to so many minimal elements, since each of its steps moves just one."""
    settling: int = 2
    """A step of the two-ended start is judged after so many cold sweeps, which remove its merely local flaws."""
    two_ended_steps: int = 12
    """The two-ended start takes at most so many steps for each minimal element, so it ends however much work it has."""
    least_power: float = 0.3
    """A multilevel start takes a power of each cover's flow as its strength. The power is drawn between this and 1, so
    that repeated starts differ."""
    false_share_for_estimates: float = 1 / 8
    """Annealing by estimated gains is hot, and destroys the shape of its start. So it is used only if the best pair
    leaves more than this share of all pairs of elements false."""
    estimates_hot: float = 1.5
    """Annealing by estimated gains begins at this multiple of the shape temperature, before the shape is decided."""
    estimates_cold: float = 1 / 80
    """Annealing by estimated gains ends at this multiple of the shape temperature. Below it, the estimates are too
    coarse."""
    fewest_for_two_ends: int = 3
    """The two-ended start needs at least so many minimal elements, since fewer leave next to no lists to choose
    from."""
    two_ended_noise: float = 0.5
    """The two-ended start breaks ties by noise up to this size. It is below 1, so that unequal places keep their
    order."""


STARTING = Starting()


class Starter:
    """With `dual`, a start is made for the dual order. Each start is recorded, and its work is counted."""

    def __init__(self, cooler: Cooler) -> None:
        self.cooler, self.part, self.random = cooler, cooler.part, cooler.random
        self.n, self.covers = cooler.n, len(cooler.part.order.lower)
        self.is_dense = self.covers > max(STARTING.fewest_covers_when_dense, STARTING.dense_degree * self.n)
        self.shape_temperature = sum(self.part.weights) ** 2 / self.n * STARTING.shape_temperature

    def suitable(self) -> list[tuple[StartKind, bool]]:
        """The kinds of start that may suit the order, the quickest first, each with its `dual`."""
        found = [(StartKind.DEPTH_FIRST, False), (StartKind.DEPTH_FIRST, True)]
        if self.is_dense:
            return found
        has_shape = self.n > STARTING.fewest_for_shapes
        few = min(STARTING.share_for_two_ends * self.n, STARTING.most_for_two_ends)
        for dual in (False, True):
            if has_shape:
                found.append((StartKind.FOREST, dual))
            if STARTING.fewest_for_two_ends <= len(self._side(dual)[0].minimal) <= few:
                found.append((StartKind.TWO_ENDS, dual))
        if has_shape:
            found += [(StartKind.BREADTH_FIRST, False), (StartKind.MULTILEVEL, False)]
        return sorted(found)

    def suits_estimates(self) -> bool:
        """Whether the best pair is so poor that annealing by estimated gains loses nothing, and is also quicker."""
        cost, all_pairs = self.part.total - self.cooler.best.distance, sum(self.part.weights) ** 2 / 2
        return cost > STARTING.false_share_for_estimates * all_pairs and self.cooler.estimated_sweep < self.cooler.sweep

    def work_of(self, start: StartKind) -> int:
        """The least work that making such a start takes."""
        costs = {
            StartKind.FOREST: _prices.FOREST,
            StartKind.BREADTH_FIRST: _prices.SORTING,
            StartKind.MULTILEVEL: _prices.MULTILEVEL,
        }
        return costs.get(start, _prices.DEPTH_FIRST).of_walk(self.n, self.covers)

    def make(self, start: StartKind, dual: bool, work: float) -> PairSteps:
        """Only the two-ended start and that by estimated gains use the work. The others take what they need."""
        match start:
            case StartKind.DEPTH_FIRST:
                return self._recorded(self.depth_first(dual))
            case StartKind.FOREST:
                return self._forest(dual, self._generator().random(self.n))
            case StartKind.BREADTH_FIRST:
                return self._breadth_first()
            case StartKind.MULTILEVEL:
                return self._multilevel()
            case StartKind.TWO_ENDS:
                return self._two_ended(dual, work)
            case StartKind.ESTIMATED_GAINS:
                return self.anneal_by_estimates(work, share=1)

    def depth_first(self, dual: bool) -> Pair:
        if self.is_dense:
            return self.cooler.best.pair
        self._charge(_prices.DEPTH_FIRST)
        pair = starts.depth_first(self._side(dual)[0], self.random)
        return starts.from_dual(pair) if dual else pair

    def anneal_by_estimates(self, work: float, share: float) -> PairSteps:
        hot, cold = STARTING.estimates_hot * self.shape_temperature, STARTING.estimates_cold * self.shape_temperature
        return self.cooler.anneal_by_estimates(self.cooler.best.pair, hot, cold, work, share)

    def _two_ended(self, dual: bool, work: float) -> PairSteps:
        """Hill climbing on the two lists of minimal elements. A step moves one element in one list."""
        order, until = self._side(dual)[0], self.cooler.counter.done + work
        noise, ends = self._generator().random(self.n) * STARTING.two_ended_noise, order.minimal
        self.random.shuffle(ends)
        lists, best = (ends, ends[::-1]), None
        for _ in range(STARTING.two_ended_steps * len(ends)):
            tried = list(lists[0]), list(lists[1])
            changed = self.random.choice(tried)
            changed.insert(self.random.randrange(len(ends)), changed.pop(self.random.randrange(len(ends))))
            pair = starts.two_ended(order, tried, noise)
            self._charge(_prices.SORTING, _prices.NUMPY_CALLS)
            found = self.cooler.settled(starts.from_dual(pair) if dual else pair, STARTING.settling)
            if best is None or found.distance >= best.distance:
                lists, best = tried, found
            yield
            if self.cooler.counter.done >= until:
                break
        return best or self.cooler.best

    def _forest(self, dual: bool, hint: Floats) -> PairSteps:
        order, weights = self._side(dual)
        walks, work = starts.forest(order, weights, hint[::-1] if dual else hint, self.random, self.part.stop)
        yield
        self._charge(_prices.FOREST, work + _prices.NUMPY_CALLS)
        return (yield from self._sorted(starts.keys_of_lines(order, walks), dual))

    def _breadth_first(self) -> PairSteps:
        self._charge(_prices.BREADTH_FIRST)
        places = linear_arrangement.from_a_far_end(self.part.order, self.random.randrange(self.n))
        yield
        return (yield from self._along(places))

    def _multilevel(self) -> PairSteps:
        """The best of the pairs along its line, and of the forests that begin from that line."""
        power = self.random.uniform(STARTING.least_power, 1)
        graph = linear_arrangement.cover_graph(self.part.order, self.part.weights, power)
        places = yield from linear_arrangement.multilevel(graph, self._generator())
        self._charge(_prices.MULTILEVEL)
        found = [(yield from self._along(places))]
        for dual in (False, True):
            found.append((yield from self._forest(dual, places)))
        return max(found)

    def _along(self, places: Floats) -> PairSteps:
        found = []
        for raised in (False, True):
            self._charge(_prices.SORTING)
            found.append((yield from self._sorted(starts.keys_along(self.part.order, places, raised=raised))))
        return max(found)

    def _sorted(self, keys: Keys, dual: bool = False) -> PairSteps:
        """One extension at a time, since Ctrl-C waits for a step, and a million elements are slow to sort."""
        lines = []
        yield
        for line in starts.sorted_lines(self._side(dual)[0], keys):
            lines.append(line)
            yield
        return (yield from self._recorded((lines[0], lines[1]), dual))

    @cached_property
    def _dual(self) -> Skeleton:
        return self.part.order.dual()

    def _side(self, dual: bool) -> tuple[Skeleton, list[int]]:
        return (self._dual, self.part.weights[::-1]) if dual else (self.part.order, self.part.weights)

    def _charge(self, price: _prices.Price, more: int = 0) -> None:
        self.cooler.counter.done += price.of_walk(self.n, self.covers) + more

    def _recorded(self, pair: Pair, dual: bool = False) -> PairSteps:
        found = self.cooler.record(starts.from_dual(pair) if dual else pair)
        yield
        return found

    def _generator(self) -> np.random.Generator:
        return np.random.default_rng(self.random.getrandbits(64))
