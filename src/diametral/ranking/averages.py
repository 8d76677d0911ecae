"""Average places, from the mean coordinates within each prime module.

In a uniform point of the order polytope, a module lies uniformly between a floor and a ceiling that the rest gives it.
So only the means of those two are handed down the tree. A mean place from 1 is n + 1 times the mean coordinate.
"""

from collections.abc import Mapping

import numpy as np

from diametral import _core
from diametral.order.arrays import Floats, Ints
from diametral.order.modular import Module, ModuleKind
from diametral.order.skeleton import Skeleton
from diametral.ranking.estimating import standard_error

DIGITS = 12  # Decimals that are kept. Further ones are rounding errors, which would show as 2.4999999999999996.
ERRORS_TO_A_SIDE = 2  # The true mean is taken to lie within so many standard errors, as about 95 % of means do.

# For each prime: by first or last member, child, and chain. Exact ones have one chain.
MeanEnds = Mapping[Module, Floats]


def possible_places(order: Skeleton) -> Ints:
    """The lowest and the highest of each element, as two rows. All between them are possible too."""
    places = np.empty((2, order.n), np.int32)
    for x in range(order.n):
        related = order.related(x)
        above = (related >> x).bit_count()
        places[:, x] = 1 + related.bit_count() - above, order.n - above
    return places


def average_places(
    order: Skeleton, root: Module, lower: MeanEnds, upper: MeanEnds, possible: Ints
) -> tuple[Floats, Floats]:
    """Each element's average place and its error, from bounds on the ends. Mostly, both bounds are the same."""
    low = high = _coordinates(root, lower) * (order.n + 1)
    if any(upper[module] is not ends for module, ends in lower.items()):
        high = _coordinates(root, upper) * (order.n + 1)
    average, error = low.mean(axis=1), standard_error(low)

    # Where the chains have not met, the error is widened until it covers all places that they leave open.
    is_open = (low != high).any(axis=1)
    least = np.clip(average - ERRORS_TO_A_SIDE * error, *possible)
    most = np.clip(high.mean(axis=1) + ERRORS_TO_A_SIDE * standard_error(high), *possible)
    average = np.clip(np.where(is_open, (least + most) / 2, average), *possible)

    # Noise must not put an element before one that is below it.
    raised, lowered = average.copy(), average.copy()
    _core.spread(order.lower, order.upper, raised, lowered)
    average = (raised + lowered) / 2
    error = np.where(is_open, np.maximum(most - average, average - least) / ERRORS_TO_A_SIDE, error)
    return average.round(DIGITS), np.where(possible[0] < possible[1], error, 0).round(DIGITS)


def _coordinates(root: Module, ends: MeanEnds) -> Floats:
    """A row for each element, and a column for each chain."""
    result = np.empty((root.size, max((own.shape[2] for own in ends.values()), default=1)))
    stack = [(root, np.zeros(1), np.ones(1))]
    while stack:
        module, floor, ceiling = stack.pop()
        if module.kind == ModuleKind.LEAF:
            result[module.least] = (floor + ceiling) / 2
        else:
            floors, ceilings = floor + (ceiling - floor) * _spans(module, ends)
            stack += zip(module.children, floors, ceilings, strict=True)
    return result


def _spans(module: Module, ends: MeanEnds) -> Floats:
    """The mean floors and ceilings of the children, if the module's own are 0 and 1. Members are evenly spaced."""
    sizes = np.array([child.size for child in module.children]).reshape(-1, 1)
    if module.kind == ModuleKind.PARALLEL:
        return np.array([np.zeros(sizes.shape), np.ones(sizes.shape)])
    if module.kind == ModuleKind.SERIES:
        step, last_place = 1 / (module.size + 1), np.cumsum(sizes, axis=0)
        return np.array([(last_place - sizes) * step, (last_place + 1) * step])
    first, last = ends[module]
    steps = (last - first) / np.maximum(1, sizes - 1)
    return np.array([first - steps, last + steps])
