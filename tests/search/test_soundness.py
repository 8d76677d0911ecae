"""Each bound and the exact method alone, with no heuristic whose good pair could hide a bound that is too strong."""

import math
import random
from collections import Counter
from functools import cache

import brute
import pytest

from diametral import Poset, _core, families, realizer, solve
from diametral.search.bounds import packing, proof
from diametral.search.bounds.candidates import Candidate
from diametral.search.bounds.evidence import Step
from diametral.search.bounds.proof import Proof
from diametral.search.pairs.schedule import PairSearch
from diametral.search.part import Part
from diametral.search.work import WorkCounter


def fresh(order, weights=None):
    return Part(order._skeleton, weights or [1] * len(order), _core.Stop()), WorkCounter(0, math.inf, math.inf)


@cache
def cases():
    """Orders, weights, and the least cost by brute force."""
    found = [(order, [1] * n) for n in range(1, 7) for order in brute.all_orders(n)]
    hard = [order for n in (6, 7) for order in brute.all_orders(n) if not realizer(order)][::3]
    hard += [brute.random_layers(8, seed, 0.7) for seed in range(6)] + [families.standard(4), families.boolean(3)]
    generator = random.Random(0)
    found += [(order, [generator.choice([1, 1, 2, 3, 7]) for _ in order]) for order in hard]
    found += [(families.standard(4), [1] * 8), (families.standard(4), [2, 2, 1, 1] * 2)]
    result = []
    for order, weights in found:
        weight = dict(zip(order, weights, strict=True))
        total = sum(
            weight[a] * weight[b]
            for a in order
            for b in order
            if a != b and not order.less(a, b) and not order.less(b, a)
        )
        result.append((order, weights, total // 2, total // 2 - brute.diameter(order, weight)))
    return result


def exact(order, weights=None, *, seeded=False, last=None):
    part, counter = fresh(order, weights)
    packed = _core.pack(order._skeleton.matrix, part.weights, part.pair, 0, 10**9, part.stop)
    list(brute.proving(part, counter, [Step(*step) for step in packed.obstructions()] if seeded else (), last=last))
    assert all(map(order._skeleton.is_extension, part.pair))
    assert part.floor == part.cost == part.total - brute.distance(*part.pair, part.weights)
    return part.floor


@pytest.mark.parametrize("options", [{}, {"seeded": True}, {"last": False}, {"seeded": True, "last": True}])
def test_the_exact_method(options):
    for order, weights, total, cost in cases():
        assert (fresh(order, weights)[0].total, exact(order, weights, **options)) == (total, cost)


def bounds(order, weights, guide=None):
    part, _ = fresh(order, weights)
    packed = _core.pack(order._skeleton.matrix, part.weights, guide or part.pair, 1, 10**9, part.stop)
    fractional = _core.FractionalPacking(order._skeleton.matrix, part.weights, packed, 10**6, 1)
    return packed, max(fractional.improve(part.stop)[0] for _ in range(60))


def test_packings():
    for order, weights, _, cost in cases():
        packed, fractional = bounds(order, weights)
        assert (cost > 0) <= packed.bound <= cost and fractional <= cost


@pytest.mark.parametrize("seed", range(25))
def test_larger_orders_where_a_pair_witnesses_the_floor(seed):
    order = brute.random_layers(10 + seed % 5, seed) if seed % 2 else brute.random_order(22, seed, 0.17)
    weights = [random.Random(seed + x).choice([1, 1, 1, 2, 5]) for x in range(len(order))]
    cost = exact(order, weights)
    assert cost == exact(order, weights, seeded=True, last=True) == exact(order.dual(), weights[::-1])
    packed, fractional = bounds(order, weights)
    assert max(packed.bound, fractional) <= cost
    part, counter = fresh(order, weights)
    for _ in PairSearch(part, counter, seed).generations(until=2e7):
        assert part.cost >= cost


@pytest.mark.parametrize(("n", "density"), [(40, 0.1), (130, 0.05), (450, 0.02), (850, 0.01)])
def test_each_obstruction_is_one_and_no_pair_gives_more_than_it_weighs(n, density):
    """Reversed pairs have exclusions that two colours can tell apart, so an obstruction must not."""
    import networkx

    order = brute.random_order(n, n, density)
    skeleton, weights = order._skeleton, [1 + (x % 7 == 0) for x in range(n)]
    packed = _core.pack(skeleton.matrix, weights, (list(range(n)),) * 2, 0, 10**8, _core.Stop())
    used = Counter()
    for amount, lost, listed in packed.obstructions():
        pairs = {tuple(sorted(arc)) for arc in listed}
        used.update(dict.fromkeys(pairs, amount))
        arcs = [*pairs, *((b, a) for a, b in pairs)]
        at_most = lambda x, y: x == y or skeleton.less(x, y)  # noqa: E731
        graph = networkx.Graph((p, q) for p in arcs for q in arcs if at_most(p[1], q[0]) and at_most(q[1], p[0]))
        assert not networkx.is_bipartite(graph)
        assert lost == 1 or max(map(len, networkx.find_cliques(graph))) == len(pairs) == lost + 2
    assert all(not skeleton.less(a, b) and amount <= weights[a] * weights[b] for (a, b), amount in used.items())
    assert 0 < packed.bound == sum(amount * lost for amount, lost, _ in packed.obstructions())


def test_blocks_add_up_soundly(monkeypatch):
    monkeypatch.setattr(packing, "BLOCK", 22)
    order = Poset.from_relations(((k, a), (k, b)) for k in range(5) for a, b in families.chevron().covers)
    part, counter = fresh(order)
    list(packing.Packer(part, counter, 0).greedily(part.pair, 1e9))
    assert 1 <= part.floor <= 5


def test_each_block_has_its_own_weights(monkeypatch):
    """In a narrow order the blocks follow the guide, so each chevron is one."""
    monkeypatch.setattr(packing, "BLOCK", 6)
    order = families.chevron().ordinal_sum(families.chevron())
    for weights in ([1] * 6 + [5] * 6, [5] * 6 + [1] * 6):
        part, counter = fresh(order, weights)
        list(packing.Packer(part, counter, 0).greedily(part.pair, 1e9))
        assert part.floor == 1 + 5 * 5


def test_the_worker_of_the_fractional_packing_reaches_the_cost_and_no_more():
    reached = []
    for order, weights, _, cost in cases():
        if cost:
            part, counter = fresh(order, weights)
            packer = packing.Packer(part, counter, 0)
            list(packer.greedily(part.pair, 1e9))
            list(packer.fractionally(1e6))
            assert part.floor <= cost
            reached.append(part.floor == cost)
    assert sum(reached) > len(reached) / 2


def test_parts_of_one_shape_and_other_weights_are_not_shared():
    light, heavy = families.chevron(), brute.with_chains(families.chevron(), [3] * 6)
    for order in (light.ordinal_sum(heavy), heavy.ordinal_sum(light), heavy.disjoint_sum(light)):
        result = solve(order, time_limit=None)
        assert result.optimal and result.false_comparabilities == 1 + 3 * 3


@pytest.mark.parametrize(("last", "bound", "diameter"), [(families.chevron(), 24, 22), (families.standard(3), 40, 36)])
def test_the_papers_bound_is_for_the_whole_and_not_for_one_part(last, bound, diameter):
    base = last
    for _ in range(4):
        base = families.chevron().ordinal_sum(base)
    assert solve(base, downsets=True, time_limit=None, work_limit=0).upper_bound == 4 * 24 + bound
    assert solve(base, downsets=True, time_limit=None).diameter == 4 * 22 + diameter


def test_an_unfinished_call_refutes_nothing(monkeypatch):
    """The first passes have a conflict or two for each core, so most of their calls end unfinished."""
    monkeypatch.setattr(proof, "_FIRST_CONFLICTS", (1, 1))
    monkeypatch.setattr(proof, "_GROWTH", (2, 2))
    for order, weights, _, cost in cases()[-40:]:
        assert exact(order, weights) == cost


def test_candidates_reach_the_cost_and_no_more():
    for seed, (order, weights, total, cost) in enumerate(cases()[-40:]):
        part, counter = fresh(order, weights)
        base = brute.finished(Candidate(Proof(), True, 0, total + 1, seed).run(part, counter)).base
        found = brute.finished(Candidate(base, False, 1e7, total + 1, seed).run(part, counter))
        assert base.floor <= found.base.floor <= found.top.floor == part.floor == cost


@pytest.mark.parametrize("seed", range(3))
def test_a_round_never_leaves_a_worse_proof_and_some_leave_a_better_one(seed):
    part, counter = fresh(families.levels(6, [2, 3]))
    packer = packing.Packer(part, counter, seed)
    list(packer.greedily(part.pair, 1e9))
    prover = proof.Prover(part, counter, Proof(packer.obstructions()), seed, part.total)
    seen = [prover.proof()]
    for _ in range(25):
        list(prover.ruin_and_recreate())
        seen.append(prover.proof())
    worths = [(each.floor, -each.bulk) for each in seen]
    assert worths == sorted(worths) and worths[0] < worths[-1] and seen[-1].floor <= 103


@pytest.mark.parametrize("n", [7, 11, 15])
def test_fractions_alone_prove_thin_crowns(n):
    """All their obstructions are long cycles that meet, so a whole packing has next to none."""
    part, counter = fresh(families.crown(n, 2))
    packer = packing.Packer(part, counter, 0)
    list(packer.greedily(part.pair, 1e9))
    assert part.floor < n / 2
    list(packer.fractionally(math.inf))
    assert part.floor == n - 2


def test_the_annealer_keeps_count_and_keeps_to_extensions():
    order = brute.random_order(200, 0, 0.02)._skeleton
    weights = [1 + x % 3 for x in range(200)]
    for move in (_core.Annealer.run, _core.Annealer.jump):
        annealer = _core.Annealer(order.lower, order.upper, weights, (list(range(200)),) * 2, 0)
        move(annealer, 100, 0.3, 30, 100, 10**9, _core.Stop())
        assert all(map(order.is_extension, annealer.best_pair))
        assert 0 < annealer.best == brute.distance(*annealer.best_pair, weights)


def test_the_exact_method_starts_from_blocks_in_the_parts_own_numbers(monkeypatch):
    monkeypatch.setattr(packing, "BLOCK", 20)
    order = brute.narrow_order(4, 15, 3, 2)
    part, counter = fresh(order)
    packer = packing.Packer(part, counter, 0)
    list(packer.greedily(part.pair, 1e9))
    assert sum(block.packing.bound > 0 for block in packer.blocks) > 1
    list(brute.proving(part, counter, packer.obstructions()))
    assert part.floor == part.cost == exact(order)
