"""The lines of work on one part: annealing, and beside it bounds and proof."""

import math
from collections.abc import Generator
from dataclasses import dataclass

from diametral.order.skeleton import Pair, Skeleton
from diametral.search.bounds import packing
from diametral.search.pairs.schedule import PairSearch
from diametral.search.pairs.shared_pool import SharedPool
from diametral.search.part import Part
from diametral.search.scheduler import MOST_FOR_TWO_WORKERS
from diametral.search.work import WorkCounter, WorkSteps


@dataclass(frozen=True)
class Bounding:
    """Work is in counted steps of about a nanosecond."""

    guide_work: float = 3e6
    """The packing is guided by a pair. It waits for the one that this much work gives,"""
    guide_power: float = 0.75
    """times this power of the number of elements,"""
    guide_share: float = 0.05
    """within this share of the planned work."""
    share: float = 0.4
    """Of the planned work, for the packings, if they have a thread of their own."""
    lone_share: float = 0.25
    """The same on a single thread."""
    hopeless_share: float = 0.25
    """Of that, for a part whose bound will stay far from its pair, since it has"""
    most_hopeful_pairs: int = 3_000_000
    """more incomparable pairs than this."""
    least_packing: float = 1e9
    """The greedy packing of a part that the SAT engine may get has at least this much work,"""
    longest_packing: float = 6e10
    """and no packing has more than this."""
    obstructions_before_fractions: int = 200
    """With more obstructions the SAT engine may not finish,"""
    fractions_before_sat: float = 1e9
    """so the fractional packing gets this much work first."""
    most_pairs_for_sat: int = 20_000
    """Under a limit, the SAT engine gets only what it can hope to finish: so many incomparable pairs,"""
    most_obstructions_for_sat: int = 550
    """and so many obstructions."""
    most_clauses: int = 20_000_000
    """Without one, it gets all that fits in memory."""
    clauses_for_pair: int = 4
    """For each incomparable pair, and again for each lower cover that an element has on average."""

    def for_packing(self, part: Part, planned: float, *, has_own_thread: bool) -> float:
        work = planned * (self.share if has_own_thread else self.lone_share)
        if part.breadth * part.order.n / 2 > self.most_hopeful_pairs:
            work *= self.hopeless_share
        return min(work, self.longest_packing)

    def fits_sat(self, order: Skeleton, *, endless: bool) -> bool:
        if order.n > packing.BLOCK:
            return False
        clauses = self.clauses_for_pair * order.incomparable_pairs * (1 + len(order.lower) / order.n)
        return clauses <= self.most_clauses and (endless or order.incomparable_pairs <= self.most_pairs_for_sat)


BOUNDING = Bounding()


def pool_for(part: Part) -> SharedPool:
    first, bounding, *others = part.counters
    return SharedPool([first, *others], [bounding] if part.order.n > MOST_FOR_TWO_WORKERS else [])


def anneal(part: Part, counter: WorkCounter, pool: SharedPool, seed: int, start: Pair | None) -> WorkSteps:
    annealing = PairSearch(part, counter, seed, start, pool)
    yield from annealing.opening()
    yield from annealing.generations()


def bound(
    part: Part, counter: WorkCounter, pool: SharedPool, seed: int, start: Pair | None, *, has_own_thread: bool
) -> WorkSteps:
    guide = yield from _guide(part, counter, pool, seed, start)
    endless = counter.planned == math.inf
    fits = BOUNDING.fits_sat(part.order, endless=endless)
    work = BOUNDING.for_packing(part, counter.planned, has_own_thread=has_own_thread)
    until = counter.done + work
    packer = packing.Packer(part, counter, seed)
    yield from packer.greedily(guide, max(work, BOUNDING.least_packing) if fits else work)

    obstructions = packer.obstructions() if fits else []
    if not fits or (len(obstructions) > BOUNDING.most_obstructions_for_sat and not endless):
        yield from packer.fractionally(until - counter.done)
        return
    if len(obstructions) > BOUNDING.obstructions_before_fractions:
        yield from packer.fractionally(BOUNDING.fractions_before_sat)
    from diametral.search.bounds.proof import prove

    yield from prove(part, counter, obstructions)


def _guide(
    part: Part, counter: WorkCounter, pool: SharedPool, seed: int, start: Pair | None
) -> Generator[None, None, Pair]:
    """In a small part, finding one is quicker than waiting for one."""
    if part.order.n <= MOST_FOR_TWO_WORKERS:
        annealing = PairSearch(part, counter, seed, start)
        yield from annealing.opening()
        return annealing.best.pair
    work = min(BOUNDING.guide_work * part.order.n**BOUNDING.guide_power, BOUNDING.guide_share * counter.planned)
    posted = yield from pool.first(counter, work)
    counter.done = int(work)
    return max(posted).pair if posted else part.pair
