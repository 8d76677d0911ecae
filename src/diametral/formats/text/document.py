"""A text that does not announce its format: its separator, and whether it is a table at all or another notation."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice, pairwise
from typing import NamedTuple

from diametral.formats.options import Offer, Options
from diametral.formats.text import headings
from diametral.formats.text.names import (
    GROUP,
    has_hashed_names,
    has_leftover_syntax,
    hashed_pair,
    joins,
    mask,
    masked_lines,
    stands_apart,
    unmask,
)
from diametral.formats.text.source import line_at

# Commas come late: they are also decimal signs, and parts of names.
_SEPARATORS = "\t;|, "
_SNIFFED_ROWS = 200  # Rows that are split with each separator to see which fits, so that a large file costs no more.
_MOST_TITLES = 3  # So many first lines without a separator may be titles, and do not count against it.
# Rows that are searched for another notation, unless the text is plainly a table. Its signs may come late.
_SNIFFED_IF_UNSURE = 10 * _SNIFFED_ROWS
_SAMPLE_SIZE = 1 << 17  # So many characters are enough to show a text's separator and habits.
_WIDEST_ASCENDING = 3  # Rows of so many numbers may all ascend in a table, as weighted edges do. Wider ones are sets.
_RULE = re.compile(r'\n *(?:={3,}|"={3,}"(?=[\t;,]))[ \t;,|"]*(?=\n|\Z)')
_WORD = re.compile(r"\w[\w.]*")


class TextShape(NamedTuple):
    """`width` leaves out empty columns. A text `is_regular` if all its rows are that wide."""

    separator: str
    width: int
    is_table: bool
    is_regular: bool


def shape_of(sample: str) -> TextShape:
    """The first separator that most rows have; but one that all rows have alike, if the first row lacks that."""
    bare = re.sub(r"(?m)^ *#(?: (?![0-9]).*)?$", "", sample)
    bare = re.sub(r'(?<![^\s,;|])"(?:[^"]++|"")*+"', "q", bare).replace('"', "q")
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
            fitting.append((TextShape(separator, sum(j < usual for j in columns), True, regular), titles))
        elif separator != " " and len(split) > 1 and len(rows[0]) > 1 and headings.named_ends(rows[0]):
            fitting.append((TextShape(separator, len(rows[0]), True, False), 0))  # Most of its elements stand alone.
    fitting = [entry for entry in fitting if entry[0].width > 1] or fitting
    if not fitting:
        return TextShape(" ", 1, False, False)
    shape, titles = fitting[0]
    rivals = [other for other, _ in fitting if other.separator != " "]
    if titles:  # A header that lacks the first separator is no title, if another separator splits every line.
        shape = next((other for other in rivals if other.is_regular or _is_headed(lines, other)), shape)
    if shape.separator == "|" and (shape.width == 2 or not shape.is_regular):
        # A bar is as often a part of names, as in `int|str`.
        pairs = [other for other, _ in fitting if other.width == 2 and (other.is_regular or other in rivals)]
        pairs = pairs if shape.width == 2 else [other for other in pairs if other.is_regular]
        shape = max(pairs, key=lambda x: (_repeated_names(lines, x.separator), x.is_regular), default=shape)
    return shape._replace(is_table=shape.width > 1 and not _is_other_notation(sample, shape))


def _is_headed(lines: list[str], shape: TextShape) -> bool:
    """Whether the first line is as wide as any, as a header above rows that leave off their last empty cells is."""
    return lines[0].count(shape.separator) >= max(line.count(shape.separator) for line in lines)


def _repeated_names(lines: list[str], separator: str) -> int:
    """How often a name comes again, if the lines are split so. The wrong separator cuts out pieces that seldom do."""
    names = [cell.strip() for line in lines if line.count(separator) == 1 for cell in line.split(separator)]
    return len(names) - len(set(names))


def _is_other_notation(sample: str, shape: TextShape) -> bool:
    """Whether the separators that were found belong to written relations, lists or brackets, and not to a table."""
    most = _SNIFFED_ROWS if shape.is_regular and shape.width > 2 and shape.separator != " " else _SNIFFED_IF_UNSURE
    written = [line.strip(" ") for line in islice(filter(str.strip, sample.split("\n")), most)]
    written = [line for line in written if not re.match(r"#(?! ?[0-9])", line)]
    lines = [hidden for line in written if (hidden := mask(line))]
    several = [line for line in lines if re.search(r"[\s,;|<>]|\0G", line)]
    if _is_written(several) or (several and all(re.fullmatch(r"[^:,;]+:(?:\s[^:]*)?", line) for line in several)):
        return True
    if shape.separator == " ":
        has_operators = any(stands_apart(line) or re.search(r"\s(?:--+|:?=)\s", line) for line in lines)
        has_dashes = all(re.fullmatch(r"\S+ +- +\S+", line) for line in lines)
        return has_operators or has_dashes or any(re.search(r" \{(?:'.*)?\}$", line) for line in written)
    opening = re.match(r"(?:\w+\s*:?=\s*)?(?=[\[({])", written[0] if written else "")
    if opening and (opening[0] or _opens_brackets(written[0], shape)):
        return True
    if shape.separator == "\t" and not shape.is_regular and any(re.search(r"\S\t\t+\S", line) for line in lines):
        return all(len(re.split(r"\t+", line.strip())) <= 2 for line in lines)  # Tabs that only align two names.
    return shape.width == 2 and shape.separator != "|" and _is_edge_notation(written, shape.separator)


def _opens_brackets(line: str, shape: TextShape) -> bool:
    """Whether the line has no separator before its first bracket closes."""
    bare = re.sub(r"""'[^']*'|"[^"]*+\"""", "q", line)
    return has_leftover_syntax(bare.split(shape.separator)[0]) or shape.separator not in bare


def has_arrows(sample: str) -> bool:
    return _is_written([mask(line) or "" for line in sample.split("\n") if line.strip()])


def _is_written(lines: list[str]) -> bool:
    """Whether all of these masked lines have arrows; a title may stand before them."""
    with_arrows = [stands_apart(line) or joins(line) for line in lines]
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
            if not names.isdisjoint(re.split(r"\s*(?:-+>|[<>\s])\s*", name)) and (" " in name or joins(name)):
                return True
    return separator == "," and len(written) > 0 and all(line.endswith(";") for line in written)


class Document:
    def __init__(self, text: str, suffix: str, options: Options) -> None:
        self.text = _with_plain_tabs(_without_rules(unicodedata.normalize("NFC", text)))
        self.suffix, self._options = suffix, options
        # PyHasse ends its tables with a line of '=', and their first column always holds the names.
        self.text, self.has_trailer = _cut_trailer(self.text, options)

    @cached_property
    def sample(self) -> str:
        """The first lines. They are whole, since half a line has brackets and quotation marks that never close."""
        end = self.text.find("\n", _SAMPLE_SIZE)
        return self.text if end < 0 else self.text[:end]

    @cached_property
    def shape(self) -> TextShape:
        return shape_of(self.sample)

    @cached_property
    def has_hashed_names(self) -> bool:
        return has_hashed_names(self.sample) or self._hashed_pair is not None

    @cached_property
    def _hashed_pair(self) -> int | None:
        return None if has_hashed_names(self.sample) else hashed_pair(self.sample)

    def doubt_comments(self, options: Options) -> None:
        """For the readers of lines."""
        if self._hashed_pair is not None:
            line = line_at(self.sample, self._hashed_pair)
            options.doubt(f"line {line} may be a comment", "names that begin with #", options.skipping([line]))

    def lines(self) -> Iterator[tuple[int, str]]:
        """Those that are no comments, masked, with their numbers."""
        return masked_lines(self.text, hashed_names=self.has_hashed_names)

    @property
    def is_delimited(self) -> bool:
        """Whether it is a table with a separator. The reader of lines leaves it alone, so no cell is cut again."""
        return self.shape.separator != " " and self.shape.is_table

    @property
    def has_arrows_in_cells(self) -> bool:
        """Two columns with arrows in every row may still be a table: if the file is named so, or they share a cell."""
        separator, width, _, is_regular = self.shape
        if not (is_regular and width == 2 and separator != " " and has_arrows(self.sample)):
            return False
        rows = [[cell.strip() for cell in line.split(separator)] for line in self.sample.split("\n") if line.strip()]
        return self.suffix in (".csv", ".tsv") or not {row[0] for row in rows}.isdisjoint(row[-1] for row in rows)

    @property
    def may_be_spaced_table(self) -> bool:
        """Lines of whole numbers are no table if they differ in length, or are long and ascend, as FIMI's do."""
        sample, asked = self.sample, bool(self._options.format)
        if self.shape.width <= 2:  # That is for the reader of lines.
            return False
        rows = [line.split() for line in sample.split("\n") if line.strip() and not line.startswith("#")]
        if asked or not all(re.fullmatch("[0-9]{1,18}", cell) for row in rows for cell in row):
            return True
        if self.suffix == ".dat" and all(len(set(row)) == len(row) for row in rows):
            return False
        ascending = all(int(a) < int(b) for row in rows for a, b in pairwise(row))
        return len({len(row) for row in rows}) == 1 and not (ascending and len(rows[0]) > _WIDEST_ASCENDING)


def _cut_trailer(text: str, options: Options) -> tuple[str, bool]:
    """The text without the free text after a line of '=', unless that only underlines a title; and if there was any."""
    if "===" not in text:
        return text, False
    for rule in _RULE.finditer(text):
        if len(list(islice(re.compile(r"\S.*").finditer(text, 0, rule.start()), 2))) > 1:
            before, line = text[: rule.start() + 1], line_at(text, rule.end())
            if not _goes_on(before, text[rule.end() :]):
                return before, True
            ending = Offer(f"read up to line {line}", {"skip_lines": f"{options.skip_lines or line},{line}-"})
            options.doubt(f"line {line} may end the data, though pairs follow", "those pairs", ending)
            break
    return _RULE.sub("\n", "\n" + text)[1:], False


def _goes_on(before: str, after: str) -> bool:
    """Whether a line after the rule is a pair as those before it are, with one of their names."""
    pairs = [words for line in before[-_SAMPLE_SIZE:].split("\n") if len(words := _WORD.findall(line)) == 2]
    names = set(_WORD.findall(before[-_SAMPLE_SIZE:]))
    later = map(_WORD.findall, after[:_SAMPLE_SIZE].split("\n"))
    return len(pairs) > 1 and any(len(words) == 2 and not names.isdisjoint(words) for words in later)


def _with_plain_tabs(text: str) -> str:
    """Some dumps, such as NCBI's, have a tab, a bar and a tab between all cells, and end each line in the first two."""
    if "\t|\t" not in text or re.search(r"(?<!\|)\t(?!\|)", text):
        return text
    return re.sub(r"(?m)\t\| *$", "", text.replace("\t|\t", "\t"))


def _without_rules(text: str) -> str:
    """Blank out Excel's line `sep=;`, and the rules of Markdown tables."""
    if announced := re.match(r'(\s*)"?sep=."?(?=\n)', text):
        text = announced[1] + text[announced.end() :]
    return re.sub(r"(?m)^[|+: ]*+---[-|+: ]*+$", "", text) if "---" in text else text
