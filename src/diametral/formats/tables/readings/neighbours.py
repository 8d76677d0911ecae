"""A row for each element, as in a schedule: which columns list its neighbours, and on which side of it they are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from diametral.errors import DiametralError
from diametral.formats import headings
from diametral.formats.claims import Choices, has_cycle
from diametral.formats.headings import Side
from diametral.formats.numbers import is_number
from diametral.formats.options import Options
from diametral.formats.tables import marks
from diametral.formats.tables.columns import Column, Table, Tables
from diametral.formats.tables.references import References
from diametral.formats.tables.selection import chosen, key_for, needs_header

_MOST_KEYS = 4  # Columns that are tried as the key.
_MOST_OPEN_COLUMNS = 3  # For so many columns of unknown side, a question offers every choice of sides.
_OPTION: dict[Side, str] = {"lower": "predecessors", "upper": "successors"}

Sides = dict[Column, Side]


class Link(NamedTuple):
    """A column of neighbours, and on which side of its row's element they are."""

    references: References
    side: Side

    @property
    def arcs(self) -> list[tuple[str, str]]:
        return self.references.arcs if self.side == "lower" else [(y, x) for x, y in self.references.arcs]


@dataclass(frozen=True, eq=False)
class Neighbours:
    """It `is_directed` if headings or options give the sides."""

    table: Table
    links: list[Link]
    is_directed: bool = True

    @property
    def choices(self) -> Choices:
        """The options that ask for just this reading."""
        headed = [x for x in self.links if x.references.column.heading != "" or x is self.links[0]]
        named = {
            option: ",".join(key_for(self.table, x.references.column) for x in headed if x.side == side)
            for side, option in _OPTION.items()
        }
        return {option: keys for option, keys in named.items() if keys}

    @property
    def key(self) -> Column:
        return self.links[0].references.key

    @property
    def lists(self) -> list[References]:
        return [link.references for link in self.links]

    @property
    def columns(self) -> set[Column]:
        return {self.key, *(each.column for each in self.lists)}

    @property
    def stands_alone(self) -> bool:
        """Whether the table has no other column, but for an index."""
        return all(column in self.columns or (column.place, column.heading) == (0, "") for column in self.table.filled)

    @property
    def rests_on_a_word(self) -> bool:
        """Whether only a word speaks for it, in a first row such as 'Install prerequisites', which may be data."""
        are_plain = (headings.only_gives_a_side(x.column.heading or "", self.key.heading or "") for x in self.lists)
        return self.table.has_header and not any(are_plain) and not any(x.has_lists or x.has_gap for x in self.lists)

    @property
    def is_evident(self) -> bool:
        """Whether the cells bear it out. Numbers that name rows by chance have no gap, or form a cycle."""
        filled = [each for each in self.lists if each.arcs]
        is_chance = any(each.may_be_quantities and not (each.has_gap and each.is_strict) for each in filled)
        return not is_chance and (not filled or any(each.hits for each in filled))


def readings(tables: Tables, options: Options) -> Iterator[Neighbours]:
    """The first row is data if the options say so, or if it has references as the others do."""
    keys = [*options.columns, *options.predecessors, *options.successors]
    if options.header is not None:
        yield from _of_table(tables.one(header=options.header), options)
    elif tables.grid.short_header or needs_header(keys, tables.grid.width):
        yield from _of_table(tables.headed, options)
    elif (headed := list(_of_table(tables.headed, options))) and not _top_is_data(headed[0]):
        yield from headed
    else:
        bare = _of_table(tables.bare, options)
        yield from (found for found in bare if headed or options.names_neighbours or _has_only_data(found))


def _top_is_data(found: Neighbours) -> bool:
    if any(headings.only_gives_a_side(each.column.heading or "", found.key.heading or "") for each in found.lists):
        return False
    is_listed = any(found.key.heading in each.rowless for each in found.lists)
    is_listed |= any(column.heading in column.values for column in found.columns)
    is_numbered = any(c.is_numeric and is_number(c.heading or "") for c in found.table.columns)
    return is_listed or is_numbered or _are_lists(found, [str(each.column.heading) for each in found.lists])


def _has_only_data(found: Neighbours) -> bool:
    """A heading may name rows by chance, so a later cell must too."""
    later = (x.name for each in found.lists for names in each.lists[1:] for x in names)
    return _are_lists(found, [each.column.cells[0] for each in found.lists]) and not found.key.values.isdisjoint(later)


def _are_lists(found: Neighbours, tops: Sequence[str]) -> bool:
    """Whether each of these cells is empty or names a row, as a heading does not."""
    mentions = (each.names_in(top) for each, top in zip(found.lists, tops, strict=True))
    return all(not names or any(x.name in found.key.values for x in names) for names in mentions)


def _of_table(table: Table, options: Options) -> Iterator[Neighbours]:
    among = chosen(table, options.columns) or table.columns
    if options.names_neighbours:
        yield from _as_asked(table, among, options)
        return
    sides = {column: side for column in among if (side := _side_by_heading(column, among))}
    keys = _keys([column for column in among if column not in sides])
    known = _best(table, sides, keys, options)
    # Among lists that name rows, one that names none is something else, as 'Next review' is.
    known = [link for link in known if link.references.hits] or known
    unknown = _unknown_lists(table, [column for column in among if column not in sides], known, keys, options)
    if len(among) == 2 and (options.columns or (options.header and known)):
        yield from _in_their_order(
            table, among, [*(x.references for x in known), *(x for x in unknown if x.has_lists)], options
        )
    elif unknown:
        yield from _with_each_side(table, known if any(x.references.hits for x in known) else [], unknown)
    elif known:
        yield Neighbours(table, _with_spill(table, known, options))


def _side_by_heading(column: Column, among: Sequence[Column]) -> Side | None:
    """Above values, 'needs water' and 'previous score' give no side. Nor does any word above one of many crosses."""
    heading = column.heading or ""
    is_attribute = column.kind == "marks" and sum(other.kind == "marks" for other in among[1:]) > 1
    beside = next((other.heading for other in among if other is not column and other.heading), "")
    is_plain = headings.only_gives_a_side(heading, beside if headings.may_name_rows(beside) or len(among) == 2 else "")
    are_values = column.holds_values and all(is_number(cell) or marks.is_mark(cell) for cell in column.values)
    if not column.values or (is_attribute and not column.is_binary) or (are_values and not is_plain):
        return None
    return headings.side_of(heading)


def _as_asked(table: Table, among: Sequence[Column], options: Options) -> Iterator[Neighbours]:
    lower, upper = chosen(table, options.predecessors), chosen(table, options.successors)
    if both := [column for column in lower if column in upper]:
        raise DiametralError(f"column {both[0]} cannot hold both the predecessors and the successors")
    sides: Sides = dict.fromkeys(lower, "lower")
    sides.update(dict.fromkeys(upper, "upper"))
    links = _best(table, sides, _keys([column for column in among if column not in sides]), options)
    if len(lower) == len(upper) == 1 and not any(link.references.hits for link in links):  # The two ends of edges.
        yield Neighbours(table, [Link(_references(table, lower[0], upper[0], options), "lower")])
    elif links:
        yield Neighbours(table, _with_spill(table, links, options))
    else:
        raise DiametralError("beside the lists of neighbours, a column must name the element of each row")


def _keys(columns: Sequence[Column]) -> list[Column]:
    """Those that may name the rows, the likeliest first.

    Listed numbers may occur in any column of numbers, so its place or heading must speak for it. Only the first column
    may repeat its names, with a row for each neighbour.
    """
    filled = sorted((c for c in columns if c.values and not c.holds_dates), key=lambda column: column.place)
    numbered = [c for c in filled if c.is_key and c.is_numeric and headings.only_names_rows(c.heading or "")]
    first = [column for column in filled if column.heading != "" or not column.is_numeric][:1]
    first = [c for c in first if not (c.is_numeric and (numbered or headings.is_quantity(c.heading or "")))]
    texts = [c for c in filled if c.is_key and c.kind == "text"][:_MOST_KEYS]
    repeating = [column for column in filled if headings.may_name_an_end(column.heading or "")]
    has_numbers = any(column.is_numeric for column in first + numbered)
    index = [] if has_numbers else [c for c in filled if c.is_key and (c.is_count or (c.place, c.heading) == (0, ""))]
    return list(dict.fromkeys([*(c for c in first if c.is_key), *texts, *numbered, *first, *repeating, *index]))


def _references(table: Table, column: Column, key: Column, options: Options) -> References:
    """A lone 0 is a name in two columns of numbers, as in any edge list, and where another mark stands for none."""
    promises_lists = options.names_neighbours or headings.is_plural(column.heading or "")
    is_a_pair = len(table.filled) == 2 or (column.place == key.place + 1 and not key.is_count)
    is_edge_like = not key.is_key or (key.is_whole and column.is_whole and is_a_pair)
    zero_is_none = options.na if options.na is not None else not is_edge_like and "" not in column.cells
    return References(
        column, key, promises_lists=promises_lists, zero_is_none=zero_is_none, words_are_none=options.na is not False
    )


def _best(table: Table, sides: Sides, keys: Sequence[Column], options: Options) -> list[Link]:
    """Each column with the key that it names most often. If it names none, its numbers may count the rows."""
    if not keys:
        return []
    links = []
    likeliest = min(keys, key=lambda key: (key.heading == "", key.place))
    for column, side in sides.items():
        best = max((_references(table, column, key, options) for key in keys), key=lambda each: each.hits)
        if not best.hits:
            counted = _references(table, column, _row_numbers(table), options)
            fits = counted.hits and not counted.rowless and counted.has_gap and counted.is_strict
            best = counted if fits and not likeliest.is_numeric else _references(table, column, likeliest, options)
        links.append(Link(best, side))
    return sorted(links, key=lambda link: -link.references.hits)


def _row_numbers(table: Table) -> Column:
    """Planning programs number the tasks, and leave those numbers out when a table is copied."""
    return Column(-1, None, [str(number) for number in range(1, len(table.rows) + 1)])


def _unknown_lists(
    table: Table, columns: Sequence[Column], known: Sequence[Link], keys: Sequence[Column], options: Options
) -> list[References]:
    """The columns whose cells name rows, though no heading says so. Beside known lists, numbers are quantities."""
    used = [link.references.key for link in known if link.references.hits]
    distinct = used[:1] or [key for key in keys if key.is_key or len(columns) == 2]
    found: list[References] = []
    for column in columns:
        if column in used or column.kind == "empty" or (used and column.heading == ""):
            continue
        tried = (
            _references(table, column, key, options)
            for key in distinct
            if key is not column and _may_refer(column, key)
        )
        fitting = [each for each in tried if _names_rows(each) and not (used and each.may_be_quantities)]
        found += [max(fitting, key=lambda each: each.hits)] if fitting else []
    # Two columns may name each other, as those of an edge list do. The one with more hits is the list.
    found.sort(key=lambda each: (not each.has_lists, not each.has_gap, -each.hits))
    return sorted((each for each in found if each.key is found[0].key), key=lambda each: each.column.place)


def _may_refer(column: Column, key: Column) -> bool:
    """A quick test, which spares most columns of a large table the splitting."""
    are_marks = column.kind == "marks" and all(map(marks.is_mark, column.values))
    if are_marks and (key.is_numeric or column.values <= {"x", "X"} or not column.values - {"-", "–"} <= key.values):
        return False
    if all(map(is_number, column.cells)) or not key.is_key:
        return any(re.search(r"[,;]", cell) and not is_number(cell) for cell in column.values - key.values)
    return True


def _names_rows(each: References) -> bool:
    if not each.hits or each.has_loop:
        return False
    if any(names and not own for own, names in zip(each.key.cells, each.lists, strict=True)):
        return False
    if each.may_be_quantities:
        return each.has_gap and each.is_strict and not each.rowless
    if not each.key.is_key:
        return each.has_lists
    return each.has_lists or (each.hits >= len(set(each.rowless)) and each.is_strict)


def _in_their_order(
    table: Table, pair: Sequence[Column], lists: Sequence[References], options: Options
) -> Iterator[Neighbours]:
    """With `--columns`, the first of two is the lower. So it is with `--header`, unless cells list several names."""
    for each in lists[:1]:
        side: Side = "lower" if each.column is pair[0] else "upper"
        if not options.columns and each.has_lists:
            side = headings.side_of(each.column.heading or "") or side
        yield Neighbours(table, [Link(each, side)])


def _with_each_side(table: Table, known: list[Link], unknown: Sequence[References]) -> Iterator[Neighbours]:
    """Every choice of sides that gives no cycle; and the known lists alone. Those that repeat them add nothing."""
    stated = {arc for link in known for arc in link.arcs}
    unknown = [each for each in unknown if not any(stated.issuperset(Link(each, side).arcs) for side in _OPTION)]
    if not unknown:
        yield from [Neighbours(table, known)] if known else []
        return
    if len(unknown) <= _MOST_OPEN_COLUMNS:
        choices: list[Sequence[Side]] = list(product(_OPTION, repeat=len(unknown)))
    else:
        choices = [[side] * len(unknown) for side in _OPTION]
    candidates = [[*known, *map(Link, unknown, sides)] for sides in choices]
    acyclic = [links for links in candidates if not has_cycle([arc for link in links for arc in link.arcs])]
    if known and not acyclic:
        yield Neighbours(table, known)
        return
    for links in [*([known] if known else []), *(acyclic or candidates)]:
        yield Neighbours(table, links, is_directed=False)


def _with_spill(table: Table, links: list[Link], options: Options) -> list[Link]:
    """A list whose commas were not quoted runs on into the columns without a heading after it."""
    last = max(links, key=lambda link: link.references.column.place)
    spill = [
        _references(table, c, last.references.key, options) for c in table.columns[last.references.column.place + 1 :]
    ]
    if all(each.column.heading == "" and not each.rowless for each in spill):
        return [*links, *(Link(each, last.side) for each in spill)]
    return links
