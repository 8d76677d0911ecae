"""The order that a table of elements with their neighbours gives, with labels and notes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from diametral._text import FEW_EXAMPLES, listed, quoted, which_lines
from diametral.errors import DiametralError
from diametral.formats.claims import name_check
from diametral.formats.claims.asking import Offer, Question, may_repair
from diametral.formats.claims.deciding import Claim
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.tables import lags, totals
from diametral.formats.tables.color_column import colored
from diametral.formats.tables.columns import Column, left_out, names_of
from diametral.formats.tables.links import Link
from diametral.formats.tables.readings.neighbours import OPTION, Neighbours
from diametral.formats.tables.references import Mention, References
from diametral.formats.tables.selection import chosen
from diametral.formats.text import headings

_VERSION = re.compile(r"\S+[-+][0-9]+[a-z]?")  # As in gtk+3 and unet-2d.


def claims(found: Neighbours, options: Options) -> Iterator[Claim]:
    """Lists in which no name has a row rest on a heading alone. Beside the key they are offered, and else ignored."""
    used = [column for column in found.table.columns if column in found.columns]
    found.table.check(used, [column for column in found.table.columns if column not in used and not options.columns])
    is_asked = options.names_neighbours or bool(options.format or options.columns)
    is_a_guess = not (is_asked or found.is_evident or found.stands_alone or any(each.hits for each in found.lists))
    if not is_a_guess or all(column.place <= 1 + (found.table.columns[0].heading == "") for column in used):
        title = f"elements with their {_roles(found, 'in')}"
        yield Claim("edges", title, partial(_read, found, options), found.choices, is_a_guess)


def _roles(found: Neighbours, preposition: str) -> str:
    columns = {side: [x.references.column for x in found.links if x.side == side] for side in OPTION}
    parts = (
        f"{OPTION[side]} {preposition} column{'s' * (len(c) > 1)} {names_of(c)}" for side, c in columns.items() if c
    )
    return " and ".join(parts)


def _repairs(found: Neighbours, each: References, options: Options) -> list[str]:
    """Ask about cells that only resemble rows, or tell how they were repaired. An option vouches for a version."""
    if options.as_written or not (each.rowless or each.repairs):
        return []
    other = replace(each, repairs=not each.repairs)
    written, repaired = (other, each) if each.repairs else (each, other)
    if written.is_strict and not (repaired.is_strict or each.repairs):
        return []  # The repairs would make a cycle, so they are not meant.
    changes: dict[str, str] = {}
    for row, cell, names, mended in zip(
        found.table.rows, each.column.cells, written.lists, repaired.lists, strict=True
    ):
        odd = [x.name for x in names if x not in mended]
        if odd and (options.repair or not (options.names_neighbours and all(map(_VERSION.fullmatch, odd)))):
            subject = f"{quoted(cell)} in line {row.line}"
            may_repair(options, subject, as_list(names), as_list(mended))
            changes[cell] = f"{quoted(cell)} as {as_list(mended)}"
    return [f"read {listed(changes.values(), FEW_EXAMPLES, quote=False)}"] if changes else []


def as_list(names: list[Mention]) -> str:
    return f"the name{'s' * (len(names) > 1)} {listed(x.name for x in names)}" if names else "no name"


def _check_understood(found: Neighbours, each: References) -> None:
    """Where the rows are numbered or lettered, a piece such as `2-4` or `B partly` is no name of anything."""
    key = each.key
    has_codes = key.is_key and (key.is_whole or all(len(name) == 1 for name in key.values))
    for row, names in zip(found.table.rows, each.lists, strict=True) if has_codes and each.rowless else ():
        for name, _ in names:
            words = re.findall("[0-9]+|[^0-9]+" if key.is_whole else r"\w+|\W+", name)
            if len(words) > 1 and not key.values.isdisjoint(words):
                fault = (
                    f"line {row.line}, column {each.column}: {quoted(name)} is not understood; "
                    "list the rows that it means, with commas between them"
                )
                raise Question("it", Offer("a name", found.choices), fault=fault)


def _check_ids(found: Neighbours) -> None:
    """An element may have a row for each neighbour, but two tasks may not share an id."""
    key, rest = found.key, [column for column in found.table.columns if column not in found.columns]
    titled = [c for c in rest if headings.may_name_an_end(c.heading or "") or headings.is_title_of_row(c.heading or "")]
    for column in titled if not key.is_key and key.is_whole and found.lists[0].has_gap else ():
        first: dict[str, str] = {}
        for row, name, title in zip(found.table.rows, key.cells, column.cells, strict=True):
            if name and title and first.setdefault(name, title) != title:
                both = f"{quoted(first[name])} and {quoted(title)}"
                raise DiametralError(f"line {row.line}: {both} both have the id {quoted(name)}; give each its own")


def _read(found: Neighbours, options: Options) -> Reading:
    if options.as_written:
        found = replace(found, links=[Link(replace(each, repairs=False), side) for each, side in found.links])
    repairs = [note for each in found.lists for note in _repairs(found, each, options)]
    if not (options.names_neighbours or options.as_written or found.stands_alone):
        for each in found.lists:
            _check_understood(found, each)
    _check_ids(found)
    own = _own_column(found, options)
    arcs: list[tuple[str, str]] = []
    for each, side in found.links:
        renamed = {} if each.key is own else dict(zip(each.key.cells, own.cells, strict=True))
        for x, y in each.arcs:
            neighbour, element = renamed.get(x, x), renamed.get(y, y)
            arcs.append((neighbour, element) if side == "lower" else (element, neighbour))
    titles = None if options.names is not None else _label_column(found, own)
    labels = {x: text for x, text in zip(own.cells, titles.cells, strict=True) if x and text} if titles else {}
    options.notes += [*found.table.grid.notes, *[f"names from column {own}"] * (own.place > 0), _roles(found, "from")]
    options.notes += [f"labels from column {titles}"] * bool(titles)
    unused = [c for c in found.table.filled if c not in found.columns and c.heading and c is not titles]
    options.notes += left_out(
        [c for c in unused if headings.side_of(str(c.heading)) or headings.is_issue_link(str(c.heading))]
    )
    options.notes += [*repairs, *(note for each in found.lists for note in _remarks(each))]
    rowless = [name for each in found.lists for name in each.rowless]
    options.notes += name_check.without_rows(rowless if found.key.is_key else ())
    options.notes += _unnamed_rows(found)
    said = headings.side_of(found.links[0].heading)
    if len(found.links) == 1 and said not in (None, found.links[0].side):
        options.notes.append("the options overrule its heading, which says the opposite; --dual turns the order over")
    elements = totals.elements(found.table.grid, [*filter(None, own.cells), *rowless], arcs, options)
    reading = relation("table of neighbours", options, arcs, elements, labels)
    return colored(reading, found.table, own.cells, options)


def _own_column(found: Neighbours, options: Options) -> Column:
    """The column that names the elements. Bare row numbers give way to names."""
    if options.names is None:
        texts = (c for c in found.table.columns if c.kind == "text" and c.is_distinct and c not in found.columns)
        return next(texts, found.key) if found.key.place < 0 else found.key
    own = chosen(found.table, [options.names])[0]
    pairs = {pair for pair in zip(found.key.cells, own.cells, strict=True) if pair[0]}
    names = {name for _, name in pairs}
    if "" in names or not len(pairs) == len(names) == len(found.key.values):
        raise DiametralError(f"--names: column {own} does not have a name of its own for each element")
    return own


def _label_column(found: Neighbours, own: Column) -> Column | None:
    """One headed like 'Task name'; or beside mere codes, the first with words. Most rows must have their own."""
    texts = [c for c in found.table.columns if c.kind == "text" and c is not own and c not in found.columns]
    worded = [column for column in texts if not column.holds_dates and 2 * len(column.values) > len(own.values)]
    titled = [c for c in worded if headings.is_title_of_row(c.heading or "") and not headings.side_of(c.heading or "")]
    titled.sort(key=lambda column: -len(column.values))
    described = [column for column in worded if headings.describes_rows(column.heading or "")]
    if own.is_key and own.is_whole:
        return next(iter(titled + described + worded), None)
    is_coded = own.is_key and all(re.fullmatch(r"[^\W\d]{0,2}[-_]?[0-9.]*", name) for name in own.values)
    return next(iter(titled + described if is_coded else titled), None)


def _remarks(each: References) -> Iterator[str]:
    """On what a list says that an order cannot, and on cells that might have been meant otherwise."""
    rows = list(zip(each.key.cells, each.column.cells, each.lists, strict=True))
    yield from lags.note_on_types(x.link_type for names in each.lists for x in names)
    if alternatives := [cell for _, cell, names in rows if len(names) > 1 and re.search(r"(?i)\sor\s|/", cell)]:
        yield f"in {listed(dict.fromkeys(alternatives), FEW_EXAMPLES)} each alternative is read as if all were needed"
    if loops := [own for own, _, names in rows if any(x.name == own for x in names)]:
        verb = "lists itself" if len(loops) == 1 else "list themselves"
        yield f"{listed(loops, FEW_EXAMPLES)} {verb}, which is ignored"
    if any(cell == "0" and not names for _, cell, names in rows):
        yield "'0' stands for no name; --no-na keeps it"
    elif "0" in each.rowless and each.key.is_key:
        yield "if '0' stands for no name, use --na"


def _unnamed_rows(found: Neighbours) -> list[str]:
    lines = [row.line for row, name in zip(found.table.rows, found.key.cells, strict=True) if not name]
    has = "has" if len(lines) == 1 else "have"
    return [f"{which_lines(lines)} {has} no name in column {found.key}, and so no relation"] if lines else []
