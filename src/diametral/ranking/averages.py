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

# For each prime: by first or last member, child, and chain. Exact ones have one chain. Those that have not
# settled are NaN, and so are then the averages of all the members.
MeanEnds = Mapping[Module, Floats]


def possible_places(order: Skeleton) -> Ints:
    """The lowest and the highest of each element, as two rows. All between them are possible too."""
    return np.array([1 + order.dual().counts_above()[::-1], order.n - order.counts_above()], np.int32)


def average_places(order: Skeleton, root: Module, ends: MeanEnds, possible: Ints) -> tuple[Floats, Floats]:
    """Each element's average place and its error; NaN where these have not settled."""
    by_chain = _coordinates(root, ends) * (order.n + 1)
    average, error = np.clip(by_chain.mean(axis=1), *possible), standard_error(by_chain)

    # Noise must not put an element before one that is below it.
    is_open = np.isnan(average)
    raised, lowered = np.where(is_open, possible, average)
    _core.spread(order.lower, order.upper, raised, lowered)
    average = np.where(is_open, np.nan, (raised + lowered) / 2)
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
