"""The annealed layouts of dots and straight edges: where the attempts of each start, and what stages they have."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, product
from random import Random

from diametral import _core
from diametral.drawing.layout import additive, barycentres, crowded, symmetry
from diametral.drawing.layout.annealing import Figure, Freedom, LabelScheme, scheme_for
from diametral.drawing.layout.attempts import THREADS, LayoutRun, best_attempt
from diametral.drawing.layout.coordinates import Grid, crossings, gathered, shared, turned
from diametral.drawing.layout.effort import EFFORT, score_of
from diametral.drawing.layout.penalties import UNTANGLING
from diametral.drawing.layout.symmetry import Symmetry
from diametral.drawing.sketch import Sketch
from diametral.order.lattice import Birkhoff
from diametral.order.skeleton import Pair

_MOST_FREED_BY_GROWTH = 100  # Nodes. In a larger additive diagram, edges strike the labels at any size of type.
_FOR_CHOOSING = 0.3  # In rows, each of several symmetries gets this share of an attempt's sorting, to compare them.
UNIT = 4  # Grid steps between neighbouring ranks, at first: room for nodes to slip between others.

# The walk among pairs that untangles a start. The size of an order is the number of its nodes and edges.
_WALK_STEPS_FOR_A_NODE = 6  # The walk has so many steps for each node, since a step changes only a part of the pair.
_WALK_WORK = 3 * 10**7  # The steps are at most this over the squared size, since each counts all the crossings.
_WALK_TEMPERATURE = 0.01  # A step is so cold that it hardly ever brings the two extensions closer together.
_WALK_JUMPS = 4  # The jumps of the annealer in a step. They are few, so that most of what was untangled stays.
_WALK_PUSH_WORK = 20  # The places for each element that the pushes of a sweep look at, to settle after a jump.

# The choice among additive diagrams.
_MOST_DIAGRAMS = 300  # So many are drawn at random at most, since a small lattice has few different ones.
_FEWEST_DIAGRAMS = 2  # Even a large lattice gets one random diagram to compare with the tightest.
_DIAGRAMS_WORK = 10**7  # Between those limits, the diagrams are this over the squared size, the cost of judging one.
_JUDGING_WORK = 30  # Times the squared size, to judge a diagram without labels. Only its proportions have to settle.
_LABELLING_WORK = 2000  # Times the squared size, to place the labels. It is little, since no node moves.
_LABELLINGS_IN_A_LAYOUT = 20  # A labelling gets at most the work of a small layout over this, since several are made.
_OVERLAP_WORK = 2000  # Times the size, for a try at the last overlaps, which has only a few labels to move.


def in_cones(sketch: Sketch, schemes: Sequence[LabelScheme], run: LayoutRun) -> Figure | None:
    """With a symmetry, if a pair that is as good has one. None if the labels cannot be kept apart."""
    order, is_crowded = sketch.order, crowded.is_crowded(sketch)
    share = run.share * (crowded.CROWDED_SCHEDULE.untangling if is_crowded else 1)
    starts = symmetry.in_cones(sketch, Random(run.seed)) or [((), sketch.pair)]

    def start(number: int, random: Random) -> Figure:
        motions, pair = starts[number // len(schemes) % len(starts)]
        pair = _untangled(sketch, pair, motions, random, share)
        figure = Figure(sketch, scheme_for(motions, sketch, schemes[number % len(schemes)]), random, motions)
        figure.start(turned(shared(order, pair if motions else gathered(order, pair), UNIT)))
        return figure

    if is_crowded:
        return crowded.by_alternation(sketch, start, run)
    return _annealed(sketch, start, Freedom.IN_CONES, run)


def in_rows(sketch: Sketch, schemes: Sequence[LabelScheme], run: LayoutRun) -> Figure | None:
    """With a symmetry, if one suits the rows."""
    order = sketch.order
    work = EFFORT.untangling * run.share * EFFORT.work(order) / EFFORT.count(order)

    def sorted_rows(motions: Symmetry, random: Random, share: float) -> Grid:
        at = barycentres.swept(order, sketch.pair, random)
        bare = Figure(sketch, LabelScheme(UNTANGLING), random, motions)
        bare.start(barycentres.symmetrised(at, motions, random) if motions else at)
        bare.anneal(Freedom.IN_ROWS, share * work, first=EFFORT.preheat)
        return bare.at

    symmetries = symmetry.in_rows(sketch, barycentres.rows_of(order), Random(run.seed)) or [()]
    if len(symmetries) > 1:
        grids = [sorted_rows(motions, Random(run.seed), _FOR_CHOOSING) for motions in symmetries]
        counts = [_core.count_crossings(*at, order.lower, order.upper) for at in grids]
        symmetries = [symmetries[i] for i in symmetry.plainest(symmetries, counts)]

    def start(number: int, random: Random) -> Figure:
        motions = symmetries[number // len(schemes) % len(symmetries)]
        figure = Figure(sketch, scheme_for(motions, sketch, schemes[number % len(schemes)]), random, motions)
        figure.start(sorted_rows(motions, random, 1), in_rows=True)
        return figure

    return _annealed(sketch, start, Freedom.IN_ROWS, run)


def _annealed(
    sketch: Sketch, start: Callable[[int, Random], Figure], freedom: Freedom, run: LayoutRun
) -> Figure | None:
    work = run.share * EFFORT.work(sketch.order) * (1 - EFFORT.untangling if freedom == Freedom.IN_ROWS else 1)
    count = EFFORT.count(sketch.order) if run.is_full else THREADS
    score = partial(score_of, freedom=freedom)

    def begin(number: int, random: Random) -> Figure:
        figure = start(number, random)
        figure.anneal(freedom, EFFORT.first_round * work / count)
        return figure

    def finish(figure: Figure) -> Figure | None:
        best, kept = score(figure), figure.state
        figure.anneal(freedom, (1 - EFFORT.first_round) * work / THREADS, first=EFFORT.reheat)
        if score(figure) > best:
            figure.state = kept
        return figure if figure.remove_overlaps(freedom, work / EFFORT.overlap_tries) else None

    return best_attempt(run, count=count, start=begin, score=score, late=[finish])


def _untangled(sketch: Sketch, pair: Pair, motions: Symmetry, random: Random, share: float) -> Pair:
    """Walk among pairs that are at least as far apart, towards fewer crossings."""
    order, stop = sketch.order, _core.Stop()

    def score(candidate: Pair) -> tuple[int, int]:
        return sketch.alike(candidate), crossings(order, shared(order, candidate))

    best = score(pair)
    most_steps = min(_WALK_STEPS_FOR_A_NODE * order.n, _WALK_WORK // (order.n + len(order.lower)) ** 2)
    out_of_reach = len(sketch.nodes) ** 2  # As the distance at which the annealer would stop.
    for _ in range(int(share * most_steps)):
        if motions:
            nearby = symmetry.nearby_pair(sketch, motions, pair, random)
        else:
            walker = _core.Annealer(order.lower, order.upper, sketch.weights, pair, random.getrandbits(64))
            walker.jump(_WALK_TEMPERATURE, _WALK_TEMPERATURE, _WALK_JUMPS, _WALK_PUSH_WORK, out_of_reach, stop)
            nearby = walker.pair
        if nearby != pair and (found := score(nearby)) <= best:
            best, pair = found, nearby
    return pair


def with_parallel_edges(
    sketch: Sketch, lattice: Birkhoff, schemes: Sequence[LabelScheme], run: LayoutRun
) -> Figure | None:
    """The best of many additive diagrams, and a symmetric one if it can be. Only labels and proportions change."""
    random, size = Random(run.seed), sketch.order.n + len(sketch.order.lower)
    judge = Figure(sketch, LabelScheme(replace(schemes[0].prices, pressure=0)), random)

    def bare_penalty(at: Grid) -> float:
        judge.start(at)
        judge.anneal(Freedom.LABELS_ONLY, _JUDGING_WORK * size**2, first=1)
        return judge.penalty()

    count = max(_FEWEST_DIAGRAMS, min(_MOST_DIAGRAMS, _DIAGRAMS_WORK // size**2))
    diagrams = map(turned, islice(additive.diagrams(lattice, UNIT, random), count))
    different = {(tuple(columns), tuple(heights)): (columns, heights) for columns, heights in diagrams}
    found = [(at, symmetry.of_grid(sketch.order, at)) for at in different.values()]
    symmetric = [(at, motions) for at, motions in found if motions]
    best = sorted(symmetric or found, key=lambda diagram: bare_penalty(diagram[0]))[: EFFORT.fewer_attempts]
    if symmetric:
        counts = [_core.count_crossings(*at, sketch.order.lower, sketch.order.upper) for at, _ in best]
        best = [best[i] for i in symmetry.plainest([motions for _, motions in best], counts)]
    starts = list(product(best, schemes))
    work = min(_LABELLING_WORK * size**2, EFFORT.most_for_small / _LABELLINGS_IN_A_LAYOUT)

    def labelled(number: int, _: Random) -> Figure | None:
        (at, motions), scheme = starts[number]
        figure = Figure(sketch, scheme, random, motions)
        figure.start(at)
        if scheme.shrink_limits and sketch.order.n > _MOST_FREED_BY_GROWTH:
            figure.limit_shrinking(scheme.shrink_limits[-1])
        figure.anneal(Freedom.LABELS_ONLY, work, first=EFFORT.reheat)
        return figure if figure.remove_overlaps(Freedom.LABELS_ONLY, _OVERLAP_WORK * size) else None

    # These attempts all draw from the generator that made the diagrams, so they must run one after the other.
    return best_attempt(run._replace(threads=1), count=len(starts), start=labelled, score=Figure.penalty)
