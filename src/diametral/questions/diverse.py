"""A few linear extensions that between them put as many incomparable pairs as possible both ways round."""

from collections.abc import Callable
from functools import partial

from diametral.api.arguments import OrderLike, as_order
from diametral.questions.extension_sets import Extensions, checked_size
from diametral.search.diverse.searching import search
from diametral.search.limits import Limits
from diametral.search.solving import solve


def diverse_extensions(
    order: OrderLike,
    k: int | None = None,
    *,
    time_limit: float | None = 10,
    work_limit: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Extensions:
    """Choose a few linear extensions (topological orders) that run most incomparable pairs both ways round.

    The first extensions reverse most. If fewer than k reverse all pairs, they are repeated.

    Parameters
    ----------
    order
        The order; or a path, a family's name, a `Context` or a networkx `DiGraph` that stands for one.
    k
        How many. By default, as few as can be found that reverse all pairs: a realizer. For 2, this is `solve`.
    time_limit
        The seconds after which the search ends, or None for no limit.
    work_limit
        A limit on counted work, in units of about a millisecond for each thread.
    seed
        The seed of the random choices.
    threads
        How many threads to use; by default, one for each core.
    progress
        Gets the number of pairs that are left, or the size of the realizer; and the lower bound on that.

    Returns
    -------
    Extensions
        The extensions, and whether they are proved optimal.

    Raises
    ------
    DiametralError
        If k is not a whole number of at least 1.
    LimitError
        If the order has more than 100,000 elements; or without k, a prime part of dimension 3 or more has over 5,000.
        Also if k extensions would not fit in memory.

    Notes
    -----
    The problem is NP-hard. Beside the search, it takes O(kn²) time.

    Examples
    --------
    >>> from diametral import families
    >>> print(diverse_extensions(families.standard(5), 3))
    3 extensions leave 2 of 25 incomparable pairs unreversed, which is optimal
    >>> len(diverse_extensions(families.standard(5)))
    5
    """
    order = as_order(order)
    k = None if k is None else checked_size(k, order)
    limits, apart = Limits.of(time_limit, work_limit, seed, threads), order.incomparable_pairs
    found = partial(Extensions, order=order, k=k)
    if k == 1:
        return found(
            extensions=(order.elements,), false_comparabilities=apart, lower_bound=apart, method="any extension"
        )
    if k == 2:
        result = solve(
            order, time_limit=time_limit, work_limit=work_limit, seed=seed, threads=threads,
            progress=lambda now: progress(apart - now.lower_bound, apart - now.upper_bound) if progress else None,
        )  # fmt: skip
        assert result.pair is not None
        return found(
            extensions=result.pair, false_comparabilities=apart - result.lower_bound,
            lower_bound=apart - result.upper_bound, method=result.method, interrupted=result.interrupted,
        )  # fmt: skip
    outcome = search(order._skeleton, k, limits, progress)
    if outcome.floor > outcome.cost:
        raise AssertionError("the extensions contradict the bound; please report this order")
    return found(
        extensions=order._all_named(outcome.lines), false_comparabilities=0 if k is None else outcome.cost,
        lower_bound=outcome.floor, method="conflicts among critical pairs", interrupted=outcome.interrupted,
    )  # fmt: skip
