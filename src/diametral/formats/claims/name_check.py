"""The check of names that follows every reader. A piece of a file that was not understood most often ends as a name.

Such a name is made of other names (`3;4`), or of one and a suffix (`A[Plan]`), or of no word at all (`--`). One that
the order relates to its parts is meant, as `int|str` is above `int`; and so is one whose sign most names have freely.
"""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import filterfalse

from diametral._text import FEW_EXAMPLES, listed, quoted
from diametral.order.poset import Poset

_JOINTS = tuple(map(re.compile, (r"\s*[,;]\s*", r"\s*[|&]\s*", r"\s+(?:and|or)\s+", r"\s+")))
_SUFFIX = re.compile(r"\s?[\[({].*[\])}]$|\s?:\s.*|\s?[\\;:,]$|(?<=[0-9])(?:FS|SS|FF|SF)\b.*")
_NO_WORD = re.compile(r"[-–—=\\/|.:;,<>]{2,}|[–—\\|;,]")
_MAY_FOLD = re.compile(r"[^a-z0-9_\0]")  # Without any such sign, each name is its own `folded` form.
# Testing a name takes a pass over the covers. So in an order with more elements than this, a sample of them is tested.
_MOST_FOR_ALL_NAMES = 5000
_SAMPLE = 100  # The most names in that sample. They only have to show whether half of all are suspect.


def notes(order: Poset) -> Iterator[str]:
    """What deserves a look among the names of an order."""
    texts = order.elements if order._are_own_names else [name for name in order if isinstance(name, str)]
    marked = list(filterfalse(str.isalnum, texts))
    joined = [name for joint in _JOINTS for name in _suspects(order, marked, joint, joint.split)]
    if joined:
        yield f"{listed(dict.fromkeys(joined), FEW_EXAMPLES)}: read as one name, though it looks like a list of others"
    if suffixed := _suspects(order, marked, _SUFFIX, lambda name: _SUFFIX.split(name)[:1]):
        yield f"{listed(suffixed, FEW_EXAMPLES)}: read as a name of its own, though it is another with a suffix"
    if signs := list(filter(_NO_WORD.fullmatch, marked)):
        yield f"{listed(signs, FEW_EXAMPLES)}: read as a name, though it holds no word"
    if _MAY_FOLD.search("\0".join(texts)):
        yield from lookalikes(texts)


def _suspects(order: Poset, names: list[str], sign: re.Pattern[str], split: Callable[[str], list[str]]) -> list[str]:
    def is_suspect(name: str) -> bool:
        """A list with commas may well have a member that stands nowhere else."""
        parts = split(name)
        known = [part for part in parts if part in order]
        is_made_of_names = len(known) == len(parts) or (bool(known) and sign is _JOINTS[0])
        return is_made_of_names and not _is_related(order, name, known)

    having = list(filter(sign.search, names))
    if len(order) > _MOST_FOR_ALL_NAMES:
        having = having[:: 1 + len(having) // _SAMPLE]
    found = list(filter(is_suspect, having))
    return found if 2 * len(found) >= len(having) else []


def _is_related(order: Poset, name: str, others: list[str]) -> bool:
    above, below = order._skeleton.cones(order._index[name])
    return any(above[x] or below[x] for x in order._numbers(others) if x != order._index[name])


def before_a_label(name: str) -> str | None:
    """The word to which other notations would have added a label, as in `b: why` and `b[Label]`."""
    found = re.fullmatch(r"(\w+)(?:\s*:\s.*|\[.*[^\W\d]{3}.*\])", name)
    return found[1] if found else None


def relates_a_name_to_itself(arcs: Iterable[tuple[Hashable, Hashable]]) -> bool:
    """If splitting at a sign gives such arcs, as it does in `0,0 -> 0,1`, the sign is a part of the names."""
    return any(lower == upper for lower, upper in arcs)


def without_rows(names: Iterable[Hashable], row: str = "row") -> list[str]:
    """A note on names that are listed as neighbours, and have no row or record of their own; if there are any."""
    found = list(dict.fromkeys(names))
    has = f"has no {row}, and is kept as an element" if len(found) == 1 else f"have no {row}, and are kept as elements"
    return [f"{listed(found)} {has}"] if found else []


def folded(name: str) -> str:
    """The same for names that differ only in letter case, spacing, width or a final stop."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".,;") or name


def lookalikes(names: Iterable[Hashable]) -> Iterator[str]:
    """Names that fold alike are most often one name, mistyped."""
    first: dict[str, str] = {}
    twins: dict[str, list[str]] = {"letter case": [], "spacing, width or a final stop": []}
    for name in names:
        if isinstance(name, str) and (twin := first.setdefault(folded(name), name)) != name:
            difference = "letter case" if twin.casefold() == name.casefold() else "spacing, width or a final stop"
            twins[difference].append(f"{quoted(twin)} and {quoted(name)}")
    for difference, found in twins.items():
        if found:
            yield f"{listed(found, FEW_EXAMPLES, quote=False)} differ only in {difference}, and are kept apart"
