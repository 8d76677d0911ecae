"""`write`: an order's covers, in a format that `read` gives back."""

import os
import re
from typing import get_args

from diametral._files import PathLike, write_whole
from diametral._text import quoted
from diametral.api.arguments import OrderLike, as_order_of_any_size
from diametral.errors import DiametralError
from diametral.formats.options import OutputFormat
from diametral.formats.relations import dot, json_graphs
from diametral.formats.writing import edge_lists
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
        from diametral.formats.relations import graphml

        return graphml.write(graph)
    writers = {"edges": edge_lists.write, "csv": edge_lists.write_csv, "dot": dot.write, "json": json_graphs.write}
    if format not in writers:
        raise DiametralError(f"unknown format {quoted(format)}; choose from {', '.join(get_args(OutputFormat))}")
    if format != "json" and _UNWRITABLE.search("".join(graph.names)):
        name = next(filter(_UNWRITABLE.search, graph.names))
        raise DiametralError(f"this format cannot hold the control character in {quoted(name)}; write JSON")
    return writers[format](graph).encode(errors="replace")


def write(order: OrderLike, path: PathLike, *, format: OutputFormat | None = None) -> None:
    """Write the covers of an order (its transitive reduction), with the elements as their `names`.

    Parameters
    ----------
    order
        The order; or a path, a family's name, a `Context` or a networkx `DiGraph` that stands for one.
    path
        The file. It is replaced whole, or not at all.
    format
        `"edges"`, `"csv"`, `"dot"`, `"graphml"` or `"json"`. By default the ending of the path decides.

    Raises
    ------
    DiametralError
        If the format is unknown or cannot hold a name, or the file cannot be written.

    Notes
    -----
    It takes time and memory that are linear in the covers.
    """
    order = as_order_of_any_size(order)
    write_whole(path, encode(order, format or format_for(path)))
