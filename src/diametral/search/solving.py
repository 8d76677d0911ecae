"""`solve`: picks the method, and puts the result together."""

import math
import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from random import Random

from diametral import _core
from diametral._workers import worker_count
from diametral.downsets.bound import lattice_bound
from diametral.downsets.building import downset_lattice
from diametral.downsets.diameter import Method, lattice_counts
from diametral.downsets.formulas import Counts
from diametral.downsets.recognising import settled_by_theorem
from diametral.downsets.revlex import revlex_pair
from diametral.errors import DiametralError, LimitError
from diametral.order.lattice import as_distributive
from diametral.order.modular import Stopped, decompose, find_realizer
from diametral.order.poset import Poset
from diametral.order.skeleton import Pair
from diametral.search import certifying, lanes, scheduler
from diametral.search.pairs import starts
from diametral.search.pairs.annealing import SCHEDULE
from diametral.search.part import Clock
from diametral.search.problem import Problem
from diametral.search.result import Progress, Result

REALIZER = "realizer: all incomparable pairs are reversed"
THEOREM = "Felsner-Massow theorem"
_PAPER_BOUND = "Felsner-Massow bound"
_TRIVIAL = "number of incomparable pairs"
_WORK_UNIT = 1e6  # Counted steps in one unit of `work_limit`.
_WORK_A_SECOND = 1e9
_LONG_STEP = 0.75, 0.3  # The share of the planned work for one step of a bound, with a thread of its own and without.

Start = Result | tuple[Iterable[Hashable], Iterable[Hashable]]


def solve(
    order: Poset,
    *,
    downsets: bool = False,
    time_limit: float | None = 10,
    work_limit: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: Start | None = None,
    progress: Callable[[Progress], None] | None = None,
    certify: bool = False,
) -> Result:
    """The two most different linear extensions that can be found within the limits, and a bound on all others.

    The search ends when the bounds meet, after `time_limit` seconds, or on Ctrl-C. `work_limit` counts steps instead,
    in units of about a millisecond; with `time_limit=None` such a search repeats exactly on as many `threads`. `start`
    is a result or a pair to improve on; its bound is not trusted. `progress` is called about ten times a second, in the
    calling thread. With `certify`, the result holds a certificate of its upper bound, which `verify` checks.

    With `downsets`, the question is about the order's lattice of downsets. For dimension at most 2 that is answered
    without building it, and without regard to the limits.

    >>> from diametral import families
    >>> print(solve(families.boolean(4)))
    diameter 44, proved (Felsner-Massow theorem)
    16 elements, 55 incomparable pairs
    false comparabilities: 11
    """
    began = time.monotonic()
    stop, cores = timer(time_limit), worker_count(threads)
    if work_limit is not None and work_limit < 0:
        raise DiametralError(f"the work limit cannot be negative: {work_limit}")
    if downsets:
        if unbuilt := unbuilt_result(order, "auto", cores):
            return certified_count(unbuilt) if certify else unbuilt
        order = searchable_lattice(order)
    warm = _numbered(order, start) if start is not None else None
    apart = order.incomparable_pairs

    def result(pair: Pair, floor: int, method: str, problem: Problem | None = None) -> Result:
        distance = order._skeleton.distance(pair)
        if distance > apart - floor or not all(map(order._skeleton.is_extension, pair)):
            raise AssertionError(f"the pair contradicts the bound ({method}); please report this order")
        named = order._named(pair[0]), order._named(pair[1])
        certificate = None
        if certify:
            is_papers = method in (THEOREM, _PAPER_BOUND)
            certificate = certifying.by_the_paper() if is_papers else certifying.by_parts(problem, order.names)
        return Result(
            elements=len(order), incomparable_pairs=apart, lower_bound=distance, upper_bound=apart - floor,
            method=method, pair=named, order=order, downsets=downsets, certificate=certificate,
        )  # fmt: skip

    try:
        problem = Problem(order._skeleton, stop)
    except (Stopped, KeyboardInterrupt) as cause:
        pair = max([*filter(None, [warm]), starts.at_once(order._skeleton)], key=order._skeleton.distance)
        return replace(result(pair, 0, _TRIVIAL), interrupted=isinstance(cause, KeyboardInterrupt))
    if not problem.hard:
        return result(problem.pair(), 0, REALIZER)
    if settled := settled_by_theorem(order._skeleton):
        pair = revlex_pair(settled.lattice, settled.realizer)
        return result(pair, apart - order._skeleton.distance(pair), THEOREM)

    def report() -> None:
        if progress:
            lower, upper = apart - problem.total(lambda p: p.cost), apart - max(paper, problem.total(lambda p: p.floor))
            progress(Progress(lower, upper, time.monotonic() - began))

    paper, interrupted = 0, False
    for part in problem.parts:
        part.certifying = certify
    try:
        if warm:
            problem.adopt(warm)
        lattice = as_distributive(order._skeleton)
        if lattice and (bound := lattice_bound(lattice, _core.Stop(stop.left() / 2, stop))) is not None:
            paper = apart - bound
            if len(problem.hard) == 1:
                problem.parts[0].raise_floor(paper, _PAPER_BOUND, None)
        budget = math.inf if work_limit is None else work_limit * _WORK_UNIT
        planned = budget if work_limit is not None or time_limit is None else time_limit * _WORK_A_SECOND
        scheduler.run(_tasks(problem, cores, seed, budget, planned, bool(warm)), cores, stop, report)
        report()
    except KeyboardInterrupt:
        interrupted = True
    floor = problem.total(lambda part: part.floor)
    method = " and ".join(sorted({part.source for part in problem.parts} - {""})) if floor >= paper else _PAPER_BOUND
    return replace(result(problem.pair(), max(floor, paper), method or _TRIVIAL, problem), interrupted=interrupted)


def timer(time_limit: float | None) -> _core.Stop:
    if time_limit is not None and not time_limit >= 0:
        raise DiametralError(f"the time limit must be 0 or more seconds, not {time_limit}")
    return _core.Stop(math.inf if time_limit is None else time_limit)


def unbuilt_result(
    order: Poset, method: Method, threads: int, progress: Callable[[float], None] | None = None
) -> Result | None:
    """The result for the downset lattice of an order of dimension at most 2; None for any other order."""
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


def _numbered(order: Poset, start: Start) -> Pair:
    pair = start.pair if isinstance(start, Result) else start
    if pair is None:
        raise DiametralError("the result to start from has no pair")
    return order._extension(pair[0]), order._extension(pair[1])


def _tasks(
    problem: Problem, threads: int, seed: int, budget: float, planned: float, warm: bool
) -> list[scheduler.Task]:
    """Each part gets a lane for bounds, and lanes for annealing on the other threads; at least one."""
    tasks = []
    seed = Random(seed).getrandbits(64)
    size = sum(part.order.n for part in problem.parts)
    for part in problem.parts:
        share = part.order.n / size
        start = part.pair if warm else None
        for number in range(max(2, threads if part.order.n > SCHEDULE.small else 2)):
            clock = Clock(number, budget, planned * share)
            part.clocks.append(clock)
            if number == 1:
                lane = lanes.bound(part, clock, seed, start, _LONG_STEP[threads == 1])
            else:
                lane = lanes.anneal(part, clock, seed, start)
            tasks.append(scheduler.Task(part, clock, lane))
    return tasks
