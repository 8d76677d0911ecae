"""One HTML file that needs no network. Its markup, style and script are the files in `viewer/`."""

import json
from importlib.resources import files
from string import Template
from typing import Any

from diametral.drawing.scene import Scene
from diametral.drawing.writers import svg


def render(scene: Scene, layout: dict[str, Any]) -> str:
    def source(name: str) -> str:
        return (files("diametral.drawing.writers") / "viewer" / name).read_text(encoding="utf-8")

    return Template(source("page.html")).substitute(
        style=source("page.css"),
        script=source("diagram.js") + source("closeup.js") + source("overview.js") + source("page.js"),
        picture=svg.render(scene),
        layout=json.dumps(layout).replace("<", "\\u003c"),  # No name may end the script element.
    )
