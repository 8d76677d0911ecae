"""The checker's own order, built from the covers alone. A set of elements is an integer, with a bit for each."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property


def bits(elements: int) -> Iterator[int]:
    while elements:
        yield (x := elements.bit_length() - 1)
        elements ^= 1 << x


def inversions(values: Sequence[int]) -> int:
    """Of a permutation of 0..n−1. Each inverted pair first differs in one bit, where the earlier value has a 1."""
    total = 0
    for bit in range(len(values).bit_length()):
        ones = [0] * (len(values) // 2 + 1)
        for value in values:
            if value >> bit & 1:
                ones[value >> bit + 1] += 1
            else:
                total += ones[value >> bit + 1]
    return total


class Order:
    """On 0..n−1. Each arc (x, y) says that x is below y, and has x < y as numbers too."""

    def __init__(self, n: int, arcs: Iterable[tuple[int, int]]) -> None:
        self.n, self.arcs = n, sorted(arcs)
        self.down = [0] * n
        for x, y in self.arcs:
            assert x < y
            self.down[y] |= self.down[x] | 1 << x
        self.incomparable_pairs = n * (n - 1) // 2 - sum(below.bit_count() for below in self.down)

    @cached_property
    def up(self) -> list[int]:
        up = [0] * self.n
        for x, y in reversed(self.arcs):
            up[x] |= up[y] | 1 << y
        return up

    def realizer(self) -> list[int] | None:
        """For dimension at most 2: each element of one extension, as its place in one that reverses all it can.

        The incomparable pairs are directed by Gallai's forcing. That needs no trust, since the outcome is checked.
        """
        apart = [(1 << self.n) - 1 ^ self.down[x] ^ self.up[x] ^ 1 << x for x in range(self.n)]
        first, second = ([below.bit_count() for below in self.down] for _ in range(2))
        for a in range(self.n):
            while apart[a]:
                for x, y in _forced(apart, a, next(bits(apart[a]))):
                    apart[x], apart[y] = apart[x] & ~(1 << y), apart[y] & ~(1 << x)
                    first[y], second[x] = first[y] + 1, second[x] + 1
        are_lists = sorted(first) == sorted(second) == list(range(self.n))
        if not are_lists or any(place[x] > place[y] for place in (first, second) for x, y in self.arcs):
            return None
        ranks = [rank for _, rank in sorted(zip(first, second, strict=True))]
        return ranks if inversions(ranks) == self.incomparable_pairs else None


def _forced(apart: list[int], a: int, b: int) -> list[tuple[int, int]]:
    """The pairs that must point the same way as (a, b)."""
    found, heads, tails = [(a, b)], {a: 1 << b}, {b: 1 << a}
    for x, y in found:
        same_tail = [(x, z) for z in bits(apart[x] & ~apart[y] & ~heads[x])]
        for tail, head in same_tail + [(z, y) for z in bits(apart[y] & ~apart[x] & ~tails[y])]:
            heads[tail], tails[head] = heads.get(tail, 0) | 1 << head, tails.get(head, 0) | 1 << tail
            found.append((tail, head))
    return found
