"""What the headings of columns and the keys of records say, as far as words can tell.

Cells decide what a column can be. A heading only gives a direction, or contradicts a reading.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

Side = Literal["lower", "upper"]

# Pairs that say which end is the lower one, wherever they stand; and those that leave it to the order of the columns.
_DIRECTED = (
    "from to", "source target", "source destination", "src dst", "src dest", "src tgt", "lower upper", "tail head",
    "von nach", "predecessor successor", "before after", "origin destination", "smaller larger", "quelle ziel",
    "pred succ", "lesser greater",
)  # fmt: skip
_IN_ORDER = (
    "parent child", "child parent", "node1 node2", "vertex1 vertex2", "nodea nodeb", "object attribute",
    "subclass superclass",
)  # fmt: skip
_END_WORDS = {word for pair in _DIRECTED + _IN_ORDER for word in pair.split()} | {
    "node", "vertex", "element", "task", "package", "name", "cover", "below", "above",
    "job", "step", "activity", "course", "module", "component", "service", "skill", "part", "library",
    "class", "term", "concept", "category",
}  # fmt: skip

# Words for a column that lists what is below, or above, the element of its row.
_SIDE_WORDS: dict[Side, re.Pattern[str]] = {
    "lower": re.compile(
        r"pr[eé]d[eé]c+es\w*|preds?|prereq\w*|preceding|preceden\w+|anteced\w+|vorg(?:ä|ae)nger|previous"
        r"|depends?|dependenc(?:y|ies)|deps?|requires?|required|needs?|needed|follows|followed|blockers?"
        r"|lowercovers?|children"
    ),
    "upper": re.compile(
        r"suc+es+[oe]u?r\w*|succs?|succeeding|nachfolger|next|following|dependents|precedes|preceded|blocks|blocked"
        r"|uppercovers?|parents?|isa"
    ),
}
_WRITTEN_APART = re.compile(r"\b(pre) (?=req)|\b(lower|upper) (?=cover)|\b(is) (?=a$)")
_WRITTEN_TOGETHER = re.compile(r"\b(immediate|depends|\w+ed(?=by)|(?:parent|predecessor|successor)(?=id))(?=\w\w)")
_SAYS_DEPENDS = re.compile(r"\bdependent (?:up)?on\b|\b(?:start|come|run)s? after\b|\bwaits? (?:for|on)\b")
_TURNING_WORDS = {"of", "for", "by", "to"}  # 'Required by' is the other side than 'required'.
_NO_SIDE = re.compile(
    r"\b(?:count|lag|types?|total|num|not|(?:number|no|nr) of|(?:next|previous) to)\b"
    # These may turn the side round, as in 'post deps' and 'depends on me'. Dependents are above in any case.
    r"|\b(?:downstream|post|rev) (?!dependents)(?:dep|req|need)"
    r"|\b(?!dependents)(?:dep|req|need)\w* (?:on )?(?:post|after\w*|me|this|it)$"
    r"|\b(?:blocks|follows|precedes) (?:me|this|it)$"
)
_FILLERS = {
    "immediate",
    "direct",
    "activity",
    "activities",
    "node",
    "step",
    "job",
    "event",
    "s",
    "ids",
    "on",
    *_TURNING_WORDS,
}

_IDENTIFIERS = {"id", "name", "key", "code", "label", "no", "nr", "index", "idx", "#", "site", "station", "object"}
_ROW_WORDS = _IDENTIFIERS | {
    "row", "rowname", "unnamed0", "obj", "item", "element", "title", "task", "alternative", "sample", "plot", "case",
    "run", "trial", "batch", "unit", "product", "model", "subject", "patient", "participant", "respondent", "student",
    "person", "team", "school", "company", "location", "region", "district", "county", "state", "country", "city",
    "zip", "well", "lake", "farm", "objekt", "nummer", "probe", "standort",
}  # fmt: skip
_NAMES_OR_QUANTITIES = {"area", "number", "num", "year", "jahr"}
_QUANTITIES = {
    "price", "cost", "weight", "size", "age", "time", "score", "count", "value", "rate", "rating", "rank", "speed",
    "length", "width", "height", "quality", "risk", "effort", "benefit", "amount", "level", "grade", "day",
    "duration",
}  # fmt: skip
_ONE_NEIGHBOUR = {"parent", "predecessor", "successor", "prerequisite", "requires"}
_COUNTED = {"children", "dependents", "parents", "blocks", "previous", "required", "needed"}
_REMARKS = {"remark", "note", "comment", "description", "bemerkung", "kommentar", "anmerkung"}
_CACHED_HEADINGS = 1024  # Headings whose meaning is remembered, since records repeat their keys.


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold()) or heading


def _plain(heading: str) -> str:
    return _letters(heading).removesuffix("id").removesuffix("node") or heading.casefold()


def _stem(heading: str) -> str:
    """Without a number, 'id' or a plural's 's' at its end."""
    return re.sub(r"s?(?:ids?)?[0-9]*$", "", _letters(heading)) or _letters(heading)


def _words(heading: str) -> list[str]:
    """Those of 'Depends on', 'depends_on', 'dependsOn' and 'DEPENDSON' are the same."""
    spaced = " ".join(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold()))
    spaced = _WRITTEN_APART.sub(lambda found: found[0].rstrip(), spaced)
    return _SAYS_DEPENDS.sub("depends", _WRITTEN_TOGETHER.sub(r"\1 ", spaced)).split()


def _is_filler(word: str) -> bool:
    return word in _FILLERS or _stem(word) in _FILLERS or _stem(word) in _ROW_WORDS


def named_ends(cells: Sequence[str], *, loosely: bool = False) -> tuple[int, int] | None:
    """The columns of the lower and the upper end, if the cells are a header that names both.

    The two may share further words, as 'From task' and 'To task' do: any, if `loosely`, and else only such fillers.
    """
    places: dict[tuple[str, ...], dict[str, int]] = {(): {_plain(cell): j for j, cell in enumerate(cells)}}
    for j, words in enumerate(map(_words, cells)):
        for word in _END_WORDS.intersection(words):
            rest = tuple(other for other in words if other != word)
            if rest and (loosely or all(map(_is_filler, rest))):
                places.setdefault(rest, {})[word] = j
    for place in places.values():
        for pair in _DIRECTED + _IN_ORDER:
            first, second = pair.split()
            if first in place and second in place and (pair in _DIRECTED or place[first] < place[second]):
                return place[first], place[second]
    return None


def names_incidence(cells: Sequence[str]) -> bool:
    return [_stem(cell) for cell in cells] == ["object", "attribute"]


def may_be_quantities(ends: Sequence[str]) -> bool:
    """Whether these names of ends suit two measurements as well."""
    words = {word for end in ends for word in (_plain(end), *_words(end))}
    return any(words.issuperset(pair) for pair in (("lower", "upper"), ("before", "after")))


@lru_cache(maxsize=_CACHED_HEADINGS)
def side_of(heading: str) -> Side | None:
    """Whether a column under this heading would list what is below the element of its row, or what is above it."""
    words = _words(heading)
    if is_issue_link(heading) or "reverse" in words or "inverse" in words:
        words += ["by"] * ("outward" not in words)
    else:
        words = _words(re.sub(r"(?<=\w)\s*\(.*", "", heading)) or words
    found = [(side, i) for i, word in enumerate(words) for side, known in _SIDE_WORDS.items() if known.fullmatch(word)]
    if not found or len({side for side, _ in found}) > 1 or _NO_SIDE.search(" ".join(words)):
        return None
    side, place = found[0]
    if place + 1 < len(words) and words[-1] in _TURNING_WORDS:
        return "upper" if side == "lower" else "lower"
    return side


def is_issue_link(heading: str) -> bool:
    """Jira has a column for each type and direction. 'Inward issue link (Blocks)' lists what blocks the row."""
    return not {"inward", "outward"}.isdisjoint(_words(heading))


def are_alike(first: str, second: str) -> bool:
    """As 'Predecessor 1' and 'Predecessor 2' are."""
    return _words(first) == _words(second)


@lru_cache(maxsize=_CACHED_HEADINGS)
def only_gives_a_side(heading: str, beside: str = "") -> bool:
    """Whether it cannot well be a name, as 'Install prerequisites' can. It may repeat the heading `beside` it."""
    others = [word for word in _words(heading) if not (_is_filler(word) or word in _words(beside))]
    return side_of(heading) is not None and len(others) == 1


def name_a_pair(cells: Sequence[str]) -> bool:
    """Whether two cells are a header by both their words, as 'from, to' and 'task, needs' are, or by a phrase."""
    if named_ends(cells):
        return True
    for heading, beside in (cells, cells[::-1]):
        is_phrase = " " in heading or (len(_words(heading)) > 1 and _share_a_word(heading, beside))
        names_rows = may_name_rows(beside) or _plain(beside) in _END_WORDS or _is_filler(beside.casefold())
        if only_gives_a_side(heading, beside) and (is_phrase or (names_rows and not side_of(beside))):
            return True
    return False


def is_no_count(heading: str) -> bool:
    """Whether numbers under it cannot count or measure, as they can under 'children', 'blocks' or 'previous'."""
    *before, last = _words(heading) or [""]
    return (
        last in ("id", "ids")
        or (bool(before) and last in {"on", *_TURNING_WORDS})
        or _letters(heading) in _ONE_NEIGHBOUR
    )


def is_often_a_count(heading: str) -> bool:
    return _letters(heading) in _COUNTED


def _share_a_word(first: str, second: str) -> bool:
    return not set(_words(first)).isdisjoint(_words(second))


def is_plural(heading: str) -> bool:
    """Whether it promises several names in a cell, as 'predecessors' and 'depends on' do, and 'parent' does not."""
    return any(word.endswith("s") and word not in ("is", "previous") for word in _words(heading))


def may_name_an_end(heading: str) -> bool:
    return _plain(heading) in _END_WORDS or only_gives_a_side(heading)


def are_years(cells: Sequence[str]) -> bool:
    return all(re.fullmatch("(?:19|20)[0-9][0-9]", cell) for cell in cells)


def are_vertex_letters(cells: Sequence[str]) -> bool:
    """The letters that texts on graphs use for the ends of an edge."""
    return "".join(cells).casefold() in ("uv", "ij")


def is_identifier(heading: str) -> bool:
    """Whether whole numbers under this heading are no quantity, wherever the column stands."""
    return _letters(heading) in _IDENTIFIERS or bool(re.search(r"[a-z]I[dD]$|[\W_](?i:id|no|nr|code)\.?$", heading))


def may_name_rows(heading: str) -> bool:
    """Whether a first column under this heading can hold names."""
    return is_identifier(heading) or not {_letters(heading), _stem(heading)}.isdisjoint(
        _ROW_WORDS | _NAMES_OR_QUANTITIES
    )


def only_names_rows(heading: str) -> bool:
    """Whether it cannot hold a quantity too, as it can under 'area', or under a plural such as 'patients'."""
    is_count = _letters(heading) == _stem(heading) + "s" and _stem(heading) not in _IDENTIFIERS
    return may_name_rows(heading) and not is_count and _stem(heading) not in _NAMES_OR_QUANTITIES


def is_quantity(heading: str) -> bool:
    return _stem(heading) in _QUANTITIES


def first_is_a_quantity(cells: Sequence[str]) -> bool:
    """Whether the first heading names a quantity, or looks like the second, as p and q or q1 and q2 do."""
    first, second = (_stem(cell) for cell in cells[:2])
    return is_quantity(cells[0]) or first == second or len(first) == len(second) == 1 or first.isdigit()


def is_title_of_row(heading: str) -> bool:
    return _letters(heading).endswith(("name", "title", "label"))


def describes_rows(heading: str) -> bool:
    """Whether it says what a row is, as 'Activity' and 'Task description' do, and 'Owner' does not."""
    return all(_is_filler(word) or word == "description" for word in _words(heading))


def is_remark(heading: str) -> bool:
    return _stem(heading) in _REMARKS
