"""Bounds without a SAT engine, from packed obstructions. `cpp/exclusions.hpp` says why they are sound."""

from collections.abc import Generator

from diametral import _core
from diametral.order.skeleton import Pair, inverse
from diametral.search.part import Clock, Lane, Part

SOURCE = "packed forcing chains"

_BLOCK = 6000  # Larger orders are packed in blocks, which share no pair.
_NANOSECONDS = 2  # For each step that the kernels count.


def pack(part: Part, clock: Clock, guide: Pair, seed: int, work: float) -> Generator[None, None, _core.Packing]:
    """Pack greedily, within some work. Returns the packing, or that of the last block."""
    n = part.order.n
    blocks = -(-n // _BLOCK)
    second = inverse(guide[1])
    bound = 0
    for block in range(blocks):
        line = guide[0][block * n // blocks : (block + 1) * n // blocks]
        kept = sorted(line)
        number = {x: i for i, x in enumerate(kept)}
        inner = [number[x] for x in line], [number[x] for x in sorted(line, key=second.__getitem__)]
        effort = int(min(work, clock.budget - clock.now) / blocks / _NANOSECONDS)
        weights = [part.weights[x] for x in kept]
        packing = _core.pack(part.order.induced(kept).matrix, weights, inner, seed, effort, part.stop)
        bound += packing.bound
        clock.now += _NANOSECONDS * packing.work + 10_000
        part.raise_floor(bound, SOURCE)
        yield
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
