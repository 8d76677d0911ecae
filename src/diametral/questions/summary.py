"""`info`: the facts about an order that need no search."""

from dataclasses import dataclass
from typing import Any

from diametral.downset_lattices.counting import count_antichains
from diametral.errors import LimitError
from diametral.order.lattice import as_distributive, is_lattice
from diametral.order.poset import Poset
from diametral.order.realizers import find_realizer


@dataclass(frozen=True)
class Info:
    """The size and shape of an order.

    Attributes
    ----------
    elements
        The number of elements.
    covers
        The number of edges of its diagram.
    incomparable_pairs
        The number of pairs of which neither is below the other.
    width
        The size of a largest antichain.
    height
        The size of a longest chain.
    two_dimensional
        Whether the dimension is at most 2.
    lattice
        Whether it is a lattice.
    distributive
        Whether it is a distributive lattice.
    downsets
        The number of downsets; None where counting them is not cheap.
    """

    elements: int
    covers: int
    incomparable_pairs: int
    width: int
    height: int
    two_dimensional: bool
    lattice: bool
    distributive: bool
    downsets: int | None

    # The elements are no fields, so that `==` and `dataclasses.asdict` see only the figures. `info` sets this.
    _order = Poset.from_relations(())

    @property
    def minimal(self) -> tuple[Any, ...]:
        """The elements with nothing below them."""
        return self._order.minimal

    @property
    def maximal(self) -> tuple[Any, ...]:
        """The elements with nothing above them."""
        return self._order.maximal

    @property
    def longest_chain(self) -> tuple[Any, ...]:
        """The witness of the height, from its lowest element to its highest."""
        return self._order.longest_chain

    @property
    def largest_antichain(self) -> tuple[Any, ...]:
        """The witness of the width."""
        return self._order.largest_antichain


def info(order: Poset) -> Info:
    """Measure the size and shape of an order."""
    skeleton = order._skeleton
    try:
        downsets = count_antichains(order)
    except LimitError:
        downsets = None
    distributive = as_distributive(skeleton) is not None
    facts = Info(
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
    object.__setattr__(facts, "_order", order)
    return facts
