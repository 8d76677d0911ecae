"""The page without a mouse."""

import json

import pytest
from pages import EXAMPLES, PHONE, in_both
from selenium.webdriver import Keys

from diametral import Poset, families

pytestmark = pytest.mark.slow


@in_both
def test_a_pinch_zooms_and_moves_no_node(show):
    page = show(families.chevron(), screen=PHONE)
    page.touch([page.middle(page.node("d"))])
    assert page.marked("chosen") == {"d"}
    at, width = page.middle(page.node("d")), page.view()[2]
    page.touch([at, at - 20, at - 20, at - 60], [None, None, at + 20, at + 60])  # The first finger has begun to drag.
    assert page.view()[2] == pytest.approx(width / 3, rel=0.05) and page.marked("chosen") == {"d"}
    page.touch([at - 60, at - 30], [at + 60, at + 30])
    assert page.view()[2] == pytest.approx(2 * width / 3, rel=0.05) and not page["#undo"].is_enabled()
    if page["#menu"].is_displayed():
        page.touch([page.middle(page["#menu"])])
    assert json.loads(page.saved("json").read_text()) == page.layout


@in_both
def test_a_finger_pans_unless_it_is_on_the_chosen_node(show):
    page = show(families.chevron(), screen=PHONE)
    at = page.middle(page.node("a"))
    page.touch([at, at + 15, at + 30 - 20j])
    assert page.middle(page.node("a")) == pytest.approx(at + 30 - 20j, abs=2) and not page["#undo"].is_enabled()
    at, view = page.middle(page.node("a")), page.view()
    page.touch([at + 12j])  # Beside the dot.
    assert page.marked("chosen") == {"a"}
    page.touch([at, at + 15j, at + 30j])
    assert page.view() == view and page["#undo"].is_enabled()


def test_two_taps_show_the_neighbours(show):
    page = show(families.divisors(12), screen=PHONE)
    at = page.middle(page.node("4"))
    page.touch([at], [None, at])
    assert page.shown() == {"2", "4", "12"}


def test_on_a_phone_the_lists_have_more_room_than_the_header(show):
    page = show(EXAMPLES / "quadrilaterals.cxt", screen=PHONE)
    assert all(page.is_on_stage(page.node(name)) for name in page.ids)
    page.search("kite")
    header, stage, panel = (page[part].size["height"] for part in ("header", "#stage", "#panel"))
    assert header < 60 and 4 * header < panel < stage and not page["#support"].is_displayed()
    page.touch([page.middle(page["#menu"])])
    page.wait(page["#support"].is_displayed)
    controls = [each for each in page.all("header :is(input, button), nav button") if each.is_displayed()]
    assert all(page.box(each)[0] >= 0 and page.box(each)[2] <= PHONE[0] for each in controls)


def tab_to_a_node(page):
    for _ in range(12):
        page.press(Keys.TAB)
        if page.focused():
            return page.focused()
    raise AssertionError("the Tab key reaches no node")


@in_both
def test_keys_pan_and_zoom(show):
    page = show(families.chevron())
    start = page.view()
    page.press(Keys.RIGHT, Keys.DOWN)
    assert page.view()[0] > start[0] and page.view()[1] > start[1] and page.view()[2:] == start[2:]
    page.press("+")
    assert page.view()[2] < start[2]
    page.press("--")
    assert page.view()[2] > start[2]
    page.press("0")
    name = tab_to_a_node(page)
    assert page.view() == start
    page.press(Keys.LEFT, holding=[Keys.SHIFT])
    assert page.view()[0] < start[0] and page.focused() == name
    page.press("/", "-0")
    assert page["#search"].get_property("value") == "-0" and page.view()[2] == start[2]


@in_both
def test_every_concept_takes_the_focus_and_has_a_spoken_name(show):
    page = show(EXAMPLES / "quadrilaterals.cxt")
    tab_to_a_node(page)
    assert page[".focus"].is_displayed() and not page.marked("chosen")
    spoken = {}
    for _ in page.ids:
        page.press(Keys.PAGE_DOWN)
        element = page.browser.switch_to.active_element
        spoken[page.focused()] = element.accessible_name
        assert element.aria_role == "button" and page.marked("chosen") == {page.focused()}
    assert len(set(spoken.values())) == len(page.ids) and not all(node["labels"] for node in page.layout["nodes"])
    assert all(f"{len(node['extent'])} object" in spoken[node["id"]] for node in page.layout["nodes"])
    page.press(Keys.TAB)
    assert page.focused() is None


@pytest.mark.parametrize(
    ("direction", "rise", "fall", "sides"),
    [
        ("up", Keys.UP, Keys.DOWN, (Keys.LEFT, Keys.RIGHT)),
        ("down", Keys.DOWN, Keys.UP, (Keys.LEFT, Keys.RIGHT)),
        ("right", Keys.RIGHT, Keys.LEFT, (Keys.UP, Keys.DOWN)),
        ("left", Keys.LEFT, Keys.RIGHT, (Keys.UP, Keys.DOWN)),
    ],
    ids=["up", "down", "right", "left"],
)
@pytest.mark.parametrize("group", [False, True])
def test_the_arrow_keys_reach_each_neighbour(show, direction, rise, fall, sides, group):
    page = show(Poset.from_relations(["0a", "0b", "0c", "az"]), direction=direction, group=group)
    reached = set()
    for side in sides:
        page.search("0")
        page.press(Keys.ESCAPE, rise)
        for _ in range(3):
            reached.add(page.focused())
            page.press(side)
    assert reached >= set("abc")
    page.search("z")
    page.press(Keys.ESCAPE, fall, fall, fall)
    assert page.focused() == "0"


@in_both
def test_the_keyboard_enters_and_leaves_a_close_up_and_moves_a_node(show):
    page = show(families.divisors(12))
    page.press("/", "4", Keys.ENTER, Keys.ESCAPE, Keys.ENTER)
    assert page.shown() == {"2", "4", "12"} and page.focused() == "4"
    page.press(Keys.UP)
    assert page.focused() == "12"
    page.press(Keys.BACKSPACE)
    assert page.shown() == set(page.ids) and page.focused() == "4"
    page.entry("12").send_keys(Keys.ENTER)
    assert page.focused() == "12"
    before = page.middle(page.node("12"))
    page.press(Keys.UP, holding=[Keys.CONTROL])
    assert page.middle(page.node("12")).imag < before.imag and page["#undo"].is_enabled()
