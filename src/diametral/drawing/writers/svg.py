"""SVG. It has its own background, so it is legible on any page, and turns dark where the reader prefers that."""

from html import escape

from diametral._text import counted
from diametral.drawing.labels import fonts, formulas
from diametral.drawing.scene import EDGE, INK, PAPER, PLATE_TINT, TEXT_COLORS, Label, Scene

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


def warn_of_formulas(scene: Scene) -> None:
    """For all the outputs in which Matplotlib sets them."""
    lines = (line for label in scene.labels for line in label.lines if scene.style.math and formulas.MATH.search(line))
    formulas.warn_of_unset((line for line in lines if formulas.outline(line) is None), "in .tex, TeX sets it")


def render(scene: Scene) -> str:
    warn_of_formulas(scene)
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
    for (x1, y1), (x2, y2) in map(scene.segment, scene.edges):
        parts.append('<line x1="{}" y1="{}" x2="{}" y2="{}"/>'.format(*map(number, (x1, -y1, x2, -y2))))
    parts.append(
        f'</g>\n<g class="labels" font-family="\'{fonts.FAMILY}\', Verdana, sans-serif" '
        f'font-size="{number(scene.style.font_size)}">'
    )
    parts += [_label(label, scene) for label in scene.labels]
    parts.append(
        f'</g>\n<g class="nodes" fill="{scene.node_fill}" stroke="{INK}" stroke-width="{number(scene.radius / 3.5)}">'
    )
    for i, (node, (cx, cy)) in enumerate(zip(scene.nodes, points, strict=True)):
        fill = f' fill="{node.color}"' if node.color else ""
        if i in scene.plates:  # Its name is the node; the circle only carries the tooltip.
            fill = ' opacity="0"'
        parts.append(
            f'<circle cx="{cx}" cy="{cy}" r="{scene.radius}"{fill}><title>{escape(node.tooltip)}</title></circle>'
        )
    return "\n".join([*parts, "</g>", "</svg>", ""])


def _label(label: Label, scene: Scene) -> str:
    """A translucent patch behind each line keeps it legible where an edge passes."""
    size, halos, lines = scene.style.font_size, [], []
    plate, color = scene.plates.get(label.node), scene.nodes[label.node].color
    if plate:
        box = map(number, (plate[0], -plate[3], plate[2] - plate[0], plate[3] - plate[1]))
        paint = f'fill="{color}" fill-opacity="{PLATE_TINT}"' if color else f'fill="{PAPER}" fill-opacity="0.8"'
        kind = "plate" if color else "plate halo"
        halos.append('<rect class="{}" x="{}" y="{}" width="{}" height="{}" rx="3" {}/>'.format(kind, *box, paint))
    for line, y in label.baselines(size):
        width = size * fonts.width(line, scene.style.math)
        start = label.x - width * (1 + label.align) / 2
        if not plate:
            box = map(number, (start, -y - 0.82 * size, width, 1.06 * size))
            paint = f'fill="{PAPER}" opacity="0.8"'
            halos.append('<rect class="halo" x="{}" y="{}" width="{}" height="{}" rx="2" {}/>'.format(*box, paint))
        if scene.style.math and (outline := formulas.outline(line)):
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
