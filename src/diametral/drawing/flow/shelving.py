"""Small components and isolated elements stand side by side: beside the other boxes, or else on shelves before them.

Each is laid out alone, as a few rows. Those with most rows come first, and then they go by name.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from diametral.drawing.flow.graph import FlowGraph
from diametral.drawing.flow.layered import FlowRow, Shapes, best_shape, height_of, sides_of
from diametral.drawing.flow.prices import Prices
from diametral.drawing.labels.blocks import alphabetical
from diametral.drawing.layout.coordinates import components
from diametral.drawing.scene import Node

ComponentRows = Sequence[FlowRow]

_MOST_BOXES = 8  # Of a small component. Larger ones fill the page better if they are annealed with the rest.
_MOST_WIDTH = 0.5  # A small component takes at most this share of the page's width, so that two fit on a shelf.
_GROWTH = 1.02  # The factor by which the room grows until the shelves fit. It is small, since growth costs type size.


def small_components(graph: FlowGraph, nodes: Sequence[Node], shapes: Shapes, prices: Prices) -> list[list[int]]:
    """The boxes of each, by name. One with a group is not small, since a group's shape depends on the rest."""
    parts: dict[int, list[int]] = {}
    for box, component in enumerate(components(graph.order)):
        parts.setdefault(component, []).append(box)

    def is_small(boxes: list[int]) -> bool:
        widths = Counter[int]()
        for box in boxes:
            widths[graph.order.heights[box]] += round(shapes[box][best_shape(shapes[box])][0])
        is_narrow = len(boxes) == 1 or max(widths.values()) <= _MOST_WIDTH * prices.page_width
        return is_narrow and len(boxes) <= _MOST_BOXES and all(len(graph.members[box]) <= 1 for box in boxes)

    small = [boxes for boxes in parts.values() if len(parts) > 1 and is_small(boxes)]
    return sorted(small, key=lambda boxes: min(alphabetical(nodes[x]) for box in boxes for x in graph.members[box]))


def leaving_room(prices: Prices, shapes: Shapes, small: Sequence[Sequence[int]]) -> Prices:
    """For the other boxes. The shelves take what they need, but no more than their share of the page."""
    areas = [min(width * (height + prices.least_gap) for width, height, _ in own) for own in shapes]
    shelved_area = sum(areas[box] for boxes in small for box in boxes)
    share = shelved_area / max(sum(areas), prices.page_width * prices.page_height)
    return replace(prices, page_height=prices.page_height * (1 - share))


def shelved(
    rows: list[FlowRow], parts: Sequence[ComponentRows], shapes: Shapes, prices: Prices, *, backward: bool
) -> list[FlowRow]:
    """If `backward`, the first shelf is the one next to the rows."""
    if not parts:
        return rows
    parts = sorted(parts, key=len, reverse=True)
    widths = [_width(part, shapes, prices) for part in parts]
    scale = max(1, height_of(rows, shapes) / prices.page_height)
    if _width(rows, shapes, prices) + sum(widths) <= scale * prices.page_width:
        return _side_by_side([rows, *parts])
    while True:
        shelves = [_side_by_side(shelf) for shelf in _shelves(parts, widths, scale * prices.page_width)]
        shelves = [[row._replace(is_on_shelf=True) for row in shelf] for shelf in shelves]
        found = [row for shelf in (*(reversed(shelves) if backward else shelves), rows) for row in shelf]
        if height_of(found, shapes) <= scale * prices.page_height:
            return found
        scale *= _GROWTH


def _width(part: ComponentRows, shapes: Shapes, prices: Prices) -> float:
    """That of its widest row, with the room that sets it apart."""
    widths = ([sides_of(item, shapes)[0] for item in row.items] for row in part)
    filled = (sum(width + 2 * prices.margin(is_box=width > 0) for width in row) for row in widths)
    return max(filled, default=0) + prices.between_components


def _shelves(parts: Sequence[ComponentRows], widths: Sequence[float], room: float) -> list[list[ComponentRows]]:
    shelves: list[list[ComponentRows]] = []
    filled = 0.0
    for part, width in zip(parts, widths, strict=True):
        if not shelves or filled + width > room:
            shelves.append([])
            filled = 0
        shelves[-1].append(part)
        filled += width
    return shelves


def _side_by_side(parts: Sequence[ComponentRows]) -> list[FlowRow]:
    """With their first rows in line."""
    joined = [FlowRow([], [], 0) for _ in range(max(map(len, parts)) + 1)]
    for part in parts:
        for r, row in enumerate(part):
            (items, links, gap, _), above = joined[r], len(joined[r + 1].items)
            links += [(len(items) + a, above + b, edge) for a, b, edge in row.links]
            items += row.items
            joined[r] = FlowRow(items, links, max(gap, row.gap))
    return joined[:-1]
