"""A row for each element, as in a schedule: which columns list its neighbours, and on which side of it they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from diametral.errors import DiametralError
from diametral.formats.claims.asking import Answer
from diametral.formats.claims.deciding import has_cycle
from diametral.formats.options import Options
from diametral.formats.tables import links
from diametral.formats.tables.columns import Column, Table, Tables
from diametral.formats.tables.links import Link, Sides
from diametral.formats.tables.references import References
from diametral.formats.tables.selection import chosen, key_for, settled_header
from diametral.formats.text import cell_marks, headings
from diametral.formats.text.headings import Side
from diametral.formats.text.numbers import is_number

OPTION: dict[Side, str] = {"lower": "predecessors", "upper": "successors"}

_MOST_OPEN_HEADINGS = 3  # For so many headings of unknown side, a question offers every choice of sides.


@dataclass(frozen=True, eq=False)
class Neighbours:
    """It `is_directed` if headings or options give the sides."""

    table: Table
    links: list[Link]
    is_directed: bool = True

    @property
    def choices(self) -> Answer:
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
        return any(map(links.may_be_counts, self.lists))

    @property
    def is_evident(self) -> bool:
        """Whether the cells bear it out."""
        filled = [each for each in self.lists if each.arcs]
        return not self.may_be_counts and (not filled or any(each.hits for each in filled))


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
    keys = links.possible_keys(others)
    headed = links.with_best_keys(table, sides, keys, options)
    known = [link for link in headed if _fits_its_heading(link.references, among)]
    used = _borne_out(known)
    colors = chosen(table, [options.color_by]) if used and options.color_by is not None else []
    if tracked := [link for link in used if headings.is_issue_link(link.heading)]:
        used, others = tracked, []  # A tracker's other links are of other types.
    unknown = links.unknown_lists(table, [column for column in others if column not in colors], used, keys, options)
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
    counts = [x for x in hitting if links.may_be_counts(x.references) and not headings.is_no_count(x.heading)]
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
    if not (each.column.holds_values and all(is_number(cell) or cell_marks.is_mark(cell) for cell in values)):
        return True
    if headings.only_gives_a_side(heading, each.key.heading or ""):
        return bool(each.hits) or each.key.is_numeric or not each.column.is_numeric or len(among) == 2
    return each.column.kind != "marks" and links.form_a_tree(each)


def _as_asked(table: Table, among: Sequence[Column], options: Options) -> Neighbours:
    lower, upper = (chosen(table, named, repeated=True) for named in (options.predecessors, options.successors))
    if both := [column for column in lower if column in upper]:
        raise DiametralError(f"column {both[0]} cannot hold both the predecessors and the successors")
    sides: Sides = dict.fromkeys(lower, "lower")
    sides.update(dict.fromkeys(upper, "upper"))
    keys = links.possible_keys([column for column in among if column not in sides])
    found = links.with_best_keys(table, sides, keys, options)
    if len(lower) == len(upper) == 1 and not any(link.references.hits for link in found):  # The two ends of edges.
        return Neighbours(table, [Link(links.references_to(table, lower[0], upper[0], options), "lower")])
    if not found:
        raise DiametralError("beside the lists of neighbours, a column must name the element of each row")
    return Neighbours(table, _with_spill(table, found, options))


def _with_each_side(table: Table, known: list[Link], unknown: Sequence[References]) -> Iterator[Neighbours]:
    """The known lists alone, and each choice of sides without a cycle. Lists that repeat known ones add nothing."""
    stated = {arc for link in known for arc in link.arcs}
    unknown = [each for each in unknown if not any(stated.issuperset(Link(each, side).arcs) for side in OPTION)]
    offered = [[*known, *found] for found in _choices_of_sides(unknown)]
    acyclic = [found for found in offered if not has_cycle([arc for link in found for arc in link.arcs])]
    if known:
        yield Neighbours(table, known, is_directed=not acyclic)
    # If all have a cycle, the columns may only give the same links from both ends. So each is offered alone.
    for found in acyclic or ([] if known else [[Link(each, side)] for each in unknown for side in OPTION]):
        yield Neighbours(table, found, is_directed=False)


def _choices_of_sides(lists: Sequence[References]) -> Iterator[list[Link]]:
    """Columns with one heading have one side. So have all, if there are too many headings to try each choice."""
    groups = [each.column.heading or each.column.place for each in lists]
    if len(set(groups)) > _MOST_OPEN_HEADINGS:
        groups = [0] * len(lists)
    distinct = list(dict.fromkeys(groups))
    for sides in product(OPTION, repeat=len(distinct)) if lists else ():
        yield [Link(each, sides[distinct.index(group)]) for each, group in zip(lists, groups, strict=True)]


def _with_spill(table: Table, found: list[Link], options: Options) -> list[Link]:
    """A list whose commas were not quoted runs on into the columns without a heading after it."""
    last, side = max(found, key=lambda link: link.references.column.place)
    spill = [links.references_to(table, column, last.key, options) for column in table.columns[last.column.place + 1 :]]
    if all(each.column.heading == "" and not each.rowless for each in spill):
        return [*found, *(Link(each, side) for each in spill)]
    return found
