"""The places that a label may take beside its node, or as its node."""

from typing import NamedTuple

from diametral.drawing.labels.blocks import TextBlock
from diametral.drawing.labels.captions import Caption, shape_cost
from diametral.drawing.scene import Box, Frame, Label

# The direction from the node, and the cost of that place. A concept's list is best centred over or under its node, and
# the right is a little better than the left, so that labels agree where nothing else decides.
_ABOVE: list[tuple[float, float, float]] = [
    (0, 1, 0.0),
    (1, 1, 0.03),
    (-1, 1, 0.04),
    (0.5, 1, 0.05),
    (-0.5, 1, 0.05),
    (0.8, 1, 0.06),
    (-0.8, 1, 0.06),
]
_ABOVE += [(1, 0.5, 0.08), (-1, 0.5, 0.09), (1, 0.2, 0.13), (-1, 0.2, 0.14)]
_BELOW = [(dx, -dy, cost) for dx, dy, cost in _ABOVE]
_BESIDE = [(1, 0, 0.0), (-1, 0, 0.01)]  # A name is best level with its node, where no edge of that runs.
_OFF_LEVEL = 0.04  # The further cost of a name above or below its node, where the edges are.
_OFF_LEVEL_FACTOR = 2  # Above or below its node, a name pays this many times the cost of a list, as it has more choice.
_BETWEEN = (1, 0.75), (1, 0.35), (0.9, 1), (0.25, 1)  # A name of several lines needs these to fit between steep edges.
_COST_OF_BETWEEN = 0.2  # The directions in `_BETWEEN` cost this much, since they line up with no others.
_AROUND = [
    *_BESIDE,
    *((dx, dy, _OFF_LEVEL_FACTOR * cost + _OFF_LEVEL) for dx, dy, cost in _ABOVE + _BELOW),
    *((side * dx, end * dy, _COST_OF_BETWEEN) for dx, dy in _BETWEEN for side in (1, -1) for end in (1, -1)),
]
_FARTHER = 4.0  # Points by which a label may step aside, past an edge of its own node.
_COST_OF_FARTHER = 0.25  # The cost of stepping aside, which makes it less plain whose label it is.
_GAP = 1  # Points between a dot and the box of its label, so that they do not touch.
_GAP_AT_A_CORNER = -0.5  # The gap in both directions at a corner of the box, which may come closer to a circle.
_SIDE_GAP = 2  # Further points between a dot and a label beside it, since letters reach the sides of their box.
_PADDING = 2.0  # Points, left and right of a name that is its node, so that edges stop short of its letters.


class Spot(NamedTuple):
    """(x, y) is the centre of the label or of a group's box, seen from its node on the page."""

    text: Caption | TextBlock
    x: float
    y: float
    cost: float
    align: int

    def for_core(self, frame: Frame) -> tuple[float, float, float, float, float]:
        """As it lies in the upright figure."""
        padding = _PADDING if self.x == self.y == 0 else 0
        across, along = frame.upright(self.text.width / 2 + padding, self.text.height / 2)
        return *frame.upright(self.x, self.y), abs(across), abs(along), self.cost

    def box(self, x: float, y: float, scale: float = 1, type_scale: float = 1) -> Box:
        """At a node at (x, y), in a figure and a type that are scaled alike, but for rounding."""
        x += self.x * scale + self.align * self.text.width * (scale - type_scale) / 2
        y += self.y * scale
        across, up = self.text.width * type_scale / 2, self.text.height * type_scale / 2
        return round(x - across, 2), round(y - up, 2), round(x + across, 2), round(y + up, 2)

    def labels(self, x: float, y: float, scale: float = 1, type_scale: float = 1) -> list[Label]:
        text = self.text
        if isinstance(text, Caption):
            return [Label(text.node, text.role, text.lines, self.box(x, y, scale, type_scale), self.align)]
        cells = (Spot(*cell, cost=0, align=-1) for cell in text.cells)
        return [label for cell in cells for label in cell.labels(x, y, type_scale, type_scale)]


def beside(shapes: list[Caption], radius: float, *, dual: bool) -> list[Spot]:
    """Attributes stand above their node and objects below; in a `dual` lattice the other way round."""
    above, below = (_BELOW, _ABOVE) if dual else (_ABOVE, _BELOW)
    spots = []
    for text in shapes:
        for_shape = shape_cost(text, shapes)
        for dx, dy, cost in {"name": _AROUND, "attributes": above, "objects": below}[text.role]:
            reach = radius + (_GAP_AT_A_CORNER if abs(dx) == abs(dy) == 1 else _GAP)
            x, y = dx * (text.width / 2 + reach + _SIDE_GAP), dy * (text.height / 2 + reach)
            spots.append(Spot(text, x, y, cost + for_shape, -int(dx)))
            if abs(dx) == 1 and abs(dy) < 1:
                spots.append(Spot(text, x + dx * _FARTHER, y, spots[-1].cost + _COST_OF_FARTHER, -int(dx)))
    return spots


def as_node(shapes: list[Caption]) -> list[Spot]:
    return [Spot(text, 0, 0, shape_cost(text, shapes), 0) for text in shapes]


def as_group(blocks: list[TextBlock]) -> list[Spot]:
    return [Spot(block, 0, 0, block.cost, 0) for block in blocks]
