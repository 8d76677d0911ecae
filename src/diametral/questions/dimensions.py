"""Order dimension: the fewest linear extensions whose intersection is the order."""

from dataclasses import dataclass

from diametral.api.arguments import OrderLike, as_order
from diametral.order.poset import Extension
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


def dimension(order: OrderLike, *, time_limit: float | None = 10) -> Dimension:
    """Find the order dimension: the fewest linear extensions that run every incomparable pair both ways round.

    Parameters
    ----------
    order
        The order; or a path, a family's name, a `Context` or a networkx `DiGraph` that stands for one.
    time_limit
        The seconds after which the search ends, or None for no limit. Ctrl-C ends it too.

    Returns
    -------
    Dimension
        A realizer, and a lower bound. Its `dimension` is None unless they meet.

    Raises
    ------
    LimitError
        If the order has more than 100,000 elements, or a prime part of dimension 3 or more has over 5,000.

    Notes
    -----
    Dimension at most 2 takes polynomial time, and the rest is NP-complete. Each prime part is searched alone.

    Examples
    --------
    >>> from diametral import families
    >>> dimension(families.standard(4)).dimension
    4
    """
    order = as_order(order)
    found = search(order._skeleton, None, Limits.of(time_limit, None, 0, None))
    return Dimension(found.floor, order._all_named(found.lines))
