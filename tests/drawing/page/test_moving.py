"""Dragging nodes, undoing that, and saving."""

import json
from xml.etree import ElementTree

import brute
import geometry
import pytest
from pages import in_both
from selenium.webdriver import Keys

import diametral
from diametral import Poset, families
from diametral.drawing.writers import html

pytestmark = pytest.mark.slow


def corners(polygon):
    return [x for corner in sorted(polygon.get("points").split()) for x in corner.split(",")]


def test_arrowheads_and_edge_labels_follow_a_dragged_node(show):
    page = show(families.divisors(6), direction="down", edge_labels=lambda a, b: b // a, edge_colors={(1, 2): "red"})
    page.click(page.node("2"))
    assert len(page.all(".edge-labels .faded")) == len(page.all(".edges .faded")) == 2
    page.drag(page.node("6"), 20, 60)
    saved = json.loads((path := page.saved("json")).read_text())
    assert saved["edge_labels"] != page.layout["edge_labels"] and diametral.verify(page.order, saved)
    pictures = page.saved("svg").read_text(), diametral.read_drawing(path)._repr_svg_()
    moved, anew = (
        [float(x) for head in ElementTree.fromstring(svg).iterfind(".//{*}polygon") for x in corners(head)]
        for svg in pictures
    )
    assert moved == pytest.approx(anew, abs=0.05)
    assert sum(label.get_dom_attribute("transform") is not None for label in page.all(".edge-labels > g")) == 2


@pytest.mark.parametrize("size", ["16x22cm", "3x12cm"])
@pytest.mark.looks
def test_dragging_keeps_the_order_and_saves(show, size):
    page = show(families.chevron(), size=size)
    for name, right, down in [("d", 0, -330), ("c", 200, -150), ("a", -40, -250)]:
        page.drag(page.node(name), right, max(down, -int(page.middle(page.node(name)).imag)))
    moved = diametral.read_drawing(page.saved("json"))
    at = moved.pos
    assert at["c"] != page.drawing.pos["c"] and at["d"] != page.drawing.pos["d"]
    cone = geometry.in_cones(moved.to_dict())
    assert cone >= brute.relation(page.order) and len(cone - brute.relation(page.order)) == moved.false_comparabilities
    circles = ElementTree.parse(page.saved("svg")).findall(".//{*}circle")
    centres = [complex(float(c.get("cx")), -float(c.get("cy"))) for c in circles]
    assert centres == pytest.approx([complex(*at[name]) for name in page.order.names], abs=0.01)


def test_in_rows_a_node_moves_sideways(show):
    page = show(families.chevron(), layout="levels")
    page.drag(page.node("d"), 150, -150)
    moved = diametral.read_drawing(page.saved("json"))
    (x, y), (old_x, old_y) = moved.pos["d"], page.drawing.pos["d"]
    assert x > old_x and y == old_y and moved.result.pair == page.drawing.result.pair
    assert "This layout does not place nodes that way" in page["#key"].text


@pytest.mark.parametrize("direction", ["up", "down", "right", "left"])
def test_a_group_is_dragged_whole_and_the_saved_layout_verifies(show, direction):
    order = Poset.from_relations(["0a", "0b", "0c", "0x", "ad", "bd", "cd", "xy"])
    page = show(order, group=True, direction=direction, show_false=True, trim=True, labels={"0": ""})
    page.click(page.node("b"))
    assert page["#name"].text == "b" and len(page.all(".edges line")) == 2
    for step in ((25, 15), (-60, 10)):
        page.drag(page.node("b"), *step)
    moved = diametral.read_drawing(path := page.saved("json"))
    now, before = ({x["id"]: (x["x"], x["y"]) for x in each.to_dict()["nodes"]} for each in (moved, page.drawing))
    assert now["a"] == now["b"] == now["c"] != before["b"]
    assert diametral.verify(order, path) and moved.to_dict()["groups"] == json.loads(path.read_text())["groups"]


@in_both
def test_undo_and_redo_give_each_layout_back_exactly(show):
    page = show(Poset.from_relations(["ab", "cd"]), edge_labels={("a", "b"): "so"})

    def state():
        return json.loads(page.saved("json").read_text()), page["#status"].text, page.middle(page.node("b"))

    assert not page["#undo"].is_enabled()
    states = [state()]
    for name, right, down in (("b", 30, -200), ("c", -20, 200)):
        page.drag(page.node(name), right, down)
        states.append(state())
    assert states[0][0] == page.layout and len({layout["lower_bound"] for layout, _, _ in states}) > 1
    assert [layout["method"].endswith("by hand") for layout, _, _ in states] == [not s[0]["optimal"] for s in states]
    page.click("#undo")
    assert state()[:2] == states[1][:2]
    page.press("z", holding=[Keys.CONTROL])
    assert state() == states[0] and not page["#undo"].is_enabled()
    page.press("z", holding=[Keys.CONTROL, Keys.SHIFT])
    page.click("#redo")
    assert state() == states[2]
    page.click("#undo")
    page.drag(page.node("a"), 0, 30)
    assert not page["#redo"].is_enabled()


@in_both
def test_the_page_asks_before_it_drops_moves(show):
    def asks():
        return not page.run("return dispatchEvent(new Event('beforeunload', {cancelable: true}))")

    page = show(families.chevron())
    page.click(page.node("a"))
    assert not asks()
    page.drag(page.node("a"), -30, 40)
    assert asks()
    page.saved("json")
    assert not asks()
    page.click("#undo")
    assert asks()


def marked_lines(svg):
    lines = ElementTree.fromstring(svg).iterfind("{*}g[@class='marked']/{*}line")
    return sorted(round(float(value)) for line in lines for value in line.attrib.values())


@in_both
@pytest.mark.parametrize("at_first", [False, True])
def test_what_is_saved_follows_the_box_for_false_comparabilities(show, at_first):
    page = show(families.boolean(4), show_false=at_first)
    count = page.drawing.false_comparabilities
    for is_ticked in (at_first, not at_first):
        assert len(page.all(".false line")) == (count if is_ticked else 0)
        page.click(page.node(page.ids[1]))
        again = diametral.read_drawing(page.saved("json"))
        lines = marked_lines(page.saved("svg").read_text())
        assert again.to_dict().get("show_false", False) == is_ticked and len(lines) == (4 * count if is_ticked else 0)
        assert lines == pytest.approx(marked_lines(again._repr_svg_()), abs=1)
        page.press(Keys.ESCAPE)
        page.click("#false")


def test_with_too_many_false_comparabilities_the_saved_layout_still_opens(show, monkeypatch):
    monkeypatch.setattr(html, "MOST_MARKED", 2)
    page = show(families.boolean(4))
    page.click("#false")
    assert "too many to mark or save" in page["#notice"].text and not page.all(".false line")
    assert "show_false" not in json.loads(page.saved("json").read_text())
    name = page.order.names[page.order.elements.index(next(page.drawing.result.false_pairs())[0])]
    page.click(page.node(name))
    assert page.all(".false line") and page[".cone"].size["width"]
