"""The workers on one part. One raises the floor. The others anneal a pair, and help the proof once that has settled."""

import math
from collections.abc import Generator

from diametral.order.skeleton import Pair
from diametral.search.bounds.bounding import raise_floor
from diametral.search.bounds.resuming import Resumed
from diametral.search.bounds.team import Helper, Team
from diametral.search.limits import Limits
from diametral.search.pairs.annealer import ScoredPair
from diametral.search.pairs.schedule import PairSearch
from diametral.search.part import Part
from diametral.search.scheduler import BOUNDING_WORKER, MOST_FOR_TWO_WORKERS
from diametral.search.shared_pool import SharedPool
from diametral.search.work import WorkCounter, WorkSteps

# A good pair guides the packing, so that waits for the annealers to do this much work, times a power of the number of
# elements, since large orders settle later. The wait is at most a share of the planned work, so that time is left.
_GUIDE_WORK, _GUIDE_POWER, _GUIDE_SHARE = 3e6, 0.75, 0.05
# The bounding worker hears what the annealers had found by this share of its own work, less so much. They may be
# several on one thread, and it should not wait for them.
_NEWS_SHARE, _NEWS_DELAY = 0.2, 2e6
# A helper with nothing to do looks again after this share of its work.
_IDLE_SHARE = 0.1


class Crew:
    """What the workers on a part share. In a small part, one annealer suffices, and further workers only help."""

    def __init__(self, part: Part, limits: Limits, start: Pair | None, resumed: Resumed) -> None:
        self.part, self.limits, self.start, self.resumed = part, limits, start, resumed
        self.is_small = part.order.n <= MOST_FOR_TWO_WORKERS
        first, bounding, *others = part.counters
        self.pairs = SharedPool[ScoredPair]([first] if self.is_small else [first, *others], [bounding])
        self.team = Team(part, limits.seed)

    def worker(self, counter: WorkCounter) -> WorkSteps:
        if counter.number == BOUNDING_WORKER:
            return self._bound(counter)
        return self._help(counter) if self.is_small and counter.number > BOUNDING_WORKER else self._anneal(counter)

    def _anneal(self, counter: WorkCounter) -> WorkSteps:
        annealing = PairSearch(self.part, counter, self.limits.seed, self.start, self.pairs)
        yield from annealing.opening()
        yield from annealing.generations(when_settled=Helper(self.team, counter).help)

    def _help(self, counter: WorkCounter) -> WorkSteps:
        helper = Helper(self.team, counter)
        while True:
            yield from helper.help(math.inf)
            counter.done += int(_IDLE_SHARE * counter.done)
            yield

    def _bound(self, counter: WorkCounter) -> WorkSteps:
        def known_cost() -> Generator[None, None, int]:
            posted = yield from self.pairs.read(counter, _NEWS_SHARE * counter.done - _NEWS_DELAY)
            return self.part.total - max((found.distance for found in posted), default=0)

        guide = yield from self._guide(counter)
        yield from raise_floor(
            self.team, counter, guide, known_cost, self.resumed,
            has_own_thread=self.limits.threads > 1, is_small=self.is_small,
        )  # fmt: skip

    def _guide(self, counter: WorkCounter) -> Generator[None, None, Pair]:
        """A good pair to guide the packing. In a small part, finding one is quicker than waiting for one."""
        if self.is_small:
            annealing = PairSearch(self.part, counter, self.limits.seed, self.start)
            yield from annealing.opening()
            return annealing.best.pair
        work = min(_GUIDE_WORK * self.part.order.n**_GUIDE_POWER, _GUIDE_SHARE * counter.planned)
        counter.done = int(work)
        posted = yield from self.pairs.read_first(counter, work)
        return max(posted).pair if posted else self.part.pair
