"""Where a file has records: in a list, or as a mapping from their ids. Either may stand at any depth."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from diametral._limits import check
from diametral.formats.text import headings

Record = dict[str, Any]
Path = tuple[str, ...]

_MOST_KEYS = 50  # A mapping with more keys holds records, and is none.


@dataclass(eq=False)
class Collection:
    """`paths` lead to it, or to each of its parts. `ids` are the keys of a mapping."""

    paths: list[Path]
    records: list[Record]
    ids: list[Any] | None = None

    @property
    def place(self) -> str:
        return ", ".join(".".join(path) for path in self.paths) or "the top"

    @cached_property
    def fields(self) -> dict[str, dict[int, Any]]:
        """For each key, its value in each record that has it. One a level deeper is named as in `spec.needs`."""
        found: dict[str, dict[int, Any]] = {}
        for row, record in enumerate(self.records):
            for key, value in record.items():
                found.setdefault(key, {})[row] = value
                is_part = isinstance(value, dict) and len(record) < _MOST_KEYS and not headings.side_of(key)
                for inner, deeper in value.items() if is_part else ():
                    found.setdefault(f"{key}.{inner}", {})[row] = deeper
        return found


def is_empty(value: Any) -> bool:
    return value is None or value != value or value in ("", "~", "null")


def as_record(value: Any) -> Record:
    return value if isinstance(value, dict) else {}


def from_pandas(data: Any) -> Any:
    """A table that pandas wrote by columns, or with its headings apart, as a list of records."""
    match data:
        case {"columns": list(keys), "data": [list(), *_] as rows}:
            return [dict(zip(map(str, keys), row, strict=False)) for row in rows if isinstance(row, list)]
        case dict() if len(data) > 1 and all(isinstance(column, dict) and "0" in column for column in data.values()):
            return [{key: column.get(row) for key, column in data.items()} for row in next(iter(data.values()))]
    return data


def collections_in(data: Any, nesting: Callable[[str], bool], path: Path = ()) -> Iterator[Collection]:
    """All that could be one, the outer ones first. Records under a key for which `nesting` holds are of the same."""
    check("nesting", len(path), "the file", exact=False)
    keys = _nesting_keys([data], nesting) if not path and isinstance(data, dict) else []
    if any(_under(item, key) for key in keys for item in _under(data, key)):  # With two levels, it is only a frame.
        data = [data]
    found = _of_mapping(data, path) if isinstance(data, dict) else _of_list(data, path)
    if found and found.ids is None and (keys := _nesting_keys(found.records, nesting)):
        for record in found.records:  # The list grows on the way.
            found.records += [item for key in keys for item in _under(record, key)]
        data = [{key: value for key, value in record.items() if key not in keys} for record in found.records]
    elif found and found.ids is not None and isinstance(data, list):
        data = dict(zip(found.ids, found.records, strict=True))
    if found:
        yield found
    for key, value in data.items() if isinstance(data, dict) else enumerate(data, 1):
        if isinstance(value, dict | list) and _may_hold_records(value, is_record=bool(found)):
            yield from collections_in(value, nesting, (*path, str(key)))


def _may_hold_records(value: Record | list[Any], *, is_record: bool) -> bool:
    inner = value.values() if isinstance(value, dict) else value
    return not is_record or any(isinstance(item, dict | list) for item in inner)


def _nesting_keys(records: list[Record], nesting: Callable[[str], bool]) -> list[str]:
    """The keys under which whole records stand, as in `{name: a, children: [{name: b, children: […]}]}`."""
    keys = filter(nesting, dict.fromkeys(key for record in records for key in record))
    return [key for key in keys if any(key in item for record in records for item in _under(record, key))]


def _under(record: Record, key: str) -> list[Record]:
    value = record.get(key)
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def _of_mapping(data: Record, path: Path) -> Collection | None:
    """Where it holds lists in place of records, its own key says what they are, as in `needs: {b: [a]}`."""
    if any(isinstance(value, dict) for value in data.values()):
        kept = {key: as_record(value) for key, value in data.items() if isinstance(value, dict) or is_empty(value)}
        return Collection([path], list(kept.values()), list(kept))
    if path and len(data) > 1 and headings.hints_at_links(path[-1]):
        return Collection([path], [{path[-1]: value} for value in data.values()], list(data))
    return None


def _of_list(data: list[Any], path: Path) -> Collection | None:
    """Its items may be keyed, as in `[build, {test: {requires: [build]}}]`."""
    items = [item for item in data if not isinstance(item, str)]
    if not items or not all(isinstance(item, dict) for item in items):
        return None
    values = [value for item in items for value in item.values()] if all(len(item) == 1 for item in items) else []
    if any(isinstance(x, dict) for x in values) and all(isinstance(x, dict) or is_empty(x) for x in values):
        pairs = [(item, None) if isinstance(item, str) else next(iter(item.items())) for item in data]
        return Collection([path], [as_record(value) for _, value in pairs], [key for key, _ in pairs])
    return Collection([path], items) if len(items) == len(data) else None


def beside(data: Any, paths: list[Path], path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """All that the file has on the way to some collections, and that is in none of them."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data, 1):
        place = (*path, str(key))
        if path in paths:
            if isinstance(data, dict) and not (isinstance(value, dict) or headings.hints_at_links("".join(path[-1:]))):
                yield place, value
        elif any(each[: len(place)] == place for each in paths):
            yield from beside(value, paths, place)
        else:
            yield place, value
