"""Uniform extensions, for what `ranks` does not compute exactly: the likely places of a plot, and shares of pairs."""

from collections.abc import Mapping
from dataclasses import dataclass
from random import Random

from diametral.order.arrays import Ints
from diametral.order.decomposition import decompose
from diametral.order.modular import Module
from diametral.order.skeleton import Skeleton
from diametral.questions.merges import dealt_places, light_places, primes_of
from diametral.questions.recursion import Allowance, try_counting


@dataclass(frozen=True)
class Sample:
    """So many extensions, which are drawn only if they are needed.

    `passed` has the `light_places` that the Markov chains passed, for each prime module that was estimated. The others
    are counted again: their recursions are too large to keep, and a deep tree of modules could not be pickled.
    """

    order: Skeleton
    passed: Mapping[tuple[int, int], Ints]
    max_downsets: int
    count: int
    seed: int

    @staticmethod
    def key(module: Module) -> tuple[int, int]:
        return module.least, module.size

    def places(self) -> Ints:
        """A row for each extension, with each element's place from 0."""
        root, random, drawn = decompose(self.order), Random(self.seed), {}
        for prime in primes_of(root, self.order):
            places = self.passed.get(self.key(prime.module))
            if places is None:
                counted = try_counting(prime, Allowance(self.max_downsets))
                assert counted, "it was counted before, under the same limit"
                places = light_places(prime.module, counted.merges(self.count, random.getrandbits(64)))
            drawn[prime.module] = places
        return dealt_places(root, drawn, self.count, random.getrandbits(64))
