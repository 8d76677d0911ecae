"""The worker that raises a part's floor. It packs obstructions, and then shares its work between two methods.

Fractions win on large orders and on long cycles, and SAT cores on the others. Size does not tell which, so the work
goes to the one whose gains so far promise most.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Generator
from dataclasses import dataclass

from diametral.order.skeleton import Pair
from diametral.search.bounds.packing import Packer
from diametral.search.bounds.resuming import Resumed
from diametral.search.bounds.team import Leader, Team
from diametral.search.part import Part
from diametral.search.work import WorkCounter, WorkSteps


@dataclass(frozen=True)
class Bounding:
    """Work is in counted steps of about a nanosecond."""

    share: float = 0.4
    """A bound that will stay far from its pair gets this share of the planned work, if it has a thread of its own."""
    lone_share: float = 0.25
    """It gets this share on a single thread, where it takes time from annealing."""
    hopeless_share: float = 0.25
    """That work is cut to this share in a part with so many pairs that little of it can be packed."""
    most_hopeful_pairs: int = 3_000_000
    """With more incomparable pairs than this, a part is of that kind."""
    least_packing: float = 1e9
    """The greedy packing of a small part may take this much work, which is more than it needs."""
    longest_packing: float = 6e10
    """The packings of a part that is cut into blocks get at most this much work, so that they end without a limit."""
    least_stint: float = 2e6
    """A method keeps the worker for at least this much work."""
    stint_share: float = 0.03
    """It keeps it for this share of the work so far, since each change reads the other workers' findings."""
    least_share: float = 0.1
    """The method that promises less still gets this share of the work, since it may be a slow starter."""
    head_start: float = 2e7
    """The cores get this much work before the fractions begin, since it suffices for most proofs."""
    doublings: int = 2
    """The cores are judged by where they would be after so many doublings of their work."""
    closed_share: float = 0.5
    """If they would then have closed this share of the gap that the greedy packing left, a proof may be in reach. The
    worker then goes on to the end, and others may help it."""

    def for_packing(self, part: Part, planned: float, *, has_own_thread: bool) -> float:
        work = planned * (self.share if has_own_thread else self.lone_share)
        if part.breadth * part.order.n / 2 > self.most_hopeful_pairs:
            work *= self.hopeless_share
        return min(work, self.longest_packing)


BOUNDING = Bounding()


class _Method:
    """A way to raise the floor, and what it has gained for its work."""

    def __init__(self, steps: WorkSteps, floor: Callable[[], int]) -> None:
        self._steps, self._floor = steps, floor
        self.work, self.has_ended = 0, False
        self._history = [(0, floor())]

    def run(self, counter: WorkCounter, work: float) -> WorkSteps:
        began = counter.done
        while counter.done - began < work and not self.has_ended:
            self.has_ended = next(self._steps, self) is self
            yield
        self.work += counter.done - began
        self._history.append((self.work, self._floor()))

    def promise(self, work: float) -> float:
        """Its floor after so much work in all, if each doubling gains what the last one did."""
        floor = self._history[-1][1]
        if self.has_ended or not self.work:
            return floor
        half = bisect_left(self._history, self.work / 2, key=lambda entry: entry[0])
        return floor + (floor - self._history[half - 1][1]) * math.log2(max(work / self.work, 1))


def raise_floor(
    team: Team, counter: WorkCounter, guide: Pair, known_cost: Callable[[], Generator[None, None, int]],
    resumed: Resumed, *, has_own_thread: bool, is_small: bool,
) -> WorkSteps:  # fmt: skip
    """`known_cost` gives that of a good pair. A part that `is_small` has no other use for this worker.

    The cores need an order that is packed as one block.
    """
    part = team.part
    work = BOUNDING.for_packing(part, counter.planned, has_own_thread=has_own_thread)
    until = counter.done + work
    packer = Packer(part, counter, team.seed)
    yield from packer.greedily(guide, BOUNDING.least_packing if is_small else work)
    is_in_reach = is_small or counter.planned == math.inf
    is_whole = [block.order.n for block in packer.blocks] == [part.order.n]
    if not is_whole or (counter.done >= until and not is_in_reach):
        packer.take_over(resumed.blocks)
        yield from packer.fractionally(until - counter.done)
        return

    packed, obstructions = packer.floor, packer.obstructions()
    packer.take_over(resumed.blocks)
    leader = Leader(team, counter, obstructions, part.total - part.distance(guide))
    cores = _Method(leader.steps(resumed.proof), lambda: leader.floor)
    fractions = _Method(packer.fractionally(math.inf), lambda: packer.latest_floor)
    while not cores.has_ended and packer.floor < leader.cost:
        left = math.inf if is_in_reach else until - counter.done
        by_cores, by_fractions = _promises(cores, fractions, left)
        if not is_in_reach and not fractions.has_ended:
            # The fractions begin below the greedy packing. That lag is not held against them, since they speed up.
            by_fractions += packer.floor - packer.latest_floor
        cores_lead = by_cores >= min(max(by_fractions, packer.floor), leader.cost)
        if not is_in_reach and (counter.done >= until or (fractions.has_ended and not cores_lead)):
            return
        method = _next_method(cores, fractions, cores_lead=cores_lead)
        yield from method.run(counter, max(BOUNDING.least_stint, BOUNDING.stint_share * counter.done))
        leader.hear_of((yield from known_cost()))
        closed = cores.promise(cores.work * 2**BOUNDING.doublings) - packed
        is_in_reach = is_in_reach or (
            leader.floor >= packer.floor and closed >= BOUNDING.closed_share * (leader.cost - packed)
        )
        if is_in_reach:
            yield from leader.exchange()


def _promises(cores: _Method, fractions: _Method, left: float) -> tuple[float, float]:
    """The floor of each after twice the work of both so far, or with all the work that is `left`, if that is less."""
    horizon = 2 * (cores.work + fractions.work)
    return cores.promise(min(horizon, cores.work + left)), fractions.promise(min(horizon, fractions.work + left))


def _next_method(cores: _Method, fractions: _Method, *, cores_lead: bool) -> _Method:
    work = cores.work + fractions.work
    if fractions.has_ended or work < BOUNDING.head_start:
        return cores
    ahead, behind = (cores, fractions) if cores_lead else (fractions, cores)
    return behind if behind.work < BOUNDING.least_share * work else ahead
