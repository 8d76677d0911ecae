"""Where the boxes start: in the rows of short edges, stretched to the page, and in the sequence of the diametral pair.

The difference of an element's two ranks is its horizontal place in the pair's own drawing, where few edges cross.
"""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.rows import Shape, Shapes
from diametral.drawing.layout.coordinates import components, ranks
from diametral.drawing.layout.ranking import short_edge_rows
from diametral.order.skeleton import Pair, Skeleton

_FILLING = 0.7  # The share of a row that its boxes can fill, beside slots and holes.
_PITCH = 1.25  # A row with its gap, over a mean box with the least gap.


class Start(NamedTuple):
    rows: list[int]
    xs: list[float]
    shapes: list[int]


def stretched(order: Skeleton, pair: Pair, shapes: Shapes, prices: Prices, random: Random) -> Start:
    levels = np.array(short_edge_rows(order))
    chosen = [_most_compact(own, prices) for own in shapes]
    widths, heights, _ = np.array([own[i] for own, i in zip(shapes, chosen, strict=True)]).T
    widths += 2 * prices.box_margin
    pitch = _PITCH * (np.average(heights, weights=widths) + prices.least_gap)
    line = widths.sum() / _FILLING
    depth = levels.max() + 1
    scale = max(1, math.sqrt(line * pitch / prices.page_width / prices.page_height), depth * pitch / prices.page_height)
    first, second = map(np.array, ranks(pair))
    places = np.lexsort((first - second, components(order)))

    # A level that is too wide is dealt out over several rows, as far as the page's height allows.
    loads = np.bincount(levels, widths)
    counts = np.ones(depth, int)
    while (loads / counts).max() > scale * prices.page_width and (counts.sum() + 1) * pitch <= scale * prices.page_height:
        counts[np.argmax(loads / counts)] += 1
    rows = (np.cumsum(counts) - counts)[levels] + [random.randrange(count) for count in counts[levels].tolist()]
    xs = (np.argsort(places) / order.n - 0.5) * scale * prices.page_width
    return Start(rows.tolist(), xs.tolist(), chosen)


def _most_compact(shapes: Sequence[Shape], prices: Prices) -> int:
    """The one that takes the least room, with its margins and its gap."""
    rooms = [(width + 2 * prices.box_margin) * (height + prices.least_gap) for width, height, _ in shapes]
    return rooms.index(min(rooms))
