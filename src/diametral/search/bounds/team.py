"""The workers on one proof. The leader climbs from the best proof so far, and helpers try candidates for a better one.

They share their findings through a `SharedPool`, so that what each does is independent of timing.
"""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import reduce

from diametral.search.bounds import symmetry
from diametral.search.bounds.candidates import Findings, Planner
from diametral.search.bounds.evidence import Step
from diametral.search.bounds.proof import Proof, Prover
from diametral.search.bounds.symmetry import NO_SYMMETRY
from diametral.search.part import Part
from diametral.search.shared_pool import SharedPool
from diametral.search.work import WorkCounter, WorkSteps

# A worker reads what the others had found by this share of its own work, less so much. So it seldom waits for them.
_LAG, _HEAD_START = 0.9, 2e7
# A candidate gets this share of the work so far, and at least so much. So each is half as long again as the last.
_CANDIDATE_SHARE, _LEAST_CANDIDATE = 0.5, 5e7
# The leader leaves its proof for one of the same floor only if that took so many times less effort, since it loses
# what it has spent on its next core.
_CLEARLY_EASIER = 2


class Team:
    def __init__(self, part: Part, seed: int) -> None:
        self.part, self.seed = part, seed
        self.pool = SharedPool[Findings](part.counters)
        self.obstructions: Sequence[Step] = ()  # The leader sets these before its first post.
        self.from_outside: Findings | None = None  # Those of a cluster, which depend on timing.

    def read(self, counter: WorkCounter) -> Generator[None, None, Findings | None]:
        return self._joined((yield from self.pool.read(counter, _LAG * counter.done - _HEAD_START)))

    def latest(self) -> Findings | None:
        """Without waiting, and so dependent on timing."""
        return self._joined(self.pool.latest())

    def _joined(self, posts: list[Findings]) -> Findings | None:
        posts += [self.from_outside] if self.from_outside else []
        return reduce(Findings.joined, posts) if posts else None


class Leader:
    """It begins with the packed obstructions, or with a proof that is resumed."""

    def __init__(self, team: Team, counter: WorkCounter, obstructions: Sequence[Step], cost: int) -> None:
        self.team, self.counter, self.cost = team, counter, cost
        team.obstructions = obstructions
        self._base = Proof(obstructions)
        self._prover: Prover | None = None
        self._is_making_the_base = False
        self._posted: tuple[int, ...] = ()

    @property
    def floor(self) -> int:
        return self._prover.floor if self._prover else self._base.floor

    def steps(self, resumed: Proof | None) -> WorkSteps:
        """It ends when the floor is that of a pair."""
        assumed = yield from symmetry.find(self.team.part, self.counter, last=True)
        self._base = replace(self._base, symmetry=assumed)
        if resumed and resumed.floor > self._base.floor:
            self._begin(replace(resumed, symmetry=assumed) if resumed.symmetry == NO_SYMMETRY else resumed)
        else:
            first, self._is_making_the_base = self._begin(self._base), True
            yield from first.fill()
            self._base, self._is_making_the_base = first.proof(), False
        while (prover := self._prover) and not prover.is_done:
            for _ in prover.climb():
                yield
                if self._prover is not prover:
                    break

    def hear_of(self, cost: int) -> None:
        self.cost = min(self.cost, cost)
        if self._prover:
            self._prover.enough = min(self._prover.enough, cost)

    def exchange(self) -> WorkSteps:
        """Tell the helpers how far it is, and take over a better proof of theirs."""
        prover = self._prover
        if prover is None:
            return
        if self._posted != (news := (prover.floor, self._base.floor, self.cost)):
            self._posted = news
            self.team.pool.post(self.counter, Findings(self._base, prover.proof(), self.cost))
        if known := (yield from self.team.read(self.counter)):
            self.hear_of(known.cost)
            is_better = (known.top.floor, -_CLEARLY_EASIER * known.top.effort) > (prover.floor, -prover.effort)
            if is_better and not self._is_making_the_base:
                self._begin(known.top).passes = 1

    def _begin(self, start: Proof) -> Prover:
        self._prover = Prover(self.team.part, self.counter, start, self.team.seed, self.cost)
        return self._prover


class Helper:
    def __init__(self, team: Team, counter: WorkCounter) -> None:
        self.team, self.counter = team, counter
        self._planner: Planner | None = None
        self._own: Findings | None = None
        self._running: Iterator[None] | None = None

    def help(self, work: float) -> WorkSteps:
        """Go on for about so much work. It returns at once while there is no proof to help with, or no need."""
        until = self.counter.done + work
        while self.counter.done < until:
            if self._running is None:
                known = yield from self.team.read(self.counter)
                if known is None:
                    return
                self._own = self._own.joined(known) if self._own else known
                if self._own.top.floor >= self._own.cost:
                    return
                self._running = self._try_candidate(self._own)
            next(self._running, None)
            yield

    def _try_candidate(self, known: Findings) -> WorkSteps:
        self._planner = self._planner or Planner(self.team.obstructions, self.team.seed + self.counter.number)
        candidate = self._planner.next(known, max(_LEAST_CANDIDATE, _CANDIDATE_SHARE * self.counter.done))
        found = yield from candidate.run(self.team.part, self.counter)
        self._planner.account_for(candidate, found)
        self._own, self._running = found.joined(known), None
        self.team.pool.post(self.counter, self._own)
