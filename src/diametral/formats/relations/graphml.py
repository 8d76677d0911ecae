"""GraphML, through networkx."""

import io
import re
import warnings

import networkx

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats import safe_xml
from diametral.formats.options import Options, Reading, described
from diametral.order.poset import Poset


def read(text: str, options: Options) -> Reading:
    root = safe_xml.parse(text)
    for item in root.iter():
        item.tag = f"{{{networkx.GraphMLReader.NS_GRAPHML}}}{item.tag}" if "}" not in item.tag else item.tag
    chosen = options.choose(root.findall("{*}graph"), "graph")
    nodes = [node.get("id") for node in chosen.iterfind(".//{*}node")]
    declared = set(nodes) - {None}
    for edge in chosen.iterfind(".//{*}edge"):
        for end in ("source", "target"):
            if edge.get(end) not in declared:
                raise DiametralError(f"an edge has the {end} {quoted(edge.get(end))}, which is no node")
    if len(declared) < len(nodes):
        raise DiametralError("a node has no id, or two have the same")
    try:
        with warnings.catch_warnings(action="ignore"):
            reader = networkx.GraphMLReader()
            graph = reader.make_graph(chosen, *reader.find_graphml_keys(root))
    except Exception as error:  # networkx passes on whatever a bad value raises.
        raise DiametralError(f"bad GraphML: {error}") from None
    if graph.number_of_nodes() < len(nodes) or graph.number_of_edges() < len(chosen.findall(".//{*}edge")):
        raise DiametralError("it has nested graphs or edges with the same id, which are not read")
    return described("GraphML", Poset.from_networkx(graph, merge_cycles=options.merge_cycles))


def write(order: Poset) -> bytes:
    for text in (*order.names, *order._labels.values()):
        if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", text):
            raise DiametralError(f"XML cannot hold the control character in {quoted(text)}; write JSON instead")
    graph = networkx.relabel_nodes(order.to_networkx(), dict(zip(order, order.names, strict=True)))
    networkx.write_graphml_xml(graph, output := io.BytesIO())
    return output.getvalue()
