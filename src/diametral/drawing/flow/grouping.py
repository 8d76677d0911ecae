"""Whether twins should share a box. Trunks draw a fan of twins well, so it takes more than with cones."""

from diametral.drawing.flow import boxing
from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.stretching import expected_scale
from diametral.drawing.layout.coordinates import components
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.sketch import Sketch

_CLEARLY_LARGER = 1.15  # The type. The estimates are off by about a tenth.
_CYCLES_SAVED = 0.5  # For each element. Edges must cross only where they close cycles.


def is_clearly_better(grouped: Sketch, apart: Sketch) -> bool:
    saves_crossings = _cycles(apart) - _cycles(grouped) > _CYCLES_SAVED * apart.order.n
    return saves_crossings or _scale(apart) > _CLEARLY_LARGER * _scale(grouped)


def _cycles(sketch: Sketch) -> int:
    """The edges beyond those of a spanning forest."""
    return len(sketch.order.lower) - sketch.order.n + len(set(components(sketch.order)))


def _scale(sketch: Sketch) -> float:
    shapes = boxing.upright(boxing.shapes_of_boxes(sketch), sketch.frame)
    return expected_scale(sketch.order, shapes, Prices(*sketch.room(TYPE_SIZE)))
