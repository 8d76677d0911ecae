"""Cross tables, and order matrices, which look the same."""

from collections.abc import Iterator, Sequence
from functools import partial

from diametral._text import distinct, quoted
from diametral.formats.claims.deciding import Claim, Misfit, NearMiss, has_cycle
from diametral.formats.claims.found_orders import Reading, lattice_of, relation
from diametral.formats.options import Options
from diametral.formats.tables.color_column import colored
from diametral.formats.tables.columns import Column
from diametral.formats.tables.objects import Objects
from diametral.formats.text.cell_marks import is_cross, is_mark
from diametral.order.tables import require_distinct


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
        raise Misfit(reading.table.grid.rows[0].line, "no column holds crosses, such as X, 1 or yes")
    reading.table.check(attributes, reading.data)
    _check_marks(reading, attributes, options)
    if options.format != "cross" and (matrix := _matrix_claim(reading, attributes, options)):
        yield matrix
    if options.format != "matrix":
        read = partial(_read_context, reading, attributes, options)
        doubtful = bool(numeric) or reading.is_many_valued(attributes)
        yield Claim("cross", f"a cross table{reading.title}", read, reading.choices, doubtful)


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
    if len(rows) == len(columns) and not reading.table.has_header:
        columns = rows
    elif len(rows) == len(columns) and counted and sorted(rows) != sorted(columns):
        rows = columns
    elif sorted(rows) != sorted(columns):
        if options.format == "matrix":
            line = reading.table.grid.rows[0].line
            raise Misfit(line, "an order matrix is square, with the same names for its rows and its columns")
        return None
    arcs = [(rows[i], columns[k]) for i, k in _crosses(attributes)]
    if options.format is None and (counted or not reading.table.has_header) and (has_cycle(arcs) or len(rows) < 2):
        return None

    def read() -> Reading:
        require_distinct(rows, "rows")
        reading.tell(attributes, "elements", options)
        options.notes.append("a row is below the columns in which it has a cross")
        return relation("order matrix", options, arcs, rows)

    return Claim("matrix", f"an order matrix{reading.title}", read, reading.choices)


def _headings(reading: Objects, attributes: Sequence[Column]) -> list[str]:
    return [column.heading if reading.table.has_header else str(k) for k, column in enumerate(attributes, 1)]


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
