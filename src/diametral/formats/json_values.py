"""JSON text as values, and the parts of values that several of its shapes share."""

import json
from collections.abc import Hashable
from typing import Any

from diametral._text import parse_integer, quoted
from diametral.errors import DiametralError
from diametral.formats.relations.bracket_parser import frozen
from diametral.formats.source import check_brackets

loads = json.JSONDecoder(parse_int=parse_integer).decode


def parse(text: str) -> Any:
    check_brackets(text)
    try:
        return loads(text)
    except json.JSONDecodeError as error:
        raise DiametralError(f"line {error.lineno}, column {error.colno}: bad JSON: {error.msg}") from None


def field(item: Any, key: str) -> Any:
    if not isinstance(item, dict) or key not in item:
        raise DiametralError(f"{quoted(item)} has no {key!r}")
    return item[key]


def names(items: Any) -> list[Hashable]:
    if not isinstance(items, list):
        raise DiametralError(f"expected a list, and found {quoted(items)}")
    return [frozen(item) for item in items]


def pair(item: Any) -> tuple[Hashable, Hashable]:
    ends = names([field(item, "source"), field(item, "target")] if isinstance(item, dict) else item)
    if len(ends) != 2:
        raise DiametralError(f"{quoted(item)} is not a pair")
    return ends[0], ends[1]
