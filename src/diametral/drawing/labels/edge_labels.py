"""The labels of straight edges. Each lies on its edge, as near to the middle as it is clear of all else.

They are placed after the nodes and the nodes' labels, and the figure grows until they fit.
"""

import math
from dataclasses import replace

import numpy as np

from diametral.drawing.labels import placement
from diametral.drawing.labels.captions import Caption, shape_cost, shapes_of_text
from diametral.drawing.labels.placement import grown, overlaps, struck
from diametral.drawing.scene import Box, Edge, EdgeLabel, Scene
from diametral.order.arrays import Floats

_SHARES = np.linspace(0.1, 0.9, 33)  # The places along an edge that are tried. They are a few points apart.
_MOST_THOROUGH = 200  # With more labels, fewer sizes are tried, since each takes long.
_STRIDE = 3  # Then every third is, and each is about twice the one before.
_MOST_EXTRA_GROWTH = 3  # Once all labels fit, a figure may grow by this factor more, to take other edges off them.

# Costs are in foreign edges through a label.
_FOR_GROWTH = 0.06  # The cost for each text of growing by the factor e. A figure of twenty doubles to free one label.
_FOR_A_NEAR_EDGE = 0.2  # The cost of a foreign edge within `_NEAR`, since the label may seem to stand beside that one.
_FOR_A_NEAR_LABEL = 0.1  # The cost of another text or a dot within `_NEAR` of the gap, since the two look crowded.
_OFF_MIDDLE = 0.3  # The cost of a whole edge's length away from the middle. It is less than that of a near edge.
_FOR_A_SHAPE = 0.4  # The factor on the cost of an unusual shape, so that a label moves before it is broken.

# Lengths are in font sizes.
_GAP = 0.5, 0.2  # The least room beside and above a label, so that it is not read as part of another text.
_CLEARANCE = 0.2  # A foreign edge that is nearer than this counts as running through the label, whose ground hides it.
_NEAR = 0.5  # What is farther from a label than this does not disturb it.
_STUB = 0.7  # So much of its edge is seen at least on each side of a label, beside any arrowhead.


def place(scene: Scene) -> Scene:
    """All anew. A label for which no size has room is left out."""
    texts = list(scene.edge_texts.items())[: placement.MOST_LABELS]
    if not texts:
        return replace(scene, edge_labels=())
    shapes = {edge: shapes_of_text(text, scene.style) for edge, text in texts}
    factors, overlapping = placement.growth_factors(scene), _overlapping(scene)
    best, fitting = (math.inf, math.inf), math.inf
    for factor in factors if len(texts) <= _MOST_THOROUGH else factors[::_STRIDE]:
        price = _FOR_GROWTH * (len(texts) + len(scene.labels)) * math.log(factor)
        if factor > _MOST_EXTRA_GROWTH * fitting or (0, price) >= best:
            break
        larger = _spread(scene, factor)
        if factor > 1 and _overlapping(larger) > overlapping:
            continue
        labels, strikes, crowding = _placed(larger, shapes)
        if factor == 1 or larger.fit == 1:  # Mere crowding is not worth smaller type.
            counted_crowding = crowding
        if (score := (len(texts) - len(labels), strikes + counted_crowding + price)) < best:
            best, chosen = score, replace(larger, edge_labels=tuple(sorted(labels)))
        if len(labels) == len(texts):
            fitting = min(fitting, factor)
    return chosen


def _spread(scene: Scene, factor: float) -> Scene:
    """The nodes move apart, and take their labels and boxes with them."""

    def moved(box: Box, i: int) -> Box:
        dx, dy = (factor - 1) * scene.nodes[i].x, (factor - 1) * scene.nodes[i].y
        return round(box[0] + dx, 2), round(box[1] + dy, 2), round(box[2] + dx, 2), round(box[3] + dy, 2)

    return replace(
        scene,
        nodes=tuple(replace(node, x=node.x * factor, y=node.y * factor) for node in scene.nodes),
        labels=tuple(replace(label, box=moved(label.box, label.node)) for label in scene.labels),
        groups=tuple(group._replace(box=moved(group.box, group.members[0])) for group in scene.groups),
    )


def _overlapping(scene: Scene) -> int:
    """Labels that reach past each other's nodes may meet as these move apart."""
    boxes = np.array([label.box for label in scene.labels]).reshape(-1, 4)
    return int(overlaps(boxes, boxes).sum())


def obstacles(scene: Scene) -> Floats:
    """The boxes of the nodes and their labels."""
    points = np.array([(node.x, node.y) * 2 for node in scene.nodes]).reshape(-1, 4)
    texts = np.array([*(label.box for label in scene.labels), *scene.outlines.values()]).reshape(-1, 4)
    return np.vstack([grown(points, scene.radius, scene.radius), texts])


def _placed(scene: Scene, shapes: dict[Edge, list[Caption]]) -> tuple[list[EdgeLabel], int, float]:
    """And how often a foreign edge runs through one, and the other costs. Those with few good places choose first."""
    size = scene.style.font_size
    gap, clearance, near = (_GAP[0] * size, _GAP[1] * size), _CLEARANCE * size, _NEAR * size
    segments = np.array([scene.segment(edge) for edge in scene.drawn_edges]).reshape(-1, 4)
    spans, fixed = placement.spans_of(segments), grown(obstacles(scene), *gap)
    number = {edge: i for i, edge in enumerate(scene.drawn_edges)}
    options = {}
    for edge, own in shapes.items():
        boxes, costs = _on_segment(segments[number[edge]], own, scene)
        around = grown(placement.hull_of(boxes), near, near)
        is_near = overlaps(around, spans)[0]
        is_near[number[edge]] = False
        strikes = struck(grown(boxes, clearance, clearance), segments[is_near])
        costs += strikes + _FOR_A_NEAR_EDGE * struck(grown(boxes, near, near), segments[is_near])
        costs += _crowding(boxes, fixed[overlaps(around, fixed)[0]], near)
        options[edge] = boxes, costs, strikes, around

    labels, total, crowding, taken = list[EdgeLabel](), 0, 0.0, np.full((len(shapes), 4), np.nan)
    for edge in sorted(options, key=lambda edge: np.count_nonzero(options[edge][1] < 1)):
        boxes, costs, strikes, around = options[edge]
        costs += _crowding(boxes, taken[overlaps(around, taken)[0]], near)
        if np.isfinite(costs[choice := int(np.argmin(costs))]):
            taken[len(labels)] = grown(boxes[choice], *gap)
            left, bottom, right, top = boxes[choice].round(2).tolist()
            labels.append(EdgeLabel(edge, shapes[edge][choice // len(_SHARES)].lines, (left, bottom, right, top)))
            total += int(strikes[choice])
            crowding += float(costs[choice] - strikes[choice])
    return labels, total, crowding


def _crowding(boxes: Floats, others: Floats, near: float) -> Floats:
    """The cost of each box among others, which include their gaps."""
    costs = _FOR_A_NEAR_LABEL * overlaps(grown(boxes, near, near), others).sum(axis=1)
    return np.where(overlaps(boxes, others).any(axis=1), np.inf, costs)


def _on_segment(segment: Floats, shapes: list[Caption], scene: Scene) -> tuple[Floats, Floats]:
    """The box of each shape at each place, and its own cost. That is infinite if it would hide an end."""
    start, way, size = segment[:2], segment[2:] - segment[:2], scene.style.font_size
    shares = np.tile(_SHARES, len(shapes))
    halves = np.repeat([(shape.width / 2, shape.height / 2) for shape in shapes], len(_SHARES), axis=0)
    centres = start + shares[:, None] * way
    boxes = np.hstack([centres - halves, centres + halves])
    costs = _OFF_MIDDLE * np.abs(shares - 0.5)
    costs += _FOR_A_SHAPE * np.repeat([shape_cost(shape, shapes) for shape in shapes], len(_SHARES))
    reaches = np.array([[_STUB * size], [_STUB * size + (scene.arrow_length if scene.has_arrowheads else 0)]])
    ends = segment.reshape(2, 2)
    costs[overlaps(boxes, np.hstack([ends - reaches, ends + reaches])).any(axis=1)] = np.inf
    return boxes, costs
