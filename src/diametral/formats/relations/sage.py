"""The list of pairs that Sage's `cover_relations()` prints. It is parsed, never evaluated."""

import ast
import json
import warnings
from collections.abc import Hashable
from typing import Any

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options, Reading
from diametral.formats.source import check_brackets


def frozen(value: Any) -> Hashable:
    """A literal as an element: lists become tuples, and sets frozensets."""
    if isinstance(value, list | tuple):
        return tuple(map(frozen, value))
    if isinstance(value, set) or value == {}:
        return frozenset(map(frozen, value))
    if not isinstance(value, str | int | float) or value != value:
        raise DiametralError(f"{quoted(value)} cannot name an element")
    return value


def read(text: str, options: Options) -> Reading:
    check_brackets(text)
    try:
        pairs = json.loads(text)
    except ValueError:
        pairs = _literal(text)
    return read_pairs(pairs, options)


def read_pairs(pairs: Any, options: Options) -> Reading:
    if not isinstance(pairs, list):
        raise DiametralError("expected a list of pairs, such as [[0, 1], [0, 2]]")
    for number, pair in enumerate(pairs, 1):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise DiametralError(f"entry {number}, {quoted(pair)}, is not a pair [lower, upper]")
    return options.relation("list of pairs", ((frozen(x), frozen(y)) for x, y in pairs))


def _literal(text: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.literal_eval(text.rstrip())
    except SyntaxError as error:
        raise DiametralError(f"line {error.lineno}: {error.msg}") from None
    except (ValueError, TypeError, RecursionError, MemoryError):
        raise DiametralError("the list may hold only numbers, quoted strings, and lists or sets of them") from None
