import json
import random
from collections import Counter
from itertools import combinations, islice, permutations, product

import brute
import pytest

import diametral
from diametral import DiametralError, LimitError, Poset, downset_diameter, downsets, families
from diametral.checking.lattices import nested_downsets
from diametral.downset_lattices.bound import lattice_bound
from diametral.downset_lattices.identity import by_identity
from diametral.downset_lattices.kernel import Kernel
from diametral.downset_lattices.nesting import incomparable_downsets
from diametral.order.lattice import downsets_of

METHODS = ["auto", "kernel", "identity", "recurrence"]


def sorted_revlex(order, sigma):
    return sorted(brute.downsets(order), key=lambda d: sum(1 << sigma.index(x) for x in d))


def assert_all_agree(values):
    """The revlex distance is a lower bound and the counted bound an upper one, so where they meet is the diameter."""
    order = Poset.from_permutation(values)
    sigmas = list(order), sorted(order, key=lambda i: values[i - 1])
    reached = brute.distance(*(sorted_revlex(order, sigma) for sigma in sigmas))
    assert lattice_bound(downsets_of(order._skeleton), diametral._core.Stop()) == reached
    assert [downset_diameter(order, method=method) for method in METHODS] == [reached] * 4
    return order, reached


@pytest.mark.parametrize("n", range(7))
def test_all_permutations(n):
    for values in permutations(range(n)):
        order, reached = assert_all_agree(values)
        assert sum(c.reversals for c in downsets.antichain_classes(order)) == reached
        if downsets.count_antichains(order) <= 11:
            assert brute.diameter(downsets.downset_lattice(order)) == reached


@pytest.mark.parametrize("n", range(8, 21))
def test_random_permutations(n):
    assert_all_agree(random.Random(n).sample(range(n), n))


@pytest.mark.parametrize(("n", "reach"), [(31, 99), (32, 2), (33, 99), (65, 3), (150, 2), (300, 3), (300, 999)])
def test_kernel_on_large_numbers_and_in_panels(n, reach):
    generator = random.Random(n)
    rank = sorted(range(n), key=lambda i: -i + generator.uniform(0, reach))
    seen = []
    assert by_identity(rank, Kernel(2, seen.append)) == by_identity(rank, Kernel(1, memory=1)) == by_identity(rank)
    assert seen == sorted(seen) and seen[-1] == 1


@brute.needs_corpus
def test_corpus_diameters():
    for line in (brute.CORPUS / "downset-diameters.jsonl").read_text().splitlines():
        known = json.loads(line)
        order = Poset.from_permutation(known["permutation"])
        assert (downsets.count_antichains(order), downset_diameter(order)) == (known["downsets"], known["diameter"])


def test_formulas():
    for n in [0, 1, 2, 7, 200]:
        assert downsets.boolean_diameter(n) == downset_diameter(families.antichain(n), method="kernel")
    for lengths in [[], [0], [5], [1, 4], [2, 3, 4], [3, 3, 1, 1]]:
        assert downsets.chains_diameter(lengths) == downset_diameter(families.chains(lengths), method="identity")
    assert downsets.divisors_diameter(36) == brute.diameter(families.divisors(36))


def test_terms_count_what_they_say():
    for seed in range(15):
        order = brute.random_permutation(7, seed)
        kinds = Counter()
        for c in downsets.antichain_classes(order):
            kinds[min(len(c.difference), 2), len(c.components) == 1] += len(list(c.pairs()))
        terms = downsets.recurrence_terms(order)
        assert terms == (kinds.total(), kinds[0, False], kinds[1, True], kinds[2, True] // 2)


def test_classes_partition_the_pairs_of_antichains():
    order = families.standard(3)
    antichains = [frozenset(x for x in d if not any(order.less(x, y) for y in d)) for d in brute.downsets(order)]
    listed = [(c, pair) for c in downsets.antichain_classes(order) for pair in c.pairs()]
    assert Counter(pair for _, pair in listed) == Counter(product(antichains, repeat=2))
    assert all((a ^ b, a & b) == (c.difference, c.intersection) for c, (a, b) in listed)
    assert [downsets.downset_bound(p) for p in (families.chevron(), order, families.antichain(4))] == [24, 40, 44]


def test_counting():
    for order in [*brute.EDGE_CASES.values(), *(brute.random_order(10, seed) for seed in range(30))]:
        listed = brute.downsets(order)
        assert downsets.count_antichains(order) == len(listed)
        assert downsets.downset_lattice(order) == Poset.from_comparison(listed, frozenset.issubset)
        assert len(downsets.join_irreducibles(downsets.downset_lattice(order)).covers) == len(order.covers)
        if diametral.realizer(order):
            sizes = Counter(sum(not any(order.less(x, y) for y in d) for x in d) for d in listed)
            assert downsets.count_antichains_by_size(order) == [sizes[r] for r in range(len(sizes))]


def test_revlex_for_every_extension():
    for order in [*brute.all_orders(0), *brute.all_orders(1), *brute.all_orders(4), families.chevron()]:
        less = brute.relation(order)
        for sigma in brute.extensions(order):
            revlex, expected = downsets.Revlex(order, sigma), sorted_revlex(order, sigma)
            assert list(revlex) == expected
            separating = any((u, v) in less and not {(u, x), (x, v)} & less for u, x, v in combinations(sigma, 3))
            assert downsets.is_non_separating(order, sigma) != separating
            if separating:
                with pytest.raises(DiametralError, match="separating"):
                    revlex.rank([])
            else:
                assert brute.distance(sigma, downsets.conjugate(order, sigma)) == order.incomparable_pairs
                assert [revlex.rank(d) for d in expected] == list(range(revlex.size))
                assert [revlex.unrank(i) for i in range(revlex.size)] == expected


def test_revlex_of_a_lattice_too_large_to_list():
    order = brute.random_permutation(1600, 0)
    revlex = downsets.Revlex(order, order.elements)
    assert revlex.size > 10**30
    assert [revlex.unrank(i) for i in range(50)] == list(islice(revlex, 50))
    for index in [revlex.size // 3, revlex.size - 2]:
        before, after = revlex.unrank(index), revlex.unrank(index + 1)
        assert revlex.rank(before) == index and max(before ^ after) in after


def test_refusals():
    with pytest.raises(DiametralError, match="dimension 3 or more"):
        downset_diameter(families.chevron())
    with pytest.raises(LimitError, match="--max-elements"):
        downsets.downset_lattice(families.standard(30))
    with pytest.raises(DiametralError, match="not a linear extension"):
        downsets.Revlex(families.chains([2]), [2, 1])
    with pytest.raises(DiametralError, match="not a downset"):
        downsets.Revlex(families.chains([2]), [1, 2]).rank([2])
    with pytest.raises(DiametralError, match="no downset of rank 3"):
        downsets.Revlex(families.chains([2]), [1, 2]).unrank(3)


@pytest.mark.parametrize("n", [0, 1, 2, 5, 9, 14, 20])
def test_incomparable_downsets_are_counted_without_the_lattice(n):
    for rank in (list(range(n)), *(random.Random(seed).sample(range(n), n) for seed in range(5))):
        lattice = downsets.downset_lattice(Poset.from_permutation(rank))
        assert incomparable_downsets(rank) == lattice.incomparable_pairs
        assert nested_downsets(rank) == len(lattice) * (len(lattice) + 1) // 2 - lattice.incomparable_pairs
