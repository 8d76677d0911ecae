"""The order of records that each stand for an element, and name its neighbours."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from diametral._text import MANY_CHOICES, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.claims import name_check
from diametral.formats.claims.asking import Offer, Question, may_repair
from diametral.formats.claims.deciding import has_cycle
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.records import joining
from diametral.formats.records.fields import Field, Links, text_of
from diametral.formats.relations.json_graphs import colors_of, labels_of
from diametral.formats.tables.readings.neighbour_claims import as_list
from diametral.formats.tables.readings.neighbours import OPTION
from diametral.formats.text.bracket_parser import frozen
from diametral.formats.text.headings import Side

_MOST_OPEN_FIELDS = 2  # Each offer is tried by reading the file again, so only the likeliest fields are offered.
_MOST_SHOWN_KEYS = 4  # Keys without a record that a note lists. A few show what kind of thing was left out.


def read(links: Links, kind: str, options: Options) -> Reading:
    records, ids = links.collection.records, _checked_ids(links, options)
    sides = _used_fields(links, options)
    declared = dict(zip(links.key.column.cells, ids, strict=True))
    arcs, rowless = [], []
    for row, name, side in sorted(_mentions(sides, ids), key=lambda mention: mention[0]):
        if text_of(name) not in declared:
            rowless.append(frozen(name))
        other = declared[text_of(name)] if text_of(name) in declared else frozen(name)
        arcs.append((other, ids[row]) if side == "lower" else (ids[row], other))
    options.notes += _notes(links, sides, rowless)
    options.notes += (f"left out {quoted(name)}, which has further links" for name in links.deeper_fields(options))
    elements = _without_settings(links, ids, arcs, options)
    return relation(kind, options, arcs, elements, labels_of(ids, records), colors_of(ids, records))


def _used_fields(links: Links, options: Options) -> dict[Field, Side]:
    """Beside fields that name records, a text under a key such as 'next' is something else."""
    if not options.names_neighbours and (unknown := list(links.unknown_fields(options))):
        raise Question("its records", *offers(links, unknown))
    for name in (*options.predecessors, *options.successors):
        if not any(name in (each.name, each.heading) for each in links.sides):
            keys = listed(links.collection.fields, MANY_CHOICES)
            raise DiametralError(f"no record has the key {quoted(name)}; the keys are {keys}")
    takes_all = options.names_neighbours or not links.hits
    sides = {each: side for each, side in links.sides.items() if takes_all or each.hits or each.has_lists}
    for each in sides:
        _ask_about_repairs(each, options)
    return sides


def _notes(links: Links, sides: dict[Field, Side], rowless: list[Hashable]) -> Iterator[str]:
    collection = links.collection
    for each, side in links.sides.items():
        if each in sides:
            yield f"each element is {'above' if side == 'lower' else 'below'} its {quoted(each.name)}"
        elif each.arcs:
            yield f"left out {quoted(each.name)}"
    yield from name_check.without_rows((x for x in rowless if x not in collection.other_keys), "record")
    if others := [key for key in collection.other_keys if key not in rowless]:
        yield f"left out {listed(others, _MOST_SHOWN_KEYS)}, where there is no record"
    lacking = [x for row, x in enumerate(links.key.ids) if row and not any(row in each.values for each in sides)]
    if lacking and collection.ids is None and collection.path:  # Some tools run such steps in sequence.
        yield f"where a record lacks that key, as {quoted(lacking[0])} does, its place orders nothing"


def offers(links: Links, unknown: Sequence[Field]) -> Iterator[Offer]:
    """The known fields alone, and with each other field on either side."""
    unknown = sorted(unknown, key=lambda each: -each.hits)[:_MOST_OPEN_FIELDS]
    present = links.key.column.values | set(links.collection.other_keys)
    known = [(each.name, side) for each, side in links.sides.items() if any(x in present for x, _ in each.arcs)]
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


def _ask_about_repairs(each: Field, options: Options) -> None:
    """As in a table, a text may only resemble ids, as `dig` does `Dig`, or be a word for none."""
    written = each.texts
    if written.rowless and not (options.as_written or options.repair):
        repaired = replace(written, repairs=True)
        for cell, names, mended in zip(written.column.cells, written.lists, repaired.lists, strict=True):
            if names != mended and repaired.is_strict:
                may_repair(options, f"{quoted(cell)} under {quoted(each.name)}", as_list(names), as_list(mended))


def _mentions(sides: dict[Field, Side], ids: list[Hashable]) -> Iterator[tuple[int, Any, Side]]:
    for each, side in sides.items():
        for row, name in each.mentions:
            if isinstance(name, dict) or not text_of(name):
                raise DiametralError(
                    f"the {quoted(each.name)} of {quoted(ids[row])} has {quoted(name)}, which is no name"
                )
            yield row, name, side


def _checked_ids(links: Links, options: Options) -> list[Hashable]:
    """An element may have a record for each neighbour. But those that differ, or are nested, may be two elements."""
    key, records = links.key, links.collection.records
    if None in key.ids:
        raise DiametralError(f"{quoted(records[key.ids.index(None)])} has no {key.name!r}")
    if len(key.column.values) < len(records) and not options.as_written and any(x.has_lists for x in links.sides):
        are_nested, listing = joining.nesting_keys(records, options), {each.name for each in links.sides}
        first: dict[str, dict[str, Any]] = {}
        for name, record in zip(key.column.cells, records, strict=True):
            rest = {field: value for field, value in record.items() if field not in listing}
            if name in first and (are_nested or first[name] != rest):
                fault = f"several records have the id {quoted(name)}"
                raise Question("each id", Offer("one element", {"as_written": True}), fault=fault)
            first[name] = rest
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
