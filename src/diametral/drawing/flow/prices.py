"""What makes a figure in rows look good. Prices are in crossings, and lengths in points at 10 pt type."""

from dataclasses import dataclass, fields

from diametral import _core

# The pressure to fit the page depends on the scale: the factor by which a figure at 10 pt exceeds it.
_PRESSURE = 0.7  # For each element, at full size. It is low, so that a clear figure at 9 pt beats a tangled one at 10.
_RISE = 3  # The pressure rises with this power of the scale, since each further loss of type size hurts more.
_PEAK = 1.8  # The scale at which the pressure is highest. It lies just beyond that of the least legible type.
_FALL = 5  # Past the peak, the pressure falls with this power, since a figure that no page holds is read on a screen.


@dataclass(frozen=True)
class Prices:
    page_width: float
    """Across the rows, whatever their direction on the page."""
    page_height: float
    """From the first row to the last."""
    pressure: float = 0
    """For each factor e by which the figure has to shrink."""
    stiffness: float = 1
    """A row that is too wide by one over this share bears the whole pressure."""
    crossing: float = 1
    """The price of two edges that cross, which is the unit of all others."""
    length: float = 0.15
    """For each gap that an edge spans, since short edges are easier to follow."""
    line: float = 0.1
    """For each gap that a line spans. A trunk is one line, so edges share one where that is no detour."""
    tallness: float = 0.01
    """For each point of height, so that a figure has no more rows than it needs."""
    sideways: float = 0.005
    """For each point that an edge runs sideways at a box, so that boxes stand over their neighbours."""
    bend: float = 0.02
    """For each point that an edge runs sideways between two slots. It is high, to straighten long edges."""
    swing: float = 0.00005
    """For the square of an edge's run sideways, since an edge that is nearly level is hard to follow."""
    floating: float = 0.08
    """For each row under a box of a smaller component. These then line up with the first row."""
    box_margin: float = 3.5
    """On each side of a box. Two margins are more than a space between words."""
    slot_margin: float = 2.5
    """On each side of a slot. At 6 pt type, two lines are then a millimetre apart."""
    between_components: float = 8
    """The extra room between two components in a row, which sets them apart."""
    least_gap: float = 14.5
    """Between rows: room for a curve and an arrowhead."""
    gap_for_travel: float = 3
    """A gap grows by this if its edges run the figure's width sideways in all, so that they can keep apart."""

    def margin(self, *, is_box: bool) -> float:
        return self.box_margin if is_box else self.slot_margin

    def compiled(self) -> _core.FlowPrices:
        prices = _core.FlowPrices()
        for field in fields(self):
            setattr(prices, field.name, getattr(self, field.name))
        return prices


def pressure_at(scale: float) -> float:
    """Where a figure at 10 pt takes so many times the page's sides."""
    return _PRESSURE * min(scale, _PEAK) ** _RISE * max(1, scale / _PEAK) ** -_FALL


def cost_of_shrinking(scale: float) -> float:
    """The integral of the pressure over the scale's logarithm, but for a constant."""
    peak = pressure_at(min(scale, _PEAK))
    return peak / _RISE + (peak - pressure_at(scale)) / _FALL
