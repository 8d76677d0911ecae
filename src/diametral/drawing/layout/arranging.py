"""The annealed layouts of dots and straight edges: where the attempts of each start, and what stages they have."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, product
from random import Random

from diametral import _core
from diametral.drawing.layout import additive, barycentres, crowded
from diametral.drawing.layout.annealing import Figure, Freedom, LabelScheme
from diametral.drawing.layout.attempts import THREADS, LayoutRun, best_attempt
from diametral.drawing.layout.coordinates import Grid, crossings, gathered, shared, turned
from diametral.drawing.layout.effort import EFFORT, score_of
from diametral.drawing.layout.penalties import UNTANGLING
from diametral.drawing.sketch import Sketch
from diametral.order.lattice import Birkhoff
from diametral.order.skeleton import Pair

_MOST_FREED_BY_GROWTH = 100  # Nodes. In a larger additive diagram, edges strike the labels at any size of type.
UNIT = 4  # Grid steps between neighbouring ranks, at first: room for nodes to slip between others.


def in_cones(sketch: Sketch, schemes: Sequence[LabelScheme], run: LayoutRun) -> Figure | None:
    """None if the labels cannot be kept apart."""
    is_crowded = crowded.is_crowded(sketch)
    share = run.share * (crowded.CROWDED_SCHEDULE.untangling if is_crowded else 1)

    def start(random: Random) -> Grid:
        return turned(shared(sketch.order, gathered(sketch.order, _untangled(sketch, random, share)), UNIT))

    if is_crowded:
        return crowded.by_alternation(sketch, start, schemes, run)
    return _annealed(sketch, start, Freedom.IN_CONES, schemes, run)


def in_rows(sketch: Sketch, schemes: Sequence[LabelScheme], run: LayoutRun) -> Figure | None:
    work = EFFORT.untangling * run.share * EFFORT.work(sketch.order) / EFFORT.count(sketch.order)

    def start(random: Random) -> Grid:
        bare = Figure(sketch, LabelScheme(UNTANGLING), random)
        bare.start(barycentres.swept(sketch.order, sketch.pair, random))
        bare.anneal(Freedom.IN_ROWS, work, EFFORT.preheat)
        return bare.at

    return _annealed(sketch, start, Freedom.IN_ROWS, schemes, run)


def _annealed(
    sketch: Sketch, start: Callable[[Random], Grid], freedom: Freedom, schemes: Sequence[LabelScheme], run: LayoutRun
) -> Figure | None:
    work = run.share * EFFORT.work(sketch.order) * (1 - EFFORT.untangling if freedom == Freedom.IN_ROWS else 1)
    count = EFFORT.count(sketch.order) if run.is_full else THREADS
    score = partial(score_of, freedom=freedom)

    def begin(number: int, random: Random) -> Figure:
        figure = Figure(sketch, schemes[number % len(schemes)], random)
        figure.start(start(random), in_rows=freedom == Freedom.IN_ROWS)
        figure.anneal(freedom, EFFORT.first_round * work / count)
        return figure

    def finish(figure: Figure) -> Figure | None:
        best, kept = score(figure), figure.state
        figure.anneal(freedom, (1 - EFFORT.first_round) * work / THREADS, EFFORT.reheat)
        if score(figure) > best:
            figure.state = kept
        return figure if figure.remove_overlaps(freedom, work / 500) else None

    return best_attempt(run, count=count, start=begin, score=score, late=[finish])


def _untangled(sketch: Sketch, random: Random, share: float) -> Pair:
    """Walk among pairs that are at least as far apart, towards fewer crossings."""
    order, pair, stop = sketch.order, sketch.pair, _core.Stop()

    def score(candidate: Pair) -> tuple[int, int]:
        return sketch.alike(candidate), crossings(order, shared(order, candidate))

    best = score(pair)
    for _ in range(int(share * min(6 * order.n, 3 * 10**7 // (order.n + len(order.lower)) ** 2))):
        walker = _core.Annealer(order.lower, order.upper, sketch.weights, pair, random.getrandbits(64))
        walker.jump(0.01, 0.01, 4, 20, len(sketch.nodes) ** 2, stop)
        if (found := score(walker.pair)) <= best:
            best, pair = found, walker.pair
    return pair


def with_parallel_edges(
    sketch: Sketch, lattice: Birkhoff, schemes: Sequence[LabelScheme], run: LayoutRun
) -> Figure | None:
    """The best of many additive diagrams. Only their labels and proportions are annealed."""
    random, size = Random(run.seed), sketch.order.n + len(sketch.order.lower)
    judge = Figure(sketch, LabelScheme(replace(schemes[0].prices, pressure=0)), random)

    def bare_penalty(at: Grid) -> float:
        judge.start(at)
        judge.anneal(Freedom.LABELS_ONLY, 30 * size**2, first=1)
        return judge.penalty()

    diagrams = map(turned, islice(additive.diagrams(lattice, UNIT, random), max(2, min(300, 10**7 // size**2))))
    different = {(tuple(columns), tuple(heights)): (columns, heights) for columns, heights in diagrams}
    starts = list(product(sorted(different.values(), key=bare_penalty)[: EFFORT.fewer_attempts], schemes))

    def labelled(number: int, _: Random) -> Figure | None:
        at, scheme = starts[number]
        figure = Figure(sketch, scheme, random)
        figure.start(at)
        if scheme.shrink_limits and sketch.order.n > _MOST_FREED_BY_GROWTH:
            figure.limit_shrinking(scheme.shrink_limits[-1])
        figure.anneal(Freedom.LABELS_ONLY, min(2000 * size**2, EFFORT.most_for_small / 20), EFFORT.reheat)
        return figure if figure.remove_overlaps(Freedom.LABELS_ONLY, 2000 * size) else None

    # These attempts all draw from the generator that made the diagrams, so they must run one after the other.
    return best_attempt(run._replace(threads=1), count=len(starts), start=labelled, score=Figure.penalty)
