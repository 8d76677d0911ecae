"""Whether the first pair of an edge list is a header. Lines of text and tables of two columns share this."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from diametral._text import quoted, which_lines
from diametral.formats.claims.asking import Answer, may_repair
from diametral.formats.options import Options
from diametral.formats.text import headings
from diametral.formats.text.numbers import is_number

TOP = 6  # A header is sought among so many first lines, since titles and export details may stand before it.
_FEWEST_CONNECTED = 10  # Among so many pairs that share names, the first hardly stands apart by chance.


class FirstLine(NamedTuple):
    """Whether there is a header, with the option and the words that a question has for this answer."""

    header: bool
    choices: Answer
    title: str = ""
    note: str = ""


def starts(rows: Sequence[Sequence[str]], options: Options, *, delimited: bool) -> list[FirstLine]:
    """One answer, or both. A header is common in a `delimited` file, so there it is suspected more readily."""
    if options.header is not None or not rows or len(rows[0]) != 2 or not all(rows[0]):
        return [FirstLine(bool(options.header), {})]
    first, rest = rows[0], rows[1:]
    is_apart = _stand_apart(1, rows)
    if is_apart and _is_header(first, rest):
        return [FirstLine(True, {})]
    others_apart = sum(_are_apart(rest, rows)) if is_apart else 0
    shown = quoted(" ".join(first))
    is_suspect = bool(rest) and is_apart and _suggests_header(first, rest, others_apart, delimited)
    if is_suspect or headings.name_a_pair(first) or _counts_the_rest(first, rest):
        return [
            FirstLine(True, {"header": True}, f" under the header {shown}"),
            FirstLine(False, {"header": False}, f" that begins with the pair {shown}"),
        ]
    is_odd = is_apart and len(rest) > 1 and (delimited or not others_apart)
    return [FirstLine(False, {}, note=f"{shown} is read as a pair; if it is a heading, use --header" * is_odd)]


def titles(rows: Sequence[Sequence[str]], lines: Sequence[int], options: Options) -> int:
    """How many rows stand above a header. `lines` has the numbers of the first few. Pairs there may be data."""
    for i, row in enumerate(rows[:TOP] if options.header is not False else ()):
        if len(row) == 2 and all(row) and _is_header(row, rows[i + 1 :]) and _stand_apart(i + 1, rows):
            is_sure = all(len(above) != 2 for above in rows[:i]) or lines[i] > lines[i - 1] + 1
            return i if is_sure or may_drop(lines[:i], options) else 0
    return 0


def may_drop(lines: Sequence[int], options: Options) -> bool:
    """For lines at the top that would fit as data."""
    return may_repair(options, which_lines(lines), "data", "a title")


def _stand_apart(count: int, rows: Sequence[Sequence[str]]) -> bool:
    """Whether no name in the first so many rows comes again. It looks no further than it must."""
    names = [cell for row in rows[:count] for cell in row if cell]
    return len(set(names)) == len(names) and set(names).isdisjoint(chain.from_iterable(rows[count:]))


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
    """For a pair whose names do not come again. One word such as 'needs' may be a name, so it takes a second sign."""
    if headings.named_ends(row) or (rest and headings.name_a_pair(row)):
        return True
    if any(map(is_number, row)) or len(rest) < 2:
        return False
    if not any(map(headings.only_gives_a_side, row, row[::-1])):
        return all(is_number(cell) or not cell for later in rest for cell in later)
    are_codes = all(shape_of_name(cell).lower() != "word" for later in rest for cell in later if cell)
    return are_codes or (len(rest) >= _FEWEST_CONNECTED and not any(_are_apart(rest, rest)))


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
        return any(map(headings.only_gives_a_side, first))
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
