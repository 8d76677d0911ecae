"""The search for a pair: picks the method, and puts the result together."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from diametral import _core, _progress
from diametral.downset_lattices.bound import lattice_bound
from diametral.downset_lattices.building import downset_lattice
from diametral.downset_lattices.diameter import Method, lattice_counts
from diametral.downset_lattices.formulas import Counts
from diametral.downset_lattices.recognising import settled_by_theorem
from diametral.downset_lattices.revlex import revlex_pair
from diametral.errors import DiametralError, LimitError
from diametral.order.decomposition import Stopped, decompose
from diametral.order.lattice import as_distributive
from diametral.order.poset import Poset
from diametral.order.realizers import find_realizer
from diametral.order.skeleton import Pair
from diametral.search import certifying, scheduler
from diametral.search.bounds import resuming
from diametral.search.bounds.resuming import Resumed
from diametral.search.limits import Limits
from diametral.search.pair_workers import Crew
from diametral.search.pairs import starts
from diametral.search.part import Part
from diametral.search.problem import Problem
from diametral.search.remote import Cluster, Dispatcher
from diametral.search.result import Progress, Result
from diametral.search.work import WorkCounter, WorkSteps

REALIZER = "realizer: all incomparable pairs are reversed"
THEOREM = "Felsner-Massow theorem"
_PAPER_BOUND = "Felsner-Massow bound"
_TRIVIAL = "number of incomparable pairs"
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


class ClusterFailure(DiametralError):
    """It has ended a search, whose `result` is the best until then."""

    def __init__(self, cause: DiametralError, result: Result) -> None:
        super().__init__(str(cause))
        self.result = result


def solve(
    order: Poset,
    *,
    downsets: bool = False,
    time_limit: float | None = 10,
    work_limit: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: Callable[[Poset], Start] | None = None,
    progress: Callable[[Progress], None] | None = None,
    certify: bool = False,
    save: Callable[[Result], None] | None = None,
    cluster: Cluster | None = None,
) -> Result:
    """`start` gets the order that is searched, which may be the lattice of downsets.

    `save` gets the result so far, from time to time. A `cluster` tries candidates for the proof.
    """
    limits = Limits.of(time_limit, work_limit, seed, threads)
    if downsets:
        if unbuilt := unbuilt_result(order, "auto", limits.threads):
            return certified_count(unbuilt) if certify else unbuilt
        order = searchable_lattice(order)
    warm = None if start is None else start(order)
    if warm and warm.certificate:  # Its check does not count against the limit.
        limits, certify = Limits.of(time_limit, work_limit, seed, threads), True

    def result_of(outcome: PairOutcome) -> Result:
        result = _result(order, outcome, downsets=downsets, certify=certify)
        if warm and warm.certificate and warm.upper_bound < result.upper_bound:  # Not all of it could be taken over.
            return replace(result, upper_bound=warm.upper_bound, method=warm.method, certificate=warm.certificate)
        return result

    watchers = Watchers(progress, (lambda outcome: save(result_of(outcome))) if save else None, cluster)
    outcome = search(order, limits, warm, watchers, certified_arcs=certifying.MOST_ARCS if certify else None)
    if outcome.cluster_failure:
        raise ClusterFailure(outcome.cluster_failure, result_of(outcome))
    return result_of(outcome)


def settle(order: Poset, upper: int, limits: Limits) -> Result:
    """Search only until this upper bound is certified, or refuted. The certificate may have any size."""

    def stop_if_settled(state: Progress) -> None:
        _progress.report(f"seeking a certificate of the upper bound {upper:,}: {state.upper_bound:,} so far")
        if state.upper_bound <= upper or state.lower_bound > upper:
            limits.stop.set()

    outcome = search(order, limits, None, Watchers(stop_if_settled), certified_arcs=math.inf)
    return _result(order, outcome, downsets=False, certify=outcome.floor >= order.incomparable_pairs - upper)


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


def search(
    order: Poset, limits: Limits, warm: Start | None, watchers: Watchers, *, certified_arcs: float | None
) -> PairOutcome:
    """Split the order, and search only what neither a realizer nor the paper's theorem settles.

    With `certified_arcs`, the evidence for a certificate of about that size is kept.
    """
    skeleton = order._skeleton
    try:
        problem = Problem(skeleton, limits.stop)
    except (Stopped, KeyboardInterrupt) as cause:
        interrupted = isinstance(cause, KeyboardInterrupt)
        pair = starts.at_once(skeleton, interrupted=interrupted)
        pair = max(warm.pair, pair, key=skeleton.distance) if warm else pair
        return PairOutcome(pair, 0, _TRIVIAL, interrupted=interrupted)
    if not problem.hard:
        return PairOutcome(problem.pair(), 0, REALIZER)
    if settled := settled_by_theorem(skeleton):
        pair = revlex_pair(settled.lattice, settled.realizer)
        return PairOutcome(pair, skeleton.incomparable_pairs - skeleton.distance(pair), THEOREM)
    if certified_arcs is not None:
        certifying.prepare(problem.parts, certified_arcs)
    return _PartSearch(problem, limits, warm, watchers).run(order.names)


class _PartSearch:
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
        method = " and ".join(sorted({part.source for part in problem.parts} - {""})) or _TRIVIAL
        if self._by_paper > floor:
            floor, method = self._by_paper, _PAPER_BOUND
        return PairOutcome(pair, floor, method, problem, interrupted, self._cluster_failure)


def _floor_by_the_paper(problem: Problem, stop: _core.Stop) -> int:
    """For a distributive lattice, in a share of the time. A single part can then be proved by it."""
    lattice = as_distributive(problem.order)
    bound = lattice_bound(lattice, _core.Stop(_SHARE_FOR_THE_PAPER * stop.left(), stop)) if lattice else None
    if bound is None:
        return 0
    floor = problem.order.incomparable_pairs - bound
    if len(problem.hard) == 1:
        problem.parts[0].raise_floor(floor, _PAPER_BOUND, None)
    return floor


def _result(order: Poset, outcome: PairOutcome, *, downsets: bool, certify: bool) -> Result:
    apart, distance = order.incomparable_pairs, order._skeleton.distance(outcome.pair)
    if distance > apart - outcome.floor or not all(map(order._skeleton.is_extension, outcome.pair)):
        raise AssertionError(f"the pair contradicts the bound ({outcome.method}); please report this order")
    certificate = None
    if certify:
        is_papers = outcome.method in (THEOREM, _PAPER_BOUND)
        certificate = certifying.by_the_paper() if is_papers else certifying.by_parts(outcome.problem, order.names)
    first, second = order._all_named(outcome.pair)
    return Result(
        elements=len(order), incomparable_pairs=apart, lower_bound=distance, upper_bound=apart - outcome.floor,
        method=outcome.method, pair=(first, second), order=order, downsets=downsets,
        interrupted=outcome.interrupted, certificate=certificate,
    )  # fmt: skip


def unbuilt_result(
    order: Poset, method: Method, threads: int, progress: Callable[[float], None] | None = None
) -> Result | None:
    """The result for the downset lattice of an order of dimension at most 2; None for any other order."""
    order._skeleton.require_matrix()
    root = decompose(order._skeleton)
    realizer = find_realizer(order._skeleton, root)
    return realizer and counted_result(lattice_counts(root, realizer, method, threads, progress), downsets=True)


def counted_result(counts: Counts, *, downsets: bool) -> Result:
    """The result for a lattice that was not built."""
    return Result(
        elements=counts.downsets, incomparable_pairs=None, lower_bound=counts.diameter, upper_bound=counts.diameter,
        method=THEOREM, pair=None, order=None, downsets=downsets,
    )  # fmt: skip


def certified_count(result: Result) -> Result:
    return replace(result, certificate=certifying.by_the_paper())


def searchable_lattice(order: Poset) -> Poset:
    try:
        return downset_lattice(order)
    except LimitError as error:
        raise LimitError(f"the order has dimension 3 or more, so its downsets must be listed, but {error}") from None
