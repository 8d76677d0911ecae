"""Modular decomposition. A large order first shrinks by steps that need only its covers; the rest needs a matrix."""

from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from diametral import _core
from diametral._progress import report
from diametral._workers import interruptibly
from diametral.order.modular import Kind, Module, leaf
from diametral.order.skeleton import Ints, Skeleton

# Up to so many elements, the matrix is built and decomposed within some hundredths of a second.
_SMALL = 6000
# How often a piece is split in turn into components and layers. Each time costs a pass over all of it.
_MOST_SPLITS = 12

T = TypeVar("T")
Indices = NDArray[np.intp]


class Stopped(Exception):
    """The `Stop` that was given to a function was reached first."""


def decompose(
    order: Skeleton, stop: _core.Stop | None = None, gets_matrix: Callable[[Skeleton], bool] = lambda piece: True
) -> Module:
    """The root of the tree. The empty order is a series of nothing.

    A large piece that `gets_matrix` turns down is kept whole. It is marked as prime, though it may hold modules.
    """
    if not order.n:
        return Module(Kind.SERIES, 0, 0, 0)
    if order.n <= _SMALL:
        return _finished(_by_matrix(order, [leaf(x) for x in range(order.n)], stop))
    report("finding modules")
    return _finished(_in_pieces(*_contracted(order, stop), stop, gets_matrix, _MOST_SPLITS))


def heeding(stop: _core.Stop | None, n: int, kernel: Callable[[_core.Stop], T]) -> T:
    """On a small order the kernel is over at once, and always finishes. On a large one it heeds `stop` and Ctrl-C."""
    if n <= _SMALL:
        return kernel(_core.Stop())
    signal = _core.Stop(parent=stop)
    answer = interruptibly(lambda: kernel(signal), signal.set)
    if signal.reached():
        raise Stopped
    return answer


def _inner(kind: Kind, children: Sequence[Module]) -> Module:
    """Its other fields are filled in by `_finished`."""
    return Module(kind, 0, 0, 0, children)


def _contracted(order: Skeleton, stop: _core.Stop | None) -> tuple[Skeleton, list[Module]]:
    """The order of the largest series-parallel modules, and their trees."""
    merges = heeding(stop, order.n, lambda _: _core.contract(order.n, order.lower, order.upper))
    trees = [leaf(x) for x in range(order.n)]
    for kept, taken, is_series in zip(*merges, strict=True):
        trees[kept] = _inner(Kind.SERIES if is_series else Kind.PARALLEL, (trees[kept], trees[taken]))
    all_kept, all_taken = np.array(merges[0], np.int32), np.array(merges[1], np.int32)
    number = _numbered_components(order.n, all_kept, all_taken)
    names = np.setdiff1d(np.arange(order.n), all_taken, assume_unique=True)
    size, lower, upper = len(names), number[order.lower], number[order.upper]
    covers = np.unique((lower * size + upper)[lower != upper])
    names = names[np.argsort(number[names])]
    return order.derived(size, covers // size, covers % size), [trees[x] for x in names.tolist()]


def _in_pieces(
    order: Skeleton, trees: list[Module], stop: _core.Stop | None, gets_matrix: Callable[[Skeleton], bool], splits: int
) -> Module:
    """`trees` has the module for which each element stands."""
    if stop and stop.reached():
        raise Stopped
    if order.n > _SMALL and splits:
        for kind, find in ((Kind.PARALLEL, _components), (Kind.SERIES, _layers)):
            if (group := find(order)).any():
                children = [
                    _in_pieces(piece, [trees[x] for x in members.tolist()], stop, gets_matrix, splits - 1)
                    for members, piece in _pieces(order, group)
                ]
                return _inner(kind, children)
    return _by_matrix(order, trees, stop) if order.n <= _SMALL or gets_matrix(order) else _inner(Kind.PRIME, trees)


def _components(order: Skeleton) -> Indices:
    return _numbered_components(order.n, order.lower, order.upper)


def _numbered_components(n: int, tails: Ints, heads: Ints) -> Indices:
    """For each vertex, its component. Those are numbered from 0, by their least vertices."""
    return np.unique(_core.components(n, tails, heads), return_inverse=True)[1]


def _layers(order: Skeleton) -> Indices:
    """For each element, the number of cuts below it.

    The numbering is cut after p if every maximal element up to p is covered by every minimal one of the rest.
    """

    def holding(starts: Indices, ends: Indices) -> Indices:
        """For each p, how many of the ranges [start, end) hold it."""
        starts, ends = starts[starts < ends], ends[starts < ends]
        steps = np.bincount(starts, minlength=order.n + 1) - np.bincount(ends, minlength=order.n + 1)
        return np.cumsum(steps)[: order.n - 1]

    elements, first_above, last_below = np.arange(order.n), np.full(order.n, order.n), np.zeros(order.n, np.intp)
    np.minimum.at(first_above, order.lower, order.upper)
    np.maximum.at(last_below, order.upper, order.lower)
    maximal, minimal = holding(elements, first_above), holding(last_below, elements)
    between = holding(last_below[order.upper], first_above[order.lower])
    return np.concatenate([[0], np.cumsum(between == maximal * minimal)])


def _pieces(order: Skeleton, group: Indices) -> Iterator[tuple[Indices, Skeleton]]:
    """Each large group, and the small ones in batches, with the covers inside. Groups are numbered from 0."""
    batches, batch, filled = [], -1, _SMALL
    for size in np.bincount(group).tolist():
        if (filled := filled + size) > _SMALL:
            batch, filled = batch + 1, size
        batches.append(batch)
    owner = np.array(batches)[group]
    by_owner = np.argsort(owner, kind="stable")
    place = np.argsort(by_owner)
    is_inside = owner[order.lower] == owner[order.upper]
    together = Skeleton(order.n, place[order.lower[is_inside]], place[order.upper[is_inside]])
    start = 0
    for end in np.cumsum(np.bincount(owner)).tolist():
        covers = slice(*together.lower.searchsorted(np.array([start, end], np.int32)))
        lower, upper = together.lower[covers] - start, together.upper[covers] - start
        yield by_owner[start:end], order.derived(end - start, lower, upper)
        start = end


def _by_matrix(order: Skeleton, trees: list[Module], stop: _core.Stop | None) -> Module:
    nodes = heeding(stop, order.n, lambda signal: _core.decompose(order.matrix, signal))
    children: list[list[Module]] = [[] for _ in nodes]
    modules = [
        trees[member] if kind == Kind.LEAF else _inner(Kind(kind), own)
        for (kind, _, member), own in zip(nodes, children, strict=True)
    ]
    for module, (_, parent, _) in zip(modules[1:], nodes[1:], strict=True):
        children[parent].append(module)
    return modules[0]


def _finished(root: Module) -> Module:
    """A series in a series is dissolved, and so is a parallel module in another. Then sizes and ends are filled in."""
    inner = [root] if root.children else []
    for module in inner:
        waiting, children = list(module.children), []
        while waiting:
            child = waiting.pop()
            if child.kind == module.kind != Kind.PRIME:
                waiting += child.children
            else:
                children.append(child)
        module.children = children
        inner += [child for child in children if child.children]
    for module in reversed(inner):
        module.children = sorted(module.children, key=attrgetter("least"))
        module.least = module.children[0].least
        module.greatest = max(map(attrgetter("greatest"), module.children))
        module.size = sum(map(attrgetter("size"), module.children))
    return root
