"""In a table of objects: whether the first row is a header, and which column holds the names.

Where the table does not settle one of these, both answers are given, each with the option that picks it.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from diametral._text import parse_integer
from diametral.formats import headings
from diametral.formats.claims import Choices
from diametral.formats.options import Options
from diametral.formats.tables import marks
from diametral.formats.tables.cells import Grid
from diametral.formats.tables.columns import Column, Table, left_out, names_of, needs_header

_SHORTEST_COUNT = 5  # A column of measurements may run 1, 2, 3 by chance, but hardly this far.


class Roles(NamedTuple):
    """`data` are the chosen columns, or all that are neither names nor an index. Rows without `names` are numbered."""

    table: Table
    names: Column | None
    data: list[Column]
    choices: Choices
    title: str

    def row_names(self) -> list[str]:
        return list(self.names.cells) if self.names else [str(i) for i in range(1, len(self.table.rows) + 1)]

    def notes(self, used: Sequence[Column], noun: str) -> list[str]:
        """What was decided."""
        notes = [] if self.table.has_header else ["no header"]
        notes.append(f"names from column {self.names}" if self.names else "the rows are named by their numbers")
        notes.append(f"{noun} {names_of(used)}")
        others = [column for column in self.table.columns if column is not self.names and column not in used]
        return [*self.table.grid.notes, *notes, *left_out(others)]

    def is_many_valued(self, used: Sequence[Column]) -> bool:
        """Whether the columns of categories that would be left out are as many as those that would be read."""
        texts = [column for column in self.data if column.kind == "text" and column not in used]
        return sum(all(c.cells) and not (c.is_remark or c.is_distinct) for c in texts) >= len(used)


def readings(grid: Grid, options: Options) -> Iterator[Roles]:
    headers = _headers(grid, options)
    for header in headers:
        table = Table(grid, header=header)
        chosen = table.chosen(options.columns)
        candidates = _names(table, chosen, options)
        for names in candidates:
            choices: dict[str, bool | str] = {}
            title = ""
            if len(headers) > 1:
                choices["header"] = header
                title += " with a header" if header else " without a header"
            if len(candidates) > 1:
                choices["row-names"] = names is table.columns[0]
                title += f" whose column {table.columns[0]} holds {'names' if choices['row-names'] else 'values'}"
            data = [column for column in table.columns if column is not names and not column.is_index]
            yield Roles(table, names, chosen or [c for c in data if not _counts_crosses(c, data)], choices, title)


def _counts_crosses(column: Column, data: Sequence[Column]) -> bool:
    """Whether it is a column of totals beside marks."""
    others = [other for other in data if other is not column and other.kind == "marks"]
    if not others or (column.heading or "").casefold() not in ("total", "sum", "count", "summe"):
        return False
    counts = (sum(map(marks.is_cross, row)) for row in zip(*(other.cells for other in others), strict=True))
    return list(map(str, counts)) == list(column.cells)


def _headers(grid: Grid, options: Options) -> list[bool]:
    keys = [*options.columns, *options.lower_is_better, *([] if options.names is None else [options.names])]
    if options.header is not None:
        return [options.header]
    if grid.short_header or options.scale or needs_header(keys, grid.width):
        return [True]
    first, *others = Table(grid, header=True).columns
    valued = [column for column in others if column.kind != "text" and not column.has_names_like_marks]
    # The first column counts only if it cannot hold names, since one name may be a word and the others numbers.
    if first.holds_values and not (valued and first.is_distinct):
        valued.append(first)
    if not valued or any(column.has_heading_unlike_cells for column in valued):
        return [True]
    tops = [str(column.heading) for column in valued]
    if all(column.kind == "marks" for column in valued) and not all(map(marks.is_mark, tops)):
        return [True]
    if len(set(tops)) < len(tops) or "" in tops or not marks.MISSING.isdisjoint(tops):
        return [False]
    years = headings.are_years(tops) and not headings.are_years([cell for c in valued for cell in c.cells[:1]])
    has_corner = not first.heading or (first not in valued and headings.names_rows(first.heading))
    return [True] if years or has_corner else [True, False]


def _names(table: Table, chosen: Sequence[Column], options: Options) -> list[Column | None]:
    """The first column has the first say. If it holds no names, the first other column that can does."""
    if options.names is not None:
        return [*table.chosen([options.names])[:1]]
    first = table.columns[0]
    free = [column for column in table.columns[1:] if column not in chosen and column.is_distinct]
    texts = [c for c in free if (c.kind == "text" or c.has_names_like_marks) and not c.is_remark]
    identifiers = [column for column in free if column.is_index or headings.is_title_of_row(column.heading or "")]
    other = next(iter(texts + identifiers), None)
    if first in chosen or options.row_names is False:
        return [other]
    if options.row_names or table.grid.named_first:
        return [first]
    if first.kind == "text" or first.has_names_like_marks:
        unfit = first.is_remark or not first.is_distinct
        return [other if other and unfit and not chosen else first]
    if first.is_index or (first.is_distinct and headings.names_rows(first.heading or "")):
        # Numbers yield to words, and a bare index to anything that has a heading.
        better = texts if first.heading else texts + identifiers
        return [better[0] if better and not chosen else first]
    if not first.is_distinct:
        before_crosses = _stands_before_marks(first, table) and not table.columns[1].is_binary
        return [other or (first if before_crosses else None)]
    if chosen:
        return [other or first]
    if other:
        return [first, other] if first.is_count and len(first.cells) > 2 else [other]
    return _values_as_names(first, table)


def _stands_before_marks(first: Column, table: Table) -> bool:
    others = table.columns[1:]
    return first.kind == "numbers" and bool(others) and all(column.kind in ("marks", "empty") for column in others)


def _is_serial(first: Column, table: Table) -> bool:
    """Whether whole numbers run on as serial numbers do. A short run counts only under a heading of its own kind."""
    numbers = [parse_integer(cell) for cell in first.cells]
    if len(numbers) < 3 or any(later != earlier + 1 for earlier, later in pairwise(numbers)):
        return False
    if len(numbers) >= _SHORTEST_COUNT:
        return True
    head = [column.heading or "" for column in table.columns]
    return table.has_header and numbers[0] % 100 in (0, 1) and not headings.first_is_a_quantity(head)


def _values_as_names(first: Column, table: Table) -> list[Column | None]:
    """A first column of different numbers or marks, with no other column that could hold the names."""
    if len(table.columns) == 1:
        return [None]
    if first.kind == "marks":
        families = set().union(*(column.mark_families for column in table.columns[1:] if column.kind == "marks"))
        return [first, None] if first.mark_families <= families or (first.is_binary and not families) else [first]
    if any(marks.is_word(value) or re.match("0[0-9]", value) for value in first.values):
        return [first]
    if first.is_whole and (_is_serial(first, table) or _stands_before_marks(first, table)):
        return [first]
    return [None] if len(table.columns) == 2 and not first.is_whole else [first, None]
