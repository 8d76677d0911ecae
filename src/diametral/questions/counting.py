"""The number of linear extensions: the product, over all modules, of the number of their merges."""

import math
from collections.abc import Iterable

from diametral._limits import MOST_DOWNSETS
from diametral.api.arguments import OrderLike, as_order
from diametral.errors import LimitError
from diametral.order.decomposition import decompose
from diametral.order.modular import Kind
from diametral.questions.merges import primes_of
from diametral.questions.recursion import Allowance, try_counting


def count_linear_extensions(order: OrderLike, *, max_downsets: int = MOST_DOWNSETS) -> int:
    """Count the linear extensions (topological orders) exactly.

    Parameters
    ----------
    order
        The order; or a path, a family's name, a `Context` or a networkx `DiGraph` that stands for one.
    max_downsets
        The most downsets of one prime part that may be kept in memory.

    Returns
    -------
    int
        Their number.

    Raises
    ------
    LimitError
        If a prime part needs more downsets, or the order has more than 100,000 elements.

    Notes
    -----
    The problem is #P-complete. Series-parallel orders are quick, and so are narrow and tree-like ones.

    Examples
    --------
    >>> from diametral import families
    >>> count_linear_extensions(families.boolean(4))
    1680384
    """
    skeleton, total = as_order(order)._skeleton, 1
    root = decompose(skeleton)
    for prime in reversed(primes_of(root, skeleton)):  # The largest is the likeliest to be refused.
        if (counted := try_counting(prime, Allowance(max_downsets))) is None:
            raise LimitError(
                f"counting a prime part of {prime.module.size:,} elements needs room for more than {max_downsets:,} "
                "downsets, the limit. Raise it with --max-downsets (max_downsets=...)"
            )
        total *= counted.total()
    for module in root.walk():
        if module.kind == Kind.PARALLEL:
            total *= _interleavings(child.size for child in module.children)
    return total


def _interleavings(sizes: Iterable[int]) -> int:
    """The ways to merge lists of these sizes."""
    ways, total = 1, 0
    for size in sizes:
        total += size
        ways *= math.comb(total, size)
    return ways
