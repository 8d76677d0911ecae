"""The orders that the paper's main theorem settles: distributive lattices whose base has dimension at most 2."""

from typing import NamedTuple

from diametral.order.lattice import Birkhoff, as_distributive
from diametral.order.realizers import find_realizer
from diametral.order.skeleton import Pair, Skeleton


class Settled(NamedTuple):
    lattice: Birkhoff
    realizer: Pair
    """Of the lattice's base."""


def settled_by_theorem(order: Skeleton) -> Settled | None:
    lattice = as_distributive(order)
    realizer = find_realizer(lattice.base) if lattice else None
    return Settled(lattice, realizer) if lattice and realizer else None
