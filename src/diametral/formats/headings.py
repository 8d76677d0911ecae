"""What the headings of columns and the keys of records say, as far as words can tell."""

import re
from collections.abc import Sequence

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
# Words for a column that lists what is below, or above, the element of each row.
_BELOW = {
    "predecessor", "immediatepredecessor", "pred", "prerequisite", "prereq", "dependson", "dependency", "dependencie",
    "depend", "dep", "require", "need", "precededby", "previou", "lowercover", "vorgänger", "children",
}  # fmt: skip
_ABOVE = {"successor", "immediatesuccessor", "succ", "followedby", "next", "uppercover", "nachfolger", "parent", "isa"}
_END_WORDS = {word for pair in _DIRECTED + _IN_ORDER for word in pair.split()} | {
    "node", "vertex", "element", "task", "package", "name", "cover", "below", "above",
}  # fmt: skip
_IDENTIFIERS = {"id", "name", "key", "code", "label", "no", "nr", "index", "idx", "#", "site", "station", "object"}
_ROW_WORDS = _IDENTIFIERS | {
    "number", "num", "row", "rowname", "unnamed0", "obj", "item", "element", "title", "year", "task", "alternative",
    "sample", "plot", "case", "run", "trial", "batch", "unit", "product", "model", "subject", "patient", "participant",
    "respondent", "student", "person", "team", "school", "company", "location", "area", "region", "district", "county",
    "state", "country", "city", "zip", "well", "lake", "farm", "objekt", "nummer", "jahr", "probe", "standort",
}  # fmt: skip
_QUANTITIES = {
    "price", "cost", "weight", "size", "age", "time", "score", "count", "value", "rate", "rating", "rank", "speed",
    "length", "width", "height", "quality", "risk", "effort", "benefit", "amount", "level", "grade", "day",
}  # fmt: skip
_REMARKS = {"remark", "note", "comment", "description", "bemerkung", "kommentar", "anmerkung"}


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold()) or heading


def _plain(heading: str) -> str:
    return _letters(heading).removesuffix("id").removesuffix("node") or heading.casefold()


def _stem(heading: str) -> str:
    """Without a number, 'id' or a plural's 's' at its end."""
    return re.sub(r"s?(?:ids?)?[0-9]*$", "", _letters(heading)) or _letters(heading)


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the lower and the upper end, if the cells are a header that names both."""
    place = {_plain(cell): j for j, cell in enumerate(cells)}
    for pair in _DIRECTED + _IN_ORDER:
        first, second = pair.split()
        if first in place and second in place and (pair in _DIRECTED or place[first] < place[second]):
            return place[first], place[second]
    return None


def names_incidence(cells: Sequence[str]) -> bool:
    return [_stem(cell) for cell in cells] == ["object", "attribute"]


def names_bounds(cells: Sequence[str]) -> bool:
    """Whether these names of ends suit two measurements as well."""
    return {_plain(cell) for cell in cells} in ({"lower", "upper"}, {"before", "after"})


def lists_lower(heading: str) -> bool:
    return _stem(heading) in _BELOW


def lists_upper(heading: str) -> bool:
    return _stem(heading) in _ABOVE


def lists_neighbours(heading: str) -> bool:
    return lists_lower(heading) or lists_upper(heading)


def may_name_an_end(heading: str) -> bool:
    return _plain(heading) in _END_WORDS or lists_neighbours(heading)


def are_years(cells: Sequence[str]) -> bool:
    return all(re.fullmatch("(?:19|20)[0-9][0-9]", cell) for cell in cells)


def are_vertex_letters(cells: Sequence[str]) -> bool:
    """The letters that texts on graphs use for the ends of an edge."""
    return "".join(cells).casefold() in ("uv", "ij")


def is_identifier(heading: str) -> bool:
    """Whether numbers under this heading are no quantity, wherever the column stands."""
    return _letters(heading) in _IDENTIFIERS or bool(re.search(r"[a-z]I[dD]$|[\W_](?i:id|no|nr|code)\.?$", heading))


def names_rows(heading: str) -> bool:
    """Whether a first column under this heading holds names."""
    return is_identifier(heading) or not _ROW_WORDS.isdisjoint((_letters(heading), _stem(heading)))


def first_is_a_quantity(cells: Sequence[str]) -> bool:
    """Whether the first heading names a quantity, or looks like the second, as p and q or q1 and q2 do."""
    first, second = (_stem(cell) for cell in cells[:2])
    return first in _QUANTITIES or first == second or len(first) == len(second) == 1 or first.isdigit()


def is_title_of_row(heading: str) -> bool:
    return _letters(heading).endswith(("name", "title", "label"))


def is_remark(heading: str) -> bool:
    return _stem(heading) in _REMARKS
