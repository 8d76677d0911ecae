"""A row of cells."""

from typing import NamedTuple


class Row(NamedTuple):
    """`quoted` are those of its cells that stood in quotation marks."""

    line: int
    cells: list[str]
    quoted: tuple[str, ...] = ()

    @property
    def filled(self) -> list[str]:
        return self.cells if all(self.cells) else [cell for cell in self.cells if cell]
