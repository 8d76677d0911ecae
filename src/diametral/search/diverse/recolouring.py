"""Small realizers, by local search on the critical pairs.

Extensions are a realizer exactly when each critical pair is reversed by one of them. A step builds one extension anew,
greedily, for the pairs that no other reverses. Pairs that stay unreversed gain weight, and so come first next time.
"""

from collections.abc import Generator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from diametral import _core, _prices
from diametral.order.arrays import Indices, Ints
from diametral.order.extensions import critical
from diametral.order.skeleton import Lines, Skeleton
from diametral.search.work import WorkCounter, WorkSteps


@dataclass(frozen=True)
class Recolouring:
    batch: int = 5000
    """So many critical pairs are listed between two yields, so that a long listing notices the limits."""
    most_in_a_pass: int = 200_000
    """An extension is built for at most so many unreversed pairs. The first few that it takes settle most of the
    others, so a sample of a long list does as well."""
    spare_pairs: int = 4
    """For each element, a new extension also tries to reverse so many pairs that only one other reverses. That leaves
    the others freer when they are built anew."""


RECOLOURING = Recolouring()


def list_critical_pairs(order: Skeleton, counter: WorkCounter) -> Generator[None, None, Ints]:
    """A row (x, y) for each. An extension reverses it by putting y first."""
    batches, found = [], critical(order)
    while batch := list(islice(found, RECOLOURING.batch)):
        batches.append(np.array(batch, np.int32))
        counter.done += _prices.LISTING * len(batch)
        yield
    return np.concatenate(batches)


class Recolourer:
    """`lines` are its extensions, and `missing` the number of critical pairs that none of them reverses."""

    def __init__(self, order: Skeleton, pairs: Ints, counter: WorkCounter, seed: int, stop: _core.Stop) -> None:
        self.order, self.counter, self.stop = order, counter, stop
        self.xs, self.ys = (np.ascontiguousarray(side) for side in pairs.T)
        self.random = np.random.default_rng([seed, counter.number])
        self.lines: Lines = []
        self.weights = np.ones(len(pairs), np.float32)
        self._reversals = np.zeros(len(pairs), np.int16)  # How many of the lines reverse each pair.
        self._turn = 0

    @property
    def missing(self) -> int:
        return len(self._reversals) - int(np.count_nonzero(self._reversals))

    def grow(self, most: float) -> WorkSteps:
        """Add extensions until they are a realizer, or are `most`."""
        while self.missing and len(self.lines) < most:
            self.add(self._built())
            yield

    def add(self, line: list[int]) -> None:
        self.lines.append(line)
        self._reversals += self._reversed_by(line)

    def restart(self, lines: Lines) -> None:
        self.lines, self._reversals = [], np.zeros_like(self._reversals)
        for line in lines:
            self.add(line)

    def drop_one(self) -> None:
        """The one that fewest pairs depend on."""
        alone = self._reversals == 1
        needed = [np.count_nonzero(alone & self._reversed_by(line)) for line in self.lines]
        self._reversals -= self._reversed_by(self.lines.pop(int(np.argmin(needed))))

    def step(self) -> None:
        self._turn = (self._turn + 1) % len(self.lines)
        self._reversals -= self._reversed_by(self.lines[self._turn])
        self.lines[self._turn] = self._built()
        self._reversals += self._reversed_by(self.lines[self._turn])
        self.weights[self._reversals == 0] += 1

    def _built(self) -> list[int]:
        needed = self._by_weight(np.flatnonzero(self._reversals == 0), RECOLOURING.most_in_a_pass)
        spare = self._by_weight(np.flatnonzero(self._reversals == 1), RECOLOURING.spare_pairs * self.order.n)
        wanted = np.concatenate([needed, spare])
        line, work = _core.reverse_greedily(self.order.matrix, self.xs[wanted], self.ys[wanted], self.stop)
        self.counter.done += work + _prices.RECOLOURING_STEP
        return line

    def _by_weight(self, among: Indices, most: int) -> Indices:
        """In a random sequence, in which heavy pairs tend to come early."""
        keys = -self.weights[among] * (1 + self.random.random(len(among), np.float32))
        first = np.argpartition(keys, most)[:most] if len(among) > most else np.arange(len(among))
        return among[first[np.argsort(keys[first], kind="stable")]]

    def _reversed_by(self, line: list[int]) -> NDArray[np.bool_]:
        place = np.empty(self.order.n, np.int32)
        place[line] = np.arange(self.order.n)
        self.counter.done += _prices.REVERSAL_TEST * len(self.xs) + _prices.PLACING * self.order.n
        is_reversed: NDArray[np.bool_] = place[self.ys] < place[self.xs]
        return is_reversed
