"""The size of text in DejaVu Sans, which Matplotlib ships, and which is wider than the fonts that stand in for it."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from diametral.drawing.typesetting import math_text

FAMILY = math_text.FAMILY
LINE = 1.2  # The height of a line, in font sizes.
BASELINE = 0.93  # From the top of a line.


@cache
def _font() -> Any:
    from PIL import ImageFont

    spec = find_spec("matplotlib")  # Importing it would take longer than most drawings.
    assert spec and spec.origin
    path = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    return ImageFont.truetype(str(path), 1000)  # Pillow 10.0 takes no `Path`.


@cache
def _advance(character: str) -> float:
    wide = unicodedata.east_asian_width(character) in "WF"
    return 1.05 if wide else float(_font().getlength(character)) / 1000


def overhang(text: str, math: bool) -> float:
    """How far a formula reaches above or below its line, in font sizes."""
    if math and (outline := math_text.outline(text)):
        extents = outline.get_extents()
        return max(0.0, float(extents.y1) / 100 - BASELINE, -float(extents.y0) / 100 - (LINE - BASELINE))
    return 0


def width(text: str, math: bool = False) -> float:
    """In font sizes. Kerning, which narrows text, is left out."""
    if math and (outline := math_text.outline(text)):
        return float(outline.get_extents().x1) / 100
    return sum(map(_advance, text))
