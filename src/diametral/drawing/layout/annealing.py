"""Nodes, labels and the proportions of the grid are annealed together, by the core.

The work is counted, not timed, so a pair and a seed always give the same diagram.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations
from random import Random
from typing import NamedTuple

import numpy as np

from diametral import _core
from diametral.drawing.labels.spots import Spot
from diametral.drawing.layout.coordinates import SLOPE_STEPS, Grid
from diametral.drawing.layout.penalties import LOCKED, Penalties, when_symmetric, with_shrink_limit
from diametral.drawing.layout.spreading import Boxes, can_spread, spread
from diametral.drawing.layout.symmetry import Symmetry, centred
from diametral.drawing.sketch import Sketch
from diametral.order.lattice import as_distributive
from diametral.order.skeleton import Skeleton, members

_MOST_COVERS_COMPARED = 12  # Upper covers of a node that are searched for parallelograms. More look irregular anyway.
_START_SIDE = 1.6  # A start's longer side has at least so many ideal edges times the root of its nodes, for room.
_FLATTEST_START = 2  # The greatest slope of the cones in a start, so that a wide page does not flatten its edges.
_STEEPEST_START = 0.25  # The least slope of the cones in a start, so that a narrow page does not squeeze its nodes.
_COMFORT_IN_CLEARANCES = 1.5  # The comfortable gap is at least this many clearances, so that it grows with them.


class Freedom(IntEnum):
    """How nodes may move."""

    LABELS_ONLY = 0
    IN_CONES = 1
    IN_ROWS = 2


@dataclass(frozen=True)
class FigureCooling:
    """Temperatures are in the unit of the penalties."""

    stages: int = 30
    """The temperatures of a whole cooling. The prices are set anew for each, as the edges change their lengths."""
    hot: float = 1.0
    """The first temperature. It is near the price of a crossing, so that a move which adds one is often accepted."""
    hotter_for_each_edge: float = 0.006
    """Each edge adds this to the first temperature, since in a dense figure every move changes many crossings."""
    cold: float = 0.02
    """The last temperature. It is as low as the smallest prices, so that these count in the end."""
    first_strictness: float = 0.04
    """A cooling begins at this share of the strictness, so that nodes pass over edges to where few edges cross."""
    clearance_share: float = 0.062
    """The clearance is at least this share of the median edge. Beside long edges, a gap must be wider to be seen."""
    growth: float = 1.02
    """The factor by which a figure grows if labels still touch in the end. It is small, as growth costs type size."""
    overlap_factor: float = 10
    """Before a figure grows, overlaps cost this many times their price, so that any other flaw is preferred."""
    settling: int = 4
    """Before overlaps are tried, the figure settles at zero temperature for the work of so many tries."""
    tries_at_a_size: int = 10
    """The short, hot runs that may remove the overlaps before each growth. One alone often fails by chance."""
    most_growths: int = 150
    """An attempt fails after so many growths. It is then some 20 times as large, and more room will not help."""


COOLING = FigureCooling()


class LabelScheme(NamedTuple):
    """One way to label the nodes: how it is judged, each label's node and spots, and a price for choosing it.

    `shrink_limits` are candidates for `most_shrinking`, the strictest first. The layout takes one that it can reach.
    """

    prices: Penalties
    owners: Sequence[int] = ()
    spots: Sequence[Sequence[Spot]] = ()
    price: float = 0
    shrink_limits: Sequence[float] = ()


class Figure:
    """One attempt at a layout. It is upright, whatever the direction on the page."""

    def __init__(self, sketch: Sketch, scheme: LabelScheme, random: Random, symmetry: Symmetry = ()) -> None:
        self.sketch, self.scheme, self.prices, self.random = sketch, scheme, scheme.prices, random
        self.order, self.symmetry = sketch.order, symmetry
        order = sketch.order
        layers = [
            height if order.upper_covers[x] or order.lower_covers[x] else 0 for x, height in enumerate(order.heights)
        ]
        shapes = [(layer, len(order.upper_covers[x]), len(order.lower_covers[x])) for x, layer in enumerate(layers)]
        number = {shape: i for i, shape in enumerate(shapes)}
        if any(motion.along < 0 for motion in symmetry):  # Layers that the motion turns over, also without ranks.
            layers = [height - depth for height, depth in zip(order.heights, order.depths, strict=True)]
        parallelograms = _parallelograms(order) + (_in_hexagons(order) if symmetry else [])
        self.core = _core.Arranger(
            order.matrix, order.lower.tolist(), order.upper.tolist(), parallelograms, layers,
            [number[shape] for shape in shapes], sketch.weights, scheme.owners,
            [[spot.for_core(sketch.frame) for spot in own] for own in scheme.spots], symmetry,
        )  # fmt: skip

    @property
    def at(self) -> Grid:
        return self.core.at

    @property
    def chosen(self) -> list[Spot]:
        return [own[choice] for own, choice in zip(self.scheme.spots, self.core.choices, strict=True)]

    @property
    def state(self) -> tuple[Grid, tuple[float, float], list[int]]:
        return self.core.at, self.core.steps, self.core.choices

    @state.setter
    def state(self, state: tuple[Grid, tuple[float, float], list[int]]) -> None:
        self.core.at, self.core.steps, self.core.choices = state

    def copy(self, random: Random) -> "Figure":
        twin = Figure(self.sketch, self.scheme, random, self.symmetry)
        twin.prices, twin.state = self.prices, self.state
        return twin

    def start(self, at: Grid, *, in_rows: bool = False) -> None:
        """With the median edge at its ideal length, but no larger than the page."""
        self.core.at = centred(at, self.symmetry)
        self.core.steps = 1, 1
        spread = math.sqrt(self.order.n) * _START_SIDE * self.prices.edge_length / max(np.ptp(at[0]), np.ptp(at[1]), 1)
        step = max(self.prices.edge_length / (self._median_edge() or math.inf), spread)
        across = min(step, self.prices.page_width / max(np.ptp(at[0]), 1))
        up = min(step, self.prices.page_height / max(np.ptp(at[1]), 1))
        slope = across / up if in_rows else min(max(across / up, _STEEPEST_START), _FLATTEST_START)
        slope = 1 if self.prices.slant == LOCKED else slope
        self.core.steps = up * max(1, round(slope * SLOPE_STEPS)) / SLOPE_STEPS, up

    def _median_edge(self) -> float:
        points = np.array(self.at) * np.array(self.core.steps)[:, None]
        lengths = np.hypot(*(points[:, self.order.upper] - points[:, self.order.lower]))
        return float(statistics.median(lengths.tolist() or [0]))  # NumPy's own takes far longer on so few.

    def _clearance(self) -> float:
        return max(self.prices.clearance, COOLING.clearance_share * self._median_edge())

    def _judge(self, strictness: float) -> None:
        clearance = self._clearance()
        comfort = max(self.prices.comfort, _COMFORT_IN_CLEARANCES * clearance)
        self.core.judge_by(self.prices.compiled(strictness=strictness, clearance=clearance, comfort=comfort))

    def anneal(self, freedom: Freedom, work: float, first: float = 0, last: float = 1, *, widely: bool = True) -> None:
        """The part of the cooling from `first` to `last`, as shares of all of it."""
        hot = COOLING.hot + COOLING.hotter_for_each_edge * len(self.order.lower)
        stages = max(2, round(COOLING.stages * (last - first)))
        for progress in np.linspace(first, last, stages).tolist():
            lenient = COOLING.first_strictness * self.prices.strictness
            self._judge(lenient * (self.prices.strictness / lenient) ** progress)
            temperature = hot * (COOLING.cold / hot) ** progress
            self.core.run(freedom, widely, temperature, int(work / stages), self.random.getrandbits(64))

    def excess(self) -> float:
        """The logarithm of the factor by which it is larger than the page."""
        boxes = self._boxes(strike_weight=1)
        centres = (np.array(self.at).T * self.core.steps)[boxes.owners] + boxes.offsets
        width, height = (centres + boxes.halves).max(axis=0) - (centres - boxes.halves).min(axis=0)
        return math.log(max(width / self.prices.page_width, height / self.prices.page_height, 1))

    def limit_shrinking(self, most_shrinking: float) -> None:
        self.prices = with_shrink_limit(self.prices, most_shrinking)
        self._judge(self.prices.strictness)

    def spread(self, rounds: int, strike_weight: float) -> None:
        """Share out the room anew. An edge through a label costs `strike_weight` times its price."""
        if can_spread(self.order, self.at):
            boxes = self._boxes(strike_weight)
            found = spread(self.order, self.at, self.core.steps, boxes, self.prices, rounds, self.symmetry)
            self.core.at, self.core.steps = found

    def _boxes(self, strike_weight: float) -> Boxes:
        """Those of the labels, in the spots that they have now; and those of the dots."""
        prices, n, owners = self.prices, self.order.n, np.array(self.scheme.owners, int)
        labels = np.array([spot.for_core(self.sketch.frame) for spot in self.chosen]).reshape(-1, 5)
        struck, grazed = prices.struck * np.array(self.sketch.weights)[owners], prices.strictness * prices.grazing
        return Boxes(
            owners=np.append(owners, np.arange(n)),
            offsets=np.vstack([labels[:, :2], np.zeros((n, 2))]),
            halves=np.vstack([labels[:, 2:4], np.full((n, 2), prices.clearance)]),
            prices=strike_weight * np.append(struck, np.full(n, grazed)),
        )

    def remove_overlaps(self, freedom: Freedom, work: float) -> bool:
        """Settle, and grow until nothing touches, with a little `work` at each size. False if that is never so."""
        self._judge(self.prices.strictness)
        self.core.run(freedom, False, 0, int(COOLING.settling * work), self.random.getrandbits(64))
        for _ in range(COOLING.most_growths):
            self._judge(COOLING.overlap_factor * self.prices.strictness)
            for _ in range(COOLING.tries_at_a_size):
                if self.core.collisions():
                    self.core.run(freedom, False, COOLING.hot, int(work), self.random.getrandbits(64))
            if not self.core.collisions():
                self._judge(self.prices.strictness)
                return True
            across, up = self.core.steps
            self.core.steps = across * COOLING.growth, up * COOLING.growth
        return False

    def penalty(self) -> float:
        return self.core.penalty() + self.scheme.price


def scheme_for(symmetry: Symmetry, sketch: Sketch, scheme: LabelScheme) -> LabelScheme:
    """With the prices of a symmetric figure. A cube or a permutohedron has equally many edges at all nodes."""
    if not symmetry:
        return scheme
    order = sketch.order
    is_polytope = np.ptp(order.degrees) == 0 and bool(as_distributive(order) or _in_hexagons(order))
    has_cones = sketch.frame.layout != "levels"
    prices = when_symmetric(scheme.prices, len(sketch.nodes), has_cones=has_cones, is_polytope=is_polytope)
    return scheme._replace(prices=prices)


def _parallelograms(order: Skeleton) -> list[tuple[int, int, int, int]]:
    """Four covers that close, as bottom, sides and top; and a node within a chain, as both sides."""
    found = []
    for bottom, covers in enumerate(order.upper_covers):
        for left, right in combinations(covers[:_MOST_COVERS_COMPARED], 2):
            tops = set(order.upper_covers[left]).intersection(order.upper_covers[right])
            between = [set(covers).intersection(order.lower_covers[top]) for top in tops]
            if len(tops) == 1 and len(between[0]) == 2:
                found.append((bottom, left, right, min(tops)))
        if len(covers) == len(order.lower_covers[bottom]) == 1:
            found.append((order.lower_covers[bottom][0], bottom, bottom, covers[0]))
    return found


def _in_hexagons(order: Skeleton) -> list[tuple[int, int, int, int]]:
    """Where two chains of three covers make an interval, the parallelograms that make its opposite sides parallel."""
    found = []
    for bottom, covers in enumerate(order.upper_covers):
        for left, right in combinations(covers[:_MOST_COVERS_COMPARED], 2):
            above = order.up[left] & order.up[right]
            top = next(members(above), bottom)
            inner = order.up[bottom] & order.down[top] & ~(1 << left | 1 << right)
            sides = [[x for x in order.upper_covers[side] if inner >> x & 1] for side in (left, right)]
            if inner.bit_count() == len(sides[0]) + len(sides[1]) == 2 and all(sides):
                found += [(bottom, left, sides[1][0], top), (bottom, right, sides[0][0], top)]
    return found
