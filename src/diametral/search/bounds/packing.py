"""Bounds without a SAT engine, from packed obstructions. `cpp/exclusions.hpp` says why they are sound."""

from collections.abc import Generator

import numpy as np

from diametral import _core
from diametral.order.skeleton import Pair, inverse
from diametral.search.part import Clock, Lane, Part

SOURCE = "packed forcing chains"

BLOCK = 6000  # Larger orders are packed in blocks, which share no pair.
_NANOSECONDS = 2  # For each step that the kernels count.


def pack(part: Part, clock: Clock, guide: Pair, seed: int, work: float) -> Generator[None, None, _core.Packing]:
    """Pack greedily, within some work. Returns the packing, or that of the last block."""
    order, bound, until = part.order, 0, min(clock.now + work, clock.budget)
    # The time runs out long before a large order does, so its best connected elements go first.
    # In a narrow order, where most pairs are comparable, obstructions lie among neighbours instead.
    degrees = np.bincount(np.concatenate([order.lower, order.upper]), minlength=order.n)
    hubs = np.argsort(-degrees, kind="stable") if 4 * order.incomparable_pairs > order.n**2 else np.array(guide[0])
    places = [inverse(line) for line in guide]
    for start in range(0, order.n, BLOCK):
        kept = sorted(hubs[start : start + BLOCK].tolist())
        first, second = (np.argsort([place[x] for x in kept]).tolist() for place in places)
        effort = int((until - clock.now) / _NANOSECONDS)
        weights = [part.weights[x] for x in kept]
        packing = _core.pack(part.order.induced(kept).matrix, weights, (first, second), seed, effort, part.stop)
        bound += packing.bound
        clock.now += _NANOSECONDS * packing.work + 10_000
        part.raise_floor(bound, SOURCE)
        yield
        if clock.now >= until:
            break
    return packing


def share(part: Part, clock: Clock, packing: _core.Packing, seed: int, work: float, patience: int) -> Lane:
    """Improve a packing of the whole part with fractional amounts, until `patience` rounds bring nothing."""
    fractional = _core.FractionalPacking(part.order.matrix, part.weights, packing, seed)
    start, best, idle = clock.now, 0, 0
    while idle < patience and clock.now - start < work:
        bound, steps = fractional.improve(part.stop)
        best, idle = max(best, bound), 0 if bound > best else idle + 1
        clock.now = max(clock.now + 20_000, start + 4 * _NANOSECONDS * steps)
        part.raise_floor(bound, SOURCE)
        yield
