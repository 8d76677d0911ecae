"""A row for each object: which column holds the names, and which the data."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from diametral.errors import DiametralError
from diametral.formats.claims.asking import Question
from diametral.formats.options import Offer, Options
from diametral.formats.tables.columns import Column, Table, joined, left_out, names_of
from diametral.formats.text import cell_values, headings

_SHORTEST_COUNT = 3  # A column of measurements may run 1, 2 by chance.


class Objects(NamedTuple):
    """`data` are the chosen columns, or all that are neither names nor an index. Rows without `names` are numbered."""

    table: Table
    names: list[Column]
    data: list[Column]

    def row_names(self) -> list[str]:
        return list((joined(self.names) if self.names else self.table.numbered()).cells)

    def tell(self, used: Sequence[Column], noun: str, options: Options) -> None:
        """What was decided. A column that is headed like ids may be no data, though that word does not drop it."""
        table = self.table
        names = f"names from column {names_of(self.names)}" if self.names else "the rows are named by their numbers"
        options.notes += [*([] if table.header else ["no header"]), names, f"{noun} {names_of(used)}"]
        options.notes += left_out([column for column in table.columns if column not in (*self.names, *used)])
        ids = [
            c for c in used if c.is_distinct and c.is_whole and c.kind == "numbers" and headings.names_rows(c.heading)
        ]
        if ids and not (options.columns or options.higher_is_better or options.row_names is False):
            without = Offer("read without it", {"columns": [table.key_for(c) for c in used if c not in ids]})
            options.doubt(f"column {names_of(ids)} may only number the rows", "that column as data", without)

    def is_many_valued(self, used: Sequence[Column]) -> bool:
        """Whether the columns of categories that would be left out are as many as those that would be read."""
        texts = [column for column in self.data if column.kind == "text" and column not in used]
        return sum(all(c.cells) and not (c.is_remark or c.is_distinct) for c in texts) >= len(used)


def objects_in(table: Table, options: Options) -> Objects:
    wanted = _wanted(table, options)
    names = table.chosen(options.names) or list(filter(None, [_names(table, wanted, options)]))
    # Categories that give the colours are no attributes, unless they are scaled.
    colors = [] if options.scale else [column for column in table.chosen(options.color_by) if column.kind == "text"]
    data = [column for column in table.columns if column not in names + colors and not _is_index(column, table)]
    totals = [c for c in data if c.heading.casefold() in ("total", "sum", "count") and c.values != {"0"}]
    totals = [column for column in totals if column.heading not in table.columns[0].values]  # As in an order matrix.
    marks = [column.cells for column in data if column.kind == "marks" and column not in totals]
    sums = [str(sum(map(cell_values.is_cross, row))) for row in zip(*marks, strict=True)] if totals else []
    return Objects(table, names, wanted or [column for column in data if column not in totals or column.cells != sums])


def _wanted(table: Table, options: Options) -> list[Column]:
    """The columns that the options choose, if they do. Where some are called rising, each needs a direction."""
    wanted, rising = table.chosen(options.columns), table.chosen(options.higher_is_better)
    falling = table.chosen(options.lower_is_better)
    higher, lower, columns = map(options.say, ("higher_is_better", "lower_is_better", "columns"))
    if both := [column for column in rising if column in falling]:
        raise DiametralError(f"both {higher} and {lower} name {both[0]}")
    if neither := [column for column in wanted if rising and column not in rising + falling]:
        raise DiametralError(f"{columns} has {neither[0]}; name it in {higher} or in {lower}")
    if unwanted := [column for column in rising if wanted and column not in wanted]:
        raise DiametralError(f"{higher} names {unwanted[0]}, which is not among {columns}")
    return wanted or [column for column in table.columns if rising and column in rising + falling]


def _is_index(column: Column, table: Table) -> bool:
    """Whether it only tells the rows apart: it has no heading or that of ids, or has such a word and counts up."""
    if table.header and column.place == 0 and not column.heading:
        return column.kind != "marks" or column.is_distinct
    is_counted = column is table.index or (column.is_count and headings.names_rows(column.heading))
    is_named = headings.is_id(column.heading) or (column.kind == "text" and headings.is_title(column.heading))
    return (is_counted and len(column.cells) > 1) or (is_named and column.is_distinct and column.kind != "marks")


def _names(table: Table, wanted: list[Column], options: Options) -> Column | None:
    """The first column has the first say. Giving the others their directions does not change that."""
    (first, *others), are_chosen = table.columns, bool(options.columns)
    free = [column for column in others if column not in wanted and column.is_distinct and not column.is_remark]
    texts = [column for column in free if column.kind == "text"]
    other = next(iter(texts + [c for c in free if headings.names_rows(c.heading) and c.heading != "index"]), None)
    if first in wanted or options.row_names is False:
        return other
    if options.row_names:
        return first
    if first.kind == "text":  # Words are names, unless they repeat or are remarks.
        return other if other and (first.is_remark or not first.is_distinct) and not are_chosen else first
    if first is table.names or _is_index(first, table):  # Numbers yield to words, and a bare index to any names.
        return other if other and not are_chosen and (texts or first is table.index) else first
    before_marks = first.kind == "numbers" and bool(others) and all(c.kind in ("marks", "empty") for c in others)
    if not first.is_distinct:  # It is data; but before crosses, numbers can only be names.
        return other or (first if before_marks and not others[0].is_numeric else None)
    if (other or are_chosen) and not (first.is_count and len(first.cells) > 2 and not are_chosen):
        return other or first
    if others and not other and (_is_unlike_values(first, others) or (first.is_whole and before_marks)):
        return first
    if not others or (len(others) == 1 and first.kind == "numbers" and not first.is_whole):
        return None
    names, values = (f"a table whose column {first} holds {what}" for what in ("names", "values"))
    raise Question(Offer(names, {"row_names": True}), Offer(values, {"row_names": False}))


def _is_unlike_values(first: Column, others: Sequence[Column]) -> bool:
    """So are marks of another kind, codes, rising years, and serial numbers from a round start."""
    if first.kind == "marks":
        kinds = {kind for column in others if column.kind == "marks" for kind in column.mark_families}
        return not (first.mark_families <= kinds or (first.is_numeric and not kinds))
    if first.heading.casefold() in ("year", "jahr") and headings.are_years(first.cells):
        return list(first.cells) == sorted(first.cells)
    codes = (value for value in first.values if cell_values.is_word(value) or re.match("0[0-9]", value))
    start = int(first.cells[0]) if re.fullmatch("[0-9]{1,9}", "".join(first.cells[:1])) else -1
    is_serial = list(first.cells) == [str(start + i) for i in range(len(first.cells))]
    is_long = len(first.cells) > _SHORTEST_COUNT + 1 or (
        len(first.cells) >= _SHORTEST_COUNT and start % 100 == 1 and len(first.heading) > 2
    )
    return (is_serial and is_long) or not all(map(cell_values.is_missing, codes))
