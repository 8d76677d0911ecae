"""The exact method: core-guided MaxSAT (the OLL algorithm) on the formula of `encoding`.

Why it is sound: at all times, every model's cost is at least `floor` plus the weights of the soft literals that it
makes false. At first there is one for each pair, which says that the pair is reversed. A core is a set of soft literals
that cannot all hold. Its least weight moves from each member to the floor, and to a new soft literal, which says that
no more than one of them is false. The only cores are the packed obstructions, and those that a finished call of the
engine returned; an unfinished call changes nothing.

Why it is complete: each core raises the floor, and a model of all soft literals is either a pair whose cost is the
floor, or has a cycle of three, which is then forbidden.
"""

from collections.abc import Generator, Sequence
from contextlib import closing
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from diametral import _prices
from diametral.order.skeleton import Pair
from diametral.search.bounds import symmetry
from diametral.search.bounds.encoding import Encoding, Triangle
from diametral.search.diverse.engine import Engine
from diametral.search.bounds.evidence import CertificateRecord, Obstruction, obstruction_steps
from diametral.search.bounds.totalizer import Totalizer
from diametral.search.part import Evidence, Part
from diametral.search.work import WorkCounter, WorkSteps

SOURCE = "SAT cores"

# Trying a core without one of its members gets so many conflicts. Giving up is safe: the member just stays.
_SHRINKING_CONFLICTS = 100
# Symmetry is broken only after this much work, since its clauses spoil the small cores that come first.
_WORK_BEFORE_SYMMETRY = 4e8


class _Core(NamedTuple):
    """At least `broken` of the literals are broken. Each gave `amount` of its weight."""

    literals: list[int]
    amount: int
    broken: int


class _AtMost(NamedTuple):
    """The soft literal that says that no more than `most` literals of the core with this number be broken."""

    core: int
    totalizer: Totalizer
    most: int


class CoreGuidedProver:
    def __init__(self, part: Part, counter: WorkCounter) -> None:
        self.part, self.counter = part, counter
        self.encoding = Encoding(part.order)
        self.engine = Engine(self.encoding.variables, counter)
        self.floor = 0
        self.soft = {self.encoding.reversal(a, b): part.weights[a] * part.weights[b] for a, b in self.encoding.pairs}
        self._sums: dict[int, _AtMost] = {}
        self._cores: list[_Core] = []
        self._counted = 0  # The cores from here on have no totalizer yet.
        self._obstructions: Sequence[Obstruction] = ()
        self._triangles: list[Triangle] = []
        self._automorphisms: list[list[int]] = []

    def close(self) -> None:
        self.engine.close()

    def prove(
        self, obstructions: Sequence[Obstruction] = (), *, symmetry_after: float = _WORK_BEFORE_SYMMETRY
    ) -> WorkSteps:
        """Raise the part's floor until a pair reaches it."""
        start, broke_symmetry = self.counter.done, False
        for a in range(self.part.order.n):
            self.engine.add(self.encoding.clauses(a))
            yield
        self._obstructions = obstructions
        for amount, broken, arcs in obstructions:
            self._relax(_Core(sorted({self.encoding.reversal(a, b) for a, b in arcs}), amount, broken))
        self.part.raise_floor(self.floor, SOURCE, self._evidence([]))
        yield from self._count_new_cores()
        while True:
            if not broke_symmetry and self.counter.done - start >= symmetry_after:
                broke_symmetry = True
                yield from self._break_symmetry()
            # The engine decides the first assumptions first. The oldest literals give small cores soonest. Once those
            # are used up, the newest, which are outputs of totalizers, decide most.
            if not (yield from self.engine.solve(list(reversed(self.soft) if broke_symmetry else self.soft))):
                core = self._reported(self.engine.core())
                self._relax(self._reported((yield from self._shrunk(core.literals))))
            elif self._counted < len(self._cores):
                yield from self._count_new_cores()
            else:
                pair, triangles = self.encoding.decode(self.engine.model())
                self.counter.done += _prices.DECODING * self.part.order.n**2
                self.part.offer(pair, self.counter)
                if self.part.total - self.part.distance(pair) == self.floor:
                    return
                self._triangles += triangles
                self.engine.add(self.encoding.cuts(triangles))
            yield

    def optima(self) -> Generator[Pair | None, None, None]:
        """After `prove` without symmetry: each pair of least cost, in one of its two orders; None between steps.

        These are the models that break no literal, with each reversal's variable true wherever it may be.
        """
        before = self.encoding.before
        while True:
            if not (yield from self.engine.solve(list(self.soft))):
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

    def _break_symmetry(self) -> WorkSteps:
        for image in symmetry.some_automorphisms(self.part.order, self.part.weights):
            if image:
                self._automorphisms.append(image)
                self.engine.add(symmetry.breaking_clauses(self.encoding, image, self.engine.fresh))
            yield

    def _reported(self, literals: list[int]) -> _Core:
        """A core that a finished call returned. The part hears of it at once, since its floor may now meet its pair."""
        core = _Core(literals, min(map(self.soft.__getitem__, literals)), 1)
        self.part.raise_floor(self.floor + core.amount, SOURCE, self._evidence([core]))
        return core

    def _shrunk(self, core: list[int]) -> Generator[None, None, list[int]]:
        kept = 0
        while kept < len(core) > 1:
            yield
            rest = core[:kept] + core[kept + 1 :]
            if self.engine.attempt(rest, _SHRINKING_CONFLICTS) is False:
                smaller = set(self.engine.core())
                kept = sum(literal in smaller for literal in core[:kept])
                core = [literal for literal in rest if literal in smaller]
            else:
                kept += 1
        return core

    def _relax(self, core: _Core) -> None:
        """Account for a core. Its new literals wait, so that disjoint cores come first."""
        self.floor += core.amount * core.broken
        for literal in core.literals:
            self.soft[literal] -= core.amount
            if not self.soft[literal]:
                del self.soft[literal]
        self._cores.append(core)

    def _count_new_cores(self) -> WorkSteps:
        for number, (literals, amount, broken) in enumerate(self._cores[self._counted :], self._counted):
            for literal in literals:
                if known := self._sums.get(literal):
                    self._add_soft(known._replace(most=known.most + 1), amount)
            self.engine.add([[-literal for literal in literals]])
            self._add_soft(_AtMost(number, Totalizer([-literal for literal in literals], self.engine), broken), amount)
            yield
        self._counted = len(self._cores)

    def _add_soft(self, limit: _AtMost, amount: int) -> None:
        if limit.most < limit.totalizer.size:
            literal = -limit.totalizer.at_least(limit.most + 1)
            self._sums[literal] = limit
            self.soft[literal] = self.soft.get(literal, 0) + amount

    def _evidence(self, further: list[_Core]) -> Evidence:
        """For the floor that the relaxed cores and these further ones give. How far the proof goes on from here depends
        on timing, so nothing that comes later may show in it."""
        return partial(self._record, len(self._cores), further, len(self._triangles), len(self._automorphisms))

    def _record(
        self, relaxed: int, further: list[_Core], triangles: int, automorphisms: int
    ) -> list[tuple[Sequence[int], CertificateRecord]]:
        """With the first so many cores, triangles and automorphisms."""
        steps = obstruction_steps(self._obstructions)
        for literals, amount, _ in self._cores[len(steps) : relaxed] + further:
            pairs = [list(self.encoding.pair_of(literal)) for literal in literals if literal not in self._sums]
            counts = [
                [self._sums[literal].core, self._sums[literal].most] for literal in literals if literal in self._sums
            ]
            steps.append({"amount": amount, "core": pairs, "counts": counts})
        record = {
            "unit": 1, "steps": steps, "triangles": [list(triangle) for triangle in self._triangles[:triangles]],
            "automorphisms": self._automorphisms[:automorphisms], "compared": symmetry.COMPARED,
        }  # fmt: skip
        return [(range(self.part.order.n), record)]


def prove(part: Part, counter: WorkCounter, obstructions: Sequence[Obstruction]) -> WorkSteps:
    with closing(CoreGuidedProver(part, counter)) as prover:
        yield from prover.prove(obstructions)
