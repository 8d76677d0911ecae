"""A layout's geometry: its nodes and edges are the order's, and its cones hold as many pairs as it says.

The upward cone of a node holds the points whose u = slope·y + x and v = slope·y − x are both at least its own. A figure
that runs in another direction is turned upright first.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from diametral._text import counted, quoted
from diametral.checking.demands import Wrong, require
from diametral.checking.edges import check_implied, check_labels, check_styles
from diametral.checking.orders import Order, inversions
from diametral.checking.routes import Floats, Point, check_routes

Pair = tuple[list[int], list[int]]
Segments = Floats  # The lower and the upper end of each.

_UPRIGHT: dict[str, Callable[[float, float], Point]] = {
    "up": lambda x, y: (x, y),
    "down": lambda x, y: (x, -y),
    "right": lambda x, y: (-y, x),
    "left": lambda x, y: (-y, -x),
}
_EXACT_STEP = 1024  # Doubles multiply small multiples of one over this without rounding.
_ROUNDING = 1e-6  # With other coordinates, a smaller length or area may have either sign.


def check_figure(order: Order, names: Sequence[str], layout: Mapping[str, Any]) -> list[str]:
    """What was confirmed. The keys' types and the result's figures were checked before."""
    order, names = without_trimmed(order, names, layout)
    points = positions(order, names, layout)
    heading = {"up": "an upward", "down": "a downward"}.get(way := layout.get("direction", "up"), f"a {way}ward")
    confirmed = [f"the figure has a node for each element, and {heading} edge for each cover"]
    confirmed += ["the ends that it leaves out are comparable with all elements"] * bool(layout.get("trimmed"))
    confirmed += ["the members of each group have the same covers"] * bool(layout.get("groups"))
    kind, slope = layout.get("layout"), layout.get("cone_slope", 1)  # The first layouts had neither key.
    require(
        (slope is None) == (kind in ("levels", "flow")), "just the layouts 'levels' and 'flow' have no 'cone_slope'"
    )
    require(kind == "flow" or "routes" not in layout, "only the layout 'flow' has 'routes'")
    check_implied(order, names, layout)
    check_styles(layout)
    if kind == "flow":
        lines = routed_lines(layout)
        confirmed.append("each route joins its two boxes, never runs backward, and passes through no box")
        confirmed.append("routes that share a trunk have one end in common")
    else:
        lines = _straight_lines(order, points)
        check_edge_labels(layout)
    if layout.get("implied"):
        confirmed.append(f"the covers imply the {counted(len(layout['implied']), 'further arc')} that it draws")
    if layout.get("edge_labels"):
        confirmed.append("each label of an edge is on that edge, and on no other text")
    if layout.get("crossings") is not None:
        fewest, most = _crossings(lines)
        require(fewest <= layout["crossings"] <= most, f"its edges have {counted(fewest, 'crossing')}, not as stated")
        confirmed.append(f"its edges have {counted(layout['crossings'], 'crossing')}")
    if slope is None:
        return [*confirmed, "it has rows and no cones, so it claims no number of false comparabilities of its own"]
    first, second = pair_of_cones(order, names, points, slope)
    place = {x: i for i, x in enumerate(second)}
    false = order.incomparable_pairs - inversions([place[x] for x in first])
    held = f"its cones hold every comparable pair, and {counted(false, 'incomparable pair')}"
    require(false == layout["false_comparabilities"], f"{held}, where {layout['false_comparabilities']:,} are stated")
    return [*confirmed, held]


def without_trimmed(order: Order, names: Sequence[str], layout: Mapping[str, Any]) -> tuple[Order, Sequence[str]]:
    """The least and the greatest element are in no incomparable pair, so the rest has the same false ones."""
    ends = layout.get("trimmed", {})
    start, stop = int("bottom" in ends), order.n - ("top" in ends)
    if (start, stop) == (0, order.n):
        return order, names
    require(start < stop, "it leaves out more than the order has")
    for end, x, related in (("bottom", 0, order.up), ("top", order.n - 1, order.down)):
        if end in ends and (ends[end]["id"] != names[x] or related[x].bit_count() < order.n - 1):
            raise Wrong(f"it leaves out {quoted(ends[end]['id'])}, which is not the order's {end}")
    arcs = [(x - start, y - start) for x, y in order.arcs if start <= x and y < stop]
    return Order(stop - start, arcs), names[start:stop]


def positions(order: Order, names: Sequence[str], layout: Mapping[str, Any]) -> list[Point]:
    """Each element's point in the upright figure. Only the members of a group share one."""
    upright = _UPRIGHT[layout.get("direction", "up")]
    point = {node["id"]: upright(float(node["x"]), float(node["y"])) for node in layout["nodes"]}
    require(len(point) == len(layout["nodes"]) and point.keys() == set(names), "its nodes are not the order's elements")
    covers = sorted((names[x], names[y]) for x, y in order.arcs)
    require(sorted(map(tuple, layout["edges"])) == covers, "its edges are not the order's covers")
    groups = [group["members"] for group in layout.get("groups", ())]
    check_groups(groups, point, covers)
    require(len(set(point.values())) == len(point) - sum(len(g) - 1 for g in groups), "two nodes are in one place")
    for lower, upper in covers:
        if point[lower][1] >= point[upper][1]:
            raise Wrong(
                f"the edge from {quoted(lower)} to {quoted(upper)} does not run {layout.get('direction', 'up')}ward"
            )
    return [point[name] for name in names]


def check_groups(groups: list[list[str]], point: Mapping[str, Point], covers: Sequence[tuple[str, str]]) -> None:
    neighbours: dict[str, set[tuple[str, str]]] = {name: set() for members in groups for name in members}
    are_distinct = len(neighbours) == sum(map(len, groups)) and neighbours.keys() <= point.keys()
    require(
        are_distinct and all(len(members) > 1 for members in groups),
        "each group must have two or more nodes of its own",
    )
    for lower, upper in covers:
        neighbours.get(lower, set()).add(("above", upper))
        neighbours.get(upper, set()).add(("below", lower))
    for first, *others in groups:
        for other in others:
            both = f"{quoted(first)} and {quoted(other)} are in one group"
            require(neighbours[first] == neighbours[other], f"{both}, and have different covers")
            require(point[first] == point[other], f"{both}, and in different places")


def pair_of_cones(order: Order, names: Sequence[str], points: Sequence[Point], slope: float) -> Pair:
    """Two linear extensions that agree on just the pairs of which one node is in the other's cone.

    A cone holds the cone of each node in it. So if it holds the upper covers, it holds all that is above.
    The members of a group, which share a point, do not count as being in each other's cones.
    """
    us = _ranks([slope * y + x for x, y in points])
    vs = _ranks([slope * y - x for x, y in points])
    for lower, upper in order.arcs:
        if us[lower] > us[upper] or vs[lower] > vs[upper]:
            raise Wrong(f"{quoted(names[upper])} is above {quoted(names[lower])}, and outside its cone")
    by_u = sorted(range(order.n), key=lambda x: (us[x], vs[x], points[x], x))
    by_v = sorted(range(order.n), key=lambda x: (vs[x], us[x], points[x], -x))
    return by_u, by_v


def _ranks(values: Sequence[float]) -> list[int]:
    """Equal for values that differ only by rounding. So a node on the border of a cone is in it."""
    ascending = sorted(set(values))
    rank = dict.fromkeys(ascending[:1], 0)
    for smaller, larger in pairwise(ascending):
        rank[larger] = rank[smaller] + (larger - smaller > _ROUNDING)
    return [rank[value] for value in values]


def routed_lines(layout: Mapping[str, Any]) -> Segments:
    """The chords of the routes, once these are checked."""
    return check_routes(layout, _UPRIGHT[layout.get("direction", "up")])


def check_edge_labels(layout: Mapping[str, Any]) -> None:
    """Those of straight edges. The others are checked with their routes."""
    points = {node["id"]: (node["x"], node["y"]) for node in layout["nodes"]}
    check_labels(layout, lambda edge: np.array([[points[end] for end in edge]], float))


def _straight_lines(order: Order, points: Sequence[Point]) -> Segments:
    """A group has one edge to each neighbour."""
    return np.array(list({(points[x], points[y]) for x, y in order.arcs}), float).reshape(-1, 2, 2)


def _crossings(lines: Segments) -> tuple[int, int]:
    """The pairs of lines of which each has the other's ends on different sides: those that surely do, and that may."""
    is_exact = not (lines * _EXACT_STEP % 1).any()
    lines = lines[np.argsort(lines[:, 0, 1])]
    starts, ends = lines[:, 0].copy(), lines[:, 1].copy()
    bottoms, lefts, rights = starts[:, 1].copy(), lines[..., 0].min(axis=1), lines[..., 0].max(axis=1)
    surely = perhaps = 0
    for i, (start, end) in enumerate(zip(starts, ends, strict=True)):
        level = slice(i + 1, np.searchsorted(bottoms, end[1]))  # Those that begin below its upper end.
        later = i + 1 + np.flatnonzero((lefts[level] <= rights[i]) & (lefts[i] <= rights[level]))
        if not len(later):
            continue
        areas = [_area(start, end, other) for other in (starts[later], ends[later])]
        areas += [_area(starts[later], ends[later], own) for own in (start, end)]
        signs = np.sign(areas) * (np.abs(areas) > (0 if is_exact else _ROUNDING))
        sides = np.maximum(signs[0] * signs[1], signs[2] * signs[3])
        share_an_end = (lines[later, :, None] == lines[i]).all(axis=3).any(axis=(1, 2))
        surely += int(np.count_nonzero(sides < 0))
        perhaps += 0 if is_exact else int(np.count_nonzero((sides == 0) & ~share_an_end))
    return surely, surely + perhaps


def _area(start: Any, end: Any, point: Any) -> Any:
    """Twice that of the triangle; positive if the point is to the left of the line."""
    along, offset = end - start, point - start
    return along[..., 0] * offset[..., 1] - along[..., 1] * offset[..., 0]
