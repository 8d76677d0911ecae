"""Nested brackets, as Python, Sage, GAP, Macaulay2 and textbooks write them. They are parsed, never evaluated."""

import ast
import re
import warnings
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from diametral._limits import check, limit
from diametral._text import name_of, parse_integer, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Misfit

_CLOSING = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}
_TOKEN = re.compile(
    r"""(?P<skip>[^\S\n]+|\#(?!\w).*|(?<![^\n])\#.*)|(?P<sign>[][(){}⟨⟩,;\n]|:(?![^\s\[({]))"""
    r"""|(?P<string>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')"""
    r"""|(?P<word>(?:[^][(){}⟨⟩,;:\s"]|:(?=[^\s\[({]))++)|(?P<other>.)"""
)
_OPERATORS = re.compile(r"[<>=→≤]|^[-.…]+$")


@dataclass
class Bracketed:
    """What stands in a pair of brackets. In a dictionary, keys and values take turns."""

    bracket: str
    line: int
    items: list[Any] = field(default_factory=list)
    keyed: bool = False


def parse(text: str, start: int = 0, *, limited: bool = False) -> Bracketed:
    """The items from `start` on, in a group without brackets. If `limited`, the names count against the limit.

    Commas separate items. Line breaks do too, outside all brackets; and spaces, in a text that has no comma.
    """
    line = text.count("\n", 0, start) + 1
    stack = [Bracketed("", line)]
    spaces_separate = "," not in text
    names: set[str] = set()
    most = limit("elements")
    previous = "separator"
    for token in _TOKEN.finditer(text, start):
        kind, value, group = token.lastgroup, token[0], stack[-1]
        if kind == "skip":
            continue
        if value == "\n":
            line += 1
            previous = "separator" if len(stack) == 1 or previous == "separator" else "group"
        elif value in (",", ";", ":"):
            if previous == "separator" or (value == ":" and (group.bracket != "{" or len(group.items) % 2 == 0)):
                raise Misfit(line, f"this {value!r} is out of place")
            group.keyed |= value == ":"
            previous = "separator"
        elif value == _CLOSING.get(group.bracket):
            stack.pop()
            previous = "group"
        elif kind == "word" and previous == "word" and not spaces_separate and not _OPERATORS.search(value):
            group.items[-1] = f"{group.items[-1]} {value}"
        elif previous != "separator" and not (spaces_separate and group.bracket):
            raise Misfit(line, f"a comma or a bracket was expected before {quoted(value)}")
        elif value in _CLOSING:
            stack.append(Bracketed(value, line))
            group.items.append(stack[-1])
            check("nesting", len(stack) - 1, "the file", exact=False)
            previous = "separator"
        elif kind == "string" or (kind == "word" and not _OPERATORS.search(value)):
            group.items.append(_string(value, line) if kind == "string" else _word(value, line))
            previous = kind
            names.add(value)
            if limited and len(names) > most:
                check("elements", len(names), "the order", exact=False)
        else:
            raise Misfit(line, f"{quoted(value)} is not understood")
    if len(stack) > 1:
        raise Misfit(stack[-1].line, f"this {stack[-1].bracket} is never closed")
    return stack[0]


def _string(token: str, line: int) -> str:
    if "\\" not in token:
        return token[1:-1]
    try:
        with warnings.catch_warnings(action="ignore"):
            return str(ast.literal_eval(token))
    except (SyntaxError, ValueError):
        raise Misfit(line, f"{quoted(token)} has a bad escape") from None


def _word(word: str, line: int) -> Any:
    if word == "∅":
        return Bracketed("{", line)
    return parse_integer(word) if re.fullmatch("0|-?[1-9][0-9]*", word) else word


def frozen(value: Any) -> Hashable:
    """A group or a literal as an element: lists become tuples, and sets frozensets."""
    if isinstance(value, str):
        return value
    if isinstance(value, Bracketed):
        if value.keyed:
            raise DiametralError(f"line {value.line}: a dictionary cannot name an element")
        value = set(map(frozen, value.items)) if value.bracket == "{" else value.items
    if isinstance(value, list | tuple):
        return tuple(map(frozen, value))
    if isinstance(value, set | frozenset) or value == {}:
        return frozenset(map(frozen, value))
    if not isinstance(value, int | float) or value != value:
        raise DiametralError(f"{quoted(value)} cannot name an element")
    return value


def shown(value: Any) -> str:
    """For a message."""
    return quoted(name_of(frozen(value)))
