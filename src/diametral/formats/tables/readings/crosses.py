"""Cross tables, and order matrices, which look the same."""

from collections.abc import Iterator, Sequence
from functools import partial

from diametral._text import distinct, quoted
from diametral.formats.claims import Claim, Misfit, NearMiss, has_cycle
from diametral.formats.options import Options
from diametral.formats.orders import Reading, lattice_of, relation
from diametral.formats.tables.columns import Column
from diametral.formats.tables.marks import is_cross, is_mark
from diametral.formats.tables.readings.objects import Roles
from diametral.order.tables import require_distinct


def attributes_of(roles: Roles, options: Options) -> list[Column]:
    """The columns of marks. If the format is given, a column of 0 and 1 with a stray number in it is one too."""
    if options.columns:
        return roles.data

    def is_attribute(column: Column) -> bool:
        if column.kind == "numbers":
            return bool(options.format) and 2 * sum(map(is_mark, column.cells)) > len(column.cells)
        return column.kind == "marks" or (column.kind == "empty" and not column.is_remark)

    return list(filter(is_attribute, roles.data))


def claims(roles: Roles, options: Options) -> Iterator[Claim]:
    if options.format == "indicators" or options.lower_is_better:
        return
    attributes = attributes_of(roles, options)
    numeric = [column for column in roles.data if column.kind == "numbers"]
    if options.format is None and not _fits(roles, attributes, bool(numeric)):
        return
    if not attributes:
        raise Misfit(roles.table.grid.rows[0].line, "no column holds crosses, such as X, 1 or yes")
    roles.table.check(attributes, roles.data)
    _check_marks(roles, attributes)
    if options.format != "cross" and (matrix := _matrix_claim(roles, attributes, options)):
        yield matrix
    if options.format != "matrix":
        read = partial(_read_context, roles, attributes, options)
        doubtful = bool(numeric) or roles.is_many_valued(attributes)
        yield Claim("cross", f"a cross table{roles.title}", read, roles.choices, doubtful)


def _fits(roles: Roles, attributes: Sequence[Column], has_numbers: bool) -> bool:
    marks = [column for column in attributes if column.kind == "marks"]
    if any(column.kind in ("numbers", "text") for column in attributes) or not roles.table.rows:
        return False
    if not marks:
        return 0 < len(attributes) == len(roles.data)
    return not (has_numbers and all(column.is_binary for column in marks))  # Beside numbers, 0 and 1 are numbers.


def _matrix_claim(roles: Roles, attributes: list[Column], options: Options) -> Claim | None:
    """A square table whose rows are named like its columns; or are only counted, and give an order."""
    rows, columns = roles.row_names(), _headings(attributes)
    counted = roles.names is None or (roles.names.is_count and not roles.names.heading)
    if len(rows) == len(columns) and not roles.table.has_header:
        columns = rows
    elif len(rows) == len(columns) and counted and sorted(rows) != sorted(columns):
        rows = columns
    elif sorted(rows) != sorted(columns):
        if options.format == "matrix":
            line = roles.table.grid.rows[0].line
            raise Misfit(line, "an order matrix is square, with the same names for its rows and its columns")
        return None
    arcs = [(rows[i], columns[k]) for i, k in _crosses(attributes)]
    if options.format is None and (counted or not roles.table.has_header) and (has_cycle(arcs) or len(rows) < 2):
        return None

    def read() -> Reading:
        require_distinct(rows, "rows")
        options.notes += [*roles.notes(attributes, "elements"), "a row is below the columns in which it has a cross"]
        return relation("order matrix", options, arcs, rows)

    return Claim("matrix", f"an order matrix{roles.title}", read, roles.choices, arcs=arcs)


def _headings(attributes: Sequence[Column]) -> list[str]:
    return [str(k) if column.heading is None else column.heading for k, column in enumerate(attributes, 1)]


def _check_marks(roles: Roles, attributes: Sequence[Column]) -> None:
    faulty = [column for column in attributes if not all(map(is_mark, column.values))]
    for row, name in zip(roles.table.rows, roles.row_names(), strict=True):
        for column in faulty:
            if not is_mark(cell := row.cells[column.place]):
                raise NearMiss(
                    row.line,
                    f", row {quoted(name)}, column {column}: {quoted(cell)} is neither a cross nor a blank; "
                    "mend it, leave the column out with --columns, or make it categories with --scale nominal",
                )


def _crosses(attributes: Sequence[Column]) -> Iterator[tuple[int, int]]:
    """The row and the attribute of each cross."""
    for k, column in enumerate(attributes):
        crosses = set(filter(is_cross, column.values))
        yield from ((i, k) for i, cell in enumerate(column.cells) if cell in crosses)


def _read_context(roles: Roles, attributes: list[Column], options: Options) -> Reading:
    objects, names = distinct(roles.row_names()), distinct(_headings(attributes))
    options.notes += roles.notes(attributes, "attributes")
    return lattice_of(options, objects, names, ((objects[i], names[k]) for i, k in _crosses(attributes)))
