"""The HTML page, driven in Chromium."""

import json
import os
import random
import shutil
from itertools import combinations
from xml.etree import ElementTree

import brute
import geometry
import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.wait import WebDriverWait

import diametral
from diametral import Context, families
from diametral.drawing import label_schemes

pytestmark = [pytest.mark.slow, brute.needs("chromium"), brute.needs("chromedriver")]


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    for flag in [*flags.split(), "disable-sync", "disable-dev-shm-usage", "window-size=1200,900"]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium does not start as root without it.
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


class Page:
    def __init__(self, browser, folder, order, **options):
        self.browser, self.folder, self.order = browser, folder, order
        self.drawing = diametral.draw(order, **options)
        self.drawing.save(folder / "page.html")
        browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)})
        browser.get((folder / "page.html").as_uri())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def node(self, name):
        return self.all("circle")[self.order.names.index(name)]

    def marked(self, kind):
        return {self.order.names[self.all("circle").index(circle)] for circle in self.all(f"circle.{kind}")}

    def view(self):
        return [float(value) for value in self.all("svg")[0].get_dom_attribute("viewBox").split()]

    def saved(self, kind):
        self.all(f"#save-{kind}")[0].click()
        WebDriverWait(self.browser, 30, 0.05).until(lambda _: (self.folder / f"diagram.{kind}").exists())
        return self.folder / f"diagram.{kind}"


@pytest.fixture
def show(browser, tmp_path):
    yield lambda order, **options: Page(browser, tmp_path, order, **options)
    assert browser.get_log("browser") == []


def test_click_search_and_false_comparabilities(show):
    page = show(families.divisors(30))
    page.node("6").click()
    assert (page.marked("up"), page.marked("down")) == ({"30"}, {"1", "2", "3"})
    assert "Downset (4)" in page.all("#details")[0].text
    ActionChains(page.browser).send_keys(Keys.ESCAPE).perform()
    page.all("#false")[0].click()
    assert page.marked("up") == set() and len(page.all(".false line")) == 1
    page.all("#search")[0].send_keys("5", Keys.ENTER)
    assert page.marked("match") == {"5", "15"} and page.marked("chosen") == {"5"}


def test_arrowheads_and_edge_labels_follow_a_dragged_node(show):
    page = show(families.divisors(6), direction="down", edge_labels=lambda a, b: b // a, edge_colors={(1, 2): "red"})
    page.node("2").click()
    assert len(page.all(".edge-labels .faded")) == len(page.all(".edges .faded")) == 2
    ActionChains(page.browser).drag_and_drop_by_offset(page.node("6"), 20, 60).perform()
    saved = json.loads(page.saved("json").read_text())
    assert saved["edge_labels"] != page.drawing.to_dict()["edge_labels"] and diametral.verify(page.order, saved)
    pictures = page.saved("svg").read_text(), diametral.read_drawing(page.folder / "diagram.json")._repr_svg_()
    moved, anew = (
        [float(x) for head in ElementTree.fromstring(svg).iterfind(".//{*}polygon") for x in corners(head)]
        for svg in pictures
    )
    assert moved == pytest.approx(anew, abs=0.05)
    assert sum(label.get_dom_attribute("transform") is not None for label in page.all(".edge-labels > g")) == 2


def corners(polygon):
    return [x for corner in sorted(polygon.get("points").split()) for x in corner.split(",")]


def test_implied_arcs_are_lit_with_their_paths(show):
    order = diametral.Poset.from_relations(["ab", "bc", "ac", "ad"])
    page = show(order, redundant=True, edge_labels={("a", "c"): "</script>"})
    page.node("c").click()
    assert (len(page.all(".edges .down")), len(page.all(".edges .faded"))) == (3, 1)
    assert diametral.verify(order, page.saved("json"))


def test_pan_and_zoom(show):
    page = show(families.chevron())
    start, svg = page.view(), page.all("svg")[0]
    ActionChains(page.browser).move_to_element_with_offset(svg, 300, 200).click_and_hold().move_by_offset(
        -90, 0
    ).release().perform()
    assert page.view()[0] > start[0] and page.view()[2] == start[2]
    ActionChains(page.browser).scroll_from_origin(ScrollOrigin.from_element(svg), 0, -200).perform()
    WebDriverWait(page.browser, 30, 0.05).until(lambda _: page.view()[2] < start[2])
    page.all("#fit")[0].click()
    assert page.view() == start


@pytest.mark.parametrize("size", ["16x22cm", "3x12cm"])
@pytest.mark.looks
def test_dragging_keeps_the_order_and_saves(show, size):
    page = show(families.chevron(), size=size)
    for name, dx, dy in [("d", 0, -330), ("c", 200, -150), ("a", -40, -250)]:
        ActionChains(page.browser, 20).click_and_hold(page.node(name)).move_by_offset(dx, dy).release().perform()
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
    ActionChains(page.browser, 20).click_and_hold(page.node("d")).move_by_offset(150, -150).release().perform()
    moved = diametral.read_drawing(page.saved("json"))
    (x, y), (old_x, old_y) = moved.pos["d"], page.drawing.pos["d"]
    assert x > old_x and y == old_y and moved.result.pair == page.drawing.result.pair
    assert "rows have no cones" in page.all("#status")[0].text


def test_in_flow_a_click_lights_the_paths_through_a_box(show):
    page = show(families.divisors(30), layout="flow")
    box = page.all(".frames rect")[page.order.names.index("6")]
    ActionChains(page.browser).click(box).perform()
    assert [len(page.all(f".edges g.{kind}")) for kind in ("up", "down", "faded")] == [1, 4, 7]
    assert [len(page.all(f".frames .{kind}")) for kind in ("chosen", "up", "down", "faded")] == [1, 1, 3, 3]
    ActionChains(page.browser, 20).click_and_hold(box).move_by_offset(80, 0).release().perform()
    assert json.loads(page.saved("json").read_text()) == page.drawing.to_dict()
    assert "faded" not in page.saved("svg").read_text()


def test_names_that_are_nodes_can_be_chosen(show, monkeypatch):
    monkeypatch.setattr(label_schemes, "_PRICE_AS_NODES", -100)
    page = show(families.divisors(180))
    ActionChains(page.browser).click(page.all(".plate")[page.order.names.index("60")]).perform()
    assert page.marked("chosen") == {"60"} and len(page.all(".plate.down")) == 11


def test_names_stay_text_and_concepts_show_their_sides(show):
    names = [*brute.AWKWARD_NAMES, "<img src=x onerror=alert(1)>", "<!--<script>"]
    page = show(Context(names, ["<i>m</i>"], [(name, "<i>m</i>") for name in names]).lattice())
    page.all("circle")[0].click()
    assert [item.text for item in page.all("#details li")] == ["<i>m</i>", *names]
    assert not page.all("img, i, b") and len(page.all("script")) == 2
    assert json.loads(page.saved("json").read_text()) == page.drawing.to_dict()
    assert page.browser.execute_script("return performance.getEntriesByType('resource').length") == 0


def test_the_empty_order(show):
    assert show(families.antichain(0)).all("#status")[0].text.startswith("0 elements")


def close_up(page):
    """The nodes that are shown, after checking that their labels are legible and apart."""
    script = """return [...document.querySelectorAll(".closeup g")].map(g => {
        const box = g.getBoundingClientRect();
        return [Number(g.dataset.node), box.left, box.top, box.right, box.bottom, g.getScreenCTM().a];
    })"""
    boxes = page.browser.execute_script(script)
    assert all(box[5] > 0.9 for box in boxes) and not page.all(".nodes")[0].is_displayed()
    assert not any(a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4] for a, b in combinations(boxes, 2))
    return {page.order.elements[box[0]] for box in boxes}


def test_parts_around_a_node_and_the_way_back(show):
    page = show(families.divisors(360))
    start = page.view()
    assert not page.all("#upset")[0].is_enabled() and not page.all("#support")[0].is_displayed()
    page.all("#search")[0].send_keys("60", Keys.ENTER)
    page.all("#neighbours")[0].click()
    assert close_up(page) == {60, 120, 180, 12, 20, 30}
    page.all(f'.closeup [data-node="{page.order.names.index("12")}"]')[0].click()
    page.all("#downset")[0].click()
    assert close_up(page) == {1, 2, 3, 4, 6, 12} and "6 of 24 elements" in page.all("#status")[0].text
    page.all("#upset")[0].click()
    assert close_up(page) == {12, 24, 36, 60, 72, 120, 180, 360}
    assert len(ElementTree.parse(page.saved("svg")).findall(".//{*}line")) == len(page.order.covers)
    for _ in range(2):
        page.all("#back")[0].click()
    assert close_up(page) == {60, 120, 180, 12, 20, 30}
    page.all("#whole")[0].click()
    assert page.all(".nodes")[0].is_displayed() and page.view()[2:] == pytest.approx(start[2:])


def test_the_slider_for_support(show):
    generator = random.Random(0)
    lattice = Context.from_table([[generator.random() < 0.4 for _ in range(14)] for _ in range(90)]).lattice()
    page = show(lattice, labels="none")
    supports = sorted({len(concept.extent) for concept in lattice})

    def slide(steps):
        page.all("#support")[0].send_keys(Keys.ARROW_RIGHT * steps)
        least = supports[int(page.all("#support")[0].get_property("value"))]
        WebDriverWait(page.browser, 30, 0.05).until(lambda _: page.all("#least")[0].text == f"≥ {least}")
        return {concept for concept in lattice if len(concept.extent) >= least}

    frequent = slide(3)
    assert len(page.all("circle:not(.gone)")) == len(frequent) > 250
    assert slide(9) == close_up(page)


@pytest.mark.parametrize("direction", ["up", "down", "right", "left"])
def test_a_group_is_dragged_whole_and_the_saved_layout_verifies(show, direction):
    pairs = [
        (lower, upper)
        for lower, uppers in {"0": "abcx", "a": "d", "b": "d", "c": "d", "x": "y"}.items()
        for upper in uppers
    ]
    order = diametral.Poset.from_relations(pairs)
    page = show(order, group=True, direction=direction, show_false=True, trim=True, labels={"0": ""})
    circles = page.all(".nodes circle")
    names = [node["id"] for node in page.drawing.to_dict()["nodes"]]
    circles[names.index("b")].click()
    assert page.all("#details h2")[0].text == "b" and len(page.all(".edges line")) == 2
    for step in ((25, 15), (-60, 10)):
        ActionChains(page.browser).drag_and_drop_by_offset(circles[names.index("b")], *step).perform()
    moved = diametral.read_drawing(path := page.saved("json"))
    now, before = ({x["id"]: (x["x"], x["y"]) for x in each.to_dict()["nodes"]} for each in (moved, page.drawing))
    assert now["a"] == now["b"] == now["c"] != before["b"]
    assert diametral.verify(order, path) and moved.to_dict()["groups"] == json.loads(path.read_text())["groups"]


def test_a_large_figure_opens_legibly_with_an_overview(show):
    def pixels():
        scale = page.browser.execute_script("return document.querySelector('#stage svg').getScreenCTM().a")
        return scale * page.drawing.to_dict()["style"]["font_size"]

    page = show(brute.random_order(120, 1, 0.03), layout="grid", time_limit=0.1)
    (overview,), before = page.all("#overview"), page.view()
    assert pixels() >= 10.9 and overview.is_displayed()
    ActionChains(page.browser).move_to_element_with_offset(overview, 30, 60).click().perform()
    assert page.view()[:2] != before[:2] and page.view()[2:] == before[2:]
    page.all("#fit")[0].click()
    assert pixels() < 10 and not overview.is_displayed()
