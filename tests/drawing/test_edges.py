"""The labels, colours, dashes and arrowheads of edges, and the implied arcs."""

import io
import json
import random
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import brute
import geometry
import networkx
import numpy as np
import pytest
import routes
from click.testing import CliRunner

import diametral
from diametral import DiametralError, Poset, draw, families
from diametral.cli import main
from diametral.drawing.labels import placement

LAYOUTS = ["page", "spaced", "levels", "grid", "flow"]
DIRECTIONS = ["up", "down", "right", "left"]
SMALL = """digraph { a -> b [label=first, color=red]; b -> c [label=second, style=dashed]; a -> d -> c
    a -> c [label=short]; c -> e; b -> e }"""


def small():
    return diametral.read(io.StringIO(SMALL))


def random_graph(n, arcs, seed):
    generator, graph = random.Random(seed), networkx.DiGraph()
    choices = {"label": [None, None, "7", "needs", "only if it has changed"], "color": [None, "#0000ff", "#00aa00"]}
    for x, y in generator.sample(list(combinations(range(n), 2)), arcs):
        said = {key: generator.choice(own) for key, own in choices.items()}
        graph.add_edge(f"n{x}", f"n{y}", **said, style=generator.choice(["solid"] * 4 + ["dashed", "dotted"]))
    return graph


def reopened(layout):
    return diametral.read_drawing(io.StringIO(json.dumps(layout)))


def by_edge(layout, key):
    return {(own["lower"], own["upper"]): own for own in layout.get(key, ())}


def is_within(points, box):
    return ((box[:2] < points) & (points < box[2:])).all(axis=-1)


def assert_shows(layout, graph, edges):
    """Without groups."""
    styles, labels = by_edge(layout, "edge_styles"), by_edge(layout, "edge_labels")
    place = {node["id"]: np.array([node["x"], node["y"]]) for node in layout["nodes"]}
    for edge in edges:
        said = styles.get(edge, {"label": None, "color": None, "style": "solid"})
        assert said.items() >= graph.edges[edge].items()
        assert " ".join(labels[edge]["lines"]) == said["label"] if said["label"] else edge not in labels
    texts = [label["box"] for node in layout["nodes"] for label in node["labels"]]
    for edge, label in labels.items():
        box = np.array(label["box"])
        assert not any((box[:2] < other[2:]).all() and (other[:2] < box[2:]).all() for other in np.array(texts))
        assert not is_within(np.array(list(place.values())), box).any()
        texts.append(box)
        if "routes" in layout:
            lines = {own: routes.bezier(route["points"]) for own, route in by_edge(layout, "routes").items()}
            assert [own for own, line in lines.items() if is_within(np.array(line), box).any()] == [edge]
        else:
            ways = [np.linalg.norm((box[:2] + box[2:]) / 2 - place[end]) for end in edge]
            assert sum(ways) == pytest.approx(np.linalg.norm(place[edge[0]] - place[edge[1]]), abs=0.01)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("kind", LAYOUTS)
def test_covers_keep_what_they_say(kind, direction):
    graph = random_graph(10, 18, f"{kind} {direction}")
    layout = draw(graph, layout=kind, direction=direction, group=False).to_dict()
    assert_shows(layout, graph, networkx.transitive_reduction(graph).edges)
    assert diametral.verify(graph, layout) and reopened(layout).to_dict() == layout and "implied" not in layout
    if layout["cone_slope"]:
        assert (
            len(geometry.in_cones(layout) - set(networkx.transitive_closure(graph).edges))
            == layout["false_comparabilities"]
        )


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_implied_arcs_are_drawn_and_no_trunk_hides_a_style(direction):
    graph = random_graph(11, 34, direction)
    layout = draw(graph, redundant=True, direction=direction, group=False).to_dict()
    covers = set(networkx.transitive_reduction(graph).edges)
    assert set(map(tuple, layout["edges"])) == covers and set(map(tuple, layout["implied"])) == graph.edges - covers
    assert_shows(layout, graph, graph.edges)
    points = {edge: set(map(tuple, route["points"])) for edge, route in by_edge(layout, "routes").items()}
    for one, other in combinations(graph.edges, 2):
        if points[one] & points[other]:
            a, b = graph.edges[one], graph.edges[other]
            assert a["color"] == b["color"] and a["style"] == b["style"] == "solid"
            assert (one in covers) == (other in covers)
    assert diametral.verify(graph, layout) and reopened(layout).to_dict() == layout


@brute.edge_cases
@pytest.mark.parametrize("kind", ["page", "grid", "flow"])
def test_edge_cases(order, kind):
    order = Poset.from_relations(brute.relation(order), order)
    options = {"edge_labels": lambda *_: "x", "edge_styles": lambda *_: "dotted", "redundant": kind == "flow"}
    drawing = draw(order, layout=kind, direction="down", group=False, **options)
    count = len(brute.relation(order) if kind == "flow" else order.covers)
    picture = ElementTree.fromstring(drawing._repr_svg_())
    assert len(picture.findall("*[@class='edge-labels']/*")) == len(picture.findall(".//{*}polygon")) == count
    assert diametral.verify(order, drawing.to_dict())


def test_an_el_labelling_has_no_label_on_another_edge():
    layout = draw(families.boolean(3), edge_labels=lambda lower, upper: min(upper - lower)).to_dict()
    place = {node["id"]: (node["x"], node["y"]) for node in layout["nodes"]}
    lines = {(x, y): np.linspace(place[x], place[y], 200) for x, y in layout["edges"]}
    assert len(layout["edge_labels"]) == 12
    for edge, label in by_edge(layout, "edge_labels").items():
        assert [own for own, line in lines.items() if is_within(line, np.array(label["box"])).any()] == [edge]


@pytest.mark.parametrize("kind", ["page", "flow"])
def test_twins_share_a_box_only_if_their_edges_say_the_same(kind):
    order = Poset.from_relations([*(("a", x) for x in "pqrstu"), ("z", "a"), ("z", "u")])
    labels = {("a", "p"): "x", ("a", "q"): "x", ("a", "r"): "y"}
    grouped = draw(order, layout=kind, group=True, edge_labels=labels, redundant=kind == "flow")
    expected = [["p", "q"], ["s", "t"] if kind == "flow" else ["s", "t", "u"]]
    assert [group["members"] for group in grouped.to_dict()["groups"]] == expected
    assert len(grouped.to_dict()["edge_labels"]) == 2 and diametral.verify(order, grouped.to_dict())
    parted = draw(reopened(grouped.to_dict()), edge_colors={("a", "q"): "red"}).to_dict()
    assert [group["members"] for group in parted["groups"]] == expected[1:] and diametral.verify(order, parted)


def test_an_end_whose_edge_says_something_is_not_trimmed():
    trimmed = draw(families.divisors(12), labels={1: "", 12: ""}, trim=True, edge_labels={(2, 4): "x"})
    assert reopened(trimmed.to_dict()).to_dict() == trimmed.to_dict() and len(trimmed.pos) == 4
    layout = draw(trimmed, edge_labels={(1, 3): "y"}).to_dict()
    assert list(layout["trimmed"]) == ["top"] and set(by_edge(layout, "edge_labels")) == {("1", "3"), ("2", "4")}


@pytest.mark.parametrize("options", [{}, {"redundant": True}])
def test_restyling(options):
    first = draw(small(), **options).to_dict()
    assert draw(reopened(first), colors={"a": "gold"}).to_dict()["edge_labels"] == first["edge_labels"]
    hidden = draw(reopened(first), labels="none").to_dict()
    assert "edge_labels" not in hidden and hidden["edge_styles"] == first["edge_styles"]
    changes = {"edge_labels": {("a", "b"): "", ("c", "e"): 5}, "edge_colors": {("a", "b"): "black"}}
    changed = draw(reopened(hidden), labels="reduced", **changes).to_dict()
    assert set(by_edge(changed, "edge_labels")) == by_edge(first, "edge_labels").keys() - {("a", "b")} | {("c", "e")}
    assert ("a", "b") not in by_edge(changed, "edge_styles") and changed.get("implied") == first.get("implied")
    assert diametral.verify(small(), hidden) and diametral.verify(small(), changed)
    assert "implied" not in draw(reopened(first), layout="levels").to_dict()
    turned = diametral.read(io.StringIO(json.dumps(first)), dual=True)
    assert turned.to_networkx().edges["b", "a"] == {"label": "first", "color": "#ff0000"}


def test_labels_follow_a_layout_that_was_edited():
    layout = draw(small()).to_dict()
    layout["edge_styles"][0]["label"] = "new"
    layout["edge_labels"][1]["box"] = [x + 30 for x in layout["edge_labels"][1]["box"]]
    mended = reopened(layout).to_dict()
    assert mended["edge_labels"][0]["lines"] == ["new"] and diametral.verify(small(), mended)


def test_a_label_without_room_is_reported(monkeypatch):
    monkeypatch.setattr(placement, "_GROWTH", [1])
    with pytest.warns(UserWarning, match="1 edge label found no room"):
        drawing = draw(Poset.from_relations([(1, 2)]), layout="grid", edge_labels={(1, 2): "one\ntwo\nthree"})
    assert "<title>one two three</title>" in drawing._repr_svg_()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"edge_labels": {("b", "a"): "x"}}, r"'\(b, a\)' is no edge"),
        ({"edge_colors": {("a", "c"): "red"}}, "with redundant=True an implied arc"),
        ({"edge_colors": {("a", "b"): "reddish"}}, "'reddish' is not a colour"),
        ({"edge_styles": lambda *_: "wavy"}, "unknown edge style 'wavy'"),
        ({"edge_styles": "dashed"}, "a mapping from"),
        ({"redundant": True, "layout": "levels"}, "goes with the layout flow"),
        ({"redundant": True, "downsets": True}, "this lists none"),
    ],
)
def test_errors(options, message):
    with pytest.raises(DiametralError, match=message):
        draw(small(), **options)


def test_the_command_says_how_many_arcs_it_left_out():
    plain, whole, turned = (
        CliRunner().invoke(main, ["draw", "-", "-T", "json", *flags], input=SMALL)
        for flags in (["--layout", "grid"], ["--redundant"], ["--redundant", "--dual", "--above", "c"])
    )
    assert (
        "left out 2 arcs that the others imply, and with them the label 'short'; --redundant" in plain.stderr
        and "left out" not in whole.stderr
    )
    assert json.loads(whole.stdout)["implied"] == [["a", "c"], ["b", "e"]]
    assert json.loads(turned.stdout)["implied"] == [["c", "a"]]


def moved_onto_a_name(layout):
    """Still around its own centre."""
    label = layout["edge_labels"][0]
    label["box"] = np.add(label["box"], [-500, -500, 500, 500]).tolist()


@pytest.mark.parametrize(
    ("flow", "forge", "fault"),
    [
        (False, lambda own: own["edge_styles"][0].update(upper="e"), "no such edge"),
        (False, lambda own: own["edge_styles"].append(own["edge_styles"][0]), "two styles"),
        (False, lambda own: own["edge_styles"][0].update(style="wavy"), "edge style 1: 'style' must be"),
        (False, lambda own: own["edge_labels"][0].update(upper="d"), "where no edge has one"),
        (False, lambda own: own["edge_labels"].append(own["edge_labels"][0]), "two labels"),
        (False, lambda own: own["edge_labels"][0].update(box=[900, 0, 910, 9]), "is not on that edge"),
        (False, moved_onto_a_name, "lies on another text"),
        (False, lambda own: own.update(implied=[["a", "c"]]), "only the layout 'flow'"),
        (True, moved_onto_a_name, "lies on another text"),
        (True, lambda own: own["edge_labels"][0].update(box=[900, 0, 910, 9]), "is not on that edge"),
        (True, lambda own: own["implied"].append(["b", "d"]), "do not imply"),
        (True, lambda own: own["implied"].append(["a", "b"]), "is a cover"),
        (True, lambda own: own["implied"].append(["a", "e"]), "one route for each edge"),
        (True, lambda own: own["routes"][-1].update(points=own["routes"][0]["points"]), "does not meet the box"),
    ],
)
def test_verify_finds_forgeries(flow, forge, fault):
    forge(layout := draw(small(), layout="flow" if flow else "grid", redundant=flow).to_dict())
    assert not (verdict := diametral.verify(small(), layout)) and fault in str(verdict)


def test_verify_finds_a_style_that_a_group_or_a_trunk_hides():
    order = Poset.from_relations(("a", x) for x in range(12))
    for options, fault in (({"group": True}, "one line stands for"), ({"group": False}, "shares a trunk")):
        layout = draw(order, layout="flow", **options).to_dict()
        layout["edge_styles"] = [{"lower": "a", "upper": str(x), "color": f"#0000{x + 10}"} for x in range(12)]
        assert fault in str(diametral.verify(order, layout))


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_straight_edges_have_arrowheads_unless_they_run_upward(direction):
    drawing, count = draw(Poset.from_relations([(1, 2)]), direction=direction), int(direction != "up")
    heads = ElementTree.fromstring(drawing._repr_svg_()).findall(".//{*}polygon")
    assert len(heads) == drawing._content("tex", fragment=True).count(r"\fill[") == count
    assert ("arrowhead=normal" in drawing._content("dot", fragment=False)) == bool(count)
    for head in heads:
        tip, *others = (np.array(corner.split(","), float) * [1, -1] for corner in head.get("points").split())
        away = [np.linalg.norm(corner - drawing.pos[2]) for corner in (tip, *others)]
        assert away[0] == pytest.approx(drawing.to_dict()["radius"], rel=0.2) and away[0] < min(away[1:])


def test_dashes_differ_from_those_of_false_comparabilities():
    drawing = draw(families.boolean(3), show_false=True, edge_styles=lambda *_: "dashed", edge_colors=lambda *_: "red")
    picture = ElementTree.fromstring(drawing._repr_svg_())
    assert len({shape.get("stroke-dasharray") for shape in picture.iter()} - {None}) == 2


def awkward(kind):
    names = brute.AWKWARD_NAMES
    order = Poset.from_relations([*((x, x + 1) for x in range(len(names))), (0, 2)])
    options = {"edge_colors": {(0, 1): "red"}, "edge_styles": {(1, 2): "dotted"}, "redundant": kind == "flow"}
    return draw(
        order, layout=kind, direction="down", edge_labels={(x, x + 1): own for x, own in enumerate(names)}, **options
    )


@brute.needs("dot")
@pytest.mark.parametrize("kind", ["grid", "flow"])
def test_labels_stay_text_and_in_place(kind, tmp_path):
    drawing = awkward(kind)
    texts = ElementTree.fromstring(drawing._repr_svg_()).findall("*[@class='edge-labels']//{*}text")
    assert [text.text for text in texts] == brute.AWKWARD_NAMES
    drawing.save(tmp_path / "x.dot")
    theirs = json.loads(subprocess.run(["dot", "-Tjson", tmp_path / "x.dot"], capture_output=True, check=True).stdout)
    edges = [edge for edge in theirs["edges"] if "lp" in edge]
    assert [step["text"] for edge in edges for step in edge["_ldraw_"] if "text" in step] == brute.AWKWARD_NAMES
    assert (edges[0]["color"], edges[1]["style"]) == ("#ff0000", "dotted")
    places = np.array([edge["lp"].split(",") for edge in edges], float)
    centres = np.array([label["box"] for label in drawing.to_dict()["edge_labels"]]).reshape(-1, 2, 2).mean(axis=1)
    assert places - places[0] == pytest.approx(centres - centres[0], abs=0.1)


@brute.needs_latex
def test_tex_sets_the_labels(tmp_path):
    awkward("flow").save(tmp_path / "x.tex")
    subprocess.run(["pdflatex", "-halt-on-error", "x.tex"], cwd=tmp_path, capture_output=True, check=True)
    assert (tmp_path / "x.tex").read_text().count(r"\node[edge label]") == len(brute.AWKWARD_NAMES)


def test_matplotlib_has_the_labels_and_the_colours():
    from matplotlib.figure import Figure

    ax = draw(small(), edge_labels={("c", "e"): r"$\alpha$"}, math=True).plot(Figure().add_subplot())
    assert {"first", "second", r"$\alpha$"} <= {text.get_text().replace(" ", "") for text in ax.texts}
    assert any((own.get_edgecolor() == [1, 0, 0, 1]).all(axis=1).any() for own in ax.collections)


@pytest.mark.parametrize("kind", ["page", "flow"])
@pytest.mark.parametrize("rankdir", ["TB", "BT", "LR"])
def test_arrows_that_point_back_do_so_in_the_figure(kind, rankdir):
    source = f"digraph {{ rankdir={rankdir}; edge [dir=back]; animal -> dog [label=isa]; animal -> {{cat cow}} }}"
    order = diametral.read(io.StringIO(source))
    for given in (order, order.dual(), order.dual().dual()):
        drawing = draw(given, layout=kind)
        assert diametral.verify(given, drawing)
        for shown in (drawing, draw(diametral.read_drawing(io.StringIO(json.dumps(drawing.to_dict()))), size="9x9cm")):
            heads = ElementTree.fromstring(shown._repr_svg_()).findall(".//{*}polygon")
            tips = [np.array(head.get("points").split()[0].split(","), float) * [1, -1] for head in heads]
            nearest = [min(shown.pos, key=lambda x, tip=tip: np.linalg.norm(tip - shown.pos[x])) for tip in tips]
            is_hasse_diagram = kind == "page" and rankdir == "TB" and given != order  # Its arrows would point up.
            assert nearest == ([] if is_hasse_diagram else ["animal"] * 3)
    written = draw(order, layout=kind)._content("dot", fragment=False)
    assert diametral.read(io.StringIO(written))._marks.heads == "lower"


def test_a_dark_edge_is_lighter_on_dark_paper():
    svg = draw(families.chains([3]), edge_colors={(1, 2): "navy", (2, 3): "gold"})._repr_svg_()
    navy, gold = (group.get("style") for group in ElementTree.fromstring(svg).findall(".//{*}g[@style]"))
    assert gold == "--on-dark: #ffd700" and min(bytes.fromhex(navy[-6:])) > 120


def test_a_label_that_is_left_out_with_its_arc_is_named():
    with pytest.warns(UserWarning, match=r"left out 2 arcs .* 'short'; redundant=True"):
        drawing = draw(small())
    assert "2 implied arcs left out" in repr(drawing) and "left out" not in repr(draw(small(), redundant=True))
    with pytest.raises(DiametralError, match=r"holds only the covers; use --redundant .* on its input"):
        draw(diametral.read_drawing(io.StringIO(json.dumps(drawing.to_dict()))), redundant=True)
