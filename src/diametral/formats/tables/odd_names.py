"""Names that may be slips, or pieces of a file that were not understood.

Such a name is made of other names (`3;4`), or of one and a suffix (`A[Plan]`), or of no word at all (`--`). One that
the order relates to its parts is meant, as `int|str` is above `int`; and so is one whose sign most names have freely.
"""

import re
import unicodedata
from collections.abc import Collection, Container, Sequence
from itertools import filterfalse

from diametral._text import FEW_EXAMPLES, listed, quoted
from diametral.formats.options import Offer, Options
from diametral.formats.rows.row import Names
from diametral.formats.tables.columns import Column, Table
from diametral.formats.tables.lists import Lists, Mention
from diametral.formats.text.cell_values import gives_no_sequence, is_missing
from diametral.formats.text.headings import side_of
from diametral.formats.text.names import has_leftover_syntax
from diametral.order.poset import Poset

_JOINTS = tuple(map(re.compile, (r"\s*[,;]\s*", r"\s*[|&]\s*", r"\s+(?:and|or)\s+", r"\s+")))
_SUFFIX = re.compile(r"\s?[\[({].*[\])}]$|\s?:\s.*|\s?[\\;:,]$|(?<=[0-9])(?:FS|SS|FF|SF)\b.*|\s+//.*")
_BULLET = re.compile(r"^(?:[0-9]+[.)]|[•*–-])\s+")
_NO_WORD = re.compile(r"[-–—=\\/|.:;,<>]{2,}|[–—\\|;,]")
_ALTERNATIVE = re.compile(r"(?i)\s(?:or|oder)\s|/")
_MAY_FOLD = re.compile(r"[^a-z0-9_\0]")  # Without any such sign, each name is its own folded form.
_SIDES = {"before": "upper", "after": "lower"}
_MOST_LINK_TYPES = 12  # A column with more values tells something else.
_SHORTEST_WORD = 3  # Shorter names are symbols, of which a and A are two.
_MOST_TESTED = 100  # Testing a name takes a pass over the covers. So many show whether half of all are suspect.


def doubt_names(order: Poset, exact: Container[str], options: Options) -> None:
    """`exact` are the names that the file vouches for, by quotation marks or by a row of their own."""
    names = order.elements if order._are_own_names else [name for name in order if isinstance(name, str)]
    marked = [name for name in filterfalse(str.isalnum, names) if name not in exact]
    for joint in _JOINTS if not options.list_separator else ():
        if found := _suspects(order, marked, joint):
            signs = (sign.strip() or " " for sign in joint.findall(found[0]))
            fault = f"{listed(found, FEW_EXAMPLES)} looks like a list of other names"
            options.doubt(fault, f"{quoted(found[0])} as one name", _splitting(next(signs)))
    found = _suspects(order, marked, _SUFFIX) + _suspects(order, marked, _BULLET)
    if found := found + [name for name in marked if _NO_WORD.fullmatch(name) or has_leftover_syntax(name)]:
        options.doubt(
            f"{listed(found, FEW_EXAMPLES)} has signs that are not understood", f"{quoted(found[0])} as a name"
        )
    if twins := _twins(order, names, exact):
        fault = f"{listed(twins, FEW_EXAMPLES, quote=False)} differ only in letter case, spacing or a final stop"
        options.doubt(fault, f"{twins[0]} as two elements")


def doubt_lists(table: Table, each: Lists, options: Options) -> None:
    """What a list says that an order cannot, and names without a row. Of each kind, the first is told."""
    found: dict[tuple[str, str], int] = {}
    for i, (own, cell, names) in enumerate(zip(each.key.cells, each.column.cells, each.mentions, strict=True)):
        if names and not own:
            found.setdefault(("stands in a row without a name", "such rows left out"), i)
        if not isinstance(cell, Names) and any(x.overlaps for x in names):
            found.setdefault(("lets tasks overlap, which an order cannot say", "every link as FS"), i)
        if (
            names[1:]
            and _ALTERNATIVE.search(cell)
            and len(_ALTERNATIVE.findall(cell)) > sum(len(_ALTERNATIVE.findall(x.name)) for x in names)
        ):
            found.setdefault(("may give alternatives, which an order cannot say", "each alternative as needed"), i)
        if Mention(own) in names and each.key.is_key and (names[1:] or each.has_gap):
            found.setdefault(("names its own row", "such mentions left out"), i)
    for (fault, plain), i in found.items():
        options.doubt(f"{table.where(i)}: {quoted(each.column.cells[i])} {fault}", plain)
    if each.key.place < 0 and table.rows[-1].line - table.rows[0].line >= len(table.rows):
        options.doubt(f"column {each.column} counts the rows, and some lines are empty", "only filled rows counted")
    if rowless := list(dict.fromkeys(each.rowless)):
        _doubt_rowless(table, each, rowless, options)


def doubt_link_types(columns: Sequence[Column], options: Options) -> None:
    """A further column may say that some links give no sequence, or that they point the other way."""
    for column in (column for column in columns if len(column.values) <= _MOST_LINK_TYPES):
        odd = sorted(filter(gives_no_sequence, column.values))
        is_typed = len(odd) == len(column.values) or re.search("(?i)type|kind|link|rel", column.heading)
        if odd and (is_typed or any(re.search("(?i)fs$|finish|directed", value) for value in column.values - set(odd))):
            options.doubt(f"column {column} has {listed(odd)}, which an order cannot say", "every link as a sequence")
        sides = {_SIDES.get(x.casefold()) or side_of(re.sub("^is ", "", x)) for x in column.values}
        if sides >= {"lower", "upper"}:
            options.doubt(f"column {column} may turn some links round", "all links pointing one way")


def _doubt_rowless(table: Table, each: Lists, rowless: list[str], options: Options) -> None:
    """A name may lack a row only if no other element without neighbours has one, and it is not made of other names."""
    exact = {name for cell in each.column.cells if isinstance(cell, Names) for name in cell.names}
    blanks = [x for x in rowless if x not in exact and (x in ("0", "-1") or is_missing(x)) and options.na is None]
    signs = {x: sign for x in rowless if x not in exact and (sign := _sign_within(x, each.key.values))}
    near = [x for x in rowless if re.sub(r"^\W+|\W+$", "", x) in each.key.values or x.lower() in each.key.values]
    if not (odd := rowless if each.has_gap else [*signs, *near, *(blanks if each.key.is_key else ())]):
        options.notes.append(f"kept {listed(rowless)} without a row")
        return
    offers = [Offer(f"read with {listed(blanks)} as no name", {"na": True})] if blanks else []
    offers += map(_splitting, dict.fromkeys(signs.values()))
    if all(map(str.isdigit, rowless)) and not each.key.is_numeric:
        offers.append(Offer("read with the numbers as those of the rows", {"row_names": False}))
    place = table.where(next(i for i, names in enumerate(each.mentions) if any(x.name == odd[0] for x in names)))
    noun = "record" if table.records else "row"
    fault = f"{place}: there is no {noun} for {listed(odd)}; mend the name, or add the {noun}"
    options.doubt(fault, f"{listed(odd, FEW_EXAMPLES)} as further elements", *offers)


def _splitting(sign: str) -> Offer:
    sign = f" {sign} " if sign.isalpha() else sign
    return Offer(f"read with {sign!r} between names", {"list_separator": sign})


def _sign_within(name: str, others: Collection[str]) -> str | None:
    """The sign at which the name has one of the others as a part, as `B+C` has."""
    for sign in dict.fromkeys(re.findall(r" (?:and|or) |[,;|/&+ ]", name)):
        pieces = [piece.strip() for piece in name.split(sign)]
        if all(pieces) and any(piece in others for piece in pieces):
            return str(sign.strip() or sign)
    return None


def _suspects(order: Poset, names: list[str], sign: re.Pattern[str]) -> list[str]:
    def is_suspect(name: str) -> bool:
        """A list with commas may well have a member that stands nowhere else."""
        parts = sign.split(name.strip("([{}])")) if sign in _JOINTS else [sign.sub("", name)]
        known = [part for part in parts if part in order and part != name]
        return bool(known) and (len(known) == len(parts) or sign is _JOINTS[0]) and not _is_related(order, name, known)

    having = list(filter(sign.search, names))
    having = having[:: 1 + len(having) // _MOST_TESTED]
    found = list(filter(is_suspect, having))
    return found if 2 * len(found) >= len(having) or sign is _BULLET else []


def _is_related(order: Poset, name: str, others: list[str]) -> bool:
    above, below = order._skeleton.cones(order._index[name])
    return all(above[x] or below[x] for x in order._numbers(others))


def _twins(order: Poset, names: Collection[str], exact: Container[str]) -> list[str]:
    first: dict[str, str] = {}
    found = []
    for name in names if _MAY_FOLD.search("\0".join(names)) else ():
        folded = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".,;")
        twin = first.setdefault(folded, name)
        if twin != name and len(folded) >= _SHORTEST_WORD and not (twin in exact and name in exact):
            found.append((twin, name))
    return [f"{quoted(x)} and {quoted(y)}" for x, y in found[:_MOST_TESTED] if not _is_related(order, x, [y])]
