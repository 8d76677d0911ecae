"""A row for each edge: the order that two columns give, or the context if they hold objects and attributes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, product

from diametral._text import FORMULA, listed
from diametral.formats.claims.asking import Claim, is_strict
from diametral.formats.claims.found_orders import Reading, lattice_of, relation
from diametral.formats.options import Answer, Offer, Options
from diametral.formats.rows.row import Names
from diametral.formats.tables import margins, odd_names
from diametral.formats.tables.columns import Column, Table, left_out
from diametral.formats.text import cell_values, headings
from diametral.formats.text.json_values import colors_of, labels_of
from diametral.order.marks import Meaning

_GUARDED_FORMULA = re.compile(f"^'(?={FORMULA})")  # Our writer keeps spreadsheets from running a name.
_DASHES = {"-", "--", "---", "–", "—"}
# Numbers recur if a pair brings at most so many new ones on average. Measurements bring nearly 2.
_MOST_NAMES_PER_PAIR = 1.5


@dataclass(frozen=True, eq=False)
class Edges:
    """If only the cells speak for these two columns, the `choices` name them, and they are offered in a question."""

    table: Table
    lower: Column
    upper: Column
    choices: Answer = field(default_factory=dict)

    @property
    def columns(self) -> list[Column]:
        """The two, from left to right."""
        return sorted((self.lower, self.upper), key=lambda column: column.place)

    named = columns

    @property
    def head(self) -> list[str]:
        return [column.heading for column in self.columns]

    @cached_property
    def rest(self) -> list[Column]:
        return [column for column in self.table.filled if column not in self.columns]

    @cached_property
    def pairs(self) -> list[tuple[str, str]]:
        return [pair for pair in zip(self.lower.cells, self.upper.cells, strict=True) if all(pair)]

    @cached_property
    def are_linked(self) -> bool:
        """Whether the two columns draw on the same names."""
        return any(re.search(r"\w", name) for name in (self.lower.values & self.upper.values) - cell_values.MISSING)

    @cached_property
    def link_up(self) -> bool:
        """Whether they are linked, and form no cycle."""
        return self.are_linked and is_strict(self.pairs)

    @property
    def are_named(self) -> bool:
        return headings.named_ends(self.head) is not None

    @property
    def are_marks(self) -> bool:
        """A few edges between 0 and 1, or x and y, are none."""
        return all(c.kind == "marks" for c in self.columns) and not (
            len(set(self.pairs)) == len(self.table.rows) and is_strict(self.pairs)
        )

    @property
    def names_recur(self) -> bool:
        """Whether many names come again though no pair does, as measurements hardly do."""
        names = self.lower.values | self.upper.values
        return len(set(self.pairs)) == len(self.pairs) and len(names) <= _MOST_NAMES_PER_PAIR * len(self.pairs)

    def claims(self, options: Options) -> Iterator[Claim]:
        table = self.table
        table.check(self.columns, () if options.columns else table.columns)
        place = f" in the columns {self.lower} and {self.upper}" if table.width > 2 else ""
        if options.format != "incidence":
            yield Claim("edges", f"an edge list{place}", lambda: self.read(options), self.choices, bool(self.choices))
        if options.format == "incidence" or (not options.format and _names_incidence(self.head)):
            yield Claim("incidence", f"pairs of object and attribute{place}", lambda: self.read_context(options))

    def read(self, options: Options, kind: str = "edge list", meaning: Meaning = "graph") -> Reading:
        arcs, names = self._arcs_and_names(options, f"column {self.lower} is below column {self.upper}")
        odd_names.doubt_link_types(self.rest, options)
        return order_of(self.table, kind, arcs, names, options, meaning=meaning)

    def read_context(self, options: Options) -> Reading:
        crosses, names = self._arcs_and_names(options, f"objects in {self.lower}, attributes in {self.upper}")
        objects = [name for cell in self.lower.cells for name in _names_in(cell, None)]
        attributes = [name for cell in self.upper.cells for name in _names_in(cell, options.list_separator)]
        present = set(chain(names, *crosses))
        objects, attributes = ([x for x in dict.fromkeys(side) if x in present] for side in (objects, attributes))
        return lattice_of(options, objects, attributes, crosses)

    def _arcs_and_names(self, options: Options, roles: str) -> tuple[list[tuple[str, str]], Iterable[str]]:
        table, missing = self.table, self._missing_words(options)
        if table.header or table.width > 2:
            options.notes += [roles, *left_out(self.rest)]
        lower, upper = (["" if cell in missing else cell for cell in x.cells] for x in (self.lower, self.upper))
        if table.separator is None and table.header and not table.records:
            lower, upper = ([_GUARDED_FORMULA.sub("", cell) for cell in column] for column in (lower, upper))
        elif table.separator is not None:
            lower, upper = _like(lower, upper), _like(upper, lower)
        rows = list(zip(lower, upper, strict=True))
        if not options.list_separator and Names not in set(map(type, chain(lower, upper))):
            arcs = list(filter(all, rows))
            return arcs, list(filter(None, chain.from_iterable(rows))) if len(arcs) < len(rows) else ()
        lists = [[_names_in(cell, options.list_separator) for cell in row] for row in rows]
        return [(x, y) for row in lists for x, y in product(*row)], [x for row in lists for names in row for x in names]

    def _missing_words(self, options: Options) -> set[str]:
        """Words such as NA may stand for a missing end, and so may a dash in one column. NA is also North America."""
        table, names = self.table, self.lower.values | self.upper.values
        words, dashes = names & cell_values.MISSING, names & _DASHES - (self.lower.values & self.upper.values)
        if dashes and all(re.search(r"\w", name) for name in names - dashes):
            words |= dashes
        if not words or options.na is not None or table.separator is None:
            return words if options.na else set()
        words -= {cell for row in table.rows for cell in row.quoted}
        if (table.header and set(table.header.filled) <= set(table.header.quoted)) or words <= {"#N/A", "\\N", "<NA>"}:
            return words  # R quotes all names.
        shown = listed(sorted(words))
        offer = Offer(f"read with {shown} as a missing end", {"na": True})
        options.doubt(f"{shown} may stand for a missing end", f"{shown} as a name", offer)
        return set()


def order_of(
    table: Table,
    kind: str,
    arcs: list[tuple[str, str]],
    names: Column | Iterable[str],
    options: Options,
    titles: Column | None = None,
    meaning: Meaning = "graph",
) -> Reading:
    """The last step for every relation. `names` may be a column that has one for each row."""
    own = names.cells if isinstance(names, Column) else ()
    elements = list(filter(None, own if isinstance(names, Column) else names))
    if table.records:
        value = table.elements.get
        ids, records = [value(x, x) for x in own], table.records if own else ()
        pairs, named = [(value(x, x), value(y, y)) for x, y in arcs], [value(x, x) for x in elements]
        return relation(kind, options, pairs, named, labels_of(ids, records), colors_of(ids, records), meaning=meaning)
    labels = {x: text for x, text in zip(own, titles.cells, strict=True) if x and text} if titles else {}
    reading = relation(kind, options, arcs, elements, labels, meaning=meaning)
    order, ends = reading.order, table.rows[:1] + table.rows[-1:] if table.width > 2 else []
    if lone := [row for row in ends if all(x in order.minimal and x in order.maximal for x in row.cells if x in order)]:
        margins.without_totals(table, options, among=lone)
    if table.separator is not None or not table.header:
        exact = {cell for row in table.rows for cell in row.quoted} if table.separator in (None, " ") else set()
        odd_names.doubt_names(order, exact.union(own), options)
    return reading


def _names_in(cell: str, separator: str | None) -> Sequence[str]:
    if isinstance(cell, Names):
        return cell.names
    return list(filter(None, map(str.strip, cell.split(separator)) if separator else [cell]))


def _names_incidence(head: Sequence[str]) -> bool:
    return ["".join(headings.words(cell)).removesuffix("s") for cell in head] == ["object", "attribute"]


def _like(column: list[str], other: list[str]) -> list[str]:
    """pandas writes 2 as 2.0 in a column with gaps, and as 2 in one without."""
    fractional = all(re.fullmatch(r"-?[0-9]+\.0", cell) for cell in column if cell)
    if fractional and "" in column and all(re.fullmatch("-?[0-9]+", cell) for cell in other if cell):
        return [cell.removesuffix(".0") for cell in column]
    return column
