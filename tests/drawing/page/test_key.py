"""The page says what it shows, in the words of its kind of input."""

import json

import pytest
from pages import EXAMPLES, in_both, read
from selenium.webdriver.support.select import Select

from diametral import families

pytestmark = pytest.mark.slow

TASKS = "task,needs\nmix,\nbake,mix\neat,bake\n"
HOTELS = "hotel,price,stars\nritz,9,5\ninn,5,5\nhut,9,1\n"


@in_both
def test_a_lattice_explains_its_signs_and_its_count(show):
    page = show(EXAMPLES / "quadrilaterals.cxt")
    assert page.browser.title == page["h1"].text == "quadrilaterals.cxt · concept diagram"
    key, count = page["#key"].text, page.drawing.false_comparabilities
    assert "A line from A up to B: B has all the objects of A" in key and "Blue names are attributes" in key
    assert "Blue: “More general”" in key and "Orange: “More specific”" in key
    assert f"False comparabilities: {count}. Unrelated pairs" in key and "proved" in key
    assert page["#status"].text == f"16 concepts · false comparabilities: {count}, the fewest possible"


def test_no_proof_is_claimed_without_one(show):
    page = show(families.chevron())
    assert "the fewest possible" in page["#status"].text
    record = page.layout | {"upper_bound": page.layout["upper_bound"] + 1, "optimal": False, "diameter": None}
    (path := page.folder / "open.json").write_text(json.dumps(record))
    page = show(path)
    assert "fewest" not in page["#status"].text and "proved" not in page["#key"].text


@pytest.mark.parametrize("dual", [False, True])
@pytest.mark.parametrize(
    ("text", "options", "name", "lists"),
    [
        (TASKS, {}, "bake", {"Needs": ["mix"], "Needed by": ["eat"]}),
        (HOTELS, {"lower_is_better": ["price"]}, "ritz", {"Better": ["inn"], "Worse": ["hut"]}),
        (HOTELS, {}, "ritz", {"Higher values": [], "Lower values": ["hut", "inn"]}),
        (
            "X,fur,swims\ncat,x,\notter,x,x\nstone,,\n",
            {},
            "{fur}",
            {"Attributes": ["fur"], "Objects": ["cat", "otter"], "More general neighbours": ["stone (3 objects)"]}
            | {"More specific neighbours": ["swims, otter (1 object)"]},
        ),
    ],
)
def test_the_lists_say_the_same_when_the_order_is_turned_over(show, text, options, name, lists, dual):
    page = show(read(text, dual=dual, **options))
    page.click(page.node(name))
    assert page.lists() == lists


def test_a_figure_that_runs_down_has_no_above_and_below(show):
    page = show(families.divisors(4), direction="down")
    page.click(page.node("2"))
    assert list(page.lists().items()) == [("Before", ["1"]), ("After", ["4"])]
    assert [button.text for button in page.all("#scopes button")] == ["Neighbours", "Before", "After"]


@in_both
@pytest.mark.parametrize(("attributes", "tail", "head"), [("", "app", "lib"), ("[dir=back]", "lib", "app")])
def test_a_bare_graph_asks_what_its_arrows_mean_and_keeps_the_answer(show, attributes, tail, head):
    page = show(read(f"digraph {{ app -> lib {attributes} }}"), layout="flow")
    page.click(page.node(tail))
    assert set(page.lists()) == {"Before", "After"}
    Select(page["#meaning"]).select_by_visible_text("A needs B")
    assert page.lists() == {"Needs": [head], "Needed by": []}
    page = show(page.saved("json"))
    assert "An arrow from A to B: A needs B" in page["#key"].text and not page.all("#meaning")


def test_the_key_has_only_the_signs_of_its_figure(show):
    signs = "dashes", "Names in one box", "Thin lines", "Left out, also"
    assert not any(sign in show(families.chevron())["#key"].text for sign in signs)
    order = read("digraph { 0 -> {a b} -> c; c -> d [style=dashed]; c -> e; 0 -> d }")
    assert all(sign in show(order, group=True, redundant=True)["#key"].text for sign in signs[:3])
    assert signs[3] in show(families.divisors(6), trim=True, labels={1: ""})["#key"].text
