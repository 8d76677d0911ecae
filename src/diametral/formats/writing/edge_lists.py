"""Writing covers as an edge list or as CSV, so that they read back the same."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

import numpy as np

from diametral._text import csv_text
from diametral.errors import DiametralError
from diametral.formats.rows.lines import OWN_OPENING
from diametral.formats.writing.digraph import Digraph

_PLAIN = re.compile(r"[\w.]*")


def _rows(graph: Digraph, cells: Sequence[str]) -> tuple[Iterator[tuple[str, str]], list[str]]:
    """With a cell for each name: those of the arcs, and those of the elements without any."""
    if not all(graph.names):
        raise DiametralError("an edge list cannot hold an element with an empty name; write JSON instead")
    table, is_alone = np.array(cells, object), np.ones(len(cells), np.bool_)
    is_alone[graph.lower] = is_alone[graph.upper] = False
    return zip(table[graph.lower].tolist(), table[graph.upper].tolist(), strict=True), table[is_alone].tolist()


def _token(name: str) -> str:
    return name if _PLAIN.fullmatch(name) else '"' + name.replace('"', '""') + '"'


def write(graph: Digraph) -> str:
    are_plain = _PLAIN.fullmatch("".join(graph.names))
    pairs, alone = _rows(graph, graph.names if are_plain else list(map(_token, graph.names)))
    return OWN_OPENING + "\n".join([*map(" ".join, pairs), *alone, ""])


def write_csv(graph: Digraph) -> str:
    pairs, alone = _rows(graph, list(map(csv_text, graph.names)))
    output = io.StringIO()
    output.write("lower,upper\n")
    writer = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows(pairs)
    writer.writerows((cell, "") for cell in alone)
    return output.getvalue()
