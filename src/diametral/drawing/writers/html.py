"""One HTML file that needs no network. Its markup, style and script are the files in `viewer/`."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from diametral._text import counted
from diametral.drawing.scene import MOST_MARKED, Scene, printable
from diametral.drawing.typesetting import fonts, math_text
from diametral.drawing.writers import svg

_KINDS = {"order": "order", "graph": "graph", "needs": "dependency graph", "needed by": "dependency graph"}
_KINDS |= dict.fromkeys(("better", "worse", "higher", "lower"), "indicator table")
_IMPORT = re.compile(r'^import .* from "\./(.*)";\n', re.MULTILINE)


def render(scene: Scene, layout: dict[str, Any]) -> str:
    return Template(_source("page.html")).substitute(
        title=escape(printable(_title(scene, layout))),
        style=_source("page.css") + _source("picture.css"),
        script="".join(_modules("page.js", set())),
        picture=svg.render(replace(scene, false_pairs=())),  # The page marks them itself, in this empty layer.
        most_marked=MOST_MARKED,
        formulas=escape(json.dumps(_formulas(scene))),
        layout=json.dumps(layout).replace("<", "\\u003c"),  # No name may end the script element.
    )


def _source(name: str) -> str:
    return (files("diametral.drawing.writers") / "viewer" / name).read_text(encoding="utf-8")


def _modules(name: str, seen: set[str]) -> Iterator[str]:
    """A module after all that it imports, and without those imports, so that together they are one script."""
    if name not in seen:
        seen.add(name)
        text = _source(name)
        for imported in _IMPORT.findall(text):
            yield from _modules(imported, seen)
        yield re.sub(r"(?m)^export ", "", _IMPORT.sub("", text))


def _title(scene: Scene, layout: dict[str, Any]) -> str:
    if any(node.concept for node in scene.nodes):
        kind = "concept diagram"
    else:
        kind = "lattice of downsets" if layout["downsets"] else _KINDS[layout.get("meaning", "order")]
    if "title" in layout:
        return f"{layout['title']} · {kind}"
    return f"{kind.capitalize()} of {counted(len(scene.nodes), 'element')}"


def _formulas(scene: Scene) -> list[tuple[str, list[str | dict[str, Any]]]]:
    """Each text that has mathematics, with its pieces. It is a list, since JavaScript's objects reserve some keys."""
    if not scene.style.math:
        return []
    texts = dict.fromkeys(scene.edge_texts.values())
    for node in scene.nodes:
        texts[node.label or node.id] = None
        if node.concept:
            texts |= dict.fromkeys(node.concept.extent + node.concept.intent)
    return [(text, list(map(_piece, math_text.MATH.split(text)))) for text in texts if math_text.MATH.search(text)]


def _piece(text: str) -> str | dict[str, Any]:
    """Plain text; or a formula's outline, its box in font sizes with y up, and the text for speech and search."""
    if (outline := math_text.outline(text)) is None:
        return text.replace(r"\$", "$")
    heights = outline.vertices[:, 1] / math_text.OUTLINE_SIZE
    return {
        "path": svg.path_data(outline),
        "size": math_text.OUTLINE_SIZE,
        "box": [0, min(0, heights.min()), fonts.width(text, math=True), max(fonts.BASELINE, heights.max())],
        "text": math_text.as_characters(text) or _spoken(text),
    }


def _spoken(formula: str) -> str:
    """For one that characters cannot show. Each command is its sign if it has one, or else a word, such as 'frac'."""
    text = re.sub(r"\\([a-zA-Z]+)", lambda name: math_text.as_characters(f"${name[0]}$") or f" {name[1]} ", formula)
    return " ".join(re.sub(r"[$\\{}]", " ", text).split())
