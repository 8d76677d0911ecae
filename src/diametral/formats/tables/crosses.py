"""Cross tables, and order matrices, which look the same."""

from diametral._text import distinct, quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options, Reading, ambiguous, lattice_of
from diametral.formats.tables.grid import Grid
from diametral.order.tables import require_distinct

_CROSSES = {"x", "1", "1.0", "1,0", "true", "yes", "y", "t", "✓", "✔", "×", "wahr", "ja"}
_BLANKS = {"", ".", "0", "0.0", "0,0", "false", "no", "n", "f", "-", "–", "falsch", "nein"}


def is_mark(cell: str) -> bool:
    return cell.casefold() in _CROSSES or cell.casefold() in _BLANKS


def read(table: Grid, options: Options) -> Reading:
    head = table.rows[0].cells
    # Names such as x and y, or 0 and 1, are marks too; but a header has each once.
    repeats = all(map(is_mark, head[1:])) and (len(set(head[1:])) < len(head) - 1 or "" in head[1:])
    bare = repeats and all(is_mark(row.cells[0]) for row in table.rows)
    if head[0] and options.header is None and not repeats and set(head[1:]) <= {"0", "1", "X", "."}:
        bare = repeats = all(row.cells[0] in ("0", "1") for row in table.rows)
        if not bare:
            raise ambiguous(f"line {table.rows[0].line}", ("a header", "--header"), ("an object", "--no-header"))
    body = table.rows[1:] if (not repeats if options.header is None else options.header) else table.rows
    start = int(not bare if options.row_names is None else options.row_names)
    chosen = [table.column(key) for key in options.columns] or list(range(start, table.width))
    objects = [row.cells[0] if start else str(i) for i, row in enumerate(body, 1)]
    attributes = [head[j] if len(body) < len(table.rows) else str(j - start + 1) for j in chosen]
    found = []
    for i, row in enumerate(body):
        for k, j in enumerate(chosen):
            if not is_mark(cell := row.cells[j]) or (cell and not attributes[k]):
                place = f"line {row.line}, row {quoted(objects[i])}, column {quoted(attributes[k] or j + 1)}"
                fault = "is in a column without a name" if is_mark(cell) else "is neither a cross nor a blank"
                raise DiametralError(f"{place}: {quoted(cell)} {fault}")
            if cell.casefold() in _CROSSES:
                found.append((i, k))
    square = sorted(objects) == sorted(attributes)
    if options.format == "matrix":
        if not square:
            raise DiametralError("an order matrix is square, with the same names for its rows and its columns")
        require_distinct(objects, "rows")
        return options.relation("order matrix", ((objects[i], attributes[k]) for i, k in found), objects)
    if square and options.format is None:
        raise ambiguous(
            "this square table with equal row and column names",
            ("an order matrix", "--format matrix"),
            ("a context", "--format cross"),
        )
    rows, columns = distinct(objects), distinct(attributes)
    return lattice_of(rows, columns, ((rows[i], columns[k]) for i, k in found))
