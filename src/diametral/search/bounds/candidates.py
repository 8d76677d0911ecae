"""Candidates for a better proof. Each is made from plain data alone, so any thread or machine can take one.

The first, cheap cores decide how far a proof gets: beyond them, each unit of the floor takes some three times as long.
So a candidate first makes a *base* of cheap cores, afresh or by local search from the best base so far. Then it climbs
from there, to show what that base is worth.
"""

from collections.abc import Generator, Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple

from diametral.search.bounds import symmetry
from diametral.search.bounds.evidence import Step
from diametral.search.bounds.proof import Proof, Prover
from diametral.search.part import Part
from diametral.search.work import WorkCounter

# The local search gets this share of a candidate's work, and the climb the rest.
_SHARE_OF_ROUNDS = 0.5
# A candidate is fresh while those have had less than this share of the work. Local search gains more after that.
_SHARE_OF_FRESH = 0.15
# The first so many are fresh in any case: one of each kind that the leading proof does not begin with.
_FIRST_FRESH = 2


class Findings(NamedTuple):
    """The best `base`, the proof that got furthest, and the `cost` of the best pair."""

    base: Proof
    top: Proof
    cost: int

    def joined(self, other: "Findings") -> "Findings":
        """Of equally good ones, its own stay."""
        return Findings(
            max(self.base, other.base, key=lambda proof: (proof.floor, -proof.bulk)),
            max(self.top, other.top, key=lambda proof: (proof.floor, -proof.effort)),
            min(self.cost, other.cost),
        )


class Candidate(NamedTuple):
    """One that `is_fresh` starts from obstructions alone. It has one pass, whatever work that takes, and no climb."""

    start: Proof
    is_fresh: bool
    work: float
    cost: int
    seed: int

    def run(self, part: Part, counter: WorkCounter) -> Generator[None, None, Findings]:
        if self.is_fresh:
            assumed = yield from symmetry.find(part, counter, last=self.seed % 2 == 0)
            prover = Prover(part, counter, replace(self.start, symmetry=assumed), self.seed, self.cost)
            yield from prover.fill()
            return Findings(base := prover.proof(), base, prover.enough)
        prover = Prover(part, counter, self.start, self.seed, self.cost)
        while prover.work < _SHARE_OF_ROUNDS * self.work and not prover.is_done:
            yield from prover.ruin_and_recreate()
        base = prover.proof()
        prover.passes = 1  # The rounds have found the cores of the first.
        for _ in prover.climb():
            if prover.work >= self.work:
                break
            yield
        return Findings(base, prover.proof(), prover.enough)


class Planner:
    """Chooses one candidate after another. No kind of fresh start suits all orders, so they take turns."""

    def __init__(self, obstructions: Sequence[Step], seed: int) -> None:
        self._starts = [(), [step for step in obstructions if step.least > 1], obstructions]
        self._random, self._fresh = Random(seed), 0
        self._fresh_work = self._all_work = 0.0

    def next(self, known: Findings, work: float) -> Candidate:
        seed = self._random.getrandbits(64)
        if self._fresh >= _FIRST_FRESH and self._fresh_work >= _SHARE_OF_FRESH * self._all_work:
            self._all_work += work
            return Candidate(known.base, False, work, known.cost, seed)
        start = Proof(self._starts[self._fresh % len(self._starts)])
        self._fresh += 1
        return Candidate(start, True, work, known.cost, seed)

    def account_for(self, candidate: Candidate, found: Findings) -> None:
        """The work of a fresh candidate is known only afterwards."""
        if candidate.is_fresh:
            self._fresh_work += found.top.effort
            self._all_work += found.top.effort
