"""A row for each object: whether the first row is a header, and which column holds the names.

Where the table does not settle one of these, both answers are given, each with the option that picks it.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from diametral._text import parse_integer
from diametral.errors import DiametralError
from diametral.formats.options import Answer, Offer, Options
from diametral.formats.tables import header
from diametral.formats.tables.columns import Column, Grid, Table, joined, left_out, names_of
from diametral.formats.text import cell_values, headings

_SHORTEST_COUNT = 5  # A column of measurements may run 1, 2, 3 by chance, but hardly this far.


@dataclass(frozen=True, eq=False)
class Objects:
    """`data` are the chosen columns, or all that are neither names nor an index. Rows without `names` are numbered."""

    table: Table
    names: list[Column]
    data: list[Column]
    choices: Answer
    title: str

    def row_names(self) -> list[str]:
        return list((joined(self.names) if self.names else self.table.numbered()).cells)

    def tell(self, used: Sequence[Column], noun: str, options: Options) -> None:
        """What was decided. A column that is headed like ids may be no data, though that word does not drop it."""
        table = self.table
        options.notes += [] if table.has_header else ["no header"]
        options.notes.append(
            f"names from column {names_of(self.names)}" if self.names else "the rows are named by their numbers"
        )
        options.notes.append(f"{noun} {names_of(used)}")
        options.notes += left_out([column for column in table.columns if column not in (*self.names, *used)])
        ids = [
            c for c in used if c.is_distinct and c.is_whole and c.kind == "numbers" and headings.names_rows(c.heading)
        ]
        if ids and not (options.columns or options.higher_is_better or options.row_names is False):
            rest = [table.key_for(column) for column in used if column not in ids]
            offers = [Offer("read without it", {"columns": rest})] if rest else []
            options.doubt(f"column {names_of(ids)} may only number the rows", "that column as data", *offers)

    def is_many_valued(self, used: Sequence[Column]) -> bool:
        """Whether the columns of categories that would be left out are as many as those that would be read."""
        texts = [column for column in self.data if column.kind == "text" and column not in used]
        return sum(all(c.cells) and not (c.is_remark or c.is_distinct) for c in texts) >= len(used)


def readings(grid: Grid, options: Options) -> Iterator[Objects]:
    answer = header.has_header(grid, options, of_objects=True)
    for has_header in (True, False) if answer is None else (answer,):
        table = grid.headed if has_header else grid.bare
        wanted, first = _wanted(table, options), table.columns[0]
        # Categories that give the colours are no attributes, unless they are scaled.
        colors = [] if options.scale else [c for c in table.chosen(options.color_by) if c.kind == "text"]
        # Giving the columns their directions does not change which one names the rows, unless that gets one.
        usual = _names(table, table.chosen(options.columns), options)
        candidates = [names for names in usual if names not in wanted or not options.higher_is_better]
        candidates = candidates or _names(table, wanted, options)
        for candidate in candidates:
            names = table.chosen(options.names) or ([candidate] if candidate else [])
            choices, title = {}, ""
            if answer is None:
                choices["header"] = has_header
                title += " with a header" if has_header else " without a header"
            if len(candidates) > 1:
                choices["row_names"] = candidate is first
                title += f" whose column {first} holds {'names' if candidate is first else 'values'}"
            data = [c for c in table.columns if not (c in names or c in colors or _is_index(c, table))]
            data = [column for column in data if not _counts_crosses(column, data, names)]
            yield Objects(table, names, wanted or data, choices, title)


def _wanted(table: Table, options: Options) -> list[Column]:
    """The columns that the options choose, if they do. Where some are called rising, each needs a direction."""
    wanted = table.chosen(options.columns)
    if not options.higher_is_better:
        return wanted
    rising, falling = table.chosen(options.higher_is_better), table.chosen(options.lower_is_better)
    higher, lower, columns = map(options.say, ("higher_is_better", "lower_is_better", "columns"))
    if both := [column for column in rising if column in falling]:
        raise DiametralError(f"both {higher} and {lower} name {both[0]}")
    if neither := [column for column in wanted if column not in rising + falling]:
        raise DiametralError(f"{columns} has {neither[0]}; name it in {higher} or in {lower}")
    if unwanted := [column for column in rising if wanted and column not in wanted]:
        raise DiametralError(f"{higher} names {unwanted[0]}, which is not among {columns}")
    return wanted or [column for column in table.columns if column in rising + falling]


def _is_index(column: Column, table: Table) -> bool:
    """Whether it only tells the rows apart: it has no heading or that of ids, or has such a word and counts up."""
    if table.has_header and column.place == 0 and not column.heading:
        return column.kind != "marks" or column.is_distinct
    if column is table.index or (column.is_count and len(column.cells) > 1 and headings.names_rows(column.heading)):
        return True
    is_named = headings.is_id(column.heading) or (column.kind == "text" and headings.is_title(column.heading))
    return is_named and column.is_distinct and column.kind != "marks"


def _counts_crosses(column: Column, data: Sequence[Column], names: Sequence[Column]) -> bool:
    """Whether it is a column of totals beside marks. In an order matrix, a row has the same name."""
    if column.heading.casefold() not in ("total", "sum", "count", "summe"):
        return False
    others = [other.cells for other in data if other is not column and other.kind == "marks"]
    sums = [str(sum(map(cell_values.is_cross, row))) for row in zip(*others, strict=True)]
    return sums == list(column.cells) and not any(column.heading in each.values for each in names)


def _names(table: Table, wanted: list[Column], options: Options) -> list[Column | None]:
    """The columns that may hold the names; with None, the rows are numbered. The first column has the first say."""
    first, *others = table.columns
    if options.names is not None:
        return [None]
    free = [column for column in others if column not in wanted and column.is_distinct and not column.is_remark]
    texts = [column for column in free if column.kind == "text"]
    other = next(
        iter(texts + [c for c in free if headings.names_rows(c.heading) and c.heading.casefold() != "index"]), None
    )
    if first in wanted or options.row_names is False:
        return [other]
    if options.row_names or table.grid.named_first:
        return [first]
    if first.kind == "text":  # Words are names, unless they repeat or are remarks.
        return [other if other and (first.is_remark or not first.is_distinct) and not wanted else first]
    if _is_index(first, table) or (first.is_distinct and _is_headed_as_names(first)):
        better = next(iter(texts), None) if first.heading and first is not table.index else other
        return [better if better and not wanted else first]  # Numbers yield to words, and a bare index to any names.
    before_marks = first.kind == "numbers" and bool(others) and all(c.kind in ("marks", "empty") for c in others)
    if not first.is_distinct:  # It is data; but before crosses, numbers can only be names.
        return [other or (first if before_marks and not others[0].is_numeric else None)]
    if wanted or other:  # A first column that counts the rows may still be no data.
        return [first, other] if not wanted and first.is_count and len(first.cells) > 2 else [other or first]
    if others and (_is_unlike_values(first, others) or (first.is_whole and before_marks)):
        return [first]
    is_measured = len(others) == 1 and first.kind == "numbers" and not first.is_whole
    return [None] if not others or is_measured else [first, None]


def _is_headed_as_names(first: Column) -> bool:
    """Years must rise."""
    are_years = headings.are_years(first.cells) and list(first.cells) == sorted(first.cells)
    return headings.names_rows(first.heading) or (are_years and first.heading.casefold() in ("year", "jahr"))


def _is_unlike_values(first: Column, others: Sequence[Column]) -> bool:
    """So are marks of another kind, codes, and serial numbers."""
    if first.kind == "marks":
        kinds = {kind for column in others if column.kind == "marks" for kind in column.mark_families}
        return not (first.mark_families <= kinds or (first.is_numeric and not kinds))
    codes = (value for value in first.values if cell_values.is_word(value) or re.match("0[0-9]", value))
    if not all(map(cell_values.is_missing, codes)):
        return True
    serials = [parse_integer(cell) for cell in first.cells] if first.is_whole else []
    is_long = len(serials) >= _SHORTEST_COUNT or (len(serials) > 2 and serials[0] % 100 == 1 and len(first.heading) > 2)
    return is_long and all(later == earlier + 1 for earlier, later in pairwise(serials))
