"""The layout of a crowded figure: spreading and annealing take turns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import NamedTuple

from diametral.drawing.layout.annealing import Figure, Freedom, LabelScheme
from diametral.drawing.layout.attempts import THREADS, LayoutRun, best_attempt
from diametral.drawing.layout.coordinates import Grid
from diametral.drawing.layout.effort import EFFORT, score_of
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
    """The early alternations show what size of type is within reach, and the late ones keep to it."""
    schedule, size, freedom = CROWDED_SCHEDULE, sketch.order.n + len(sketch.order.lower), Freedom.IN_CONES
    work = run.share * min(schedule.for_size * size**2, schedule.most) / len(schedule.first + schedule.last)
    each, score = work / THREADS, partial(score_of, freedom=freedom)
    rounds = max(schedule.fewest_rounds, round(schedule.rounds * min(1, schedule.size_for_rounds / size) * run.share))

    def alternate(figure: Figure, alternations: Sequence[Alternation]) -> None:
        for strike_weight, first in alternations:
            figure.spread(rounds, strike_weight)
            figure.anneal(freedom, each, first, widely=False)

    def begin(number: int, random: Random) -> Figure:
        figure = Figure(sketch, schemes[number % len(schemes)], random)
        figure.start(start(random))
        figure.anneal(Freedom.LABELS_ONLY, schedule.for_labels * each, EFFORT.reheat, widely=False)
        alternate(figure, schedule.first)
        return figure

    def select(attempts: list[Figure]) -> list[Figure]:
        reached = min(figure.excess() for figure in attempts)
        if limits := [most for most in schemes[0].shrink_limits if reached < most + schedule.within_reach]:
            for figure in attempts:
                figure.limit_shrinking(min(limits[0], reached + schedule.yielding))
        best, second = sorted(attempts, key=score)
        if score(second) > (score(best)[0], schedule.hopeless * abs(best.penalty())):
            second = best.copy(second.random)
        return [best, second]

    def finish(figure: Figure) -> Figure | None:
        alternate(figure, schedule.last if run.is_full else schedule.last[-1:])
        return figure if figure.remove_overlaps(freedom, schedule.for_overlaps * work / run.share) else None

    return best_attempt(run, count=THREADS, start=begin, score=score, select=select, late=[finish])
