"""The number of linear extensions: the product, over all modules, of the number of their merges."""

import math
from collections.abc import Iterable

from diametral import _core
from diametral.errors import LimitError
from diametral.order.decomposition import decompose
from diametral.order.modular import ModuleKind
from diametral.order.poset import Poset
from diametral.questions.merges import primes_of
from diametral.questions.recursion import Allowance, try_counting


def count_linear_extensions(order: Poset, *, max_downsets: int, stop: _core.Stop | None = None) -> int:
    """Count the linear extensions (topological orders) exactly."""
    skeleton, total = order._skeleton, 1
    root = decompose(skeleton)
    for prime in reversed(primes_of(root, skeleton)):  # The largest is the likeliest to be refused.
        if (counted := try_counting(prime, Allowance(max_downsets, stop or _core.Stop()))) is None:
            raise LimitError(
                f"counting a prime part of {prime.module.size:,} elements needs room for more than {max_downsets:,} "
                "downsets, the limit. Raise it with --max-downsets (max_downsets=...)"
            )
        total *= counted.total()
    for module in root.walk():
        if module.kind == ModuleKind.PARALLEL:
            total *= _interleavings(child.size for child in module.children)
    return total


def _interleavings(sizes: Iterable[int]) -> int:
    """The ways to merge lists of these sizes."""
    ways, total = 1, 0
    for size in sizes:
        total += size
        ways *= math.comb(total, size)
    return ways
