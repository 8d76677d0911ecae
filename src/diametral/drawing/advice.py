"""What would give a better figure: another layout or direction, or a support at which a lattice fits its page."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from diametral._text import counted
from diametral._workers import plain_seed, worker_count
from diametral.drawing.composing import trial
from diametral.drawing.drawing import Drawing
from diametral.drawing.flaws import flaws_of
from diametral.drawing.layout.attempts import LayoutRun
from diametral.drawing.layout.plain import MOST_EDGES, MOST_NODES
from diametral.drawing.page_size import USUAL, parse
from diametral.drawing.pipeline import draw
from diametral.drawing.scene import Frame
from diametral.drawing.sketch import Sketch, group_twins, trim_ends
from diametral.order.context import Concept, part_of
from diametral.search.solving import solve

_MOST_CONCEPTS = 40  # The most that are proposed for the usual page. More fit at times, but are seldom worth it.
_MOST_PAGES = 3  # A larger page is offered more concepts by its area, up to this factor, since each is drawn to try it.
_FEWER = 0.7  # Each next candidate keeps this share of the concepts, so that few have to be drawn.
_GOOD_TYPE = 8.0  # Points. The figure of the proposal may come out a little different, and must still have 7.
_TRIAL_WORK = 300  # The work limit for solving a candidate. It is counted, so that a proposal is always the same.


def gain_if_sideways(drawing: Drawing, seed: int, threads: int | None) -> str | None:
    """In words, if an upright figure is clearly better on its side."""
    frame = drawing._scene.frame
    return None if frame.is_sideways else _gain(drawing, replace(frame, direction="right"), seed, threads)


def gain_if_flow(drawing: Drawing, seed: int, threads: int | None) -> str | None:
    """In words, if the layout `flow` is clearly better. Lattices and families are known by their usual look."""
    if drawing.result.downsets or drawing._order._marks.is_textbook:
        return None
    return _gain(drawing, replace(drawing._scene.frame, layout="flow"), seed, threads)


def _gain(drawing: Drawing, frame: Frame, seed: int, threads: int | None) -> str | None:
    """A quick layout is made in the other frame, to be sure."""
    scene, order, pair = drawing._scene, drawing._order, drawing.result.pair
    if (
        not (scene.frame.page and scene.labels)
        or len(set(scene.leaders)) > MOST_NODES
        or len(scene.drawn_edges) > MOST_EDGES
    ):
        return None
    if any(node.concept for node in scene.nodes) or (now := flaws_of(scene)).are_slight:  # A line diagram has its look.
        return None
    assert pair is not None
    style = replace(scene.style, font_size=scene.style.font_size / scene.frame.shrunk)
    frame = replace(frame, shrunk=1)
    lines = order._numbers(pair[0]), order._numbers(pair[1])
    sketch = Sketch.of(order._skeleton, lines, scene.trimmed.around(scene.nodes), style, frame, scene.legend)
    sketch = trim_ends(sketch) if any(scene.trimmed) else sketch
    then = trial(group_twins(sketch) if scene.groups else sketch, LayoutRun(plain_seed(seed), worker_count(threads)))
    if then is None or not then.are_clearly_fewer(now):
        return None
    gains = []
    if then.shrinking > now.shrinking:
        gains.append(f"about {then.shrinking * style.font_size:.0f} pt type for {now.shrinking * style.font_size:.1f}")
    if then.struck < now.struck:
        struck = f"about {counted(then.struck, 'label')}" if then.struck else "no label"
        gains.append(f"{struck} under an edge for {now.struck:,}")
    if frame.layout != scene.frame.layout and then.crossings < now.crossings:
        gains.append(f"about {counted(then.crossings, 'crossing')} for {now.crossings:,}")
    return ", and ".join(gains) or "its edges are easier to follow"


def support_that_fits(drawing: Drawing, **style: Any) -> tuple[int, int] | None:
    """The support, and the number of concepts that have it. Each candidate is drawn, in this `style`, to be sure."""
    order, page = drawing._order, drawing._scene.frame.page
    if page is None or not all(isinstance(x, Concept) for x in order):
        return None
    supports = [concept._extent.bit_count() for concept in order]
    usual = parse(USUAL)
    for least in _candidates(supports, _MOST_CONCEPTS * min(_MOST_PAGES, page[0] * page[1] / (usual[0] * usual[1]))):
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
