"""Layouts that are not annealed: on the grid of ranks, and for orders that are too large."""

import math
from random import Random
from typing import NamedTuple

from diametral.drawing.layout import additive, barycentres, coordinates
from diametral.drawing.layout.arranging import UNIT
from diametral.drawing.layout.coordinates import SLOPE_STEPS, Grid
from diametral.drawing.sketch import Sketch
from diametral.order.lattice import Birkhoff, as_distributive
from diametral.order.realizers import find_realizer

MOST_NODES = 600  # A figure of more nodes is not annealed, since the work would not be enough to improve it.
MOST_EDGES = 3000  # A figure of more edges is not annealed, since each move compares an edge with all others.
_LARGEST_BASE = 1000  # The most join-irreducibles of an additive diagram, whose vectors take quadratic time.
_STEP = 6.0  # Points in a step of the grid: about the width of a dot, so that neighbours keep apart.
_STEP_OF_RANKS = 12.0  # Points in a step of the layout `grid`, where every node has ranks of its own to be read off.
_STEP_IN_ROWS = 2.0  # Points in a step of the layout `levels`, whose neighbours are already many steps apart.
_MOST_UNLIMITED = 100  # A diagram of up to so many nodes keeps its step, since it cannot grow very large.
_LARGEST_SIDE = 4000  # Points. A diagram of more nodes shrinks to this, so that it can be seen when it fills a page.
_BASE_SIDE = 1000  # Points. Past `MOST_NODES`, dots are small, and the longer side keeps to this plus the next term.
_SIDE_FOR_A_ROOT = 20  # Points added to `_BASE_SIDE`, times the root of the nodes, so that the area grows with them.


class Plain(NamedTuple):
    at: Grid
    slope: float
    step: float


def as_additive(sketch: Sketch) -> Birkhoff | None:
    """The order as a lattice that has a diagram with one vector for each join-irreducible."""
    lattice = as_distributive(sketch.order) if sketch.order.n > 1 and not sketch.has_groups else None
    return lattice if lattice and lattice.base.n <= _LARGEST_BASE and find_realizer(lattice.base) else None


def plain(sketch: Sketch, seed: int) -> Plain:
    order, pair, frame, step = sketch.order, sketch.pair, sketch.frame, _STEP
    if frame.layout == "grid":
        at, step = coordinates.turned(coordinates.rank_coordinates(pair)), _STEP_OF_RANKS
    elif frame.layout == "levels" and order.n:
        at, step = barycentres.swept(order, pair, Random(seed)), _STEP_IN_ROWS
    elif lattice := as_additive(sketch):
        at = coordinates.turned(next(additive.diagrams(lattice, UNIT, Random(seed))))
    else:
        at = coordinates.turned(coordinates.shared(order, pair))
    width, height = (max(max(axis, default=0) - min(axis, default=0), 1) for axis in at)
    slope = 1.0
    if frame.layout == "levels" and frame.page and width > height > 1:  # Rows move apart to the page's proportions.
        across, along = map(abs, frame.upright(*frame.page))
        slope = max(1, round(SLOPE_STEPS * min(1, across / along * height / width))) / SLOPE_STEPS
        step /= slope
    largest: float = _LARGEST_SIDE
    if order.n > MOST_NODES:
        largest = min(largest, _BASE_SIDE + _SIDE_FOR_A_ROOT * math.sqrt(order.n))
    return Plain(at, slope, min(step, largest / max(width * slope, height)) if order.n > _MOST_UNLIMITED else step)
