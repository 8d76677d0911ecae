"""Indicator tables: objects by numbers, with one object below another when it is no better in any column."""

import re
from decimal import Decimal

import numpy as np

from diametral._text import counted, quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options, Reading, ambiguous
from diametral.formats.tables import numbers
from diametral.formats.tables.grid import Grid, Row
from diametral.order.poset import Poset
from diametral.order.tables import dominance


def read(table: Grid, options: Options) -> Reading:
    head = table.rows[0].cells
    start = int(options.row_names is not False)
    chosen = list(dict.fromkeys(table.column(key) for key in options.columns)) or list(range(start, table.width))
    falling = [table.column(key) for key in options.lower_is_better]
    if unused := set(falling).difference(chosen):
        raise DiametralError(f"--lower-is-better names {quoted(head[min(unused)])}, which is not among the indicators")
    if options.header is None and head[0] and all(numbers.is_number(head[j]) for j in chosen):
        raise ambiguous(f"line {table.rows[0].line}", ("a header", "--header"), ("an object", "--no-header"))
    body = table.rows[options.header is not False :]
    if options.header is False:
        head = [str(j + 1) for j in range(table.width)]
    start = int(start and 0 not in chosen)
    names = [row.cells[0] if start else str(i) for i, row in enumerate(body, 1)]
    if start:
        _check_names(body, head[0], options)

    for row, name in zip(body, names, strict=True):
        for j in chosen:
            if not head[j]:
                if row.cells[j]:
                    raise DiametralError(f"line {row.line}: {quoted(row.cells[j])} is in a column without a heading")
            elif not numbers.is_number(cell := row.cells[j]):
                fault = f"{quoted(cell)} is not a number" if cell else "the value is missing"
                raise DiametralError(
                    f"line {row.line}, row {quoted(name)}, column {quoted(head[j])}: {fault}; "
                    "mend it, or leave the column out with --columns"
                )
    cells = np.empty((len(body), len(chosen)), object)
    for k, values in enumerate(_values(body, chosen, head, table.separator, options)):
        cells[:, k] = values
    order = Poset._of(*dominance(names, chosen, cells, None, falling))
    size = f"{counted(len(body), 'row')} × {counted(len(chosen), 'indicator')}"
    return Reading(order, f"indicator table, {size}, {counted(len(order), 'element')}")


def _check_names(body: list[Row], heading: str, options: Options) -> None:
    names = [row.cells[0] for row in body]
    if options.row_names is None and heading and names and all(map(numbers.is_number, names)):
        if len(set(names)) < len(names) or not all(re.fullmatch("[0-9]+", name) for name in names):
            raise ambiguous(
                f"the column {quoted(heading)}", ("names", "--row-names"), ("an indicator", "--no-row-names")
            )
        options.notes.append(f"the numbers under {quoted(heading)} are names; --no-row-names makes them an indicator")
    lines: dict[str, int] = {}
    for row, name in zip(body, names, strict=True):
        if not name:
            raise DiametralError(f"line {row.line}: the row has no name")
        if lines.setdefault(name, row.line) != row.line:
            raise DiametralError(f"lines {lines[name]} and {row.line} are both named {quoted(name)}")


def _values(
    body: list[Row], chosen: list[int], head: list[str], separator: str, options: Options
) -> list[list[Decimal]]:
    """Each column's numbers. Where both decimal signs fit and the order depends on it, the other columns decide."""
    if options.decimal not in (None, *numbers.SIGNS):
        raise DiametralError(f"the decimal sign is '.' or ',', not {quoted(options.decimal)}")
    readings: list[dict[str, list[Decimal]]] = []
    for j in chosen:
        readings.append({})
        faults = []
        for sign in options.decimal or numbers.SIGNS:
            parsed = [numbers.parse(row.cells[j], sign) for row in body]
            if len(values := [value for value in parsed if value is not None]) == len(body):
                readings[-1][sign] = values
            else:
                row = body[parsed.index(None)]
                faults.append(f"{quoted(row.cells[j])} in line {row.line} is no number with the decimal sign {sign!r}")
        if not readings[-1]:
            raise DiametralError(f"column {quoted(head[j] or j + 1)}: {', and '.join(faults)}")
    evidence = {sign for reading in readings if len(reading) == 1 for sign in reading}
    if not evidence and separator in (",", "") and not any("," in row.cells[j] for row in body for j in chosen):
        evidence = {"."}
    result = []
    for j, reading in zip(chosen, readings, strict=True):
        if len(reading) == 2 and len(evidence) != 1 and _ranks(reading["."]) != _ranks(reading[","]):
            row = next(row for row, a, b in zip(body, *reading.values(), strict=True) if a != b)
            raise ambiguous(
                f"line {row.line}, column {quoted(head[j])}: {quoted(row.cells[j])}",
                ("written with a decimal point", "--decimal ."),
                ("with a decimal comma", "--decimal ,"),
            )
        result.append(reading[min(evidence & reading.keys() or reading)])
    return result


def _ranks(values: list[Decimal]) -> list[int]:
    rank = {value: i for i, value in enumerate(sorted(set(values)))}
    return [rank[value] for value in values]
