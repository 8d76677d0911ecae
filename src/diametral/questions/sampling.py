"""Uniformly random linear extensions. Each prime module is drawn by counting, or else by coupling from the past."""

import math
from random import Random

import numpy as np

from diametral import _core
from diametral.errors import LimitError
from diametral.order.decomposition import decompose
from diametral.order.poset import Poset
from diametral.questions.coupling import coupled_merges
from diametral.questions.extension_sets import Extensions, checked_size
from diametral.questions.merges import dealt_places, light_places, primes_of
from diametral.questions.recursion import Allowance, try_counting
from diametral.search.limits import Limits

# Counting gets at least so long under any time limit. For a narrow order, it is the only way to uniform extensions.
_SECONDS_FOR_COUNTING = 1


def random_linear_extensions(
    order: Poset,
    k: int,
    *,
    seed: int,
    max_downsets: int,
    time_limit: float | None,
    work_limit: int | None,
    threads: int | None,
) -> Extensions:
    """Draw linear extensions at random: independently, and each with exactly the same chance."""
    k = checked_size(k, order)
    limits = Limits.of(time_limit, work_limit, seed, threads)
    random, root = Random(limits.seed), decompose(order._skeleton)
    seconds = math.inf if time_limit is None else time_limit
    allowance, drawn, uncounted = Allowance(max_downsets, _core.Stop(max(seconds, _SECONDS_FOR_COUNTING))), {}, []
    for prime in primes_of(root, order._skeleton):
        if counted := try_counting(prime, allowance):
            drawn[prime.module] = light_places(prime.module, counted.merges(k, random.getrandbits(64)))
        else:
            uncounted.append(prime)

    for prime in uncounted:
        share = prime.module.size / sum(other.module.size for other in uncounted)
        merges = coupled_merges(
            prime, k, random.getrandbits(64), share * seconds, share * limits.budget, limits.threads
        )
        if merges is None:
            remedy = "--time-limit (time_limit=...)"
            if work_limit is not None:
                remedy = "--work-limit, or give only a --time-limit (work_limit=..., time_limit=...)"
            raise LimitError(
                f"no uniform extension of a prime part of {prime.module.size:,} elements was found within the limit. "
                f"Keep the seed, and raise {remedy}. For a narrow order, a higher --max-downsets may do too"
            )
        drawn[prime.module] = light_places(prime.module, merges)

    lines = np.argsort(dealt_places(root, drawn, k, random.getrandbits(64)), axis=1).tolist()
    left = _core.count_alike(lines, [1] * len(order)) - (math.comb(len(order), 2) - order.incomparable_pairs)
    method = f"drawn uniformly, by {'coupling from the past' if uncounted else 'counting'}"
    return Extensions(
        order=order, extensions=order._all_named(lines), false_comparabilities=left, k=k, lower_bound=0, method=method,
        uniform=True,
    )  # fmt: skip
