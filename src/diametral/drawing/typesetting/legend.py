"""The legend: what the colours of the nodes stand for. It is set in lines under the figure."""

from typing import NamedTuple

from diametral.drawing.typesetting import fonts

# In font sizes.
_ABOVE = 0.8  # The gap between the figure and its legend, so that no key is taken for a node.
_BETWEEN = 1.2  # The gap between two entries, which is wider than that between a dot and its own text.
_SWATCH = 1.1  # The room of a coloured dot, before its text.
_LINE = 1.4  # The distance between two lines, which is more than in a label so that the dots keep apart.
_SHORTEST_LINE = 20.0  # Under a narrower figure, the lines are still this long.


class Key(NamedTuple):
    """One entry in its place. The title has no colour."""

    text: str
    color: str | None
    box: tuple[float, float, float, float]
    dot: tuple[float, float]
    text_start: tuple[float, float]  # On its baseline.

    @property
    def radius(self) -> float:
        return self.dot[0] - self.box[0]


class Legend(NamedTuple):
    title: str
    entries: tuple[tuple[str, str], ...]  # Texts and their colours.

    def keys(self, left: float, top: float, width: float, font_size: float) -> list[Key]:
        found, x, y = [], left, top - _ABOVE * font_size
        for text, color in ((f"{self.title}:", None), *self.entries):
            start = _SWATCH * font_size if color else 0
            own = start + fonts.width(text) * font_size
            if x > left and x + own > left + max(width, _SHORTEST_LINE * font_size):
                x, y = left, y - _LINE * font_size
            box, dot = (x, y - fonts.LINE * font_size, x + own, y), (x + start / 3, y - fonts.LINE * font_size / 2)
            found.append(Key(text, color, box, dot, (x + start, y - fonts.BASELINE * font_size)))
            x += own + _BETWEEN * font_size
        return found

    def height(self, width: float, font_size: float) -> float:
        return -self.keys(0, 0, width, font_size)[-1].box[1]
