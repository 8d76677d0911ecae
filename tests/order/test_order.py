import pickle
import random
from itertools import combinations, product

import brute
import networkx
import numpy as np
import pandas
import pytest

import diametral
from diametral import Context, CycleError, DiametralError, LimitError, Poset, families
from diametral.order.decomposition import decompose
from diametral.order.factors import factorise
from diametral.order.lattice import as_distributive, is_lattice
from diametral.order.modular import ModuleKind


@pytest.mark.parametrize("n", [0, 1, 5, 63, 64, 65, 140])
def test_closure_and_covers_agree_with_networkx(n):
    graph = networkx.DiGraph()
    generator = random.Random(n)
    names = generator.sample(range(n), n)
    graph.add_nodes_from(range(n))
    graph.add_edges_from(pair for pair in combinations(names, 2) if generator.random() < 4 / n)
    order = Poset.from_networkx(graph)
    closure = set(networkx.transitive_closure_dag(graph).edges)
    assert set(order.covers) == set(networkx.transitive_reduction(graph).edges)
    assert {(a, b) for a in order for b in order if order.less(a, b)} == closure
    assert order.incomparable_pairs == n * (n - 1) // 2 - len(closure)
    kept = set(names[::2])
    assert brute.relation(order.induced(kept)) == {pair for pair in closure if kept.issuperset(pair)}
    dual = order.dual()
    assert {(b, a) for a in order for b in order if dual.less(a, b)} == closure


@brute.edge_cases
def test_round_trips(order):
    assert order.dual().dual() == order == pickle.loads(pickle.dumps(order))
    assert Poset.from_networkx(order.to_networkx()) == order == Poset.from_comparison(order, order.less)
    assert hash(order.dual().dual()) == hash(order)
    assert sorted(diametral.linear_extensions(order), key=str) == sorted(brute.extensions(order), key=str)


def test_is_immutable():
    with pytest.raises(AttributeError):
        families.chevron().elements = ()


def test_names_are_distinct():
    assert Poset.from_relations([(1, "1"), ("1", "1 (2)")]).names == ("1", "1 (3)", "1 (2)")


def test_a_cycle_is_named_or_merged():
    pairs = ["sa", "ab", "bc", "ca", "cz"]
    with pytest.raises(CycleError, match="'a' < 'b' < 'c' < 'a'") as caught:
        Poset.from_relations(pairs)
    assert caught.value.cycle == ("a", "b", "c")
    assert Poset.from_relations(pairs, merge_cycles=True).elements == ("s", ("a", "b", "c"), "z")


def test_sums_and_product():
    a, b = families.chevron(), families.chains([2, 1])
    less_a, less_b = brute.relation(a), brute.relation(b)
    assert brute.relation(a.disjoint_sum(b)) == less_a | less_b
    assert a.ordinal_sum(b) == Poset.from_relations(less_a | less_b | set(product(a, b)))
    assert (1, "a") in a.disjoint_sum(a)
    assert a.product(b) == Poset.from_comparison(
        product(a, b), lambda p, q: (p[0] == q[0] or a.less(p[0], q[0])) and (p[1] == q[1] or b.less(p[1], q[1]))
    )


def test_families_follow_their_definitions():
    subsets = [frozenset(s) for k in range(6) for s in combinations(range(1, 6), k)]
    assert families.boolean(5) == Poset.from_comparison(subsets, frozenset.issubset)
    assert families.levels(5, [1, 3, 4]) == families.boolean(5).induced(s for s in subsets if len(s) in (1, 3, 4))
    assert families.divisors(360) == Poset.from_comparison(
        [d for d in range(1, 361) if 360 % d == 0], lambda a, b: b % a == 0
    )
    assert [len(list(diametral.linear_extensions(p))) for p in (families.chevron(), families.standard(3))] == [22, 48]
    assert factorise(1000003**2 * 998244353 * 8) == {2: 3, 1000003: 2, 998244353: 1}


def test_permutation():
    values = random.Random(0).sample(range(1, 301), 300)
    order = Poset.from_comparison(range(1, 301), lambda i, j: i < j and values[i - 1] < values[j - 1])
    assert Poset.from_permutation(values) == order
    with pytest.raises(DiametralError, match="2 is missing"):
        Poset.from_permutation([1, 3, 3])


def _strong_modules(order):
    def is_module(part):
        return all(
            len({(order.less(x, z), order.less(z, x)) for x in part}) == 1 for z in range(order.n) if z not in part
        )

    found = [frozenset(s) for k in range(1, order.n + 1) for s in combinations(range(order.n), k) if is_module(s)]
    return {m for m in found if all(m <= other or other <= m or not m & other for other in found)}


def test_decomposition_finds_the_strong_modules():
    for order in [*brute.all_orders(5), *(brute.random_order(9, seed) for seed in range(60))]:
        modules = list(decompose(order._skeleton).walk())
        assert sorted(m.elements() for m in modules) == sorted(map(sorted, _strong_modules(order._skeleton)))
        for module in modules:
            k, apart = len(module.children), module.quotient(order._skeleton).incomparable_pairs
            assert (module.kind in (ModuleKind.LEAF, ModuleKind.SERIES)) == (apart == 0)
            assert (module.kind in (ModuleKind.LEAF, ModuleKind.PARALLEL)) == (apart == k * (k - 1) // 2)


@pytest.mark.parametrize(("n", "orders", "flat"), [(3, 5, 5), (4, 16, 16), (5, 63, 63), (6, 318, 315), (7, 2045, 1956)])
def test_published_counts_of_dimension_two(n, orders, flat):
    found = [diametral.realizer(order) for order in brute.all_orders(n)]
    assert (len(found), sum(pair is not None for pair in found)) == (orders, flat)


@pytest.mark.parametrize("seed", range(40))
def test_every_permutation_order_gets_a_realizer(seed):
    generator = random.Random(seed)
    n, reach = generator.randrange(1, 400), generator.choice([2, 5, 30, 1000])
    values = sorted(range(n), key=lambda i: i + generator.uniform(0, reach), reverse=seed % 2)
    order = brute.shuffled(Poset.from_permutation(values), seed)
    assert diametral.distance(*diametral.realizer(order)) == order.incomparable_pairs


def test_lattices_width_and_critical_pairs_by_definition():
    for order in (order for n in range(8) for order in brute.all_orders(n)):
        less = brute.relation(order)
        up = {x: frozenset(y for y in order if x == y or (x, y) in less) for x in order}
        down = {x: frozenset(y for y in order if x in up[y]) for x in order}
        join = {(x, y): next((z for z in order if up[z] == up[x] & up[y]), None) for x in order for y in order}
        meet = {(x, y): next((z for z in order if down[z] == down[x] & down[y]), None) for x, y in join}
        lattice = bool(order) and None not in [*join.values(), *meet.values()]
        assert is_lattice(order._skeleton) == lattice
        assert (as_distributive(order._skeleton) is not None) == (
            lattice and all(meet[x, join[y, z]] == join[meet[x, y], meet[x, z]] for x, y, z in product(order, repeat=3))
        )
        antichains = [[x for x in d if len(up[x] & d) == 1] for d in brute.downsets(order)]
        assert diametral.info(order).width == max(map(len, antichains))
        assert set(diametral.critical_pairs(order)) == {
            (x, y) for x, y in join if x not in up[y] | down[y] and down[x] - {x} <= down[y] and up[y] - {y} <= up[x]
        }


def test_a_damaged_distributive_lattice_is_not_taken_for_one():
    lattice = families.divisors(360)
    for missing in lattice.covers:
        damaged = Poset.from_relations([cover for cover in lattice.covers if cover != missing], lattice)
        assert as_distributive(damaged._skeleton) is None


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (4, 7), (7, 4), (6, 6)])
def test_concept_lattice_by_definition(shape):
    for seed in range(10):
        table = np.random.default_rng(seed).random(shape) < 0.5
        subsets = (list(s) for k in range(shape[1] + 1) for s in combinations(range(shape[1]), k))
        extents = {tuple(np.flatnonzero(table[:, s].all(axis=1))) for s in subsets}
        lattice = Context.from_table(table).lattice()
        assert sorted(c.extent for c in lattice) == sorted(extents)
        assert all(c.intent == tuple(np.flatnonzero(table[list(c.extent)].all(axis=0))) for c in lattice)
        assert lattice == Poset.from_comparison(lattice, lambda a, b: set(a.extent) <= set(b.extent))


def test_reduced_labels():
    crosses = [("o0", "a0"), ("o1", "a1"), ("o1", "a2"), ("o2", "a2")]
    lattice = Context(["o0", "o1", "o2"], ["a0", "a1", "a2"], crosses).lattice()
    assert {c.own_objects + c.own_attributes for c in lattice} == {(), ("o0", "a0"), ("o1", "a1"), ("o2", "a2")}


def test_a_huge_concept_lattice_is_refused():
    with pytest.raises(LimitError, match="--max-concepts"):
        Context.from_table(~np.eye(40, dtype=bool)).lattice()


def test_other_libraries():
    import concepts

    frame = pandas.DataFrame({"cost": [3, 1, 1, 2], "size": [1.5, 2, 2, 9], "note": list("wxyz")}, index=list("abcd"))
    order = Poset.from_indicators(frame, columns=["cost", "size"], lower_is_better=["cost"])
    assert set(order.covers) == {("a", ("b", "c")), ("a", "d")}
    with pytest.raises(DiametralError, match="row 'a', column 'note'"):
        Poset.from_indicators(frame)
    with pytest.raises(DiametralError, match="row '1', column '0'"):
        Poset.from_indicators(np.array([[1.0], [np.nan]]))
    matrix = pandas.DataFrame([[1, 1], [1, 0]], index=["x", "y"], columns=["y", "x"])
    assert Poset.from_matrix(matrix).covers == (("x", "y"),) == Poset.from_matrix(np.tri(2).T, "xy").covers

    theirs = concepts.Context(["p", "q", "r"], ["s", "t"], [(1, 0), (0, 1), (1, 1)])
    ours = Context.from_concepts(theirs).lattice()
    assert {(c.extent, c.intent) for c in ours} == {(c.extent, c.intent) for c in theirs.lattice}

    class LikeSage(list):
        def cover_relations(self):
            return [[1, 2]]

    assert Poset.from_sage(LikeSage([1, 2, 3])) == families.chains([2, 1])


def test_extension_graph():
    graph = diametral.extension_graph(families.chevron())
    assert (len(graph), networkx.diameter(graph)) == (22, 6)
    assert {frozenset(e) for e in graph.edges} == {
        frozenset(p) for p in combinations(graph, 2) if brute.distance(*p) == 1
    }
    with pytest.raises(LimitError, match="--max-extensions"):
        diametral.extension_graph(families.antichain(5), max_extensions=119)


@pytest.mark.parametrize("n", range(4))
def test_a_skeleton_tells_its_extensions_from_all_other_lists(n):
    for order in brute.all_orders(n):
        skeleton = order._skeleton
        lines = (line for size in range(n + 2) for line in product(range(-1, n + 1), repeat=size))
        found = [order._named(line) for line in lines if skeleton.is_extension(line)]
        assert sorted(found) == sorted(map(tuple, brute.extensions(order)))


def test_a_strong_pseudoprime_is_split():
    """It passes Miller and Rabin's test to each base up to 31, and has no factor that trial division finds."""
    assert factorise(149_491 * 747_451 * 34_233_211) == {149_491: 1, 747_451: 1, 34_233_211: 1}


def test_the_message_for_a_long_cycle_accounts_for_every_element():
    with pytest.raises(CycleError) as raised:
        Poset.from_relations([(i, (i + 1) % 50) for i in range(50)])
    *start, gap, last, again = str(raised.value).split(": ")[1].split(". ")[0].split(" < ")
    assert gap == f"({50 - len(start) - 1} more)" and again == start[0]
    assert (int(last.strip("'")) + 1) % 50 == int(again.strip("'"))
