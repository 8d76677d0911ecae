"""DOT with fixed positions, in points. `neato -n` keeps them, and the file asks for that layout itself."""

from diametral._text import dot_label, dot_name
from diametral.drawing.labels import fonts, formulas
from diametral.drawing.scene import EDGE, Scene
from diametral.drawing.writers.svg import number


def render(scene: Scene) -> str:
    """Labels beside dots are external, so that the file has just the order's nodes; Graphviz chooses their sides."""
    names = [dot_name(node.id) for node in scene.nodes]
    texts: dict[int, list[str]] = {}
    unset = []
    for label in scene.labels:
        for line in label.lines:
            if (shown := formulas.as_characters(line) if scene.style.math else line) is None:
                unset.append(line)
            texts.setdefault(label.node, []).append(shown or line)
    formulas.warn_of_unset(unset, "Graphviz has no mathematics beyond Unicode's characters")
    lines = [
        "digraph {",
        "  graph [layout=neato, inputscale=72, splines=line, outputorder=edgesfirst];",
        f'  node [shape=circle, style=filled, fillcolor="{scene.node_fill}", fixedsize=true, label="", '
        f'width={scene.radius / 36:.3f}, fontname="{fonts.FAMILY}", fontsize={number(scene.style.font_size)}];',
        f'  edge [arrowhead=none, color="{EDGE}", penwidth={scene.edge_width}];',
    ]
    for i, (node, name) in enumerate(zip(scene.nodes, names, strict=True)):
        attributes = [f'pos="{node.x!r},{node.y!r}!"', f"tooltip={dot_label(node.tooltip[:2000])}"]
        if i in scene.plates:
            left, bottom, right, top = scene.plates[i]
            attributes.append(
                f"shape=box, penwidth=0, width={(right - left) / 72:.3f}, height={(top - bottom) / 72:.3f}"
            )
            attributes.append("margin=0, label=" + dot_label("\n".join(texts[i])))
        elif i in texts:
            attributes.append("xlabel=" + dot_label("\n".join(texts[i])))
        if node.color:
            attributes.append(f'fillcolor="{node.color}"')
        lines.append(f"  {name} [{', '.join(attributes)}];")
    lines += [f"  {names[a]} -> {names[b]};" for a, b in scene.edges]
    return "\n".join([*lines, "}", ""])
