"""The kinds of start, as steps of a lane: which suit an order, and what they cost."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from diametral.order.skeleton import Pair, Skeleton
from diametral.search.pairs import linear_arrangement, starts
from diametral.search.pairs.annealer import Cooler, Run
from diametral.search.pairs.starts import Floats


@dataclass(frozen=True)
class Openings:
    fewest_covers_when_dense: int = 50_000
    dense_degree: int = 20
    """A dense order gains nothing from walks along its covers, and would wait long for them."""
    generator_share: float = 0.25
    most_generators: int = 400
    """Lists of generators describe an order well only if these are few."""
    most_revlex_steps: int = 5000
    revlex_heat: float = 1 / 300
    """Of the weight of all incomparable pairs."""
    most_for_two_ends: int = 40
    """Minimal elements. Each step moves one of them, and is judged by `settling` sweeps."""
    settling: int = 2
    two_ended_steps: int = 12
    """For each minimal element, at most."""


OPENINGS = Openings()

_FOR_NUMPY = 200_000  # The work of some dozen calls of NumPy, however small the arrays are.


class Opener:
    """For a connected order, as every prime one is. With `dual`, a start is made for the dual order.

    Each start is recorded, and its work is counted.
    """

    def __init__(self, cooler: Cooler) -> None:
        self.cooler, self.part, self.random = cooler, cooler.part, cooler.random
        self.n, self.covers = cooler.n, len(cooler.part.order.lower)
        self.is_dense = self.covers > max(OPENINGS.fewest_covers_when_dense, OPENINGS.dense_degree * self.n)

    @cached_property
    def _dual(self) -> Skeleton:
        return self.part.order.dual()

    def _side(self, dual: bool) -> tuple[Skeleton, list[int]]:
        return (self._dual, self.part.weights[::-1]) if dual else (self.part.order, self.part.weights)

    def _charge(self, for_element: float, for_cover: float) -> None:
        self.cooler.counter.done += int(for_element * self.n + for_cover * self.covers)

    def _recorded(self, pair: Pair, dual: bool = False) -> Run:
        found = self.cooler.record(starts.from_dual(pair) if dual else pair)
        yield
        return found

    def depth_first(self, dual: bool) -> Pair:
        if self.is_dense:
            return self.cooler.best.pair
        self._charge(1000, 200)
        pair = starts.depth_first(self._side(dual)[0], self.random)
        return starts.from_dual(pair) if dual else pair

    def suits_revlex(self, dual: bool) -> bool:
        most = min(OPENINGS.generator_share * self.n, OPENINGS.most_generators)
        return not self.is_dense and len(starts.generators(self._side(dual)[0])) < most

    def revlex(self, dual: bool, work: float) -> Run:
        order, weights = self._side(dual)
        each = self.n * (6 * self.n.bit_length() + len(starts.generators(order)) // 6)
        steps = max(2, min(int(work / each), OPENINGS.most_revlex_steps))
        pair = starts.revlex(order, weights, steps, OPENINGS.revlex_heat * self.part.total, self.random, self.part.stop)
        self.cooler.counter.done += steps * each
        return self._recorded(pair, dual)

    def suits_two_ends(self, dual: bool) -> bool:
        most = min(OPENINGS.generator_share * self.n, OPENINGS.most_for_two_ends)
        return not self.is_dense and 2 < len(starts.minimal(self._side(dual)[0])) <= most

    def two_ended(self, dual: bool, work: float) -> Run:
        """Climb among the two lists, by moving one element in one of them."""
        order, until = self._side(dual)[0], self.cooler.counter.done + work
        noise, ends = self._generator().random(self.n) / 2, starts.minimal(order)
        self.random.shuffle(ends)
        lists, best = (ends, ends[::-1]), None
        for _ in range(OPENINGS.two_ended_steps * len(ends)):
            tried = list(lists[0]), list(lists[1])
            changed = self.random.choice(tried)
            changed.insert(self.random.randrange(len(ends)), changed.pop(self.random.randrange(len(ends))))
            pair = starts.two_ended(order, tried, noise)
            self.cooler.counter.done += _FOR_NUMPY
            self._charge(600, 30)
            found = self.cooler.settled(starts.from_dual(pair) if dual else pair, OPENINGS.settling)
            if best is None or found.distance >= best.distance:
                lists, best = tried, found
            yield
            if self.cooler.counter.done >= until:
                break
        return best or self.cooler.best

    def forest(self, dual: bool, hint: Floats | None = None) -> Run:
        hint = self._generator().random(self.n) if hint is None else hint
        pair, work = starts.forest(*self._side(dual), hint[::-1] if dual else hint, self.random)
        self.cooler.counter.done += work + _FOR_NUMPY
        self._charge(2000, 200)
        return self._recorded(pair, dual)

    def breadth_first(self) -> Run:
        self._charge(4000, 1500)
        return self._along(linear_arrangement.from_a_far_end(self.part.order, self.random.randrange(self.n)))

    def multilevel(self) -> Run:
        """The best of the pairs along its line, and of the forests that begin from that line."""
        places = None
        graph = linear_arrangement.cover_graph(self.part.order, self.part.weights)
        for places in linear_arrangement.multilevel(graph, self._generator()):  # noqa: B007
            self.cooler.counter.done += 5 * _FOR_NUMPY
            yield
        assert places is not None
        self._charge(8000, 3000)
        found = [(yield from self._along(places))]
        for dual in (False, True):
            found.append((yield from self.forest(dual, places)))
        return max(found)

    def _along(self, places: Floats) -> Run:
        found = []
        for raised in (False, True):
            self._charge(800, 50)
            found.append((yield from self._recorded(starts.along(self.part.order, places, raised=raised))))
        return max(found)

    def _generator(self) -> np.random.Generator:
        return np.random.default_rng(self.random.getrandbits(64))
