"""Going through the matrix of a DAG a panel at a time, as `cpp/order/panels.hpp` explains."""

from typing import NamedTuple

import numpy as np

from diametral import _core
from diametral._progress import report
from diametral.order.arrays import Ints

_BATCH = 8  # Panels between two looks at Ctrl-C. Each may take a pass over all the arcs.
_MOST_FOR_ONE_THREAD = 200  # More panels than this take long enough to be shared with a second thread.


class Reduction(NamedTuple):
    """For each chosen vertex, the weight of those above it; and their covers, as places among the chosen."""

    above: Ints
    lower: Ints
    upper: Ints


def through_panels(lower: Ints, upper: Ints, weights: Ints) -> Reduction:
    """Arcs point to larger numbers. A vertex is chosen if its weight is not 0."""
    own = _core.Panels(lower, upper, weights)
    if len(own) <= _MOST_FOR_ONE_THREAD:
        for start in range(0, len(own), _BATCH):
            if start:
                report("following the arcs", start / len(own))
            own.scan(start, start + _BATCH)
        return Reduction(own.above(), *own.covers())

    from concurrent.futures import ThreadPoolExecutor

    other = _core.Panels(lower, upper, weights)
    with ThreadPoolExecutor(1, "diametral") as helper:
        for start in range(0, len(own), 2 * _BATCH):
            report("following the arcs", start / len(own))
            helping = helper.submit(other.scan, start + _BATCH, start + 2 * _BATCH)
            own.scan(start, start + _BATCH)
            helping.result()
    return Reduction(own.above() + other.above(), *np.concatenate([own.covers(), other.covers()], axis=1))
