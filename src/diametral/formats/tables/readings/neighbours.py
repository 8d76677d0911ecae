"""A row for each element, as in a schedule: which columns list its neighbours, and on which side of it they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from diametral._text import natural_key
from diametral.errors import DiametralError
from diametral.formats import headings, marks
from diametral.formats.asking import Choices, may_repair
from diametral.formats.claims import has_cycle
from diametral.formats.headings import Side
from diametral.formats.numbers import is_number
from diametral.formats.options import Options
from diametral.formats.tables import references
from diametral.formats.tables.columns import Column, Table, Tables
from diametral.formats.tables.references import References
from diametral.formats.tables.selection import chosen, key_for, settled_header

OPTION: dict[Side, str] = {"lower": "predecessors", "upper": "successors"}

_MOST_KEYS = 4  # Columns of text that are tried as the key.
_MOST_OPEN_HEADINGS = 3  # For so many headings of unknown side, a question offers every choice of sides.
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


@dataclass(frozen=True, eq=False)
class Neighbours:
    """It `is_directed` if headings or options give the sides."""

    table: Table
    links: list[Link]
    is_directed: bool = True

    @property
    def choices(self) -> Choices:
        """The options that ask for just this reading."""
        headed = [x for x in self.links if x.references.column.heading != "" or x is self.links[0]]
        named = {
            option: [key_for(self.table, x.references.column) for x in headed if x.side == side]
            for side, option in OPTION.items()
        }
        return {option: keys for option, keys in named.items() if keys}

    @property
    def key(self) -> Column:
        return self.links[0].references.key

    @property
    def lists(self) -> list[References]:
        return [link.references for link in self.links]

    @property
    def columns(self) -> set[Column]:
        return {self.key, *(each.column for each in self.lists)}

    @property
    def stands_alone(self) -> bool:
        """Whether the table has no other column, but for an index."""
        return all(column in self.columns or (column.place, column.heading) == (0, "") for column in self.table.filled)

    @property
    def is_a_schedule(self) -> bool:
        """Whether it is more than pairs: a cell lists several rows, or a row that others list lists nothing."""
        each = self.lists[0]
        roots = {own for own, names in zip(each.key.cells, each.lists, strict=True) if not names}
        return each.has_lists or any(name in roots for name, _ in each.arcs)

    @property
    def may_be_counts(self) -> bool:
        return any(map(_may_be_counts, self.lists))

    @property
    def is_evident(self) -> bool:
        """Whether the cells bear it out."""
        filled = [each for each in self.lists if each.arcs]
        return not self.may_be_counts and (not filled or any(each.hits for each in filled))


def _may_be_counts(each: References) -> bool:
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


def readings(tables: Tables, options: Options) -> Iterator[Neighbours]:
    """The first row is data if the options say so, or if it has references as the others do."""
    keys = [*options.columns, *options.predecessors, *options.successors]
    if (header := settled_header(tables.grid, keys, options)) is not None:
        yield from _of_table(tables.one(header=header), options)
    elif (headed := list(_of_table(tables.headed, options))) and not _top_is_data(headed[0]):
        yield from headed
    elif headed or options.names_neighbours or not headings.named_ends(tables.grid.rows[0].cells):
        bare = _of_table(tables.bare, options)
        yield from (found for found in bare if headed or options.names_neighbours or _has_only_data(found))


def _top_is_data(found: Neighbours) -> bool:
    """A heading that comes again as a name is data, unless other words of the row show a header."""
    own, tops = found.key.heading or "", [each.column.heading or "" for each in found.lists]
    above_numbers = [is_number(c.heading) for c in found.table.columns if c.is_numeric and c.heading]
    is_listed = any(own in each.rowless for each in found.lists) or any(c.heading in c.values for c in found.columns)
    is_data = is_listed or _are_lists(found, tops)
    if not any(headings.only_gives_a_side(top, own) for top in tops):
        return is_data or any(above_numbers)
    return is_data and all(above_numbers) and not any(headings.name_a_pair([own, top]) for top in tops)


def _has_only_data(found: Neighbours) -> bool:
    """A heading may name rows by chance, so a later cell must too."""
    later = (x.name for each in found.lists for names in each.lists[1:] for x in names)
    return _are_lists(found, [each.column.cells[0] for each in found.lists]) and not found.key.values.isdisjoint(later)


def _are_lists(found: Neighbours, tops: Sequence[str]) -> bool:
    """Whether each of these cells is empty or names a row, as a heading does not."""
    mentions = (each.names_in(top) for each, top in zip(found.lists, tops, strict=True))
    return all(not names or any(x.name in found.key.values for x in names) for names in mentions)


def _of_table(table: Table, options: Options) -> Iterator[Neighbours]:
    among = chosen(table, options.columns) or table.columns
    if options.names_neighbours:
        yield _as_asked(table, among, options)
        return
    sides = {column: side for column in among if (side := _side_by_heading(column, among))}
    others = [column for column in among if column not in sides]
    keys = _keys(others)
    known = [link for link in _links(table, sides, keys, options) if _fits_its_heading(link.references, among)]
    used = _borne_out(known)
    colors = chosen(table, [options.color_by]) if used and options.color_by is not None else []
    if tracked := [link for link in used if headings.is_issue_link(link.heading)]:
        used, others = tracked, []  # A tracker's other links are of other types.
    unknown = _unknown_lists(table, [column for column in others if column not in colors], used, keys, options)
    if len(among) == 2 and (options.columns or (options.header and known)):
        # With --columns, the first of two is the lower. So it is with --header, unless cells list several names.
        for each, side in [*known, *(Link(each, "lower") for each in unknown if each.has_lists)][:1]:
            by_place: Side = "lower" if each.column is among[0] else "upper"
            yield Neighbours(table, [Link(each, side if each.has_lists and not options.columns else by_place)])
    elif len(used) > 1 and (arcs := {arc for link in used for arc in link.arcs}) == {(y, x) for x, y in arcs}:
        yield from _with_each_side(table, [], [link.references for link in used])  # Each link is there from both ends.
    elif unknown:
        yield from _with_each_side(table, used, unknown)
    elif known:
        yield Neighbours(table, _with_spill(table, used or known, options))


def _borne_out(known: Sequence[Link]) -> list[Link]:
    """Beside lists that name rows, 'Next review' and 'Days required' are something else, but 'Predecessor 2' is not."""
    hitting = [link for link in known if link.references.hits]
    counts = [x for x in hitting if _may_be_counts(x.references) and not headings.is_no_count(x.heading)]
    sure = [link for link in hitting if link not in counts] or hitting
    alike = [x for x in known if any(headings.are_alike(x.heading, link.heading) for link in sure)]
    return [x if x in hitting else Link(replace(x.references, key=sure[0].references.key), x.side) for x in alike]


def _side_by_heading(column: Column, among: Sequence[Column]) -> Side | None:
    """No word gives a side to one of many columns of crosses."""
    is_attribute = column.kind == "marks" and sum(other.kind == "marks" for other in among[1:]) > 1
    return headings.side_of(column.heading or "") if column.values and (column.is_binary or not is_attribute) else None


def _fits_its_heading(each: References, among: Sequence[Column]) -> bool:
    """A word does not make references of values, such as those under 'previous score'. The cells must name rows."""
    heading, values = each.column.heading or "", each.column.values
    if not (each.column.holds_values and all(is_number(cell) or marks.is_mark(cell) for cell in values)):
        return True
    if headings.only_gives_a_side(heading, each.key.heading or ""):
        return bool(each.hits) or each.key.is_numeric or not each.column.is_numeric or len(among) == 2
    return each.column.kind != "marks" and _form_a_tree(each)


def _form_a_tree(each: References) -> bool:
    """A root has nothing, 0 or itself for its parent; or under a heading for ids, some row that is missing."""
    is_closed = _NO_ROW.issuperset(each.rowless) or headings.is_no_count(each.column.heading or "")
    loops = sum(x == y for x, y in each.arcs)
    return each.hits > loops and is_closed and loops <= (not each.has_gap) and not has_cycle(each.arcs)


def _as_asked(table: Table, among: Sequence[Column], options: Options) -> Neighbours:
    lower, upper = (chosen(table, keys, repeated=True) for keys in (options.predecessors, options.successors))
    if both := [column for column in lower if column in upper]:
        raise DiametralError(f"column {both[0]} cannot hold both the predecessors and the successors")
    sides: Sides = dict.fromkeys(lower, "lower")
    sides.update(dict.fromkeys(upper, "upper"))
    links = _links(table, sides, _keys([column for column in among if column not in sides]), options)
    if len(lower) == len(upper) == 1 and not any(link.references.hits for link in links):  # The two ends of edges.
        return Neighbours(table, [Link(_references(table, lower[0], upper[0], options), "lower")])
    if not links:
        raise DiametralError("beside the lists of neighbours, a column must name the element of each row")
    return Neighbours(table, _with_spill(table, links, options))


def _keys(columns: Sequence[Column]) -> list[Column]:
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


def _references(table: Table, column: Column, key: Column, options: Options) -> References:
    """A lone 0 is a name in two columns of numbers, as in any edge list."""
    promises_lists = options.names_neighbours or headings.is_plural(column.heading or "")
    is_edge_like = not key.is_key or (key.is_whole and column.is_whole and len(table.filled) == 2)
    return References(column, key, promises_lists, is_edge_like, options.na, options.repair)


def _links(table: Table, sides: Sides, keys: Sequence[Column], options: Options) -> list[Link]:
    """Each column with the key that it fits best. If it names none, its numbers may count the rows."""
    links = []
    for column, side in sides.items() if keys else ():
        tried = [_references(table, column, key, options) for key in keys]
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
    counted = _references(table, column, numbers, options)
    are_counts = "0" in column.values and not (counted.has_lists or _point_one_way(counted))
    if not counted.hits or counted.rowless or not counted.is_strict or are_counts:
        return []
    is_sure = len(table.filled) > 2 or "0" in column.values  # With 0 they may be counts, and get that question.
    return [counted] * (is_sure or may_repair(options, f"the numbers in column {column}", "names", "those of rows"))


def _unknown_lists(
    table: Table, columns: Sequence[Column], known: Sequence[Link], keys: Sequence[Column], options: Options
) -> list[References]:
    """The columns whose cells name rows, though no heading says so. Beside known lists, numbers are quantities."""
    used = [link.references.key for link in known]
    distinct = used[:1] or [key for key in keys if key.is_key or len(columns) == 2]
    found: list[References] = []
    for column in columns:
        if column in used or column.kind == "empty" or (used and column.heading == ""):
            continue
        tried = (_references(table, column, key, options) for key in distinct if _may_refer(table, column, key))
        fitting = [each for each in tried if _names_rows(each) and not (used and each.may_be_quantities)]
        found += [max(fitting, key=lambda each: each.hits)] if fitting else []
    # Two columns may name each other, as those of an edge list do. The one with more hits is the list.
    found.sort(key=lambda each: (not each.has_lists, not each.has_gap, -each.hits))
    return sorted((each for each in found if each.key is found[0].key), key=lambda each: each.column.place)


def _may_refer(table: Table, column: Column, key: Column) -> bool:
    """A quick test, which spares prose and plain edges the splitting.

    A full column of numbers is among measurements, unless it is headed as ids, or is the only one beside the key.
    """
    are_marks = column.kind == "marks" and all(map(marks.is_mark, column.values))
    if column is key or (are_marks and not _are_names(column, key)) or not references.may_name(column, key):
        return False
    if not key.is_key:
        return any(("," in cell or ";" in cell) and not is_number(cell) for cell in column.values - key.values)
    is_a_pair = len(table.columns) == 2 or headings.named_ends([column.heading or "", key.heading or ""])
    if is_a_pair and not column.has(references.ANY_JOINT) and not any(map(marks.says_none, set(column.cells))):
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
        return _form_a_tree(each) and (each.is_strict or (each.column.is_whole and each.arcs[0][0] == each.arcs[0][1]))
    if any(x == y for x, y in each.arcs):
        return False
    return each.has_lists or (each.key.is_key and each.hits >= len(set(each.rowless)) and each.is_strict)


def _with_each_side(table: Table, known: list[Link], unknown: Sequence[References]) -> Iterator[Neighbours]:
    """The known lists alone, and each choice of sides without a cycle. Lists that repeat known ones add nothing."""
    stated = {arc for link in known for arc in link.arcs}
    unknown = [each for each in unknown if not any(stated.issuperset(Link(each, side).arcs) for side in OPTION)]
    offered = [[*known, *links] for links in _choices_of_sides(unknown)]
    acyclic = [links for links in offered if not has_cycle([arc for link in links for arc in link.arcs])]
    if known:
        yield Neighbours(table, known, is_directed=not acyclic)
    # If all have a cycle, the columns may only give the same links from both ends. So each is offered alone.
    for links in acyclic or ([] if known else [[Link(each, side)] for each in unknown for side in OPTION]):
        yield Neighbours(table, links, is_directed=False)


def _choices_of_sides(lists: Sequence[References]) -> Iterator[list[Link]]:
    """Columns with one heading have one side. So have all, if there are too many headings to try each choice."""
    groups = [each.column.heading or each.column.place for each in lists]
    if len(set(groups)) > _MOST_OPEN_HEADINGS:
        groups = [0] * len(lists)
    distinct = list(dict.fromkeys(groups))
    for sides in product(OPTION, repeat=len(distinct)) if lists else ():
        yield [Link(each, sides[distinct.index(group)]) for each, group in zip(lists, groups, strict=True)]


def _with_spill(table: Table, links: list[Link], options: Options) -> list[Link]:
    """A list whose commas were not quoted runs on into the columns without a heading after it."""
    last, side = max(links, key=lambda link: link.references.column.place)
    spill = [_references(table, column, last.key, options) for column in table.columns[last.column.place + 1 :]]
    if all(each.column.heading == "" and not each.rowless for each in spill):
        return [*links, *(Link(each, side) for each in spill)]
    return links
