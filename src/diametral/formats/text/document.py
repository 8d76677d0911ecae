"""A text that does not announce its format, with what several readers ask about it."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property
from itertools import islice, pairwise

from diametral.formats.options import Offer, Options
from diametral.formats.text.names import has_hashed_names, hashed_pair, masked_lines
from diametral.formats.text.separators import TextShape, has_arrows, shape_of
from diametral.formats.text.source import line_at

_SAMPLE_SIZE = 1 << 17  # So many characters are enough to show a text's separator and habits.
_WIDEST_ASCENDING = 3  # Rows of so many numbers may all ascend in a table, as weighted edges do. Wider ones are sets.
_RULE = re.compile(r'\n *(?:={3,}|"={3,}"(?=[\t;,]))[ \t;,|"]*(?=\n|\Z)')
_WORD = re.compile(r"\w[\w.]*")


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
