"""What each node's labels say, wrapped and shortened to a size that fits in a diagram."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from diametral.drawing.labels import fonts
from diametral.drawing.scene import Node, Role, Style, printable

_LINE_WIDTH = 10.5  # In font sizes: about 18 letters.
_NARROW_WIDTH = 6.0
_MOST_NARROW_LINES = 4
_LONGEST_WORD = 15.0
_MOST_LINES = {"reduced": 5, "counts": 5, "shares": 5, "full": 12}
_MOST_CHARACTERS = 400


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
    """For each label of a node, its caption; and a narrower one too, if that says the same."""
    wide, narrow = (captions(number, node, style, width) for width in (_LINE_WIDTH, _NARROW_WIDTH))

    def says(caption: Caption) -> str:
        return "".join("".join(caption.lines).split())

    return [
        [usual, other]
        if says(other) == says(usual) and other.width < 0.8 * usual.width and len(other.lines) <= _MOST_NARROW_LINES
        else [usual]
        for usual, other in zip(wide, narrow, strict=True)
    ]


def captions(number: int, node: Node, style: Style, line_width: float = _LINE_WIDTH) -> list[Caption]:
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
        if lines := _listed(names, _MOST_LINES[style.labels], style.math, line_width):
            width = max(fonts.width(line, style.math) for line in lines)
            found.append(
                Caption(number, role, lines, width * style.font_size, len(lines) * fonts.LINE * style.font_size)
            )
    return found


def _percent(share: float) -> str:
    """Only all is 100%, and only none is 0%."""
    if 0 < share < 0.0995:
        return f"{100 * share:.2g}%" if share >= 1e-5 else "<0.001%"
    return ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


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


def _wrapped(text: str, math: bool, line_width: float) -> list[str]:
    if fonts.width(text[:_MOST_CHARACTERS], math) <= line_width * 1.15:
        return [text[:_MOST_CHARACTERS].strip()] if text.strip() else []
    lines = [""]
    pieces = re.findall(r"(?:\$[^$]+\$|\S)+\s*", text) if math else re.findall(r"\S+\s*", text[:_MOST_CHARACTERS])
    for word in pieces:
        for piece in [word] if math and "$" in word else _broken(word):
            if lines[-1] and fonts.width(lines[-1] + piece.rstrip(), math) > line_width:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines if line.strip()]


def _broken(word: str) -> list[str]:
    """A word that is too long breaks after punctuation, or else anywhere."""
    if fonts.width(word) <= _LONGEST_WORD:
        return [word]
    parts = re.findall(r"[^-_/.:,]*[-_/.:,]+|.+", word)
    return [piece for part in parts for piece in ([part] if fonts.width(part) <= _LONGEST_WORD else part)]
