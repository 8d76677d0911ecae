"""Numbers as people type them, with a decimal point or comma, and digits in groups."""

import re
from decimal import Decimal

SIGNS = ".,"

_PATTERNS = {
    point: re.compile(
        rf"([-+−–]?)[$€£]?\s?((?:[1-9][0-9]{{0,2}}(?:[{other}'’\s][0-9]{{3}})+|[0-9]+)(?:[{point}][0-9]*)?|[{point}][0-9]+)"
        r"([eE][-+]?[0-9]{1,4})?\s?(%?)[$€£]?"
    )
    for point, other in (".,", ",.")
}


def parse(cell: str, point: str) -> Decimal | None:
    """The exact value, if the cell is a number with this decimal sign."""
    if not (found := _PATTERNS[point].fullmatch(cell)):
        return None
    sign, mantissa, exponent, percent = found.groups("")
    plain = re.sub(f"[^0-9{point}]", "", mantissa).replace(",", ".")
    return Decimal(f"{'-' if sign.strip('+') else ''}{plain}e{int(exponent[1:] or 0) - 2 * bool(percent)}")


def is_number(cell: str) -> bool:
    if cell.isascii() and cell.replace(".", "", 1).isdigit():  # Most numbers, and quickly.
        return True
    return not cell[:1].isalpha() and any(pattern.fullmatch(cell) for pattern in _PATTERNS.values())


def digits_of(cell: str) -> str:
    """A quick key that is the same for equal numbers, such as 1.50, 1,5 and 15e-1, and mostly differs for others."""
    bare = cell.replace(".", "")
    return (bare if bare.isdigit() else re.sub(r"[eE].*|\D", "", bare)).strip("0")
