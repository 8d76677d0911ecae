"""Realizers of two extensions. An order has one if each of its prime quotients has."""

from collections.abc import Iterator, Sequence

import numpy as np

from diametral import _core
from diametral.order.decomposition import decompose, heeding
from diametral.order.modular import Module, ModuleKind, Outline
from diametral.order.skeleton import Pair, Skeleton

_SAMPLE = 1000  # The elements of a suborder that is tested before a large order. So many take some milliseconds.
_FEWEST_FOR_SAMPLES = 4000  # An order with fewer elements is tested as a whole just as quickly as its samples are.


def find_realizer(order: Skeleton, root: Module | None = None) -> Pair | None:
    """Two extensions that reverse every incomparable pair, or None if the dimension is 3 or more."""
    root = root or decompose(order)
    arranged = {}
    for module in root.walk():
        if module.kind == ModuleKind.PRIME:
            if (pair := prime_realizer(module.quotient(order))) is None:
                return None
            arranged[module] = pair
    return Outline(root).assemble(arranged)


def prime_realizer(quotient: Skeleton, stop: _core.Stop | None = None) -> Pair | None:
    """The realizer of a prime order, which is unique up to swapping; checked before it is returned."""
    if _a_sample_has_none(quotient):
        return None
    pair = heeding(stop, quotient.n, lambda signal: _core.orient_prime(quotient.matrix, signal))
    if quotient.distance(pair) == quotient.incomparable_pairs and all(map(quotient.is_extension, pair)):
        return pair
    return None


def _a_sample_has_none(order: Skeleton) -> bool:
    """A suborder without a realizer settles the question for a large order, with no need of its matrix."""
    if order.n < _FEWEST_FOR_SAMPLES:
        return False
    return any(find_realizer(order.induced(kept)) is None for kept in _samples(order))


def _samples(order: Skeleton) -> Iterator[Sequence[int]]:
    """The best connected elements, the surroundings of one of them, the lowest elements, and some from everywhere."""
    hubs = np.argsort(-order.degrees, kind="stable")[:_SAMPLE].tolist()
    yield sorted(hubs)
    yield sorted(_core.breadth_first(order.n, order.lower, order.upper, hubs[-1])[:_SAMPLE])
    yield range(_SAMPLE)
    yield range(0, order.n, order.n // _SAMPLE)
