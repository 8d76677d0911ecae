"""Rows through the pipeline: `margins` makes a grid, `roles` reads its columns, and a builder makes each claim."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice

from diametral._limits import Limit, check, limit
from diametral._text import listed, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Claim, Misfit, decide, nearest
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Format, Options
from diametral.formats.rows import spreadsheet
from diametral.formats.rows.row import Row, delimited_rows
from diametral.formats.tables import crosses, indicators, margins, objects, roles
from diametral.formats.tables.columns import Column, Grid
from diametral.formats.tables.neighbours import Neighbours
from diametral.formats.tables.objects import Objects
from diametral.formats.text import cell_values
from diametral.formats.text.cell_values import is_cross
from diametral.formats.text.document import Document

FORMATS: tuple[Format, ...] = ("edges", "incidence", "cross", "matrix", "indicators")
_Keys = Callable[[list[list[str]]], Iterator[Hashable]]

_SAMPLED_ROWS = 1000  # Rows that show how a long table can be read. The rest are held to the limits in such batches.
_SPARE = 20  # Keys that may turn out to be no elements: those of comments, totals and missing ends.
_MOST_SHOWN_CELLS = 12  # Cells that a refusal lists from a row: enough to know the table again.


def read_workbook(data: bytes, options: Options) -> Reading:
    if options.format not in (None, *FORMATS):
        raise DiametralError(f"a workbook holds tables, and cannot be in the format {options.format}")
    return decide([lambda own: claims(_grid(spreadsheet.rows_of(data, own), "", own), own)], options)[1]


def read_matrix(rows: list[Row], options: Options) -> Reading:
    """Values alone, with no row or column of names."""
    options = replace(options, header=False, row_names=False)
    (reading,) = objects.readings(margins.grid_of(rows, "", options), options)
    return decide([partial(builder, reading) for builder in _builders(options)], options)[1]


def text_claims(document: Document, options: Options) -> Iterator[Claim]:
    shape = document.shape
    is_asked = bool(options.column_flags) or options.format in ("cross", "matrix", "indicators")
    has_arrows = not options.format and document.has_arrows_in_cells
    if is_asked or has_arrows or document.is_delimited or (shape.is_table and document.may_be_spaced_table):
        grid = _grid(delimited_rows(document.text, shape.separator), shape.separator, options)
        for claim in claims(replace(grid, named_first=document.has_trailer), options):
            if is_asked or shape.is_table:
                yield claim
            elif claim.format == "edges":
                yield replace(claim, title="a table of two columns", choices={**claim.choices, "columns": ["1", "2"]})


def claims(grid: Grid, options: Options) -> Iterator[Claim]:
    """One for each reading. It ends in a `Misfit` if a reading fails at a cell, or if none is plain."""
    relations, tables = roles.readings(grid, options)
    if grid.separator == " " and grid.width > 2 and (tables or any(isinstance(x, Neighbours) for x in relations)):
        _check_lengths(grid, relations)
    is_header_open = len({each.table for each in relations}) > 1
    builders = [partial(builder, each) for builder in _builders(options) for each in tables]
    builders += [partial(_relation_claims, each, is_header_open) for each in relations]
    found: list[Claim] = []
    misfits: list[Misfit] = []
    for builder in builders:
        try:
            found += builder(options)
        except Misfit as misfit:
            misfits.append(misfit)
    yield from found
    has_lists = any(
        isinstance(x, Neighbours) and x.is_evident and not x.links[0].lists.may_be_values for x in relations
    )
    is_open = not any(options.format or not claim.doubtful for claim in found) and not has_lists
    has_categories = any(c.kind == "text" and not c.is_remark for each in tables for c in each.data)
    if misfits and not (has_lists and found) and not (found and is_open and has_categories):
        raise nearest(misfits)
    if not found and (flags := options.given("names", "row_names")) and not options.columns:
        raise Misfit(grid.rows[0].line, f"{flags[0]} is for a table with a row for each element, and this has none")
    if is_open and (len(found) < 2 or has_categories):
        raise _unknown(grid, options)


def _builders(options: Options) -> list[Callable[[Objects, Options], Iterator[Claim]]]:
    return [crosses.scaled_claims] if options.scale else [crosses.claims, indicators.claims]


def _relation_claims(found: roles.Relation, is_header_open: bool, options: Options) -> Iterator[Claim]:
    has_header, top = found.table.has_header, quoted(" ".join(found.table.grid.rows[0].filled))
    for claim in found.claims(options):
        if is_header_open:
            title = f"{claim.title} {'under the header' if has_header else 'that begins with'} {top}"
            claim = replace(claim, title=title, choices={**claim.choices, "header": has_header})
        yield claim


def _check_lengths(grid: Grid, relations: Sequence[roles.Relation]) -> None:
    """Between spaces, a missing cell shifts the others. Only a list in the last column may be left off."""
    usual = grid.lengths[0]
    may_lack = any(c.place == usual - 1 for each in relations if isinstance(each, Neighbours) for c in each.columns[1:])
    for row, length in zip(grid.rows, grid.lengths, strict=True):
        if length != usual and not (may_lack and length >= usual - 1):
            raise Misfit(row.line, f"has {length} cells, and line {grid.rows[0].line} has {usual}")


def _unknown(grid: Grid, options: Options) -> Misfit:
    usual = max(set(grid.lengths), key=grid.lengths.count)
    row = next((row for row, length in zip(grid.rows, grid.lengths, strict=True) if length > usual), grid.rows[0])
    return Misfit(
        row.line,
        f"has {len(row.filled)} columns ({listed(row.filled, _MOST_SHOWN_CELLS)}) that are not plainly edges, crosses "
        f"or numbers; make categories attributes with {options.say(scale='nominal')}, choose the two ends of edges "
        f"with {options.say(columns=['LOWER', 'UPPER'])}, or name a column that lists other rows with "
        f"{options.say(predecessors='COLUMN')} or {options.say(successors='COLUMN')}",
    )


def _grid(rows: Iterator[Row], separator: str, options: Options) -> Grid:
    """All the rows; but a long table is refused as soon as each reading of its first rows is past a limit."""

    def tidy(some: list[Row], told: Options) -> Grid:
        return margins.grid_of(margins.without_comments(some, separator, told) if separator else some, separator, told)

    safe = max(_SAMPLED_ROWS, min(limit("elements"), limit("matrix"), limit("concepts")) // 2)  # A row has two ends.
    taken = list(islice(rows, safe))
    if len(taken) == safe:
        scratch = replace(options, notes=[], doubts=[])
        sample = tidy(taken[:_SAMPLED_ROWS], scratch)
        counts: list[tuple[Limit, set[Hashable], _Keys]] = [(x, set(), keys) for x, keys in _counts(sample, scratch)]
        done = _SAMPLED_ROWS
        taken += islice(rows, 1)
        while counts and done < len(taken):
            full = [row.cells for row in taken[done:] if len(row.cells) > sample.places[-1]]
            for _, seen, keys in counts:
                seen.update(keys(full))
            if all(len(seen) > limit(name) + _SPARE for name, seen, _ in counts):
                check(counts[0][0], len(counts[0][1]), "the table", exact=False)
            done = len(taken)
            taken += islice(rows, _SAMPLED_ROWS)
    return tidy([*taken, *rows], options)


def _counts(sample: Grid, options: Options) -> list[tuple[Limit, _Keys]]:
    """For each reading, its limit and what tells its elements apart; nothing, if one cannot be counted so."""

    def names(columns: Sequence[Column]) -> _Keys:
        places = [sample.places[column.place] for column in columns]
        return lambda rows: (cells[j] for cells in rows for j in places)

    def profiles(columns: Sequence[Column], value: Callable[[str], Hashable]) -> _Keys:
        places = [sample.places[column.place] for column in columns]
        return lambda rows: (tuple([value(cells[j]) for j in places]) for cells in rows)

    if options.format == "incidence" or options.scale:
        return []
    relations, tables = roles.readings(sample, options)
    counts: list[tuple[Limit, _Keys]] = []
    counts += [("elements", names(x.columns[:1] if isinstance(x, Neighbours) else x.columns)) for x in relations]
    for each in tables:
        if indicators.fits(each, options):
            counts.append(("matrix", profiles(indicators.indicators_of(each, options), cell_values.digits_of)))
        elif not options.view.is_whole:
            return []  # A view of a lattice is found without the rest.
        elif columns := crosses.attributes_of(each, options):
            counts.append(("concepts", profiles(columns, cache(is_cross))))
    return counts
