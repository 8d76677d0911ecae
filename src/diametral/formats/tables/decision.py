"""Step 4 of reading a table: rules remove readings. One that is left is read, and several give a question.

Options come first. Then a reading goes only if a heading or the cells contradict it. Each rule is a function that
tells whether a reading goes, given all that are still there.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from diametral.errors import DiametralError
from diametral.formats import headings
from diametral.formats.options import Options
from diametral.formats.tables import totals
from diametral.formats.tables.cells import Grid
from diametral.formats.tables.columns import Tables, link_up, numbers_recur
from diametral.formats.tables.readings import edges, neighbours, objects
from diametral.formats.tables.readings.edges import Edges
from diametral.formats.tables.readings.neighbours import Neighbours
from diametral.formats.tables.readings.objects import Objects
from diametral.formats.tables.selection import chosen
from diametral.formats.tables.signs_of_values import may_be_values, second_is_headed_values


@dataclass
class Readings:
    options: Options
    tables: Tables
    edges: list[Edges]
    neighbours: list[Neighbours]
    objects: list[Objects]

    @property
    def firm_edges(self) -> list[Edges]:
        return [each for each in self.edges if not each.doubtful]

    def edges_on(self, found: Neighbours) -> Iterator[Edges]:
        """Those that take the same two columns."""
        places = {column.place for column in found.columns}
        return (each for each in self.edges if {column.place for column in each.ends} == places)

    def neighbours_on(self, found: Edges) -> Iterator[Neighbours]:
        return (each for each in self.neighbours if found in self.edges_on(each))


def readings(grid: Grid, options: Options) -> Readings:
    """Those that no rule removes."""
    left = _allowed_by_options(grid, options)
    for kind, rule in RULES:
        setattr(left, kind, [each for each in getattr(left, kind) if not rule(each, left)])
    return left


def _allowed_by_options(grid: Grid, options: Options) -> Readings:
    """No reading may ignore an option, so options for different readings contradict each other."""
    for_objects = options.given("lower_is_better", "scale")
    for_relations = options.given("predecessors", "successors")
    if options.format:
        (for_relations if options.format in ("edges", "incidence") else for_objects).append(
            f"--format {options.format}"
        )
    if for_objects and for_relations:
        raise DiametralError(f"{for_objects[0]} does not go with {for_relations[0]}")
    if options.names_neighbours and options.format == "incidence":
        raise DiametralError(f"{for_relations[0]} does not go with --format incidence")
    if options.lower_is_better and options.format not in (None, "indicators"):
        raise DiametralError("--lower-is-better is for indicator tables")
    if options.scale and options.format not in (None, "cross"):
        raise DiametralError(f"--scale makes a context, and does not go with --format {options.format}")
    found = Readings(options, tables := Tables(grid), [], [], [])
    if not for_relations:
        rest = totals.without_total(grid)
        found.objects += objects.readings(tables if rest is grid else Tables(rest), options)
    if not for_objects:
        found.edges += () if options.names_neighbours else edges.readings(tables, options)
        found.neighbours += () if options.format == "incidence" else neighbours.readings(tables, options)
    return found


# Rules on the options.


def ignores_the_names_option(found: Edges, left: Readings) -> bool:
    options = left.options
    return options.names is not None or (options.row_names is True and found.table.columns[0] in found.ends)


def ignores_a_chosen_column(found: Neighbours, left: Readings) -> bool:
    wanted = () if left.options.names_neighbours else chosen(found.table, left.options.columns)
    return bool(wanted) and not (found.is_directed and found.columns.issuperset(wanted))


def gives_way_to_an_option_on_rows(found: Edges, left: Readings) -> bool:
    """With `--row-names` or its opposite the user speaks of objects, if the table can hold any."""
    return left.options.row_names is not None and bool(left.objects)


# Rules between edges and lists of neighbours.


def is_adjacency_lists(found: Neighbours, left: Readings) -> bool:
    """Lines of names, of any length or with spaces between, have a reader of their own."""
    grid = found.table.grid
    is_loose = grid.separator == " " or (len(set(grid.lengths)) > 1 and grid.width > 2 and not found.table.has_header)
    return is_loose and not found.is_directed and not any(each.has_lists for each in found.lists)


def is_an_edge_list(found: Neighbours, left: Readings) -> bool:
    """Two columns of single names are edges. They differ from lists by a header, and a row that lists nothing."""
    rivals = [each for each in left.edges_on(found) if not each.doubtful]
    if not rivals or (any(each.has_lists for each in found.lists) and not left.options.format):
        return False
    if any(each.is_named or headings.named_ends(each.head, loosely=True) for each in rivals):
        return True
    if found.is_directed:
        return False
    is_settled = left.options.header is not None or bool(left.options.format)
    is_headed = found.table.has_header and (any(each.table.has_header for each in rivals) or not found.lists[0].rowless)
    return is_settled or not (is_headed and found.lists[0].has_gap and found.key.is_key)


def ends_name_rows_by_chance(found: Neighbours, left: Readings) -> bool:
    """As in a numbered list of edges, under headings such as 'source' and 'target'."""
    ends = [column for each in left.edges if each.is_named and not any(left.edges_on(found)) for column in each.ends]
    is_sure = found.is_directed and found.is_evident and found.lists[0].has_gap
    return not is_sure and any(each.column in ends for each in found.lists)


def contradicts_named_ends(found: Neighbours, left: Readings) -> bool:
    """Under 'from' and 'to', lists keep that direction."""
    named = [each for each in left.edges_on(found) if each.is_named and each.table is found.table]
    link = found.links[0]
    return any((link.references.column is each.lower) != (link.side == "lower") for each in named)


def is_only_a_word_in_the_first_row(found: Neighbours, left: Readings) -> bool:
    """Nothing else suggests that these pairs have a header."""
    rivals = list(left.edges_on(found))
    return (
        bool(rivals)
        and found.table.has_header
        and not found.is_a_schedule
        and not any(each.table.has_header for each in rivals)
    )


def leaves_out_references(found: Edges, left: Readings) -> bool:
    """The columns 'From' and 'To' of a schedule hold dates, and its 'Predecessor' and 'Successor' are of a third."""
    is_cut_short = any(each.is_evident and not any(left.edges_on(each)) for each in left.neighbours)
    are_ends = found.is_named and found.are_linked and not any(column.holds_dates for column in found.ends)
    are_lists = any(found.lower in each.columns and found.upper in each.columns for each in left.neighbours)
    return is_cut_short and (are_lists or not are_ends)


def takes_lists_for_names(found: Edges, left: Readings) -> bool:
    """A cell such as `a,b` may be a name, unless a heading or a row that lists nothing shows a schedule."""
    rivals = list(left.neighbours_on(found))
    if any(each.is_directed for each in rivals):
        return found.table.has_header or any(each.is_a_schedule for each in rivals)
    if not found.is_named and any(each.key.is_key and each.lists[0].has_gap for each in rivals):
        return found.table.has_header or any(each.lists[0].has_lists for each in rivals)
    return bool(rivals) and found.doubtful


# Rules between relations and objects.


def takes_dates_for_names(found: Edges, left: Readings) -> bool:
    return not left.options.columns and found.row_names is not None and all(c.holds_dates for c in found.ends)


def takes_values_of_rows_for_names(found: Edges, left: Readings) -> bool:
    """Beside the names of rows, 'head' and 'tail' may be attributes; and 'before' and 'after' are measurements."""
    if not (left.objects and found.holds_only_values and found.row_names):
        return False
    return not found.are_more_than_marks or (headings.may_be_quantities(found.head) and not link_up(*found.ends))


def takes_fractions_for_names(found: Edges, left: Readings) -> bool:
    columns = [left.tables.headed.columns[column.place] for column in found.ends]
    are_fractions = all(
        column.kind == "numbers" and not column.is_whole and len(column.cells) > 1 for column in columns
    )
    is_vouched_for = found.is_ours or (found.is_named and not headings.may_be_quantities(found.head))
    is_vouched_for |= headings.are_vertex_letters(found.head) or (found.is_named and bool(left.options.columns))
    are_headed = found.table.has_header or second_is_headed_values(left.tables.headed, left.options)
    return (
        bool(left.objects)
        and are_fractions
        and are_headed
        and not (found.are_linked or is_vouched_for or numbers_recur(*found.ends))
    )


def takes_an_index_for_an_end(found: Edges, left: Readings) -> bool:
    """Two columns, of which the first has no heading, are the names of rows and their values."""
    first = left.tables.headed.columns[0]
    return (
        bool(left.objects)
        and second_is_headed_values(left.tables.headed, left.options)
        and first.heading == ""
        and first.is_distinct
    )


def chosen_columns_are_values(found: Edges, left: Readings) -> bool:
    """Indicators and attributes stand beside a first column of names, or of numbers that do not link up with them."""
    if not (left.objects and left.options.columns) or found.is_named or not found.holds_only_values:
        return False
    first = found.table.columns[0]
    if first in found.ends:
        return found.table.has_header and not found.are_more_than_marks
    return not (first.heading == "" and first.is_count and link_up(*found.ends))


def misses_the_neighbours(found: Objects, left: Readings) -> bool:
    """A heading or a list in a cell shows that a column holds no values, and is not to be left out."""
    directed = [each for each in left.neighbours if each.is_directed]
    listing = [x.column for each in left.neighbours if each.is_evident for x in each.lists if x.has_lists]
    return any(
        each.is_evident or (each.stands_alone and not (each.may_be_counts and each.key.is_key)) for each in directed
    ) or any(c.holds_values for c in listing)


def ends_show_no_sign_of_values(found: Objects, left: Readings) -> bool:
    """Columns that are headed as ends, or are the only two, hold edges unless something suggests values."""
    is_a_pair = left.tables.grid.width == 2 and not left.options.columns
    ends = [each for each in left.firm_edges if each.is_named or is_a_pair]
    return not all(may_be_values(each, left.tables.headed, left.options) for each in ends)


def ends_are_words(found: Objects, left: Readings) -> bool:
    """What little is left beside two columns of names is their weight."""

    def are_words(each: Edges) -> bool:
        second = max(each.ends, key=lambda column: column.place)
        if left.options.columns:
            return any(column.kind == "text" for column in each.ends)
        return len(each.rest) <= 1 and (
            second.kind == "text" or (each.are_linked and any(c.has_words for c in each.ends))
        )

    return any(map(are_words, left.firm_edges))


def bare_first_column_is_chosen(found: Objects, left: Readings) -> bool:
    """Without a header, the first column holds names. If it is one of two that are chosen, so does the other."""
    bare = [each for each in left.firm_edges if not each.table.has_header]
    return bool(left.options.columns) and any(each.table.columns[0] in each.ends for each in bare)


# Each with the readings that it looks at.
RULES: tuple[tuple[str, Callable[[Any, Readings], bool]], ...] = (
    ("neighbours", ignores_a_chosen_column),
    ("neighbours", is_adjacency_lists),
    ("neighbours", is_an_edge_list),
    ("neighbours", ends_name_rows_by_chance),
    ("neighbours", contradicts_named_ends),
    ("neighbours", is_only_a_word_in_the_first_row),
    ("edges", ignores_the_names_option),
    ("edges", leaves_out_references),
    ("edges", takes_lists_for_names),
    ("edges", takes_dates_for_names),
    ("edges", takes_values_of_rows_for_names),
    ("edges", takes_fractions_for_names),
    ("edges", takes_an_index_for_an_end),
    ("edges", chosen_columns_are_values),
    ("objects", misses_the_neighbours),
    ("objects", ends_show_no_sign_of_values),
    ("objects", ends_are_words),
    ("objects", bare_first_column_is_chosen),
    ("edges", gives_way_to_an_option_on_rows),
)
