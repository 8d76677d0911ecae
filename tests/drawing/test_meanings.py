"""A layout has the title of its input, and says what the edges mean only if the input does."""

import io
import json

import networkx
import pytest

import diametral
from diametral import DiametralError, Poset, draw


def meaning(order):
    return draw(order, layout="grid").to_dict().get("meaning")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a < b < c", None),
        ("a -> b\nb -> c", "graph"),
        ("a b\nb c", "graph"),
        ("a: b\nb: c\nc:", "graph"),
        ("digraph { a -> b }", "graph"),
        ("digraph snakemake_dag { a -> b }", "needs"),
        ("app: main.o\n\tcc main.o\nmain.o: main.c\n\tcc -c main.c\n", "needs"),
        ("task,depends on\na,\nb,a\nc,b", "needs"),
        ("task,successors\na,b\nb,c\nc,", "needs"),
        ("task,required by\na,b\nb,c\nc,", "needs"),
        ("name,parent\na,\nb,a\nc,b", "graph"),
        ("services:\n  web:\n    image: x\n    depends_on: [db]\n  db:\n    image: y\n", "needs"),
        ("site,x,y\na,1.5,2\nb,2.5,3\nc,0.5,7", "higher"),
    ],
)
def test_the_meaning_of_a_file(text, expected):
    order = diametral.read(io.StringIO(text))
    assert meaning(order) == expected == meaning(order.dual().dual())
    assert meaning(order.dual()) == {"needs": "needed by", "higher": "lower"}.get(expected, expected)


def test_a_heading_that_is_overruled_says_nothing():
    assert meaning(diametral.read(io.StringIO("task,needs\na,\nb,a\nc,b"), successors="needs")) == "graph"


def test_the_meaning_of_what_is_made_in_python():
    assert meaning(networkx.DiGraph([(1, 2)])) == "graph" and meaning(Poset.from_relations(["ab"])) is None
    assert meaning(Poset.from_indicators([[1, 5], [2, 3]], lower_is_better=[1])) == "better"


def test_the_title_has_no_folder_and_stays_with_a_saved_layout(tmp_path):
    (path := tmp_path / "cake.csv").write_text("task,needs\nmix,\nbake,mix\neat,bake")
    draw(path).save(saved := tmp_path / "saved.json")
    draw(saved, layout="flow").save(page := tmp_path / "page.html")
    assert "<title>cake.csv · dependency graph</title>" in (text := page.read_text(encoding="utf-8"))
    assert tmp_path.name not in text and diametral.verify(path, saved)
    assert draw("chevron", downsets=True).to_dict()["title"] == "chevron"
    assert "title" not in draw(diametral.read(io.StringIO("a < b"))).to_dict()


@pytest.mark.parametrize("change", [{"title": 3}, {"meaning": "likes"}])
def test_a_wrong_title_or_meaning_is_named(change):
    with pytest.raises(DiametralError, match=f"'{next(iter(change))}' must be"):
        diametral.read_drawing(io.StringIO(json.dumps(draw("chevron").to_dict() | change)))
