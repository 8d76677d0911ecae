"""The order that a table of edges gives; and the pairs of object and attribute that look like one."""

import re
from collections.abc import Iterator
from functools import partial

from diametral._text import FORMULA, counted, listed, quoted
from diametral.formats.claims.deciding import Claim, NearMiss
from diametral.formats.claims.found_orders import Reading, hint_at_incidence, incidence, relation
from diametral.formats.options import Options
from diametral.formats.tables import lags, totals
from diametral.formats.tables.columns import left_out
from diametral.formats.tables.readings.edges import Edges
from diametral.formats.text import cell_marks, headings
from diametral.formats.text.names import has_leftover_syntax

EdgeRows = list[tuple[str, str]]  # An empty name is a missing end.

_GUARDED_FORMULA = re.compile(f"^'(?={FORMULA})")  # Our writer keeps spreadsheets from running a name.
_DASHES = {"-", "--", "---", "–", "—"}


def claims(edges: Edges, options: Options) -> Iterator[Claim]:
    edges.table.check(edges.ends, () if options.columns else edges.table.columns)
    words, answers = _missing_words(edges, options)
    for missing in answers:
        choices, title = dict(edges.choices), edges.title
        if len(answers) > 1:
            choices["na"] = missing
            title += f" in which {listed(sorted(words))} is {'a missing end' if missing else 'a name'}"
        rows = _rows(edges, words if missing else set())
        if options.format != "incidence":
            read = partial(_read_edges, edges, rows, options)
            yield Claim("edges", f"an edge list{title}", read, choices, edges.doubtful)
        if options.format == "incidence" or (not options.format and headings.names_incidence(edges.head)):
            read = partial(_read_incidence, edges, rows, options)
            yield Claim("incidence", f"pairs of object and attribute{title}", read, choices)
    if edges.table.grid.separator and not (edges.table.has_header or options.format or options.columns):
        _check_syntax(edges)


def _check_syntax(edges: Edges) -> None:
    """A header vouches for the cells below it. Without one, a cell with syntax left in it shows another notation."""
    for row in edges.table.rows:
        for column in edges.ends:
            cell = row.cells[column.place]
            if not cell.isalnum() and cell not in row.quoted and has_leftover_syntax(cell):
                raise NearMiss(row.line, f"{quoted(cell)} is not understood; if it is a name, quote it")


def _missing_words(edges: Edges, options: Options) -> tuple[set[str], list[bool]]:
    """Words such as NA among the ends, and whether they stand for a missing end. NA is also North America.

    So may a dash, if it stands in one column only, and no other name is a mere sign.
    """
    names = edges.lower.values | edges.upper.values
    words = names & cell_marks.MISSING
    if (dashes := names & _DASHES - (edges.lower.values & edges.upper.values)) and all(
        re.search(r"\w", x) for x in names - dashes
    ):
        words |= dashes
    if not words:
        return set(), [False]
    if options.na is not None:
        return words, [options.na]
    words -= {cell for row in edges.table.rows for cell in row.quoted}
    top = edges.table.grid.rows[0]
    quotes_all_names = edges.table.has_header and set(top.filled) <= set(top.quoted)  # As R does.
    if quotes_all_names or words <= {"#N/A", "\\N", "<NA>"}:
        return words, [bool(words)]
    return words, [True, False]


def _rows(edges: Edges, missing: set[str]) -> EdgeRows:
    lower, upper = (["" if cell in missing else cell for cell in column.cells] for column in edges.ends)
    if edges.is_ours:
        lower, upper = ([_GUARDED_FORMULA.sub("", cell) for cell in column] for column in (lower, upper))
    return list(zip(_like(lower, upper), _like(upper, lower), strict=True))


def _like(column: list[str], other: list[str]) -> list[str]:
    """pandas writes 2 as 2.0 in a column with gaps, and as 2 in one without."""
    fractional = all(re.fullmatch(r"-?[0-9]+\.0", cell) for cell in column if cell)
    if fractional and "" in column and all(re.fullmatch("-?[0-9]+", cell) for cell in other if cell):
        return [cell.removesuffix(".0") for cell in column]
    return column


def _notes(edges: Edges, rows: EdgeRows, roles: str) -> list[str]:
    """Two bare columns in their order need no word on their roles."""
    table = edges.table
    notes = [*table.grid.notes, *filter(None, [edges.note])]
    if table.has_header or (edges.lower.place, edges.upper.place, table.grid.width) != (0, 1, 2):
        notes.append(roles)
    notes += left_out([column for column in table.filled if column not in edges.ends])
    for column in edges.rest:
        notes += lags.note_on_types(column.cells) if column.values <= lags.TYPES else []
    if halves := sum(not all(row) for row in rows):
        notes.append(f"in {counted(halves, 'row')} an end is missing, and the other only names an element")
    return notes


def _read_edges(edges: Edges, rows: EdgeRows, options: Options) -> Reading:
    arcs = [row for row in rows if all(row)]
    options.notes += _notes(edges, rows, f"column {edges.lower} is below column {edges.upper}")
    hint_at_incidence(arcs, options)
    elements = totals.elements(edges.table.grid, (name for row in rows for name in row if name), arcs, options)
    return relation("edge list", options, arcs, elements)


def _read_incidence(edges: Edges, rows: EdgeRows, options: Options) -> Reading:
    options.notes += _notes(edges, rows, f"objects from column {edges.lower}, attributes from column {edges.upper}")
    return incidence(options, rows)
