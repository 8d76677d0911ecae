"""What the phases hand on: an upright figure as rows of boxes and slots. Lengths are points, at 10 pt type."""

from collections.abc import Sequence
from typing import NamedTuple

SLOT = -1  # As an item's box.

Shape = tuple[float, float, float]  # The width and the height of a box, and the cost of that shape.
Shapes = Sequence[Sequence[Shape]]  # Those that each box may take.


class RowItem(NamedTuple):
    """A box in one of its shapes; or a slot, where edges pass the row. `x` is only a guess."""

    box: int
    shape: int
    x: float


class FlowRow(NamedTuple):
    """A link is the place of an item here, that of one in the next row, and an edge. The links need the `gap`."""

    items: list[RowItem]
    links: list[tuple[int, int, int]]
    gap: float
    is_on_shelf: bool = False


def best_shape(shapes: Sequence[Shape]) -> int:
    """The number of the one that costs least."""
    return min(range(len(shapes)), key=lambda i: shapes[i][2])


def sides_of(item: RowItem, shapes: Shapes) -> tuple[float, float]:
    return (0, 0) if item.box == SLOT else shapes[item.box][item.shape][:2]


def thickness_of(row: FlowRow, shapes: Shapes) -> float:
    return max(sides_of(item, shapes)[1] for item in row.items)


def height_of(rows: Sequence[FlowRow], shapes: Shapes) -> float:
    """With the least gaps."""
    return sum(thickness_of(row, shapes) for row in rows) + sum(row.gap for row in rows[:-1])
