"""Extensions in the sequence in which they reverse most, soonest, since a user may stop after the first few."""

from collections.abc import Sequence

import numpy as np

from diametral.order.arrays import Indices
from diametral.order.skeleton import Skeleton

# The table of pairs by extensions has at most so many entries, to bound its memory. Past this, a sample of the pairs
# decides.
_MOST_COMPARISONS = 4_000_000
# Only the first so many extensions are put in sequence, since every two of them are compared. The rest stay as they
# are.
_MOST_SEQUENCED = 200


def most_reversing_first(
    order: Skeleton, weights: Sequence[int], lines: Sequence[Sequence[int]]
) -> list[Sequence[int]]:
    """The two most different ones; and then, each time, the one that reverses most of what is left."""
    chosen_among = lines[:_MOST_SEQUENCED]
    if len(chosen_among) <= 2:
        return list(lines)
    xs, ys = _pairs(order.n, _MOST_COMPARISONS // len(chosen_among))
    places = np.argsort(np.array(chosen_among, np.int32), axis=1).astype(np.int32)
    before = np.array([place[xs] < place[ys] for place in places])
    weight = np.array(weights, np.float64)[xs] * np.array(weights, np.float64)[ys]
    one_way = (before * weight) @ ~before.T
    first, second = np.unravel_index(np.argmax(one_way + one_way.T + np.eye(len(before)) * -1), one_way.shape)
    sequence, reverses = [int(first), int(second)], np.ascontiguousarray((before != before[first]).T)
    gains, is_left = weight @ reverses, np.ones(len(weight), np.bool_)
    while len(sequence) < len(chosen_among):
        done = np.flatnonzero(is_left & reverses[:, sequence[-1]])
        is_left[done] = False
        gains -= weight[done] @ reverses[done]
        gains[sequence] = -1
        sequence.append(int(np.argmax(gains)))
    return [*(lines[i] for i in sequence), *lines[_MOST_SEQUENCED:]]


def _pairs(n: int, most: int) -> tuple[Indices, Indices]:
    if n * (n - 1) // 2 <= most:
        xs, ys = np.triu_indices(n, 1)
    else:
        xs, ys = np.random.default_rng(0).integers(n, size=(2, most))
    return xs, ys
