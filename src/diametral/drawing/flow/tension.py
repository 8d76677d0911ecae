"""The places across the rows: of boxes, slots, and the ports at which edges meet boxes.

Each piece of an edge is a spring, which is slack only if it is upright. The core finds the places of least tension
exactly, in whole steps, so that an edge which can be straight is so.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from diametral import _core
from diametral.drawing.flow import ports
from diametral.drawing.flow.graph import FlowGraph
from diametral.drawing.flow.layered import SLOT, FlowRow, Shapes, height_of, sides_of
from diametral.drawing.flow.prices import Prices
from diametral.drawing.layout.coordinates import components

_STEP = 0.5  # Places are multiples of so many points, which is finer than the width of a line.
_WHOLE = 1e9  # Prices are multiplied by this and rounded, since the minimum cuts need whole numbers.
_FIRST_MOVE = 64  # Places first move by so many steps, since the annealed ones are seldom much further off.
_WORK = 12_000  # The cuts for each size of move are at most this over the variables. Only hundreds of boxes need more.
_FEWEST_ROUNDS = 2  # Even a large figure gets so many cuts for each size of move, and ends near the least tension.
_PORT_SPACING = 7.0  # Points between two ports where the box is wide enough, so that their edges are seen apart.
_OFF_CENTRE = 0.7  # The share of the way to its corner that a port goes, to shorten a slanting edge.
_TOGETHER = 0.2  # Components draw each other by this share of the pull of an edge.
_NEARLY_UPRIGHT = 8.0  # Points. A piece at a box that runs less far sideways looks like a slip.
_STRAIGHTENING = 6  # In a second round, a nearly upright piece pulls so many times harder.
_MOST_WIDENING = 2.4  # Where the page has the room, margins grow by up to this factor.
_WIDENED_SHARE = 0.75  # Wider margins fill no row beyond this share of the page, so that edges can still be straight.
_WALL = 10_000  # The page draws the figure together like so many edges, which is more than all others do.


class Piece(NamedTuple):
    """The part of one or more edges in a gap: the places of its items, and the x at which it leaves and arrives."""

    lower: int
    upper: int
    start: float
    end: float


class PlacedRow(NamedTuple):
    xs: list[float]
    pieces: list[Piece]


def least_tension(rows: Sequence[FlowRow], shapes: Shapes, graph: FlowGraph, prices: Prices) -> list[PlacedRow]:
    """The figure is no wider than the page, at the scale that its height or its widest row needs."""
    room = prices.page_width * max(1, height_of(rows, shapes) / prices.page_height)
    halves = [[sides_of(item, shapes)[0] / 2 for item in row.items] for row in rows]
    widened = _with_wider_margins(
        prices, [own for row, own in zip(rows, halves, strict=True) if not row.is_on_shelf], room
    )
    net, parts = _Net(prices), components(graph.order)
    items = [
        net.add_row(row, own, parts, prices if row.is_on_shelf else widened)
        for row, own in zip(rows, halves, strict=True)
    ]
    left = net.add_walls(items, halves, room)
    for r, row in enumerate(rows):
        if row.is_on_shelf and not (r and rows[r - 1].links):  # Nothing else holds a shelf to the rest.
            net.add_spring(left, items[r][0], _TOGETHER * prices.sideways)
    spans = [list(dict.fromkeys((a, b) for a, b, _ in row.links)) for row in rows]
    labels = [{place for place, item in enumerate(row.items) if item.box in graph.labels} for row in rows]
    ends: list[list[tuple[int, int]]] = [[] for _ in rows]
    for r, own in enumerate(spans[:-1]):
        leaving, arriving = ports.spans_of(rows[r], graph.looks)
        starts = net.add_ports(leaving, items[r], halves[r], labels[r])
        arrivals = net.add_ports(arriving, items[r + 1], halves[r + 1], labels[r + 1])
        for a, b in own:
            ends[r].append((starts[a, b], arrivals[b, a]))
            net.add_piece(*ends[r][-1], prices.sideways if halves[r][a] or halves[r + 1][b] else prices.bend)
    xs = net.solved()
    return [
        PlacedRow([xs[v] for v in own], [Piece(*span, xs[v], xs[w]) for span, (v, w) in zip(between, at, strict=True)])
        for own, between, at in zip(items, spans, ends, strict=True)
    ]


def _with_wider_margins(prices: Prices, halves: Sequence[Sequence[float]], room: float) -> Prices:
    factor = _MOST_WIDENING
    for own in halves:
        margins = sum(prices.margin(is_box=half > 0) for half in own)
        factor = max(1, min(factor, (_WIDENED_SHARE * room / 2 - sum(own)) / margins))
    return replace(prices, box_margin=factor * prices.box_margin, slot_margin=factor * prices.slot_margin)


def _steps(length: float) -> int:
    return math.ceil(length / _STEP)


class _Net:
    """Variables with first values that keep the separations, and the springs between them."""

    def __init__(self, prices: Prices) -> None:
        self.prices = prices
        self.values: list[int] = []
        self.separations: list[tuple[int, int, int]] = []
        self.springs: list[tuple[int, int, int, int, int]] = []
        self.pieces: list[tuple[int, int, float]] = []

    def solved(self) -> list[float]:
        rounds = max(_FEWEST_ROUNDS, _WORK // len(self.values))
        values = _core.least_tension(self.values, self.separations, self.springs, _FIRST_MOVE, rounds)
        for a, b, pull in self.pieces:
            if abs(values[a] - values[b]) * _STEP < _NEARLY_UPRIGHT * pull / self.prices.sideways:
                self.add_spring(a, b, _STRAIGHTENING * pull)
        values = _core.least_tension(values, self.separations, self.springs, _steps(_NEARLY_UPRIGHT), rounds)
        return [_STEP * value for value in values]

    def add_piece(self, a: int, b: int, pull: float) -> None:
        self.pieces.append((a, b, pull))
        self.add_spring(a, b, pull, self.prices.swing)

    def _variable(self, value: int) -> int:
        self.values.append(value)
        return len(self.values) - 1

    def add_spring(self, a: int, b: int, linear: float, quadratic: float = 0, slack: float = 0) -> None:
        self.springs.append((a, b, _steps(slack), round(_WHOLE * linear * _STEP), round(_WHOLE * quadratic * _STEP**2)))

    def add_row(self, row: FlowRow, halves: Sequence[float], components: Sequence[int], prices: Prices) -> list[int]:
        """With the margins of these prices."""
        variables = [self._variable(_steps(item.x)) for item in row.items]
        reaches = [half + prices.margin(is_box=half > 0) for half in halves]
        parts = [components[item.box] if item.box != SLOT else None for item in row.items]
        for i, (a, b) in enumerate(pairwise(variables)):
            are_apart = parts[i] != parts[i + 1] and None not in parts[i : i + 2]
            least = _steps(reaches[i] + reaches[i + 1] + prices.between_components * are_apart)
            self.separations.append((a, b, least))
            self.values[b] = max(self.values[b], self.values[a] + least)
            if are_apart:
                self.add_spring(a, b, _TOGETHER * prices.sideways)
        return variables

    def add_walls(self, items: Sequence[Sequence[int]], halves: Sequence[Sequence[float]], room: float) -> int:
        """Returns the left one."""
        firsts = [(row[0], _steps(own[0])) for row, own in zip(items, halves, strict=True)]
        lasts = [(row[-1], _steps(own[-1])) for row, own in zip(items, halves, strict=True)]
        left = self._variable(min(self.values[v] - half for v, half in firsts))
        right = self._variable(max(self.values[v] + half for v, half in lasts))
        self.separations += [(left, v, half) for v, half in firsts] + [(v, right, half) for v, half in lasts]
        self.add_spring(left, right, _WALL * self.prices.sideways, slack=room - _STEP)
        self.add_spring(left, right, _TOGETHER * self.prices.sideways)
        return left

    def add_ports(
        self, spans: Mapping[ports.Span, int], items: Sequence[int], halves: Sequence[float], labels: Collection[int]
    ) -> dict[ports.Span, int]:
        """The variable at the first end of each span. An edge runs through the centre of its label."""
        found: dict[ports.Span, int] = {}
        for place, own, changes in ports.by_item(spans):
            centre, reach = items[place], 0 if place in labels else max(0, halves[place] - ports.CORNER)
            count = min(len(own), 1 + int(2 * reach / ports.LEAST_SPACING))
            is_plain = count == 1 and reach < _PORT_SPACING  # On a short side, a port off the centre looks wrong.
            variables = [centre] if is_plain else self._ports(centre, reach, count)
            found |= {span: variables[port] for span, port in zip(own, ports.dealt(changes, count), strict=True)}
        return found

    def _ports(self, centre: int, reach: float, count: int) -> list[int]:
        spacing = int(min(_PORT_SPACING, 2 * reach / max(1, count - 1)) / _STEP)
        own = [self._variable(self.values[centre] + spacing * i - spacing * (count - 1) // 2) for i in range(count)]
        self.separations += [(centre, own[0], -_steps(reach)), (own[-1], centre, -_steps(reach))]
        self.separations += [(a, b, spacing) for a, b in pairwise(own)]
        for port in own:
            self.add_spring(centre, port, 0, self.prices.sideways / (2 * _OFF_CENTRE * reach))
        return own
