"""An order's covers as bytes, in a format that `read` gives back."""

import os
import re
from typing import get_args

from diametral._files import PathLike
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import OutputFormat
from diametral.formats.writing import edge_lists, graph_formats
from diametral.formats.writing.digraph import Digraph, of_covers
from diametral.order.poset import Poset

_BY_SUFFIX: dict[str, OutputFormat] = {
    ".txt": "edges", ".edges": "edges", ".pairs": "edges", ".csv": "csv", ".dot": "dot", ".gv": "dot",
    ".graphml": "graphml", ".json": "json",
}  # fmt: skip
_UNWRITABLE = re.compile("[\0\r\ud800-\udfff]")


def format_for(path: PathLike) -> OutputFormat:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in _BY_SUFFIX:
        raise DiametralError(f"cannot write {path}: end its name in one of {', '.join(_BY_SUFFIX)}, or name the format")
    return _BY_SUFFIX[suffix]


def encode(order: Poset, format: OutputFormat) -> bytes:
    return encode_graph(of_covers(order), format)


def encode_graph(graph: Digraph, format: OutputFormat) -> bytes:
    if format == "graphml":
        return graph_formats.write_graphml(graph)
    writers = {
        "edges": edge_lists.write,
        "csv": edge_lists.write_csv,
        "dot": graph_formats.write_dot,
        "json": graph_formats.write_node_link,
    }
    if format not in writers:
        raise DiametralError(f"unknown format {quoted(format)}; choose from {', '.join(get_args(OutputFormat))}")
    if format != "json" and _UNWRITABLE.search("".join(graph.names)):
        name = next(filter(_UNWRITABLE.search, graph.names))
        raise DiametralError(f"this format cannot hold the control character in {quoted(name)}; write JSON")
    return writers[format](graph).encode(errors="replace")
