"""Families of sets, ordered by inclusion. Those in brackets are found by `bracketed`; here are those without."""

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import partial

from diametral._limits import check
from diametral._text import counted
from diametral.formats.claims.asking import Claim, Misfit
from diametral.formats.claims.found_orders import Reading, described
from diametral.formats.options import Options
from diametral.formats.text.document import Document
from diametral.formats.text.names import masked_lines, name_in
from diametral.order.poset import Poset
from diametral.order.skeleton import Skeleton

# Knowledge structures, as kstIO writes them: the numbers of items and of states, then a row of digits for each state.
_STATES = re.compile(
    r"(?:\s|#.*)*+(?:([0-9]{1,9})\s*\n\s*([0-9]{1,9})\s*\n\s*)??((?:[01]{2,}+[ \t]*(?:\n\s*|\Z)){2,}+)"
)


def announces_states(text: str) -> bool:
    """Whether the text is a knowledge structure whose two counts are right, and so no list of bare numbers."""
    found = _STATES.fullmatch(text)
    return found is not None and (found[1], found[2]) == (str(len(found[3].split()[0])), str(len(found[3].split())))


def claims(document: Document, options: Options) -> Iterator[Claim]:
    if (found := _STATES.fullmatch(document.text)) and len({len(row) for row in found[3].split()}) == 1:
        rows = found[3].split()
        if found[1] and not announces_states(document.text):
            size = f"{counted(len(rows), 'row')} of {len(rows[0])} digits"
            raise Misfit(1, f"{found[1]} items and {found[2]} states are announced, and {size} follow")
        yield claim([frozenset(i for i, bit in enumerate(row, 1) if bit == "1") for row in rows], options)
    elif options.format == "sets" and not re.search(r"(?m)^\s*(?:\w+\s*:?=\s*)?[\[({]", document.sample):
        separator = r"[,;\t]" if re.search(r"[,;\t]", document.sample) else r"\s"
        family = [
            frozenset(name_in(piece.strip(), number) for piece in re.split(separator, line) if piece.strip(" ∅"))
            for number, line in masked_lines(document.text)
        ]
        yield claim(family, options)


def claim(family: Sequence[frozenset[Hashable]], options: Options, *, doubtful: bool = False) -> Claim:
    return Claim("sets", "sets ordered by inclusion", partial(_read, family, options), doubtful=doubtful)


def _read(family: Sequence[frozenset[Hashable]], options: Options) -> Reading:
    ordered = sorted(dict.fromkeys(family), key=len)
    if repeated := len(family) - len(ordered):
        options.notes.append(f"left out {counted(repeated, 'repeated set')}")
    check("matrix", len(ordered), "the family")
    place = {member: j for j, member in enumerate(frozenset().union(*ordered))}
    masks = [sum(1 << place[member] for member in members) for members in ordered]
    return described("sets by inclusion", Poset._of(ordered, Skeleton.by_inclusion(masks)))
