"""The checker's own order, built from the covers alone. A set of elements is an integer, with a bit for each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from diametral._limits import check_matrix
from diametral._progress import report

_BITS_AT_ONCE = 1 << 32  # The sets of one panel take at most so many bits, or 512 MiB, however large the order is.
_WIDEST_PANEL = 1 << 15  # In a panel of more elements, the time goes into counting long sets.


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

    `down[x]` and `up[x]` are the sets of the elements strictly below and above x. They take quadratic memory, and are
    refused for more than `most` elements.
    """

    def __init__(self, n: int, arcs: Iterable[tuple[int, int]], most: int | None = None) -> None:
        self.n, self.arcs, self.most = n, sorted(arcs), n if most is None else most
        self.heads: list[list[int]] = [[] for _ in range(n)]
        for x, y in self.arcs:
            assert x < y
            self.heads[x].append(y)

    @cached_property
    def incomparable_pairs(self) -> int:
        """The comparable pairs are counted for a panel of lower elements at a time."""
        comparable, width = 0, self._panel_width
        for start in range(0, self.n, width):
            panel = range(start, min(start + width, self.n))
            if start:
                report("counting pairs", start / self.n)
            comparable += sum(count for _, _, count in self._below_in(panel, self.n))
        return self.n * (self.n - 1) // 2 - comparable

    def induced(self, chosen: Sequence[int]) -> list[int]:
        """`down` among some ascending elements, with their places in that list as their numbers."""
        check_matrix(len(chosen), self.most)
        place, down = {x: i for i, x in enumerate(chosen)}, [0] * len(chosen)
        for start in range(0, len(chosen), self._panel_width):
            for y, below, _ in self._below_in(chosen[start : start + self._panel_width], chosen[-1] + 1):
                if y in place:
                    down[place[y]] |= below << start
        return down

    @cached_property
    def dual(self) -> "Order":
        """The order turned over, in which x has the number n − 1 − x."""
        return Order(self.n, ((self.n - 1 - y, self.n - 1 - x) for x, y in self.arcs), self.most)

    def _below_in(self, panel: Sequence[int], stop: int) -> Iterator[tuple[int, int, int]]:
        """The elements before `stop` that are in or above the panel, each with the set and the number of the panel's
        members that are below it. A member is known by its place in the panel."""
        place, everything = {x: i for i, x in enumerate(panel)}, only(len(panel)) - 1
        waiting, is_waiting = dict.fromkeys(panel, 0), bytearray(stop)
        for x in panel:
            is_waiting[x] = True
        x = panel[0] - 1
        while (x := is_waiting.find(True, x + 1)) >= 0:
            below = waiting.pop(x)
            if below is everything or below == everything:  # In a narrow order nearly all are, and this is quick.
                below = everything
                yield x, below, len(panel)
            else:
                yield x, below, below.bit_count()
            if x in place:
                below |= only(place[x])
            for y in self.heads[x]:
                if y < stop:
                    waiting[y] = waiting[y] | below if is_waiting[y] and below is not everything else below
                    is_waiting[y] = True

    @cached_property
    def _panel_width(self) -> int:
        """An element waits from its first lower cover on. The sets of all that wait at once must fit in memory."""
        is_waiting, waiting, most = [False] * self.n, 0, 1
        for x, heads in enumerate(self.heads):
            waiting -= is_waiting[x]
            for y in heads:
                waiting += not is_waiting[y]
                is_waiting[y] = True
            most = max(most, waiting)
        return min(1 + _BITS_AT_ONCE // most, _WIDEST_PANEL)

    @cached_property
    def down(self) -> list[int]:
        check_matrix(self.n, self.most)
        down = [0] * self.n
        for x, y in self.arcs:
            down[y] |= down[x] | only(x)
        return down

    @cached_property
    def up(self) -> list[int]:
        check_matrix(self.n, self.most)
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
