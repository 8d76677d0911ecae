"""The driver of every annealed layout: it seeds several attempts, runs them in threads, and chooses the best.

Each attempt has a random generator of its own, and the threads meet after each stage. So the result depends on the
seed, and neither on the number of threads nor on their timing.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from random import Random
from typing import NamedTuple, TypeVar

Attempt = TypeVar("Attempt")

# The most threads of a layout, and so the number of attempts that are finished. It is fixed, since a figure must not
# depend on the machine.
THREADS = 2


class LayoutRun(NamedTuple):
    """`share` is of the usual effort. A trial, which only serves to choose between options, takes less."""

    seed: int
    threads: int
    share: float = 1

    @property
    def is_full(self) -> bool:
        return self.share == 1


def best_attempt(
    run: LayoutRun,
    *,
    count: int,
    start: Callable[[int, Random], Attempt | None],
    score: Callable[[Attempt], float | tuple[int, float]],
    early: Sequence[Callable[[Attempt], Attempt | None]] = (),
    select: Callable[[list[Attempt]], list[Attempt]] | None = None,
    late: Sequence[Callable[[Attempt], Attempt | None]] = (),
) -> Attempt | None:
    """The attempt of least `score`, or the first of several such; None if all fail.

    `start` makes each of `count` attempts from its number and its generator. All go through the `early` stages, and
    the finalists through the `late` ones. These are the `THREADS` best, unless `select` picks others. A start or a
    stage returns None for an attempt that has failed. Ctrl-C waits only for the stages that are running.
    """
    with ThreadPoolExecutor(min(run.threads, THREADS)) as pool:
        attempts = _surviving(pool.map(start, range(count), [Random(f"{run.seed}/{i}") for i in range(count)]))
        for stage in early:
            attempts = _surviving(pool.map(stage, attempts))
        attempts = select(attempts) if select else sorted(attempts, key=score)[:THREADS]
        for stage in late:
            attempts = _surviving(pool.map(stage, attempts))
    return min(attempts, key=score, default=None)


def _surviving(attempts: Iterable[Attempt | None]) -> list[Attempt]:
    return [attempt for attempt in attempts if attempt is not None]
