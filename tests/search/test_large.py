"""Starts and bounds for large, weighted and structured orders. Limits are on work, so nothing here is timed."""

import math
import random

import brute
import networkx
import pytest

from diametral import Poset, _core, families, solve, verify
from diametral.order import decomposition
from diametral.search.bounds import engine
from diametral.search.pairs import starts
from diametral.search.pairs.annealer import Cooler
from diametral.search.pairs.start_selection import Opener
from diametral.search.part import Part, WorkCounter
from diametral.search.problem import Problem


def finished(run):
    try:
        while True:
            next(run)
    except StopIteration as end:
        return end.value


def below_its_edges(graph):
    return brute.shuffled(Poset.from_relations((("v", v), ("e", edge)) for edge in graph.edges for v in edge))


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
    opener = Opener(cooler)
    runs = [opener.breadth_first(), opener.multilevel(), cooler.drift(starts.at_once(skeleton), 50, 1, 1e6)]
    runs += [opener.forest(turn) for turn in (False, True)] + [opener.two_ended(turn, 1e6) for turn in (False, True)]
    for found in map(finished, runs):
        assert all(map(skeleton.is_extension, found.pair))
        assert found.distance == brute.distance(*found.pair, weights)


def test_a_shuffled_mesh_is_unfolded():
    """Sweeping a k × k grid along diagonals leaves about 4k³/3 false comparabilities; a folded pair has thrice that."""
    result = solve(below_its_edges(networkx.grid_2d_graph(40, 40)), time_limit=None, work_limit=400)
    assert result.false_comparabilities < 1.1 * 4 * 40**3 / 3


def test_the_forest_start_realizes_a_tree():
    generator = random.Random(0)
    tree = brute.shuffled(Poset.from_relations((generator.randrange(x), x) for x in range(1, 500)))._skeleton
    cooler = Cooler(Part(tree, [1] * 500, _core.Stop()), WorkCounter(0, math.inf, math.inf), 0, None)
    assert finished(Opener(cooler).forest(False)).distance == tree.incomparable_pairs


@pytest.mark.parametrize(("levels", "distance"), [([1, 3], 1684), ([1, 4], 2539)])
def test_the_constructed_pairs_of_unions_of_levels_are_found(levels, distance):
    assert solve(families.levels(8, levels), time_limit=None, work_limit=1000).lower_bound >= distance


def test_the_bound_uses_uneven_weights():
    base, generator = brute.random_order(70, 1, 0.05), random.Random(1)
    order = brute.with_chains(base, [round(200 ** generator.random()) for _ in base])
    result = solve(order, time_limit=None, work_limit=500)
    assert verify(order, result) and order.incomparable_pairs - result.upper_bound > result.false_comparabilities / 2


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
