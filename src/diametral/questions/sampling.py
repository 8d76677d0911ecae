"""Uniformly random linear extensions. Each prime module is drawn by counting, or else by coupling from the past."""

import math
from random import Random

import numpy as np

from diametral import _core
from diametral._limits import MOST_DOWNSETS
from diametral.api.arguments import OrderLike, as_order
from diametral.order.decomposition import decompose
from diametral.questions.coupling import coupled_merges
from diametral.questions.extension_sets import Extensions, checked_size
from diametral.questions.merges import Sample, primes_of
from diametral.questions.recursion import Allowance, try_counting
from diametral.search.limits import Limits

_SECONDS_FOR_COUNTING = 1  # Under any time limit. For a narrow order, it is the only way to uniform extensions.


def random_linear_extensions(
    order: OrderLike,
    k: int = 1,
    *,
    seed: int = 0,
    max_downsets: int = MOST_DOWNSETS,
    time_limit: float | None = 10,
    work_limit: int | None = None,
    threads: int | None = None,
) -> Extensions:
    """Draw linear extensions at random: independently, and each with exactly the same chance.

    A prime part is drawn by counting if that is feasible, and else by coupling from the past. If that reaches a limit
    too, the extensions come from a short Markov chain, and may be far from uniform.

    Parameters
    ----------
    order
        The order; or a path, a family's name, a `Context` or a networkx `DiGraph` that stands for one.
    k
        How many.
    seed
        The seed of the random choices. Uniform extensions are the same on any number of threads.
    max_downsets
        The most downsets of one prime part that may be kept in memory.
    time_limit
        The seconds that coupling may take for one extension, or None for no limit. Counting gets as long, or a second.
    work_limit
        The limit for coupling as counted work, in units of about a millisecond.
    threads
        How many threads to use; by default, one for each core.

    Returns
    -------
    Extensions
        The extensions. Its `uniform` is False if coupling was given up.

    Raises
    ------
    DiametralError
        If k is not a whole number of at least 1.
    LimitError
        If the order has more than 100,000 elements, or k extensions would not fit in memory. `limits` raises that.

    Notes
    -----
    Counting suits narrow orders. Coupling suits low ones, since its time grows with the square of the height.

    Examples
    --------
    >>> from diametral import families
    >>> drawn = random_linear_extensions(families.boolean(7), 5, seed=1)
    >>> len(drawn), drawn.uniform
    (5, True)
    """
    order = as_order(order)
    k = checked_size(k, order)
    limits = Limits.of(time_limit, work_limit, seed, threads)
    random, root = Random(limits.seed), decompose(order._skeleton)
    seconds = math.inf if time_limit is None else time_limit
    allowance, merges, uncounted = Allowance(max_downsets, _core.Stop(max(seconds, _SECONDS_FOR_COUNTING))), {}, []
    for prime in primes_of(root, order._skeleton):
        if counted := try_counting(prime, allowance):
            merges[prime.module] = counted.merges(k, random.getrandbits(64))
        else:
            uncounted.append(prime)

    is_uniform = True
    for prime in uncounted:
        share = prime.module.size / sum(other.module.size for other in uncounted)
        merges[prime.module], is_coupled = coupled_merges(
            prime, k, random.getrandbits(64), share * seconds, share * limits.budget, limits.threads
        )
        is_uniform &= is_coupled

    lines = np.argsort(Sample(root, merges, k, random.getrandbits(64)).places(), axis=1).tolist()
    left = _core.count_alike(lines, [1] * len(order)) - (math.comb(len(order), 2) - order.incomparable_pairs)
    method = f"drawn uniformly, by {'coupling from the past' if uncounted else 'counting'}"
    if not is_uniform:
        method = "not drawn exactly uniformly, and may be far from uniform: coupling from the past reached its limit"
    return Extensions(
        order=order, extensions=order._all_named(lines), false_comparabilities=left, k=k, lower_bound=0, method=method,
        uniform=is_uniform,
    )  # fmt: skip
