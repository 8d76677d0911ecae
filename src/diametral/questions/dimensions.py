"""Order dimension: the fewest linear extensions whose intersection is the order."""

from dataclasses import dataclass

from diametral.order.named import Extension
from diametral.order.poset import Poset
from diametral.search.diverse.searching import search
from diametral.search.limits import Limits


@dataclass(frozen=True)
class Dimension:
    """What is known about the dimension of an order. The empty order and chains have dimension 1.

    Attributes
    ----------
    lower_bound
        It is proved that no realizer is smaller.
    realizer
        The smallest that was found.
    """

    lower_bound: int
    realizer: tuple[Extension, ...]

    @property
    def upper_bound(self) -> int:
        """The size of the realizer."""
        return len(self.realizer)

    @property
    def dimension(self) -> int | None:
        """The dimension, or None while the bounds differ."""
        return self.lower_bound if self.lower_bound == self.upper_bound else None


def dimension(order: Poset, *, time_limit: float | None) -> Dimension:
    """Find the order dimension: the fewest linear extensions that run every incomparable pair both ways round."""
    found = search(order._skeleton, None, Limits.of(time_limit, None, 0, None))
    return Dimension(found.floor, order._all_named(found.lines))
