"""The figures of `ranks`: exact ones against brute force, and estimates against exact ones."""

import _thread
import math
import pickle
import signal

import brute
import numpy as np
import pytest

from diametral import DiametralError, LimitError, Poset, families, ranks
from diametral._progress import reported_to

BRIEFLY = {"max_downsets": 1, "time_limit": None, "work_limit": 0, "threads": 1}


def places_of(order):
    """A row for each extension, and a column for each element."""
    return np.array([[line.index(x) + 1 for x in order] for line in brute.extensions(order)], int)


def peeled(order, less):
    """The round in which each element has nothing left below it."""
    rounds, left = {}, set(order)
    while left:
        free = {x for x in left if not any((y, x) in less for y in left)}
        rounds |= dict.fromkeys(free, max(rounds.values(), default=0) + 1)
        left -= free
    return rounds


def assert_exact(order):
    found, places, less = ranks(order, pairs=True), places_of(order), brute.relation(order)
    levels, fronts = peeled(order, less), peeled(order, {(b, a) for a, b in less})
    assert found.exact and len(found) == len(order)
    for x, own in zip(order, places.T, strict=True):
        assert found[x][:5] == (x, levels[x], fronts[x], own.min(), own.max()) and found[x].error == 0
        assert abs(found[x].average - own.mean()) < 1e-11
        shares = (own[:, None] < places).mean(axis=0)
        assert all(abs(found.share(x, y) - share) < 1e-11 for y, share in zip(order, shares, strict=True))
    assert len(list(found.pairs())) == order.incomparable_pairs
    assert tuple(rank.element for rank in found) in brute.extensions(order)


@brute.edge_cases
def test_edge_cases(order):
    assert_exact(order)
    assert str(ranks(order)).startswith(f"{len(order)} element")


@pytest.mark.parametrize("n", range(8))
def test_all_small_orders(n):
    for order in brute.all_orders(n):
        assert_exact(order)


def nested():
    """A prime with a chain, an antichain and another prime for children, beside a point and below one."""
    n = [("a", "c"), ("b", "c"), ("b", "d")]
    blocks = {"a": ["a1", "a2"], "b": ["b"], "c": ["c1", "c2"], "d": ["da", "db", "dc", "dd"]}
    arcs = [(x, y) for lower, upper in n for x in blocks[lower] for y in blocks[upper]]
    order = Poset.from_relations([*arcs, ("a1", "a2"), *((f"d{x}", f"d{y}") for x, y in n)], ["e"])
    return order.ordinal_sum(Poset.from_relations([], ["top"]))


def test_modules_within_modules():
    order = nested().induced(set(nested()) - {"e"})
    assert_exact(order)
    assert_exact(order.dual())


@pytest.mark.parametrize("order", [brute.random_order(30, 1, 0.15), brute.taxonomy(60, 1, 0.05), brute.grid(3, 30)])
def test_turning_the_order_over_mirrors_the_places(order):
    found, turned, after = ranks(order), ranks(order.dual()), len(order) + 1
    assert found.exact and math.isclose(sum(rank.average for rank in found), after * len(order) / 2)
    for x, level, front, lowest, highest, average, *_ in found:
        assert turned[x][1:6] == pytest.approx((front, level, after - highest, after - lowest, after - average))
    renamed = ranks(brute.shuffled(order))
    assert [rank.average for rank in renamed] == pytest.approx([rank.average for rank in found])


def test_a_place_is_one_more_than_the_elements_before():
    order = brute.narrow_order(3, 25, 4, 1)
    found = ranks(order, pairs=True)
    assert found.exact
    assert all(math.isclose(found[x].average, 1 + sum(found.share(y, x) for y in order)) for x in order)


def test_the_long_grid_against_ballot_numbers():
    """Element i of the lower chain follows j of the upper in as many extensions as there are paths through (i, j)."""
    found, m, i = ranks(brute.grid(2, 1000), time_limit=None), 1000, 500

    def paths(a, b):
        return math.comb(a + b, b) * (a - b + 1) // (a + 1)

    total = sum((i + j + 1) * paths(i, j) * paths(m - j, m - i - 1) for j in range(i + 1))
    assert found.exact and math.isclose(found[0, i].average, total / paths(m, m), rel_tol=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("order", "work"), [(nested(), 0), (brute.random_order(30, 1, 0.15), 0), (brute.grid(3, 12), 8)]
)
def test_two_errors_hold_95_percent_of_the_estimates(order, work):
    exact, deviations = ranks(order), []
    for seed in range(200):
        found = ranks(order, seed=seed, **BRIEFLY | {"work_limit": work})
        assert not found.exact and "estimated" in repr(found)
        assert all(x.average == pytest.approx(exact[x.element].average) for x in found if not x.error)
        deviations += [(x.average - exact[x.element].average) / x.error for x in found if x.error]
    assert 0.915 < np.mean(np.abs(deviations) < 2) < 0.975 and 0.9 < np.std(deviations) < 1.17


@pytest.mark.parametrize("most", [1, 40])
@pytest.mark.slow
def test_two_errors_hold_95_percent_of_the_shares(most):
    """With room for 40 downsets, the primes are counted, and the whole order is not."""
    order, deviations = nested(), []
    exact = ranks(order, pairs=True)
    for seed in range(25):
        found = ranks(order, pairs=True, seed=seed, **BRIEFLY | {"max_downsets": most})
        assert not found.exact and any(rank.error for rank in found) == (most == 1)
        assert (found.share("b", "dd"), found.share("dd", "b"), found.share("b", "b")) == (1, 0, 0)
        deviations += [(share - exact.share(a, b)) / error for a, b, share, error in found.pairs()]
    assert 0.9 < np.mean(np.abs(deviations) < 2) < 0.985


@pytest.mark.parametrize("work", [0, 30])
def test_averages_that_have_not_settled_are_left_empty(work):
    grid = brute.grid(2, 120)
    order = grid.disjoint_sum(families.antichain(1))
    exact, found = ranks(order), ranks(order, **BRIEFLY | {"work_limit": work})
    assert found.rough and found.to_dict()["rough"] and not (found.exact or exact.rough)
    assert "238 have no average place" in repr(found)
    for x in found:
        is_outside_the_prime = x.element in (1, *grid.minimal, *grid.maximal)
        assert x[:5] == exact[x.element][:5] and x.rank is None
        assert x[5:7] == (exact[x.element][5:7] if is_outside_the_prime else (None, None))
    assert order._extension(rank.element for rank in found)
    with pytest.raises(LimitError, match="no pair's share is known"):
        ranks(order, pairs=True, **BRIEFLY | {"work_limit": work})


def test_counted_and_estimated_parts_go_together():
    """The small prime is a child of the large one, and another stands below both."""
    large, small = brute.random_order(30, 1, 0.15), families.chevron()
    arcs = [(a, b) for x, y in large.covers for a in (small if x == 7 else [x]) for b in (small if y == 7 else [y])]
    order = families.standard(3).ordinal_sum(Poset.from_relations([*arcs, *small.covers]))
    exact, found = ranks(order), ranks(order, **BRIEFLY | {"max_downsets": 30, "work_limit": 20})
    assert exact.exact and not (found.exact or found.rough) and sum(not x.error for x in found) >= 6
    assert all(abs(x.average - exact[x.element].average) <= 5 * x.error + 1e-9 for x in found)


def test_without_a_limit_it_ends_when_it_is_precise():
    found, exact = ranks(families.chevron(), max_downsets=1, time_limit=None), ranks(families.chevron())
    assert all(0 < x.error <= 7 / 25_000 and abs(x.average - exact[x.element].average) < 0.002 for x in found)


def test_a_work_limit_repeats():
    def run(seed):
        return list(ranks(families.boolean(7), time_limit=None, work_limit=10, threads=3, seed=seed))

    assert run(1) == run(1) != run(2)


def test_counting_gives_way_at_the_limit():
    assert not ranks(brute.grid(3, 120), time_limit=None, work_limit=1).exact


def test_ctrl_c_gives_what_is_known(request):
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores the signal.
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))
    reports = []

    def interrupt(text):
        reports.append(text)
        if len(reports) == 3:
            _thread.interrupt_main()

    with reported_to(interrupt):
        found = ranks(families.boolean(10), time_limit=None)
    assert found.interrupted and not found.exact and len(found) == 1024 and " s: " in reports[0]


def test_the_likely_places_hold_nine_tenths():
    order = nested().induced(set(nested()) - {"e"})
    places = places_of(order)
    for found in (ranks(order), ranks(order, **BRIEFLY)):
        for own, (first, last) in zip(places.T, found._likely, strict=True):
            assert (own < first).mean() < 0.07 and (own <= first).mean() > 0.03
            assert (own > last).mean() < 0.07 and (own >= last).mean() > 0.03


def test_a_deep_order_is_pickled_with_all_that_its_plot_needs():
    arcs = [arc for i in range(400) for arc in ((i, i + 1), (i, f"leaf {i}"))]
    found = ranks(
        Poset.from_relations(arcs).ordinal_sum(nested()).disjoint_sum(families.boolean(4)),
        **BRIEFLY | {"max_downsets": 30},
    )
    again = pickle.loads(pickle.dumps(found))
    assert list(again) == list(found) and again._likely == found._likely and None not in found._likely


def test_ranks_need_no_matrix():
    order = Poset.from_relations((i, i + 1) if i % 2 else (i + 1, i) for i in range(7000))
    found = ranks(order, **BRIEFLY)
    assert "matrix" not in vars(order._skeleton) and (found[3000].lowest, found[3001].highest) == (3, 6999)


def test_bad_calls():
    found = pickle.loads(pickle.dumps(ranks("chevron")))
    with pytest.raises(DiametralError, match="pairs=True"):
        found.share("a", "b")
    with pytest.raises(DiametralError, match="'z' is not an element"):
        found["z"]
    with pytest.raises(LimitError, match="up to 5,000 elements"):
        ranks("antichain:5001", pairs=True)
    with pytest.raises(DiametralError, match="time limit"):
        ranks("chevron", time_limit=-1)


def test_a_pair_that_is_never_seen_reversed_is_not_called_certain():
    """One extension in 184,756 has all of the second chain before all of the first."""
    found = ranks(families.chains([10, 10]), pairs=True, seed=0, **BRIEFLY)
    errors = [error for _, _, share, error in found.pairs() if share in (0, 1)]
    assert errors and all(errors)
