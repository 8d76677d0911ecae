"""For each two elements, the share of the extensions that have the first before the second."""

from typing import NamedTuple

import numpy as np

from diametral import _core
from diametral._progress import report
from diametral.order.arrays import Floats, Ints
from diametral.order.skeleton import Skeleton
from diametral.questions.recursion import Allowance
from diametral.ranking.averages import DIGITS
from diametral.ranking.estimating import standard_error

WORD = 32  # Extensions are compared so many at once. Each chain must give a multiple of that.


class Shares(NamedTuple):
    """Two square matrices. The row is the element that comes before."""

    values: Floats
    errors: Floats


def counted_shares(order: Skeleton, allowance: Allowance) -> Shares | None:
    """Pairs reach across modules and components, so this needs all downsets of the whole order."""
    if 2 ** len(order.chains) > allowance.downsets:
        return None
    recursion = _core.Recursion(order.matrix, order.lower, order.upper, False)
    if not allowance.finishes(recursion):
        return None
    values = recursion.shares_after().reshape(order.n, order.n).T
    values = np.where(order.comparable(), values.round(), values.round(DIGITS))
    return Shares(values, np.zeros_like(values))


def sampled_shares(order: Skeleton, places: Ints, chains: int) -> Shares:
    """`places` has a row for each extension, chain after chain. Only different chains need to be independent."""
    is_comparable = order.comparable()
    values, errors = np.triu(is_comparable).astype(float), np.zeros((order.n, order.n))
    by_element = np.ascontiguousarray(places.T, np.min_scalar_type(order.n))
    each = len(places) // chains
    for x in range(order.n):
        report("comparing pairs", x / order.n)
        others = x + 1 + np.flatnonzero(~is_comparable[x, x + 1 :])
        is_before = np.packbits(by_element[x] < by_element[others]).view(np.uint32)
        by_chain = np.bitwise_count(is_before).reshape(len(others), chains, each // WORD).sum(axis=2) / each
        values[x, others] = by_chain.mean(axis=1)
        values[others, x] = 1 - values[x, others]
        # A pair that was never seen the other way round may still be so, about once in as many extensions.
        errors[x, others] = errors[others, x] = np.maximum(standard_error(by_chain), 1 / len(places))
    return Shares(values.round(DIGITS, out=values), errors.round(DIGITS, out=errors))
