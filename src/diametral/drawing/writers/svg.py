"""SVG. It has its own background, so it is legible on any page, and turns dark where the reader prefers that."""

from html import escape

from diametral._text import counted
from diametral.drawing.labels import fonts
from diametral.drawing.scene import EDGE, INK, PAPER, TEXT_COLORS, Label, Scene

_DARK = """@media screen and (prefers-color-scheme: dark) {
.diametral .paper, .diametral .halo { fill: #14171c }
.diametral .edges { stroke: #98a2b3 }
.diametral .nodes { stroke: #e8ebf0; fill: %s }
.diametral .name, .diametral .objects { fill: #e8ebf0 }
.diametral .attributes { fill: #8ab8ff }
}"""
_ANCHORS = {-1: "start", 0: "middle", 1: "end"}


def number(value: float) -> str:
    return f"{value:z.2f}".rstrip("0").rstrip(".")


def render(scene: Scene) -> str:
    left, bottom, right, top = scene.bounds
    x, y, width, height = map(number, (left, -top, right - left, top - bottom))
    points = [(number(node.x), number(-node.y)) for node in scene.nodes]
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" class="diametral" width="{width}pt" height="{height}pt" '
        f'viewBox="{x} {y} {width} {height}" role="img" '
        f'aria-label="Order diagram of {counted(len(scene.nodes), "element")}">',
        f"<style>{_DARK % ('#14171c' if scene.node_fill == PAPER else '#e8ebf0')}</style>",
        f'<rect class="paper" x="{x}" y="{y}" width="{width}" height="{height}" fill="{PAPER}"/>',
        f'<g class="edges" stroke="{EDGE}" stroke-width="{scene.edge_width}" stroke-opacity="{scene.edge_opacity}">',
    ]
    for a, b in scene.edges:
        parts.append('<line x1="{}" y1="{}" x2="{}" y2="{}"/>'.format(*points[a], *points[b]))
    parts.append(
        f'</g>\n<g class="labels" font-family="\'{fonts.FAMILY}\', Verdana, sans-serif" '
        f'font-size="{number(scene.style.font_size)}">'
    )
    parts += [_label(label, scene) for label in scene.labels]
    parts.append(
        f'</g>\n<g class="nodes" fill="{scene.node_fill}" stroke="{INK}" stroke-width="{number(scene.radius / 3.5)}">'
    )
    for node, (cx, cy) in zip(scene.nodes, points, strict=True):
        fill = f' fill="{node.color}"' if node.color else ""
        parts.append(
            f'<circle cx="{cx}" cy="{cy}" r="{scene.radius}"{fill}><title>{escape(node.tooltip)}</title></circle>'
        )
    return "\n".join([*parts, "</g>", "</svg>", ""])


def _label(label: Label, scene: Scene) -> str:
    """A translucent patch behind each line keeps it legible where an edge passes."""
    size, halos, lines = scene.style.font_size, [], []
    for line, y in label.baselines(size):
        width = size * fonts.width(line, scene.style.math)
        start = label.x - width * (1 + label.align) / 2
        box = map(number, (start, -y - 0.82 * size, width, 1.06 * size))
        halos.append(
            '<rect class="halo" x="{}" y="{}" width="{}" height="{}" rx="2" '.format(*box)
            + f'fill="{PAPER}" opacity="0.8"/>'
        )
        if scene.style.math and (outline := fonts.formula(line)):
            steps = (
                {1: "M", 2: "L", 3: "Q", 4: "C", 79: "Z"}[code] + (" ".join(map(number, points)) if code != 79 else "")
                for points, code in outline.iter_segments(simplify=False)
            )
            place = f"translate({number(start)} {number(-y)}) scale({size / 100} {-size / 100})"
            lines.append(f'<path transform="{place}" d="{"".join(steps)}" aria-label="{escape(line)}"/>')
        else:
            lines.append(f'<text x="{number(label.x)}" y="{number(-y)}">{escape(line)}</text>')
    return (
        f'<g class="{label.role}" data-node="{label.node}" fill="{TEXT_COLORS[label.role]}" '
        f'text-anchor="{_ANCHORS[label.align]}">{"".join(halos + lines)}</g>'
    )
