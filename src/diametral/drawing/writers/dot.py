"""DOT with fixed positions, in points. `neato -n2` keeps them, and the file asks for that layout itself."""

from collections.abc import Iterator
from itertools import count

from diametral._text import distinct, dot_label, dot_name, dot_text
from diametral.drawing.curves import shortened
from diametral.drawing.scene import EDGE, FALSE, Box, Scene, tint
from diametral.drawing.typesetting import fonts, math_text
from diametral.drawing.writers.svg import number

_ARROW = 10  # Points: the length of an arrowhead of Graphviz, at the size 1.
_LONGEST_TOOLTIP = 2000  # Characters. A longer tooltip is cut, since Graphviz limits the length of a string.


def render(scene: Scene) -> str:
    """Labels beside dots are external, so that the file has just the order's nodes; Graphviz chooses their sides.

    A member of a group stands at its name. The box of the group is one more node, and carries the edges.
    """
    names = list(map(dot_name, distinct(dot_text(node.id) for node in scene.nodes)))
    texts: dict[int, list[str]] = {}
    unset = []
    for label in scene.labels:
        for line in label.lines:
            if (shown := math_text.as_characters(line) if scene.style.math else line) is None:
                unset.append(line)
            texts.setdefault(label.node, []).append(shown or line)
    math_text.warn_of_unset(unset, "Graphviz has no mathematics beyond Unicode's characters")
    lines = [
        "digraph {",
        f"  graph [{'layout=nop2' if scene.boxes else 'layout=neato, inputscale=72, splines=line'}, "
        "outputorder=edgesfirst];",
        f'  node [shape=circle, style=filled, fillcolor="{scene.node_fill}", fixedsize=true, label="", '
        f'width={scene.radius / 36:.3f}, fontname="{fonts.FAMILY}", fontsize={number(scene.style.font_size)}];',
        f'  edge [arrowhead=none, color="{EDGE}", penwidth={scene.edge_width}];',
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
        if node.color:
            opacity = f"{round(255 * tint(node.color)):02x}" if scene.boxes else ""
            attributes.append(f'fillcolor="{node.color}{opacity}"')
        lines.append(f"  {name} [{', '.join(attributes)}];")
    lines += [f"  {ends[a]} -> {ends[b]}{_route((a, b), scene)};" for a, b in scene.drawn_edges]
    lines += [f'  {ends[a]} -> {ends[b]} [style=dashed, color="{FALSE}"];' for a, b in scene.false_lines]
    for key in scene.keys:
        paint = f'fillcolor="{key.color or scene.node_fill}", penwidth=0, margin=0'
        lines.append(f"  {next(spare)} [{_centre(key.box)}, {_sides(key.box)}, {paint}, label={dot_label(key.text)}];")
    return "\n".join([*lines, "}", ""])


def _route(edge: tuple[int, int], scene: Scene) -> str:
    """Graphviz draws the arrowhead from the last control point to the one marked `e`."""
    if not scene.routes:
        return ""
    route = scene.routes[edge]
    points = " ".join(f"{number(x)},{number(y)}" for x, y in (route[-1], *shortened(route, scene.arrow_length)))
    return f' [pos="e,{points}", arrowhead=normal, arrowsize={number(scene.arrow_length / _ARROW)}]'


def _spare_names(scene: Scene) -> Iterator[str]:
    taken = {node.id for node in scene.nodes}
    return (dot_name(name) for k in count(1) if (name := f"box {k}") not in taken)


def _centre(box: Box) -> str:
    return f'pos="{number((box[0] + box[2]) / 2)},{number((box[1] + box[3]) / 2)}!"'


def _sides(box: Box) -> str:
    return f"shape=box, width={(box[2] - box[0]) / 72:.3f}, height={(box[3] - box[1]) / 72:.3f}"
