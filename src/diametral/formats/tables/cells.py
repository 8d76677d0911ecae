"""Step 1 of reading a table: a rectangle of cells, without the comments, titles, footnotes and totals around it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from diametral._text import counted, listed
from diametral.formats import first_line, headings
from diametral.formats.claims import Misfit
from diametral.formats.numbers import is_number
from diametral.formats.options import Options
from diametral.formats.tables import totals
from diametral.formats.tables.marks import is_cross, is_word

_MOST_ROWS_BEFORE = 12  # Titles and export details above a header.
_FOOTNOTE = re.compile(r"(?i)(?:sources?|notes?|quellen?|anmerkung(?:en)?)\s*:\s*\S")


class Row(NamedTuple):
    """`text` is the row's first line as it was written; empty in a workbook."""

    line: int
    cells: list[str]
    text: str = ""


@dataclass
class Grid:
    """Rows of stripped cells, padded to one width, without empty rows and columns.

    `separator` is empty for a workbook. `places` tells where each column stood. A `short_header` had no corner cell.
    `lengths` are those of the rows before they were padded. A grid is `named_first` if its source always has names in
    the first column.
    """

    rows: list[Row]
    separator: str
    places: list[int]
    lengths: list[int]
    short_header: bool = False
    named_first: bool = False
    notes: list[str] = field(default_factory=list)

    @property
    def width(self) -> int:
        return len(self.places)


def tidy(rows: Sequence[Row], separator: str) -> Grid:
    notes: list[str] = []
    rows = _without_comments(rows, separator, notes)
    if not rows:
        raise Misfit(1, "it has no rows")
    if start := _first_row(rows):
        notes.append(
            f"skipped the title in line{'s' * (start > 1)} {listed((r.line for r in rows[:start]), quote=False)}"
        )
    rows = list(rows[start:])
    while len(rows) > 2 and _filled(rows[-1]) == 1 and _FOOTNOTE.match("".join(rows[-1].cells)):
        notes.append(f"skipped the footnote in line {rows.pop().line}")
    head = rows[0].cells
    # R writes no corner cell, and nor can a table that is separated by spaces.
    short = len(head) > 1 and bool(head[0] and head[-1]) and {len(row.cells) for row in rows[1:]} == {len(head) + 1}
    if short := short and bool(separator) and any(row.cells[-1] for row in rows[1:]):
        rows[0] = rows[0]._replace(cells=["", *head])
    used = sorted({j for row in rows for j, cell in enumerate(row.cells) if cell})
    # Padding must not fill the memory.
    if len(used) * len(rows) > 1_000_000 + 20 * sum(len(row.cells) for row in rows):
        raise Misfit(max(rows, key=lambda row: len(row.cells)).line, "has far more cells than the others")
    padded = [row._replace(cells=cells_at(row, used)) for row in rows]
    if len(used) > 2 or not headings.named_ends(padded[0].cells):
        padded = [padded[i] for i in totals.kept([(row.line, row.cells) for row in padded], notes)]
    return Grid(padded, separator, used, [len(row.cells) for row in rows][: len(padded)], short, notes=notes)


def without_titles(grid: Grid, options: Options) -> Grid:
    """A grid of two columns, without the lines above its header. There a single cell may as well be an element."""
    header = first_line.starts(filled_cells(grid), options, delimited=grid.separator != " ")[0].first
    if not (titles := header - 1 if header else _lone_titles(grid)):
        return grid
    note = f"skipped the title in line {listed((row.line for row in grid.rows[:titles]), quote=False)}"
    return replace(grid, rows=grid.rows[titles:], lengths=grid.lengths[titles:], notes=[*grid.notes, note])


def filled_cells(grid: Grid) -> list[list[str]]:
    return [row.cells if all(row.cells) else [cell for cell in row.cells if cell] for row in grid.rows]


def _lone_titles(grid: Grid) -> int:
    """How many first rows are a cell of several words that no other row has, alone in its line or above a gap."""
    for count, row in enumerate(grid.rows[:-1]):
        set_apart = grid.rows[count + 1].line > row.line + 1
        alone = not row.cells[1] and (set_apart or row.text.strip() == row.cells[0])
        if not (alone and " " in row.cells[0]) or any(row.cells[0] in other.cells for other in grid.rows[count + 1 :]):
            return count
    return 0


def cells_at(row: Row, places: Sequence[int]) -> list[str]:
    if len(row.cells) == len(places) == places[-1] + 1:
        return row.cells
    return [row.cells[j] if j < len(row.cells) else "" for j in places]


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _without_comments(rows: Sequence[Row], separator: str, notes: list[str]) -> Sequence[Row]:
    """A row that begins with '#' is data if it is as wide as the table, unless it reads as a comment."""
    hashed = {row.line for row in rows if row.text.lstrip(" ").startswith("#")}
    if not hashed:
        return rows
    plain = [row for row in rows if row.line not in hashed]
    usual = Counter(len(row.cells) for row in plain or rows).most_common(1)[0][0]
    names = {cell for row in plain for cell in row.cells} | {cell for row in rows for cell in row.cells[1:]}
    kept: list[Row] = []
    skipped = []
    for i, row in enumerate(rows):
        first, wide = row.cells[0], len(row.cells) == usual
        if row.line not in hashed or (first != "#" and (first in names or re.fullmatch(r"#\s?[0-9]+", first))):
            kept.append(row)
        elif wide and not kept and separator != " " and (first == "#" or _heads(row, rows[i + 1 : i + 2], hashed)):
            kept.append(row._replace(cells=[first.removeprefix("# "), *row.cells[1:]]))
        elif wide and first[1:2].strip() and first[1:] not in names:
            kept.append(row)
        elif wide and separator != " ":
            skipped.append(row.line)
    if skipped:
        what = f"{counted(len(skipped), 'comment')} (line {listed(skipped, quote=False)})"
        notes.append(f"skipped {what}; quote a name that begins with #")
    return kept


def _heads(comment: Row, following: Sequence[Row], hashed: set[int]) -> bool:
    """NumPy writes a header as a comment, just above the numbers."""
    above_numbers = any(row.line not in hashed and all(map(is_number, row.cells[1:])) for row in following)
    return above_numbers and len(comment.cells) > 2 and all(map(is_word, comment.cells))


def _first_row(rows: Sequence[Row]) -> int:
    """Where the table begins: at a header below shorter rows, or else after the rows that have a single cell."""
    top = rows[: _MOST_ROWS_BEFORE + 2]
    width = len({j for row in top for j, cell in enumerate(row.cells) if cell})
    for i in range(len(top) - 1):
        if _is_header(top[i], top[i + 1], width):
            shorter = all(_filled(row) < _filled(top[i]) + (not top[i].cells[0]) for row in top[:i])
            if shorter and not any(_is_data(row, top[i + 1 :]) for row in top[:i]):
                return i
    for i in range(len(top) - 1):
        # Between two columns, a single cell is an element. Behind an empty corner, it may be the only heading.
        is_title = width > 2 and _filled(top[i]) == 1 and (top[i].cells[0] or _filled(top[i + 1]) > 2)
        if not is_title or _is_data(top[i], top[i + 1 :]):
            return i
    return 0


def _is_header(row: Row, following: Row, width: int) -> bool:
    """Rows of edges are words as well, but they name no ends and have no values below them."""
    filled = [cell for cell in row.cells if cell]
    if len(filled) < max(2, width - 1) or not all(is_word(cell) or headings.are_years([cell]) for cell in filled):
        return False
    if width == 2:
        return is_number(following.cells[-1]) and all(len(cell) > 1 and cell not in following.cells for cell in filled)
    has_known_words = bool(headings.named_ends(filled)) or any(map(headings.only_gives_a_side, filled))
    return has_known_words or any(not is_word(cell) for cell in following.cells[1:] if cell)


def _is_data(row: Row, later: Sequence[Row]) -> bool:
    """Whether a short row shares a name with later rows, or has a cross."""
    words = {cell for cell in row.cells if is_word(cell)}
    return any(not words.isdisjoint(other.cells) for other in later) or any(map(is_cross, row.cells))
