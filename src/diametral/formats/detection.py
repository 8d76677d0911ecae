"""Recognising the formats that announce themselves. What remains is a table or an edge list."""

import re

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import Format, Options, ambiguous

_DOT_COMMENTS = r"(?:\s|//.*|#.*|/\*(?s:.*?)\*/)*+"
_OPENINGS: dict[Format, str] = {
    "cex": r"(?:<[?!][^<]*+)*+<ConceptualSystem\b",
    "graphml": r"(?:<[?!](?:--(?s:.*?)-->\s*|[^<]*+))*+<(?:\w+:)?graphml\b",
    "json": r'\{\s*"(?:[^"\\]|\\.)*+"\s*:',
    "sage": r"\[\s*(?:\]\s*\Z|[\[(](?s:.*)\]\s*\Z|[\[(][^\n]*,\s*\n)",
    "dot": rf'(?i:{_DOT_COMMENTS}(?:strict\s+)?(?:di)?graph\b{_DOT_COMMENTS}(?:[\w.]+|"[^"]*")?{_DOT_COMMENTS}\{{)',
    "cxt": r"[Bb][ \t]*+\n\s*+(?:[^\n]*+\n\s*+)??[0-9]++[ \t]*+\n\s*+[0-9]++[ \t]*(?:\n|\Z)",
    "digraph6": r"(?:>>digraph6<<)?&[?-~]+[ \t]*(?:\n|\Z)",
    "lat": r"(?:\s|;.*)*+'?\(\s*(?:;.*\s*)*+(?i:setq\s|def\w+\s|make-finite-lattice\b|\([^\n,]*?(?:\(|\snil\b))",
}
_BY_SUFFIX: dict[str, Format] = {
    ".cex": "cex", ".graphml": "graphml", ".json": "json", ".dot": "dot", ".gv": "dot", ".cxt": "cxt",
    ".d6": "digraph6", ".lat": "lat", ".fimi": "fimi",
}  # fmt: skip
_MOST_TITLE_LINES = 3


def detect(text: str, suffix: str, options: Options) -> tuple[Format | None, str]:
    """The format, or None for a table or an edge list; and the text with any title blanked out."""
    candidates = [name for name in _OPENINGS if options.format in (None, name)]
    for skipped, line in enumerate(re.finditer(r"\S.*", text)):
        if skipped > _MOST_TITLE_LINES:
            break
        for name in candidates:
            if re.compile(_OPENINGS[name]).match(text, line.start()) and (not skipped or _follows_title(name, text)):
                if title := text[: line.start()].strip():
                    options.notes.append(f"skipped the title {quoted(title)}")
                return name, "\n" * text.count("\n", 0, line.start()) + text[line.start() :]
        if re.match(r"""[\[{("<]|<\?xml""", line[0]):
            break
    if options.format:
        return options.format, text
    if re.match(r"\s*<(?:\?xml|!DOCTYPE|!--|svg\b|html\b)", text):
        raise DiametralError("it is XML, but neither GraphML nor a ConExp context")
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix], text
    return ("fimi" if not options.columns and _is_fimi(text, suffix) else None), text


def _follows_title(name: Format, text: str) -> bool:
    """A later line of an edge list may look like these openings, so ask for more."""
    if name == "cxt":
        return bool(re.search(r"^[ \t]*[.Xx]+\s*\Z", text, re.MULTILINE))
    return name != "digraph6"


def _is_fimi(text: str, suffix: str) -> bool:
    if re.search(r"[^0-9\s]", text):
        return False
    rows = [row for line in text.split("\n") if (row := line.split())]
    if any(len(row) > 2 and len(set(row)) < len(row) for row in rows) and len({len(row) for row in rows}) == 1:
        return False  # A FIMI row names no attribute twice; this is a table of numbers.
    fimi = ("a FIMI context", "--format fimi")
    longest = max(map(len, rows))
    if longest <= 2:
        if suffix == ".dat":
            raise ambiguous("these lines of numbers", fimi, ("an edge list", "--format edges"))
        return False
    if suffix != ".dat":
        if all(len(row) == 3 for row in rows):
            raise ambiguous("three numbers a line", fimi, ("edges with weights", "--format edges --columns 1,2"))
        if 2 * sum(len(row) == 2 for row in rows) > len(rows):
            line = next(i for i, line in enumerate(text.split("\n"), 1) if len(line.split()) > 2)
            raise ambiguous("it", fimi, (f"an edge list with too many names in line {line}", "--format edges"))
    return True
