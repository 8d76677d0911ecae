"""Splitting the lines of an edge list into names. Lines may differ in their separators."""

import re
from collections import Counter
from typing import NamedTuple

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.source import line_at
from diametral.formats.tables.grid import GROUP

# Quoted names and bracketed groups are set aside while a line is split, behind a NUL, which decoded text never has.
_KEPT = re.compile(
    r"""(?m)^[ \t]*\#.*|[ \t]\#(?:[ \t].*)?$"""
    r"""|(?<![^\s,;<>])(?:"(?P<double>(?:[^"]|"")*+)"|'(?P<single>[^'\n]*+)'(?=[\s,;<]|->|\Z)|(?P<open>"))"""
    rf"""|(?P<group>{GROUP})"""
)
_DELIMITERS = "\t;,"
_ARROW = re.compile("->|<=?|[→≤]")
_SPACED_ARROW = re.compile(r"\S[ \t]+(?:->|<=?|[→≤])[ \t]+\S")
_SAFE_FORMULA = re.compile(r"^'(?='*[-+=@\t\r])")


class Line(NamedTuple):
    """`style` is the separator: '<' for arrows, or empty for a lone name."""

    number: int
    cells: list[str]
    style: str
    quoted: bool = False


def has_arrows(text: str) -> bool:
    lines = [
        line for line in _KEPT.sub(lambda m: "k" if m.lastgroup else "", text[:20_000]).split("\n") if line.strip()
    ]
    return (
        2 * sum(bool(_SPACED_ARROW.search(line)) for line in lines) >= sum(len(line.split()) > 1 for line in lines) > 0
    )


def _style(line: str) -> str:
    if _SPACED_ARROW.search(line):
        return "<"
    for separator in _DELIMITERS:
        if separator in line.strip(" \t;," if separator == "\t" else " \t;" if separator == ";" else " \t"):
            return separator
    if any(map(_ARROW.fullmatch, line.split())):
        return "<"
    if _ARROW.search(line) and ">" not in line.replace("->", "") and all(map(str.strip, _ARROW.split(line))):
        return "<"
    return ";" if line.rstrip().endswith(";") and len(line.split()) == 1 else " " if len(line.split()) > 1 else ""


def split(text: str, options: Options) -> list[Line]:
    kept: list[tuple[str, bool, int]] = []

    def set_aside(found: re.Match[str]) -> str:
        if found.lastgroup is None:
            return ""
        if found.lastgroup == "open":
            raise DiametralError(f"line {line_at(text, found.start())}: this quotation mark is never closed")
        value = found[found.lastgroup]
        kept.append((value.replace('""', '"') if found["double"] else value, not found["group"], value.count("\n")))
        return f"\0{len(kept) - 1}\0"

    def restore(cell: str, number: int) -> str:
        parts = cell.split("\0")
        if any(kept[int(i)][1] for i in parts[1::2]) and (len(parts) > 3 or parts[0] or parts[2]):
            if not parts[0]:
                raise DiametralError(f"line {number}: a quoted name is followed by more text, with no separator")
            return "".join(_literal(kept[int(part)]) if i % 2 else part for i, part in enumerate(parts))
        return "".join(kept[int(part)][0] if i % 2 else part for i, part in enumerate(parts))

    lines, number = [], 0
    bare = _KEPT.sub(set_aside, text).split("\n")
    styles = [_style(line) for line in bare]
    usual = max(_DELIMITERS, key=styles.count)
    for line, style in zip(bare, styles, strict=True):
        number += 1
        if not line.strip().strip(";, \t"):
            continue
        if style and style in _DELIMITERS and usual in line:  # The other one is a part of a name.
            style = usual
        if style in ("<", " "):
            line = re.sub(r"\s#\D.*", "", line).rstrip().removesuffix(";")
            if "<-" in line and not re.search("<-[0-9]", line):
                raise DiametralError(f"line {number}: arrows point from lower to upper, as in 'a -> b' or 'a < b'")
        cells = [c.strip() for c in (_ARROW.split(line) if style == "<" else line.split(style.strip(" ") or None))]
        while len(cells) > 2 and not cells[-1]:
            cells.pop()
        if style == "\t":
            cells = [cell for cell in cells if cell]
        marks = [kept[int(i)] for i in line.split("\0")[1::2]]
        if marks:
            cells = [restore(cell, number) for cell in cells]
            if style == " " and len(cells) == 3 and re.fullmatch(r"\{(?:'.*:.*)?\}", cells[2]):
                cells.pop()  # The data that networkx writes after an edge.
        if style == ",":
            cells = [_SAFE_FORMULA.sub("", cell) for cell in cells]
        lines.append(Line(number, cells, style, any(is_quoted for _, is_quoted, _ in marks)))
        number += sum(breaks for _, _, breaks in marks)
    return _settle_spaces(lines, options)


def _literal(entry: tuple[str, bool, int]) -> str:
    return f'"{entry[0]}"' if entry[1] else entry[0]


def _settle_spaces(lines: list[Line], options: Options) -> list[Line]:
    """Among lines with another separator, words with spaces between may be a pair, one name or a title."""
    styles = Counter(line.style for line in lines if line.style)
    others = [line for line in lines if line.style not in ("", " ")]
    if not others or styles[" "] > max(len(others), 2):
        return lines
    names = {cell for line in others for cell in line.cells}
    spaced_names = any(" " in cell for line in others if not line.quoted for cell in line.cells)
    mentions = Counter(cell for line in lines for cell in line.cells)
    result = []
    for line in lines:
        whole = " ".join(line.cells)
        if line.style != " " or line.quoted:
            result.append(line)
        elif whole in names:
            result.append(Line(line.number, [whole], ""))
        elif len(line.cells) == 2 and (
            len(styles) > 2 or any(cell in names or mentions[cell] > 1 for cell in line.cells)
        ):
            result.append(line)
        elif line.number < others[0].number and not result:
            options.notes.append(f"skipped the title {quoted(whole)}; quote it if it is an element")
        elif spaced_names:
            result.append(Line(line.number, [whole], ""))
        else:
            raise DiametralError(
                f"line {line.number}: {quoted(whole)} could be one name (put it in quotation marks) "
                "or several (separate them as in the other lines)"
            )
    return result
