"""Each core is proved again, on a formula that is built here, by another engine than the solver's (lemmas 4 and 5)."""

import time
from collections.abc import Callable, Generator, Hashable, Iterator
from itertools import chain, islice, product
from typing import Any

from diametral.checking.demands import field, require, tuples, whole, within
from diametral.checking.orders import bits
from diametral.checking.parts import Flaw, Ledger

ENGINE = "glucose4"
_CONFLICTS = 2000  # Between two looks at the time.
_TRUE = 1

Clauses = Iterator[list[int]]


class Formula:
    """Some diametral pair satisfies every clause, when each variable is given the value that its key describes."""

    def __init__(self, ledger: Ledger) -> None:
        self.part, self.steps, self.record = ledger.part, ledger.steps, ledger.record
        self.variables: dict[Hashable, int] = {"true": _TRUE}
        self.cores = {j: list(map(self.variable, step.flaws)) for j, step in enumerate(self.steps) if step.is_core}

    def variable(self, key: Hashable) -> int:
        return self.variables.setdefault(key, len(self.variables) + 1)

    def before(self, side: int, a: int, b: int) -> int:
        """The literal for: a comes before b in that extension, or is b."""
        if not self.part.are_apart(a, b):
            return _TRUE if self.part.at_most(a, b) else -_TRUE
        return self.variable(("before", side, a, b)) if a < b else -self.before(side, b, a)

    def clauses(self) -> Clauses:
        yield [_TRUE]
        yield from self._extensions()
        for image in tuples(field(self.record, "automorphisms"), "'automorphisms'", self.part.size):
            require(self.part.is_like(self.part, image), "a map is no automorphism that keeps the weights")
            yield from chain(self._no_larger(image, 0), self._no_larger(image, 1))
        yield from (list(map(self.variable, step.flaws)) for step in self.steps if not step.is_core)
        highest = dict(sorted((j, k) for step in self.steps for kind, j, k in step.flaws if kind == "count"))
        for j, k in highest.items():
            counts = yield from self._counter(self.steps[j].flaws, k + 1, j)
            yield from ([-count, self.variable(("count", j, i))] for i, count in enumerate(counts))

    def _extensions(self) -> Clauses:
        modules = range(self.part.size)
        below = [sum(1 << c for c in modules if c != a and self.part.at_most(c, a)) for a in modules]
        for a in modules:
            covers = below[a]
            for c in bits(below[a]):
                covers &= ~below[c]
            for b in (b for b in modules if self.part.are_apart(a, b)):
                first, second = self.before(0, a, b), self.before(1, a, b)
                yield [-first, -second, self.variable(("pair", min(a, b), max(a, b)))]
                for c in bits(covers & ~below[b]):
                    yield from ([-first, self.before(0, c, b)], [-second, self.before(1, c, b)])
        for a, b, c in tuples(field(self.record, "triangles"), "'triangles'", 3):
            require(len({a, b, c}) == 3 and max(a, b, c) < self.part.size, "a triangle needs three modules")
            for side, sign in product((0, 1), (1, -1)):
                yield [sign * self.before(side, x, y) for x, y in ((a, b), (b, c), (c, a))]

    def _no_larger(self, image: tuple[int, ...], side: int) -> Clauses:
        """The first extension is lexicographically no larger than the image of this one."""
        pairs = ((a, b) for b in range(self.part.size) for a in range(b) if self.part.are_apart(a, b))
        literals = ((self.before(0, a, b), self.before(side, image[a], image[b])) for a, b in pairs)
        compared = min(whole(field(self.record, "compared"), "'compared'", 0), self.part.size**2)
        equal = _TRUE
        for i, (own, other) in enumerate(islice((two for two in literals if two[0] != two[1]), compared)):
            still = self.variable(("equal so far", image, side, i))
            yield from ([-equal, -own, other], [-equal, -own, still], [-equal, other, still])
            equal = still

    def _counter(self, flaws: list[Flaw], most: int, key: Hashable) -> Generator[list[int], None, list[int]]:
        """Returns variables for: at least 1, 2, ..., `most` of the flaws occur."""
        if len(flaws) == 1:
            return [self.variable(flaws[0])]
        left = yield from self._counter(flaws[: len(flaws) // 2], most, (key, "left"))
        right = yield from self._counter(flaws[len(flaws) // 2 :], most, (key, "right"))
        counts = [self.variable(("at least", key, i + 1)) for i in range(min(most, len(flaws)))]
        for (i, one), (j, other) in product(enumerate([_TRUE, *left]), enumerate([_TRUE, *right])):
            if 0 < i + j <= len(counts):
                yield [-one, -other, counts[i + j - 1]]
        return counts


def prove_again(formula: Formula, solver: Any, deadline: float, progress: Callable[[float], None]) -> None:
    """With a PySAT solver, which is given each core as a clause once it is proved."""
    late = "it was neither proved nor refuted within the time limit, which --time-limit raises"
    for clause in formula.clauses():
        solver.add_clause(clause)
        require(time.monotonic() < deadline, late)
    for j, core in formula.cores.items():
        with within(f"step {j}"):
            can_hold = None
            while can_hold is None:
                require(time.monotonic() < deadline, late)
                solver.conf_budget(_CONFLICTS)
                can_hold = solver.solve_limited([-flaw for flaw in core], expect_interrupt=True)
            require(can_hold is False, "the core does not follow: the formula has a model without any of its flaws")
        solver.add_clause(core)
        progress(j / len(formula.steps))
