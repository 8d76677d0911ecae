"""Lower bounds on the room that the recursion needs, which spare it a hopeless run. It meets each connected downset."""

import math

from diametral import _core
from diametral.order.skeleton import Skeleton, members

LARGEST_BRANCHED = 250  # With more elements, branching gets nowhere in its steps, and nests too deeply for Python.
# Branching looks at so many elements in all. That takes under a tenth of the time of a hopeless run.
_BRANCHING_STEPS = 100_000


def by_tops(quotient: Skeleton) -> int:
    """Without any one of t maximal elements, the order has at least t − 1. Such downsets count as several each."""
    tops = len(quotient.maximal)
    return tops * (tops - 1) // _core.TOPS_FOR_A_DOWNSET


def by_levels(quotient: Skeleton, sizes: list[int], enough: int) -> int:
    """For chains of these sizes in place of the elements. It is quick at any size, and ends once it is past `enough`.

    A downset is grown level by level. A chain is *loose* while it is maximal, if it joined no two components. Each
    loose chain may be cut at any place, whatever is done to the others, and its component stays connected.
    """
    leader = list(range(quotient.n))
    cuts = [1] * quotient.n  # For a loose chain, the places at which it can be cut.
    choices = [1] * quotient.n  # For the leader of a component, the product of those.

    def component(x: int) -> int:
        while leader[x] != x:
            leader[x] = leader[leader[x]]
            x = leader[x]
        return x

    for x in sorted(range(quotient.n), key=quotient.heights.__getitem__):
        joined = set()
        for y in quotient.lower_covers[x]:
            joined.add(root := component(y))
            choices[root] //= cuts[y]
            cuts[y] = 1
        cuts[x] = sizes[x] + 1 if len(joined) == 1 else 1
        choices[x] = cuts[x] * math.prod(choices[root] for root in joined)
        for root in joined:
            leader[root] = x
        if choices[x] > enough:
            return choices[x]
    return 1


def by_branching(order: Skeleton, enough: int) -> int:
    """The exact number, unless it is past `enough` or the steps run out. Sets of elements are bitsets."""
    up, down = order.up, order.down
    known: dict[tuple[int, int], int] = {}
    steps = 0

    def ways_to_grow(free: int, touching: int) -> int:
        """Of a connected downset, by `free` elements. Those that are `touching` lie above some part of it."""
        nonlocal steps
        touching &= free
        if not touching or (free, touching) in known or steps > _BRANCHING_STEPS:
            return known.get((free, touching), 1)
        steps += free.bit_count()
        if (part := next(order.components_of(free))) != free:
            ways = ways_to_grow(part, touching) * ways_to_grow(free ^ part, touching)
        else:
            x = max(members(touching), key=lambda x: ((up[x] | down[x]) & free).bit_count())
            taken, reached = down[x] & free | 1 << x, touching
            for y in members(taken):
                reached |= up[y]
            ways = ways_to_grow(free ^ taken, reached)
            if ways <= enough:
                ways += ways_to_grow(free & ~(up[x] | 1 << x), touching)
        known[free, touching] = ways
        return ways

    total, free = 0, (1 << order.n) - 1
    for x in order.minimal:  # Each downset is counted at its first minimal element.
        total += ways_to_grow(free ^ 1 << x, up[x]) if total <= enough else 0
        free &= ~(up[x] | 1 << x)
    return total
