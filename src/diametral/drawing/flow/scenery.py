"""A figure in the layout `flow`, at some size of type and in its direction."""

from dataclasses import replace

import numpy as np

from diametral.drawing.curves import Point, Route
from diametral.drawing.flow.phases import Flow
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.scene import Box, EdgeLabel, Group, Label, Scene

_RADIUS = 3.2  # No dot is drawn, but the widths of lines go with it.


def scene_of(flow: Flow, font_size: float) -> Scene:
    sketch, scale = flow.sketch, font_size / TYPE_SIZE

    def on_page(points: list[Point]) -> Route:
        drawn = np.array(points) @ [sketch.frame.drawn(scale, 0), sketch.frame.drawn(0, scale)]
        return tuple(map(tuple, (drawn.round(2) + 0.0).tolist()))  # Adding zero turns −0 into 0.

    def around(x: float, y: float, width: float, height: float) -> Box:
        across, up = width * scale / 2, height * scale / 2
        return round(x - across, 2), round(y - up, 2), round(x + across, 2), round(y + up, 2)

    nodes, boxes, labels, groups = list(sketch.nodes), {}, [], []
    for block, centre in flow.boxes:
        ((x, y),) = on_page([centre])
        box, is_group = around(x, y, block.width, block.height), len(block.members) > 1
        for i in block.members:
            nodes[i], boxes[i] = replace(nodes[i], x=x, y=y), box
        for text, right, up in block.cells:
            place = around(x + right * scale, y + up * scale, text.width, text.height)
            labels.append(Label(text.node, text.role, text.lines, place, -1 if is_group else 0))
        groups += [Group(block.members, box)] * is_group
    edge_labels = [
        EdgeLabel(edge, text.lines, around(*on_page([centre])[0], text.width, text.height))
        for edge, (block, centre) in sorted(flow.labels.items())
        for text, _, _ in block.cells
    ]
    return Scene(
        nodes=tuple(nodes),
        edges=tuple(sketch.edges),
        labels=tuple(sorted(labels, key=lambda label: label.node)),
        style=replace(sketch.style, font_size=font_size),
        frame=replace(sketch.frame, cone_slope=None, shrunk=font_size / sketch.style.font_size),
        radius=round(_RADIUS * scale, 2),
        groups=tuple(sorted(groups)),
        trimmed=sketch.trimmed,
        legend=sketch.legend,
        boxes=tuple(boxes[i] for i in range(len(nodes))),
        routes={edge: on_page(points) for edge, points in flow.routes.items()},
        implied=sketch.implied,
        edge_styles=sketch.edge_styles,
        edge_labels=tuple(edge_labels),
    )
