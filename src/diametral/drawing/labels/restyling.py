"""New texts, colours or type for a figure that keeps its layout."""

import math
from collections.abc import Sequence
from dataclasses import replace

from diametral.drawing.labels import placement
from diametral.drawing.labels.captions import Caption, shapes_of
from diametral.drawing.scene import Label, Node, Scene, Style

_ROUNDING = 0.03  # Points. Boxes are saved with two decimals.


def restyled(scene: Scene, nodes: Sequence[Node], style: Style) -> Scene:
    """The labels stay where they are if all still say the same and sit at their nodes. Or else all are placed anew."""
    if scene.omitted == 0 and style.font_size == scene.style.font_size and _still_hold(scene, nodes, style):
        return replace(scene, nodes=tuple(nodes), style=style)
    frame = scene.frame if style.font_size == scene.style.font_size else replace(scene.frame, shrunk=1)
    return placement.place(nodes, scene.edges, style, frame, grow=False)


def _still_hold(scene: Scene, nodes: Sequence[Node], style: Style) -> bool:
    placed = {(label.node, label.role): label for label in scene.labels}
    count = 0
    for i, node in enumerate(nodes):
        for shapes in shapes_of(i, node, style):
            label = placed.get((i, shapes[0].role))
            if not label or not any(_shows(label, shape) for shape in shapes) or not _is_at(label, node, scene.radius):
                return False
            count += 1
    return count == len(scene.labels)


def _shows(label: Label, caption: Caption) -> bool:
    left, bottom, right, top = label.box
    sizes = (right - left, caption.width), (top - bottom, caption.height)
    return label.lines == caption.lines and all(abs(has - needs) < _ROUNDING for has, needs in sizes)


def _is_at(label: Label, node: Node, radius: float) -> bool:
    left, bottom, right, top = label.box
    if label.covers(node):
        return math.hypot((left + right) / 2 - node.x, (bottom + top) / 2 - node.y) < _ROUNDING
    return (
        0.5 * radius
        <= math.hypot(max(left - node.x, node.x - right, 0), max(bottom - node.y, node.y - top, 0))
        <= 4 * radius + 3
    )
