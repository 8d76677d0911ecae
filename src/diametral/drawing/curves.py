"""Routes of edges, each the 3k + 1 control points of k cubic Bézier pieces."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from diametral.order.arrays import Floats

Point = tuple[float, float]
Route = tuple[Point, ...]

_CHORDS = 7  # The straight lines that stand for a piece. An odd number, since pieces often cross at their middles.
_ARROW_WIDTH = 0.7  # The width of an arrowhead as a share of its length. It is slim, so that ports can be close.


def _pieces(route: Route) -> list[Route]:
    return [route[i : i + 4] for i in range(0, len(route) - 1, 3)]


def chords(routes: Iterable[Route]) -> Floats:
    """Short straight lines along the routes, as an array of their two ends. A shared trunk is there once."""
    pieces = np.array(list(dict.fromkeys(piece for route in routes for piece in _pieces(route)))).reshape(-1, 4, 2)
    t = np.linspace(0, 1, _CHORDS + 1)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    points = (weights @ pieces).round(6)  # So an upright piece is exactly upright.
    return np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2)


def shortened(route: Route, by: float) -> Route:
    """The last piece is taken to be straight."""
    (x, y), (tip_x, tip_y) = route[-4], route[-1]
    kept = 1 - by / max(by, math.dist(route[-4], route[-1])) if by else 1
    return (*route[:-3], *((x + (tip_x - x) * kept * k / 3, y + (tip_y - y) * kept * k / 3) for k in (1, 2, 3)))


def arrowhead(tip: Point, heading: Point, length: float) -> Sequence[Point]:
    """The three corners."""
    (x, y), half = tip, _ARROW_WIDTH * length / 2
    dx, dy = (part / math.hypot(*heading) for part in heading)
    return (
        tip,
        (x - length * dx - half * dy, y - length * dy + half * dx),
        (x - length * dx + half * dy, y - length * dy - half * dx),
    )
