"""Starts and bounds for large, weighted and structured orders. Limits are on work, so nothing here is timed."""

import math
import random

import brute
import networkx
import pytest

from diametral import Poset, _core, families, solve, verify
from diametral.order import decomposition
from diametral.search.bounds import packing
from diametral.search.diverse import engine
from diametral.search.pairs import starts
from diametral.search.pairs.annealer import Cooler
from diametral.search.pairs.start_selection import Starter, StartKind
from diametral.search.part import Part
from diametral.search.problem import Problem
from diametral.search.shared_pool import SharedPool
from diametral.search.work import WorkCounter


@pytest.mark.parametrize(
    "order",
    [
        families.chevron(),
        families.standard(5),
        families.levels(6, [1, 3]).disjoint_sum(families.chains([2, 1])),
        *(brute.random_order(220, seed, 0.012) for seed in range(3)),
    ],
)
def test_every_start_is_a_pair_of_extensions_at_its_stated_distance(order):
    skeleton = Problem(order._skeleton, _core.Stop()).parts[0].order
    weights = [1 + x % 3 for x in range(skeleton.n)]
    cooler = Cooler(Part(skeleton, weights, _core.Stop()), WorkCounter(0, math.inf, math.inf), 0, None)
    starter = Starter(cooler)
    for found in (brute.finished(starter.make(start, dual, 1e6)) for start in StartKind for dual in (False, True)):
        assert all(map(skeleton.is_extension, found.pair))
        assert found.distance == brute.distance(*found.pair, weights)


def test_a_shuffled_mesh_is_unfolded():
    """Sweeping a k × k grid along diagonals leaves about 4k³/3 false comparabilities; a folded pair has thrice that."""
    result = solve(brute.below_its_edges(networkx.grid_2d_graph(40, 40)), time_limit=None, work_limit=400)
    assert result.false_comparabilities < 1.1 * 4 * 40**3 / 3


def test_the_forest_start_realizes_a_tree():
    generator = random.Random(0)
    tree = brute.shuffled(Poset.from_relations((generator.randrange(x), x) for x in range(1, 500)))._skeleton
    cooler = Cooler(Part(tree, [1] * 500, _core.Stop()), WorkCounter(0, math.inf, math.inf), 0, None)
    assert brute.finished(Starter(cooler).make(StartKind.FOREST, False, 0)).distance == tree.incomparable_pairs


@pytest.mark.parametrize(("levels", "distance"), [([1, 3], 1684), ([1, 4], 2539)])
def test_the_constructed_pairs_of_unions_of_levels_are_found(levels, distance):
    assert solve(families.levels(8, levels), time_limit=None, work_limit=1000).lower_bound >= distance


def test_the_bound_uses_uneven_weights():
    base, generator = brute.random_order(70, 1, 0.05), random.Random(1)
    order = brute.with_chains(base, [round(200 ** generator.random()) for _ in base])
    result = solve(order, time_limit=None, work_limit=500)
    assert verify(order, result, time_limit=0).wrong == ()
    assert order.incomparable_pairs - result.upper_bound > result.false_comparabilities / 2


def test_a_slice_always_has_room_for_the_assumptions(monkeypatch):
    monkeypatch.setattr(engine, "_SLICE", 10)
    solver = engine.Engine(3000, WorkCounter(0, math.inf, math.inf))
    solver.add([-x, x + 1000] for x in range(1, 1001))
    assert solver.attempt(range(1, 1001)) is True
    solver.close()


def test_a_blown_up_order_has_the_squared_cost():
    base = families.levels(4, [1, 2])
    result = solve(brute.with_chains(base, [700] * len(base)), time_limit=None)
    assert result.optimal and result.false_comparabilities == 700**2 * solve(base).false_comparabilities


def test_decomposition_heeds_the_limit_and_the_result_is_still_a_fair_pair():
    order = brute.with_chains(families.levels(4, [1, 2]), [700] * 10)
    with pytest.raises(decomposition.Stopped):
        decomposition.decompose(order._skeleton, _core.Stop(0))
    result = solve(order, time_limit=0)
    assert verify(order, result) and result.upper_bound == order.incomparable_pairs < 2 * result.lower_bound


@pytest.mark.parametrize("order", [brute.narrow_order(4, 60, 9, 0), brute.taxonomy(1500, 0)], ids=["narrow", "wide"])
@pytest.mark.parametrize("temperature", [0.3, 30, 1e6])
def test_every_move_keeps_count_and_keeps_to_extensions(order, temperature):
    skeleton, weights = order._skeleton, [1 + x % 5 for x in range(len(order))]
    annealer = _core.Annealer(skeleton.lower, skeleton.upper, weights, starts.at_once(skeleton), 0)
    annealer.run(temperature, temperature, 5, 50, 10**12, _core.Stop())
    assert all(map(skeleton.is_extension, annealer.pair))
    assert annealer.current == _core.distance(*annealer.pair, weights)


def test_a_branch_crosses_to_the_other_side_without_heat():
    """A chain has two bypasses that overlap. On the same side they would be falsely comparable."""
    chain = [(i, i + 1) for i in range(29)]
    order = Poset.from_relations([*chain, (0, "x"), ("x", 20), (10, "y"), ("y", 29)])
    one_side = [0, "x", *range(1, 11), "y", *range(11, 30)], [*range(20), "x", *range(20, 29), "y", 29]
    skeleton, pair = order._skeleton, tuple(map(order._numbers, one_side))
    annealer = _core.Annealer(skeleton.lower, skeleton.upper, [1] * 32, pair, 0)
    assert annealer.current == order.incomparable_pairs - 1
    annealer.run(0.01, 0.01, 60, 0, order.incomparable_pairs, _core.Stop())
    assert annealer.best == order.incomparable_pairs


@pytest.mark.parametrize("seed", range(4))
def test_annealing_by_estimated_gains_unfolds_a_taxonomy(seed):
    """It reverses about 84% of the pairs, give or take 0.5% with the order. A quench reverses about 75%."""
    skeleton = brute.taxonomy(20_000, seed)._skeleton
    annealer = _core.EstimatedGainAnnealer(
        skeleton.lower, skeleton.upper, [1] * skeleton.n, starts.at_once(skeleton), seed
    )
    annealer.run(skeleton.n / 5, skeleton.n / 600, 60, _core.Stop())
    assert all(map(skeleton.is_extension, annealer.pair))
    assert skeleton.distance(annealer.pair) > 0.83 * skeleton.incomparable_pairs


def test_most_of_a_long_narrow_orders_cost_is_certified():
    order = brute.narrow_order(3, 300, 4, 1)
    result = solve(order, time_limit=None, work_limit=400, threads=2, certify=True)
    assert order.incomparable_pairs - result.upper_bound > 0.85 * result.false_comparabilities
    assert (verdict := verify(order, result)) and not verdict.unchecked


def test_blocks_of_a_part_are_certified_each_by_itself(monkeypatch):
    monkeypatch.setattr(packing, "BLOCK", 150)
    order = brute.narrow_order(3, 300, 4, 1)
    result = solve(order, time_limit=None, work_limit=100, threads=2, certify=True)
    assert len(result.certificate["parts"]) > 3
    assert (verdict := verify(order, result)) and not verdict.unchecked


def test_a_reader_of_the_pool_waits_and_gets_only_what_came_before():
    early, late, reader = (WorkCounter(number, math.inf, math.inf) for number in range(3))
    pool = SharedPool([early, late], [reader])
    for counter, done, news in ((early, 5, "a"), (early, 9, "b"), (early, 10, "c"), (late, 3, "d")):
        counter.done = done
        pool.post(counter, news)
    reading = pool.read(reader, 10)
    next(reading)
    assert not reader.is_ready()
    late.ended = True
    assert reader.is_ready() and brute.finished(reading) == ["b", "d"]


def test_a_taxonomy_that_gets_no_time_has_a_fair_pair_either_way_up():
    order = brute.taxonomy(7000, 0)
    for given in (order, order.dual()):
        assert solve(given, time_limit=0).false_comparabilities < order.incomparable_pairs / 3
