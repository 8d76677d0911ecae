"""What a single cell can be: a number as people type it, a cross, a blank, or a missing value."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

SIGNS = ".,"

_PATTERNS = {
    point: re.compile(
        rf"([-+−–]?)[$€£]?\s?((?:[1-9][0-9]{{0,2}}(?:[{other}'’\s][0-9]{{3}})+|[0-9]+)(?:[{point}][0-9]*)?|[{point}][0-9]+)"
        r"([eE][-+]?[0-9]{1,4})?\s?(%?)[$€£]?"
    )
    for point, other in (".,", ",.")
}
# The ways to say yes and no that go together.
_PAIRS = (
    ({"1"}, {"0"}),
    ({"x", "×", "✓", "✔", "✔️", "✅"}, {".", "-", "–"}),
    ({"true", "wahr"}, {"false", "falsch"}),
    ({"yes", "ja"}, {"no", "nein"}),
    ({"y"}, {"n"}),
    ({"t"}, {"f"}),
)
_CROSSES = {mark for crosses, _ in _PAIRS for mark in crosses}
_FAMILY = {mark: i for i, (crosses, blanks) in enumerate(_PAIRS) for mark in crosses | blanks} | {"": 1}

# As R, pandas, SQL and spreadsheets write a missing value.
MISSING = {"NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"}
GAPS = {"..", "...", "…", ":", "?"}  # As the World Bank, Eurostat and Weka write one. Elsewhere, these may be names.
# As people say that a value is not known, and as a spreadsheet says that it could not compute one.
_NO_VALUE = re.compile(r"(?i:missing|unknown|no data|tb[acd]|n\.d\.|k\. ?a\.)|: [a-z]+|#[A-Z][A-Z/0]+[!?]?")
# As people say that a list is empty.
_NONE = re.compile(
    r"(?i)[-–—−_/\\.\s∅]*|\[ *\]|\{ *\}|character\(0\)|"
    r"\(?(?:none|nil|null|nothing|n[./]?a\.?|no(?: pre\w+| dep\w+)?)\)?"
    r"|keine?r?|aucune?|ningun[oa]|nessun[oa]|nenhuma?|geen|нет|无|なし"
)
_DAMAGED_NUMBER = re.compile(
    r"[<>≤≥~≈]=?\s*[-+]?[0-9.,]+|[-+]?[0-9][0-9.,]*\s?[^\s0-9]{1,4}|#[A-Z/0]+[!?]|(?i:-?inf\w*)"
    r"|[-+]?[0-9.,]+ ?(?:(?:±|\+/?-) ?[0-9.,]+|\([-0-9.,–% ]+\))|\*+[-+]?[0-9.,]+\*+|[0-9]+(?::[0-9]{2}(?:\.[0-9]+)?)+"
)
# The kinds of link that put no task wholly before another, as schedules and graph tools spell them.
_NO_SEQUENCE = re.compile(r"(?i)(?:\w+_)?(?:ss|ff|sf)|start\W*to\W*(?:start|finish)|finish\W*to\W*finish|undirected")
_CACHED_MARKS = 256  # Cells whose plain form is remembered. A cross table repeats a handful of marks.


def parse_number(cell: str, point: str) -> Decimal | None:
    """The exact value, if the cell is a number with this decimal sign."""
    if cell.isascii() and cell.replace(point, "", 1).isdigit():  # Most numbers, and quickly.
        return Decimal(cell.replace(",", "."))
    if not (found := _PATTERNS[point].fullmatch(cell)):
        return None
    sign, mantissa, exponent, percent = found.groups("")
    plain = re.sub(f"[^0-9{point}]", "", mantissa).replace(",", ".")
    return Decimal(f"{'-' if sign.strip('+') else ''}{plain}e{int(exponent[1:] or 0) - 2 * bool(percent)}")


def first_numbers(cells: Iterable[str], sign: str) -> list[Decimal]:
    """The values up to the first cell that is no number with this decimal sign."""
    values = []
    for cell in cells:
        if (value := parse_number(cell, sign)) is None:
            break
        values.append(value)
    return values


def is_number(cell: str) -> bool:
    if cell.isascii() and cell.replace(".", "", 1).isdigit():  # Most numbers, and quickly.
        return True
    return not cell[:1].isalpha() and any(pattern.fullmatch(cell) for pattern in _PATTERNS.values())


def digits_of(cell: str) -> str:
    """A quick key that is the same for equal numbers, such as 1.50, 1,5 and 15e-1, and mostly differs for others."""
    bare = cell.replace(".", "")
    return (bare if bare.isdigit() else re.sub(r"[eE].*|\D", "", bare)).strip("0")


class Uncalculated(str):
    """The formula of a workbook's cell that has no result."""

    place = ""


@lru_cache(maxsize=_CACHED_MARKS)
def _mark(cell: str) -> str:
    """In lower case, and with 1.0 and 1.00e+00 as 1."""
    if not cell.startswith(("0", "1")):
        return cell.casefold()
    return re.sub(r"\A([01])(?:[.,]0{1,2}|(?:[.,]0*)?e[-+]?0+)\Z", r"\1", cell.casefold())


def is_cross(cell: str) -> bool:
    return _mark(cell) in _CROSSES


def is_mark(cell: str) -> bool:
    """A cross or a blank."""
    return _mark(cell) in _FAMILY


def family(mark: str) -> int:
    """Equal for marks that go together, such as 'yes' and 'no'."""
    return _FAMILY[_mark(mark)]


def says_none(cell: str) -> bool:
    return cell in MISSING or bool(_NONE.fullmatch(cell))


def is_missing(cell: str) -> bool:
    """Where a number should be."""
    return says_none(cell) or cell in GAPS or bool(_NO_VALUE.fullmatch(cell))


def is_word(cell: str) -> bool:
    """Text that is no value."""
    return not (is_mark(cell) or cell in MISSING or is_number(cell))


def is_meant_as_number(cell: str) -> bool:
    """A number, or what stands in for one: '<5', '12 kg', '#DIV/0!', a formula."""
    return is_number(cell) or isinstance(cell, Uncalculated) or bool(_DAMAGED_NUMBER.fullmatch(cell))


def gives_no_sequence(link_type: object) -> bool:
    return isinstance(link_type, str) and bool(_NO_SEQUENCE.fullmatch(link_type))
