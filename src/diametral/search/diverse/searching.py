"""Extensions of a whole order, from those of its prime parts. The dimension and `diverse_extensions` share this.

The argument of `problem.py` holds for any number of extensions: some best ones keep each module together. So what k
extensions leave is the sum over the parts, and the smallest realizer has the size of the largest that a part needs.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from diametral import _core
from diametral.errors import LimitError
from diametral.order.arrays import Indices
from diametral.order.lattice import as_distributive
from diametral.order.modular import Module, assemble_many
from diametral.order.skeleton import Skeleton
from diametral.search import scheduler
from diametral.search.diverse import goal_workers
from diametral.search.diverse.goal import Goal
from diametral.search.diverse.sequencing import most_reversing_first
from diametral.search.limits import Limits
from diametral.search.problem import Problem


class DiverseOutcome(NamedTuple):
    """With a given k, `cost` and its proved `floor` count unreversed pairs. Without, they count extensions."""

    lines: list[Indices]
    cost: int
    floor: int
    interrupted: bool = False


def search(
    order: Skeleton, k: int | None, limits: Limits, report: Callable[[int, int], None] | None = None
) -> DiverseOutcome:
    """`report` gets the cost and the floor so far. A given k is at least 2."""
    if (lines := _by_chains(order)) and len(lines) <= (k or math.inf):
        cost = 0 if k else len(lines)
        return DiverseOutcome(_repeated(most_reversing_first(order, [1] * order.n, lines), k or len(lines)), cost, cost)
    # The splitting goes on past the time limit, since there is nothing to give without it.
    problem = Problem(order, _core.Stop())
    goals = {part: Goal(part, k, limits.stop) for part in problem.parts}
    if k is None and (largest := max((part.order.n for part in goals), default=0)) > goal_workers.MOST_ELEMENTS:
        raise LimitError(
            f"the order has a prime part of dimension 3 or more with {largest:,} elements; a realizer is sought "
            f"only up to {goal_workers.MOST_ELEMENTS:,}. With -k, the command extensions has no such limit"
        )

    def figures() -> tuple[int, int]:
        if k is not None:
            return problem.total(lambda part: goals[part].cost), problem.total(lambda part: goals[part].floor)
        least = 2 if order.incomparable_pairs else 1
        return max([least, *(goal.cost for goal in goals.values())]), max([least, *(g.floor for g in goals.values())])

    def check_progress() -> None:
        """Report, and stop once the dimension is known, even if parts with smaller realizers are still open. Under a
        work limit the search goes on, since the moment of this call would make its result depend on timing."""
        cost, floor = figures()
        if report:
            report(cost, floor)
        if cost == floor and k is None and limits.budget == math.inf:
            limits.stop.set()

    interrupted = False
    try:
        worker = goal_workers.for_realizer if k is None else goal_workers.for_k_extensions
        tasks = scheduler.tasks(list(goals.values()), limits, lambda goal, counter: worker(goal, counter, limits.seed))
        scheduler.run(tasks, limits.threads, limits.stop, check_progress)
    except KeyboardInterrupt:
        interrupted = True
    finished = {part: most_reversing_first(part.order, part.weights, goal.finished()) for part, goal in goals.items()}
    arranged: dict[Module, Sequence[Sequence[int]]] = {module: finished[part] for module, part in problem.hard.items()}
    cost, floor = figures()
    return DiverseOutcome(
        list(assemble_many(problem.root, arranged | problem.realized, k or cost)), cost, floor, interrupted
    )


def _repeated(lines: Sequence[Sequence[int]], k: int) -> list[Indices]:
    return [np.array(lines[i % len(lines)], np.intp) for i in range(k)]


def _by_chains(order: Skeleton) -> list[list[int]]:
    """A smallest realizer of a distributive lattice, which has the dimension of the widest Boolean lattice in it
    (Dilworth). Nothing for other orders, and for dimension at most 2."""
    lattice = as_distributive(order)
    if lattice is None or len(lattice.base.chains) <= 2:
        return []
    masks = (sum(1 << x for x in chain) for chain in lattice.base.chains)
    keys = ([(downset & mask).bit_count() for downset in lattice.downsets] for mask in masks)
    return [sorted(range(order.n), key=key.__getitem__) for key in keys]
