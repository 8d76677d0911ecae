"""Generators of large orders. Most come with a good pair, whose false comparabilities are the figure to reach."""

from collections.abc import Hashable, Sequence
from random import Random

import networkx

import diametral
from diametral import Poset

Arcs = list[tuple[Hashable, Hashable]]
Planted = tuple[Poset, int]


def shuffled(arcs: Arcs, random: Random) -> Poset:
    """An order whose numbering tells nothing of how it was made."""
    elements = list(dict.fromkeys(x for arc in arcs for x in arc))
    return Poset.from_relations(random.sample(arcs, len(arcs)), random.sample(elements, len(elements)))


def _with_joins(arcs: Arcs, lines: Sequence[list], joined: Arcs, random: Random) -> Planted:
    """Puts a new element above each joined two. In both lines it follows the later of them at once."""
    arcs = arcs + [(end, f"join {i}") for i, ends in enumerate(joined) for end in ends]
    places = [{x: i for i, x in enumerate(line)} for line in lines]
    for i, ends in enumerate(joined):
        for place in places:
            place[f"join {i}"] = max(place[end] for end in ends) + 0.5
    order = shuffled(arcs, random)
    first = sorted(order, key=lambda x: (places[0][x], -places[1][x]))
    rank = {x: i for i, x in enumerate(first)}
    second = sorted(order, key=lambda x: (places[1][x], -rank[x]))
    return order, order.incomparable_pairs - diametral.distance(first, second)


def mesh(sides: Sequence[int], seed: int, *, triangles: bool = False) -> Planted:
    """The vertices of a grid below its edges. The vertices are swept from a corner, or row by row if that is better."""
    grid = networkx.grid_graph(list(sides))
    if triangles:
        grid.add_edges_from([((a, b + 1), (a + 1, b)) for a, b in grid if (a + 1, b + 1) in grid])
    sweeps = sorted(grid, key=lambda v: (sum(v), v)), sorted(grid), sorted(grid, key=lambda v: v[::-1])
    plants = [_with_joins([], (sweep, sweep[::-1]), list(grid.edges), Random(seed)) for sweep in sweeps]
    return min(plants, key=lambda plant: plant[1])


def tree(n: int, seed: int, shape: str) -> Planted:
    """A plane tree, with a join for each fifth node, of two nodes that are at most 30 apart in its drawing."""
    random, plane = Random(seed), networkx.DiGraph()
    parents = [0]
    for x in range(1, n):
        parent = random.randrange(x // 2 if shape == "deep" else 0, x)
        parents.append(parents[parent] if shape == "with hubs" and random.random() < 0.5 else parent)
        plane.add_edge(parents[x], x)
    leftwards = list(networkx.dfs_preorder_nodes(plane, 0))
    rightwards = list(networkx.dfs_postorder_nodes(plane, 0))[::-1]
    near = [tuple(random.sample(leftwards[i : i + 30], 2)) for i in random.choices(range(n - 30), k=n // 5)]
    return _with_joins(list(plane.edges), (leftwards, rightwards), near, random)


def narrow(width: int, n: int, reach: int, seed: int) -> Poset:
    """Chains, and for every second element an arc to another chain that leads up to `reach` places further."""
    random, length = Random(seed), n // width
    arcs: Arcs = [((chain, i), (chain, i + 1)) for chain in range(width) for i in range(length - 1)]
    for _ in range(n // 2):
        (one, other), i = random.sample(range(width), 2), random.randrange(length - reach)
        arcs.append(((one, i), (other, i + random.randint(1, reach))))
    return shuffled(arcs, random)


def blown_up(order: Poset, sizes: Sequence[int]) -> Poset:
    """Each element becomes a chain, whose length is its weight in the search."""
    size = dict(zip(order, sizes, strict=True))
    arcs: Arcs = [((x, i), (x, i + 1)) for x in order for i in range(size[x] - 1)]
    arcs += [((x, size[x] - 1), (y, 0)) for x, y in order.covers]
    return Poset.from_relations(arcs, [(x, i) for x in order for i in range(size[x])])


def fence_beside(order: Poset, n: int) -> Poset:
    """A fence of n elements, whose first one lies below a maximal element of the order."""
    fence: Arcs = [(f"f{i}", f"f{j}") for i in range(0, n, 2) for j in (i - 1, i + 1) if 0 <= j < n]
    top = next(y for _, y in order.covers if not any(order.less(y, z) for z in order))
    return Poset.from_relations([*order.covers, *fence, ("f0", top)])
