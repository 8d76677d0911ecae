"""Order dimension: the fewest linear extensions whose intersection is the order."""

from dataclasses import dataclass

from diametral.order.accepting import OrderLike, as_order
from diametral.order.poset import Extension
from diametral.search.diverse.searching import search
from diametral.search.limits import Limits


@dataclass(frozen=True)
class Dimension:
    """A realizer, and a proved lower bound on the size of any. The empty order and chains have dimension 1."""

    lower_bound: int
    realizer: tuple[Extension, ...]

    @property
    def upper_bound(self) -> int:
        return len(self.realizer)

    @property
    def dimension(self) -> int | None:
        """The dimension, or None while the bounds differ."""
        return self.lower_bound if self.lower_bound == self.upper_bound else None


def dimension(order: OrderLike, *, time_limit: float | None = 10) -> Dimension:
    """The order dimension with a realizer; or bounds, when the time is up or on Ctrl-C.

    The dimension of an order is the largest of those of its quotients, so each prime quotient is searched alone. One
    of dimension 3 or more may have up to 5,000 elements.

    >>> from diametral import families
    >>> dimension(families.standard(4)).dimension
    4
    """
    order = as_order(order)
    found = search(order._skeleton, None, Limits.of(time_limit, None, 0, None))
    return Dimension(found.floor, order._all_named(found.lines))
