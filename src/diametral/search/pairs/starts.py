"""Pairs to start from."""

from heapq import heapify, heappop, heappush
from random import Random

import numpy as np

from diametral import _core
from diametral.order.skeleton import Pair, Skeleton, inverse


def turned(pair: Pair) -> Pair:
    """A pair of the dual order, as a pair of the order."""
    last = len(pair[0]) - 1
    return [last - x for x in reversed(pair[0])], [last - x for x in reversed(pair[1])]


def _walk(order: Skeleton, random: Random) -> list[int]:
    """The elements as a depth-first walk along covers, up and down, meets them: neighbours stay close."""
    stack = random.sample(range(order.n), order.n)
    met: dict[int, None] = {}
    while stack:
        if (x := stack.pop()) not in met:
            met[x] = None
            stack += order.above[x]
            stack += order.below[x]
    return list(met)


def depth_first(order: Skeleton, random: Random) -> Pair:
    """A depth-first extension, and the one that always takes the available element latest in it. Suits sparse DAGs."""
    waiting = [len(below) for below in order.below]
    stack = [x for x in _walk(order, random) if not waiting[x]]
    minimal = stack[:]
    first = []
    while stack:
        first.append(x := stack.pop())
        for y in order.above[x]:
            waiting[y] -= 1
            if not waiting[y]:
                stack.append(y)

    place = inverse(first)
    waiting = [len(below) for below in order.below]
    heap = [-place[x] for x in minimal]
    heapify(heap)
    second = []
    while heap:
        second.append(x := first[-heappop(heap)])
        for y in order.above[x]:
            waiting[y] -= 1
            if not waiting[y]:
                heappush(heap, -place[y])
    return first, second


def generators(order: Skeleton) -> list[int]:
    """The elements with at most one lower cover: the join-irreducibles, in a lattice without its bottom."""
    found: list[int] = np.flatnonzero(np.bincount(order.upper, minlength=order.n) <= 1).tolist()
    return found


def revlex(order: Skeleton, weights: list[int], steps: int, heat: float, random: Random, stop: _core.Stop) -> Pair:
    """The best revlex pair that a local search over lists of generators finds. Suits lattices."""
    return _core.climb_revlex(order.matrix, generators(order), weights, steps, heat, random.getrandbits(64), stop)
