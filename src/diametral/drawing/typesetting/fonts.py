"""The size of text in DejaVu Sans, which Matplotlib ships, and which is wider than the fonts that stand in for it."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from diametral.drawing.typesetting import math_text

FAMILY = math_text.FAMILY
LINE = 1.2  # The height of a line, in font sizes.
BASELINE = 0.93  # The depth of the baseline under the top of a line, in font sizes: the font's ascent.
_MEASURED_SIZE = 1000  # Letters are measured at this size, so that rounding to pixels does not count.
_WIDE_LETTER = 1.05  # In font sizes. The font lacks East Asian letters, which are about square in any other.


@cache
def _font() -> Any:
    from PIL import ImageFont

    spec = find_spec("matplotlib")  # Importing it would take longer than most drawings.
    assert spec and spec.origin
    path = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    return ImageFont.truetype(str(path), _MEASURED_SIZE)  # Pillow 10.0 takes no `Path`.


@cache
def _advance(character: str) -> float:
    wide = unicodedata.east_asian_width(character) in "WF"
    return _WIDE_LETTER if wide else float(_font().getlength(character)) / _MEASURED_SIZE


def overhang(text: str, math: bool) -> float:
    """How far a formula reaches above or below its line, in font sizes."""
    if math and (outline := math_text.outline(text)):
        extents = outline.get_extents()
        above, below = float(extents.y1) / math_text.OUTLINE_SIZE, -float(extents.y0) / math_text.OUTLINE_SIZE
        return max(0.0, above - BASELINE, below - (LINE - BASELINE))
    return 0


def width(text: str, math: bool = False) -> float:
    """In font sizes. Kerning, which narrows text, is left out."""
    if math and (outline := math_text.outline(text)):
        return float(outline.get_extents().x1) / math_text.OUTLINE_SIZE
    return sum(map(_advance, text))
