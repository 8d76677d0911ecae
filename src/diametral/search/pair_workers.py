"""The workers on one part: some anneal a pair, and one raises the floor by packings and the SAT engine."""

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
    """The parameters of the worker that bounds. Work is in counted steps of about a nanosecond."""

    guide_work: float = 3e6
    """A good pair guides the packing, so it waits for the annealers to do `guide_work * n**guide_power` work."""
    guide_power: float = 0.75
    """The wait for the guide grows with this power of the number of elements, since large orders settle later."""
    guide_share: float = 0.05
    """The wait for the guide is at most this share of the planned work, so that the packing has time left."""
    share: float = 0.4
    """The packings get this share of the planned work if they have a thread of their own."""
    lone_share: float = 0.25
    """The packings get this share of the planned work on a single thread, where they take time from annealing."""
    hopeless_share: float = 0.25
    """The packings' work is cut to this share in a part whose bound will stay far from its pair anyway."""
    most_hopeful_pairs: int = 3_000_000
    """With more incomparable pairs than this, a part's bound is expected to stay far from its pair."""
    least_packing: float = 1e9
    """The greedy packing gets at least this much work if the SAT engine may follow, which starts from it."""
    longest_packing: float = 6e10
    """The packings get at most this much work, so that they end in a search without a limit."""
    obstructions_before_fractions: int = 200
    """With more obstructions than this the SAT engine may not finish, so the fractional packing runs first."""
    fractions_before_sat: float = 1e9
    """The fractional packing gets this much work when it runs ahead of the SAT engine, which must not wait long."""
    most_pairs_for_sat: int = 20_000
    """Under a limit, the SAT engine gets no part with more incomparable pairs, since it could hardly finish."""
    most_obstructions_for_sat: int = 550
    """Under a limit, the SAT engine gets no part with more packed obstructions, since it could hardly finish."""
    most_clauses: int = 20_000_000
    """The SAT engine gets no formula with more clauses than this, even without a limit, for lack of memory."""
    clauses_for_pair: int = 4
    """The size of a formula is estimated at so many clauses for each incomparable pair, and as many again for each
    lower cover that an element has on average."""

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
    """The annealing workers share their pairs. In a large part, the bounding worker takes its guide from them."""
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
    """A good pair to guide the packing. In a small part, finding one is quicker than waiting for one."""
    if part.order.n <= MOST_FOR_TWO_WORKERS:
        annealing = PairSearch(part, counter, seed, start)
        yield from annealing.opening()
        return annealing.best.pair
    work = min(BOUNDING.guide_work * part.order.n**BOUNDING.guide_power, BOUNDING.guide_share * counter.planned)
    posted = yield from pool.read_once(counter, work)
    counter.done = int(work)
    return max(posted).pair if posted else part.pair
