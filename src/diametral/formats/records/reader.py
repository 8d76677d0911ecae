"""The order that a file's records give: they are edges, or elements with their neighbours."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from diametral._text import counted, listed, quoted
from diametral.errors import DiametralError
from diametral.formats import headings, name_check
from diametral.formats.asking import Offer, Question, may_repair
from diametral.formats.claims import has_cycle
from diametral.formats.json_values import field, pair
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.formats.records import finding, joining
from diametral.formats.records.fields import Field, Links, links_of, text_of, whole
from diametral.formats.records.finding import Collection
from diametral.formats.relations.bracket_parser import frozen
from diametral.formats.relations.json_graphs import colors_of, labels_of
from diametral.formats.tables.readings.neighbour_claims import as_list
from diametral.formats.tables.readings.neighbours import OPTION

_KEYS_FOR_EDGES = ("edges", "links", "arcs", "relations", "dependencies")
_MOST_OPEN_FIELDS = 2  # Each offer is tried by reading the file again, so only the likeliest fields are offered.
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
    readers = [(links.collection, partial(_read_linked, links, kind, options)) for links in linked]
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
        return _read_linked(links, f"{syntax} records", options)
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
        keys = f"; the keys are {listed(table.fields, 30)}" if table else ""
        return DiametralError(f"no record has the key {quoted(asked[0])}{keys}")
    for links in sorted(found, key=lambda links: (-links.hits, -len(links.key.ids))):
        if (unknown := list(links.unknown_fields(options))) or links.hits:
            return Question("its records", *_offers(links, unknown))
    if table:
        return NoRecords(
            f"its records have the keys {listed(table.fields)}; they need 'source' and 'target', or 'id' and "
            f"'parentIds'. Or {_NAME_A_KEY}"
        )
    return NoRecords(f"it has no records that name each other; {_NAME_A_KEY}")


def _offers(links: Links, unknown: Sequence[Field]) -> Iterator[Offer]:
    """The known fields alone, and with each other field on either side."""
    unknown = sorted(unknown, key=lambda each: -each.hits)[:_MOST_OPEN_FIELDS]
    known = [(each.name, side) for each, side in links.sides.items() if each.hits]
    choices = [[*known, (each.name, side)] for each in unknown for side in OPTION]
    each_side = product(*([(each.name, side) for side in OPTION] for each in unknown)) if len(unknown) > 1 else ()
    stated = {each.name: each.arcs for each in [*unknown, *links.sides]}
    for sides in ([*known, *found] for found in each_side):
        arcs = [arc if side == "lower" else arc[::-1] for name, side in sides for arc in stated[name]]
        choices += [] if has_cycle(arcs) else [sides]
    for sides in [known] * bool(known) + choices:
        named = {option: names for side, option in OPTION.items() if (names := [x for x, s in sides if s == side])}
        roles = " and ".join(f"{option} in {listed(names)}" for option, names in named.items())
        yield Offer(f"elements with their {roles}", named)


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


def _read_linked(links: Links, kind: str, options: Options) -> Reading:
    records, ids = links.collection.records, _checked_ids(links, options)
    if not options.names_neighbours and (unknown := list(links.unknown_fields(options))):
        raise Question("its records", *_offers(links, unknown))
    for name in (*options.predecessors, *options.successors):
        if not any(name in (each.name, each.heading) for each in links.sides):
            raise DiametralError(f"no record has the key {quoted(name)}; the keys are {listed(records[0], 30)}")
    # Beside fields that name records, a text under 'next' is something else.
    is_unused = [not (options.names_neighbours or x.hits or x.has_lists or not links.hits) for x in links.sides]
    sides = {each: side for (each, side), unused in zip(links.sides.items(), is_unused, strict=True) if not unused}
    for each in sides:
        _ask_about_repairs(each, options)
    declared = dict(zip(links.key.column.cells, ids, strict=True))
    arcs, rowless = [], []
    for row, name, side in sorted(_mentions(sides, ids), key=lambda mention: mention[0]):
        if text_of(name) not in declared:
            rowless.append(frozen(name))
        other = declared[text_of(name)] if text_of(name) in declared else frozen(name)
        arcs.append((other, ids[row]) if side == "lower" else (ids[row], other))
    for each, side in links.sides.items():
        where = "above" if side == "lower" else "below"
        used = f"each element is {where} its {quoted(each.name)}"
        options.notes += [used if each in sides else f"left out {quoted(each.name)}"] * (
            each in sides or bool(each.arcs)
        )
    options.notes += name_check.without_rows((x for x in rowless if x not in links.collection.other_keys), "record")
    if others := [key for key in links.collection.other_keys if key not in rowless]:
        options.notes.append(f"left out {listed(others, 4)}, where there is no record")
    lacking = [x for row, x in enumerate(ids) if row and not any(row in each.values for each in sides)]
    if lacking and links.collection.ids is None and links.collection.path:  # Some tools run such steps in sequence.
        options.notes.append(f"where a record lacks that key, as {quoted(lacking[0])} does, its place orders nothing")
    elements = _without_settings(links, ids, arcs, options)
    return relation(kind, options, arcs, elements, labels_of(ids, records), colors_of(ids, records))


def _ask_about_repairs(each: Field, options: Options) -> None:
    """As in a table, a text may only resemble ids, as `dig` does `Dig`, or be a word for none."""
    written = each.texts
    if written.rowless and not (options.as_written or options.repair):
        repaired = replace(written, repairs=True)
        for cell, names, mended in zip(written.column.cells, written.lists, repaired.lists, strict=True):
            if names != mended and repaired.is_strict:
                may_repair(options, f"{quoted(cell)} under {quoted(each.name)}", as_list(names), as_list(mended))


def _mentions(sides: dict[Field, headings.Side], ids: list[Hashable]) -> Iterator[tuple[int, Any, headings.Side]]:
    for each, side in sides.items():
        for row, name in each.mentions:
            if isinstance(name, dict) or not text_of(name):
                raise DiametralError(
                    f"the {quoted(each.name)} of {quoted(ids[row])} has {quoted(name)}, which is no name"
                )
            yield row, name, side


def _checked_ids(links: Links, options: Options) -> list[Hashable]:
    """An element may have a record for each neighbour. Records that list their neighbours may not share an id."""
    key, records = links.key, links.collection.records
    if None in key.ids:
        raise DiametralError(f"{quoted(records[key.ids.index(None)])} has no {key.name!r}")
    if (
        len(set(key.column.cells)) < len(records)
        and not options.as_written
        and any(each.has_lists for each in links.sides)
    ):
        first: dict[str, int] = {}
        name = next(x for row, x in enumerate(key.column.cells) if first.setdefault(x, row) != row)
        fault = f"several records have the id {quoted(name)}"
        raise Question("each id", Offer("one element", {"as_written": True}), fault=fault)
    return [frozen(x if isinstance(x, str | int | float | list) else str(x)) for x in key.ids]


def _without_settings(
    links: Links, ids: list[Hashable], arcs: list[tuple[Hashable, Hashable]], options: Options
) -> list[Hashable]:
    """At the top of a file, a mapping that is unlike all records and linked to none may hold settings."""
    if links.collection.path or links.collection.ids is None:
        return ids
    linked, records = {x for arc in arcs for x in arc}, dict(zip(ids, links.collection.records, strict=True))
    usual = {key for x in linked & records.keys() for key in records[x]}
    odd = [x for x, record in records.items() if x not in linked and record and usual.isdisjoint(record)]
    if not (odd and may_repair(options, listed(odd), "data", "settings")):
        return ids
    options.notes.append(f"left out {listed(odd)}")
    return [x for x in ids if x not in odd]
