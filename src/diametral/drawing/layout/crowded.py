"""The layout of a crowded figure: spreading and annealing take turns."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import NamedTuple

from diametral.drawing.layout.annealing import Figure, Freedom, LabelScheme
from diametral.drawing.layout.coordinates import Grid
from diametral.drawing.layout.effort import EFFORT, THREADS, LayoutRun, score_of
from diametral.drawing.layout.penalties import LARGE
from diametral.drawing.sketch import Sketch

_FEWEST_SPREAD = 12  # Nodes, some of which are groups. Fewer are annealed well enough.


class Alternation(NamedTuple):
    """A spreading with this `strike_weight` for edges through labels, and then the cooling from the share `first` on."""

    strike_weight: float
    first: float


@dataclass(frozen=True)
class CrowdedSchedule:
    """For crowded figures. Their size is the number of nodes and edges."""

    first: tuple[Alternation, ...] = (Alternation(0.3, -0.35), Alternation(0.5, -0.3), Alternation(0.5, -0.2))
    last: tuple[Alternation, ...] = (
        Alternation(0.6, -0.3),
        Alternation(0.6, -0.2),
        Alternation(0.7, -0.1),
        Alternation(0.7, 0),
        Alternation(0.7, 0.2),
    )
    for_size: float = 4e5
    most: float = 1.45e9
    """The work of all the annealing: the first times the square of the size, but at most the second."""
    untangling: float = 0.4
    """Of the usual walk among pairs."""
    for_labels: float = 0.05
    """Of a turn's work, to find each label a first spot."""
    for_overlaps: float = 0.01
    """Of a turn's usual work, for each try at the last overlaps. A trial gets as much, or it would grow by chance."""
    rounds: int = 45
    size_for_rounds: int = 600
    fewest_rounds: int = 20
    """Of a spreading. Past that size they are fewer, since each costs more."""
    hopeless: float = 1.1
    """If the second attempt has this many times the penalty of the first, both threads go on from the first."""
    yielding: float = 0.15
    """Where the type is already larger than that which is defended, it may shrink by so much."""
    within_reach: float = 0.28
    """A size of type is defended if the logarithm of its ratio to the size so far is less than this."""


CROWDED_SCHEDULE = CrowdedSchedule()


def is_crowded(sketch: Sketch) -> bool:
    """Whether room matters more than regularity, which spreading does not keep."""
    return len(sketch.nodes) > LARGE or (sketch.has_groups and sketch.order.n > _FEWEST_SPREAD)


def by_alternation(
    sketch: Sketch, start: Callable[[Random], Grid], schemes: Sequence[LabelScheme], run: LayoutRun
) -> Figure | None:
    """The first turns show what size of type is within reach; that is then defended."""
    size, freedom = sketch.order.n + len(sketch.order.lower), Freedom.IN_CONES
    work = (
        run.share
        * min(CROWDED_SCHEDULE.for_size * size**2, CROWDED_SCHEDULE.most)
        / len(CROWDED_SCHEDULE.first + CROWDED_SCHEDULE.last)
    )
    each, rank = work / THREADS, partial(score_of, freedom=freedom)
    rounds = max(
        CROWDED_SCHEDULE.fewest_rounds,
        round(CROWDED_SCHEDULE.rounds * min(1, CROWDED_SCHEDULE.size_for_rounds / size) * run.share),
    )

    def alternate(figure: Figure, turns: Sequence[Alternation]) -> None:
        for strike_weight, first in turns:
            figure.spread(rounds, strike_weight)
            figure.anneal(freedom, each, first, widely=False)

    def begin(number: int) -> Figure:
        random = Random(f"{run.seed}/{number}")
        figure = Figure(sketch, schemes[number % len(schemes)], random)
        figure.start(start(random))
        figure.anneal(Freedom.LABELS_ONLY, CROWDED_SCHEDULE.for_labels * each, EFFORT.reheat, widely=False)
        alternate(figure, CROWDED_SCHEDULE.first)
        return figure

    def finish(figure: Figure) -> Figure | None:
        alternate(figure, CROWDED_SCHEDULE.last if run.share == 1 else CROWDED_SCHEDULE.last[-1:])
        return figure if figure.remove_overlaps(freedom, CROWDED_SCHEDULE.for_overlaps * work / run.share) else None

    with ThreadPoolExecutor(min(run.threads, THREADS)) as pool:
        attempts = list(pool.map(begin, range(THREADS)))
        reached = min(figure.excess() for figure in attempts)
        if shrink_limits := [
            most for most in schemes[0].shrink_limits if reached < most + CROWDED_SCHEDULE.within_reach
        ]:
            for figure in attempts:
                figure.limit_shrinking(min(shrink_limits[0], reached + CROWDED_SCHEDULE.yielding))
        best, second = sorted(attempts, key=rank)
        if rank(second) > (rank(best)[0], CROWDED_SCHEDULE.hopeless * abs(best.penalty())):
            second = best.copy(second.random)
        return min(filter(None, pool.map(finish, (best, second))), key=rank, default=None)
