"""Boxes without an edge stand in a given sequence: at the end of the first row, or else on shelves before that."""

from collections.abc import Sequence
from dataclasses import replace

from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.rows import Item, Row, Shapes, height_of, sides_of

_GROWTH = 1.02  # The step by which the room grows, until the shelves fit.


def leaving_room(prices: Prices, shapes: Shapes, loose: Sequence[int]) -> Prices:
    """For the other boxes. The shelves take what they need, but no more than their share of the page."""
    areas = [min(width * (height + prices.least_gap) for width, height, _ in own) for own in shapes]
    needed = sum(areas[box] for box in loose) / (prices.page_width * prices.page_height)
    share = sum(areas[box] for box in loose) / sum(areas)
    return replace(prices, page_height=prices.page_height * (1 - min(needed, share)))


def shelved(rows: list[Row], loose: Sequence[int], shapes: Shapes, prices: Prices, *, backward: bool) -> list[Row]:
    """If `backward`, the first shelf is the one next to the rows."""
    if not loose:
        return rows
    items = [Item(box, min(range(len(shapes[box])), key=lambda i: shapes[box][i][2]), 0) for box in loose]
    scale = max(1, height_of(rows, shapes) / prices.page_height)
    if rows and _width(rows[0].items + items, shapes, prices) <= scale * prices.page_width:
        return [rows[0]._replace(items=rows[0].items + items), *rows[1:]]
    while True:
        shelves = _shelves(items, shapes, prices, scale * prices.page_width)
        found = [*(reversed(shelves) if backward else shelves), *rows]
        if height_of(found, shapes) <= scale * prices.page_height:
            return found
        scale *= _GROWTH


def _width(items: Sequence[Item], shapes: Shapes, prices: Prices) -> float:
    """With each box set apart, as a component of its own."""
    widths = (sides_of(item, shapes)[0] for item in items)
    apart = 2 * prices.box_margin + prices.between_components
    return sum(width + apart if width else 2 * prices.slot_margin for width in widths)


def _shelves(items: Sequence[Item], shapes: Shapes, prices: Prices, room: float) -> list[Row]:
    shelves: list[Row] = []
    filled = 0.0
    for item in items:
        width = _width([item], shapes, prices)
        if not shelves or filled + width > room:
            shelves.append(Row([], [], prices.least_gap))
            filled = 0
        shelves[-1].items.append(item)
        filled += width
    return shelves
