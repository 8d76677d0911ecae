"""Modular decomposition. A large order is split by its covers alone, until the pieces are small enough for a matrix."""

from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import TypeVar

import numpy as np

from diametral import _core
from diametral._progress import report
from diametral._workers import interruptibly
from diametral.order.arrays import Indices, Ints
from diametral.order.modular import Module, ModuleKind, leaf
from diametral.order.skeleton import Skeleton

_SMALL = 6000  # Up to so many elements, the matrix is built and decomposed within some hundredths of a second.
# How often a piece is split again before it gets a matrix, however large. Each time costs a pass over all of it.
_MOST_SPLITS = 12

_CHILDREN, _LEAST, _GREATEST, _SIZE = map(attrgetter, ("children", "least", "greatest", "size"))

T = TypeVar("T")


class Stopped(Exception):
    """The `Stop` that was given to a function was reached first."""


def decompose(order: Skeleton, stop: _core.Stop | None = None) -> Module:
    """The root of the tree. The empty order is a series of nothing.

    A deeply nested piece that is past the limit on matrices is kept whole. It is marked as prime, though it may hold
    modules.
    """
    if not order.n:
        return Module(ModuleKind.SERIES, 0, 0, 0)
    if order.n <= _SMALL:
        return _finished(_by_matrix(order, list(map(leaf, range(order.n))), stop))
    report("finding modules")
    return _finished(_in_pieces(*_contracted(order, list(map(leaf, range(order.n))), stop), stop, _MOST_SPLITS))


def heeding(stop: _core.Stop | None, n: int, kernel: Callable[[_core.Stop], T]) -> T:
    """On a small order the kernel is over at once, and always finishes. On a large one it heeds `stop` and Ctrl-C."""
    if n <= _SMALL:
        return kernel(_core.Stop())
    signal = _core.Stop(parent=stop)
    answer = interruptibly(lambda: kernel(signal), signal.set)
    if signal.reached():
        raise Stopped
    return answer


def _inner(kind: ModuleKind, children: Sequence[Module]) -> Module:
    """Its other fields are filled in by `_finished`."""
    return Module(kind, 0, 0, 0, children)


def _contracted(order: Skeleton, trees: list[Module], stop: _core.Stop | None) -> tuple[Skeleton, list[Module]]:
    """The order of the largest series-parallel modules, and their trees. Here and below, `trees` has the module for
    which each element stands."""
    merges = heeding(stop, order.n, lambda _: _core.contract(order.n, order.lower, order.upper))
    for kept, taken, is_series in zip(*merges, strict=True):
        trees[kept] = _inner(ModuleKind.SERIES if is_series else ModuleKind.PARALLEL, (trees[kept], trees[taken]))
    all_kept, all_taken = np.array(merges[0], np.int32), np.array(merges[1], np.int32)
    group = _numbered_components(order.n, all_kept, all_taken)
    names = np.delete(np.arange(order.n), all_taken)
    return _quotient(order, group), [trees[x] for x in names[np.argsort(group[names])].tolist()]


def _quotient(order: Skeleton, group: Indices) -> Skeleton:
    """Each group is a module. They are numbered from 0, by their least elements."""
    size, lower, upper = int(group.max()) + 1, group[order.lower], group[order.upper]
    covers = np.sort((lower * size + upper)[lower != upper])
    covers = covers[np.diff(covers, prepend=-1) > 0]
    return order.derived(size, covers // size, covers % size)


def _in_pieces(order: Skeleton, trees: list[Module], stop: _core.Stop | None, splits: int) -> Module:
    if stop and stop.reached():
        raise Stopped
    if order.n <= _SMALL or (not splits and order.may_have_matrix):
        return _by_matrix(order, trees, stop)
    if not splits:
        return _inner(ModuleKind.PRIME, trees)
    for kind, find in ((ModuleKind.PARALLEL, _components), (ModuleKind.SERIES, _layers)):
        if (group := find(order)).any():
            children = [
                _in_pieces(piece, [trees[x] for x in members.tolist()], stop, splits - 1)
                for members, piece in _pieces(order, group)
            ]
            return _inner(kind, children)
    return _prime(order, trees, stop, splits)


def _prime(order: Skeleton, trees: list[Module], stop: _core.Stop | None, splits: int) -> Module:
    """For an order that has one component and one layer. Its children are its maximal connected modules, but that
    twins among those make one child."""
    verdicts = heeding(stop, order.n, lambda signal: _core.inner_covers(order.n, order.lower, order.upper, signal))
    is_inner = np.array(verdicts, np.bool_)
    if not is_inner.any():
        return _inner(ModuleKind.PRIME, trees)
    lower, upper = order.lower[is_inner], order.upper[is_inner]
    group, members = _numbered_components(order.n, lower, upper), np.union1d(lower, upper)
    numbers = np.unique(group[members]).tolist()  # Of the groups that have more than one element.
    side_by_side = order.derived(len(members), members.searchsorted(lower), members.searchsorted(upper))
    inner_trees = [trees[x] for x in members.tolist()]
    if len(numbers) == 1:
        modules: Sequence[Module] = [_in_pieces(side_by_side, inner_trees, stop, splits - 1)]
    else:  # The next split gives these groups again, so it and this one count as one.
        modules = _finished(_in_pieces(side_by_side, inner_trees, stop, splits)).children
    children = [trees[x] for x in np.unique(group, return_index=True)[1].tolist()]
    for number, module in zip(numbers, modules, strict=True):
        children[number] = module
    return _inner(ModuleKind.PRIME, _contracted(_quotient(order, group), children, stop)[1])


def _components(order: Skeleton) -> Indices:
    return _numbered_components(order.n, order.lower, order.upper)


def _numbered_components(n: int, tails: Ints, heads: Ints) -> Indices:
    """For each vertex, its component. Those are numbered from 0, by their least vertices."""
    least = np.array(_core.components(n, tails, heads), np.intp)
    numbers: Indices = np.cumsum(least == np.arange(n))[least] - 1
    return numbers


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
    np.minimum.at(first_above, order.lower, order.upper.astype(np.intp))  # With equal types, it is far quicker.
    np.maximum.at(last_below, order.upper, order.lower.astype(np.intp))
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
    place = np.empty(order.n, np.intp)
    place[by_owner] = np.arange(order.n)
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
        trees[member] if kind == ModuleKind.LEAF else _inner(ModuleKind(kind), own)
        for (kind, _, member), own in zip(nodes, children, strict=True)
    ]
    for module, (_, parent, _) in zip(modules[1:], nodes[1:], strict=True):
        children[parent].append(module)
    return modules[0]


def _finished(root: Module) -> Module:
    """A series in a series is dissolved, and so is a parallel module in another. Then sizes and ends are filled in."""
    inner = [root] if root.children else []
    for module in inner:
        if module.kind != ModuleKind.PRIME:
            waiting, children = list(module.children), []
            for child in waiting:
                if child.kind == module.kind:
                    waiting += child.children
                else:
                    children.append(child)
            module.children = children
        inner += filter(_CHILDREN, module.children)
    for module in reversed(inner):
        module.children = children = sorted(module.children, key=_LEAST)
        module.least, module.greatest = children[0].least, max(map(_GREATEST, children))
        module.size = sum(map(_SIZE, children))
    return root
