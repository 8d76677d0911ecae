"""The state of a `Poset`. This is the one place that translates between elements, their names and numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Self, cast

import numpy as np

from diametral._text import distinct, name_of, quoted, shown_names
from diametral.errors import DiametralError
from diametral.order.edge_styles import PLAIN, EdgeStyle, joined
from diametral.order.marks import Marks
from diametral.order.relations import Merged
from diametral.order.sequences import in_sequence
from diametral.order.skeleton import Skeleton, inverse

Extension = tuple[Any, ...]


class NamedOrder:
    """A `Skeleton`, which is an order on numbers, with the element that each number stands for."""

    _elements: tuple[Any, ...]
    _skeleton: Skeleton
    _labels: Mapping[Any, str]
    _marks: Marks = Marks()

    @classmethod
    def _of(cls, elements: Iterable[Hashable], skeleton: Skeleton, labels: Mapping[Any, str] | None = None) -> Self:
        order = object.__new__(cls)
        vars(order).update(_elements=tuple(elements), _skeleton=skeleton, _labels=dict(labels or {}))
        return order

    def _marked(self, marks: Marks) -> Self:
        order = object.__new__(type(self))
        vars(order).update(vars(self), _marks=marks)
        return order

    def _styled(self, arcs: Iterable[Sequence[Hashable]], styles: Sequence[EdgeStyle]) -> Self:
        """With a style for each of the arcs that generated it, whose ends may have been merged since."""
        if set(styles) <= {PLAIN}:
            return self
        owner = {member: x for x in self if isinstance(x, Merged) for member in x if member not in self}
        parallel: dict[tuple[Any, Any], list[EdgeStyle]] = {}
        for (x, y), style in zip(arcs, styles, strict=True):
            parallel.setdefault((owner.get(x, x), owner.get(y, y)), []).append(style)
        found = {(x, y): style for (x, y), own in parallel.items() if x != y and (style := joined(own)) != PLAIN}
        return self._marked(self._marks._replace(edge_styles=found))

    def _edge_styles(self) -> dict[tuple[int, int], EdgeStyle]:
        """Those of covers and of implied arcs, by the numbers of their ends."""
        styles = self._marks.edge_styles.items()
        return {(self._index[x], self._index[y]): style for (x, y), style in styles if x in self and y in self}

    def _implied_arcs(self) -> list[tuple[int, int]]:
        """The given arcs that are no covers, each once and in the given order, as numbers of elements."""
        if not (arcs := self._marks.arcs):
            return []
        ends = np.array([self._index.get(x, -1) for x in arcs.names], np.int64)[arcs.ends]
        ends = ends[(ends >= 0).all(axis=1)]
        codes, firsts = np.unique(ends[:, 0] << 32 | ends[:, 1], return_index=True)
        are_covers = np.isin(codes, self._skeleton.lower.astype(np.int64) << 32 | self._skeleton.upper)
        return [(x, y) for x, y in ends[np.sort(firsts[~are_covers])].tolist()]

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Poset is immutable")

    def __len__(self) -> int:
        return len(self._elements)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._elements)

    def __contains__(self, element: object) -> bool:
        return element in self._index

    @property
    def elements(self) -> tuple[Any, ...]:
        """The elements, along a linear extension."""
        return self._elements

    @cached_property
    def names(self) -> tuple[str, ...]:
        """A distinct string for each of `elements`, by which files refer to it."""
        return self._elements if self._are_own_names else distinct(map(name_of, self._elements))

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return {x: i for i, x in enumerate(self._elements)}

    def _numbers(self, elements: Iterable[Hashable]) -> list[int]:
        try:
            return [self._index[x] for x in elements]
        except KeyError as error:
            raise DiametralError(f"{quoted(name_of(error.args[0]))} is not an element of the order") from None

    def _named(self, numbers: Iterable[int]) -> Extension:
        return tuple(map(self._elements.__getitem__, numbers))

    def _all_named(self, lines: Iterable[Any]) -> tuple[Extension, ...]:
        """For many lists or arrays of numbers at once."""
        elements = np.fromiter(self._elements, object, len(self))
        return tuple(tuple(elements[np.asarray(line, np.intp)].tolist()) for line in lines)

    def _names_of(self, elements: Iterable[Hashable]) -> list[str]:
        if self._are_own_names:  # Looking up a million elements takes seconds.
            return cast(list[str], list(elements))
        return [self.names[x] for x in self._numbers(elements)]

    @cached_property
    def _are_own_names(self) -> bool:
        return set(map(type, self._elements)) <= {str}

    @cached_property
    def _shown_names(self) -> tuple[str, ...]:
        """For people, where `names` are for files."""
        return shown_names(self.names, [self._labels.get(x) for x in self]) if self._labels else self.names

    def _shown(self, elements: Iterable[Hashable]) -> list[str]:
        if not self._labels:
            return self._names_of(elements)
        return [self._shown_names[x] for x in self._numbers(elements)]

    def _label_record(self) -> dict[str, dict[str, str]]:
        """The key `labels` of a JSON record, from names to labels; nothing if there are none."""
        labels = (
            {name: text for x, name in zip(self, self.names, strict=True) if (text := self._labels.get(x))}
            if self._labels
            else {}
        )
        return {"labels": labels} if labels else {}

    def _extension(self, elements: Iterable[Hashable]) -> list[int]:
        """The numbers of a linear extension that a user gave."""
        line = self._numbers(in_sequence(elements, "an extension"))
        if sorted(line) != list(range(len(self))):
            raise DiametralError("not a linear extension: it must list each element once")
        place = inverse(line)
        for x, y in self._skeleton.covers():
            if place[x] > place[y]:
                upper, lower = quoted(self._shown_names[y]), quoted(self._shown_names[x])
                raise DiametralError(f"not a linear extension: {upper} comes before {lower}, which is below it")
        return line
