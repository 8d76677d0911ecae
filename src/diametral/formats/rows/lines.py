"""The lines of an edge list as rows of one name or two. Lines may differ in their separators."""

import re
from collections import Counter
from itertools import chain
from typing import NamedTuple

import numpy as np

from diametral import _core
from diametral._limits import check, limit
from diametral._text import quoted
from diametral.formats.claims.asking import Misfit
from diametral.formats.options import Options
from diametral.formats.rows import arrows
from diametral.formats.rows.row import Row
from diametral.formats.text.document import Document
from diametral.formats.text.names import in_every_part, is_quoted, joins, name_in, stands_apart, unmask
from diametral.formats.text.source import pieces_of
from diametral.order.numbered import NumberedPairs

OWN_OPENING = "# lower upper\n"  # Our writer's first line, after which no header follows.

_DELIMITERS = "\t;,"
_PLAIN_PAIR = re.compile(r"(?m)^[\w.]++ ++[\w.]++ *+$")
_PLAIN_PAIRS = re.compile(r"(?:(?:[\w.]++ ++[\w.]++)?+ *+(?:\n|\Z))*+")
_PAIR_WITHOUT_SIGNS = re.compile(r"(?m)^[^\s<>≤≥→,;#]++ ++[^\s<>≤≥→,;#]++ *+$")
_PAIR_WITH_SIGNS = re.compile(r" *[^\s,;]*[\w\0] +[\w\0][^\s,;]* *")  # As in `x<y z`.
_PLAIN_ARROW = re.compile(r" *+([\w.\0]++) ++(?:<|-+>) ++([\w.\0]++);? *+")
_MOST_TITLE_LINES = 3  # So many lines of several words may be titles. More show that the text is no list of pairs.
_SPARE = 12  # Words of a title or a header, which are counted before they turn out to be no elements.


class _Line(NamedTuple):
    """One name or a pair. `separator` is empty for a lone name."""

    number: int
    cells: list[str]
    separator: str
    quoted: bool = False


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


def split(document: Document, options: Options) -> tuple[list[Row], list[arrows.ArrowChain]]:
    """The lines without arrows, and those with. It stops at a line that is neither, and at too many names."""
    plain: list[_Line] = []
    chains: list[arrows.ArrowChain] = []
    usual = max(_DELIMITERS, key=lambda sign: sum(sign in line.strip() for line in document.sample.split("\n")))
    spaced_pairs = bool(_PAIR_WITHOUT_SIGNS.search(document.sample))
    names: set[str] = set()
    most, wordy = limit("elements") + _SPARE, 0
    for number, line in document.lines(options):
        if _PLAIN_PAIR.fullmatch(line):
            plain.append(_Line(number, cells := line.split(), " "))
        elif simple := _PLAIN_ARROW.fullmatch(line):
            chains.append(arrows.ArrowChain(number, cells := [simple[1], simple[2]], [True]))
        elif (separator := _separator(line, usual, spaced_pairs)) == "<":
            chains += (found := arrows.chains_in(_bare(line, document.has_hashed_names), number))
            cells = [operand for each in found for operand in each.operands if "," not in operand]
        else:
            plain.append(_plain_line(line, number, separator, document.has_hashed_names))
            cells = plain[-1].cells if separator or "\0G" not in line else []  # It may be a pair in brackets.
            if len(cells) > 2:  # It may be a title, or one name among lines with another separator.
                cells, wordy = [], wordy + 1
                if separator != " " or (wordy > _MOST_TITLE_LINES and not chains and usual not in document.sample):
                    raise _too_many(next(entry for entry in plain if len(entry.cells) > 2), options)
        names.update(cells)
        if len(names) > most and options.format != "incidence":
            check("elements", len(names), "the order", exact=False)
    plain = _with_spaces_settled(plain, chains, options)
    _check(plain, chains, options)
    return [Row(line.number, line.cells, tuple(line.cells) if line.quoted else ()) for line in plain], chains


def _too_many(line: _Line, options: Options) -> Misfit:
    return Misfit(
        line.number,
        f"has {len(line.cells)} names where a pair was expected, {quoted(line.separator.join(line.cells))}; quote "
        f"names that have spaces, write a chain as 'a < b < c', or choose two columns with {options.say('columns')}",
    )


def _separator(line: str, usual: str, spaced_pairs: bool) -> str:
    """One of the delimiters, a space, '<' for arrows, or nothing for a lone name."""
    if spaced_pairs and _PAIR_WITH_SIGNS.fullmatch(line):
        return " "
    if stands_apart(line) or in_every_part(line):
        return "<"
    for separator in _DELIMITERS:
        if separator in line.strip(" \t;," if separator == "\t" else " \t;" if separator == ";" else " \t"):
            return usual if usual in line.strip() else separator  # The other one is a part of a name.
    words = line.split()
    if joins(line) and not (spaced_pairs and len(words) == 2):
        return "<"
    return " " if len(words) > 1 else ""


def _bare(line: str, hashed_names: bool) -> str:
    """Without a comment such as #why, and a last semicolon."""
    return (line if hashed_names else re.sub(r"\s#\D.*", "", line)).strip().removesuffix(";")


def _plain_line(line: str, number: int, separator: str, hashed_names: bool) -> _Line:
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
    return _Line(number, cells, separator, is_quoted(line))


def _with_spaces_settled(plain: list[_Line], chains: list[arrows.ArrowChain], options: Options) -> list[_Line]:
    """Words with spaces between may be a pair, one name or a title, if other lines have another separator."""
    others = [(line.number, line.cells, line.quoted) for line in plain if line.separator not in ("", " ")]
    spaced = [line for line in plain if line.separator == " " and not line.quoted]
    if spaced:
        others += [(c.number, list(map(unmask, c.operands)), any(map(is_quoted, c.operands))) for c in chains]
    if not spaced or not others or len(spaced) > max(len(others), 2):
        return _without_title(plain, options)
    names = {cell for _, cells, _ in others for cell in cells}
    spaced_names = any(" " in cell for _, cells, in_quotes in others if not in_quotes for cell in cells)
    styles = len({line.separator for line in plain} - {""}) + bool(chains)
    mentions = Counter(cell for line in plain for cell in line.cells)
    first = min(number for number, _, _ in others)
    settled: list[_Line] = []
    for line in plain:
        whole = " ".join(line.cells)
        is_linked = any(cell in names or mentions[cell] > 1 for cell in line.cells)
        is_on_top = line.number < first and not settled
        if (
            line.separator != " "
            or line.quoted
            or (whole not in names and len(line.cells) == 2 and (styles > 2 or is_linked))
        ):
            settled.append(line)
        elif whole not in names and is_on_top and (whole.endswith(":") or first > line.number + 1 or not spaced_names):
            options.notes.append(f"skipped the title {quoted(whole)}")
        elif whole in names or (spaced_names and not is_linked):
            settled.append(_Line(line.number, [name_in(whole, line.number)], ""))
            if whole not in names and is_on_top:
                fault = f"line {line.number}: {quoted(whole)} may be a title"
                options.doubt(fault, "it as an element", options.skipping([line.number]))
        else:
            advice = "put it in quotation marks if it is one name, or else separate them as in the other lines"
            raise Misfit(line.number, f"{quoted(whole)} is not understood; {advice}", options.skipping([line.number]))
    return settled


def _without_title(lines: list[_Line], options: Options) -> list[_Line]:
    """A first line of three words or more is a title, if none of them comes again."""
    words = lines[0].cells if len(lines) > 1 else []
    is_prose = len(words) > 2 and any(re.match(r"[^\W\d]{3}", word) for word in words)
    if is_prose and set(words).isdisjoint(cell for line in lines[1:] for cell in line.cells):
        options.notes.append(f"skipped the title {quoted(' '.join(words))}")
        return lines[1:]
    return lines


def _check(lines: list[_Line], chains: list[arrows.ArrowChain], options: Options) -> None:
    """Refuse what only looks like names and pairs."""
    if wordy := next((line for line in lines if len(line.cells) > 2), None):
        raise _too_many(wordy, options)
    pairs = [line for line in lines if len(line.cells) > 1 and line.cells[1]]
    if len(pairs) > 1 and {line.cells[0] for line in pairs} in ({"-"}, {"*"}, {"•"}) and not pairs[0].quoted:
        raise Misfit(pairs[0].number, f"{quoted(' '.join(pairs[0].cells))} is an item of a list, and no pair")
    # A lone name with punctuation is believed only beside pairs whose names have it too.
    for line in (line for line in lines if not (line.quoted or (len(line.cells) > 1 and line.cells[1]))):
        sign = re.search(r"[][(){}<>=:|]", line.cells[0])
        related = chain(
            (x for pair in pairs for x in pair.cells), (unmask(x) for each in chains for x in each.operands)
        )
        if sign and not any(sign[0] in name for name in related):
            raise Misfit(line.number, f"{quoted(line.cells[0])} is not understood; if it is a name, quote it")
    only = lines[0] if len(lines) == 1 and not lines[0].quoted else None
    if only and only.separator == "," and all(re.fullmatch(r"\(.*,.*\)", cell) for cell in only.cells):
        raise Misfit(only.number, "these are two pairs; if they are two names, quote them")
