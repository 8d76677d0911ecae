"""The search on the parts of an order: it starts their workers, attends to them, and says what they have reached."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from diametral import _core
from diametral.downset_lattices.bound import lattice_bound
from diametral.errors import DiametralError
from diametral.order.lattice import as_distributive
from diametral.order.skeleton import Pair
from diametral.search import scheduler
from diametral.search.bounds import resuming
from diametral.search.bounds.resuming import Resumed
from diametral.search.limits import Limits
from diametral.search.pair_workers import Crew
from diametral.search.part import Part
from diametral.search.problem import Problem
from diametral.search.remote import Cluster, Dispatcher
from diametral.search.result import Progress
from diametral.search.work import WorkCounter, WorkSteps

PAPER_BOUND = "Felsner-Massow bound"
TRIVIAL = "number of incomparable pairs"
# The Felsner-Massow bound gets at most this share of the time, so that some is left to search for a pair.
_SHARE_FOR_THE_PAPER = 0.5
# A kill loses little more than this, and even a million elements are saved in a fraction of it.
SECONDS_BETWEEN_SAVES = 20


class Start(NamedTuple):
    """A pair to improve on. A `certificate` has been checked, and proves the `upper_bound` by that `method`."""

    pair: Pair
    certificate: dict[str, Any] | None = None
    upper_bound: int = 0
    method: str = ""


class PairOutcome(NamedTuple):
    """A pair, and a proved `floor` under the false comparabilities of every pair, with where that came from."""

    pair: Pair
    floor: int
    method: str
    problem: Problem | None = None
    interrupted: bool = False
    cluster_failure: DiametralError | None = None


class Watchers(NamedTuple):
    """What the calling thread attends to while the workers search."""

    progress: Callable[[Progress], None] | None = None
    save: Callable[[PairOutcome], None] | None = None
    cluster: Cluster | None = None


class PartSearch:
    def __init__(self, problem: Problem, limits: Limits, warm: Start | None, watchers: Watchers) -> None:
        self.problem, self.limits, self.warm, self.watchers = problem, limits, warm, watchers
        self._by_paper, self._saved_at = 0, 0.0
        self._crews: dict[Part, Crew] = {}
        self._dispatcher = Dispatcher(watchers.cluster) if watchers.cluster else None
        self._cluster_failure: DiametralError | None = None

    def run(self, names: Sequence[str]) -> PairOutcome:
        problem, limits, warm = self.problem, self.limits, self.warm
        try:
            if warm:
                problem.adopt(warm.pair)
            resumed = resuming.take_over(problem, warm.certificate, names) if warm and warm.certificate else {}
            self._by_paper = _floor_by_the_paper(problem, limits.stop)

            def worker(part: Part, counter: WorkCounter) -> WorkSteps:
                if part not in self._crews:
                    self._crews[part] = Crew(part, limits, part.pair if warm else None, resumed.get(part, Resumed()))
                return self._crews[part].worker(counter)

            tasks = scheduler.tasks(problem.parts, limits, worker, for_a_proof=True)
            scheduler.run(tasks, limits.threads, limits.stop, self._attend)
            self._report()
        except KeyboardInterrupt:
            return self._outcome(interrupted=True)
        return self._outcome()

    def _attend(self) -> None:
        self._report()
        try:
            if self._dispatcher and not self.limits.stop.reached():
                self._dispatcher.tend([crew.team for crew in self._crews.values()])
        except DiametralError as failure:
            self._cluster_failure = failure
            self.limits.stop.set()
        is_due = self.limits.seconds_so_far() - self._saved_at >= SECONDS_BETWEEN_SAVES
        if self.watchers.save and is_due and all(part.cost < part.total for part in self._crews):
            self.watchers.save(self._outcome())
            self._saved_at = self.limits.seconds_so_far()

    def _report(self) -> None:
        if self.watchers.progress:
            apart, cost = self.problem.order.incomparable_pairs, self.problem.total(lambda part: part.cost)
            floor = max(self._by_paper, self.problem.total(lambda part: part.floor))
            self.watchers.progress(Progress(apart - cost, apart - floor, self.limits.seconds_so_far()))

    def _outcome(self, *, interrupted: bool = False) -> PairOutcome:
        problem = self.problem
        floor, pair = problem.total(lambda part: part.floor), problem.pair(interrupted=interrupted)
        if self.warm:
            pair = max(pair, self.warm.pair, key=problem.order.distance)
        method = " and ".join(sorted({part.source for part in problem.parts} - {""})) or TRIVIAL
        if self._by_paper > floor:
            floor, method = self._by_paper, PAPER_BOUND
        return PairOutcome(pair, floor, method, problem, interrupted, self._cluster_failure)


def _floor_by_the_paper(problem: Problem, stop: _core.Stop) -> int:
    """For a distributive lattice, in a share of the time. A single part can then be proved by it."""
    lattice = as_distributive(problem.order)
    bound = lattice_bound(lattice, _core.Stop(_SHARE_FOR_THE_PAPER * stop.left(), stop)) if lattice else None
    if bound is None:
        return 0
    floor = problem.order.incomparable_pairs - bound
    if len(problem.hard) == 1:
        problem.parts[0].raise_floor(floor, PAPER_BOUND, None)
    return floor
