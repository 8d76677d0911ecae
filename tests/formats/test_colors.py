"""The colours of nodes: read from files, given by a column, and written again."""

import json
import subprocess

import brute
import pytest
from inputs import read

import diametral
from diametral import DiametralError
from diametral.formats.text import colors

GRAPHML = (
    '<graphml xmlns:y="http://www.yworks.com/xml/graphml">{}<graph edgedefault="directed">{}'
    '<node id="b"/><edge source="a" target="b"/></graph></graphml>'
)
EDGE = [{"source": "a", "target": "b"}]
RED_A = [
    "digraph { a [style=filled, fillcolor=red]; a -> b }",
    'digraph { node [color=black]; a [color="0 1 1", style=rounded]; a -> b }',
    'digraph { a [style="filled,bold", color="#FF0000ff"]; b [fillcolor=blue]; a -> b }',
    'digraph { node [style=filled, fillcolor=white]; a [fillcolor="red1:blue"]; b [color=nonsense]; a -> b }',
    "graph LR\n a --> b\n style a stroke:#333,fill:#f00",
    "graph LR\n a[Label]:::hot --> b\n classDef hot fill:rgb(255, 0, 0),color:#fff",
    "graph LR\n a --> b\n classDef hot,warm fill:red;\n class a, c hot",
    GRAPHML.format(
        '<key id="k" for="node" attr.name="color" attr.type="string"/>', '<node id="a"><data key="k">red</data></node>'
    ),
    GRAPHML.format(
        '<key id="k" for="node" yfiles.type="nodegraphics"/>',
        '<node id="a"><data key="k"><y:ShapeNode><y:Fill color="#FF0000"/></y:ShapeNode></data></node>',
    ),
    'graph [ directed 1 node [ id 0 label "a" graphics [ fill "#FF0000" ] ] '
    'node [ id 1 label "b" ] edge [ source 0 target 1 ] ]',
    json.dumps({"nodes": [{"id": "a", "color": "red"}, {"id": "b", "color": 3}], "edges": EDGE}),
    json.dumps({"nodes": [{"id": "a", "color": {"background": "#f00"}}, {"id": "b"}], "links": EDGE}),
]


def colors_of(order):
    return {node["id"]: node["color"] for node in diametral.draw(order, layout="grid").to_dict()["nodes"]}


@pytest.mark.parametrize("text", RED_A)
def test_a_colour_is_kept_in_figures_parts_and_files(text, tmp_path):
    order = read(text, dual=True, below="a")
    assert colors_of(order) == {"a": "#ff0000", "b": None}
    for suffix in ("dot", "graphml", "json"):
        diametral.write(order, tmp_path / f"x.{suffix}")
        assert colors_of(diametral.read(tmp_path / f"x.{suffix}")) == {"a": "#ff0000", "b": None}


@brute.needs("dot")
@pytest.mark.parametrize(
    "color", ["gold", "gray40", "navyblue", "deepskyblue3", "0.33 0.6 0.85", "/set19/2", "/paired12/11"]
)
def test_graphviz_sees_the_same_colour(color):
    made = subprocess.run(["dot", "-Tjson"], input=f'digraph {{ a [color="{color}"] }}', capture_output=True, text=True)
    theirs = json.loads(made.stdout)["objects"][0]["_draw_"][0]["color"]
    assert list(bytes.fromhex(colors.of_graphviz(color, "")[1:])) == pytest.approx(
        list(bytes.fromhex(theirs[1:7])), abs=2
    )


@pytest.mark.parametrize(
    "text", ["", "none", "transparent", "#12345", "#ff000000", "1.2.3 4 5", "/nosuch9/1", '"><x', "rgb(1,2)"]
)
def test_what_is_no_colour(text):
    assert colors.of_graphviz(text, "") is None


@pytest.mark.parametrize(
    "text",
    [
        "name,kind,x,y\na,oak,1,2\nb,ash,2,1\nc,oak,3,3\n",
        "task,kind,predecessors\na,oak,\nb,ash,\nc,oak,a;b\n",
    ],
)
def test_a_column_gives_colours_and_a_legend(text):
    order = read(text, color_by="kind")
    found, legend = colors_of(order), diametral.draw(order).to_dict()["legend"]
    assert order.covers == (("a", "c"), ("b", "c")) and found["a"] == found["c"] != found["b"]
    assert legend == {"title": "kind", "entries": [["ash", found["b"]], ["oak", found["a"]]]}


def test_a_concept_has_the_colour_of_its_own_objects():
    order = read("name,kind,x,y\na,oak,x,\nb,ash,,x\nc,oak,,x\n", color_by="kind")
    nodes = diametral.draw(order).to_dict()["nodes"]
    assert [node["objects"] for node in nodes if node["color"]] == [["a"]]


def test_numbers_get_ranges_and_rare_categories_one_grey():
    text = "name,kind,x,y\n" + "".join(f"r{k},k{k % 12},{k},{k * 7 % 20}\n" for k in range(20))

    def legend(column):
        drawing = diametral.draw(read(text, color_by=column, columns=["x", "y"]), layout="grid")
        return [text for text, _ in drawing.to_dict()["legend"]["entries"]]

    assert legend("x") == ["0 to 3", "4 to 7", "8 to 11", "12 to 15", "16 to 19"]
    assert legend("kind") == [*(f"k{k}" for k in range(9)), "others"]


@pytest.mark.parametrize(
    "text", ["digraph { a -> b }", "a < b", "from,to,kind\na,b,x\nb,c,y\na,c,x\n", "name,x,y\na,1,2\nb,2,1\n"]
)
def test_a_column_that_is_not_there_is_an_error(text):
    with pytest.raises(DiametralError, match=r"--color-by|'kind'"):
        read(text, color_by="kind")
