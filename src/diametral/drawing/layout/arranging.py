"""Several attempts at a layout, from several starts; the best goes on."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import islice
from random import Random
from typing import NamedTuple

from diametral import _core
from diametral.drawing.labels.spots import Spot
from diametral.drawing.layout import additive, rows
from diametral.drawing.layout.annealing import Figure, Freedom
from diametral.drawing.layout.coordinates import Grid, crossings, gathered, pair_of, shared, turned, unturned
from diametral.drawing.layout.penalties import UNTANGLING, Penalties
from diametral.order.lattice import Birkhoff
from diametral.order.skeleton import Pair, Skeleton

UNIT = 4  # Grid steps between neighbouring ranks, at first: room for nodes to slip between others.
_THREADS = 2  # Attempts come in pairs. Their number must not depend on the machine.


class LabelScheme(NamedTuple):
    """One way to label the nodes: the spots of each label, how it is judged, and a price for choosing it."""

    spots: Sequence[Sequence[Spot]]
    prices: Penalties
    price: float = 0


@dataclass(frozen=True)
class Effort:
    """Work is in pairs of things compared, about 10⁹ a second on two cores."""

    for_size: float = 1.3e5
    """Times the square of the number of nodes and edges."""
    most_for_small: float = 5.5e8
    small: int = 25
    most: float = 2.1e9
    attempts: int = 8
    fewer_attempts: int = 4
    """From `many` nodes and edges on, where one attempt needs more work to be good."""
    many: int = 130
    first_round: float = 0.45
    """The share of the work for all attempts. The rest is for the two best, reheated to `reheat` of the cooling."""
    reheat: float = 0.3
    untangling: float = 0.5
    preheat: float = -0.2
    """Rows are first annealed without labels, with this share of the work, and from before the start of the cooling."""

    def count(self, order: Skeleton) -> int:
        return self.attempts if order.n + len(order.lower) < self.many else self.fewer_attempts

    def work(self, order: Skeleton) -> float:
        size = order.n + len(order.lower)
        return min(self.for_size * size**2, self.most_for_small if order.n <= self.small else self.most)


EFFORT = Effort()


class _Attempt(NamedTuple):
    figure: Figure
    scheme: LabelScheme

    def rank(self, freedom: Freedom) -> tuple[int, float]:
        """Fewer false comparabilities come before all looks."""
        figure = self.figure
        distance = figure.order.distance(pair_of(unturned(figure.at))) if freedom == Freedom.IN_CONES else 0
        return -distance, figure.penalty() + self.scheme.price


def in_cones(order: Skeleton, pair: Pair, schemes: Sequence[LabelScheme], seed: int, threads: int) -> Figure | None:
    """None if the labels cannot be kept apart."""

    def start(random: Random) -> Grid:
        return turned(shared(order, gathered(order, _untangled(order, pair, random)), UNIT))

    return _best(order, start, Freedom.IN_CONES, schemes, seed, threads)


def in_rows(order: Skeleton, pair: Pair, schemes: Sequence[LabelScheme], seed: int, threads: int) -> Figure | None:
    def start(random: Random) -> Grid:
        bare = Figure(order, [], UNTANGLING, random)
        bare.start(rows.swept(order, pair, random))
        bare.anneal(Freedom.IN_ROWS, EFFORT.untangling * EFFORT.work(order) / EFFORT.count(order), EFFORT.preheat)
        return bare.at

    return _best(order, start, Freedom.IN_ROWS, schemes, seed, threads)


def _best(
    order: Skeleton, start: Callable[[Random], Grid], freedom: Freedom, schemes: Sequence[LabelScheme], seed: int, threads: int
) -> Figure | None:
    work = EFFORT.work(order) * (1 - EFFORT.untangling if freedom == Freedom.IN_ROWS else 1)
    count = EFFORT.count(order)

    def begin(number: int) -> _Attempt:
        scheme, random = schemes[number % len(schemes)], Random(f"{seed}/{number}")
        figure = Figure(order, scheme.spots, scheme.prices, random)
        figure.start(start(random), in_rows=freedom == Freedom.IN_ROWS)
        figure.anneal(freedom, EFFORT.first_round * work / count)
        return _Attempt(figure, scheme)

    def finish(attempt: _Attempt) -> _Attempt | None:
        figure, best = attempt.figure, attempt.rank(freedom)
        kept = figure.state
        figure.anneal(freedom, (1 - EFFORT.first_round) * work / _THREADS, EFFORT.reheat)
        if attempt.rank(freedom) > best:
            figure.state = kept
        return attempt if figure.remove_overlaps(freedom, work / 500) else None

    with ThreadPoolExecutor(min(threads, _THREADS)) as pool:
        attempts = sorted(pool.map(begin, range(count)), key=lambda attempt: attempt.rank(freedom))
        finished = [attempt for attempt in pool.map(finish, attempts[:_THREADS]) if attempt]
    return min(finished, key=lambda attempt: attempt.rank(freedom)).figure if finished else None


def _untangled(order: Skeleton, pair: Pair, random: Random) -> Pair:
    """Walk among pairs that are at least as far apart, towards fewer crossings."""
    weights, stop = [1] * order.n, _core.Stop()

    def score(candidate: Pair) -> tuple[int, int]:
        return -order.distance(candidate), crossings(order, shared(order, candidate))

    best = score(pair)
    for _ in range(min(6 * order.n, 3 * 10**7 // (order.n + len(order.lower)) ** 2)):
        walker = _core.Annealer(order.lower, order.upper, weights, pair, random.getrandbits(64))
        walker.jump(0.01, 0.01, 4, 20, order.n**2, stop)
        if (found := score(walker.pair)) <= best:
            best, pair = found, walker.pair
    return pair


def with_parallel_edges(lattice: Birkhoff, schemes: Sequence[LabelScheme], seed: int) -> Figure | None:
    """The best of many additive diagrams. Only their labels and proportions are annealed."""
    order, random = lattice.lattice, Random(seed)
    size = order.n + len(order.lower)
    judge = Figure(order, [], replace(schemes[0].prices, pressure=0), random)

    def bare_penalty(at: Grid) -> float:
        judge.start(at)
        judge.anneal(Freedom.LABELS_ONLY, 30 * size**2, first=1)
        return judge.penalty()

    diagrams = map(turned, islice(additive.diagrams(lattice, UNIT, random), max(2, min(300, 10**7 // size**2))))
    different = {(tuple(columns), tuple(heights)): (columns, heights) for columns, heights in diagrams}
    attempts = []
    for at in sorted(different.values(), key=bare_penalty)[: EFFORT.fewer_attempts]:
        for scheme in schemes:
            figure = Figure(order, scheme.spots, scheme.prices, random)
            figure.start(at)
            figure.anneal(Freedom.LABELS_ONLY, min(2000 * size**2, EFFORT.most_for_small / 20), EFFORT.reheat)
            if figure.remove_overlaps(Freedom.LABELS_ONLY, 2000 * size):
                attempts.append(_Attempt(figure, scheme))
    return min(attempts, key=lambda attempt: attempt.rank(Freedom.LABELS_ONLY)).figure if attempts else None
