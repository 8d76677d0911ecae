"""How much work goes into the attempts at a figure in cones or in levels, and how they are scored."""

from dataclasses import dataclass

from diametral.drawing.layout.annealing import Figure, Freedom
from diametral.drawing.layout.coordinates import pair_of, unturned
from diametral.order.skeleton import Skeleton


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


def score_of(figure: Figure, freedom: Freedom) -> tuple[int, float]:
    """Fewer false comparabilities come before all looks."""
    alike = figure.sketch.alike(pair_of(unturned(figure.at))) if freedom == Freedom.IN_CONES else 0
    return alike, figure.penalty()
