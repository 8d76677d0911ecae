"""Writing covers with their labels and colours: as DOT, GraphML or JSON."""

import io
import json
import re

from diametral._text import dot_label, dot_name, quoted
from diametral.errors import DiametralError
from diametral.formats.writing.digraph import Digraph


def write_dot(graph: Digraph) -> str:
    names = [dot_name(name) for name in graph.names]
    lines = ["digraph {", "  rankdir=BT;"]
    for name, text, color, token in zip(graph.names, graph.labels, graph.colors, names, strict=True):
        label = dot_label(name if text is None else text)
        attributes = [f"label={label}"] * (label != token) + [f'style=filled, fillcolor="{color}"'] * bool(color)
        lines.append(f"  {token} [{', '.join(attributes)}];" if attributes else f"  {token};")
    lines += [f"  {names[x]} -> {names[y]};" for x, y in graph.arcs]
    return "\n".join([*lines, "}", ""])


def write_graphml(graph: Digraph) -> bytes:
    import networkx

    for text in (*graph.names, *filter(None, graph.labels)):
        if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", text):
            raise DiametralError(f"XML cannot hold the control character in {quoted(text)}; write JSON instead")
    built = networkx.DiGraph()
    for name, label, color in zip(graph.names, graph.labels, graph.colors, strict=True):
        built.add_node(name, **{key: text for key, text in (("label", label), ("color", color)) if text is not None})
    built.add_edges_from((graph.names[x], graph.names[y]) for x, y in graph.arcs)
    networkx.write_graphml_xml(built, output := io.BytesIO())
    return output.getvalue()


def write_node_link(graph: Digraph) -> str:
    """Node-link data, as `networkx.node_link_graph` reads it."""
    ids = list(map(json.dumps, graph.names))  # Once each, since a concept's name may be very long.
    labels = ("" if text is None else f', "label": {json.dumps(text)}' for text in graph.labels)
    fills = (f', "color": "{color}"' if color else "" for color in graph.colors)
    nodes = ", ".join(f'{{"id": {x}{label}{fill}}}' for x, label, fill in zip(ids, labels, fills, strict=True))
    edges = ", ".join(f'{{"source": {ids[x]}, "target": {ids[y]}}}' for x, y in graph.arcs)
    return f'{{"directed": true, "multigraph": false, "graph": {{}}, "nodes": [{nodes}], "edges": [{edges}]}}\n'
