"""The phases of the layout `flow`, in their order."""

from typing import NamedTuple

from diametral.drawing.curves import Point
from diametral.drawing.flow import boxing, reinsertion, shelving, splines, tension
from diametral.drawing.flow.layered import SLOT
from diametral.drawing.flow.prices import Prices
from diametral.drawing.labels.blocks import TextBlock
from diametral.drawing.layout.attempts import LayoutRun
from diametral.drawing.layout.coordinates import components
from diametral.drawing.layout.layering import short_edge_rows
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.sketch import Sketch
from diametral.errors import LimitError
from diametral.order.skeleton import Skeleton

_MOST_BOXES = 2000  # With more boxes, a layout would take minutes.
_MOST_EDGES = 4000  # With more edges, nobody could follow them.
_MOST_PASSES = 50_000  # The most gaps between rows that all edges pass in sum, since each pass is placed on its own.
_FOR_SMALL = 0.1  # The share of the usual effort for a small component, which has few ways to stand.


class Flow(NamedTuple):
    """An upright figure at `TYPE_SIZE`: each box with its centre, and the control points of each cover."""

    sketch: Sketch
    boxes: list[tuple[TextBlock, Point]]
    routes: list[list[Point]]


def why_too_large(order: Skeleton) -> str | None:
    if order.n > _MOST_BOXES or len(order.lower) > _MOST_EDGES:
        limits = f"{_MOST_BOXES:,} boxes and {_MOST_EDGES:,} edges"
        return f"the layout flow takes up to {limits}, and this figure has {order.n:,} and {len(order.lower):,}"
    rows = short_edge_rows(order)
    if (passes := sum(rows[y] - rows[x] for x, y in order.covers())) > _MOST_PASSES:
        return f"the edges would pass {passes:,} times between rows, and the layout flow takes up to {_MOST_PASSES:,}"
    return None


def check_size(order: Skeleton) -> None:
    if reason := why_too_large(order):
        raise LimitError(f"{reason}; draw a part with --above or --below, or use --layout page")


def lay_out(sketch: Sketch, run: LayoutRun) -> Flow:
    order, prices = sketch.order, Prices(*sketch.room(TYPE_SIZE))
    check_size(order)
    if order.n == 0:
        return Flow(sketch, [], [])
    blocks = boxing.shapes_of_boxes(sketch)
    shapes = boxing.upright(blocks, sketch.frame)
    small = shelving.small_components(sketch, shapes, prices)
    rest = sorted(set(range(order.n)).difference(*small))

    rows = reinsertion.annealed(sketch, rest, shapes, shelving.leaving_room(prices, shapes, small), run)
    parts = [reinsertion.annealed(sketch, boxes, shapes, prices, run._replace(share=_FOR_SMALL)) for boxes in small]
    rows = shelving.shelved(rows, parts, shapes, prices, backward=sketch.frame.direction in ("up", "left"))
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
