"""conexp-clj's `simple` contexts: three Clojure sets, of objects, of attributes and of pairs."""

import re
from typing import Any

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, lattice_of
from diametral.formats.options import Options
from diametral.formats.text.source import line_at

OPENING = r"conexp-clj\s+simple\b"

_TOKEN = re.compile(
    r'[\s,]*+(?:(?P<open>#?[{\[(])|(?P<close>[]})])|"(?P<text>(?:[^"\\]|\\.)*+)"|(?P<word>[^][(){}\s,"]+)|\S)'
)


def read(text: str, options: Options) -> Reading:
    opening = re.compile(rf"\s*(?:{OPENING})?").match(text)
    match _parse(text, opening.end() if opening else 0):
        case [[":context", [list(objects), list(attributes), list(pairs)]]]:
            if odd := [pair for pair in pairs if not isinstance(pair, list) or len(pair) != 2]:
                raise DiametralError(f"{quoted(_name(odd[0]))} is not a pair of an object and an attribute")
            crosses = ((_name(g), _name(m)) for g, m in pairs)
            return lattice_of(options, list(map(_name, objects)), list(map(_name, attributes)), crosses)
    raise DiametralError("a context of conexp-clj has the form {:context [#{objects} #{attributes} #{pairs}]}")


def _parse(text: str, start: int) -> list[Any]:
    """Every kind of brackets gives a list."""
    stack: list[list[Any]] = [[]]
    for token in _TOKEN.finditer(text, start):
        if token["open"]:
            stack.append([])
            stack[-2].append(stack[-1])
            check("nesting", len(stack) - 1, "the file", exact=False)
        elif token["close"] and len(stack) > 1:
            stack.pop()
        elif token["text"] is not None or token["word"]:
            stack[-1].append(token["word"] or re.sub(r'\\(["\\])', r"\1", token["text"]))
        else:
            raise DiametralError(f"line {line_at(text, token.end())}: {quoted(token[0].strip())} is out of place")
    if len(stack) > 1:
        raise DiametralError(f"line {line_at(text, len(text.rstrip()))}: a bracket is never closed")
    return stack[0]


def _name(value: Any) -> str:
    return value if isinstance(value, str) else f"[{' '.join(map(_name, value))}]"
