"""A row for each object: whether the first row is a header, and which column holds the names.

Each of these questions has its rules in a list, and the first rule that applies answers. Where the table does not
settle a question, both answers are given, each with the option that picks it.
"""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from diametral._text import parse_integer
from diametral.formats import headings
from diametral.formats.asking import Choices
from diametral.formats.options import Options
from diametral.formats.tables import marks
from diametral.formats.tables.columns import Column, Table, Tables, left_out, names_of
from diametral.formats.tables.selection import chosen, needs_header

_SHORTEST_COUNT = 5  # A column of measurements may run 1, 2, 3 by chance, but hardly this far.

Names = list[Column | None]  # The columns that may hold the names. With None, the rows are numbered.


@dataclass(frozen=True, eq=False)
class Objects:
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


def readings(tables: Tables, options: Options) -> Iterator[Objects]:
    top = FirstRow(tables, options)
    headers = next(([header] for rule, header in HEADER_RULES if rule(top)), [True, False])
    headers = headers if options.header is None else [options.header]
    for header in headers:
        table = tables.one(header=header)
        facts = FirstColumn(table, chosen(table, options.columns), options)
        candidates = next(filter(None, (rule(facts) for rule in NAME_RULES)), [facts.first, None])
        for names in candidates:
            choices: dict[str, bool | str] = {}
            title = ""
            if len(headers) > 1:
                choices["header"] = header
                title += " with a header" if header else " without a header"
            if len(candidates) > 1:
                choices["row_names"] = names is facts.first
                title += f" whose column {facts.first} holds {'names' if choices['row_names'] else 'values'}"
            data = [column for column in table.columns if column is not names and not column.is_index]
            data = [column for column in data if not _only_colors(column, table, options)]
            yield Objects(
                table,
                names,
                facts.chosen or [c for c in data if not _counts_crosses(c, data, names.values if names else ())],
                choices,
                title,
            )


def _only_colors(column: Column, table: Table, options: Options) -> bool:
    """Categories that give the colours are no attributes, unless they are scaled."""
    is_named = options.color_by is not None and column in chosen(table, [options.color_by])
    return is_named and column.kind == "text" and not options.scale


def _counts_crosses(column: Column, data: Sequence[Column], names: Container[str]) -> bool:
    """Whether it is a column of totals beside marks. In an order matrix, a row has the same name."""
    others = [other for other in data if other is not column and other.kind == "marks"]
    if not others or (column.heading or "").casefold() not in ("total", "sum", "count", "summe"):
        return False
    counts = (sum(map(marks.is_cross, row)) for row in zip(*(other.cells for other in others), strict=True))
    return list(map(str, counts)) == list(column.cells) and column.heading not in names


@dataclass
class FirstRow:
    """What the rules for the header look at."""

    tables: Tables
    options: Options

    @cached_property
    def valued(self) -> list[Column]:
        """The columns of values. The first counts only if it cannot hold names, which may be words and numbers."""
        first, *others = self.tables.headed.columns
        found = [column for column in others if column.kind != "text" and not column.has_names_like_marks]
        return [*found, first] if first.holds_values and not (found and first.is_distinct) else found

    @property
    def tops(self) -> list[str]:
        return [str(column.heading) for column in self.valued]


def options_need_headings(top: FirstRow) -> bool:
    options = top.options
    keys = [
        *options.columns,
        *options.lower_is_better,
        *(key for key in (options.names, options.color_by) if key is not None),
    ]
    return bool(options.scale) or needs_header(keys, top.tables.grid.width)


def corner_is_missing(top: FirstRow) -> bool:
    return top.tables.grid.short_header


def top_is_unlike_the_values(top: FirstRow) -> bool:
    above_marks = all(column.kind == "marks" for column in top.valued) and not all(map(marks.is_mark, top.tops))
    return not top.valued or above_marks or any(column.has_heading_unlike_cells for column in top.valued)


def top_repeats_or_lacks_a_value(top: FirstRow) -> bool:
    return len(set(top.tops)) < len(top.tops) or "" in top.tops or not marks.MISSING.isdisjoint(top.tops)


def years_stand_above_other_numbers(top: FirstRow) -> bool:
    return headings.are_years(top.tops) and not headings.are_years([x for c in top.valued for x in c.cells[:1]])


def corner_heads_names(top: FirstRow) -> bool:
    first = top.tables.headed.columns[0]
    return not first.heading or (first not in top.valued and headings.may_name_rows(first.heading))


# Each with whether it shows a header.
HEADER_RULES: tuple[tuple[Callable[[FirstRow], bool], bool], ...] = (
    (options_need_headings, True),
    (corner_is_missing, True),
    (top_is_unlike_the_values, True),
    (top_repeats_or_lacks_a_value, False),
    (years_stand_above_other_numbers, True),
    (corner_heads_names, True),
)


@dataclass
class FirstColumn:
    """What the rules for the names look at. The first column has the first say."""

    table: Table
    chosen: list[Column]
    options: Options

    @property
    def first(self) -> Column:
        return self.table.columns[0]

    @cached_property
    def texts(self) -> list[Column]:
        """The other columns of words that all differ."""
        return [c for c in self._free if (c.kind == "text" or c.has_names_like_marks) and not c.is_remark]

    @cached_property
    def other(self) -> Column | None:
        """The best of the other columns that could hold the names."""
        identifiers = [c for c in self._free if c.is_index or headings.is_title_of_row(c.heading or "")]
        return next(iter(self.texts + identifiers), None)

    @property
    def _free(self) -> list[Column]:
        return [column for column in self.table.columns[1:] if column not in self.chosen and column.is_distinct]

    @property
    def stands_before_marks(self) -> bool:
        others = self.table.columns[1:]
        return self.first.kind == "numbers" and bool(others) and all(c.kind in ("marks", "empty") for c in others)


def option_names_the_column(facts: FirstColumn) -> Names:
    return [] if facts.options.names is None else [*chosen(facts.table, [facts.options.names])[:1]]


def option_makes_it_data(facts: FirstColumn) -> Names:
    return [facts.other] if facts.first in facts.chosen or facts.options.row_names is False else []


def option_or_source_makes_it_names(facts: FirstColumn) -> Names:
    return [facts.first] if facts.options.row_names or facts.table.grid.named_first else []


def words_are_names(facts: FirstColumn) -> Names:
    """Unless they repeat or are remarks, and another column can take their place."""
    first = facts.first
    if first.kind != "text" and not first.has_names_like_marks:
        return []
    is_unfit = first.is_remark or not first.is_distinct
    return [facts.other if facts.other and is_unfit and not facts.chosen else first]


def heading_makes_numbers_names(facts: FirstColumn) -> Names:
    """Numbers yield to words, and a bare index to anything that has a heading. Years must rise."""
    first, heading = facts.first, facts.first.heading or ""
    are_years = headings.are_years(first.cells) and list(first.cells) == sorted(first.cells)
    is_named = headings.only_names_rows(heading) or (are_years and headings.may_name_rows(heading))
    if not (first.is_index or (first.is_distinct and is_named)):
        return []
    better = next(iter(facts.texts), None) if heading else facts.other
    return [better if better and not facts.chosen else first]


def repeated_values_are_data(facts: FirstColumn) -> Names:
    """But before crosses, numbers can only be names."""
    if facts.first.is_distinct:
        return []
    before_crosses = facts.stands_before_marks and not facts.table.columns[1].is_binary
    return [facts.other or (facts.first if before_crosses else None)]


def what_is_not_chosen_is_names(facts: FirstColumn) -> Names:
    return [facts.other or facts.first] if facts.chosen else []


def another_column_has_names(facts: FirstColumn) -> Names:
    """A first column that counts the rows may still be no data."""
    if not facts.other:
        return []
    return [facts.first, facts.other] if facts.first.is_count and len(facts.first.cells) > 2 else [facts.other]


def only_column_is_data(facts: FirstColumn) -> Names:
    return [None] if len(facts.table.columns) == 1 else []


def marks_of_another_kind_are_names(facts: FirstColumn) -> Names:
    first = facts.first
    kinds = {kind for column in facts.table.columns[1:] if column.kind == "marks" for kind in column.mark_families}
    are_alike = first.mark_families <= kinds or (first.is_binary and not kinds)
    return [first] if first.kind == "marks" and not are_alike else []


def codes_are_names(facts: FirstColumn) -> Names:
    is_code = any(marks.is_word(value) or re.match("0[0-9]", value) for value in facts.first.values)
    return [facts.first] if is_code and facts.first.kind != "marks" else []


def serial_numbers_are_names(facts: FirstColumn) -> Names:
    """A short run counts only under a heading of its own kind."""
    first = facts.first
    numbers = [parse_integer(cell) for cell in first.cells] if first.kind == "numbers" and first.is_whole else []
    if len(numbers) < 3 or any(later != earlier + 1 for earlier, later in pairwise(numbers)):
        return []
    head = [column.heading or "" for column in facts.table.columns]
    is_headed = facts.table.has_header and numbers[0] % 100 in (0, 1) and not headings.first_is_a_quantity(head)
    return [first] if len(numbers) >= _SHORTEST_COUNT or is_headed else []


def numbers_before_crosses_are_names(facts: FirstColumn) -> Names:
    return [facts.first] if facts.first.is_whole and facts.stands_before_marks else []


def fractions_beside_one_column_are_data(facts: FirstColumn) -> Names:
    return (
        [None] if len(facts.table.columns) == 2 and facts.first.kind == "numbers" and not facts.first.is_whole else []
    )


NAME_RULES: tuple[Callable[[FirstColumn], Names], ...] = (
    option_names_the_column,
    option_makes_it_data,
    option_or_source_makes_it_names,
    words_are_names,
    heading_makes_numbers_names,
    repeated_values_are_data,
    what_is_not_chosen_is_names,
    another_column_has_names,
    only_column_is_data,
    marks_of_another_kind_are_names,
    codes_are_names,
    serial_numbers_are_names,
    numbers_before_crosses_are_names,
    fractions_beside_one_column_are_data,
)
