"""What the writers of relations are given: names, labels and arcs, which need not be an order's covers."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from diametral.order.arrays import Ints
from diametral.order.poset import Poset


class Digraph(NamedTuple):
    """`labels` and `colors` have an entry for each name. The arcs' ends, `lower` and `upper`, are places in `names`."""

    names: Sequence[str]
    labels: Sequence[str | None]
    colors: Sequence[str | None]
    lower: Ints
    upper: Ints

    @property
    def arcs(self) -> Iterator[tuple[int, int]]:
        return zip(self.lower.tolist(), self.upper.tolist(), strict=True)


def of_covers(order: Poset) -> Digraph:
    blank = [None] * len(order)
    labels = [order._labels.get(x) for x in order] if order._labels else blank
    colors = list(map(order._marks.color_of, order)) if order._marks.colors else blank
    return Digraph(order.names, labels, colors, order._skeleton.lower, order._skeleton.upper)


def of_arcs(order: Poset, arcs: Sequence[tuple[int, int]]) -> Digraph:
    """Only the elements at these arcs."""
    kept, ends = np.unique(np.array(arcs, np.int32).ravel(), return_inverse=True)
    elements, (lower, upper) = order._named(kept.tolist()), ends.astype(np.int32).reshape(-1, 2).T
    labels, colors = list(map(order._labels.get, elements)), list(map(order._marks.color_of, elements))
    return Digraph(order._names_of(elements), labels, colors, lower, upper)
