"""A row for each object: whether the first row is a header, and which column holds the names.

Where the table does not settle one of these, both answers are given, each with the option that picks it.
"""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from diametral._text import parse_integer
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Answer
from diametral.formats.options import Options
from diametral.formats.tables.columns import Column, Table, Tables, left_out, names_of
from diametral.formats.tables.selection import chosen, settled_header
from diametral.formats.text import cell_marks, headings, numbers

_SHORTEST_COUNT = 5  # A column of measurements may run 1, 2, 3 by chance, but hardly this far.
_SHORTEST_HEADED_COUNT = 3  # A shorter run counts rows too, from this length, if its start and its heading also say so.
_ROUND_START = 100  # A count of rows starts at a multiple of this, or one later, as 0, 1, 100 and 101 do.


@dataclass(frozen=True, eq=False)
class Objects:
    """`data` are the chosen columns, or all that are neither names nor an index. Rows without `names` are numbered."""

    table: Table
    names: Column | None
    data: list[Column]
    choices: Answer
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


def readings(tables: Tables, options: Options) -> Iterator[Objects]:
    answer = _has_header(tables, options)
    for header in (True, False) if answer is None else (answer,):
        table = tables.one(header=header)
        wanted, first = _wanted(table, options), table.columns[0]
        # Categories that give the colours are no attributes, unless they are scaled.
        colors = [] if options.color_by is None or options.scale else chosen(table, [options.color_by])
        # Giving the columns their directions does not change which one names the rows, unless that gets one.
        usual = _names(table, chosen(table, options.columns), options)
        candidates = [names for names in usual if names not in wanted or not options.higher_is_better]
        candidates = candidates or _names(table, wanted, options)
        for names in candidates:
            choices, title = {}, ""
            if answer is None:
                choices["header"] = header
                title += " with a header" if header else " without a header"
            if len(candidates) > 1:
                choices["row_names"] = names is first
                title += f" whose column {first} holds {'names' if names is first else 'values'}"
            data = [c for c in table.columns if not (c is names or c.is_index or (c in colors and c.kind == "text"))]
            data = [column for column in data if not _counts_crosses(column, data, names.values if names else ())]
            yield Objects(table, names, wanted or data, choices, title)


def _wanted(table: Table, options: Options) -> list[Column]:
    """The columns that the options choose, if they do. With --higher-is-better, each needs a direction."""
    wanted = chosen(table, options.columns)
    if not options.higher_is_better:
        return wanted
    rising, falling = chosen(table, options.higher_is_better), chosen(table, options.lower_is_better)
    if both := [column for column in rising if column in falling]:
        raise DiametralError(f"both --higher-is-better and --lower-is-better name {both[0]}")
    if neither := [column for column in wanted if column not in rising + falling]:
        raise DiametralError(f"--columns has {neither[0]}; name it in --higher-is-better or in --lower-is-better")
    if unwanted := [column for column in rising if wanted and column not in wanted]:
        raise DiametralError(f"--higher-is-better names {unwanted[0]}, which is not among --columns")
    return wanted or [column for column in table.columns if column in rising + falling]


def _counts_crosses(column: Column, data: Sequence[Column], names: Container[str]) -> bool:
    """Whether it is a column of totals beside marks. In an order matrix, a row has the same name."""
    if (column.heading or "").casefold() not in ("total", "sum", "count", "summe") or column.heading in names:
        return False
    others = [other.cells for other in data if other is not column and other.kind == "marks"]
    return [str(sum(map(cell_marks.is_cross, row))) for row in zip(*others, strict=True)] == list(column.cells)


def _has_header(tables: Tables, options: Options) -> bool | None:
    """By what stands above the columns of values. The first is one only if it cannot hold names."""
    named = [key for key in (options.names, options.color_by) if key is not None]
    keys = [*options.columns, *options.lower_is_better, *options.higher_is_better, *named]
    if (settled := settled_header(tables.grid, keys, options)) is not None:
        return settled
    first, *others = tables.headed.columns
    valued = [column for column in others if column.kind != "text" and not column.has_names_like_marks]
    valued += [first] if first.holds_values and not (valued and first.is_distinct) else []
    tops = [str(column.heading) for column in valued]
    above_marks = all(column.kind == "marks" for column in valued) and not all(map(cell_marks.is_mark, tops))
    if options.scale or not valued or above_marks or any(column.has_heading_unlike_cells for column in valued):
        return True
    if len(set(tops)) < len(tops) or "" in tops or not cell_marks.MISSING.isdisjoint(tops):  # As no header would.
        return False
    are_years = headings.are_years(tops) and not headings.are_years([x for column in valued for x in column.cells[:1]])
    heads_names = first not in valued and headings.may_name_rows(first.heading or "") and _are_a_series(tops)
    return True if are_years or heads_names or not first.heading else None


def _are_a_series(tops: Sequence[str]) -> bool:
    """As doses or ages are. A word such as 'name' makes no header of other numbers, since it may name a row."""
    values = [value for top in tops if (value := numbers.parse(top, ".")) is not None]
    steps = [later - earlier for earlier, later in pairwise(values)]
    is_regular = len(values) >= _SHORTEST_COUNT or (len(set(steps)) == 1 and (len(steps) > 1 or values[0] == steps[0]))
    return len(values) < len(tops) or (is_regular and min(steps) > 0)


def _names(table: Table, wanted: list[Column], options: Options) -> list[Column | None]:
    """The columns that may hold the names; with None, the rows are numbered. The first column has the first say."""
    if options.names is not None:
        return [chosen(table, [options.names])[0]]
    first, *others = table.columns
    free = [column for column in others if column not in wanted and column.is_distinct]
    texts = [c for c in free if (c.kind == "text" or c.has_names_like_marks) and not c.is_remark]
    other = next(iter(texts + [c for c in free if c.is_index or headings.is_title_of_row(c.heading or "")]), None)
    if first in wanted or options.row_names is False:
        return [other]
    if options.row_names or table.grid.named_first:
        return [first]
    if first.kind == "text" or first.has_names_like_marks:  # Words are names, unless they repeat or are remarks.
        return [other if other and (first.is_remark or not first.is_distinct) and not wanted else first]
    if _is_headed_as_names(first):  # Numbers yield to words, and a bare index to anything that has a heading.
        better = next(iter(texts), None) if first.heading else other
        return [better if better and not wanted else first]
    before_marks = first.kind == "numbers" and bool(others) and all(c.kind in ("marks", "empty") for c in others)
    if not first.is_distinct:  # It is data; but before crosses, numbers can only be names.
        return [other or (first if before_marks and not others[0].is_binary else None)]
    if wanted or other:  # A first column that counts the rows may still be no data.
        return [first, other] if not wanted and first.is_count and len(first.cells) > 2 else [other or first]
    if others and (_is_unlike_values(first, others, table) or (first.is_whole and before_marks)):
        return [first]
    is_measured = len(others) == 1 and first.kind == "numbers" and not first.is_whole
    return [None] if not others or is_measured else [first, None]


def _is_headed_as_names(first: Column) -> bool:
    """Years must rise."""
    heading = first.heading or ""
    are_years = headings.are_years(first.cells) and list(first.cells) == sorted(first.cells)
    is_named = headings.only_names_rows(heading) or (are_years and headings.may_name_rows(heading))
    return first.is_index or (first.is_distinct and is_named)


def _is_unlike_values(first: Column, others: Sequence[Column], table: Table) -> bool:
    """So are marks of another kind, codes, and serial numbers. A short run needs a heading of its own kind."""
    if first.kind == "marks":
        kinds = {kind for column in others if column.kind == "marks" for kind in column.mark_families}
        return not (first.mark_families <= kinds or (first.is_binary and not kinds))
    if any(
        cell_marks.is_word(value) or re.match("0[0-9]", value)
        for value in first.values
        if not cell_marks.is_missing(value)
    ):
        return True
    serials = [parse_integer(cell) for cell in first.cells] if first.is_whole else []
    if len(serials) < _SHORTEST_HEADED_COUNT or any(later != earlier + 1 for earlier, later in pairwise(serials)):
        return False
    head = [column.heading or "" for column in table.columns]
    is_headed = table.has_header and serials[0] % _ROUND_START in (0, 1) and not headings.first_is_a_quantity(head)
    return len(serials) >= _SHORTEST_COUNT or is_headed
