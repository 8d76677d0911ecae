"""Labels for nodes that have their places already: in a large diagram, on the grid of ranks, or after restyling.

They keep clear of nodes and of each other, and of edges where they can. The diagram grows until they fit.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from diametral.drawing.labels import spots
from diametral.drawing.labels.blocks import TextBlock, blocks_of
from diametral.drawing.labels.captions import captions, has_text
from diametral.drawing.labels.spots import Spot
from diametral.drawing.scene import Frame, Group, Node, Scene
from diametral.order.arrays import Floats, Indices

# Multiples of an eighth, which keep the coordinates exact.
_GROWTH = (1, 1.125, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 8, 12, 16, 24, 32)
_LARGEST_SIDE = 5400  # Points. Larger diagrams lose labels rather than grow.
_ALWAYS_LABELLED = 150
_MOST_LABELS = 2000
_GAP = 0.42, 0.1  # Beside and above a label, in font sizes.


def attributes_go_below(nodes: Sequence[Node], edges: Sequence[tuple[int, int]], frame: Frame) -> bool:
    """They do where they gather at the bottom of the page: in a dual concept lattice, or one that runs down."""
    ends = [(nodes[x].concept, nodes[y].concept) for x, y in edges[:1]]
    is_dual = any(lower and upper and len(lower.intent) < len(upper.intent) for lower, upper in ends)
    return not frame.is_sideways and is_dual != (frame.direction == "down")


def place(scene: Scene, *, grow: bool) -> Scene:
    """All labels anew. Without `grow`, the nodes stay where they are unless labels would be lost."""
    nodes, style = scene.nodes, scene.style
    ends = np.array(scene.drawn_edges, int).reshape(-1, 2)
    degrees = np.bincount(ends.ravel(), minlength=len(nodes))
    grouped = {member for group in scene.groups for member in group.members}
    wanted = [i for i, node in enumerate(nodes) if i not in grouped and has_text(node, style)]
    # Where not all fit, attributes and well-connected nodes come first.
    wanted.sort(key=lambda i: (not ((concept := nodes[i].concept) and concept.attributes), -degrees[i]))
    texts = [caption for i in wanted[:_MOST_LABELS] for caption in captions(i, nodes[i], style)]
    boxes = [spots.as_group(blocks_of(group.members, nodes, style)) for group in scene.groups]
    points = np.array([(node.x, node.y) for node in nodes], float).reshape(-1, 2)
    side = float(np.ptp(points, axis=0).max()) if len(nodes) else 0
    count = len(set(scene.leaders))
    factors = [f for f in _GROWTH if f == 1 or f * side <= _LARGEST_SIDE or count <= _ALWAYS_LABELLED]
    dual = attributes_go_below(nodes, scene.edges, scene.frame)
    # The smallest size at which all labels fit; or a somewhat larger one, if that takes enough of them off edges.
    best, fitting = (math.inf, math.inf), math.inf
    for tried in factors if count <= 600 else dict.fromkeys([1, factors[-1]]) if grow else [1]:
        if tried > 1.5 * fitting:
            break
        placer = _Placer(points * tried, ends, _radius(count, side * tried), style.font_size)
        choices = boxes + [spots.beside([text], placer.radius, dual=dual) for text in texts]
        found, cost = placer.place(choices)
        if (score := (found.count(None), cost + 0.6 * len(choices) * math.log(tried))) < best:
            best, factor, chosen = score, tried, found
        if None not in found:
            fitting = min(fitting, tried if grow and count <= _ALWAYS_LABELLED else 0)
    grown = tuple(replace(node, x=node.x * factor, y=node.y * factor) for node in nodes) if factor > 1 else nodes
    # A group whose names find no room keeps an empty box.
    unnamed = replace(style, labels="none")
    taken = [
        spot or spots.as_group(blocks_of(group.members, nodes, unnamed))[0]
        for spot, group in zip(chosen, scene.groups, strict=False)
    ]
    taken += filter(None, chosen[len(boxes) :])
    lost = sum(len(group.members) for spot, group in zip(chosen, scene.groups, strict=False) if not spot)
    omitted = lost + chosen[len(boxes) :].count(None) + len(wanted[_MOST_LABELS:])
    return labelled(replace(scene, nodes=grown, radius=_radius(count, side * factor), omitted=omitted), taken)


def labelled(scene: Scene, taken: Sequence[Spot], scale: float = 1, type_scale: float = 1) -> Scene:
    """The scene with the labels and the groups' boxes in these spots."""
    labels, groups = [], []
    for spot in taken:
        node = scene.nodes[spot.text.node]
        labels += spot.labels(node.x, node.y, scale, type_scale)
        if isinstance(spot.text, TextBlock):
            groups.append(Group(spot.text.members, spot.box(node.x, node.y, scale, type_scale)))
    return replace(scene, labels=tuple(sorted(labels, key=lambda label: label.node)), groups=tuple(sorted(groups)))


def radius_for(nodes: Sequence[Node]) -> float:
    sides = (max(axis) - min(axis) for axis in ([node.x for node in nodes], [node.y for node in nodes]) if axis)
    return _radius(len(nodes), max(sides, default=0))


def _radius(n: int, side: float) -> float:
    """Nodes grow with the canvas, more slowly, so that they can still be seen when it is shrunk to a page."""
    return round((3.5 if n <= 600 else 2.0 if n <= 10_000 else 1.0) * math.sqrt(max(1.0, side / 1000)), 1)


def _overlaps(boxes: Floats, others: Floats) -> NDArray[np.bool_]:
    a, b = boxes[:, None], others[None]
    return np.asarray(
        (a[..., 0] < b[..., 2]) & (a[..., 1] < b[..., 3]) & (b[..., 0] < a[..., 2]) & (b[..., 1] < a[..., 3])
    )


def _grown(boxes: Floats, across: float, up: float) -> Floats:
    return np.asarray(boxes + np.array([-across, -up, across, up]))


class _Placer:
    def __init__(self, points: Floats, ends: Indices, radius: float, font_size: float) -> None:
        self.points, self.radius = points, radius
        self.gap = _GAP[0] * font_size, _GAP[1] * font_size
        self.dots = np.hstack([points, points])
        self.segments = np.hstack([points[ends[:, 0]], points[ends[:, 1]]])
        self.spans = np.hstack([np.minimum(*np.hsplit(self.segments, 2)), np.maximum(*np.hsplit(self.segments, 2))])

    def place(self, choices: list[list[Spot]]) -> tuple[list[Spot | None], float]:
        """Each label takes its best free place; then again, now that the others are known. Also the total cost."""
        options = [self._options(own) for own in choices]
        taken = np.full((len(choices), 4), np.nan)
        chosen = [-1] * len(choices)
        sequence = list(range(len(choices)))
        for attempt in range(4 if len(choices) <= 600 else 1):
            if attempt and -1 in chosen:  # Start afresh, with the labels that found no place first.
                sequence.sort(key=lambda i: chosen[i] >= 0)
                taken[:] = np.nan
            for i in sequence:
                boxes, costs = options[i]
                taken[i] = np.nan
                near = taken[_overlaps(_grown(_hull(boxes), 6 + self.gap[0], 6 + self.gap[1]), taken)[0]]
                costs = costs + 0.4 * _overlaps(_grown(boxes, 6, 6), near).sum(axis=1)
                costs[_overlaps(_grown(boxes, *self.gap), near).any(axis=1)] = np.inf
                chosen[i] = int(np.argmin(costs)) if np.isfinite(costs.min()) else -1
                if chosen[i] >= 0:
                    taken[i] = boxes[chosen[i]]
        total = sum(float(costs[choice]) for (_, costs), choice in zip(options, chosen, strict=True) if choice >= 0)
        return [own[choice] if choice >= 0 else None for own, choice in zip(choices, chosen, strict=True)], total

    def _options(self, own: list[Spot]) -> tuple[Floats, Floats]:
        """The boxes that a label may take, and what each costs whatever the other labels do."""
        point, places = self.points[own[0].text.node], np.array([(spot.x, spot.y, spot.cost) for spot in own])
        centres, half = point + places[:, :2], np.array([(spot.text.width, spot.text.height) for spot in own]) / 2
        boxes = np.hstack([centres - half, centres + half])
        hull = _grown(_hull(boxes), 20, 20)

        near = self.points[_overlaps(hull, self.dots)[0]]
        near = near[(near != point).any(axis=1)]
        gaps = np.hypot(*np.maximum(np.abs(near[None] - centres[:, None]) - half[:, None], 0).T).T - self.radius
        # A label that is as close to another node as to its own would be taken for that node's.
        costs = 3 * places[:, 2] + 4 * np.clip(1 - gaps / 12, 0, 1).sum(axis=1)
        own_gaps = np.hypot(*np.maximum(np.abs(places[:, :2]) - half, 0).T) - self.radius
        costs[(gaps < np.maximum(3, own_gaps + 0.1)[:, None]).any(axis=1)] = np.inf

        if len(self.segments) <= 3000:
            segments = self.segments[_overlaps(hull, self.spans)[0]]
            start, step = segments[:, :2], segments[:, 2:] - segments[:, :2]
            normal = step[:, ::-1] * [1, -1]
            on_line = np.abs(((centres[:, None] - start) * normal).sum(axis=2)) < half @ np.abs(normal).T
            spans = np.hstack([np.minimum(start, start + step), np.maximum(start, start + step)])
            costs += (on_line & _overlaps(boxes, spans)).sum(axis=1)
        return boxes, costs


def _hull(boxes: Floats) -> Floats:
    return np.hstack([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])[None]
