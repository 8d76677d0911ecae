"""Clauses that keep only the least of the pairs that an automorphism, or swapping the extensions, makes alike."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from diametral.order.skeleton import Skeleton, members
from diametral.search.bounds.encoding import Encoding

# At most so many automorphisms get clauses: all those of six interchangeable elements. More would slow the engine.
_MOST_AUTOMORPHISMS = 720
# The search for automorphisms ends after so many steps, which take about a second.
_MOST_STEPS = 100_000
# An extension is compared with its image at so many places. Later ones seldom decide.
COMPARED = 30


def automorphisms(order: Skeleton, weights: Sequence[int]) -> Iterator[list[int] | None]:
    """Maps that keep the relation and the weights, by backtracking with forward checks; None after each other step."""
    up, down = order.up, order.down
    kinds = [(weights[x], up[x].bit_count(), down[x].bit_count(), len(order.lower_covers[x])) for x in range(order.n)]
    alike: dict[tuple[int, ...], int] = {}
    for x, kind in enumerate(kinds):
        alike[kind] = alike.get(kind, 0) | 1 << x
    stack: list[tuple[dict[int, int], dict[int, int]]] = [({}, {x: alike[kind] for x, kind in enumerate(kinds)})]
    while stack:
        image, choices = stack.pop()
        if not choices:
            yield [image[x] for x in range(order.n)]
            continue
        x = min(choices, key=lambda z: choices[z].bit_count())
        for y in members(choices.pop(x)):
            apart = ~(up[y] | down[y] | 1 << y)
            left = {
                z: c & (up[y] if up[x] >> z & 1 else down[y] if down[x] >> z & 1 else apart) for z, c in choices.items()
            }
            if all(left.values()):
                stack.append((image | {x: y}, left))
            yield None


def some_automorphisms(order: Skeleton, weights: Sequence[int]) -> Iterator[list[int] | None]:
    """As many as are worth their clauses."""
    found = 0
    for image in islice(automorphisms(order, weights), _MOST_STEPS):
        yield image
        if (found := found + bool(image)) == _MOST_AUTOMORPHISMS:
            return


def breaking_clauses(encoding: Encoding, image: list[int], fresh: Callable[[], int]) -> Iterator[list[int]]:
    """That the first extension is lexicographically no larger than the image of either.

    For every automorphism the same sequence of variables is compared. So the least pair of each orbit satisfies all
    these clauses, and the least cost stays what it was.
    """
    for table in encoding.before:
        mapped = ((encoding.before[0][a][b], table[image[a]][image[b]]) for a, b in encoding.by_later_element)
        unless: list[int] = []  # The negation of "equal so far".
        for own, other in islice((both for both in mapped if both[0] != both[1]), COMPARED):
            yield [*unless, -own, other]
            if own == -other:
                break
            equal = fresh()
            yield from ([*unless, -own, equal], [*unless, other, equal])
            unless = [-equal]
