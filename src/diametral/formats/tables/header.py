"""Whether the first row is a header: True, False, or None if only the user can tell."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, combinations, pairwise

from diametral.formats.options import Options
from diametral.formats.tables.columns import Column, Grid, as_keys
from diametral.formats.text import cell_values, headings
from diametral.formats.text.cell_values import is_number

_SHORTEST_SERIES = 5  # Measurements may rise by chance along a shorter row, unless they do so in equal steps.


def has_header(grid: Grid, options: Options, *, of_objects: bool) -> bool | None:
    """By the options; by words above values; by known headings; or by names that do not come again."""
    if (told := _as_told(grid, options)) is not None:
        return told
    top, columns = grid.rows[0].cells, grid.headed.columns
    valued = [column for column in columns if column.holds_values and not column.has_words and len(column.values) > 0]
    unlike = list(filter(_has_heading, valued))
    numbered = [column.heading for column in valued if column not in unlike]
    if of_objects:
        is_unlike = any(column.place or len(valued) == 1 or not column.is_distinct for column in unlike)
        return True if is_unlike or options.scale or not numbered else _above_values(top, valued)
    if (
        len(unlike) > 1
        and len(grid.rows) + grid.width > 4
        and (grid.width > 2 or unlike[0].is_numeric)
        and not numbered
    ):
        return True
    if grid.headed.index and all(top[1:]):
        return True
    named = [column for column in columns if column not in valued or grid.width == 2]
    names = {x.strip() for column in named for cell in column.values for x in (cell, *re.split("[,;]", cell))}
    is_known = any(map(headings.name_a_pair, combinations(filter(None, top), 2)))
    if not names.isdisjoint(cell for cell in top if cell and (grid.width == 2 or not is_number(cell))):
        return (True if unlike and grid.width > 2 else None) if is_known else _counts_the_rest(grid)
    if is_known or (not top[0] and all(top[1:]) and len(grid.rows) > 1):
        return True
    if grid.width == 2:
        return above_pairs(top, [row.cells for row in grid.rows[1:]], delimited=grid.separator != " ")
    if (numbered and not headings.are_years(numbered)) or not all(top):
        return False
    has_remarks = len(grid.rows) > 2 and any(column.is_remark for column in columns)
    return True if unlike or has_remarks or any(map(headings.side_of, top)) else None


def _as_told(grid: Grid, options: Options) -> bool | None:
    """By the option, by the file's syntax, or by an option that can only name a heading."""
    if options.header is not None:
        return options.header
    keys = [*options.columns, *options.predecessors, *options.successors, *options.lower_is_better]
    keys += [*options.higher_is_better, *as_keys(options.names), *as_keys(options.color_by)]
    parts = [part for key in keys for part in re.split(r"[-–:,\s]|\.\.", str(key)) if part]
    are_places = all(re.fullmatch("[0-9]{1,9}", part) and 1 <= int(part) <= grid.width for part in parts)
    return grid.has_header if are_places else True


def _has_heading(column: Column) -> bool:
    """Whether what stands above a column of values cannot be one of them."""
    top = column.heading
    if isinstance(top, cell_values.Uncalculated) or top in cell_values.MISSING | cell_values.GAPS or not top:
        return False
    if column.kind == "numbers" or not cell_values.is_mark(top):
        return column.kind == "marks" or not is_number(top)
    return cell_values.family(top) not in column.mark_families


def _above_values(top: Sequence[str], valued: Sequence[Column]) -> bool | None:
    """Values head columns if they are years, or a series such as doses beside a word such as 'name'."""
    valued = [column for column in valued if column.place or not column.is_distinct] or valued
    tops = [column.heading for column in valued]
    if len(set(tops)) < len(tops) or "" in tops or not cell_values.MISSING.isdisjoint(tops):
        return False
    are_years = headings.are_years(tops) and not headings.are_years([column.cells[0] for column in valued])
    values = [value for cell in tops if (value := cell_values.parse_number(cell, ".")) is not None]
    steps = [later - earlier for earlier, later in pairwise(values)]
    is_regular = len(values) >= _SHORTEST_SERIES or (len(set(steps)) == 1 and (len(steps) > 1 or values[0] == steps[0]))
    is_series = headings.names_rows(top[0]) and is_regular and min(steps) > 0
    return True if are_years or is_series or not top[0] else None


def above_pairs(top: Sequence[str], rest: Sequence[Sequence[str]], *, delimited: bool) -> bool | None:
    """For two names that do not come again. A header is common in a `delimited` file, and rare in lines."""
    if not (all(top) and rest) or top[0] == top[1]:
        return False
    mentions = Counter(chain.from_iterable(rest))
    own, shapes = set(map(_shape, top)), set(map(_shape, filter(None, mentions)))
    if any(map(headings.side_of, top)) or all(map(headings.may_name_an_end, top)):
        is_schedule = any(
            cell_values.says_none(row[1]) and any(row[0] in other[1] for other in rest) for row in rest[:100]
        )
        return True if is_schedule and headings.side_of(top[1]) else None
    if top[1] == str(len(rest)) and len(rest) > 2 and own == {"number"}:
        return None
    if shapes == {"number"} and "number" not in own and len(rest) > 1:
        return True
    if own <= shapes and (own.isdisjoint({"word", "Word"}) or len(rest) == 1):
        return False
    stands_alone = len(rest) > 1 and all(any(mentions[name] > 1 for name in row if name) for row in rest)
    return None if delimited or stands_alone else False


def _counts_the_rest(grid: Grid) -> bool | None:
    """The first line may give the numbers of vertices and of edges, as is usual in programming contests."""
    top, columns = grid.rows[0].cells, grid.headed.columns
    if top[1:] != [str(len(grid.rows) - 1)] or len(grid.rows) < 4 or not all(column.is_whole for column in columns):
        return False
    largest = max(float(name) for column in columns for name in column.values)
    return None if top[0].isdigit() and float(top[0]) - largest in (0, 1) else False


def _shape(name: str) -> str:
    """What a name looks like: a number, a year, a word, a single sign, or a code such as n12."""
    if is_number(name):
        return "year" if headings.are_years([name]) else "number"
    if re.search("[0-9]", name):
        return re.sub("[0-9]+", "0", name)
    return "sign" if len(name) == 1 else "Word" if name[0].isupper() else "word"
