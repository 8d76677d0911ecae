"""Parts of the order: they show the right nodes and edges, and keep the rules of our figures."""

import random
from itertools import combinations, pairwise
from xml.etree import ElementTree

import brute
import networkx
import pytest
from pages import DESK, PHONE, in_both, read
from selenium.webdriver import ActionChains

import diametral
from diametral import Context, Poset, families

pytestmark = pytest.mark.slow

# In the window: each box, with its text; and each edge, with a point for every few pixels and the tip of its arrowhead.
GEOMETRY = """
const seen = selector => [...document.querySelectorAll(selector)].filter(each => !each.closest(".gone"));
const layer = document.querySelector(".closeup") ? ".closeup" : "#stage";
const matrix = document.querySelector("#stage > svg").getScreenCTM();
const pixel = ({x, y}) => [matrix.a * x + matrix.e, matrix.d * y + matrix.f];
const sides = ({left, top, right, bottom}) => [left, top, right, bottom];
const textIn = cell => {
  const range = document.createRange();
  range.selectNodeContents(cell.querySelector(".caption") ?? cell);
  return sides(range.getBoundingClientRect());
};
return {
  boxes: seen(`${layer} .plate`).map(plate => {
    const {x, y, width, height} = plate.getBBox();
    const cell = plate.closest("[data-node]");
    const text = layer === ".closeup" ? textIn(cell) : null;
    return [Number(cell.dataset.node), [...pixel({x, y}), ...pixel({x: x + width, y: y + height})], text];
  }),
  edges: seen(`${layer} .edges path`).map(path => {
    const steps = Math.ceil(path.getTotalLength() / 6);
    const points = Array.from({length: steps + 1}, (_, k) => path.getPointAtLength(path.getTotalLength() * k / steps));
    const tip = path.parentNode.querySelector("polygon")?.points[0];
    return [points.map(pixel), tip && pixel(tip), path.getAttribute("d")];
  }),
};
"""
RISES = {"up": (1, -1), "down": (1, 1), "right": (0, 1), "left": (0, -1)}  # The axis of the window, and the sign on it.


def holds(box, point, margin=0):
    return all(box[k] - margin < point[k] < box[k + 2] + margin for k in (0, 1))


def checked_part(page):
    """The names that are shown, after checking their boxes and edges against the order."""
    geometry, layout = page.run(GEOMETRY), page.layout
    boxes = {page.ids[i]: box for i, box, _ in geometry["boxes"]}
    assert all(holds(box, text[:2], 1) and holds(box, text[2:], 1) for _, box, text in geometry["boxes"] if text)
    assert not any(all(a[k] < b[k + 2] and b[k] < a[k + 2] for k in (0, 1)) for a, b in combinations(boxes.values(), 2))

    def owner(point):
        (name,) = (name for name, box in boxes.items() if holds(box, point, 0.6))
        return name

    axis, sign = RISES[layout["direction"]]
    sign *= -1 if layout.get("points_back") else 1
    drawn = []
    for points, tip, _ in geometry["edges"]:
        ends = owner(points[0]), owner(tip or points[-1])
        assert bool(tip) == page.drawing._scene.has_arrowheads
        assert all((b[axis] - a[axis]) * sign > -0.1 for a, b in pairwise(points))
        assert not [name for name, box in boxes.items() if name not in ends and any(holds(box, p) for p in points)]
        drawn.append(list(ends[::-1] if layout.get("points_back") else ends))
    assert sorted(drawn) == sorted(edge for edge in layout["edges"] if set(edge) <= boxes.keys())
    if page.all(".closeup") and not layout.get("edge_styles"):
        check_trunks([data for _, _, data in geometry["edges"]])
    return set(boxes)


def check_trunks(paths):
    """Each way that one can follow along the lines is an edge."""
    steps = [[tuple(step.split()[-2:]) for step in data[1:].replace("C", "L").split("L")] for data in paths]
    ways = networkx.DiGraph(pair for own in steps for pair in pairwise(own))
    edges = {(own[0], own[-1]) for own in steps}
    ends = {end for _, end in edges}
    assert {(start, end) for start, _ in edges for end in networkx.descendants(ways, start) & ends} == edges


@in_both
def test_parts_around_a_node_and_the_way_back(show):
    page = show(families.divisors(360))
    start = page.view()
    assert not page["#upset"].is_enabled() and not page["#support"].is_displayed()
    ActionChains(page.browser, 0).double_click(page.node("60")).perform()
    assert checked_part(page) == {"60", "120", "180", "12", "20", "30"}
    assert "Links that a longer path implies are left out" in page["#notice"].text
    page.click(page.node("12"))
    page.click("#downset")
    assert checked_part(page) == {"1", "2", "3", "4", "6", "12"} and "6 of 24 elements" in page["#status"].text
    page.click("#upset")
    assert checked_part(page) == {"12", "24", "36", "60", "72", "120", "180", "360"}
    assert len(ElementTree.parse(page.saved("svg")).findall(".//{*}line")) == len(page.order.covers)
    for _ in range(2):
        page.click("#back")
    assert checked_part(page) == {"60", "120", "180", "12", "20", "30"}
    page.click("#whole")
    assert page.shown() == set(page.ids) and page.view() == pytest.approx(start)


@pytest.mark.parametrize("direction", RISES)
@pytest.mark.parametrize(("layout", "screen"), [("page", DESK), ("levels", PHONE), ("flow", PHONE)])
def test_parts_of_random_orders_keep_the_direction_and_go_around_boxes(show, direction, layout, screen):
    order = brute.random_order(45, list(RISES).index(direction), 0.09)
    labels = {x: f"{name} " + "word " * (k % 5) for k, (x, name) in enumerate(zip(order, order.names, strict=True))}
    page = show(order, layout=layout, direction=direction, labels=labels, group=False, screen=screen, time_limit=0.1)
    graph = networkx.DiGraph(map(tuple, page.layout["edges"]))
    parts = {"upset": networkx.descendants, "downset": networkx.ancestors, "neighbours": networkx.all_neighbors}
    for scope, others in parts.items():
        anchor = max(graph, key=lambda name: len(set(others(graph, name))))
        page.search(labels[order.elements[order.names.index(anchor)]])
        page.click(f"#{scope}")
        assert checked_part(page) == {anchor, *others(graph, anchor)} and page.is_on_stage(page.node(anchor))


def test_arrows_that_point_back_and_the_styles_of_edges(show):
    order = read('digraph { edge [dir=back]; a -> b [label="if so"]; b -> c [color=red, style=dashed]; a -> d }')
    page = show(order, layout="page")
    page.click(page.node("b"))
    page.click("#neighbours")
    assert checked_part(page) == {"a", "b", "c"} and page[".closeup .of-edge"].text == "if so"
    (own,) = page.all(".closeup .edges [stroke-dasharray]")
    assert page.style(own, "stroke") == "rgb(255, 0, 0)"


def test_in_flow_a_part_stays_in_its_place_if_it_can_be_read_there(show):
    page = show(families.divisors(60), layout="flow", direction="down")
    page.click(page.node("6"))
    page.click("#neighbours")
    assert checked_part(page) == {"2", "3", "6", "12", "30"} and not page.all(".closeup") and page.pixels() >= 11


def test_a_close_up_keeps_the_sequence_of_the_figure(show):
    page = show(Poset.from_relations((0, leaf) for leaf in range(1, 9)), group=False)
    page.click(page.node("0"))
    leaves = sorted(map(str, range(1, 9)), key=lambda name: page.middle(page.node(name)).real)
    page.click("#upset")
    assert page.all(".closeup") and sorted(leaves, key=lambda name: page.middle(page.node(name)).real) == leaves


def test_long_names_stay_whole_and_twins_share_their_edges(show):
    names = [f"determine_availability_matrix technology: offwind-{kind}" for kind in ("ac", "dc", "float", "solar")]
    page = show(Poset.from_relations(("base", name) for name in names), layout="page", group=True)
    page.search("base")
    page.click("#neighbours")
    for name in names:
        texts = (page.node(name).find_element("css selector", part) for part in (".caption", "title"))
        assert [text.get_property("textContent") for text in texts] == [name, name]
    assert len(page.all(".closeup .edges path")) == 1


def frequent(page, support):
    page.slide_to(support)
    return {node["id"] for node in page.layout["nodes"] if len(node["extent"]) >= support}


@in_both
def test_the_slider_for_support(show):
    generator = random.Random(0)
    lattice = Context.from_table([[generator.random() < 0.4 for _ in range(14)] for _ in range(90)]).lattice()
    page = show(lattice, labels="none", layout="grid", time_limit=0.1)
    many = frequent(page, 3)
    assert page.shown() == many and len(many) > 250 and not page.all(".closeup")
    assert frequent(page, 16) == checked_part(page)


def test_objects_move_up_when_their_concepts_are_hidden(show):
    page = show(read("X,flies,swims\nduck,x,x\nbat,x,\ncarp,,x"), labels="full")
    page.slide_to(2)
    captions = {caption.text for caption in page.all(".caption")}
    assert captions == {"3 objects", "flies\nduck, bat\n2 objects", "swims\nduck, carp\n2 objects"}
    assert "the attributes along its lines upward" in page["#key"].text


@brute.needs_corpus
def test_the_frequent_seasonings(show):
    page = show(diametral.read(brute.CORPUS / "contexts" / "seasoningplanner_de.cxt"), time_limit=0.1)
    assert frequent(page, 12) == checked_part(page)
    assert "Pfeffer “weiß” gemahlen\n35 objects" in [caption.text for caption in page.all(".caption")]
