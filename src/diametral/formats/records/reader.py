"""The records of an unknown tool. Any key may order them, so they are read unasked only if they are plain."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from diametral._text import FEW_EXAMPLES, MANY_CHOICES, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Question
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Offer, Options
from diametral.formats.records import cells, finding
from diametral.formats.records.finding import Collection
from diametral.formats.tables import neighbours
from diametral.formats.tables.columns import names_of
from diametral.formats.tables.edges import Edges
from diametral.formats.tables.neighbours import Neighbours
from diametral.formats.text import headings
from diametral.formats.text.cell_values import gives_no_sequence

_KEYS_FOR_EDGES = ("edges", "links", "arcs", "relations", "dependencies")
# Keys whose single value may bring in further records or links, or put the records in a sequence.
_MAY_ORDER = re.compile(
    r"(?i)include|import|extend|inherit|template|stage|phase|sequen|order$|serial|parallel|wait|\$ref|\$\{"
)
_MAY_BEAR = "may bear on the order, by the rules of a tool that is not known here"
_EXPRESSION = re.compile(r"\$[({].*|\{\{.*")


class NoRecords(DiametralError):
    """The file is well formed, and has no records that name each other."""


class _Found(NamedTuple):
    """A collection, with its one reading or the choices of a question. It `is_plain` if its own words are enough."""

    collection: Collection
    readings: Sequence[Edges | Neighbours] = ()
    is_plain: bool = False


def read(data: Any, syntax: str, options: Options) -> Reading:
    """`syntax` is JSON, YAML or TOML."""
    data = finding.from_pandas(data)
    options = replace(options, predecessors=_keys(options.predecessors), successors=_keys(options.successors))
    is_link = partial(cells.is_link, options=options)
    collections = list(finding.collections_in(data, is_link)) if cells.is_nested(data) else []
    found = [x for each in _joined(collections, options) if (x := _found(each, syntax, options)).readings]
    found = [each for each in found if each.is_plain] or found[:1]
    if not found:
        raise _refusal(collections, options)
    if len(found) > 1 and options.index is None:
        raise Question(
            *(Offer(f"the records under {quoted(x.collection.place)}", {"index": i}) for i, x in enumerate(found, 1))
        )
    collection, readings, is_plain = options.choose(found, "set of records")
    if isinstance(reading := readings[0], Neighbours) and not (is_plain and reading.is_directed and len(readings) == 1):
        keys = {column.heading for each in readings for column in each.columns}
        odd = [key for key in _not_plain(data, collection, reading) if key not in keys]
        fault = f"{listed(odd, FEW_EXAMPLES)} {_MAY_BEAR}" if odd else ""
        raise Question(*(claim.offer() for each in readings for claim in each.claims(options)), fault=fault)
    if collection.paths != [()]:
        options.notes.append(f"the records under {quoted(collection.place)}")
    if not options.names_neighbours and (odd := _not_plain(data if len(found) == 1 else None, collection, reading)):
        links = names_of(reading.columns if isinstance(reading, Edges) else reading.columns[1:])
        options.doubt(f"{listed(odd, FEW_EXAMPLES)} {_MAY_BEAR}", f"{links} alone giving the order")
    return reading.read(options, f"{syntax} records")


def _keys(given: Sequence[str | int]) -> list[str]:
    """As columns may, several keys may be given with commas between."""
    return [key for keys in given for key in str(keys).split(",")]


def _found(collection: Collection, syntax: str, options: Options) -> _Found:
    """Settings also have a 'source' or a 'requires'. So the names must link up, unless the file is one list in JSON."""
    if (collection.ids and not collection.ids[1:]) or (table := cells.table_of(collection, options)) is None:
        return _Found(collection)
    head, path = table.head, collection.paths[0]
    if options.names_neighbours:
        asked = (options.predecessors, options.successors)
        lower, upper = ([key for key in head if {key, key.split(".")[-1]} & set(keys)] for keys in asked)
        if len(lower + upper) < sum(map(len, asked)) or len(lower + upper) == len(head) != 2:
            return _Found(collection)
        (found,) = neighbours.readings(table, replace(options, predecessors=lower, successors=upper))
        is_linked = any(link.lists.hits for link in found.links)
        return _Found(collection, [found] if is_linked or collection.records[1:] else [], True)
    ends, is_data = headings.named_ends(head), collection.ids is None and not path and syntax == "JSON"
    lists = [] if ends and not any(map(headings.side_of, head)) else list(neighbours.readings(table, options))
    known = [link.lists for each in lists for link in each.links if headings.side_of(link.lists.column.heading)]
    if collection.ids is None and ends and not any(x.has_lists for x in known):
        edges = Edges(table, table.columns[ends[0]], table.columns[ends[1]])
        is_named = is_data or "".join(path[-1:]) in _KEYS_FOR_EDGES or (not path and len(collection.fields) == 2)
        return _Found(collection, [edges] if is_named or edges.link_up else [], True)
    is_plain = any(not x.may_be_counts and (is_data or 2 * x.hits >= len(x.arcs) > 0) for x in known)
    return _Found(collection, lists if is_plain or any(each.is_evident for each in lists) else [], is_plain)


def _joined(collections: list[Collection], options: Options) -> Iterator[Collection]:
    """Collections at one depth are one, if they name each other's records."""
    for depth in sorted({len(each.paths[0]) for each in collections}):
        level = [each for each in collections if len(each.paths[0]) == depth]
        own = {each: _ids(each) for each in level} if len(level) > 1 else {}
        mentioned = {each: _mentioned(each, options) - ids for each, ids in own.items()}
        missing = set().union(*mentioned.values())
        named = {each.paths[0][-1] for each, ids in own.items() if not missing.isdisjoint(ids)}
        group = [each for each in own if mentioned[each] or each.paths[0][-1] in named] if named else []
        ids = [name for each in group for name in own[each]]
        if len(group) > 1 and len(set(ids)) == len(ids) and len({each.ids is None for each in group}) == 1:
            keys = None if group[0].ids is None else [key for each in group for key in each.ids or ()]
            yield Collection([each.paths[0] for each in group], [x for each in group for x in each.records], keys)
            level = [each for each in level if each not in group]
        yield from level


def _ids(collection: Collection) -> set[str]:
    values = collection.ids or [x.get("id", x.get("name")) for x in collection.records]
    return {str(value) for value in values if value is not None}


def _mentioned(collection: Collection, options: Options) -> set[str]:
    values = (x for key, field in collection.fields.items() if cells.is_link(key, options) for x in field.values())
    return {str(name) for value in values for name in (value if cells.is_nested(value) else [value])}


def _not_plain(data: Any, collection: Collection, reading: Edges | Neighbours) -> list[str]:
    """Plain records have ids, links and single values, and nothing but single values beside them."""
    used = [column.heading for column in reading.columns]
    names = set().union(*(column.values for column in reading.named))
    odd = []
    for key, values in collection.fields.items():
        is_frame = any(each.startswith(f"{key}.") for each in used)
        if not (key in used or is_frame or key.partition(".")[0] in odd):
            odd += [key] if any(_may_order(key, value, names) for value in values.values()) else []
    around = finding.beside(data, collection.paths) if data is not None else ()
    odd += [".".join(path) for path, value in around if path[0] not in used and _may_order(path[-1], value, names)]
    if isinstance(reading, Neighbours) and collection.ids is not None:  # One that is unlike all may hold settings.
        linked = {name for link in reading.links for arc in link.arcs for name in arc}
        own = list(zip(reading.columns[0].cells, collection.records, strict=True))
        usual = {key for name, record in own if name in linked for key in record}
        odd += [
            name for name, x in own if name not in linked and x and usual.isdisjoint(x) and collection.paths == [()]
        ]
    if isinstance(reading, Neighbours):  # A record without an id may be a barrier, and a link may have a type.
        odd += [f"record {i}" for i, name in enumerate(reading.columns[0].cells, 1) if not name]
        lists = (value for key in used for value in collection.fields.get(key, {}).values() if isinstance(value, list))
        links = (item for value in lists for item in value if isinstance(item, dict))
        odd += dict.fromkeys(
            key for link in links for key, x in link.items() if gives_no_sequence(x) and x not in names
        )
    return odd


def _may_order(key: str, value: Any, names: set[str]) -> bool:
    if cells.is_nested(value):
        return bool(value)
    expression = _EXPRESSION.search(str(value))
    has_id = expression is not None and not names.isdisjoint(re.findall(r"[\w-]+", expression[0]))
    return has_id or (bool(_MAY_ORDER.search(key)) and not finding.is_empty(value))


def _refusal(collections: Sequence[Collection], options: Options) -> NoRecords:
    largest = max(collections, key=lambda each: len(each.records), default=None)
    keys = f"; the keys are {listed(largest.fields, MANY_CHOICES)}" if largest and largest.fields else ""
    if options.names_neighbours:
        return NoRecords(f"no record has the key {listed([*options.predecessors, *options.successors])}{keys}")
    return NoRecords(
        f"it has no records that name each other{keys}. Name a key that lists other records with "
        f"{options.say(predecessors='KEY')} or {options.say(successors='KEY')}"
    )
