"""GraphML, also as yEd, Gephi, igraph and Cytoscape write it."""

import re
from typing import Any
from xml.etree.ElementTree import Element

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, check_arrowheads, doubt_undirected, note_groups, relation
from diametral.formats.options import Options
from diametral.formats.text import colors, safe_xml
from diametral.order.edge_styles import PLAIN, EdgeStyle

OPENING = r"(?:<[?!](?:--(?s:.*?)-->\s*|[^<]*+))*+<(?:\w+:)?graphml\b"

_NAME_KEYS = ("label", "Label", "name", "Name")  # networkx and yEd; Gephi; igraph and Cytoscape.


def read(text: str, options: Options) -> Reading:
    if len(re.findall(r"<graph[\s>]", text)) == 1 and "<!" not in text:  # No comment or other graph hides a node.
        check("elements", text.count("<node "), "the graph", exact=False)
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
    if chosen.find(".//{*}hyperedge") is not None:
        raise DiametralError("it has hyperedges, which are not read")
    for part in (chosen, *chosen.iterfind(".//{*}graph")):
        usual = "true" if part.get("edgedefault", chosen.get("edgedefault")) == "directed" else "false"
        if any(edge.get("directed", usual) not in ("true", "1") for edge in part.iterfind("{*}edge")):
            doubt_undirected(options)
    back = check_arrowheads({_arrowheads(edge.find(".//{*}Arrows") if len(edge) else None) for edge in edges}, options)
    ends = {edge.get(end) for edge in edges for end in ("source", "target")}
    groups = {node.get("id") for node in chosen.iterfind(".//{*}node") if node.find("{*}graph") is not None}
    keys = [key for key in root.iterfind("{*}key") if key.get("for", "all") in ("node", "all")]
    graph = {node.get("id"): _data_of(node, keys, "NodeLabel") for node in chosen.iterfind(".//{*}node")}
    graph = {x: data for x, data in graph.items() if x in ends or x not in groups}
    note_groups(len(groups - ends), [graph[x].get("label", x) for x in graph if x in groups], options)
    key = next((key for key in _NAME_KEYS if any(key in data for data in graph.values())), None)
    if key not in (None, "label"):
        options.notes.append(f"labels from the attribute {quoted(key)}")
    labels = {node: str(data[key]) for node, data in graph.items() if data.get(key) is not None}
    arcs = ((edge.get("source"), edge.get("target")) for edge in edges)
    edge_keys = [key for key in root.iterfind("{*}key") if key.get("for", "all") in ("edge", "all")]
    fills = {x: colors.of_record(data) for x, data in graph.items()}
    usual_data = {own.get("attr.name"): value for own in edge_keys if (value := own.findtext("{*}default"))}
    styles = [_style(edge, edge_keys, usual_data) if len(edge) or usual_data else PLAIN for edge in edges]
    return relation("GraphML", options, arcs, graph, labels, fills, styles=styles, points_back=back)


def _style(edge: Element, keys: list[Element], defaults: dict[Any, str]) -> EdgeStyle:
    data = defaults | _data_of(edge, keys, "EdgeLabel")
    if (line := edge.find(".//{*}LineStyle")) is not None:  # yEd's.
        data |= {"color": line.get("color"), "style": line.get("type")}
    return EdgeStyle.of(data.get("label", data.get("Label")), colors.of_record(data), data.get("style"))


def _arrowheads(arrows: Element | None) -> tuple[bool, bool]:
    """As yEd writes them."""
    return (False, True) if arrows is None else (arrows.get("source") != "none", arrows.get("target") != "none")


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


def _data_of(owner: Element, keys: list[Element], label_tag: str) -> dict[Any, Any]:
    """A node's or an edge's attributes by their names. yEd keeps the label and the colour in elements of its own."""
    own = {item.get("key"): item for item in owner.iterfind("{*}data")}
    data: dict[Any, Any] = {}
    for key in keys:
        if (item := own.get(key.get("id"))) is not None and (text := item.text) and not len(item):
            data[key.get("attr.name")] = int(text) if key.get("attr.type") == "int" and text.isdecimal() else text
    for item in filter(len, own.values()):
        texts = (label.text.strip() for label in item.iterfind(".//{*}" + label_tag) if label.text)
        if text := next(filter(None, texts), None):
            data.setdefault("label", text)
        if (fill := item.find(".//{*}Fill")) is not None and fill.get("transparent") != "true":
            data["fill"] = fill.get("color")
    return data
