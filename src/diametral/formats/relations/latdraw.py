"""LatDraw: a Lisp list of `(element (upper covers))`, perhaps inside calls such as `(setq name ...)`."""

import re
from collections.abc import Iterator

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.text.source import line_at

OPENING = r"(?:\s|;.*)*+'?\(\s*(?:;.*\s*)*+(?i:setq\s|def\w+\s|make-finite-lattice\b|\([^\n,]*?(?:\(|\snil\b))"

Expression = str | list["Expression"]

_TOKEN = re.compile(r""";.*|"((?:[^"\\]|\\(?s:.))*+)"|([()"]|[^\s()";'][^\s()";]*)""")


def read(text: str, options: Options) -> Reading:
    covers: dict[str, list[str]] = {}
    for entry in options.choose(list(_entry_lists(_parse(text))), "lattice"):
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
    return relation("LatDraw lattice", options, pairs, covers)


def _parse(text: str) -> list[Expression]:
    stack: list[list[Expression]] = [[]]
    opened: list[int] = []
    for token in _TOKEN.finditer(text):
        string, symbol = token.groups()
        if symbol == "(":
            stack.append([])
            opened.append(token.start())
            check("nesting", len(opened), "the file", exact=False)
        elif symbol == ")" and opened:
            stack[-2].append(stack.pop())
            opened.pop()
        elif symbol in (")", '"'):
            raise DiametralError(f"line {line_at(text, token.start())}: this {symbol} has no partner")
        elif symbol or string is not None:
            stack[-1].append(symbol or re.sub(r"\\(.)", r"\1", string))
    if opened:
        raise DiametralError(f"line {line_at(text, opened[-1])}: this ( is never closed")
    return stack[0]


def _entry_lists(expressions: list[Expression]) -> Iterator[list[Expression]]:
    """A list that begins with a symbol is a call, and one that begins with a list holds the entries."""
    for expression in expressions:
        if isinstance(expression, list) and expression:
            yield from [expression] if isinstance(expression[0], list) else _entry_lists(expression)


def _name(expression: Expression) -> str:
    return expression if isinstance(expression, str) else f"({' '.join(map(_name, expression))})"
