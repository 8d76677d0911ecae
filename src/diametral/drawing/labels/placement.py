"""Places labels clear of nodes and of each other, and of edges where it can. The diagram grows until they fit."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from diametral.drawing.labels.captions import Caption, captions
from diametral.drawing.scene import Label, Node, Role, Scene, Style

Floats = NDArray[np.float64]

# Multiples of an eighth, which keep the coordinates exact.
_GROWTH = (1, 1.125, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 8, 12, 16, 24, 32)
_LARGEST_SIDE = 5400  # Points. Larger diagrams lose labels rather than grow.
_ALWAYS_LABELLED = 150
_MOST_LABELS = 2000
_GAP = 1.5

# Where a label may go: the direction from its node, and how much that place is disliked.
_ABOVE = [(0, 1, 0.0), (1, 1, 0.1), (-1, 1, 0.15), (0.5, 1, 0.15), (-0.5, 1, 0.15), (1, 0.5, 0.3), (-1, 0.5, 0.35)]
_ABOVE += [(1, 0.2, 0.5), (-1, 0.2, 0.55), (0.8, 1, 0.2), (-0.8, 1, 0.2)]
_BELOW = [(dx, -dy, dislike) for dx, dy, dislike in _ABOVE]
_AROUND = [(1, 0, 0.0), (-1, 0, 0.05)] + [(dx, dy, dislike + 0.1) for dx, dy, dislike in _ABOVE + _BELOW]


def compose(nodes: Sequence[Node], edges: Sequence[tuple[int, int]], style: Style, *, grow: bool) -> Scene:
    """Without `grow`, the nodes stay where they are unless labels would be lost."""
    ends = np.array(edges, int).reshape(-1, 2)
    degrees = np.bincount(ends.ravel(), minlength=len(nodes))
    wanted = [i for i, node in enumerate(nodes) if _has_text(node, style)]
    # Where not all fit, attributes and well-connected nodes come first.
    wanted.sort(key=lambda i: (not ((concept := nodes[i].concept) and concept.attributes), -degrees[i]))
    texts = [caption for i in wanted[:_MOST_LABELS] for caption in captions(i, nodes[i], style)]
    points = np.array([(node.x, node.y) for node in nodes], float).reshape(-1, 2)
    side = float(np.ptp(points, axis=0).max()) if len(nodes) else 0
    factors = [f for f in _GROWTH if f == 1 or f * side <= _LARGEST_SIDE or len(nodes) <= _ALWAYS_LABELLED]
    # In a dual concept lattice the attributes gather at the bottom, and are written below their nodes.
    dual = any(
        (a := nodes[x].concept) and (b := nodes[y].concept) and len(a.intent) < len(b.intent) for x, y in edges[:1]
    )
    # The smallest size at which all labels fit; or a somewhat larger one, if that takes enough of them off edges.
    best, fitting = (math.inf, math.inf), math.inf
    for tried in factors if len(nodes) <= 600 else dict.fromkeys([1, factors[-1]]) if grow else [1]:
        if tried > 1.5 * fitting:
            break
        found, cost = _Placer(points * tried, ends, _radius(len(nodes), side * tried), texts, bool(dual)).place()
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
        _radius(len(nodes), side * factor),
        omitted,
    )


def _radius(n: int, side: float) -> float:
    """Nodes grow with the canvas, more slowly, so that they can still be seen when it is shrunk to a page."""
    return round((3.5 if n <= 600 else 2.0 if n <= 10_000 else 1.0) * math.sqrt(max(1.0, side / 1000)), 1)


def _has_text(node: Node, style: Style) -> bool:
    if node.label is None and node.concept and style.labels == "reduced":
        return bool(node.concept.objects or node.concept.attributes)
    return style.labels != "none" and node.label != ""


def _overlaps(boxes: Floats, others: Floats) -> NDArray[np.bool_]:
    a, b = boxes[:, None], others[None]
    return np.asarray(
        (a[..., 0] < b[..., 2]) & (a[..., 1] < b[..., 3]) & (b[..., 0] < a[..., 2]) & (b[..., 1] < a[..., 3])
    )


def _grown(boxes: Floats, margin: float) -> Floats:
    return np.asarray(boxes + np.array([-margin, -margin, margin, margin]))


class _Placer:
    def __init__(
        self, points: Floats, ends: NDArray[np.int64], radius: float, texts: list[Caption], dual: bool
    ) -> None:
        self.points, self.radius, self.texts = points, radius, texts
        self.dots = np.hstack([points, points])
        self.segments = np.hstack([points[ends[:, 0]], points[ends[:, 1]]])
        self.spans = np.hstack([np.minimum(*np.hsplit(self.segments, 2)), np.maximum(*np.hsplit(self.segments, 2))])
        above, below = (_BELOW, _ABOVE) if dual else (_ABOVE, _BELOW)
        self.places: dict[Role, Floats] = {
            "name": np.array(_AROUND), "attributes": np.array(above), "objects": np.array(below),
        }  # fmt: skip

    def place(self) -> tuple[list[Label], float]:
        """Each label takes its best free place; then again, now that the others are known. Also the total cost."""
        options = [self._options(text) for text in self.texts]
        taken = np.full((len(self.texts), 4), np.nan)
        chosen = [-1] * len(self.texts)
        sequence = list(range(len(self.texts)))
        for attempt in range(4 if len(self.texts) <= 600 else 1):
            if attempt and -1 in chosen:  # Start afresh, with the labels that found no place first.
                sequence.sort(key=lambda i: chosen[i] >= 0)
                taken[:] = np.nan
            for i in sequence:
                boxes, costs = options[i]
                taken[i] = np.nan
                near = taken[_overlaps(_grown(_hull(boxes), 6), taken)[0]]
                costs = costs + 0.4 * _overlaps(_grown(boxes, 6), near).sum(axis=1)
                costs[_overlaps(_grown(boxes, _GAP), near).any(axis=1)] = np.inf
                chosen[i] = int(np.argmin(costs)) if np.isfinite(costs.min()) else -1
                if chosen[i] >= 0:
                    taken[i] = boxes[chosen[i]]
        total = sum(float(costs[choice]) for (_, costs), choice in zip(options, chosen, strict=True) if choice >= 0)
        labels = [
            Label(text.node, text.role, text.lines, tuple(box), -int(self.places[text.role][choice][0]))
            for text, choice, box in zip(self.texts, chosen, taken.round(2).tolist(), strict=True)
            if choice >= 0
        ]
        return labels, total

    def _options(self, text: Caption) -> tuple[Floats, Floats]:
        """The boxes that a label may take, and what each costs whatever the other labels do."""
        places, own = self.places[text.role], self.points[text.node]
        direction, half = places[:, :2], np.array([text.width, text.height]) / 2
        reach = np.where((np.abs(direction) == 1).all(axis=1), self.radius, self.radius + 2)[:, None] + [1.5, 0]
        centres = own + direction * (half + reach)
        boxes = np.hstack([centres - half, centres + half])
        hull = _grown(_hull(boxes), 20)

        near = _overlaps(hull, self.dots)[0]
        near[text.node] = False
        gaps = np.hypot(*np.maximum(np.abs(self.points[near][None] - centres[:, None]) - half, 0).T).T - self.radius
        # A label that is as close to another node as to its own would be taken for that node's.
        costs = places[:, 2] + 4 * np.clip(1 - gaps / 12, 0, 1).sum(axis=1)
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
