"""The checker's own order, built from the covers alone. A set of elements is an integer, with a bit for each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property


def only(x: int) -> int:
    """The set whose only element is x."""
    return 1 << x


def set_of(elements: Iterable[int]) -> int:
    return sum(map(only, set(elements)))


def has(elements: int, x: int) -> bool:
    return bool((elements >> x) & 1)


def bits(elements: int) -> Iterator[int]:
    """The elements of a set, from the largest down."""
    while elements:
        largest = elements.bit_length() - 1
        yield largest
        elements ^= only(largest)


def inversions(values: Sequence[int]) -> int:
    """Of a permutation of 0..n−1. Each inverted pair first differs in one binary digit, where the earlier has a 1."""
    total = 0
    for digit in range(len(values).bit_length()):
        ones_so_far = [0] * (len(values) // 2 + 1)  # Among the values with the same higher digits.
        for value in values:
            higher_digits, own_digit = divmod(value >> digit, 2)
            if own_digit:
                ones_so_far[higher_digits] += 1
            else:
                total += ones_so_far[higher_digits]
    return total


class Order:
    """On 0..n−1. Each arc (x, y) says that x is below y, and has x < y as numbers too.

    `down[x]` and `up[x]` are the sets of the elements strictly below and above x.
    """

    def __init__(self, n: int, arcs: Iterable[tuple[int, int]]) -> None:
        self.n, self.arcs = n, sorted(arcs)
        self.down = [0] * n
        for x, y in self.arcs:
            assert x < y
            self.down[y] |= self.down[x] | only(x)
        comparable_pairs = sum(below.bit_count() for below in self.down)
        self.incomparable_pairs = n * (n - 1) // 2 - comparable_pairs

    @cached_property
    def up(self) -> list[int]:
        up = [0] * self.n
        for x, y in reversed(self.arcs):
            up[x] |= up[y] | only(y)
        return up

    def less(self, x: int, y: int) -> bool:
        return has(self.down[y], x)

    def incomparable_to(self, x: int) -> int:
        everything = only(self.n) - 1
        return everything & ~(self.down[x] | self.up[x] | only(x))

    def realizer(self) -> list[int] | None:
        """For dimension at most 2: each element of one extension, as its place in one that reverses all it can.

        The incomparable pairs are directed by Gallai's forcing. That needs no trust, since the outcome is checked.
        """
        undirected = [self.incomparable_to(x) for x in range(self.n)]
        # An element's place in an extension is the number of elements before it.
        first = [below.bit_count() for below in self.down]
        second = list(first)
        for a in range(self.n):
            while undirected[a]:
                b = next(bits(undirected[a]))
                for x, y in _forced(undirected, a, b):  # x comes before y in the first, and after it in the second.
                    undirected[x] &= ~only(y)
                    undirected[y] &= ~only(x)
                    first[y] += 1
                    second[x] += 1
        if not (self._is_extension(first) and self._is_extension(second)):
            return None
        ranks = [rank for _, rank in sorted(zip(first, second, strict=True))]
        return ranks if inversions(ranks) == self.incomparable_pairs else None

    def _is_extension(self, place: list[int]) -> bool:
        return sorted(place) == list(range(self.n)) and all(place[x] < place[y] for x, y in self.arcs)


def _forced(undirected: list[int], a: int, b: int) -> list[tuple[int, int]]:
    """The pairs that must point the same way as (a, b): those that share an end, while the other ends are no pair."""
    found = [(a, b)]
    heads_of, tails_of = defaultdict(int, {a: only(b)}), defaultdict(int, {b: only(a)})
    for x, y in found:
        with_same_tail = [(x, z) for z in bits(undirected[x] & ~undirected[y] & ~heads_of[x])]
        with_same_head = [(z, y) for z in bits(undirected[y] & ~undirected[x] & ~tails_of[y])]
        for tail, head in with_same_tail + with_same_head:
            heads_of[tail] |= only(head)
            tails_of[head] |= only(tail)
            found.append((tail, head))
    return found
