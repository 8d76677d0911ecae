"""The diameter of the downset lattice of a 2-dimensional order, without building the lattice."""

from collections import Counter
from collections.abc import Callable
from typing import Literal, get_args

from diametral._workers import worker_count
from diametral.downset_lattices.formulas import Counts, in_parallel, in_series
from diametral.downset_lattices.identity import by_identity
from diametral.downset_lattices.kernel import Kernel
from diametral.downset_lattices.paths import permutation_of, require_realizer
from diametral.downset_lattices.recurrence import by_recurrence
from diametral.errors import DiametralError
from diametral.order.decomposition import decompose
from diametral.order.modular import Module, ModuleKind
from diametral.order.poset import Poset
from diametral.order.skeleton import Pair, inverse

Method = Literal["auto", "kernel", "identity", "recurrence"]


def downset_diameter(
    order: Poset, *, method: Method, threads: int | None, progress: Callable[[float], None] | None
) -> int:
    """Count the linear extension diameter of a lattice of downsets, without building the lattice."""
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
            return by_identity(permutation_of(realizer), Kernel(threads, progress))
        case "identity":
            return by_identity(permutation_of(realizer))
        case "recurrence":
            terms = by_recurrence(permutation_of(realizer))
            return Counts(terms.beta, terms.diameter)
    raise DiametralError(f"unknown method {method!r}; choose from {', '.join(get_args(Method))}")


def _by_parts(root: Module, realizer: Pair, threads: int, progress: Callable[[float], None] | None) -> Counts:
    modules = list(root.walk(lambda module: module.kind != ModuleKind.PRIME))
    work = sum(module.size**2 for module in modules if module.kind == ModuleKind.PRIME)
    done = 0
    first, second = map(inverse, realizer)
    counts: dict[Module, Counts] = {}

    def report(fraction: float) -> None:
        if progress:
            progress((done + fraction * module.size**2) / work)

    for module in reversed(modules):
        if module.kind == ModuleKind.LEAF:
            counts[module] = Counts(2, 0)
        elif module.kind == ModuleKind.SERIES:
            counts[module] = in_series(map(counts.pop, module.children))
        elif module.kind == ModuleKind.PARALLEL:
            counts[module] = in_parallel(Counter(map(counts.pop, module.children)))
        else:
            # A strong module is an interval of both extensions.
            places = [second[x] for x in sorted(module.elements(), key=first.__getitem__)]
            start = min(places)
            counts[module] = by_identity([place - start for place in places], Kernel(threads, report))
            done += module.size**2
    return counts[root]
