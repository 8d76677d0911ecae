"""A row for each edge: which two columns can hold its ends, and whether the first row is a header."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, pairwise

from diametral.formats.claims.asking import Answer
from diametral.formats.claims.deciding import Misfit, is_strict
from diametral.formats.options import Options
from diametral.formats.tables.cells import OWN_HEADER, are_ours
from diametral.formats.tables.columns import Column, Table, Tables, are_linked, link_up, numbers_recur, pairs_in
from diametral.formats.tables.selection import chosen, settled_header
from diametral.formats.text import first_line, headings
from diametral.formats.text.first_line import FirstLine
from diametral.formats.text.numbers import is_number

# Columns of text that are compared with each other. The time grows with the square of their number.
_MOST_COMPARED = 12
_FIRST_COLUMNS = 4  # Ends that are numbers are sought only among so many first columns. Later ones are measurements.
_FEWEST_FOR_A_NETWORK = 10  # Fewer rows of measurements than this often link up by chance.
_VALUES_PER_SHARED = 3  # Two columns may name the same things if one in so many of their values is in both.


@dataclass(frozen=True, eq=False)
class Edges:
    """A `doubtful` reading is only offered in a question."""

    table: Table
    lower: Column
    upper: Column
    choices: Answer = field(default_factory=dict)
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
    def form_a_network(self) -> bool:
        return self.are_linked and numbers_recur(*self.ends) and is_strict(pairs_in(*self.ends))

    @property
    def are_more_than_marks(self) -> bool:
        """A few edges between 0 and 1, or x and y, are so too."""
        arcs = list(zip(self.lower.cells, self.upper.cells, strict=True))
        return any(column.kind != "marks" for column in self.ends) or (is_strict(arcs) and len(set(arcs)) == len(arcs))


def readings(tables: Tables, options: Options) -> Iterator[Edges]:
    """Beside the names of rows, dates are no ends."""
    if options.columns:
        found = _of_chosen_columns(tables, options)
    elif tables.grid.width == 2:
        found = _of_two_columns(tables, options)
    else:
        found = _of_many_columns(tables, options)
    for edges in found:
        if options.columns or not (edges.row_names and all(column.holds_dates for column in edges.ends)):
            yield edges


def _of_two_columns(tables: Tables, options: Options) -> Iterator[Edges]:
    grid = tables.grid
    told = replace(options, header=True) if are_ours(grid.rows) and options.header is None else options
    for start in first_line.starts([row.filled for row in grid.rows], told, delimited=grid.separator != " "):
        table = tables.one(header=start.header)
        is_turned = start.header and first_line.is_turned(grid.rows[0].cells, options)
        lower, upper = table.columns[::-1] if is_turned else table.columns
        yield Edges(table, lower, upper, start.choices, start.title, start.note)


def _of_chosen_columns(tables: Tables, options: Options) -> Iterator[Edges]:
    if (header := settled_header(tables.grid, options.columns, options)) is None:
        starts = _starts(tables, [column.place for column in chosen(tables.bare, options.columns)], options)
    else:
        starts = [FirstLine(header, {})]
    for start in starts:
        table = tables.one(header=start.header)
        if len(ends := chosen(table, options.columns)) == 2:
            yield Edges(table, ends[0], ends[1], start.choices, start.title)
        elif options.format:
            raise Misfit(tables.grid.rows[0].line, "edges have two ends; choose them with --columns LOWER,UPPER")


def _of_many_columns(tables: Tables, options: Options) -> Iterator[Edges]:
    head = tables.grid.rows[0].cells
    lettered = (pair for pair in pairwise(range(len(head))) if headings.are_vertex_letters([head[j] for j in pair]))
    if options.header is not False and (named := headings.named_ends(head) or next(lettered, None)):
        yield Edges(tables.headed, tables.headed.columns[named[0]], tables.headed.columns[named[1]])
        return
    if len(head) < 2 or not (places := _likeliest_ends(tables, options)):
        return
    for start in _starts(tables, places, options):
        table = tables.one(header=start.header)
        lower, upper = (table.columns[j] for j in places)
        edges = Edges(table, lower, upper, start.choices, f" in columns {lower} and {upper}{start.title}")
        if not start.header and tables.grid.is_loose and not all(column.is_numeric for column in edges.rest):
            return  # These are lines of names, as adjacency lists are.
        if _are_plainly_ends(edges):
            yield edges
        elif options.format or _may_be_ends(edges):
            choices = {"columns": [str(lower.place + 1), str(upper.place + 1)], **start.choices}
            yield replace(edges, choices=choices, doubtful=True)


def _likeliest_ends(tables: Tables, options: Options) -> tuple[int, int] | None:
    """With no heading to go by, they are the only two columns that draw on the same names, or else the first."""
    headed, is_long = tables.headed, len(tables.grid.rows) > 2
    columns = headed.columns[_after_index(headed) :]
    texts = [tables.bare.columns[c.place] for c in columns if not (c.holds_values and is_long)]
    texts = [column for column in texts if not column.holds_values][:_MOST_COMPARED]
    linked = [pair for pair in combinations(texts, 2) if are_linked(*pair)]
    if not options.format:
        if len(linked) > 1 or (is_long and all(column.kind in ("marks", "empty") for column in headed.columns[1:])):
            return None
        pairs = (Edges(headed, *pair) for pair in pairwise(columns[:_FIRST_COLUMNS]))
        linked += [edges.ends for edges in pairs if _are_linked_ids(edges) or _are_a_large_network(edges)]
    filled = [column for column in columns if column.values or not column.is_remark]
    lower, upper, *_ = linked[0] if linked else filled if len(filled) > 1 else columns
    return lower.place, upper.place


def _after_index(table: Table) -> int:
    first = table.columns[0]
    return int(first.heading == "" and first.is_distinct and first.is_whole and len(table.columns) > 2)


def _starts(tables: Tables, ends: Sequence[int], options: Options) -> list[FirstLine]:
    """Other columns may show a header, by a word above numbers or above nothing; or its absence, by a number."""
    grid = tables.grid
    rows = [[row.cells[j] for j in ends] for row in grid.rows]
    if options.header is None:
        recurs = any(cell in row for cell in rows[0] if cell for row in rows[1:])
        tops = {c.place: c.heading for c in tables.headed.columns if c.is_numeric and c.heading and not c.has_words}
        words = sum(not is_number(top) for top in tops.values())
        heads_nothing = len(rows) > 2 and any(c.kind == "empty" and c.is_remark for c in tables.headed.columns)
        if words > 1 or (not recurs and (words or heads_nothing or not grid.rows[0].cells[0])):
            return [FirstLine(True, {})]
        if any(is_number(top) for place, top in tops.items() if place not in ends):
            return [FirstLine(False, {})]
    return first_line.starts(rows, options, delimited=grid.separator != " ")


def _are_plainly_ends(edges: Edges) -> bool:
    """The first two columns are, if their names stand alone; or are linked, and have weights or a header."""
    if any(column.place < edges.upper.place for column in edges.rest):
        return False
    if not edges.are_linked:
        return not edges.rest and not any(column.holds_values for column in edges.ends)
    worded = [column for column in edges.ends if column.has_words]
    if len(worded) == 1 and worded[0].is_distinct and any(column.is_numeric for column in edges.rest):
        return False  # These may name rows, of which one has a number for its name.
    if not edges.holds_only_values and all(column.is_numeric for column in edges.rest):
        return True
    return bool(worded) and (not edges.rest or (edges.table.has_header and is_strict(pairs_in(*edges.ends))))


def _may_be_ends(edges: Edges) -> bool:
    """Whether the two are worth a question."""
    if _are_linked_ids(edges) or _may_have_weights(edges):
        return True
    if any(c.holds_values for c in edges.ends) and any(c.kind == "marks" and not c.is_binary for c in edges.rest):
        return False  # They stand beside crosses.
    return edges.are_linked and (not edges.holds_only_values or _are_linked_numbers(edges))


def _may_have_weights(edges: Edges) -> bool:
    """Under a header, a column of values beside a column of names is more likely an indicator."""
    if len(edges.rest) != 1 or not edges.rest[0].is_numeric or not edges.are_more_than_marks:
        return False
    if edges.table.has_header:
        return not any(column.holds_values for column in edges.ends)
    are_whole = edges.lower.is_whole and edges.upper.is_whole
    repeats = not edges.holds_only_values and not edges.lower.is_distinct
    return are_whole or repeats or not (edges.upper.is_numeric and all(edges.upper.cells))


def _are_linked_numbers(edges: Edges) -> bool:
    """Many columns of numbers under a header are measurements, of which two may link up by chance."""
    if edges.lower.is_identifier or not edges.are_more_than_marks:
        return False
    numeric = sum(column.is_numeric for column in edges.rest)
    has_names = edges.lower.place > 0 and not (edges.table.columns[0].is_count and not edges.table.columns[0].heading)
    has_names |= any(column.kind == "text" and column.is_distinct and not column.is_remark for column in edges.rest)
    is_narrow = not has_names and (not numeric or len(edges.rest) + edges.lower.place <= 1)
    if (is_narrow or not edges.table.has_header) and link_up(*edges.ends):
        return True
    return numeric <= 1 and _are_a_large_network(edges)


def _are_linked_ids(edges: Edges) -> bool:
    """As in a table of links: under headings for ids, or beside an id of the link's own."""
    (first, second), own, head = edges.ends, edges.table.columns[0], edges.head
    if first is own and own.is_distinct:
        return False
    are_ids = all(map(headings.is_identifier, head)) or headings.named_ends(head, loosely=True) is not None
    if (
        not are_ids
        and first.place == 1
        and own.is_whole
        and own.is_identifier
        and headings.is_no_count(own.heading or "")
    ):
        share_many = _VALUES_PER_SHARED * len(first.values & second.values) >= len(first.values | second.values)
        go_together = any(map(headings.side_of, head)) or (share_many and not headings.first_is_a_quantity(head))
        are_ids = go_together and numbers_recur(first, second)
    return are_ids and link_up(first, second)


def _are_a_large_network(edges: Edges) -> bool:
    is_long = len(edges.lower.cells) >= _FEWEST_FOR_A_NETWORK and not edges.lower.is_distinct
    return is_long and not headings.first_is_a_quantity(edges.head) and edges.form_a_network
