"""The recursion over the downsets of a prime module, which counts its merges. `cpp/questions/recursion.hpp` has it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from diametral import _core
from diametral._progress import report
from diametral._workers import check_limit
from diametral.order.arrays import Floats, Ints
from diametral.order.residues import from_residues, primes_beyond
from diametral.questions import census
from diametral.questions.merges import PLACES_AT_ONCE, Prime, plain_merge

# Each direction is first tried with this share of the limit on downsets, as one may need far fewer.
_SHARE_OF_A_TRIAL = 1 / 8
_MOST_NUMBERED = 1 << 30  # The most downsets under any limit, since the core numbers them with 31 bits.


@dataclass
class Allowance:
    """What recursions may use: downsets for each of them; time and counted work for all together."""

    downsets: int
    stop: _core.Stop = field(default_factory=_core.Stop)
    work: float = math.inf
    spent: float = 0

    def __post_init__(self) -> None:
        check_limit(self.downsets, "max_downsets")

    def finishes(self, recursion: _core.Recursion, share: float = 1) -> bool:
        """Each gets one slice of work in any case, which is enough for a small order."""
        most = int(min(self.downsets, _MOST_NUMBERED) * share)
        while recursion.room <= most:
            before, is_finished = recursion.work, recursion.advance(most)
            self.spent += recursion.work - before
            if is_finished:
                return True
            if self.stop.reached() or self.spent >= self.work:
                break
            report(f"counting: {recursion.room:,} downsets")
        return False


@dataclass(frozen=True)
class Counted:
    """A finished recursion on the chains of a prime module. If it `is_dual`, its extensions run from top to bottom."""

    prime: Prime
    recursion: _core.Recursion
    is_dual: bool

    def total(self) -> int:
        """The number of merges."""
        moduli = list(primes_beyond(4 << math.ceil(self.recursion.bits())))  # Room for a sign, and for rounding.

        def residues() -> Iterator[tuple[int, int]]:
            for done, modulus in enumerate(moduli):
                report("counting", done / len(moduli))
                yield self.recursion.count_modulo(modulus), modulus

        return from_residues(residues())

    def mean_ends(self) -> Floats:
        """The mean coordinates of the first and the last member of each child, as two rows."""
        means = self.recursion.mean_coordinates()
        return (1 - means if self.is_dual else means)[self.prime.chain_ends]

    def merges(self, count: int, seed: int) -> Ints:
        """Independent and uniform ones, a row for each."""
        size = self.prime.module.size
        step = max(1, PLACES_AT_ONCE // size)
        drawn = [self.recursion.draw(seed, first, min(step, count - first)) for first in range(0, count, step)]
        lines = np.concatenate(drawn).reshape(count, size)
        return plain_merge(self.prime.module)[lines[:, ::-1] if self.is_dual else lines]


def try_counting(prime: Prime, allowance: Allowance) -> Counted | None:
    """From the top or from the bottom; None if neither finishes."""
    hopeful = [is_dual for is_dual in (False, True) if not _is_hopeless(prime, is_dual, allowance.downsets)]
    if not hopeful:
        return None
    order = prime.with_chains()
    arcs = {False: (order.lower, order.upper), True: (order.upper, order.lower)}
    begun = {is_dual: _core.Recursion(order.matrix, *arcs[is_dual], True) for is_dual in hopeful}
    for is_dual in hopeful:
        if allowance.finishes(begun[is_dual], _SHARE_OF_A_TRIAL):
            return Counted(prime, begun[is_dual], is_dual)
    for is_dual in hopeful:
        recursion = begun.pop(is_dual)  # So that a failed one is freed before the next grows.
        if allowance.finishes(recursion):
            return Counted(prime, recursion, is_dual)
    return None


def _is_hopeless(prime: Prime, is_dual: bool, most: int) -> bool:
    """Whether the recursion would surely meet more downsets than `most`."""
    if sum(math.log1p(size) for size in prime.sizes) <= math.log(max(1, most)):  # A downset cuts each chain once.
        return False
    quotient, sizes = (prime.quotient.dual(), prime.sizes[::-1]) if is_dual else (prime.quotient, prime.sizes)
    if census.by_tops(quotient) > most or census.by_levels(quotient, sizes, most) > most:
        return True
    if prime.module.size > census.LARGEST_BRANCHED:
        return False
    order = prime.with_chains()
    return census.by_branching(order.dual() if is_dual else order, most) > most
