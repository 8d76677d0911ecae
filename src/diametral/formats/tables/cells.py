"""Step 1 of reading a table: a rectangle of cells, without the comments, titles and footnotes around it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from diametral._text import counted, which_lines
from diametral.formats.claims.asking import may_repair
from diametral.formats.claims.deciding import Misfit
from diametral.formats.options import Options
from diametral.formats.rows.row import Row
from diametral.formats.text import first_line, headings
from diametral.formats.text.cell_marks import is_cross, is_word
from diametral.formats.text.numbers import is_number

OWN_HEADER = ["lower", "upper"]  # As our writer begins, whatever the names are.

_MOST_ROWS_BEFORE = 12  # Rows that may stand above a header: enough for a title and the details of an export.
_FREE_CELLS = 1_000_000  # Short rows may always be padded to so many cells in all, since these take little memory.
_MOST_PADDING = 20  # Further cells for each that the file has. Without a limit, one long row could fill the memory.
_FOOTNOTE = re.compile(r"(?i)(?:sources?|notes?|quellen?|anmerkung(?:en)?)\s*:\s+\S")


@dataclass
class CellGrid:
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

    @property
    def is_loose(self) -> bool:
        """Whether its rows differ in length, or have only spaces between their cells."""
        return self.separator == " " or len(set(self.lengths)) > 1


def are_ours(rows: Sequence[Row]) -> bool:
    """Our writer quotes every name, and not its header."""
    return rows[0].cells == OWN_HEADER and not rows[0].quoted and all(row.quoted for row in rows[1:2])


def tidy(rows: Sequence[Row], separator: str, options: Options) -> CellGrid:
    notes: list[str] = []
    rows = _without_comments(rows, separator, notes) if separator else list(rows)
    if not rows:
        raise Misfit(1, "it has no rows")
    if not are_ours(rows):
        if count := _titles(rows, options):
            notes.append(f"skipped the title in {which_lines([row.line for row in rows[:count]])}")
        rows = _without_repeated_headers(rows[count:], options, notes)
        while len(rows) > 2 and _ends_in_a_footnote(rows, options):
            notes.append(f"skipped the footnote in line {rows.pop().line}")
    head = rows[0].cells
    # R writes no corner cell, and nor can a table that is separated by spaces.
    short = len(head) > 1 and bool(head[0] and head[-1]) and {len(row.cells) for row in rows[1:]} == {len(head) + 1}
    if short := short and bool(separator) and any(row.cells[-1] for row in rows[1:]):
        rows[0] = rows[0]._replace(cells=["", *head])
    used = sorted({j for row in rows for j, cell in enumerate(row.cells) if cell})
    if len(used) * len(rows) > _FREE_CELLS + _MOST_PADDING * sum(len(row.cells) for row in rows):
        raise Misfit(max(rows, key=lambda row: len(row.cells)).line, "has far more cells than the others")
    padded = [_with_cells_at(row, used) for row in rows]
    return CellGrid(padded, separator, used, [len(row.cells) for row in rows], short, notes=notes)


def _with_cells_at(row: Row, places: Sequence[int]) -> Row:
    if len(row.cells) == len(places) == places[-1] + 1:
        return row
    return row._replace(cells=[row.cells[j] if j < len(row.cells) else "" for j in places])


def _without_comments(rows: Sequence[Row], separator: str, notes: list[str]) -> list[Row]:
    """A row that begins with '#' is data if it is as wide as the table, unless it reads as a comment."""
    hashed = {row.line for row in rows if row.cells[0].startswith("#") and row.cells[0] not in row.quoted}
    if not hashed:
        return list(rows)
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
        what = f"{counted(len(skipped), 'comment')} ({which_lines(skipped)})"
        notes.append(f"skipped {what}; quote a name that begins with #")
    return kept


def _heads(comment: Row, following: Sequence[Row], hashed: set[int]) -> bool:
    """NumPy writes a header as a comment, just above the numbers."""
    above_numbers = any(row.line not in hashed and all(map(is_number, row.cells[1:])) for row in following)
    return above_numbers and len(comment.cells) > 2 and all(map(is_word, comment.cells))


def _without_repeated_headers(rows: list[Row], options: Options, notes: list[str]) -> list[Row]:
    """As in exports that were joined. Two cells may be the same as the header by chance, but hardly more."""
    head = rows[0].filled
    lines = [row.line for row in rows[1:] if row.cells == rows[0].cells]
    has_values = any(is_number(cell) and not headings.are_years([cell]) for cell in head)
    if not lines or options.header is False or has_values or sum(map(is_word, head)) < 2:
        return rows
    where = which_lines(lines)
    is_headed = len(head) == 2 and (options.header or any(map(headings.may_name_an_end, head)))
    if len(head) > 2 or (is_headed and may_repair(options, where, "data", "the header again")):
        notes.append(f"left out {where}, where the first row comes again")
        return [rows[0], *(row for row in rows[1:] if row.cells != rows[0].cells)]
    return rows


def _ends_in_a_footnote(rows: list[Row], options: Options) -> bool:
    last = rows[-1]
    if len(last.filled) > 1:
        return False
    is_set_off = len(rows[0].filled) > 2 and last.line > rows[-2].line + 1 and " " in last.filled[0]
    is_suspect = is_set_off and not _is_data(last, rows[:-1])
    return bool(_FOOTNOTE.match(last.filled[0])) or (
        is_suspect and may_repair(options, f"line {last.line}", "data", "a footnote")
    )


def _titles(rows: list[Row], options: Options) -> int:
    """How many rows stand above the table: those above its header, or else those with a single cell."""
    top = rows[: _MOST_ROWS_BEFORE + 2]
    width = len({j for row in top for j, cell in enumerate(row.cells) if cell})
    if width == 2:
        count = first_line.titles([row.filled for row in rows], [row.line for row in top], options)
    else:
        count = _settings(top, width, options)
    return count or next((i for i in range(len(top) - 1) if not _is_caption(rows, i, width, options)), 0)


def _settings(top: list[Row], width: int, options: Options) -> int:
    """Lines such as `Version,2` above a full row of words. They would fit as data, so dropping takes two signs."""
    full = [i for i, row in enumerate(top[:-1]) if len(row.filled) + (not row.cells[0]) >= width]
    headers = [i for i in full if all(is_word(cell) or headings.are_years([cell]) for cell in top[i].filled)]
    # Settings may fill a row too. Then a later row of words has numbers below it.
    i = next((i for i in headers if i > full[0] and _heads_numbers(top[i:])), min(full, default=0))
    above, row, below = top[:i], top[i], top[i + 1 :]
    if i not in headers or not any(len(other.filled) > 1 for other in above):
        return 0
    has_values = any(not is_word(cell) for cell in below[0].cells[1:] if cell)
    is_header = i == full[0] and (has_values or any(map(headings.may_name_an_end, row.cells)))
    is_set_off, is_unrelated = row.line > above[-1].line + 1, not any(_is_data(other, below) for other in above)
    if is_set_off + is_unrelated + is_header > 1:
        return i
    is_doubtful = (is_set_off or is_unrelated) and not _is_data(row, below)
    return i if is_doubtful and first_line.may_drop([other.line for other in above], options) else 0


def _heads_numbers(rows: list[Row]) -> bool:
    columns = zip(*(row.cells for row in rows), strict=False)
    return len(rows) > 2 and any(is_word(top) and all(map(is_number, cells)) for top, *cells in columns)


def _is_caption(rows: list[Row], i: int, width: int, options: Options) -> bool:
    """Whether a row of one cell is no element. Behind an empty corner, it may be the only heading."""
    row, following = rows[i], rows[i + 1]
    if len(row.filled) > 1 or not (row.cells[0] or len(following.filled) > 2) or _is_data(row, rows[i + 1 :]):
        return False
    has_words, is_set_off, is_alone = " " in row.filled[0], following.line > row.line + 1, len(row.cells) == 1
    if width > 2:
        is_headed = not any(map(is_number, following.cells))
        return has_words or is_set_off or is_alone or is_headed or first_line.may_drop([row.line], options)
    if has_words and is_alone and not is_set_off and any(len(other.cells) == 1 for other in rows[i + 2 :]):
        return first_line.may_drop([row.line], options)  # Other elements stand alone in this way.
    is_apart = is_set_off or is_alone or all(map(is_number, following.cells))
    return (has_words and is_apart) or _heads_numbers(rows[i + 1 : _MOST_ROWS_BEFORE])


def _is_data(row: Row, later: Sequence[Row]) -> bool:
    """Whether a short row shares a name with later rows, or has a cross."""
    words = {cell for cell in row.cells if is_word(cell)}
    return any(not words.isdisjoint(other.cells) for other in later) or any(map(is_cross, row.cells))
