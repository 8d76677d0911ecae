"""`info`: the facts about an order that need no search."""

from dataclasses import dataclass

from diametral.downsets.counting import count_antichains
from diametral.errors import LimitError
from diametral.order.accepting import OrderLike, as_order
from diametral.order.lattice import as_distributive, is_lattice
from diametral.order.realizers import find_realizer


@dataclass(frozen=True)
class Info:
    """`width` and `height` count the elements of a largest antichain and chain. `two_dimensional` means dimension at
    most 2. `downsets` is None where counting them is not cheap."""

    elements: int
    covers: int
    incomparable_pairs: int
    width: int
    height: int
    two_dimensional: bool
    lattice: bool
    distributive: bool
    downsets: int | None


def info(order: OrderLike) -> Info:
    """The size and shape of an order.

    >>> from diametral import families
    >>> facts = info(families.boolean(3))
    >>> facts.width, facts.height, facts.two_dimensional, facts.distributive, facts.downsets
    (3, 4, False, True, 20)
    """
    order = as_order(order)
    skeleton = order._skeleton
    try:
        downsets = count_antichains(order)
    except LimitError:
        downsets = None
    distributive = as_distributive(skeleton) is not None
    return Info(
        elements=len(order),
        covers=len(skeleton.lower),
        incomparable_pairs=order.incomparable_pairs,
        width=len(skeleton.chains),
        height=max(skeleton.heights, default=0),
        two_dimensional=find_realizer(skeleton) is not None,
        lattice=distributive or is_lattice(skeleton),
        distributive=distributive,
        downsets=downsets,
    )
