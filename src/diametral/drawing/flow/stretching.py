"""Where the boxes start: in the rows of short edges, stretched to the page, and in the sequence of the diametral pair.

The difference of an element's two ranks is its horizontal place in the pair's own drawing, where few edges cross.
"""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from diametral.drawing.flow.layered import Shape, Shapes
from diametral.drawing.flow.prices import Prices
from diametral.drawing.layout.coordinates import components, rank_coordinates
from diametral.drawing.layout.layering import short_edge_rows
from diametral.order.arrays import Floats
from diametral.order.skeleton import Pair, Skeleton

_FILLING = 0.7  # The share of a row that its boxes can fill, beside slots and holes.
_PITCH = 1.25  # Rows are this many times as far apart as a mean box and the least gap, since the tallest box counts.


class InitialRows(NamedTuple):
    rows: list[int]
    xs: list[float]
    shapes: list[int]


def expected_scale(order: Skeleton, shapes: Shapes, prices: Prices) -> float:
    """About how many times the page's sides the figure will need, by its area or by its longest chain; at least 1."""
    widths, pitch = _widths_and_pitch(shapes, prices)
    by_area = math.sqrt(widths.sum() * pitch / _FILLING / prices.page_width / prices.page_height)
    chains = [0.0] * order.n
    for box, own in enumerate(shapes):
        below = max((chains[other] for other in order.lower_covers[box]), default=0)
        chains[box] = below + _PITCH * (min(height for _, height, _ in own) + prices.least_gap)
    return max(1, by_area, max(chains) / prices.page_height)


def stretched(order: Skeleton, pair: Pair, shapes: Shapes, prices: Prices, random: Random) -> InitialRows:
    levels, scale = np.array(short_edge_rows(order)), expected_scale(order, shapes, prices)
    widths, pitch = _widths_and_pitch(shapes, prices)
    first, second = map(np.array, rank_coordinates(pair))
    places = np.lexsort((first - second, components(order)))

    # A level that is too wide is dealt out over several rows, as far as the page's height allows.
    loads = np.bincount(levels, widths)
    counts = np.ones(len(loads), int)
    most_rows = int(scale * prices.page_height / pitch)
    while counts.sum() < most_rows and (loads / counts).max() > scale * prices.page_width:
        counts[np.argmax(loads / counts)] += 1
    rows = (np.cumsum(counts) - counts)[levels] + [random.randrange(count) for count in counts[levels].tolist()]
    xs = (np.argsort(places) / order.n - 0.5) * scale * prices.page_width
    return InitialRows(rows.tolist(), xs.tolist(), [_most_compact(own, prices) for own in shapes])


def _widths_and_pitch(shapes: Shapes, prices: Prices) -> tuple[Floats, float]:
    """The boxes' widths with their margins, and the likely distance between rows."""
    widths, heights, _ = np.array([own[_most_compact(own, prices)] for own in shapes]).T
    return widths + 2 * prices.box_margin, _PITCH * float(np.average(heights, weights=widths) + prices.least_gap)


def _most_compact(shapes: Sequence[Shape], prices: Prices) -> int:
    """The one that takes the least room, with its margins and its gap."""
    rooms = [(width + 2 * prices.box_margin) * (height + prices.least_gap) for width, height, _ in shapes]
    return rooms.index(min(rooms))
