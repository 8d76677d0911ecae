"""What stands around a table: comments, titles, a repeated header and footnotes. A row that would fit is a doubt."""

import re
from collections import Counter
from collections.abc import Sequence

from diametral._text import quoted, which_lines
from diametral.formats.claims.asking import Misfit
from diametral.formats.options import Options
from diametral.formats.rows.row import Row
from diametral.formats.tables.columns import Grid
from diametral.formats.text import headings
from diametral.formats.text.cell_values import is_number, is_word

TOP = 14  # The header is sought among so many rows: enough for a title and the details of an export.

_FREE_CELLS = 1_000_000  # Short rows may always be padded to so many cells in all, since these take little memory.
_MOST_PADDING = 20  # Further cells for each that the file has. Without a limit, one long row could fill the memory.
_FOOTNOTE = re.compile(r"(?i)(?:sources?|notes?|quellen?|anmerkung(?:en)?)\s*:\s+\S")


def grid_of(rows: list[Row], separator: str, options: Options, *, least_width: int = 0) -> Grid:
    if not rows:
        raise Misfit(1, "it has no rows")
    if rows[0].cells == ["lower", "upper"] and not rows[0].quoted and all(row.quoted for row in rows[1:2]):
        return Grid([_with_cells_at(row, (0, 1)) for row in rows], None, has_header=True)  # As our writer quotes.
    if count := _titles(rows, separator, options):
        options.notes.append(f"skipped the title in {which_lines([row.line for row in rows[:count]])}")
    rows = _without_footnotes(_without_repeated_headers(rows[count:], options), options)
    head = rows[0].cells
    # R writes no corner cell, and nor can a table that is separated by spaces.
    is_short = len(head) > 1 and bool(head[0] and head[-1]) and {len(row.cells) for row in rows[1:]} == {len(head) + 1}
    if is_short := is_short and bool(separator) and any(row.cells[-1] for row in rows[1:]):
        rows[0] = rows[0]._replace(cells=["", *head])
    used = sorted({j for row in rows for j, cell in enumerate(row.cells) if cell}.union(range(least_width)))
    lengths = [len(row.cells) for row in rows]
    if len(used) * len(rows) > _FREE_CELLS + _MOST_PADDING * sum(lengths):
        raise Misfit(max(rows, key=lambda row: len(row.cells)).line, "has far more cells than the others")
    return Grid([_with_cells_at(row, used) for row in rows], separator, used, lengths, is_short or None)


def _with_cells_at(row: Row, places: Sequence[int]) -> Row:
    if len(row.cells) == len(places) == places[-1] + 1:
        return row
    return row._replace(cells=[row.cells[j] if j < len(row.cells) else "" for j in places])


def _doubt(rows: Sequence[Row], what: str, options: Options) -> None:
    lines = [row.line for row in rows]
    fault = f"{which_lines(lines)}: {quoted(', '.join(rows[0].filled))} may be {what}"
    options.doubt(fault, f"{which_lines(lines)} as data", options.skipping(lines))


def without_comments(rows: list[Row], separator: str, options: Options) -> list[Row]:
    """A row that begins with '#' is a comment, unless it is as wide as the table, and its cells fit."""
    hashed = {row.line for row in rows if row.cells[0].startswith("#") and row.cells[0] not in row.quoted}
    if not hashed:
        return rows
    plain = [row for row in rows if row.line not in hashed]
    usual = Counter(len(row.cells) for row in plain or rows).most_common(1)[0][0]
    known = {cell for row in plain for cell in row.cells}
    names = known | {cell for row in rows for cell in row.cells[1:]}
    kept: list[Row] = []
    doubted, skipped = [], []
    for row, following in zip(rows, [*rows[1:], rows[-1]], strict=True):
        first, is_wide = row.cells[0], len(row.cells) == usual
        if row.line not in hashed or (first != "#" and (first in names or re.fullmatch(r"#\s?[0-9]+", first))):
            kept.append(row)
        elif is_wide and not kept and separator != " " and (first == "#" or _heads_numbers([row, following], 2)):
            kept.append(row._replace(cells=[first.removeprefix("# "), *row.cells[1:]]))  # As NumPy writes a header.
        elif not is_wide or first == "#" or first[1:].strip() in names:
            skipped.append(row.line)
        elif first[1].strip() and any(cell.startswith("#") for cell in row.cells[1:]):
            kept.append(row)
        elif any(cell in known or not is_word(cell) for cell in row.filled[1:]) or first[1].strip():
            kept.append(row)
            doubted.append(row)
        else:
            skipped.append(row.line)
    if doubted:
        _doubt(doubted, "a comment", options)
    if skipped:
        options.notes.append(f"skipped the comment in {which_lines(skipped)}")
    return kept


def _without_repeated_headers(rows: list[Row], options: Options) -> list[Row]:
    """As in exports that were joined. Two cells may be the same as the header by chance, but hardly more."""
    head = rows[0].filled
    again = [row for row in rows[1:] if row.cells == rows[0].cells]
    has_values = any(is_number(cell) and not headings.are_years([cell]) for cell in head)
    if not again or options.header is False or has_values or sum(map(is_word, head)) < 2:
        return rows
    if len(head) > 2:
        options.notes.append(f"left out {which_lines([row.line for row in again])}, where the first row comes again")
        return [rows[0], *(row for row in rows[1:] if row.cells != rows[0].cells)]
    if options.header or headings.name_a_pair(head):
        _doubt(again, "the header again", options)
    return rows


def _without_footnotes(rows: list[Row], options: Options) -> list[Row]:
    while len(rows) > 2 and len(rows[-1].filled) == 1 and _FOOTNOTE.match(rows[-1].filled[0]):
        options.notes.append(f"skipped the footnote in line {rows.pop().line}")
    end = len(rows)
    while end > 2 and len(rows[end - 1].filled) == 1 and " " in rows[end - 1].filled[0]:
        end -= 1
    is_set_off = end < len(rows) and rows[end].line > rows[end - 1].line + 1
    if is_set_off and not (rows[end].quoted and len(rows[0].cells) < 3) and not _are_related(rows[end:], rows[:end]):
        _doubt(rows[end:], "a footnote", options)
    return rows


def _titles(rows: list[Row], separator: str, options: Options) -> int:
    """How many rows stand above the table. They share no name with it, and a second sign must set them apart."""
    top = rows[:TOP]
    width = len({j for row in top for j, cell in enumerate(row.cells) if cell})
    full = [i for i, row in enumerate(top[:-1] or top) if len(row.filled) + (not row.cells[0]) >= max(width, 2)]
    headers = [i for i in full if _is_header(top[i:], width)] if options.header is not False else []
    several = next((i for i, row in enumerate(top) if len(row.filled) > 1 or not row.cells[0]), 0)
    start = next(iter(headers), several)
    if full and start < full[0] and _are_words(top[full[0]]):
        start = full[0]
    above = top[:start]
    if not above or _are_related(above, rows[start:]) or (separator == " " and width < 3 and above[0].quoted):
        return 0
    is_set_off = top[start].line > above[-1].line + 1
    if any(len(row.filled) > 1 for row in above):
        is_title = is_set_off or (start in headers and all(len(row.filled) < width for row in above))
    elif width > 2:
        is_title = is_set_off or _are_words(top[start]) or " " in above[0].filled[0] or len(above[0].cells) == 1
    elif " " in above[0].filled[0] and (is_set_off or len(above[0].cells) == 1):
        is_title = is_set_off or all(len(row.cells) > 1 for row in rows[start:])
    else:
        return start if start in headers else 0
    if not is_title:
        _doubt(above, "a title", options)
    return start if is_title else 0


def _is_header(rows: list[Row], width: int) -> bool:
    """Whether the first of these rows plainly is one."""
    cells = rows[0].filled
    if width == 2 and len(cells) == 2 and headings.name_a_pair(cells):
        return True
    is_known = width > 2 and (headings.named_ends(cells) or any(map(headings.side_of, cells)))
    return _are_words(rows[0]) and bool(is_known or (len(rows) > 2 and _heads_numbers(rows, 1)))


def _are_words(row: Row) -> bool:
    return all(is_word(cell) or headings.are_years([cell]) for cell in row.filled)


def _heads_numbers(rows: list[Row], least: int) -> bool:
    """Whether so many words of the first row stand above nothing but numbers, and no number does."""
    columns = zip(*(row.cells for row in rows), strict=False)
    tops = [top for top, *cells in columns if all(map(is_number, cells))]
    return len(tops) >= least and all(map(is_word, tops))


def _are_related(some: Sequence[Row], others: Sequence[Row]) -> bool:
    """Whether a few rows share a name with the others."""
    words = {cell for row in some for cell in row.cells if is_word(cell) or (is_number(cell) and len(row.filled) == 1)}
    return any(not words.isdisjoint(other.cells) for other in others)
