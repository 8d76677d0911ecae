"""What every tokeniser gives: rows of cells, where a cell may be a list of names."""

from collections.abc import Sequence
from typing import NamedTuple, Self


class Row(NamedTuple):
    """`quoted` are those of its cells that stood in quotation marks."""

    line: int
    cells: list[str]
    quoted: tuple[str, ...] = ()

    @property
    def filled(self) -> list[str]:
        return self.cells if all(self.cells) else [cell for cell in self.cells if cell]


class Names(str):
    """A cell that the file's own syntax has already cut into names. It is not cut again."""

    names: Sequence[str]

    @classmethod
    def of(cls, names: Sequence[str]) -> Self:
        cell = cls(", ".join(names))
        cell.names = names
        return cell
