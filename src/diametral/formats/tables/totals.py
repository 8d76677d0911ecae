"""Rows of totals. 'Total' is also a name, so a row goes only if it holds the sums, and stands among objects."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from diametral._text import quoted
from diametral.formats.claims.asking import may_repair
from diametral.formats.claims.deciding import Arcs
from diametral.formats.options import Options
from diametral.formats.tables.cells import CellGrid
from diametral.formats.text import numbers
from diametral.formats.text.cell_marks import Uncalculated, is_cross, is_mark, is_meant_as_number

_LABEL = re.compile(r"(?i)(?:grand |column )?(?:totals?|sums?|summe|gesamt|insgesamt|all|overall|σ|∑)\s*:?")
_FLOAT_ERROR = 1e-12  # A total may be off by this share of itself, since a spreadsheet adds in floating point.


def without_total(grid: CellGrid) -> CellGrid:
    """For a table of objects."""
    for i, label, holds_sums in _labelled(grid):
        row = f"the row {quoted(label)} in line {grid.rows[i].line}"
        if holds_sums:
            rows, lengths = grid.rows[:i] + grid.rows[i + 1 :], grid.lengths[:i] + grid.lengths[i + 1 :]
            return replace(
                grid, rows=rows, lengths=lengths, notes=[*grid.notes, f"left out {row}, which holds the sums"]
            )
        if label.casefold() not in ("all", "overall"):
            grid = replace(grid, notes=[*grid.notes, f"{row} is kept, since it does not hold the sums"])
    return grid


def elements(grid: CellGrid, names: Iterable[str], arcs: Arcs, options: Options) -> Iterable[str]:
    """Those of a relation. Even a row with the sums may be a task, and it surely is one if it has a neighbour."""
    for i, label, holds_sums in _labelled(grid):
        if holds_sums and label in (names := list(names)) and not any(label in arc for arc in arcs):
            subject = f"{quoted(label)} in line {grid.rows[i].line}"
            if may_repair(options, subject, "an element", "a row of totals"):
                options.notes.append(f"left out {subject}, which holds the sums")
                return [name for name in names if name != label]
    return names


def _labelled(grid: CellGrid) -> Iterable[tuple[int, str, bool]]:
    """The last row and the one below the header, if they are called a total: the place, the word, and if it is one."""
    rows = [row.cells for row in grid.rows]
    for i in (len(rows) - 1, 1) if len(rows) > 2 else ():
        label = next(filter(_LABEL.fullmatch, rows[i]), None)
        values = [k for k, cell in enumerate(rows[i]) if is_meant_as_number(cell) and (k or rows[0][0])]
        others = rows[:i] + rows[i + 1 :]
        if label and values and not any(label in cells for cells in others[1:]):
            bodies = (others[1:], others)  # The first row may be a header.
            yield i, label, any(all(_is_sum(rows[i][k], [x[k] for x in body]) for k in values) for body in bodies)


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
