"""Rows, sequence, shapes and channels are annealed together. `cpp/drawing/flow/reinsertion.hpp` has the moves.

The work is counted, not timed, so a pair and a seed always give the same rows.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Self

from diametral import _core
from diametral.drawing.flow.graph import FlowGraph
from diametral.drawing.flow.layered import SLOT, FlowRow, RowItem, Shapes, best_shape
from diametral.drawing.flow.prices import Prices, cost_of_shrinking, pressure_at
from diametral.drawing.flow.stretching import stretched
from diametral.drawing.layout.attempts import THREADS, LayoutRun, best_attempt
from diametral.drawing.layout.coordinates import components
from diametral.order.skeleton import Pair, Skeleton


@dataclass(frozen=True)
class FlowSchedule:
    """Work is in items and links visited, about 3·10⁸ a second on two cores."""

    for_size: float = 1.5e6
    """The work for each element and edge, since each has to be moved many times."""
    for_element: float = 2.8e6
    """The most work for each element, so that a dense figure takes no longer than a sparse one."""
    most: float = 3e9
    """The most work for a figure, which keeps it to about ten seconds."""
    stages: int = 60
    """The temperatures of a cooling. The last is zero, to undo the worsening moves that were accepted."""
    stages_for_size: int = 3
    """The most stages for each element and edge, since a figure may have hundreds of tiny components."""
    temperatures: tuple[float, float] = (7, 0.12)
    """The first and the last temperature, in crossings. Whole branches change sides only at so high a start."""
    stiffnesses: tuple[float, float] = (4, 50)
    """The first and the last stiffness. At first boxes pass through a full row; at last none is over 2 % too wide."""
    attempts: int = 6
    """The attempts that share the first half of the cooling. Several are needed, as they fill the page differently."""
    most_attempts: int = 24
    """The attempts grow with the elements in a box, up to so many, since the large boxes of groups are hard to move."""
    large: int = 150
    """With more boxes than this, one attempt needs all the work that a thread can do."""
    temperatures_if_large: tuple[float, float] = (1.5, 0.12)
    """A large figure starts cooler. It has no time to sort out whole branches, so these stay as the pair has them."""


FLOW_SCHEDULE = FlowSchedule()


def annealed(graph: FlowGraph, kept: Sequence[int], shapes: Shapes, prices: Prices, run: LayoutRun) -> list[FlowRow]:
    """Of some boxes, in rising order, that make whole components."""
    if not kept:
        return []
    if len(kept) == 1 == len(graph.members[kept[0]]):
        return [FlowRow([RowItem(kept[0], best_shape(shapes[kept[0]]), 0)], [], prices.least_gap)]
    number = {box: i for i, box in enumerate(kept)}
    arcs = {edge: (number[x], number[y]) for edge, (x, y) in enumerate(graph.order.covers()) if x in number}
    order, edges = Skeleton(len(kept), [x for x, _ in arcs.values()], [y for _, y in arcs.values()]), list(arcs)
    first, second = ([number[box] for box in line if box in number] for line in graph.pair)
    elements = sum(len(graph.members[box]) or 1 for box in kept)
    looks = [graph.looks[edge] for edge in edges]
    best = _cooled(order, looks, (first, second), [shapes[box] for box in kept], prices, elements, run)
    return [
        FlowRow(
            [RowItem(SLOT if box == SLOT else kept[box], shape, x) for box, shape, x in items],
            [(a, b, edges[edge]) for a, b, edge in links],
            gap,
        )
        for items, links, gap in best.core.rows()
    ]


class _Attempt:
    def __init__(
        self,
        order: Skeleton,
        looks: list[int],
        pair: Pair,
        shapes: Shapes,
        prices: Prices,
        elements: int,
        random: Random,
    ) -> None:
        self.prices, self.elements, self.random = prices, elements, random
        self.temperatures = (
            FLOW_SCHEDULE.temperatures if order.n <= FLOW_SCHEDULE.large else FLOW_SCHEDULE.temperatures_if_large
        )
        rows, xs, chosen = stretched(order, pair, shapes, prices, self.random)
        lower, upper = order.lower.tolist(), order.upper.tolist()
        self.core = _core.Reinserter(
            lower, upper, looks, components(order), shapes, self._prices_at(0, 1), rows, xs, chosen
        )

    def _prices_at(self, progress: float, scale: float) -> _core.FlowPrices:
        pressure, stiffness = self.elements * pressure_at(scale), _between(FLOW_SCHEDULE.stiffnesses, progress)
        return replace(self.prices, pressure=pressure, stiffness=stiffness).compiled()

    def anneal(self, progress: float, work: int) -> Self:
        self.core.judge_by(self._prices_at(progress, self.core.scale()))
        self.core.run(_between(self.temperatures, progress) if progress < 1 else 0, work, self.random.getrandbits(64))
        return self

    def cost(self) -> float:
        return self.core.cost() + self.elements * cost_of_shrinking(self.core.scale())


def _cooled(
    order: Skeleton, looks: list[int], pair: Pair, shapes: Shapes, prices: Prices, elements: int, run: LayoutRun
) -> _Attempt:
    size = elements + len(order.lower)
    work = run.share * min(FLOW_SCHEDULE.for_size * size, FLOW_SCHEDULE.for_element * elements, FLOW_SCHEDULE.most)
    count = min(FLOW_SCHEDULE.attempts * elements // order.n, FLOW_SCHEDULE.most_attempts)
    count = count if run.is_full and order.n <= FLOW_SCHEDULE.large else THREADS
    stages = min(FLOW_SCHEDULE.stages, FLOW_SCHEDULE.stages_for_size * size)
    halfway = stages // 2

    def cooling(stage: int, attempts: int) -> Callable[[_Attempt], _Attempt]:
        """Each temperature is a stage of its own, so that Ctrl-C need not wait for the whole cooling."""
        return partial(_Attempt.anneal, progress=stage / (stages - 1), work=math.ceil(work / stages / attempts))

    best = best_attempt(
        run,
        count=count,
        start=lambda _, random: _Attempt(order, looks, pair, shapes, prices, elements, random),
        score=_Attempt.cost,
        early=[cooling(stage, count) for stage in range(halfway)],
        late=[cooling(stage, THREADS) for stage in range(halfway, stages)],
    )
    assert best is not None  # No stage fails.
    return best


def _between(ends: tuple[float, float], progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)
