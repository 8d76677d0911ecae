"""A text that does not announce its format: its separator, and whether it is a table at all or another notation."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice, pairwise

from diametral.formats.options import Offer, Options
from diametral.formats.text import headings
from diametral.formats.text.names import GROUP, has_leftover_syntax, joins, mask, masked_lines, stands_apart, unmask
from diametral.formats.text.source import line_at

_SAMPLE_SIZE = 1 << 17  # So many characters are enough to show a text's separator and habits.
_SNIFFED_ROWS = 200  # Rows that are split with each separator to see which fits, so that a large file costs no more.
_MOST_TITLES = 3  # So many first lines without a separator may be titles, and do not count against it.
_WIDEST_ASCENDING = 3  # Rows of so many numbers may all ascend in a table, as weighted edges do. Wider ones are sets.
_RULE = re.compile(r'\n *(?:={3,}|"={3,}"(?=[\t;,]))[ \t;,|"]*(?=\n|\Z)')
_WORD = re.compile(r"\w[\w.]*")
# Words such as `#12` and `#general` are names if they end a relation.
_HASHED_NAME = re.compile(r"(?m)^[^#\s].*[\s,;<>]#[0-9]+ *$|^#[0-9]+[\s,;:<>-]+#[0-9]|^[^#\n]*(?:->|<) *#\w")
_HASHED_PAIR = re.compile(r"(?m)^#(\w+)(?:: +(\S+).*|(?: *-+> *| *< *| +)(\S+) *)$")


class Document:
    """`width` is that of most rows, and it `is_regular` if all have it."""

    def __init__(self, text: str, suffix: str, options: Options) -> None:
        text = re.sub(r'\A(\s*)"?sep=."?(?=\n)', r"\1", unicodedata.normalize("NFC", text))  # Excel's first line.
        if "---" in text:  # The rules of a Markdown table.
            text = re.sub(r"(?m)^[|+: ]*+---[-|+: ]*+$", "", text)
        if "\t|\t" in text and not re.search(r"(?<!\|)\t(?!\|)", text):  # As in NCBI's dumps.
            text = re.sub(r"(?m)\t\| *$", "", text.replace("\t|\t", "\t"))
        self.text, self.has_trailer = _cut_trailer(text, options) if "===" in text else (text, False)
        end = self.text.find("\n", _SAMPLE_SIZE)
        self.sample, self.suffix = self.text if end < 0 else self.text[:end], suffix
        self.separator, self.width, self.is_regular = _shape_of(self.sample)

    @cached_property
    def hashed_pair(self) -> int | None:
        """The line of a pair such as `#new b`. It fits as data, and unlike `#a b` it puts no known name aside."""
        words = set(re.split(r"[\s:<>]+|-+>", re.sub(r"(?m)^#.*", "", self.sample))) if "#" in self.sample else set()
        pairs = (x for x in _HASHED_PAIR.finditer(self.sample) if x[1] not in words and (x[2] or x[3]) in words)
        return next((line_at(self.sample, x.start()) for x in pairs if f"#{x[1]}" not in words), None)

    @cached_property
    def has_hashed_names(self) -> bool:
        follow = re.findall(r"(?m)(?<=[\t ,;])#\w+(?= *$| +#)", self.sample)
        is_both = not set(re.findall(r"(?m)^#\w+", self.sample)).isdisjoint(follow)
        return "#" in self.sample and bool(is_both or self.hashed_pair or _HASHED_NAME.search(self.sample))

    def lines(self, options: Options | None = None) -> Iterator[tuple[int, str]]:
        """Those that are no comments, masked, with their numbers."""
        if options and (line := self.hashed_pair):
            options.doubt(f"line {line} may be a comment", "names that begin with #", options.skipping([line]))
        return masked_lines(self.text, hashed_names=self.has_hashed_names)

    @cached_property
    def is_delimited(self) -> bool:
        """Whether it is a table with a separator. The reader of lines leaves it alone, so no cell is cut again."""
        return self.separator != " " and self.width > 1 and not self._is_other_notation

    def may_be_spaced_table(self, options: Options) -> bool:
        """Lines of whole numbers are no table if they differ in length, or are long and ascend, as FIMI's do."""
        if self.separator != " " or self.width <= 2 or self._is_other_notation:
            return False
        rows = [line.split() for line in self.sample.split("\n") if line.strip() and not line.startswith("#")]
        if options.format or not all(re.fullmatch("[0-9]{1,18}", cell) for row in rows for cell in row):
            return True
        are_sets = self.suffix == ".dat" and all(len(set(row)) == len(row) for row in rows)
        ascend = self.width > _WIDEST_ASCENDING and all(int(a) < int(b) for row in rows for a, b in pairwise(row))
        return self.is_regular and not (are_sets or ascend)

    @cached_property
    def _is_other_notation(self) -> bool:
        """Whether its separators belong to written relations, lists or brackets, and not to a table."""
        written = [line.strip(" ") for line in islice(filter(str.strip, self.sample.split("\n")), 10 * _SNIFFED_ROWS)]
        written = [line for line in written if not re.match(r"#(?! ?[0-9])", line)] or [""]
        lines = [hidden for line in written if (hidden := mask(line)) and re.search(r"[\s,;|<>]|\0G", hidden)]
        arrows = [stands_apart(line) or joins(line) for line in lines]
        if any(arrows) and all(arrows[1:]) and (arrows[0] or not re.search("[\t;|,]", lines[0])):
            return True
        if lines and all(re.fullmatch(r"[^:,;]+:(?:\s[^:]*)?", line) for line in lines):
            return True
        if self.separator == " ":
            has_operators = any(stands_apart(x) or re.search(r"\s(?:--+|:?=)\s|^\S+ +- +\S+$", x) for x in lines[:1])
            return has_operators or any(arrows[1:]) or any(re.search(r" \{(?:'.*)?\}$", line) for line in written)
        first = re.sub(r"""'[^']*'|"[^"]*+\"""", "q", written[0]).split(self.separator)
        if opening := re.match(r"(\w+\s*:?=\s*)?[\[({]", written[0]):
            return (
                bool(opening[1]) or has_leftover_syntax(first[0]) or len(first) == 1 or self._has_line_habits(written)
            )
        if self.separator == "\t" and not self.is_regular and any(re.search(r"\S\t\t+\S", line) for line in lines):
            return all(len(re.split(r"\t+", line.strip())) <= 2 for line in lines)  # Tabs that only align two names.
        return self._has_line_habits(written)

    def _has_line_habits(self, written: list[str]) -> bool:
        """Whether lines of two names use what only edges have: other separators, brackets, comments, or ' for "."""
        rows = [[cell.strip() for cell in (mask(line) or "q").split(self.separator)] for line in written]
        if self.width > 2 or self.separator == "|" or headings.named_ends(list(map(unmask, rows[0]))):
            return False
        names = Counter(unmask(cell) for cells in rows if len(cells) > 1 for cell in cells)
        for line, cells in zip(written, rows, strict=True):
            is_commented = re.search(r"\s#\s+\D", line) and names[unmask(cells[-1])] > 1
            is_masked = any(x.startswith("\0Q") or ("\0G" in x and self.separator in unmask(x)) for x in cells)
            pieces = (
                re.split(r"\s*(?:-+>|[<>;,\s])\s*", line) if self.separator not in line and line not in names else []
            )
            if is_commented or ('"' not in line and (is_masked or (pieces[1:] and any(x in names for x in pieces)))):
                return True
        return self.separator == "," and all(line.endswith(";") for line in written)


def _shape_of(sample: str) -> tuple[str, int, bool]:
    """Of the separators that most rows have, the first that the top row has too. Commas and bars are also in names."""
    bare = re.sub(r"(?m)^ *#(?: (?![0-9]).*)?$", "", sample)
    bare = re.sub(r'(?<![^\s,;|])"(?:[^"]++|"")*+"', "q", bare).replace('"', "q")
    lines = list(islice(filter(str.strip, re.sub(GROUP, "g", bare).split("\n")), _SNIFFED_ROWS))
    if lines and not re.search("[\t;|,]", re.sub(r" # (?![0-9]).*", "", lines[0])):
        lines = [re.sub(r" # (?![0-9]).*", "", line) for line in lines]
    fitting = []
    for separator in "\t;|, ":
        rows = [line.split() if separator == " " else list(map(str.strip, line.split(separator))) for line in lines]
        rows = list(filter(any, rows))
        split = [cells for cells in rows if len(cells) > 1]
        titles = min(next((i for i, cells in enumerate(rows) if len(cells) > 1), 0), _MOST_TITLES, len(split))
        if split and (2 * len(split) > len(rows) - titles or (separator != " " and headings.named_ends(rows[0]))):
            usual = max(Counter(map(len, split)).most_common(), key=lambda item: (item[1], item[0]))[0]
            width = len({j for cells in split for j, cell in enumerate(cells[:usual]) if cell})
            is_regular = all(len(cells) == usual for cells in rows)
            is_in_names = separator == "|" and (width == 2 or not is_regular) and bool(split[0][0])
            rank = (width < 2, is_in_names or (separator == " " and not is_regular), separator == " ", titles > 0)
            fitting.append((rank, (separator, width, is_regular)))
    return min(fitting, key=lambda entry: entry[0])[1] if fitting else (" ", 1, False)


def _cut_trailer(text: str, options: Options) -> tuple[str, bool]:
    """The text without the free text after a line of '=', unless that only underlines a title; and if there was any."""
    for rule in _RULE.finditer(text):
        before, line = text[: rule.start() + 1], line_at(text, rule.end())
        if "\n" in before.strip():
            rows = [_WORD.findall(row) for row in before[-_SAMPLE_SIZE:].split("\n")]
            later = map(_WORD.findall, text[rule.end() :][:_SAMPLE_SIZE].split("\n"))
            names = {word for words in rows if len(words) < 3 for word in words}
            if not any(len(words) == 2 and not names.isdisjoint(words) for words in later):
                return before, True
            ending = Offer(f"read up to line {line}", {"skip_lines": f"{options.skip_lines or line},{line}-"})
            options.doubt(f"line {line} may end the data, though pairs follow", "those pairs", ending)
            break
    return _RULE.sub("\n", "\n" + text)[1:], False
