"""From an order and its pair to a scene: which layout runs, and how its grid becomes points on the page."""

import math
from collections.abc import Sequence
from dataclasses import replace
from random import Random

from diametral.drawing.labels import placement, spots
from diametral.drawing.labels.captions import Caption, shapes_of
from diametral.drawing.layout import additive
from diametral.drawing.layout import arranging
from diametral.drawing.layout import coordinates
from diametral.drawing.layout import rows
from diametral.drawing.layout import penalties
from diametral.drawing.layout.annealing import Figure
from diametral.drawing.layout.arranging import UNIT, LabelScheme
from diametral.drawing.layout.coordinates import Grid
from diametral.drawing.layout.penalties import TYPE_SIZE
from diametral.drawing.page_size import LEAST_TYPE
from diametral.drawing.scene import MARGIN, Frame, Node, Scene, Style
from diametral.order.lattice import Birkhoff, as_distributive
from diametral.order.modular import find_realizer
from diametral.order.skeleton import Pair, Skeleton

# Past these sizes, nodes are not placed one by one; and labels not together with the nodes.
_MOST_NODES, _MOST_EDGES, _MOST_LABELLED = 600, 3000, 180
_LARGEST_BASE = 1000  # Of a distributive lattice that gets parallel edges.
_LARGEST_BARE = 1500  # Points, before labels are placed. Beyond, nodes and edges vanish when it is shrunk.
_STEP = 6.0  # Points in a step of a grid that is not annealed.

_PRESSURE = 1.0  # For each node and label: shrinking the type by a tenth is as bad as a crossing for every 15 of them.
# The type size that is defended hard, in points: a usual one up to 50 elements, and just above the least beyond.
_GOOD_TYPE, _MOST_FOR_GOOD_TYPE = 8.3, 50
_SIDE_WITHOUT_PAGE = 120  # Points, times the root of the number of nodes. Even then a figure must not grow at will.
_FEWEST_AS_NODES = 17  # Smaller orders are drawn with dots, as is the custom.
_LONGEST_AS_NODE = 10.0  # In font sizes.
_PRICE_AS_NODES = 0.05  # For each name. Dots show more exactly where edges end, so they win a tie.


def compose(
    order: Skeleton,
    pair: Pair,
    nodes: Sequence[Node],
    style: Style,
    frame: Frame,
    *,
    shrink: bool,
    seed: int,
    threads: int,
) -> tuple[Scene, Pair]:
    """The scene, and the pair that it shows. With `shrink`, the type gets smaller if the page is too small for it."""
    figure = None
    if frame.layout != "grid" and 1 < order.n <= _MOST_NODES and len(order.lower) <= _MOST_EDGES:
        labelled = order.n <= _MOST_LABELLED
        figure = _annealed(order, pair, _ways(order, nodes if labelled else [], style, frame), frame, seed, threads)
        if figure and labelled:
            scene = _on_page(figure, nodes, style, frame, shrink)
            return scene, _pair_shown(figure.at, pair, frame)
    if figure:
        at, (across, up) = figure.at, figure.core.steps
        slope = round(256 * across / up) / 256
        step = up * min(1, _LARGEST_BARE / max(across * (max(at[0]) - min(at[0])), up * (max(at[1]) - min(at[1])), 1))
    else:
        at, slope, step = _plain(order, pair, frame, seed)
    placed = _placed(nodes, at, slope, step)
    frame = replace(frame, cone_slope=None if frame.layout == "levels" else slope)
    return placement.place(placed, order.covers(), style, frame, grow=True), _pair_shown(at, pair, frame)


def _pair_shown(at: Grid, given: Pair, frame: Frame) -> Pair:
    return given if frame.layout == "levels" else coordinates.pair_of(coordinates.unturned(at))


def _additive(order: Skeleton) -> Birkhoff | None:
    lattice = as_distributive(order) if order.n > 1 else None
    return lattice if lattice and lattice.base.n <= _LARGEST_BASE and find_realizer(lattice.base) else None


def _annealed(order: Skeleton, pair: Pair, ways: Sequence[LabelScheme], frame: Frame, seed: int, threads: int) -> Figure | None:
    if frame.layout == "levels":
        return arranging.in_rows(order, pair, ways, seed, threads)
    if lattice := _additive(order):
        return arranging.with_parallel_edges(lattice, ways, seed)
    return arranging.in_cones(order, pair, ways, seed, threads)


def _ways(order: Skeleton, nodes: Sequence[Node], style: Style, frame: Frame) -> list[LabelScheme]:
    """Labels beside dots; and where all are short names, also as the nodes themselves. All at `TYPE_SIZE`."""
    shapes = [own for i, node in enumerate(nodes) for own in shapes_of(i, node, replace(style, font_size=TYPE_SIZE))]
    judged, pressure = penalties.for_size(order.n), _PRESSURE * (order.n + len(shapes))
    if frame.layout == "spaced":
        side = _SIDE_WITHOUT_PAGE * math.sqrt(order.n)
        judged = replace(judged, slant=penalties.LOCKED, page_width=side, page_height=side, pressure=pressure)
    elif frame.page:
        width, height = ((side - 2 * MARGIN) * TYPE_SIZE / style.font_size for side in frame.page)
        defended = _GOOD_TYPE if order.n <= _MOST_FOR_GOOD_TYPE else 1.04 * LEAST_TYPE
        judged = replace(
            judged, page_width=width, page_height=height, pressure=pressure,
            most_shrinking=max(0, math.log(style.font_size / defended)),
        )  # fmt: skip
    if frame.layout == "levels":
        judged = penalties.in_rows(judged, order.n)
    dual = placement.is_dual(nodes, order.covers()) if nodes else False
    ways = [LabelScheme([spots.beside(own, judged.radius, dual=dual) for own in shapes], judged)]
    if frame.layout != "spaced" and order.n >= _FEWEST_AS_NODES and _are_short_names(shapes, order.n):
        # An edge behind a name seems to end there, and one between two names needs length to be seen.
        as_nodes = replace(judged, struck=1.5 * judged.struck, least_rise=1.3 * judged.least_rise)
        ways.append(LabelScheme([spots.as_node(own) for own in shapes], as_nodes, _PRICE_AS_NODES * order.n))
    return ways


def _are_short_names(shapes: Sequence[list[Caption]], n: int) -> bool:
    short = (own[0].role == "name" and own[-1].width <= _LONGEST_AS_NODE * TYPE_SIZE for own in shapes)
    return len(shapes) == n and all(short)


def _on_page(figure: Figure, nodes: Sequence[Node], style: Style, frame: Frame, shrink: bool) -> Scene:
    across, up = figure.core.steps
    slope = round(256 * across / up) / 256
    frame = replace(frame, cone_slope=None if frame.layout == "levels" else slope)

    def scene_at(size: float) -> Scene:
        step = _exact(up * size / TYPE_SIZE)
        font_size = math.floor(10 * size + 1e-6) / 10 if size != style.font_size else size
        placed = _placed(nodes, figure.at, slope, step)
        labels = [
            spot.label(placed[spot.caption.node].x, placed[spot.caption.node].y, step / up, font_size / TYPE_SIZE)
            for spot in figure.chosen
        ]
        radius = round(figure.prices.radius * size / TYPE_SIZE, 1)
        shown = replace(frame, shrunk=font_size / style.font_size)
        edges = tuple(figure.order.covers())
        return Scene(tuple(placed), edges, tuple(labels), replace(style, font_size=font_size), shown, radius, 0)

    scene = scene_at(style.font_size)
    if shrink and frame.page and scene.fit < 1:
        least = min(LEAST_TYPE, style.font_size) if scene.labels else style.font_size / 5
        scene = scene_at(max(least, 0.998 * scene.fit * style.font_size))
    return scene


def _exact(step: float) -> float:
    """A little less, with few binary digits, so that its products with the grid and the slope are exact."""
    unit = 2.0 ** (math.floor(math.log2(step)) - 10)
    return math.floor(step / unit) * unit


def _placed(nodes: Sequence[Node], at: Grid, slope: float, step: float) -> list[Node]:
    left, bottom, step = min(at[0], default=0), min(at[1], default=0), _exact(step)
    return [
        replace(node, x=(column - left) * step * slope, y=(row - bottom) * step)
        for node, column, row in zip(nodes, *at, strict=True)
    ]


def _plain(order: Skeleton, pair: Pair, frame: Frame, seed: int) -> tuple[Grid, float, float]:
    """The grid, the slope and the step of a layout that is not annealed."""
    step = _STEP
    if frame.layout == "grid":
        at, step = coordinates.turned(coordinates.ranks(pair)), 2 * _STEP
    elif frame.layout == "levels" and order.n:
        at, step = rows.swept(order, pair, Random(seed)), _STEP / 3
    elif lattice := _additive(order):
        at = coordinates.turned(next(additive.diagrams(lattice, UNIT, Random(seed))))
    else:
        at = coordinates.turned(coordinates.shared(order, pair))
    width, height = (max(max(axis, default=0) - min(axis, default=0), 1) for axis in at)
    slope = 1.0
    if frame.layout == "levels" and frame.page and width > height > 1:  # Rows move apart to the page's proportions.
        slope = max(1, round(256 * min(1, frame.page[0] / frame.page[1] * height / width))) / 256
        step /= slope
    # A large diagram keeps to a size at which its nodes and edges can still be seen when it fills a page.
    largest = min(4000, 1000 + 20 * math.sqrt(order.n)) if order.n > _MOST_NODES else 4000
    return at, slope, min(step, largest / max(width * slope, height)) if order.n > 100 else step
