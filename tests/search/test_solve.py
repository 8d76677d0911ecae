import csv
import dataclasses
import multiprocessing
import threading

import brute
import pytest

import diametral
from diametral import DiametralError, Poset, downsets, families, solve, verify
from diametral.search.problem import Problem

REFERENCE = (
    list(csv.DictReader((brute.CORPUS / "reference.csv").read_text().splitlines())) if brute.CORPUS.is_dir() else []
)


def proved(order, **options):
    result = solve(order, time_limit=None, **options)
    brute.assert_valid(result)
    assert result.optimal and verify(result.order, result)
    return result.diameter


@brute.edge_cases
def test_edge_cases(order):
    assert proved(order) == brute.diametral_pairs(order)[0]
    assert solve(order, downsets=True).diameter == proved(downsets.downset_lattice(order))


def test_random_orders_against_brute_force():
    for seed in range(80):
        order = brute.random_order(4 + seed % 4, seed) if seed % 2 else brute.random_layers(7, seed, 0.6)
        assert proved(order) == brute.diameter(order)


def test_every_order_of_dimension_three_on_seven_elements_against_brute_force():
    for order in brute.all_orders(7):
        if not diametral.realizer(order):
            assert proved(order) == brute.diameter(order)


@pytest.mark.parametrize(("n", "total"), [(3, 7), (4, 44), (5, 286), (6, 2192), (7, 20034)])
def test_published_sums(n, total):
    assert sum(map(proved, brute.all_orders(n))) == total


def test_published_values():
    chevron, s3 = families.chevron(), families.standard(3)
    assert [proved(p) for p in (chevron, s3, families.levels(5, [2, 3]))] == [6, 8, 130]
    assert [proved(families.boolean(n)) for n in range(2, 7)] == [1, 8, 44, 208, 912]
    assert [proved(p, downsets=True) for p in (chevron, s3)] == [22, 36]


@pytest.mark.parametrize("seed", range(12))
def test_invariant_under_renaming_and_duality_and_additive(seed):
    order, other = brute.random_layers(14, seed), brute.random_order(18, seed, 0.2)
    value = proved(order)
    assert value == proved(brute.shuffled(order, seed)) == proved(order.dual(), seed=seed)
    assert proved(order.ordinal_sum(other)) == value + proved(other)
    assert proved(order.disjoint_sum(order)) == 2 * value + len(order) ** 2


def test_distributive_lattices_need_no_search():
    result = solve(brute.shuffled(families.boolean(10)), time_limit=0)
    assert (result.diameter, result.method) == (259_328, "Felsner-Massow theorem")
    base = brute.random_permutation(14, 3)
    assert solve(downsets.downset_lattice(base).dual(), time_limit=0).diameter == diametral.downset_diameter(base)


def test_the_papers_bound_holds_before_any_search():
    result = solve(families.chevron(), downsets=True, time_limit=None, work_limit=0)
    assert (result.upper_bound, result.method, result.diameter) == (24, "Felsner-Massow bound", None)


def test_a_work_limit_repeats_exactly():
    for order in (brute.random_order(150, 1, 0.03), brute.random_layers(40, 1)):
        for threads in (1, 2, 4):
            runs = [solve(order, time_limit=None, work_limit=60, seed=5, threads=threads) for _ in range(2)]
            assert runs[0] == runs[1] and not runs[0].optimal


@pytest.mark.parametrize("seed", range(6))
def test_a_proved_order_has_the_same_pair_on_every_run(seed):
    order = brute.random_order(30, seed, 0.1)
    assert len({solve(order, time_limit=t, threads=k).pair for t in (None, 60) for k in (1, 2, 2)}) == 1


def test_bounds_of_runs_cut_short_enclose_the_diameter():
    order = families.levels(5, [2, 3])
    seen = []
    results = [solve(order, time_limit=t, progress=seen.append) for t in (0, 0.0005, 0.002, 0.005, 0.01, 0.02)]
    results += [solve(order, time_limit=None, work_limit=work) for work in (0, 1, 2, 4, 8, 16)]
    assert all(state.lower_bound <= 130 <= state.upper_bound for state in results + seen)
    assert all((result.diameter is None) == (result.lower_bound < result.upper_bound) for result in results)
    assert len({result.upper_bound for result in results}) > 2


def test_an_interrupt_gives_the_best_so_far_and_leaves_no_thread():
    def interrupt(state):
        raise KeyboardInterrupt

    before = threading.enumerate()
    result = solve(families.levels(6, [2, 3]), time_limit=None, progress=interrupt)
    brute.assert_valid(result)
    assert result.interrupted and result.upper_bound >= 432 and threading.enumerate() == before


def test_a_warm_start_is_never_made_worse():
    order = brute.random_order(60, 2, 0.04)
    assert any(weight > 1 for part in Problem(order._skeleton, diametral._core.Stop()).parts for weight in part.weights)
    good = solve(order, time_limit=None, work_limit=20)
    for start in (good, (good.pair[0], order.elements), (order.elements, tuple(reversed(order.dual().elements)))):
        given = good.lower_bound if start is good else brute.distance(*start)
        assert solve(order, start=start, time_limit=0).lower_bound >= given
    forged = dataclasses.replace(good, upper_bound=0)
    assert solve(order, start=forged, time_limit=0).upper_bound >= good.lower_bound
    with pytest.raises(DiametralError, match="not a linear extension"):
        solve(order, start=(order.elements[::-1], order.elements))


def test_large_sparse_orders():
    import random

    generator = random.Random(0)
    order = Poset.from_relations((i, generator.randrange(i)) for i in range(1, 9000) for _ in range(1 + i % 2))
    result = solve(order, time_limit=None, work_limit=20)
    assert (
        not verify(order, result, time_limit=0).wrong
        and order.incomparable_pairs / 2 < result.lower_bound < result.upper_bound
    )


def test_under_spawn():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(solve, [families.levels(5, [2, 3])]).diameter == 130


@pytest.mark.parametrize(
    "options", [{"time_limit": -1}, {"time_limit": float("nan")}, {"threads": 0}, {"work_limit": -1}]
)
def test_bad_options(options):
    with pytest.raises(DiametralError):
        solve(families.chevron(), **options)


def test_verify_finds_each_fault():
    order = families.chevron()
    good = solve(order).to_dict()
    first, second = good["pair"]
    assert verify(order, good) and verify(order, good, time_limit=0).unchecked
    assert verify(families.chains([2, 2]), solve(families.chains([2, 2])), time_limit=0)
    faults = [
        {"pair": None}, {"pair": [first[::-1], second]}, {"pair": [first[1:], second]}, {"pair": [first, first]},
        {"pair": [[*first, "z"], second]}, {"pair": [first, [*second, second[0]]]}, {"lower_bound": 7},
        {"upper_bound": 5}, {"upper_bound": 7}, {"diameter": 7}, {"elements": 5}, {"incomparable_pairs": 6},
        {"false_comparabilities": 0}, {"optimal": False}, {"upper_bound": "6"},
    ]  # fmt: skip
    assert [fault for fault in faults if not verify(order, good | fault).wrong] == []


@brute.needs_corpus
@pytest.mark.parametrize("row", REFERENCE, ids=[row["input"] for row in REFERENCE])
def test_corpus(row):
    order = diametral.read(row["input"] if ":" in row["input"] else brute.CORPUS / row["input"], keep_hidden=True)
    counts = [int(row[key]) for key in ("elements", "covers", "incomparable_pairs")]
    assert [len(order), len(order.covers), order.incomparable_pairs] == counts
    result = solve(order, time_limit=None, work_limit=None if row["proved"] == "yes" else 200)
    assert not verify(order, result, time_limit=0).wrong and result.upper_bound >= int(row["best_distance"])
    assert result.lower_bound >= int(row["odis_distance_1s"] or 0)
    assert row["proved"] == "no" or result.diameter == int(row["best_distance"])
