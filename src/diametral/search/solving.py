"""The search for a pair: picks the method, and puts the result together."""

import math
from collections.abc import Callable
from dataclasses import replace

from diametral import _progress
from diametral.downset_lattices.building import downset_lattice
from diametral.downset_lattices.diameter import Method, lattice_counts
from diametral.downset_lattices.formulas import Counts
from diametral.downset_lattices.recognising import settled_by_theorem
from diametral.downset_lattices.revlex import revlex_pair
from diametral.errors import DiametralError, LimitError
from diametral.order.decomposition import Stopped, decompose
from diametral.order.poset import Poset
from diametral.order.realizers import find_realizer
from diametral.search import certifying
from diametral.search.limits import Limits
from diametral.search.pairs import starts
from diametral.search.part_search import PAPER_BOUND, TRIVIAL, PairOutcome, PartSearch, Start, Watchers
from diametral.search.problem import Problem
from diametral.search.remote import Cluster
from diametral.search.result import Progress, Result

REALIZER = "realizer: all incomparable pairs are reversed"
THEOREM = "Felsner-Massow theorem"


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
        return PairOutcome(pair, 0, TRIVIAL, interrupted=interrupted)
    if not problem.hard:
        return PairOutcome(problem.pair(), 0, REALIZER)
    if settled := settled_by_theorem(skeleton):
        pair = revlex_pair(settled.lattice, settled.realizer)
        return PairOutcome(pair, skeleton.incomparable_pairs - skeleton.distance(pair), THEOREM)
    if certified_arcs is not None:
        certifying.prepare(problem.parts, certified_arcs)
    return PartSearch(problem, limits, warm, watchers).run(order.names)


def _result(order: Poset, outcome: PairOutcome, *, downsets: bool, certify: bool) -> Result:
    apart, distance = order.incomparable_pairs, order._skeleton.distance(outcome.pair)
    if distance > apart - outcome.floor or not all(map(order._skeleton.is_extension, outcome.pair)):
        raise AssertionError(f"the pair contradicts the bound ({outcome.method}); please report this order")
    certificate = None
    if certify:
        is_papers = outcome.method in (THEOREM, PAPER_BOUND)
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
