"""The heights of the rows, and the curve of each edge.

In a gap, an edge goes from one x to another in a cubic piece that is upright at both ends. Such a piece stays within
the rectangle of its ends, and that holds no box. Pieces side by side turn at different heights, and so keep apart.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from diametral.drawing.curves import Point
from diametral.drawing.flow.layered import FlowRow, Shapes, sides_of, thickness_of
from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.tension import Piece, PlacedRow
from diametral.drawing.scene import ARROW
from diametral.order.arrays import Floats

_CLEARANCE = 2.0  # Points between a foreign box and the rectangle of a piece.
_ROOMY_GAP = 24.0  # Points. Where the page has the room, a gap with upright edges has this height.
_ROOMY_SLOPE = 0.22  # A roomy gap grows by this share of the farthest sideways run, so that no edge is level.
_ROOMY_FACTOR = 1.7  # A roomy gap with many edges has this many times its least height.
_CROSSING_RISE = 8.0  # Points. A piece that crosses another rises at most so much more than it runs sideways.
_NEARLY_LEVEL = 30.0  # Points sideways. A piece that runs less far keeps apart from its neighbours by its slope.
_TRACK = 4.0  # Points of a gap's height for each nearly level piece, which leave about two between the lines.
_MOST_TRACKS = 12  # Nobody follows more lines side by side, and they would cost much of the type's size.
_CLEARANCES_OF_A_GAP = 1.5 * _CLEARANCE  # A gap holds one clearance under its tracks, and half of one at the arrows.
_TURNS = 0.9  # The share of their rise over which pieces side by side spread their turns.


def centre_lines(rows: Sequence[FlowRow], placed: Sequence[PlacedRow], shapes: Shapes, prices: Prices) -> list[float]:
    """The gaps share what the page has left, at the scale that the width needs, as far as they have use for it."""
    items = np.vstack([_items(row, at, shapes) for row, at in zip(rows, placed, strict=True)])
    width = (items[:, 0] + items[:, 1]).max() - (items[:, 0] - items[:, 1]).min()
    room = prices.page_height * max(1, width / prices.page_width)
    heights = [thickness_of(row, shapes) for row in rows]
    least = np.array([max(row.gap, _for_tracks(at.pieces)) for row, at in zip(rows[:-1], placed, strict=False)])
    farthest = np.array([max((abs(p.end - p.start) for p in row.pieces), default=0) for row in placed[:-1]])
    wanted = np.maximum(_ROOMY_GAP + _ROOMY_SLOPE * farthest, _ROOMY_FACTOR * least) - least
    wanted *= [bool(row.links) for row in rows[:-1]]
    share = np.clip((room - sum(heights) - least.sum()) / max(wanted.sum(), 1), 0, 1)
    pitches = least + share * wanted + [(low + high) / 2 for low, high in pairwise(heights)]
    return [0.0, *np.cumsum(pitches).tolist()]


def _for_tracks(pieces: Sequence[Piece]) -> float:
    """The height of a gap in which the nearly level pieces that go the same way keep apart."""
    most = 0
    for way in (1, -1):
        level = [piece for piece in pieces if way * (piece.end - piece.start) > _NEARLY_LEVEL]
        changes = sorted(change for piece in level for change in ((way * piece.start, 1), (way * piece.end, -1)))
        most = max([most, *accumulate(step for _, step in changes)])
    return ARROW + _CLEARANCES_OF_A_GAP + _TRACK * min(most, _MOST_TRACKS)


def routes_of(
    rows: Sequence[FlowRow], placed: Sequence[PlacedRow], shapes: Shapes, ys: Sequence[float], *, points_back: bool
) -> dict[int, list[Point]]:
    """The control points of each edge, from its lower box to its upper."""
    routes: dict[int, list[Point]] = {}
    for r, row in enumerate(rows):
        pieces = placed[r].pieces
        if not pieces:
            continue
        lower, upper = (_items(rows[k], placed[k], shapes) for k in (r, r + 1))
        if points_back:  # The room for the arrowheads is at the other end, so the gap is drawn upside down.
            turned = [Piece(b, a, end, start) for a, b, start, end in pieces]
            found = [[(x, -y) for x, y in reversed(own)] for own in _curves(turned, upper, lower, -ys[r + 1], -ys[r])]
        else:
            found = _curves(pieces, lower, upper, ys[r], ys[r + 1])
        curves = dict(zip((piece[:2] for piece in pieces), found, strict=True))
        for a, b, edge in row.links:
            routes.setdefault(edge, curves[a, b][:1]).extend(curves[a, b][1:])
    return routes


def through_label(before: list[Point], after: list[Point]) -> list[Point]:
    """The two halves of an edge as one route."""
    x, y = before[-1]
    return [*before, *_upright(x, {y, after[0][1]})[1:], *after[1:]]


def _items(row: FlowRow, placed: PlacedRow, shapes: Shapes) -> Floats:
    """The x and half the sides of each."""
    return np.column_stack([placed.xs, np.array([sides_of(item, shapes) for item in row.items]) / 2])


def _curves(pieces: Sequence[Piece], lower: Floats, upper: Floats, low: float, high: float) -> list[list[Point]]:
    """Those of one gap, between the items of two rows whose centre lines are at `low` and `high`."""
    starts, ends = np.array([(piece.start, piece.end) for piece in pieces]).T
    firsts = low + lower[[piece.lower for piece in pieces], 2]
    lasts = high - upper[[piece.upper for piece in pieces], 2]
    bottoms = np.maximum(firsts, low + _in_the_way(starts, ends, lower, [piece.lower for piece in pieces], _CLEARANCE))
    tops = high - _in_the_way(starts, ends, upper, [piece.upper for piece in pieces], ARROW + _CLEARANCE / 2)
    tops = np.minimum(tops, np.where(lasts < high, lasts - ARROW, high))
    bottoms, tops = _short_where_crossing(starts, ends, bottoms, tops)
    turns = _nested(starts, ends, bottoms, tops)

    # Pieces that leave one point share the upright part, and so do those that reach one.
    forks, joins = defaultdict(set), defaultdict(set)
    for start, end, bottom, top in zip(starts, ends, bottoms, tops, strict=True):
        if start != end:
            forks[start].add(bottom)
            joins[end].add(top)
    curves = []
    for start, end, first, last, bottom, top, turn in zip(
        starts, ends, firsts, lasts, bottoms, tops, turns, strict=True
    ):
        if start == end:
            points = _upright(start, {first, last, *forks[start], *joins[end]})
        else:
            points = _upright(start, {first, *(y for y in forks[start] if y <= bottom)})
            points += [(start, turn), (end, turn), *_upright(end, {last, *(y for y in joins[end] if y >= top)})]
        curves.append([(float(x), float(y)) for x, y in points])
    return curves


def _in_the_way(starts: Floats, ends: Floats, items: Floats, own: Sequence[int], clearance: float) -> Floats:
    """How far from a row's centre line each piece must keep, for the foreign boxes that it passes."""
    xs, half_widths, half_heights = items.T
    passed = np.abs((starts + ends)[:, None] / 2 - xs) < np.abs(ends - starts)[:, None] / 2 + half_widths + _CLEARANCE
    passed[np.arange(len(own)), own] = False
    return np.asarray((passed * (half_heights > 0) * (half_heights + clearance)).max(axis=1))


def _short_where_crossing(starts: Floats, ends: Floats, bottoms: Floats, tops: Floats) -> tuple[Floats, Floats]:
    """Lines that cross at a narrow angle look like a trunk that they share. So these turn within a short stretch."""
    crosses = ((starts[:, None] - starts) * (ends[:, None] - ends) < 0).any(axis=1)
    middle, reach = (bottoms.max() + tops.min()) / 2, (_CROSSING_RISE + np.abs(ends - starts)) / 2
    reach[~crosses] = np.inf
    return np.maximum(bottoms, middle - reach), np.minimum(tops, middle + reach)


def _nested(starts: Floats, ends: Floats, bottoms: Floats, tops: Floats) -> Floats:
    """The height at which each piece turns. It changes `bottoms` and `tops`, so that none dips under the one ahead.

    If it must cross that one, it then does so where the other is upright again, and not at a narrow angle.
    """
    under, over = np.zeros(len(starts)), np.zeros(len(starts))
    for way in (1, -1):
        own = np.flatnonzero(way * (ends - starts) > 0)
        own = own[np.lexsort((way * ends[own], way * starts[own]))]
        is_over = np.triu(way * ends[own, None] + 2 * _CLEARANCE > way * starts[own], 1)
        for piece, ahead in zip(own[::-1], is_over[::-1], strict=True):
            under[piece] = under[own[ahead]].max(initial=-1) + 1
            bottoms[piece] = bottoms[own[ahead]].max(initial=bottoms[piece])
        for piece, behind in zip(own, is_over.T, strict=True):
            over[piece] = over[own[behind]].max(initial=-1) + 1
            tops[piece] = tops[own[behind]].min(initial=tops[piece])
    shares = 0.5 + _TURNS * (under - over) / (2 * (under + over + 1))
    return np.asarray(bottoms + shares * (tops - bottoms))


def _upright(x: float, ys: set[float]) -> list[Point]:
    """Straight pieces through these heights."""
    points = [(x, min(ys))]
    for low, high in pairwise(sorted(ys)):
        points += [(x, (2 * low + high) / 3), (x, (low + 2 * high) / 3), (x, high)]
    return points
