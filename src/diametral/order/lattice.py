"""Recognising lattices, and Birkhoff's correspondence between distributive lattices and orders."""

from collections import Counter
from dataclasses import dataclass
from itertools import chain, combinations

import numpy as np

from diametral._limits import check
from diametral.order.skeleton import Skeleton, members


@dataclass(frozen=True)
class Birkhoff:
    """`lattice` is the lattice of downsets of `base`; its element x is the downset `downsets[x]`, as a bitset."""

    lattice: Skeleton
    base: Skeleton
    downsets: list[int]


def _is_bounded(order: Skeleton) -> bool:
    return all(np.count_nonzero(np.bincount(ends)) == order.n - 1 for ends in (order.lower, order.upper))


def is_lattice(order: Skeleton) -> bool:
    """A bounded order is a lattice if any two upper covers of an element have a join. The empty order is none."""
    if not _is_bounded(order):
        return False
    up = order.up
    for covers in order.upper_covers:
        upsets = Counter(up[x] for x in covers)  # Covers with the same elements above them are tried once.
        for a, b in chain(combinations(upsets, 2), ((a, a) for a, count in upsets.items() if count > 1)):
            common = a & b
            least = common & -common
            if up[least.bit_length() - 1] != common ^ least:
                return False
    return True


def _addable(base: Skeleton, downset: int, addable_before: int, added: int) -> int:
    """The minimal elements outside a downset, from those outside the downset that lacked `added`."""
    freed = sum(1 << y for y in base.upper_covers[added] if not base.down[y] & ~downset)
    return addable_before ^ 1 << added | freed


def _minimal(base: Skeleton) -> int:
    return sum(1 << x for x, below in enumerate(base.lower_covers) if not below)


def as_distributive(order: Skeleton) -> Birkhoff | None:
    """The order as the downsets of its join-irreducibles, or None if it is no distributive lattice.

    An order past the limit on matrices is not tried.

    Send each element to the set of irreducibles below it. If that map is one-to-one, and the upper covers of each
    element go to exactly the downsets with one more member, it is an isomorphism.
    """
    if not _is_bounded(order) or not order.may_have_matrix:
        return None
    heights = np.array(order.heights)
    if (heights[order.upper] - heights[order.lower] != 1).any():  # It is graded. This spares other orders the rest.
        return None
    irreducibles = [x for x, below in enumerate(order.lower_covers) if len(below) == 1]
    if len(irreducibles) != sum(len(above) == 1 for above in order.upper_covers):
        return None
    base = order.induced(irreducibles)
    number = {x: i for i, x in enumerate(irreducibles)}
    downsets, addable = [0], [_minimal(base)]
    for x in range(1, order.n):
        below = order.lower_covers[x]
        downset = downsets[below[0]] | (1 << number[x] if x in number else downsets[below[1]])
        if any((downset ^ downsets[y]).bit_count() != 1 or downsets[y] & ~downset for y in below):
            return None
        downsets.append(downset)
        addable.append(_addable(base, downset, addable[below[0]], (downset ^ downsets[below[0]]).bit_length() - 1))
    if len(set(downsets)) < order.n or any(
        a.bit_count() != len(b) for a, b in zip(addable, order.upper_covers, strict=True)
    ):
        return None
    return Birkhoff(order, base, downsets)


def downsets_of(base: Skeleton) -> Birkhoff:
    """Build the lattice of downsets, by size. Stops at the limit on elements."""
    subject = "the lattice of downsets"
    downsets, addable, number = [0], [_minimal(base)], {0: 0}
    lower: list[int] = []
    upper: list[int] = []
    for i, downset in enumerate(downsets):
        check("matrix", max(len(downsets), 1 << addable[i].bit_count()), subject, exact=False)
        for x in members(addable[i]):
            larger = downset | 1 << x
            if number.setdefault(larger, len(downsets)) == len(downsets):
                downsets.append(larger)
                addable.append(_addable(base, larger, addable[i], x))
            lower.append(i)
            upper.append(number[larger])
    return Birkhoff(Skeleton(len(downsets), lower, upper), base, downsets)
