"""Labels for nodes that have their places already: in a large diagram, on the grid of ranks, or after restyling.

They keep clear of nodes and of each other, and of edges where they can. The diagram grows until they fit.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from diametral.drawing.labels import spots
from diametral.drawing.labels.captions import captions, has_text
from diametral.drawing.labels.spots import Spot
from diametral.drawing.scene import Frame, Label, Node, Scene, Style

Floats = NDArray[np.float64]

# Multiples of an eighth, which keep the coordinates exact.
_GROWTH = (1, 1.125, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 8, 12, 16, 24, 32)
_LARGEST_SIDE = 5400  # Points. Larger diagrams lose labels rather than grow.
_ALWAYS_LABELLED = 150
_MOST_LABELS = 2000
_GAP = 0.42, 0.1  # Beside and above a label, in font sizes.


def is_dual(nodes: Sequence[Node], edges: Sequence[tuple[int, int]]) -> bool:
    """In a dual concept lattice the attributes gather at the bottom, and are written below their nodes."""
    ends = [(nodes[x].concept, nodes[y].concept) for x, y in edges[:1]]
    return any(lower and upper and len(lower.intent) < len(upper.intent) for lower, upper in ends)


def place(nodes: Sequence[Node], edges: Sequence[tuple[int, int]], style: Style, frame: Frame, *, grow: bool) -> Scene:
    """Without `grow`, the nodes stay where they are unless labels would be lost."""
    ends = np.array(edges, int).reshape(-1, 2)
    degrees = np.bincount(ends.ravel(), minlength=len(nodes))
    wanted = [i for i, node in enumerate(nodes) if has_text(node, style)]
    # Where not all fit, attributes and well-connected nodes come first.
    wanted.sort(key=lambda i: (not ((concept := nodes[i].concept) and concept.attributes), -degrees[i]))
    texts = [caption for i in wanted[:_MOST_LABELS] for caption in captions(i, nodes[i], style)]
    points = np.array([(node.x, node.y) for node in nodes], float).reshape(-1, 2)
    side = float(np.ptp(points, axis=0).max()) if len(nodes) else 0
    factors = [f for f in _GROWTH if f == 1 or f * side <= _LARGEST_SIDE or len(nodes) <= _ALWAYS_LABELLED]
    dual = is_dual(nodes, edges)
    # The smallest size at which all labels fit; or a somewhat larger one, if that takes enough of them off edges.
    best, fitting = (math.inf, math.inf), math.inf
    for tried in factors if len(nodes) <= 600 else dict.fromkeys([1, factors[-1]]) if grow else [1]:
        if tried > 1.5 * fitting:
            break
        placer = _Placer(points * tried, ends, _radius(len(nodes), side * tried), style.font_size)
        found, cost = placer.place([spots.beside([text], placer.radius, dual=dual) for text in texts])
        if (score := (len(texts) - len(found), cost + 0.6 * len(texts) * math.log(tried))) < best:
            best, factor, labels = score, tried, found
        if len(found) == len(texts):
            fitting = min(fitting, tried if grow and len(nodes) <= _ALWAYS_LABELLED else 0)
    grown = tuple(replace(node, x=node.x * factor, y=node.y * factor) for node in nodes) if factor > 1 else tuple(nodes)
    omitted = len(texts) - len(labels) + len(wanted[_MOST_LABELS:])
    return Scene(
        grown,
        tuple(edges),
        tuple(sorted(labels, key=lambda label: label.node)),
        style,
        frame,
        _radius(len(nodes), side * factor),
        omitted,
    )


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
    def __init__(self, points: Floats, ends: NDArray[np.int64], radius: float, font_size: float) -> None:
        self.points, self.radius = points, radius
        self.gap = _GAP[0] * font_size, _GAP[1] * font_size
        self.dots = np.hstack([points, points])
        self.segments = np.hstack([points[ends[:, 0]], points[ends[:, 1]]])
        self.spans = np.hstack([np.minimum(*np.hsplit(self.segments, 2)), np.maximum(*np.hsplit(self.segments, 2))])

    def place(self, choices: list[list[Spot]]) -> tuple[list[Label], float]:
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
        taken_spots = (own[choice] for own, choice in zip(choices, chosen, strict=True) if choice >= 0)
        return [spot.label(*self.points[spot.caption.node].tolist()) for spot in taken_spots], total

    def _options(self, own: list[Spot]) -> tuple[Floats, Floats]:
        """The boxes that a label may take, and what each costs whatever the other labels do."""
        text, places = own[0].caption, np.array([(spot.x, spot.y, spot.dislike) for spot in own])
        centres, half = self.points[text.node] + places[:, :2], np.array([text.width, text.height]) / 2
        boxes = np.hstack([centres - half, centres + half])
        hull = _grown(_hull(boxes), 20, 20)

        near = _overlaps(hull, self.dots)[0]
        near[text.node] = False
        gaps = np.hypot(*np.maximum(np.abs(self.points[near][None] - centres[:, None]) - half, 0).T).T - self.radius
        # A label that is as close to another node as to its own would be taken for that node's.
        costs = 3 * places[:, 2] + 4 * np.clip(1 - gaps / 12, 0, 1).sum(axis=1)
        costs[(gaps < 3).any(axis=1)] = np.inf

        if len(self.segments) <= 3000:
            segments = self.segments[_overlaps(hull, self.spans)[0]]
            start, step = segments[:, :2], segments[:, 2:] - segments[:, :2]
            normal = step[:, ::-1] * [1, -1]
            on_line = np.abs(((centres[:, None] - start) * normal).sum(axis=2)) < np.abs(normal) @ half
            spans = np.hstack([np.minimum(start, start + step), np.maximum(start, start + step)])
            costs += (on_line & _overlaps(boxes, spans)).sum(axis=1)
        return boxes, costs


def _hull(boxes: Floats) -> Floats:
    return np.hstack([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])[None]
