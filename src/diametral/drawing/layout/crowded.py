"""The layout of a crowded figure, which alternates between spreading and annealing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import NamedTuple

from diametral.drawing.layout.annealing import Figure, Freedom
from diametral.drawing.layout.attempts import THREADS, LayoutRun, best_attempt
from diametral.drawing.layout.effort import EFFORT, score_of
from diametral.drawing.layout.penalties import LARGE
from diametral.drawing.sketch import Sketch

_FEWEST_SPREAD = 12  # A figure with groups is crowded past so many nodes. Annealing alone does well on fewer.


class Alternation(NamedTuple):
    """A spreading, and then an annealing."""

    strike_weight: float
    """In the spreading, an edge through a label costs this share of its price, since the label may yet move."""
    first: float
    """The annealing runs from this share of the cooling on. Below 0, it begins hotter than the usual cooling."""


@dataclass(frozen=True)
class CrowdedSchedule:
    """The size of a figure is the number of its nodes and edges."""

    early: tuple[Alternation, ...] = (
        Alternation(strike_weight=0.3, first=-0.35),
        Alternation(strike_weight=0.5, first=-0.3),
        Alternation(strike_weight=0.5, first=-0.2),
    )
    """The alternations before a size of type is chosen. They are hot, since the figure still has to find its shape."""
    late: tuple[Alternation, ...] = (
        Alternation(strike_weight=0.6, first=-0.3),
        Alternation(strike_weight=0.6, first=-0.2),
        Alternation(strike_weight=0.7, first=-0.1),
        Alternation(strike_weight=0.7, first=0),
        Alternation(strike_weight=0.7, first=0.2),
    )
    """The alternations at the chosen size of type. They get cooler, so that each keeps more of the one before."""
    for_size: float = 4e5
    """The work of all the annealing is this times the squared size, since any two nodes or edges can conflict."""
    most: float = 1.45e9
    """The most work of all the annealing. It is less than for other figures, since the spreading takes time too."""
    untangling: float = 0.4
    """The walk among pairs has this share of its usual steps, since each is costly in a large figure."""
    for_labels: float = 0.05
    """The share of an alternation's work that finds each label a first spot, which the first spreading needs."""
    for_overlaps: float = 0.01
    """The share of a full alternation's work for a try at the last overlaps. With less, trials grow by chance."""
    rounds: int = 45
    """The steps of gradient descent in a spreading. It need not converge, since an annealing follows."""
    size_for_rounds: int = 600
    """Past this size, the rounds of a spreading fall in inverse proportion to it, since each costs more."""
    fewest_rounds: int = 20
    """A spreading has at least so many rounds, so that room still moves in a large figure or in a trial."""
    restart_ratio: float = 1.1
    """A second attempt with this many times the penalty of the first is unlikely to win, and restarts from its copy."""
    shrink_allowance: float = 0.15
    """Type that is larger than the limit asks may shrink by this logarithm, which leaves room to mend other flaws."""
    within_reach: float = 0.28
    """A size of type is aimed at only if it is larger than the present one by less than this logarithm.

    To aim at a size that cannot be reached would only cramp the figure.
    """


CROWDED_SCHEDULE = CrowdedSchedule()


def is_crowded(sketch: Sketch) -> bool:
    """Whether room matters more than regularity, which spreading does not keep."""
    return len(sketch.nodes) > LARGE or (sketch.has_groups and sketch.order.n > _FEWEST_SPREAD)


def by_alternation(sketch: Sketch, start: Callable[[int, Random], Figure], run: LayoutRun) -> Figure | None:
    """The early alternations show what size of type is within reach, and the late ones keep to it."""
    schedule, size, freedom = CROWDED_SCHEDULE, sketch.order.n + len(sketch.order.lower), Freedom.IN_CONES
    work = run.share * min(schedule.for_size * size**2, schedule.most) / len(schedule.early + schedule.late)
    each, score = work / THREADS, partial(score_of, freedom=freedom)
    rounds = max(schedule.fewest_rounds, round(schedule.rounds * min(1, schedule.size_for_rounds / size) * run.share))

    def alternate(figure: Figure, alternations: Sequence[Alternation]) -> None:
        for strike_weight, first in alternations:
            figure.spread(rounds, strike_weight)
            figure.anneal(freedom, each, first, widely=False)

    def begin(number: int, random: Random) -> Figure:
        figure = start(number, random)
        figure.anneal(Freedom.LABELS_ONLY, schedule.for_labels * each, first=EFFORT.reheat, widely=False)
        alternate(figure, schedule.early)
        return figure

    def select(attempts: list[Figure]) -> list[Figure]:
        reached = min(figure.excess() for figure in attempts)
        if limits := [most for most in attempts[0].scheme.shrink_limits if reached < most + schedule.within_reach]:
            for figure in attempts:
                figure.limit_shrinking(min(limits[0], reached + schedule.shrink_allowance))
        best, second = sorted(attempts, key=score)
        if score(second) > (score(best)[0], schedule.restart_ratio * abs(best.penalty())):
            second = best.copy(second.random)
        return [best, second]

    def finish(figure: Figure) -> Figure | None:
        alternate(figure, schedule.late if run.is_full else schedule.late[-1:])
        return figure if figure.remove_overlaps(freedom, schedule.for_overlaps * work / run.share) else None

    return best_attempt(run, count=THREADS, start=begin, score=score, select=select, late=[finish])
