"""Generators of an order's automorphisms, by individualisation and refinement, as in McKay's nauty.

A colouring is refined until elements of one colour have equally many covers of each colour. Then one element, a *base
point*, gets a colour of its own, and so on until all colours differ. An automorphism is another such descent that
arrives at the same colours. For an involution, two descents go side by side, with two marks exchanged.
"""

from collections.abc import Generator, Iterable, Iterator, Sequence
from itertools import chain, zip_longest
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from diametral.order.skeleton import Skeleton

Permutation = list[int]
Colours = NDArray[np.uint64]

# Odd numbers without a pattern. A colour is a hash, which is the same for elements that an automorphism exchanges.
_MIXER, _FROM_BELOW, _FROM_ABOVE, _ALONE, _SECOND = map(
    np.uint64, (0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93, 0xC2B2AE3D27D4EB4F)
)
_HALF_A_WORD = np.uint64(32)


class Group(NamedTuple):
    """The generators that fix the first k points of the `base` generate all automorphisms that fix them."""

    base: list[int]
    generators: list[Permutation]

    def orbits(self) -> Iterator[tuple[int, set[int]]]:
        """Each base point, with its images under the automorphisms that fix those before it."""
        generators = self.generators
        for point in self.base:
            yield point, _orbit(point, generators)
            generators = [image for image in generators if image[point] == point]


def search(order: Skeleton, weights: Sequence[int], preferred: Iterable[int]) -> Iterator[Group]:
    """The automorphisms that keep the weights. After each short step it yields those that it has, and at last all.

    The base points are from the `preferred` elements while any can be moved, each from a largest class of like ones.
    """
    is_preferred = np.zeros(order.n, np.bool_)
    is_preferred[list(preferred)] = True
    group = Group([], [])
    path = [(yield from _refined(order, np.array(weights, np.uint64), group))]
    while len(np.unique(path[-1])) < order.n:
        _, classes, sizes = np.unique(path[-1], return_inverse=True, return_counts=True)
        alike = sizes[classes]
        group.base.append(int(np.argmax(np.where(is_preferred & (alike > 1), alike + order.n, alike))))
        path.append((yield from _refined(order, _singled_out(path[-1], group.base[-1]), group)))
    for depth, point in reversed(list(enumerate(group.base))):
        reached = _orbit(point, group.generators)
        for other in np.flatnonzero(path[depth] == path[depth][point]).tolist():
            if other not in reached and (image := (yield from _descend(order, path, depth, other, group))):
                assert [weights[x] for x in image] == list(weights)
                group.generators.append(image)
                reached = _orbit(point, group.generators)
    yield group


def _descend(
    order: Skeleton, path: list[Colours], depth: int, other: int, group: Group
) -> Generator[Group, None, Permutation | None]:
    """An automorphism that fixes the base points before this depth, and sends the next one to `other`."""
    stack = [(depth, path[depth], other)]
    while stack:
        depth, colours, chosen = stack.pop()
        colours = yield from _refined(order, _singled_out(colours, chosen), group)
        wanted = path[depth + 1]
        if not np.array_equal(np.sort(colours), np.sort(wanted)):
            continue
        if depth + 1 < len(group.base):
            choices = np.flatnonzero(colours == wanted[group.base[depth + 1]]).tolist()
            stack += [(depth + 1, colours, choice) for choice in reversed(choices)]
            continue
        if image := _matched(order, wanted, colours, reverses=False):
            return image
    return None


def surely_fixed(order: Skeleton, weights: Sequence[int]) -> list[int]:
    """Elements that no automorphism moves, since none is like them. There may be more."""
    *_, colours = _refinements(order, np.array(weights, np.uint64), reverses=False)
    _, classes, sizes = np.unique(colours, return_inverse=True, return_counts=True)
    return np.flatnonzero(sizes[classes] == 1).tolist()


def involutions(
    order: Skeleton, weights: Sequence[int], random: Random, *, reverses: bool, most_rounds: int
) -> Iterator[Permutation]:
    """The maps that are their own inverse and keep the weights. They keep the order, or else reverse it.

    The list ends early after so many rounds of refinement. So it begins with some of all sorts: the images of the first
    base point take turns, and further choices are random, but for that an element is fixed last.
    """
    rounds = 0

    def branches(source: Colours, target: Colours) -> Iterator[Iterator[Permutation]]:
        """Those that take each element to one with its colour in the `target`, by the image of the next base point."""
        nonlocal rounds
        if rounds >= most_rounds:
            return
        sources, targets = list(_refinements(order, source, False)), list(_refinements(order, target, reverses))
        source, target, rounds = sources[-1], targets[-1], rounds + len(sources) + len(targets)
        if not np.array_equal(np.sort(source), np.sort(target)):
            return
        _, classes, sizes = np.unique(source, return_inverse=True, return_counts=True)
        if sizes.max() == 1:
            yield filter(None, [_matched(order, source, target, reverses=reverses)])
            return
        x = int(np.argmax(sizes[classes]))
        for y in sorted(np.flatnonzero(target == source[x]).tolist(), key=lambda y: (y == x, random.random())):
            yield chain.from_iterable(branches(_paired(source, x, y), _paired(target, y, x)))

    start = np.array(weights, np.uint64)
    return filter(None, chain.from_iterable(zip_longest(*branches(start, start))))


def _matched(order: Skeleton, source: Colours, target: Colours, *, reverses: bool) -> Permutation | None:
    """The map between two colourings in which all colours differ, if it keeps the covers. Hashes may mislead."""
    image = np.argsort(target)[np.argsort(np.argsort(source))]
    lower, upper = (order.upper, order.lower) if reverses else (order.lower, order.upper)
    images = zip(image[lower].tolist(), image[upper].tolist(), strict=True)
    return list(map(int, image)) if set(order.covers()) == set(images) else None


def _refinements(order: Skeleton, colours: Colours, reverses: bool) -> Iterator[Colours]:
    """The colours after each round; if it `reverses`, those that the dual order gives."""
    lower, upper = (order.upper, order.lower) if reverses else (order.lower, order.upper)
    classes = 0
    while classes < (classes := len(set(colours.tolist()))):
        following = colours.copy()
        np.add.at(following, upper, _mixed(colours ^ _FROM_BELOW)[lower])
        np.add.at(following, lower, _mixed(colours ^ _FROM_ABOVE)[upper])
        colours = _mixed(following)
        yield colours


def _refined(order: Skeleton, start: Colours, group: Group) -> Generator[Group, None, Colours]:
    colours = start
    for colours in _refinements(order, start, reverses=False):  # noqa: B007 (The last ones are used.)
        yield group
    return colours


def _paired(colours: Colours, first: int, second: int) -> Colours:
    changed = _singled_out(colours, first)
    changed[second] ^= _SECOND
    return changed


def _singled_out(colours: Colours, element: int) -> Colours:
    changed = colours.copy()
    changed[element] ^= _ALONE
    return changed


def _mixed(colours: Colours) -> Colours:
    product = (colours ^ colours >> _HALF_A_WORD) * _MIXER
    return (product ^ product >> _HALF_A_WORD) * _MIXER


def _orbit(point: int, generators: Sequence[Permutation]) -> set[int]:
    orbit, fresh = {point}, {point}
    while fresh:
        fresh = {image[x] for x in fresh for image in generators} - orbit
        orbit |= fresh
    return orbit
