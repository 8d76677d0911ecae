"""The generators of the automorphisms, against brute force and known groups."""

import math
import random
from itertools import permutations

import brute
import pytest

from diametral import Poset, families
from diametral.order import automorphisms


def size_of_the_group(order, weights=None, preferred=()):
    skeleton, weights = order._skeleton, weights or [1] * len(order)
    *_, group = automorphisms.search(skeleton, weights, preferred)
    covers = set(zip(skeleton.lower.tolist(), skeleton.upper.tolist(), strict=True))
    assert all({(image[x], image[y]) for x, y in covers} == covers for image in group.generators)
    assert len(group.generators) <= max(len(order) - 1, 0)
    return math.prod(len(orbit) for _, orbit in group.orbits())


def test_all_small_orders_with_weights():
    generator = random.Random(0)
    for order in (order for n in range(6) for order in brute.all_orders(n)):
        less, numbers = order._skeleton.less, range(len(order))
        weights = [generator.choice([1, 1, 1, 2]) for _ in order]
        maps = [
            image
            for image in permutations(numbers)
            if all(less(x, y) == less(image[x], image[y]) for x, y in permutations(numbers, 2))
            and [weights[x] for x in image] == weights
        ]
        assert size_of_the_group(order, weights, generator.sample(numbers, len(order) // 2)) == len(maps)


@pytest.mark.parametrize(
    ("order", "size"),
    [
        (families.levels(5, [2, 3]), 120),
        (families.levels(8, [1, 2]), math.factorial(8)),
        (families.standard(12), math.factorial(12)),
        (families.crown(15, 2), 30),
        (families.crown(20, 10), 40),
        (families.boolean(5), 120),
    ],
)
def test_known_groups_under_any_names_and_either_way_up(order, size):
    assert size_of_the_group(order) == size_of_the_group(brute.shuffled(order).dual()) == size


def test_elements_that_refinement_cannot_tell_apart():
    """Each element of two short crowns and a long one has two neighbours, but only the short ones are alike."""
    crowns = enumerate([families.crown(3, 2), families.crown(6, 2), families.crown(3, 2)])
    order = Poset.from_relations(((k, a), (k, b)) for k, crown in crowns for a, b in crown.covers)
    assert {size_of_the_group(brute.shuffled(order, seed)) for seed in range(5)} == {6 * 6 * 2 * 12}


@pytest.mark.parametrize("reverses", [False, True])
def test_involutions_and_fixed_elements_of_all_small_orders(reverses):
    generator = random.Random(0)
    for order in (order for n in range(1, 6) for order in brute.all_orders(n)):
        skeleton, weights = order._skeleton, [generator.choice([1, 1, 1, 2]) for _ in order]
        covers = set(skeleton.covers())
        maps = [
            list(image)
            for image in permutations(range(len(order)))
            if {(image[y], image[x]) if reverses else (image[x], image[y]) for x, y in covers} == covers
            and [weights[x] for x in image] == weights
        ]
        found = automorphisms.involutions(skeleton, weights, generator, reverses=reverses, most_rounds=10**6)
        assert sorted(found) == [image for image in maps if [image[x] for x in image] == sorted(image)]
        if not reverses:
            assert all(image[x] == x for image in maps for x in automorphisms.surely_fixed(skeleton, weights))
