"""Pairs to start from."""

from collections.abc import Iterator
from random import Random

import numpy as np

from diametral import _core
from diametral.order.arrays import Floats, Indices
from diametral.order.skeleton import Pair, Skeleton

Keys = tuple[Floats, Floats]  # By which the two extensions are sorted.

# Arranging a forest takes at most this much work, so in a deep one the lowest levels are left as they come.
_FOREST_WORK = 300_000_000
# When the time is up, a part of at most so many elements gets no depth-first pairs. There can be very many such parts,
# and each would add to the delay.
_MOST_FOR_ONE_TRY = 6000


def from_dual(pair: Pair) -> Pair:
    """A pair of the dual order, as a pair of the order."""
    last = len(pair[0]) - 1
    return [last - x for x in reversed(pair[0])], [last - x for x in reversed(pair[1])]


def depth_first(order: Skeleton, random: Random) -> Pair:
    """A depth-first extension, and the one that always takes the available element latest in it. Suits sparse DAGs."""
    return _core.depth_first(order.n, order.lower, order.upper, random.getrandbits(64))


def _spread(order: Skeleton, values: Floats) -> tuple[Floats, Floats]:
    """For each element, the greatest value at or below it, and the least at or above it."""
    raised, lowered = values.copy(), values.copy()
    _core.spread(order.lower, order.upper, raised, lowered)
    return raised, lowered


def _sorted_by(order: Skeleton, keys: Floats, others: Floats) -> list[int]:
    """By keys that never fall along a cover. A tie goes against the other keys, as far as the order allows."""
    sequence = np.lexsort((-others, keys))
    place = np.empty(order.n, np.int32)
    place[sequence] = np.arange(order.n)
    line: list[int] = sequence[_core.topological_order(order.n, place[order.lower], place[order.upper])].tolist()
    return line


def sorted_lines(order: Skeleton, keys: Keys) -> Iterator[list[int]]:
    """The two extensions that the keys give. Each is sorted only when it is asked for."""
    yield _sorted_by(order, keys[0], keys[1])
    yield _sorted_by(order, keys[1], keys[0])


def _pair_by(order: Skeleton, keys: Keys) -> Pair:
    first, second = sorted_lines(order, keys)
    return first, second


def keys_along(order: Skeleton, places: Floats, *, raised: bool) -> Keys:
    """The elements at these places from left to right, each `raised` over all below it, or lowered under all above."""
    return _spread(order, places)[not raised], _spread(order, -places)[not raised]


def around(order: Skeleton, kept: Indices, pair: Pair, *, raised: bool) -> Pair:
    """Extends a pair of the suborder on `kept`.

    Each other element is `raised` just over the kept ones below it, or else lowered just under those above it.
    """
    keys = []
    for line in pair:
        places = np.full(order.n, -np.inf if raised else np.inf)
        places[kept[line]] = np.arange(len(kept))
        keys.append(_spread(order, places)[not raised])
    return _pair_by(order, (keys[0], keys[1]))


def forest(order: Skeleton, weights: list[int], hint: Floats, random: Random, stop: _core.Stop) -> tuple[Pair, int]:
    """A realizer of a spanning forest, drawn so that the other covers are short; and the work.

    Each element hangs on one lower cover, and only the other covers cost anything. Suits taxonomies and other
    tree-like orders.
    """
    parents = np.full(order.n, order.n)
    by_height = np.argsort(np.array(order.heights)[order.lower], kind="stable")
    parents[order.upper[by_height]] = order.lower[by_height]  # The highest cover is written last.
    others = parents[order.upper] != order.lower
    first, second, work = _core.walk_forest(
        parents.tolist(), weights, np.argsort(hint, kind="stable").tolist(), order.lower[others], order.upper[others],
        random.getrandbits(64), _FOREST_WORK, stop,
    )  # fmt: skip
    return (first, second), work


def keys_of_lines(order: Skeleton, lines: Pair) -> Keys:
    """For any two lines of the elements. Each element waits for all that are below it."""
    first, second = (_spread(order, np.argsort(line).astype(np.float64))[0] for line in lines)
    return first, second


def two_ended(order: Skeleton, lists: Pair, noise: Floats) -> Pair:
    """From two lists of the minimal elements, one for each end of a line of the maximal ones.

    A maximal element goes to the end whose list supplies all that is below it sooner. This suits orders with few
    minimal elements, each below many.
    """
    needs = []
    for line in lists:
        steps = np.zeros(order.n)
        steps[line] = np.arange(len(line))
        needs.append(_spread(order, steps)[0])
    places = np.where(needs[0] <= needs[1], needs[0] - order.n, order.n - needs[1]) + noise
    is_maximal = np.bincount(order.lower, minlength=order.n) == 0
    first, second = (_spread(order, np.where(is_maximal, sign * places, np.inf))[1] for sign in (1, -1))
    return _pair_by(order, (first, second))


def at_once(order: Skeleton, *, interrupted: bool = False) -> Pair:
    """A pair for when the time is up: the numbering, and the extension that goes against it wherever it may.

    A large order may have had no time at all, so it also gets a depth-first pair from each end. That takes seconds for
    a million elements, which a user who has `interrupted` the search would not wait for.
    """
    last = order.n - 1
    against = _core.topological_order(order.n, last - order.lower, last - order.upper)
    pair = list(range(order.n)), [last - x for x in against]
    if interrupted or order.n <= _MOST_FOR_ONE_TRY:
        return pair
    return max(pair, depth_first(order, Random(0)), from_dual(depth_first(order.dual(), Random(0))), key=order.distance)
