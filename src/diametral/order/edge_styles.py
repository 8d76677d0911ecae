"""What an edge says in a figure: its label, its colour and its dashes."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from diametral._text import name_of

LineStyle = Literal["solid", "dashed", "dotted"]

USUAL_COLOR = "#5b6472"  # That of the edges in our figures.
_UNMARKED = USUAL_COLOR, "#000000", "#ffffff"  # Black is other programs' usual line, and white would not be seen.
_LINE_STYLES: dict[str, LineStyle] = {"dash|--|-[.]": "dashed", "dotted|^:$": "dotted"}  # Also as Matplotlib has them.


class EdgeStyle(NamedTuple):
    """`color` is '#rrggbb'."""

    label: str | None = None
    color: str | None = None
    style: LineStyle = "solid"

    @classmethod
    def of(cls, label: object, color: str | None, style: object) -> "EdgeStyle":
        """From what a file or a program gives. A style that is not understood is solid."""
        text = "" if label is None else name_of(label).strip()
        dashes = (own for pattern, own in _LINE_STYLES.items() if isinstance(style, str) and re.search(pattern, style))
        return cls(text or None, None if color in _UNMARKED else color, next(dashes, "solid"))

    @classmethod
    def of_attributes(cls, attributes: Mapping[str, Any], parse_color: Callable[[Any], str | None]) -> "EdgeStyle":
        """From those of networkx, or of a format that it writes."""
        if attributes.keys().isdisjoint(cls._fields):
            return PLAIN
        color = parse_color(attributes["color"]) if "color" in attributes else None
        return cls.of(attributes.get("label"), color, attributes.get("style"))

    def attributes(self) -> dict[str, str]:
        """Those that are not the usual ones."""
        return {
            key: value for key, value, usual in zip(self._fields, self, PLAIN, strict=True) if value and value != usual
        }


PLAIN = EdgeStyle()


def joined(parallel: Sequence[EdgeStyle]) -> EdgeStyle:
    """For arcs that become one edge: all their labels, and the colour and the dashes unless they disagree."""
    labels = dict.fromkeys(own.label for own in parallel if own.label)
    colors, styles = {own.color for own in parallel if own.color}, {own.style for own in parallel}
    return EdgeStyle(
        ", ".join(labels) or None,
        colors.pop() if len(colors) == 1 else None,
        styles.pop() if len(styles) == 1 else "solid",
    )


def hex_color(color: Any) -> str | None:
    """From any colour of Matplotlib; None if it is none."""
    if isinstance(color, str) and re.fullmatch("#[0-9a-fA-F]{6}", color):
        return color.lower()
    from matplotlib.colors import to_hex

    try:
        return to_hex(color)
    except (ValueError, TypeError):
        return None
