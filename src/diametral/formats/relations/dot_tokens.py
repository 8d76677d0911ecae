"""DOT text as tokens, each with a one-character kind, so that regular expressions can find its statements."""

import html
import re
from dataclasses import dataclass, field

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.source import line_at

_KEYWORDS = {"digraph": "D", "graph": "G", "strict": "T", "subgraph": "S", "node": "N", "edge": "E"}
SPELLING = {kind: word for word, kind in _KEYWORDS.items()} | {">": "->"}

_STRING = r'"(?:[^"\\]|\\(?s:.))*+"'
_TOKEN = re.compile(
    rf"(?:\s|//.*|#.*|/\*(?s:.*?)\*/)*+(?:(?P<string>{_STRING}(?:\s*\+\s*{_STRING})*)|(?P<sign>->|--|[][{{}}=;,:<])"
    r"|(?P<word>-?[0-9]*\.[0-9]+|-?[0-9]+\.?(?![\w\x80-\U0010ffff])|[\w\x80-\U0010ffff]+)|(?P<other>\S)|\Z)"
)


@dataclass
class Tokens:
    """Kinds are 'i' for an identifier, '>' for an arrow, a capital for a keyword, or the punctuation itself."""

    text: str
    kinds: list[str] = field(default_factory=list)
    values: list[str] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)
    markup: set[int] = field(default_factory=set)
    partner: dict[int, int] = field(default_factory=dict)  # Of each opening brace.

    def error(self, i: int, message: str) -> DiametralError:
        return DiametralError(f"line {line_at(self.text, self.offsets[min(i, len(self.offsets) - 1)])}: {message}")

    def name(self, i: int) -> str:
        return re.sub(r'\\(["\\])', r"\1", self.values[i])

    def label(self, i: int, node: str) -> str:
        if i in self.markup:
            return " ".join(html.unescape(re.sub("<[^>]*>", " ", self.values[i])).split())
        escapes = {"N": node, "n": "\n", "l": "\n", "r": "\n", '"': '"', "\\": "\\"}
        entities = r"\\(.)|&#?\w{1,8};"
        return re.sub(entities, lambda m: escapes.get(m[1], m[0]) if m[1] else html.unescape(m[0]), self.values[i])


def tokenise(text: str) -> Tokens:
    tokens, opened, offset = Tokens(text), [], 0
    while (found := _TOKEN.match(text, offset)) and (group := found.lastgroup):
        i, value, offset = len(tokens.kinds), found[group], found.end()
        tokens.offsets.append(found.start(group))
        kind = _KEYWORDS.get(value.lower(), "i") if group == "word" else "i" if group == "string" else value[-1]
        if group == "other":
            raise tokens.error(i, "this string is never closed" if value == '"' else f"unexpected {quoted(value)}")
        if group == "string":
            value = "".join(part[1:-1] for part in re.findall(_STRING, value))
            value = re.sub(r"(\\\\)|\\\n", r"\1", value)
        elif value == "<":
            kind, offset = "i", _markup_end(tokens, offset)
            value = text[found.end() : offset - 1]
            tokens.markup.add(i)
        elif value == "{":
            opened.append(i)
            check("nesting", len(opened), "the file", exact=False)
        elif value == "}":
            if not opened:
                raise tokens.error(i, "this } closes nothing")
            tokens.partner[opened.pop()] = i
        tokens.kinds.append(kind)
        tokens.values.append(value)
    if opened:
        raise tokens.error(opened[-1], "this { is never closed")
    return tokens


def _markup_end(tokens: Tokens, offset: int) -> int:
    depth = 1
    for bracket in re.compile("[<>]").finditer(tokens.text, offset):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise tokens.error(len(tokens.kinds), "this < is never closed")
