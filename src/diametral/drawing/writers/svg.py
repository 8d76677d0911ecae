"""SVG. It has its own background, so it is legible on any page, and turns dark where the reader prefers that."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

from diametral._text import counted
from diametral.drawing.curves import Point
from diametral.drawing.scene import (
    DOT_RADIUS_IN_STROKES,
    EDGE,
    FALSE,
    INK,
    PAPER,
    TEXT_COLORS,
    Box,
    Edge,
    EdgeLabel,
    Label,
    Scene,
    on_dark_paper,
    printable,
    tint,
)
from diametral.drawing.typesetting import fonts, math_text
from diametral.drawing.typesetting.legend import Key

_DARK = """@media screen and (prefers-color-scheme: dark) {
.diametral .paper, .diametral .halo { fill: #14171c }
.diametral .edges { stroke: #98a2b3 }
.diametral .edges polygon:not(.own), .diametral .edge-labels { fill: #98a2b3 }
.diametral .edges g[style] { stroke: var(--on-dark) }
.diametral .edges g[style] polygon { fill: var(--on-dark) }
.diametral .frames, .diametral .rules { stroke: #98a2b3 }
.diametral .groups { stroke: #98a2b3; fill: #14171c }
.diametral .nodes { stroke: #e8ebf0; fill: %s }
.diametral .name, .diametral .objects, .diametral .legend text { fill: #e8ebf0 }
.diametral .attributes { fill: #8ab8ff }
}"""
_HALO_ASCENT = 0.82  # In font sizes. The patch behind a line reaches so far above the baseline, to cover capitals.
_HALO_HEIGHT = 1.06  # In font sizes. The patch behind a line is so high, to cover descenders too.
_ANCHORS = {-1: "start", 0: "middle", 1: "end"}


def number(value: float) -> str:
    return f"{value:z.2f}".rstrip("0").rstrip(".")


def warn_of_formulas(scene: Scene) -> None:
    """For all the outputs in which Matplotlib sets them."""
    lines = (line for label in scene.texts for line in label.lines if scene.style.math and math_text.MATH.search(line))
    math_text.warn_of_unset((line for line in lines if math_text.outline(line) is None), "in .tex, TeX sets it")


def render(scene: Scene) -> str:
    warn_of_formulas(scene)
    left, bottom, right, top = scene.bounds
    x, y, width, height = map(number, (left, -top, right - left, top - bottom))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" class="diametral" width="{width}pt" height="{height}pt" '
        f'viewBox="{x} {y} {width} {height}" role="img" '
        f'aria-label="Order diagram of {counted(len(scene.nodes), "element")}">',
        f"<style>{_DARK % ('#14171c' if scene.node_fill == PAPER else '#e8ebf0')}</style>",
        f'<rect class="paper" x="{x}" y="{y}" width="{width}" height="{height}" fill="{PAPER}"/>',
        f'<g class="edges" stroke="{EDGE}" stroke-width="{scene.edge_width}" stroke-opacity="{scene.edge_opacity}" '
        f'fill-opacity="{scene.edge_opacity}">',
    ]
    parts += [*(_edge(edge, scene) for edge in scene.drawn_edges), "</g>"]
    if scene.false_pairs is not None:
        dashes = " ".join(map(number, scene.false_dashes))
        paint = f'stroke="{FALSE}" stroke-width="{scene.edge_width}" stroke-dasharray="{dashes}"'
        parts += [f'<g class="marked" {paint}>', *_lines(scene.false_lines, scene), "</g>"]
    if scene.groups:
        paint = f'fill="{PAPER}" fill-opacity="0.8" stroke="{EDGE}" stroke-width="{scene.edge_width}"'
        parts += [
            f'<g class="groups" {paint}>',
            *(f'<rect {_rectangle(box)} rx="3"/>' for _, box in scene.groups),
            "</g>",
        ]
    if scene.frames:
        plates = (_plate(i, scene, f' data-node="{i}"') for i in scene.frames)
        parts += [f'<g class="frames" stroke="{EDGE}" stroke-width="{scene.edge_width}">', *plates, "</g>"]
    font = f'font-family="\'{fonts.FAMILY}\', Verdana, sans-serif" font-size="{number(scene.style.font_size)}"'
    if scene.keys:
        parts += [f'<g class="legend" {font}>', *(_key(key, scene) for key in scene.keys), "</g>"]
    if scene.edge_labels:
        parts += [f'<g class="edge-labels" {font} fill="{EDGE}" text-anchor="middle">']
        parts += [*(_edge_label(label, scene) for label in scene.edge_labels), "</g>"]
    parts.append(f'<g class="labels" {font}>')
    parts += [_label(label, scene) for label in scene.labels]
    parts.append("</g>")
    if scene.rules:
        parts += [
            f'<g class="rules" stroke="{EDGE}" stroke-width="{scene.rule_width}">',
            *map(_line, scene.rules),
            "</g>",
        ]
    stroke = number(scene.radius / DOT_RADIUS_IN_STROKES)
    parts.append(f'<g class="nodes" fill="{scene.node_fill}" stroke="{INK}" stroke-width="{stroke}">')
    for i, node in enumerate(scene.nodes):
        cx, cy = map(number, (node.x, -node.y))
        fill = f' fill="{node.color}"' if node.color else ""
        if i in scene.plates:  # Its name is the node; the circle only carries the tooltip.
            fill, (left, bottom, right, top) = ' opacity="0"', scene.plates[i]
            cx, cy = map(number, ((left + right) / 2, -(bottom + top) / 2))
        parts.append(
            f'<circle cx="{cx}" cy="{cy}" r="{scene.radius}"{fill}><title>{escape(node.tooltip)}</title></circle>'
        )
    return "\n".join([*parts, "</g>", "</svg>", ""])


def _lines(pairs: Sequence[tuple[int, int]], scene: Scene) -> Iterator[str]:
    return map(_line, map(scene.segment, pairs))


def _line(ends: tuple[Point, Point]) -> str:
    (x1, y1), (x2, y2) = ends
    return '<line x1="{}" y1="{}" x2="{}" y2="{}"/>'.format(*map(number, (x1, -y1, x2, -y2)))


def _edge(edge: Edge, scene: Scene) -> str:
    """A bare line, if that says all; or else a group."""
    stroke, text = scene.stroke(edge), scene.edge_texts.get(edge)
    is_plain = stroke.ink == EDGE
    paint = "" if is_plain else f' stroke="{stroke.ink}" stroke-width="{scene.width_of(stroke)}"'
    if stroke.color:
        paint += f' style="--on-dark: {on_dark_paper(stroke.color)}"'
    if dashes := scene.dashes_of(stroke):
        paint += f' stroke-dasharray="{" ".join(map(number, dashes))}"'
    if not scene.has_arrowheads:
        shapes = _line(scene.segment(edge))
        if not (paint or text):
            return shapes
    else:
        shaft = scene.shaft(edge)
        first, *others = (f"{number(x)},{number(-y)}" for x, y in shaft)
        shapes = (
            f'<path d="M{first}C{" ".join(others)}" fill="none"/>' if scene.routes else _line((shaft[0], shaft[-1]))
        )
        head = " ".join(f"{number(x)},{number(-y)}" for x, y in scene.arrowhead(edge))
        own = "" if is_plain else ' class="own"'
        shapes += f'<polygon{own} points="{head}" fill="{stroke.ink}" stroke="none"/>'
    return f"<g{paint}>{shapes}{f'<title>{escape(printable(text))}</title>' if text else ''}</g>"


def _edge_label(label: EdgeLabel, scene: Scene) -> str:
    ground = f'<rect class="halo" {_rectangle(scene.ground(label))} rx="2" fill="{PAPER}"/>'
    lines = (_text(line, y, label.text, scene) for line, y in label.text.baselines(scene.style.font_size))
    return f"<g>{ground}{''.join(lines)}</g>"


def _plate(node: int, scene: Scene, more: str = "") -> str:
    color = scene.nodes[node].color
    paint = f'fill="{color}" fill-opacity="{tint(color)}"' if color else f'fill="{PAPER}" fill-opacity="0.8"'
    return f'<rect class="{"plate" if color else "plate halo"}"{more} {_rectangle(scene.plates[node])} rx="3" {paint}/>'


def _rectangle(box: Box) -> str:
    left, bottom, right, top = box
    return 'x="{}" y="{}" width="{}" height="{}"'.format(*map(number, (left, -top, right - left, top - bottom)))


def _key(key: Key, scene: Scene) -> str:
    x, y, cx, cy = map(number, (key.text_start[0], -key.text_start[1], key.dot[0], -key.dot[1]))
    paint = f'fill="{key.color}" stroke="{EDGE}" stroke-width="{scene.edge_width}"'
    dot = f'<circle cx="{cx}" cy="{cy}" r="{number(key.radius)}" {paint}/>'
    return f'{dot if key.color else ""}<text x="{x}" y="{y}" fill="{INK}">{escape(key.text)}</text>'


def _label(label: Label, scene: Scene) -> str:
    """A translucent patch behind each line keeps it legible where an edge passes."""
    size, halos, lines = scene.style.font_size, [], []
    plate = scene.plates.get(label.node)
    if plate and label.node not in scene.frames:
        halos.append(_plate(label.node, scene))
    for line, y in label.baselines(size):
        width = size * fonts.width(line, scene.style.math)
        start = label.x - width * (1 + label.align) / 2
        if not plate:
            box = map(number, (start, -y - _HALO_ASCENT * size, width, _HALO_HEIGHT * size))
            paint = f'fill="{PAPER}" opacity="0.8"'
            halos.append('<rect class="halo" x="{}" y="{}" width="{}" height="{}" rx="2" {}/>'.format(*box, paint))
        lines.append(_text(line, y, label, scene))
    return (
        f'<g class="{label.role}" data-node="{label.node}" fill="{TEXT_COLORS[label.role]}" '
        f'text-anchor="{_ANCHORS[label.align]}">{"".join(halos + lines)}</g>'
    )


def _text(line: str, y: float, label: Label, scene: Scene) -> str:
    if not (scene.style.math and (outline := math_text.outline(line))):
        return f'<text x="{number(label.x)}" y="{number(-y)}">{escape(line)}</text>'
    size = scene.style.font_size
    start, scale = label.x - size * fonts.width(line, math=True) * (1 + label.align) / 2, size / math_text.OUTLINE_SIZE
    place = f"translate({number(start)} {number(-y)}) scale({scale} {-scale})"
    return f'<path transform="{place}" d="{path_data(outline)}" aria-label="{escape(line)}"/>'


def path_data(outline: Any) -> str:
    """Of a path from Matplotlib."""
    return "".join(
        {1: "M", 2: "L", 3: "Q", 4: "C", 79: "Z"}[code] + (" ".join(map(number, points)) if code != 79 else "")
        for points, code in outline.iter_segments(simplify=False)
    )
