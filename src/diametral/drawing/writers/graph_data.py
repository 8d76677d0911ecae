"""The linear extension graph as data."""

import io
import json
from typing import Any

import networkx

from diametral.drawing.scene import printable


def render(graph: Any, format: str) -> str | bytes:
    """GraphML or node-link JSON. Nodes are numbered, and keep `label` and `diametral`."""
    plain = networkx.convert_node_labels_to_integers(graph)
    for _, _, attributes in plain.edges(data=True):
        attributes.clear()
    if format == "json":
        return json.dumps(networkx.node_link_data(plain, edges="edges")) + "\n"
    for _, attributes in plain.nodes(data=True):
        attributes["label"] = printable(attributes["label"])
    networkx.write_graphml_xml(plain, output := io.BytesIO())
    return output.getvalue()
