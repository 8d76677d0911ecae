"""The chart of ranks as plain data, and how its rows share the height of a page."""

from typing import NamedTuple

from diametral.drawing.page_size import LEAST_TYPE
from diametral.drawing.typesetting.fonts import LINE

LIKELY = 0.9  # The share of the extensions that a row's bar holds. Half of the others lie to each side.

# In points.
LARGEST_TYPE = 9.0  # Names are no larger than this, which is a little less than the text around a figure.
ABOVE = 34.0  # The room above the rows, for the legend and the upper scale.
BELOW = 28.0  # The room below the rows, for the lower scale and its title.
ROOMY_ROW = 15.0  # Rows are no higher than this, so that a few do not spread over the page.
TIGHT_ROW = LEAST_TYPE * LINE  # The lowest row that holds a legible name.

_SHARE_WITH_NAMES = 0.55  # Of the height, if not all rows can have names. The others still show their shape.


class ChartRow(NamedTuple):
    """`possible` and `likely` are the first and the last of some places."""

    name: str
    possible: tuple[int, int]
    likely: tuple[int, int] | None
    average: float | None
    is_on_front: bool


class Spacing(NamedTuple):
    """The first rows are `named`, and have the `height` that a name needs. The others are `thin`."""

    named: int
    height: float
    thin: float

    @property
    def font_size(self) -> float:
        return min(LARGEST_TYPE, self.height / LINE)


class Chart(NamedTuple):
    """The rows go from top to bottom. `ends` are words for the first and the last place."""

    rows: list[ChartRow]
    ends: tuple[str, str]


def height_of_rows(page_height: float, count: int) -> float:
    """A few rows do not fill the page."""
    return max(ROOMY_ROW, min(count * ROOMY_ROW, page_height - ABOVE - BELOW))


def page_height_for(count: int) -> float:
    """The least on which so many rows all have names."""
    return count * TIGHT_ROW + ABOVE + BELOW


def spacing_in(height: float, count: int) -> Spacing:
    if count * TIGHT_ROW <= height:
        return Spacing(count, height / max(1, count), 0)
    named = int(_SHARE_WITH_NAMES * height / TIGHT_ROW)
    return Spacing(named, TIGHT_ROW, (height - named * TIGHT_ROW) / (count - named))
