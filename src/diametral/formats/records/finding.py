"""Where a file has records: in a list, or as a mapping from their ids. Either may stand at any depth."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from diametral._limits import check
from diametral.formats.text import headings

Record = dict[str, Any]


@dataclass(eq=False)
class Collection:
    """`path` leads to it. `ids` are the keys of a mapping, whose `other_keys` have no records."""

    path: tuple[str, ...]
    records: list[Record]
    ids: list[Any] | None = None
    other_keys: list[str] = field(default_factory=list)

    @property
    def place(self) -> str:
        return ".".join(self.path) or "the top"

    @cached_property
    def fields(self) -> dict[str, dict[int, Any]]:
        """For each key, its value in each record that has it. One a level deeper is named as in `spec.needs`."""
        found: dict[str, dict[int, Any]] = {}
        for row, record in enumerate(self.records):
            for key, value in record.items():
                found.setdefault(key, {})[row] = value
                for inner, deeper in value.items() if isinstance(value, dict) and not headings.side_of(key) else ():
                    found.setdefault(f"{key}.{inner}", {})[row] = deeper
        return found


def is_empty(value: Any) -> bool:
    return value is None or value != value or value in ("", "~", "null")


def whole_file(data: Any) -> Collection | None:
    """A list that is all that the file holds, perhaps under one key; also where pandas wrote it by columns."""
    match data:
        case [dict(), *_] if not _has_keyed_items(data):
            return Collection((), data)
        case {"columns": list(keys), "data": [list(), *_] as rows}:
            records = [dict(zip(map(str, keys), row, strict=False)) for row in rows if isinstance(row, list)]
            return Collection((), records)
        case dict() if len(data) == 1 and isinstance(only := next(iter(data.values())), list):
            inner = whole_file(only)
            return inner and Collection(tuple(data), inner.records)
        case dict() if len(data) > 1 and all(isinstance(column, dict) and "0" in column for column in data.values()):
            rows = next(iter(data.values()))
            return Collection((), [{key: column.get(row) for key, column in data.items()} for row in rows])
    return None


def collections_in(data: Any, path: tuple[str, ...] = ()) -> Iterator[Collection]:
    """All that could be one, the outer ones first. Their fields decide which is."""
    check("nesting", len(path), "the file", exact=False)
    if found := _of_mapping(data, path) if isinstance(data, dict) else _of_list(data, path):
        yield found
    if found and found.ids is not None and isinstance(data, list):
        data = dict(zip(found.ids, found.records, strict=True))
    for key, value in data.items() if isinstance(data, dict) else enumerate(data, 1):
        if value and isinstance(value, dict | list):
            yield from collections_in(value, (*path, str(key)))


def _of_mapping(data: Record, path: tuple[str, ...]) -> Collection | None:
    """Where it holds lists in place of records, its own key says what they are, as in `needs: {b: [a]}`."""
    if any(isinstance(value, dict) for value in data.values()):
        kept = {key: value for key, value in data.items() if isinstance(value, dict) or is_empty(value)}
        records = [value if isinstance(value, dict) else {} for value in kept.values()]
        return Collection(path, records, list(kept), [key for key in data if key not in kept])
    return (
        Collection(path, [{path[-1]: value} for value in data.values()], list(data)) if path and len(data) > 1 else None
    )


def _of_list(data: list[Any], path: tuple[str, ...]) -> Collection | None:
    if _has_keyed_items(data):
        pairs = [(item, None) if isinstance(item, str) else next(iter(item.items())) for item in data]
        records = [value if isinstance(value, dict) else {} for _, value in pairs]
        return Collection(path, records, [key for key, _ in pairs])
    return Collection(path, data) if data and all(isinstance(item, dict) for item in data) else None


def _has_keyed_items(data: list[Any]) -> bool:
    """As in `[build, {test: {requires: [build]}}]`."""
    keyed = [item for item in data if not isinstance(item, str)]
    if not all(isinstance(item, dict) and len(item) == 1 for item in keyed):
        return False
    values = [value for item in keyed for value in item.values()]
    return any(isinstance(x, dict) for x in values) and all(isinstance(x, dict) or is_empty(x) for x in values)
