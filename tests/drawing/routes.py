"""Measures of boxes and curves, from coordinates alone. The benchmark applies them to other programs' figures too."""

from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np


class Figure(NamedTuple):
    """Boxes as (left, bottom, right, top); each edge as the numbers of its boxes, and as a line of many points."""

    boxes: np.ndarray
    edges: list
    lines: list

    @property
    def size(self):
        return np.ptp(np.vstack([self.boxes.reshape(-1, 2), *self.lines]), axis=0)


def bezier(controls):
    controls, t = np.array(controls, float), np.linspace(0, 1, 12)[1:, None]
    points = [controls[:1]]
    for a, b, c, d in (controls[i : i + 4] for i in range(0, len(controls) - 1, 3)):
        points.append(a + 3 * t * (b - a) + 3 * t**2 * (c - 2 * b + a) + t**3 * (d - 3 * c + 3 * b - a))
    return np.vstack(points).round(6)


def figure_of(layout):
    box = {node["id"]: tuple(node["labels"][0]["box"]) for node in layout["nodes"] if node["labels"]}
    box |= {x: tuple(group["box"]) for group in layout.get("groups", ()) for x in group["members"]}
    number = {own: i for i, own in enumerate(dict.fromkeys(box.values()))}
    edges = [(number[box[route["lower"]]], number[box[route["upper"]]]) for route in layout["routes"]]
    return Figure(np.array(list(number)).reshape(-1, 4), edges, [bezier(route["points"]) for route in layout["routes"]])


def _dots(line):
    """About one for each point of its length."""
    way = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
    return np.column_stack([np.interp(np.arange(0, way[-1], 1.0), way, axis) for axis in line.T])


def _strangers(figure):
    """The pairs of edges that have no common end, and come near each other."""
    lows, highs = ([pick(line, axis=0) for line in figure.lines] for pick in (np.min, np.max))
    for i, j in combinations(range(len(figure.edges)), 2):
        if (
            set(figure.edges[i]).isdisjoint(figure.edges[j])
            and (lows[i] < highs[j] + 1).all()
            and (lows[j] < highs[i] + 1).all()
        ):
            yield i, j


def crossings(figure):
    """The places at which edges without a common end cross."""
    lines, places = [line @ [1, 1j] for line in figure.lines], set()
    for i, j in _strangers(figure):
        start, step = lines[i][:-1, None], np.diff(lines[i])[:, None]
        with np.errstate(all="ignore"):
            seen = (lines[j] - start) / step  # Each chord of the first then runs from 0 to 1.
            before, after = seen[:, :-1], seen[:, 1:]
            at = before.real + (after.real - before.real) * before.imag / (before.imag - after.imag)
            meet = ((before.imag < 0) != (after.imag < 0)) & (at >= 0) & (at < 1)
            places.update((start + at * step)[meet].round(1).tolist())
    return len(places)


def merged(figure):
    """The pairs of edges without a common end that stay within 1 pt of each other for over 20 pt."""
    dots = [_dots(line) @ [1, 1j] for line in figure.lines]
    return sum(np.count_nonzero(np.abs(dots[i][:, None] - dots[j]).min(axis=1) < 1) > 20 for i, j in _strangers(figure))


def struck(figure):
    """The boxes that a foreign edge runs through."""
    found = set()
    for edge, line in zip(figure.edges, figure.lines, strict=True):
        dots = _dots(line)[:, None]
        inside = ((figure.boxes[:, :2] < dots) & (dots < figure.boxes[:, 2:])).all(axis=2).any(axis=0)
        found |= set(np.flatnonzero(inside).tolist()) - set(edge)
    return len(found)


def overlaps(figure):
    return sum(bool((a[:2] < b[2:]).all() and (b[:2] < a[2:]).all()) for a, b in combinations(figure.boxes, 2))


def backward(figure, direction):
    heading = {"up": (0, 1), "down": (0, -1), "right": (1, 0), "left": (-1, 0)}[direction]
    return sum(bool((np.diff(line @ heading) < -0.01).any()) for line in figure.lines)


def readable_paths(layout):
    """The pairs of points (start, end) that a reader finds by following the lines forward, through every junction."""
    onward = {}
    for route in layout["routes"]:
        ends = list(map(tuple, route["points"][::3]))
        for here, there in pairwise(ends):
            onward.setdefault(here, set()).add(there)
    paths = set()
    for start in {tuple(route["points"][0]) for route in layout["routes"]}:
        reached, waiting = {start}, [start]
        while waiting:
            new = onward.get(waiting.pop(), set()) - reached
            reached |= new
            waiting += new
        paths |= {(start, end) for end in reached if end not in onward}
    return paths
