"""What to tell the user of a figure that its page cannot hold."""

from diametral.drawing.page_size import LEAST_TYPE, USUAL, in_centimetres, parse
from diametral.drawing.scene import Scene

_MOST_CONCEPTS = 30  # So many concepts are proposed for the usual page. More fit at times, but that is not sure.
_MOST_PAGES = 3  # A larger page is offered more concepts by its area, up to this factor, since their edges multiply.


def on_overflow(scene: Scene, *, in_python: bool) -> str | None:
    """None if the figure fits, or has no text and so may shrink at will."""
    if not (scene.frame.page and scene.fit < 1 and scene.texts):
        return None
    size = f"the figure is {in_centimetres(scene.size)}, and on {in_centimetres(scene.frame.page)}"
    if scene.type_on_page >= LEAST_TYPE:
        return f"{size} its labels would have {scene.type_on_page:.1f} pt"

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
    advice = (
        f"the page cannot hold the labels at {LEAST_TYPE:g} pt: {size} they would have {scene.type_on_page:.1f} pt. "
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
