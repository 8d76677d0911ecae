"""The lines of work on one part: annealing, and beside it bounds and proof."""

import math
from dataclasses import dataclass

from diametral.order.skeleton import Pair, Skeleton
from diametral.search.bounds import packing
from diametral.search.pairs.schedule import SCHEDULE, Annealing
from diametral.search.part import Lane, Part, WorkCounter


@dataclass(frozen=True)
class Bounding:
    """Work is in counted steps of about a nanosecond."""

    guide_sweeps: float = 100
    guide_work: float = 2e6
    guide_share: float = 0.1
    """The packing is guided by a pair. That gets so many sweeps and this work for each n^¾, within a share of all."""
    most_for_fractions: int = 400
    small_packing: float = 1e9
    weighted_packing: float = 0.4
    longest_packing: float = 6e10
    """A part that is small enough for a fractional packing gets the first for the greedy one. With uneven weights
    that takes several rounds, and gets the second share of all."""
    patience: int = 100
    """Rounds of the fractional packing without a gain."""
    obstructions_before_fractions: int = 200
    fractions_before_sat: float = 1e9
    """With many obstructions the SAT engine may not finish, so the fractional packing gets some work first."""
    most_pairs_for_sat: int = 20_000
    most_obstructions_for_sat: int = 550
    """Under a limit, the SAT engine gets only what it can hope to finish."""
    most_clauses: int = 20_000_000
    """Without one, it gets all that fits in memory."""

    def for_guide(self, annealing: Annealing) -> float:
        wanted = self.guide_sweeps * annealing.cooler.sweep + self.guide_work * annealing.n**0.75
        return float(min(wanted, self.guide_share * annealing.counter.planned))

    def for_packing(self, part: Part, planned: float, share: float) -> float:
        if part.order.n > self.most_for_fractions:
            return min(share * planned, self.longest_packing)
        is_uneven = sum(weight**2 for weight in part.weights) >= 2 * sum(part.weights)
        weighted = min(self.weighted_packing * share * planned, self.longest_packing) if is_uneven else 0
        return max(self.small_packing, weighted)

    def fits_sat(self, order: Skeleton, *, endless: bool) -> bool:
        clauses = 4 * order.incomparable_pairs * (1 + len(order.lower) / order.n)
        in_memory = order.n <= packing.BLOCK and clauses <= self.most_clauses
        return in_memory and (endless or order.incomparable_pairs <= self.most_pairs_for_sat)


BOUNDING = Bounding()


def anneal(part: Part, counter: WorkCounter, seed: int, start: Pair | None) -> Lane:
    annealing = Annealing(part, counter, seed, start)
    yield from annealing.opening()
    yield from annealing.generations()


def bound(part: Part, counter: WorkCounter, seed: int, start: Pair | None, share: float) -> Lane:
    """This lane finds its own pair to guide the packing, so that it depends on no other. It ends by annealing.

    `share` is how much of the planned work one long step may take.
    """
    annealing = Annealing(part, counter, seed, start)
    yield from annealing.opening(thorough=False)
    if part.order.n > SCHEDULE.small:
        yield from annealing.generations(until=BOUNDING.for_guide(annealing))
    work = BOUNDING.for_packing(part, counter.planned, share)
    packed = yield from packing.pack(part, counter, annealing.best.pair, seed, work)

    endless = counter.planned == math.inf
    fits = BOUNDING.fits_sat(part.order, endless=endless)
    obstructions = packed.obstructions() if fits else []
    hopeful = fits and (endless or len(obstructions) <= BOUNDING.most_obstructions_for_sat)
    wants_fractions = not hopeful or len(obstructions) > BOUNDING.obstructions_before_fractions
    if wants_fractions and part.order.n <= BOUNDING.most_for_fractions:
        work = BOUNDING.fractions_before_sat if hopeful else math.inf
        yield from packing.share(part, counter, packed, seed, work, BOUNDING.patience)
    if hopeful:
        from diametral.search.bounds.proof import prove

        yield from prove(part, counter, obstructions)
    else:
        yield from annealing.generations()
