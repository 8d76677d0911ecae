"""Extensions from their modules.

An extension of a module is one of each child, and a *merge*: for each place, the child that gets it. Children in series
merge in one way, and parallel ones in all. Those of a prime module merge as chains of their sizes would.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from diametral import _core
from diametral._progress import report
from diametral.order.arrays import Ints
from diametral.order.modular import Module, ModuleKind
from diametral.order.skeleton import Skeleton

PLACES_AT_ONCE = 1 << 20  # Drawing so many takes about a tenth of a second, which is soon enough for Ctrl-C.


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

    def with_chains(self) -> Skeleton:
        """The quotient, with a chain in place of each child. The chains are numbered one after another.

        It is not kept, since the matrices of nested modules would add up to cubic memory.
        """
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


def light_places(module: Module, merges: Ints) -> Ints:
    """For each merge, the places of all children but the first of the largest, child by child.

    That says as much as the merge. Unlike merges, these take little more than linear room however the modules nest.
    """
    sizes = [child.size for child in module.children]
    heavy = sizes.index(max(sizes))
    keys = merges.astype(np.min_scalar_type(len(sizes)))  # Small keys sort by radix.
    places = np.argsort(keys, axis=1, kind="stable")
    return np.delete(places, np.s_[sum(sizes[:heavy]) : sum(sizes[: heavy + 1])], axis=1).astype(np.int32)


def dealt_places(root: Module, primes: Mapping[Module, Ints], count: int, seed: int) -> Ints:
    """A row for each of so many extensions, with each element's place from 0.

    `primes` has the `light_places` of each prime module. Parallel modules are merged at random.
    """
    modules = [root]
    for module in modules:
        modules += module.children
    dealer = _core.Dealer([len(x.children) for x in modules], [x.least for x in modules], [x.kind for x in modules])
    given = np.hstack([np.empty((count, 0), np.int32), *(primes[x] for x in modules if x.kind == ModuleKind.PRIME)])
    places, step = np.empty((count, root.size), np.int32), max(1, PLACES_AT_ONCE // max(1, root.size))
    for first in range(0, count, step):
        rows = given[first : first + step]
        places[first : first + step] = dealer.deal(rows.ravel(), seed, first, len(rows)).reshape(len(rows), root.size)
        report("drawing extensions", first / count)
    return places
