"""The headings that are known, for columns and for the keys of records. The manual lists them.

A heading counts only if all its words are known. It gives a direction or raises a question, and never drops a column.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

Side = Literal["lower", "upper"]
OPTION: dict[Side, str] = {"lower": "predecessors", "upper": "successors"}

# The two ends of an edge, the lower first. The last few leave the direction to the sequence of the columns.
_ENDS = (
    "from to", "source target", "source destination", "origin destination", "src dst", "src dest", "src tgt",
    "tail head", "lower upper", "smaller larger", "lesser greater", "before after", "predecessor successor",
    "pred succ", "start end", "von nach", "quelle ziel",
)  # fmt: skip
_ENDS_IN_SEQUENCE = ("parent child", "child parent", "subclass superclass", "object attribute", "u v", "i j")

# What a column lists, seen from the element of its row. 'Of', 'for' or 'by' after such a word turns it round.
_SIDES: dict[Side, re.Pattern[str]] = {
    "lower": re.compile(
        r"pr[eé]d[eé]c+es+[oe]u?r[ea]?s?|preds?|prereq(?:uisite)?s?|preceding|precedences?|antecedents?|previous"
        r"|vorg(?:ä|ae)nger|depends?(?:(?:up)?on)?|dependent(?:up)?on|dependenc(?:y|ies)|deps?|require[sd]?|needs?"
        r"|needed|follows|followed|blockers?|waits(?:for|on)|(?:starts|comes|runs)after|lowercovers?|children"
        r"|inwardlinkblocks|outwardlinkdepends"
    ),
    "upper": re.compile(
        r"suc+es+[oe]u?r[ea]?s?|succs?|succeeding|next|following|nachfolger|dependents|precedes|preceded|blocks"
        r"|blocked|uppercovers?|parents?|isa|outwardlinkblocks|inwardlinkdepends"
    ),
}
# Among those, the words that say that one element needs the other, as 'parent' and 'next' do not.
_NEEDING = re.compile(r"pr[eé]d|prereq|suc|vorg|nachf|dep|require|need|block|waits|after")
_COUNTED = {"children", "dependents", "parents", "blocks", "previous", "required", "needed"}

# Words for what names a row, and for what a row is.
_IDS = {"id", "key", "code", "name", "label", "title", "no", "nr", "index", "idx", "row", "#", "ref", "unnamed"}
_THINGS = {
    "task", "activity", "job", "step", "event", "issue", "course", "module", "package", "component", "service",
    "library", "part", "skill", "node", "vertex", "element", "item", "object", "class", "category", "term", "concept",
    "site", "station", "plot", "sample", "case", "run", "trial", "batch", "unit", "product", "model", "alternative",
    "subject", "patient", "participant", "respondent", "student", "person", "team", "school", "company", "location",
    "region", "district", "county", "state", "country", "city", "zip",
}  # fmt: skip
_FILLERS = _IDS | _THINGS | {"immediate", "direct", "activities", "s"}
_REMARKS = re.compile(r"(?:remark|note|comment|description)s?|(?:bemerkung|anmerkung)(?:en)?|kommentare?")
_CACHED_HEADINGS = 1024  # Headings whose words are remembered, since records repeat their keys.


@lru_cache(maxsize=_CACHED_HEADINGS)
def words(heading: str) -> tuple[str, ...]:
    """Those of 'Depends on', 'depends_on' and 'dependsOn2' are the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[a-z]{4})(?<!val)(?=ids?$)", " ", heading)
    return tuple(re.findall(r"[^\W\d_]+|^#$", spaced.casefold()))


def _telling(heading: str, beside: str = "") -> str:
    """Its words as one, without fillers such as 'task' and 'id', and without those of the heading `beside` it."""
    idle = _FILLERS.union(words(beside))
    return "".join(word for word in words(heading) if word not in idle and word.removesuffix("s") not in idle)


@lru_cache(maxsize=_CACHED_HEADINGS)
def side_of(heading: str, beside: str = "") -> Side | None:
    """Whether a column under this heading lists what is below the element of its row, or what is above it."""
    heading = re.sub(r"^[^ ]+\.(?=\w)", "", heading)  # Of `spec.needs`, the last key counts.
    text = _telling(heading, beside) or _telling(heading)
    for side, known in _SIDES.items():
        if known.fullmatch(text):
            return side
        if (turned := re.fullmatch("(.+)(?:of|for|by)|reverse(.+)", text)) and known.fullmatch(turned[1] or turned[2]):
            return "upper" if side == "lower" else "lower"
    return None


def side_of_needs(heading: str) -> Side | None:
    """The same, but only for a heading that speaks of dependence."""
    return side_of(heading) if _NEEDING.search(_telling(heading)) else None


def hints_at_links(heading: str) -> bool:
    """Whether some word of it would give a side, as in 'post deps'."""
    return any(map(side_of, words(heading)))


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The places of the lower and the upper end. The two may share further words, as 'From town' and 'To town' do."""
    places = {tuple(word for word in words(cell) if word not in ("id", "node")): j for j, cell in enumerate(cells)}
    for pair in _ENDS + _ENDS_IN_SEQUENCE:
        lower, upper = pair.split()
        for found, first in places.items():
            second = places.get(tuple(upper if word == lower else word for word in found), first)
            if second > first or (second < first and pair in _ENDS):
                return first, second
    return None


def may_be_quantities(ends: Sequence[str]) -> bool:
    """Whether these names of ends suit two measurements as well."""
    return not {"lower", "before", "start"}.isdisjoint(word for end in ends for word in words(end))


def name_a_pair(cells: Sequence[str]) -> bool:
    """Whether two cells are a header by both their words, as 'from, to' and 'task, needs' are, or by a phrase."""
    if all(len(cell) < 2 for cell in cells):
        return False
    for heading, beside in (cells, cells[::-1]):
        if side_of(heading, beside) and not side_of(beside) and (names_rows(beside) or len(words(heading)) > 1):
            return True
    if cells[0] != cells[1] and words(cells[0]) == words(cells[1]) in (("node",), ("vertex",)):
        return True
    return bool(named_ends(cells)) and all(_telling(cell) in _END_WORDS for cell in cells)


_END_WORDS = {word for pair in _ENDS + _ENDS_IN_SEQUENCE for word in pair.split()} | {""}


def may_name_an_end(heading: str) -> bool:
    return bool(words(heading)) and (_telling(heading) in _END_WORDS or side_of(heading) is not None)


def names_rows(heading: str) -> bool:
    """Whether it says that the cells are names, as 'site' and 'Loan no' do. A plural such as 'patients' may count."""
    last = "" if heading[-1:].isdigit() else "".join(words(heading)[-1:])  # NO2 and 'run 1' are measured.
    is_thing = last in _THINGS or last in ("ids", "sites", "stations", "objects", "names")
    return last in ("id", "no", "nr", "code") or ((last in _IDS or is_thing) and not _telling(heading))


def is_id(heading: str) -> bool:
    return words(heading)[-1:] in (("id",), ("ids",))


def is_title(heading: str) -> bool:
    return "".join(words(heading)).endswith(("name", "title", "label"))


def is_plural(heading: str) -> bool:
    """Whether it promises several names in a cell, as 'predecessors' and 'depends on' do, and 'parent' does not."""
    return any(word.endswith("s") and word not in ("is", "previous") for word in words(heading))


def is_often_a_count(heading: str) -> bool:
    return "".join(words(heading)) in _COUNTED


def is_remark(heading: str) -> bool:
    return bool(_REMARKS.fullmatch("".join(words(heading))))


def are_years(cells: Sequence[str]) -> bool:
    return all(re.fullmatch("(?:19|20)[0-9][0-9]", cell) for cell in cells)
