"""Every diametral pair, and their number.

Where a module's quotient has dimension at most 2, the diametral pairs reverse all that is incomparable across its
children, which keeps each child together. So they are a product over the modules: one arrangement for a series, k! for
k parallel children, and two for a prime quotient. In a prime module of higher dimension the children may interleave,
so its pairs are enumerated whole, by the SAT engine. The pairs of a downset lattice of a 2-dimensional order are the
revlex pairs of that order's realizers, by the paper's uniqueness theorem.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import permutations

from diametral import _core
from diametral.downset_lattices.building import downset_lattice
from diametral.downset_lattices.recognising import settled_by_theorem
from diametral.downset_lattices.revlex import revlex_pair
from diametral.errors import LimitError
from diametral.order.decomposition import decompose
from diametral.order.extensions import critical
from diametral.order.modular import Module, ModuleKind, Outline, leaf
from diametral.order.named import Extension
from diametral.order.poset import Poset
from diametral.order.realizers import find_realizer, prime_realizer
from diametral.order.skeleton import Pair, Skeleton, inverse
from diametral.search.bounds.evidence import Step
from diametral.search.bounds.proof import Proof, Prover
from diametral.search.limits import Limits
from diametral.search.pairs.schedule import PairSearch
from diametral.search.part import Part
from diametral.search.solving import searchable_lattice
from diametral.search.work import WorkCounter

# The largest prime module of dimension 3 or more whose pairs are listed. That needs a proof by SAT, which is out of
# reach for large ones.
_MOST_ELEMENTS = 100
_WORK_FOR_PACKING = 10**8  # So many steps of packing are enough for all obstructions of a module of that size.


def diametral_pairs(order: Poset, *, downsets: bool, time_limit: float | None) -> Iterator[tuple[Extension, Extension]]:
    """List every diametral pair, as they are found."""
    order = downset_lattice(order) if downsets else order
    return (
        (order._named(a), order._named(b))
        for a, b in _all_pairs(order._skeleton, lambda: Limits.of(time_limit, None, 0, None).stop)
    )


def count_diametral_pairs(order: Poset, *, downsets: bool, time_limit: float | None) -> int:
    """Count the unordered diametral pairs."""
    stop = Limits.of(time_limit, None, 0, None).stop
    skeleton = order._skeleton
    if downsets and not find_realizer(skeleton):
        skeleton = searchable_lattice(order)._skeleton
    elif not downsets and (settled := settled_by_theorem(skeleton)):
        skeleton = settled.lattice.base
    choices = _Choices(skeleton, lambda: stop)
    ordered = math.prod(
        math.factorial(len(module.children)) if module.kind == ModuleKind.PARALLEL else 2 * sum(1 for _ in unordered())
        for module, unordered in choices.unordered.items()
    )
    return max(1, ordered // 2)


def is_diametrally_reversing(order: Poset, *, time_limit: float | None) -> bool:
    """Tell whether every extension in a diametral pair reverses a critical pair."""
    skeleton, stop = order._skeleton, Limits.of(time_limit, None, 0, None).stop
    if find_realizer(skeleton) or settled_by_theorem(skeleton):
        return order.incomparable_pairs > 0
    pairs = list(critical(skeleton))
    places = (inverse(line) for pair in _all_pairs(skeleton, lambda: stop) for line in pair)
    for place in places:
        if stop.reached():
            raise _out_of_time()
        if not any(place[x] > place[y] for x, y in pairs):
            return False
    return True


def _out_of_time() -> LimitError:
    return LimitError("the exhaustive search for diametral pairs ran out of time. Raise --time-limit (time_limit=...)")


def _all_pairs(order: Skeleton, timing: Callable[[], _core.Stop]) -> Iterator[Pair]:
    if settled := settled_by_theorem(order):
        lattice = settled.lattice
        return (revlex_pair(lattice, sigmas) for sigmas in _Choices(lattice.base, timing).pairs())
    return _Choices(order, timing).pairs()


class _Choices:
    """For each module that has a choice, a way to list the unordered pairs of arrangements of its children."""

    def __init__(self, order: Skeleton, timing: Callable[[], _core.Stop]) -> None:
        self.root = decompose(order)
        self.unordered: dict[Module, Callable[[], Iterator[Pair]]] = {}
        for module in self.root.walk():
            if module.kind == ModuleKind.PARALLEL:
                self.unordered[module] = partial(_reversals, len(module.children))
            elif module.kind == ModuleKind.PRIME and (realizer := prime_realizer(module.quotient(order))):
                self.unordered[module] = [realizer].__iter__
            elif module.kind == ModuleKind.PRIME:
                if module.size > _MOST_ELEMENTS:
                    raise LimitError(
                        f"the order has a prime part of dimension 3 or more with {module.size:,} elements; "
                        f"all diametral pairs are listed only up to {_MOST_ELEMENTS}"
                    )
                elements = module.elements()
                module.children = [leaf(x) for x in elements]
                self.unordered[module] = partial(_enumerated, order.induced(elements), timing)

    def pairs(self) -> Iterator[Pair]:
        """The first module's arrangement fixes which extension comes first, and all others go both ways."""
        sources = [partial(_both_ways, source) if i else source for i, source in enumerate(self.unordered.values())]
        outline = Outline(self.root)
        return (outline.assemble(dict(zip(self.unordered, chosen, strict=True))) for chosen in _product(sources))


def _reversals(k: int) -> Iterator[Pair]:
    for first in range(k):
        for last in reversed(range(first + 1, k)):
            for middle in permutations(x for x in range(k) if x not in (first, last)):
                yield [first, *middle, last], [last, *reversed(middle), first]


def _both_ways(source: Callable[[], Iterator[Pair]]) -> Iterator[Pair]:
    for first, second in source():
        yield first, second
        yield second, first


def _product(sources: Sequence[Callable[[], Iterator[Pair]]]) -> Iterator[list[Pair]]:
    """Unlike `itertools.product`, this stores no factor. None is empty."""
    running = [source() for source in sources]
    current = [next(factor) for factor in running]
    while True:
        yield current
        for i in reversed(range(len(sources))):
            if following := next(running[i], None):
                running[i + 1 :] = [source() for source in sources[i + 1 :]]
                current[i:] = [following, *map(next, running[i + 1 :])]
                break
        else:
            return


def _enumerated(order: Skeleton, timing: Callable[[], _core.Stop]) -> Iterator[Pair]:
    stop = timing()
    part, counter = Part(order, [1] * order.n, _core.Stop()), WorkCounter(0, math.inf, math.inf)
    for _ in PairSearch(part, counter, 0).opening():
        pass
    packing = _core.pack(order.matrix, part.weights, part.pair, 0, _WORK_FOR_PACKING, _core.Stop())
    start = Proof([Step(*obstruction) for obstruction in packing.obstructions()])
    for pair in Prover(part, counter, start, 0, enough=part.total + 1).optima():
        if stop.reached():
            raise _out_of_time()
        if pair:
            yield pair
            stop = timing()
