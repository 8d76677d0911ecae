"""Rows through the pipeline: `margins` makes a table, `roles` reads its columns, and a builder makes each claim."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import islice, repeat

from diametral._limits import Limit, check, limit
from diametral._text import MANY_CHOICES, listed
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Claim, Misfit, Question, decide
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Format, Options
from diametral.formats.rows import spreadsheet
from diametral.formats.rows.row import Row, delimited_rows
from diametral.formats.tables import crosses, indicators, margins, roles
from diametral.formats.tables.columns import Column, Table
from diametral.formats.tables.objects import objects_in
from diametral.formats.text.cell_values import digits_of, is_cross
from diametral.formats.text.document import Document
from diametral.formats.text.source import lines_of

FORMATS: tuple[Format, ...] = ("edges", "incidence", "cross", "matrix", "indicators")

_SAMPLED_ROWS = 1000  # Rows that show how a long table can be read. The rest are held to the limits in such batches.
_SPARE = 20  # Keys that may turn out to be no elements: those of comments, totals and missing ends.


def read_workbook(data: bytes, options: Options) -> Reading:
    if options.format not in (None, *FORMATS):
        raise DiametralError(f"a workbook holds tables, and cannot be in the format {options.format}")
    return decide([lambda own: claims(_table(spreadsheet.rows_of(data, own), "", own), own)], options)[1]


def read_matrix(rows: list[Row], options: Options) -> Reading:
    """Values alone, with no row or column of names."""
    table = Table(rows, None, "", range(len(rows[0].cells)))
    return decide([lambda own: _of_objects(table, own)], replace(options, row_names=False))[1]


def text_claims(document: Document, options: Options) -> Iterator[Claim]:
    is_asked = bool(options.column_flags) or options.format in ("cross", "matrix", "indicators")
    if is_asked or document.is_delimited or document.may_be_spaced_table(options):
        text, separator = document.text, document.separator
        if document.has_trailer and options.row_names is None:  # As in PyHasse's tables, which begin with names.
            options = replace(options, row_names=True)
        _check_size(text, separator, options)
        yield from claims(_table(delimited_rows(text, separator), separator, options), options)


def claims(table: Table, options: Options) -> Iterator[Claim]:
    """One for each reading. It ends in a `Misfit` if a reading fails at a cell, or if none is plain."""
    relations, may_be_objects = roles.relations(table, options)
    if table.separator == " " and table.width > 2 and (odd := table.odd_row):  # A missing cell shifts the others.
        may_lack = any(table.columns[-1] in each.columns for each in relations) and len(odd.cells) == table.width - 1
        if may_be_objects or (table.header and not may_lack):
            raise Misfit(odd.line, f"has {len(odd.cells)} cells, unlike the first row")
    found = [claim for each in relations for claim in each.claims(options)]
    yield from found
    for claim in _of_objects(table, options) if may_be_objects else ():
        found.append(claim)
        yield claim
    if not found and (flags := options.given("names", "row_names")) and not options.columns:
        raise Misfit(table.line, f"{flags[0]} is for a table with a row for each element, and this has none")
    has_categories = may_be_objects and any(c.kind == "text" and not c.is_remark for c in table.columns[1:])
    if all(claim.doubtful and not options.format for claim in found) and (len(found) < 2 or has_categories):
        row = table.odd_row if table.odd_row and len(table.odd_row.cells) > 2 else table.header or table.rows[0]
        raise Misfit(
            row.line,
            f"has {len(row.filled)} columns ({listed(row.filled, MANY_CHOICES)}) that are not plainly edges, crosses "
            f"or numbers; make categories attributes with {options.say(scale='nominal')}, choose the two ends of edges "
            f"with {options.say(columns=['LOWER', 'UPPER'])}, or name a column that lists other rows with "
            f"{options.say(predecessors='COLUMN')} or {options.say(successors='COLUMN')}",
        )


def _of_objects(table: Table, options: Options) -> Iterator[Claim]:
    objects = objects_in(margins.without_totals(table, options), options)
    for builder in [crosses.scaled_claims] if options.scale else [crosses.claims, indicators.claims]:
        yield from builder(objects, options)


def _table(rows: Iterable[Row], separator: str, options: Options) -> Table:
    kept = margins.without_comments(list(rows), separator, options) if separator else list(rows)
    return margins.table_of(kept, separator, options)


def _check_size(text: str, separator: str, options: Options) -> None:
    """Refuse a long table before its rows are held, as soon as the reading of its first ones is past a limit."""
    most = 2 * text.count("\n")  # A row has two ends.
    if (
        most < min(limit("elements"), limit("matrix"), limit("concepts"))
        or options.scale
        or options.format == "incidence"
    ):
        return
    with suppress(Question, Misfit):
        scratch = replace(options, notes=[], doubts=[])
        sample = _table(islice(delimited_rows(text, separator), _SAMPLED_ROWS), separator, scratch)
        (name, columns, value), seen = _counter(sample, scratch), set[Hashable]()
        is_bare = not any(sign in text for sign in '" \t' if sign != separator)
        cells = (row.cells for row in delimited_rows(text, separator))
        rows = map(str.split, lines_of(text), repeat(separator)) if is_bare else cells
        places = [sample.places[column.place] for column in columns]
        last = max(places, default=0)
        while places and most > limit(name) and (batch := list(islice(rows, _SAMPLED_ROWS))):
            picked = (row[j] for row in batch if len(row) > last for j in places) if value is None else ()
            profiles = (tuple(value(row[j]) for j in places) for row in batch if len(row) > last) if value else ()
            seen.update(picked, profiles)
            check(name, len(seen) - _SPARE, "the table", exact=False)


def _counter(sample: Table, options: Options) -> tuple[Limit, list[Column], Callable[[str], Hashable] | None]:
    """The limit; and the columns of names, or those whose values together tell the elements apart."""
    relations, may_be_objects = roles.relations(sample, options)
    if not may_be_objects:
        return "elements", [column for each in relations[:1] for column in each.named], None
    objects = objects_in(sample, options)
    if indicators.fits(objects, options):
        return "matrix", [] if relations else indicators.indicators_of(objects, options), digits_of
    # A view of a lattice is found without the rest.
    return "concepts", crosses.attributes_of(objects, options) if options.view.is_whole else [], cache(is_cross)
