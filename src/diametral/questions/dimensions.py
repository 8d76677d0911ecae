"""Order dimension: the fewest linear extensions whose intersection is the order.

Extensions are a realizer exactly when each critical pair is reversed by one of them. So the dimension is the fewest
colours for the critical pairs that leave no alternating cycle in one colour. The SAT engine looks for a colouring with
one colour less than the best known; cycles of two are forbidden from the start, and longer ones when they turn up.
"""

import math
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from random import Random

import numpy as np
from numpy.typing import NDArray

from diametral import _core
from diametral.errors import LimitError
from diametral.order.accepting import OrderLike, as_order
from diametral.order.extensions import critical
from diametral.order.lattice import as_distributive
from diametral.order.modular import Kind, Module, assemble, decompose, prime_realizer
from diametral.order.poset import Extension
from diametral.order.skeleton import Skeleton, inverse
from diametral.search.diverse.reversing import Conflicts, Critical, reversing_extension
from diametral.search.limits import Limits
from diametral.search.part import Clock

_MOST_ELEMENTS = 5000  # Of a prime part of dimension 3 or more.
_MOST_CRITICAL_FOR_SAT = 6000
_MOST_CLAUSES = 10_000_000
_BATCH = 5000  # Critical pairs that are listed between two looks at the time.
_MOST_IN_A_PASS = 200_000

Line = list[int] | NDArray[np.intp]


@dataclass(frozen=True)
class Dimension:
    """A realizer, and a proved lower bound on the size of any. The empty order and chains have dimension 1."""

    lower_bound: int
    realizer: tuple[Extension, ...]

    @property
    def upper_bound(self) -> int:
        return len(self.realizer)

    @property
    def dimension(self) -> int | None:
        """The dimension, or None while the bounds differ."""
        return self.lower_bound if self.lower_bound == self.upper_bound else None


def dimension(order: OrderLike, *, time_limit: float | None = 10) -> Dimension:
    """The order dimension with a realizer; or bounds, when the time is up or on Ctrl-C.

    The dimension of an order is the largest of those of its quotients, so each prime quotient is searched alone. One
    of dimension 3 or more may have up to 5,000 elements.

    >>> from diametral import families
    >>> dimension(families.standard(4)).dimension
    4
    """
    order = as_order(order)
    stop, skeleton = Limits.of(time_limit, None, 0, None).stop, order._skeleton
    lower = 2 if order.incomparable_pairs else 1
    lines: dict[Module, Sequence[Line]] = {}
    searches: dict[Module, _Search] = {}
    if (lattice := as_distributive(skeleton)) and (width := len(lattice.base.chains)) > 2:
        # Dilworth: a distributive lattice has the dimension of the widest Boolean lattice in it.
        return Dimension(width, tuple(map(order._named, _chain_realizer(skeleton, lattice.base, lattice.downsets))))
    root = decompose(skeleton)  # This goes on past the time limit, since there is no realizer to give without it.
    for module in root.walk():
        if module.kind == Kind.PRIME:
            quotient = module.quotient(skeleton)
            if pair := prime_realizer(quotient):
                lines[module] = pair
            else:
                searches[module], lower = _Search(quotient, stop), 3
    try:
        # Only the part with the largest realizer matters.
        while searches and not stop.reached():
            search = max(searches.values(), key=lambda s: s.size)
            if search.size <= lower:
                break
            ended = next(search.steps, search) is search
            lower = max(lower, search.lower)
            if ended and search.size > lower:
                break
    except KeyboardInterrupt:
        pass
    finally:
        for module, search in searches.items():
            search.steps.close()
            lines[module], lower = search.lines(), max(lower, search.lower)
    size = max([lower, *map(len, lines.values())])
    elements = np.fromiter(order.elements, object, len(order))
    return Dimension(lower, tuple(tuple(elements[line].tolist()) for line in _assembled(root, lines, size)))


def _assembled(root: Module, lines: Mapping[Module, Sequence[Line]], size: int) -> Iterator[NDArray[np.intp]]:
    """Extensions in which each prime module takes its own lines in turn, and each parallel one both directions.

    There may be thousands. So two are assembled, and the others only move the blocks of the prime modules, inner first.
    """
    plain = assemble(root, {module: module.plain_pair() for module in lines})
    sides = []
    for line in plain:
        place = inverse(line)
        starts: dict[Module, int] = {}
        for module in reversed(list(root.walk())):
            if module.size:
                starts[module] = min((starts[child] for child in module.children), default=place[module.least])
        blocks = [(module, starts[module]) for module in starts if module in lines]
        sides.append((np.array(line, np.intp), blocks))
    owners = {m: np.repeat(np.arange(len(m.children)), [child.size for child in m.children]) for m in lines}
    for i in range(size):
        moved = sides[i % 2][0].copy()
        for module, start in sides[i % 2][1]:
            rank = np.empty(len(module.children), np.min_scalar_type(len(module.children)))  # Small keys sort by radix.
            rank[lines[module][i % len(lines[module])]] = np.arange(len(rank))
            block = moved[start : start + module.size]
            block[:] = block[np.argsort(rank[owners[module]], kind="stable")]
        yield moved


def _lifting(order: Skeleton, chain: list[int]) -> Line:
    """The extension that puts each element of a chain after all that is incomparable to it."""
    rows = np.unpackbits(order.matrix[chain].view(np.uint8), axis=1, count=order.n, bitorder="little")
    for row, x in zip(rows, chain, strict=True):
        row[:x], row[x] = 0, 1  # What is at or above x.
    return np.argsort(rows.sum(axis=0, dtype=np.uint16), kind="stable")


def _chain_realizer(order: Skeleton, base: Skeleton, downsets: list[int]) -> Iterator[list[int]]:
    for chain in base.chains:
        mask = sum(1 << x for x in chain)
        yield sorted(range(order.n), key=[(downset & mask).bit_count() for downset in downsets].__getitem__)


class _Search:
    """For a prime order of dimension 3 or more. `size` is that of the best realizer: at first Dilworth's, by chains."""

    def __init__(self, order: Skeleton, stop: _core.Stop) -> None:
        if order.n > _MOST_ELEMENTS:
            raise LimitError(
                f"the order has a prime part of dimension 3 or more with {order.n:,} elements; "
                f"the dimension is searched only up to {_MOST_ELEMENTS:,}"
            )
        self.order, self.stop, self.lower = order, stop, 3
        self._found: list[list[int]] = []
        self.steps = self._run()

    @property
    def size(self) -> int:
        return len(self._found or self.order.chains)

    def lines(self) -> Sequence[Line]:
        return self._found or [_lifting(self.order, chain) for chain in self.order.chains]

    def _run(self) -> Generator[None, None, None]:
        batches, found = [], critical(self.order)
        while batch := list(islice(found, _BATCH)):
            batches.append(np.array(batch, np.int32))
            yield
        every = np.concatenate(batches)
        pairs = [(x, y) for x, y in every[: _MOST_CRITICAL_FOR_SAT + 1].tolist()]
        exact = len(pairs) <= _MOST_CRITICAL_FOR_SAT
        if exact:
            conflicts = Conflicts(self.order, pairs)
            yield
            clique = conflicts.clique()
            self.lower = max(self.lower, len(clique))
        random = Random(0)
        for _ in range(3 if exact else 100):
            yield from self._greedy(every, random)
        if exact and self.size * np.count_nonzero(conflicts.both_ways) <= 2 * _MOST_CLAUSES:
            yield from self._colour(pairs, conflicts, clique)

    def _greedy(self, left: NDArray[np.int32], random: Random) -> Iterator[None]:
        """Each extension takes on as many of the remaining pairs as one pass over them allows."""
        lines: list[list[int]] = []
        while len(left) and len(lines) < self.size:
            # One pass settles most pairs by the first few that it takes, so a sample of a long list does as well.
            chosen = np.random.default_rng(random.getrandbits(32)).choice(
                len(left), min(len(left), _MOST_IN_A_PASS), False
            )
            xs, ys = (np.ascontiguousarray(side) for side in left[chosen].T)
            lines.append(_core.reverse_greedily(self.order.matrix, xs, ys, self.stop))
            place = np.array(inverse(lines[-1]), np.int32)
            left = left[place[left[:, 0]] < place[left[:, 1]]]
            yield
        if not len(left) and len(lines) < self.size:
            self._found = lines

    def _colour(self, pairs: list[Critical], conflicts: Conflicts, clique: list[int]) -> Iterator[None]:
        from diametral.search.bounds.engine import Engine

        colours, m = self.size - 1, len(pairs)
        if colours < self.lower:
            return
        with closing(Engine(colours * m, Clock(0, math.inf, math.inf))) as engine:
            offsets = range(1, colours * m + 1, m)
            engine.add([offset + p] for offset, p in zip(offsets, clique, strict=False))
            for p in range(m):
                rivals = np.flatnonzero(conflicts.both_ways[p, :p]).tolist()
                engine.add([[offset + p for offset in offsets]])
                engine.add([-offset - p, -offset - q] for q in rivals for offset in offsets)
                yield
            while len(offsets) >= self.lower:
                if not (yield from engine.solve()):
                    self.lower = len(offsets) + 1
                    return
                true = engine.model()
                classes: dict[int, list[int]] = {}
                for p in range(m):
                    classes.setdefault(next(offset for offset in offsets if offset + p in true), []).append(p)
                lines = []
                for members in classes.values():
                    if line := reversing_extension(self.order, [pairs[p] for p in members]):
                        lines.append(line)
                    else:
                        engine.add([-o - p for p in cycle] for cycle in conflicts.cycles(members) for o in offsets)
                    yield
                if len(lines) == len(classes):
                    self._found = lines
                    engine.add([-offset - p] for offset in offsets[len(lines) - 1 :] for p in range(m))
                    offsets = offsets[: len(lines) - 1]
