"""What to tell the user of a figure that leaves arcs out, or that its page cannot hold."""

import math

from diametral._text import counted, listed
from diametral.drawing.drawing import Drawing
from diametral.drawing.page_size import LEAST_TYPE, USUAL, in_centimetres, parse
from diametral.drawing.scene import Scene

_MOST_CONCEPTS = 30  # So many concepts are proposed for the usual page. More fit at times, but that is not sure.
_MOST_PAGES = 3  # A larger page is offered more concepts by its area, up to this factor, since their edges multiply.


def on_implied_arcs(drawing: Drawing, *, in_python: bool) -> str | None:
    """Python is warned only if a label is lost. Else the drawing's `repr` says it."""
    styles = drawing._order._edge_styles()
    labels = [label for arc in drawing._left_out if arc in styles and (label := styles[arc].label)]
    if not drawing._left_out or (in_python and not labels):
        return None
    text = f"left out {counted(len(drawing._left_out), 'arc')} that the others imply"
    if labels:
        text += f", and with them the {'label' if len(labels) == 1 else 'labels'} {listed(labels)}"
    return f"{text}; {'redundant=True' if in_python else '--redundant'} draws them too"


def on_overflow(scene: Scene, *, in_python: bool) -> str | None:
    """None if the figure fits, or has no text and so may shrink at will."""
    if not (scene.frame.page and scene.fit < 1 and scene.texts):
        return None
    size = f"the figure is {in_centimetres(scene.size)}, and on {in_centimetres(scene.frame.page)}"
    type_size = math.floor(10 * scene.type_on_page) / 10
    if type_size >= LEAST_TYPE:
        return f"{size} its labels would have {type_size} pt"

    def option(key: str, value: object) -> str:
        return f"{key}={value!r}" if in_python else f"--{key.replace('_', '-')} {value}"

    remedies = (
        ["a larger size", "a part with Poset.interval"]
        if in_python
        else ["a larger --size", "a part with --above or --below"]
    )
    remedies.append(option("labels", "none"))
    if scene.frame.is_sideways and scene.size[0] > scene.size[1]:
        remedies.append(option("direction", "down"))
    if scene.style.labels == "full":
        remedies.append(option("labels", "reduced"))
    if scene.frame.layout == "levels":
        remedies.append(option("layout", "auto"))
    elif scene.frame.layout == "page" and not any(node.concept for node in scene.nodes):
        remedies.insert(0, option("layout", "flow"))
    advice = (
        f"the page cannot hold the labels at {LEAST_TYPE:g} pt: {size} they would have {type_size} pt. "
        f"Try {', '.join(remedies)}, or an .html file to explore"
    )
    if frequent := _frequent_concepts(scene, scene.frame.page):
        advice += (
            f". Reading it with {option('min_support', frequent[-1])} keeps the {len(frequent)} most frequent concepts"
        )
    return advice


def _frequent_concepts(scene: Scene, page: tuple[float, float]) -> list[int]:
    """The falling supports of about as many as fit the page; none if that would keep all, or only one."""
    nodes, usual = scene.trimmed.around(scene.nodes), parse(USUAL)
    supports = sorted((len(node.concept.extent) for node in nodes if node.concept), reverse=True)
    most = int(_MOST_CONCEPTS * min(_MOST_PAGES, page[0] * page[1] / (usual[0] * usual[1])))
    kept = [support for support in supports if support > supports[most]] if len(supports) > most else []
    return kept if len(kept) > 1 else []
