"""Groups, directions, trimming, marked pairs and the breaking of names."""

import copy
import io
import json
import subprocess
from dataclasses import replace
from itertools import combinations
from random import Random
from xml.etree import ElementTree

import brute
import geometry
import pytest

import diametral
from diametral import Context, DiametralError, Poset, draw, families, read_drawing, solve, verify
from diametral.drawing.file_formats import FORMATS
from diametral.drawing.labels.captions import shapes_of
from diametral.drawing.scene import Node, Style

DIRECTIONS = ["up", "down", "right", "left"]
SVG = "{http://www.w3.org/2000/svg}"


def with_twins(n, seed):
    """A random order in which some elements are copied."""
    base, random = brute.random_order(n, seed, 0.3), Random(seed)
    copies = {x: [f"e{x}.{k}" for k in range(random.choice([1, 1, 2, 4]))] for x in base}
    pairs = [(a, b) for x, y in base.covers for a in copies[x] for b in copies[y]]
    return Poset.from_relations(pairs, [name for names in copies.values() for name in names])


def fan(n=24):
    return Poset.from_relations(
        pair for k in range(n) for pair in (("core", f"plugin_number_{k}"), (f"plugin_number_{k}", "app"))
    )


def reopened(layout):
    return read_drawing(io.StringIO(json.dumps(layout)))


def check(order, drawing, given):
    layout = drawing.to_dict()
    shown = order.induced(drawing.pos)
    name = dict(zip(order, order.names, strict=True))
    less = {(name[x], name[y]) for x in shown for y in shown if order.less(x, y)}
    if layout["cone_slope"]:
        inside = geometry.in_cones(layout)
        assert less <= inside and len(inside - less) == layout["false_comparabilities"]
    assert layout["false_comparabilities"] <= given.false_comparabilities
    assert geometry.crowded(layout) == geometry.astray(layout) == 0
    assert drawing.crossings == geometry.crossings(*geometry.points_and_edges(layout))
    assert verify(order, drawing, time_limit=0).wrong == ()
    assert by_id(reopened(layout).to_dict()) == by_id(layout)
    return layout


def by_id(layout):
    return {node["id"]: node for node in layout["nodes"]}


@pytest.mark.parametrize("layout", ["page", "spaced", "levels", "grid"])
@pytest.mark.parametrize("direction", DIRECTIONS)
def test_groups_are_the_twins_and_keep_the_guarantee(layout, direction):
    order = with_twins(15, DIRECTIONS.index(direction) + len(layout))
    result = solve(order, work_limit=20, time_limit=None)
    found = check(order, draw(result, group=True, layout=layout, direction=direction), result)
    twins = {
        frozenset(pair)
        for pair in combinations(order, 2)
        if all(
            order.less(pair[0], z) == order.less(pair[1], z) and order.less(z, pair[0]) == order.less(z, pair[1])
            for z in order
        )
    }
    assert {frozenset(pair) for group in found["groups"] for pair in combinations(group["members"], 2)} == twins
    for group in found["groups"]:
        left, bottom, right, top = group["box"]
        for x in group["members"]:
            (label,) = by_id(found)[x]["labels"]
            assert "".join(label["lines"]) == x
            assert (
                left < label["box"][0]
                and bottom < label["box"][1]
                and label["box"][2] < right
                and label["box"][3] < top
            )


@pytest.mark.parametrize("seed", range(6))
def test_grouping_never_worsens_a_poor_pair(seed):
    order = with_twins(14, seed)
    start = tuple(diametral.random_linear_extensions(order, 2, seed=seed))
    poor = replace(solve(order, work_limit=20, time_limit=None), pair=start, lower_bound=diametral.distance(*start))
    check(order, draw(poor, group=True), poor)


@pytest.mark.parametrize(
    "order",
    [
        families.antichain(0),
        families.antichain(1),
        families.chains([4]),
        families.antichain(7),
        families.chains([1, 1, 2, 3]),
    ],
)
@pytest.mark.parametrize("labels", ["reduced", "none"])
def test_the_smallest_orders_with_every_option(order, labels, tmp_path):
    drawing = draw(order, group=True, trim=True, direction="left", show_false=True, labels=labels)
    assert verify(order, drawing, time_limit=0).wrong == () and len(reopened(drawing.to_dict()).pos) == len(drawing.pos)
    for suffix in FORMATS:
        drawing.save(tmp_path / f"x.{suffix}")


def test_twins_are_grouped_only_where_it_helps():
    assert [len(group["members"]) for group in draw(fan()).to_dict()["groups"]] == [24]
    assert [len(group["members"]) for group in draw(fan(), layout="levels").to_dict()["groups"]] == [24]
    crowd = Context.from_table([[i == k for k in range(40)] for i in range(40)]).lattice()
    for drawing in (draw(fan(2)), draw(fan(), group=False), draw(families.antichain(60)), draw(crowd)):
        assert "groups" not in drawing.to_dict()


@pytest.mark.parametrize("n", [70, 320])
@pytest.mark.slow
def test_large_figures_keep_the_guarantee_and_all_their_names(n):
    order = brute.random_order(n, 2, 2 / n)
    result = solve(order, work_limit=50, time_limit=None)
    found = check(order, draw(result, layout="page", labels=lambda x: f"step_{x}", group=False), result)
    assert all(node["labels"] for node in found["nodes"])


def test_a_stored_figure_is_restyled_and_turned():
    order = with_twins(8, 3)
    first = draw(order, group=True, direction="right", show_false=True)
    assert draw(first, direction="right").to_dict() == first.to_dict()
    for again in (draw(first, font_size=14), draw(first, labels=str.upper), draw(first, direction="down")):
        found = check(order, again, first.result)
        assert len(found["groups"]) == len(first.to_dict()["groups"]) and found["show_false"]
    assert "groups" not in draw(first, group=False).to_dict()
    with pytest.raises(DiametralError, match="unknown direction"):
        draw(first, direction="LR")


def test_trimming_leaves_out_only_unlabelled_ends():
    lattice = Context("abc", "xyz", ["ax", "ay", "by", "bz", "cz", "cx"]).lattice()
    trimmed = draw(lattice, trim=True)
    found = check(lattice, trimmed, trimmed.result)
    assert set(trimmed.pos) == set(lattice.elements[1:-1]) and len(found["edges"]) == 6 and found["elements"] == 8
    assert len(draw(reopened(found), trim=False).pos) == 8
    topped = Context("ab", "xyt", ["ax", "by", "at", "bt"]).lattice()
    assert list(draw(topped, trim=True).to_dict()["trimmed"]) == ["bottom"]
    assert len(draw(families.divisors(6), trim=True).pos) == 4


def forged(layout, change):
    change(layout := copy.deepcopy(layout))
    return layout


@pytest.mark.parametrize(
    "change",
    [
        lambda layout: layout.update(direction="up"),
        lambda layout: layout.update(direction="sideways"),
        lambda layout: layout.pop("groups"),
        lambda layout: layout["groups"][0]["members"].append("x"),
        lambda layout: layout["groups"][0]["members"].append("a"),
        lambda layout: layout["groups"][0].pop("box"),
        lambda layout: by_id(layout)["a"].update(y=by_id(layout)["a"]["y"] + 1),
        lambda layout: layout.pop("trimmed"),
        lambda layout: layout["trimmed"]["bottom"].update(id="a"),
        lambda layout: layout["trimmed"].update(top={"id": "y"}),
    ],
)
def test_verify_sees_a_forged_group_direction_or_end(change):
    order = Poset.from_relations({"0": ["a", "b", "x"], "a": ["d"], "b": ["d"], "x": ["y"]})
    layout = draw(order, group=True, direction="left", trim=True, labels={"0": ""}).to_dict()
    assert verify(order, layout) and not verify(order, forged(layout, change))


def test_the_marked_lines_join_the_false_pairs(tmp_path):
    drawing = draw(families.standard(4), show_false=True)
    drawing.save(tmp_path / "x.svg")
    (marked,) = [g for g in ElementTree.parse(tmp_path / "x.svg").iter(f"{SVG}g") if g.get("class") == "marked"]
    ends = [[round(float(line.get(key))) for key in ("x1", "y1", "x2", "y2")] for line in marked]
    points = [[*drawing.pos[x], *drawing.pos[y]] for x, y in drawing.result.false_pairs()]
    assert len(ends) == 2 and ends == [pytest.approx([a, -b, c, -d], abs=1) for a, b, c, d in points]
    assert "marked" not in draw(families.standard(4))._repr_svg_()


@brute.needs_latex
@brute.needs("pdftotext")
@brute.needs("neato")
def test_every_writer_has_the_groups_the_legend_and_the_marks(tmp_path):
    rows = ["task,depends on,team", "a,,R&D", "b,,R&D", "c,a;b,Ops", "d,a;b,Ops", "e,c;d,Ops"]
    rows += [f"{x},{';'.join(y for y in 'pqr' if y != z)},Ops" for x, z in zip("stu", "pqr", strict=True)] + [
        "p,,",
        "q,,",
        "r,,",
    ]
    order = diametral.read(io.StringIO("\n".join(rows)), color_by="team")
    drawing = draw(order, group=True, show_false=True, direction="right")
    for suffix in FORMATS:
        drawing.save(tmp_path / f"x.{suffix}")
    own = subprocess.run(["pdftotext", "x.pdf", "-"], cwd=tmp_path, capture_output=True, text=True).stdout
    subprocess.run(["pdflatex", "-halt-on-error", "x.tex"], cwd=tmp_path, check=True, capture_output=True)
    by_tex = subprocess.run(["pdftotext", "x.pdf", "-"], cwd=tmp_path, capture_output=True, text=True).stdout
    by_dot = subprocess.run(
        ["neato", "-Tplain", "x.dot"], cwd=tmp_path, check=True, capture_output=True, text=True
    ).stdout
    by_svg = " ".join(text.text for text in ElementTree.parse(tmp_path / "x.svg").iter(f"{SVG}text"))
    for text in (own, by_tex, by_dot, by_svg):
        assert all(word in text for word in ["team:", "R&D", "Ops", *"abcde"])
    assert by_dot.count("\nedge ") == 2 + 6 + 1 and by_dot.count("dashed") == 1
    assert (tmp_path / "x.tex").read_text().count(r"\draw[") == 2 + 6 + 1
    assert reopened(drawing.to_dict())._repr_svg_().count("R&amp;D") == 1


@pytest.mark.parametrize(
    ("name", "pieces"),
    [
        ("KVPressTextGenerationPipelineFactory", "KV Press Text Generation Pipeline Factory"),
        ("build_industrial_energy_demand_today", "build_ industrial_ energy_ demand_ today"),
        ("src/main/org.example.service.Handler", "src/ main/ org. example. service. Handler"),
    ],
)
def test_names_break_at_their_joints(name, pieces):
    joints = {"".join(pieces.split()[:k]) for k in range(1, 7)}
    (shapes,) = shapes_of(0, Node(name), Style())
    assert len(shapes[0].lines) > 1
    assert all("".join(shape.lines[: k + 1]) in joints for shape in shapes for k in range(len(shape.lines)))


def test_a_name_of_many_lines_is_shown_whole():
    name = "\n".join(f"line {k}" for k in range(9))
    assert shapes_of(0, Node(name), Style())[0][0].lines == tuple(name.split("\n"))


@pytest.mark.parametrize("labels", ["reduced", "none"])
@pytest.mark.parametrize(("layout", "direction"), [("page", "up"), ("flow", "right"), ("levels", "down")])
def test_each_member_of_a_group_has_a_point_of_its_own_in_the_box(layout, direction, labels):
    order = Poset.from_relations(("root", f"leaf {i}") for i in range(7))
    drawing = draw(order, layout=layout, direction=direction, labels=labels, group=True)
    (group,) = drawing.to_dict()["groups"]
    left, bottom, right, top = group["box"]
    assert len(set(drawing.pos.values())) == len(order) and len(group["members"]) == 7
    assert all(left < x < right and bottom < y < top for x, y in map(drawing.pos.get, group["members"]))
