"""DOT with fixed positions, in points. `neato -n2` keeps them, and the file asks for that layout itself."""

from collections.abc import Iterator
from html import escape
from itertools import count

from diametral._text import distinct, dot_label, dot_name, dot_text
from diametral.drawing.curves import shortened
from diametral.drawing.scene import EDGE, FALSE, PAPER, Box, Edge, EdgeLabel, Scene, tint
from diametral.drawing.typesetting import fonts, math_text
from diametral.drawing.writers.svg import number
from diametral.order.marks import RANKDIRS

_ARROW = 10  # Points: the length of an arrowhead of Graphviz, at the size 1.
_LONGEST_TOOLTIP = 2000  # Characters. A longer tooltip is cut, since Graphviz limits the length of a string.


def render(scene: Scene) -> str:
    """Labels beside dots are external, so that the file has just the order's nodes.

    Graphviz chooses their sides, unless edges have labels.

    A member of a group stands at its name. The box of the group is one more node, and carries the edges.
    """
    names = list(map(dot_name, distinct(dot_text(node.id) for node in scene.nodes)))
    shown = _shown_lines(scene)
    texts: dict[int, list[str]] = {}
    places: dict[int, Box] = {}
    for label in scene.labels:
        places.setdefault(label.node, label.box)
        texts.setdefault(label.node, []).extend(shown[line] for line in label.lines)
    engine = "nop2" if scene.boxes or scene.edge_labels else "neato, inputscale=72"  # Only nop2 leaves labels in place.
    head = f"normal, arrowsize={number(scene.arrow_length / _ARROW)}" if scene.has_arrowheads else "none"
    if scene.frame.points_back:
        head += ", dir=back"
    lines = [
        "digraph {",
        f"  graph [layout={engine}, splines=line, rankdir={RANKDIRS[scene.frame.direction]}, outputorder=edgesfirst];",
        f'  node [shape=circle, style=filled, fillcolor="{scene.node_fill}", fixedsize=true, label="", '
        f'width={scene.radius / 36:.3f}, fontname="{fonts.FAMILY}", fontsize={number(scene.style.font_size)}];',
        f'  edge [arrowhead={head}, color="{EDGE}", penwidth={scene.edge_width}];',
    ]
    spare = _spare_names(scene)
    ends, grouped = list(names), {member for group in scene.groups for member in group.members}
    style = "filled" if scene.boxes else "filled,rounded"  # Graphviz's corners are so wide that routes would miss them.
    for members, box in scene.groups:
        ends[members[0]] = name = next(spare)
        lines.append(f'  {name} [{_centre(box)}, {_sides(box)}, style="{style}", color="{EDGE}"];')
    for i, (node, name) in enumerate(zip(scene.nodes, names, strict=True)):
        place = _centre(scene.plates[i]) if i in grouped else f'pos="{node.x!r},{node.y!r}!"'
        attributes = [place, f"tooltip={dot_label(node.tooltip[:_LONGEST_TOOLTIP])}"]
        if i in scene.plates:
            outline = f'color="{EDGE}", penwidth={scene.edge_width}'
            attributes.append(f"{_sides(scene.plates[i])}, {outline if i in scene.frames else 'penwidth=0'}")
            attributes.append("margin=0, label=" + dot_label("\n".join(texts.get(i, []))))
        elif i in texts:
            attributes.append("xlabel=" + dot_label("\n".join(texts[i])))
            if scene.edge_labels:
                attributes.append(f'xlp="{_middle(places[i])}"')
        if node.color:
            opacity = f"{round(255 * tint(node.color)):02x}" if scene.boxes else ""
            attributes.append(f'fillcolor="{node.color}{opacity}"')
        lines.append(f"  {name} [{', '.join(attributes)}];")
    labels = {label.edge: _label(label, shown, scene) for label in scene.edge_labels}
    for a, b in scene.drawn_edges:
        own = ", ".join([*_stroke((a, b), scene), *labels.get((a, b), ())])
        lines.append(f"  {ends[a]} -> {ends[b]}{f' [{own}]' if own else ''};")
    false = f"{FALSE}:invis:{FALSE}" if scene.has_dashed_edges else FALSE  # A double line, for want of other dashes.
    lines += [f'  {ends[a]} -> {ends[b]} [style=dashed, color="{false}", dir=none];' for a, b in scene.false_lines]
    for key in scene.keys:
        paint = f'fillcolor="{key.color or scene.node_fill}", penwidth=0, margin=0'
        lines.append(f"  {next(spare)} [{_centre(key.box)}, {_sides(key.box)}, {paint}, label={dot_label(key.text)}];")
    return "\n".join([*lines, "}", ""])


def _shown_lines(scene: Scene) -> dict[str, str]:
    lines = dict.fromkeys(line for label in scene.texts for line in label.lines)
    found = {line: math_text.as_characters(line) if scene.style.math else line for line in lines}
    unset = [line for line, shown in found.items() if shown is None]
    math_text.warn_of_unset(unset, "Graphviz has no mathematics beyond Unicode's characters")
    return {line: shown or line for line, shown in found.items()}


def _stroke(edge: Edge, scene: Scene) -> Iterator[str]:
    """Graphviz draws the arrowhead from the last control point to the one marked `e`, or at the start to `s`."""
    stroke = scene.stroke(edge)
    if scene.routes or scene.edge_labels:
        route = scene.route(edge)
        mark, points = "", route
        if scene.has_arrowheads:
            shaft = shortened(route, scene.arrow_length)
            mark, points = ("s,", (route[-1], *shaft[::-1])) if scene.frame.points_back else ("e,", (route[-1], *shaft))
        spline = " ".join(f"{number(x)},{number(y)}" for x, y in points)
        yield f'pos="{mark}{spline}"'
    if stroke.ink != EDGE:
        yield f'color="{stroke.ink}"'
    if stroke.style != "solid":
        yield f"style={stroke.style}"
    if stroke.is_implied:
        yield f"penwidth={scene.width_of(stroke)}"


def _label(label: EdgeLabel, shown: dict[str, str], scene: Scene) -> list[str]:
    """Only a table has a ground of its own. Graphviz expands backslashes in it too."""
    text = "<br/>".join(escape(dot_text(shown[line])).replace("\\", "\\\\") for line in label.lines)
    table = f'<table border="0" cellspacing="0" cellpadding="1" bgcolor="{PAPER}"><tr><td>{text}</td></tr></table>'
    font = f'fontname="{fonts.FAMILY}", fontsize={number(scene.style.font_size)}, fontcolor="{EDGE}"'
    return [f"label=<{table}>", f'lp="{_middle(label.box)}"', font]


def _spare_names(scene: Scene) -> Iterator[str]:
    taken = {node.id for node in scene.nodes}
    return (dot_name(name) for k in count(1) if (name := f"box {k}") not in taken)


def _middle(box: Box) -> str:
    return f"{number((box[0] + box[2]) / 2)},{number((box[1] + box[3]) / 2)}"


def _centre(box: Box) -> str:
    return f'pos="{_middle(box)}!"'


def _sides(box: Box) -> str:
    return f"shape=box, width={(box[2] - box[0]) / 72:.3f}, height={(box[3] - box[1]) / 72:.3f}"
