"""The lines of a tree, each with its depth: by the branches that are drawn before it, or by its indentation alone."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from diametral._text import quoted
from diametral.formats.claims.asking import Misfit
from diametral.formats.text.names import ARROW
from diametral.formats.text.source import lines_of

# Characters that decide whether a text is a tree or an outline, so that a large file costs no more.
_SAMPLE_SIZE = 1 << 16
_BRANCH = re.compile(r"([│| \xa0\t]*?)(?:[├└╰][─-]++┬?+[ \xa0]*+|[+`\\|]-{1,3} )(?![-─┼┴+| ]*$)(.*[^|│┤┘\s])\s*")
_LOGGED_BRANCH = re.compile(r"(?m)^\[INFO\] [+\\]- \S+:\S+:")
_TRUNKS = "│| \xa0\t"
_BULLET = re.compile(r"[-*+•] +(?:\[[ xX]\] +)?(?=\S)")  # With the box of a checklist.
# What programs, settings, tables and sentences have, and the items of an outline hardly do.
_NO_ITEM = re.compile(r"""[={};\t|<>$\\"]|\w\(|\A[#@%/.\[(]|[:,.!]\Z|: |\S,\S|  """)
_MOST_WORDS_IN_AN_ITEM = 10  # A line of more words is more likely prose than an item of an outline.
_TAB_WIDTH = 4  # Spaces that a tab stands for, as in Markdown. It matters only where a file mixes the two.


class Entry(NamedTuple):
    """`column` is where its branch or its text begins, counted from 1; or 0, for a root above branches."""

    line: int
    column: int
    text: str


def without_colors(text: str) -> str:
    """Programs that print to a terminal have codes for them."""
    return re.sub("\x1b\\[[0-9;]*m", "", text)


def is_drawn(text: str) -> bool:
    """Whether most lines have a branch. Maven's tree stands in a long log."""
    text = without_colors(text)
    if "[INFO] " in text and _LOGGED_BRANCH.search(text):
        return True
    lines = [line for line in text[:_SAMPLE_SIZE].split("\n") if line.strip(_TRUNKS)]
    branches = sum(bool(_BRANCH.fullmatch(line)) for line in lines)
    return branches > 0 and 2 * branches >= len(lines) - 2  # Beside a root, and a title or a total.


def drawn_entries(text: str) -> Iterator[Entry]:
    for number, line in enumerate(lines_of(text), 1):
        is_logged, line = line.startswith("[INFO] "), line.removeprefix("[INFO] ")
        if found := _BRANCH.fullmatch(line):
            yield Entry(number, len(found[1]) + 1, found[2])
        elif bare := line.lstrip(_TRUNKS).strip():
            if re.match(r"\s*(?:[│├└╰|]|[+`\\]-)", line) and not (is_logged or bare.endswith("dependencies]")):
                raise Misfit(number, f"{quoted(line.strip())} stands among the branches, and is no entry")
            yield Entry(number, 0, bare)


def indented_entries(text: str) -> Iterator[Entry]:
    for number, line in enumerate(lines_of(text), 1):
        if (item := line.strip()) and not item.startswith("# "):
            indentation = line[: len(line) - len(line.lstrip())].expandtabs(_TAB_WIDTH)
            yield Entry(number, len(indentation) + 1, item[bullet.end() :] if (bullet := _BULLET.match(item)) else item)


def is_outline(text: str) -> bool:
    """Whether short items are indented in steps. Pairs and numbers may be indented too, and mean nothing by it."""
    entries = list(indented_entries(text[: end if (end := text.find("\n", _SAMPLE_SIZE)) > 0 else None]))
    columns = sorted({entry.column for entry in entries})
    if len(columns) < 2 or entries[0].column != columns[0] or columns[1] - columns[0] < 2:
        return False
    items = [entry.text.split() for entry in entries]
    if any(_NO_ITEM.search(entry.text) or ARROW.search(entry.text) for entry in entries):
        return False
    if max(map(len, items)) > _MOST_WORDS_IN_AN_ITEM or not any(re.search(r"[^\W\d]", x.text) for x in entries):
        return False
    try:
        parents(entries)
    except Misfit:
        return False
    return not _are_rows(items)


def _are_rows(items: list[list[str]]) -> bool:
    """In lists of edges or neighbours, a line's first word stands later in another. In tables, values follow it."""
    rows = [words for words in items if len(words) > 1]
    firsts, later = [words[0] for words in rows], [word for words in rows for word in words[1:]]
    has_values = bool(rows) and all(re.fullmatch(r"[-0-9.,%xX]+", word) for word in later)
    is_linked = 2 * len(rows) > len(items) and not set(firsts).isdisjoint(later)
    return is_linked or (has_values and len(rows) >= len(items) - 1)


def may_be_pairs(entries: list[Entry]) -> bool:
    """For an outline of two levels, without numbers: whether each line is a pair, or a name that a pair has too."""
    items = [entry.text.split() for entry in entries]
    paired = {word for words in items if len(words) == 2 for word in words}
    is_numbered = all(re.fullmatch(r"[0-9][0-9.]*\)?", words[0]) for words in items) and "." in "".join(paired)
    is_flat = len({entry.column for entry in entries}) < 3
    return is_flat and not is_numbered and all(len(words) < 3 and words[0] in paired for words in items)


def parents(entries: list[Entry]) -> list[int | None]:
    """For each entry, the number of that under which it stands."""
    found: list[int | None] = []
    path: list[int] = []
    for i, entry in enumerate(entries):
        closed = None
        while path and entries[path[-1]].column >= entry.column:
            closed = entries[path.pop()]
        if closed and closed.column != entry.column and entry.column:
            raise Misfit(entry.line, f"{quoted(entry.text)} is not in line with any entry above it")
        found.append(path[-1] if path else None)
        path.append(i)
    return found
