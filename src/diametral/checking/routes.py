"""The routes of a layout `flow`: each joins its two boxes, and shows nothing that the order does not have.

A route is a chain of cubic Bézier pieces. Each piece is followed along a few straight chords.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from diametral._text import quoted
from diametral.checking.demands import Wrong, require
from diametral.checking.edges import Edge, check_labels, leaders, named, styles

Floats = np.ndarray[Any, np.dtype[np.float64]]
Point = tuple[float, float]
Owner = TypeVar("Owner")

_CHORDS = 7  # Straight chords for each piece of a route. A layout states the crossings of just so many.
_ROUNDING = 0.05  # A route may be off by so many points, since coordinates are saved with two decimals.
_CHORD_DIGITS = 6  # The ends of chords are rounded to so many decimals, so that pieces that meet share an end exactly.


def check_routes(layout: Mapping[str, Any], upright: Callable[[float, float], Point]) -> Floats:
    """Returns the two ends of each chord in the upright figure. Those of a shared trunk are there once."""
    require("routes" in layout, "'routes' is missing")
    leader, boxes = _boxes(layout, upright)
    stated = [(leader.get(route["lower"], ""), leader.get(route["upper"], "")) for route in layout["routes"]]
    drawn = {(leader[lower], leader[upper]) for lower, upper in (*layout["edges"], *layout.get("implied", ()))}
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
    _check_looks(routes, layout)
    owner = {piece: edge for edge, points in routes.items() for piece in _pieces(points)}
    chords, owners = _chords(list(owner)), list(owner.values())
    if len(backward := np.flatnonzero(chords[:, 1, 1] < chords[:, 0, 1] - _ROUNDING)):
        raise Wrong(f"{_route(owners[backward[0] // _CHORDS])} runs backward")
    for name, chord in _strikes(boxes, chords):
        raise Wrong(f"{_route(owners[chord // _CHORDS])} runs through the box of {quoted(name)}")
    if layout.get("edge_labels"):
        on_page = {edge: route["points"] for edge, route in zip(stated, layout["routes"], strict=True)}
        check_labels(layout, lambda edge: _chords(_pieces(on_page[edge])))
        _check_labels_are_free(layout, routes, leader, upright)
    return chords


def _pieces(points: Sequence[Point]) -> list[tuple[Point, ...]]:
    return [tuple(points[i : i + 4]) for i in range(0, len(points) - 1, 3)]


def _check_looks(routes: Mapping[Edge, tuple[Point, ...]], layout: Mapping[str, Any]) -> None:
    """A trunk shows just one colour, no dashes, and either covers or implied arcs."""
    said, implied = styles(layout), set(map(tuple, layout.get("implied", ())))
    first: dict[tuple[Point, ...], Edge] = {}
    for edge, points in routes.items():
        for other in {first.setdefault(piece, edge) for piece in _pieces(points)} - {edge}:
            is_alike = said[edge][1:] == said[other][1:] and (edge in implied) == (other in implied)
            if not is_alike or said[edge][2] != "solid":
                raise Wrong(f"{_route(edge)} shares a trunk with that {named(other)}, which hides how one looks")


def _check_labels_are_free(
    layout: Mapping[str, Any],
    routes: Mapping[Edge, tuple[Point, ...]],
    leader: Mapping[str, str],
    upright: Callable[[float, float], Point],
) -> None:
    """No other route passes through the label of an edge, so none is on a trunk."""
    pieces = [(edge, piece) for edge, points in routes.items() for piece in _pieces(points)]
    boxes = {
        (leader[own["lower"]], leader[own["upper"]]): _corners(own["box"], upright) for own in layout["edge_labels"]
    }
    for edge, chord in _strikes(boxes, _chords([piece for _, piece in pieces])):
        if (other := pieces[chord // _CHORDS][0]) != edge:
            raise Wrong(f"{_route(other)} runs through the label of the edge {named(edge)}")


def _corners(box: Sequence[float], upright: Callable[[float, float], Point]) -> Floats:
    """The least and the greatest."""
    return np.sort([upright(box[0], box[1]), upright(box[2], box[3])], axis=0)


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
    return f"the route {named(edge)}"


def _boxes(
    layout: Mapping[str, Any], upright: Callable[[float, float], Point]
) -> tuple[dict[str, str], dict[str, Floats]]:
    """The node that stands for each in its group; and for those, the least and the greatest corner of the box."""
    leader = leaders(layout)
    of_groups = {group["members"][0]: group["box"] for group in layout.get("groups", ())}
    boxes = {}
    for node in layout["nodes"]:
        name = node["id"]
        if leader[name] == name:
            has_box = name in of_groups or len(node.get("labels", ())) == 1
            require(has_box, f"{quoted(name)} must have one label, which is its box")
            box = of_groups.get(name) or node["labels"][0]["box"]
            is_around = box[0] < node["x"] < box[2] and box[1] < node["y"] < box[3]
            require(is_around, f"{quoted(name)} is not in its box")
            boxes[name] = _corners(box, upright)
    names, corners = list(boxes), np.array(list(boxes.values())).reshape(-1, 2, 2)
    for i, (low, high) in enumerate(corners):
        if len(others := np.flatnonzero(((corners[:i, 0] < high) & (low < corners[:i, 1])).all(axis=1))):
            raise Wrong(f"the boxes of {quoted(names[others[0]])} and {quoted(names[i])} overlap")
    return leader, boxes


def _chords(pieces: Sequence[Sequence[Point]]) -> Floats:
    """By de Casteljau's steps, which keep an upright piece exactly upright."""
    t = np.linspace(0, 1, _CHORDS + 1)[:, None, None]
    points = np.array(pieces, float).reshape(-1, 1, 4, 2)
    for _ in range(3):
        points = points[:, :, :-1] + t * (points[:, :, 1:] - points[:, :, :-1])
    points = points[:, :, 0].round(_CHORD_DIGITS)
    return np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2)


def _strikes(boxes: Mapping[Owner, Floats], chords: Floats) -> Iterator[tuple[Owner, int]]:
    """Each box and chord that no line parts: neither a side of the box, nor the chord itself."""
    (left, bottom), (right, top) = chords.min(axis=1).T.copy(), chords.max(axis=1).T.copy()
    for name, (low, high) in boxes.items():
        centre, half = (low + high) / 2, (high - low) / 2 - _ROUNDING
        low, high = centre - half, centre + half
        near = np.flatnonzero((left < high[0]) & (low[0] < right) & (bottom < high[1]) & (low[1] < top))
        normals = (chords[near, 1] - chords[near, 0])[:, ::-1] * [1, -1]
        aside = np.abs(((centre - chords[near, 0]) * normals).sum(axis=1))
        yield from ((name, chord) for chord in near[aside < np.abs(normals) @ half].tolist())
