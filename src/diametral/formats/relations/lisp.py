"""Lisp: LatDraw's list of `(element (upper covers))`, and conexp-clj's sets of objects, attributes and pairs."""

import re
from collections.abc import Iterator
from functools import partial

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, lattice_of, relation
from diametral.formats.options import Options
from diametral.formats.text.source import line_at

CONTEXT_OPENING = r"conexp-clj\s+simple\b"
LATDRAW_OPENING = r"(?:\s|;.*)*+'?\(\s*(?:;.*\s*)*+(?i:setq\s|def\w+\s|make-finite-lattice\b|\([^\n,]*?(?:\(|\snil\b))"

Expression = str | list["Expression"]

_STRING = r'"((?:[^"\\]|\\(?s:.))*+)"'
_LISP = re.compile(rf""";.*|{_STRING}|(\()|(\))|("|[^\s()";'][^\s()";]*)""")
_CLOJURE = re.compile(rf"""{_STRING}|(#?[{{\[(])|([]}})])|("|[^][(){{}}\s,"]+)""")


def read_context(text: str, options: Options) -> Reading:
    match _parse(re.sub(CONTEXT_OPENING, "", text, count=1), _CLOJURE):
        case [[":context", [list(objects), list(attributes), list(pairs)]]]:
            if odd := [pair for pair in pairs if not isinstance(pair, list) or len(pair) != 2]:
                raise DiametralError(f"{quoted(_name(odd[0]))} is not a pair of an object and an attribute")
            name = partial(_name, brackets="[]")
            crosses = ((name(pair[0]), name(pair[1])) for pair in pairs)
            return lattice_of(options, list(map(name, objects)), list(map(name, attributes)), crosses)
    raise DiametralError("a context of conexp-clj has the form {:context [#{objects} #{attributes} #{pairs}]}")


def read_latdraw(text: str, options: Options) -> Reading:
    """The list may stand inside calls such as `(setq name ...)`."""
    covers: dict[str, list[str]] = {}
    for entry in options.choose(list(_entry_lists(_parse(text, _LISP))), "lattice"):
        match entry:
            case [element, list(above), *_]:
                covers.setdefault(_name(element), []).extend(map(_name, above))
            case [element] | [element, "nil" | "NIL", *_]:
                covers.setdefault(_name(element), [])
            case _:
                raise DiametralError(f"{quoted(_name(entry))} is not of the form (element (upper covers))")
    pairs = [(x, y) for x, above in covers.items() for y in above]
    for x, y in pairs:
        if y not in covers:
            raise DiametralError(f"{quoted(y)} is given as a cover of {quoted(x)}, but has no entry of its own")
    return relation("LatDraw lattice", options, pairs, covers, meaning="order")


def _parse(text: str, tokens: re.Pattern[str]) -> list[Expression]:
    """Every kind of brackets gives a list."""
    stack: list[list[Expression]] = [[]]
    opened: list[int] = []
    for token in tokens.finditer(text):
        string, opening, closing, symbol = token.groups()
        if opening:
            stack.append([])
            opened.append(token.start())
            check("nesting", len(opened), "the file", exact=False)
        elif closing and opened:
            stack[-2].append(stack.pop())
            opened.pop()
        elif closing or symbol == '"':
            raise DiametralError(f"line {line_at(text, token.start())}: this {token[0]} has no partner")
        elif symbol or string is not None:
            stack[-1].append(symbol or re.sub(r"\\(.)", r"\1", string))
    if opened:
        raise DiametralError(f"line {line_at(text, opened[-1])}: a bracket is never closed")
    return stack[0]


def _entry_lists(expressions: list[Expression]) -> Iterator[list[Expression]]:
    """A list that begins with a symbol is a call, and one that begins with a list holds the entries."""
    for expression in expressions:
        if isinstance(expression, list) and expression:
            yield from [expression] if isinstance(expression[0], list) else _entry_lists(expression)


def _name(expression: Expression, brackets: str = "()") -> str:
    if isinstance(expression, str):
        return expression
    return brackets[0] + " ".join(_name(part, brackets) for part in expression) + brackets[1]
