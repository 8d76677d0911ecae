"""Which columns of a table hold the ends of edges, and whether its first row is a header."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

from diametral.formats import first_line, headings
from diametral.formats.claims import Choices, Misfit, is_strict
from diametral.formats.first_line import Start
from diametral.formats.numbers import is_number
from diametral.formats.options import Options
from diametral.formats.tables import marks
from diametral.formats.tables.cells import Grid
from diametral.formats.tables.columns import Column, Table, are_linked, needs_header

_NOTHING = {"", "-", "–", "—", "none"}  # Under a heading such as 'predecessors'.
_MOST_COMPARED = 12  # Columns of text that are compared with each other.


@dataclass(frozen=True)
class Ends:
    """Each link is a column of lower ends and one of upper ends.

    If each row stands for one element, that is in the column `own`, and the other columns may list several names.
    The ends are `certain` if the table cannot well be anything but edges.
    """

    table: Table
    links: list[tuple[Column, Column]]
    own: Column | None = None
    choices: Choices = field(default_factory=dict)
    title: str = ""
    notes: Sequence[str] = ()
    certain: bool = False
    doubtful: bool = False


def of_wide_table(grid: Grid, options: Options) -> Iterator[Ends]:
    if options.header is not False and (named := _by_headings(Table(grid, header=True))):
        yield named
    else:
        yield from _by_content(grid, options)


def of_chosen_columns(grid: Grid, options: Options) -> Iterator[Ends]:
    """Two chosen columns are ends, unless they are plainly attributes or indicators."""
    if options.header is None and (grid.short_header or needs_header(options.columns, grid.width)):
        starts = [Start(1, {})]
    elif options.header is None:
        starts = _starts(grid, [column.place for column in Table(grid, header=False).chosen(options.columns)], options)
    else:
        starts = [Start(int(options.header), {})]
    for start in starts:
        table = Table(grid, header=start.first > 0)
        if len(chosen := table.chosen(options.columns)) != 2:
            if options.format:
                raise Misfit(grid.rows[0].line, "edges have two ends; choose them with --columns LOWER,UPPER")
            return
        (lower, upper), first = chosen, table.columns[0]
        head = [lower.heading or "", upper.heading or ""]
        lists = with_lists(table, chosen)
        is_named = bool(headings.named_ends(head) or headings.named_ends(head[::-1]) or (lists and lists.certain))
        is_named |= headings.are_vertex_letters(sorted(head)) and lower.is_whole and upper.is_whole
        certain = is_named or "text" in (lower.kind, upper.kind) or (first in chosen and not table.has_header)
        # Indicators and attributes usually stand beside a first column of names.
        possible = (first in chosen and _are_not_marks(chosen)) or (
            first.heading == "" and first.is_count and _link_up(*chosen)
        )
        if options.format or certain or possible:
            yield Ends(
                table, [(lower, upper)], lists.own if lists else None, start.choices, start.title, certain=certain
            )


def names_in(cell: str, known: set[str]) -> list[str]:
    """The names in a cell that may list several."""
    if cell in known:
        return [cell]
    if cell.casefold() in _NOTHING or cell in marks.MISSING:
        return []
    if re.fullmatch(r"[0-9]+\.0", cell) and cell[:-2] in known:
        return [cell[:-2]]
    if cell[0] + cell[-1] in ("[]", "{}"):  # As Python writes a list.
        members = [piece.strip(" '\"") for piece in cell[1:-1].split(",") if piece.strip()]
        if known.issuperset(members):
            return members
    if known.issuperset(words := cell.split()):
        return words
    parts = [piece.strip() for piece in re.split(r"[,;|\n]", cell) if piece.strip()]
    return [cell] if known.isdisjoint(parts) else parts


def with_lists(table: Table, among: Sequence[Column]) -> Ends | None:
    """Columns such as 'predecessors', if they name the elements of another of these columns."""
    lists = [column for column in among if headings.lists_neighbours(column.heading or "")]
    if len(lists) == len(among):
        return None

    def found_in(own: Column) -> int:
        return sum(name in own.values for each in lists for cell in each.values for name in names_in(cell, own.values))

    others = [column for column in among if column not in lists]
    # Numbers in the lists may happen to occur in any column of numbers, so only the first with a heading counts.
    numeric = [column for column in others if column.is_numeric]
    numbered = [column for column in numeric if column.is_identifier] + [column for column in numeric if column.heading]
    own = max([column for column in others if column not in numeric] + (numbered or numeric)[:1], key=found_in)
    if not found_in(own):
        return None
    links = [(each, own) if headings.lists_lower(str(each.heading)) else (own, each) for each in lists]
    # Numbers under 'dependencies' may be counts. Lists of names leave a gap for an element that has none.
    gaps = any(not names_in(cell, own.values) for each in lists for cell in each.cells)
    return Ends(table, links, own, certain=gaps or not own.holds_values or len(table.columns) == 2)


def _are_not_marks(columns: Sequence[Column]) -> bool:
    """Whether they are more than crosses. A few edges between 0 and 1, or x and y, are so too."""
    arcs = list(zip(*(column.cells for column in columns), strict=True))
    return any(column.kind != "marks" for column in columns) or (is_strict(arcs) and len(set(arcs)) == len(arcs))


def _link_up(lower: Column, upper: Column) -> bool:
    """Whether two columns of numbers link up as the edges of an order do, which measurements seldom do."""
    arcs = [arc for arc in zip(lower.cells, upper.cells, strict=True) if all(arc)]
    return lower.is_whole and upper.is_whole and are_linked(lower, upper) and is_strict(arcs)


def _by_headings(table: Table) -> Ends | None:
    head = [str(column.heading) for column in table.columns]
    first = table.columns[0]
    named = headings.named_ends(head)
    lettered = next(((j, j + 1) for j in range(len(head) - 1) if headings.are_vertex_letters(head[j : j + 2])), None)
    if not (places := named or lettered):
        return with_lists(table, table.columns)
    lower, upper = (table.columns[j] for j in places)
    if not (lower.holds_values and upper.holds_values):
        return Ends(table, [(lower, upper)], certain=True)
    # Beside the names of rows, 'head' and 'tail' may be attributes; and 'before' and 'after', or u and v, indicators.
    has_names = first not in (lower, upper) and first.kind == "text" and first.is_distinct
    if has_names and not _are_not_marks([lower, upper]):
        return None
    like_bounds = not named or headings.names_bounds([head[j] for j in places]) or not are_linked(lower, upper)
    measured = (has_names and like_bounds) or not (named or (lower.is_whole and upper.is_whole))
    return Ends(table, [(lower, upper)], certain=_are_not_marks([lower, upper]) and not measured)


def _starts(grid: Grid, ends: Sequence[int], options: Options) -> list[Start]:
    """Other columns may show a header, by a word above numbers; or its absence, by a number above numbers."""
    if options.header is not None:
        return [Start(int(options.header), {})]
    rows = [[row.cells[j] for j in ends] for row in grid.rows]
    recurs = any(cell in row for cell in rows[0] if cell for row in rows[1:])
    below = Table(grid, header=True).columns
    tops = {column.place: column.heading for column in below if column.is_numeric and column.heading}
    words = sum(not is_number(top) for top in tops.values())
    if words > 1 or (not recurs and (words or not grid.rows[0].cells[0])):
        return [Start(1, {})]
    if any(is_number(top) for place, top in tops.items() if place not in ends):
        return [Start(0, {})]
    found = first_line.starts(rows, options, delimited=grid.separator != " ")
    return [start._replace(first=min(start.first, 1)) for start in found]


def _by_content(grid: Grid, options: Options) -> Iterator[Ends]:
    """With no heading to go by, the ends are the only two columns that draw on the same names, or else the first."""
    whole, below = Table(grid, header=False).columns, Table(grid, header=True).columns
    start = int(below[0].heading == "" and below[0].is_distinct and below[0].is_whole)  # After an index.
    texts = [c for c in whole[start:] if not c.holds_values and not (below[c.place].holds_values and len(c.cells) > 2)]
    linked = [(a.place, b.place) for a, b in combinations(texts[:_MOST_COMPARED], 2) if are_linked(a, b)]
    is_crossed = len(grid.rows) > 2 and all(column.kind in ("marks", "empty") for column in below[1:])
    if not options.format and (len(linked) > 1 or is_crossed):
        return
    places = linked[0] if linked else (start, start + 1)
    for begin in _starts(grid, places, options):
        table = Table(grid, header=begin.first > 0)
        lower, upper = (table.columns[j] for j in places)
        rest = [column for column in table.columns[start:] if column not in (lower, upper)]
        ends = Ends(table, [(lower, upper)], None, begin.choices, f" in columns {lower} and {upper}{begin.title}")
        bare = not table.has_header and not all(column.is_numeric for column in rest)
        if bare and (grid.separator == " " or len(set(grid.lengths)) > 1):
            return  # These are lines of several names.
        if places == (start, start + 1) and _are_plainly_ends(lower, upper, rest):
            yield replace(ends, certain=len(rest) <= 1)
        elif (
            options.format
            or (linked and not (lower.holds_values or upper.holds_values))
            or _may_be_ends(lower, upper, rest)
        ):
            choices = {"columns": f"{lower.place + 1},{upper.place + 1}", **begin.choices}
            yield replace(ends, choices=choices, doubtful=True)


def _are_plainly_ends(lower: Column, upper: Column, rest: Sequence[Column]) -> bool:
    """Two columns of names that stand alone; or that link up, beside weights or under a header."""
    if lower.holds_values and upper.holds_values:
        return False
    if not rest:
        return not lower.holds_values and not upper.holds_values
    arcs = [arc for arc in zip(lower.cells, upper.cells, strict=True) if all(arc)]
    weighted = all(column.is_numeric for column in rest)
    return are_linked(lower, upper) and (weighted or (lower.heading is not None and is_strict(arcs)))


def _may_be_ends(lower: Column, upper: Column, rest: Sequence[Column]) -> bool:
    if any(headings.lists_neighbours(column.heading or "") for column in (lower, upper)):
        return _are_not_marks([lower, upper]) and (upper.kind != "marks" or upper.is_whole)
    if any(column.kind == "marks" and not column.is_binary for column in rest):
        return False
    if lower.heading is None and len(rest) == 1 and rest[0].is_numeric and not (upper.is_numeric and all(upper.cells)):
        return True
    if lower.holds_values != upper.holds_values:
        return are_linked(lower, upper) or (lower.heading is None and not lower.is_distinct and len(rest) == 1)
    if not lower.holds_values:
        return len(rest) == 1 and rest[0].is_numeric
    if lower.is_identifier or not _are_not_marks([lower, upper]):
        return False
    if lower.heading is None:
        return _link_up(lower, upper) or (len(rest) == 1 and lower.is_whole and upper.is_whole)
    return len(rest) + lower.place <= 1 and all(column.is_numeric for column in rest) and _link_up(lower, upper)
