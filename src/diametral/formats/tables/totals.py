"""Rows of totals. 'Total' is also a name, so a row is dropped only if it holds the sums."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from diametral._text import quoted
from diametral.formats import numbers
from diametral.formats.tables.marks import Uncalculated, is_cross, is_mark, is_meant_as_number

_LABEL = re.compile(r"(?i)(?:grand |column )?(?:totals?|sums?|summe|gesamt|insgesamt|all|overall|σ|∑)\s*:?")
_FLOAT_ERROR = 1e-12  # A spreadsheet adds in floating point.


def kept(rows: Sequence[tuple[int, list[str]]], notes: list[str]) -> list[int]:
    """The places of the rows that stay. The first of them may be a header."""
    labelled = [
        (i, j) for i in {1, len(rows) - 1} if 0 < i < len(rows) > 2
        for j, cell in enumerate(rows[i][1]) if _LABEL.fullmatch(cell)
    ]  # fmt: skip
    for i, j in sorted(labelled, reverse=True):
        line, total = rows[i]
        others = [cells for k, (_, cells) in enumerate(rows) if k != i]
        values = [k for k, cell in enumerate(total) if is_meant_as_number(cell) and (k or rows[0][1][0])]
        if not values or any(total[j] in cells for cells in others[1:]):
            continue
        if any(all(_is_sum(total[k], [cells[k] for cells in body]) for k in values) for body in (others[1:], others)):
            notes.append(f"left out the row {quoted(total[j])} in line {line}, which holds the sums")
            return [k for k in range(len(rows)) if k != i]
        if total[j].casefold() not in ("all", "overall"):
            notes.append(f"the row {quoted(total[j])} in line {line} is kept, since it does not hold the sums")
    return list(range(len(rows)))


def _is_sum(total: str, cells: Sequence[str]) -> bool:
    """Sums of rounded numbers may be off by half a last digit for each. Crosses count as 1."""
    if isinstance(total, Uncalculated):
        return total.upper().startswith(("=SUM", "=COUNT"))
    if not all(map(numbers.is_number, filter(None, cells))):
        return all(map(is_mark, cells)) and total == str(sum(map(is_cross, cells)))
    for sign in numbers.SIGNS:
        stated, *parsed = (numbers.parse(cell, sign) for cell in (total, *filter(None, cells)))
        values = [value for value in parsed if value is not None]
        if stated is not None and values and len(values) == len(parsed):
            digit = min(int(value.as_tuple().exponent) for value in (stated, *values))
            slack = Decimal(len(values) + 1).scaleb(digit) / 2 if digit < 0 else 0
            if abs(stated - sum(values)) <= slack or math.isclose(stated, sum(values), rel_tol=_FLOAT_ERROR):
                return True
    return False
