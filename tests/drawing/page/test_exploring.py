"""Choosing a node, its lists, and moving about with a mouse."""

import json

import brute
import pytest
from pages import EXAMPLES, in_both, read
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin

import diametral
from diametral import Context, Poset, families
from diametral.drawing import label_schemes

pytestmark = pytest.mark.slow


@in_both
def test_a_click_shows_what_is_above_and_below_without_the_node_itself(show):
    page = show(families.divisors(180))
    page.click(page.node("12"))
    assert (page.marked("up"), page.marked("down")) == ({"36", "60", "180"}, {"1", "2", "3", "4", "6"})
    assert page.lists() == {"Above": ["36", "60", "180"], "Below": ["1", "2", "3", "4", "6"]}
    assert [entry.get_property("textContent") for entry in page.all(".direct")] == ["36", "60", "4", "6"]
    page.press(Keys.ESCAPE)
    assert page.marked("up") == page.marked("faded") == set() and not page["#details"].is_displayed()


@in_both
def test_the_entries_of_the_panel_lead_to_their_nodes(show):
    page = show(families.chains([40, 1]))
    top = page.order.names[max(range(len(page.order)), key=lambda i: page.layout["nodes"][i]["y"])]
    page.search(top)
    last = page.lists()["Below"][-1]
    page.click(page.entry(last))
    assert page.marked("chosen") == {last} and page.is_on_stage(page.node(last))
    assert page["#panel"].get_property("scrollTop") == 0 < page["#panel"].get_property("scrollHeight") - 800


def test_a_long_list_is_completed_on_request(show):
    page = show(Poset.from_relations((f"leaf {k}", "root") for k in range(230)), layout="grid", group=False)
    page.search("root")
    page.click("#lists details > button")
    assert page.lists()["Below"] == [f"leaf {k}" for k in range(230)]


@in_both
def test_a_concept_is_chosen_by_its_name_and_lists_its_sides(show):
    page = show(EXAMPLES / "quadrilaterals.cxt")
    page.click(next(text for text in page.all(".labels text") if text.text == "kite"))
    (concept,) = (x for x in page.order if "kite" in x.own_objects)
    lists = page.lists()
    assert (lists["Attributes"], lists["Objects"]) == (sorted(concept.intent), sorted(concept.extent))
    assert lists["More specific neighbours"] == ["rhombus (2 objects)", "right kite (2 objects)"]
    page.click(page.entry("square"))
    assert page.lists()["Objects"] == ["square"]


def test_a_selection_leaves_the_colours_of_the_legend_alone(show):
    order = read("task,depends on,team\na,,sales\nb,a,design\nc,b,legal\nd,a,sales", color_by="team")
    for layout, shapes in (("page", ".nodes circle"), ("flow", ".frames rect")):
        page = show(order, layout=layout, edge_colors={("a", "b"): "#ff0000"})
        painted = [(each, "fill") for each in page.all(shapes)] + [(page[".edges [style]"], "stroke")]
        before = [page.style(*each) for each in painted]
        page.click(page.node("b"))
        assert [page.style(*each) for each in painted] == before and len(set(before)) == 4
        lit = page.all(":is(circle, .plate, .edges > :not([style])):is(.up, .down)")
        assert {page.style(each, "stroke") for each in lit} == {page.style(page["body"], "color")}
        assert "team: design" in page["#key"].text and "Orange" not in page["#key"].text


def test_implied_arcs_are_lit_with_their_paths(show):
    order = Poset.from_relations(["ab", "bc", "ac", "ad"])
    page = show(order, redundant=True, edge_labels={("a", "c"): "</script>"})
    page.click(page.node("c"))
    assert (len(page.all(".edges .down")), len(page.all(".edges .faded"))) == (3, 1)
    widths = [float(page.style(edge, "strokeWidth")[:-2]) for edge in page.all(".edges .down")]
    assert 2 * min(widths) < sorted(widths)[1] and diametral.verify(order, page.saved("json"))


def test_sets_are_listed_by_their_sizes(show):
    page = show(families.boolean(3))
    page.click(page.node("{1}"))
    assert page.lists()["Above"] == ["{1, 2}", "{1, 3}", "{1, 2, 3}"]


def test_a_concept_without_a_name_is_listed_by_what_differs(show):
    page = show(read("X,a,b,c\n1,x,x,x\n2,x,,\n3,,x,\n4,,,x"))
    page.click(page.node("{a}"))
    assert page.lists()["More general neighbours"] == ["not required: a (4 objects)"]


def test_in_flow_a_click_lights_the_paths_through_a_box(show):
    page = show(families.divisors(30), layout="flow")
    box = page.all(".frames rect")[page.ids.index("6")]
    page.click(box)
    assert [len(page.all(f".edges g.{kind}")) for kind in ("up", "down", "faded")] == [1, 4, 7]
    assert [len(page.all(f".frames .{kind}")) for kind in ("chosen", "up", "down", "faded")] == [1, 1, 3, 3]
    page.drag(box, 80, 0)
    assert json.loads(page.saved("json").read_text()) == page.layout
    assert "faded" not in page.saved("svg").read_text()


def test_names_that_are_nodes_can_be_chosen(show, monkeypatch):
    monkeypatch.setattr(label_schemes, "_PRICE_AS_NODES", -100)
    page = show(families.divisors(180))
    page.click(page.all(".plate")[page.ids.index("60")])
    assert page.marked("chosen") == {"60"} and len(page.all(".plate.down")) == 11


@in_both
def test_pan_and_zoom(show):
    page = show(families.chevron())
    start, svg = page.view(), page["#stage > svg"]
    grabbing = ActionChains(page.browser, 20).move_to_element_with_offset(svg, 440, 200).click_and_hold()
    grabbing.move_by_offset(-90, 0).release().perform()
    assert page.view()[0] > start[0] and page.view()[2] == start[2]
    ActionChains(page.browser).scroll_from_origin(ScrollOrigin.from_element(svg), 0, -200).perform()
    page.wait(lambda: page.view()[2] < start[2])
    page.click("#fit")
    assert page.view() == start


def test_a_large_figure_opens_legibly_with_an_overview_that_hides_nothing(show):
    page = show(brute.random_order(120, 1, 0.03), layout="grid", time_limit=0.1)
    overview, before = page["#overview"], page.view()
    assert page.pixels() >= 10.9 and overview.is_displayed() and page.box(overview)[0] >= page.box(page["#stage"])[2]
    ActionChains(page.browser).move_to_element_with_offset(overview, 30, 60).click().perform()
    assert page.view()[:2] != before[:2] and page.view()[2:] == before[2:]
    page.click("#map summary")
    page.click("#zoom-in")
    assert not overview.is_displayed() and page.view()[2] < before[2]
    page.click("#map summary")
    assert overview.is_displayed()
    page.click("#fit")
    assert page.pixels() < 10 and not overview.is_displayed()


@in_both
def test_names_stay_text(show, tmp_path):
    names = [*brute.AWKWARD_NAMES, "<img src=x onerror=alert(1)>", "<!--<script>", "__proto__"]
    page = show(Context(names, ["<i>m</i>"], [(name, "<i>m</i>") for name in names]).lattice(), math=True)
    page.click(page.node(page.ids[0]))
    page.click("#upset")
    lists = page.lists()
    assert lists["Attributes"] == ["<i>m</i>"] and set(lists["Objects"]) == {*names, ""} - {"$x$"}
    assert not page.all("img, i, b") and len(page.all("script")) == 2
    assert json.loads(page.saved("json").read_text()) == page.layout
    assert page.run("return performance.getEntriesByType('resource').length") == 0

    (path := tmp_path / '"><b>$title&amp;.txt').write_text("a < b")
    page = show(path)
    assert page.browser.title == page["h1"].text == f"{path.name} · order" and not page.all("b")


@pytest.mark.parametrize(
    "order", [families.antichain(0), families.antichain(1), families.antichain(3), families.chains([3, 2])], ids=len
)
@pytest.mark.parametrize("layout", ["page", "flow"])
def test_the_least_orders_survive_every_control(show, order, layout):
    page = show(order, layout=layout)
    assert page["#status"].text.startswith(f"{len(order)} element")
    page.click("#false")
    page["#stage > svg"].send_keys(Keys.PAGE_DOWN, Keys.UP, Keys.LEFT, Keys.ENTER, Keys.DOWN, "+0", Keys.BACKSPACE)
    assert page.shown() == set(order.names) and diametral.verify(order, page.saved("json"))
    assert "NaN" not in page.saved("svg").read_text() + page["#stage"].get_property("innerHTML")
