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
from diametral.drawing.scene import MOST_HOLLOW, Frame, Group, Node, Scene
from diametral.order.arrays import Floats, Indices

# The factors by which a diagram may grow. They are multiples of an eighth, which keep the coordinates exact.
_GROWTH = (1, 1.125, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 8, 12, 16, 24, 32)
_LARGEST_SIDE = 5400  # Points. Larger diagrams lose labels rather than grow.
_ALWAYS_LABELLED = 150  # A diagram of up to so many nodes grows as far as its labels need, since all will be read.
MOST_LABELS = 2000  # No more nodes get labels, since placing them takes quadratic time.
_MOST_THOROUGH = 600  # With more nodes or labels, few sizes and one pass are tried, since each takes long.
_MOST_EDGES_AVOIDED = 3000  # With more edges, labels ignore them, since hardly a place is free of them.
_PASSES = 4  # Each label chooses its place so many times, since the first ones chose before the others were there.
_MOST_EXTRA_GROWTH = 1.5  # Once all labels fit, a diagram may grow by this factor more, to take them off edges.

# Costs are in edges through a label.
_FOR_GROWTH = 0.6  # The cost for each label of growing by the factor e, since a larger diagram shrinks more on a page.
_FOR_A_SPOT = 3  # The factor on a spot's own cost, so that labels leave their usual side only for a reason.
_FOR_A_NEAR_LABEL = 0.4  # The cost of another label within `_NEAR_LABEL`, since the two may be read as one.
_FOR_A_NEAR_NODE = 4  # The most that a foreign node within `_NEAR_NODE` costs, since the label may seem its own.

# Lengths are points.
_GAP = 0.42, 0.1  # In font sizes, the least room beside and above a label: more than a space, and a little leading.
_NEAR_LABEL = 6  # Labels that are nearer than this look crowded, though they keep their gap.
_NEAR_NODE = 12  # A foreign dot that is nearer than this to a label competes with the label's own.
_LEAST_TO_A_NODE = 3  # A label keeps at least this far from a foreign dot, so that the two never touch.
_TIE = 0.1  # A label must be nearer to its own dot than to any other by this, so that rounding decides no tie.
_SEARCH_REACH = 20  # Only nodes and edges this near to a label's spots are looked at, since others cost it nothing.
_RADIUS = 3.5  # The radius of a hollow dot, which is about as large as a small letter.
_FILLED_RADIUS = 2.0  # The radius of a filled dot, which needs less room to be seen.
_LEAST_RADIUS = 1.0  # The radius among more than `_MOST_DISTINCT` nodes, where larger dots would merge.
_MOST_DISTINCT = 10_000  # With more nodes, single dots cannot be told apart on a page, and only their density shows.
_USUAL_SIDE = 1000  # Dots grow with a diagram whose side is longer than this, since it will be shown shrunk.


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
    texts = [caption for i in wanted[:MOST_LABELS] for caption in captions(i, nodes[i], style)]
    boxes = [spots.as_group(blocks_of(group.members, nodes, style)) for group in scene.groups]
    points = np.array([(node.x, node.y) for node in nodes], float).reshape(-1, 2)
    side, count = _side(nodes), len(set(scene.leaders))
    factors = growth_factors(scene)
    dual = attributes_go_below(nodes, scene.edges, scene.frame)
    # The smallest size at which all labels fit; or a somewhat larger one, if that takes enough of them off edges.
    best, fitting = (math.inf, math.inf), math.inf
    for tried in factors if count <= _MOST_THOROUGH else dict.fromkeys([1, factors[-1]]) if grow else [1]:
        if tried > _MOST_EXTRA_GROWTH * fitting:
            break
        placer = _Placer(points * tried, ends, _radius(count, side * tried), style.font_size)
        choices = boxes + [spots.beside([text], placer.radius, dual=dual) for text in texts]
        found, cost = placer.place(choices)
        if (score := (found.count(None), cost + _FOR_GROWTH * len(choices) * math.log(tried))) < best:
            best, factor, chosen = score, tried, found
        if None not in found:
            fitting = min(fitting, tried if grow and count <= _ALWAYS_LABELLED else 0)
    moved = tuple(replace(node, x=node.x * factor, y=node.y * factor) for node in nodes) if factor > 1 else nodes
    # A group whose names find no room keeps an empty box.
    unnamed = replace(style, labels="none")
    taken = [
        spot or spots.as_group(blocks_of(group.members, nodes, unnamed))[0]
        for spot, group in zip(chosen, scene.groups, strict=False)
    ]
    taken += filter(None, chosen[len(boxes) :])
    lost = sum(len(group.members) for spot, group in zip(chosen, scene.groups, strict=False) if not spot)
    omitted = lost + chosen[len(boxes) :].count(None) + len(wanted[MOST_LABELS:])
    return labelled(replace(scene, nodes=moved, radius=_radius(count, side * factor), omitted=omitted), taken)


def labelled(scene: Scene, taken: Sequence[Spot], scale: float = 1, type_scale: float = 1) -> Scene:
    """The scene with the labels and the groups' boxes in these spots."""
    labels, groups = [], []
    for spot in taken:
        node = scene.nodes[spot.text.node]
        labels += spot.labels(node.x, node.y, scale, type_scale)
        if isinstance(spot.text, TextBlock):
            groups.append(Group(spot.text.members, spot.box(node.x, node.y, scale, type_scale)))
    return replace(scene, labels=tuple(sorted(labels, key=lambda label: label.node)), groups=tuple(sorted(groups)))


def growth_factors(scene: Scene) -> list[float]:
    side, is_small = _side(scene.nodes), len(set(scene.leaders)) <= _ALWAYS_LABELLED
    return [factor for factor in _GROWTH if factor == 1 or factor * side <= _LARGEST_SIDE or is_small]


def _side(nodes: Sequence[Node]) -> float:
    sides = (max(axis) - min(axis) for axis in ([node.x for node in nodes], [node.y for node in nodes]) if axis)
    return max(sides, default=0)


def radius_for(nodes: Sequence[Node]) -> float:
    return _radius(len(nodes), _side(nodes))


def _radius(n: int, side: float) -> float:
    """Nodes grow with the canvas, more slowly, so that they can still be seen when it is shrunk to a page."""
    radius = _RADIUS if n <= MOST_HOLLOW else _FILLED_RADIUS if n <= _MOST_DISTINCT else _LEAST_RADIUS
    return round(radius * math.sqrt(max(1.0, side / _USUAL_SIDE)), 1)


def overlaps(boxes: Floats, others: Floats) -> NDArray[np.bool_]:
    a, b = boxes[:, None], others[None]
    return np.asarray(
        (a[..., 0] < b[..., 2]) & (a[..., 1] < b[..., 3]) & (b[..., 0] < a[..., 2]) & (b[..., 1] < a[..., 3])
    )


def grown(boxes: Floats, across: float, up: float) -> Floats:
    return np.asarray(boxes + np.array([-across, -up, across, up]))


def spans_of(segments: Floats) -> Floats:
    """The box around each."""
    return np.hstack([np.minimum(*np.hsplit(segments, 2)), np.maximum(*np.hsplit(segments, 2))])


def struck(boxes: Floats, segments: Floats) -> Indices:
    """For each box, how many of the segments run through it."""
    centres, halves = (boxes[:, :2] + boxes[:, 2:]) / 2, (boxes[:, 2:] - boxes[:, :2]) / 2
    starts, normals = segments[:, :2], (segments[:, 2:] - segments[:, :2])[:, ::-1] * [1, -1]
    on_line = np.abs(((centres[:, None] - starts) * normals).sum(axis=2)) < halves @ np.abs(normals).T
    return np.asarray((on_line & overlaps(boxes, spans_of(segments))).sum(axis=1))


class _Placer:
    def __init__(self, points: Floats, ends: Indices, radius: float, font_size: float) -> None:
        self.points, self.radius = points, radius
        self.gap = _GAP[0] * font_size, _GAP[1] * font_size
        self.dots = np.hstack([points, points])
        self.segments = np.hstack([points[ends[:, 0]], points[ends[:, 1]]])
        self.spans = spans_of(self.segments)

    def place(self, choices: list[list[Spot]]) -> tuple[list[Spot | None], float]:
        """Each label takes its best free place; then again, now that the others are known. Also the total cost."""
        options = [self._options(own) for own in choices]
        taken = np.full((len(choices), 4), np.nan)
        chosen = [-1] * len(choices)
        sequence = list(range(len(choices)))
        for attempt in range(_PASSES if len(choices) <= _MOST_THOROUGH else 1):
            if attempt and -1 in chosen:  # Start afresh, with the labels that found no place first.
                sequence.sort(key=lambda i: chosen[i] >= 0)
                taken[:] = np.nan
            for i in sequence:
                boxes, costs = options[i]
                taken[i] = np.nan
                around = grown(hull_of(boxes), _NEAR_LABEL + self.gap[0], _NEAR_LABEL + self.gap[1])
                near = taken[overlaps(around, taken)[0]]
                costs = costs + _FOR_A_NEAR_LABEL * overlaps(grown(boxes, _NEAR_LABEL, _NEAR_LABEL), near).sum(axis=1)
                costs[overlaps(grown(boxes, *self.gap), near).any(axis=1)] = np.inf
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
        hull = grown(hull_of(boxes), _SEARCH_REACH, _SEARCH_REACH)

        near = self.points[overlaps(hull, self.dots)[0]]
        near = near[(near != point).any(axis=1)]
        gaps = np.hypot(*np.maximum(np.abs(near[None] - centres[:, None]) - half[:, None], 0).T).T - self.radius
        # A label that is as close to another node as to its own would be taken for that node's.
        costs = _FOR_A_SPOT * places[:, 2] + _FOR_A_NEAR_NODE * np.clip(1 - gaps / _NEAR_NODE, 0, 1).sum(axis=1)
        own_gaps = np.hypot(*np.maximum(np.abs(places[:, :2]) - half, 0).T) - self.radius
        costs[(gaps < np.maximum(_LEAST_TO_A_NODE, own_gaps + _TIE)[:, None]).any(axis=1)] = np.inf

        if len(self.segments) <= _MOST_EDGES_AVOIDED:
            costs += struck(boxes, self.segments[overlaps(hull, self.spans)[0]])
        return boxes, costs


def hull_of(boxes: Floats) -> Floats:
    return np.hstack([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])[None]
