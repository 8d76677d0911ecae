"""Step 2 for a whole table: the columns that may name its rows, and those that link to them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from diametral._text import natural_key
from diametral.formats.claims.asking import may_repair
from diametral.formats.claims.deciding import has_cycle
from diametral.formats.claims.name_check import relates_a_name_to_itself
from diametral.formats.options import Options
from diametral.formats.tables import references
from diametral.formats.tables.columns import Column, Table
from diametral.formats.tables.references import References
from diametral.formats.text import cell_marks, headings
from diametral.formats.text.headings import Side
from diametral.formats.text.numbers import is_number

_MOST_KEYS = 4  # Columns of text that are tried as the key. A key stands early, and each try is a pass over the table.
_NO_ROW = {"0", "-1"}  # What a database has for the parent of a root.

Sides = dict[Column, Side]


class Link(NamedTuple):
    """A column of neighbours, and on which side of its row's element they are."""

    references: References
    side: Side

    @property
    def heading(self) -> str:
        return self.references.column.heading or ""

    @property
    def arcs(self) -> list[tuple[str, str]]:
        return self.references.arcs if self.side == "lower" else [(y, x) for x, y in self.references.arcs]


def possible_keys(columns: Sequence[Column]) -> list[Column]:
    """Those that may name the rows, the likeliest first.

    Listed numbers may occur in any column of numbers, so its place or heading must speak for it. So it must for a
    column that repeats its names, with a row for each neighbour.
    """
    filled = [c for c in columns if c.values and not (c.holds_dates or c.is_prose or (c.is_binary and not c.is_key))]
    filled.sort(key=lambda column: column.place)
    named = [c for c in filled if headings.only_names_rows(c.heading or "")]
    numbered = [column for column in named if column.is_key and column.is_numeric]
    numbered.sort(key=lambda c: (not headings.is_no_count(c.heading or ""), len(c.heading or "")))  # 'ID' before 'Row'.
    if len(filled) > 1 and len(filled[0].values) == 1 and headings.may_name_an_end(filled[1].heading or ""):
        filled = filled[1:]  # The first column only names the project.
    first = [column for column in filled if column.heading != "" or not column.is_numeric][:1]
    first = [c for c in first if not (c.is_numeric and (numbered or headings.is_quantity(c.heading or "")))]
    texts = [c for c in filled if c.is_key and c.kind == "text"][:_MOST_KEYS]
    repeating = [c for c in filled if headings.may_name_an_end(c.heading or "") or (c in named and c.is_whole)]
    has_numbers = any(column.is_numeric for column in first + numbered)
    index = [] if has_numbers else [c for c in filled if c.is_key and (c.is_count or (c.place, c.heading) == (0, ""))]
    return list(dict.fromkeys([*(c for c in first if c.is_key), *texts, *numbered, *first, *repeating, *index]))


def references_to(table: Table, column: Column, key: Column, options: Options) -> References:
    """A lone 0 is a name in two columns of numbers, as in any edge list."""
    promises_lists = options.names_neighbours or headings.is_plural(column.heading or "")
    is_edge_like = not key.is_key or (key.is_whole and column.is_whole and len(table.filled) == 2)
    return References(column, key, promises_lists, is_edge_like, options.na, options.repair)


def with_best_keys(table: Table, sides: Sides, keys: Sequence[Column], options: Options) -> list[Link]:
    """Each column with the key that it fits best. If it names none, its numbers may count the rows."""
    links = []
    for column, side in sides.items() if keys else ():
        tried = [references_to(table, column, key, options) for key in keys]
        if any(each.key.is_numeric and each.key.place for each in tried):
            # Where every row lists something, the rows are links. Their own ids are then named only by chance.
            tried = [each for each in tried if each.has_gap or each.key.place or not each.key.is_index]
        perfect = next((each for each in tried if each.hits and not each.rowless), None)
        hitting = [perfect] if perfect else [each for each in tried if each.hits]
        likeliest = min(tried, key=lambda each: (each.key.heading == "", each.key.place))
        if not hitting and not likeliest.key.is_numeric:
            hitting = _by_row_number(table, column, options)
        if not (hitting or options.names_neighbours):
            hitting = [each for each in [replace(likeliest, repairs=True)] if each.hits]  # This gets a question.
        links.append(Link(max(hitting, key=lambda each: each.hits, default=likeliest), side))
    return sorted(links, key=lambda link: -link.references.hits)


def _by_row_number(table: Table, column: Column, options: Options) -> list[References]:
    """Planning programs number the tasks, and leave those numbers out of a copy. A bare list of names has none."""
    numbers = Column(-1, None, [str(number) for number in range(1, len(table.rows) + 1)])
    counted = references_to(table, column, numbers, options)
    are_counts = "0" in column.values and not (counted.has_lists or _point_one_way(counted))
    if not counted.hits or counted.rowless or not counted.is_strict or are_counts:
        return []
    is_sure = len(table.filled) > 2 or "0" in column.values  # With 0 they may be counts, and get that question.
    return [counted] * (is_sure or may_repair(options, f"the numbers in column {column}", "names", "those of rows"))


def unknown_lists(
    table: Table, columns: Sequence[Column], known: Sequence[Link], keys: Sequence[Column], options: Options
) -> list[References]:
    """The columns whose cells name rows, though no heading says so. Beside known lists, numbers are quantities."""
    used = [link.references.key for link in known]
    distinct = used[:1] or [key for key in keys if key.is_key or len(columns) == 2]
    found: list[References] = []
    for column in columns:
        if column in used or column.kind == "empty" or (used and column.heading == ""):
            continue
        tried = (references_to(table, column, key, options) for key in distinct if _may_refer(table, column, key))
        fitting = [each for each in tried if _names_rows(each) and not (used and each.may_be_quantities)]
        found += [max(fitting, key=lambda each: each.hits)] if fitting else []
    # Two columns may name each other, as those of an edge list do. The one with more hits is the list.
    found.sort(key=lambda each: (not each.has_lists, not each.has_gap, -each.hits))
    return sorted((each for each in found if each.key is found[0].key), key=lambda each: each.column.place)


def _may_refer(table: Table, column: Column, key: Column) -> bool:
    """A quick test, which spares prose and plain edges the splitting.

    A full column of numbers is among measurements, unless it is headed as ids, or is the only one beside the key.
    """
    are_marks = column.kind == "marks" and all(map(cell_marks.is_mark, column.values))
    if column is key or (are_marks and not _are_names(column, key)) or not references.may_name(column, key):
        return False
    if not key.is_key:
        return any(("," in cell or ";" in cell) and not is_number(cell) for cell in column.values - key.values)
    is_a_pair = len(table.columns) == 2 or headings.named_ends([column.heading or "", key.heading or ""])
    if is_a_pair and not column.has(references.ANY_JOINT) and not any(map(cell_marks.says_none, set(column.cells))):
        return False
    if not all(map(is_number, column.cells)):
        return True
    is_alone = not any(other.is_numeric for other in table.filled if other not in (column, key))
    return table.has_header and (is_alone or (column.place > key.place and headings.is_no_count(column.heading or "")))


def _are_names(marked: Column, key: Column) -> bool:
    return not key.is_numeric and not marked.values <= {"x", "X"} and marked.values - {"-", "–"} <= key.values


def _names_rows(each: References) -> bool:
    if not each.hits or any(names and not own for own, names in zip(each.key.cells, each.lists, strict=True)):
        return False
    if each.may_be_quantities:
        return form_a_tree(each) and (each.is_strict or (each.column.is_whole and each.arcs[0][0] == each.arcs[0][1]))
    if relates_a_name_to_itself(each.arcs):
        return False
    return each.has_lists or (each.key.is_key and each.hits >= len(set(each.rowless)) and each.is_strict)


def form_a_tree(each: References) -> bool:
    """A root has nothing, 0 or itself for its parent; or under a heading for ids, some row that is missing."""
    is_closed = _NO_ROW.issuperset(each.rowless) or headings.is_no_count(each.column.heading or "")
    loops = sum(x == y for x, y in each.arcs)
    return each.hits > loops and is_closed and loops <= (not each.has_gap) and not has_cycle(each.arcs)


def may_be_counts(each: References) -> bool:
    """Numbers name rows by chance. Then they have a cycle, a heading such as 'previous rank', or no empty cell."""
    heading = each.column.heading or ""
    if not (each.may_be_quantities and each.arcs):
        return False
    says_more = headings.side_of(heading) and not headings.only_gives_a_side(heading, each.key.heading or "")
    if says_more or not each.is_strict:
        return True
    is_full = all(map(is_number, each.column.cells)) and all(len(names) < 2 for names in each.lists)
    if each.key.place < 0 or (headings.is_often_a_count(heading) and each.column.is_numeric):
        return is_full or "0" in each.rowless or not _point_one_way(each)
    return (is_full or "0" in each.rowless) and not headings.is_no_count(heading)


def _point_one_way(each: References) -> bool:
    """As the links do between tasks that were numbered in their order."""
    return len({natural_key(x) < natural_key(y) for x, y in each.arcs}) == 1
