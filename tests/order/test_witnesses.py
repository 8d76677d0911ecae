"""The ends of an order, and the witnesses of its height and width."""

import dataclasses
import json
from itertools import combinations

import brute
import pytest
from click.testing import CliRunner

import diametral
from diametral.cli import main


def assert_witnessed(order):
    less, facts = brute.relation(order), diametral.info(order)
    assert set(order.minimal) == set(order) - {b for _, b in less}
    assert set(order.maximal) == set(order) - {a for a, _ in less}
    chain, antichain = order.longest_chain, order.largest_antichain
    assert less.issuperset(combinations(chain, 2)) and less.isdisjoint(combinations(antichain, 2))
    assert (len(set(chain)), len(set(antichain))) == (facts.height, facts.width)
    assert (facts.minimal, facts.maximal) == (order.minimal, order.maximal)
    assert (facts.longest_chain, facts.largest_antichain) == (chain, antichain)


@brute.edge_cases
def test_edge_cases(order):
    assert_witnessed(order)


def test_all_small_orders():
    for order in brute.all_orders(6):
        assert_witnessed(order)
        less = brute.relation(order)
        assert not any(
            less.isdisjoint(combinations(x, 2)) for x in combinations(order, len(order.largest_antichain) + 1)
        )


@pytest.mark.parametrize("seed", range(5))
def test_random_orders(seed):
    assert_witnessed(brute.random_order(70, seed, 0.05))


def test_facts_are_still_only_figures():
    order = diametral.families.boolean(3)
    assert diametral.info(order) == diametral.info(brute.shuffled(order))
    assert len(json.loads(json.dumps(dataclasses.asdict(diametral.info(order))))) == 9


def test_the_command():
    def run(*flags):
        return CliRunner().invoke(main, ["info", "-", *flags], input='digraph { 1 [label="a"]; 1 -> 2; 3 }').stdout

    assert run().splitlines()[9:] == [
        "minimal: a; 3",
        "maximal: 2; 3",
        "longest chain: a < 2",
        "largest antichain: a; 3",
    ]
    wanted = {
        "minimal": ["1", "3"],
        "maximal": ["2", "3"],
        "longest_chain": ["1", "2"],
        "largest_antichain": ["1", "3"],
    }
    assert json.loads(run("--json")).items() >= wanted.items()
