"""Bounds without a SAT engine, from packed obstructions. `cpp/search/exclusions.hpp` says why they are sound."""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from diametral import _core, _prices
from diametral.order.arrays import Indices
from diametral.order.skeleton import Pair, Skeleton
from diametral.search.bounds.evidence import CertificateRecord, Step
from diametral.search.part import Part
from diametral.search.work import WorkCounter, WorkSteps

SOURCE = "packed forcing chains"

# Larger orders are packed in blocks of so many elements, which share no pair. A block's matrix takes 4.5 MB.
BLOCK = 6000
# An order is narrow if an element is incomparable to at most so many others, on average. Its obstructions then lie
# among elements of like height, and its blocks are cut by height.
_MOST_BREADTH = 700
# A large broad order is packed in blocks of so many elements, since larger ones yield less for the same work.
_BROAD_BLOCK = 2000
# A broad order that would fill at most so many such blocks is not cut, since a cut loses the obstructions across it.
_FEW_BROAD_BLOCKS = 2
# A block with more incomparable pairs than this gets no fractional packing, whose rounds would take too long.
_MOST_PAIRS_FOR_FRACTIONS = 500_000
# A fractional packing ends once it has gone without a gain for as long as it took to the last, and so many rounds more.
_PATIENCE = 100


class PackedBlock(NamedTuple):
    """A suborder, the part's number for each of its elements, and its best packing."""

    order: Skeleton
    modules: list[int]
    packing: _core.Packing


class Packer:
    """Each gain raises the part's floor at once."""

    def __init__(self, part: Part, counter: WorkCounter, seed: int) -> None:
        self.part, self.counter, self.seed = part, counter, seed
        self.blocks: list[PackedBlock] = []
        self.latest_floor = 0  # That of the last fractional round, which is below the floor for the first rounds.

    @property
    def floor(self) -> int:
        return sum(block.packing.bound for block in self.blocks)

    def take_over(self, blocks: Sequence[PackedBlock]) -> None:
        """Go on from those of a certificate, if they are better."""
        if sum(block.packing.bound for block in blocks) > self.floor:
            self.blocks = list(blocks)

    def greedily(self, guide: Pair, work: float) -> WorkSteps:
        order, counter = self.part.order, self.counter
        until = min(counter.done + work, counter.budget)
        places = [np.argsort(line) for line in guide]
        for kept in self._blocks(places[0] + places[1]):
            first, second = (np.argsort(place[kept]).tolist() for place in places)
            block, effort = order.induced(kept), int((until - counter.done) / _prices.GREEDY_STEP)
            matrix = block.new_matrix()
            packing = _core.pack(matrix, self._weights(kept), (first, second), self.seed, effort, self.part.stop)
            counter.done += _prices.GREEDY_STEP * packing.work + _prices.CORE_CALL + _prices.CUTTING * order.n
            self.blocks.append(PackedBlock(block, kept, packing))
            self._raise_floor()
            yield
            if counter.done >= until:
                return

    def _blocks(self, heights: Indices) -> Iterator[list[int]]:
        """In a narrow order, obstructions lie among elements of like height in the guide's drawing. In a broad one,
        the time runs out long before the order does, so its heaviest and best connected elements go first."""
        order = self.part.order
        is_narrow = self.part.breadth <= _MOST_BREADTH
        sequence = np.argsort(heights if is_narrow else -order.degrees * self.part.weights, kind="stable")
        size = BLOCK if is_narrow or order.n <= _FEW_BROAD_BLOCKS * _BROAD_BLOCK else _BROAD_BLOCK
        return (np.sort(sequence[start : start + size]).tolist() for start in range(0, order.n, size))

    def obstructions(self) -> list[Step]:
        """Those of the greedy packing, in the part's numbers."""
        assert all(block.packing.unit == 1 for block in self.blocks)
        return [
            Step(amount, lost, [(modules[a], modules[b]) for a, b in arcs])
            for _, modules, packing in self.blocks
            for amount, lost, arcs in packing.obstructions()
        ]

    def fractionally(self, work: float) -> WorkSteps:
        """Improve the blocks' packings with fractional amounts. Each block gets an equal share of the work."""
        until = self.counter.done + work
        for number, block in enumerate(list(self.blocks)):
            if block.order.incomparable_pairs <= _MOST_PAIRS_FOR_FRACTIONS:
                yield from self._improve(number, (until - self.counter.done) / (len(self.blocks) - number))

    def _improve(self, number: int, work: float) -> WorkSteps:
        block, counter = self.blocks[number], self.counter
        most_arcs = int(min(self.part.most_arcs * block.order.n / self.part.order.n, sys.maxsize))
        if work <= 0 or block.packing.arcs() >= most_arcs:
            return
        matrix = block.order.new_matrix()
        fractional = _core.FractionalPacking(matrix, self._weights(block.modules), block.packing, most_arcs, self.seed)
        spent = best = rounds = last_gain = 0
        while rounds < 2 * last_gain + _PATIENCE and spent < work:
            bound, steps = fractional.improve(self.part.stop)
            rounds, self.latest_floor = rounds + 1, bound
            if bound > best:
                best, last_gain = bound, rounds
            price = max(_prices.CORE_CALL, _prices.FRACTIONAL_STEP * steps - spent)
            spent += price
            counter.done += price
            if bound > self.blocks[number].packing.bound:
                self.blocks[number] = block._replace(packing=fractional.packing())
                self._raise_floor()
            yield

    def _weights(self, modules: Sequence[int]) -> list[int]:
        return [self.part.weights[x] for x in modules]

    def _raise_floor(self) -> None:
        self.part.raise_floor(self.floor, SOURCE, partial(_records, list(self.blocks)), self.counter)


def _records(blocks: Sequence[PackedBlock]) -> list[tuple[Sequence[int], CertificateRecord]]:
    return [
        (modules, {"unit": packing.unit, "steps": [Step(*step).record() for step in packing.obstructions()]})
        for _, modules, packing in blocks
        if packing.bound
    ]
