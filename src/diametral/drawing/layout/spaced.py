"""From a pair of extensions to good-looking grid coordinates with no more false comparabilities.

The work is counted, not timed, so a pair and a seed always give the same diagram.
"""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice
from random import Random

import numpy as np

from diametral import _core
from diametral.drawing.layout import additive
from diametral.drawing.layout.coordinates import Coordinates, crossings, pair_of, shared
from diametral.order.lattice import as_distributive
from diametral.order.modular import find_realizer
from diametral.order.skeleton import Pair, Skeleton

STEP = 6.0  # Points in a grid step.
MOST_FOR_SPACING = 600

_UNIT = 4  # Grid steps between neighbouring ranks, at first.
_MOST_EDGES_FOR_SPACING = 3000
_MOST_WORK = 1.2e9  # For each of two candidates; under a second.
_STAGES = 24
_STRICTNESS = 100  # A node on a foreign edge is as bad as this many crossings.


def is_spaced(order: Skeleton) -> bool:
    """Whether the order is small enough for its nodes to be placed one by one."""
    return order.n <= MOST_FOR_SPACING and len(order.lower) <= _MOST_EDGES_FOR_SPACING


def arrange(order: Skeleton, pair: Pair, room: Sequence[tuple[float, float]], seed: int, threads: int) -> Coordinates:
    """`room` is the width and height, in points, that each node's labels take."""
    if order.n < 2:
        return [0] * order.n, [0] * order.n
    lattice = as_distributive(order)
    if lattice and lattice.base.n <= 1000 and find_realizer(lattice.base):
        options = additive.diagrams(lattice, _UNIT, Random(seed))
        if not is_spaced(order):
            return next(options)
        judge = _Judge(order, room)
        return min(islice(options, max(2, min(400, 10**8 // judge.size**2))), key=judge.penalty)
    if not is_spaced(order):
        return shared(order, pair)

    def candidate(number: int) -> tuple[int, float, Coordinates]:
        judge, random = _Judge(order, room), Random(f"{seed}/{number}")
        work = min(_MOST_WORK, 6e4 * judge.size**2)
        at = judge.anneal(shared(order, _untangled(order, pair, random), _UNIT), work, random)
        return -order.distance(pair_of(at)), judge.penalty(at), at

    with ThreadPoolExecutor(min(threads, 2)) as pool:
        return min(pool.map(candidate, range(6 if order.n <= 25 else 2)))[2]


def _untangled(order: Skeleton, pair: Pair, random: Random) -> Pair:
    """Walk among pairs that are at least as far apart, towards fewer crossings."""
    weights, stop = [1] * order.n, _core.Stop()

    def score(candidate: Pair) -> tuple[int, int]:
        return -order.distance(candidate), crossings(order, shared(order, candidate))

    best = score(pair)
    for _ in range(min(20 * order.n, 10**8 // (order.n + len(order.lower)) ** 2, 40_000 // order.n)):
        walker = _core.Annealer(order.lower, order.upper, weights, pair, random.getrandbits(64))
        walker.jump(0.01, 0.01, 4, 20, order.n**2, stop)
        if (found := score(walker.pair)) <= best:
            best, pair = found, walker.pair
    return pair


class _Judge:
    def __init__(self, order: Skeleton, room: Sequence[tuple[float, float]]) -> None:
        self.order, self.size = order, order.n + len(order.lower)
        diamonds = []
        for bottom, covers in enumerate(order.above):
            for left, right in combinations(covers[:12], 2):
                tops = set(order.above[left]).intersection(order.above[right])
                diamonds += [(bottom, left, right, top) for top in tops if len(tops) == 1]
        widths = [max(14, width / 2 + 8) / STEP for width, _ in room]
        heights = [max(14, height / 2 + 8) / STEP for _, height in room]
        edges = order.lower.tolist(), order.upper.tolist()
        self.spacing = _core.Spacing(order.matrix, *edges, diamonds, widths, heights, order.heights)

    def _clearance(self, at: Coordinates) -> float:
        """A node's radius and a little, or more where edges are long."""
        points = np.array(at)
        lengths = np.hypot(*(points[:, self.order.upper] - points[:, self.order.lower])) * math.sqrt(2)
        return max(1.2, 0.07 * float(np.median(lengths))) if len(lengths) else 1.2

    def penalty(self, at: Coordinates, strictness: float = _STRICTNESS) -> float:
        return self.spacing.reset(at, self._clearance(at), strictness)

    def anneal(self, at: Coordinates, work: float, random: Random) -> Coordinates:
        """At first nodes may pass over edges easily, to find where few edges cross."""
        temperatures = np.geomspace(0.4 + self.size / 150, 0.015, _STAGES)
        for temperature, strictness in zip(temperatures, np.geomspace(1.5, _STRICTNESS, _STAGES), strict=True):
            self.penalty(at, strictness)
            self.spacing.run(temperature, int(work / _STAGES), random.getrandbits(64))
            at = self.spacing.at
        return at
