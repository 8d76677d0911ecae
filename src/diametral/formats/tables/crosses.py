"""Tables that give a context: cross tables, order matrices, which look the same, and many-valued tables."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from typing import Any

from diametral._text import counted, distinct, quoted
from diametral.formats.claims.asking import Claim, Misfit, NearMiss, has_cycle
from diametral.formats.claims.found_orders import Reading, lattice_of, lattice_of_context, relation
from diametral.formats.options import Options
from diametral.formats.tables import indicators
from diametral.formats.tables.color_column import colored
from diametral.formats.tables.columns import Column, Table, names_of
from diametral.formats.tables.objects import Objects
from diametral.formats.text import cell_values
from diametral.formats.text.cell_values import is_cross, is_mark
from diametral.order import scales
from diametral.order.context import Context
from diametral.order.scales import Scale
from diametral.order.tables import require_distinct

_NO_VALUE = cell_values.MISSING - {"None", "null"} | {"", "?"}  # 'None' is too often a category.


def attributes_of(reading: Objects, options: Options) -> list[Column]:
    """The columns of marks. If the format is given, a column of 0 and 1 with a stray number in it is one too."""
    if options.columns:
        return reading.data

    def is_attribute(column: Column) -> bool:
        if column.kind == "numbers":
            return bool(options.format) and 2 * sum(map(is_mark, column.cells)) > len(column.cells)
        return column.kind == "marks" or (column.kind == "empty" and not column.is_remark)

    return list(filter(is_attribute, reading.data))


def claims(reading: Objects, options: Options) -> Iterator[Claim]:
    if options.format == "indicators" or options.indicator_flags:
        return
    attributes = attributes_of(reading, options)
    numeric = [column for column in reading.data if column.kind == "numbers"]
    if options.format is None and not _fits(reading, attributes, bool(numeric)):
        return
    if not attributes:
        raise Misfit(reading.table.line, "no column holds crosses, such as X, 1 or yes")
    reading.table.check(attributes, reading.data)
    _check_marks(reading, attributes, options)
    if options.format != "cross" and (matrix := _matrix_claim(reading, attributes, options)):
        yield matrix
    if options.format != "matrix":
        read = partial(_read_context, reading, attributes, options)
        doubtful = bool(numeric) or reading.is_many_valued(attributes)
        yield Claim("cross", "a cross table", read, doubtful=doubtful)


def _fits(reading: Objects, attributes: Sequence[Column], has_numbers: bool) -> bool:
    marks = [column for column in attributes if column.kind == "marks"]
    if any(column.kind in ("numbers", "text") for column in attributes) or not reading.table.rows:
        return False
    if not marks:
        return 0 < len(attributes) == len(reading.data)
    return not (has_numbers and all(column.is_numeric for column in marks))  # Beside numbers, 0 and 1 are numbers.


def _matrix_claim(reading: Objects, attributes: list[Column], options: Options) -> Claim | None:
    """A square table whose rows are named like its columns; or are only counted, and give an order."""
    rows, columns = reading.row_names(), _headings(reading, attributes)
    counted = all(column.is_count and not column.heading for column in reading.names)
    if len(rows) == len(columns) and not reading.table.header:
        columns = rows
    elif len(rows) == len(columns) and counted and sorted(rows) != sorted(columns):
        rows = columns
    elif sorted(rows) != sorted(columns):
        if options.format == "matrix":
            line = reading.table.line
            raise Misfit(line, "an order matrix is square, with the same names for its rows and its columns")
        return None
    arcs = [(rows[i], columns[k]) for i, k in _crosses(attributes)]
    if options.format is None and (counted or not reading.table.header) and (has_cycle(arcs) or len(rows) < 2):
        return None

    def read() -> Reading:
        require_distinct(rows, "rows")
        reading.tell(attributes, "elements", options)
        options.notes.append("a row is below the columns in which it has a cross")
        return relation("order matrix", options, arcs, rows, meaning="order")

    return Claim("matrix", "an order matrix", read)


def _headings(reading: Objects, attributes: Sequence[Column]) -> list[str]:
    return [column.heading if reading.table.header else str(k) for k, column in enumerate(attributes, 1)]


def _check_marks(reading: Objects, attributes: Sequence[Column], options: Options) -> None:
    faulty = [column for column in attributes if not all(map(is_mark, column.values))]
    for row, name in zip(reading.table.rows, reading.row_names(), strict=True):
        for column in faulty:
            if not is_mark(cell := row.cells[column.place]):
                raise NearMiss(
                    row.line,
                    f", row {quoted(name)}, column {column}: {quoted(cell)} is neither a cross nor a blank; "
                    f"mend it, leave the column out with {options.say('columns')}, "
                    f"or make it categories with {options.say(scale='nominal')}",
                )


def _crosses(attributes: Sequence[Column]) -> Iterator[tuple[int, int]]:
    """The row and the attribute of each cross."""
    for k, column in enumerate(attributes):
        crosses = set(filter(is_cross, column.values))
        yield from ((i, k) for i, cell in enumerate(column.cells) if cell in crosses)


def _read_context(reading: Objects, attributes: list[Column], options: Options) -> Reading:
    objects, names = distinct(reading.row_names()), distinct(_headings(reading, attributes))
    reading.tell(attributes, "attributes", options)
    lattice = lattice_of(options, objects, names, ((objects[i], names[k]) for i, k in _crosses(attributes)))
    return colored(lattice, reading.table, objects, options)


def named_scales(table: Table, options: Options) -> dict[Column, Scale]:
    given = scales.parse(options.scale)
    return {column: scale for key, scale in given.items() if key is not None for column in table.chosen(str(key))}


def scaled_claims(reading: Objects, options: Options) -> Iterator[Claim]:
    table, named = reading.table, named_scales(reading.table, options)
    # A first column of categories, or one that is given a scale, holds no names.
    for first in reading.names if options.names is None else ():
        if first in named or not (options.row_names or first.is_distinct):
            reading = reading._replace(names=[], data=reading.data if options.columns else [first, *reading.data])
    wanted = [column for column in reading.data if options.columns or not _is_free_text(column)]
    used = [column for column in table.columns if column in wanted or column in named]
    table.check(used, used)
    yield Claim("cross", "a many-valued table", partial(_read_scaled, reading, used, options))


def _is_free_text(column: Column) -> bool:
    return column.is_remark and (column.is_key or "" in column.cells or not column.values)


def _read_scaled(reading: Objects, used: list[Column], options: Options) -> Reading:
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
                (heading, scales.bitset([i for i, cell in enumerate(column.cells) if cell_values.is_cross(cell)]))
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
    return all(map(cell_values.is_mark, values)) and len({cell_values.family(value) for value in values}) <= 1


def _values(table: Table, column: Column, scale: Scale | None, options: Options) -> list[Any]:
    """Numbers where all cells are, or where an order is asked of mostly numbers; else the texts."""
    present = [i for i, cell in enumerate(column.cells) if cell not in _NO_VALUE]
    values: list[Any] = [None if cell in _NO_VALUE else cell for cell in column.cells]
    scale = scale or scales.parse(options.scale).get(None, Scale("nominal"))
    is_listed = any(not cell_values.is_number(str(step)) for step in scale.steps)
    if scale.kind == "nominal" or is_listed or not column.is_numeric:
        return values
    filled, part = indicators.rows_of(table, present, [column])
    indicators.check_numbers(filled, part, [row.cells[0] for row in filled.rows], options)
    for i, number in zip(present, indicators.values_of(filled, part, options)[0], strict=True):
        values[i] = number
    return values
