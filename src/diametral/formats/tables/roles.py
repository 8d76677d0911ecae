"""Which roles the columns have: by the options, by known headings, or by what the cells plainly are."""

from itertools import combinations, pairwise

from diametral.errors import DiametralError
from diametral.formats.claims.asking import Misfit
from diametral.formats.options import Options
from diametral.formats.tables import header, neighbours, objects, summaries
from diametral.formats.tables.columns import Grid, Table
from diametral.formats.tables.edges import Edges
from diametral.formats.tables.neighbours import Neighbours
from diametral.formats.tables.objects import Objects
from diametral.formats.text import headings
from diametral.formats.text.cell_values import is_word

Relation = Edges | Neighbours

_MOST_COMPARED = 12  # Columns of text that are compared with each other. The time grows with their number squared.
_FIRST_COLUMNS = 4  # Ends that are numbers are sought only among so many first columns. Later ones are measurements.
_FEWEST_FOR_A_NETWORK = 10  # Fewer rows of measurements than this often link up by chance.


def readings(grid: Grid, options: Options) -> tuple[list[Relation], list[Objects]]:
    """All that neither the options nor the cells rule out. One is read, and several are a question."""
    may_relate, may_be_objects = _kinds_asked(options)
    answer = header.has_header(grid, options, of_objects=False) if may_relate else False
    tables = [grid.headed, grid.bare] if answer is None else [grid.headed if answer else grid.bare]
    found = [each for table in tables for each in _relations(table, options)] if may_relate else []
    if any(isinstance(each, Neighbours) and each.table.has_header and each.is_a_schedule for each in found):
        found = [each for each in found if each.table.has_header]
    if not may_be_objects:
        return found, []
    found = [each for each in found if isinstance(each, Neighbours) or not _hold_values(each, options)]
    if any(_hold_names(each, options) if isinstance(each, Edges) else each.rules_out_values for each in found):
        return found, []
    return found, list(objects.readings(summaries.without_total(grid, options), options))


def _kinds_asked(options: Options) -> tuple[bool, bool]:
    """Whether the options allow a relation, and whether objects. No reading may ignore an option."""
    for_objects = options.indicator_flags + options.given("scale")
    for_relations = options.given("predecessors", "successors", "list_separator")
    if options.format:
        (for_relations if options.format in ("edges", "incidence") else for_objects).append(
            options.say(format=options.format)
        )
    clashes = for_objects and for_relations and [for_objects[0], for_relations[0]]
    if options.names_neighbours and options.format == "incidence":
        clashes = for_relations
    if (options.indicator_flags and options.format in ("cross", "matrix")) or (
        options.scale and (options.drop_missing or options.format in ("matrix", "indicators"))
    ):
        clashes = for_objects
    if clashes:
        raise DiametralError(f"{clashes[0]} does not go with {clashes[-1]}")
    return not for_objects, not for_relations


def _relations(table: Table, options: Options) -> list[Relation]:
    lists = [] if options.format == "incidence" else list(neighbours.readings(table, options))
    if options.names_neighbours or not (ends := _ends(table, options)):
        return [*lists]
    if not lists or _are_plain_edges(ends, lists[0], options):
        return [ends]
    is_settled = lists[0].is_directed or (lists[0].is_a_schedule and not ends.are_named)
    return [*lists] if is_settled else [*lists, ends]


def _are_plain_edges(ends: Edges, lists: Neighbours, options: Options) -> bool:
    """Whether two columns are the ends of edges, though one of them, or a third, could also list rows."""
    table, first = ends.table, lists.links[0].lists
    if set(lists.columns) != set(ends.columns):
        are_lists = first.has_lists or (lists.is_directed and lists.is_evident and first.has_gap)
        return bool(options.columns) or (
            ends.are_named
            and not are_lists
            and (
                ends.are_linked
                or (
                    first.column in ends.rest
                    and first.may_be_values
                    and not lists.is_directed
                    and not ends.lower.holds_values
                )
            )
        )
    if options.columns or ends.are_named or (options.format and not lists.is_directed):
        return True
    if lists.is_directed:
        return bool(options.header) and table.grid.width == 2 and not first.has_lists
    is_schedule = first.has_gap and table.has_header and options.header is None and not first.rowless
    return not (first.has_lists or is_schedule)


def _ends(table: Table, options: Options) -> Edges | None:
    """Without options or headings, they are the only two columns, or two that share names, or the first two."""
    if not table.filled and table.grid.width != 2:
        return None
    if chosen := table.chosen(options.columns):
        if len(chosen) != 2 and options.format:
            raise Misfit(table.grid.rows[0].line, f"edges have two ends; choose them with {options.say('columns')}")
        return Edges(table, chosen[0], chosen[1]) if len(chosen) == 2 else None
    if named := headings.named_ends([column.heading for column in table.columns]):
        edges = Edges(table, table.columns[named[0]], table.columns[named[1]])
        return None if edges.rest and all(column.holds_dates for column in edges.columns) else edges
    columns = [c for c in table.columns if c is not table.index and (c.values or not c.is_remark)]
    if len(columns) == 2 and (table.grid.width == 2 or not any(column.holds_values for column in columns)):
        return Edges(table, columns[0], columns[1])
    texts = [column for column in columns if column.has_words or column.kind == "text"][:_MOST_COMPARED]
    neighbouring = [Edges(table, *pair) for pair in pairwise(columns[:_FIRST_COLUMNS])]
    linked = [edges for pair in combinations(texts, 2) if (edges := Edges(table, *pair)).are_linked]
    if not (found := linked or list(filter(_are_linked_numbers, neighbouring)) or neighbouring):
        return None
    edges, is_weighted = found[0], all(column.is_numeric for column in found[0].rest)
    is_first = all(column.place > edges.upper.place for column in edges.rest)
    is_worded = len(linked) == 1 or (edges.are_linked and edges.upper.has_words and not edges.rest)
    if is_worded and is_first and (is_weighted or (table.has_header and edges.link_up)):
        return edges
    if not table.has_header and len(set(table.grid.lengths)) > 1 and not is_weighted:
        return None  # These are lines of names, as adjacency lists are.
    are_names = not any(c.holds_values for c in edges.columns) or not (table.has_header or edges.lower.is_distinct)
    are_whole = not table.has_header and edges.lower.is_whole and edges.upper.is_whole
    has_weights = is_weighted and len(edges.rest) == 1 and (are_names or are_whole) and not edges.are_marks
    if options.format or len(linked) == 1 or has_weights or _are_linked_numbers(edges):
        return Edges(table, edges.lower, edges.upper, {"columns": [str(c.place + 1) for c in edges.columns]})
    return None


def _are_linked_numbers(edges: Edges) -> bool:
    """Many columns of numbers under a header are measurements, of which two may link up by chance."""
    first, table = edges.lower, edges.table
    is_own_id = first in table.filled[:1] and first.is_distinct and headings.names_rows(first.heading)
    if not (first.is_whole and edges.upper.is_whole) or edges.are_marks or is_own_id:
        return False
    values = [column for column in edges.rest if column.is_numeric and not headings.names_rows(column.heading)]
    has_names = first.place > 0 and not (table.index and table.index.is_count and first.place == 1)
    has_names |= any(column.is_distinct and column.kind == "text" and not column.is_remark for column in edges.rest)
    are_ids = all(map(headings.names_rows, edges.head)) or any(map(headings.hints_at_links, edges.head))
    has_own_id = any(headings.is_id(column.heading) for column in edges.rest)
    is_narrow = len(values) <= 1 or not table.has_header
    is_network = (len(table.rows) >= _FEWEST_FOR_A_NETWORK or has_own_id) and edges.names_recur
    return (are_ids or (is_network and len(values) <= 1) or (is_narrow and not has_names)) and edges.link_up


def _hold_values(edges: Edges, options: Options) -> bool:
    """Whether two columns that could be ends are surely measurements or crosses."""
    table, (first, second) = edges.table, edges.columns
    if options.names is not None or (options.row_names is not None and second.holds_values):
        return True
    may_be_ids = edges.link_up and not edges.are_marks and not (options.columns and table.filled[0].kind == "text")
    if table.grid.separator is None or not second.holds_values or may_be_ids:
        return False
    if table.has_header and not first.heading:
        return True
    are_ends = edges.are_named and not headings.may_be_quantities(edges.head)
    are_fractions = all(column.kind == "numbers" and not column.is_whole for column in edges.columns)
    has_names = table.filled[0] not in edges.columns and table.filled[0].is_distinct and first.holds_values
    if has_names and (edges.are_marks or ((options.columns or edges.are_named) and not are_ends)):
        return True
    return are_fractions and table.has_header and not (are_ends or edges.are_linked or edges.names_recur)


def _hold_names(edges: Edges, options: Options) -> bool:
    """Whether they surely hold names. Two columns of whole numbers without a header always do."""
    table, (first, second) = edges.table, edges.columns
    if table.grid.separator is None:
        return True
    if not second.holds_values or (edges.are_linked and (first.has_words or second.has_words)):
        return not edges.choices or (edges.are_linked and len(edges.rest) <= 1)
    if edges.are_named and edges.rest and edges.rest[0].place < first.place and edges.rest[0].is_distinct:
        is_activity = edges.rest[0].kind != "text" or (edges.are_linked and len(first.heading) > 1)
        return bool(options.columns) or (is_activity and not headings.may_be_quantities(edges.head))
    if edges.are_named:
        is_network = edges.link_up and edges.names_recur
        return is_network or not (headings.may_be_quantities(edges.head) or (edges.are_marks and edges.rest))
    if options.columns or table.grid.width > 2:
        return bool(options.columns) and not table.has_header and table.columns[0] in edges.columns
    if table.has_header:
        return all(map(headings.may_name_an_end, edges.head)) or (table.grid.separator == " " and edges.are_linked)
    if second.kind == "numbers":
        return (second.is_whole or edges.are_linked) and not is_word(second.cells[0])
    says_yes_or_no = all(value.isalpha() and len(value) > 1 for value in second.values)
    return len(second.cells) < 3 or not (says_yes_or_no or edges.are_marks)
