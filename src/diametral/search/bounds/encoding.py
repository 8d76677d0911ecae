"""Two linear extensions as a propositional formula.

Each incomparable pair has three variables: its direction in each extension, and one that may be true only if the two
differ. Clauses pass directions along covers. Transitivity among three incomparable elements is left out until a model
violates it, so the formula admits every pair of extensions, and what it refutes is refuted.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

from diametral.order.skeleton import Pair, Skeleton, members

Triangle = tuple[int, int, int]


class Encoding:
    def __init__(self, order: Skeleton) -> None:
        self.order = order
        everything = (1 << order.n) - 1
        self.pairs = [(a, b) for a in range(order.n) for b in members(everything >> a + 1 << a + 1 & ~order.up[a])]
        self.variables = 3 * len(self.pairs)
        # before[side][a][b] is the literal "a comes before b in that extension".
        self.before: list[list[dict[int, int]]] = [[{} for _ in range(order.n)] for _ in range(2)]
        for side, table in enumerate(self.before):
            for i, (a, b) in enumerate(self.pairs):
                table[a][b], table[b][a] = 3 * i + 1 + side, -(3 * i + 1 + side)

    @cached_property
    def by_later_element(self) -> list[tuple[int, int]]:
        return sorted(self.pairs, key=lambda pair: pair[::-1])

    def reversal(self, a: int, b: int) -> int:
        return abs(self.before[0][a][b]) + 2

    def clauses(self, a: int) -> Iterator[list[int]]:
        """An element's share of the formula. If a comes before b, so does each lower cover of a."""
        for table in self.before:
            for c in self.order.lower_covers[a]:
                yield from ([-literal, table[c][b]] for b, literal in table[a].items() if b in table[c])
        for first in self.before[0][a].values():
            if first > 0:
                yield [-first - 2, first, first + 1]
                yield [-first - 2, -first, -first - 1]

    def pair_of(self, reversal: int) -> tuple[int, int]:
        return self.pairs[reversal // 3 - 1]

    def decode(self, true: set[int]) -> tuple[Pair, list[Triangle]]:
        """A model's two extensions, and its cycles of three. Without cycles, it is those extensions.

        An element has more predecessors than any element below it, so sorting by them always gives an extension.
        """
        lines, triples = [], set[Triangle]()
        for table in self.before:
            earlier = list(self.order.down)
            for a, b in self.pairs:
                first, last = (a, b) if table[a][b] in true else (b, a)
                earlier[last] |= 1 << first
            line = sorted(range(self.order.n), key=lambda x: earlier[x].bit_count())
            lines.append(line)
            for a, b in combinations(line, 2):
                if earlier[a] >> b & 1:  # b comes before a, and yet has as many predecessors: one of them follows a.
                    triples.add((b, a, next(members(earlier[b] & ~earlier[a]))))
        return (lines[0], lines[1]), sorted(triples)

    def cuts(self, triangles: list[Triangle]) -> list[list[int]]:
        """Clauses against these cycles, in both directions and both extensions."""
        return [
            [sign * table[a][b], sign * table[b][c], sign * table[c][a]]
            for a, b, c in triangles
            for table in self.before
            for sign in (1, -1)
        ]
