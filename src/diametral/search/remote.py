"""Candidates for a proof on other machines. They join the findings of the local workers, which go on as ever."""

import math
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from diametral import _core, _prices
from diametral.order.skeleton import Pair, Skeleton
from diametral.search.bounds import proof
from diametral.search.bounds.candidates import Candidate, Findings, Planner
from diametral.search.bounds.team import Team
from diametral.search.part import Part
from diametral.search.work import WorkCounter

# A candidate is planned to take this share of the time so far, within these seconds. A shorter one would not be worth
# sending, and a longer one would keep its worker busy long after the search has ended.
_SHARE_OF_THE_TIME, _LEAST_SECONDS, _MOST_SECONDS = 0.5, 0.5, 300
# It is stopped after so many times as long, and after twice that again its worker counts as lost.
_PATIENCE = 3
# It is also stopped so many seconds before the search ends, so that its findings arrive in time.
_SECONDS_FOR_THE_WAY_BACK = 0.5


class Cluster(Protocol):
    """A failure of the cluster is a `DiametralError`. The work of a lost worker goes to another."""

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Returns a future."""

    def result(self, future: Any) -> Any: ...

    def threads(self) -> int:
        """Those of the workers that answer now."""


class _Sent(NamedTuple):
    future: Any
    team: Team
    candidate: Candidate
    overdue_at: float


class Dispatcher:
    def __init__(self, cluster: Cluster) -> None:
        self.cluster = cluster
        self._began = time.monotonic()
        self._planners: dict[Team, Planner] = {}
        self._sent: list[_Sent] = []
        self._turn = 0

    def tend(self, teams: Sequence[Team]) -> None:
        """Take in what has come back, and give each free thread of the cluster a candidate."""
        for sent in [sent for sent in self._sent if sent.future.done()]:
            self._sent = [other for other in self._sent if other is not sent]
            self._take_in(sent, *self.cluster.result(sent.future))
        free = self.cluster.threads() - sum(time.monotonic() < sent.overdue_at for sent in self._sent)
        passed_over = 0
        while free > 0 and passed_over < len(teams):
            self._turn += 1
            if self._send(teams[self._turn % len(teams)]):
                free, passed_over = free - 1, 0
            else:
                passed_over += 1

    def _send(self, team: Team) -> bool:
        part, known = team.part, team.latest()
        left = part.stop.left() - _SECONDS_FOR_THE_WAY_BACK
        if known is None or part.floor >= part.cost or left <= 0:
            return False
        seconds = min(max(_SHARE_OF_THE_TIME * (time.monotonic() - self._began), _LEAST_SECONDS), _MOST_SECONDS, left)
        planner = self._planners.setdefault(team, Planner(team.obstructions, team.seed + len(part.counters)))
        candidate = planner.next(known._replace(cost=part.cost), seconds * _prices.SECOND)
        allowed = min(_PATIENCE * seconds, left)
        future = self.cluster.submit(try_candidate, part.order, part.weights, candidate, allowed)
        self._sent.append(_Sent(future, team, candidate, time.monotonic() + 2 * _PATIENCE * seconds))
        return True

    def _take_in(self, sent: _Sent, found: Findings, pair: Pair) -> None:
        team, part = sent.team, sent.team.part
        part.offer(pair)
        self._planners[team].account_for(sent.candidate, found)
        team.from_outside = found.joined(team.from_outside) if team.from_outside else found
        part.raise_floor(found.top.floor, proof.SOURCE, lambda: found.top.records(part.order.n))


def try_candidate(
    order: Skeleton, weights: Sequence[int], candidate: Candidate, seconds: float
) -> tuple[Findings, Pair]:
    """Runs on a worker of the cluster. The pair is of use only if the proof has come upon a diametral one."""
    part = Part(order, weights, _core.Stop(seconds))
    steps = candidate.run(part, WorkCounter(0, math.inf, math.inf))
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value, part.pair
