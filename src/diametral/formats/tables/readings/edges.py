"""A row for each edge: which two columns can hold its ends, and whether the first row is a header."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, pairwise

from diametral.formats import first_line, headings
from diametral.formats.asking import Choices
from diametral.formats.claims import Misfit, is_strict
from diametral.formats.first_line import Start
from diametral.formats.numbers import is_number
from diametral.formats.options import Options
from diametral.formats.tables.cells import OWN_HEADER, are_ours
from diametral.formats.tables.columns import (
    Column,
    Table,
    Tables,
    are_linked,
    form_a_network,
    link_up,
    numbers_recur,
    pairs_in,
)
from diametral.formats.tables.selection import chosen, needs_header

_MOST_COMPARED = 12  # Columns of text that are compared with each other.
_FIRST_COLUMNS = 4  # Ends that are numbers stand among these, side by side.
_FEWEST_FOR_A_NETWORK = 10  # Rows. Fewer measurements than this often link up by chance.


@dataclass(frozen=True, eq=False)
class Edges:
    """A `doubtful` reading is only offered in a question."""

    table: Table
    lower: Column
    upper: Column
    choices: Choices = field(default_factory=dict)
    title: str = ""
    note: str = ""
    doubtful: bool = False

    @property
    def ends(self) -> tuple[Column, Column]:
        return self.lower, self.upper

    @property
    def head(self) -> list[str]:
        return [column.heading or "" for column in sorted(self.ends, key=lambda column: column.place)]

    @property
    def is_ours(self) -> bool:
        return self.table.grid.rows[0].cells == OWN_HEADER

    @property
    def is_named(self) -> bool:
        """Whether its headings are words for the two ends."""
        is_lettered = headings.are_vertex_letters(sorted(self.head)) and all(
            column.is_whole or self.are_linked or not column.holds_values for column in self.ends
        )
        return is_lettered or bool(headings.named_ends(self.head) or headings.named_ends(self.head[::-1]))

    @cached_property
    def rest(self) -> list[Column]:
        """The other columns that hold something, but for an index."""
        return [c for c in self.table.filled if c not in self.ends and c.place >= _after_index(self.table)]

    @property
    def come_first(self) -> bool:
        return all(column.place > self.upper.place for column in self.rest)

    @property
    def row_names(self) -> Column | None:
        """A first column beside the ends that has a heading, and a name for each row."""
        first = self.table.columns[_after_index(self.table)]
        has_names = first.is_distinct and (first.kind == "text" or headings.may_name_rows(first.heading or ""))
        return first if has_names and first not in self.ends else None

    @property
    def holds_only_values(self) -> bool:
        return self.lower.holds_values and self.upper.holds_values

    @cached_property
    def are_linked(self) -> bool:
        return are_linked(self.lower, self.upper)

    @property
    def are_more_than_marks(self) -> bool:
        """A few edges between 0 and 1, or x and y, are so too."""
        arcs = list(zip(self.lower.cells, self.upper.cells, strict=True))
        return any(column.kind != "marks" for column in self.ends) or (is_strict(arcs) and len(set(arcs)) == len(arcs))


def readings(tables: Tables, options: Options) -> Iterator[Edges]:
    if options.columns:
        yield from _of_chosen_columns(tables, options)
    elif tables.grid.width == 2:
        yield from _of_two_columns(tables, options)
    elif options.header is not False and (named := _of_named_columns(tables.headed)):
        yield named
    elif tables.grid.width > 2:
        yield from _of_linked_columns(tables, options)


def _of_two_columns(tables: Tables, options: Options) -> Iterator[Edges]:
    grid = tables.grid
    if are_ours(grid.rows) and options.header is None:
        starts = [Start(True, {})]
    else:
        starts = first_line.starts([row.filled for row in grid.rows], options, delimited=grid.separator != " ")
    for start in starts:
        table = tables.one(header=start.header)
        first, second = table.columns
        is_turned = table.has_header and first_line.is_turned(grid.rows[0].cells, options)
        lower, upper = (second, first) if is_turned else (first, second)
        yield Edges(table, lower, upper, start.choices, start.title, start.note)


def _of_chosen_columns(tables: Tables, options: Options) -> Iterator[Edges]:
    if options.header is None and (tables.grid.short_header or needs_header(options.columns, tables.grid.width)):
        starts = [Start(True, {})]
    elif options.header is None:
        starts = _starts(tables, [column.place for column in chosen(tables.bare, options.columns)], options)
    else:
        starts = [Start(options.header, {})]
    for start in starts:
        table = tables.one(header=start.header)
        if len(ends := chosen(table, options.columns)) == 2:
            yield Edges(table, ends[0], ends[1], start.choices, start.title)
        elif options.format:
            raise Misfit(tables.grid.rows[0].line, "edges have two ends; choose them with --columns LOWER,UPPER")


def _of_named_columns(table: Table) -> Edges | None:
    head = [str(column.heading) for column in table.columns]
    lettered = (pair for pair in pairwise(range(len(head))) if headings.are_vertex_letters([head[j] for j in pair]))
    places = headings.named_ends(head) or next(lettered, None)
    return Edges(table, table.columns[places[0]], table.columns[places[1]]) if places else None


def _of_linked_columns(tables: Tables, options: Options) -> Iterator[Edges]:
    """With no heading to go by, the ends are the only two columns that draw on the same names, or else the first."""
    rows, below = tables.grid.rows, tables.headed.columns
    start = _after_index(tables.headed)
    texts = [
        c
        for c in tables.bare.columns[start:]
        if not (c.holds_values or (below[c.place].holds_values and len(rows) > 2))
    ]
    linked = [(a.place, b.place) for a, b in combinations(texts[:_MOST_COMPARED], 2) if are_linked(a, b)]
    is_crossed = len(rows) > 2 and all(column.kind in ("marks", "empty") for column in below[1:])
    if not options.format and (len(linked) > 1 or is_crossed):
        return
    pairs = pairwise(below[start : start + _FIRST_COLUMNS]) if not options.format else ()
    numbered = [(a.place, b.place) for a, b in pairs if _are_linked_ids(a, b, below[0]) or _is_a_large_network(a, b)]
    places = (*linked, *numbered, _first_two(tables.headed))[0]
    for begin in _starts(tables, places, options):
        table = tables.one(header=begin.header)
        lower, upper = (table.columns[j] for j in places)
        edges = Edges(table, lower, upper, begin.choices, f" in columns {lower} and {upper}{begin.title}")
        if _are_lines_of_names(edges):
            return
        if edges.come_first and any(sign(edges) for sign in SIGNS_OF_EDGES):
            yield edges
        elif (
            options.format
            or _are_linked_ids(lower, upper, table.columns[0])
            or any(sign(edges) for sign in HINTS_AT_EDGES)
        ):
            choices = {"columns": [str(lower.place + 1), str(upper.place + 1)], **begin.choices}
            yield replace(edges, choices=choices, doubtful=True)


def _after_index(table: Table) -> int:
    first = table.columns[0]
    return int(first.heading == "" and first.is_distinct and first.is_whole and len(table.columns) > 2)


def _first_two(table: Table) -> tuple[int, int]:
    start = _after_index(table)
    is_blank = [not column.values and column.is_remark for column in table.columns]
    filled = [column.place for column in table.columns[start:] if not is_blank[column.place]]
    return (filled[0], filled[1]) if len(filled) > 1 else (start, start + 1)


def _are_linked_ids(first: Column, second: Column, own: Column) -> bool:
    """As in a table of links, beside an id of their `own`, or under headings that go together."""
    tops = [first.heading or "", second.heading or ""]
    are_ids = all(map(headings.is_identifier, tops)) or headings.named_ends(tops, loosely=True) is not None
    have_ids = own.is_whole and own.is_identifier and headings.is_no_count(own.heading or "")
    share_many = 3 * len(first.values & second.values) >= len(first.values | second.values)
    go_together = any(map(headings.side_of, tops)) or (share_many and not headings.first_is_a_quantity(tops))
    is_likely = are_ids or (have_ids and go_together and numbers_recur(first, second))
    return is_likely and not (first is own and own.is_distinct) and link_up(first, second)


def _is_a_large_network(first: Column, second: Column) -> bool:
    is_long = len(first.cells) >= _FEWEST_FOR_A_NETWORK
    are_quantities = headings.first_is_a_quantity([first.heading or "", second.heading or ""])
    return is_long and not are_quantities and not first.is_distinct and form_a_network(first, second)


def _are_lines_of_names(edges: Edges) -> bool:
    """As adjacency lists are."""
    grid = edges.table.grid
    is_loose = grid.separator == " " or len(set(grid.lengths)) > 1
    return is_loose and not edges.table.has_header and not all(column.is_numeric for column in edges.rest)


def _starts(tables: Tables, ends: Sequence[int], options: Options) -> list[Start]:
    """Other columns may show a header, by a word above numbers or above nothing; or its absence, by a number."""
    if options.header is not None:
        return [Start(options.header, {})]
    grid = tables.grid
    rows = [[row.cells[j] for j in ends] for row in grid.rows]
    recurs = any(cell in row for cell in rows[0] if cell for row in rows[1:])
    tops = {column.place: column.heading for column in tables.headed.columns if column.is_numeric and column.heading}
    words = sum(not is_number(top) for top in tops.values())
    heads_nothing = len(rows) > 2 and any(c.kind == "empty" and c.is_remark for c in tables.headed.columns)
    if words > 1 or (not recurs and (words or heads_nothing or not grid.rows[0].cells[0])):
        return [Start(True, {})]
    if any(is_number(top) for place, top in tops.items() if place not in ends):
        return [Start(False, {})]
    return first_line.starts(rows, options, delimited=grid.separator != " ")


def names_stand_alone(edges: Edges) -> bool:
    """Two columns of names, and nothing else. Numbers are names too, if they link up with words."""
    are_words = not any(column.holds_values for column in edges.ends)
    return not edges.rest and (are_words or (edges.are_linked and any(column.has_words for column in edges.ends)))


def linked_names_have_weights(edges: Edges) -> bool:
    return not edges.holds_only_values and edges.are_linked and all(column.is_numeric for column in edges.rest)


def linked_names_have_a_header(edges: Edges) -> bool:
    are_names = any(column.has_words for column in edges.ends)
    return edges.table.has_header and are_names and edges.are_linked and is_strict(pairs_in(*edges.ends))


def names_are_linked(edges: Edges) -> bool:
    return edges.are_linked and not edges.holds_only_values and not _has_crosses_beside(edges)


def one_column_may_be_weights(edges: Edges) -> bool:
    """Under a header, a column of values beside a column of names is more likely an indicator."""
    if len(edges.rest) != 1 or not edges.rest[0].is_numeric or not edges.are_more_than_marks:
        return False
    if edges.table.has_header:
        return not any(column.holds_values for column in edges.ends)
    are_whole = edges.lower.is_whole and edges.upper.is_whole
    repeats = not edges.holds_only_values and not edges.lower.is_distinct
    return are_whole or repeats or not (edges.upper.is_numeric and all(edges.upper.cells))


def numbers_link_up(edges: Edges) -> bool:
    """Many columns of numbers under a header are measurements, of which two may link up by chance."""
    if edges.lower.is_identifier or not edges.are_more_than_marks or _has_crosses_beside(edges):
        return False
    numeric = sum(column.is_numeric for column in edges.rest)
    has_names = any(column.kind == "text" and column.is_distinct and not column.is_remark for column in edges.rest)
    has_names |= edges.lower.place > 0 and not edges.table.columns[0].is_count
    is_narrow = not edges.table.has_header or (
        (not numeric or len(edges.rest) + edges.lower.place <= 1) and edges.come_first and not has_names
    )
    return (is_narrow and link_up(*edges.ends)) or (numeric <= 1 and _is_a_large_network(*edges.ends))


def _has_crosses_beside(edges: Edges) -> bool:
    has_values = any(column.holds_values for column in edges.ends)
    return has_values and any(column.kind == "marks" and not column.is_binary for column in edges.rest)


# What makes the first two columns of a wide table a reading; and what makes any two worth a question.
SIGNS_OF_EDGES: tuple[Callable[[Edges], bool], ...] = (
    names_stand_alone,
    linked_names_have_weights,
    linked_names_have_a_header,
)
HINTS_AT_EDGES: tuple[Callable[[Edges], bool], ...] = (names_are_linked, one_column_may_be_weights, numbers_link_up)
