"""The number of linear extensions, and extensions drawn at random.

An extension of an order is one of each module, and a way to merge those. Series modules merge in one way, and parallel
ones in all. Those of a prime module merge as chains of their sizes would, and only that needs the recursion.
"""

import math
from collections.abc import Callable
from random import Random

import numpy as np

from diametral import _core
from diametral._workers import plain_seed, whole_number
from diametral.errors import LimitError
from diametral.order.accepting import OrderLike, as_order
from diametral.order.decomposition import decompose
from diametral.order.modular import Kind, Module
from diametral.order.skeleton import Skeleton, inverse
from diametral.questions.extension_sets import Extensions
from diametral.questions.recursion import Recursion, dealt, interleavings

MOST_DOWNSETS = 500_000
_LARGEST_COUNTED = 20_000  # Elements of a prime module. The recursion keeps a row of bits for each.
_BURN_IN = 5  # Times the sweeps between two samples.
_SWEEPS_FOR_AN_ELEMENT = 10
_FEWEST_SWEEPS = 4
_WORK_FOR_A_SAMPLE = 2e8  # Counted steps of about a nanosecond.

Draw = Callable[[Random], list[int]]  # Gives each element's place in an extension.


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
    for module in decompose(skeleton).walk():
        if module.kind == Kind.PARALLEL:
            total *= interleavings(child.size for child in module.children)
        elif module.kind == Kind.PRIME:
            total *= _recursion(_with_chains(module, skeleton), max_downsets)[0]
    return total


def random_linear_extensions(
    order: OrderLike, k: int = 1, *, seed: int = 0, max_downsets: int = MOST_DOWNSETS
) -> Extensions:
    """Draw linear extensions at random.

    They are independent and uniform where `count_linear_extensions` can count them. A prime part that is too large for
    that is drawn by a Markov chain. That tends to the uniform distribution, but how near it comes is not known.

    Parameters
    ----------
    order
        The order; or a path, a family's name, a `Context` or a networkx `DiGraph` that stands for one.
    k
        How many.
    seed
        The seed of the random choices.
    max_downsets
        The most downsets of one prime part that may be kept in memory.

    Returns
    -------
    Extensions
        The extensions. Its `uniform` is False if a Markov chain was used.

    Raises
    ------
    DiametralError
        If k is not a whole number of at least 1.
    LimitError
        If the order has more than 100,000 elements. `limits` raises that.

    Notes
    -----
    It costs one count, and a walk through the downsets for each extension.

    Examples
    --------
    >>> from diametral import families
    >>> drawn = random_linear_extensions(families.chevron(), 5, seed=1)
    >>> len(drawn), drawn.uniform
    (5, True)
    """
    order, k, random = as_order(order), whole_number(k, "the number of extensions"), Random(plain_seed(seed))
    skeleton, root = order._skeleton, decompose(order._skeleton)
    draws: dict[Module, Draw] = {}
    is_uniform = True
    for module in (module for module in root.walk() if module.kind == Kind.PRIME):
        chained = _with_chains(module, skeleton)
        try:
            draws[module] = _recursion(chained, max_downsets)[1]
        except LimitError:
            draws[module], is_uniform = _markov_chain(chained, random), False
    lines = [_drawn(root, draws, random) for _ in range(k)]
    left = _core.count_alike(lines, [1] * len(order)) - (math.comb(len(order), 2) - order.incomparable_pairs)
    method = "drawn uniformly, by counting" if is_uniform else "drawn by a Markov chain, so not exactly uniformly"
    return Extensions(
        order=order, extensions=order._all_named(lines), false_comparabilities=left, k=k, lower_bound=0, method=method,
        uniform=is_uniform,
    )  # fmt: skip


def _with_chains(module: Module, order: Skeleton) -> Skeleton:
    """Its quotient, with a chain in place of each child. The chains are numbered one after another."""
    quotient = module.quotient(order)
    ends = np.cumsum([child.size for child in module.children])
    starts = np.concatenate([[0], ends[:-1]])
    within = np.setdiff1d(np.arange(module.size), ends - 1)
    lower, upper = (
        np.concatenate([within, ends[quotient.lower] - 1]),
        np.concatenate([within + 1, starts[quotient.upper]]),
    )
    return Skeleton(module.size, lower, upper)


def _recursion(order: Skeleton, most: int) -> tuple[int, Draw]:
    """From the top and from the bottom in turn, since one of them may meet far fewer sets than the other."""
    if order.n > _LARGEST_COUNTED:
        raise LimitError(
            f"extensions are counted for prime parts of up to {_LARGEST_COUNTED:,} elements, and one has {order.n:,}"
        )
    both = Recursion(order), Recursion(order.dual())
    steps = [recursion.steps() for recursion in both]
    while both[0].stored + both[1].stored <= most:
        if next(steps[0], both) is both:
            return both[0].total, both[0].draw
        if next(steps[1], both) is both:
            return both[1].total, lambda random: [order.n - 1 - place for place in reversed(both[1].draw(random))]
    raise LimitError(
        f"counting a prime part of {order.n:,} elements needs more than {most:,} downsets, the limit. "
        "Raise it with --max-downsets (max_downsets=...)"
    )


def _markov_chain(order: Skeleton, random: Random) -> Draw:
    """A sweep takes each element out, and puts it back in any place where it may stand."""
    start = list(range(order.n))
    chain = _core.Annealer(order.lower, order.upper, [1] * order.n, (start, start), random.getrandbits(64))
    stop = _core.Stop()

    def sweep(count: int) -> None:
        for _ in range(count):  # One at a time, for Ctrl-C.
            chain.shuffle(stop)

    sweep(1)
    between = max(_FEWEST_SWEEPS, min(_SWEEPS_FOR_AN_ELEMENT * order.n, int(_WORK_FOR_A_SAMPLE / chain.work)))
    sweep(_BURN_IN * between)

    def draw(_: Random) -> list[int]:
        sweep(between)
        return inverse(chain.pair[0])

    return draw


def _drawn(root: Module, draws: dict[Module, Draw], random: Random) -> list[int]:
    """Each module shares out its places among its children."""
    line = [0] * root.size
    stack = [(root, list(range(root.size)))]
    while stack:
        module, places = stack.pop()
        sizes = [child.size for child in module.children]
        if module.kind == Kind.LEAF:
            line[places[0]] = module.least
        elif module.kind == Kind.PARALLEL:
            stack += zip(module.children, dealt(places, sizes, random), strict=True)
        else:
            if module.kind == Kind.PRIME:
                places = [places[i] for i in draws[module](random)]
            ends = np.cumsum(sizes).tolist()
            stack += ((child, places[end - child.size : end]) for child, end in zip(module.children, ends, strict=True))
    return line
