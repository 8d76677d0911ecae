"""A table of two columns. It is an edge list, unless the second column holds values for the rows."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from diametral._text import listed
from diametral.formats import first_line, headings
from diametral.formats.options import Options
from diametral.formats.relations.edges import is_turned
from diametral.formats.tables import marks
from diametral.formats.tables.cells import Grid
from diametral.formats.tables.columns import Table, are_linked
from diametral.formats.tables.readings.ends import Ends, with_lists


def readings(grid: Grid, options: Options) -> Iterator[Ends]:
    if grid.rows[0].text == "lower,upper" and options.header is None:
        starts = [first_line.Start(1, {})]  # As our writer begins, whatever the names are.
    else:
        rows = [[cell for cell in row.cells if cell] for row in grid.rows]
        starts = first_line.starts(rows, options, delimited=grid.separator != " ")
    for start in starts:
        notes = [start.note] if start.note else []
        if titles := start.first - 1 if start.first else _titles(grid):
            notes.append(f"skipped the title in line {listed((row.line for row in grid.rows[:titles]), quote=False)}")
        rest = replace(grid, rows=grid.rows[titles:])
        table = Table(rest, header=start.first > 0)
        first, second = table.columns
        head = [first.heading or "", second.heading or ""]
        lists = None if headings.named_ends(head) else with_lists(table, table.columns)
        plain = options.format or lists or _names_ends(rest.rows[0].cells)
        likeness = "edges" if plain else _likeness(rest, options)
        if likeness != "values":
            link = (second, first) if is_turned(head, options) else (first, second)
            yield Ends(
                table, [link], lists.own if lists else None, start.choices, start.title, notes, likeness == "edges"
            )


def _names_ends(head: list[str]) -> bool:
    if headings.named_ends(head) or headings.are_vertex_letters(head) or any(map(headings.lists_neighbours, head)):
        return True
    return all(map(headings.may_name_an_end, head))


def _titles(grid: Grid) -> int:
    """How many first rows are a cell of several words that no other row has, alone in its line or above a gap."""
    for count, row in enumerate(grid.rows[:-1]):
        set_apart = grid.rows[count + 1].line > row.line + 1
        alone = not row.cells[1] and (set_apart or row.text.strip() == row.cells[0])
        if not (alone and " " in row.cells[0]) or any(row.cells[0] in other.cells for other in grid.rows[count + 1 :]):
            return count
    return 0


def _likeness(grid: Grid, options: Options) -> Literal["edges", "either", "values"]:
    """What the cells look like, where no heading tells."""
    first, second = Table(grid, header=True).columns
    linked = are_linked(first, second)
    if second.kind == "text" or (linked and any(map(marks.is_word, first.values | second.values))):
        return "edges"
    tops = [str(first.heading), str(second.heading)]
    headed = (second.has_heading_unlike_cells or headings.are_years(tops)) and first.values.isdisjoint(tops)
    if headed and options.header is False:
        return "edges"
    if headed and not first.heading and first.is_distinct and first.cells:
        return "values"
    if len(second.cells) < 2 or second.kind == "empty":
        return "edges"
    if not headed:
        answers = second.kind == "marks" and all(value.isalpha() and len(value) > 1 for value in second.values)
        crossed = first.kind == second.kind == "marks" and len(first.values | second.values) < len(first.cells)
        fractions = second.kind == "numbers" and not second.is_whole and not linked
        return "either" if answers or crossed or fractions else "edges"
    if first.holds_values and not first.has_names_like_marks:
        if first.kind == second.kind == "numbers" and not (first.is_whole or second.is_whole or linked):
            return "values"
        return "edges" if linked and grid.separator == " " else "either"
    varies = second.kind == "numbers" or len(set(second.cells)) > 1
    return "either" if first.is_distinct and varies and not linked else "edges"
