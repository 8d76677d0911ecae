"""The tree of modules, and the extensions that it describes.

A module is a set of elements that every other element relates to alike. The strong modules, which overlap no other,
form a tree. Its inner nodes put their children in series, in parallel, or in the pattern of a prime order.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import compress

import numpy as np

from diametral import _core
from diametral.order.arrays import Indices
from diametral.order.skeleton import Pair, Skeleton, inverse


class ModuleKind(IntEnum):
    LEAF = 0
    SERIES = 1
    PARALLEL = 2
    PRIME = 3


@dataclass(eq=False, repr=False, slots=True)
class Module:
    """Children are sorted by their least elements, which is along a linear extension of the quotient."""

    kind: ModuleKind
    least: int
    greatest: int
    size: int = 1
    children: Sequence["Module"] = ()

    def walk(self, descend: Callable[["Module"], bool] = lambda _: True) -> Iterator["Module"]:
        """This module and those inside it, parents first. Trees can be as deep as the order is large."""
        stack = [self]
        while stack:
            module = stack.pop()
            yield module
            if descend(module):
                stack += reversed(module.children)

    def elements(self) -> list[int]:
        return sorted(module.least for module in self.walk() if module.kind == ModuleKind.LEAF)

    def quotient(self, order: Skeleton) -> Skeleton:
        """The order of the children. One covers another if its least element covers the other's greatest."""
        if len(self.children) == order.n:
            return order
        least = np.array([child.least for child in self.children], np.int32)
        greatest = np.array([child.greatest for child in self.children], np.int32)
        starts, ends = order.lower.searchsorted(greatest), order.lower.searchsorted(greatest, "right")
        tails = np.repeat(np.arange(len(least)), ends - starts)
        covers = order.upper[np.arange(len(tails)) + (ends - np.cumsum(ends - starts))[tails]]
        heads = np.minimum(least.searchsorted(covers), len(least) - 1)
        is_inside = least[heads] == covers
        return order.derived(len(least), tails[is_inside], heads[is_inside])


def leaf(x: int) -> Module:
    return Module(ModuleKind.LEAF, x, x)


class Outline:
    """A tree of modules as the core takes it. With a million elements, that takes longer to make than to use."""

    def __init__(self, root: Module) -> None:
        modules = [root]
        for module in modules:
            modules += module.children
        children = [len(module.children) for module in modules]
        self.places = {modules[i]: i for i in compress(range(len(modules)), children)}  # Of the inner modules.
        is_parallel = [0] * len(modules)
        for module, i in self.places.items():
            is_parallel[i] = int(module.kind == ModuleKind.PARALLEL)
        self._assembler = _core.Assembler(children, [module.least for module in modules], is_parallel)
        self._is_empty = not root.size

    def assemble(self, arranged: Mapping[Module, Pair]) -> Pair:
        """Two extensions that keep each module together, from an arrangement of the children of each prime module."""
        if self._is_empty:
            return [], []
        return self._assembler.assemble([(self.places[module], pair) for module, pair in arranged.items()])


def assemble_many(root: Module, lines: Mapping[Module, Sequence[Sequence[int]]], size: int) -> Iterator[Indices]:
    """Extensions in which each prime module takes its own lines in turn, and each parallel one both directions.

    There may be thousands. So two are assembled, and the others only move the blocks of the prime modules, inner first.
    """
    plain = Outline(root).assemble({})
    sides = []
    for line in plain:
        place = inverse(line)
        starts: dict[Module, int] = {}
        for module in reversed(list(root.walk())):
            if module.size:
                starts[module] = min((starts[child] for child in module.children), default=place[module.least])
        blocks = [(module, starts[module]) for module in starts if module in lines]
        sides.append((np.array(line, np.intp), blocks))
    owners = {m: np.repeat(np.arange(len(m.children)), [child.size for child in m.children]) for m in lines}
    for i in range(size):
        moved = sides[i % 2][0].copy()
        for module, start in sides[i % 2][1]:
            rank = np.empty(len(module.children), np.min_scalar_type(len(module.children)))  # Small keys sort by radix.
            rank[np.asarray(lines[module][i % len(lines[module])])] = np.arange(len(rank))
            block = moved[start : start + module.size]
            block[:] = block[np.argsort(rank[owners[module]], kind="stable")]
        yield moved
