import io
import json
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import brute
import geometry
import networkx
import pytest
from PIL import Image

import diametral
from diametral import Context, DiametralError, Poset, downsets, draw, families, solve
from diametral.drawing.file_formats import FORMATS

SVG = "{http://www.w3.org/2000/svg}"


def assert_legible(layout):
    """Labels keep apart, and off the nodes that they do not stand for."""
    assert geometry.crowded(layout) == 0
    for i, box in geometry.boxes(layout):
        for j, (x, y) in enumerate(geometry.points_and_edges(layout)[0]):
            assert i == j or not (box[0] - 1 < x < box[2] + 1 and box[1] - 1 < y < box[3] + 1)


def assert_faithful(drawing, given=None):
    """The guarantee, read off the saved coordinates."""
    layout, order = json.loads(json.dumps(drawing.to_dict())), drawing.result.order
    at = {x: (node["x"], node["y"]) for x, node in zip(order, layout["nodes"], strict=True)}
    element = dict(zip(order.names, order, strict=True))
    cone = {(element[a], element[b]) for a, b in geometry.in_cones(layout)}
    first, second = (set(combinations(line, 2)) for line in drawing.result.pair)
    less = {(a, b) for a in order for b in order if order.less(a, b)}
    assert at == drawing.pos and len(set(at.values())) == len(order)
    assert less <= cone == first & second and len(cone - less) == layout["false_comparabilities"]
    assert diametral.verify(order, layout, time_limit=0).wrong == ()
    assert given is None or drawing.result.lower_bound >= given.lower_bound
    assert_legible(layout)
    return layout


@brute.edge_cases
def test_edge_cases_in_every_format(order, tmp_path):
    for layout in ("grid", "spaced", "page"):
        assert_faithful(drawing := draw(order, layout=layout))
    assert_legible(draw(order, layout="levels").to_dict())
    for suffix in FORMATS:
        drawing.save(tmp_path / f"x.{suffix}")
    assert len(ElementTree.parse(tmp_path / "x.svg").findall(f".//{SVG}circle")) == len(order)
    assert (tmp_path / "x.pdf").read_bytes().startswith(b"%PDF") and min(Image.open(tmp_path / "x.png").size) > 0
    assert diametral.read_drawing(tmp_path / "x.json").to_dict() == drawing.to_dict()
    assert (
        len(diametral.read(tmp_path / "x.dot").covers)
        == len(order.covers)
        == len(diametral.read(tmp_path / "x.json").covers)
    )


@pytest.mark.parametrize("seed", range(10))
def test_the_guarantee_and_the_crossings(seed):
    order = brute.random_order(6 + 2 * seed, seed, 0.2)
    result = solve(order, time_limit=None if seed % 3 else 0)
    drawing = draw(result, seed=seed)
    layout = assert_faithful(drawing, result)
    assert all(node["labels"] for node in layout["nodes"])

    def side(a, b, c):
        (ax, ay), (bx, by), (cx, cy) = (drawing.pos[x] for x in (a, b, c))
        return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)

    crossed = [
        side(*e, f[0]) * side(*e, f[1]) < 0 > side(*f, e[0]) * side(*f, e[1]) for e, f in combinations(order.covers, 2)
    ]
    assert drawing.crossings == sum(crossed)


@pytest.mark.slow
def test_large_orders():
    for order in (
        brute.random_order(620, 0, 0.005),
        families.chains([601]),
        families.chains([26]).product(families.chains([25])),
    ):
        result = solve(order, time_limit=None, work_limit=20)
        assert_faithful(draw(result, labels="none"), result)


def test_distributive_lattices_have_parallel_edges():
    bases = [
        families.antichain(4),
        families.chains([3, 2, 1]),
        *(brute.random_permutation(6, seed) for seed in range(8)),
    ]
    for base in bases:
        drawing = draw(base, downsets=True)
        assert_faithful(drawing)
        at = drawing.pos
        steps = {(b - a, at[b][0] - at[a][0], at[b][1] - at[a][1]) for a, b in drawing.result.order.covers}
        assert len(steps) == len(base) and drawing.result.diameter == downsets.downset_diameter(base)
    at = draw(grid := families.divisors(2**4 * 3**3)).pos
    assert len({(at[b][0] - at[a][0], at[b][1] - at[a][1]) for a, b in grid.covers}) == 2


def test_a_seed_gives_one_drawing():
    order = brute.random_order(15, 4)
    assert draw(order, threads=1).to_dict() == draw(order, threads=2).to_dict()


def test_concept_labels():
    crosses = [("o0", "a0"), ("o1", "a1"), ("o1", "a2"), ("o2", "a2")]
    drawing = draw(Context(["o0", "o1", "o2"], ["a0", "a1", "a2"], crosses).lattice())

    def texts(shown):
        return {tuple(", ".join(label["lines"]) for label in node["labels"]) for node in shown.to_dict()["nodes"]}

    assert texts(drawing) == {(), ("a0", "o0"), ("a1", "o1"), ("a2", "o2")}
    for node in assert_faithful(drawing)["nodes"]:
        for label in node["labels"]:
            assert (label["box"][1] + label["box"][3] > 2 * node["y"]) == (label["role"] == "attributes")
    assert ("a1, a2", "o1") in texts(draw(drawing, labels="full")) and texts(draw(drawing, labels="none")) == {()}


def test_long_labels_wrap_and_shorten():
    objects = [f"object {i}" for i in range(99)]
    order = Context(objects, ["word " * 200], []).lattice()
    labels = [label for node in assert_faithful(draw(order))["nodes"] for label in node["labels"]]
    assert all(len(label["lines"]) <= 5 and label["box"][2] - label["box"][0] < 130 for label in labels)
    assert sorted(label["lines"][-1][-4:] for label in labels) == ["more", "rd …"]


def test_restyling_keeps_the_layout(tmp_path):
    drawing = draw(families.chevron(), colors={"a": "gold"}, labels={"b": "same", "c": "same"}, font_size=9)
    drawing.save(tmp_path / "x.json")
    again = draw(diametral.read_drawing(tmp_path / "x.json"), colors=lambda name: "#112233" if name == "f" else None)
    assert again.pos == drawing.pos and again._repr_svg_().count(">same</text>") == 2
    assert {n["id"]: n["color"] for n in again.to_dict()["nodes"] if n["color"]} == {"a": "#ffd700", "f": "#112233"}
    for options in (
        {"colors": {"a": '"><x'}},
        {"colors": {"z": "red"}},
        {"labels": "all"},
        {"font_size": 0},
        {"layout": "x"},
    ):
        with pytest.raises(DiametralError):
            draw(drawing, **options)


def test_damaged_layouts_are_refused():
    layout = draw(families.chevron()).to_dict()
    node, rest = layout["nodes"][0], layout["nodes"][1:]
    changes = [
        {"y": 1e5},
        {"x": "1"},
        {"x": float("nan")},
        {"color": "red; x"},
        {"label": 3},
        {"id": "z"},
        {"extent": 1},
    ]
    faults = [{"nodes": [node | change, *rest]} for change in changes]
    faults += [
        {"version": 2},
        {"layout_version": 2},
        {"edges": [[1]]},
        {"style": {}},
        {"lower_bound": 7},
        {"pair": None},
    ]
    for fault in faults:
        with pytest.raises(DiametralError):
            diametral.read_drawing(io.StringIO(json.dumps(layout | fault)))


def test_matplotlib_and_networkx():
    from matplotlib.figure import Figure

    drawing, ax = draw(families.chevron()), Figure().add_subplot()
    assert drawing.plot(ax) is ax and sorted(text.get_text() for text in ax.texts) == list("abcdef")
    networkx.draw_networkx_nodes(families.chevron().to_networkx(), drawing.pos, ax=ax)
    _, ours, theirs = ax.collections
    assert theirs.get_offsets().tolist() == ours.get_offsets().tolist()


def test_the_extension_graph_is_drawn_whole():
    drawing = diametral.draw_extension_graph(order := families.chevron())
    assert set(map(frozenset, drawing.result.order.covers)) == set(
        map(frozenset, diametral.extension_graph(order).edges)
    )
    marked = [node["label"] for node in drawing.to_dict()["nodes"] if node["color"]]
    assert brute.distance(*marked) == 6


def test_names_stay_text_in_svg():
    order = brute.awkward_order().disjoint_sum(Poset.from_relations([], ["bell\a"]))
    root = ElementTree.fromstring(draw(order)._repr_svg_())
    for tag in ("text", "title"):
        assert {element.text for element in root.iter(SVG + tag)} == {*brute.AWKWARD_NAMES, "bell\ufffd"}
    assert len(list(ElementTree.fromstring(draw(order, math=True)._repr_svg_()).iter(SVG + "path"))) == 1


def pdf_text(path):
    return subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True, text=True).stdout


@brute.needs("pdftotext")
@pytest.mark.filterwarnings("ignore:no installed font")
def test_names_stay_text_in_pdf(tmp_path):
    draw(brute.awkward_order()).save(tmp_path / "x.pdf")
    assert [name for name in brute.AWKWARD_NAMES if name not in pdf_text(tmp_path / "x.pdf") and name != "水"] == []


@brute.needs("dot")
def test_graphviz_keeps_names_and_positions(tmp_path):
    (drawing := draw(brute.awkward_order())).save(tmp_path / "x.dot")
    made = json.loads(subprocess.run(["dot", "-Tjson", tmp_path / "x.dot"], capture_output=True, check=True).stdout)
    assert {step["text"] for node in made["objects"] for step in node["_ldraw_"] if "text" in step} == set(
        brute.AWKWARD_NAMES
    )
    shifts = [
        complex(*map(float, n["pos"].split(","))) - complex(*p)
        for n, p in zip(made["objects"], drawing.pos.values(), strict=True)
    ]
    assert max(abs(shift - shifts[0]) for shift in shifts) < 0.1


@brute.needs_latex
@brute.needs("pdftotext")
def test_tikz_compiles(tmp_path):
    def compiled(name):
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", f"{name}.tex"]
        assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0, (
            tmp_path / f"{name}.log"
        ).read_text()[-1500:]
        return pdf_text(tmp_path / f"{name}.pdf")

    more = Poset.from_relations([("~^|`'--", "α ≤ ∅"), ("x\n[1]", "é😀ǎ\u0301ð«€")])
    drawing = draw(brute.awkward_order().disjoint_sum(more), colors={"a&b": "red"})
    drawing.save(tmp_path / "alone.tex")
    text = compiled("alone")
    assert [name for name in brute.AWKWARD_NAMES if name not in text] == ["水"] and "U+6C34" in text

    drawing.save(tmp_path / "one.tex", fragment=True)
    draw(Poset.from_relations([(r"$\frac{a}{2}$ 5%", r"$\hat 1$")]), math=True).save(
        tmp_path / "two.tex", fragment=True
    )
    draw(families.antichain(0)).save(tmp_path / "none.tex", fragment=True)
    body = r"\input{one}\input{two}\input{none}"
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    assert "5%" in (text := compiled("paper")) and "frac" not in text
