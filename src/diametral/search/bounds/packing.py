"""Bounds without a SAT engine, from packed obstructions. `cpp/search/exclusions.hpp` says why they are sound."""

from collections.abc import Generator, Sequence
from functools import partial

import numpy as np

from diametral import _core
from diametral.order.skeleton import Pair, inverse
from diametral.search.bounds.evidence import Record, obstruction_steps
from diametral.search.part import Lane, Part, WorkCounter

SOURCE = "packed forcing chains"

BLOCK = 6000  # Larger orders are packed in blocks, which share no pair.
_NANOSECONDS = 2  # For each step that the kernels count.


def pack(part: Part, counter: WorkCounter, guide: Pair, seed: int, work: float) -> Generator[None, None, _core.Packing]:
    """Pack greedily, within some work. Returns the packing, or that of the last block."""
    order, bound, until = part.order, 0, min(counter.done + work, counter.budget)
    # The time runs out long before a large order does, so its best connected elements go first.
    # In a narrow order, where most pairs are comparable, obstructions lie among neighbours instead.
    degrees = np.bincount(np.concatenate([order.lower, order.upper]), minlength=order.n)
    hubs = np.argsort(-degrees, kind="stable") if 4 * order.incomparable_pairs > order.n**2 else np.array(guide[0])
    places = [inverse(line) for line in guide]
    blocks: list[tuple[_core.Packing, Sequence[int]]] = []
    for start in range(0, order.n, BLOCK):
        kept = sorted(hubs[start : start + BLOCK].tolist())
        first, second = (np.argsort([place[x] for x in kept]).tolist() for place in places)
        effort = int((until - counter.done) / _NANOSECONDS)
        weights = [part.weights[x] for x in kept]
        packing = _core.pack(part.order.induced(kept).matrix, weights, (first, second), seed, effort, part.stop)
        bound += packing.bound
        counter.done += _NANOSECONDS * packing.work + 10_000
        if part.certifying:
            blocks = [*blocks, (packing, kept)]
        part.raise_floor(bound, SOURCE, partial(_record, blocks))
        yield
        if counter.done >= until:
            break
    return packing


def share(part: Part, counter: WorkCounter, packing: _core.Packing, seed: int, work: float, patience: int) -> Lane:
    """Improve a packing of the whole part with fractional amounts, until `patience` rounds bring nothing."""
    fractional = _core.FractionalPacking(part.order.matrix, part.weights, packing, seed)
    start, best, idle = counter.done, 0, 0
    while idle < patience and counter.done - start < work:
        bound, steps = fractional.improve(part.stop)
        best, idle = max(best, bound), 0 if bound > best else idle + 1
        counter.done = max(counter.done + 20_000, start + 4 * _NANOSECONDS * steps)
        is_wanted = part.certifying and bound > part.floor
        evidence = partial(_record, [(fractional.packing(), range(part.order.n))]) if is_wanted else None
        part.raise_floor(bound, SOURCE, evidence)
        yield


def _record(blocks: Sequence[tuple[_core.Packing, Sequence[int]]]) -> Record:
    steps = [step for packing, modules in blocks for step in obstruction_steps(packing.obstructions(), modules)]
    return {"unit": blocks[0][0].unit, "steps": steps}
