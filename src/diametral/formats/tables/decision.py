"""Step 4 of reading a table: rules remove readings. One that is left is read, and several give a question.

Options come first. Then a reading goes only if a heading or the cells contradict it. Each rule is a function that
tells whether a reading goes, given all that are still there.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.tables import ends, totals
from diametral.formats.tables.cells import CellGrid
from diametral.formats.tables.columns import Tables
from diametral.formats.tables.readings import edges, neighbours, objects
from diametral.formats.tables.readings.edges import Edges
from diametral.formats.tables.readings.neighbours import Neighbours
from diametral.formats.tables.readings.objects import Objects
from diametral.formats.tables.selection import chosen
from diametral.formats.text import headings


@dataclass
class Readings:
    options: Options
    tables: Tables
    edges: list[Edges]
    neighbours: list[Neighbours]
    objects: list[Objects]

    def edges_on(self, found: Neighbours) -> Iterator[Edges]:
        """Those that take the same two columns."""
        places = {column.place for column in found.columns}
        return (each for each in self.edges if {column.place for column in each.ends} == places)


def readings(grid: CellGrid, options: Options) -> Readings:
    """Those that no rule removes."""
    left = _allowed_by_options(grid, options)
    for kind, rule in RULES:
        setattr(left, kind, [each for each in getattr(left, kind) if not rule(each, left)])
    return left


def _allowed_by_options(grid: CellGrid, options: Options) -> Readings:
    """No reading may ignore an option, so options for different readings contradict each other."""
    for_objects = options.indicator_flags + options.given("scale")
    for_relations = options.given("predecessors", "successors")
    if options.format:
        (for_relations if options.format in ("edges", "incidence") else for_objects).append(
            f"--format {options.format}"
        )
    if for_objects and for_relations:
        raise DiametralError(f"{for_objects[0]} does not go with {for_relations[0]}")
    if options.names_neighbours and options.format == "incidence":
        raise DiametralError(f"{for_relations[0]} does not go with --format incidence")
    if options.indicator_flags and options.format not in (None, "indicators"):
        raise DiametralError(f"{options.indicator_flags[0]} is for indicator tables")
    if options.drop_missing and options.scale:
        raise DiametralError(
            "--drop-missing is for indicator tables; under --scale, a missing value gives no attribute"
        )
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


def ignores_a_chosen_column(found: Neighbours, left: Readings) -> bool:
    wanted = () if left.options.names_neighbours else chosen(found.table, left.options.columns)
    return bool(wanted) and not (found.is_directed and found.columns.issuperset(wanted))


def is_adjacency_lists(found: Neighbours, left: Readings) -> bool:
    """Lines of names, of any length or with spaces between, have a reader of their own."""
    grid = found.table.grid
    are_lines = grid.separator == " " or (grid.is_loose and grid.width > 2 and not found.table.has_header)
    return are_lines and not found.is_directed and not any(each.has_lists for each in found.lists)


def is_an_edge_list(found: Neighbours, left: Readings) -> bool:
    """Two columns of single names are edges. They differ from lists by a header, and a row that lists nothing."""
    rivals = [each for each in left.edges_on(found) if not each.doubtful]
    if not rivals or (found.lists[0].has_lists and not left.options.format):
        return False
    if any(each.is_named or headings.named_ends(each.head, loosely=True) for each in rivals):
        return True
    may_be_headed = any(each.table.has_header for each in rivals)
    if found.is_directed:  # Where nothing else suggests a header, a word such as 'needs' is a name.
        return found.table.has_header and not (may_be_headed or found.is_a_schedule)
    is_settled = left.options.header is not None or bool(left.options.format)
    is_headed = found.table.has_header and (may_be_headed or not found.lists[0].rowless)
    return is_settled or not (is_headed and found.lists[0].has_gap and found.key.is_key)


def contradicts_named_ends(found: Neighbours, left: Readings) -> bool:
    """Under 'from' and 'to', lists keep that direction. In a numbered list of edges, those name rows by chance."""
    references, side = found.links[0]
    for named in (each for each in left.edges if each.is_named or headings.named_ends(each.head, loosely=True)):
        if named in left.edges_on(found):
            return named.table is found.table and (references.column is named.lower) != (side == "lower")
        if any(each.column in named.ends for each in found.lists):
            return not (found.is_directed and found.is_evident and references.has_gap)
    return False


def leaves_out_references(found: Edges, left: Readings) -> bool:
    """The columns 'From' and 'To' of a schedule hold dates, and its 'Predecessor' and 'Successor' are of a third."""
    is_cut_short = any(each.is_evident and not any(left.edges_on(each)) for each in left.neighbours)
    are_ends = found.is_named and found.are_linked and not any(column.holds_dates for column in found.ends)
    are_lists = any(each.columns.issuperset(found.ends) for each in left.neighbours)
    return is_cut_short and (are_lists or not are_ends)


def takes_lists_for_names(found: Edges, left: Readings) -> bool:
    """A cell such as `a,b` may be a name, unless a heading or a row that lists nothing shows a schedule."""
    rivals = [each for each in left.neighbours if found in left.edges_on(each)]
    if rivals and found.doubtful:
        return True
    if any(each.is_directed for each in rivals):
        return found.table.has_header or any(each.is_a_schedule for each in rivals)
    if not found.is_named and any(each.key.is_key and each.lists[0].has_gap for each in rivals):
        return found.table.has_header or any(each.lists[0].has_lists for each in rivals)
    return False


def takes_values_for_names(found: Edges, left: Readings) -> bool:
    return bool(left.objects) and ends.content(found, left.tables.headed, left.options) == "values"


def takes_names_for_values(found: Objects, left: Readings) -> bool:
    firm = (each for each in left.edges if not each.doubtful)
    return any(ends.content(each, left.tables.headed, left.options) == "names" for each in firm)


def misses_the_neighbours(found: Objects, left: Readings) -> bool:
    """The cells show that a column holds no values, and is not to be left out. Objects do not repeat their names."""
    for each in left.neighbours:
        is_all = each.stands_alone and not (each.may_be_counts and each.key.is_key)
        hides_lists = each.is_evident and any(x.has_lists and x.column.holds_values for x in each.lists)
        if hides_lists or (each.is_directed and (each.is_evident or is_all)):
            return True
    return False


def ignores_an_option_on_rows(found: Edges, left: Readings) -> bool:
    """With `--names`, `--row-names` or its opposite the user speaks of a row for each element or object."""
    options = left.options
    if options.names is not None or (options.row_names and found.table.columns[0] in found.ends):
        return True
    return options.row_names is not None and bool(left.objects)


# Each with the readings that it looks at.
RULES: tuple[tuple[str, Callable[[Any, Readings], bool]], ...] = (
    ("neighbours", ignores_a_chosen_column),
    ("neighbours", is_adjacency_lists),
    ("neighbours", is_an_edge_list),
    ("neighbours", contradicts_named_ends),
    ("edges", leaves_out_references),
    ("edges", takes_lists_for_names),
    ("edges", takes_values_for_names),
    ("objects", misses_the_neighbours),
    ("objects", takes_names_for_values),
    ("edges", ignores_an_option_on_rows),
)
