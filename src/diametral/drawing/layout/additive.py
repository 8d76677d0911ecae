"""Diagrams with parallel edges, for the distributive lattices of the paper's theorem.

Each join-irreducible has a vector, and a downset lies at the sum of its members' vectors. If along σ each u exceeds the
sum of the earlier ones that are incomparable to it, incomparable downsets are in the order of L_σ; likewise v and σ̄.
So the diagram is that of a diametral pair, whatever the excesses are.
"""

from collections.abc import Iterator
from itertools import count
from random import Random

from diametral.drawing.layout.coordinates import Coordinates
from diametral.order.decomposition import decompose
from diametral.order.lattice import Birkhoff
from diametral.order.modular import Module, ModuleKind, Outline
from diametral.order.realizers import prime_realizer
from diametral.order.skeleton import Pair, Skeleton, inverse, members

_MOST_EXCESS = 2  # In units. A random excess is at most this, so that the edges stay of comparable lengths.
# The coordinate of a vector that has no earlier rival to exceed is drawn from these. Most often it is 0, which lays
# the edge along a side of the cones.
_LEANS = 0, 0, 1, 2
_UPRIGHT_SHARE = 0.75  # Of the usual excess, for both coordinates of an upright edge, which would else be the longest.


def _lengths(base: Skeleton, sigma: list[int], excess: list[int], lean: int) -> list[int]:
    lengths, earlier = [0] * base.n, 0
    for x in sigma:
        if rivals := earlier & ~base.down[x]:
            lengths[x] = sum(lengths[y] for y in members(rivals)) + excess[x]
        else:
            lengths[x] = lean
        earlier |= 1 << x
    return lengths


def _places(sigma: list[int], elements: list[int]) -> Iterator[int]:
    return map(inverse(sigma).__getitem__, elements)


def _sums(lattice: Birkhoff, lengths: list[int]) -> list[int]:
    sums = [0]
    for x in range(1, lattice.lattice.n):
        y = lattice.lattice.lower_covers[x][0]
        sums.append(sums[y] + lengths[(lattice.downsets[x] ^ lattice.downsets[y]).bit_length() - 1])
    return sums


def diagrams(lattice: Birkhoff, unit: int, random: Random) -> Iterator[Coordinates]:
    """The tightest diagram, and then random ones without end. The base must have dimension at most 2."""
    base = lattice.base
    root = decompose(base)
    realizers = {m: prime_realizer(m.quotient(base)) for m in root.walk() if m.kind == ModuleKind.PRIME}
    # The members of a chain that is a module share one vector, so that its edges line up.
    leader = list(range(base.n))
    for x, y in base.covers():
        if len(base.upper_covers[x]) == len(base.lower_covers[y]) == 1:
            leader[y] = leader[x]
    outline = Outline(root)
    for attempt in count():
        arranged: dict[Module, Pair] = {}
        for module in root.walk():
            if pair := realizers.get(module):
                arranged[module] = pair[::-1] if attempt and random.getrandbits(1) else pair
            elif module.kind == ModuleKind.PARALLEL and attempt:
                line = random.sample(range(len(module.children)), len(module.children))
                arranged[module] = line, line[::-1]
        sigmas = outline.assemble(arranged)
        # Equal excesses from either end make the diagram symmetric where the lattice is.
        usual = random.randint(1, _MOST_EXCESS * unit) if attempt else unit
        draws = [random.randint(1, _MOST_EXCESS * unit) if attempt % 2 else usual for _ in range(base.n)]
        lean = random.choice(_LEANS) if attempt else 0
        us, vs = (_lengths(base, sigma, [draws[place] for place in _places(sigma, leader)], lean) for sigma in sigmas)
        for x in range(base.n):
            if (base.up[x] | base.down[x]).bit_count() == base.n - 1:
                us[x] = vs[x] = max(1, int(_UPRIGHT_SHARE * usual))
        yield _sums(lattice, us), _sums(lattice, vs)
