"""Rows that sum up the others. 'Total' is also a name, so only a total that holds the sums goes unasked."""

import math
import re
import statistics
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from diametral._text import quoted
from diametral.formats.options import Options
from diametral.formats.rows.row import Row
from diametral.formats.tables.columns import Grid, Table
from diametral.formats.text import cell_values
from diametral.formats.text.cell_values import Uncalculated, is_cross, is_mark, is_meant_as_number
from diametral.order.poset import Poset

_TOTAL = re.compile(r"(?i)(?:grand |column |sub-?)?(?:totals?|sums?|summe|gesamt|insgesamt|all|overall|σ|∑)\s*:?")
_STATISTIC = re.compile(
    r"(?i)(?:.*\s)?(?:averages?|avg|means?|median|mittel(?:wert)?|durchschnitt|ø|std|st\.? ?dev|sd|variance"
    r"|standard deviation|minimum|maximum|(?:grand |sub-?)total)\b\.?(?:\s.*|:)?|total .+"
)
_EXTREME = re.compile(r"(?i)(?:min|max)\.?:?")
_FLOAT_ERROR = 1e-12  # A total may be off by this share of itself, since a spreadsheet adds in floating point.
_FEWEST_SUMMED = 3  # Without a word for it, a row is the sum or the mean of fewer others too often by chance.


def without_total(grid: Grid, options: Options) -> Grid:
    """For a table of objects. Any other row that may be a summary is a doubt."""
    rows = grid.rows
    words = set(filter(_is_label, {cell for row in rows[1:] for cell in row.cells[:2] + row.cells[-1:]}))
    labelled = {i: label for i, row in enumerate(rows[1:], 1) for label in words.intersection(row.cells)}
    others = [row for i, row in enumerate(rows) if i not in labelled]
    if len(labelled) > len(others):  # Then the word is a category.
        return grid
    doubted, totals = [], []
    for i, label in labelled.items():
        found = _statistics(rows[i], others)
        if found and _TOTAL.fullmatch(label) and all("sum" in kinds for kinds in found):
            options.notes.append(f"left out the row {quoted(label)} in line {rows[i].line}, which holds the sums")
            totals.append(i)
        elif _TOTAL.fullmatch(label):
            is_above = all("above" in kinds for kinds in found) and label.casefold() != "all"
            doubted += [rows[i]] if found and (is_above or any(kinds & {"sum", "mean"} for kinds in found)) else []
        elif found and (_STATISTIC.fullmatch(label) or all("extreme" in kinds for kinds in found)):
            doubted.append(rows[i])
    if not labelled and len(rows) > _FEWEST_SUMMED + 1 and len(found := _statistics(rows[-1], rows[:-1])) > 1:
        doubted += [rows[-1]] if set.intersection(*found) & {"sum", "mean"} else []
    _doubt(doubted, options)
    return replace(grid, rows=[row for i, row in enumerate(rows) if i not in totals]) if totals else grid


def doubt_lone_rows(table: Table, order: Poset, options: Options) -> None:
    """For a relation. Even a row with the sums may be a task, and it surely is one if it has a neighbour."""
    for row in table.rows[-1:] + table.rows[:1] if table.grid.width > 2 and table.rows[1:] else ():
        labels = filter(_TOTAL.fullmatch, row.cells)
        if any(name in order and name in order.minimal and name in order.maximal for name in labels):
            found = _statistics(row, [other for other in table.grid.rows if other is not row])
            _doubt([row] if any("above" in kinds for kinds in found) else [], options)


def _doubt(rows: Sequence[Row], options: Options) -> None:
    if rows:
        fault = f"line {rows[0].line}: {quoted(', '.join(rows[0].filled))} may be a summary of the other rows"
        options.doubt(fault, "that row as data", options.skipping([row.line for row in rows]))


def _is_label(cell: str) -> bool:
    return any(word.fullmatch(cell) for word in (_TOTAL, _STATISTIC, _EXTREME))


def _statistics(row: Row, others: Sequence[Row]) -> list[set[str]]:
    """For each number in the row, what it is of the cells in its column. The first of the others may be a header."""
    places = [k for k, cell in enumerate(row.cells) if is_meant_as_number(cell) and (k or others[0].cells[0])]
    columns = [(row.cells[k], [other.cells[k] for other in others]) for k in places]
    return [_statistics_of(stated, cells) | _statistics_of(stated, cells[1:]) for stated, cells in columns]


def _statistics_of(text: str, cells: Sequence[str]) -> set[str]:
    """Sums of rounded numbers may be off by half a last digit for each. Crosses count as 1."""
    if isinstance(text, Uncalculated):
        return {"sum"} if text.upper().startswith(("=SUM", "=COUNT")) else set()
    if not all(map(cell_values.is_number, filter(None, cells))):
        return {"sum"} if all(map(is_mark, cells)) and text == str(sum(map(is_cross, cells))) else set()
    for sign in cell_values.SIGNS:
        stated, *parsed = (cell_values.parse_number(cell, sign) for cell in (text, *filter(None, cells)))
        values = [value for value in parsed if value is not None]
        if stated is not None and values and len(values) == len(parsed):
            digit = min(int(value.as_tuple().exponent) for value in (stated, *values))
            slack = Decimal(1).scaleb(digit) / 2 if digit < 0 else 0
            is_close = math.isclose(stated, sum(values), rel_tol=_FLOAT_ERROR)
            holds = {
                "sum": is_close or abs(stated - sum(values)) <= slack * (len(values) + 1),
                "mean": len(set(values)) > 1 and abs(stated - statistics.mean(values)) <= slack,
                "extreme": stated in (min(values), max(values)),
                "above": stated > sum(values) * Decimal("0.9"),  # Some rows may be left out of a table, or of its sum.
            }
            return {kind for kind, does in holds.items() if does}
    return set()
