"""The phases of the layout `flow`, in their order."""

from typing import NamedTuple

from diametral.drawing.flow import boxing, reinsertion, shelving, splines, tension
from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.rows import SLOT, Shape
from diametral.drawing.labels.blocks import Block, alphabetical
from diametral.drawing.layout.coordinates import components
from diametral.drawing.layout.effort import Run
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.scene import Frame, Point
from diametral.drawing.sketch import Sketch
from diametral.errors import LimitError

# The time grows with the number of rows that edges pass, which is near the square of these. At the limits it is about a
# minute.
MOST_BOXES, MOST_EDGES = 2000, 4000


class Flow(NamedTuple):
    """An upright figure at `TYPE_SIZE`: each box with its centre, and the control points of each cover."""

    sketch: Sketch
    boxes: list[tuple[Block, Point]]
    routes: list[list[Point]]


def lay_out(sketch: Sketch, run: Run) -> Flow:
    order, prices = sketch.order, Prices(*sketch.room(TYPE_SIZE))
    if order.n > MOST_BOXES or len(order.lower) > MOST_EDGES:
        raise LimitError(
            f"the layout flow takes up to {MOST_BOXES:,} boxes and {MOST_EDGES:,} edges, and this figure has "
            f"{order.n:,} and {len(order.lower):,}; draw a part with --above or --below, or use --layout page"
        )
    if order.n == 0:
        return Flow(sketch, [], [])
    blocks = boxing.shapes_of_boxes(sketch)
    shapes = [[_upright(block, sketch.frame) for block in own] for own in blocks]
    loose = _loose(sketch)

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


def _upright(block: Block, frame: Frame) -> Shape:
    across, along = frame.upright(block.width, block.height)
    return abs(across), abs(along), block.dislike


def _loose(sketch: Sketch) -> list[int]:
    """The isolated elements, by name. A group of them is annealed, since its shape depends on the rest."""
    order = sketch.order
    alone = (x for x in range(order.n) if not order.upper_covers[x] and not order.lower_covers[x])
    singles = [x for x in alone if sketch.weights[x] == 1]
    return sorted(singles, key=lambda x: alphabetical(sketch.nodes[sketch.members[x][0]]))
