"""What makes a figure look good, as prices for its flaws. Lengths are points, at 10 pt type."""

import math
from dataclasses import dataclass, fields, replace

from diametral import _core

TYPE_SIZE = 10.0
LOCKED = -1.0  # As `slant`: the slope may not change.
NO_SHRINK_LIMIT = 100.0  # As `most_shrinking`: more than any figure shrinks. The core cannot reckon with infinity here.


@dataclass(frozen=True)
class Penalties:
    crossing: float = 1.5
    page_width: float = math.inf
    page_height: float = math.inf
    pressure: float = 0
    """For each factor e by which the figure has to shrink to fit the page."""
    most_shrinking: float = NO_SHRINK_LIMIT
    overpressure: float = 12
    """Past the first, a logarithm, the pressure is higher by this factor."""
    sprawl: float = 0.002
    """For each point of width and height. It draws in what no edge holds."""
    slant: float = 1.5
    """For each factor e by which the cones are steeper or flatter than 45°."""
    strictness: float = 40
    """For what must not be: overlaps, and a node within the `clearance` of a foreign edge."""
    radius: float = 3.2
    """Of a node."""
    clearance: float = 5.2
    grazing: float = 1
    touching: float = 0.4
    """The shares of `strictness` for an edge within the clearance of a node, and within the node itself."""
    comfort: float = 13
    comfort_share: float = 0.15
    """Nearer to a foreign edge than that, or this share of a typical edge, a node costs up to `discomfort`."""
    discomfort: float = 0.4
    edge_length: float = 40
    """The ideal. An edge costs `uneven` for each such length by which it is off, and nodes this near `huddle`."""
    uneven: float = 0.15
    huddle: float = 0.3
    least_rise: float = 20
    """An edge that rises less, or by under 30°, costs up to `flat`."""
    flat: float = 1.0
    oblique: float = 0.02
    """For an edge that is neither vertical nor along a side of the cones."""
    skew: float = 0.1
    """For four covers that close without being a parallelogram, and for a bend in a chain."""
    level: float = 0.1
    """Gained by a node that is level with all others of its height."""
    mirror: float = 0
    """Gained by two like nodes that are mirror images."""
    narrow_sine: float = 0.17
    """Edges that meet or cross at under 10° begin to read as one, and cost up to `narrow`."""
    narrow: float = 0.5
    label_gap: float = 4.5
    """Between labels on one line: more than a space, so that they are not read as one."""
    struck: float = 6.5
    """For the first edge through a label; further ones cost less."""
    ambiguous: float = 1.2
    """For a label that is nearly as close to another node, or its label, as to its own."""
    sideways: float = 0
    """1 if the text runs along the order's direction, and not across it."""
    least_shown: float = 12
    """Of the rise of an edge at a name or a group, this much should be outside their boxes."""

    def compiled(self) -> _core.Penalties:
        prices = _core.Penalties()
        for field in fields(self):
            setattr(prices, field.name, getattr(self, field.name))
        return prices


# Elements. Up to the first a figure is judged by its regularity, and from the second by its use.
_SMALL, LARGE = 12, 45
_MOST_WITH_CLEARANCE = 50  # Beyond, a page often cannot keep every node clear, and a graze costs a few crossings.
_GRAZING_WHEN_DENSE = 0.08
_HUGE = 100  # Beyond, flaws between nodes and edges are so many that at full price they would blow the figure up.
_CROWDED_PRESSURE, _CROWDED_LABELS = 5.0, 2.0  # Factors on the prices of small type, and of flaws at labels.
_LEGIBLE_PRESSURE, _LEGIBLE_LABELS = 0.4, 1.6  # Further factors on the two, once the type is legible.
_GRAZING_WHEN_LEGIBLE = 0.2  # There is then room to keep more nodes clear of edges.
_FOR_SMALL = {
    "comfort_share": 0.75, "discomfort": 1.6, "uneven": 0.6, "huddle": 1.0, "oblique": 0.12, "skew": 0.4, "level": 0.4,
    "mirror": 0.35, "least_rise": 26, "sprawl": 0.008, "struck": 3,
}  # fmt: skip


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
    """Once a size of type is within reach, that is held, and a larger one is worth less."""
    pressure, struck = crowded.pressure * _LEGIBLE_PRESSURE, crowded.struck * _LEGIBLE_LABELS
    crossing, grazing = crowded.crossing * _CROWDED_LABELS, max(crowded.grazing, _GRAZING_WHEN_LEGIBLE)
    return replace(
        crowded, pressure=pressure, most_shrinking=most_shrinking, struck=struck, crossing=crossing, grazing=grazing
    )


def in_rows(prices: Penalties, n: int) -> Penalties:
    """Rows leave labels little freedom, and they would buy their room with crossings, unless those cost more."""
    prices = replace(prices, least_rise=36, flat=8, mirror=4 * prices.mirror, skew=2 * prices.skew, slant=0, level=0)
    return prices if n > _HUGE else replace(prices, crossing=8, overpressure=0, grazing=max(prices.grazing, 0.4))


# For finding the sequence of each row, before there are labels.
UNTANGLING = Penalties(strictness=2, touching=0, discomfort=0, huddle=0, narrow=0, uneven=0.015, flat=0, slant=LOCKED)
