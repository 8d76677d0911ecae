"""A finished diagram as plain data, in points, with y pointing up. Writers read only this."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from diametral._text import listed
from diametral.drawing.curves import Point, Route, arrowhead, shortened
from diametral.drawing.typesetting import fonts
from diametral.drawing.typesetting.legend import Key, Legend
from diametral.order.edge_styles import PLAIN, USUAL_COLOR, EdgeStyle, LineStyle
from diametral.order.marks import Direction

LabelMode = Literal["reduced", "full", "counts", "shares", "none"]
Layout = Literal["page", "spaced", "levels", "grid", "flow"]
Role = Literal["name", "attributes", "objects"]
Box = tuple[float, float, float, float]  # Left, bottom, right, top.
Edge = tuple[int, int]  # The lower node and the upper.

_PLATE_PADDING = 0.2  # In font sizes, beside a name that is its node, so that edges stop short of its letters.
_MOST_IN_A_TOOLTIP = 200  # Names. More would not fit on a screen.
ARROW = 4.5  # The length of an arrowhead in points, at 10 pt type.
MARGIN = 4.0  # Points around a figure, so that no outline is cut off.
MOST_HOLLOW = 600  # With more nodes, the dots are small and filled, since an outline could not be seen.
MOST_MARKED = 20_000  # False comparabilities. More lines would only tint the page.
DOT_RADIUS_IN_STROKES = 3.5  # The outline of a dot is its radius over this, which is a little bolder than an edge.
_EDGE_WIDTH = 0.23  # The width of an edge as a share of the radius of a dot, so that the two scale together.
_RULES_IN_AN_EDGE = 3  # An edge is so many times as wide as a rule between names, so that no rule is taken for one.
# Dashes and gaps in turn, in widths of a line. A dash is long enough to read as a line, and a dot is square.
_DASHES: dict[LineStyle, tuple[float, ...]] = {"solid": (), "dashed": (4, 3), "dotted": (1.3, 2)}
_DASH_AND_DOT = 7, 2, 1.3, 2  # For false comparabilities in a figure that has edges with dashes.
_IMPLIED_WIDTH = 0.6  # An implied arc has this share of the width of a cover, so that the covers stand out.
_MOST_OPAQUE = 300  # More edges than this are translucent, so that they show their density and do not form a blot.
_FADING = 0.35  # The opacity falls with this power of the number of edges, slowly enough for a single one to show.
_LEAST_OPACITY = 0.15  # Edges are never fainter than this, so that they stay visible when shrunk to a page.
_LUMA = 0.3, 0.59, 0.11  # How bright red, green and blue look.
_LEAST_BRIGHTNESS = 0.55  # Of a line on dark paper. That is nearly as bright as a plain edge there.
_TINTS = 0.25, 0.6  # The opacity of black and of white behind a name, which has to stay legible.
INK, PAPER, EDGE, IMPLIED, FALSE = "#1b1f27", "#ffffff", USUAL_COLOR, "#a3abb8", "#e5484d"
TEXT_COLORS: dict[Role, str] = {"name": INK, "attributes": "#1a56b0", "objects": INK}


def printable(text: str) -> str:
    """Text on one line, without the characters that XML, TeX or fonts have no place for."""
    return re.sub("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", re.sub(r"\s", " ", text))


def hull(boxes: Sequence[Box]) -> Box:
    left, bottom, right, top = zip(*boxes or [(0, 0, 0, 0)], strict=True)
    return min(left), min(bottom), max(right), max(top)


def _brightness(color: str) -> float:
    red, green, blue = bytes.fromhex(color[1:])
    return (_LUMA[0] * red + _LUMA[1] * green + _LUMA[2] * blue) / 255


def tint(color: str) -> float:
    """The opacity of a colour behind a name: the darker, the less."""
    return round(_TINTS[0] + _brightness(color) * (_TINTS[1] - _TINTS[0]), 2)


def on_dark_paper(color: str) -> str:
    """With as much white as a line needs to be seen there."""
    share = (1 - _LEAST_BRIGHTNESS) / (1 - min(_brightness(color), _LEAST_BRIGHTNESS))
    return _with_white(color, share)


def _tinted(color: str) -> str:
    """As it looks behind a name, on white."""
    return _with_white(color, tint(color))


def _with_white(color: str, share: float) -> str:
    """The colour keeps this share."""
    return "#" + bytes(round(255 + share * (value - 255)) for value in bytes.fromhex(color[1:])).hex()


@dataclass(frozen=True)
class Style:
    labels: LabelMode = "reduced"
    font_size: float = 10
    math: bool = False


@dataclass(frozen=True)
class Frame:
    """How a figure was laid out.

    `page` is the width and height that it was to fit, and `shrunk` the factor by which its type was reduced for that.
    `cone_slope` is the cones' half-width for each unit of height; None if the layout has no cones.
    `direction` is that in which the edges run from their lower ends, and in which the cones open. A figure that
    `points_back` has its arrowheads at the lower ends.
    """

    layout: Layout = "spaced"
    page: tuple[float, float] | None = None
    cone_slope: float | None = 1
    shrunk: float = 1
    direction: Direction = "up"
    points_back: bool = False

    @property
    def is_sideways(self) -> bool:
        return self.direction in ("right", "left")

    def drawn(self, across: float, along: float) -> Point:
        """A point or a step of the upright figure, on the page."""
        ways = {"up": (across, along), "down": (across, -along), "right": (along, -across), "left": (-along, -across)}
        return ways[self.direction]

    def upright(self, x: float, y: float) -> Point:
        return {"up": (x, y), "down": (x, -y), "right": (-y, x), "left": (-y, -x)}[self.direction]


@dataclass(frozen=True)
class ConceptNames:
    objects: tuple[str, ...]
    attributes: tuple[str, ...]
    extent: tuple[str, ...]
    intent: tuple[str, ...]


@dataclass(frozen=True)
class Node:
    """`label` stands in for the id, or for a concept's labels. `share` is its part of the figure's objects."""

    id: str
    x: float = 0
    y: float = 0
    label: str | None = None
    color: str | None = None
    concept: ConceptNames | None = None
    share: float = 0

    @property
    def tooltip(self) -> str:
        lines = [self.label] if self.label not in (None, "", self.id) else []
        if self.concept:
            sides = {"intent": self.concept.intent, "extent": self.concept.extent}
            lines += [f"{side}: {listed(names, _MOST_IN_A_TOOLTIP, quote=False)}" for side, names in sides.items()]
        else:
            lines.append(self.id)
        return "\n".join(printable(line or "") for line in lines)


def with_shares(nodes: Sequence[Node]) -> list[Node]:
    objects = {name for node in nodes if node.concept for name in node.concept.objects}
    return [
        replace(node, share=len(node.concept.extent) / len(objects)) if node.concept and objects else node
        for node in nodes
    ]


@dataclass(frozen=True)
class Label:
    """Lines of text in a box, beside a node. `align` is −1, 0 or 1 for lines that are flush left, centred or right."""

    node: int
    role: Role
    lines: tuple[str, ...]
    box: Box
    align: int

    @property
    def x(self) -> float:
        return (self.box[0] * (1 - self.align) + self.box[2] * (1 + self.align)) / 2

    def covers(self, node: Node) -> bool:
        """Whether the label is the node."""
        return self.box[0] < node.x < self.box[2] and self.box[1] < node.y < self.box[3]

    def baselines(self, font_size: float) -> list[tuple[str, float]]:
        return [
            (line, self.box[3] - font_size * (fonts.BASELINE + i * fonts.LINE)) for i, line in enumerate(self.lines)
        ]


class EdgeLabel(NamedTuple):
    """Centred lines of text in a box, on an edge that is drawn."""

    edge: Edge
    lines: tuple[str, ...]
    box: Box

    @property
    def centre(self) -> Point:
        return (self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2

    @property
    def text(self) -> Label:
        """As the label of no node."""
        return Label(-1, "name", self.lines, self.box, 0)


class Stroke(NamedTuple):
    """How an edge is drawn. `color` is None for the usual one."""

    color: str | None
    style: LineStyle
    is_implied: bool

    @property
    def ink(self) -> str:
        return self.color or (IMPLIED if self.is_implied else EDGE)


class Group(NamedTuple):
    """Twins that share one point. Their labels are inside the box, and the first member carries the edges."""

    members: tuple[int, ...]
    box: Box


class Ends(NamedTuple):
    """The least and the greatest element, if they are left out of the figure."""

    bottom: Node | None = None
    top: Node | None = None

    def around(self, nodes: Sequence[Node]) -> list[Node]:
        return [node for node in (self.bottom, *nodes, self.top) if node]


NO_ENDS = Ends()


@dataclass(frozen=True)
class Scene:
    """`edges` are all the covers among `nodes`, and `false_pairs` the false comparabilities, if they are marked.

    Only the layout `flow` has `boxes`, one for each node, and `routes`, one for each edge that is drawn. It also has
    the `implied` arcs, if they were asked for. `edge_styles` are of those and the covers, where they are not plain.
    """

    nodes: tuple[Node, ...]
    edges: tuple[tuple[int, int], ...]
    labels: tuple[Label, ...]
    style: Style
    frame: Frame
    radius: float  # Of a node. Line widths go with it.
    omitted: int = 0  # Labels that found no room.
    groups: tuple[Group, ...] = ()
    trimmed: Ends = NO_ENDS
    legend: Legend | None = None
    false_pairs: tuple[tuple[int, int], ...] | None = None
    boxes: tuple[Box, ...] = ()
    routes: Mapping[tuple[int, int], Route] = field(default_factory=dict)
    implied: tuple[Edge, ...] | None = None
    edge_styles: Mapping[Edge, EdgeStyle] = field(default_factory=dict)
    edge_labels: tuple[EdgeLabel, ...] = ()

    @cached_property
    def leaders(self) -> list[int]:
        """For each node, the first member of its group; or itself."""
        leader = {member: group.members[0] for group in self.groups for member in group.members}
        return [leader.get(i, i) for i in range(len(self.nodes))]

    @cached_property
    def group_boxes(self) -> dict[int, Box]:
        """For each member of a group."""
        return {member: group.box for group in self.groups for member in group.members}

    def _between_leaders(self, pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        return list(dict.fromkeys((self.leaders[a], self.leaders[b]) for a, b in pairs))

    @cached_property
    def drawn_edges(self) -> Sequence[tuple[int, int]]:
        """A group has one edge to each neighbour."""
        edges = self.edges + (self.implied or ())
        return self._between_leaders(edges) if self.groups else edges

    @cached_property
    def edge_texts(self) -> dict[Edge, str]:
        """What the drawn edges are to say. One that found no room has none of the `edge_labels`."""
        styles = self.edge_styles.items() if self.style.labels != "none" else ()
        return {(self.leaders[a], self.leaders[b]): style.label for (a, b), style in styles if style.label}

    @property
    def texts(self) -> list[Label]:
        """Those of the nodes and of the edges."""
        return [*self.labels, *(label.text for label in self.edge_labels)]

    @cached_property
    def _implied(self) -> frozenset[Edge]:
        return frozenset(self.implied or ())

    def stroke(self, edge: Edge) -> Stroke:
        _, color, style = self.edge_styles.get(edge, PLAIN)
        return Stroke(color, style, edge in self._implied)

    def width_of(self, stroke: Stroke) -> float:
        return round(_IMPLIED_WIDTH * self.edge_width, 2) if stroke.is_implied else self.edge_width

    def dashes_of(self, stroke: Stroke) -> list[float]:
        return [length * self.edge_width for length in _DASHES[stroke.style]]

    def ground(self, label: EdgeLabel) -> Box:
        """The patch of paper that hides the edge behind its label."""
        (left, bottom, right, top), pad = label.box, _PLATE_PADDING * self.style.font_size
        return left - pad, bottom, right + pad, top

    @property
    def false_lines(self) -> list[tuple[int, int]]:
        return self._between_leaders(self.false_pairs or ())

    @cached_property
    def _extent(self) -> Box:
        reach = self.radius
        boxes = [(node.x - reach, node.y - reach, node.x + reach, node.y + reach) for node in self.nodes]
        boxes += [*self.boxes, *((x, y, x, y) for route in self.routes.values() for x, y in route)]
        return hull([*boxes, *(label.box for label in self.texts), *(group.box for group in self.groups)])

    @cached_property
    def keys(self) -> list[Key]:
        """The entries of the legend, in their places under the figure."""
        left, bottom, right, _ = self._extent
        keys = self.legend.keys(left, bottom, right - left, self.style.font_size) if self.legend else []
        return [key._replace(color=key.color and _tinted(key.color)) for key in keys] if self.boxes else keys

    @property
    def bounds(self) -> Box:
        left, bottom, right, top = hull([self._extent, *(key.box for key in self.keys)])
        return left - MARGIN, bottom - MARGIN, right + MARGIN, top + MARGIN

    @property
    def size(self) -> tuple[float, float]:
        left, bottom, right, top = self.bounds
        return right - left, top - bottom

    @property
    def fit(self) -> float:
        """The factor by which the figure must shrink to fit its page; 1 if it does."""
        sides = zip(self.frame.page or (), self.size, strict=False)
        return min([1.0, *((page - 2 * MARGIN) / (own - 2 * MARGIN) for page, own in sides if own > page)])

    @property
    def type_on_page(self) -> float:
        """The size of the labels once the figure is shrunk to its page."""
        return self.fit * self.style.font_size

    @cached_property
    def plates(self) -> dict[int, Box]:
        """For each node that is no dot: the box behind its name, which stands in its place or in its group."""
        pad = _PLATE_PADDING * self.style.font_size
        plates = dict(self.group_boxes)
        own: dict[int, list[Box]] = {}
        for label in self.labels:
            if label.node in plates or label.covers(self.nodes[label.node]):
                own.setdefault(label.node, []).append(label.box)
        for node, (left, bottom, right, top) in zip(own, map(hull, own.values()), strict=True):
            plates[node] = left - pad, bottom, right + pad, top
        return plates | self.frames

    @property
    def points(self) -> list[Point]:
        """One for each node. The members of a group stand at their names; or without names, in a row across the box."""
        points = [(node.x, node.y) for node in self.nodes]
        for members, (left, bottom, right, top) in self.groups:
            plates = [self.plates[member] for member in members]
            own = [((plate[0] + plate[2]) / 2, (plate[1] + plate[3]) / 2) for plate in plates]
            if len(set(own)) < len(own):
                shares = [(i + 1) / (len(own) + 1) for i in range(len(own))]
                ways = [(0.5, share) if self.frame.is_sideways else (share, 0.5) for share in shares]
                own = [(left + x * (right - left), bottom + y * (top - bottom)) for x, y in ways]
            for member, point in zip(members, own, strict=True):
                points[member] = point
        return points

    @cached_property
    def frames(self) -> dict[int, Box]:
        """For each node that has an outlined box to itself."""
        return {i: box for i, box in enumerate(self.boxes) if i not in self.group_boxes}

    @cached_property
    def rules(self) -> list[tuple[Point, Point]]:
        """Lines between the names in a group. Among other boxes, these would read as one name of several lines."""
        found = []
        for group in self.groups if self.boxes else ():
            columns: dict[int, list[Box]] = {}
            for plate in (self.plates[member] for member in group.members if self.plates[member] != group.box):
                columns.setdefault(round((plate[0] - group.box[0]) / self.style.font_size), []).append(plate)
            for column in columns.values():
                left, _, right, _ = hull(column)
                heights = ((low[3] + high[1]) / 2 for low, high in pairwise(sorted(column, key=lambda box: box[1])))
                found += [((left, y), (right, y)) for y in heights]
        return found

    @property
    def has_arrowheads(self) -> bool:
        """A Hasse diagram needs none, since every reader takes it to run upward."""
        return bool(self.routes) or self.frame.direction != "up" or self.frame.points_back

    def pointing(self, edge: Edge) -> tuple[int, int]:
        """Its tail and its head."""
        return (edge[1], edge[0]) if self.frame.points_back else edge

    def route(self, edge: Edge) -> Route:
        """From its tail to its head. That of a straight edge is one piece, which ends at the outline of its node."""
        if self.routes:
            return self.routes[edge][::-1] if self.frame.points_back else self.routes[edge]
        tail, head = self.pointing(edge)
        start, end = self.segment((tail, head))
        dot = 0 if head in self.outlines else self.radius * (1 + 0.5 / DOT_RADIUS_IN_STROKES)
        return shortened((start, start, end, end), dot)

    def shaft(self, edge: Edge) -> Route:
        """A route that stops within its arrowhead, whose tip would be blunt otherwise."""
        return shortened(self.route(edge), self.arrow_length / 2)

    def arrowhead(self, edge: Edge) -> Sequence[Point]:
        tail, head = (self.nodes[end] for end in self.pointing(edge))
        along = self.frame.drawn(0, -1 if self.frame.points_back else 1)
        heading = along if self.routes else (head.x - tail.x, head.y - tail.y)
        return arrowhead(self.route(edge)[-1], heading, self.arrow_length)

    @property
    def arrow_length(self) -> float:
        return round(ARROW * self.style.font_size / 10, 2)

    @cached_property
    def outlines(self) -> dict[int, Box]:
        """The boxes at which edges end."""
        return self.plates | self.group_boxes

    def segment(self, edge: tuple[int, int]) -> tuple[Point, Point]:
        """The part of an edge that is seen."""

        a, b = (self.nodes[end] for end in edge)

        def hidden(end: int) -> float:
            """The share of the edge that is within the box at this end."""
            left, bottom, right, top = self.outlines.get(end, (0, 0, 0, 0))
            ways = ((right - left) / 2, abs(b.x - a.x)), ((top - bottom) / 2, abs(b.y - a.y))
            return min([1.0, *(half / way for half, way in ways if way)])

        first, last = map(hidden, edge)
        first, last = (share / max(1, first + last) for share in (first, last))
        dx, dy = b.x - a.x, b.y - a.y
        return (a.x + first * dx, a.y + first * dy), (b.x - last * dx, b.y - last * dy)

    @property
    def edge_width(self) -> float:
        return round(_EDGE_WIDTH * self.radius, 2)

    @property
    def rule_width(self) -> float:
        return round(self.edge_width / _RULES_IN_AN_EDGE, 2)

    @property
    def has_dashed_edges(self) -> bool:
        return any(own.style != "solid" for own in self.edge_styles.values())

    @property
    def false_dashes(self) -> list[float]:
        return [length * self.edge_width for length in (_DASH_AND_DOT if self.has_dashed_edges else _DASHES["dashed"])]

    @property
    def edge_opacity(self) -> float:
        """Thousands of edges show their density, and stay visible when the picture is shrunk to a page."""
        if self.routes:
            return 1.0
        opacity = math.pow(_MOST_OPAQUE / max(1, len(self.drawn_edges)), _FADING)
        return round(max(_LEAST_OPACITY, min(1.0, opacity)), 2)

    @property
    def node_fill(self) -> str:
        return PAPER if len(self.nodes) <= MOST_HOLLOW else INK
