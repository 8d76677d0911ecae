"""The identity's fourfold sum in the core: modulo one prime after another, joined by the Chinese remainder theorem."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from diametral import _core
from diametral.downset_lattices.paths import dual_ranks
from diametral.order.residues import from_residues, primes_beyond

_BLOCKS_PER_TASK = 4  # Blocks in one call of the core: few, so that threads share the work evenly and Ctrl-C is seen.
_LEAST_FOR_THREADS = 256  # With fewer elements, the tasks are too short to be worth handing to threads.
# The memory for residues. It holds those of 16,384 elements in one panel, with no repeated work.
_PANEL_BYTES = 1 << 30


def _tasks(start: int, stop: int) -> list[range]:
    return [range(first, min(first + _BLOCKS_PER_TASK, stop)) for first in range(start, stop, _BLOCKS_PER_TASK)]


@dataclass(frozen=True)
class Kernel:
    """A `FourfoldSum`. It stores n² residues, in panels of at most `memory` bytes; each further panel repeats work."""

    threads: int
    progress: Callable[[float], None] | None = None
    memory: int = _PANEL_BYTES

    def __call__(self, rank: Sequence[int], f: Sequence[int], g: Sequence[int], bound: int) -> int:
        n, lanes = len(rank), _core.LANES
        blocks = -(-n // lanes)
        panel_blocks = min(blocks, max(1, self.memory // (4 * blocks * lanes * lanes)))
        panel = np.empty((blocks, panel_blocks * lanes, lanes), np.uint32)
        forward, backward = np.array(rank, np.int32), np.array(dual_ranks(rank), np.int32)
        primes = list(primes_beyond(2 * bound))

        def fill(top: int, residues: NDArray[np.uint32], p: int, task: range) -> None:
            _core.fill_panel(panel, top, task, forward, residues, p)

        def contract(top: int, residues: NDArray[np.uint32], p: int, task: range) -> int:
            return _core.contract_panel(panel, top, task, backward, residues, p)

        found = []
        pool = ThreadPoolExecutor(self.threads)
        run = pool.map if n >= _LEAST_FOR_THREADS else map
        try:
            for done, p in enumerate(primes):
                f_mod, g_mod = (np.array([count % p for count in counts], np.uint32) for counts in (f, g[::-1]))
                residue = 0
                for first in range(0, blocks, panel_blocks):
                    last = min(blocks, first + panel_blocks)
                    list(run(partial(fill, first * lanes, f_mod, p), _tasks(0, blocks)))
                    residue += sum(run(partial(contract, first * lanes, g_mod, p), _tasks(first, last)))
                    if self.progress:
                        self.progress((done + last / blocks) / len(primes))
                found.append((residue, p))
        finally:
            pool.shutdown(cancel_futures=True)
        return from_residues(found)
