"""Places from left to right that keep covers short: linear arrangements of the cover graph.

A pair has few false comparabilities if few elements stand between the ends of each cover. Local moves cannot unfold a
large graph; these methods see all of it at once.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from diametral import _core
from diametral.order.arrays import Floats, Indices
from diametral.order.skeleton import Skeleton


@dataclass(frozen=True)
class Multilevel:
    coarsest: int = 150
    """Coarsening stops at so many vertices, for which a dense eigensolver takes a few milliseconds."""
    directions: int = 6
    """So many mixtures of the two lowest eigenvectors are compared. On a square mesh, only the diagonals are good."""
    steps: int = 24
    """Each level is relaxed in so many steps, so that the softness falls gradually from its first value to its last."""
    first_softness: float = 0.3
    """An edge pulls by its length while it is shorter than the softness, and evenly beyond. The softness begins at this
    share of the line, so that a level begins as a spectral method."""
    last_softness: float = 0.3
    """The softness ends at this share of the mean edge, so that a level ends by minimising the sum of lengths."""
    join_share: float = 0.5
    """This share of the vertices is drawn at random to join neighbours. Those stay put, so no chains of joins form."""
    noise: float = 0.1
    """The closeness of two vertices is varied at random by this share, so that no two coarsenings are the same."""
    least_closeness: float = 0.4
    """A vertex waits for a later level, rather than join a neighbour with under this share of its best closeness."""
    inertia: float = 0.3
    """All vertices move at once, so each keeps this share of its place. Otherwise the ends of an edge would just
    swap."""


MULTILEVEL = Multilevel()

# Noise of this size separates vertices at one place. It is less than any distance between two different places.
_TIE_BREAK = 1e-9


class WeightedGraph(NamedTuple):
    """Each edge is listed from both ends."""

    sizes: Floats
    tails: Indices
    heads: Indices
    strengths: Floats

    def summed(self, values: Floats) -> Floats:
        """For each vertex, the sum of the values of its edges."""
        return np.bincount(self.tails, values, len(self.sizes)).astype(np.float64, copy=False)

    def spaced(self, places: Floats) -> Floats:
        """In the same sequence, side by side, on a line from 0 to 1."""
        sequence = np.argsort(places)
        result = np.empty(len(places))
        result[sequence] = np.cumsum(self.sizes[sequence]) - self.sizes[sequence] / 2
        return result / float(self.sizes.sum())

    def length(self, places: Floats) -> float:
        """The mean length of an edge, weighted by strength."""
        return float((self.strengths * np.abs(places[self.tails] - places[self.heads])).sum() / self.strengths.sum())


def cover_graph(order: Skeleton, weights: list[int], power: float) -> WeightedGraph:
    """A long cover costs as much as the weight that must move with it. Its strength is a power of that."""
    strengths = np.array(_core.flows(order.lower, order.upper, weights)) ** power
    tails, heads = (
        np.concatenate(ends).astype(np.intp) for ends in ((order.lower, order.upper), (order.upper, order.lower))
    )
    return WeightedGraph(np.array(weights, np.float64), tails, heads, np.tile(strengths, 2))


def multilevel(graph: WeightedGraph, random: np.random.Generator) -> Generator[None, None, Floats]:
    """Coarsen, arrange the coarsest graph by its spectrum, and relax each finer one. It yields after each step."""
    graphs, owners = [graph], []
    while len(graphs[-1].sizes) > MULTILEVEL.coarsest:
        owners.append(_groups(graphs[-1], random))
        yield
        graphs.append(_contracted(graphs[-1], owners[-1]))
        yield
    coarsest, candidates = graphs.pop(), []
    for start in _spectral(coarsest):
        candidates.append((yield from _relaxed(coarsest, start, random)))
    places = min(candidates, key=coarsest.length)
    while graphs:
        places = yield from _relaxed(graphs.pop(), places[owners.pop()], random)
    return places


def _groups(graph: WeightedGraph, random: np.random.Generator) -> Indices:
    """Each vertex's group. Vertices that are drawn at random join the closest neighbour among the others."""
    n = len(graph.sizes)
    owner = np.arange(n)
    joins = random.random(n) < MULTILEVEL.join_share
    offers = np.flatnonzero(joins[graph.tails] & ~joins[graph.heads])
    closeness = graph.strengths / graph.sizes[graph.heads] * (1 + MULTILEVEL.noise * random.random(len(graph.tails)))
    best = np.zeros(n)
    np.maximum.at(best, graph.tails[offers], closeness[offers])
    wanted = np.zeros(n)
    np.maximum.at(wanted, graph.tails, closeness)
    joiners = graph.tails[offers]
    taken = offers[
        (closeness[offers] == best[joiners]) & (closeness[offers] >= MULTILEVEL.least_closeness * wanted[joiners])
    ]
    owner[graph.tails[taken]] = graph.heads[taken]
    return np.unique(owner, return_inverse=True)[1]


def _contracted(graph: WeightedGraph, owner: Indices) -> WeightedGraph:
    sizes = np.bincount(owner, graph.sizes).astype(np.float64, copy=False)
    tails, heads = owner[graph.tails], owner[graph.heads]
    between = tails != heads
    codes, which = np.unique(tails[between] * len(sizes) + heads[between], return_inverse=True)
    return WeightedGraph(
        sizes, codes // len(sizes), codes % len(sizes), np.bincount(which, graph.strengths[between]).astype(np.float64)
    )


def _spectral(graph: WeightedGraph) -> Iterator[Floats]:
    """Mixtures of the lowest eigenvectors of the Laplacian that are not constant."""
    n, scale = len(graph.sizes), 1 / np.sqrt(graph.sizes)
    laplacian = np.diag(graph.summed(graph.strengths))
    laplacian[graph.tails, graph.heads] = -graph.strengths
    vectors = np.linalg.eigh(scale[:, None] * laplacian * scale)[1] * scale[:, None]
    for angle in np.arange(MULTILEVEL.directions) * np.pi / MULTILEVEL.directions:
        yield np.cos(angle) * vectors[:, min(1, n - 1)] + np.sin(angle) * vectors[:, min(2, n - 1)]


def _relaxed(graph: WeightedGraph, places: Floats, random: np.random.Generator) -> Generator[None, None, Floats]:
    """Each vertex goes towards the mean of its neighbours, and later towards their median."""
    places = graph.spaced(places + _TIE_BREAK * random.random(len(places)))
    mean = graph.length(places)
    for softness in np.geomspace(MULTILEVEL.first_softness, MULTILEVEL.last_softness * mean, MULTILEVEL.steps):
        ends = places[graph.heads]
        pulls = graph.strengths / (np.abs(places[graph.tails] - ends) + softness)
        wished = graph.summed(pulls * ends) / graph.summed(pulls)
        places = graph.spaced(MULTILEVEL.inertia * places + (1 - MULTILEVEL.inertia) * wished)
        yield
    return places


def from_a_far_end(order: Skeleton, root: int) -> Floats:
    """The places in a breadth-first search from the last element of one from `root`: in a mesh, from a corner.

    No edge of such a search nests in another, which is what meshes need.
    """
    far_end = _core.breadth_first(order.n, order.lower, order.upper, root)[-1]
    met = _core.breadth_first(order.n, order.lower, order.upper, far_end)
    places = np.full(order.n, float(order.n))  # Other components, if there are any, go to one side.
    places[met] = np.arange(len(met))
    return places
