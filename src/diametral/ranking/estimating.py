"""Mean coordinates in prime modules that cannot be counted. `cpp/questions/averaging.hpp` has the Markov chains.

The chains are independent, so the spread of their means gives the error. That holds however slowly they mix, since
nothing is averaged before each has provably forgotten its start.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextvars import copy_context
from random import Random

import numpy as np

from diametral import _core, _prices
from diametral._progress import report
from diametral._workers import interruptibly
from diametral.order.arrays import Floats, Ints
from diametral.questions.merges import Prime
from diametral.search.limits import Limits

_FEWEST_TEAMS = 2  # A team is the chains of one thread. With 32 chains, two errors hold 94.6 % of the estimates.
_MOST_TEAMS = 16  # More teams gain little, since each takes memory and must forget its start anew.
_MET = 0.1  # The gap in places at which the start is forgotten. What that leaves in a mean is far below its error.
_PRECISE = 4e-5  # An error of this share of all places ends the work. For 50 rows, both decimals are then right.
_FIRST_ROUND = 1e6  # The counted work of the first round. It is done under any limit, and is enough for a small order.
_LONGEST_ROUND = 3e7  # The most counted work in a round, since Ctrl-C and time limits act only between rounds.
_GROWTH = 0.25  # A round is this share of the work so far, so that little is done beyond what was needed.


def chain_count(threads: int) -> int:
    return _core.CHAINS * min(max(threads, _FEWEST_TEAMS), _MOST_TEAMS)


def standard_error(values: Floats) -> Floats:
    """Of the mean along the last axis, whose entries are independent."""
    count = values.shape[-1]
    return np.asarray(values.std(axis=-1, ddof=int(count > 1)) / math.sqrt(count))


class Estimate:
    """The chains of one prime module. Ends are indexed by first or last member, child, and chain."""

    def __init__(self, prime: Prime, chains: int, snapshots: int, random: Random) -> None:
        self.prime, self.has_met, self.error = prime, False, math.inf
        seeds = [random.getrandbits(64) for _ in range(chains // _core.CHAINS)]
        self._teams = [_core.Averager(prime.polytope, seed, snapshots) for seed in seeds]
        self._work_of_a_sweep = _prices.AVERAGING_SWEEP.of(prime.module.size, len(prime.quotient.lower))

    def advance(self, work: float, pool: Executor) -> None:
        sweeps = max(1, int(work / self._work_of_a_sweep))
        if not self.has_met:
            gaps = pool.map(lambda team: team.enclose(max(1, sweeps // 2)), self._teams)
            if max(gaps) * (self.prime.module.size + 1) > _MET:
                return
            self.has_met = True
        list(pool.map(lambda team: team.average(sweeps), self._teams))
        self.error = float(standard_error(self.mean_ends()).max())

    def mean_ends(self) -> Floats:
        """NaN until the chains have met."""
        if not self.has_met:
            return np.full((2, self.prime.quotient.n, 1), np.nan)
        return np.concatenate([team.mean_ends().reshape(2, -1, _core.CHAINS) for team in self._teams], axis=2)

    def merges(self) -> Ints:
        """A row for each snapshot, chain after chain. The chains must have met."""
        return np.concatenate([team.merges() for team in self._teams]).reshape(-1, self.prime.module.size)


def refine(estimates: Sequence[Estimate], limits: Limits, spent: float) -> bool:
    """Until all are precise, or a limit is reached. It tells whether Ctrl-C ended it, which it does between rounds."""
    context = copy_context()  # It knows who listens to the reports.
    try:
        interruptibly(lambda: context.run(_run_rounds, estimates, limits, limits.budget - spent), limits.stop.set)
    except KeyboardInterrupt:
        return True
    return False


def _run_rounds(estimates: Sequence[Estimate], limits: Limits, budget: float) -> None:
    teams_in_turn = math.ceil(chain_count(limits.threads) / _core.CHAINS / limits.threads)
    pending, done = list(estimates), 0.0
    with ThreadPoolExecutor(limits.threads, "diametral") as pool:
        while pending:
            work = min(max(_FIRST_ROUND, _GROWTH * done), _LONGEST_ROUND) / len(pending)
            for estimate in pending:
                estimate.advance(work, pool)
                done += work
            report(f"{limits.seconds_so_far():.1f} s: {_state(estimates)}")
            if limits.stop.reached() or done * teams_in_turn >= budget:
                break
            pending = [estimate for estimate in pending if estimate.error > _PRECISE]


def _state(estimates: Sequence[Estimate]) -> str:
    if not all(estimate.has_met for estimate in estimates):
        return "the estimates have not settled yet"
    return f"largest error {max(x.error * (x.prime.module.size + 1) for x in estimates):.2g} places"
