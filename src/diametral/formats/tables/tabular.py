"""Telling apart what comes in rows and columns: edge lists, cross tables, order matrices and indicator tables."""

import re
import unicodedata

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options, Reading, ambiguous
from diametral.formats.relations import edge_lines, edges
from diametral.formats.tables import crosses, grid, indicators
from diametral.formats.tables.grid import Grid
from diametral.formats.tables.numbers import is_number

_INDICATORS = ("an indicator table", "--format indicators")
_EDGES = ("an edge list", "--format edges")


def read_text(text: str, options: Options) -> Reading:
    text = grid.without_trailer(unicodedata.normalize("NFC", text))
    separator, width = grid.sniff(text)
    if options.format in ("cross", "matrix", "indicators") or options.columns or options.lower_is_better:
        return read_grid(grid.from_text(text, separator, options), options)
    if (width > 2 or separator == "|") and not edge_lines.has_arrows(text):
        table = grid.from_text(text, separator, options)
        # Words with spaces between them are no table, and the edge list's reader says which line is wrong.
        if separator != " " or _kind(table, options) != "edges" or edges.named_ends(table.rows[0].cells):
            return read_grid(table, options)
        options.notes.clear()
    lines = edge_lines.split(text, options)
    if options.format is None and all(len(line.cells) <= 2 and line.style != "<" for line in lines):
        rows = [line.cells for line in lines if len(line.cells) == 2]
        if _two_columns(rows) == "cross":
            return read_grid(grid.from_text(text, separator, options), options)
    return edges.read_lines(lines, options)


def read_grid(table: Grid, options: Options) -> Reading:
    kind = options.format or _kind(table, options)
    if options.lower_is_better and kind != "indicators":
        raise DiametralError("--lower-is-better is for indicator tables")
    if kind == "indicators":
        return indicators.read(table, options)
    if kind in ("cross", "matrix"):
        return crosses.read(table, options)
    return edges.read_table(table, options)


def _two_columns(rows: list[list[str]]) -> str:
    """Two columns are edges, unless the second clearly holds values for the names in the first."""
    if len(rows) < 3 or edges.named_ends(rows[0]):
        return "edges"
    (corner, heading), names, values = rows[0], [row[0] for row in rows[1:]], [row[1] for row in rows[1:]]
    if len(set(names)) == len(names) and not set(names) & {corner, heading, *values}:
        if all(map(crosses.is_mark, values)) and not crosses.is_mark(heading):
            if not corner:
                return "cross"
            if len(set(values)) > 1:
                raise ambiguous("these two columns", ("a cross table", "--format cross"), _EDGES)
        if all(map(is_number, values)) and not is_number(heading) and not any(map(is_number, names)):
            raise ambiguous("these two columns", _INDICATORS, _EDGES)
    return "edges"


def _kind(table: Grid, options: Options) -> str:
    if options.lower_is_better:
        return "indicators"
    head, body = table.rows[0].cells, [row.cells for row in table.rows[1:]]
    if table.width <= 2:
        return _two_columns([head, *body]) if table.width == 2 else "edges"
    chosen = [table.column(key) for key in options.columns]
    if len(chosen) in (0, 2) and edges.named_ends([head[j] for j in chosen] if chosen else head):
        return "edges"
    columns = [[cells[j] for cells in body] for j in chosen or range(1, table.width)]
    cells = [cell for column in columns for cell in column]
    if len(chosen) == 2 and 0 in chosen and options.row_names is not False:
        return "edges"
    if not cells:
        return "edges"
    if all(map(crosses.is_mark, cells)):
        return "cross"
    filled = [cell for cell in cells if cell]
    if 2 * sum(crosses.is_mark(cell) and not is_number(cell) for cell in filled) > len(filled) and not _linked(body):
        return "cross"
    numeric = [2 * sum(map(is_number, column)) >= max(1, sum(map(bool, column))) for column in columns]
    if sum(not (crosses.is_mark(cell) or is_number(cell)) for cell in filled) * 10 < len(filled) and all(
        crosses.is_mark(cell) for cell in filled if is_number(cell)
    ):
        return "cross"
    if not any(numeric) or (not chosen and not numeric[0] and (table.width == 3 or _linked(body))):
        return "edges"
    if not chosen and table.width == 3 and _linked(body) and len({cells[0] for cells in body}) < len(body):
        raise ambiguous(
            f"the table headed {quoted(', '.join(head))}",
            ("edges with weights", "--format edges --columns 1,2"),
            ("an indicator table without names", "--format indicators --no-row-names"),
        )
    return "indicators"


def _linked(body: list[list[str]]) -> bool:
    """Whether the first two columns draw on the same names."""
    return any(re.search(r"\w", name) for name in {cells[0] for cells in body} & {cells[1] for cells in body})
