"""Rows of cells, from delimited text or a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options

# Commas come last: they are also decimal signs, and parts of names.
SEPARATORS = "\t;|,"
# A set or tuple as a name, such as (0,1), whose separators separate nothing.
GROUP = r"""\([^()\n\t;|"]*\)|\{[^{}\n\t;|"]*\}|\[[^][\n\t;|"]*\]"""
_TOTALS = ("total", "totals", "grand total", "summe", "gesamt")


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Grid:
    """Non-empty rows of stripped cells, padded to one width. `separator` is empty for a spreadsheet."""

    rows: list[Row]
    separator: str
    short_header: bool = False

    @property
    def width(self) -> int:
        return len(self.rows[0].cells)

    def column(self, key: str | int) -> int:
        """The place of a column, given its name in the first row or its number from 1."""
        names, wanted = self.rows[0].cells, str(key).strip()
        exact = [j for j, name in enumerate(names) if name == wanted] if isinstance(key, str) else []
        numbered = [int(wanted) - 1] if re.fullmatch("[0-9]{1,9}", wanted) and 1 <= int(wanted) <= self.width else []
        found = exact or numbered or [j for j, name in enumerate(names) if name.casefold() == wanted.casefold()]
        if len(found) != 1:
            problem = "several columns are named" if found else "there is no column"
            listed = ", ".join(map(quoted, names[:30]))
            raise DiametralError(f"{problem} {quoted(key)}; the columns are {listed}, or 1 to {self.width}")
        return found[0]


def _records(text: str, separator: str) -> Iterator[Row]:
    if separator == " ":
        text = "\n".join(line.strip(" ") for line in text.replace("\t", " ").split("\n"))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(line, stripped)
            line = reader.line_num + 1
    except csv.Error:
        raise DiametralError(f"line {line}: a cell is too long, or a quotation mark is never closed") from None


def without_trailer(text: str) -> str:
    """Cut the free text after a line of '='. One that only underlines a title is blanked."""
    for rule in re.finditer(r'(?m)^ *(?:={3,}|"={3,}"(?=[\t;,]))[ \t;,|"]*$', text):
        if len(list(islice(re.finditer(r"\S.*", text[: rule.start()]), 2))) > 1:
            text = text[: rule.start()]
            break
    return re.sub(r"(?m)\A\s*sep=.$|^ *+={3,}+ *+$|^[|+: ]*+---[-|+: ]*+$", lambda m: "\n" * m[0].count("\n"), text)


def sniff(text: str) -> tuple[str, int]:
    """The first separator that most rows have, and the usual number of cells, not counting empty columns."""
    sample = re.sub(r"(?m)^[ \t]*#(?: .*)?$", "", text[: 1 << 17])
    sample = re.sub(r" # .*", "", re.sub(r'(?<![^\s,;|])"(?:[^"]|"")*+"', "q", sample))
    sample = re.sub(GROUP, "g", sample)
    for separator in SEPARATORS + " ":
        rows = [row.cells for row in islice(_records(sample, separator), 200)]
        split = [cells for cells in rows if len(cells) > 1]
        columns = {j for cells in split for j, cell in enumerate(cells) if cell}
        leading = next((i for i, cells in enumerate(rows) if len(cells) > 1), 0)  # Titles.
        if len(columns) > 1 and 2 * len(split) > len(rows) - min(leading, 3, len(split)):
            usual = max(Counter(map(len, split)).most_common(), key=lambda item: (item[1], item[0]))[0]
            return separator, sum(j < usual for j in columns)
    return " ", 1


def from_text(text: str, separator: str, options: Options) -> Grid:
    rows = list(_records(text, separator))
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0
    # A row that begins with '#' is a comment, unless it is as wide as the table and no space follows, or heads it.
    kept: list[Row] = []
    for row in rows:
        first = row.cells[0]
        heads = first == "#" and separator != " " and not kept
        if not first.startswith("#") or (len(row.cells) == usual and (heads or first[1:2].strip())):
            kept.append(row)
    return tidy(kept, separator, options)


def tidy(rows: Sequence[Row], separator: str, options: Options) -> Grid:
    """Drop the titles, a last row of totals, and the empty columns."""
    filled = [sum(map(bool, row.cells)) for row in rows]
    if not rows:
        raise DiametralError("it has no rows")
    start = 0
    widest = max(filled[:8])
    while start + 1 < len(rows) and _is_title(rows[start], rows[start + 1], filled[start], widest):
        options.notes.append(f"skipped the title in line {rows[start].line}")
        start += 1
    rows = rows[start:]
    last = rows[-1].cells[0]
    if widest > 2 and last.casefold() in _TOTALS and not any(last in row.cells for row in rows[:-1]):
        options.notes.append(f"skipped the row {quoted(last)} in line {rows[-1].line}")
        rows = rows[:-1] or rows
    head = rows[0].cells
    # R writes no corner cell, and nor can a table that is separated by spaces.
    short = len(rows) > 1 and bool(head[0] and head[-1]) and {len(row.cells) for row in rows[1:]} == {len(head) + 1}
    if short := short and len(head) > 1 and any(row.cells[-1] for row in rows[1:]):
        rows = [Row(rows[0].line, ["", *head]), *rows[1:]]
    used = sorted({j for row in rows for j, cell in enumerate(row.cells) if cell})
    if len(used) * len(rows) > 1_000_000 + 20 * sum(len(row.cells) for row in rows):
        line = max(rows, key=lambda row: len(row.cells)).line
        raise DiametralError(f"line {line} has far more cells than the others")
    padded = [Row(line, [cells[j] if j < len(cells) else "" for j in used]) for line, cells in rows]
    return Grid(padded, separator, short)


def _is_title(row: Row, following: Row, filled: int, widest: int) -> bool:
    if filled == 1:
        return widest > 2 and (bool(row.cells[0]) or sum(map(bool, following.cells)) > 2)
    # A title with a separator in it is followed by a row of words, where a header is followed by numbers or crosses.
    words = all(
        len(cell) > 1 and not re.match(r"[-+.,0-9]|(?i:true|false|yes|no)$", cell) for cell in following.cells[1:]
    )
    return widest > 2 and bool(row.cells[0]) and filled != len(following.cells) > 2 and words
