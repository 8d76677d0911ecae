"""Splitting the lines of an edge list into names. Lines may differ in their separators."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from diametral import _core
from diametral._limits import check, limit
from diametral._text import quoted
from diametral.formats.claims.deciding import Misfit
from diametral.formats.options import Options
from diametral.formats.relations import arrows
from diametral.formats.text import arrow_signs, first_line
from diametral.formats.text.document import Document
from diametral.formats.text.names import is_quoted, name_in, unmask
from diametral.formats.text.source import pieces_of
from diametral.order.numbered import NumberedPairs

_DELIMITERS = "\t;,"
_PLAIN_PAIR = re.compile(r"(?m)^[\w.]++ ++[\w.]++ *+$")
_PLAIN_PAIRS = re.compile(r"(?:(?:[\w.]++ ++[\w.]++)?+ *+(?:\n|\Z))*+")
_PAIR_WITHOUT_SIGNS = re.compile(r"(?m)^[^\s<>≤≥→,;#]++ ++[^\s<>≤≥→,;#]++ *+$")
_PAIR_WITH_SIGNS = re.compile(r" *[^\s,;]*[\w\0] +[\w\0][^\s,;]* *")  # As in `x<y z`.
_PLAIN_ARROW = re.compile(r" *+([\w.\0]++) ++(?:<|-+>) ++([\w.\0]++);? *+")
_MOST_TITLE_LINES = 3  # So many lines of several words may be titles. More show that the text is no list of pairs.
_SPARE = 2 * first_line.TOP  # Words of a title or a header, which are counted before they turn out to be no elements.


class EdgeLine(NamedTuple):
    """One name or a pair. `separator` is empty for a lone name."""

    number: int
    cells: list[str]
    separator: str
    quoted: bool = False


class EdgeLines(NamedTuple):
    plain: list[EdgeLine]
    chains: list[arrows.ArrowChain]
    notes: list[str]


def plain_pairs(document: Document) -> NumberedPairs | None:
    """The lines, if after the opening comments each is empty or two plain names. That is most large files.

    `split` finds the same pairs in them, but makes objects for each line.
    """
    if (first := next(document.lines(), None)) is None:
        return None
    vocabulary, numbers = _core.Vocabulary(), []
    for piece in pieces_of(document.text, first_line=first[0]):
        if not _PLAIN_PAIRS.fullmatch(piece):
            return None
        numbers.append(vocabulary.number(piece))
        check("elements", len(vocabulary) - _SPARE, "the order", exact=False)
    return NumberedPairs(np.array(vocabulary.words.split(), object), np.concatenate(numbers).reshape(-1, 2))


def split(document: Document, options: Options) -> EdgeLines:
    """Stops at the first line that is no name, pair or chain; and as soon as there are too many names."""
    found, sample, limited = EdgeLines([], [], []), document.sample, options.format != "incidence"
    usual = max(_DELIMITERS, key=lambda separator: sum(separator in line.strip() for line in sample.split("\n")))
    spaced_pairs = bool(_PAIR_WITHOUT_SIGNS.search(sample))
    names: set[str] = set()
    most = limit("elements") + _SPARE
    only_spaces, wordy = True, 0
    for number, line in document.lines():
        if _PLAIN_PAIR.fullmatch(line):
            found.plain.append(EdgeLine(number, cells := line.split(), " "))
        elif simple := _PLAIN_ARROW.fullmatch(line):
            found.chains.append(arrows.ArrowChain(number, cells := [simple[1], simple[2]], [True]))
            only_spaces = False
        elif (separator := _separator(line, usual, spaced_pairs)) == "<":
            chains = arrows.chains_in(_bare(line, document.has_hashed_names), number)
            found.chains.extend(chains)
            cells = [operand for chain in chains for operand in chain.operands if "," not in operand]
            only_spaces = False
        else:
            found.plain.append(_plain_line(line, number, separator, document.has_hashed_names))
            cells = found.plain[-1].cells
            only_spaces &= separator in ("", " ")
            if len(cells) > 2:  # It may be a title, or one name among lines with another separator.
                cells, wordy = [], wordy + 1
                if separator != " " or (only_spaces and wordy > _MOST_TITLE_LINES):
                    raise too_many(next(entry for entry in found.plain if len(entry.cells) > 2))
            if not separator and "\0G" in line:  # It may be a pair in brackets, and no element.
                cells = []
        names.update(cells)
        if limited and len(names) > most:
            check("elements", len(names), "the order", exact=False)
    return found if only_spaces else _settle_spaces(found, options)


def too_many(line: EdgeLine) -> Misfit:
    return Misfit(
        line.number,
        f"has {len(line.cells)} names where a pair was expected, {quoted(line.separator.join(line.cells))}; quote "
        "names that have spaces, write a chain as 'a < b < c', or choose two columns with --columns",
    )


def _separator(line: str, usual: str, spaced_pairs: bool) -> str:
    """One of the delimiters, a space, '<' for arrows, or nothing for a lone name."""
    if spaced_pairs and _PAIR_WITH_SIGNS.fullmatch(line):
        return " "
    if arrow_signs.stands_apart(line) or arrow_signs.in_every_part(line):
        return "<"
    for separator in _DELIMITERS:
        if separator in line.strip(" \t;," if separator == "\t" else " \t;" if separator == ";" else " \t"):
            return usual if usual in line.strip() else separator  # The other one is a part of a name.
    words = line.split()
    if arrow_signs.joins(line) and not (spaced_pairs and len(words) == 2):
        return "<"
    return " " if len(words) > 1 else ""


def _bare(line: str, hashed_names: bool) -> str:
    """Without a comment such as #why, and a last semicolon."""
    return (line if hashed_names else re.sub(r"\s#\D.*", "", line)).strip().removesuffix(";")


def _plain_line(line: str, number: int, separator: str, hashed_names: bool) -> EdgeLine:
    if separator in ("", " "):
        pieces = _bare(line, hashed_names).split()
        if len(pieces) == 3 and re.fullmatch(r"\{(?:'.*:.*)?\}", unmask(pieces[2])):
            pieces.pop()  # The data that networkx writes after an edge.
    else:
        pieces = [piece.strip() for piece in line.rstrip().removesuffix(";").split(separator)]
        while len(pieces) > 2 and not pieces[-1]:
            pieces.pop()
        if separator == "\t":
            pieces = [piece for piece in pieces if piece]
    cells = [unmask(piece) if len(pieces) > 2 else name_in(piece, number) for piece in pieces]
    return EdgeLine(number, cells, separator, is_quoted(line))


def _settle_spaces(found: EdgeLines, options: Options) -> EdgeLines:
    """Among lines with another separator, words with spaces between may be a pair, one name or a title."""
    others = [(line.number, line.cells, line.quoted) for line in found.plain if line.separator not in ("", " ")]
    others += [(c.number, list(map(unmask, c.operands)), any(map(is_quoted, c.operands))) for c in found.chains]
    if sum(line.separator == " " for line in found.plain) > max(len(others), 2):
        return found
    names = {cell for _, cells, _ in others for cell in cells}
    spaced_names = any(" " in cell for _, cells, in_quotes in others if not in_quotes for cell in cells)
    styles = len({line.separator for line in found.plain} - {""}) + bool(found.chains)
    mentions = Counter(cell for line in found.plain for cell in line.cells)
    first = min(number for number, _, _ in others)

    def is_title(line: EdgeLine) -> bool:
        """Where names have spaces, it would fit as an element, unless a colon or an empty line sets it off."""
        is_set_off = line.cells[-1].endswith(":") or first > line.number + 1
        return is_set_off or not spaced_names or first_line.may_drop([line.number], options)

    settled = []
    for line in found.plain:
        whole = " ".join(line.cells)
        linked = any(cell in names or mentions[cell] > 1 for cell in line.cells)
        if line.separator != " " or line.quoted:
            settled.append(line)
        elif whole in names:
            settled.append(EdgeLine(line.number, [whole], ""))
        elif len(line.cells) == 2 and (styles > 2 or linked):
            settled.append(line)
        elif line.number < first and not settled and is_title(line):
            found.notes.append(f"skipped the title {quoted(whole)}; quote it if it is an element")
        elif spaced_names and not linked:
            settled.append(EdgeLine(line.number, [name_in(whole, line.number)], ""))
        else:
            raise Misfit(
                line.number,
                f"{quoted(whole)} could be one name (put it in quotation marks) "
                "or several (separate them as in the other lines)",
            )
    return found._replace(plain=settled)
