"""A layout's geometry: its nodes and edges are the order's, and its cones hold as many pairs as it says.

The upward cone of a node holds the points whose u = slope·y + x and v = slope·y − x are both at least its own.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from diametral._text import counted, quoted
from diametral.checking.demands import Wrong, require
from diametral.checking.orders import Order, inversions

Point = tuple[float, float]
Pair = tuple[list[int], list[int]]

_EXACT_STEP = 1024  # Doubles multiply small multiples of one over this without rounding.
_ROUNDING = 1e-6  # With other coordinates, a smaller length or area may have either sign.


def check_figure(order: Order, names: Sequence[str], layout: Mapping[str, Any]) -> list[str]:
    """What was confirmed. The keys' types and the result's figures were checked before."""
    points = positions(order, names, layout)
    confirmed = ["the figure has a node for each element, and an upward edge for each cover"]
    if layout.get("crossings") is not None:
        fewest, most = _crossings(order, points)
        require(fewest <= layout["crossings"] <= most, f"its edges have {counted(fewest, 'crossing')}, not as stated")
        confirmed.append(f"its edges have {counted(layout['crossings'], 'crossing')}")
    slope = layout.get("cone_slope", 1)  # The first layouts had no such key.
    require((slope is None) == (layout.get("layout") == "levels"), "only the layout 'levels' has no 'cone_slope'")
    if slope is None:
        return [*confirmed, "it has rows and no cones, so it claims no number of false comparabilities of its own"]
    first, second = pair_of_cones(order, names, points, slope)
    place = {x: i for i, x in enumerate(second)}
    false = order.incomparable_pairs - inversions([place[x] for x in first])
    held = f"its cones hold every comparable pair, and {counted(false, 'incomparable pair')}"
    require(false == layout["false_comparabilities"], f"{held}, where {layout['false_comparabilities']:,} are stated")
    return [*confirmed, held]


def positions(order: Order, names: Sequence[str], layout: Mapping[str, Any]) -> list[Point]:
    """Each element's point."""
    point = {node["id"]: (float(node["x"]), float(node["y"])) for node in layout["nodes"]}
    require(len(point) == len(layout["nodes"]) and point.keys() == set(names), "its nodes are not the order's elements")
    require(len(set(point.values())) == len(point), "two nodes are in one place")
    covers = sorted((names[x], names[y]) for x, y in order.arcs)
    require(sorted(map(tuple, layout["edges"])) == covers, "its edges are not the order's covers")
    for lower, upper in covers:
        if point[lower][1] >= point[upper][1]:
            raise Wrong(f"the edge from {quoted(lower)} to {quoted(upper)} does not run upward")
    return [point[name] for name in names]


def pair_of_cones(order: Order, names: Sequence[str], points: Sequence[Point], slope: float) -> Pair:
    """Two linear extensions that agree on just the pairs of which one node is in the other's cone.

    A cone holds the cone of each node in it. So if it holds the upper covers, it holds all that is above.
    """
    us = _ranks([slope * y + x for x, y in points])
    vs = _ranks([slope * y - x for x, y in points])
    for lower, upper in order.arcs:
        if us[lower] > us[upper] or vs[lower] > vs[upper]:
            raise Wrong(f"{quoted(names[upper])} is above {quoted(names[lower])}, and outside its cone")
    by_u = sorted(range(order.n), key=lambda x: (us[x], vs[x]))
    by_v = sorted(range(order.n), key=lambda x: (vs[x], us[x]))
    return by_u, by_v


def _ranks(values: Sequence[float]) -> list[int]:
    """Equal for values that differ only by rounding. So a node on the border of a cone is in it."""
    ascending = sorted(set(values))
    rank = dict.fromkeys(ascending[:1], 0)
    for smaller, larger in pairwise(ascending):
        rank[larger] = rank[smaller] + (larger - smaller > _ROUNDING)
    return [rank[value] for value in values]


def _crossings(order: Order, points: Sequence[Point]) -> tuple[int, int]:
    """The pairs of edges of which each has the other's ends on different sides: those that surely do, and that may."""
    is_exact = all((value * _EXACT_STEP).is_integer() for point in points for value in point)
    at = np.array(points, float).reshape(-1, 2)
    edges = np.array(sorted(order.arcs, key=lambda arc: points[arc[0]][1]), int).reshape(-1, 2)
    starts, ends = at[edges[:, 0]], at[edges[:, 1]]
    surely = perhaps = 0
    for i, (start, end) in enumerate(zip(starts, ends, strict=True)):
        later = slice(i + 1, np.searchsorted(starts[:, 1], end[1]))  # Those that begin below its upper end.
        areas = [_area(start, end, other) for other in (starts[later], ends[later])]
        areas += [_area(starts[later], ends[later], own) for own in (start, end)]
        signs = np.sign(areas) * (np.abs(areas) > (0 if is_exact else _ROUNDING))
        sides = np.maximum(signs[0] * signs[1], signs[2] * signs[3])
        share_an_end = np.isin(edges[later], edges[i]).any(axis=1)
        surely += int(np.count_nonzero(sides < 0))
        perhaps += 0 if is_exact else int(np.count_nonzero((sides == 0) & ~share_an_end))
    return surely, surely + perhaps


def _area(start: Any, end: Any, point: Any) -> Any:
    """Twice that of the triangle; positive if the point is to the left of the line."""
    along, offset = end - start, point - start
    return along[..., 0] * offset[..., 1] - along[..., 1] * offset[..., 0]
