"""The public order. This is the one place that translates between elements and numbers."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, Protocol, cast, runtime_checkable

import numpy as np

from diametral._limits import check
from diametral._text import counted, distinct, name_of, quoted, shown_names
from diametral.errors import DiametralError
from diametral.order import relations, tables, witnesses
from diametral.order.lookup import find
from diametral.order.marks import Marks
from diametral.order.sequences import in_sequence
from diametral.order.skeleton import Skeleton, inverse
from diametral.order.views import View

Extension = tuple[Any, ...]


@runtime_checkable
class Viewer(Protocol):
    """An element that knows how to take a view of the order in which it is."""

    def _view_of(self, order: Poset, view: View) -> Poset | None: ...


class Poset:
    """An immutable finite partial order on hashable elements. Build one with a `from_` method, or with `read`.

    Two orders are equal when they have the same elements and the same relation. An order keeps only its covers, until
    something such as `less` or `draw` needs its full matrix, which takes n²/8 bytes.

    Examples
    --------
    >>> order = Poset.from_relations([("a", "b"), ("b", "c"), ("a", "c"), ("a", "d")])
    >>> order.covers
    (('a', 'b'), ('a', 'd'), ('b', 'c'))
    >>> order.less("a", "c"), order.incomparable_pairs, len(order)
    (True, 2, 4)
    """

    _elements: tuple[Any, ...]
    _skeleton: Skeleton
    _labels: Mapping[Any, str]
    _marks: Marks = Marks()

    def __init__(self) -> None:
        raise TypeError("build an order with Poset.from_relations, another from_ method, or diametral.read")

    @classmethod
    def _of(cls, elements: Iterable[Hashable], skeleton: Skeleton, labels: Mapping[Any, str] | None = None) -> Poset:
        order = object.__new__(cls)
        vars(order).update(_elements=tuple(elements), _skeleton=skeleton, _labels=dict(labels or {}))
        return order

    def _marked(self, marks: Marks) -> Poset:
        order = object.__new__(type(self))
        vars(order).update(vars(self), _marks=marks)
        return order

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Poset is immutable")

    @classmethod
    def from_relations(
        cls,
        pairs: Iterable[Sequence[Hashable]] | Mapping[Any, Iterable[Hashable]],
        elements: Iterable[Hashable] = (),
        *,
        labels: Mapping[Any, str] | None = None,
        merge_cycles: bool = False,
    ) -> Poset:
        """Make the order that some pairs generate, such as the arcs of a DAG.

        Parameters
        ----------
        pairs
            Pairs (lower, upper), which need not be covers. Or a mapping from each element to a list of elements above
            it.
        elements
            Further elements, which may be in no pair.
        labels
            Texts to draw in place of the names of elements.
        merge_cycles
            Whether each cycle becomes one element, the tuple of its members.

        Returns
        -------
        Poset
            The order.

        Raises
        ------
        CycleError
            If the relation has a cycle, and `merge_cycles` is not set.
        LimitError
            If there are more than 2 million elements.

        Notes
        -----
        It takes linear memory, and O(n · pairs) operations on bits at worst.
        """
        if isinstance(pairs, Mapping):
            pairs, elements = relations.of_mapping(pairs, elements)
        labels = {x: name_of(label) for x, label in (labels or {}).items() if label is not None}
        items, skeleton = relations.generated(pairs, elements, merge_cycles, labels)
        return cls._of(items, skeleton, relations.with_merged(labels, items) if labels and merge_cycles else labels)

    @classmethod
    def from_comparison(cls, elements: Iterable[Hashable], less: Callable[[Any, Any], object]) -> Poset:
        """Make the order that a comparison function generates.

        Parameters
        ----------
        elements
            The elements.
        less
            Tells whether x < y, or whether x ≤ y.

        Returns
        -------
        Poset
            The order.

        Raises
        ------
        CycleError
            If the relation has a cycle.

        Notes
        -----
        The function is called n(n − 1) times.

        Examples
        --------
        >>> Poset.from_comparison([1, 2, 3, 6], lambda x, y: y % x == 0).covers
        ((1, 2), (1, 3), (2, 6), (3, 6))
        """
        items = list(dict.fromkeys(elements))
        check("matrix", len(items), "the order")
        return cls.from_relations(((x, y) for x in items for y in items if x is not y and less(x, y)), items)

    @classmethod
    def from_permutation(cls, permutation: Iterable[int]) -> Poset:
        """Make the order on 1..n in which i is below j if i < j and π(i) < π(j). It has dimension at most 2.

        Parameters
        ----------
        permutation
            π, as a list of 1..n or of 0..n−1.

        Returns
        -------
        Poset
            The order.

        Raises
        ------
        DiametralError
            If that is no permutation.
        LimitError
            If it would have more than 100,000 elements. `limits` raises that.

        Notes
        -----
        It takes O(n²) time.
        """
        values = in_sequence(permutation, "the permutation")
        n = len(values)
        check("matrix", n, "the permutation")
        start = 0 if 0 in values else 1
        if missing := set(range(start, start + n)).difference(values):
            raise DiametralError(f"not a permutation of {start} to {start + n - 1}: {min(missing)} is missing")
        image = np.array(values, np.int32)
        skeleton = Skeleton.from_rows(n, lambda s: image[s, None] < image[s.start :])
        return cls._of(range(1, n + 1), skeleton)._marked(Marks(is_textbook=True))

    @classmethod
    def from_networkx(cls, graph: Any, *, merge_cycles: bool = False) -> Poset:
        """Make the order that a directed graph generates. The `label` attributes of its nodes are kept.

        Parameters
        ----------
        graph
            Its arcs lead from lower to upper.
        merge_cycles
            Whether each cycle becomes one element, the tuple of its members.

        Returns
        -------
        Poset
            The order.

        Raises
        ------
        DiametralError
            If the graph is undirected.
        CycleError
            If the relation has a cycle, and `merge_cycles` is not set.

        Notes
        -----
        It costs as much as `from_relations`.
        """
        if not graph.is_directed():
            raise DiametralError("the graph is undirected, so it does not say which end of an edge is lower")
        labels = {node: str(label) for node, label in graph.nodes(data="label") if label is not None}
        return cls.from_relations(graph.edges(), graph.nodes, labels=labels, merge_cycles=merge_cycles)

    @classmethod
    def from_matrix(
        cls, matrix: Any, elements: Iterable[Hashable] | None = None, *, merge_cycles: bool = False
    ) -> Poset:
        """Make the order that a square matrix of 0 and 1 generates.

        Parameters
        ----------
        matrix
            An array or a data frame. A row is below a column where their entry is 1.
        elements
            Names for the rows.
        merge_cycles
            Whether each cycle becomes one element, the tuple of its members.

        Returns
        -------
        Poset
            The order.

        Raises
        ------
        DiametralError
            If the matrix is not square, or holds other values.
        CycleError
            If the relation has a cycle, and `merge_cycles` is not set.

        Notes
        -----
        It takes O(n²) time, and then as much as `from_relations`.
        """
        names, pairs = tables.matrix_relation(matrix, elements)
        return cls.from_relations(pairs, names, merge_cycles=merge_cycles)

    @classmethod
    def from_indicators(
        cls,
        table: Any,
        *,
        columns: Sequence[Hashable] | None = None,
        lower_is_better: Sequence[Hashable] = (),
        drop_missing: bool = False,
    ) -> Poset:
        """Make the Pareto order of the rows of a table: one is below another if it is no better in any column.

        Equal rows become one element, the tuple of their names.

        Parameters
        ----------
        table
            A data frame, or an array, whose rows and columns are named 0, 1, ...
        columns
            The indicators; by default, all columns.
        lower_is_better
            The indicators of which less is better.
        drop_missing
            Whether to leave out the rows in which an indicator is None, NaN or NA.

        Returns
        -------
        Poset
            The order.

        Raises
        ------
        DiametralError
            If a column is unknown, or a cell is no number.
        LimitError
            If it would have more than 100,000 elements. `limits` raises that.

        Notes
        -----
        It takes O(n²) comparisons for each column.

        Examples
        --------
        >>> Poset.from_indicators([[1, 5], [2, 3], [2, 3], [0, 9]], lower_is_better=[1]).names
        ('3', '0', '1, 2')
        """
        found = tables.dominance(*tables.unpack(table), columns, lower_is_better, drop_missing=drop_missing)
        return cls._of(*found)._marked(Marks(worst="bottom"))

    @classmethod
    def from_sage(cls, poset: Any) -> Poset:
        """Make the order of a finite Sage poset.

        Parameters
        ----------
        poset
            Anything that iterates its elements and has `cover_relations()`.

        Returns
        -------
        Poset
            The order.
        """
        return cls.from_relations(poset.cover_relations(), poset)

    def to_networkx(self) -> Any:
        """The covers as a `networkx.DiGraph`, with arcs from lower to upper."""
        import networkx

        graph = networkx.DiGraph()
        graph.add_nodes_from((x, {"label": self._labels[x]} if x in self._labels else {}) for x in self)
        graph.add_edges_from(self.covers)
        return graph

    @property
    def elements(self) -> tuple[Any, ...]:
        """The elements, along a linear extension."""
        return self._elements

    @cached_property
    def names(self) -> tuple[str, ...]:
        """A distinct string for each of `elements`, by which files refer to it."""
        return self._elements if self._are_own_names else distinct(map(name_of, self._elements))

    @cached_property
    def covers(self) -> tuple[tuple[Any, Any], ...]:
        """The pairs (lower, upper) with nothing between them."""
        return tuple((self._elements[x], self._elements[y]) for x, y in self._skeleton.covers())

    @property
    def incomparable_pairs(self) -> int:
        """The number of unordered pairs of elements of which neither is below the other."""
        return self._skeleton.incomparable_pairs

    @cached_property
    def minimal(self) -> tuple[Any, ...]:
        """The elements with nothing below them."""
        return self._named(self._skeleton.minimal)

    @cached_property
    def maximal(self) -> tuple[Any, ...]:
        """The elements with nothing above them. In an indicator table, they are the Pareto front."""
        return self._named(self._skeleton.maximal)

    @cached_property
    def longest_chain(self) -> tuple[Any, ...]:
        """As many elements as can all be compared, from the lowest to the highest. Their number is the height."""
        return self._named(witnesses.longest_chain(self._skeleton))

    @cached_property
    def largest_antichain(self) -> tuple[Any, ...]:
        """As many elements as are all incomparable. Their number is the width. It needs the order's matrix."""
        return self._named(witnesses.largest_antichain(self._skeleton))

    def less(self, x: Hashable, y: Hashable) -> bool:
        """Tell whether x is strictly below y.

        Parameters
        ----------
        x
            An element.
        y
            Another.

        Returns
        -------
        bool
            The answer.

        Raises
        ------
        DiametralError
            If one of them is no element.

        Notes
        -----
        The first call builds the order's matrix, and later ones take O(1) time. Past 100,000 elements, each call
        follows all the covers instead.
        """
        return self._skeleton.less(*self._numbers((x, y)))

    def dual(self) -> Poset:
        """The order turned over."""
        return Poset._of(reversed(self._elements), self._skeleton.dual(), self._labels)._marked(self._marks.dual())

    def induced(self, elements: Iterable[Hashable]) -> Poset:
        """Take the suborder on some of the elements.

        Parameters
        ----------
        elements
            Those to keep.

        Returns
        -------
        Poset
            They are ordered as they are in this order.

        Raises
        ------
        DiametralError
            If one of them is no element.

        Notes
        -----
        It follows the covers once for each 1,024 elements that are kept.
        """
        kept = sorted(set(self._numbers(elements)))
        return Poset._of(self._named(kept), self._skeleton.induced(kept), self._labels)._marked(self._marks)

    def interval(self, above: Hashable | None = None, below: Hashable | None = None) -> Poset:
        """Take the elements that are at or above one, and at or below another.

        Parameters
        ----------
        above
            An element or its name; by default, no limit.
        below
            Likewise.

        Returns
        -------
        Poset
            The suborder on those.

        Raises
        ------
        DiametralError
            If a name is unknown.

        Notes
        -----
        It costs as much as `induced`.

        Examples
        --------
        >>> from diametral import families
        >>> families.divisors(60).interval(above=2, below="12").elements
        (2, 4, 6, 12)
        """
        return self._view(View(above=above, below=below))

    def _view(self, view: View) -> Poset:
        """Concepts need new labels in a part, so elements that can take a view themselves are asked first."""
        first = next(iter(self), None)
        if isinstance(first, Viewer) and (part := first._view_of(self, view)) is not None:
            return part._marked(self._marks)
        if view.min_support is not None or view.aoc:
            raise DiametralError("--min-support and --aoc are for concept lattices, and this is none")
        is_kept = np.ones(len(self), np.bool_)
        if view.above is not None:
            low = find(view.above, self._elements, self.names, self._labels)
            is_kept &= self._skeleton.cones(low)[0]
        if view.below is not None:
            high = find(view.below, self._elements, self.names, self._labels)
            is_kept &= self._skeleton.cones(high)[1]
        return self.induced(self._named(np.flatnonzero(is_kept).tolist()))

    def _for_goal(self) -> Poset:
        """The part that make builds by default, if the order is a makefile's; and else all of it."""
        goal = self._marks.goal
        return self if goal is None or all(map(goal.has, self)) else self.induced(filter(goal.has, self))

    def _steps(self) -> Poset:
        """Without the files that no rule makes, if the order is read from make's rules."""
        sources = self._marks.sources
        return self.induced(x for x in self if x not in sources) if sources else self

    def disjoint_sum(self, other: Poset) -> Poset:
        """Put two orders side by side.

        Parameters
        ----------
        other
            The second order.

        Returns
        -------
        Poset
            If the two share an element, all elements become (0, x) and (1, y).

        Raises
        ------
        LimitError
            If the sum has more than 2 million elements.
        """
        return self._sum(other, [])

    def ordinal_sum(self, other: Poset) -> Poset:
        """Put another order above this one.

        Parameters
        ----------
        other
            The upper order.

        Returns
        -------
        Poset
            Shared elements are treated as in `disjoint_sum`.

        Raises
        ------
        LimitError
            If it would have more than 100,000 elements. `limits` raises that.
        """
        tops, bottoms = self._skeleton.maximal, [len(self) + y for y in other._skeleton.minimal]
        check("matrix", len(self) + len(other), "the sum")  # Its covers can be nearly as many as its pairs.
        return self._sum(other, list(product(tops, bottoms)))

    def _sum(self, other: Poset, links: list[tuple[int, int]]) -> Poset:
        n = len(self)
        check("elements", n + len(other), "the sum")
        elements = self._elements + other._elements
        if any(x in self for x in other):
            elements = (*((0, x) for x in self), *((1, y) for y in other))
        texts = [order._labels.get(x) for order in (self, other) for x in order]
        arcs = self._skeleton.covers() + [(n + x, n + y) for x, y in other._skeleton.covers()] + links
        skeleton = Skeleton(len(elements), [x for x, _ in arcs], [y for _, y in arcs])
        colors = [order._marks.color_of(x) for order in (self, other) for x in order]
        total = Poset._of(elements, skeleton, {x: t for x, t in zip(elements, texts, strict=True) if t is not None})
        painted = {x: color for x, color in zip(elements, colors, strict=True) if color}
        return total._marked(Marks(painted, self._marks.legend_beside(other._marks)))

    def product(self, other: Poset) -> Poset:
        """Take the product of two orders.

        Parameters
        ----------
        other
            The second order.

        Returns
        -------
        Poset
            The pairs (x, y), ordered in both coordinates.

        Raises
        ------
        LimitError
            If it would have more than 100,000 elements. `limits` raises that.
        """
        check("matrix", len(self) * len(other), "the product")
        a, b = self._skeleton, other._skeleton
        grid = np.arange(a.n * b.n).reshape(a.n, b.n)
        lower = np.concatenate([grid[a.lower].ravel(), grid[:, b.lower].ravel()])
        upper = np.concatenate([grid[a.upper].ravel(), grid[:, b.upper].ravel()])
        return Poset._of(product(self, other), Skeleton(grid.size, lower, upper))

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

    def __len__(self) -> int:
        return len(self._elements)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._elements)

    def __contains__(self, element: object) -> bool:
        return element in self._index

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Poset):
            return NotImplemented
        return self._index.keys() == other._index.keys() and set(self.covers) == set(other.covers)

    def __hash__(self) -> int:
        return hash((frozenset(self._elements), len(self._skeleton.lower)))

    def __repr__(self) -> str:
        return f"<Poset with {counted(len(self), 'element')} and {counted(len(self._skeleton.lower), 'cover')}>"
