"""The graph that the layout `flow` lays out: the covers, and the implied arcs that are drawn.

As in dot, the label of an edge is a box of its own on that edge. So it has room, and no other edge passes through it.
"""

from collections.abc import Hashable, Sequence
from itertools import count
from typing import NamedTuple

from diametral.drawing.scene import Edge
from diametral.drawing.sketch import Sketch
from diametral.order.edge_styles import PLAIN
from diametral.order.skeleton import Pair, Skeleton


class FlowGraph(NamedTuple):
    """`order` has the boxes, and all arcs between them as if they were covers.

    A box shows its `members`, which are nodes of the sketch; or else it is one of the `labels`, each of some edge.
    Each arc is all or half of one of the `edges`. Arcs may share a trunk only if they have the same of the `looks`.
    """

    order: Skeleton
    pair: Pair
    members: Sequence[Sequence[int]]
    labels: dict[int, Edge]
    edges: list[Edge]
    looks: list[int]


def graph_of(sketch: Sketch) -> FlowGraph:
    leaders = [members[0] for members in sketch.members]
    shown = set(leaders)
    covers = [(leaders[x], leaders[y]) for x, y in sketch.order.covers()]
    implied = [edge for edge in sketch.implied or () if shown.issuperset(edge)]
    look_of = _looks(sketch, covers, implied)

    # A label comes just before the upper end of its edge, in the numbers and in the pair.
    labelled: dict[int, list[Edge]] = {x: [] for x in leaders}
    for edge in look_of if sketch.style.labels != "none" else ():
        if sketch.edge_styles.get(edge, PLAIN).label:
            labelled[edge[1]].append(edge)
    runs: list[list[Edge | int]] = [[*labelled[x], x] for x in leaders]
    box = dict(zip((thing for run in runs for thing in run), count()))
    first, second = ([box[thing] for node in line for thing in runs[node]] for line in sketch.pair)

    arcs: dict[tuple[int, int], Edge] = {}
    for edge in look_of:
        lower, upper = box[edge[0]], box[edge[1]]
        arcs |= dict.fromkeys([(lower, box[edge]), (box[edge], upper)] if edge in box else [(lower, upper)], edge)
    order = Skeleton(len(box), [x for x, _ in arcs], [y for _, y in arcs])
    edges = [arcs[arc] for arc in order.covers()]
    members_of = dict(zip(leaders, sketch.members, strict=True))
    members = [members_of[thing] if isinstance(thing, int) else () for thing in box]
    labels = {box[edge]: edge for own in labelled.values() for edge in own}
    return FlowGraph(order, (first, second), members, labels, edges, [look_of[edge] for edge in edges])


def _looks(sketch: Sketch, covers: list[Edge], implied: list[Edge]) -> dict[Edge, int]:
    """An edge with dashes has a look of its own, since in a trunk the dashes of one would fill the gaps of another."""
    numbers: dict[Hashable, int] = {}
    found = {}
    for i, edge in enumerate([*covers, *implied]):
        _, color, style = sketch.edge_styles.get(edge, PLAIN)
        found[edge] = numbers.setdefault((color, i < len(covers)) if style == "solid" else i, len(numbers))
    return found
