"""Whether the first pair of an edge list is a header. Lines of text and tables of two columns share this."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from diametral._text import quoted
from diametral.formats import headings
from diametral.formats.claims import Choices
from diametral.formats.numbers import is_number
from diametral.formats.options import Options

_MOST_LINES_BEFORE = 5  # Titles and export details may stand before a header.


class Start(NamedTuple):
    """The data begin at row `first`, after the header if there is one."""

    first: int
    choices: Choices
    title: str = ""
    note: str = ""


def starts(rows: Sequence[Sequence[str]], options: Options, *, delimited: bool) -> list[Start]:
    """One answer, or both. A header is common in a `delimited` file, so there it is suspected more readily."""
    if not rows or options.header is False:
        return [Start(0, {})]
    top = rows[: _MOST_LINES_BEFORE + 1]
    apart = _are_apart(top, rows)
    for i, row in enumerate(top):
        if len(row) == 2 and all(row) and apart[i] and _is_header(row, rows[i + 1 :]):
            return [Start(i + 1, {})]
        if not apart[i]:
            break
    if options.header:
        return [Start(1, {})]
    first, rest = rows[0], rows[1:]
    if len(first) == 2 and all(first) and rest:
        others_apart = sum(_are_apart(rest, rows)) if apart[0] else 0
        if (
            headings.named_ends(first)
            or _counts_the_rest(first, rest)
            or (apart[0] and _suggests_header(first, rest, others_apart, delimited))
        ):
            shown = quoted(" ".join(first))
            return [
                Start(1, {"header": True}, f" under the header {shown}"),
                Start(0, {"header": False}, f" that begins with the pair {shown}"),
            ]
        if apart[0] and len(rest) > 1 and (delimited or not others_apart):
            return [Start(0, {}, note=f"{quoted(' '.join(first))} is read as a pair; if it is a heading, use --header")]
    return [Start(0, {})]


def _are_apart(some: Sequence[Sequence[str]], rows: Sequence[Sequence[str]]) -> list[bool]:
    """For some of the rows, whether each shares no name with any other."""
    wanted = set(chain.from_iterable(some))
    mentions = Counter(filter(wanted.__contains__, chain.from_iterable(rows)))
    return [all(mentions[cell] == 1 for cell in row if cell) for row in some]


def is_turned(header: Sequence[str], options: Options) -> bool:
    """Whether a header of two cells puts the lower end second. `--header` alone leaves 'task, needs' in its order."""
    if ends := headings.named_ends(header, loosely=not options.header):
        return ends == (1, 0)
    sides = [headings.side_of(cell) for cell in header]
    return len(header) == 2 and not options.header and (sides[0] == "upper" or sides[1] == "lower")


def _is_header(row: Sequence[str], rest: Sequence[Sequence[str]]) -> bool:
    if headings.named_ends(row) or (rest and any(map(headings.only_gives_a_side, row, row[::-1]))):
        return True
    words = not any(map(is_number, row))
    return words and len(rest) > 1 and all(is_number(cell) or not cell for later in rest for cell in later)


def _counts_the_rest(first: Sequence[str], rest: Sequence[Sequence[str]]) -> bool:
    """Whether the line could give the numbers of vertices and of edges, as is usual in programming contests."""
    if first[1] != str(len(rest)) or not all(
        re.fullmatch("[0-9]{1,9}", cell) for row in (first, *rest) for cell in row
    ):
        return False
    return len(rest) > 2 and int(first[0]) - max(int(cell) for row in rest for cell in row) in (0, 1)


def _suggests_header(first: Sequence[str], rest: Sequence[Sequence[str]], others_apart: int, delimited: bool) -> bool:
    """Whether a first pair that shares no name with the rest is too likely a header to be read as data unasked."""
    if headings.are_vertex_letters(first) or all(map(headings.may_name_an_end, first)):
        return True
    if not delimited:
        return False
    if any(map(headings.may_name_an_end, first)):
        return True
    if headings.are_years(first) and not any(headings.are_years([cell]) for row in rest for cell in row):
        return True
    shapes = {shape_of_name(cell) for row in rest for cell in row if cell}
    if shapes.isdisjoint(map(shape_of_name, first)):
        return True
    return (
        all(shape_of_name(cell) in ("word", "Word") for cell in first)
        and len(rest) > 1
        and 2 * others_apart < len(rest)
    )


def shape_of_name(name: str) -> str:
    """What a name looks like: a number, a word, a single sign, or a code such as n12 with its digits made alike."""
    if is_number(name):
        return "number"
    if re.search("[0-9]", name):
        return re.sub("[0-9]+", "0", name)
    return "sign" if len(name) == 1 else "Word" if name[0].isupper() else "word"
