"""Records as rows of cells: a record is a row, and a key a heading."""

from collections.abc import Container, Hashable
from typing import Any

from diametral._text import name_of, quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.records.finding import Collection, Record, is_empty
from diametral.formats.rows.row import Names, Row
from diametral.formats.tables.columns import Table
from diametral.formats.text import headings
from diametral.formats.text.bracket_parser import frozen

OWN_KEY = "(key)"  # The heading for the keys of a mapping.

_ID_KEYS = ("id", "key", "name", "ref")


def table_of(collection: Collection, options: Options) -> Table | None:
    """The ids come first, and then the keys that may name records. None if there are no two such columns."""
    fields, size = dict(collection.fields), len(collection.records)
    links = {key for key in fields if is_link(key, options)}
    ids = [key for word in _ID_KEYS for key in fields if key.rpartition(".")[2].casefold() == word]
    ids = sorted((key for key in ids if "." not in key or len(fields[key]) == size), key=lambda key: "." in key)
    ids += [key for key, values in fields.items() if len(values) == size and not any(map(is_nested, values.values()))]
    if collection.ids is not None:
        fields[OWN_KEY], ids = dict(enumerate(collection.ids)), [OWN_KEY, *ids]
        renamed = [fields.get("name", {}).get(row, own) for row, own in enumerate(collection.ids)]
        if len(set(collection.ids)) < size and not any(map(is_nested, renamed)):  # As in CircleCI's jobs.
            fields[OWN_KEY] = dict(enumerate(renamed))
    ids = [key for key in ids if key not in links and not any(map(is_nested, fields[key].values()))]
    elements: dict[str, Hashable] = {}
    columns = {key: [_text(fields[key].get(row), elements, is_id=key == OWN_KEY) for row in range(size)] for key in ids}
    names = {name for cells in columns.values() for name in cells} - {""}
    ends = [list(fields)[j] for j in headings.named_ends(list(fields)) or ()]
    for key, values in fields.items():
        if key not in columns and (key in links or key in ends or _may_name(values, names)):
            is_strict = (key in links and ("." not in key or options.names_neighbours)) or key in ends
            columns[key] = [_cell(key, values.get(row), names, elements, is_strict) for row in range(size)]
    if len(columns) < 2:
        return None
    columns = dict(sorted(columns.items(), key=lambda item: item[0].casefold())) if ends and not links else columns
    rows = [Row(i, list(cells)) for i, cells in enumerate(zip(*columns.values(), strict=True))]
    return Table(rows, Row(0, list(columns)), None, range(len(columns)), records=collection.records, elements=elements)


def is_link(key: str, options: Options) -> bool:
    if options.names_neighbours:
        return any(asked in (key, key.rpartition(".")[2]) for asked in (*options.predecessors, *options.successors))
    return headings.side_of(key) is not None


def is_nested(value: Any) -> bool:
    return isinstance(value, list | dict)


def _text(value: Any, elements: dict[str, Hashable], *, is_id: bool = False) -> str:
    """So 1 and "1" are the same id, as they are to d3. pandas writes 1 as 1.0 in a column with gaps."""
    if isinstance(value, str):
        elements.setdefault(value or "''", value)
        return value or ("''" if is_id else "")
    if type(value) is int and value.bit_length() < 64:  # Most other ids, and quickly.
        elements.setdefault(str(value), value)
        return str(value)
    if value is None or value != value:
        return ""
    value = int(value) if isinstance(value, float) and value.is_integer() else value
    element = frozen(value) if isinstance(value, int | float | list) else str(value)
    elements.setdefault(text := name_of(element), element)
    return text


def _may_name(values: dict[int, Any], names: Container[str]) -> bool:
    """A quick test, since a mapping of names gives as many fields as it has keys."""
    parts = (x for value in values.values() for x in (value if is_nested(value) else [value]))
    return any(not is_nested(part) and _text(part, {}) in names for part in parts)


def _cell(key: str, value: Any, names: Container[str], elements: dict[str, Hashable], is_strict: bool) -> str:
    """One id, a text that a table would take apart, a list, or the keys of a mapping."""
    if not is_nested(value):
        text = _text(value, elements)
        return "" if is_empty(text) and text not in names else text
    if isinstance(value, dict):
        items = _in_mapping(value, names)
    else:
        items = [_in_record(item, names) if isinstance(item, dict) else item for item in value]
    if odd := [item for item in items if isinstance(item, dict) or item in (None, "")]:
        if is_strict:
            raise DiametralError(f"the key {quoted(key)} has {quoted(odd[0])}, which is no name")
        return ""
    return Names.of([_text(item, elements) for item in items])


def _in_mapping(value: Record, names: Container[str]) -> list[Any]:
    """Its keys; or the id in it, if it is a record; or the ids in its lists, as in `{nodes: [a], macros: [m]}`."""
    if any(key in names for key in value):
        return list(value)
    if value and all(isinstance(inner, list) for inner in value.values()):
        return [x for inner in value.values() if _may_name({0: inner}, names) for x in inner]
    own = _in_record(value, names)
    return [own] if any(map(headings.names_rows, value)) and own is not value and name_of(own) in names else list(value)


def _in_record(item: Record, names: Container[str]) -> Any:
    """A reference may say more, as `{task: build, optional: true}` does."""
    plain = {key: value for key, value in item.items() if isinstance(value, str | int | float)}
    named = [key for key in _ID_KEYS if key in plain][:1] or [key for key in plain if headings.names_rows(key)]
    texts = named or [key for key, value in plain.items() if isinstance(value, str)]
    named = [key for key in texts if _text(plain[key], {}) in names] or named
    return plain[named[0]] if len(named) == 1 else item
