"""What is to be laid out: the order and its pair, less the ends that are trimmed, and with twins as one node."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from diametral import _core
from diametral.drawing.scene import MARGIN, NO_ENDS, Edge, Ends, Frame, Node, Style
from diametral.drawing.typesetting.legend import Legend
from diametral.order.edge_styles import PLAIN, EdgeStyle
from diametral.order.skeleton import Pair, Skeleton, inverse

_LEAST_BESIDE_LEGEND = 0.5  # The figure keeps this share of the height of the page, however long its legend is.


@dataclass(frozen=True)
class Sketch:
    """`nodes` and `edges` are those of the elements that are shown. `order` and `pair` are on the nodes of the layout,
    each of which stands for its `members` among those. `implied` and `edge_styles` are as in a `Scene`."""

    order: Skeleton
    pair: Pair
    members: Sequence[Sequence[int]]
    nodes: Sequence[Node]
    edges: Sequence[tuple[int, int]]
    style: Style
    frame: Frame
    legend: Legend | None = None
    trimmed: Ends = NO_ENDS
    implied: tuple[Edge, ...] | None = None
    edge_styles: Mapping[Edge, EdgeStyle] = field(default_factory=dict)

    @classmethod
    def of(
        cls, order: Skeleton, pair: Pair, nodes: Sequence[Node], style: Style, frame: Frame, legend: Legend | None
    ) -> Sketch:
        return cls(order, pair, [(x,) for x in range(order.n)], nodes, order.covers(), style, frame, legend)

    @cached_property
    def weights(self) -> list[int]:
        return [len(members) for members in self.members]

    @property
    def has_groups(self) -> bool:
        return self.order.n < len(self.nodes)

    def room(self, type_size: float) -> tuple[float, float]:
        """Across and along the upright figure: what the page leaves beside the legend, at another size of type."""
        assert self.frame.page
        width, height = ((side - 2 * MARGIN) * type_size / self.style.font_size for side in self.frame.page)
        height = (
            max(_LEAST_BESIDE_LEGEND * height, height - self.legend.height(width, type_size)) if self.legend else height
        )
        across, along = self.frame.upright(width, height)
        return abs(across), abs(along)

    def alike(self, pair: Pair) -> int:
        """The pairs of elements that both extensions order alike: the comparable ones, and the false ones."""
        return _core.count_alike(pair, self.weights)

    def whole_pair(self, pair: Pair) -> Pair:
        """On all the elements. The members of a group stand together, and are reversed among themselves."""
        shift = int(self.trimmed.bottom is not None)
        bottom, top = [0] * shift, [shift + len(self.nodes)] * (self.trimmed.top is not None)
        first = [shift + x for node in pair[0] for x in self.members[node]]
        second = [shift + x for node in pair[1] for x in reversed(self.members[node])]
        return [*bottom, *first, *top], [*bottom, *second, *top]


def trim_ends(sketch: Sketch) -> Sketch:
    """Without the least and the greatest element, where those exist and neither they nor their edges say anything."""
    order, nodes = sketch.order, sketch.nodes
    if order.n < 3:
        return sketch
    needed = {x for edge in (*sketch.edge_styles, *(sketch.implied or ())) for x in edge}
    bottom, top = (
        nodes[x] if all(covers) and x not in needed and _is_unlabelled(nodes[x], sketch.style) else None
        for x, covers in ((0, order.lower_covers[1:]), (order.n - 1, order.upper_covers[:-1]))
    )
    kept = range(bottom is not None, order.n - (top is not None))
    first, second = ([x - kept.start for x in line if x in kept] for line in sketch.pair)
    shown = [nodes[x] for x in kept]
    smaller = Sketch.of(order.induced(kept), (first, second), shown, sketch.style, sketch.frame, sketch.legend)
    return replace(
        smaller,
        trimmed=Ends(bottom, top),
        implied=sketch.implied and tuple((x - kept.start, y - kept.start) for x, y in sketch.implied),
        edge_styles={(x - kept.start, y - kept.start): style for (x, y), style in sketch.edge_styles.items()},
    )


def _is_unlabelled(node: Node, style: Style) -> bool:
    if node.label is None and node.concept:
        return style.labels == "none" or not (node.concept.objects or node.concept.attributes)
    return style.labels == "none" or node.label == ""


def twins(sketch: Sketch) -> list[list[int]]:
    """The classes of elements whose edges lead to the same others and say the same, by their first members."""
    edges: list[set[tuple[int, EdgeStyle]]] = [set() for _ in sketch.nodes]
    for x, y in (*sketch.edges, *(sketch.implied or ())):
        style = sketch.edge_styles.get((x, y), PLAIN)
        edges[x].add((y, style))
        edges[y].add((~x, style))
    classes: dict[frozenset[tuple[int, EdgeStyle]], list[int]] = {}
    for x, own in enumerate(edges):
        classes.setdefault(frozenset(own), []).append(x)
    return list(classes.values())


def group_twins(sketch: Sketch) -> Sketch:
    """Each class joins its member with the fewest false comparabilities, so that those never become more."""
    classes = twins(sketch)
    ranks = np.array([inverse(line) for line in sketch.pair], int).reshape(2, -1)
    for members in (members for members in classes if len(members) > 1):
        first, second = np.delete(ranks, members, axis=1)
        alike = [np.count_nonzero((first < ranks[0, x]) == (second < ranks[1, x])) for x in members]
        ranks[:, members] = ranks[:, [members[int(np.argmin(alike))]]]
    leaders = [members[0] for members in classes]
    pair = np.argsort(ranks[0, leaders]).tolist(), np.argsort(ranks[1, leaders]).tolist()
    return replace(sketch, order=sketch.order.induced(leaders), pair=pair, members=classes)
