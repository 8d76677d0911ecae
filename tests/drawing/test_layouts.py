"""The layouts for a page, measured from their JSON."""

import io
import json
import random
import re
import subprocess
from itertools import pairwise, product
from xml.etree import ElementTree

import brute
import geometry
import pytest
from click.testing import CliRunner
from test_drawing import assert_faithful, assert_legible

import diametral
from diametral import Context, DiametralError, Poset, draw, families, solve
from diametral.cli import main
from diametral.drawing import label_schemes
from diametral.drawing.file_formats import FORMATS
from diametral.drawing.layout.layering import short_edge_rows

WORDS = ["foundation", "roof", "solar panels", "drains", "wiring", "plaster and paint", "survey", "kitchen"]


def named(order, seed=0):
    generator = random.Random(seed)
    labels = {x: f"{generator.choice(WORDS)} {i}" for i, x in enumerate(order)}
    return Poset.from_relations(order.covers, order, labels=labels)


@pytest.mark.parametrize(
    ("n", "size", "page"), [(30, None, geometry.PAGE), (14, "9x5in", (648, 360)), (12, (7, 20), (198.5, 567))]
)
@pytest.mark.looks
def test_the_figure_fits_its_page(n, size, page):
    result = solve(named(brute.random_order(n, n, 3 / n)), time_limit=None, work_limit=50)
    layout = assert_faithful(draw(result, size=size), result)
    assert all(side <= room for side, room in zip(geometry.size(layout), page, strict=True))
    assert 8 <= layout["style"]["font_size"] <= 10 and len(geometry.boxes(layout)) == n
    assert min(geometry.clearances(*geometry.points_and_edges(layout))) >= 0.05 and geometry.struck(layout) <= n // 10


@pytest.mark.looks
def test_slopes():
    order = named(brute.random_order(14, 2, 0.2))
    assert (
        draw(order, size="6x22cm").to_dict()["cone_slope"] < 1 == draw(order, layout="spaced").to_dict()["cone_slope"]
    )


@pytest.mark.looks
def test_type_shrinks_unless_it_is_given_and_comes_back():
    order = named(families.antichain(9))
    small = draw(order, size="6x1.5cm")
    assert (
        6 <= small.to_dict()["style"]["font_size"] < 10 == draw(small, size="40x20cm").to_dict()["style"]["font_size"]
    )
    assert draw(order, size="6x1.5cm", font_size=10).to_dict()["style"]["font_size"] == 10


@pytest.mark.parametrize(
    "options", [{"size": "A4"}, {"size": "0x5cm"}, {"size": (1, 2, 3)}, {"size": "9x9", "layout": "grid"}]
)
@pytest.mark.looks
def test_bad_sizes(options):
    with pytest.raises(DiametralError, match="size"):
        draw(families.chevron(), **options)


@pytest.mark.looks
def test_a_page_that_is_too_small_is_said_to_be(tmp_path):
    def said(*options):
        return CliRunner().invoke(main, ["draw", "boolean:4", "-o", str(tmp_path / "x.svg"), *options]).stderr

    assert re.search(r"cannot hold the labels at 6 pt.*--size, .*--labels none", said("--size", "3x3cm"))
    assert said() == "" and "give up the cone guarantee" in said("--layout", "levels")


@pytest.mark.parametrize(
    "order", [families.boolean(3), Context.from_table([[1, 0, 0], [0, 1, 0], [0, 0, 1]]).lattice(), families.chevron()]
)
@pytest.mark.looks
def test_symmetric_orders_are_drawn_so(order):
    points = list(draw(order, labels="none").pos.values())
    width = max(x for x, _ in points)
    assert {(width - x, y) for x, y in points} == set(points)


@pytest.mark.parametrize("layout", ["page", "levels"])
@pytest.mark.looks
def test_isolated_elements_stand_in_a_line_beside_the_rest(layout):
    order = families.antichain(4).disjoint_sum(families.chevron()).disjoint_sum(families.chains([2]))
    drawing = draw(order, layout=layout)
    alone = [drawing.pos[x] for x in order if not any(x in cover for cover in order.covers)]
    assert len({(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(alone)}) == 1 and len(set(alone)) == 4
    assert_legible(drawing.to_dict())


@pytest.mark.parametrize("layout", ["page", "levels"])
@pytest.mark.slow
def test_a_dense_figure_does_not_blow_up(layout):
    generator = random.Random(0)
    order = Context.from_table([[generator.random() < 0.4 for _ in range(16)] for _ in range(34)]).lattice()
    drawing = draw(solve(order, time_limit=None, work_limit=50), layout=layout)
    layout = drawing.to_dict()
    assert len(order) > 300 and max(geometry.size(layout)) < 800 * layout["radius"]


@pytest.mark.parametrize("seed", range(12))
def test_the_rows_make_the_edges_as_short_as_brute_force_does(seed):
    order = brute.random_order(7, seed, 0.3)._skeleton
    covers = order.covers()
    every = (rows for rows in product(range(max(order.heights)), repeat=7) if all(rows[x] < rows[y] for x, y in covers))
    best = min(every, key=lambda rows: (sum(rows[y] - rows[x] for x, y in covers), sum(rows)))
    assert short_edge_rows(order) == list(best)


def test_in_levels_a_source_stands_under_what_needs_it():
    pos = draw(diametral.Poset.from_relations(["ab", "bc", "cd", "xd"]), layout="levels").pos
    assert pos["x"][1] == pos["c"][1]


def test_levels():
    assert len({y for _, y in draw(families.boolean(4), layout="levels").pos.values()}) == 5
    for order in (named(brute.random_order(20, 1, 0.2)), brute.random_order(700, 0, 0.004)):
        result = solve(order, time_limit=None, work_limit=20)
        drawing = draw(result, layout="levels", labels="reduced" if len(order) < 100 else "none")
        rows, rank = sorted({y for _, y in drawing.pos.values()}), dict.fromkeys(order, 0)
        for a, b in order.covers:
            rank[b] = max(rank[b], rank[a] + 1)
        row = {x: rows.index(y) for x, (_, y) in drawing.pos.items()}
        assert len(rows) == max(rank.values()) + 1 and len(set(drawing.pos.values())) == len(order)
        assert all(row[a] < row[b] for a, b in order.covers)
        assert sum(row[b] - row[a] for a, b in order.covers) < sum(rank[b] - rank[a] for a, b in order.covers)
        layout = drawing.to_dict()
        assert layout["cone_slope"] is None and drawing.result.pair == result.pair
        assert len(order) > 100 or min(geometry.clearances(*geometry.points_and_edges(layout))) >= 0.05
        assert diametral.read_drawing(io.StringIO(json.dumps(layout))).to_dict() == layout


@brute.needs_latex
@brute.needs("dot")
def test_other_programs_take_names_as_nodes(tmp_path, monkeypatch):
    monkeypatch.setattr(label_schemes, "_PRICE_AS_NODES", -100)
    drawing = draw(families.divisors(180), colors={12: "gold"})
    for command in (["pdflatex", "-halt-on-error", "-interaction=batchmode", "x.tex"], ["dot", "-Tsvg", "-O", "x.dot"]):
        drawing.save(tmp_path / command[-1])
        assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


@pytest.mark.looks
def test_names_as_nodes_in_every_format(tmp_path, monkeypatch):
    monkeypatch.setattr(label_schemes, "_PRICE_AS_NODES", -100)
    drawing = draw(families.divisors(180), colors={12: "gold"})
    layout = assert_faithful(drawing)
    points, _ = geometry.points_and_edges(layout)
    assert all(geometry.is_node(points[i], box) for i, box in geometry.boxes(layout))
    for suffix in FORMATS:
        drawing.save(tmp_path / f"x.{suffix}")
    assert diametral.read_drawing(tmp_path / "x.json").to_dict() == layout
    for line in ElementTree.parse(tmp_path / "x.svg").iterfind(".//{*}line"):
        ends = [(float(line.get(f"x{k}")), -float(line.get(f"y{k}"))) for k in "12"]
        assert not any(
            geometry.is_node(end, [a + 0.1, b + 0.1, c - 0.1, d - 0.1])
            for end in ends
            for _, (a, b, c, d) in geometry.boxes(layout)
        )
    assert_legible(draw(drawing, labels=lambda x: f"number {x}").to_dict())


FORMULAS = {
    r"$\mathbb Z_6$": "ℤ₆",
    r"$x \le y$": "x≤y",
    r"$p\land q$": "p∧q",
    r"$\tfrac12$": "1/2",
    r"$2^{n}$ \$": "2ⁿ $",
}


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")  # Those of an old Matplotlib, which users don't see.
@pytest.mark.looks
def test_formulas_are_set_in_every_format(tmp_path):
    drawing = draw(Poset.from_relations(pairwise(FORMULAS)), math=True)
    for suffix in FORMATS:
        drawing.save(tmp_path / f"x.{suffix}")
    root = ElementTree.parse(tmp_path / "x.svg")
    assert len(root.findall(".//{*}path")) == len(FORMULAS) and not root.findall(".//{*}text")
    assert re.findall(r'xlabel="(.*?)"', (tmp_path / "x.dot").read_text()) == list(FORMULAS.values())


@pytest.mark.parametrize("suffix", ["svg", "html", "png", "pdf", "dot"])
@pytest.mark.looks
def test_a_formula_that_cannot_be_set_is_named(suffix, tmp_path):
    with pytest.warns(UserWarning, match=r"could not set '\$\\nosuch x\$'"):
        draw(Poset.from_relations([(r"$\nosuch x$", "$y$")]), math=True).save(tmp_path / f"x.{suffix}")
