"""Ranks as a table: for a terminal, and as CSV. Each member of a merged element gets a line of its own."""

import csv
import io
import math
import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from diametral._text import csv_text, name_of, shown_names
from diametral.order.arrays import Floats
from diametral.order.poset import Poset
from diametral.order.relations import Merged

FIGURES = ("level", "front", "lowest", "highest", "average", "error")
_WIDEST_NAME = 40  # If a name has more characters, the names go last, so that the figures stay in sight.


def two_digits(error: float) -> str:
    """Without an exponent."""
    return f"{error:,.{max(0, 1 - math.floor(math.log10(error)))}f}" if error else "0"


@dataclass(frozen=True)
class RankTable:
    """`keys`, `names` and `figures` have an entry for each line. `shares` has a row and a column for each."""

    keys: list[Hashable]
    names: Sequence[str]
    figures: list[Sequence[float]]
    shares: Floats | None

    @classmethod
    def of(
        cls, order: Poset, sequence: list[int], figures: Sequence[Sequence[float]], shares: Floats | None, *, ids: bool
    ) -> Self:
        """`figures` and `shares` go along the elements, and `sequence` sorts those."""
        keys: list[Hashable] = []
        names: list[str] = []
        owners: list[int] = []
        for x in sequence:
            element = order.elements[x]
            is_merged = isinstance(element, Merged)
            keys += element if is_merged else [element]
            names += map(name_of, element) if is_merged else [order.names[x]]
            owners += [x] * (len(keys) - len(owners))
        shown = shown_names(names, [None if ids else order._labels.get(key) for key in keys])
        return cls(keys, shown, [figures[x] for x in owners], None if shares is None else shares[owners][:, owners])

    @property
    def headings(self) -> list[str]:
        return [*FIGURES, *(f"before {name}" for name in self.names if self.shares is not None)]

    def cells(self) -> Iterator[list[float]]:
        for line, figures in enumerate(self.figures):
            yield [*figures, *([] if self.shares is None else self.shares[line].tolist())]

    def csv(self) -> str:
        output = io.StringIO()
        writer = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(["name", *self.headings])
        writer.writerows([csv_text(name), *cells] for name, cells in zip(self.names, self.cells(), strict=True))
        return output.getvalue()

    def lines(self) -> list[str]:
        """Aligned, and without the shares. The errors are left out if all are 0."""
        rows = [list(FIGURES)]
        rows += ([*map(str, places), f"{average:.2f}", f"{error:.3f}"] for *places, average, error in self.figures)
        shown = len(FIGURES) if any(figures[-1] for figures in self.figures) else len(FIGURES) - 1
        widths = [max(len(row[column]) for row in rows) for column in range(shown)]
        names = ["name", *(" ".join(name.split()) for name in self.names)]
        lines, room = ["  ".join(map(str.rjust, row, widths)) for row in rows], max(map(_columns, names))
        if room > _WIDEST_NAME:
            return [f"{line}  {name}" for name, line in zip(names, lines, strict=True)]
        return [f"{name}{' ' * (room - _columns(name))}  {line}" for name, line in zip(names, lines, strict=True)]


def _columns(text: str) -> int:
    """Its width on a terminal."""
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
