"""The layout of a crowded figure: spreading and annealing take turns."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import NamedTuple

from diametral.drawing.layout.annealing import Figure, Freedom, LabelScheme
from diametral.drawing.layout.coordinates import Grid
from diametral.drawing.layout.effort import EFFORT, THREADS, LayoutRun, rank_of
from diametral.drawing.layout.penalties import LARGE
from diametral.drawing.sketch import Sketch

_FEWEST_SPREAD = 12  # Nodes, some of which are groups. Fewer are annealed well enough.


class Turn(NamedTuple):
    """A spreading with this `care` for edges through labels, and then the cooling from the share `first` on."""

    care: float
    first: float


@dataclass(frozen=True)
class Turns:
    """For crowded figures. Their size is the number of nodes and edges."""

    first: tuple[Turn, ...] = (Turn(0.3, -0.35), Turn(0.5, -0.3), Turn(0.5, -0.2))
    last: tuple[Turn, ...] = (Turn(0.6, -0.3), Turn(0.6, -0.2), Turn(0.7, -0.1), Turn(0.7, 0), Turn(0.7, 0.2))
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


TURNS = Turns()


def is_crowded(sketch: Sketch) -> bool:
    """Whether room matters more than regularity, which spreading does not keep."""
    return len(sketch.nodes) > LARGE or (sketch.has_groups and sketch.order.n > _FEWEST_SPREAD)


def in_turns(
    sketch: Sketch, start: Callable[[Random], Grid], schemes: Sequence[LabelScheme], run: LayoutRun
) -> Figure | None:
    """The first turns show what size of type is within reach; that is then defended."""
    size, freedom = sketch.order.n + len(sketch.order.lower), Freedom.IN_CONES
    work = run.share * min(TURNS.for_size * size**2, TURNS.most) / len(TURNS.first + TURNS.last)
    each, rank = work / THREADS, partial(rank_of, freedom=freedom)
    rounds = max(TURNS.fewest_rounds, round(TURNS.rounds * min(1, TURNS.size_for_rounds / size) * run.share))

    def take_turns(figure: Figure, turns: Sequence[Turn]) -> None:
        for care, first in turns:
            figure.spread(rounds, care)
            figure.anneal(freedom, each, first, widely=False)

    def begin(number: int) -> Figure:
        random = Random(f"{run.seed}/{number}")
        figure = Figure(sketch, schemes[number % len(schemes)], random)
        figure.start(start(random))
        figure.anneal(Freedom.LABELS_ONLY, TURNS.for_labels * each, EFFORT.reheat, widely=False)
        take_turns(figure, TURNS.first)
        return figure

    def finish(figure: Figure) -> Figure | None:
        take_turns(figure, TURNS.last if run.share == 1 else TURNS.last[-1:])
        return figure if figure.remove_overlaps(freedom, TURNS.for_overlaps * work / run.share) else None

    with ThreadPoolExecutor(min(run.threads, THREADS)) as pool:
        attempts = list(pool.map(begin, range(THREADS)))
        reached = min(figure.excess() for figure in attempts)
        if defences := [most for most in schemes[0].defences if reached < most + TURNS.within_reach]:
            for figure in attempts:
                figure.defend(min(defences[0], reached + TURNS.yielding))
        best, second = sorted(attempts, key=rank)
        if rank(second) > (rank(best)[0], TURNS.hopeless * abs(best.penalty())):
            second = best.copy(second.random)
        return min(filter(None, pool.map(finish, (best, second))), key=rank, default=None)
