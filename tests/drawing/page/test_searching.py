"""The search."""

import brute
import pytest
from pages import EXAMPLES, in_both
from selenium.webdriver import Keys

from diametral import Poset, families

pytestmark = pytest.mark.slow


@in_both
def test_an_exact_name_comes_first(show):
    page = show(Poset.from_relations([("54", "15"), ("15", "site 5"), ("site 5", "5"), ("5", "x")], labels={"x": "6"}))
    page.click(page.node("54"))
    page.search("5", enter=False)
    assert page.lists()["Found"] == ["5", "site 5", "54", "15"] and page.marked("match") == set(page.ids) - {"x"}
    for keys, name in ([Keys.ENTER], "5"), ([Keys.ENTER], "site 5"), ([Keys.SHIFT, Keys.ENTER], "5"):
        page["#search"].send_keys(*keys)
        assert page.marked("chosen") == {name}
    assert page["#status"].text.startswith("1 of 4 found")
    page.press(Keys.ESCAPE)
    assert page.focused() == "5" == page["#search"].get_property("value") and page.marked("match")
    page.press(Keys.ESCAPE)
    assert not page["#search"].get_property("value") and not page.marked("match") | page.marked("chosen")


def test_a_concept_is_found_by_several_attributes(show):
    page = show(EXAMPLES / "quadrilaterals.cxt")
    page.search("incircle, circumcircle")
    wanted = [x for x in page.order if {"incircle", "circumcircle"} <= set(x.intent)]
    assert page.lists()["Objects"] == sorted(max((x.extent for x in wanted), key=len))


def test_words_match_apart_and_across_a_line_break(show):
    labels = {"a": "retrieve_cutout\ncutout: europe", "b": "Crème  brûlée", "c": "power\nplants", "GO:7": "cutout"}
    page = show(Poset.from_relations([], labels, labels=labels), group=False)
    expected = {"europe retrieve": "a", "cutout cutout: eu": "a", "BRULEE creme": "b", "power plants": "c"}
    for query, name in (expected | {"powerplants": "c", "go:7": "GO:7", "europe power": None}).items():
        page.search(query, enter=False)
        assert page.marked("match") == {name} - {None}, query
    assert page["#status"].text.startswith("0 found")


@in_both
def test_a_result_comes_into_view_at_a_readable_size(show):
    page = show(brute.random_order(120, 1, 0.03), layout="grid", time_limit=0.1)
    page.click("#fit")
    assert page.pixels() < 9
    for name in (page.ids[0], page.ids[-1]):
        page.search(name)
        assert page.marked("chosen") == {name} and page.pixels() >= 11 and page.is_on_stage(page.node(name))


def test_the_support_stays_unless_it_hides_the_result_and_then_the_page_says_so(show):
    page = show(EXAMPLES / "quadrilaterals.cxt")
    page.slide_to(4)
    page.search("mirror symmetry")
    assert page["#least"].text == "≥ 4" and "went" not in page["#notice"].text
    page.search("rhombus")
    assert page["#least"].text == "≥ 2" and "the support went from 4 to 2" in page["#notice"].text
    assert page["#notice"].is_displayed() and "rhombus" in page["#name"].text
    page.click("#back")
    assert page["#least"].text == "≥ 4"


@in_both
def test_formulas_are_set_wherever_they_stand(show):
    labels = {1: r"$\alpha_1$", 2: r"half: $\frac{\pi + 1}{2}$", 4: r"$\beta$ for \$5"}
    page = show(families.divisors(4), labels=labels, math=True, edge_labels={(1, 2): r"$\gamma$"})
    page.search("α")
    page.click("#upset")
    spoken = [each.get_dom_attribute("aria-label") for each in page.all(".closeup [role=button]")]
    assert "\\" not in page["main"].get_property("textContent") + "".join(spoken) and spoken[0].startswith("α₁.")
    assert [len(page.all(f"{place} .formula")) for place in ("#name", "#lists", ".closeup")] == [1, 2, 4]
    assert all(formula.size["width"] > 4 for formula in page.all(".formula path"))
    assert spoken[1].startswith("half: frac π + 1 2.")
    page.search(r"\beta")
    assert page.marked("chosen") == {"4"} and page["#name > span"].text == "for $5"
