"""The exact method: core-guided MaxSAT (the OLL algorithm) on the formula of `encoding`.

Why it is sound: at all times, every model's cost is at least `floor` plus the weights of the wishes that it breaks.
At first the wishes are that each pair be reversed. A core is a set of wishes that cannot all hold. Its least weight
moves from each member to the floor, and to a new wish that no more than one of them be broken. The only cores are the
packed obstructions, and those that a finished call of the engine returned; an unfinished call changes nothing.

Why it is complete: each core raises the floor, and a model of all wishes is either a pair whose cost is the floor, or
has a cycle of three, which is then forbidden.
"""

from collections.abc import Generator, Sequence
from contextlib import closing
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from diametral.order.skeleton import Pair
from diametral.search.bounds import symmetry
from diametral.search.bounds.encoding import Encoding, Triangle
from diametral.search.bounds.engine import Engine
from diametral.search.bounds.evidence import Obstruction, Record, obstruction_steps
from diametral.search.bounds.totalizer import Counter
from diametral.search.part import Clock, Lane, Part

SOURCE = "SAT cores"

_SHRINKING = 100  # Conflicts for trying a core without one of its members.
_WORK_BEFORE_SYMMETRY = 4e8  # Its clauses spoil the small cores that come first.


class _Core(NamedTuple):
    """At least `broken` of the wishes are broken. Each gave `amount` of its weight."""

    wishes: list[int]
    amount: int
    broken: int


class _AtMost(NamedTuple):
    """The wish that no more than `most` wishes of the core with this number be broken."""

    core: int
    counter: Counter
    most: int


class Prover:
    def __init__(self, part: Part, clock: Clock) -> None:
        self.part, self.clock = part, clock
        self.encoding = Encoding(part.order)
        self.engine = Engine(self.encoding.variables, clock)
        self.floor = 0
        self.wishes = {self.encoding.reversal(a, b): part.weights[a] * part.weights[b] for a, b in self.encoding.pairs}
        self._sums: dict[int, _AtMost] = {}
        self._cores: list[_Core] = []
        self._counted = 0  # The cores from here on have no counter yet.
        self._obstructions: Sequence[Obstruction] = ()
        self._triangles: list[Triangle] = []
        self._automorphisms: list[list[int]] = []

    def close(self) -> None:
        self.engine.close()

    def prove(self, obstructions: Sequence[Obstruction] = (), *, symmetry_after: float = _WORK_BEFORE_SYMMETRY) -> Lane:
        """Raise the part's floor until a pair reaches it."""
        start, is_late = self.clock.now, False
        for a in range(self.part.order.n):
            self.engine.add(self.encoding.clauses(a))
            yield
        self._obstructions = obstructions
        for amount, broken, arcs in obstructions:
            self._relax(_Core(sorted({self.encoding.reversal(a, b) for a, b in arcs}), amount, broken))
        self.part.raise_floor(self.floor, SOURCE, partial(self._record, len(self._cores), []))
        yield from self._count_new_cores()
        while True:
            if not is_late and self.clock.now - start >= symmetry_after:
                is_late = True
                yield from self._break_symmetry()
            # The engine decides the first assumptions first. The oldest wishes give small cores soonest; once those
            # are used up, the newest, which are counters, decide most.
            if not (yield from self.engine.solve(list(reversed(self.wishes) if is_late else self.wishes))):
                core = self._announced(self.engine.core())
                self._relax(self._announced((yield from self._shrunk(core.wishes))))
            elif self._counted < len(self._cores):
                yield from self._count_new_cores()
            else:
                pair, triangles = self.encoding.decode(self.engine.model())
                self.clock.now += 200 * self.part.order.n**2
                self.part.offer(pair, self.clock)
                if self.part.total - self.part.distance(pair) == self.floor:
                    return
                self._triangles += triangles
                self.engine.add(self.encoding.cuts(triangles))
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
            pair, triangles = self.encoding.decode(true)
            cuts = self.encoding.cuts(triangles)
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

    def _break_symmetry(self) -> Lane:
        for image in symmetry.some_automorphisms(self.part.order, self.part.weights):
            if image:
                self._automorphisms.append(image)
                self.engine.add(symmetry.breaking_clauses(self.encoding, image, self.engine.fresh))
            yield

    def _announced(self, wishes: list[int]) -> _Core:
        """A core that a finished call returned. The part hears of it at once, since its floor may now meet its pair."""
        core = _Core(wishes, min(map(self.wishes.__getitem__, wishes)), 1)
        self.part.raise_floor(self.floor + core.amount, SOURCE, partial(self._record, len(self._cores), [core]))
        return core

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

    def _relax(self, core: _Core) -> None:
        """Account for a core. Its new wishes wait, so that disjoint cores come first."""
        self.floor += core.amount * core.broken
        for wish in core.wishes:
            self.wishes[wish] -= core.amount
            if not self.wishes[wish]:
                del self.wishes[wish]
        self._cores.append(core)

    def _count_new_cores(self) -> Lane:
        for number, (wishes, amount, broken) in enumerate(self._cores[self._counted :], self._counted):
            for wish in wishes:
                if known := self._sums.get(wish):
                    self._wish(known._replace(most=known.most + 1), amount)
            self.engine.add([[-wish for wish in wishes]])
            self._wish(_AtMost(number, Counter([-wish for wish in wishes], self.engine), broken), amount)
            yield
        self._counted = len(self._cores)

    def _wish(self, limit: _AtMost, amount: int) -> None:
        if limit.most < limit.counter.size:
            wish = -limit.counter.at_least(limit.most + 1)
            self._sums[wish] = limit
            self.wishes[wish] = self.wishes.get(wish, 0) + amount

    def _record(self, relaxed: int, further: list[_Core]) -> Record:
        """The evidence for the floor that the first `relaxed` cores, and these further ones, gave."""
        steps = obstruction_steps(self._obstructions, range(self.part.order.n))
        for wishes, amount, _ in self._cores[len(steps) : relaxed] + further:
            pairs = [list(self.encoding.pair_of(wish)) for wish in wishes if wish not in self._sums]
            counts = [[self._sums[wish].core, self._sums[wish].most] for wish in wishes if wish in self._sums]
            steps.append({"amount": amount, "core": pairs, "counts": counts})
        return {
            "unit": 1, "steps": steps, "triangles": [list(triangle) for triangle in self._triangles],
            "automorphisms": self._automorphisms, "compared": symmetry.COMPARED,
        }  # fmt: skip


def prove(part: Part, clock: Clock, obstructions: Sequence[Obstruction] = ()) -> Lane:
    with closing(Prover(part, clock)) as prover:
        yield from prover.prove(obstructions)
