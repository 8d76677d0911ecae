"""Each mechanism of the search for a pair has a test that fails without it. Limits are on work, so nothing is timed."""

import math
import random
from itertools import takewhile
from statistics import geometric_mean
from typing import NamedTuple

import brute
import networkx
import numpy as np
import pytest

from diametral import Poset, _core, families
from diametral.search.pairs import starts
from diametral.search.pairs.annealer import COOLING, Cooler
from diametral.search.pairs.heavy import Heavy
from diametral.search.pairs.pace import Pace
from diametral.search.pairs.schedule import SCHEDULE, PairSearch
from diametral.search.pairs.start_selection import Starter, StartKind
from diametral.search.part import Part
from diametral.search.problem import Problem
from diametral.search.shared_pool import SharedPool
from diametral.search.work import WorkCounter

seeds = pytest.mark.parametrize("seed", range(3))


def searcher(order, seed=0, number=0, planned=math.inf, budget=math.inf):
    """On the order's largest part."""
    part = max(Problem(order._skeleton, _core.Stop()).parts, key=lambda part: part.order.n)
    return PairSearch(part, WorkCounter(number, budget, planned), seed)


def cost(annealing, found=None):
    return annealing.part.total - (found or annealing.best).distance


class Step(NamedTuple):
    kind: str
    temperature: float  # The first one, as a multiple of the best pair's cost for each element.
    pushes: int
    sweeps: float
    start: tuple


@pytest.fixture
def steps(monkeypatch):
    """The coolings and the series of jumps, in turn."""
    taken = []

    def watched(move):
        def take(cooler, pair, hot, pushes, work, *share):
            element_cost = (cooler.part.total - cooler.best.distance) / cooler.n
            taken.append(Step(move.__name__, hot / element_cost, pushes, work / cooler.sweep, pair))
            return move(cooler, pair, hot, pushes, work, *share)

        return take

    for move in (Cooler.anneal, Cooler.jump):
        monkeypatch.setattr(Cooler, move.__name__, watched(move))
    return taken


def narrow():
    return brute.narrow_order(3, 60, 4, 0)


@seeds
def test_a_cooling_ends_far_below_a_quench(seed):
    """Heating would end at a random pair, and a quench stops at the first local optimum."""
    annealing = searcher(brute.taxonomy(500, seed), seed)
    cooler, start = annealing.cooler, starts.at_once(annealing.part.order)
    cooled, quenched = (
        brute.finished(cooler.anneal(start, hot, 40, 300 * cooler.sweep))
        for hot in (annealing.starter.shape_temperature, 0)
    )
    assert cost(annealing, cooled) < 0.95 * cost(annealing, quenched)


@seeds
def test_one_call_of_the_kernel_cools(seed):
    order = searcher(brute.random_order(150, seed, 0.03)).part.order
    annealer = _core.Annealer(order.lower, order.upper, [1] * order.n, starts.at_once(order), seed)
    annealer.run(1000, 0.01, 200, 40, 10**9, _core.Stop())
    assert annealer.current > 0.995 * annealer.best


def test_a_long_cooling_spends_most_of_its_work_while_hot(monkeypatch):
    annealing, temperatures, next_batch = searcher(narrow()), [], Pace.next_batch

    def watched(pace, each):
        batch, (first, last) = next_batch(pace, each)
        temperatures.extend([first, last])
        return batch, (first, last)

    monkeypatch.setattr(Pace, "next_batch", watched)
    brute.finished(annealing.cooler.anneal(annealing.best.pair, 30_000, 0, 1e8))
    assert temperatures == sorted(temperatures, reverse=True) and temperatures[0] == 30_000 and temperatures[-1] < 1
    assert sum(temperature > 1000 for temperature in temperatures) > 0.7 * len(temperatures)


def test_pushes_and_jumps_gain_where_single_moves_are_stuck():
    """On one order each varies much with the seed, so the gains are those of several."""
    by_pushes, by_jumps = [], []
    for seed in range(6):
        annealing = searcher(joined_tree(1000, seed), seed)
        cooler, work = annealing.cooler, 50 * annealing.cooler.sweep
        stuck = brute.finished(cooler.anneal(starts.at_once(annealing.part.order), COOLING.cold, 0, work))
        single, pushed = (brute.finished(cooler.anneal(stuck.pair, COOLING.cold, pushes, work)) for pushes in (0, 40))
        further = brute.finished(cooler.anneal(pushed.pair, COOLING.cold, 40, 4 * work))
        jumped = brute.finished(cooler.jump(pushed.pair, COOLING.cold, 10, 4 * work))
        by_pushes.append(cost(annealing, pushed) / cost(annealing, single))
        by_jumps.append(cost(annealing, jumped) / cost(annealing, further))
    assert geometric_mean(by_pushes) < 0.95 and geometric_mean(by_jumps) < 0.99


@pytest.mark.parametrize(("is_stuck", "lengths"), [(False, [100, 250, 625]), (True, [100, 100, 250])])
def test_generations_grow_and_the_last_takes_all_that_is_left(is_stuck, lengths, steps, monkeypatch):
    annealing, reheatings, reheat = searcher(narrow(), budget=3e8), [], PairSearch._reheat
    monkeypatch.setattr(PairSearch, "_is_stuck", lambda *_: is_stuck)
    monkeypatch.setattr(PairSearch, "_reheat", lambda *given: reheatings.append(len(steps)) or reheat(*given))
    list(annealing.opening())
    list(annealing.generations())
    assert [steps[i].sweeps for i in reheatings[:3]] == lengths and steps[reheatings[-1]].sweeps == math.inf
    assert all(steps[i + 1].kind == "jump" for i in reheatings) and steps[reheatings[0] - 1].kind == "jump"
    assert all(step.pushes for step in steps) and len({step.pushes for step in steps if step.sweeps == 10}) > 1


@seeds
def test_a_longer_search_passes_through_a_shorter_one_up_to_its_last_cooling(seed, steps):
    traces = []
    for budget in (1e8, 4e8):
        annealing = searcher(brute.random_order(130, seed, 0.03), seed, budget=budget)
        list(annealing.opening())
        list(annealing.generations())
        traces.append([*takewhile(lambda step: step.sweeps < math.inf, steps)])
        steps.clear()
    shorter, longer = traces
    assert 10 < len(shorter) < len(longer) and shorter == longer[: len(shorter)]


def test_a_jump_keeps_to_its_work_on_a_pair_that_is_far_from_settled():
    annealing = searcher(brute.taxonomy(3000, 0))
    cooler = annealing.cooler
    brute.finished(cooler.jump(starts.at_once(annealing.part.order), COOLING.cold, 10, cooler.sweep))
    assert annealing.counter.done < 20 * cooler.sweep


def test_the_first_worker_reheats_mildly_until_that_is_stuck_and_the_others_fully(steps):
    def temperatures(number):
        annealing = searcher(narrow(), number=number)
        list(annealing.opening())
        steps.clear()
        for _ in range(12):
            list(annealing._reheat(100 * annealing.cooler.sweep))
        return [step.temperature for step in steps if step.kind == "anneal"]

    first, other = temperatures(0), temperatures(2)
    assert first[0] <= 5 < 15 < other[0] and max(first) > 15


def test_a_full_reheating_that_ends_poorly_is_dropped(steps, monkeypatch):
    annealing, anneal = searcher(narrow(), number=2), Cooler.anneal
    list(annealing.opening())
    good, poor = annealing.best, annealing.cooler.record((list(range(annealing.n)),) * 2)

    def spoilt(cooler, pair, hot, pushes, work, share):
        yield from anneal(cooler, good.pair, hot, pushes, 1)
        return poor

    monkeypatch.setattr(Cooler, "anneal", spoilt)
    steps.clear()
    for _ in range(2):
        list(annealing._reheat(annealing.cooler.sweep))
    assert steps[1].start == good.pair and steps[2].temperature <= 5 < 15 < steps[0].temperature


def weighted(seed):
    """A sparse order, in which a few elements weigh hundreds of times as much as most."""
    generator, order = random.Random(seed), searcher(brute.random_order(300, seed, 0.01)).part.order
    part = Part(order, [round(1000 ** generator.random() ** 4) for _ in range(order.n)], _core.Stop())
    return PairSearch(part, WorkCounter(0, math.inf, math.inf), seed)


@pytest.mark.slow
def test_fully_reheating_only_the_heavy_elements_gains():
    """One reheating varies much with the seed, so the gain is that of many."""
    gains = []
    for seed in range(20):
        costs = []
        for annealing in (weighted(seed), plain := weighted(seed)):
            plain._heavy = None
            list(annealing.opening())
            reheated = brute.finished(annealing._reheat_fully(annealing.best.pair, 40, 200 * annealing.cooler.sweep))
            assert all(map(annealing.part.order.is_extension, reheated.pair))
            costs.append(cost(annealing, reheated))
        gains.append(costs[0] / costs[1])
    assert geometric_mean(gains) < 0.95


def test_even_weights_have_no_heavy_elements():
    assert Heavy.of(searcher(mesh(10)).cooler) is None


@pytest.mark.parametrize("raised", [False, True])
def test_a_pair_of_any_suborder_extends_to_the_whole(raised):
    shapes = [Poset.from_relations([], range(1)), Poset.from_relations([], range(6)), brute.random_order(6, 0, 1)]
    for seed, whole in enumerate(shapes + [brute.random_order(12, seed, 0.15) for seed in range(30)]):
        generator, order = random.Random(seed), whole._skeleton
        kept = sorted(generator.sample(range(order.n), generator.randint(1, order.n)))
        pair = starts.depth_first(order.induced(kept), generator)
        for line, given in zip(starts.around(order, np.array(kept), pair, raised=raised), pair, strict=True):
            assert order.is_extension(line) and [x for x in line if x in kept] == [kept[i] for i in given]


def test_a_poor_start_is_skipped_for_one_generation(monkeypatch):
    annealing, made, make = searcher(mesh(14)), [], Starter.make
    monkeypatch.setattr(Starter, "make", lambda *given: made[-1].add(given[1:3]) or make(*given))
    for _ in range(3):
        made.append(set())
        list(annealing._try_starts(4 * annealing.cooler.sweep))
    assert made[1] < made[0] and made[0] - made[1] <= made[2]


def test_a_worker_adopts_the_better_pair_of_another(steps):
    order = brute.taxonomy(600, 0)
    ahead, behind = searcher(order), searcher(order, number=2)
    list(ahead.opening())
    list(ahead.generations(until=2e8))
    ahead.counter.done, ahead.counter.ended = 0, True
    behind._pool = SharedPool([ahead.counter, behind.counter])
    behind._pool.post(ahead.counter, ahead.best)
    list(behind.opening())
    assert cost(behind) > cost(ahead)
    steps.clear()
    list(behind.generations(until=behind.counter.done + behind.cooler.sweep))
    assert steps[0].start == ahead.best.pair


def test_little_work_affords_few_starts_and_then_the_workers_differ():
    order = brute.taxonomy(600, 0)
    assert [searcher(order, number=number, planned=1e5)._starts for number in (0, 2)] == [
        [(StartKind.DEPTH_FIRST, False)],
        [(StartKind.DEPTH_FIRST, True)],
    ]
    assert (StartKind.MULTILEVEL, False) in searcher(order, planned=1e10)._starts


def test_a_slow_beginning_does_not_cut_a_search_short():
    annealing = searcher(narrow(), planned=1e12)
    annealing.part.stop = _core.Stop(1000)
    assert annealing._left(math.inf) == SCHEDULE.sure_share * 1e12


def mesh(side):
    return brute.below_its_edges(networkx.grid_2d_graph(side, side))


def joined_tree(n, seed):
    """A tree with a join of two near leaves here and there, so that it has a good pair and no realizer."""
    generator = random.Random(seed)
    tree = networkx.DiGraph((generator.randrange(x), x) for x in range(1, n))
    line = list(networkx.dfs_preorder_nodes(tree, 0))
    joins = [(x, f"j{i}") for i in range(0, n - 30, 5) for x in generator.sample(line[i : i + 30], 2)]
    return brute.shuffled(Poset.from_relations([*tree.edges, *joins]), seed)


def tree_of_meshes(seed):
    """Neither a sweep nor a forest unfolds it."""
    generator, graph = random.Random(seed), networkx.Graph()
    for i in range(24):
        graph.add_edges_from(((i, v), (i, w)) for v, w in networkx.grid_2d_graph(6, 6).edges)
        graph.add_edges_from([((generator.randrange(i), (5, 5)), (i, (0, 0)))] if i else [])
    return brute.below_its_edges(graph, seed)


SUITS = {
    StartKind.BREADTH_FIRST: lambda seed: mesh(25),
    StartKind.FOREST: lambda seed: joined_tree(3000, seed),
    StartKind.MULTILEVEL: tree_of_meshes,
}


@seeds
@pytest.mark.parametrize("start", SUITS, ids=lambda start: start.name)
def test_each_start_opens_better_than_depth_first(start, seed):
    annealing = searcher(SUITS[start](seed), seed)
    kinds = [kind for kind in annealing._starts if kind[0] in (start, StartKind.DEPTH_FIRST)]
    made = {kind: brute.finished(annealing.starter.make(*kind, 1e7)) for kind in kinds}
    own, plain = (
        min(cost(annealing, found) for (kind, _), found in made.items() if kind is wanted)
        for wanted in (start, StartKind.DEPTH_FIRST)
    )
    assert own < 0.5 * plain


def test_the_forest_start_heeds_a_stop_and_still_gives_extensions():
    part, stopped = searcher(brute.taxonomy(3000, 0)).part, _core.Stop(0)
    (_, work), (walks, cut_work) = (
        starts.forest(part.order, part.weights, np.zeros(part.order.n), random.Random(0), stop)
        for stop in (part.stop, stopped)
    )
    assert cut_work == 0 < work
    assert all(map(part.order.is_extension, starts.sorted_lines(part.order, starts.keys_of_lines(part.order, walks))))


@pytest.mark.parametrize("seed", range(2))
def test_only_the_two_ended_start_finds_the_constructed_pair(seed):
    annealing = searcher(families.levels(10, [1, 5]), seed)
    list(annealing.opening())
    list(annealing.generations(until=7e8))
    assert annealing.best.distance >= 32_029


def test_a_large_order_with_many_false_pairs_anneals_by_estimated_gains():
    annealing = searcher(brute.taxonomy(20_000, 0), planned=4e8, budget=4e8)
    list(annealing.opening())
    list(annealing.generations())
    assert cost(annealing) < 0.17 * annealing.part.total


def test_annealing_by_estimated_gains_goes_on_while_it_wins(steps, monkeypatch):
    annealing = searcher(brute.taxonomy(20_000, 0), planned=1e8)
    list(annealing.opening())
    monkeypatch.setattr(Starter, "suits_estimates", lambda self: False)
    list(annealing._try_starts(5 * annealing.cooler.sweep))
    assert annealing._uses_estimates and "jump" not in {step.kind for step in steps}
