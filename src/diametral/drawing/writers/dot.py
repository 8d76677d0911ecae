"""DOT with fixed positions, in points. `neato -n` keeps them, and the file asks for that layout itself."""

from diametral._text import dot_label, dot_name
from diametral.drawing.labels import fonts
from diametral.drawing.scene import EDGE, Scene
from diametral.drawing.writers.svg import number


def render(scene: Scene) -> str:
    """Labels are external, so that the file has just the order's nodes; Graphviz chooses their sides."""
    names = [dot_name(node.id) for node in scene.nodes]
    texts: dict[int, list[str]] = {}
    for label in scene.labels:
        texts.setdefault(label.node, []).extend(label.lines)
    lines = [
        "digraph {",
        "  graph [layout=neato, inputscale=72, splines=line, outputorder=edgesfirst];",
        f'  node [shape=circle, style=filled, fillcolor="{scene.node_fill}", fixedsize=true, label="", '
        f'width={scene.radius / 36:.3f}, fontname="{fonts.FAMILY}", fontsize={number(scene.style.font_size)}];',
        f'  edge [arrowhead=none, color="{EDGE}", penwidth={scene.edge_width}];',
    ]
    for i, (node, name) in enumerate(zip(scene.nodes, names, strict=True)):
        attributes = [f'pos="{node.x!r},{node.y!r}!"', f"tooltip={dot_label(node.tooltip[:2000])}"]
        if i in texts:
            attributes.append("xlabel=" + dot_label("\n".join(texts[i])))
        if node.color:
            attributes.append(f'fillcolor="{node.color}"')
        lines.append(f"  {name} [{', '.join(attributes)}];")
    lines += [f"  {names[a]} -> {names[b]};" for a, b in scene.edges]
    return "\n".join([*lines, "}", ""])
