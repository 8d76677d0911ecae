"""How much work goes into the attempts at a figure in cones or in levels, and how they are scored."""

from dataclasses import dataclass

from diametral.drawing.layout.annealing import Figure, Freedom
from diametral.drawing.layout.coordinates import pair_of, unturned
from diametral.order.skeleton import Skeleton


@dataclass(frozen=True)
class Effort:
    """Work is in pairs of things compared, about 10⁹ a second on two cores."""

    for_size: float = 1.3e5
    """The work of a layout is this times the square of its nodes and edges, since any two of these can conflict."""
    small: int = 25
    """A figure of up to so many nodes is small. It has few arrangements, and is expected at once."""
    most_for_small: float = 5.5e8
    """The most work for a small figure, which keeps it to about half a second."""
    most: float = 2.1e9
    """The most work for any other figure, which keeps it to about two seconds."""
    attempts: int = 8
    """The usual number of attempts. They end in different local minima, of which the best is kept."""
    fewer_attempts: int = 4
    """The number of attempts at a figure of `many` nodes and edges, so that each has more work."""
    many: int = 130
    """From so many nodes and edges on, an attempt needs more work to be good than it has as one of `attempts`."""
    first_round: float = 0.45
    """The share of the work that all attempts divide among them. The two best get the rest, since only they can win."""
    reheat: float = 0.3
    """A figure is annealed again from this share of the cooling on, which is cool enough to keep its rough shape."""
    untangling: float = 0.5
    """In `levels`, this share of the work sorts the rows before there are labels, which would hinder the moves."""
    preheat: float = -0.2
    """The rows are sorted from this share of the cooling on. Below 0 is hotter than usual, so nodes swap freely."""
    overlap_tries: int = 500
    """A try at the last overlaps gets the work of the layout over this, since it has only a few labels to move."""

    def count(self, order: Skeleton) -> int:
        return self.attempts if order.n + len(order.lower) < self.many else self.fewer_attempts

    def work(self, order: Skeleton) -> float:
        size = order.n + len(order.lower)
        return min(self.for_size * size**2, self.most_for_small if order.n <= self.small else self.most)


EFFORT = Effort()


def score_of(figure: Figure, freedom: Freedom) -> tuple[int, float]:
    """Less is better. Fewer false comparabilities count before any penalty."""
    alike = figure.sketch.alike(pair_of(unturned(figure.at))) if freedom == Freedom.IN_CONES else 0
    return alike, figure.penalty()
