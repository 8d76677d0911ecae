"""Formats that have no reader here, and whose lines could pass for names and pairs. They are refused by name."""

import re

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.source import line_at

_CONTEXT = "export it as Burmeister .cxt, or as a cross table"
_GRAPH = "export it as DOT, GraphML or an edge list"
_KNOWN = {
    r"\s*<(?:\?xml|!DOCTYPE|!--|svg\b|html\b|[\w:]+\s+[\w:]+=[\"']|[\w:]+>\s*<[\w:]+[\s>](?s:.*)</)": (
        "XML, but neither GraphML nor a ConExp context"
    ),
    r"\s*\[(?i:Lattice|Relational Context)\]": f"a Galicia context; {_CONTEXT}",
    r"(?s:.*?)\\begin\{cxt\}": f"a LaTeX context; {_CONTEXT}",
    r"\s*@start\w+": f"PlantUML; {_GRAPH}",
    r"\s*%%MatrixMarket": f"a Matrix Market file; {_GRAPH}",
    r"(?:\s*[0-9]+ +[^\s0-9].*\n)+#\s*\n[0-9]+ +[0-9]+": f"in Trivial Graph Format; {_GRAPH}",
    r"(?:\s|%%.*)*+(?:(?:class|state|sequence|er)Diagram(?:-v2)?|mindmap|gitGraph)[ \t]*\n": (
        "a Mermaid diagram, but no flowchart; only 'graph' and 'flowchart' are read"
    ),
}
_OPENING_SIZE = 1 << 14  # Characters. Each of these formats shows itself early.


def refuse(text: str, suffix: str) -> None:
    if suffix == ".tgf":
        raise DiametralError(f"it is in Trivial Graph Format; {_GRAPH}")
    for opening, what in _KNOWN.items():
        if found := re.match(opening, text[:_OPENING_SIZE]):
            start = len(found[0]) - len(found[0].lstrip())
            first = text[start:_OPENING_SIZE].partition("\n")[0]
            raise DiametralError(f"line {line_at(text, start)}, {quoted(first)}: it is {what}")
