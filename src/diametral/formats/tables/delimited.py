"""Step 1 for text: its rows of cells."""

import csv
from collections.abc import Iterator

from diametral.formats.claims import Misfit
from diametral.formats.source import lines_of
from diametral.formats.tables.cells import Row


def rows_of(text: str, separator: str, *, strip: bool = True) -> Iterator[Row]:
    """The rows that are not empty. Those that begin with '#' are left for `cells.tidy` to judge."""
    raw: list[str] = []  # The lines of the row that is being read.
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        for line in lines_of(text):
            if not raw and line.lstrip(" ").startswith("#") and line.count('"') % 2:
                line = line.replace('"', "'")  # A comment's quotation mark must not swallow the next lines.
            raw.append(line)
            yield (line.replace("\t", " ").strip(" ") if separator == " " else line) + "\n"
        ended = True

    number = 1
    try:
        for cells in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            if ended:
                raise Misfit(number, "this quotation mark is never closed")
            if any(stripped := [cell.strip() for cell in cells] if strip else cells):
                yield Row(number, stripped, raw[0])
            number += len(raw)
            raw.clear()
    except csv.Error:
        raise Misfit(number, "a cell is too long, or a quotation mark is never closed") from None
