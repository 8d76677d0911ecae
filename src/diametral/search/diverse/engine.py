"""The SAT engine of the colourings, run in short slices so that it holds to time limits and repeats exactly."""

from collections.abc import Generator, Iterable, Sequence

from pysat.solvers import Solver

from diametral import _prices
from diametral.search.work import WorkCounter

# A call ends after so many propagations, beside those of `_PASSES`, so that the limits are looked at often.
_SLICE = 500_000
# A call also gets so many propagations for each variable. It begins anew with its assumptions, so calls that are too
# short to place them would never finish.
_PASSES = 2


class Engine:
    """MiniSat, which looks at its budget at every decision. Glucose does so only when it restarts, and is no faster."""

    def __init__(self, variables: int, counter: WorkCounter) -> None:
        self.top, self.counter = variables, counter
        self._solver = Solver(name="minisat22")
        self._propagations = 0

    def close(self) -> None:
        self._solver.delete()

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        added = list(map(self._solver.solver.add_clause, clauses))
        self.counter.done += _prices.CLAUSE * len(added)

    def attempt(self, assumptions: Sequence[int]) -> bool | None:
        """True or False from a finished call, and None if the slice did not suffice."""
        self._solver.prop_budget(_SLICE + _PASSES * self.top)
        # With this flag the engine releases the GIL, and leaves the handler of Ctrl-C alone.
        answer: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
        total = self._solver.accum_stats()["propagations"]
        self.counter.done += _prices.SAT_CALL + _prices.PROPAGATION * (total - self._propagations)
        self._propagations = total
        return answer

    def solve(self, assumptions: Sequence[int] = ()) -> Generator[None, None, bool]:
        while (answer := self.attempt(assumptions)) is None:
            yield
        return answer

    def model(self) -> set[int]:
        """After True: the variables that are true."""
        return {literal for literal in self._solver.get_model() if literal > 0}
