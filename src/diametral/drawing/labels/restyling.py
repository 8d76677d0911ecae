"""New texts, colours or type for a figure that keeps its layout."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from diametral.drawing.labels import edge_labels, placement
from diametral.drawing.labels.captions import Caption, captions, measured, says, shapes_of_text
from diametral.drawing.scene import Box, Edge, Ends, Label, Node, Scene, Style, hull, printable
from diametral.order.edge_styles import EdgeStyle

_ROUNDING = 0.03  # Points. Boxes are saved with two decimals.
_FEWEST_LINES_WHEN_CUT = 5  # Layouts of version 0.2 cut names after so many.
_NEAREST = 0.5  # In radii. A label that is nearer to the centre of its dot covers it, and is placed anew.
_FARTHEST = 4  # In radii. A label that is farther from its dot than this and `_LEEWAY` has been left behind by a move.
_LEEWAY = 3  # Points added to `_FARTHEST`, since the gaps beside a label do not shrink with a small dot.


def restyled(scene: Scene, nodes: Sequence[Node], style: Style, styles: Mapping[Edge, EdgeStyle]) -> Scene | None:
    """The labels stay where they are if all still say the same and sit at their nodes. Or else all are placed anew.

    So it is with the labels of edges. `nodes` are all the order's, with the trimmed ones, and `styles` go by those.
    It gives None if the layout cannot stay. Boxes cannot change their size between their routes; and trunks, groups and
    trimmed ends depend on what the edges say.
    """
    bottom, top = scene.trimmed
    scene = replace(scene, trimmed=Ends(bottom and nodes[0], top and nodes[-1]))
    shift, is_flow = int(bottom is not None), scene.frame.layout == "flow"
    nodes, styles = nodes[shift:][: len(scene.nodes)], {(x - shift, y - shift): own for (x, y), own in styles.items()}
    changed = {x for edge, _ in styles.items() ^ scene.edge_styles.items() for x in edge}
    if any(is_flow or x in scene.group_boxes or not 0 <= x < len(nodes) for x in changed):
        return None
    new = replace(scene, nodes=tuple(nodes), style=style, edge_styles=styles)
    if scene.omitted == 0 and style.font_size == scene.style.font_size and _still_hold(scene, nodes, style):
        if _edge_labels_hold(new):
            return new
    elif not is_flow:
        frame = scene.frame if style.font_size == scene.style.font_size else replace(scene.frame, shrunk=1)
        new = placement.place(replace(new, frame=frame), grow=False)
    return None if is_flow else edge_labels.place(new)


def _edge_labels_hold(scene: Scene) -> bool:
    texts, labels = scene.edge_texts, scene.edge_labels
    if sorted(label.edge for label in labels) != sorted(texts):
        return False
    if not all(_shows(own.text, shapes_of_text(texts[own.edge], scene.style)[0], scene.style) for own in labels):
        return False
    boxes = np.array([label.box for label in labels])
    return not (labels and placement.overlaps(boxes, edge_labels.obstacles(scene)).any())


def _still_hold(scene: Scene, nodes: Sequence[Node], style: Style) -> bool:
    placed = {(label.node, label.role): label for label in scene.labels}
    boxes = scene.group_boxes | scene.frames
    count = 0
    for i, node in enumerate(nodes):
        for caption in captions(i, node, style):
            label = placed.get((i, caption.role))
            if not label or not _shows(label, caption, style):
                return False
            if not (hull([label.box, boxes[i]]) == boxes[i] if i in boxes else _is_at(label, node, scene.radius)):
                return False
            count += 1
    return count == len(scene.labels) and all(_is_around(box, nodes[i]) for i, box in boxes.items())


def _shows(label: Label, caption: Caption, style: Style) -> bool:
    """It may be wrapped otherwise. So a long text, which was cut short, may also end elsewhere."""
    if not (label.lines and all(isinstance(line, str) and line == printable(line) for line in label.lines)):
        return False
    left, bottom, right, top = label.box
    needed = measured(label.node, label.role, label.lines, style)
    if max(abs(right - left - needed.width), abs(top - bottom - needed.height)) > _ROUNDING:
        return False
    shown, wanted = says(label.lines), says(caption.lines)
    is_cut = shown.endswith("…") and len(label.lines) >= _FEWEST_LINES_WHEN_CUT
    return shown == wanted or (is_cut and label.role == "name" and wanted.startswith(shown[:-1]))


def _is_around(box: Box, node: Node) -> bool:
    return math.hypot((box[0] + box[2]) / 2 - node.x, (box[1] + box[3]) / 2 - node.y) < _ROUNDING


def _is_at(label: Label, node: Node, radius: float) -> bool:
    left, bottom, right, top = label.box
    if label.covers(node):
        return _is_around(label.box, node)
    gap = math.hypot(max(left - node.x, node.x - right, 0), max(bottom - node.y, node.y - top, 0))
    return _NEAREST * radius <= gap <= _FARTHEST * radius + _LEEWAY
