"""YAML as dictionaries, lists and texts.

The values are built from the parser's events. So no tag makes an object, `no` and `1.10` stay as they are written, and
an alias counts towards the limits as if it were written out.
"""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError

_PLAIN_TAG = re.compile(r"!|tag:yaml.org,2002:(?:str|int|float|bool|null|seq|map|set)")
_LINE_SIZE = 32  # Bytes that a value takes beside its text, on an indented line of its own.


class Tag(NamedTuple):
    """One that is a tool's own, such as `!reference`. `path` has the keys under which it stands."""

    name: str
    line: int
    path: tuple[str, ...]


@dataclass
class _Node:
    """The size is that of the value if it were written out."""

    value: Any
    line: int
    anchor: str | None = None
    size: int = _LINE_SIZE
    depth: int = 0
    is_merge_key: bool = False
    parts: list["_Node"] = field(default_factory=list)


def parse(text: str) -> tuple[Any, list[Tag]]:
    """The values, and the tags that they had. A stream of several documents gives a list."""
    import yaml

    anchors: dict[str, _Node] = {}
    open_nodes, size, tags = [_Node([], 1)], 0, []
    try:
        for event in yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
            line = event.start_mark.line + 1
            if (tag := getattr(event, "tag", None)) and not _PLAIN_TAG.fullmatch(tag):
                keys = (node.parts[-1].value for node in open_nodes if node.value == {} and len(node.parts) % 2)
                tags.append(Tag(tag, line, tuple(map(str, keys))))
            if isinstance(event, yaml.CollectionStartEvent):
                open_nodes.append(_Node({} if isinstance(event, yaml.MappingStartEvent) else [], line, event.anchor))
                check("nesting", len(open_nodes) - 1, "the file", exact=False)
                continue
            if isinstance(event, yaml.CollectionEndEvent):
                node = _closed(open_nodes.pop())
            elif isinstance(event, yaml.ScalarEvent):
                node = _Node(event.value, line, event.anchor, _LINE_SIZE + len(event.value))
                node.is_merge_key = event.value == "<<" and not event.style
            elif isinstance(event, yaml.AliasEvent):
                if event.anchor not in anchors:
                    raise DiametralError(f"line {line}: bad YAML: no finished anchor is named {quoted(event.anchor)}")
                node = anchors[event.anchor]
                size += node.size
                check("bytes", size, "the file, with its aliases written out,", exact=False)
                check("nesting", len(open_nodes) - 1 + node.depth, "the file, with its aliases written out,")
            else:
                continue
            if node.anchor and not isinstance(event, yaml.AliasEvent):
                anchors[node.anchor] = node
            open_nodes[-1].parts.append(node)
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
        place = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        raise DiametralError(f"{place}bad YAML: {problem or str(error).splitlines()[0]}") from None
    documents = [node.value for node in open_nodes[0].parts if node.value != ""]
    return documents[0] if len(documents) == 1 else documents, tags


def _closed(node: _Node) -> _Node:
    parts, node.parts = node.parts, []
    node.size += sum(part.size for part in parts)
    node.depth = 1 + max((part.depth for part in parts), default=0)
    node.value = _mapping(parts) if isinstance(node.value, dict) else [part.value for part in parts]
    return node


def _mapping(parts: list[_Node]) -> dict[str, Any]:
    """The key `<<` brings in the keys of other mappings, of which the first counts."""
    own: dict[str, Any] = {}
    merged: dict[str, Any] = {}
    for key, value in zip(parts[::2], (part.value for part in parts[1::2]), strict=True):
        others = value if isinstance(value, list) else [value]
        if key.is_merge_key and all(isinstance(other, dict) for other in others):
            merged = {name: item for other in [*reversed(others), merged] for name, item in other.items()}
        elif not isinstance(key.value, str):
            raise DiametralError(f"line {key.line}: a key is a list or a mapping; if this is a template, fill it in")
        elif key.value in own:
            raise DiametralError(f"line {key.line}: the key {quoted(key.value)} comes twice")
        else:
            own[key.value] = value
    return merged | own if merged else own
