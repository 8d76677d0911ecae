"""Which roles the columns of a table have: by the options, by known headings, or by what the cells plainly are."""

from itertools import combinations, pairwise

from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.tables import neighbours
from diametral.formats.tables.columns import Table
from diametral.formats.tables.edges import Edges
from diametral.formats.tables.neighbours import Neighbours
from diametral.formats.text import headings

_MOST_COMPARED = 12  # Columns of text that are compared with each other. The time grows with their number squared.
_FIRST_COLUMNS = 4  # Ends that are numbers are sought only among so many first columns. Later ones are measurements.
_FEWEST_FOR_A_NETWORK = 10  # Fewer rows of measurements than this often link up by chance.


def relations(table: Table, options: Options) -> tuple[list[Edges | Neighbours], bool]:
    """The ways to read it as a relation, and whether it could also be a table of objects."""
    for_objects = options.indicator_flags + options.given("scale")
    for_relations = options.given("predecessors", "successors", "list_separator")
    named = [options.say(format=options.format)] if options.format else []
    if options.format in ("edges", "incidence"):
        for_relations += named
    if clash := _clash(for_objects, for_relations, named, options):
        raise DiametralError(f"{clash[0]} does not go with {clash[-1]}")
    if for_objects or (named and not for_relations):
        return [], True
    lists = [] if options.format == "incidence" else list(neighbours.readings(table, options))
    ends = None if options.names_neighbours else _ends(table, options)
    if ends and lists and _are_plain_edges(ends, lists[0], options):
        lists = []
    elif ends and lists and (lists[0].is_directed or (lists[0].is_a_schedule and not ends.are_named)):
        ends = None
    if for_relations or any(each.rules_out_values for each in lists) or (ends and _hold_names(ends, options)):
        return [*lists, *filter(None, [ends])], False
    return [*lists, ends] if ends and not _hold_values(ends, options) else [*lists], True


def _clash(for_objects: list[str], for_relations: list[str], named: list[str], options: Options) -> list[str]:
    """No reading may ignore an option, so options for different readings contradict each other."""
    if for_objects and for_relations:
        return for_objects + for_relations[:1]
    if for_relations and options.format not in (None, "edges") and for_relations != named:
        return named + for_relations[:1] if options.names_neighbours or options.format != "incidence" else []
    fitting = (None, "cross") if options.scale and not options.drop_missing else (None, "indicators")
    is_misplaced = options.format not in fitting or (options.scale and options.drop_missing)
    return for_objects + named if for_objects and is_misplaced else []


def _are_plain_edges(ends: Edges, lists: Neighbours, options: Options) -> bool:
    """Whether two columns are the ends of edges, though one of them, or a third, could also list rows."""
    first = lists.links[0].lists
    if set(lists.columns) != set(ends.columns):
        are_lists = first.has_lists or (lists.is_directed and lists.is_a_schedule)
        return bool(options.columns) or (ends.are_named and not are_lists and (ends.are_linked or not first.has_gap))
    if options.columns or ends.are_named or (options.format and not lists.is_directed):
        return True
    if lists.is_directed:
        return bool(options.header) and ends.table.width == 2 and not first.has_lists
    return not (first.has_lists or (first.has_gap and not first.rowless and ends.table.header is not None))


def _ends(table: Table, options: Options) -> Edges | None:
    """Without options or headings, they are the only two columns, or two that share names, or the first two."""
    if chosen := table.chosen(options.columns):
        return Edges(table, chosen[0], chosen[1]) if len(chosen) == 2 else None
    if named := headings.named_ends(table.head):
        edges = Edges(table, table.columns[named[0]], table.columns[named[1]])
        return None if edges.rest and all(column.holds_dates for column in edges.columns) else edges
    columns = [c for c in table.columns if c is not table.index and (c.values or not c.is_remark)]
    if len(columns) == 2 and (table.width == 2 or not any(column.holds_values for column in columns)):
        return Edges(table, columns[0], columns[1])
    texts = [column for column in columns if column.kind == "text" or column.has_words][:_MOST_COMPARED]
    neighbouring = [Edges(table, *pair) for pair in pairwise(columns[:_FIRST_COLUMNS])]
    linked = [edges for pair in combinations(texts, 2) if (edges := Edges(table, *pair)).are_linked]
    if not (found := linked or list(filter(_are_linked_numbers, neighbouring)) or neighbouring):
        return None
    edges, is_weighted = found[0], all(column.is_numeric for column in found[0].rest)
    is_worded = len(linked) == 1 or (edges.are_linked and edges.upper.has_words and not edges.rest)
    if is_worded and edges.upper is columns[1] and (is_weighted or (table.header and edges.link_up)):
        return edges
    has_weights = is_weighted and len(edges.rest) == 1 and not edges.are_marks
    are_names = not (edges.upper.holds_values or edges.lower.holds_values) or (
        not table.header and edges.lower.is_whole and edges.upper.is_whole
    )
    are_lines = table.odd_row and not table.header and not is_weighted  # As adjacency lists are.
    if not are_lines and (options.format or is_worded or (has_weights and are_names) or _are_linked_numbers(edges)):
        return Edges(table, edges.lower, edges.upper, {"columns": [str(c.place + 1) for c in edges.columns]})
    return None


def _are_linked_numbers(edges: Edges) -> bool:
    """Many columns of numbers, or those beside names, are measurements, of which two may link up by chance."""
    first, table = edges.lower, edges.table
    if not (first.is_whole and edges.upper.is_whole) or edges.are_marks or first is table.names:
        return False
    are_ids = all(map(headings.names_rows, edges.head)) or any(map(headings.hints_at_links, edges.head))
    is_long = len(table.rows) >= _FEWEST_FOR_A_NETWORK or headings.is_id(table.head[0])
    is_narrow = sum(column.is_numeric and column is not table.names for column in edges.rest) <= 1
    has_names = first is not table.filled[0] or any(c.is_distinct and c.kind == "text" for c in edges.rest)
    is_likely = (is_long and edges.names_recur) or not (has_names or (table.index and not table.index.is_count))
    return (are_ids or (is_likely and (is_narrow or not table.header))) and edges.link_up


def _hold_names(edges: Edges, options: Options) -> bool:
    """Whether two ends surely hold names. Two columns of whole numbers without a header always do."""
    table, (first, second) = edges.table, edges.columns
    if options.names is not None or (options.row_names is not None and second.holds_values):
        return False
    if table.separator is None or not second.holds_values or (edges.are_linked and second.has_words):
        return not edges.choices or (edges.are_linked and len(edges.rest) <= 1)
    if edges.are_named:
        is_beside_names = table.filled[0] not in edges.columns and table.filled[0].is_distinct
        is_open = headings.may_be_quantities(edges.head) or (edges.are_marks and edges.rest)
        is_network = edges.link_up and edges.names_recur and not is_beside_names
        return is_network or not (is_open or (is_beside_names and table.filled[0].has_words and not edges.are_linked))
    if table.header:
        return table.width == 2 and (
            all(map(headings.may_name_an_end, edges.head))
            or (first.has_words and edges.are_linked)
            or (table.separator == " " and edges.are_linked)
        )
    if table.width > 2:
        return bool(options.columns) and first is table.columns[0]
    is_measured = second.kind == "numbers" and not (second.is_whole or edges.are_linked)
    return len(table.rows) < 3 or not (is_measured or edges.are_marks or second.values <= {"yes", "no"})


def _hold_values(edges: Edges, options: Options) -> bool:
    """Whether they surely hold measurements or crosses: beside names or as fractions, and without linking up."""
    table, (first, second) = edges.table, edges.columns
    if options.names is not None or options.row_names is not None or (table.header and not first.heading):
        return second.holds_values or options.names is not None
    is_beside_names = table.filled[0] not in edges.columns and table.filled[0].is_distinct and second.holds_values
    if is_beside_names and (edges.are_marks or (options.columns and (table.filled[0].has_words or not edges.link_up))):
        return True
    are_fractions = all(column.kind == "numbers" and not column.is_whole for column in edges.columns)
    is_measured = (are_fractions and not edges.are_named) or (
        headings.may_be_quantities(edges.head) and (are_fractions or is_beside_names)
    )
    return bool(table.header) and is_measured and not edges.are_linked
