"""The layout `auto`: the cones of `page` wherever they give a readable figure, and else `flow`."""

from dataclasses import replace

from diametral._text import counted
from diametral.drawing.composing import Choices, check_size, compose
from diametral.drawing.flaws import flaws_of
from diametral.drawing.layout.attempts import LayoutRun
from diametral.drawing.page_size import LEAST_TYPE
from diametral.drawing.scene import Scene
from diametral.drawing.sketch import Sketch
from diametral.errors import LimitError
from diametral.order.skeleton import Pair

_MOST_STRUCK = 1  # One label under an edge is still read from its neighbours, and is not worth the cones.
_MOST_GRAZED = 0.1  # For each element. With more nodes on foreign edges, the reader cannot tell where edges end.


def compose_readably(sketch: Sketch, choices: Choices, run: LayoutRun) -> tuple[Scene, Pair, str | None]:
    """For a sketch in the layout `page`: a scene and its pair, and for one in `flow` what was wrong with the cones."""
    cones, pair = compose(sketch, choices, run)
    flowing = replace(sketch, frame=replace(sketch.frame, layout="flow"))
    if not cones.texts or not _is_within_limits(flowing, choices, run):
        return cones, pair, None

    flaws, troubles = flaws_of(cones), []
    if flaws.struck > _MOST_STRUCK:
        troubles.append(f"{counted(flaws.struck, 'label')} would lie under an edge or find no room")
    if flaws.grazed > _MOST_GRAZED * flaws.elements:
        troubles.append(f"edges would touch foreign nodes {counted(flaws.grazed, 'time')}")
    is_small = cones.type_on_page < min(LEAST_TYPE, sketch.style.font_size)
    if not (troubles or is_small):
        return cones, pair, None

    boxes, flow_pair = compose(flowing, choices, run)
    if is_small and boxes.type_on_page > cones.type_on_page:
        troubles.insert(0, f"the labels would have {cones.type_on_page:.1f} pt")
    return (boxes, flow_pair, ", and ".join(troubles)) if troubles else (cones, pair, None)


def _is_within_limits(sketch: Sketch, choices: Choices, run: LayoutRun) -> bool:
    try:
        check_size(sketch, choices, run)
    except LimitError:
        return False
    return True
