"""The number of linear extensions, and uniformly random ones."""

import math
import random
import statistics
from collections import Counter

import brute
import networkx
import pytest
from click.testing import CliRunner

import diametral
from diametral import LimitError, Poset, _core, count_linear_extensions, families, random_linear_extensions
from diametral.cli import main
from diametral.questions import census


def test_counts_on_all_small_orders():
    for order in (order for n in range(8) for order in brute.all_orders(n)):
        ways = {frozenset(): 1}
        for downset in sorted(brute.downsets(order), key=len)[1:]:
            ways[downset] = sum(ways.get(downset - {x}, 0) for x in downset)
        assert count_linear_extensions(order) == ways[frozenset(order)]
        assert len(order) > 5 or ways[frozenset(order)] == len(brute.extensions(order))


def test_published_counts():
    assert count_linear_extensions(families.boolean(5)) == 14_807_804_035_657_359_360
    assert count_linear_extensions(families.antichain(3000)) == math.factorial(3000)
    assert count_linear_extensions(families.chains([2]).product(families.chains([40]))) == math.comb(80, 40) // 41
    fence = Poset.from_relations((i, i + 1) if i % 2 else (i + 1, i) for i in range(11))
    assert count_linear_extensions(fence) == 2_702_765  # The Euler number.
    with pytest.raises(LimitError, match=r"more than 1,000 downsets.*--max-downsets"):
        count_linear_extensions(families.boolean(5), max_downsets=1000)


def is_uniform(order, lines):
    """Pearson's test, at four standard deviations."""
    counts, every = Counter(map(tuple, lines)), brute.extensions(order)
    expected = len(lines) / len(every)
    statistic = sum((counts[line] - expected) ** 2 / expected for line in every)
    return counts.keys() <= set(every) and statistic < len(every) + 4 * math.sqrt(2 * len(every))


def random_topological_sort(order, generator):
    line = []
    while len(line) < len(order):
        line.append(
            generator.choice([x for x in order if x not in line and all(a in line for a, b in order.covers if b == x)])
        )
    return line


@pytest.mark.parametrize(
    "order",
    [
        families.chevron(),
        families.chevron().dual(),
        brute.with_chains(Poset.from_permutation([2, 4, 1, 3]), [2, 1, 1, 1]).disjoint_sum(families.antichain(1)),
        brute.with_chains(Poset.from_permutation([2, 4, 1, 3]), [1, 4, 1, 3]),
        Poset.from_permutation([3, 2, 7, 1, 5, 8, 4, 6]).induced([1, 2, 3, 4, 5, 6, 7]),
    ],
)
def test_samples_are_uniform(order):
    drawn, generator = random_linear_extensions(order, 3000, seed=1), random.Random(1)
    assert drawn.uniform and is_uniform(order, drawn)
    assert not is_uniform(order, [random_topological_sort(order, generator) for _ in range(3000)])
    coupled = random_linear_extensions(order, 20_000, seed=1, max_downsets=1)
    assert is_uniform(order, coupled) and coupled.uniform and "by coupling from the past" in str(coupled)


def polytope_of(order):
    return _core.Polytope(order._skeleton.lower, order._skeleton.upper, [1] * len(order))


def coupled(polytope, first, count, most_sweeps=10**6):
    return _core.draw_by_coupling(polytope, 7, first, count, most_sweeps, math.inf, _core.Stop())


@pytest.mark.parametrize("order", [families.chevron(), Poset.from_permutation([2, 4, 1, 3])])
def test_coupling_from_the_shortest_past_is_uniform(order):
    """Each sample then takes several attempts. Fresh random numbers for each would favour the quick outcomes."""
    polytope = polytope_of(order)
    assert is_uniform(order, [order._named(coupled(polytope, number, 1)) for number in range(60_000)])


def test_a_coupled_sample_does_not_depend_on_how_far_back_it_began():
    polytope, n = polytope_of(families.boolean(4)), 16
    alone = [coupled(polytope, number, 1) for number in range(100)]
    assert coupled(polytope, 0, 100) == [x for line in alone for x in line] and len(set(map(tuple, alone))) > 95
    limited = [coupled(polytope, number, 1, most_sweeps=15) for number in range(100)]
    assert all(line in ([], whole) for line, whole in zip(limited, alone, strict=True))
    assert {len(line) for line in limited} == {0, n}


@pytest.mark.parametrize("most", [1, 10**6])
def test_a_seed_gives_the_same_samples_on_any_threads(most):
    order = brute.random_order(30, 2, 0.15)
    one, three = (random_linear_extensions(order, 200, seed=4, threads=t, max_downsets=most) for t in (1, 3))
    assert one == three != random_linear_extensions(order, 200, seed=5, max_downsets=most)


def test_the_long_grid():
    """It is listed chain by chain. A uniform extension has 517.4 ± 7.6 of the lower chain in its first half."""
    order = brute.grid(2, 1000)
    assert count_linear_extensions(order) == math.comb(2000, 1000) // 1001
    drawn = random_linear_extensions(order, 100, time_limit=None)
    early = [sum(chain == 0 for chain, _ in line[:1000]) for line in drawn]
    assert drawn.uniform and abs(statistics.mean(early) - 517.4) < 4 * 0.76 and 5.5 < statistics.stdev(early) < 10


def test_coupling_on_a_tall_order_agrees_with_counting():
    order = brute.grid(2, 20)
    drawn, exact = random_linear_extensions(order, 400, max_downsets=1), diametral.ranks(order)
    for x in order:
        places = [line.index(x) + 1 for line in drawn]
        assert abs(statistics.mean(places) - exact[x].average) <= 4.5 * statistics.stdev(places) / 20 + 1e-9


@pytest.mark.parametrize("limit", [{"work_limit": 1, "time_limit": None}, {"time_limit": 0}])
def test_samples_that_would_not_be_uniform_are_refused(limit):
    order = brute.with_chains(base := brute.grid(2, 300), [1 + i % 3 for i in range(len(base))])
    with pytest.raises(LimitError, match=r"no uniform extension.*--time-limit"):
        random_linear_extensions(order, 5, max_downsets=10, **limit)


def test_samples_of_a_deep_order_agree_with_its_exact_averages():
    """Series, parallel and prime modules are nested in each other, in the largest child and in smaller ones."""
    order, n = families.antichain(1), Poset.from_permutation([2, 4, 1, 3])
    for depth in range(6):
        other = [families.chains([2]), n, families.antichain(1)][depth % 3]
        order = other.ordinal_sum(order.disjoint_sum(other)).disjoint_sum(n if depth == 4 else families.antichain(0))
        arcs = [*order.covers, *((("b", depth), x) for x in order.minimal), (("b", depth), ("c", depth))]
        order = Poset.from_relations([*arcs, (("a", depth), ("c", depth))])
    drawn, exact = random_linear_extensions(order, 2000), diametral.ranks(order)
    assert exact.exact and diametral.verify(order, drawn)
    for x in order:
        places = [line.index(x) + 1 for line in drawn]
        assert abs(statistics.mean(places) - exact[x].average) <= 4.5 * statistics.stdev(places) / 2000**0.5 + 1e-9


def test_the_pairs_that_samples_leave_are_counted_across_panels():
    order = brute.taxonomy(1100, 1, 0)
    drawn = random_linear_extensions(order, 4)
    assert diametral.verify(order, drawn) and drawn.false_comparabilities == len(list(drawn.false_pairs()))


def test_the_command_says_how_it_drew():
    def said(*flags):
        edges = "".join(f"{a}_{i} {b}_{j}\n" for (a, i), (b, j) in brute.grid(2, 60).covers)
        return CliRunner().invoke(main, ["extensions", "-", "--random", *flags], input=edges).stderr

    assert "drawn uniformly, by counting" in said()
    assert "drawn uniformly, by coupling" in said("--max-downsets", "1")
    assert "error: no uniform extension" in said("--max-downsets", "1", "--work-limit", "0")


def connected_downsets(order):
    graph = order.to_networkx().to_undirected()
    return sum(networkx.is_connected(graph.subgraph(downset)) for downset in brute.downsets(order) if downset)


@pytest.mark.parametrize("seed", range(12))
def test_no_order_is_refused_that_has_room(seed):
    base = brute.random_order(8, seed, 0.3)
    sizes = random.Random(seed).choices([1, 1, 2], k=8)
    order = brute.with_chains(base, sizes).disjoint_sum(families.antichain(1))
    true = connected_downsets(order)
    assert census.by_branching(order._skeleton, 10**9) == true
    for enough in (1, 2, 4, 8, 16, true):
        assert census.by_levels(base._skeleton, sizes, enough) <= true
        assert min(true, enough + 1) <= census.by_branching(order._skeleton, enough) <= true


def test_a_wide_order_is_refused_without_a_recursion(monkeypatch):
    monkeypatch.delattr(_core, "Recursion")
    for order in (families.boolean(9), families.boolean(6)):
        with pytest.raises(LimitError, match="more than 2,000,000 downsets"):
            count_linear_extensions(order)


def test_a_long_fence_is_refused_before_its_memory_is_spent():
    fence = Poset.from_relations((i, i + 1) if i % 2 else (i + 1, i) for i in range(2000))._skeleton
    recursion = _core.Recursion(fence.matrix, fence.lower, fence.upper, True)
    assert not recursion.advance(1000) and recursion.room > 1000 and recursion.work < 100_000
    assert 1000 < census.by_tops(fence) <= recursion.room


def test_trees_are_counted_from_either_end():
    """An arc that is added to a tree makes it prime. Only the components of its downsets are few."""
    arcs = [((x - 1) // 2, x) for x in range(1, 127)]
    sizes = Counter(x + 1 >> k for x in range(127) for k in range((x + 1).bit_length()))
    both_ways = [Poset.from_relations([*arcs, arc]) for arc in ((63, 126), (126, 63))]
    hooks = math.factorial(127) // math.prod(sizes.values())
    assert sum(map(count_linear_extensions, both_ways)) == hooks
    assert sum(count_linear_extensions(order.dual()) for order in both_ways) == hooks


@brute.needs_corpus
def test_each_corpus_order_is_drawn_uniformly():
    names = [line.split(",")[0] for line in (brute.CORPUS / "reference.csv").read_text().splitlines()[1:]]
    orders = [diametral.read(brute.CORPUS / name) for name in names if (brute.CORPUS / name).is_file()]
    drawn = [random_linear_extensions(x, 2, time_limit=None, max_downsets=20_000) for x in orders if len(x) <= 1100]
    assert len(drawn) > 35 and all(each.uniform and diametral.verify(each.order, each) for each in drawn)
