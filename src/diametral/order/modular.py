"""Modular decomposition, and the realizers that it describes.

A module is a set of elements that every other element relates to alike. The strong modules, which overlap no other,
form a tree. Its inner nodes put their children in series, in parallel, or in the pattern of a prime order.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from diametral import _core
from diametral._workers import interruptibly
from diametral.order.skeleton import Pair, Skeleton, inverse

_SAMPLE = 1000
_FEWEST_FOR_STOPPING = 6000  # Elements. Fewer are decomposed within some hundredths of a second.

T = TypeVar("T")


class Kind(IntEnum):
    LEAF = 0
    SERIES = 1
    PARALLEL = 2
    PRIME = 3


@dataclass(eq=False, repr=False, slots=True)
class Module:
    """Children are sorted by their least elements, which is along a linear extension of the quotient."""

    kind: Kind
    least: int
    size: int = 1
    children: list["Module"] = field(default_factory=list)

    def walk(self, descend: Callable[["Module"], bool] = lambda _: True) -> Iterator["Module"]:
        """This module and those inside it, parents first. Trees can be as deep as the order is large."""
        stack = [self]
        while stack:
            module = stack.pop()
            yield module
            if descend(module):
                stack += reversed(module.children)

    def elements(self) -> list[int]:
        return sorted(module.least for module in self.walk() if module.kind == Kind.LEAF)

    def quotient(self, order: Skeleton) -> Skeleton:
        return order.induced([child.least for child in self.children])

    def plain_pair(self) -> Pair:
        """The best arrangement of the children of a series or parallel module."""
        line = list(range(len(self.children)))
        return line, line[::-1] if self.kind == Kind.PARALLEL else line


class Stopped(Exception):
    """The `Stop` that was given to a function of this module was reached first."""


def decompose(order: Skeleton, stop: _core.Stop | None = None) -> Module:
    """The root of the tree. The empty order is a series of nothing."""
    nodes = _heeding(stop, order.n, lambda signal: _core.decompose(order.matrix, signal))
    kinds = list(Kind)
    modules = [Module(kinds[kind], member) for kind, _, member in nodes]
    for module, (_, parent, _) in zip(reversed(modules), reversed(nodes), strict=True):
        if module.children:
            module.children.sort(key=lambda child: child.least)
            module.least = module.children[0].least
            module.size = sum(child.size for child in module.children)
        if parent >= 0:
            modules[parent].children.append(module)
    return modules[0] if modules else Module(Kind.SERIES, 0, 0)


def _heeding(stop: _core.Stop | None, n: int, kernel: Callable[[_core.Stop], T]) -> T:
    """On a small order the kernel is over at once, and always finishes. On a large one it heeds `stop` and Ctrl-C."""
    if n < _FEWEST_FOR_STOPPING:
        return kernel(_core.Stop())
    signal = _core.Stop(parent=stop)
    answer = interruptibly(lambda: kernel(signal), signal.set)
    if signal.reached():
        raise Stopped
    return answer


def assemble(root: Module, arranged: dict[Module, Pair]) -> Pair:
    """Two extensions that keep each module together, from an arrangement of the children of each prime module."""
    lines: Pair = [], []
    for side, line in enumerate(lines):
        stack = [root]
        while stack:
            module = stack.pop()
            if module.kind == Kind.LEAF:
                line.append(module.least)
            else:
                places = (arranged.get(module) or module.plain_pair())[side]
                stack += [module.children[i] for i in reversed(places)]
    return lines


def assemble_many(
    root: Module, lines: Mapping[Module, Sequence[Sequence[int]]], size: int
) -> Iterator[NDArray[np.intp]]:
    """Extensions in which each prime module takes its own lines in turn, and each parallel one both directions.

    There may be thousands. So two are assembled, and the others only move the blocks of the prime modules, inner first.
    """
    plain = assemble(root, {module: module.plain_pair() for module in lines})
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
            rank[list(lines[module][i % len(lines[module])])] = np.arange(len(rank))
            block = moved[start : start + module.size]
            block[:] = block[np.argsort(rank[owners[module]], kind="stable")]
        yield moved


def prime_realizer(quotient: Skeleton, stop: _core.Stop | None = None) -> Pair | None:
    """The realizer of a prime order, which is unique up to swapping; checked before it is returned."""
    if quotient.n > 4 * _SAMPLE:  # A suborder without a realizer settles it, and is far quicker to test.
        for kept in (range(_SAMPLE), range(0, quotient.n, quotient.n // _SAMPLE)):
            if find_realizer(quotient.induced(kept)) is None:
                return None
    pair = _heeding(stop, quotient.n, lambda signal: _core.orient_prime(quotient.matrix, signal))
    if quotient.distance(pair) == quotient.incomparable_pairs and all(map(quotient.is_extension, pair)):
        return pair
    return None


def find_realizer(order: Skeleton, root: Module | None = None) -> Pair | None:
    """Two extensions that reverse every incomparable pair, or None if the dimension is 3 or more."""
    root = root or decompose(order)
    arranged = {}
    for module in root.walk():
        if module.kind == Kind.PRIME:
            if (pair := prime_realizer(module.quotient(order))) is None:
                return None
            arranged[module] = pair
    return assemble(root, arranged)
