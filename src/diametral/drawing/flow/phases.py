"""The phases of the layout `flow`, in their order."""

from typing import NamedTuple

from diametral.drawing.flow import boxing, reinsertion, shelving, splines, tension
from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.rows import SLOT
from diametral.drawing.labels.blocks import Block, alphabetical
from diametral.drawing.layout.coordinates import components
from diametral.drawing.layout.effort import Run
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.scene import Point
from diametral.drawing.sketch import Sketch
from diametral.errors import LimitError

# The time grows with the number of rows that edges pass, which is near the square of these. At the limits it is about a
# minute.
_MOST_BOXES, _MOST_EDGES = 2000, 4000


class Flow(NamedTuple):
    """An upright figure at `TYPE_SIZE`: each box with its centre, and the control points of each cover."""

    sketch: Sketch
    boxes: list[tuple[Block, Point]]
    routes: list[list[Point]]


def can_hold(sketch: Sketch) -> bool:
    return sketch.order.n <= _MOST_BOXES and len(sketch.order.lower) <= _MOST_EDGES


def lay_out(sketch: Sketch, run: Run) -> Flow:
    order, prices = sketch.order, Prices(*sketch.room(TYPE_SIZE))
    if not can_hold(sketch):
        raise LimitError(
            f"the layout flow takes up to {_MOST_BOXES:,} boxes and {_MOST_EDGES:,} edges, and this figure has "
            f"{order.n:,} and {len(order.lower):,}; draw a part with --above or --below, or use --layout page"
        )
    if order.n == 0:
        return Flow(sketch, [], [])
    blocks = boxing.shapes_of_boxes(sketch)
    shapes, loose = boxing.upright(blocks, sketch.frame), _loose(sketch)

    rows = reinsertion.annealed(sketch, shapes, loose, shelving.leaving_room(prices, shapes, loose), run)
    rows = shelving.shelved(rows, loose, shapes, prices, backward=sketch.frame.direction in ("up", "left"))
    placed = tension.least_tension(rows, shapes, components(order), prices)
    ys = splines.centre_lines(rows, placed, shapes, prices)
    routes = splines.routes_of(rows, placed, shapes, ys)

    boxes = [
        (blocks[item.box][item.shape], (x, y))
        for row, at, y in zip(rows, placed, ys, strict=True)
        for item, x in zip(row.items, at.xs, strict=True)
        if item.box != SLOT
    ]
    return Flow(sketch, boxes, [routes[edge] for edge in range(len(order.lower))])


def _loose(sketch: Sketch) -> list[int]:
    """The isolated elements, by name. A group of them is annealed, since its shape depends on the rest."""
    order = sketch.order
    alone = (x for x in range(order.n) if not order.upper_covers[x] and not order.lower_covers[x])
    singles = [x for x in alone if sketch.weights[x] == 1]
    return sorted(singles, key=lambda x: alphabetical(sketch.nodes[sketch.members[x][0]]))
