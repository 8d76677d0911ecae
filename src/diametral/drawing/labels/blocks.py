"""The names of a group of twins, listed in a box of one or more columns."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from diametral.drawing.labels.captions import Caption, shape_cost, shapes_of
from diametral.drawing.scene import Node, Style

# In font sizes.
_PADDING = 0.4, 0.2  # Beside and above the names, which keeps them off the outline of the box.
_BETWEEN_COLUMNS = 0.9  # Columns are several spaces apart, so that their names are not read across.
_BETWEEN_LINES = 0.03  # The gap between names that all have one line, which need none to be told apart.
_BETWEEN_NAMES = 0.4  # The gap between names of which some have several lines, so that one sees where each ends.
_EMPTY_SIDE = 1.0  # The side of a box without names, which is larger than a dot so that it reads as a group.

_MOST_COLUMNS = 10  # A box of more columns would be wider than a page.
_FEWEST_ROWS = 2  # Names side by side on a single line would read as one.
_FOR_A_COLUMN = 0.3  # The cost of each column after the first, since a single list is the easiest to search.
_MOST_STEPS = 100  # Columns grow by at least their height over this until they hold all names, so that it ends soon.


class TextBlock(NamedTuple):
    """`cells` has each caption with its centre, seen from that of the box."""

    members: tuple[int, ...]
    cells: tuple[tuple[Caption, float, float], ...]
    width: float
    height: float
    cost: float

    @property
    def node(self) -> int:
        return self.members[0]


def blocks_of(members: Sequence[int], nodes: Sequence[Node], style: Style) -> list[TextBlock]:
    """The shapes that the box may take. The names are in alphabetical order, down each column."""
    listed = sorted(members, key=lambda i: alphabetical(nodes[i]))
    labels = [shapes for i in listed for shapes in shapes_of(i, nodes[i], style)]
    if not labels:
        return [TextBlock(tuple(members), (), _EMPTY_SIDE * style.font_size, _EMPTY_SIDE * style.font_size, 0)]
    blocks = []
    # For each width of a column, each name takes the fewest lines that keep within it.
    narrowest = max(min(shape.width for shape in shapes) for shapes in labels)
    usual, widest = max(shapes[0].width for shapes in labels), max(s.width for shapes in labels for s in shapes)
    for width in sorted({narrowest, (narrowest + usual) / 2, usual, widest}):
        texts = [min((s for s in shapes if s.width <= width), key=lambda shape: shape.height) for shapes in labels]
        cost = sum(map(shape_cost, texts, labels)) / math.sqrt(len(texts))
        gap = style.font_size * (_BETWEEN_NAMES if any(len(text.lines) > 1 for text in texts) else _BETWEEN_LINES)
        for count in range(1, min(_MOST_COLUMNS, math.ceil(len(texts) / _FEWEST_ROWS)) + 1):
            blocks.append(_block(tuple(members), _columns(texts, count, gap), gap, style.font_size, cost))
    return sorted(dict.fromkeys(blocks), key=lambda block: block.cost)


def stacked(texts: Sequence[Caption]) -> tuple[tuple[Caption, float, float], ...]:
    """As the cells of a box, one under the other around its centre."""
    cells, top = [], sum(text.height for text in texts) / 2
    for text in texts:
        cells.append((text, 0.0, top - text.height / 2))
        top -= text.height
    return tuple(cells)


def _columns(texts: list[Caption], count: int, gap: float) -> list[list[Caption]]:
    """At most so many, and as low as they can be."""
    height = sum(text.height + gap for text in texts) / count
    while True:
        columns: list[list[Caption]] = [[]]
        filled = 0.0
        for text in texts:
            if columns[-1] and filled + text.height + gap > height + 1e-6:
                columns.append([])
                filled = 0
            columns[-1].append(text)
            filled += text.height + gap
        if len(columns) <= count:
            return columns
        height += max(min(text.height for text in texts) / 2, height / _MOST_STEPS)


def alphabetical(node: Node) -> list[tuple[int, str]]:
    """With 'step 2' before 'step 10'."""
    pieces = re.split("([0-9]+)", (node.label or node.id).casefold())
    return [(len(piece) if i % 2 else 0, piece) for i, piece in enumerate(pieces)]


def _block(members: tuple[int, ...], columns: list[list[Caption]], gap: float, em: float, cost: float) -> TextBlock:
    cells, left, height = [], em * _PADDING[0], 0.0
    for column in columns:
        depth = em * _PADDING[1]
        for text in column:
            cells.append((text, left + text.width / 2, depth + text.height / 2))
            depth += text.height + gap
        left += max(text.width for text in column) + em * _BETWEEN_COLUMNS
        height = max(height, depth - gap + em * _PADDING[1])
    width = left - em * _BETWEEN_COLUMNS + em * _PADDING[0]
    centred = tuple((text, x - width / 2, height / 2 - depth) for text, x, depth in cells)
    return TextBlock(members, centred, width, height, cost + _FOR_A_COLUMN * (len(columns) - 1))
