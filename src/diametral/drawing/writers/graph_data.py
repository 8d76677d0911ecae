"""The linear extension graph as data."""

import io
import json
from typing import Any

import networkx

from diametral._files import PathLike, write_whole
from diametral.drawing.scene import printable


def write_graph(graph: Any, path: PathLike) -> None:
    """GraphML or node-link JSON, by the path's name. Nodes are numbered, and keep `label` and `diametral`."""
    plain = networkx.convert_node_labels_to_integers(graph)
    for _, _, attributes in plain.edges(data=True):
        attributes.clear()
    if str(path).lower().endswith(".json"):
        write_whole(path, json.dumps(networkx.node_link_data(plain, edges="edges")) + "\n")
        return
    for _, attributes in plain.nodes(data=True):
        attributes["label"] = printable(attributes["label"])
    networkx.write_graphml_xml(plain, output := io.BytesIO())
    write_whole(path, output.getvalue())
