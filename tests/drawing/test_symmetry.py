"""Symmetric figures, against brute force and the orders of the textbooks."""

import runpy
from itertools import permutations
from pathlib import Path

import brute
import geometry
import pytest

from diametral import Context, Poset, draw, families, solve, verify

CLASSICAL = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "classical.py"))
TEXTBOOK = {  # With the fewest false comparabilities, and the motions that a pair with so few can have.
    "weak": (CLASSICAL["weak_order"](4), 17, {"half-turn"}),
    "bruhat": (CLASSICAL["bruhat_order"](4), 15, {"half-turn", "flip"}),
    "young": (CLASSICAL["young_lattice"](6), 7, {"mirror"}),
    "free distributive": (CLASSICAL["free_distributive_lattice"]("xyz"), 6, {"flip"}),
}


def has_symmetric_pair(order):
    """By trying all involutions on all diametral pairs."""
    covers, pairs = set(order.covers), [(*pair, *pair)[:2] for pair in brute.diametral_pairs(order)[1]]
    for images in permutations(order):
        g = dict(zip(order, images, strict=True))
        keeps, reverses = ({(g[x], g[y])[::way] for x, y in covers} == covers for way in (1, -1))
        for first, second in pairs if (keeps or reverses) and all(g[g[x]] == x for x in order) else ():
            one, two = (tuple(map(g.get, line)) for line in (first, second))
            if (keeps and one == second) or (reverses and {one[::-1], two[::-1]} == {first, second}):
                return True
    return False


@pytest.mark.parametrize("n", [2, 3, 4, 5, pytest.param(6, marks=pytest.mark.slow)])
def test_a_figure_is_symmetric_just_if_a_diametral_pair_is(n):
    for order in (order for order in brute.all_orders(n) if order._skeleton.degrees.all()):
        drawing = draw(brute.shuffled(order), layout="page", group=False)
        layout = drawing.to_dict()
        assert drawing.result.lower_bound == brute.diameter(order)
        assert bool(geometry.symmetries(layout)) == has_symmetric_pair(order), order.covers
        assert min(geometry.clearances(*geometry.points_and_edges(layout)), default=1) > 0


@pytest.mark.parametrize("name", TEXTBOOK)
@pytest.mark.parametrize("layout", ["page", "levels"])
@pytest.mark.looks
def test_textbook_orders_under_other_names(name, layout):
    order, false, motions = TEXTBOOK[name]
    drawing = draw(order := brute.shuffled(order), layout=layout)
    record = drawing.to_dict()
    points, edges = geometry.points_and_edges(record)
    assert drawing.false_comparabilities == false and verify(order, drawing)
    assert geometry.symmetries(record).keys() & (motions if layout == "page" else geometry.MOTIONS)
    assert min(geometry.clearances(points, edges)) > 0.05 and geometry.struck(record) == 0
    assert points[0][0] == points[-1][0] or name == "young"


@pytest.mark.looks
def test_the_weak_order_is_a_permutohedron():
    """The edges that exchange the same two letters are parallel."""
    order = TEXTBOOK["weak"][0]
    pos = draw(order).pos
    steps = {
        (frozenset(a for a, b in zip(v, w, strict=True) if a != b), pos[w][0] - pos[v][0], pos[w][1] - pos[v][1])
        for v, w in order.covers
    }
    assert len(steps) == 6


@pytest.mark.looks
def test_a_concept_lattice_has_level_ranks_and_like_labels():
    """The faces of a hexagon."""
    record = draw(Context.from_table([[(side - corner) % 6 < 2 for side in range(6)] for corner in range(6)])).to_dict()
    nodes, found = record["nodes"], geometry.symmetries(record)
    assert len(found) == 3 and len({node["y"] for node in nodes}) == 4
    aside = [round(sum(sum(label["box"][::2]) / 2 - node["x"] for label in node["labels"])) for node in nodes]
    assert any(aside) and aside == [-aside[image] for image in found["mirror"]]


def test_a_crowded_figure_and_one_with_groups_keep_their_symmetry():
    young = CLASSICAL["young_lattice"](8)
    assert "mirror" in geometry.symmetries(draw(young, layout="page").to_dict())
    fans = Poset.from_relations([("root", k) for k in "ab"] + [(k, k + str(i)) for k in "ab" for i in range(4)])
    record = draw(fans, layout="page", group=True).to_dict()
    assert len(record["groups"]) == 2 and "mirror" in geometry.symmetries(record)


def test_no_false_comparability_is_added_for_a_symmetry():
    """The partitions of a set of four have involutions, and no diametral pair has one of them."""
    lines = ["12", "13", "14", "23", "24", "34"]
    planes = {"123": "12 13 23", "124": "12 14 24", "134": "13 14 34", "234": "23 24 34"}
    planes |= {"12|34": "12 34", "13|24": "13 24", "14|23": "14 23"}
    arcs = [(line, plane) for plane, own in planes.items() for line in own.split()]
    order = Poset.from_relations([*arcs, *(("0", line) for line in lines), *((plane, "1") for plane in planes)])
    drawing = draw(order)
    assert drawing.false_comparabilities == solve(order).false_comparabilities == 11
    assert not geometry.symmetries(drawing.to_dict())


def test_rows_are_symmetric_only_where_an_involution_suits_them():
    assert geometry.symmetries(draw(families.standard(4), layout="levels").to_dict())
    pentagon = Poset.from_relations(["0a", "ab", "b1", "0c", "c1"])  # It is self-dual, and its rows are not.
    assert len({y for _, y in draw(pentagon, layout="levels").pos.values()}) == 4


@pytest.mark.looks
@pytest.mark.parametrize("seed", range(3))
def test_a_lattice_with_parallel_edges_has_all_its_symmetries(seed):
    """The partitions in a box of 3 by 3."""
    box = brute.shuffled(families.chains([3]).product(families.chains([3])), seed)
    assert len(geometry.symmetries(draw(box, downsets=True, labels="none", seed=seed).to_dict())) == 3
