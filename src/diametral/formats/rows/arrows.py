"""Written relations: `a < b`, `a > b`, `a --> b`, chains of them, and several in a line.

A comma beside an arrow has three meanings, and each is a reading of its own: it is part of a name (`Paris, France <
Europe`), ends a statement (`a < b, b < c`), or makes a list (`a -> b, c`).
"""

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from diametral._text import quoted
from diametral.formats.claims.asking import Misfit, is_strict
from diametral.formats.options import Format, Offer
from diametral.formats.rows.row import Names, Row
from diametral.formats.text.names import ANY, ARROW, FALLING, POINTING, is_quoted, mask, name_in, unmask

# Beside a pointing arrow, a comparison with a number is part of a name, as in `age < 18 -> minor`.
_BESIDE_POINTING = re.compile(rf"({POINTING}|(?:<=?+|≤)(?!\s*[0-9]))")
# Beside one that stands apart, so is any `<` that does not, as in `x<y -> x≠y`.
_BESIDE_SPACED = re.compile(rf"({POINTING}|(?<=\s)(?:<=?+|≤)(?=\s+[^\s0-9]))")
# Beside a `<` that stands apart, so is any other sign that does not, as in `x>0 < x≠0`.
_BESIDE_LESS = re.compile(rf"(<=?|≤|(?<=\s)(?:{ANY})(?=\s))")
_LABELLED = re.compile(r"(\w+)(?:\s*:\s.*|\[.*[^\W\d]{3}.*\])")


class ArrowChain(NamedTuple):
    """The masked texts between arrows; and for each arrow, whether its left side is the lower."""

    number: int
    operands: list[str]
    rising: list[bool]


class Relation(NamedTuple):
    """One reading, with a row for each arrow."""

    format: Format
    title: str
    rows: list[Row]


def chains_in(line: str, number: int) -> list[ArrowChain]:
    if re.search("<-(?![0-9])|[←↔]", line):
        raise Misfit(number, "arrows point from lower to upper, as in 'a -> b' or 'a < b'")
    if re.search(POINTING, line):
        splitter = _BESIDE_SPACED if re.search(rf"\s(?:{POINTING})\s", line) and ";" not in line else _BESIDE_POINTING
    else:
        splitter = _BESIDE_LESS if re.search(r"\s(?:<=?|≤)\s", line) else ARROW
    chains = []
    for statement in filter(str.strip, line.removesuffix(",").split(";")):
        pieces = [piece.strip() for piece in splitter.split(statement)]
        if not all(pieces):
            raise Misfit(number, "a name is missing beside an arrow")
        chains.append(ArrowChain(number, pieces[::2], [not re.fullmatch(FALLING, sign) for sign in pieces[1::2]]))
    return chains


def readings(chains: Sequence[ArrowChain], others: set[str], asked: Format | None) -> Iterator[Relation]:
    """The readings that account for all the chains. `others` are the names on lines without arrows."""
    statements = _as_statements(chains)
    if statements is not None and asked != "adjacency":
        yield _relation("relations", "several relations in a line", statements, {})
        if asked:
            return
    known = others | {unmask(operand) for chain in chains for operand in chain.operands}
    _check_annotations(chains, known)
    lists = {operand: found for chain in chains for operand in chain.operands if (found := _members(operand, known))}
    if not lists:
        if statements is None:
            yield _relation("edges", "an edge list", chains, {})
        return
    listed = _relation("adjacency", "relations between lists of names", chains, lists)
    sides = ([x.names if isinstance(x, Names) else [x] for x in row.cells if x] for row in listed.rows)
    arcs = [(x, y) for row in sides if len(row) == 2 for x, y in product(*row)]
    has_repeats = any(len(set(members)) < len(members) for members in lists.values())
    are_names = has_repeats or any(x == y for x, y in arcs) or _have_a_form(chains, lists, known)
    mentions = Counter(member for members in lists.values() for member in members)
    inner = {operand for chain in chains for operand in chain.operands[1:-1]}

    def is_surely_a_list(operand: str) -> bool:
        """Each of its members also occurs elsewhere; or it has many, as in `0 < a, b, c < 1`."""
        members = lists[operand]
        elsewhere = all(unmask(member) in known or mentions[member] > 1 for member in members)
        return "," in operand and (elsewhere or (operand in inner and len(members) > 2))

    plain = not are_names and any(map(is_surely_a_list, lists))
    if statements is None and not plain:
        yield _relation("edges", "an edge list with commas or spaces in its names", chains, {}, lists)
    if (is_strict(arcs) and not are_names) or asked == "adjacency" or (statements is None and plain):
        yield listed


def _have_a_form(chains: Sequence[ArrowChain], lists: dict[str, list[str]], known: set[str]) -> bool:
    """Whether no member stands alone, and they are parts of names by their looks.

    So they are if all names have as many parts, as in `Doe, Jane`; or if a part runs on in lower case among names with
    capitals, as in `Dig, then level`.
    """
    operands = {operand for chain in chains for operand in chain.operands}
    if any(unmask(member) in known or is_quoted(member) for members in lists.values() for member in members):
        return False
    if len(lists) == len(operands) > 2 and len({len(members) for members in lists.values()}) == 1:
        return True
    runs_on = all(members[0][:1].isupper() and members[-1][:1].islower() for members in lists.values())
    return runs_on and not any(operand[:1].islower() for operand in operands)


def _check_annotations(chains: Sequence[ArrowChain], known: set[str]) -> None:
    """Other notations put a label on a name, as in `b: why` and `b[Label]`. That must not make a second element."""
    for chain in chains:
        names = [unmask(operand) for operand in chain.operands]
        for operand, name in zip(chain.operands, names, strict=True):
            base = None if is_quoted(operand) else _LABELLED.fullmatch(name)
            if base and base[1] in known and base[1] not in names:
                offers = [Offer("a flowchart", {"format": "mermaid"})] * ("[" in name)
                raise Misfit(chain.number, f"{quoted(name)} is not understood; if it is a name, quote it", *offers)


def _as_statements(chains: Sequence[ArrowChain]) -> list[ArrowChain] | None:
    """The chains cut at each comma or 'and', if there is any and every part has an arrow."""
    result = []
    for chain in chains:
        parts = [re.split(r"\s*,\s*(?:and\s+)?", operand) for operand in chain.operands]
        worded = [re.split(r"\s*,\s*(?:and\s+)?|\s+and\s+", operand) for operand in chain.operands]
        if _repeats_a_name(worded):  # Or else 'and' is part of a name.
            parts = worded
        if len(parts[0]) > 1 or len(parts[-1]) > 1 or any(len(pieces) > 2 for pieces in parts):
            return None
        result.append(ArrowChain(chain.number, parts[0], []))
        for rising, pieces in zip(chain.rising, parts[1:], strict=True):
            result[-1].operands.append(pieces[0])
            result[-1].rising.append(rising)
            result += [ArrowChain(chain.number, [piece], []) for piece in pieces[1:]]
    return result if len(result) > len(chains) else None


def _repeats_a_name(parts: list[list[str]]) -> bool:
    """Whether a name comes again, other than across a single arrow, as it does in `fish < fish and chips`."""
    names = [name for pieces in parts for name in pieces]
    return len(set(names)) < len(names) and all(left[-1] != right[0] for left, right in pairwise(parts))


def _members(operand: str, known: set[str]) -> list[str]:
    """The names that an operand may list: between commas; or in braces or between spaces, if all are known names."""
    if "," in operand:
        return [piece.strip() for piece in operand.split(",")]
    if operand.startswith("\0G") and (text := unmask(operand))[0] in "{[" and text[-1] in "}]":
        pieces = (mask(text[1:-1]) or "").replace(",", " ").split()
    else:
        pieces = operand.split()
    return pieces if len(pieces) > 1 and known.issuperset(map(unmask, pieces)) else []


def _relation(
    format: Format, title: str, chains: Sequence[ArrowChain], lists: dict[str, list[str]], named: Container[str] = ()
) -> Relation:
    """A name with a comma is as exact as a quoted one, since the reading has settled that."""
    rows = []
    for chain in chains:
        cells = [
            Names.of([_name(y, chain) for y in lists[x]]) if x in lists else _name(x, chain) for x in chain.operands
        ]
        exact = tuple(
            cell for cell, x in zip(cells, chain.operands, strict=True) if "," in x or is_quoted(x) or x in named
        )
        exact += tuple(unmask(y) for x in chain.operands for y in lists.get(x, ()) if is_quoted(y))
        if not all(chain.rising) or not chain.rising:  # So that the elements keep the sequence of the file.
            rows += [Row(chain.number, [cell, ""], exact) for cell in cells]
        for pair, rising in zip(pairwise(cells), chain.rising, strict=True):
            rows.append(Row(chain.number, list(pair if rising else pair[::-1]), exact))
    return Relation(format, title, rows)


def _name(piece: str, chain: ArrowChain) -> str:
    if not piece:
        raise Misfit(chain.number, f"a name is missing in {quoted(unmask(' < '.join(chain.operands)))}")
    return name_in(piece, chain.number)
