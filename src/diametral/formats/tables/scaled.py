"""Many-valued tables, which scales turn into contexts."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from diametral._text import counted, distinct
from diametral.formats.claims.deciding import Claim
from diametral.formats.claims.found_orders import Reading, lattice_of_context
from diametral.formats.options import Options
from diametral.formats.tables import indicators
from diametral.formats.tables.color_column import colored
from diametral.formats.tables.columns import Column, Table, names_of
from diametral.formats.tables.objects import Objects
from diametral.formats.text import cell_marks, numbers
from diametral.order import scales
from diametral.order.context import Context
from diametral.order.scales import Scale

_NO_VALUE = cell_marks.MISSING - {"None", "null"} | {"", "?"}  # 'None' is too often a category.


def named_scales(table: Table, options: Options) -> dict[Column, Scale]:
    given = scales.parse(options.scale)
    return {column: scale for key, scale in given.items() if key is not None for column in table.chosen(str(key))}


def claims(reading: Objects, options: Options) -> Iterator[Claim]:
    table, named = reading.table, named_scales(reading.table, options)
    # A first column of categories, or one that is given a scale, holds no names.
    for first in reading.names if options.names is None else ():
        if first in named or not (options.row_names or first.is_distinct):
            reading = replace(reading, names=[], data=reading.data if options.columns else [first, *reading.data])
    wanted = [column for column in reading.data if options.columns or not _is_free_text(column)]
    used = [column for column in table.columns if column in wanted or column in named]
    table.check(used, used)
    yield Claim("cross", f"a many-valued table{reading.title}", partial(_read, reading, used, options), reading.choices)


def _is_free_text(column: Column) -> bool:
    return column.is_remark and (column.is_key or "" in column.cells or not column.values)


def _read(reading: Objects, used: list[Column], options: Options) -> Reading:
    table, named = reading.table, named_scales(reading.table, options)
    given: dict[Hashable | None, Scale] = scales.parse(options.scale)
    falling = table.chosen(options.lower_is_better)
    found: list[scales.Attribute] = []
    kinds: dict[str, list[Column]] = {}
    missing = 0
    for column in used:
        heading = column.heading or str(column.place + 1)
        if column not in named and _is_yes_or_no(column):
            found.append(
                (heading, scales.bitset([i for i, cell in enumerate(column.cells) if cell_marks.is_cross(cell)]))
            )
            kinds.setdefault("yes or no", []).append(column)
            continue
        values = _values(table, column, named.get(column), options)
        scale = named.get(column) or scales.for_other_columns(given, values)
        found += scales.attributes(heading, values, scale, falling=column in falling)
        kinds.setdefault(scale.kind, []).append(column)
        missing += values.count(None)
    reading.tell(used, "columns", options)
    options.notes += [f"{kind}: {names_of(columns)}" for kind, columns in kinds.items()]
    if missing:
        options.notes.append(f"{counted(missing, 'missing value')} gave no attribute")
    objects = distinct(reading.row_names())
    return colored(lattice_of_context(Context._of_attributes(objects, found), options), table, objects, options)


def _is_yes_or_no(column: Column) -> bool:
    """Categories such as x and y are marks too, but do not go together."""
    values = column.values - _NO_VALUE
    return all(map(cell_marks.is_mark, values)) and len({cell_marks.family(value) for value in values}) <= 1


def _values(table: Table, column: Column, scale: Scale | None, options: Options) -> list[Any]:
    """Numbers where all cells are, or where an order is asked of mostly numbers; else the texts."""
    present = [i for i, cell in enumerate(column.cells) if cell not in _NO_VALUE]
    values: list[Any] = [None if cell in _NO_VALUE else cell for cell in column.cells]
    scale = scale or scales.parse(options.scale).get(None, Scale("nominal"))
    is_listed = any(not numbers.is_number(str(step)) for step in scale.steps)
    if scale.kind == "nominal" or is_listed or not column.is_numeric:
        return values
    filled, part = indicators.rows_of(table, present, [column])
    indicators.check_numbers(filled, part, [row.cells[0] for row in filled.rows], options)
    for i, number in zip(present, indicators.values_of(filled, part, options)[0], strict=True):
        values[i] = number
    return values
