"""Step 4, for columns that look like the ends of edges: the signs that they may hold values instead."""

from collections.abc import Callable

from diametral.formats import headings
from diametral.formats.options import Options
from diametral.formats.tables.columns import Column, Table, are_linked, form_a_network
from diametral.formats.tables.readings.edges import Edges


def may_be_values(edges: Edges, headed: Table, options: Options) -> bool:
    """`headed` is the table with its first row as a header."""
    if edges.is_ours or options.columns:
        return False
    if edges.is_named:
        return edges.holds_only_values and any(sign(edges) for sign in UNDER_NAMED_ENDS)
    first, second = headed.columns
    if (
        len(second.cells) < 2
        or not second.holds_values
        or all(map(headings.may_name_an_end, headed.grid.rows[0].cells))
    ):
        return False
    signs = UNDER_A_HEADING if second_is_headed_values(headed, options) else WITHOUT_A_HEADING
    return any(sign(first, second, edges) for sign in signs)


def second_is_headed_values(headed: Table, options: Options) -> bool:
    """Whether, of two columns, the second has numbers or marks under a heading."""
    if headed.grid.width != 2 or options.header is False or options.columns:
        return False
    first, second = headed.columns
    tops = [str(first.heading), str(second.heading)]
    is_headed = (second.has_heading_unlike_cells or headings.are_years(tops)) and first.values.isdisjoint(tops)
    are_names = are_linked(first, second) and (first.has_words or second.has_words)
    return is_headed and second.holds_values and not are_names


def headings_may_be_quantities(edges: Edges) -> bool:
    """As 'before' and 'after' may; unless the numbers form a network, with no names of rows beside them."""
    return headings.may_be_quantities(edges.head) and (bool(edges.row_names) or not form_a_network(*edges.ends))


def rows_have_words_for_names(edges: Edges) -> bool:
    """An activity between two linked events has a name too, so those need more than letters above them."""
    has_words = edges.row_names is not None and edges.row_names.kind == "text"
    return has_words and (headings.are_vertex_letters(edges.head) or not edges.are_linked)


def ends_are_two_of_many_marks(edges: Edges) -> bool:
    return edges.table.grid.width > 2 and not edges.are_more_than_marks


def both_are_numbers(first: Column, second: Column, edges: Edges) -> bool:
    """Linked numbers with spaces between are the commonest of edge lists."""
    is_usual = are_linked(first, second) and edges.table.grid.separator == " "
    return first.holds_values and not first.has_names_like_marks and not is_usual


def each_name_has_a_value(first: Column, second: Column, edges: Edges) -> bool:
    varies = second.kind == "numbers" or len(set(second.cells)) > 1
    return first.is_distinct and varies and not are_linked(first, second)


def second_says_yes_or_no(first: Column, second: Column, edges: Edges) -> bool:
    return second.kind == "marks" and all(value.isalpha() and len(value) > 1 for value in second.values)


def both_repeat_marks(first: Column, second: Column, edges: Edges) -> bool:
    return first.kind == second.kind == "marks" and len(first.values | second.values) < len(first.cells)


def second_has_fractions(first: Column, second: Column, edges: Edges) -> bool:
    return second.kind == "numbers" and not (second.is_whole or edges.are_linked)


Sign = Callable[[Column, Column, Edges], bool]

UNDER_NAMED_ENDS: tuple[Callable[[Edges], bool], ...] = (
    headings_may_be_quantities,
    rows_have_words_for_names,
    ends_are_two_of_many_marks,
)
# For the only two columns of a table.
UNDER_A_HEADING: tuple[Sign, ...] = (both_are_numbers, each_name_has_a_value)
WITHOUT_A_HEADING: tuple[Sign, ...] = (second_says_yes_or_no, both_repeat_marks, second_has_fractions)
