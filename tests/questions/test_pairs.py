from itertools import islice
from math import factorial

import brute
import pytest

import diametral
from diametral import LimitError, count_diametral_pairs, diametral_pairs, downsets, families


def assert_all_pairs(order):
    expected = brute.diametral_pairs(order)[1]
    listed = [frozenset(pair) for pair in diametral_pairs(order)]
    assert set(listed) == expected and len(listed) == len(expected) == count_diametral_pairs(order)
    critical = list(diametral.critical_pairs(order))
    reversing = all(any(line.index(x) > line.index(y) for x, y in critical) for pair in expected for line in pair)
    assert diametral.is_diametrally_reversing(order) == reversing
    return expected


@brute.edge_cases
def test_edge_cases(order):
    assert_all_pairs(order)


def test_small_orders_against_exhaustive_search():
    for order in [
        *brute.all_orders(5),
        *brute.all_orders(6),
        *(p for p in brute.all_orders(7) if not diametral.realizer(p)),
    ]:
        assert_all_pairs(order)


def test_the_uniqueness_theorem_against_exhaustive_search():
    tried = 0
    for order in (order for n in range(7) for order in brute.all_orders(n)):
        lattice = downsets.downset_lattice(order)
        if len(lattice) <= 14 and next(islice(diametral.linear_extensions(lattice), 600, None), None) is None:
            expected = assert_all_pairs(lattice)
            assert count_diametral_pairs(order, downsets=True) == len(expected)
            if diametral.realizer(order):
                revlex = {
                    frozenset(tuple(downsets.Revlex(order, s)) for s in pair)
                    for pair in brute.diametral_pairs(order)[1]
                }
                assert revlex == expected == set(map(frozenset, diametral_pairs(order, downsets=True)))
                tried += 1
    assert tried > 100


def test_published_counts():
    orders = families.boolean(5), families.chevron(), families.standard(3)
    assert list(map(count_diametral_pairs, orders)) == [60, 5, 3]
    assert count_diametral_pairs(families.antichain(60), downsets=True) == factorial(60) // 2


def test_listing_is_lazy():
    order = families.antichain(200).ordinal_sum(families.antichain(200))
    assert all(diametral.distance(*pair) == order.incomparable_pairs for pair in islice(diametral_pairs(order), 5))


def test_limits():
    with pytest.raises(LimitError, match="only up to 100"):
        count_diametral_pairs(families.standard(60))
    with pytest.raises(LimitError, match="--time-limit"):
        count_diametral_pairs(families.levels(6, [2, 3]), time_limit=0)


def test_nothing_takes_over_ctrl_c_on_the_main_thread(monkeypatch):
    """PySAT's compiled encoders, and its plain `solve`, swap the handler and jump out of it with the signal blocked."""
    import pycard
    import pysat.solvers

    for name in ("itot_new", "itot_inc", "encode_atmost"):
        monkeypatch.setattr(pycard, name, lambda *_: pytest.fail("pycard was called"))
    monkeypatch.setattr(pysat.solvers.Solver, "solve", lambda *_: pytest.fail("solve was called"))
    assert count_diametral_pairs(families.levels(4, [1, 2])) == len(list(diametral_pairs(families.levels(4, [1, 2]))))
