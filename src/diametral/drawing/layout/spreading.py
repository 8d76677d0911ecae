"""Gradient descent on the gaps between neighbouring ranks, which moves room to where labels need it.

A figure shows the same pair for as long as its nodes keep their sequence along both sides of the cones. So a single
node can move only between its neighbours in these sequences, and annealing passes room on very slowly. Here all gaps
change at once, against a smooth likeness of the penalties. Annealing then settles the details.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from diametral.drawing.layout.coordinates import SLOPE_STEPS, Grid, pair_of, unturned
from diametral.drawing.layout.penalties import LOCKED, Penalties
from diametral.drawing.layout.symmetry import Symmetry, centred
from diametral.order.arrays import Floats, Indices
from diametral.order.skeleton import Skeleton

Steps = tuple[float, float]

_TINY = 1e-9  # Added to a divisor that can be zero.


@dataclass(frozen=True)
class Spreading:
    """Lengths are points."""

    rates: tuple[float, float] = (0.12, 0.01)
    """The change of a gap's logarithm in the first round and in the last. It falls, so that the descent settles."""
    rate_of_steps: float = 0.15
    """The grid's two steps change at this share of the rate of a gap, since they move every node."""
    momentum: float = 0.8
    """The decay of Adam's average of the gradient (β₁). It is low, since a descent has only tens of rounds."""
    memory: float = 0.98
    """The decay of Adam's average of the squared gradient (β₂), which brings all gaps to a like rate of change."""
    overlap: tuple[float, float] = (0.15, 1.5)
    """The price of a point of overlap in the first round and in the last. At first, boxes may pass each other."""
    strike_depth: float = 8
    """An edge that is so deep in a label costs half of the full price. A deeper one is hardly worth pushing out."""
    margin: float = 2
    """The room kept around each label, so that rounding to the grid does no harm."""
    hidden_edge: float = 6
    """An edge that rises too little is pulled by this many times the price `flat`, so that no box hides it."""
    softness: float = 0.01
    """Nodes within this share of the figure's side from its border all make its size, so that the size is smooth."""
    softness_of_sides: float = 0.02
    """Width and height share the pressure while their logarithmic excesses are about this close, to keep it smooth."""
    softness_of_limit: float = 0.04
    """The overpressure sets in over this range of the logarithmic excess, since a jump would make the descent swing."""
    rounds_between_searches: int = 10
    """Neighbours are searched for once in so many rounds, since a search takes quadratic time."""
    reach: float = 20
    """Things that are this near are neighbours. Others are not compared, as they hardly meet before a new search."""
    steps_in_a_gap: float = 6
    """The mean gap of the new grid has so many steps, which leaves annealing places between the nodes."""
    least_spare: float = 0.5
    """At the start, a gap has at least so many steps beyond its first, so that their logarithm is finite."""
    slopes: tuple[float, float] = (0.125, 4)
    """The least and the greatest slope of the cones. Beyond them, the eye cannot tell what a cone holds."""


SPREADING = Spreading()


class Boxes(NamedTuple):
    """Labels and dots: their nodes, their centres from there, half their sides, and the price of an edge through."""

    owners: Indices
    offsets: Floats
    halves: Floats
    prices: Floats


def spread(
    order: Skeleton, at: Grid, steps: Steps, boxes: Boxes, prices: Penalties, rounds: int, symmetry: Symmetry
) -> tuple[Grid, Steps]:
    """A new grid for the same pair, with the same symmetry."""
    lines = np.array(pair_of(unturned(at)))
    gaps = np.diff(np.take_along_axis(np.array(unturned(at)), lines, axis=1)) / 2
    finer = SPREADING.steps_in_a_gap / gaps.mean()
    # A gap is one step, which keeps the sequence, and an exponential, which cannot become negative.
    values = np.append(np.log(np.maximum(finer * gaps - 1, SPREADING.least_spare)), np.log(np.array(steps) / finer))
    energy, mean, square = _Energy(order, boxes, prices), np.zeros_like(values), np.zeros_like(values)
    for done in range(rounds):
        progress = done / rounds
        gaps, sides = 1 + np.exp(values[:-2]).reshape(2, -1), np.exp(values[-2:])
        points = _grid(lines, gaps) * sides
        if done % SPREADING.rounds_between_searches == 0:
            energy.find_neighbours(points)
        pull = energy.gradient(points, _between(SPREADING.overlap, progress))
        on_gaps = _with_images(_on_gaps(lines, pull * sides) * (gaps - 1), symmetry)
        gradient = np.append(on_gaps, _on_steps(points, pull, sides, prices))
        mean += (1 - SPREADING.momentum) * (gradient - mean)
        square += max(1 - SPREADING.memory, 1 / (done + 1)) * (gradient**2 - square)
        change = _between(SPREADING.rates, progress) * mean / (np.sqrt(square) + _TINY)
        change[-2:] *= SPREADING.rate_of_steps
        values -= change
        values[-2] = values[-1] + np.clip(values[-2] - values[-1], *np.log(SPREADING.slopes))
    gaps = np.round(1 + np.exp(values[:-2])).reshape(2, -1)
    if symmetry:  # Even gaps put the centre on the grid. An image has the same gap, but for rounding.
        gaps = 2 * np.ceil(_with_images(gaps, symmetry) / 2)
    columns, rows = _grid(lines, _even_between_isolated(order, lines, gaps)).astype(int).T.tolist()
    across, up = np.exp(values[-2:]).tolist()
    return centred((columns, rows), symmetry), (up * round(SLOPE_STEPS * across / up) / SLOPE_STEPS, up)


def _with_images(gaps: Floats, symmetry: Symmetry) -> Floats:
    """For each gap, the mean over its orbit. A mirror or a flip exchanges the two extensions."""
    images = [gaps[:: across * along, ::along] for _, across, along in symmetry]
    return np.asarray(np.mean([gaps, *images], axis=0))


def can_spread(order: Skeleton, at: Grid) -> bool:
    """Isolated elements must stay evenly spaced, which is simple only if no other node stands between them."""
    places = [np.flatnonzero(_are_isolated(order)[line]) for line in pair_of(unturned(at))]
    return order.n > 2 and all(len(own) < 3 or np.ptp(own) < len(own) for own in places)


def _are_isolated(order: Skeleton) -> NDArray[np.bool_]:
    return np.isin(np.arange(order.n), np.append(order.lower, order.upper), invert=True)


def _even_between_isolated(order: Skeleton, lines: Indices, gaps: Floats) -> Floats:
    for line, own in zip(lines, gaps, strict=True):
        alone = _are_isolated(order)[line]
        if (between := alone[:-1] & alone[1:]).any():
            own[between] = np.ceil(own[between].mean())
    return gaps


def _between(ends: tuple[float, float], progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)


def _grid(lines: Indices, gaps: Floats) -> Floats:
    """Each node's column and row."""
    sides = np.zeros(lines.shape)
    np.put_along_axis(sides, lines[:, 1:], gaps.cumsum(axis=1), axis=1)
    return np.column_stack([sides[0] - sides[1], sides[0] + sides[1]])


def _on_gaps(lines: Indices, pull: Floats) -> Floats:
    """A gap moves all the nodes after it."""
    sides = np.array([pull[:, 1] + pull[:, 0], pull[:, 1] - pull[:, 0]])
    return np.take_along_axis(sides, lines, axis=1)[:, :0:-1].cumsum(axis=1)[:, ::-1]


def _on_steps(points: Floats, pull: Floats, sides: Floats, prices: Penalties) -> Floats:
    own: Floats = (points * pull).sum(axis=0)
    if prices.slant == LOCKED:
        return np.full(2, own.sum())
    slant = prices.slant * float(np.sign(sides[0] - sides[1]))
    return np.array([own[0] + slant, own[1] - slant])


class _Energy:
    """Each term adds its gradient to `pull`."""

    def __init__(self, order: Skeleton, boxes: Boxes, prices: Penalties) -> None:
        self.lower, self.upper, self.boxes, self.prices = order.lower, order.upper, boxes, prices
        self.halves = boxes.halves + SPREADING.margin
        self.is_on_node = np.abs(boxes.offsets).sum(axis=1) == 0
        hidden = np.zeros(order.n)
        np.maximum.at(hidden, boxes.owners[self.is_on_node], boxes.halves[self.is_on_node, 1])
        self.least_rise = np.maximum(prices.least_rise, hidden[self.lower] + hidden[self.upper] + prices.least_shown)
        self.pull = np.zeros((order.n, 2))

    def find_neighbours(self, points: Floats) -> None:
        """Find the pairs of boxes, and of a box and an edge, that are near each other."""
        owners = self.boxes.owners
        x, y = (points[owners] + self.boxes.offsets).T.astype(np.float32)[:, :, None]
        wide, tall = (self.halves + SPREADING.reach / 2).T.astype(np.float32)[:, :, None]
        a, b = np.nonzero((np.abs(x - x.T) < wide + wide.T) & (np.abs(y - y.T) < tall + tall.T))
        are_foreign = owners[a] < owners[b]
        self.near_boxes = a[are_foreign], b[are_foreign]
        (x0, y0), (x1, y1) = points[self.lower].T.astype(np.float32), points[self.upper].T.astype(np.float32)
        box, edge = np.nonzero(
            (y + tall > y0) & (y - tall < y1) & (np.abs(x - (x0 + x1) / 2) < wide + np.abs(x1 - x0) / 2)
        )
        dx, dy = (x1 - x0)[edge], (y1 - y0)[edge]
        aside = np.abs((x[box, 0] - x0[edge]) * dy - (y[box, 0] - y0[edge]) * dx)
        ends_there: NDArray[np.bool_] = self.is_on_node[box] & (
            (self.lower[edge] == owners[box]) | (self.upper[edge] == owners[box])
        )
        kept = np.flatnonzero(~ends_there & (aside < wide[box, 0] * dy + tall[box, 0] * np.abs(dx)))
        self.near_edges = box[kept], edge[kept]

    def gradient(self, points: Floats, overlap: float) -> Floats:
        self.pull = np.zeros_like(points)
        centres = points[self.boxes.owners] + self.boxes.offsets
        self._overlaps(centres, overlap)
        self._strikes(points, centres)
        self._edges(points)
        self._size(centres)
        return self.pull

    def _add(self, nodes: NDArray[np.integer], pull: Floats) -> None:
        for axis in (0, 1):
            self.pull[:, axis] += np.bincount(nodes, pull[:, axis], len(self.pull))

    def _overlaps(self, centres: Floats, price: float) -> None:
        """Two boxes part mostly along the axis on which they overlap less."""
        a, b = self.near_boxes
        apart = centres[a] - centres[b]
        depths = np.maximum(self.halves[a] + self.halves[b] - np.abs(apart), 0)
        shares = (depths[:, ::-1] / (depths.sum(axis=1, keepdims=True) + _TINY)) ** 2
        pull = -price * np.sign(apart) * shares * depths.all(axis=1, keepdims=True)
        self._add(self.boxes.owners[a], pull)
        self._add(self.boxes.owners[b], -pull)

    def _strikes(self, points: Floats, centres: Floats) -> None:
        box, edge = self.near_edges
        start = points[self.lower[edge]]
        along, offset = points[self.upper[edge]] - start, centres[box] - start
        lengths = np.hypot(*along.T)
        normal = along[:, ::-1] * [1, -1] / lengths[:, None]
        aside, share = (offset * normal).sum(axis=1), (offset * along).sum(axis=1) / lengths**2
        depth = (self.halves[box] * np.abs(normal)).sum(axis=1) - np.abs(aside)
        hits = (depth > 0) & (np.abs(offset - along / 2) < self.halves[box] + np.abs(along) / 2).all(axis=1)
        slope = hits * self.boxes.prices[box] * SPREADING.strike_depth / (np.abs(depth) + SPREADING.strike_depth) ** 2
        pull, share = -(slope * np.sign(aside))[:, None] * normal, np.clip(share, 0, 1)[:, None]
        self._add(self.boxes.owners[box], pull)
        self._add(self.lower[edge], (share - 1) * pull)
        self._add(self.upper[edge], -share * pull)

    def _edges(self, points: Floats) -> None:
        """They are to be short, and to rise enough."""
        along = points[self.upper] - points[self.lower]
        lengths = np.hypot(*along.T)
        pull = (
            self.prices.uneven
            * along
            / lengths[:, None]
            / max(self.prices.edge_length, lengths.sum() / max(len(lengths), 1))
        )
        pull[:, 1] -= (
            SPREADING.hidden_edge
            * self.prices.flat
            * np.maximum(1 - along[:, 1] / self.least_rise, 0)
            / self.least_rise
        )
        self._add(self.upper, pull)
        self._add(self.lower, -pull)

    def _size(self, centres: Floats) -> None:
        """The side that is further past the page bears most of the pressure."""
        prices, high, low = self.prices, centres + self.boxes.halves, centres - self.boxes.halves
        sides = high.max(axis=0) - low.min(axis=0)
        excess = np.log(sides / (prices.page_width, prices.page_height))
        shares = np.exp((excess - max(excess.max(), 0)) / SPREADING.softness_of_sides)
        shares /= max(shares.sum(), 1)
        over = np.clip((excess.max() - prices.most_shrinking) / SPREADING.softness_of_limit + 0.5, 0, 1)
        force = prices.pressure * (1 + prices.overpressure * over) * shares / sides + prices.sprawl
        for sign, border in ((1, high), (-1, -low)):
            nearness = np.exp((border - border.max(axis=0)) / (SPREADING.softness * sides))
            self._add(self.boxes.owners, sign * force * nearness / nearness.sum(axis=0))
