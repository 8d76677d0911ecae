"""The steps that need only the arcs, against the matrix; and the orders that are too large for one."""

import pickle
import random
from itertools import product

import brute
import networkx
import numpy as np
import pytest

import diametral
from diametral import LimitError, Poset, _limits, families, solve, verify
from diametral._progress import reported_to
from diametral.checking import orders
from diametral.order import decomposition, panels
from diametral.order.decomposition import decompose
from diametral.order.modular import ModuleKind
from diametral.order.skeleton import Skeleton


def random_arcs(n, seed, reach):
    generator = random.Random(seed)
    return [(generator.randrange(max(0, y - reach), y), y) for y in generator.choices(range(1, n), k=2 * n)]


@pytest.mark.parametrize(
    ("n", "reach"), [(2, 1), (60, 5), (1024, 3), (1025, 1025), (2300, 4), (2300, 60), (2300, 2300)]
)
@pytest.mark.parametrize("threads", [1, 2])
def test_covers_and_counts_over_several_panels(n, reach, threads, monkeypatch):
    monkeypatch.setattr(panels, "_BATCH", 1)
    monkeypatch.setattr(panels, "_MOST_FOR_ONE_THREAD", 9 if threads == 1 else 0)
    arcs = random_arcs(n, n + reach, reach) + [(x, x + 1) for x in range(n - 1) if reach < 5 and x % 50]
    order, graph = Skeleton.from_arcs(n, *zip(*arcs, strict=True)), networkx.DiGraph(arcs)
    less = np.triu(Skeleton(n, *zip(*arcs, strict=True)).comparable())
    assert order.covers() == sorted((x, y) for x, y in graph.edges if not (less[x] & less[:, y]).any())

    weights = np.array([1 + x * x % 300 for x in range(n)])
    apart = np.triu(~less, 1)
    assert order.incomparable_pairs == apart.sum()
    assert order.incomparable_weight(weights.tolist()) == weights @ apart @ weights

    kept = sorted(random.Random(n).sample(range(n), n * 2 // 3))
    assert (np.triu(order.induced(kept).comparable()) == less[np.ix_(kept, kept)]).all()

    monkeypatch.setattr(orders, "_WIDEST_PANEL", 200)
    own = orders.Order(n, arcs)
    assert own.incomparable_pairs == apart.sum()
    assert own.induced(kept) == order.induced(kept).down


def nested(generator, size):
    """Sums and substitutions, so that there are modules of each kind in modules of each kind."""
    if size < 4:
        return families.antichain(size) if generator.random() < 0.5 else families.chains([size])
    frames = families.antichain(2), families.chains([2]), families.chevron(), Poset.from_permutation([2, 4, 1, 3])
    frame = generator.choice(frames)
    inner = {x: nested(generator, generator.randint(1, 2 * size // len(frame) - 1 or 1) * 3 // 4 or 1) for x in frame}
    arcs = [((x, a), (x, b)) for x in frame for a, b in inner[x].covers]
    arcs += [((x, a), (y, b)) for x, y in frame.covers for a in inner[x] for b in inner[y]]
    return brute.shuffled(Poset.from_relations(arcs, [(x, a) for x in frame for a in inner[x]]), size)


def described(root):
    return [(module.kind, module.least, module.greatest, module.elements()) for module in root.walk()]


def test_contracting_and_splitting_give_the_same_modules_as_the_matrix(monkeypatch):
    cases = [*brute.EDGE_CASES.values(), *brute.all_orders(5), *(nested(random.Random(s), 70) for s in range(60))]
    cases += [brute.random_order(6 + seed % 30, seed, 0.08 + seed % 5 / 20) for seed in range(300)]
    expected = [described(decompose(order._skeleton)) for order in cases]
    monkeypatch.setattr(decomposition, "interruptibly", lambda work, cancel: work())
    for small in (1, 8):
        monkeypatch.setattr(decomposition, "_SMALL", small)
        assert [described(decompose(order._skeleton)) for order in cases] == expected


@pytest.mark.parametrize("seed", range(20))
def test_a_piece_that_is_kept_whole_still_has_modules_for_children(seed, monkeypatch):
    monkeypatch.setattr(decomposition, "_SMALL", 1)
    monkeypatch.setattr(decomposition, "_MOST_SPLITS", 2)
    monkeypatch.setattr(Skeleton, "may_have_matrix", False)
    order = nested(random.Random(seed), 60)._skeleton
    comparable = order.comparable()
    for module in decompose(order).walk():
        inside = module.elements()
        assert len(np.unique(np.delete(comparable[inside], inside, axis=1), axis=0)) == 1
        if module.kind != ModuleKind.LEAF:
            assert module.quotient(order).covers() == order.induced([c.least for c in module.children]).covers()


def test_a_large_prime_order_of_small_hard_modules_is_proved_without_its_matrix(monkeypatch):
    """S₃, with 1,120 copies of S₃ between a bottom and a top for each element. Each S₃ has one false pair."""
    small, copies, close = families.standard(3), range(1120), diametral._core.close
    arcs = [((x, "top"), (y, "bottom")) for x, y in small.covers]
    for x, copy in product(small, copies):
        arcs += [((x, copy, a), (x, copy, b)) for a, b in small.covers]
        arcs += [((x, "bottom"), (x, copy, a)) for a in small.minimal]
        arcs += [((x, copy, b), (x, "top")) for b in small.maximal]
    order, sizes = Poset.from_relations(arcs), []
    monkeypatch.setattr(diametral._core, "close", lambda *given: sizes.append(len(given[0])) or close(*given))
    result = solve(order, time_limit=None, work_limit=100)
    assert len(order) == 40_332 and result.optimal and result.false_comparabilities == 6722**2 + 6 * 1120
    assert diametral.dimension(order, time_limit=None).dimension == 3 and max(sizes) <= 6000


@pytest.fixture
def small_limit(monkeypatch):
    monkeypatch.setitem(_limits.DEFAULTS, "matrix", 2500)
    monkeypatch.setattr(decomposition, "_SMALL", 2000)


@pytest.mark.parametrize(
    "make",
    [
        lambda: brute.taxonomy(5000, 0),
        lambda: brute.narrow_order(3, 1500, 6, 0).disjoint_sum(brute.taxonomy(900, 1).dual()),
    ],
    ids=["wide", "narrow and disconnected"],
)
def test_past_the_limit_on_matrices_the_main_job_is_done(make, small_limit, monkeypatch, tmp_path):
    monkeypatch.setattr("diametral.search.bounds.packing.BLOCK", 1000)
    monkeypatch.setattr("diametral.search.bounds.packing._BROAD_BLOCK", 500)
    order, steps = make(), []
    with reported_to(steps.append):
        result = solve(order, time_limit=None, work_limit=200, threads=2, certify=True)
    assert order.incomparable_pairs * 0.6 < result.lower_bound < result.upper_bound < order.incomparable_pairs
    assert (verdict := verify(order, result)) and not verdict.unchecked and "finding modules" in steps
    assert solve(order, start=result, time_limit=None, work_limit=0).lower_bound >= result.lower_bound
    diametral.write(order, tmp_path / "covers.txt")
    assert set(diametral.read(tmp_path / "covers.txt").covers) == {tuple(order._names_of(c)) for c in order.covers}
    low, high = order.covers[0]
    assert order.less(low, high) and not order.less(high, low) and high in order.interval(above=low)
    for refused in (diametral.draw, diametral.info, diametral.dimension, diametral.count_linear_extensions):
        with pytest.raises(LimitError, match=r"full matrix.*2,500 elements.*--max-elements"):
            refused(order)
    with pytest.raises(LimitError, match="full matrix"):
        diametral.draw(result)


def test_a_tree_past_the_limit_is_still_proved(small_limit):
    result = solve(brute.taxonomy(6000, 0, extra=0), time_limit=None)
    assert result.optimal and result.false_comparabilities == 0


def test_an_order_keeps_the_raised_limit_under_which_it_was_made(small_limit):
    with diametral.limits(elements=4000):
        order = brute.taxonomy(3000, 0)
    for copy in (order, order.dual(), pickle.loads(pickle.dumps(order))):
        assert diametral.realizer(copy) is None and copy._skeleton.matrix.shape[0] == 3000


def test_a_relation_may_be_larger_than_what_is_built():
    assert Poset.from_relations((x, x + 1) for x in range(100_001)).incomparable_pairs == 0
    with pytest.raises(LimitError, match="the limit is 100,000"):
        families.boolean(17)
    with pytest.raises(LimitError, match="the limit is 100,000"):
        Poset.from_comparison(range(100_001), int.__lt__)
