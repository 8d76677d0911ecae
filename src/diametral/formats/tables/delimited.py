"""Text as rows of cells: which separator it has, whether it is a table at all, and its rows."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from diametral.formats import headings
from diametral.formats.claims import Misfit
from diametral.formats.names import GROUP, has_leftover_syntax, mask, unmask
from diametral.formats.relations import arrows
from diametral.formats.source import lines_of
from diametral.formats.tables.cells import Row

# Commas come late: they are also decimal signs, and parts of names.
_SEPARATORS = "\t;|, "
_SNIFFED_ROWS = 200
_MOST_TITLES = 3
_RULE = re.compile(r'\n *(?:={3,}|"={3,}"(?=[\t;,]))[ \t;,|"]*(?=\n|\Z)')


class Shape(NamedTuple):
    """`width` leaves out empty columns. A text `is_regular` if all its rows are that wide."""

    separator: str
    width: int
    is_table: bool
    is_regular: bool


def cut_trailer(text: str) -> tuple[str, bool]:
    """The text without the free text after a line of '=', unless that only underlines a title; and if there was any."""
    for rule in _RULE.finditer(text) if "===" in text else ():
        if len(list(islice(re.compile(r"\S.*").finditer(text, 0, rule.start()), 2))) > 1:
            return text[: rule.start() + 1], True
    return (re.sub(r"(?m)^ *+={3,}+ *+$", "", text) if "===" in text else text), False


def without_rules(text: str) -> str:
    """Blank out Excel's line `sep=;`, and the rules of Markdown tables."""
    if announced := re.match(r'(\s*)"?sep=."?(?=\n)', text):
        text = announced[1] + text[announced.end() :]
    return re.sub(r"(?m)^[|+: ]*+---[-|+: ]*+$", "", text) if "---" in text else text


def rows_of(text: str, separator: str, *, strip: bool = True) -> Iterator[Row]:
    """The rows that are not empty. Those that begin with '#' are left for `grid` to judge."""
    raw: list[str] = []  # The lines of the row that is being read.
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        for line in lines_of(text):
            if not raw and line.lstrip(" ").startswith("#") and line.count('"') % 2:
                line = line.replace('"', "'")  # A comment's quotation mark must not swallow the next lines.
            raw.append(line)
            yield (line.replace("\t", " ").strip(" ") if separator == " " else line) + "\n"
        ended = True

    number = 1
    try:
        for cells in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            if ended:
                raise Misfit(number, "this quotation mark is never closed")
            if any(stripped := [cell.strip() for cell in cells] if strip else cells):
                yield Row(number, stripped, raw[0])
            number += len(raw)
            raw.clear()
    except csv.Error:
        raise Misfit(number, "a cell is too long, or a quotation mark is never closed") from None


def shape_of(sample: str) -> Shape:
    """The first separator that most rows have; but one that all rows have alike, if the first row lacks that."""
    bare = re.sub(r"(?m)^ *#(?: (?![0-9]).*)?$", "", sample)
    bare = re.sub(r'(?<![^\s,;|])"(?:[^"]|"")*+"', "q", bare).replace('"', "q")
    lines = list(islice(filter(str.strip, re.sub(GROUP, "g", bare).split("\n")), _SNIFFED_ROWS))
    if lines and not re.search("[\t;|,]", re.sub(r" # (?![0-9]).*", "", lines[0])):
        lines = [re.sub(r" # (?![0-9]).*", "", line) for line in lines]
    fitting = []
    for separator in _SEPARATORS:
        rows = [
            line.split() if separator == " " else [cell.strip() for cell in line.split(separator)] for line in lines
        ]
        rows = [cells for cells in rows if any(cells)]
        split = [cells for cells in rows if len(cells) > 1]
        columns = {j for cells in split for j, cell in enumerate(cells) if cell}
        titles = min(next((i for i, cells in enumerate(rows) if len(cells) > 1), 0), _MOST_TITLES, len(split))
        if (len(columns) > 1 or (columns and separator != "\t")) and 2 * len(split) > len(rows) - titles:
            usual = max(Counter(map(len, split)).most_common(), key=lambda item: (item[1], item[0]))[0]
            regular = all(len(cells) == usual for cells in rows)
            fitting.append((Shape(separator, sum(j < usual for j in columns), True, regular), titles))
        elif separator != " " and len(split) > 1 and len(rows[0]) > 1 and headings.named_ends(rows[0]):
            fitting.append((Shape(separator, len(rows[0]), True, False), 0))  # Most of its elements stand alone.
    fitting = [entry for entry in fitting if entry[0].width > 1] or fitting
    if not fitting:
        return Shape(" ", 1, False, False)
    shape, titles = fitting[0]
    if titles:
        shape = next((other for other, _ in fitting if other.is_regular and other.separator != " "), shape)
    return shape._replace(is_table=shape.width > 1 and not _is_other_notation(sample, shape))


def _is_other_notation(sample: str, shape: Shape) -> bool:
    """Whether the separators that were found belong to written relations, lists or brackets, and not to a table."""
    written = [line.strip(" ") for line in islice(filter(str.strip, sample.split("\n")), 10 * _SNIFFED_ROWS)]
    written = [line for line in written if not re.match(r"#(?! ?[0-9])", line)]
    lines = [hidden for line in written if (hidden := mask(line))]
    several = [line for line in lines if re.search(r"[\s,;|<>]|\0G", line)]
    if _is_written(several) or (several and all(re.fullmatch(r"[^:,;]+:(?:\s[^:]*)?", line) for line in several)):
        return True
    if shape.separator == " ":
        has_operators = any(arrows.stands_apart(line) or re.search(r"\s(?:--+|:?=)\s", line) for line in lines)
        has_dashes = all(re.fullmatch(r"\S+ +- +\S+", line) for line in lines)
        return has_operators or has_dashes or any(re.search(r" \{(?:'.*)?\}$", line) for line in written)
    opening = re.match(r"(?:\w+\s*:?=\s*)?(?=[\[({])", written[0] if written else "")
    if opening and (opening[0] or _opens_brackets(written[0], shape)):
        return True
    if shape.separator == "\t" and not shape.is_regular and any(re.search(r"\S\t\t+\S", line) for line in lines):
        return all(len(re.split(r"\t+", line.strip())) <= 2 for line in lines)  # Tabs that only align two names.
    return shape.width == 2 and shape.separator != "|" and _is_edge_notation(written, shape.separator)


def _opens_brackets(line: str, shape: Shape) -> bool:
    """Whether the line has no separator before its first bracket closes."""
    return has_leftover_syntax(line.split(shape.separator)[0]) or shape.separator not in line


def has_arrows(sample: str) -> bool:
    return _is_written([mask(line) or "" for line in sample.split("\n") if line.strip()])


def _is_written(lines: list[str]) -> bool:
    """Whether all of these masked lines have arrows; a title may stand before them."""
    with_arrows = [arrows.stands_apart(line) or arrows.joins(line) for line in lines]
    if not any(with_arrows):
        return False
    return all(with_arrows) or (all(with_arrows[1:]) and not re.search("[\t;|,]", lines[0]))


def _is_edge_notation(written: list[str], separator: str) -> bool:
    """Whether lines of two names use what only edge lists have: other separators, brackets, comments, or ' for "."""
    rows = [(line, (mask(line) or "q").split(separator)) for line in written]
    names = {unmask(cell.strip()) for _, cells in rows if len(cells) > 1 for cell in cells}
    headed = any(headings.named_ends([unmask(cell.strip()) for cell in cells]) for _, cells in rows[:1])
    for i, (line, cells) in enumerate(rows):
        filled = [cell.strip() for cell in cells if cell.strip()]
        comment = None if headed else re.fullmatch(rf".*{separator}(.*?)\s+#\s+\D.*", line)
        if comment and sum(comment[1].strip() in map(str.strip, other) for _, other in rows) > 1:
            return True  # What stands before the '#' is a name elsewhere.
        if '"' in line:
            continue
        if any(cell.startswith("\0Q") or ("\0G" in cell and separator in unmask(cell)) for cell in filled):
            return True
        if len(cells) == 1 and (name := unmask(cells[0].strip())) not in names:
            if re.search("[\t;,]", name) and i > 0 and not headed:
                return True
            if not names.isdisjoint(re.split(r"\s*(?:-+>|[<>\s])\s*", name)) and (" " in name or arrows.joins(name)):
                return True
    return separator == "," and len(written) > 0 and all(line.endswith(";") for line in written)
