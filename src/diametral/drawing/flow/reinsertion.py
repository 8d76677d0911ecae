"""Rows, sequence, shapes and channels are annealed together. `cpp/drawing/flow/reinsertion.hpp` has the moves.

The work is counted, not timed, so a pair and a seed always give the same rows.
"""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from random import Random

from diametral import _core
from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.rows import SLOT, Item, Row, Shapes
from diametral.drawing.flow.stretching import stretched
from diametral.drawing.layout.coordinates import components
from diametral.drawing.layout.effort import THREADS, Run
from diametral.drawing.sketch import Sketch
from diametral.order.skeleton import Pair, Skeleton


@dataclass(frozen=True)
class Annealing:
    stages: int = 60
    hot: float = 5.0
    cold: float = 0.08
    soft: float = 4.0
    stiff: float = 50
    pressure: float = 0.7
    power: float = 3
    hopeless: float = 1.8
    attempts: int = 4
    fork: float = 0.5
    share: float = 0.55
    for_size: float = 1.2e6
    most: float = 3e8
    fade: float = 2
    sweeps: float = 1e6


ANNEALING = Annealing()


class _Attempt:
    def __init__(self, order: Skeleton, pair: Pair, shapes: Shapes, prices: Prices, seed: str):
        self.prices, self.random, self.size = prices, Random(seed), order.n
        start = stretched(order, pair, shapes, prices, self.random)
        ends = order.lower.tolist(), order.upper.tolist()
        self.core = _core.Reinserter(*ends, components(order), shapes, self._prices_at(0, 1).compiled(), *start)

    def _pressure(self, scale: float) -> float:
        peak = ANNEALING.pressure * self.size * ANNEALING.hopeless**ANNEALING.power
        return peak * (scale / ANNEALING.hopeless) ** (ANNEALING.power if scale < ANNEALING.hopeless else -ANNEALING.fade)

    def _prices_at(self, progress: float, scale: float) -> Prices:
        stiffness = ANNEALING.soft * (ANNEALING.stiff / ANNEALING.soft) ** progress
        return replace(self.prices, pressure=self._pressure(scale), stiffness=stiffness)

    def anneal(self, first: float, last: float, work: float) -> "_Attempt":
        """The part of the cooling between two shares of it."""
        stages = math.ceil(ANNEALING.stages * (last - first))
        for stage in range(1, stages + 1):
            progress = first + (last - first) * stage / stages
            self.core.judge_by(self._prices_at(progress, self.core.scale()).compiled())
            heat = ANNEALING.hot * (ANNEALING.cold / ANNEALING.hot) ** progress
            heat = heat if progress < 1 else heat / 10
            self.core.run(heat, int(work / stages), self.random.getrandbits(64))
        return self

    def cost(self) -> float:
        """With that of its smaller type, which is the integral of the pressure."""
        scale = self.core.scale()
        peak = self._pressure(min(scale, ANNEALING.hopeless))
        return self.core.cost() + peak / ANNEALING.power + (peak - self._pressure(scale)) / ANNEALING.fade


def annealed(sketch: Sketch, shapes: Shapes, left_out: Sequence[int], prices: Prices, run: Run) -> list[Row]:
    """The boxes that are left out have no edges."""
    kept = sorted(set(range(sketch.order.n)).difference(left_out))
    if not kept:
        return []
    number = {box: i for i, box in enumerate(kept)}
    order, shapes = sketch.order.induced(kept), [shapes[box] for box in kept]
    edge = {cover: i for i, cover in enumerate(sketch.order.covers())}
    edges = [edge[kept[x], kept[y]] for x, y in order.covers()]
    first, second = ([number[box] for box in line if box in number] for line in sketch.pair)
    return [
        Row(
            [Item(SLOT if box == SLOT else kept[box], shape, x) for box, shape, x in items],
            [(a, b, edges[own]) for a, b, own in links],
            gap,
        )
        for items, links, gap in _best(order, (first, second), shapes, prices, run).core.rows()
    ]


def _best(order: Skeleton, pair: Pair, shapes: Shapes, prices: Prices, run: Run) -> _Attempt:
    work = run.share * min(ANNEALING.for_size * (order.n + len(order.lower)), ANNEALING.most)
    count = ANNEALING.attempts if run.share == 1 else THREADS

    def begin(number: int) -> _Attempt:
        attempt = _Attempt(order, pair, shapes, prices, f"{run.seed}/{number}")
        return attempt.anneal(0, ANNEALING.fork, ANNEALING.share * work / count)

    def finish(attempt: _Attempt) -> _Attempt:
        return attempt.anneal(ANNEALING.fork, 1, (1 - ANNEALING.share) * work / THREADS)

    with ThreadPoolExecutor(min(run.threads, THREADS)) as pool:
        attempts = sorted(pool.map(begin, range(count)), key=_Attempt.cost)
        best = min(pool.map(finish, attempts[:THREADS]), key=_Attempt.cost)
    global LAST
    LAST = best.cost()
    return best
