"""The exact method: core-guided MaxSAT (the OLL algorithm) on the formula of `encoding`.

Why it is sound: at all times, every model's cost is at least `floor` plus the weights of the wishes that it breaks.
At first the wishes are that each pair be reversed. A core is a set of wishes that cannot all hold. Its least weight
moves from each member to the floor, and to a new wish that no more than one of them be broken. The only cores are the
packed obstructions, and those that a finished call of the engine returned; an unfinished call changes nothing.

Why it is complete: each core raises the floor, and a model of all wishes is either a pair whose cost is the floor, or
has a cycle of three, which is then forbidden.
"""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from itertools import pairwise

from pysat.card import ITotalizer

from diametral.order.skeleton import Pair
from diametral.search.bounds.encoding import Encoding
from diametral.search.bounds.engine import Engine
from diametral.search.bounds.symmetry import breaking_clauses
from diametral.search.part import Clock, Lane, Part

SOURCE = "SAT cores"

_SHRINKING = 100  # Conflicts for trying a core without one of its members.
_WORK_BEFORE_SYMMETRY = 4e8  # Its clauses spoil the small cores that come first.

Obstruction = tuple[int, int, list[tuple[int, int]]]


class Prover:
    def __init__(self, part: Part, clock: Clock) -> None:
        self.part, self.clock = part, clock
        self.encoding = Encoding(part.order)
        self.engine = Engine(self.encoding.variables, clock)
        self.floor = 0
        self.wishes = {self.encoding.reversal(a, b): part.weights[a] * part.weights[b] for a, b in self.encoding.pairs}
        self._sums: dict[int, tuple[ITotalizer, int]] = {}  # For each wish "at most k of these are broken".
        self._postponed: list[tuple[list[int], int, int]] = []

    def close(self) -> None:
        self.engine.close()

    def prove(self, obstructions: Iterable[Obstruction] = (), *, symmetry_after: float = _WORK_BEFORE_SYMMETRY) -> Lane:
        """Raise the part's floor until a pair reaches it."""
        start, is_late = self.clock.now, False
        for a in range(self.part.order.n):
            self.engine.add(self.encoding.clauses(a))
            yield
        for amount, broken, pairs in obstructions:
            self._relax([self.encoding.reversal(a, b) for a, b in pairs], amount, broken)
        self.part.raise_floor(self.floor, SOURCE)
        yield from self._count_postponed()
        while True:
            if not is_late and self.clock.now - start >= symmetry_after:
                is_late = True
                for clauses in breaking_clauses(self.encoding, self.part.weights, self.engine.fresh):
                    self.engine.add(clauses)
                    yield
            # The engine decides the first assumptions first. The oldest wishes give small cores soonest; once those
            # are used up, the newest, which are counters, decide most.
            if not (yield from self.engine.solve(list(reversed(self.wishes) if is_late else self.wishes))):
                core = self.engine.core()
                self.part.raise_floor(self.floor + min(map(self.wishes.__getitem__, core)), SOURCE)
                core = yield from self._shrunk(core)
                self._relax(core, min(map(self.wishes.__getitem__, core)), 1)
                self.part.raise_floor(self.floor, SOURCE)
            elif self._postponed:
                yield from self._count_postponed()
            else:
                pair, cuts = self.encoding.decode(self.engine.model())
                self.clock.now += 200 * self.part.order.n**2
                self.part.offer(pair, self.clock)
                if self.part.total - self.part.distance(pair) == self.floor:
                    return
                self.engine.add(cuts)
            yield

    def optima(self) -> Generator[Pair | None, None, None]:
        """After `prove` without symmetry: each pair of least cost, in one of its two orders; None between steps.

        These are the models that break no wish, with each reversal's variable true wherever it may be.
        """
        before = self.encoding.before
        while True:
            if not (yield from self.engine.solve(list(self.wishes))):
                return
            true = self.engine.model()
            pair, cuts = self.encoding.decode(true)
            if not cuts:
                # A linear order is the only one that has all its neighbours in that order.
                steps = [list(pairwise(line)) for line in pair]
                cuts = [
                    [-table[a][b] for table, line in zip(tables, steps, strict=True) for a, b in line if b in table[a]]
                    for tables in (before, before[::-1])
                ]
                yield pair
            self.engine.add(cuts)
            yield None

    def _shrunk(self, core: list[int]) -> Generator[None, None, list[int]]:
        kept = 0
        while kept < len(core) > 1:
            yield
            rest = core[:kept] + core[kept + 1 :]
            if self.engine.attempt(rest, _SHRINKING) is False:
                smaller = set(self.engine.core())
                kept = sum(wish in smaller for wish in core[:kept])
                core = [wish for wish in rest if wish in smaller]
            else:
                kept += 1
        return core

    def _relax(self, core: list[int], amount: int, broken: int) -> None:
        """Account for at least `broken` wishes of a core. The new wishes wait, so that disjoint cores come first."""
        self.floor += amount * broken
        for wish in core:
            self.wishes[wish] -= amount
            if not self.wishes[wish]:
                del self.wishes[wish]
        self._postponed.append((core, amount, broken))

    def _count_postponed(self) -> Lane:
        for core, amount, broken in self._postponed:
            for wish in core:
                if wish in self._sums:
                    counter, most = self._sums[wish]
                    self._wish_at_most(counter, most + 1, amount)
            self.engine.add([[-wish for wish in core]])
            if len(core) > broken:
                counter = ITotalizer([-wish for wish in core], ubound=broken, top_id=self.engine.top)
                self._adopt(counter, counter.cnf.clauses)
                self._wish_at_most(counter, broken, amount)
            yield
        self._postponed = []

    def _wish_at_most(self, counter: ITotalizer, most: int, amount: int) -> None:
        if most < len(counter.lits):
            if most >= len(counter.rhs):
                known = len(counter.cnf.clauses)
                counter.increase(ubound=most, top_id=self.engine.top)
                self._adopt(counter, counter.cnf.clauses[known:])
            wish = -counter.rhs[most]
            self._sums[wish] = counter, most
            self.wishes[wish] = self.wishes.get(wish, 0) + amount

    def _adopt(self, counter: ITotalizer, clauses: Sequence[Sequence[int]]) -> None:
        self.engine.top = max(self.engine.top, counter.top_id)
        self.engine.add(clauses)


def prove(part: Part, clock: Clock, obstructions: Iterable[Obstruction] = ()) -> Lane:
    with closing(Prover(part, clock)) as prover:
        yield from prover.prove(obstructions)
