"""A finished diagram as plain data, in points, with y pointing up. Writers read only this."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from diametral.drawing.labels import fonts

LabelMode = Literal["reduced", "full", "none"]
Role = Literal["name", "attributes", "objects"]
Box = tuple[float, float, float, float]  # Left, bottom, right, top.

INK, PAPER, EDGE = "#1b1f27", "#ffffff", "#5b6472"
TEXT_COLORS: dict[Role, str] = {"name": INK, "attributes": "#1a56b0", "objects": INK}


def printable(text: str) -> str:
    """Text on one line, without the characters that XML, TeX or fonts have no place for."""
    return re.sub("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", re.sub(r"\s", " ", text))


@dataclass(frozen=True)
class Style:
    labels: LabelMode = "reduced"
    font_size: float = 10
    math: bool = False


@dataclass(frozen=True)
class ConceptNames:
    objects: tuple[str, ...]
    attributes: tuple[str, ...]
    extent: tuple[str, ...]
    intent: tuple[str, ...]


@dataclass(frozen=True)
class Node:
    """`label` stands in for the id, or for a concept's labels."""

    id: str
    x: float = 0
    y: float = 0
    label: str | None = None
    color: str | None = None
    concept: ConceptNames | None = None

    @property
    def tooltip(self) -> str:
        lines = [self.label] if self.label not in (None, "", self.id) else []
        if self.concept:
            lines += [f"intent: {', '.join(self.concept.intent)}", f"extent: {', '.join(self.concept.extent)}"]
        else:
            lines.append(self.id)
        return "\n".join(printable(line or "") for line in lines)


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

    def baselines(self, font_size: float) -> list[tuple[str, float]]:
        return [
            (line, self.box[3] - font_size * (fonts.BASELINE + i * fonts.LINE)) for i, line in enumerate(self.lines)
        ]


@dataclass(frozen=True)
class Scene:
    nodes: tuple[Node, ...]
    edges: tuple[tuple[int, int], ...]
    labels: tuple[Label, ...]
    style: Style
    radius: float  # Of a node. Line widths go with it.
    omitted: int  # Labels that found no room.

    @property
    def bounds(self) -> Box:
        boxes = [(node.x, node.y, node.x, node.y) for node in self.nodes] + [label.box for label in self.labels]
        left, bottom, right, top = zip(*boxes or [(0, 0, 0, 0)], strict=True)
        margin = self.radius + 6
        return min(left) - margin, min(bottom) - margin, max(right) + margin, max(top) + margin

    @property
    def edge_width(self) -> float:
        return round(0.23 * self.radius, 2)

    @property
    def edge_opacity(self) -> float:
        """Thousands of edges show their density, and stay visible when the picture is shrunk to a page."""
        return round(max(0.15, min(1.0, math.pow(300 / max(1, len(self.edges)), 0.35))), 2)

    @property
    def node_fill(self) -> str:
        return PAPER if len(self.nodes) <= 600 else INK
