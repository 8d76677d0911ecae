"""The order that a table of elements with their neighbours gives, with labels and notes."""

import re
from collections.abc import Iterator
from functools import partial

from diametral._text import listed, quoted
from diametral.errors import DiametralError
from diametral.formats import headings, name_check
from diametral.formats.claims import Claim, NearMiss
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.formats.tables.color_column import colored
from diametral.formats.tables.columns import Column, names_of
from diametral.formats.tables.readings.neighbours import Neighbours
from diametral.formats.tables.references import References, note_on_link_types
from diametral.formats.tables.selection import chosen, key_for

_ROLES = {"lower": "predecessors", "upper": "successors"}


def claims(found: Neighbours, options: Options) -> Iterator[Claim]:
    """Lists in which no name has a row rest on a heading alone, and are only offered."""
    used = [column for column in found.table.columns if column in found.columns]
    unused = [column for column in found.table.columns if column not in used]
    found.table.check(used, () if options.columns else unused)
    is_asked = options.names_neighbours or bool(options.format or options.columns)
    if not options.names_neighbours:
        _check_understood(found)
    has_rows = found.is_evident or any(each.hits for each in found.lists)
    is_a_guess = not (is_asked or has_rows or found.stands_alone)
    is_far = any(column.place > 1 + (found.table.columns[0].heading == "") for column in found.columns)
    arcs = [arc for link in found.links for arc in link.arcs]
    title, read = f"elements with their {_roles(found, 'in')}", partial(_read, found, options)
    yield Claim("edges", title, read, found.choices, is_a_guess, arcs, last_resort=is_a_guess and is_far)


def _roles(found: Neighbours, preposition: str) -> str:
    columns = {side: [x.references.column for x in found.links if x.side == side] for side in _ROLES}
    parts = (
        f"{_ROLES[side]} {preposition} column{'s' * (len(c) > 1)} {names_of(c)}" for side, c in columns.items() if c
    )
    return " and ".join(parts)


def _has_short_codes(key: Column) -> bool:
    return key.is_key and (key.is_whole or all(len(name) == 1 for name in key.values))


def _check_understood(found: Neighbours) -> None:
    """Where the rows are numbered or lettered, a piece such as `2-4` or `B partly` is no name of anything."""
    for link in found.links:
        each = link.references
        for row, names in zip(found.table.rows, each.lists, strict=True) if _has_short_codes(each.key) else ():
            for name, _ in names:
                words = re.findall("[0-9]+|[^0-9]+" if each.key.is_whole else r"\w+|\W+", name)
                if len(words) > 1 and not each.key.values.isdisjoint(words) and not found.stands_alone:
                    flag = f"--{_ROLES[link.side]} {key_for(found.table, each.column)}"
                    raise NearMiss(
                        row.line,
                        f", column {each.column}: {quoted(name)} is not understood; list the rows that it means, "
                        f"with commas between them, or keep it as a name with {flag}",
                    )


def _read(found: Neighbours, options: Options) -> Reading:
    own = _own_column(found, options)
    arcs: list[tuple[str, str]] = []
    for each, side in found.links:
        renamed = {} if each.key is own else dict(zip(each.key.cells, own.cells, strict=True))
        for x, y in each.arcs:
            neighbour, element = renamed.get(x, x), renamed.get(y, y)
            arcs.append((neighbour, element) if side == "lower" else (element, neighbour))
    titles = None if options.names is not None else _label_column(found, own)
    labels = {x: text for x, text in zip(own.cells, titles.cells, strict=True) if x and text} if titles else {}
    options.notes += [
        *found.table.grid.notes,
        _roles(found, "from"),
        *([f"labels from column {titles}"] * bool(titles)),
    ]
    options.notes += [note for each in found.lists for note in _remarks(each)]
    rowless = [name for each in found.lists for name in each.rowless]
    options.notes += name_check.without_rows(rowless if found.key.is_key else ())
    options.notes += _unnamed_rows(found)
    if len(found.links) == 1 and headings.side_of(str(found.lists[0].column.heading)) not in (
        None,
        found.links[0].side,
    ):
        options.notes.append("the options overrule its heading, which says the opposite; --dual turns the order over")
    reading = relation("table of neighbours", options, arcs, [*filter(None, own.cells), *rowless], labels)
    return colored(reading, found.table, own.cells, options)


def _own_column(found: Neighbours, options: Options) -> Column:
    """The column that names the elements. Bare row numbers give way to names."""
    if options.names is None:
        texts = (c for c in found.table.columns if c.kind == "text" and c.is_distinct and c not in found.columns)
        return next(texts, found.key) if found.key.place < 0 else found.key
    own = chosen(found.table, [options.names])[0]
    pairs = {pair for pair in zip(found.key.cells, own.cells, strict=True) if pair[0]}
    if any(not name for _, name in pairs) or not len(pairs) == len({name for _, name in pairs}) == len(
        found.key.values
    ):
        raise DiametralError(f"--names: column {own} does not have a name of its own for each element")
    return own


def _label_column(found: Neighbours, own: Column) -> Column | None:
    """One headed like 'Task name'; or beside mere codes, the first with words for each row."""
    texts = [c for c in found.table.columns if c.kind == "text" and c is not own and c not in found.columns]
    titled = [c for c in texts if headings.is_title_of_row(c.heading or "") and not headings.side_of(c.heading or "")]
    worded = [column for column in texts if not column.holds_dates and 2 * len(column.values) > len(own.values)]
    described = [column for column in worded if headings.describes_rows(column.heading or "")]
    if own.is_key and own.is_whole:
        return next(iter(titled + described + worded), None)
    is_coded = own.is_key and all(re.fullmatch(r"[^\W\d]{0,2}[-_]?[0-9.]*", name) for name in own.values)
    return next(iter(titled + described if is_coded else titled), None)


def _remarks(each: References) -> Iterator[str]:
    """On what a list says that an order cannot, and on cells that might have been meant otherwise."""
    rows = list(zip(each.key.cells, each.column.cells, each.lists, strict=True))
    yield from note_on_link_types(x.link_type for names in each.lists for x in names)
    if alternatives := [cell for _, cell, names in rows if len(names) > 1 and re.search(r"(?i)\sor\s|/", cell)]:
        yield f"in {listed(dict.fromkeys(alternatives), 3)} each alternative is read as if all were needed"
    if loops := [own for own, _, names in rows if any(x.name == own for x in names)]:
        yield f"{listed(loops, 3)} {'lists itself' if len(loops) == 1 else 'list themselves'}, which is ignored"
    if any(cell == "0" and not names for _, cell, names in rows):
        yield "'0' stands for no name; --no-na keeps it"
    elif "0" in each.rowless and each.key.is_key:
        yield "if '0' stands for no name, use --na"


def _unnamed_rows(found: Neighbours) -> list[str]:
    lines = [row.line for row, name in zip(found.table.rows, found.key.cells, strict=True) if not name]
    which = f"line {lines[0]} has" if len(lines) == 1 else f"lines {listed(lines, quote=False)} have"
    return [f"{which} no name in column {found.key}, and so no relation"] if lines else []
