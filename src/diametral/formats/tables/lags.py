"""The link types and lags of schedules, as in `2FS+3 days`. A lag needs a link type, or ids that are numbers."""

import re
from collections.abc import Iterable, Iterator

from diametral._text import counted, listed

TYPES = {"FS", "SS", "FF", "SF"}

_TYPE = "|".join(sorted(TYPES))
_FINISH_TO_START = {"EA", "FD", "FC"}  # In German, French and Spanish.
_UNIT = r"\s*(?:%|(?![A-Z]{2}\b)[^\W\d]+\.?\??)"
_LAG = rf"(?:\s*[-+−]|(?<=: [FS]{{2}}))\s*[0-9]+(?:(?:[.,][0-9]+)?{_UNIT}|(?:\.[0-9]+)?)"
_UNTYPED = rf"\s*(?:\(|(?=[-+−]))(?:lag)?\s*[-+−]?\s*[0-9]+(?:[.,][0-9]+)?{_UNIT}\)?"

# After a word, the type must be set off, or have a lag with a unit: CSS is no link to C.
_AFTER_WORD = re.compile(
    rf"(?:\s*[-:(\[]\s*|\s+|(?<=[0-9])|(?=..\s*[-+−][ 0-9.,]+[^\W\d]))(?P<type>{_TYPE})(?:{_LAG})?[)\]]?$"
)
# After a number, any two capitals are a type, since other languages have other letters.
_AFTER_NUMBER = re.compile(rf"(?:\s*[-:(\[]?\s*(?P<type>[A-Z]{{2}}|(?i:{_TYPE}))(?:{_LAG})?[)\]]?|{_UNTYPED})$")
_VERSION = r"[-+][0-9]+(?![dwh](?:ays?|e*ks?|o?u?rs?)?$)[^\W\d]+$"  # As in lark-7b, where b is no unit of time.
_GUESSED = re.compile(
    rf"(?:(?P<type>{_TYPE}|(?<=[0-9])[A-Z]{{2}})(?:{_LAG})?|\s*\+\s*[0-9]+|(?!{_VERSION}){_UNTYPED})$"
)
_LONGEST = 30  # Characters at the end of a piece that are searched for a type and a lag, so that long text is quick.


def cuts(piece: str, *, after_number: bool, guessing: bool) -> Iterator[tuple[str, str]]:
    """The name and the link type, for each way in which the piece ends in a type or a lag."""
    for suffix in [_AFTER_NUMBER if after_number else _AFTER_WORD] + [_GUESSED] * guessing:
        if found := suffix.search(piece, max(1, len(piece) - _LONGEST)):
            link_type = (found["type"] or "FS").upper()
            yield piece[: found.start()], "FS" if link_type in _FINISH_TO_START else link_type


def note_on_types(link_types: Iterable[str]) -> list[str]:
    """If a schedule has links other than finish to start, which an order cannot tell apart from those."""
    others = [kind for kind in link_types if kind not in ("", "FS")]
    links = f"{counted(len(others), 'link')} of the type {listed(sorted(set(others)), quote=False)}"
    return [f"{links} read like FS, though only FS puts one task wholly before another"] if others else []
