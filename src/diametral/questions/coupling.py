"""Merges of a prime module by coupling from the past, on several threads. `cpp/questions/coupling.hpp` has more."""

from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from diametral import _core, _prices
from diametral._progress import report
from diametral._workers import WAIT_SECONDS
from diametral.order.arrays import Ints
from diametral.questions.merges import Prime

_BATCHES_FOR_A_THREAD = 32  # Enough to share out samples of unequal cost, and to show progress.
_NO_LIMIT = 1 << 60  # More sweeps than are ever done. It stands for infinity, since the core takes an integer.


def coupled_merges(prime: Prime, count: int, seed: int, seconds: float, work: float, threads: int) -> Ints | None:
    """A row for each merge. Each may take so many `seconds` and so much `work`; None if one needs more.

    Drawing another in its place would favour the merges on which the chains meet quickly.
    """
    size, polytope, stop = prime.module.size, prime.polytope, _core.Stop()
    work_of_a_sweep = _prices.COUPLING_SWEEP.of(size, len(prime.quotient.lower))
    most_sweeps = max(1, int(min(_NO_LIMIT, work / work_of_a_sweep / 2)))  # The shorter attempts take the other half.
    step = -(-count // (_BATCHES_FOR_A_THREAD * threads))

    def draw(first: int) -> list[int]:
        return _core.draw_by_coupling(polytope, seed, first, min(step, count - first), most_sweeps, seconds, stop)

    merges: list[int] = []
    with ThreadPoolExecutor(threads, "diametral") as pool:
        try:
            for first, batch in [(first, pool.submit(draw, first)) for first in range(0, count, step)]:
                while not wait([batch], WAIT_SECONDS).done:
                    report(f"coupling from the past: {first:,} of {count:,}")
                merges += batch.result()
                if len(merges) < size * min(count, first + step):
                    return None
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    return np.array(merges, np.int32).reshape(count, size)
