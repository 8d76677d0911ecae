"""The symmetries that a figure can have: with cones, those that a best pair has, and in rows, those that suit the rows.

A figure has a symmetry only if the order has an involution g for it. So g is chosen first, and the layout then moves
each node together with its image. In a figure with cones, the two extensions L₁ and L₂ must have it too:

    mirror     g keeps the order      g(L₁) is L₂
    flip       g reverses the order   g(L₁) is L₂ reversed
    half-turn  g reverses the order   g(L₁) is L₁ reversed, and so for L₂
"""

import statistics
from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from random import Random
from typing import NamedTuple

import numpy as np

from diametral import _core
from diametral.drawing.layout.coordinates import Grid, crossings, shared
from diametral.drawing.sketch import Sketch
from diametral.order import automorphisms
from diametral.order.automorphisms import Permutation
from diametral.order.skeleton import Pair, Skeleton, inverse

_MOST_ROUNDS = 600  # Rounds of refinement for each of the two sorts of involution, which is about 30 ms.
_MOST_TRIED = 12  # A pair is sought for at most so many symmetries, since each search that fails takes its full time.
_ABOUT_AS_MANY = 1.15  # A first layout with this many times the crossings of another may end with as few.
_FARTHEST_COMPARED = 3  # Motions are told apart by the nodes within so many edges, which is most of a small figure.
_MOST_SEARCHES = 16  # A symmetry gets up to so many searches for a pair, since its pairs differ in their crossings.
_MOST_MISSES = 2  # It is given up once so many have failed. One alone fails at times although there is a pair.
_SEARCHES_WORK = 10_000  # The further searches are at most this over the squared number of nodes, the cost of one.
_TEMPERATURES = 1.5, 0.25  # The first and the last of a search for a pair, in false comparabilities of an orbit.
_SLIDES_FOR_SIZE = 30  # A search has this times the squared number of nodes as its slides.
_MOST_SLIDES = 150_000  # That is about 30 ms.
_COOLINGS = 3  # The slides are shared by so many coolings, since one may freeze in a poor pair.
_WALK_SLIDES_FOR_A_NODE = 4  # The slides in a step of a walk among best pairs. They are few, to keep most of the pair.
_WALK_TEMPERATURE = 0.3  # A step is just warm enough to pass through a worse pair at times.


class Motion(NamedTuple):
    """It multiplies columns by `across` and rows by `along`, and takes each node to the place of its `image`."""

    image: Permutation
    across: int
    along: int


Symmetry = tuple[Motion, ...]  # A figure's motions, without the identity: none, one or all three.

_MIRROR, _FLIP, _HALF_TURN = (-1, 1), (1, -1), (-1, -1)


def plainest(symmetries: Sequence[Symmetry], counts: Sequence[int]) -> list[int]:
    """The numbers of those worth a layout, given the `counts` of crossings in a first one.

    Of those with about the fewest, all three motions are best. Next is a mirror, which the eye sees at once.
    """
    few = [i for i, count in enumerate(counts) if count <= _ABOUT_AS_MANY * min(counts)]
    merits = {i: (len(symmetries[i]), _image_under(symmetries[i], _MIRROR) is not None) for i in few}
    return sorted((i for i in few if merits[i] == max(merits.values())), key=counts.__getitem__)


def _image_under(symmetry: Symmetry, signs: tuple[int, int]) -> Permutation | None:
    return next((image for image, *own in symmetry if tuple(own) == signs), None)


def in_cones(sketch: Sketch, random: Random) -> list[tuple[Symmetry, Pair]]:
    """Symmetries, each with a pair that has it and is at least as good as the sketch's. The best come first."""
    order, weights = sketch.order, sketch.weights
    pairs = (sum(weights) ** 2 - sum(weight**2 for weight in weights)) // 2
    false = sketch.alike(sketch.pair) - (pairs - order.incomparable_weight(weights))

    def in_one_column(nodes: Sequence[int]) -> int:
        """They have at least so many false comparabilities, if they stand so."""
        column = sum(1 << x for x in nodes)
        return sum((column & ~(order.up[x] | order.down[x] | 1 << x)).bit_count() for x in nodes) // 2

    def may_have_pair(motion: Motion) -> bool:
        if motion.along > 0:
            return in_one_column(_fixed(motion)) <= false
        if motion.across > 0:
            return sum(in_one_column((x, y)) for x, y in enumerate(motion.image) if x < y) <= false
        return len(_fixed(motion)) <= 1

    mirrors = in_one_column(automorphisms.surely_fixed(order, weights)) <= false
    motions = list(filter(may_have_pair, _motions(sketch, random, mirrors=mirrors)))
    found: list[tuple[Symmetry, Pair]] = []
    counts: list[int] = []
    for symmetry in _symmetries(order, motions):
        by_crossings = {crossings(order, shared(order, pair)): pair for pair in _pairs(sketch, symmetry, random)}
        found += [(symmetry, pair) for pair in by_crossings.values()]
        counts += by_crossings
    return [found[i] for i in plainest([symmetry for symmetry, _ in found], counts)]


def in_rows(sketch: Sketch, rows: Sequence[int], random: Random) -> list[Symmetry]:
    """Those that keep these rows, or turn them over. An axis has room for only one node of a row."""
    top = max(rows)

    def fit_on_axis(nodes: Sequence[int]) -> bool:
        return len({rows[x] for x in nodes}) == len(nodes)

    def suits(motion: Motion) -> bool:
        wanted = list(rows) if motion.along > 0 else [top - row for row in rows]
        if [rows[y] for y in motion.image] != wanted:
            return False
        if motion.across > 0:  # A flip leaves the middle row where it is.
            return all(x == y or rows[x] != rows[y] for x, y in enumerate(motion.image))
        return fit_on_axis(_fixed(motion)) and not _hides_node(sketch.order, (motion,), rows)

    mirrors = fit_on_axis(automorphisms.surely_fixed(sketch.order, sketch.weights))
    return _symmetries(sketch.order, list(filter(suits, _motions(sketch, random, mirrors=mirrors))))


def _fixed(motion: Motion) -> list[int]:
    return [x for x, y in enumerate(motion.image) if x == y]


def _hides_node(order: Skeleton, symmetry: Symmetry, heights: Sequence[int]) -> bool:
    """Whether a node must lie on a foreign edge: on one that runs along a mirror's axis, or through the centre."""
    for motion in symmetry:
        fixed = {x: place for place, x in enumerate(sorted(_fixed(motion), key=heights.__getitem__))}
        if motion[1:] == _MIRROR and any(fixed.get(y, 0) > fixed[x] + 1 for x, y in order.covers() if x in fixed):
            return True
        if motion[1:] == _HALF_TURN and fixed and any(motion.image[x] == y for x, y in order.covers()):
            return True
    return False


def _motions(sketch: Sketch, random: Random, *, mirrors: bool) -> Iterator[Motion]:
    """None if the order has isolated elements, which stand together in a line of their own."""
    if not sketch.order.degrees.all():
        return
    for signs in (_MIRROR, _HALF_TURN) if mirrors else (_HALF_TURN,):
        samples = automorphisms.involutions(
            sketch.order, sketch.weights, random, reverses=signs == _HALF_TURN, most_rounds=_MOST_ROUNDS
        )
        for image in samples:
            yield Motion(image, *signs)
            if signs == _HALF_TURN:
                yield Motion(image, *_FLIP)


def _symmetries(order: Skeleton, motions: Sequence[Motion]) -> list[Symmetry]:
    """One of each kind: first the single motions, and then the groups that a mirror and a flip generate."""
    found: list[Symmetry] = [(motion,) for motion in motions]
    mirrors, flips = ([motion for motion in motions if motion[1:] == signs] for signs in (_MIRROR, _FLIP))
    for mirror, flip in product(mirrors, flips):
        turn = Motion([mirror.image[x] for x in flip.image], *_HALF_TURN)
        if turn.image == [flip.image[x] for x in mirror.image] and len(_fixed(turn)) <= 1:
            found.append((mirror, flip, turn))
    near = _surroundings(order) if len(found) > 1 else []

    def kind(motion: Motion) -> Hashable:
        """It is the same for motions that differ only in the names: how much the nodes share with their images."""
        shares = (tuple((own[x] & own[y]).bit_count() for own in near) for x, y in enumerate(motion.image))
        return motion.across, motion.along, tuple(sorted(shares))

    return list({tuple(map(kind, symmetry)): symmetry for symmetry in found}.values())[:_MOST_TRIED]


def _surroundings(order: Skeleton) -> list[list[int]]:
    """As bitsets for each node: those above it, those below it, and those within 0, 1, 2, ... edges of it."""
    found = [order.up, order.down, [1 << x for x in range(order.n)]]
    for _ in range(_FARTHEST_COMPARED):
        inner, outer = found[-1], list(found[-1])
        for x, y in order.covers():
            outer[x] |= inner[y]
            outer[y] |= inner[x]
        found.append(outer)
    return found


def _pairs(sketch: Sketch, symmetry: Symmetry, random: Random) -> Iterator[Pair]:
    """Some that are as good as the sketch's own. The first search starts from that, and the others anywhere."""
    order, start, misses = sketch.order, sketch.pair, 0
    for _ in range(min(_MOST_SEARCHES, 1 + _SEARCHES_WORK // order.n**2)):
        pair = _annealed_pair(sketch, symmetry, start, random)
        if sketch.alike(pair) > sketch.alike(sketch.pair):
            misses += 1
        elif not _hides_node(order, symmetry, inverse(pair[0])):
            yield pair
        if misses == _MOST_MISSES:
            return
        start = _any_extension(order, random), _any_extension(order, random)


def _any_extension(order: Skeleton, random: Random) -> list[int]:
    times: list[float] = []
    for below in order.lower_covers:
        times.append(max((times[x] for x in below), default=0) + random.random())
    return sorted(range(order.n), key=times.__getitem__)


def _annealed_pair(sketch: Sketch, symmetry: Symmetry, start: Pair, random: Random) -> Pair:
    """The search ends as soon as it is as good as the sketch's own."""
    first, second = start
    if turn := _image_under(symmetry, _HALF_TURN):
        first, second = _self_dual(first, turn), _self_dual(second, turn)
    if mirror := _image_under(symmetry, _MIRROR):
        second = [mirror[x] for x in first]
    elif flip := _image_under(symmetry, _FLIP):
        second = [flip[x] for x in reversed(first)]
    pair, slides = (first, second), min(_SLIDES_FOR_SIZE * sketch.order.n**2, _MOST_SLIDES) // _COOLINGS
    hot, cold = (temperature * (1 + len(symmetry)) for temperature in _TEMPERATURES)
    for _ in range(_COOLINGS):
        gain = sketch.alike(pair) - sketch.alike(sketch.pair)
        pair = _core.anneal_symmetric_pair(
            sketch.order.matrix, sketch.weights, symmetry, pair, hot, cold, slides, gain, random.getrandbits(64)
        )
    return pair


def _self_dual(line: Sequence[int], turn: Permutation) -> list[int]:
    """An extension that the involution reverses. Each element goes by how far it is ahead of its image in this one."""
    place = inverse(line)
    lower_half = sorted((x for x in line if place[x] < place[turn[x]]), key=lambda x: place[x] - place[turn[x]])
    return [*lower_half, *(x for x in line if turn[x] == x), *(turn[x] for x in reversed(lower_half))]


def nearby_pair(sketch: Sketch, symmetry: Symmetry, pair: Pair, random: Random) -> Pair:
    """Another with the symmetry that is at least as far apart; or the same."""
    slides, out_of_reach = _WALK_SLIDES_FOR_A_NODE * sketch.order.n, len(sketch.nodes) ** 2
    heat = _WALK_TEMPERATURE * (1 + len(symmetry))
    found = _core.anneal_symmetric_pair(
        sketch.order.matrix, sketch.weights, symmetry, pair, heat, heat, slides, out_of_reach, random.getrandbits(64)
    )
    return pair if _hides_node(sketch.order, symmetry, inverse(found[0])) else found


def centred(at: Grid, symmetry: Symmetry) -> Grid:
    """With the axes of a symmetric grid through the origin, and else with its median column there."""
    columns, rows = at
    left = round(statistics.median(columns))
    low = (min(rows) + max(rows)) // 2 if any(motion.along < 0 for motion in symmetry) else 0
    return [column - left for column in columns], [row - low for row in rows]


def of_grid(order: Skeleton, at: Grid) -> Symmetry:
    """The one that these places have."""
    columns, rows = ((2 * np.array(axis) - min(axis) - max(axis)).tolist() for axis in at)
    node = {point: x for x, point in enumerate(zip(columns, rows, strict=True))}
    edges, found = set(order.covers()), []
    for across, along in (_MIRROR, _FLIP, _HALF_TURN):
        image = [node.get((across * column, along * row), -1) for column, row in zip(columns, rows, strict=True)]
        if -1 not in image and {(image[x], image[y])[::along] for x, y in edges} == edges:
            found.append(Motion(image, across, along))
    return tuple(found)
