"""The lines of work on one goal. Annealing is strong where many pairs are left, and recolouring where few are."""

import math
from collections.abc import Generator
from dataclasses import dataclass

from diametral.search.diverse.bounds import DimensionProver
from diametral.search.diverse.diversifying import DiverseSearch
from diametral.search.diverse.goal import Goal
from diametral.search.diverse.recolouring import Recolourer, list_critical_pairs
from diametral.search.work import WorkCounter, WorkSteps, within

MOST_ELEMENTS = 5000  # Of a part whose critical pairs are listed. There may be a quarter of its square.


@dataclass(frozen=True)
class GoalSchedule:
    """Work is in counted steps of about a nanosecond."""

    first_steps: int = 30
    """For each extension: the steps of recolouring before the bounds get their turn."""
    recolouring: float = 0.5
    """For a given k, the share of the planned work in which recolouring may reach a realizer of that size."""
    hopeless: float = 0.1
    """It is given up after this share, unless a realizer with one more extension is known by then."""
    proving: float = 0.1
    """For a given k, the share for cliques, and again for the SAT engine."""
    longest_attempt: float = 2e10
    """Without a limit, shares are of this much work."""
    most_for_annealing: int = 8
    """Extensions. With more, a realizer that recolouring misses is not found by annealing either."""
    first_turn: float = 1e8
    """Recolouring and annealing take turns, which begin with this much work and double."""
    recolouring_turn: float = 2
    """Recolouring gets so many times as much as annealing."""


GOAL_SCHEDULE = GoalSchedule()


def for_realizer(goal: Goal, counter: WorkCounter, seed: int) -> WorkSteps:
    """Worker 1 also bounds the size from below, and hands the search to the SAT engine where that can finish it."""
    pairs = yield from list_critical_pairs(goal.order, counter)
    recolourer = Recolourer(goal.order, pairs, counter, seed, goal.stop)
    size = len(goal.order.chains)
    prover = DimensionProver(goal, pairs, counter, seed) if counter.number == 1 else None
    yield from recolourer.grow(size)
    if prover:
        size = yield from _shrink(goal, recolourer, size, prover.least, steps=GOAL_SCHEDULE.first_steps * size)
        yield from prover.refute_suborders(size)
        if (yield from prover.settle(size - 1)):
            return
    turn = GOAL_SCHEDULE.first_turn
    while True:
        size = yield from _shrink(goal, recolourer, size, 0, until=counter.done + GOAL_SCHEDULE.recolouring_turn * turn)
        if len(recolourer.lines) <= GOAL_SCHEDULE.most_for_annealing:
            found = yield from DiverseSearch(goal, counter, seed + int(turn)).improve(
                recolourer.lines, counter.done + turn
            )
            if not found.unreversed:
                recolourer.restart(found.lines)
        turn *= 2


def for_k_extensions(goal: Goal, counter: WorkCounter, seed: int) -> WorkSteps:
    """Worker 1 first tries to reverse all, or to show that this cannot be done. Then it anneals like the others."""
    assert goal.k is not None
    diversifier = DiverseSearch(goal, counter, seed)
    if counter.number == 1 and goal.order.n <= MOST_ELEMENTS:
        pairs = yield from list_critical_pairs(goal.order, counter)
        planned = min(counter.planned, GOAL_SCHEDULE.longest_attempt)
        prover = DimensionProver(goal, pairs, counter, seed)
        yield from within(prover.pack_cliques(goal.k), counter, counter.done + GOAL_SCHEDULE.proving * planned)
        if prover.least <= goal.k:
            recolourer = Recolourer(goal.order, pairs, counter, seed, goal.stop)
            yield from recolourer.grow(len(goal.order.chains))
            size = yield from _shrink(
                goal, recolourer, len(goal.order.chains) + 1, goal.k, steps=GOAL_SCHEDULE.first_steps * goal.k
            )
            yield from prover.settle(goal.k, counter.done + GOAL_SCHEDULE.proving * planned)
            for share, most in ((GOAL_SCHEDULE.hopeless, math.inf), (GOAL_SCHEDULE.recolouring, goal.k + 1)):
                if prover.least <= goal.k < size <= most:
                    size = yield from _shrink(goal, recolourer, size, goal.k, until=counter.done + share * planned)
    yield from diversifier.improve((yield from diversifier.start(goal.k)))


def _shrink(
    goal: Goal, recolourer: Recolourer, size: int, enough: int, *, steps: float = math.inf, until: float = math.inf
) -> Generator[None, None, int]:
    """Offer each realizer, and try with one extension less. Returns the size of the smallest that is known."""
    while steps > 0 and recolourer.counter.done < until and size > enough:
        if not recolourer.missing:
            size = len(recolourer.lines)
            goal.offer(list(recolourer.lines), 0, recolourer.counter)
        if len(recolourer.lines) >= size:
            recolourer.drop_one()
        recolourer.step()
        steps -= 1
        yield
    return size
