"""Files of other kinds, whose lines could pass for names and pairs.

Formats that have no reader here are refused by name. Programs, settings and prose have no one opening, but they show
in other ways. A file that looks like one of those is read only if its names link up, as those of an order do.
"""

import re

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Claim, Question
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Offer
from diametral.formats.rows.lines import OWN_OPENING
from diametral.formats.text.document import Document
from diametral.formats.text.source import line_at

_CONTEXT = "export it as Burmeister .cxt, or as a cross table"
_GRAPH = "export it as DOT, GraphML or an edge list"
_KNOWN = {
    r"\s*<(?:\?xml|!DOCTYPE|!--|svg\b|html\b|[\w:]+\s+[\w:]+=[\"']|[\w:]+>\s*<[\w:]+[\s>](?s:.*)</)": (
        "XML, but neither GraphML nor a ConExp context"
    ),
    r"\s*\[(?i:Lattice|Relational Context)\]": f"a Galicia context; {_CONTEXT}",
    r"(?s:.*?)\\begin\{cxt\}": f"a LaTeX context; {_CONTEXT}",
    r"(?:\s|'.*)*+@start\w+": f"PlantUML; {_GRAPH}",
    r"(?:\s|#.*)*+(?:(?i:@?prefix\s+[\w.-]*:|@?base)\s*<|<\w+:\S+>\s+(?:<\w+:\S+>|a)\s)": f"Turtle; {_GRAPH}",
    r"\s*%%MatrixMarket": f"a Matrix Market file; {_GRAPH}",
    r"(?:\s*[0-9]+ +[^\s0-9].*\n)+#\s*\n[0-9]+ +[0-9]+": f"in Trivial Graph Format; {_GRAPH}",
    r"(?:\s|%%.*)*+(?:(?:class|state|sequence|er)Diagram(?:-v2)?|mindmap|gitGraph)[ \t]*\n": (
        "a Mermaid diagram, but no flowchart; only 'graph' and 'flowchart' are read"
    ),
}
# Formats with these suffixes may begin in any way.
_NAMED = {
    ".tgf": "in Trivial Graph Format",
    ".ttl": "Turtle",
    ".puml": "PlantUML",
    ".plantuml": "PlantUML",
    ".d2": "D2",
}
_D2 = re.compile(
    r"(?m)^ *(?:direction: *(?:up|down|left|right)|(?:\S+\.|\w+: *\{ *)?(?:shape|style\.[\w-]+): +\S+(?: \})?) *$"
)
_PLAIN_ARROWS = re.compile(r"(?:\s*+(?:#.*+|\w[\w ]*+(?:-+> *\w[\w ]*+)*+;?))++\s*")
_OPENING_SIZE = 1 << 14  # Characters that are searched for signs of another format. Each of these shows itself early.

_SUFFIXES = {
    "a program": """py pyi pyx sh bash zsh fish bat ps1 c h cc cpp cxx hpp hh cs java kt scala go rs swift js mjs cjs
        jsx ts tsx rb pl pm php lua tcl r jl clj lisp hs ml erl ex awk sed sql m4 cmake gradle vim css scss proto""",
    "a file of settings": "yml yaml toml ini cfg conf config cnf properties env lock pc desktop service spec",
    "a document": "md markdown rst adoc org tex bib log pod",
}
_INDENTED = r"\1(?: {2,}|\t)[^\s\d#-]"  # Numbers may only be aligned, and a dash opens an item of a list.
_NESTED = "it is nested by indentation"
_SIGNS = {
    r"\A#!/": "it begins as a script does",
    r"\A(?:\s*+(?:#|//|%).*+){3,}+\s*\Z": "it has only comments",
    r"(?m)^\[[^][,\n]+\][ \t]*\n(?:\s*[#;].*)*+\s*[\w.-]+[ \t]*[=:]": "it has sections, as settings have",
    r"(?m)^(?:export )?[^\W\d][\w.-]*[ \t]*=(?![=>]|[ \t]*\\?[\[({]|.*[<>→≤])": "it has assignments with '='",
    r"(?m)^[\w-]+[<>~=]=[0-9]+\.": "it lists versions",
    r"(?ms)\A(?!.*?: *$).*?^[A-Za-z][\w-]*: +(?:[0-9]+\.[0-9]|(?:true|false) *$|https?://)": "it has settings",
    rf"(?m)^( *)[^\s#].*\n{_INDENTED}.*\n(?s:.*?)^{_INDENTED}": _NESTED,
}


def refuse(text: str, suffix: str) -> None:
    """A file that has nothing but `a -> b` means that in any of these formats."""
    is_d2 = "->" in text[:_OPENING_SIZE] and _D2.search(text[:_OPENING_SIZE])
    if (suffix in _NAMED or is_d2) and not ("->" in text and _PLAIN_ARROWS.fullmatch(text)):
        raise DiametralError(f"it is {_NAMED.get(suffix, 'D2')}; {_GRAPH}")
    for opening, what in _KNOWN.items():
        if found := re.match(opening, text[:_OPENING_SIZE]):
            start = len(found[0]) - len(found[0].lstrip())
            first = text[start:_OPENING_SIZE].partition("\n")[0]
            raise DiametralError(f"line {line_at(text, start)}, {quoted(first)}: it is {what}")


def may_be_an_outline(suffix: str) -> bool:
    return suffix in (".md", ".markdown") or not any(suffix[1:] in each.split() for each in _SUFFIXES.values())


def check(document: Document, claim: Claim, reading: Reading) -> None:
    """Ask about a reading that the file gives by chance, for all that it shows."""
    sign = _sign_in_name(document) or _sign_in_lines(document, claim)
    if sign and not (document.text.startswith(OWN_OPENING) or _links_up(reading)):
        outline = [Offer("an outline", {"format": "tree"})] * (sign == _NESTED)
        raise Question(claim.offer(), *outline, fault=f"{sign}, and its names do not link up")


def _links_up(reading: Reading) -> bool:
    """Whether several elements have both something below and something above; or one, and little else is there."""
    if reading.order._marks.arcs is None:
        return False
    skeleton = reading.order._skeleton
    lower, upper = set(skeleton.lower.tolist()), set(skeleton.upper.tolist())
    is_one_piece = len(skeleton.lower) >= len(reading.order) - 1
    return len(lower & upper) > (0 if is_one_piece else 1)


def _sign_in_name(document: Document) -> str | None:
    """Arrows in every line, and a table with bars, are at home in any file."""
    kind = next((kind for kind, suffixes in _SUFFIXES.items() if document.suffix[1:] in suffixes.split()), None)
    is_drawn_table = document.is_delimited and document.is_regular and document.separator == "|"
    are_arrows = (
        re.fullmatch(r"(?:\s*+(?:#.*+|[^\n;=]+? -+> [^\n;=]++))++\s*", document.sample) and "->" in document.sample
    )
    return f"a file named {document.suffix} is {kind}" if kind and not (is_drawn_table or are_arrows) else None


def _sign_in_lines(document: Document, claim: Claim) -> str | None:
    """Cells may hold any sign, and what stands in brackets may be indented at will."""
    if (document.is_delimited and document.is_regular) or claim.format not in ("edges", "adjacency"):
        return None
    opening = document.sample[:_OPENING_SIZE]
    if re.match(r"\s*(?:\w+\s*:?=\s*)?(?:\{|\[\s*[\[(])", opening):
        return None
    return next((sign for pattern, sign in _SIGNS.items() if re.search(pattern, opening)), None)
