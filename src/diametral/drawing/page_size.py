"""The size of the page that a figure is laid out for."""

import math
import re

from diametral._text import quoted
from diametral.errors import DiametralError

Size = tuple[float, float]  # The width and the height, in points.

_POINTS = {"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72.0, "pt": 1.0}
_NUMBER = r"\s*([0-9]+(?:[.,][0-9]*)?)\s*(cm|mm|in|pt)?\s*"
_SIDES = 28, 14_000  # The least and the greatest side in points: a centimetre, and what TeX and PDF can hold.
_NEARLY_A_METRE = 2800  # Points. Longer sides are shown in whole centimetres, since three digits may not hold them.

USUAL = "16x22cm"
LEAST_TYPE = 6.0  # Points. Publishers take no smaller lettering.


def parse(size: str | tuple[float, float]) -> Size:
    """From text such as '16x22cm', '8 x 6 in' or '400ptx300pt', or from two numbers. Bare numbers are centimetres."""
    found = re.fullmatch(
        f"{_NUMBER}[x×*]{_NUMBER}", (size if isinstance(size, str) else "x".join(map(str, size))).lower()
    )
    if not found:
        raise DiametralError(f"the size {quoted(size)} is not of the form 16x22cm; the units are cm, mm, in and pt")
    units = found[2] or found[4] or "cm", found[4] or found[2] or "cm"
    width, height = (
        float(text.replace(",", ".")) * _POINTS[unit] for text, unit in zip(found.group(1, 3), units, strict=True)
    )
    if not _SIDES[0] <= min(width, height) <= max(width, height) <= _SIDES[1]:
        raise DiametralError(f"the size {quoted(size)} is out of range; each side must be from 1 cm to 4.9 m")
    return width, height


def in_option(size: Size) -> str | None:
    """As `parse` takes it, with the height rounded up; None if it is too high."""
    width, height = size[0] / _POINTS["cm"], math.ceil(size[1] / _POINTS["cm"])
    return f"{width:.4g}x{height}cm" if height * _POINTS["cm"] <= _SIDES[1] else None


def in_centimetres(size: Size) -> str:
    return (
        " × ".join(
            f"{side / _POINTS['cm']:.3g}" if side < _NEARLY_A_METRE else f"{side / _POINTS['cm']:.0f}" for side in size
        )
        + " cm"
    )
