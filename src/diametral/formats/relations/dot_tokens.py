"""DOT text as a stream of tokens."""

import re
from collections.abc import Iterator
from itertools import chain, islice, repeat
from typing import NamedTuple

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.text.source import line_at

COMMENTS = r"(?:\s|//.*|#.*|/\*(?s:.*?)\*/)*+"

EDGE_SIGNS = {"->", "--", "<-", "<->", "@->", "<-@", "@-@", "--@", "@--"}  # All but the first two are dagitty's.

_KEYWORDS = {"digraph", "graph", "strict", "subgraph", "node", "edge"}
_STRING = r'"(?:[^"\\]++|\\(?s:.))*+"'
_TOKEN = re.compile(
    rf"{COMMENTS}(?:(?P<sign>->|--|[][{{}}=;,:<])|(?P<string>{_STRING}(?:\s*\+\s*{_STRING})*)"
    r"|(?P<word>-?[0-9]*\.[0-9]+|-?[0-9]+\.?(?![\w\x80-\U0010ffff])|[\w\x80-\U0010ffff]+)|(?P<other>\S)|\Z)"
)
_DAGITTY_TOKEN = re.compile(
    rf"{COMMENTS}(?:(?P<sign>[<@]-[>@]|[<@]?--?[>@]|@?--|<-|[][{{}}=;,:])|(?P<string>{_STRING})"
    r"|(?P<word>-?[\w.]+)|(?P<other>\S)|\Z)"
)

_NAME = rf"{_STRING}(?!\s*\+)|[\w.]++"
# What stands at an end of an edge, or what must be passed over to find that. Labels in angle brackets end the scan.
_ENDS = re.compile(
    rf"(?:\s++|//.*|#.*|/\*(?s:.*?)\*/|\[(?:[^]\"<]++|{_STRING})*+\]|[;,{{}}])*+"
    rf"(?:({_NAME})\s*+-[->]\s*+({_NAME})|({_NAME})(?=\s*+[\[;])|[=:]\s*+(?:{_NAME})|{_STRING}|[\w.]++|[^<]|(?s:.*))"
)

_BATCH = 1000  # Matches between two looks at the limit on elements. A look at each would be slow.

Token = tuple[str, str, int]  # The kind, the value and the offset.


class AttributeValue(NamedTuple):
    """An attribute's value. It is `markup` if it stood in angle brackets."""

    text: str
    markup: bool = False


def error(text: str, offset: int, message: str) -> DiametralError:
    return DiametralError(f"line {line_at(text, offset)}: {message}")


def tokens(text: str, *, dagitty: bool = False) -> Iterator[Token]:
    """A kind is 'name', 'markup', 'end', or the keyword or punctuation itself."""
    offset, token = 0, _DAGITTY_TOKEN if dagitty else _TOKEN
    while (found := token.match(text, offset)) and (group := found.lastgroup):
        value, start, offset = found[group], found.start(group), found.end()
        if group == "word":
            yield (keyword if (keyword := value.lower()) in _KEYWORDS else "name"), value, start
        elif group == "string":
            if "+" in value or "\\" in value:
                joined = "".join(part[1:-1] for part in re.findall(_STRING, value))
                yield "name", re.sub(r"(\\\\)|\\\n", r"\1", joined), start
            else:
                yield "name", value[1:-1], start
        elif value == "<":
            offset = _markup_end(text, offset)
            yield "markup", text[start + 1 : offset - 1], start
        elif group == "sign":
            yield value, value, start
        else:
            raise error(text, start, "this string is never closed" if value == '"' else f"unexpected {quoted(value)}")
    while True:
        yield "end", "", len(text.rstrip())


def check_size(text: str) -> None:
    """Refuse a graph with too many nodes, by a scan that is several times as quick as parsing, and may miss some."""
    names: set[str] = set()
    most, found = limit("elements") + len(_KEYWORDS), _ENDS.finditer(text)  # The keywords are found too.
    while len(text) > most and (batch := list(map(re.Match.groups, islice(found, _BATCH)))):
        names.update(map(str.strip, filter(None, chain.from_iterable(batch)), repeat('"')))
        if len(names) > most:
            check("elements", len(names), "the graph", exact=False)


def _markup_end(text: str, offset: int) -> int:
    depth = 1
    for bracket in re.compile("[<>]").finditer(text, offset):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise error(text, offset, "this < is never closed")


def name(value: str) -> str:
    return re.sub(r'\\(["\\])', r"\1", value) if "\\" in value else value
