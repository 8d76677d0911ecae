"""Tables of edges, and the pairs of object and attribute that look like them."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import product

from diametral._text import counted, listed, quoted
from diametral.formats import headings
from diametral.formats.claims import Claim, NearMiss
from diametral.formats.names import has_leftover_syntax
from diametral.formats.options import Options
from diametral.formats.orders import Reading, incidence, relation
from diametral.formats.relations.edges import hint_at_incidence
from diametral.formats.tables import marks
from diametral.formats.tables.cells import Row
from diametral.formats.tables.columns import Column, left_out
from diametral.formats.tables.readings.ends import Ends, names_in

Rows = list[list[str]]  # Pairs, in which an empty name is a missing end.

_GUARDED_FORMULA = re.compile(r"^'(?='*[-+=@\t\r])")  # Our writer keeps spreadsheets from running a name.


def claims(ends: Ends, options: Options) -> Iterator[Claim]:
    ends.table.check(_used(ends), () if options.columns else ends.table.columns)
    words, answers = _missing_words(ends, options)
    for missing in answers:
        choices, title = dict(ends.choices), ends.title
        if len(answers) > 1:
            choices["na"] = missing
            title += f" in which {listed(sorted(words))} is {'a missing end' if missing else 'a name'}"
        rows = _rows(ends, words if missing else set())
        arcs = [(lower, upper) for lower, upper in rows if lower and upper]
        as_incidence = partial(_read, ends, rows, options, as_incidence=True)
        if options.format != "incidence":
            yield Claim(
                "edges", f"an edge list{title}", partial(_read, ends, rows, options), choices, ends.doubtful, arcs
            )
        if options.format == "incidence" or (
            not options.format and headings.names_incidence([column.heading or "" for column in ends.links[0]])
        ):
            yield Claim("incidence", f"pairs of object and attribute{title}", as_incidence, choices)
    if not (ends.table.has_header or options.format or options.columns):
        _check_syntax(ends)


def _used(ends: Ends) -> list[Column]:
    return list(dict.fromkeys(column for link in ends.links for column in link))


def _check_syntax(ends: Ends) -> None:
    """A header vouches for the cells below it. Without one, a cell with syntax left in it shows another notation."""
    for row in ends.table.rows:
        for column in ends.links[0]:
            cell = row.cells[column.place]
            if row.text and not cell.isalnum() and f'"{cell}"' not in row.text and has_leftover_syntax(cell):
                raise NearMiss(row.line, f"{quoted(cell)} is not understood; if it is a name, quote it")


def _missing_words(ends: Ends, options: Options) -> tuple[set[str], list[bool]]:
    """Words such as NA among the ends, and whether they stand for a missing end. NA is also North America."""
    lower, upper = ends.links[0]
    words = (lower.values | upper.values) & marks.MISSING
    if not words or ends.own:
        return set(), [False]
    if options.na is not None:
        return words, [options.na]
    rows = [row for row in ends.table.rows if not words.isdisjoint(row.cells)]
    words = {word for word in words if not any(f'"{word}"' in row.text for row in rows)}
    header = ends.table.grid.rows[0].text if ends.table.has_header else ""
    quotes_all_names = bool(re.fullmatch(r'(?:"\w*"\W?)+', header))  # As R does.
    if quotes_all_names or words <= {"#N/A", "\\N", "<NA>"}:
        return words, [bool(words)]
    return words, [True, False]


def _rows(ends: Ends, missing: set[str]) -> Rows:
    if own := ends.own:

        def names(row: Row, column: Column) -> list[str]:
            cell = row.cells[column.place]
            return [cell] if column is own else names_in(cell, own.values) or [""]

        links = ((names(row, lower), names(row, upper)) for row in ends.table.rows for lower, upper in ends.links)
        return [[x, y] for lowers, uppers in links for x, y in product(lowers, uppers)]
    lower, upper = (["" if cell in missing else cell for cell in column.cells] for column in ends.links[0])
    if ends.table.grid.separator == "," and ends.table.grid.width == 2:
        lower, upper = ([_GUARDED_FORMULA.sub("", cell) for cell in column] for column in (lower, upper))
    return [list(pair) for pair in zip(_like(lower, upper), _like(upper, lower), strict=True)]


def _like(column: list[str], other: list[str]) -> list[str]:
    """pandas writes 2 as 2.0 in a column with gaps, and as 2 in one without."""
    fractional = all(re.fullmatch(r"-?[0-9]+\.0", cell) for cell in column if cell)
    if fractional and "" in column and all(re.fullmatch("-?[0-9]+", cell) for cell in other if cell):
        return [cell.removesuffix(".0") for cell in column]
    return column


def _read(ends: Ends, rows: Rows, options: Options, *, as_incidence: bool = False) -> Reading:
    table, used = ends.table, _used(ends)
    options.notes += [*table.grid.notes, *ends.notes, *([] if table.has_header else ["no header"])]
    if as_incidence:
        options.notes.append(f"objects from column {used[0]}, attributes from column {used[1]}")
    else:
        options.notes += [f"column {lower} is below column {upper}" for lower, upper in ends.links]
    rest = [column for column in table.columns if column not in used]
    titles = [c for c in rest if ends.own and c.kind == "text" and headings.is_title_of_row(c.heading or "")][:1]
    labels = {x: text for c in titles if ends.own for x, text in zip(ends.own.cells, c.cells, strict=True) if text}
    if titles:
        options.notes.append(f"labels from column {titles[0]}")
    options.notes += left_out([column for column in rest if column not in titles])
    if own := ends.own:
        cells_listed = (cell for column in used if column is not own for cell in column.values)
        if nothing := sorted(cell for cell in cells_listed if not names_in(cell, own.values)):
            options.notes.append(f"{listed(nothing)} stands for no name")
    elif halves := sum(not all(row) for row in rows):
        options.notes.append(f"in {counted(halves, 'row')} an end is missing, and the other only names an element")
    if as_incidence:
        return incidence(options, rows)
    arcs = [(lower, upper) for lower, upper in rows if lower and upper]
    hint_at_incidence(arcs, options)
    return relation("edge list", options, arcs, (name for row in rows for name in row if name), labels)
