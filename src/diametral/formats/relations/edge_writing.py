"""Writing covers as an edge list or as CSV, so that they read back the same."""

import csv
import io
import re

from diametral._text import csv_text
from diametral.errors import DiametralError
from diametral.formats.digraph import Digraph
from diametral.formats.relations.edges import OWN_OPENING


def _rows(graph: Digraph) -> list[list[str]]:
    if "" in graph.names:
        raise DiametralError("an edge list cannot hold an element with an empty name; write JSON instead")
    joined = {x for arc in graph.arcs for x in arc}
    alone = [[name] for x, name in enumerate(graph.names) if x not in joined]
    return [[graph.names[x], graph.names[y]] for x, y in graph.arcs] + alone


def _token(name: str) -> str:
    return name if re.fullmatch(r"[\w.]+", name) else '"' + name.replace('"', '""') + '"'


def write(graph: Digraph) -> str:
    return OWN_OPENING + "".join(" ".join(map(_token, row)) + "\n" for row in _rows(graph))


def write_csv(graph: Digraph) -> str:
    output = io.StringIO()
    output.write("lower,upper\n")
    writer = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows([*map(csv_text, row), ""][:2] for row in _rows(graph))
    return output.getvalue()
