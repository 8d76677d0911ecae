"""A rectangle of cells, what each of its columns plainly holds, and the columns that an option names."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, Literal

from diametral._text import MANY_CHOICES, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.asking import NearMiss
from diametral.formats.rows.row import Row
from diametral.formats.text import cell_values, headings
from diametral.formats.text.cell_values import is_number

_SAMPLED = 500  # A column's kind is that of most of its first cells. Its reader then checks every cell.
_WHOLE = re.compile("-?[0-9]+")
_DATE = re.compile(
    r"(?:[^\W\d]{2,9}\.?,? )?(?:[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}"
    r"|[0-9]{1,2}\.?[- ][^\W\d]{3,9}(?:[- ][0-9]{2,4})?"
    r"|[^\W\d]{3,9}\.? [0-9]{1,2},? [0-9]{4}|[0-9]{1,2}:[0-9]{2})(?:[ T:].*)?"
)


@dataclass(eq=False)
class Column:
    """In a table without a header, `heading` is empty."""

    place: int
    heading: str
    cells: Sequence[str]

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else str(self.place + 1)

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells) - {""}

    @cached_property
    def kind(self) -> Literal["empty", "marks", "numbers", "text"]:
        """What most of its cells are, so that one bad cell is an error, and does not make the column a remark."""
        if not self.values:
            return "empty"
        if all(map(cell_values.is_mark, self.values - cell_values.MISSING)) and not self.values <= cell_values.MISSING:
            are_letters = self.is_distinct and all(len(x) == 1 and x.isalnum() for x in self.values)
            return "text" if are_letters and len(self.mark_families) > 1 else "marks"  # As the names x and y.
        filled = list(islice(filter(None, self.cells), _SAMPLED))
        signs = [cell for cell in filled if cell_values.is_mark(cell) or not re.search(r"\w", cell)]
        numbers = sum(map(cell_values.is_meant_as_number, filled))
        others = sum(not cell_values.is_missing(cell) for cell in filled) - numbers
        if numbers >= max(others, 1) or self.values <= cell_values.MISSING:
            return "numbers"
        are_names = self.is_distinct and all(map(str.isalnum, self.values))
        is_crossed = any(map(cell_values.is_cross, signs)) and 2 * len(signs) >= len(filled) and not are_names
        return "marks" if is_crossed or len(signs) == len(filled) else "text"

    @cached_property
    def mark_families(self) -> set[int]:
        return {cell_values.family(cell) for cell in set(self.cells) if cell_values.is_mark(cell)}

    @cached_property
    def is_numeric(self) -> bool:
        """The marks 0 and 1 are numbers too."""
        return self.kind == "numbers" or (self.kind == "marks" and any(map(is_number, self.values)))

    @property
    def holds_values(self) -> bool:
        return self.kind in ("numbers", "marks")

    @property
    def is_distinct(self) -> bool:
        """Whether every row has a value of its own."""
        return len(self.values) == len(self.cells)

    @cached_property
    def is_key(self) -> bool:
        """Whether no value comes twice. Rows may lack one, as the heading of a section does."""
        return len(self.values) == len(self.cells) - self.cells.count("") > 0

    @cached_property
    def is_whole(self) -> bool:
        return bool(self.values) and all(map(_WHOLE.fullmatch, self.values))

    @cached_property
    def is_count(self) -> bool:
        """Whether it counts the rows, from 0 or 1."""
        return any(all(cell == str(i) for i, cell in enumerate(self.cells, first)) for first in (0, 1))

    @cached_property
    def holds_dates(self) -> bool:
        """Or times of day."""
        return bool(self.values) and all(map(_DATE.fullmatch, self.values))

    @cached_property
    def has_words(self) -> bool:
        """Whether some cell is a name, and no number that is written badly."""
        return not all(
            cell_values.is_meant_as_number(x) or cell_values.is_mark(x) or cell_values.is_missing(x)
            for x in self.values
        )

    @property
    def is_remark(self) -> bool:
        """It takes both the heading and the cells."""
        return headings.is_remark(self.heading) and not self.holds_values


@dataclass(eq=False)
class Table:
    """Rows of one width. `separator` is empty for a workbook, and None where the syntax has settled every name.

    `places` tells where each column stood. `odd_row` is the first that had another length, before it was padded. If
    the rows come from `records`, then `elements` has the number or the tuple that a name stands for.
    """

    rows: list[Row]
    header: Row | None
    separator: str | None
    places: Sequence[int] = (0, 1)
    odd_row: Row | None = None
    records: Sequence[Any] = ()
    elements: Mapping[str, Hashable] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.width = len(self.places)
        self.head = self.header.cells if self.header else [""] * self.width
        self.columns = [Column(j, self.head[j], [row.cells[j] for row in self.rows]) for j in range(self.width)]
        first, is_wide = self.columns[0], self.header is not None and self.width > 2
        # The first column of R and pandas has no heading, and only numbers the rows.
        is_index = is_wide and first.heading in ("", "Unnamed: 0") and first.is_distinct and first.is_whole
        self.index = first if is_index else None
        self.names = first if headings.names_rows(first.heading) and first.is_distinct else None
        self.filled = [column for column in self.columns if any(column.cells) and column is not self.index]

    @property
    def line(self) -> int:
        return (self.header or self.rows[0]).line

    def where(self, i: int) -> str:
        return f"record {i + 1}" if self.records else f"line {self.rows[i].line}"

    def check(self, used: Sequence[Column], considered: Sequence[Column]) -> None:
        """What every builder asks: that the cells it uses have values, and that no cell stands beyond the header.

        Such a cell most often comes from a separator in a name, which shifts the others.
        """
        for column in used if self.separator == "" else ():
            for row, cell in zip(self.rows, column.cells, strict=True):
                if isinstance(cell, cell_values.Uncalculated):
                    advice = "open the workbook in a spreadsheet program, and save it again"
                    raise NearMiss(row.line, f"cell {cell.place} has a formula that was never calculated; {advice}")
        for column in considered if self.header else ():
            if not column.heading and column.place and column.values:
                row = next(row for row in self.rows if row.cells[column.place])
                raise NearMiss(row.line, f"{quoted(row.cells[column.place])} is in a column without a heading")

    def chosen(self, keys: str | int | Sequence[str | int] | None, *, repeated: bool = False) -> list[Column]:
        """Columns by heading, by number from 1, or as a range such as 3-5, 3- or lead-zinc.

        Digits are headings only if all the keys are, so that `1,2` never mixes a heading with a place. If it may be
        `repeated`, a heading stands for all its columns.
        """
        keys = as_keys(keys)
        named = [column.heading for column in self.columns]
        by_heading = all(str(key).strip() in named for key in keys if _is_place(key))
        found = []
        for key in keys:
            alike = [column for column in self.columns if repeated and column.heading == key]
            found += alike if len(alike) > 1 else self._matching(key, by_heading)
        return list(dict.fromkeys(found))

    def _matching(self, key: str | int, by_heading: bool) -> list[Column]:
        if column := self._single(key, by_heading):
            return [column]
        for dash in re.finditer(r"-|–|:|\.\.", text := str(key)):
            first = self._single(text[: dash.start()], False)
            last = self._single(text[dash.end() :], False) if text[dash.end() :].strip() else self.columns[-1]
            if first and last and first.place <= last.place:
                return self.columns[first.place : last.place + 1]
        if "," in text:
            return self.chosen(text.split(","))
        known = f"{listed((column.heading for column in self.columns), MANY_CHOICES)}, or " if self.header else ""
        raise DiametralError(f"there is no column {quoted(key)}; the columns are {known}1 to {len(self.columns)}")

    def _single(self, key: str | int, by_heading: bool) -> Column | None:
        wanted = str(key).strip()
        if _is_place(key) and 1 <= int(wanted) <= len(self.columns) and (isinstance(key, int) or not by_heading):
            return self.columns[int(wanted) - 1]
        found = [column for column in self.columns if wanted and column.heading == wanted]
        found = found or [c for c in self.columns if wanted and c.heading.casefold() == wanted.casefold()]
        if len(found) > 1:
            raise DiametralError(f"several columns are named {quoted(key)}; choose one by its number")
        return found[0] if found else None

    def key_for(self, column: Column) -> str:
        """How a message tells the user to name it: by its heading if that is one word, or else by its number."""
        is_unique = sum(other.heading == column.heading for other in self.columns) == 1
        is_plain = self.records or re.fullmatch(r"[^\W\d]\w*", column.heading)
        return column.heading if is_unique and is_plain else str(column.place + 1)

    def numbered(self) -> Column:
        """Names for rows that have none."""
        return Column(-1, "", [str(number) for number in range(1, len(self.rows) + 1)])


def as_keys(keys: str | int | Sequence[str | int] | None) -> Sequence[str | int]:
    return () if keys is None else (keys,) if isinstance(keys, str | int) else keys


def _is_place(key: str | int) -> bool:
    return bool(re.fullmatch("[0-9]{1,9}", str(key).strip()))


def joined(columns: Sequence[Column]) -> Column:
    """One column of names out of several."""
    if len(columns) == 1:
        return columns[0]
    cells = [" ".join(filter(None, parts)) for parts in zip(*(column.cells for column in columns), strict=True)]
    return Column(columns[0].place, " + ".join(c.heading or str(c) for c in columns), cells)


def names_of(columns: Sequence[Column]) -> str:
    """For a note."""
    return listed(columns, quote=False)


def left_out(columns: Sequence[Column]) -> list[str]:
    """A note, if there are any."""
    return [f"left out column{'s' if columns[1:] else ''} {names_of(columns)}"] if columns else []
