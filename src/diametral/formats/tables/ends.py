"""Step 4, for two columns that could be the ends of edges: whether they hold names, values, or either."""

from typing import Literal

from diametral.formats.options import Options
from diametral.formats.tables.columns import Table, are_linked, link_up, numbers_recur
from diametral.formats.tables.readings.edges import Edges
from diametral.formats.text import headings

Content = Literal["names", "values", "either"]


def content(edges: Edges, headed: Table, options: Options) -> Content:
    """`headed` is the table with its first row as a header."""
    if edges.is_ours:
        return "names"
    if edges.is_named:
        return _under_named_ends(edges, headed, options)
    if _are_fractions(edges, headed, options) and not headings.are_vertex_letters(edges.head):
        return "values"
    if options.columns:
        return _of_chosen_columns(edges)
    first = headed.columns[0]
    if _second_has_headed_values(headed, options) and first.heading == "" and first.is_distinct:
        return "values"
    second = max(edges.ends, key=lambda column: column.place)
    are_words = second.kind == "text" or (edges.are_linked and any(column.has_words for column in edges.ends))
    if are_words and len(edges.rest) <= 1:  # What little is left beside two columns of names is their weight.
        return "names"
    return "either" if headed.grid.width > 2 or _may_be_a_column_of_values(edges, headed, options) else "names"


def _under_named_ends(edges: Edges, headed: Table, options: Options) -> Content:
    """Beside the names of rows, 'head' and 'tail' may be attributes; and 'before' and 'after' measurements."""
    if not edges.holds_only_values:
        return "names"
    are_quantities, names = headings.may_be_quantities(edges.head), edges.row_names
    if names and (not edges.are_more_than_marks or (are_quantities and not link_up(*edges.ends))):
        return "values"
    if options.columns:
        return "names"
    if are_quantities and _are_fractions(edges, headed, options):
        return "values"
    if are_quantities and (names or not edges.form_a_network):
        return "either"
    # An activity between two linked events has a name too.
    if names and names.kind == "text" and (headings.are_vertex_letters(edges.head) or not edges.are_linked):
        return "either"
    return "names" if headed.grid.width == 2 or edges.are_more_than_marks else "either"


def _of_chosen_columns(edges: Edges) -> Content:
    """Values stand beside a first column of names, or of numbers that do not link up with them."""
    first = edges.table.columns[0]
    if not edges.holds_only_values or (first in edges.ends and not edges.table.has_header):
        return "names"
    if first in edges.ends:
        return "either" if edges.are_more_than_marks else "values"
    return "either" if first.heading == "" and link_up(*edges.ends) else "values"


def _may_be_a_column_of_values(edges: Edges, headed: Table, options: Options) -> bool:
    """Of the second of only two columns. Linked numbers with spaces between are the commonest of edge lists."""
    first, second = headed.columns
    top = headed.grid.rows[0].cells
    if len(second.cells) < 2 or not second.holds_values or all(map(headings.may_name_an_end, top)):
        return False
    if _second_has_headed_values(headed, options):
        if are_linked(first, second):
            return first.holds_values and headed.grid.separator != " "
        return first.holds_values or first.is_distinct
    if second.kind == "numbers":
        return not (second.is_whole or edges.are_linked)
    says_yes_or_no = all(value.isalpha() and len(value) > 1 for value in second.values)
    return says_yes_or_no or (first.kind == "marks" and len(first.values | second.values) < len(first.cells))


def _second_has_headed_values(headed: Table, options: Options) -> bool:
    """Whether, of only two columns, the second has numbers or marks under a heading."""
    if headed.grid.width != 2 or options.header is False or options.columns:
        return False
    (first, second), top = headed.columns, headed.grid.rows[0].cells
    is_headed = (second.has_heading_unlike_cells or headings.are_years(top)) and first.values.isdisjoint(top)
    are_names = are_linked(first, second) and (first.has_words or second.has_words)
    return is_headed and second.holds_values and not are_names


def _are_fractions(edges: Edges, headed: Table, options: Options) -> bool:
    """Under a header, and with none that comes again as a name would."""
    columns = [headed.columns[column.place] for column in edges.ends]
    if not all(column.kind == "numbers" and not column.is_whole and len(column.cells) > 1 for column in columns):
        return False
    is_headed = edges.table.has_header or _second_has_headed_values(headed, options)
    return is_headed and not (edges.are_linked or numbers_recur(*edges.ends))
