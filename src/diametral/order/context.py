"""Formal contexts and their concept lattices."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from diametral._limits import check
from diametral._text import counted, name_of, natural_key, quoted
from diametral.errors import DiametralError
from diametral.order import tables
from diametral.order.poset import Poset
from diametral.order.skeleton import Skeleton, members


class Context:
    """Objects, attributes, and the pairs (object, attribute) that have a cross.

    >>> context = Context(["duck", "dog"], ["flies", "swims"], [("duck", "flies"), ("duck", "swims"), ("dog", "swims")])
    >>> [(concept.extent, concept.intent) for concept in context.lattice()]
    [(('duck',), ('flies', 'swims')), (('duck', 'dog'), ('swims',))]
    """

    def __init__(
        self, objects: Iterable[Hashable], attributes: Iterable[Hashable], crosses: Iterable[tuple[Hashable, Hashable]]
    ) -> None:
        self._objects, self._attributes = tuple(objects), tuple(attributes)
        tables.require_distinct(self._objects, "objects")
        tables.require_distinct(self._attributes, "attributes")
        row = {name: i for i, name in enumerate(self._objects)}
        column = {name: j for j, name in enumerate(self._attributes)}
        self._rows, self._columns = [0] * len(row), [0] * len(column)
        for g, m in crosses:
            if g not in row or m not in column:
                unknown = f"object {quoted(g)}" if g not in row else f"attribute {quoted(m)}"
                raise DiametralError(f"a cross names the {unknown}, which the context does not list")
            self._rows[row[g]] |= 1 << column[m]
            self._columns[column[m]] |= 1 << row[g]

    @classmethod
    def from_table(cls, table: Any) -> Context:
        """From a 0/1 or boolean data frame or array, with a row for each object."""
        objects, attributes, cells = tables.unpack(table)
        rows, columns = tables.crosses(objects, attributes, cells).nonzero()
        return cls(objects, attributes, ((objects[i], attributes[j]) for i, j in zip(rows, columns, strict=True)))

    @classmethod
    def from_concepts(cls, context: Any) -> Context:
        """From a `Context` of the package `concepts`."""
        rows = zip(context.objects, context.bools, strict=True)
        crosses = ((g, m) for g, row in rows for m, cross in zip(context.properties, row, strict=True) if cross)
        return cls(context.objects, context.properties, crosses)

    @property
    def objects(self) -> tuple[Hashable, ...]:
        return self._objects

    @property
    def attributes(self) -> tuple[Hashable, ...]:
        return self._attributes

    def lattice(self) -> Poset:
        """The order of all `Concept`s, with larger extents higher.

        It takes O(concepts × min(objects, attributes)) operations on bitsets.
        """
        turned = len(self._rows) < len(self._columns)
        generators, size = (self._rows, len(self._columns)) if turned else (self._columns, len(self._rows))
        closed, partners, covers = _intersections(generators, size)
        skeleton = Skeleton(len(closed), covers[0::2], covers[1::2])
        extents, intents = (partners[::-1], closed[::-1]) if turned else (closed, partners)
        own_objects = _grouped(self._objects, self._rows)
        own_attributes = _grouped(self._attributes, self._columns)
        concepts = (
            Concept(own_objects.get(intent, ()), own_attributes.get(extent, ()), self, extent, intent)
            for extent, intent in zip(extents, intents, strict=True)
        )
        return Poset._of(concepts, skeleton.dual() if turned else skeleton)

    @cached_property
    def _attribute_names(self) -> list[tuple[int, str]]:
        """For each attribute, its place in natural order and its name."""
        names = [name_of(m) for m in self._attributes]
        place = {name: i for i, name in enumerate(sorted(names, key=natural_key))}
        return [(place[name], name) for name in names]

    def __repr__(self) -> str:
        return f"<Context of {counted(len(self._rows), 'object')} and {counted(len(self._columns), 'attribute')}>"


@dataclass(frozen=True, eq=False, slots=True, repr=False)
class Concept:
    """An element of a concept lattice, named by its intent.

    `own_objects` and `own_attributes` are its reduced labels: the objects that no lower concept has, and the
    attributes that no higher concept has.
    """

    own_objects: tuple[Hashable, ...]
    own_attributes: tuple[Hashable, ...]
    _context: Context
    _extent: int
    _intent: int

    @property
    def extent(self) -> tuple[Hashable, ...]:
        """All its objects."""
        return tuple(self._context.objects[i] for i in members(self._extent))

    @property
    def intent(self) -> tuple[Hashable, ...]:
        """All its attributes."""
        return tuple(self._context.attributes[j] for j in members(self._intent))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Concept):
            return NotImplemented
        if self._context is other._context:
            return self._intent == other._intent
        return set(self.intent) == set(other.intent) and set(self.extent) == set(other.extent)

    def __hash__(self) -> int:
        return hash(frozenset(self.intent))

    def __str__(self) -> str:
        names = self._context._attribute_names
        return "{" + ", ".join(name for _, name in sorted(names[j] for j in members(self._intent))) + "}"

    def __repr__(self) -> str:
        return f"Concept(extent={self.extent!r}, intent={self.intent!r})"


def _grouped(names: Sequence[Hashable], masks: Sequence[int]) -> dict[int, tuple[Hashable, ...]]:
    groups: dict[int, list[Hashable]] = {}
    for name, mask in zip(names, masks, strict=True):
        groups.setdefault(mask, []).append(name)
    return {mask: tuple(group) for mask, group in groups.items()}


def _intersections(generators: Sequence[int], size: int) -> tuple[list[int], list[int], list[int]]:
    """All intersections of some sets, smallest first; the sets that hold each; the covers, as a flat list of ends.

    T is covered by S exactly when every generator that holds T but not S cuts S down to T.
    """
    found = {(1 << size) - 1}
    for generator in generators:
        found |= {generator & mask for mask in found}
        check("concepts", len(found), "the context", exact=False)
    check("elements", len(found), "the concept lattice")
    closed = sorted(found, key=lambda mask: (mask.bit_count(), mask))
    number = {mask: i for i, mask in enumerate(closed)}
    bits = [1 << j for j in range(len(generators))]
    holders: list[int] = []
    covers: list[int] = []
    for i, mask in enumerate(closed):
        cutters: dict[int, int] = {}
        for generator, bit in zip(generators, bits, strict=True):
            part = generator & mask
            cutters[part] = cutters.get(part, 0) | bit
        holders.append(cutters.pop(mask, 0))
        for part, cutting in cutters.items():
            if holders[number[part]] == holders[i] | cutting:
                covers += number[part], i
    return closed, holders, covers
