"""The layout `auto`, and what is said when the page cannot hold a figure."""

import json
import warnings

import brute
import geometry
import pytest
from click.testing import CliRunner

import diametral
from diametral import Poset, draw, families, solve, verify
from diametral.cli import main

ARCS = [arc for k in range(30) for arc in [("root", f"module_number_{k}"), (f"module_number_{k}", f"test_{k}")]]
WIDE = Poset.from_relations(ARCS)


@brute.edge_cases
def test_a_readable_figure_keeps_its_cones(order):
    order = Poset.from_relations(order.covers, order)  # It is then no family.
    assert draw(order).to_dict() == draw(order, layout="page").to_dict() == draw(order, layout="auto").to_dict()


def test_an_unreadable_one_is_that_of_flow():
    cones = draw(WIDE, layout="page").to_dict()
    assert geometry.struck(cones) > 1 or geometry.type_size(cones["style"]["font_size"], geometry.size(cones)) < 6
    drawing = draw(WIDE)
    assert drawing.layout == "flow" and verify(WIDE, drawing)
    assert drawing.to_dict() == draw(WIDE, layout="flow").to_dict()


def test_cones_stay_where_they_are_the_point():
    lattice = Poset.from_relations([*ARCS, *((f"test_{k}", "top") for k in range(30))])
    drawings = [
        draw(lattice),
        draw(families.standard(25), size="4x4cm"),
        draw(WIDE, certify=True),
        draw(solve(WIDE, certify=True)),
        draw(WIDE, show_false=True),
        draw(WIDE, labels="none"),
    ]
    assert [drawing.layout for drawing in drawings] == ["page"] * len(drawings)


def test_flow_is_not_taken_where_its_type_is_no_larger():
    chains = Poset.from_relations((f"{side}{i}", f"{side}{i + 1}") for side in "ab" for i in range(120))
    sizes = [draw(chains, layout=layout)._scene.type_on_page for layout in ("auto", "page", "flow")]
    assert sizes[0] == max(sizes[1:]) < 6


def test_an_order_that_is_too_large_for_flow_keeps_its_cones(monkeypatch):
    monkeypatch.setattr("diametral.drawing.flow.phases._MOST_BOXES", 10)
    assert draw(WIDE).layout == "page"


def test_a_drawing_keeps_its_layout_unless_auto_is_asked_for():
    cones = draw(WIDE, layout="page")
    assert draw(cones, size="15x22cm").layout == "page" and draw(cones, layout="auto").layout == "flow"
    assert draw(draw(families.chevron(), layout="flow"), layout="auto").layout == "page"
    implied = draw(Poset.from_relations(["ab", "bc", "ac"]), layout="auto", redundant=True)
    assert draw(implied, layout="auto").to_dict()["implied"] == [["a", "c"]]


def test_the_command_makes_the_same_choice_and_says_why(tmp_path):
    (source := tmp_path / "x.txt").write_text("".join(f"{x} {y}\n" for x, y in ARCS))

    def drawn(*arguments):
        said = CliRunner().invoke(main, ["draw", *map(str, arguments), "-o", str(tmp_path / "x.json")]).stderr
        return json.loads((tmp_path / "x.json").read_text()), said

    layout, said = drawn(source)
    assert layout == draw(source).to_dict() and "took the layout flow" in said and "--layout page" in said
    assert "give up the cone guarantee" in (said := drawn(source, "--layout", "flow")[1]) and "--layout" not in said
    for arguments in ([source, "--certify"], ["boolean:5"], [brute.ROOT / "examples/breakfast.txt"]):
        layout, said = drawn(*arguments)
        assert layout["layout"] == "page" and "took" not in said


def test_python_is_warned_if_the_page_cannot_hold_the_figure():
    with pytest.warns(UserWarning, match="cannot hold the labels at 6 pt.*labels='none'") as caught:
        draw(families.boolean(4), size="3x3cm")
    assert caught[0].filename == __file__ and "--" not in str(caught[0].message)
    with warnings.catch_warnings(action="error"):
        draw(families.boolean(4))
        draw(families.boolean(4), size="3x3cm", labels="none")


@brute.needs_corpus
@pytest.mark.slow
@pytest.mark.looks
@pytest.mark.parametrize("name", ["hilbert.dot", "pypsa.dot", "rx.dot", "techtree.dot", "goslim.obo"])
def test_real_graphs_are_readable_without_any_option(name):
    layout = diametral.draw(brute.CORPUS.parent / "graphs" / name).to_dict()
    assert geometry.type_size(layout["style"]["font_size"], geometry.size(layout)) >= 6
    assert layout["layout"] == "flow" or geometry.struck(layout) <= 1
