"""The ways in which a sketch may be labelled, each with the prices by which its layout is judged."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from diametral.drawing.labels import placement, spots
from diametral.drawing.labels.blocks import blocks_of
from diametral.drawing.labels.captions import Caption, shapes_of
from diametral.drawing.labels.spots import Spot
from diametral.drawing.layout import penalties
from diametral.drawing.layout.annealing import LabelScheme
from diametral.drawing.layout.crowded import is_crowded
from diametral.drawing.layout.penalties import TYPE_SIZE, Penalties
from diametral.drawing.page_size import LEAST_TYPE
from diametral.drawing.sketch import Sketch

_PRESSURE = 1.0  # For each node and label: shrinking the type by a tenth is as bad as a crossing for every 15 of them.
_GOOD_TYPE = 8.3  # Points. A figure of few nodes tries hard to keep this size of type, which reads well in print.
_MOST_FOR_GOOD_TYPE = 50  # With more nodes, a page seldom holds good type, and only a legible one is aimed at.
_MOST_IF_SPARSE = 60  # A sparse figure aims at good type up to so many nodes, since its edges leave more room.
_SPARSE = 1.5  # A figure is sparse with at most so many edges for each node, which is little more than a tree has.
_JUST_LEGIBLE = 1.04 * LEAST_TYPE  # The least type that is aimed at, with a margin for the last growth and rounding.
_GOOD_TYPE_OF_NAMES = 9.2  # Good type for plain names, which wrap more freely than a concept's lists and take any side.
_SIDE_WITHOUT_PAGE = 120  # Points, times the root of the number of nodes. Even then a figure must not grow at will.
_FEWEST_AS_NODES = 17  # Smaller orders are drawn with dots, as is the custom.
_SHORT_NAME = 5.0  # In font sizes, about nine letters. Names up to this width fit as nodes in any number.
_MOST_LONG_AS_NODES = 100  # With more nodes, long names take too much room, and both attempts go to dots.
_PRICE_AS_NODES = 0.05  # For each name. Dots show more exactly where edges end, so they win a tie.
_STRUCK_AS_NODES = 1.5  # The factor on `struck` where names are nodes, since an edge behind one seems to end there.
_RISE_AS_NODES = 1.3  # The factor on `least_rise` where names are nodes, since an edge between two needs more length.


def label_schemes(sketch: Sketch) -> list[LabelScheme]:
    """Labels beside dots; and where all are names, also as the nodes themselves. All at `TYPE_SIZE`."""
    nodes, style = sketch.nodes, replace(sketch.style, font_size=TYPE_SIZE)
    singles = [(x, members[0]) for x, members in enumerate(sketch.members) if len(members) == 1]
    labels = [(x, shapes) for x, i in singles for shapes in shapes_of(i, nodes[i], style)]
    groups = [(x, blocks_of(members, nodes, style)) for x, members in enumerate(sketch.members) if len(members) > 1]
    are_names = len(labels) == len(singles) and all(shapes[0].role == "name" for _, shapes in labels)
    prices, shrink_limits = _prices(sketch, len(labels) + len(groups), are_names)

    def scheme(prices: Penalties, spots_of: Callable[[list[Caption]], Sequence[Spot]], price: float) -> LabelScheme:
        found = [*(spots_of(shapes) for _, shapes in labels), *(spots.as_group(blocks) for _, blocks in groups)]
        return LabelScheme(prices, [x for x, _ in (*labels, *groups)], found, price, shrink_limits)

    dual = placement.attributes_go_below(nodes, sketch.edges, sketch.frame)
    schemes = [scheme(prices, lambda shapes: spots.beside(shapes, prices.radius, dual=dual), 0)]
    # Long names take too much room as nodes if they are many; and sideways, where each makes its chains longer.
    may_be_nodes = all(shapes[0].width <= _SHORT_NAME * TYPE_SIZE for _, shapes in labels)
    may_be_nodes |= sketch.order.n <= _MOST_LONG_AS_NODES and not sketch.frame.is_sideways
    if are_names and may_be_nodes and sketch.frame.layout != "spaced" and len(nodes) >= _FEWEST_AS_NODES:
        as_nodes = replace(
            prices, struck=_STRUCK_AS_NODES * prices.struck, least_rise=_RISE_AS_NODES * prices.least_rise
        )
        schemes.append(scheme(as_nodes, spots.as_node, _PRICE_AS_NODES * len(labels)))
    return schemes


def _prices(sketch: Sketch, labels: int, are_names: bool) -> tuple[Penalties, tuple[float, ...]]:
    n, frame, font_size = sketch.order.n, sketch.frame, sketch.style.font_size
    # A group takes the room of its members, so a figure of a few groups is no small one.
    prices = penalties.for_size(max(n, min(len(sketch.nodes), penalties.LARGE)))
    prices = replace(prices, pressure=_PRESSURE * (n + labels), sideways=float(frame.is_sideways))
    if frame.layout == "spaced":
        side = _SIDE_WITHOUT_PAGE * math.sqrt(len(sketch.nodes))
        prices = replace(prices, slant=penalties.LOCKED, page_width=side, page_height=side)
    elif frame.page:
        across, along = sketch.room(TYPE_SIZE)
        good = _GOOD_TYPE_OF_NAMES if are_names else _GOOD_TYPE
        is_sparse = n <= _MOST_IF_SPARSE and len(sketch.order.lower) <= _SPARSE * n
        sizes = [good] * (n <= _MOST_FOR_GOOD_TYPE or is_sparse) + [_JUST_LEGIBLE]
        shrink_limits = tuple(max(0, math.log(font_size / size)) for size in sizes)
        prices = replace(prices, page_width=across, page_height=along, most_shrinking=shrink_limits[0])
    if frame.layout == "levels":
        return penalties.in_rows(prices, n), ()
    return (penalties.when_crowded(prices), shrink_limits) if is_crowded(sketch) and frame.page else (prices, ())
