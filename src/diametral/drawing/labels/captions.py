"""What each node's labels say, wrapped and shortened to a size that fits in a diagram."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from diametral.drawing.scene import Node, Role, Style, printable
from diametral.drawing.typesetting import fonts

# Widths are in font sizes.
_LINE_WIDTH = 10.5  # The usual width of a line, about 18 letters, which holds most names whole.
_NARROW_WIDTH = 6.0  # Every label is also offered at this width, to fit between edges.
_NARROWEST_WIDTH = 4.2  # A name is also offered at this width, about one word, for the most crowded places.
_WIDE_WIDTH = 24.0  # A name is also offered at this width, for figures that lack height. No piece of a word is wider.
_LONGEST_WORD = 15.0  # A wider word is always broken, since it would push its neighbours far apart.
_CLEARLY_NARROWER = 0.8  # Another shape is offered if it has under this share of the width, or else it gains little.
_MOST_NARROW_LINES = 4  # A narrower shape may always have so many lines. More read as a list and not as a name.
_MOST_LENGTHENING = 1.5  # A narrower shape of a long text may have this many times its lines, since it needs more.
_EVENING_SHARES = 0.9, 0.8, 0.7, 0.6  # A name is wrapped at these shares of the width too, to even out its lines.
_MOST_LINES_OF_A_NAME = 24  # A name is cut after so many lines, which are enough for `_MOST_CHARACTERS`.
_SLACK = 1.15  # A text that is only so much longer than a line is not worth a second one.
_SOFT_BREAK = re.compile(
    r"(?<=[^-_/.:,][-_/.:,])(?=[^-_/.:,0-9])"  # After punctuation.
    r"|(?<=[-_/:,])(?=[0-9])"  # Also before a digit, but not within a number such as 2.5.
    r"|(?<=[a-z0-9])(?=[A-Z][A-Za-z])"  # Before a capital.
    r"|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"  # Before the last of several capitals, as in HTTPServer.
    r"|(?<=[\u3041-\u30fa\u3400-\u9fff])(?=[\u3400-\u9fff])"  # Before a Chinese character, where words have no spaces.
)
# The lines of a concept's list in each mode, after which the rest is counted, so that it does not hide the diagram.
_MOST_LINES = {"reduced": 5, "counts": 5, "shares": 5, "full": 12}
_MOST_CHARACTERS = 400  # A longer name is cut, since it would be a paragraph and no label.
_NAMES_KEPT = 4096  # So many wrapped names are cached, since trial layouts ask for the same again.
_FOR_UNUSUAL = 0.25  # The cost of another shape than the usual one, so that it is taken only where it helps.
_FOR_A_BREAK = 0.6  # The cost of each break within a word, which makes a name hard to recognise.


class Caption(NamedTuple):
    node: int
    role: Role
    lines: tuple[str, ...]
    width: float
    height: float


def has_text(node: Node, style: Style) -> bool:
    if node.label is None and node.concept and style.labels in ("reduced", "full"):
        concept = node.concept
        return bool(concept.objects or concept.attributes) or style.labels == "full"
    return style.labels != "none" and node.label != ""


def shapes_of(number: int, node: Node, style: Style) -> list[list[Caption]]:
    """For each label of a node: its usual caption, and others that say the same and are clearly narrower or lower."""
    found = [[usual] for usual in captions(number, node, style)]
    widths = (
        (_LINE_WIDTH, _NARROW_WIDTH, _NARROWEST_WIDTH, _WIDE_WIDTH)
        if found and found[0][0].role == "name"
        else (_NARROW_WIDTH,)
    )
    for width in widths:
        for shapes, other in zip(found, captions(number, node, style, width, tight=True), strict=True):
            is_narrower = other.width < _CLEARLY_NARROWER * min(shape.width for shape in shapes)
            is_narrower &= len(other.lines) <= max(_MOST_NARROW_LINES, _MOST_LENGTHENING * len(shapes[0].lines))
            if says(other.lines) == says(shapes[0].lines) and (is_narrower or len(other.lines) < len(shapes[0].lines)):
                shapes.append(other)
    return found


def shapes_of_text(text: str, style: Style) -> list[Caption]:
    """For the label of an edge, which is wrapped as a name is."""
    return shapes_of(-1, Node(text), style)[0]


def shape_cost(caption: Caption, shapes: Sequence[Caption]) -> float:
    """In the unit of the layout's penalties."""
    words = {shape: len(" ".join(shape.lines).split()) for shape in shapes}
    return _FOR_UNUSUAL * (caption is not shapes[0]) + _FOR_A_BREAK * (words[caption] - min(words.values()))


def says(lines: Sequence[str]) -> str:
    """The text, however it is wrapped."""
    return "".join("".join(lines).split())


def measured(number: int, role: Role, lines: tuple[str, ...], style: Style) -> Caption:
    width = max(fonts.width(line, style.math) for line in lines)
    return Caption(number, role, lines, width * style.font_size, len(lines) * fonts.LINE * style.font_size)


def captions(
    number: int, node: Node, style: Style, line_width: float = _LINE_WIDTH, *, tight: bool = False
) -> list[Caption]:
    """If `tight`, a name's words are broken as soon as they are longer than a line."""
    parts: dict[Role, Sequence[str]]
    if style.labels == "none":
        return []
    if node.label is not None or node.concept is None:
        parts = {"name": [node.id if node.label is None else node.label]}
    elif style.labels == "full":
        parts = {"attributes": node.concept.intent, "objects": node.concept.extent}
    elif style.labels == "reduced":
        parts = {"attributes": node.concept.attributes, "objects": node.concept.objects}
    else:
        amount = f"{len(node.concept.extent):,}" if style.labels == "counts" else _percent(node.share)
        parts = {"attributes": node.concept.attributes, "objects": [amount]}
    found = []
    for role, names in parts.items():
        if role == "name":
            lines = _name_lines(names[0], style.math, line_width, _SLACK * line_width if tight else _LONGEST_WORD)
        else:
            lines = _listed(names, _MOST_LINES[style.labels], style.math, line_width)
        if lines:
            found.append(measured(number, role, lines, style))
    return found


def _percent(share: float) -> str:
    """Only all is 100%, and only none is 0%."""
    if 0 < share < 0.0995:
        return f"{100 * share:.2g}%" if share >= 1e-5 else "<0.001%"
    return ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


@lru_cache(_NAMES_KEPT)
def _name_lines(name: str, math: bool, line_width: float, longest_word: float) -> tuple[str, ...]:
    """In lines of even length."""
    lines: list[str] = []
    for part in map(printable, name[:_MOST_CHARACTERS].split("\n") if not math else name.split("\n")):
        best = _wrapped(part, math, line_width, longest_word)
        for share in _EVENING_SHARES if len(best) > 1 else ():
            if len(narrower := _filled(part, math, share * line_width, longest_word)) == len(best):
                best = narrower
        lines += best
    if lines and (len(lines) > _MOST_LINES_OF_A_NAME or (len(name) > _MOST_CHARACTERS and not math)):
        lines = lines[:_MOST_LINES_OF_A_NAME]
        lines[-1] += " …"
    return tuple(lines)


def _listed(names: Sequence[str], most: int, math: bool, line_width: float) -> tuple[str, ...]:
    """Short names share a line, and a name is broken only if it needs more than one."""
    lines: list[str] = []
    for i, name in enumerate(names):
        wrapped = [line for part in name.split("\n") for line in _wrapped(printable(part), math, line_width)]
        if not wrapped:
            continue
        if len(wrapped) > most:
            wrapped[most - 1 :] = [wrapped[most - 1] + " …"]
        if lines:
            lines[-1] += ","
            if len(wrapped) == 1 and fonts.width(joined := f"{lines[-1]} {wrapped[0]}", math) <= line_width:
                lines[-1] = joined
                continue
            if len(lines) + len(wrapped) > most - (i + 1 < len(names)):
                return (*lines, f"+{len(names) - i} more")
        lines += wrapped
    return tuple(lines)


def _wrapped(text: str, math: bool, line_width: float, longest_word: float = _LONGEST_WORD) -> list[str]:
    if fonts.width(text[:_MOST_CHARACTERS], math) <= line_width * _SLACK:
        return [text[:_MOST_CHARACTERS].strip()] if text.strip() else []
    return _filled(text, math, line_width, longest_word)


def _filled(text: str, math: bool, line_width: float, longest_word: float) -> list[str]:
    lines = [""]
    pieces = re.findall(r"(?:\$[^$]+\$|\S)+\s*", text) if math else re.findall(r"\S+\s*", text[:_MOST_CHARACTERS])
    for word in pieces:
        for piece in [word] if math and "$" in word else _broken(word, longest_word):
            if lines[-1] and fonts.width(lines[-1] + piece.rstrip(), math) > line_width:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines if line.strip()]


def _broken(word: str, longest: float) -> list[str]:
    """A word that is too long breaks after punctuation or at a change of case; and only if that fails, anywhere."""
    if fonts.width(word.rstrip()) <= longest:
        return [word]
    parts = _SOFT_BREAK.split(word)
    return [piece for part in parts for piece in ([part] if fonts.width(part) <= _WIDE_WIDTH else part)]
