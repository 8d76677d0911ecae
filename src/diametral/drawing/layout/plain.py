"""Layouts that are not annealed: on the grid of ranks, and for orders that are too large."""

import math
from random import Random
from typing import NamedTuple

from diametral.drawing.layout import additive, barycentres, coordinates
from diametral.drawing.layout.arranging import UNIT
from diametral.drawing.layout.coordinates import Grid
from diametral.drawing.sketch import Sketch
from diametral.order.lattice import Birkhoff, as_distributive
from diametral.order.realizers import find_realizer

MOST_NODES, MOST_EDGES = 600, 3000  # Past these sizes, nodes are not placed one by one.
_LARGEST_BASE = 1000  # Of a distributive lattice that gets parallel edges.
_STEP = 6.0  # Points in a step of the grid.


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
        at, step = coordinates.turned(coordinates.rank_coordinates(pair)), 2 * _STEP
    elif frame.layout == "levels" and order.n:
        at, step = barycentres.swept(order, pair, Random(seed)), _STEP / 3
    elif lattice := as_additive(sketch):
        at = coordinates.turned(next(additive.diagrams(lattice, UNIT, Random(seed))))
    else:
        at = coordinates.turned(coordinates.shared(order, pair))
    width, height = (max(max(axis, default=0) - min(axis, default=0), 1) for axis in at)
    slope = 1.0
    if frame.layout == "levels" and frame.page and width > height > 1:  # Rows move apart to the page's proportions.
        across, along = map(abs, frame.upright(*frame.page))
        slope = max(1, round(256 * min(1, across / along * height / width))) / 256
        step /= slope
    # A large diagram keeps to a size at which its nodes and edges can still be seen when it fills a page.
    largest = min(4000, 1000 + 20 * math.sqrt(order.n)) if order.n > MOST_NODES else 4000
    return Plain(at, slope, min(step, largest / max(width * slope, height)) if order.n > 100 else step)
