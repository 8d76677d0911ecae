"""The linear extensions of an order, counted by a recursion over its downsets; and drawn by walking that backward.

A connected downset has as many extensions as all its downsets with one maximal element less. One that falls into
components has the product of theirs, times the number of ways to interleave them.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from random import Random

from diametral.order.skeleton import Skeleton

_ELEMENTS_FOR_A_UNIT = 500  # A set, and its count, of so many elements takes as much room again as an entry alone.


def interleavings(sizes: Iterable[int]) -> int:
    """The ways to merge lists of these sizes."""
    ways, total = 1, 0
    for size in sizes:
        total += size
        ways *= math.comb(total, size)
    return ways


def dealt(places: Sequence[int], sizes: Iterable[int], random: Random) -> Iterator[list[int]]:
    """One of those ways, at random: the places that each list gets, ascending."""
    shuffled, start = random.sample(places, len(places)), 0
    for size in sizes:
        yield sorted(shuffled[start : start + size])
        start += size


class Recursion:
    """Sets of elements are bitsets. `steps` fills in the counts, and `stored` tells how much room they take."""

    def __init__(self, order: Skeleton) -> None:
        self._related = [order.related(x) for x in range(order.n)]
        self._everything = (1 << order.n) - 1
        self._counts: dict[int, int] = {1 << x: 1 for x in range(order.n)}
        self._unit = 1 + order.n // _ELEMENTS_FOR_A_UNIT

    @property
    def total(self) -> int:
        return self._counts[self._everything]

    @property
    def stored(self) -> int:
        return self._unit * len(self._counts)

    def steps(self) -> Iterator[None]:
        """One for each set. The recursion is as deep as the order is large, so it keeps its own stack."""
        counts, stack = self._counts, [(self._everything, *self._split(self._everything))]
        while stack:
            elements, is_connected, smaller = stack[-1]
            if unknown := next((part for part in smaller if part not in counts), 0):
                stack.append((unknown, *self._split(unknown)))
                continue
            known = [counts[part] for part in smaller]
            counts[elements] = (
                sum(known) if is_connected else math.prod(known) * interleavings(map(int.bit_count, smaller))
            )
            stack.pop()
            yield

    def draw(self, random: Random) -> list[int]:
        """Each element's place in an extension, of which each is equally likely."""
        place = [0] * len(self._related)
        stack = [(self._everything, list(range(len(place))))]
        while stack:
            elements, places = stack.pop()
            if len(places) == 1:
                place[elements.bit_length() - 1] = places[0]
                continue
            is_connected, smaller = self._split(elements)
            if is_connected:
                rest = _by_odds(smaller, self._counts.__getitem__, random.randrange(self._counts[elements]))
                place[(elements ^ rest).bit_length() - 1] = places.pop()
                stack.append((rest, places))
            else:
                stack += zip(smaller, dealt(places, map(int.bit_count, smaller), random), strict=True)
        return place

    def _split(self, elements: int) -> tuple[bool, list[int]]:
        """Whether the set is connected; and then the sets with one maximal element less, or else its components."""
        components, left = [], elements
        while left:
            components.append(self._component(left))
            left ^= components[-1]
        if len(components) > 1:
            return False, components
        smaller, left = [], elements
        while left:  # The highest number is maximal, and so is the highest that is not below one found before.
            top = left.bit_length() - 1
            smaller.append(elements ^ (1 << top))
            left &= ~(self._related[top] | (1 << top))
        return True, smaller

    def _component(self, elements: int) -> int:
        """That of the highest element."""
        reached = waiting = 1 << (elements.bit_length() - 1)
        while waiting and reached != elements:
            x = waiting.bit_length() - 1
            new = self._related[x] & elements & ~reached
            reached |= new
            waiting = (waiting ^ (1 << x)) | new
        return reached


def _by_odds(choices: Sequence[int], odds: Callable[[int], int], ticket: int) -> int:
    for choice in choices:
        if (ticket := ticket - odds(choice)) < 0:
            return choice
    raise AssertionError("the ticket is beyond the sum of the odds")
