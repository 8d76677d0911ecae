"""Step 2 of reading a table: what each column can be, by its cells. `references` tells if they name other rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Literal

from diametral._text import listed, quoted
from diametral.formats.claims.deciding import NearMiss, is_strict
from diametral.formats.claims.name_check import folded
from diametral.formats.tables.cells import CellGrid
from diametral.formats.text import cell_marks, headings
from diametral.formats.text.numbers import is_number

ColumnKind = Literal["empty", "marks", "numbers", "text"]

_SAMPLED = 500  # A column's kind is that of most of its first cells. Its reader then checks every cell.
# Names have at most so many words on average. The longest titles of tasks have about a dozen.
_MOST_WORDS_IN_A_NAME = 15
# Numbers recur if a pair brings at most so many new ones on average. Measurements bring nearly 2.
_MOST_NAMES_PER_PAIR = 1.5
_LETTER, _WHOLE = re.compile(r"\w"), re.compile("-?[0-9]+")
_DATE = re.compile(
    r"(?:[^\W\d]{2,9}\.?,? )?(?:[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}"
    r"|[0-9]{1,2}\.?[- ][^\W\d]{3,9}(?:[- ][0-9]{2,4})?"
    r"|[^\W\d]{3,9}\.? [0-9]{1,2},? [0-9]{4}|[0-9]{1,2}:[0-9]{2})(?:[ T:].*)?"
)


@dataclass(eq=False)
class Column:
    """`heading` is None in a table without a header."""

    place: int
    heading: str | None
    cells: Sequence[str]
    _signs: dict[re.Pattern[str], bool] = field(default_factory=dict)

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else str(self.place + 1)

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells) - {""}

    def has(self, sign: re.Pattern[str]) -> bool:
        if sign not in self._signs:
            self._signs[sign] = any(map(sign.search, self.values))
        return self._signs[sign]

    def spelled_like(self, text: str) -> str | None:
        """The value for which the text is a slip, if there is just one."""
        return self._by_spelling.get(_spelling(text))

    @cached_property
    def _by_spelling(self) -> dict[str, str | None]:
        found: dict[str, str | None] = {}
        for name in self.values:
            spelling = _spelling(name)
            found[spelling] = None if spelling in found else name
        return found

    @cached_property
    def kind(self) -> ColumnKind:
        """What most of its cells are, so that one bad cell is an error, and does not make the column a remark."""
        filled = list(islice((cell for cell in self.cells if cell), _SAMPLED))
        present = [cell for cell in filled if cell not in cell_marks.MISSING]
        if not present:
            return "numbers" if filled else "empty"
        if all(map(cell_marks.is_mark, self.values - cell_marks.MISSING)):
            return "marks"
        numeric = sum(map(cell_marks.is_meant_as_number, present))
        if 2 * numeric >= len(present):
            return "numbers"
        signs = [cell for cell in present if cell_marks.is_mark(cell) or not _LETTER.search(cell)]
        is_crossed = len(signs) == len(present) or (any(map(cell_marks.is_cross, signs)) and not self._has_letters)
        return "marks" if is_crossed and 2 * len(signs) >= len(present) else "text"

    @property
    def _has_letters(self) -> bool:
        """Whether its x, y or t stands among other names."""
        return self.is_distinct and all(value.isalnum() for value in self.values)

    @cached_property
    def is_binary(self) -> bool:
        """Whether its marks are 0 and 1, which are numbers too."""
        return self.kind == "marks" and any(map(is_number, self.values))

    @cached_property
    def is_distinct(self) -> bool:
        """Whether every row has a value of its own."""
        return len(self.values) == len(self.cells)

    @cached_property
    def is_whole(self) -> bool:
        return all(map(_WHOLE.fullmatch, self.values))

    @cached_property
    def is_numbered(self) -> bool:
        """Whether its names are numbers, such as 12 or 3.1.2."""
        return all(re.fullmatch("[0-9][0-9.]*", value) for value in self.values)

    @cached_property
    def is_prose(self) -> bool:
        """Whether its cells are too long for names."""
        return sum(value.count(" ") for value in self.values) > _MOST_WORDS_IN_A_NAME * len(self.values)

    @cached_property
    def is_key(self) -> bool:
        """Whether no value comes twice. Rows may lack one, as the heading of a section does."""
        return len(self.values) == len(self.cells) - self.cells.count("") > 0

    @cached_property
    def holds_dates(self) -> bool:
        """Or times of day."""
        return bool(self.values) and all(map(_DATE.fullmatch, self.values))

    @cached_property
    def has_words(self) -> bool:
        """Whether some cell is a name, and no number that is written badly."""
        return any(cell_marks.is_word(value) and not cell_marks.is_meant_as_number(value) for value in self.values)

    @cached_property
    def is_count(self) -> bool:
        """Whether it counts the rows, from 0 or 1."""
        return any(all(cell == str(i) for i, cell in enumerate(self.cells, first)) for first in (0, 1))

    @property
    def is_numeric(self) -> bool:
        return self.kind == "numbers" or self.is_binary

    @property
    def holds_values(self) -> bool:
        return self.kind in ("numbers", "marks")

    @cached_property
    def mark_families(self) -> set[int]:
        return {cell_marks.family(cell) for cell in set(self.cells) if cell_marks.is_mark(cell)}

    @property
    def has_names_like_marks(self) -> bool:
        """Names such as x and y are marks too, but do not go together."""
        return self.kind == "marks" and self.is_distinct and len(self.mark_families) > 1

    @property
    def has_heading_unlike_cells(self) -> bool:
        """Whether its heading cannot be one of its values."""
        top = self.heading
        if not top or top in cell_marks.MISSING or isinstance(top, cell_marks.Uncalculated):
            return False
        if self.is_numeric:
            return not (is_number(top) or top in cell_marks.GAPS)
        if cell_marks.is_mark(top):
            return bool(self.values) and cell_marks.family(top) not in self.mark_families
        return self.kind == "marks" or not is_number(top)

    @property
    def is_identifier(self) -> bool:
        is_measured = self.kind == "numbers" and not self.is_whole and (self.heading or "").casefold() == "index"
        return self.is_distinct and headings.is_identifier(self.heading or "") and not is_measured

    @property
    def is_index(self) -> bool:
        """Whether it only tells the rows apart, as the unnamed first column of R and pandas does, or one of ids."""
        if self.heading == "" and self.place == 0:
            return self.kind != "marks" or self.is_distinct
        if self.kind == "marks":
            return self.is_identifier and self.is_count and len(self.cells) > 1
        return self.is_identifier

    @property
    def is_remark(self) -> bool:
        return headings.is_remark(self.heading or "")


class Table:
    """A grid, read with or without its first row as the header."""

    def __init__(self, grid: CellGrid, *, header: bool) -> None:
        self.grid, self.has_header = grid, header
        self.rows = grid.rows[header:]

    @cached_property
    def columns(self) -> list[Column]:
        head = self.grid.rows[0].cells
        return [
            Column(j, head[j] if self.has_header else None, [row.cells[j] for row in self.rows])
            for j in range(self.grid.width)
        ]

    @cached_property
    def filled(self) -> list[Column]:
        """Empty columns count for nothing, but as attributes that no object has."""
        return [column for column in self.columns if column.values]

    def check(self, used: Sequence[Column], considered: Sequence[Column]) -> None:
        """What every reader asks: that the cells it uses have values, and that no cell stands beyond the header.

        Such a cell most often comes from a separator in a name, which shifts the others.
        """
        for column in used if not self.grid.separator else ():  # Only a workbook has formulas.
            for row, cell in zip(self.rows, column.cells, strict=True):
                if isinstance(cell, cell_marks.Uncalculated):
                    advice = "open the workbook in a spreadsheet program, and save it again"
                    raise NearMiss(row.line, f"cell {cell.place} has a formula that was never calculated; {advice}")
        for column in considered:
            if column.heading == "" and column.place and column.values:
                row = next(row for row in self.rows if row.cells[column.place])
                raise NearMiss(row.line, f"{quoted(row.cells[column.place])} is in a column without a heading")


class Tables:
    """A grid in both ways, for as long as it is open whether it has a header."""

    def __init__(self, grid: CellGrid) -> None:
        self.grid, self.headed, self.bare = grid, Table(grid, header=True), Table(grid, header=False)

    def one(self, *, header: bool) -> Table:
        return self.headed if header else self.bare


def names_of(columns: Sequence[Column]) -> str:
    """For a note."""
    return listed(columns, quote=False)


def left_out(columns: Sequence[Column]) -> list[str]:
    """A note, if there are any."""
    return [f"left out column{'s' * (len(columns) > 1)} {names_of(columns)}"] if columns else []


def are_linked(first: Column, second: Column) -> bool:
    """Whether two columns draw on the same names."""
    return any(re.search(r"\w", name) for name in (first.values & second.values) - cell_marks.MISSING)


def pairs_in(first: Column, second: Column) -> list[tuple[str, str]]:
    return [pair for pair in zip(first.cells, second.cells, strict=True) if all(pair)]


def link_up(first: Column, second: Column) -> bool:
    """Whether two columns of whole numbers share names and form no cycle, as the edges of an order do."""
    return first.is_whole and second.is_whole and are_linked(first, second) and is_strict(pairs_in(first, second))


def numbers_recur(first: Column, second: Column) -> bool:
    """Whether many numbers come again though no pair does, as names do and measurements hardly do."""
    pairs = pairs_in(first, second)
    return len(set(pairs)) == len(pairs) and len(first.values | second.values) <= _MOST_NAMES_PER_PAIR * len(pairs)


def _spelling(name: str) -> str:
    """The same for names that differ in case, or in a space, zeros or a `#` at their number."""
    return re.sub(r"^#?0*(?=[0-9]+$)|(?<=[^\W\d]) (?=[0-9])|(?<=[0-9])\.0$", "", folded(name))
