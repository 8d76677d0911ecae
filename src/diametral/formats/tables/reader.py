"""A table through its four steps: `cells`, `columns`, `readings` and `decision`. What is left becomes claims."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from diametral._limits import limit
from diametral._text import listed
from diametral.errors import DiametralError
from diametral.formats.claims.deciding import Claim, Misfit, decide, gather, nearest
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Format, Options
from diametral.formats.rows import delimited, spreadsheet
from diametral.formats.rows.row import Row
from diametral.formats.tables import decision
from diametral.formats.tables.cells import CellGrid, tidy
from diametral.formats.tables.columns import Tables
from diametral.formats.tables.readings import crosses, edge_claims, indicators, neighbour_claims, objects, scaled
from diametral.formats.tables.readings.objects import Objects
from diametral.formats.tables.size_guard import SizeGuard
from diametral.formats.text.document import Document

FORMATS: tuple[Format, ...] = ("edges", "incidence", "cross", "matrix", "indicators")

# Rows that show how a long table can be read. The rest are held against the limits so many at a time.
_SAMPLED_ROWS = 1000
_MOST_SHOWN_CELLS = 12  # Cells that a refusal lists from a row: enough to know the table again.


def read_workbook(data: bytes, options: Options) -> Reading:
    if options.format not in (None, *FORMATS):
        raise DiametralError(f"a workbook holds tables, and cannot be in the format {options.format}")
    grid = _grid(spreadsheet.rows_of(data, options), "", options)
    return decide(*gather([_claims(grid, options)]), options).read()


def read_matrix(rows: list[Row], options: Options) -> Reading:
    """Values alone, with no row or column of names."""
    options = replace(options, header=False, row_names=False)
    (reading,) = objects.readings(Tables(tidy(rows, "", options)), options)
    return decide(*gather(reader(reading, options) for reader in _readers_of_objects(options)), options).read()


def _readers_of_objects(options: Options) -> list[Callable[[Objects, Options], Iterator[Claim]]]:
    return [scaled.claims] if options.scale else [crosses.claims, indicators.claims]


def text_claims(document: Document, options: Options) -> Iterator[Claim]:
    shape = document.shape
    asked = bool(options.column_flags) or options.format in ("cross", "matrix", "indicators")
    if not (asked or shape.is_table or (not options.format and document.has_arrows_in_cells)):
        return
    if shape.separator == " " and not asked and not document.may_be_spaced_table:
        return
    rows = delimited.rows_of(document.text, shape.separator)
    grid = _grid(rows, shape.separator, options, document.text)
    grid.named_first = document.has_trailer
    for claim in _claims(grid, options):
        if not shape.is_table and not asked:
            if claim.format == "edges":
                yield replace(claim, title="a table of two columns", choices={**claim.choices, "columns": ["1", "2"]})
        elif asked or shape.separator != " " or grid.width > 2 or claim.format != "edges":
            yield claim  # Two names with a space between are left to the reader of lines.


def _grid(rows: Iterator[Row], separator: str, options: Options, text: str | None = None) -> CellGrid:
    """All the rows; but a long table is refused as soon as each reading of its first rows is past a limit."""
    safe = max(_SAMPLED_ROWS, min(limit("elements"), limit("matrix"), limit("concepts")) // 2)  # A row has two ends.
    taken = list(islice(rows, safe))
    if len(taken) == safe:
        guard = SizeGuard(tidy(taken[:_SAMPLED_ROWS], separator, options), options)
        if text and (batches := delimited.bare_cells(text, separator, taken[_SAMPLED_ROWS - 1].line)):
            for cells in batches:
                guard.show(cells)
        else:
            guard.show(row.cells for row in taken[_SAMPLED_ROWS:])
            while batch := list(islice(rows, _SAMPLED_ROWS)):
                guard.show(row.cells for row in batch)
                taken += batch
    return tidy([*taken, *rows], separator, options)


def _claims(grid: CellGrid, options: Options) -> Iterator[Claim]:
    left = decision.readings(grid, options)
    may_shift = left.objects or any(column.place > 1 for found in left.neighbours for column in found.columns)
    if grid.separator == " " and grid.width > 2 and may_shift:
        _check_lengths(grid, left)
    of_objects = _readers_of_objects(options)
    claims, misfits = gather(neighbour_claims.claims(reading, options) for reading in left.neighbours)
    valued, bad_values = gather(reader(reading, options) for reader in of_objects for reading in left.objects)
    if not any(found.is_evident and not found.lists[0].may_be_quantities for found in left.neighbours):
        misfits += bad_values  # Beside lists of names, '5 days' is no damaged number.
    paired, bad_pairs = gather(edge_claims.claims(reading, options) for reading in left.edges)
    claims, misfits = claims + valued + paired, misfits + bad_pairs
    yield from claims
    is_open = not any(options.format or not claim.doubtful for claim in claims)
    has_categories = any(c.kind == "text" and not c.is_remark for reading in left.objects for c in reading.data)
    if claims and is_open and has_categories:
        raise _unknown(grid)
    if misfits:
        raise nearest(misfits)
    if not claims and (flags := options.given("names", "row_names")) and not options.columns:
        raise Misfit(grid.rows[0].line, f"{flags[0]} is for a table with a row for each element, and this has none")
    if is_open and len(claims) < 2:
        raise _unknown(grid)


def _check_lengths(grid: CellGrid, left: decision.Readings) -> None:
    """Between spaces, a missing cell shifts the others. Only a list in the last column may be left off."""
    may_lack = any(each.column.place == grid.lengths[0] - 1 for found in left.neighbours for each in found.lists)
    for row, length in zip(grid.rows[1:], grid.lengths[1:], strict=True):
        if length != grid.lengths[0] and not (may_lack and length >= grid.lengths[0] - 1):
            raise Misfit(row.line, f"has {length} cells, and line {grid.rows[0].line} has {grid.lengths[0]}")


def _unknown(grid: CellGrid) -> Misfit:
    usual = max(set(grid.lengths), key=grid.lengths.count)
    row = next((row for row, length in zip(grid.rows, grid.lengths, strict=True) if length > usual), grid.rows[0])
    cells = listed(row.filled, _MOST_SHOWN_CELLS)
    return Misfit(
        row.line,
        f"has {len(row.filled)} columns ({cells}) that are not plainly edges, crosses or numbers; "
        "make categories attributes with --scale nominal, choose the two ends of edges with --columns LOWER,UPPER, "
        "or name a column that lists other rows with --predecessors COLUMN or --successors COLUMN",
    )
