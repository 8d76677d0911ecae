"""Lines of names into the pipeline: pairs, written relations and adjacency lists."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from diametral._text import quoted
from diametral.formats.claims.asking import Claim, is_strict
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.relations import sets
from diametral.formats.rows import adjacency, arrows, lines
from diametral.formats.rows.row import Names, Row
from diametral.formats.tables import margins, odd_names, reader
from diametral.formats.tables.columns import Table
from diametral.formats.tables.edges import Edges
from diametral.formats.tables.lists import Lists
from diametral.formats.tables.neighbours import Link, Neighbours
from diametral.formats.text import cell_values, headings
from diametral.formats.text.cell_values import is_number
from diametral.formats.text.document import Document
from diametral.formats.text.names import POINTING
from diametral.order.marks import Meaning
from diametral.order.numbered import NumberedPairs

_SAMPLED_PAIRS = 1000  # So many show whether a second column of numbers could be measurements.


def edge_claims(document: Document, options: Options) -> Iterator[Claim]:
    if document.is_delimited or (not options.format and sets.announces_states(document.text)):
        return
    is_ours = document.text.lstrip().startswith(lines.OWN_OPENING) and not options.header
    pairs = lines.plain_pairs(document) if options.format in (None, "edges") else None
    if data := pairs if is_ours or not pairs else _plain_data(pairs, options):
        yield Claim("edges", "an edge list", partial(_read_pairs, data, is_ours, options))
        return
    rows, chains = lines.split(document, options)
    if chains:
        meaning: Meaning = "graph" if re.search(POINTING, document.sample) else "order"
        for written in arrows.readings(chains, {cell for row in rows for cell in row.cells}, options.format):
            merged = sorted([*map(_as_pair, rows), *written.rows], key=lambda row: row.line)
            kind = "edge list" if written.format == "edges" else "written relations"
            yield Claim(written.format, written.title, partial(_read_edges, merged, kind, options, meaning))
    elif options.format != "adjacency" and (is_ours or not rows):
        exact = [row._replace(quoted=tuple(row.cells)) for row in map(_as_pair, rows)]
        yield Claim("edges", "an edge list", partial(_read_edges, exact, "edge list", options))
    elif options.format != "adjacency":
        told = replace(options, format="edges") if options.format == "relations" else options
        table = margins.table_of(rows, document.separator, told, least_width=2)
        yield from reader.claims(table, told)


def _plain_data(pairs: NumberedPairs, options: Options) -> NumberedPairs | None:
    """The edges, if the pipeline could find nothing else in these pairs. That spares it an object for each line."""
    top, sample = pairs[0], list(pairs[:_SAMPLED_PAIRS])
    seconds = {second for _, second in sample[1:]}
    may_be_values = all(map(cell_values.is_mark, seconds)) or any("." in x and is_number(x) for x in seconds)
    has_titles = any(map(headings.name_a_pair, sample[1 : margins.TOP])) or len(set(sample[: margins.TOP])) < 2
    has_options = options.header or options.list_separator or options.row_names is not None
    if may_be_values or has_titles or has_options or not cell_values.MISSING.isdisjoint(pairs.names):
        return None
    recurs = not set(top).isdisjoint(chain.from_iterable(pairs[1:]))
    if not recurs and top in (("from", "to"), ("source", "target")) and options.header is None:
        options.notes.append(f"column {quoted(top[0])} is below column {quoted(top[1])}")
        return pairs[1:]
    may_be_header = (
        headings.name_a_pair(top) or top[1] == str(len(pairs) - 1) or all(map(is_number, seconds)) != is_number(top[1])
    )
    return (
        pairs
        if not may_be_header and (recurs or margins.above_pairs(top, pairs[1:], delimited=False) is False)
        else None
    )


def _read_pairs(pairs: NumberedPairs, is_ours: bool, options: Options) -> Reading:
    reading = relation("edge list", options, pairs)
    if not is_ours:
        odd_names.doubt_names(reading.order, (), options)
    return reading


def _as_pair(row: Row) -> Row:
    return row if len(row.cells) == 2 else row._replace(cells=[*row.cells, ""])


def _read_edges(rows: list[Row], kind: str, options: Options, meaning: Meaning = "graph") -> Reading:
    table = Table(rows, None, None)
    edges = Edges(table, table.columns[0], table.columns[1])
    return edges.read_context(options) if options.format == "incidence" else edges.read(options, kind, meaning)


def adjacency_claims(document: Document, options: Options) -> Iterator[Claim]:
    """Lists with colons speak for themselves. Bare ones must give each name a line, or they are doubtful."""
    if (found := adjacency.rows_of(document, options)) is None:
        return
    rows, sign = found
    heads, arcs = {row.cells[0] for row in rows}, [(row.cells[0], x) for row in rows for x in row.cells[1:]]
    listed = {name for _, name in arcs}
    is_two_sided, is_doubtful = heads.isdisjoint(listed), False
    if not options.format and sign == ":" and (is_two_sided or len(heads) < len(rows)):
        return
    if not options.format and sign == " ":
        if not is_strict(arcs) or not all(re.search(r"\w", name) for name in heads | listed):
            return
        # An empty line is an object in FIMI, and nothing here. Words in rows of one length are a table.
        has_gaps = bool(re.search(r"\n[ \t]*\n", document.sample.strip()))
        is_table = len({len(row.cells) for row in rows}) == 1 and not all(map(str.isdigit, heads | listed))
        is_doubtful = not listed <= heads
        if is_doubtful and (has_gaps or is_table or document.is_delimited or is_two_sided):
            return
    rows = [Row(line, [cells[0], Names.of(cells[1:])], in_quotes) for line, cells, in_quotes in rows]
    if options.format != "incidence":
        yield Claim("adjacency", "adjacency lists", partial(_read_lists, rows, options), doubtful=is_doubtful)
    # Colibri writes contexts in this way, with a semicolon after each object.
    if options.format == "incidence" or (not options.format and sign == ";" and is_two_sided):
        told = replace(options, format="incidence")
        yield Claim("incidence", "objects with their attributes", partial(_read_edges, rows, "", told))


def _read_lists(rows: list[Row], options: Options) -> Reading:
    table = Table(rows, None, None)
    key, lists = table.columns
    return Neighbours(table, [Link(Lists(lists, key, options), "upper")]).read(options, "adjacency lists")
