"""The layout `flow`: it must not lie, and everything must work with it."""

import copy
import io
import json
import subprocess
from itertools import combinations, pairwise, product
from random import Random
from xml.etree import ElementTree

import brute
import geometry
import numpy as np
import pytest
import routes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

import diametral
from diametral import Context, DiametralError, LimitError, Poset, _core, draw, families, read_drawing, solve, verify
from diametral.drawing.file_formats import FORMATS
from diametral.drawing.flow import splines
from diametral.drawing.flow.layered import SLOT, FlowRow, RowItem
from diametral.drawing.flow.prices import Prices
from diametral.drawing.flow.tension import Piece, PlacedRow
from diametral.drawing.typesetting import math_text

DIRECTIONS = ["up", "down", "right", "left"]
GRAPHS = brute.CORPUS.parent / "graphs"


def quickly(order):
    return solve(order, time_limit=None, work_limit=20)


def flow(order, **options):
    return draw(quickly(order), layout="flow", **options)


def named(order, seed=0):
    """With names of one to four words."""
    random = Random(seed)
    words = ["build", "io", "retrieve", "x", "temperature", "HTTPServer"]
    name = {x: random.choice(" _").join([*random.sample(words, random.randrange(4)), str(x)]) for x in order}
    return Poset.from_relations([(name[x], name[y]) for x, y in order.covers], name.values())


def reopened(layout):
    return read_drawing(io.StringIO(json.dumps(layout)))


def in_any_sequence(layout):
    return {key: sorted(layout[key], key=json.dumps) for key in ("nodes", "routes")}


def assert_truthful(order, drawing):
    layout = drawing.to_dict()
    figure = routes.figure_of(layout)
    assert routes.struck(figure) == routes.overlaps(figure) == routes.backward(figure, layout["direction"]) == 0
    ends = [(tuple(route["points"][0]), tuple(route["points"][-1])) for route in layout["routes"]]
    assert routes.readable_paths(layout) == set(ends) and len(set(ends)) == len(ends)
    assert sorted(figure.edges) == sorted(set(figure.edges)) and len(ends) == len(geometry.points_and_edges(layout)[1])
    assert layout["cone_slope"] is None and verify(order, drawing, time_limit=0).wrong == ()
    assert in_any_sequence(reopened(layout).to_dict()) == in_any_sequence(layout)
    return layout


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("seed", range(5))
def test_it_does_not_lie(direction, seed):
    random = Random(f"{direction}{seed}")
    n = random.randint(5, 45)
    order = named(brute.random_order(n, random.getrandbits(30), random.uniform(1, 8) / n), seed)
    size, group = random.choice(["16x22cm", "5x30cm", "40x6cm"]), random.choice([None, True])
    assert_truthful(order, flow(order, direction=direction, size=size, group=group, seed=seed))


@pytest.mark.parametrize("order", brute.EDGE_CASES.values(), ids=brute.EDGE_CASES)
@pytest.mark.parametrize("options", [{}, {"labels": "none", "group": True, "trim": True, "show_false": True}])
def test_the_smallest_orders(order, options, tmp_path):
    assert_truthful(order, drawing := flow(order, **options))
    for suffix in FORMATS:
        drawing.save(tmp_path / f"x.{suffix}")


def test_trunks_in_a_complete_bipartite_order_show_no_other_paths():
    order = Poset.from_relations([(f"lower {i}", f"upper {k}") for i in range(7) for k in range(7) if i != k])
    layout = assert_truthful(order, flow(order, size="6x30cm"))
    turns = [tuple(point) for route in layout["routes"] for point in route["points"][3:-1:3]]
    assert len(set(turns)) < len(turns)


def test_the_same_seed_gives_the_same_figure_on_any_number_of_threads():
    result = quickly(named(brute.random_order(30, 1, 0.1)))
    one, two, other = (draw(result, layout="flow", seed=s, threads=t).to_dict() for s, t in ((3, 1), (3, 2), (4, 2)))
    assert one == two != other


@pytest.mark.looks
def test_a_tree_has_no_crossing_and_a_wide_one_fills_the_page():
    order = Poset.from_relations((f"package_{k // 8}", f"package_{k}") for k in range(1, 40))
    layout = assert_truthful(order, drawing := flow(order, group=False))
    assert drawing.crossings == routes.merged(routes.figure_of(layout)) == 0
    assert layout["style"]["font_size"] == 10 and (routes.figure_of(layout).size < geometry.PAGE).all()


@pytest.mark.looks
def test_a_long_edge_is_straight_and_no_name_is_broken_without_need():
    steps = [f"the step with the number {k}" for k in range(8)]
    order = Poset.from_relations([*pairwise(steps), (steps[0], "aside"), ("aside", steps[-1])])
    layout = flow(order).to_dict()
    assert all(len(node["labels"][0]["lines"]) == 1 for node in layout["nodes"])
    assert all(len({x for x, _ in route["points"]}) <= 3 for route in layout["routes"])


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_isolated_elements_are_read_in_the_order_of_their_names(direction):
    names = [f"part {k}" for k in range(70)]
    pos = flow(Poset.from_relations([], names[::-1]), direction=direction, group=False).pos
    across = direction in ("right", "left")
    assert sorted(names, key=lambda x: (pos[x][0], -pos[x][1]) if across else (-pos[x][1], pos[x][0])) == names


def test_components_do_not_interleave():
    order = Poset.from_relations((f"{part}{x}", f"{part}{y}") for part in "abc" for x, y in ("01", "02", "13", "23"))
    rows = {}
    for name, (_, y) in sorted(flow(order).pos.items(), key=lambda item: item[1]):
        rows.setdefault(y, []).append(name[0])
    assert all(row == sorted(row, key=row.index) for row in rows.values()) and max(map(len, rows.values())) > 2


def test_twins_are_grouped_only_where_it_helps():
    def groups(arcs):
        return [len(group["members"]) for group in flow(Poset.from_relations(arcs)).to_dict().get("groups", ())]

    assert groups(("core", f"plugin_{k}") for k in range(8)) == []
    assert groups(("core", f"a_plugin_with_the_number_{k}") for k in range(120)) == [120]
    assert groups(("core", f"p{k}") for k in range(40)) == [40]
    assert groups(product("abcde", "vwxyz")) == [5, 5]


def test_a_concept_has_one_label_with_its_attributes_and_its_objects():
    lattice = Context("abc", "xyz", ["ax", "ay", "by", "cz"]).lattice()
    layout = assert_truthful(lattice, drawing := flow(lattice))
    for node in layout["nodes"]:
        (label,) = node["labels"]
        assert label["lines"] == node["attributes"] + node["objects"]
        assert label.get("attribute_lines", 0) == len(node["attributes"])
    for picture in (drawing._repr_svg_(), reopened(layout)._repr_svg_()):
        assert picture.count('class="attributes"') == picture.count('class="objects"') == 3


def test_new_colours_keep_the_figure_and_new_texts_get_new_boxes():
    order = named(brute.random_order(12, 2, 0.3))
    first = flow(order, direction="down")
    assert draw(first, colors=lambda _: "gold").to_dict()["routes"] == first.to_dict()["routes"]
    for options in ({"labels": lambda x: f"{x} and more"}, {"font_size": 14}, {"size": "30x9cm"}, {"labels": "none"}):
        again = assert_truthful(order, draw(first, **options))
        assert (again["layout"], again["direction"]) == ("flow", "down") and again["routes"] != first.to_dict()[
            "routes"
        ]
    assert "routes" not in draw(first, layout="page").to_dict()


def test_an_edited_file_is_laid_out_anew():
    order = families.chevron()
    layout = flow(order).to_dict()
    layout["nodes"][0]["label"] = "a much longer text"
    assert assert_truthful(order, reopened(layout))["nodes"][0]["labels"][0]["lines"] == ["a much longer text"]
    layout["nodes"][1]["x"] += 100
    with pytest.warns(UserWarning, match="not in its box. It is laid out anew"):
        assert_truthful(order, reopened(layout))
    with pytest.raises(DiametralError, match="route 1: 'points' must be"):
        reopened(layout | {"routes": [layout["routes"][0] | {"points": [[0, 0]]}]})


def by_hand():
    """a and b under c and d, with the edges a < c, a < d and b < d."""
    order = Poset.from_relations(["ac", "ad", "bd"])
    layout = flow(order).to_dict() | {"crossings": 0}
    for node in layout["nodes"]:
        x, y = {"a": (0, 0), "b": (100, 0), "c": (0, 100), "d": (100, 100)}[node["id"]]
        node.update(x=x, y=y, labels=[node["labels"][0] | {"box": [x - 10, y - 10, x + 10, y + 10]}])
    layout["routes"] = [
        route("ac", (0, 10), (0, 90)),
        route("ad", (5, 10), (95, 90)),
        route("bd", (100, 10), (100, 90)),
    ]
    return order, layout


def route(edge, *corners):
    points = [corners[0], *(point for a, b in pairwise(corners) for point in (a, b, b))]
    return {"lower": edge[0], "upper": edge[1], "points": [list(point) for point in points]}


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        ({1: route("ad", (5, 10), (80, 70))}, "does not meet the box of 'd'"),
        ({1: route("ad", (100, 10), (95, 90))}, "does not meet the box of 'a'"),
        ({1: route("bc", (95, 10), (5, 90))}, "one route for each edge"),
        ({1: route("ad", (5, 10), (40, 60), (60, 40), (95, 90))}, "runs backward"),
        ({1: route("ad", (5, 10), (5, 95), (90, 100))}, "runs through the box of 'c'"),
        ({1: route("ad", (-5, 10), (95, 90))}, "1 crossing, not as stated"),
        (
            {
                0: route("ac", (0, 10), (50, 40), (50, 60), (0, 90)),
                2: route("bd", (100, 10), (50, 40), (50, 60), (100, 90)),
            },
            "no end in common",
        ),
        (
            {0: route("ac", (0, 10), (50, 50), (0, 90)), 2: route("bd", (100, 10), (50, 50), (100, 90))},
            "no end in common",
        ),
        (
            {
                0: route("ac", (0, 10), (40, 60), (0, 90)),
                1: route("ad", (5, 10), (50, 40), (40, 60), (95, 90)),
                2: route("bd", (100, 10), (50, 40), (100, 90)),
            },
            "no end in common",
        ),
    ],
)
def test_verify_sees_a_route_that_lies(changed, fault):
    order, layout = by_hand()
    assert "each route joins its two boxes" in str(verdict := verify(order, layout)) and verdict
    assert "no cones" in str(verdict)
    layout["routes"] = [changed.get(i, own) for i, own in enumerate(layout["routes"])]
    assert fault in verify(order, layout).wrong[0]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda layout: layout.pop("routes"), "'routes' is missing"),
        (lambda layout: layout.update(layout="levels"), "only the layout 'flow'"),
        (lambda layout: layout.update(cone_slope=1), "no 'cone_slope'"),
        (lambda layout: layout["nodes"][0].update(labels=[]), "must have one label"),
        (lambda layout: layout["nodes"][0]["labels"][0].update(box=[-200, -10, 200, 10]), "overlap"),
    ],
)
def test_verify_sees_wrong_boxes_and_keys(change, fault):
    order, layout = by_hand()
    change(layout := copy.deepcopy(layout))
    assert fault in verify(order, layout).wrong[0]


@brute.needs_latex
@brute.needs("pdftotext")
@brute.needs("dot")
def test_every_writer_has_the_boxes_and_the_curves(tmp_path):
    rows = "task,depends on,team\na,,R&D\nb,,R&D\n$x^2$,a;b,Ops\n50%_<d>,a;b,R&D\ne,$x^2$,Ops\nf,e;50%_<d>,Ops"
    drawing = flow(diametral.read(io.StringIO(rows), color_by="team"), group=True, math=True, direction="right")
    count = len(drawing.to_dict()["routes"])
    for suffix in FORMATS:
        drawing.save(tmp_path / f"x.{suffix}")

    def output(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stdout

    texts = [output("pdftotext", "x.pdf", "-"), by_dot := output("dot", "-Tplain", "x.dot")]
    output("pdflatex", "-halt-on-error", "x.tex")
    svg = ElementTree.parse(tmp_path / "x.svg")
    texts += [output("pdftotext", "x.pdf", "-"), " ".join(text.text for text in svg.findall(".//{*}text"))]
    assert all(word in text for text in texts for word in ("team:", "R&D", "50%", "<d>"))
    assert count == 5 == len(svg.findall(".//{*}polygon")) == (tmp_path / "x.tex").read_text().count(r"\fill[cover]")
    edges = json.loads(output("dot", "-Tjson", "x.dot"))["edges"]
    assert by_dot.count("\nedge ") == count
    assert sorted(len(edge["pos"].split()) - 1 for edge in edges) == sorted(
        len(own["points"]) for own in drawing.to_dict()["routes"]
    )


def test_a_box_holds_a_tall_formula():
    formula = r"$\sum_{i=1}^n x_i$"
    scene = flow(Poset.from_relations([(formula, "b")]), math=True)._scene
    ((_, baseline),), extents = scene.labels[0].baselines(10), math_text.outline(formula).get_extents()
    assert scene.boxes[0][1] < baseline + extents.y0 / 10 and baseline + extents.y1 / 10 < scene.boxes[0][3]


def test_a_name_without_spaces_in_chinese_is_broken_to_fit():
    names = [
        "数据库连接池管理器初始化与配置加载模块",
        "用户认证与权限控制服务的启动流程说明",
        "订单处理系统消息队列消费者注册",
    ]
    assert flow(Poset.from_relations(pairwise(names)), direction="right", size="8x20cm")._scene.fit == 1


def test_the_legend_has_the_colours_that_the_boxes_show():
    drawing = flow(diametral.read(io.StringIO("task,depends on,team\na,,x\nb,a,y\nc,a,y"), color_by="team"))
    svg = ElementTree.fromstring(drawing._repr_svg_())
    boxes = [(to_rgb(box.get("fill")), float(box.get("fill-opacity"))) for box in svg.find("*[@class='frames']")]
    dots = [to_rgb(dot.get("fill")) for dot in svg.find("*[@class='legend']").findall("{*}circle")]
    for color, opacity in boxes:
        assert pytest.approx([1 - opacity * (1 - value) for value in color], abs=0.01) in dots


def test_pieces_that_cross_on_the_same_way_do_not_run_together():
    shapes, slots = [], [RowItem(SLOT, 0, 0)] * 3
    rows = [FlowRow(slots, [(0, 0, 0), (1, 2, 1), (2, 1, 2)], 14.5), FlowRow(slots, [], 14.5)]
    pieces = [Piece(0, 0, 0, 140), Piece(1, 2, 5, 155), Piece(2, 1, 10, 150)]
    placed = [PlacedRow([0, 5, 10], pieces), PlacedRow([140, 150, 155], [])]
    ys = splines.centre_lines(rows, placed, shapes, Prices(500, 10))
    lines = list(map(routes.bezier, splines.routes_of(rows, placed, shapes, ys, points_back=False).values()))
    figure = routes.Figure(np.zeros((0, 4)), [(0, 1), (2, 3), (4, 5)], lines)
    assert (routes.crossings(figure), routes.merged(figure)) == (1, 0)


def test_matplotlib_axes_get_the_curves():
    drawing = flow(families.chevron())
    ax = drawing.plot(Figure().add_subplot())
    starts = [path.vertices[0].tolist() for path in ax.collections[0].get_paths()]
    assert starts == [own["points"][0] for own in drawing.to_dict()["routes"]] and len(ax.patches) == 6


def test_too_large_a_figure_is_refused():
    with pytest.raises(LimitError, match="flow takes up to 2,000 boxes"):
        flow(families.chains([2001]))
    ladder = [(k, k + 1) for k in range(700)] + [arc for k in range(300) for arc in ((k, -k - 1), (-k - 1, k + 400))]
    with pytest.raises(LimitError, match="pass"):
        flow(Poset.from_relations(ladder))


@brute.needs_corpus
@pytest.mark.looks
@pytest.mark.parametrize(("name", "least_type", "most_crossings"), [("techtree.dot", 9, 5), ("goslim.obo", 6.5, 2)])
def test_real_graphs(name, least_type, most_crossings):
    order = diametral.read(GRAPHS / name)
    layout = assert_truthful(order, flow(order, direction="up"))
    figure = routes.figure_of(layout)
    assert geometry.type_size(layout["style"]["font_size"], figure.size) >= least_type
    assert routes.crossings(figure) <= most_crossings and routes.merged(figure) == 0


@pytest.mark.parametrize("seed", range(30))
def test_the_least_tension_is_that_of_brute_force(seed):
    random = Random(seed)
    start = [0, *(random.randint(-4, 4) for _ in range(3))]
    separations = [bound for x in (1, 2, 3) for bound in ((0, x, -4), (x, 0, -4))]
    separations += [
        (a, b, start[b] - start[a] - random.randrange(4))
        for a, b in random.sample(list(product(range(4), repeat=2)), 3)
        if a != b
    ]
    springs = [(a, b, *(random.randrange(4) for _ in range(3))) for a, b in combinations(range(4), 2)]

    def cost(values):
        if any(values[b] - values[a] < least for a, b, least in separations):
            return np.inf
        stretches = [(max(0, abs(values[a] - values[b]) - slack), *prices) for a, b, slack, *prices in springs]
        return sum(linear * d + quadratic * d * d for d, linear, quadratic in stretches)

    found = _core.least_tension(start, separations, springs, 4, 100)
    assert found[0] == 0 and cost(found) == min(cost((0, *rest)) for rest in product(range(-4, 5), repeat=3))
