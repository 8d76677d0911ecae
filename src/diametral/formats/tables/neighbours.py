"""A row for each element, as in a schedule: which columns list its neighbours, and the order that they give."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import NamedTuple

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Claim, has_cycle
from diametral.formats.claims.found_orders import Reading
from diametral.formats.options import Options
from diametral.formats.tables import odd_names
from diametral.formats.tables.color_column import colored
from diametral.formats.tables.columns import Column, Table, joined, left_out, names_of
from diametral.formats.tables.edges import order_of
from diametral.formats.tables.lists import Lists
from diametral.formats.text import headings
from diametral.formats.text.cell_values import is_number
from diametral.formats.text.headings import OPTION, Side

_MOST_KEYS = 4  # Columns of text that are tried as the key. A key stands early, and each try is a pass over the table.
_MOST_OPEN_HEADINGS = 2  # For so many headings of unknown side, a question offers every choice of sides.


class Link(NamedTuple):
    """A column of neighbours, and on which side of its row's element they are."""

    lists: Lists
    side: Side

    @property
    def arcs(self) -> list[tuple[str, str]]:
        return self.lists.arcs if self.side == "lower" else [(y, x) for x, y in self.lists.arcs]


@dataclass(frozen=True, eq=False)
class Neighbours:
    """It `is_directed` if headings or options give the sides."""

    table: Table
    links: list[Link]
    is_directed: bool = True

    @property
    def columns(self) -> list[Column]:
        """The key, and the lists."""
        return [self.links[0].lists.key, *(link.lists.column for link in self.links)]

    @property
    def rest(self) -> list[Column]:
        return [column for column in self.table.filled if column not in self.columns]

    @property
    def named(self) -> list[Column]:
        return self.columns[:1]

    @property
    def is_evident(self) -> bool:
        """Whether the cells bear it out, and are no measurements."""
        return any(link.lists.hits and not link.lists.may_be_counts for link in self.links)

    @property
    def is_a_schedule(self) -> bool:
        """Whether it is more than pairs, since some row lists several others or none."""
        first = self.links[0].lists
        return self.is_evident and (first.has_lists or first.has_gap)

    @property
    def rules_out_values(self) -> bool:
        is_all = len(self.table.filled) == len(self.columns) and not self.links[0].lists.may_be_counts
        return any(link.lists.has_lists for link in self.links) or (self.is_directed and (self.is_evident or is_all))

    def _sides(self) -> dict[str, list[Column]]:
        found = {name: [x.lists.column for x in self.links if x.side == side] for side, name in OPTION.items()}
        return {name: columns for name, columns in found.items() if columns}

    def _roles(self) -> str:
        return " and ".join(f"{name} in {names_of(columns)}" for name, columns in self._sides().items())

    def claims(self, options: Options) -> Iterator[Claim]:
        choices = {name: list(map(self.table.key_for, columns)) for name, columns in self._sides().items()}
        self.table.check(self.columns, () if options.columns else self.rest)
        is_sure = self.is_directed and (self.is_evident or not self.rest or options.names_neighbours)
        yield Claim("edges", f"elements with their {self._roles()}", lambda: self.read(options), choices, not is_sure)

    def read(self, options: Options, kind: str = "table of neighbours") -> Reading:
        table, own = self.table, self._own_column(options)
        arcs: list[tuple[str, str]] = []
        for link in self.links:
            odd_names.doubt_lists(table, link.lists, options)
            renamed = {} if link.lists.key is own else dict(zip(link.lists.key.cells, own.cells, strict=True))
            arcs += [(renamed.get(x, x), renamed.get(y, y)) for x, y in link.arcs] if renamed else link.arcs
        odd_names.doubt_link_types(self.rest, options)
        titles = self._label_column(own) if options.names is None and not table.records else None
        first: dict[str, int] = {}
        for i, name in enumerate(own.cells) if not own.is_key else ():  # An element may have a row for each neighbour.
            is_another = titles and titles.cells[first.setdefault(name, i)] != titles.cells[i]
            if name and (
                is_another or (table.records and first.setdefault(name, i) != i and self.links[0].lists.has_lists)
            ):
                options.doubt(
                    f"two {'records' if table.records else 'rows'} have the id {quoted(name)}",
                    "each id as one element",
                )
        if table.separator is not None or table.records:
            options.notes += [f"names in {own}"] if own.heading else []
            options.notes += [self._roles(), *([f"labels in {titles}"] if titles else [])]
            options.notes += left_out([c for c in self.rest if c not in (own, titles)])
        are_needs = all(headings.side_of_needs(link.lists.column.heading) == link.side for link in self.links)
        reading = order_of(table, kind, arcs, own, options, titles, "needs" if are_needs else "graph")
        return colored(reading, table, own.cells, options)

    def _own_column(self, options: Options) -> Column:
        """The column that names the elements. Bare row numbers give way to names."""
        key = self.columns[0]
        if options.names is None:
            texts = (c for c in self.table.columns if c.kind == "text" and c.is_distinct and c not in self.columns)
            return next(texts, key) if key.place < 0 else key
        own = joined(self.table.chosen(options.names))
        pairs = {pair for pair in zip(key.cells, own.cells, strict=True) if pair[0]}
        if not len(pairs) == len({name for _, name in pairs} - {""}) == len(key.values):
            raise DiametralError(
                f"{options.say('names')}: column {own} does not have a name of its own for each element"
            )
        return own

    def _label_column(self, own: Column) -> Column | None:
        """One headed like 'Task name'; or beside mere codes, one that tells the rows. Most rows must have their own."""
        texts = [c for c in self.table.columns if c.kind == "text" and c is not own and c not in self.columns]
        worded = [c for c in texts if not c.holds_dates and 2 * len(c.values) > len(own.values)]
        found = [c for c in worded if headings.is_title(c.heading) and not headings.hints_at_links(c.heading)]
        found.sort(key=lambda column: -len(column.values))
        if worded and all(re.fullmatch(r"[^\W\d]{0,2}[-_]?[0-9.]*", name) for name in own.values):
            found += [c for c in worded if headings.names_rows(c.heading) or "description" in headings.words(c.heading)]
        return next(iter(found + worded if own.is_key and own.is_whole else found), None)


def readings(table: Table, options: Options) -> Iterator[Neighbours]:
    """One, if options or headings give the side of every column that names rows. Else one for each choice of sides."""
    among = table.chosen(options.columns) or table.filled
    sides = _sides(table, among, options)
    for before, column in pairwise(among):  # A list whose commas were not quoted runs on under no heading.
        sides |= {column: sides[before]} if before in sides and table.header and not column.heading else {}
    keys = _possible_keys([column for column in among if column not in sides], table)
    links = [Link(_with_best_key(table, column, keys, options), side) for column, side in sides.items() if keys]
    links.sort(key=lambda link: -link.lists.hits)
    if options.names_neighbours:
        if sorted(sides.values()) == ["lower", "upper"] and not any(link.lists.hits for link in links):
            lower, upper = sorted(sides, key=sides.__getitem__)
            links = [Link(Lists(lower, upper, options), "lower")]  # They are the two ends of edges.
        if not links:
            raise DiametralError("beside the lists of neighbours, a column must name the element of each row")
        yield Neighbours(table, links)
        return
    links = [link for link in links if link.lists.hits or _may_lack_rows(table, link.lists)]
    known = [link for link in links if not link.lists.may_be_counts] or links
    others = [c for c in among if c not in sides and c not in table.chosen(options.color_by)]
    if any("link" in headings.words(link.lists.column.heading) for link in known):  # A tracker has other links too.
        known, others = [link for link in known if "link" in headings.words(link.lists.column.heading)], []
        links = known
    unknown = [link.lists for link in links if link not in known] + _unknown(table, others, known, keys, options)
    groups = [each.column.heading or each.column.place for each in unknown]  # Columns with one heading have one side.
    groups = groups if len(set(groups)) <= _MOST_OPEN_HEADINGS else [0] * len(groups)
    distinct, acyclic = list(dict.fromkeys(groups)), []
    for chosen in product(OPTION, repeat=len(distinct)) if unknown else ():
        links = known + [Link(x, chosen[distinct.index(group)]) for x, group in zip(unknown, groups, strict=True)]
        acyclic += [] if has_cycle([arc for link in links for arc in link.arcs]) else [links]
    if known:
        yield Neighbours(table, known, is_directed=not acyclic and all(each.may_be_values for each in unknown))
    # If all have a cycle, the columns may only give the same links from both ends. So each is offered alone.
    for links in acyclic or ([] if known else [[Link(each, side)] for each in unknown for side in OPTION]):
        yield Neighbours(table, links, is_directed=False)


def _sides(table: Table, among: Sequence[Column], options: Options) -> dict[Column, Side]:
    """No heading gives a side to one of many columns of crosses, or to the ids of the rows."""
    if not options.names_neighbours:
        crosses = [column for column in among if column.kind == "marks"]
        own_ids = [column for column in among[:1] if column.is_count and headings.is_id(column.heading)]
        free = [column for column in among if column not in own_ids and (column not in crosses or len(crosses) < 3)]
        return {c: side for c in free if (side := headings.side_of(c.heading, among[0].heading))}
    lower, upper = (table.chosen(named, repeated=True) for named in (options.predecessors, options.successors))
    if both := [column for column in lower if column in upper]:
        raise DiametralError(f"column {both[0]} cannot hold both the predecessors and the successors")
    return {column: "lower" if column in lower else "upper" for column in lower + upper}


def _possible_keys(columns: Sequence[Column], table: Table) -> list[Column]:
    """Listed numbers may occur in any column of numbers, so its place or heading must speak for it."""
    filled = [column for column in columns if column.values and not column.holds_dates]
    named = sorted((c for c in filled if headings.names_rows(c.heading)), key=lambda c: c.heading.casefold() != "id")
    first = [c for c in filled[:1] if not (c.is_numeric and (table.index or any(other.is_numeric for other in named)))]
    texts = [column for column in filled if column.is_key and column.kind == "text"][:_MOST_KEYS]
    found = [*(c for c in first if c.is_key), *texts, *(c for c in named if c.is_key), *named, *first]
    if table.index and not any(column.is_numeric for column in found):
        found.append(table.index)
    return list(dict.fromkeys(found))


def _with_best_key(table: Table, column: Column, keys: Sequence[Column], options: Options) -> Lists:
    """If it names the cells of none, its numbers may count the rows, as in a copy from a planning program."""
    own_words = set(headings.words(column.heading))  # 'Unique ID Predecessors' lists the column 'Unique ID'.
    keys = sorted(
        keys, key=lambda key: len(words := headings.words(key.heading)) < 2 or not own_words.issuperset(words)
    )
    tried = [Lists(column, key, options, only_pairs=len(table.filled) == 2) for key in keys]
    if any(each.key.is_numeric and each.key.place for each in tried):
        # Where every row lists something, the rows are links. Their own ids are then named only by chance.
        tried = [each for each in tried if each.key.place or not each.key.is_whole or each.has_gap]
    best = next((each for each in tried if each.hits and not each.rowless), None) or max(tried, key=lambda x: x.hits)
    if not (best.hits or best.key.is_numeric) and (len(table.filled) > 2 or options.row_names is False):
        counted = Lists(column, table.numbered(), options)
        if options.row_names is False:
            return counted
        are_counts = "0" in column.values and counted.may_be_counts and len({x < y for x, y in counted.arcs}) > 1
        return counted if counted.hits and not counted.rowless and counted.is_strict and not are_counts else best
    return best if best.hits else min(tried, key=lambda each: (each.key is table.index, each.key.place))


def _may_lack_rows(table: Table, each: Lists) -> bool:
    """Whether a column that names no row may list elements all the same, and not counts, crosses or dates."""
    column = each.column
    are_values = column.holds_values and (column.kind == "marks" or headings.is_often_a_count(column.heading))
    return bool(each.arcs) and not column.holds_dates and (not are_values or (len(table.filled) == 2 and each.has_gap))


def _unknown(
    table: Table, columns: list[Column], known: list[Link], keys: list[Column], options: Options
) -> list[Lists]:
    """The columns whose cells name rows, though no known heading says on which side, and that add an arc."""
    keys = (
        [known[0].lists.key]
        if known
        else [key for key in keys if key is not table.index and (key.is_key or len(table.filled) == 2)]
    )
    stated, found = {arc for link in known for arc in link.arcs}, []
    for column in columns:
        tried = (Lists(column, key, options) for key in keys if key is not column)
        fitting = [each for each in tried if _names_rows(table, each, beside_lists=bool(known))]
        found += [max(fitting, key=lambda each: each.hits)] if fitting and (column.heading or not known) else []
    # Two columns may name each other, as those of an edge list do. The one with more hits is the list.
    found.sort(key=lambda each: (not each.has_lists, not each.has_gap, -each.hits))
    new = [x for x in found if not any(stated.issuperset(Link(x, side).arcs) for side in OPTION)]
    return sorted((each for each in new if each.key is found[0].key), key=lambda each: each.column.place)


def _names_rows(table: Table, each: Lists, *, beside_lists: bool) -> bool:
    """Numbers must form a tree, and are else quantities. So they are beside other lists, or among measurements."""
    column, key = each.column, each.key
    is_counted = any(map(headings.is_often_a_count, headings.words(column.heading)))
    is_hinted = (headings.hints_at_links(column.heading) and not is_counted) or headings.is_id(column.heading)
    is_alone = table.header and not any(c.holds_values for c in table.filled if c not in (column, key))
    are_lines = not table.header and (table.separator == " " or table.odd_row)
    if not (key.is_key or re.search("[,;]", "".join(column.values - key.values))):  # Mere pairs, and quickly.
        return False
    if column.values <= {"x", "X"} or (all(map(is_number, column.cells)) and not (is_hinted or is_alone)):
        return False
    if (
        not each.hits
        or (are_lines and not each.has_lists)
        or (column.kind == "marks" and not (is_alone or is_hinted or column.has_words or each.has_lists))
    ):
        return False
    loops = sum(x == y for x, y in each.arcs)
    if not each.may_be_values:
        return (each.has_lists and not loops) or (key.is_key and each.hits >= len(set(each.rowless)) and each.is_strict)
    is_tree = loops <= (not each.has_gap) and (is_hinted or {"0", "-1"}.issuperset(each.rowless))
    return is_tree and not has_cycle(each.arcs) and (not beside_lists or (is_hinted and each.has_gap))
