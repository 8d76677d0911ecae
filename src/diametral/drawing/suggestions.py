"""A support at which a concept lattice fits its page."""

from collections.abc import Iterator
from typing import Any

from diametral.drawing.drawing import Drawing
from diametral.drawing.page_size import USUAL, parse
from diametral.drawing.draw import draw
from diametral.order.context import Concept, part_of
from diametral.search.solving import solve

_MOST_CONCEPTS = 40  # On the usual page. More fit at times, but are seldom worth looking at.
_FEWER = 0.7  # The share of the concepts that is tried next.
_GOOD_TYPE = 8.0  # Points. The figure of the proposal may come out a little different, and must still have 7.
_TRIAL_WORK = 300


def support_that_fits(drawing: Drawing, **style: Any) -> tuple[int, int] | None:
    """The support, and the number of concepts that have it. Each candidate is drawn, in this `style`, to be sure."""
    order, page = drawing._order, drawing._scene.frame.page
    if page is None or not all(isinstance(x, Concept) for x in order):
        return None
    supports = [concept._extent.bit_count() for concept in order]
    usual = parse(USUAL)
    for least in _candidates(supports, _MOST_CONCEPTS * min(3, page[0] * page[1] / (usual[0] * usual[1]))):
        part = part_of(order, [i for i, support in enumerate(supports) if support >= least])
        scene = draw(solve(part, time_limit=None, work_limit=_TRIAL_WORK), **style)._scene
        if scene.fit == 1 and scene.style.font_size >= min(_GOOD_TYPE, scene.style.font_size / scene.frame.shrunk):
            return least, len(part)
    return None


def _candidates(supports: list[int], most: float) -> Iterator[int]:
    """Rising supports. The first leaves at most so many concepts, each next one fewer, and the last at least two."""
    falling = sorted(supports, reverse=True)
    count = int(min(most, _FEWER * len(falling)))
    while count > 1 and (count := sum(support > falling[count] for support in falling)) > 1:
        yield falling[count - 1]
        count = int(_FEWER * count)
