"""The phases of the layout `flow`, in their order."""

from typing import NamedTuple

from diametral.drawing.curves import Point
from diametral.drawing.flow import boxing, ports, reinsertion, shelving, splines, tension
from diametral.drawing.flow.graph import graph_of
from diametral.drawing.flow.layered import SLOT
from diametral.drawing.flow.prices import Prices
from diametral.drawing.labels.blocks import TextBlock
from diametral.drawing.layout.attempts import LayoutRun
from diametral.drawing.layout.layering import short_edge_rows
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.scene import Edge
from diametral.drawing.sketch import Sketch
from diametral.errors import LimitError

_MOST_BOXES = 2000  # With more boxes, a layout would take minutes.
_MOST_EDGES = 4000  # With more edges, nobody could follow them.
_MOST_PASSES = 50_000  # The most gaps between rows that all edges pass in sum, since each pass is placed on its own.
_FOR_SMALL = 0.1  # The share of the usual effort for a small component, which has few ways to stand.


class Flow(NamedTuple):
    """An upright figure at `TYPE_SIZE`: each box and each edge's label with its centre, and each edge's route."""

    sketch: Sketch
    boxes: list[tuple[TextBlock, Point]]
    labels: dict[Edge, tuple[TextBlock, Point]]
    routes: dict[Edge, list[Point]]


def why_too_large(sketch: Sketch) -> str | None:
    graph = graph_of(sketch)
    order = graph.order
    if order.n > _MOST_BOXES or len(order.lower) > _MOST_EDGES:
        limits = f"{_MOST_BOXES:,} boxes and {_MOST_EDGES:,} edges"
        reason = f"the layout flow takes up to {limits}, and this figure has {order.n:,} and {len(order.lower):,}"
        return f"{reason}, with one of each for each label of an edge" if graph.labels else reason
    rows = short_edge_rows(order)
    if (passes := sum(rows[y] - rows[x] for x, y in order.covers())) > _MOST_PASSES:
        return f"the edges would pass {passes:,} times between rows, and the layout flow takes up to {_MOST_PASSES:,}"
    return None


def check_size(sketch: Sketch) -> None:
    if reason := why_too_large(sketch):
        raise LimitError(f"{reason}; draw a part with --above or --below, or use --layout page")


def lay_out(sketch: Sketch, run: LayoutRun) -> Flow:
    check_size(sketch)
    graph, prices = graph_of(sketch), Prices(*sketch.room(TYPE_SIZE))
    if graph.order.n == 0:
        return Flow(sketch, [], {}, {})
    blocks = boxing.shapes_of_boxes(sketch, graph)
    shapes = boxing.upright(blocks, sketch.frame)
    small = shelving.small_components(graph, sketch.nodes, shapes, prices)
    rest = sorted(set(range(graph.order.n)).difference(*small))

    rows = reinsertion.annealed(graph, rest, shapes, shelving.leaving_room(prices, shapes, small), run)
    parts = [reinsertion.annealed(graph, boxes, shapes, prices, run._replace(share=_FOR_SMALL)) for boxes in small]
    rows = shelving.shelved(rows, parts, shapes, prices, backward=sketch.frame.direction in ("up", "left"))
    for box, least in ports.least_widths(rows, graph.looks).items():
        blocks[box] = boxing.widened(blocks[box], least, sketch.frame)
    shapes = boxing.upright(blocks, sketch.frame)
    placed = tension.least_tension(rows, shapes, graph, prices)
    ys = splines.centre_lines(rows, placed, shapes, prices)

    curves = splines.routes_of(rows, placed, shapes, ys, points_back=sketch.frame.points_back)
    routes: dict[Edge, list[Point]] = {}
    for arc, edge in enumerate(graph.edges):  # The lower half of an edge comes first.
        routes[edge] = splines.through_label(routes[edge], curves[arc]) if edge in routes else curves[arc]
    boxes = {
        item.box: (blocks[item.box][item.shape], (x, y))
        for row, at, y in zip(rows, placed, ys, strict=True)
        for item, x in zip(row.items, at.xs, strict=True)
        if item.box != SLOT
    }
    labels = {edge: boxes.pop(box) for box, edge in graph.labels.items()}
    return Flow(sketch, list(boxes.values()), labels, routes)
