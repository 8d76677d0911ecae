"""The diameter of the downset lattice of a 2-dimensional order, without building the lattice."""

from collections import Counter
from collections.abc import Callable
from typing import Literal, get_args

from diametral._workers import worker_count
from diametral.api.arguments import OrderLike, as_order
from diametral.downset_lattices.formulas import Counts, in_parallel, in_series
from diametral.downset_lattices.identity import by_identity
from diametral.downset_lattices.kernel import Kernel
from diametral.downset_lattices.paths import ranks, require_realizer
from diametral.downset_lattices.recurrence import by_recurrence
from diametral.errors import DiametralError
from diametral.order.decomposition import decompose
from diametral.order.modular import Kind, Module
from diametral.order.skeleton import Pair, inverse

Method = Literal["auto", "kernel", "identity", "recurrence"]


def downset_diameter(
    order: OrderLike,
    *,
    method: Method = "auto",
    threads: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> int:
    """Count the linear extension diameter of a lattice of downsets, without building the lattice.

    Parameters
    ----------
    order
        The order; or a path, a family's name, a `Context` or a networkx `DiGraph` that stands for one.
    method
        `"auto"` splits series and parallel parts off by formulas, and gives the rest to `"kernel"`, which is the
        compiled identity. `"identity"` is the same in Python, and `"recurrence"` is the paper's algorithm.
    threads
        How many threads to use; by default, one for each core.
    progress
        Gets the share of the kernel's work that is done.

    Returns
    -------
    int
        The diameter of the order's lattice of downsets.

    Raises
    ------
    DiametralError
        If the order has dimension 3 or more.
    LimitError
        If the order has more than 100,000 elements. `limits` raises that.

    Notes
    -----
    The identity takes O(n² log n) operations on large integers, and the recurrence O(n⁵).

    References
    ----------
    S. Felsner and M. Massow, *Linear Extension Diameter of Downset Lattices of 2-Dimensional Posets*, arXiv:0907.1793.

    Examples
    --------
    >>> from diametral import Poset
    >>> downset_diameter(Poset.from_permutation([2, 4, 1, 3]))
    5
    """
    order = as_order(order)
    root = decompose(order._skeleton)
    realizer = require_realizer(order._skeleton, root)
    return lattice_counts(root, realizer, method, worker_count(threads), progress).diameter


def lattice_counts(
    root: Module, realizer: Pair, method: Method, threads: int, progress: Callable[[float], None] | None
) -> Counts:
    match method:
        case "auto":
            return _by_parts(root, realizer, threads, progress)
        case "kernel":
            return by_identity(ranks(realizer), Kernel(threads, progress))
        case "identity":
            return by_identity(ranks(realizer))
        case "recurrence":
            terms = by_recurrence(ranks(realizer))
            return Counts(terms.beta, terms.diameter)
    raise DiametralError(f"unknown method {method!r}; choose from {', '.join(get_args(Method))}")


def _by_parts(root: Module, realizer: Pair, threads: int, progress: Callable[[float], None] | None) -> Counts:
    modules = list(root.walk(lambda module: module.kind != Kind.PRIME))
    work = sum(module.size**2 for module in modules if module.kind == Kind.PRIME)
    done = 0
    first, second = map(inverse, realizer)
    counts: dict[Module, Counts] = {}

    def report(fraction: float) -> None:
        if progress:
            progress((done + fraction * module.size**2) / work)

    for module in reversed(modules):
        if module.kind == Kind.LEAF:
            counts[module] = Counts(2, 0)
        elif module.kind == Kind.SERIES:
            counts[module] = in_series(map(counts.pop, module.children))
        elif module.kind == Kind.PARALLEL:
            counts[module] = in_parallel(Counter(map(counts.pop, module.children)))
        else:
            # A strong module is an interval of both extensions.
            places = [second[x] for x in sorted(module.elements(), key=first.__getitem__)]
            start = min(places)
            counts[module] = by_identity([place - start for place in places], Kernel(threads, report))
            done += module.size**2
    return counts[root]
