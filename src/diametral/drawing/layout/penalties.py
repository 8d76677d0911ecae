"""What makes a figure look good, as prices for its flaws. Lengths are points, at 10 pt type."""

import math
from dataclasses import dataclass, replace

from diametral import _core

TYPE_SIZE = 10.0  # Every layout is made at this size of type and scaled afterwards, so that one set of prices serves.
LOCKED = -1.0  # As `slant`: the slope may not change.
NO_SHRINK_LIMIT = 100.0  # As `most_shrinking`: more than any figure shrinks. The core cannot take infinity here.


@dataclass(frozen=True)
class Penalties:
    crossing: float = 1.5
    """The price of two edges that cross. It is the commonest flaw, and the one that others are weighed against."""
    page_width: float = math.inf
    """The room across the upright figure. A wider one has to shrink."""
    page_height: float = math.inf
    """The room along the upright figure. A taller one has to shrink."""
    pressure: float = 0
    """The price of each factor e by which the figure has to shrink to fit the page."""
    most_shrinking: float = NO_SHRINK_LIMIT
    """The logarithm of the factor by which the figure may shrink before its type is too small."""
    overpressure: float = 12
    """Past `most_shrinking`, this many times the pressure is added, so that the type seldom gets smaller."""
    sprawl: float = 0.002
    """The price of each point of width and height. It draws in what no edge holds."""
    slant: float = 1.5
    """The price of each factor e by which the cones are steeper or flatter than 45°, at which they are read best."""
    strictness: float = 40
    """The price of an overlap, and of a node within the `clearance` of a foreign edge. These mislead, so it is high."""
    radius: float = 3.2
    """The radius of a dot, which makes it about as large as a small letter."""
    clearance: float = 5.2
    """A foreign edge that is nearer than this to the centre of a node seems to end there."""
    grazing: float = 1
    """The share of `strictness` for a foreign edge within the clearance of a node. Dense figures lower it."""
    touching: float = 0.4
    """The share of `strictness` that is added for a foreign edge within the dot itself, which misleads most."""
    comfort: float = 13
    """A node that is nearer than this to a foreign edge looks cramped, and costs up to `discomfort`."""
    comfort_share: float = 0.15
    """The `comfort` is at least this share of a typical edge, since the eye judges a gap by its surroundings."""
    discomfort: float = 0.4
    """The most that a node costs within the `comfort` of a foreign edge. It misleads nobody, so it is low."""
    edge_length: float = 40
    """The ideal length of an edge, which leaves room for a label between its ends."""
    uneven: float = 0.15
    """The price of an edge for each typical length by which it is off, since like lengths look regular."""
    huddle: float = 0.3
    """The most that two nodes cost for being nearer than `edge_length`. It spreads the nodes evenly."""
    least_rise: float = 20
    """An edge should rise by this much, so that its upper end is plain to see."""
    flat: float = 1.0
    """The most that an edge costs for rising less than `least_rise`, and again for rising by under 30°."""
    oblique: float = 0.02
    """The price of an edge that is neither vertical nor along a side of the cones, since few slopes look calm."""
    skew: float = 0.1
    """The price of four covers that close but are no parallelogram, and of a bend in a chain. Both hide structure."""
    level: float = 0.1
    """The gain for a node that is level with all others of its height, which shows the ranks."""
    mirror: float = 0
    """The gain for two like nodes that are mirror images. Only small figures have it, where symmetry is seen."""
    unlevel: float = 0
    """In a symmetric figure, the price of a node that is not level with the others of its height."""
    off_axis: float = 0
    """In a symmetric figure, the price of a node that is alone at its height, such as the top, and off the axis."""
    lopsided: float = 0
    """The same for the middle of several nodes of one height. It counts only in `levels`, where rows catch the eye."""
    unlike: float = 1
    """In a symmetric figure, the price of two labels that are not placed as images. It is less than a crossing."""
    narrow_sine: float = 0.17
    """The sine of 10°. Edges that meet or cross at a smaller angle begin to read as one."""
    narrow: float = 0.5
    """The most that two edges cost for meeting or crossing at an angle under that of `narrow_sine`."""
    label_gap: float = 4.5
    """The least gap between labels on one line: more than a space, so that they are not read as one."""
    struck: float = 6.5
    """The price of the first edge through a label. Further ones cost less, since the harm is done."""
    ambiguous: float = 1.2
    """The price of a label that is nearly as close to another node, or its label, as to its own."""
    sideways: float = 0
    """1 if the text runs along the order's direction, and 0 if it runs across."""
    least_shown: float = 12
    """At a name or a group, this much of an edge's rise should be outside the boxes, to show which is the upper."""

    def compiled(self, **changes: float) -> _core.Penalties:
        prices = _core.Penalties()
        for name, value in (vars(self) | changes).items():
            setattr(prices, name, value)
        return prices


_SMALL = 12  # A figure of up to so many elements is taken in at a glance, and so is judged by its regularity.
LARGE = 45  # A figure of so many elements or more is read part by part, and so is judged by its legibility.
_MOST_WITH_CLEARANCE = 50  # With more elements, a page often cannot keep every node clear of foreign edges.
_GRAZING_WHEN_DENSE = 0.08  # The `grazing` past `_MOST_WITH_CLEARANCE`, at which a graze costs a few crossings.
_HUGE = 100  # With more elements, flaws between nodes and edges are so many that at full price they blow the figure up.
_CROWDED_PRESSURE = 5.0  # The factor on the pressure in a crowded figure, whose type would else be too small to read.
_CROWDED_LABELS = 2.0  # The factor on flaws at labels in a crowded figure, so that the pressure does not override them.
_LEGIBLE_PRESSURE = 0.4  # A further factor on the pressure once the type is legible, when a larger one is worth less.
_LEGIBLE_LABELS = 1.6  # A further factor on struck labels once the type is legible, when they are the worst flaw left.
_GRAZING_WHEN_LEGIBLE = 0.2  # The least `grazing` once the type is legible, when there is room to keep nodes clear.
# The prices for `_SMALL` elements, which reward regularity more. Up to `LARGE`, they blend into the usual ones.
_FOR_SMALL = {
    "comfort_share": 0.75, "discomfort": 1.6, "uneven": 0.6, "huddle": 1.0, "oblique": 0.12, "skew": 0.4, "level": 0.4,
    "mirror": 0.35, "least_rise": 26, "sprawl": 0.008, "struck": 3,
}  # fmt: skip
# The prices of a symmetric figure. A top off the axis is worse than a crossing. A further, partial mirror gains little.
_FOR_SYMMETRIC = {"unlevel": 3, "off_axis": 6, "mirror": 0.1}
# Up to `LARGE`, a symmetric figure is as regular as a small one. Its flaws cost more too, and so still come first.
_LEAST_IF_SYMMETRIC = {
    "skew": 0.4, "uneven": 0.6, "huddle": 1, "discomfort": 1.6, "comfort_share": 0.45, "oblique": 0.25, "narrow": 1,
    "narrow_sine": 0.3, "clearance": 8, "crossing": 3, "struck": 14, "sprawl": 0.01,
}  # fmt: skip
_SYMMETRIC_PRESSURE = 4  # The factor on the pressure in such a figure, so that its regularity costs no size of type.
# A polytope is known by its parallel edges, so these count before level ranks. Its faces must not be thin.
_FOR_POLYTOPE = {"skew": 6, "unlevel": 0, "lopsided": 0, "oblique": 0, "off_axis": 20, "narrow": 3}
_RISE_IN_ROWS = 36  # The `least_rise` in `levels`, which keeps room for labels between the rows.
_FLAT_IN_ROWS = 8  # The price `flat` in `levels`, where no cone keeps an edge from lying nearly level.
_MIRROR_IN_ROWS = 4  # The factor on `mirror` in `levels`, where a lack of symmetry shows at once.
_SKEW_IN_ROWS = 2  # The factor on `skew` in `levels`, where a bend in a chain stands out against the even rows.
_LOPSIDED_IN_ROWS = 2  # The price `lopsided` in `levels`. At more, a row with an odd node out bends its edges.
_CROSSING_IN_ROWS = 8  # The price of a crossing in `levels`. At the usual one, labels would buy room with crossings.
_GRAZING_IN_ROWS = 0.4  # The least `grazing` in `levels`, so that a node does not dodge a crossing by lying on an edge.


def for_size(n: int) -> Penalties:
    """In a small figure the eye sees every irregularity, and there is room to avoid it."""
    smallness = min(1.0, max(0.0, math.log(LARGE / max(n, 1)) / math.log(LARGE / _SMALL))) ** 2
    large = Penalties()
    prices = Penalties(
        **{key: smallness * value + (1 - smallness) * getattr(large, key) for key, value in _FOR_SMALL.items()}
    )
    if n > _MOST_WITH_CLEARANCE:
        prices = replace(prices, grazing=_GRAZING_WHEN_DENSE)
    if n > _HUGE:
        keys = ("grazing", "touching", "discomfort", "narrow")
        prices = replace(prices, **{key: getattr(prices, key) * (_HUGE / n) ** 2 for key in keys})
    return prices


def when_crowded(prices: Penalties) -> Penalties:
    """Where the page is too small for all, legible names matter more than the fine points of the edges."""
    return replace(
        prices, pressure=_CROWDED_PRESSURE * prices.pressure, most_shrinking=NO_SHRINK_LIMIT,
        struck=_CROWDED_LABELS * prices.struck, strictness=_CROWDED_LABELS * prices.strictness,
    )  # fmt: skip


def with_shrink_limit(crowded: Penalties, most_shrinking: float) -> Penalties:
    """The prices of a crowded figure that is to keep a size of type, and gains less from a larger one."""
    pressure, struck = crowded.pressure * _LEGIBLE_PRESSURE, crowded.struck * _LEGIBLE_LABELS
    crossing, grazing = crowded.crossing * _CROWDED_LABELS, max(crowded.grazing, _GRAZING_WHEN_LEGIBLE)
    return replace(
        crowded, pressure=pressure, most_shrinking=most_shrinking, struck=struck, crossing=crossing, grazing=grazing
    )


def when_symmetric(prices: Penalties, n: int, *, has_cones: bool, is_polytope: bool) -> Penalties:
    """Beside an exact symmetry, any other irregularity looks like a slip."""
    prices = replace(prices, **_FOR_SYMMETRIC)
    if n > LARGE:
        return prices
    raised = {key: max(value, getattr(prices, key)) for key, value in _LEAST_IF_SYMMETRIC.items()}
    prices = replace(prices, **raised)
    if has_cones:  # Rows cannot give way, so there more pressure would only cramp the labels.
        prices = replace(prices, pressure=_SYMMETRIC_PRESSURE * prices.pressure)
    return replace(prices, **_FOR_POLYTOPE) if is_polytope else prices


def in_rows(prices: Penalties, n: int) -> Penalties:
    """The prices of the layout `levels`."""
    mirror, skew = _MIRROR_IN_ROWS * prices.mirror, _SKEW_IN_ROWS * prices.skew
    prices = replace(prices, least_rise=_RISE_IN_ROWS, flat=_FLAT_IN_ROWS, mirror=mirror, skew=skew, slant=0, level=0)
    prices = replace(prices, lopsided=_LOPSIDED_IN_ROWS)
    if n > _HUGE:
        return prices
    return replace(prices, crossing=_CROSSING_IN_ROWS, overpressure=0, grazing=max(prices.grazing, _GRAZING_IN_ROWS))


# The prices for sorting the rows before there are labels. Little but crossings counts, so that nodes pass each other.
UNTANGLING = Penalties(strictness=2, touching=0, discomfort=0, huddle=0, narrow=0, uneven=0.015, flat=0, slant=LOCKED)
