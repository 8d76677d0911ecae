"""Which of a file's records give its order, and whether they are edges or elements with their neighbours."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from diametral._text import MANY_CHOICES, counted, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Offer, Question
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.records import finding, joining, neighbours
from diametral.formats.records.fields import Links, links_of, text_of, whole
from diametral.formats.records.finding import Collection
from diametral.formats.text import headings
from diametral.formats.text.bracket_parser import frozen
from diametral.formats.text.json_values import field, pair

_KEYS_FOR_EDGES = ("edges", "links", "arcs", "relations", "dependencies")
_NAME_A_KEY = "name a key that lists other records with --predecessors KEY or --successors KEY"


class NoRecords(DiametralError):
    """The file is well formed, and has no records that name each other."""


def read(data: Any, syntax: str, options: Options) -> Reading:
    """`syntax` is JSON, YAML or TOML."""
    kind = f"{syntax} records"
    options = replace(options, predecessors=_keys(options.predecessors), successors=_keys(options.successors))
    if (table := finding.whole_file(data)) and (reading := _read_table(table, syntax, options)):
        return reading
    collections = list(_collections(data, options))
    found = [links for each in collections if (links := links_of(each, options))]
    found = list(joining.joined(found, options))
    linked = [links for links in found if links.are_evident or (options.names_neighbours and links.hits)]
    if options.names_neighbours and not linked:
        linked = [links for links in found if links.sides and links.collection.records[1:]][:1]
    readers = [(links.collection, partial(neighbours.read, links, kind, options)) for links in linked]
    for each in () if linked or options.names_neighbours else collections:
        if (ends := _ends(each, options)) and _are_edges(each, ends):
            readers.append((each, partial(_read_edges, each, ends, kind, options)))
    if not readers:
        raise _refusal(found, table, options)
    if len(readers) > 1 and options.index is None:
        offers = (Offer(f"those under {quoted(x.place)}", {"index": i}) for i, (x, _) in enumerate(readers, 1))
        raise Question("its records", *offers)
    chosen, reader = options.choose(readers, "set of records")
    options.notes += [f"the records under {quoted(chosen.place)}"] * bool(chosen.path)
    return reader()


def _keys(given: Sequence[str | int]) -> list[str]:
    """As columns may, several keys may be given with commas between."""
    return [key for keys in given for key in str(keys).split(",")]


def _read_table(table: Collection, syntax: str, options: Options) -> Reading | None:
    """A list that is the whole file is a table. In JSON it is data, so a heading is enough; else it may be settings."""
    for number, record in enumerate(table.records, 1):
        if not isinstance(record, dict):
            raise DiametralError(f"entry {number}, {quoted(record)}, is not a record like the first")
    if (ends := _ends(table, options)) and (syntax == "JSON" or _are_edges(table, ends) or len(table.fields) == 2):
        return _read_edges(table, ends, f"{syntax} records", options)
    links = links_of(joining.with_inner_records(table, options), options)
    if links and links.sides and (links.hits or syntax == "JSON"):
        return neighbours.read(links, f"{syntax} records", options)
    return None


def _collections(data: Any, options: Options) -> Iterator[Collection]:
    """Records within records belong to the outer collection."""
    if joining.is_a_tree(data, options):
        yield joining.with_inner_records(Collection((), [data]), options)
        return
    taken: set[int] = set()
    for each in finding.collections_in(data) if isinstance(data, dict | list) else ():
        if not (each.records and id(each.records[0]) in taken):
            with_inner = joining.with_inner_records(each, options)
            taken.update(map(id, with_inner.records[len(each.records) :]))
            yield with_inner


def _refusal(found: Sequence[Links], table: Collection | None, options: Options) -> DiametralError:
    if asked := [*options.predecessors, *options.successors]:
        keys = f"; the keys are {listed(table.fields, MANY_CHOICES)}" if table else ""
        return NoRecords(f"no record has the key {quoted(asked[0])}{keys}")
    for links in sorted(found, key=lambda links: (-links.hits, -len(links.key.ids))):
        if (unknown := list(links.unknown_fields(options))) or links.hits:
            return Question("its records", *neighbours.offers(links, unknown))
    whole_ones = (links for links in found if table and links.collection.records is table.records)
    if idle := [each.name for links in whole_ones for each in links.sides]:
        return NoRecords(f"no name under {quoted(idle[0])} is the id of a record; if that is meant, {_NAME_A_KEY}")
    if table:
        return NoRecords(
            f"its records have the keys {listed(table.fields)}; they need 'source' and 'target', or 'id' and "
            f"'parentIds'. Or {_NAME_A_KEY}"
        )
    return NoRecords(f"it has no records that name each other; {_NAME_A_KEY}")


def _ends(collection: Collection, options: Options) -> tuple[str, str] | None:
    """The keys of the lower and the upper end. Keys have no order, so 'child' is the lower wherever it stands."""
    keys = sorted({key for record in collection.records for key in record}, key=str.casefold)
    if options.names_neighbours or collection.ids is not None or not (places := headings.named_ends(keys)):
        return None
    lists = (key for key in keys if any(isinstance(value, list) for value in collection.fields[key].values()))
    return None if any(map(headings.only_gives_a_side, lists)) else (keys[places[0]], keys[places[1]])


def _are_edges(collection: Collection, ends: tuple[str, str]) -> bool:
    """Settings also have a 'source' and a 'target'. So the list must be called edges, or its ends must link up."""
    lower, upper = ({text_of(record.get(end)) for record in collection.records} - {""} for end in ends)
    are_loops = any(record.get(ends[0]) == record.get(ends[1]) for record in collection.records)
    return "".join(collection.path[-1:]) in _KEYS_FOR_EDGES or not (are_loops or lower.isdisjoint(upper))


def _read_edges(collection: Collection, ends: tuple[str, str], kind: str, options: Options) -> Reading:
    rows = [[field(record, end) for end in ends] for record in collection.records]
    if not kind.startswith("JSON"):
        rows = [[None if finding.is_empty(end) else end for end in row] for row in rows]
    fractions = (end for row in rows for end in row if type(end) is float and not end.is_integer())
    if any(None in row for row in rows) and next(fractions, None) is None:
        rows = [[whole(end) for end in row] for row in rows]
    arcs = [pair(row) for row in rows if None not in row]
    options.notes.append(f"the key {quoted(ends[0])} is below the key {quoted(ends[1])}")
    if missing := len(rows) - len(arcs):
        options.notes.append(f"left out the missing end of {counted(missing, 'record')}")
    return relation(kind, options, arcs, (frozen(end) for row in rows for end in row if end is not None))
