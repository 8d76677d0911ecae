"""Which field gives the ids of records, and which fields name other records."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from diametral._text import name_of
from diametral.formats.claims.deciding import is_strict
from diametral.formats.options import Options
from diametral.formats.records.finding import Collection, is_empty
from diametral.formats.tables import links
from diametral.formats.tables.columns import Column
from diametral.formats.tables.references import References
from diametral.formats.text import cell_marks, headings
from diametral.formats.text.headings import Side
from diametral.formats.text.numbers import is_number

_ID_WORDS = ("id", "key", "name", "ref")


def whole(value: Any) -> Any:
    """pandas writes 1 as 1.0 in a column with gaps."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def text_of(value: Any) -> str:
    """As it would stand in a cell. So 1 and "1" are the same id, as they are to d3."""
    return "" if value is None or value != value else name_of(_hashable(whole(value)))


def _hashable(value: Any) -> Any:
    return tuple(map(_hashable, value)) if isinstance(value, list) else value


@dataclass(eq=False)
class Identifiers:
    """The ids, with the field that has them. That is None for the keys of a mapping, and an id is None if it lacks."""

    name: str | None
    ids: list[Any]

    @cached_property
    def column(self) -> Column:
        return Column(0, self.name or "id", list(map(text_of, self.ids)))


@dataclass(eq=False)
class Field:
    """A field, read as names of records: one id, a list, a mapping's keys, or a text that a table would take apart."""

    name: str
    values: dict[int, Any]
    key: Identifiers
    options: Options

    @property
    def heading(self) -> str:
        return self.name.rpartition(".")[2]

    @cached_property
    def has_lists(self) -> bool:
        return any(isinstance(value, list | dict) for value in self.values.values())

    @cached_property
    def texts(self) -> References:
        """The values that are no lists, as a column of a table."""
        values = (self.values.get(row) for row in range(len(self.key.ids)))
        cells = ["" if isinstance(x, list | dict) else text_of(x) for x in values]
        cells = ["" if is_empty(cell) and cell not in self.key.column.values else cell for cell in cells]
        promises_lists = self.options.names_neighbours or headings.is_plural(self.heading)
        column = Column(1, self.heading, cells)
        return References(column, self.key.column, promises_lists, False, self.options.na, self.options.repair)

    @cached_property
    def mentions(self) -> list[tuple[int, Any]]:
        """Each name with the number of the record that has it. What cannot be a name is kept as it is."""
        found = []
        for row, value in self.values.items():
            if isinstance(value, dict) and self._inner_lists:
                names = [name for key in self._inner_lists for name in value.get(key, ())]
            elif isinstance(value, dict):
                names = [self._in_record(value)] if self._is_one_record(value) else list(value)
            elif isinstance(value, list):
                names = [self._in_record(item) if isinstance(item, dict) else whole(item) for item in value]
            else:
                names = [whole(value) if x.name == text_of(value) else x.name for x in self.texts.lists[row]]
            found += [(row, name) for name in names]
        return found

    @cached_property
    def _inner_lists(self) -> list[str]:
        """The keys within the field under which the names stand, as in `depends_on: {nodes: [a], macros: []}`."""
        ids = self.key.column.values
        pairs = [pair for value in self.values.values() if isinstance(value, dict) for pair in value.items()]
        if not all(key not in ids and isinstance(inner, list) for key, inner in pairs):
            return []
        return list(dict.fromkeys(key for key, inner in pairs if not ids.isdisjoint(map(text_of, inner))))

    def _is_one_record(self, value: dict[str, Any]) -> bool:
        """Rather than a mapping whose keys are names."""
        has_id = any(key == self.key.name or headings.may_name_rows(key) for key in value)
        ids = self.key.column.values
        return has_id and ids.isdisjoint(value) and text_of(self._in_record(value)) in ids

    def _in_record(self, item: dict[str, Any]) -> Any:
        """A reference may say more, as `{task: build, optional: true}` does."""
        plain = {key: value for key, value in item.items() if isinstance(value, str | int | float)}
        named = [key for key in plain if key == self.key.name]
        named = named or [key for key in plain if headings.may_name_rows(key) or headings.may_name_an_end(key)]
        texts = named or [key for key, value in plain.items() if isinstance(value, str)]
        named = [key for key in texts if text_of(plain[key]) in self.key.column.values] or named
        return whole(plain[named[0]]) if len(named) == 1 else item

    @cached_property
    def arcs(self) -> list[tuple[str, str]]:
        """From each listed name to the id of its record, as texts."""
        return [(text_of(name), self.key.column.cells[row]) for row, name in self.mentions]

    @cached_property
    def hits(self) -> int:
        """How many mentions name another record."""
        return sum(name != own and name in self.key.column.values for name, own in self.arcs)

    @property
    def may_be_values(self) -> bool:
        """A word does not make references of counts, or of `true` and `false`."""
        if self.has_lists or headings.is_no_count(self.heading) or not self.texts.column.holds_values:
            return False
        are_values = all(
            is_number(cell) or cell_marks.is_mark(cell) for cell in self.texts.column.values - cell_marks.MISSING
        )
        return links.may_be_counts(self.texts) or (are_values and not self.hits)

    @property
    def names_records(self) -> bool:
        """Whether its values show that by themselves, under any heading. Numbers must form a tree."""
        if not self.hits or 2 * self.hits < len(self.arcs) or not is_strict(self.arcs):
            return False
        are_numbers = not self.has_lists and self.texts.may_be_quantities
        return not are_numbers or (links.form_a_tree(self.texts) and not self.may_be_values)


@dataclass(eq=False)
class Links:
    """Records with their ids, and the fields whose side the options or their names give."""

    collection: Collection
    key: Identifiers
    sides: dict[Field, Side]

    @property
    def hits(self) -> int:
        return sum(each.hits for each in self.sides)

    @property
    def are_evident(self) -> bool:
        """Among settings, some word or other names a record by chance. Most of the names must."""
        return any(2 * each.hits >= len(each.arcs) > 0 for each in self.sides)

    def arcs(self) -> set[tuple[str, str]]:
        return {arc if side == "lower" else arc[::-1] for each, side in self.sides.items() for arc in each.arcs}

    def unknown_fields(self, options: Options) -> Iterator[Field]:
        """Those that name records too, and add something. Beside known links, numbers are quantities."""
        stated, taken = self.arcs(), {self.key.name, *(each.name for each in self.sides)}
        for name, values in self.collection.fields.items():
            if name not in taken and _may_name_records(values, self.key):
                each = Field(name, values, self.key, options)
                is_implied = stated.issuperset(each.arcs) or stated.issuperset(arc[::-1] for arc in each.arcs)
                is_a_quantity = self.key.column.is_numbered and not each.has_lists
                if each.names_records and not (stated and (is_implied or is_a_quantity)):
                    yield each

    def deeper_fields(self, options: Options) -> Iterator[str]:
        """Those with a list of records that have links of their own, or that add one, as `cmds: [{task: a}]` does."""
        stated, link_keys = self.arcs(), {each.heading for each in self.sides}
        for name, values in self.collection.fields.items():
            inner = [x for value in values.values() if isinstance(value, list) for x in value if isinstance(x, dict)]
            if inner and name.rpartition(".")[2] not in link_keys:
                arcs = (arc for arc in Field(name, values, self.key, options).arcs if arc[0] != arc[1])
                adds_one = any(arc[0] in self.key.column.values and arc not in stated for arc in arcs)
                if adds_one or any(link_keys & record.keys() for record in inner):
                    yield name


def _may_name_records(values: dict[int, Any], key: Identifiers) -> bool:
    """A quick test, since a mapping of names gives as many fields as it has keys."""
    parts = (x for value in values.values() for x in (value if isinstance(value, list | dict) else [value]))
    return any(text_of(part) in key.column.values for part in parts)


def links_of(collection: Collection, options: Options) -> Links | None:
    """With the key that its links fit best. None if no field can give the ids."""
    sides = {name: side for name in collection.fields if (side := _side(name, options))}
    if "properties" in collection.fields and not options.names_neighbours:  # A JSON Schema requires some of those.
        sides = {name: side for name, side in sides.items() if not name.endswith("required")}
    tried = []
    for key in _possible_keys(collection, sides):
        fields = {Field(name, collection.fields[name], key, options): side for name, side in sides.items()}
        if not options.names_neighbours:
            fields = {each: side for each, side in fields.items() if _fits_its_heading(each)}
        tried.append(Links(collection, key, fields))
        if all(each.hits == len(each.arcs) for each in fields) and (fields or not sides):
            break
    return max(tried, key=lambda links: links.hits, default=None)


def _side(name: str, options: Options) -> Side | None:
    heading = name.rpartition(".")[2]
    if not options.names_neighbours:
        return headings.side_of(heading)
    asked: dict[Side, Sequence[str | int]] = {"lower": options.predecessors, "upper": options.successors}
    return next((side for side, names in asked.items() if name in names or heading in names), None)


def _fits_its_heading(each: Field) -> bool:
    """Where the heading says more than a side, as 'next review' does, the values must name records."""
    return not each.may_be_values if headings.only_gives_a_side(each.name) else each.names_records


def _possible_keys(collection: Collection, sides: dict[str, Side]) -> Iterator[Identifiers]:
    """The likeliest first. Numbers name records by chance, so their field must be called an id."""
    if collection.ids is not None:
        yield Identifiers(None, collection.ids)
    size = len(collection.records)
    if collection.ids is not None and 0 < len(names := collection.fields.get("name", {})) < size:
        renamed = Identifiers(
            None, [names.get(row, own) for row, own in enumerate(collection.ids)]
        )  # As in CircleCI's jobs.
        if not any(map(_is_no_id, renamed.ids)) and renamed.column.is_distinct:
            yield renamed
    plain = {name: values for name, values in collection.fields.items() if name not in sides}
    usual = [name for word in _ID_WORDS for name in plain if name.rpartition(".")[2].casefold() == word]
    usual.sort(key=lambda name: "." in name)
    full = [name for name, values in plain.items() if len(values) == size and not any(map(_is_no_id, values.values()))]
    first = ([name for name in usual if "." not in name or name in full] or full)[:1] if collection.ids is None else []
    for name in dict.fromkeys(first + usual + full):
        key = Identifiers(name, [plain[name].get(row) for row in range(size)])
        may_be_key = name in full and key.column.is_distinct
        if name in first or (may_be_key and (key.column.kind == "text" or headings.is_identifier(name))):
            yield key


def _is_no_id(value: Any) -> bool:
    return not isinstance(value, Hashable) or is_empty(value)
