"""Rows of cells, where a cell may be a list of names; and text with separators as such rows."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

from diametral.formats.claims.asking import Misfit
from diametral.formats.text.source import lines_of

_OWN_OPENING = re.compile(r'\s*lower,upper\n"')  # Our writer's CSV, in which every character of a name counts.
_QUOTED = re.compile(r'"([^"]*+(?:""[^"]*+)*+)"')


class Row(NamedTuple):
    """`quoted` are those of its cells that stood in quotation marks."""

    line: int
    cells: list[str]
    quoted: tuple[str, ...] = ()

    @property
    def filled(self) -> list[str]:
        return self.cells if all(self.cells) else [cell for cell in self.cells if cell]

    def at(self, places: Sequence[int]) -> "Row":
        """With only the cells at these rising places."""
        if len(self.cells) == len(places) == places[-1] + 1:
            return self
        return self._replace(cells=[self.cells[j] if j < len(self.cells) else "" for j in places])


class Names(str):
    """A cell that the file's own syntax has already cut into names. It is not cut again."""

    names: Sequence[str]

    @classmethod
    def of(cls, names: Sequence[str]) -> Self:
        cell = cls(", ".join(names))
        cell.names = names
        return cell


def delimited_rows(text: str, separator: str) -> Iterator[Row]:
    """The rows that are not empty. Those that begin with '#' are left for `margins` to judge."""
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

    number, strip = 1, not _OWN_OPENING.match(text)
    try:
        for cells in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            if ended:
                raise Misfit(number, "this quotation mark is never closed")
            if any(stripped := [cell.strip() for cell in cells] if strip else cells):
                yield Row(number, stripped, _quoted(stripped, "\n".join(raw)) if '"' in raw[0] else ())
            number += len(raw)
            raw.clear()
    except csv.Error:
        raise Misfit(number, "a cell is too long, or a quotation mark is never closed") from None


def _quoted(cells: list[str], text: str) -> tuple[str, ...]:
    found = {piece.replace('""', '"').strip() for piece in _QUOTED.findall(text)}
    return tuple(cell for cell in cells if cell.strip() in found)
