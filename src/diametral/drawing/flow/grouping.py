"""Whether twins should share a box. Trunks draw a fan of twins well, so it takes more than with cones."""

from diametral.drawing.flow import boxing
from diametral.drawing.flow.graph import graph_of
from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.stretching import expected_scale
from diametral.drawing.layout.coordinates import components
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.sketch import Sketch

_CROWDED = 1.3  # From this expected scale on, the type is under 8 pt, and room is worth saving.
_BOXES_SAVED = 1 / 3  # Groups give a crowded figure clearly larger type if they save this share of its boxes.
_LONG_LIST = 25  # Among so many twins, a name is found only if they are listed in order.
_CYCLES_SAVED = 0.5  # Groups that save so many cycles for each element are better, since only cycles force crossings.


def is_clearly_better(grouped: Sketch, apart: Sketch) -> bool:
    saves_crossings = _cycles(apart) - _cycles(grouped) > _CYCLES_SAVED * apart.order.n
    saves_boxes = apart.order.n - grouped.order.n >= _BOXES_SAVED * apart.order.n
    return saves_crossings or (saves_boxes and (max(grouped.weights) >= _LONG_LIST or _scale(apart) > _CROWDED))


def _cycles(sketch: Sketch) -> int:
    """The edges beyond those of a spanning forest."""
    return len(sketch.order.lower) - sketch.order.n + len(set(components(sketch.order)))


def _scale(sketch: Sketch) -> float:
    graph = graph_of(sketch)
    shapes = boxing.upright(boxing.shapes_of_boxes(sketch, graph), sketch.frame)
    return expected_scale(graph.order, shapes, Prices(*sketch.room(TYPE_SIZE)))
