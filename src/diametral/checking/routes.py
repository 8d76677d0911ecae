"""The routes of a layout `flow`: each joins its two boxes, and shows nothing that the order does not have.

A route is a chain of cubic Bézier pieces. Each piece is followed along a few straight chords.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from diametral._text import quoted
from diametral.checking.demands import Wrong, require

Floats = np.ndarray[Any, np.dtype[np.float64]]
Point = tuple[float, float]
Edge = tuple[str, str]

_CHORDS = 7  # Straight chords for each piece of a route. A layout states the crossings of just so many.
_ROUNDING = 0.05  # A route may be off by so many points, since coordinates are saved with two decimals.
_CHORD_DIGITS = 6  # The ends of chords are rounded to so many decimals, so that pieces that meet share an end exactly.


def check_routes(layout: Mapping[str, Any], upright: Callable[[float, float], Point]) -> Floats:
    """Returns the two ends of each chord in the upright figure. Those of a shared trunk are there once."""
    require("routes" in layout, "'routes' is missing")
    leader, boxes = _boxes(layout, upright)
    stated = [(leader.get(route["lower"], ""), leader.get(route["upper"], "")) for route in layout["routes"]]
    drawn = {(leader[lower], leader[upper]) for lower, upper in layout["edges"]}
    require(sorted(stated) == sorted(drawn), "it does not have one route for each edge")
    routes = {
        edge: tuple(upright(*point) for point in route["points"])
        for edge, route in zip(stated, layout["routes"], strict=True)
    }
    for edge, points in routes.items():
        for name, point in zip(edge, (points[0], points[-1]), strict=True):
            if abs(np.maximum(boxes[name][0] - point, point - boxes[name][1]).max()) > _ROUNDING:
                raise Wrong(f"{_route(edge)} does not meet the box of {quoted(name)}")
    _check_trunks(routes)
    owner = {points[i : i + 4]: edge for edge, points in routes.items() for i in range(0, len(points) - 1, 3)}
    chords, owners = _chords(np.array(list(owner)).reshape(-1, 4, 2)), list(owner.values())
    if len(backward := np.flatnonzero(chords[:, 1, 1] < chords[:, 0, 1] - _ROUNDING)):
        raise Wrong(f"{_route(owners[backward[0] // _CHORDS])} runs backward")
    for name, chord in _strikes(boxes, chords):
        raise Wrong(f"{_route(owners[chord // _CHORDS])} runs through the box of {quoted(name)}")
    return chords


def _check_trunks(routes: Mapping[Edge, tuple[Point, ...]]) -> None:
    """Lines from several boxes that have met must go on to just one. So each path along the lines is an edge."""
    lowers: dict[Point, set[str]] = {}
    uppers: dict[Point, set[str]] = {}
    for (lower, upper), points in routes.items():
        for point in points[::3]:
            lowers.setdefault(point, set()).add(lower)
            uppers.setdefault(point, set()).add(upper)
    for edge, points in routes.items():
        has_merged = False
        for point in points[::3]:
            has_merged |= len(lowers[point]) > 1
            if has_merged and len(uppers[point]) > 1:
                raise Wrong(f"{_route(edge)} shares its way with others, and they have no end in common")


def _route(edge: Edge) -> str:
    return f"the route from {quoted(edge[0])} to {quoted(edge[1])}"


def _boxes(
    layout: Mapping[str, Any], upright: Callable[[float, float], Point]
) -> tuple[dict[str, str], dict[str, Floats]]:
    """The node that stands for each in its group; and for those, the least and the greatest corner of the box."""
    leader = {member: group["members"][0] for group in layout.get("groups", ()) for member in group["members"]}
    of_groups = {group["members"][0]: group["box"] for group in layout.get("groups", ())}
    boxes = {}
    for node in layout["nodes"]:
        name = node["id"]
        if name not in leader:
            require(len(node.get("labels", ())) == 1, f"{quoted(name)} must have one label, which is its box")
        if leader.setdefault(name, name) == name:
            box = of_groups.get(name) or node["labels"][0]["box"]
            is_around = box[0] < node["x"] < box[2] and box[1] < node["y"] < box[3]
            require(is_around, f"{quoted(name)} is not in its box")
            boxes[name] = np.sort([upright(*box[:2]), upright(*box[2:])], axis=0)
    names, corners = list(boxes), np.array(list(boxes.values())).reshape(-1, 2, 2)
    for i, (low, high) in enumerate(corners):
        if len(others := np.flatnonzero(((corners[:i, 0] < high) & (low < corners[:i, 1])).all(axis=1))):
            raise Wrong(f"the boxes of {quoted(names[others[0]])} and {quoted(names[i])} overlap")
    return leader, boxes


def _chords(pieces: Floats) -> Floats:
    """By de Casteljau's steps, which keep an upright piece exactly upright."""
    t = np.linspace(0, 1, _CHORDS + 1)[:, None, None]
    points = pieces[:, None]
    for _ in range(3):
        points = points[:, :, :-1] + t * (points[:, :, 1:] - points[:, :, :-1])
    points = points[:, :, 0].round(_CHORD_DIGITS)
    return np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2)


def _strikes(boxes: Mapping[str, Floats], chords: Floats) -> Iterator[tuple[str, int]]:
    """Each box and chord that no line parts: neither a side of the box, nor the chord itself."""
    (left, bottom), (right, top) = chords.min(axis=1).T.copy(), chords.max(axis=1).T.copy()
    for name, (low, high) in boxes.items():
        centre, half = (low + high) / 2, (high - low) / 2 - _ROUNDING
        low, high = centre - half, centre + half
        near = np.flatnonzero((left < high[0]) & (low[0] < right) & (bottom < high[1]) & (low[1] < top))
        normals = (chords[near, 1] - chords[near, 0])[:, ::-1] * [1, -1]
        aside = np.abs(((centre - chords[near, 0]) * normals).sum(axis=1))
        yield from ((name, chord) for chord in near[aside < np.abs(normals) @ half].tolist())
