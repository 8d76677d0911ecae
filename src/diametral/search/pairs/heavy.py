"""The heavy elements of a weighted order, cooled without the light ones.

Where weights differ widely, the heavy elements decide nearly all of the cost. At the temperature that suits them, the
light ones lie at random and block their moves, since no element can pass its own covers. Any extension of a suborder
extends to the whole order, so the heavy elements can be placed first.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from diametral.order.arrays import Indices
from diametral.order.skeleton import Pair
from diametral.search.pairs import starts
from diametral.search.pairs.annealer import Cooler
from diametral.search.pairs.start_selection import STARTING
from diametral.search.part import Part


@dataclass(frozen=True)
class Heaviness:
    weight_share: float = 0.95
    """The heavy elements are the fewest that have this share of the weight. With less, the others upset their shape."""
    element_share: float = 2 / 3
    """If more than this share of the elements are heavy, too little is left out to gain by cooling them alone."""
    most: int = 1000
    """At most so many heavy elements are cooled alone, since the covers among them can grow with their square."""
    work_share: float = 0.5
    """The heavy elements get this share of a full reheating's work. The rest settles the light ones among them."""


HEAVINESS = Heaviness()


class Heavy:
    """The suborder on the `kept` elements of a worker's part."""

    def __init__(self, whole: Cooler, kept: Indices) -> None:
        self.whole, self.kept = whole, kept
        weights = [whole.part.weights[x] for x in kept]
        part = Part(whole.part.order.induced(kept.tolist()), weights, whole.part.stop)
        self.cooler = Cooler(part, whole.counter, whole.random.getrandbits(64), None)

    @classmethod
    def of(cls, whole: Cooler) -> "Heavy | None":
        """None if the weights are too even, or the order too small or too large."""
        if whole.n <= STARTING.fewest_for_shapes:
            return None
        weights = np.array(whole.part.weights)
        heaviest_first = np.argsort(-weights, kind="stable")
        needed = int(np.searchsorted(np.cumsum(weights[heaviest_first]), HEAVINESS.weight_share * weights.sum())) + 1
        if needed > min(HEAVINESS.most, HEAVINESS.element_share * whole.n):
            return None
        return cls(whole, np.sort(heaviest_first[:needed]))

    def cooled(self, pair: Pair, hot: float, pushes: int, work: float, share: float) -> Generator[None, None, Pair]:
        """Takes and gives a pair of the whole. The other arguments are those that a cooling of the whole would get."""
        hot *= self.whole.n / self.cooler.n  # Fewer elements bear the same cost.
        found = yield from self.cooler.anneal(self._restricted(pair), hot, pushes, work, HEAVINESS.work_share * share)
        order = self.whole.part.order
        extended = (starts.around(order, self.kept, found.pair, raised=raised) for raised in (False, True))
        return max(map(self.whole.record, extended)).pair

    def _restricted(self, pair: Pair) -> Pair:
        first, second = (np.argsort(np.argsort(line)[self.kept]).tolist() for line in pair)
        return first, second
