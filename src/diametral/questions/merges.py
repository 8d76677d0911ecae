"""Extensions from their modules.

An extension of a module is one of each child, and a *merge*: for each place, the child that gets it. Children in series
merge in one way, and parallel ones in all. Those of a prime module merge as chains of their sizes would.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from diametral import _core
from diametral.order.arrays import Ints
from diametral.order.modular import Module, ModuleKind
from diametral.order.skeleton import Skeleton


class Prime:
    """A prime module, in the forms in which its merges are counted and drawn."""

    def __init__(self, module: Module, order: Skeleton) -> None:
        self.module, self.quotient = module, module.quotient(order)
        self.sizes = [child.size for child in module.children]

    @cached_property
    def chain_ends(self) -> Ints:
        """The first and the last element of each chain in `with_chains`, as two rows."""
        ends = np.cumsum(self.sizes)
        return np.array([ends - self.sizes, ends - 1], np.int32)

    @cached_property
    def with_chains(self) -> Skeleton:
        """The quotient, with a chain in place of each child. The chains are numbered one after another."""
        if self.module.size == self.quotient.n:
            return self.quotient
        first, last = self.chain_ends
        within = np.setdiff1d(np.arange(self.module.size), last)
        lower = np.concatenate([within, last[self.quotient.lower]])
        upper = np.concatenate([within + 1, first[self.quotient.upper]])
        return self.quotient.derived(self.module.size, lower, upper)

    @cached_property
    def polytope(self) -> _core.Polytope:
        return _core.Polytope(self.quotient.lower, self.quotient.upper, self.sizes)


def primes_of(root: Module, order: Skeleton) -> list[Prime]:
    """The smallest first, so that a hard one does not take their time."""
    modules = [module for module in root.walk() if module.kind == ModuleKind.PRIME]
    return [Prime(module, order) for module in sorted(modules, key=lambda module: module.size)]


def plain_merge(module: Module) -> Ints:
    """Each child after the one before."""
    return np.repeat(np.arange(len(module.children), dtype=np.int32), [child.size for child in module.children])


@dataclass(frozen=True)
class Sample:
    """So many extensions. `merges` has a row for each at every prime module; the parallel ones come from the seed."""

    root: Module
    merges: Mapping[Module, Ints]
    count: int
    seed: int

    def places(self) -> Ints:
        """A row for each extension, with each element's place from 0."""
        generator = np.random.default_rng(self.seed)
        result = np.zeros((self.count, self.root.size), np.int32)
        stack = [(self.root, np.broadcast_to(np.arange(self.root.size, dtype=np.int32), result.shape))]
        while stack:  # Each module shares out its places among its children.
            module, places = stack.pop()
            if module.kind == ModuleKind.LEAF:
                result[:, module.least] = places[:, 0]
                continue
            if module.kind != ModuleKind.SERIES:
                if module.kind == ModuleKind.PRIME:
                    merge = self.merges[module]
                else:
                    merge = generator.permuted(np.broadcast_to(plain_merge(module), places.shape), axis=1)
                keys = merge.astype(np.min_scalar_type(len(module.children)))  # Small keys sort by radix.
                places = np.take_along_axis(places, np.argsort(keys, axis=1, kind="stable"), axis=1)
            start = 0
            for child in module.children:
                stack.append((child, places[:, start : start + child.size]))
                start += child.size
        return result
