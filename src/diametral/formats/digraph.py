"""What the writers of relations are given: names, labels and arcs, which need not be an order's covers."""

from collections.abc import Sequence
from typing import NamedTuple

from diametral.order.poset import Poset


class Digraph(NamedTuple):
    """`labels` and `colors` have an entry for each name, and `arcs` are pairs (lower, upper) of places in `names`."""

    names: Sequence[str]
    labels: Sequence[str | None]
    arcs: Sequence[tuple[int, int]]
    colors: Sequence[str | None]


def of_covers(order: Poset) -> Digraph:
    labels = [order._labels.get(x) for x in order] if order._labels else [None] * len(order)
    return Digraph(order.names, labels, order._skeleton.covers(), list(map(order._marks.color_of, order)))


def of_arcs(order: Poset, arcs: Sequence[tuple[int, int]]) -> Digraph:
    """Only the elements at these arcs."""
    place = {x: i for i, x in enumerate(sorted({x for arc in arcs for x in arc}))}
    labels = [order._labels.get(order.elements[x]) for x in place]
    colors = [order._marks.color_of(order.elements[x]) for x in place]
    return Digraph([order.names[x] for x in place], labels, [(place[x], place[y]) for x, y in arcs], colors)
