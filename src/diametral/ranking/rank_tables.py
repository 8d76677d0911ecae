"""Ranks as a table: for a terminal, and as CSV. Each member of a merged element gets a line of its own."""

import math
import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from diametral._text import csv_text, name_of, shown_names
from diametral.order.arrays import Floats
from diametral.order.poset import Poset
from diametral.order.relations import Merged

FIGURES = ("level", "front", "lowest", "highest", "average", "error", "rank")
SHARE_OF_EQUALS = 0.5  # Two equal rows take one place together, and either may as well come first.
_WIDEST_NAME = 40  # If a name has more characters, the names go last, so that the figures stay in sight.

Figures = Sequence[float | None]


def two_digits(error: float) -> str:
    """Without an exponent."""
    return f"{error:,.{max(0, 1 - math.floor(math.log10(error)))}f}" if error else "0"


@dataclass(frozen=True)
class RankTable:
    """`keys`, `names` and `figures` have an entry for each line. `shares` has a row and a column for each."""

    keys: list[Hashable]
    names: Sequence[str]
    figures: list[Figures]
    shares: Floats | None

    @classmethod
    def of(
        cls, order: Poset, sequence: list[int], figures: Sequence[Figures], shares: Floats | None, *, ids: bool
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
        if shares is not None:
            shares = shares[np.ix_(owners, owners)]
            shares[np.equal.outer(owners, owners)] = SHARE_OF_EQUALS
            np.fill_diagonal(shares, 0)
        return cls(keys, shown, [figures[x] for x in owners], shares)

    @property
    def headings(self) -> list[str]:
        return [*FIGURES, *(f"before {name}" for name in self.names if self.shares is not None)]

    def cells(self) -> Iterator[list[float | None]]:
        for line, figures in enumerate(self.figures):
            yield [*figures, *([] if self.shares is None else self.shares[line].tolist())]

    def csv(self) -> Iterator[str]:
        """Line by line, since the shares may be millions. What has not settled is an empty cell."""
        yield ",".join(map(_in_quotes, ["name", *self.headings])) + "\n"
        for name, cells in zip(self.names, self.cells(), strict=True):
            yield ",".join([_in_quotes(csv_text(name)), *("" if cell is None else str(cell) for cell in cells)]) + "\n"

    def lines(self, *, with_ranks: bool) -> list[str]:
        """Aligned, and without the shares. The errors are left out if none is above 0."""
        columns = {title: [figures[i] for figures in self.figures] for i, title in enumerate(FIGURES)}
        if not any(columns["error"]):
            del columns["error"]
        if not with_ranks:
            del columns["rank"]
        texts = [[title, *(_shown(title, value) for value in values)] for title, values in columns.items()]
        rows, widths = zip(*texts, strict=True), [max(map(len, column)) for column in texts]
        names = ["name", *(" ".join(name.split()) for name in self.names)]
        lines, room = ["  ".join(map(str.rjust, row, widths)) for row in rows], max(map(_columns, names))
        if room > _WIDEST_NAME:
            return [f"{line}  {name}" for name, line in zip(names, lines, strict=True)]
        return [f"{name}{' ' * (room - _columns(name))}  {line}" for name, line in zip(names, lines, strict=True)]


def _in_quotes(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _shown(title: str, value: float | None) -> str:
    """A dash holds the place of what has not settled."""
    return "-" if value is None else format(value, {"average": ".2f", "error": ".3f"}.get(title, "d"))


def _columns(text: str) -> int:
    """Its width on a terminal."""
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
