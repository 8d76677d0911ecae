"""Merges of a prime module by coupling from the past, on several threads. `cpp/questions/coupling.hpp` has more."""

from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from diametral import _core, _prices
from diametral._progress import report
from diametral._workers import WAIT_SECONDS, interruptibly
from diametral.order.arrays import Ints
from diametral.questions.merges import Prime

_BATCHES_FOR_A_THREAD = 32  # Enough to share out samples of unequal cost, and to show progress.
# Rough samples get this share of the sweeps that were given up. It comes on top of the limit, so it is small.
_SHARE_FOR_ROUGH_SAMPLES = 1 / 8
_NO_LIMIT = 1 << 60  # More sweeps than are ever done. It stands for infinity, since the core takes an integer.


def coupled_merges(prime: Prime, count: int, seed: int, seconds: float, work: float, threads: int) -> tuple[Ints, bool]:
    """A row for each merge, and whether all are exactly uniform.

    Each may take so many `seconds` and so much `work`. Once one is given up, it and the rest are rough. Trying it again
    would favour the merges on which the chains meet quickly.
    """
    size, polytope, stop = prime.module.size, prime.polytope, _core.Stop()
    work_of_a_sweep = _prices.COUPLING_SWEEP.of(size, len(prime.quotient.lower))
    most_sweeps = max(1, int(min(_NO_LIMIT, work / work_of_a_sweep / 2)))  # The shorter attempts take the other half.
    step = -(-count // (_BATCHES_FOR_A_THREAD * threads))

    def draw(first: int) -> tuple[list[int], int]:
        return _core.draw_by_coupling(polytope, seed, first, min(step, count - first), most_sweeps, seconds, stop)

    merges: list[int] = []
    given_up = 0
    with ThreadPoolExecutor(threads, "diametral") as pool:
        try:
            for first, batch in [(first, pool.submit(draw, first)) for first in range(0, count, step)]:
                while not wait([batch], WAIT_SECONDS).done:
                    report(f"coupling from the past: {first:,} of {count:,}")
                found, given_up = batch.result()
                merges += found
                if len(merges) < size * min(count, first + step):
                    break
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    if lacking := count - len(merges) // size:
        merges += _rough_merges(prime, lacking, seed, max(1, int(given_up * _SHARE_FOR_ROUGH_SAMPLES / lacking)))
    return np.array(merges, np.int32).reshape(count, size), not lacking


def _rough_merges(prime: Prime, count: int, seed: int, sweeps: int) -> list[int]:
    """The chain starts with each child as far up as its level is, on a longest chain through it."""
    levels, fronts = np.array(prime.quotient.heights), np.array(prime.quotient.depths)
    start, stop = (levels / (levels + fronts)).tolist(), _core.Stop()
    return interruptibly(lambda: _core.draw_roughly(prime.polytope, start, seed, count, sweeps, stop), stop.set)
