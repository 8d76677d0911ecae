"""JSON text as values, and the parts of values that several of its shapes share."""

import json
from collections.abc import Hashable, Sequence
from typing import Any

from diametral._text import parse_integer, quoted
from diametral.errors import DiametralError
from diametral.formats.text import colors
from diametral.formats.text.bracket_parser import frozen
from diametral.formats.text.source import check_brackets

loads = json.JSONDecoder(parse_int=parse_integer).decode


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of two values with one key, only the last would be seen. Texts may be comments, such as those under "//"."""
    found = dict(pairs)
    for key, value in pairs if len(found) < len(pairs) else ():
        if isinstance(value, dict | list) and value != found[key]:
            raise DiametralError(f"the key {quoted(key)} comes twice in one object")
    return found


def parse(text: str, *, checking_keys: bool = False) -> Any:
    check_brackets(text)
    try:
        return json.loads(text, parse_int=parse_integer, object_pairs_hook=_without_repeats if checking_keys else None)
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


def labels_of(ids: Sequence[Hashable], nodes: Sequence[Any]) -> dict[Hashable, str]:
    """From the first key for labels that any node has."""
    for key in ("label", "name", "title"):
        found = {x: node.get(key) for x, node in zip(ids, nodes, strict=True) if isinstance(node, dict)}
        if labels := {x: str(text) for x, text in found.items() if isinstance(text, str | int | float)}:
            return labels
    return {}


def colors_of(ids: Sequence[Hashable], nodes: Sequence[Any]) -> dict[Hashable, str | None]:
    return dict(zip(ids, map(colors.of_record, nodes), strict=True))
