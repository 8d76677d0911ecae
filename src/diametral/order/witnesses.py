"""A longest chain and a largest antichain, which show that the height and the width are no less than is said."""

from itertools import pairwise

from diametral.order.skeleton import Skeleton, members


def longest_chain(order: Skeleton) -> list[int]:
    """Ascending."""
    heights = order.heights
    chain = [heights.index(max(heights))] if heights else []
    while chain and heights[x := chain[-1]] > 1:
        chain.append(next(y for y in order.lower_covers[x] if heights[y] == heights[x] - 1))
    return chain[::-1]


def largest_antichain(order: Skeleton) -> list[int]:
    """The lowest one. By Dilworth's theorem, it has an element in each of the fewest chains.

    Each chain's candidate is the lowest of its elements that are left. One that is below another chain's candidate is
    below all that is left of that chain, so it gives way to the next.
    """
    following = dict(step for chain in order.chains for step in pairwise(chain))
    new = [chain[0] for chain in order.chains]
    candidates = below = 0
    while new:
        for x in new:
            candidates |= 1 << x
            below |= order.related(x) & ((1 << x) - 1)
        new = [following[x] for x in members(candidates & below)]
        candidates &= ~below
    return list(members(candidates))
