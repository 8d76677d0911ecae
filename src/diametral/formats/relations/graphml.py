"""GraphML, through networkx."""

import io
import re
import warnings
from typing import Any
from xml.etree.ElementTree import Element

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats import safe_xml
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.order.poset import Poset

OPENING = r"(?:<[?!](?:--(?s:.*?)-->\s*|[^<]*+))*+<(?:\w+:)?graphml\b"

_NAME_KEYS = ("label", "Label", "name", "Name")  # networkx and yEd; Gephi; igraph and Cytoscape.


def read(text: str, options: Options) -> Reading:
    root = safe_xml.parse(text, _counter())
    chosen = options.choose(root.findall("{*}graph"), "graph")
    nodes = [node.get("id") for node in chosen.iterfind(".//{*}node")]
    edges = chosen.findall(".//{*}edge")
    declared = set(nodes) - {None}
    for edge in edges:
        for end in ("source", "target"):
            if edge.get(end) not in declared:
                raise DiametralError(f"an edge has the {end} {quoted(edge.get(end))}, which is no node")
    if len(declared) < len(nodes):
        raise DiametralError("a node has no id, or two have the same")
    if chosen.find("{*}hyperedge") is not None:
        raise DiametralError("it has hyperedges, which are not read")
    usual = "true" if chosen.get("edgedefault") == "directed" else "false"
    if any(edge.get("directed", usual) != "true" for edge in edges):
        options.accept_undirected()
    graph = _nodes_with_data(root, chosen)
    if len(graph) < len(nodes):
        raise DiametralError("it has nested graphs, which are not read")
    key = next((key for key in _NAME_KEYS if any(key in data for data in graph.values())), None)
    if key not in (None, "label"):
        options.notes.append(f"labels from the attribute {quoted(key)}")
    labels = {node: str(data[key]) for node, data in graph.items() if data.get(key) is not None}
    return relation("GraphML", options, ((edge.get("source"), edge.get("target")) for edge in edges), graph, labels)


def _counter() -> safe_xml.Watcher:
    """Holds each graph of the file to the limit on elements, while the file is parsed."""
    names: set[str | None] = set()
    most = limit("elements")

    def watch(tag: str, attributes: dict[str, str]) -> None:
        if tag.endswith("node"):
            names.add(attributes.get("id"))
        elif tag.endswith("edge"):
            names.update((attributes.get("source"), attributes.get("target")))
        elif tag.endswith("graph"):
            names.clear()
        if len(names) > most:
            check("elements", len(names), "the graph", exact=False)

    return watch


def _nodes_with_data(root: Element, graph: Element) -> dict[str, dict[Any, Any]]:
    """networkx knows the keys, their types, and yEd's labels. It gets no edges, since it may drop their direction."""
    import networkx

    reader = networkx.GraphMLReader()
    for item in root.iter():
        item.tag = item.tag if "}" in item.tag else f"{{{reader.NS_GRAPHML}}}{item.tag}"
    for part in list(root.iterfind(".//{*}graph")):
        part[:] = [item for item in part if not item.tag.endswith("}edge")]
    try:
        with warnings.catch_warnings(action="ignore"):
            return dict(reader.make_graph(graph, *reader.find_graphml_keys(root)).nodes(data=True))
    except Exception as error:  # networkx passes on whatever a bad value raises.
        raise DiametralError(f"bad GraphML: {error}") from None


def write(order: Poset) -> bytes:
    import networkx

    for text in (*order.names, *order._labels.values()):
        if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", text):
            raise DiametralError(f"XML cannot hold the control character in {quoted(text)}; write JSON instead")
    graph = networkx.relabel_nodes(order.to_networkx(), dict(zip(order, order.names, strict=True)))
    networkx.write_graphml_xml(graph, output := io.BytesIO())
    return output.getvalue()
