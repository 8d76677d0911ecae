"""The search for a pair: picks the method, and puts the result together."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from diametral import _core, _progress
from diametral.downset_lattices.bound import lattice_bound
from diametral.downset_lattices.building import downset_lattice
from diametral.downset_lattices.diameter import Method, lattice_counts
from diametral.downset_lattices.formulas import Counts
from diametral.downset_lattices.recognising import settled_by_theorem
from diametral.downset_lattices.revlex import revlex_pair
from diametral.errors import LimitError
from diametral.order.decomposition import Stopped, decompose
from diametral.order.lattice import as_distributive
from diametral.order.poset import Poset
from diametral.order.realizers import find_realizer
from diametral.order.skeleton import Pair, Skeleton
from diametral.search import certifying, pair_workers, scheduler
from diametral.search.limits import Limits
from diametral.search.pairs import starts
from diametral.search.part import Part
from diametral.search.problem import Problem
from diametral.search.result import Progress, Result
from diametral.search.work import WorkCounter, WorkSteps

REALIZER = "realizer: all incomparable pairs are reversed"
THEOREM = "Felsner-Massow theorem"
_PAPER_BOUND = "Felsner-Massow bound"
_TRIVIAL = "number of incomparable pairs"
# The Felsner-Massow bound gets at most this share of the time, so that some is left to search for a pair.
_SHARE_FOR_THE_PAPER = 0.5


def solve(
    order: Poset,
    *,
    downsets: bool = False,
    time_limit: float | None = 10,
    work_limit: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: Callable[[Poset], Pair] | None = None,
    progress: Callable[[Progress], None] | None = None,
    certify: bool = False,
) -> Result:
    """`start` gives a pair to improve on. It gets the order that is searched, which may be the lattice of downsets."""
    limits = Limits.of(time_limit, work_limit, seed, threads)
    if downsets:
        if unbuilt := unbuilt_result(order, "auto", limits.threads):
            return certified_count(unbuilt) if certify else unbuilt
        order = searchable_lattice(order)
    warm = None if start is None else start(order)
    outcome = search(order._skeleton, limits, warm, progress, certified_arcs=certifying.MOST_ARCS if certify else None)
    return _result(order, outcome, downsets=downsets, certify=certify)


def settle(order: Poset, upper: int, limits: Limits) -> Result:
    """Search only until this upper bound is certified, or refuted. The certificate may have any size."""

    def stop_if_settled(state: Progress) -> None:
        _progress.report(f"seeking a certificate of the upper bound {upper:,}: {state.upper_bound:,} so far")
        if state.upper_bound <= upper or state.lower_bound > upper:
            limits.stop.set()

    outcome = search(order._skeleton, limits, None, stop_if_settled, certified_arcs=math.inf)
    return _result(order, outcome, downsets=False, certify=outcome.floor >= order.incomparable_pairs - upper)


class PairOutcome(NamedTuple):
    """A pair, and a proved `floor` under the false comparabilities of every pair, with where that came from."""

    pair: Pair
    floor: int
    method: str
    problem: Problem | None = None
    interrupted: bool = False


def search(
    order: Skeleton,
    limits: Limits,
    warm: Pair | None,
    progress: Callable[[Progress], None] | None,
    *,
    certified_arcs: float | None,
) -> PairOutcome:
    """Split the order, and search only what neither a realizer nor the paper's theorem settles.

    With `certified_arcs`, the evidence for a certificate of about that size is kept.
    """
    try:
        problem = Problem(order, limits.stop)
    except (Stopped, KeyboardInterrupt) as cause:
        interrupted = isinstance(cause, KeyboardInterrupt)
        pair = starts.at_once(order, interrupted=interrupted)
        return PairOutcome(max(warm, pair, key=order.distance) if warm else pair, 0, _TRIVIAL, interrupted=interrupted)
    if not problem.hard:
        return PairOutcome(problem.pair(), 0, REALIZER)
    if settled := settled_by_theorem(order):
        pair = revlex_pair(settled.lattice, settled.realizer)
        return PairOutcome(pair, order.incomparable_pairs - order.distance(pair), THEOREM)
    if certified_arcs is not None:
        certifying.prepare(problem.parts, certified_arcs)
    return _search_parts(problem, limits, warm, progress)


def _search_parts(
    problem: Problem, limits: Limits, warm: Pair | None, progress: Callable[[Progress], None] | None
) -> PairOutcome:
    apart, by_paper, interrupted = problem.order.incomparable_pairs, 0, False

    def report() -> None:
        if progress:
            floor = max(by_paper, problem.total(lambda part: part.floor))
            progress(Progress(apart - problem.total(lambda part: part.cost), apart - floor, limits.seconds_so_far()))

    try:
        if warm:
            problem.adopt(warm)
        by_paper = _floor_by_the_paper(problem, limits.stop)
        scheduler.run(_tasks(problem, limits, bool(warm)), limits.threads, limits.stop, report)
        report()
    except KeyboardInterrupt:
        interrupted = True
    floor, pair = problem.total(lambda part: part.floor), problem.pair(interrupted=interrupted)
    if warm:
        pair = max(pair, warm, key=problem.order.distance)
    if by_paper > floor:
        return PairOutcome(pair, by_paper, _PAPER_BOUND, problem, interrupted)
    method = " and ".join(sorted({part.source for part in problem.parts} - {""}))
    return PairOutcome(pair, floor, method or _TRIVIAL, problem, interrupted)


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


def _tasks(problem: Problem, limits: Limits, warm: bool) -> list[scheduler.Task]:
    """One worker of each part is for bounds, and the others anneal."""
    pool_of = cache(pair_workers.pool_for)

    def worker(part: Part, counter: WorkCounter) -> WorkSteps:
        start, pool = part.pair if warm else None, pool_of(part)
        if counter.number == scheduler.BOUNDING_WORKER:
            return pair_workers.bound(part, counter, pool, limits.seed, start, has_own_thread=limits.threads > 1)
        return pair_workers.anneal(part, counter, pool, limits.seed, start)

    return scheduler.tasks(problem.parts, limits, worker, with_own_thread=True)
