"""What files and graphs say about their edges, and how that travels with the order."""

import random

import brute
import networkx
import pytest
from inputs import read

import diametral
from diametral import Poset

SAID = {
    ("a", "b"): {"label": "yes", "color": "#ff0000"},
    ("a", "c"): {"label": "two\nlines", "style": "dotted"},
    ("b", "d"): {"style": "dashed"},
    ("c", "d"): {},
}
DOT = r"""digraph { a -> b [label=yes, color=red]; a -> c [xlabel=<two<br/>lines>, style="bold,dotted"]
    edge [color=black, label=" "]; b -> d [style=dashed]; c -> d }"""
MERMAID = """flowchart LR
    a -- yes --> b; a ~~~ d; a -.->|"two<br>lines"| c; b & c ==> d
    linkStyle 0 stroke:#f00,stroke-width:2px; linkStyle 3 stroke-dasharray: 5 5"""
GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
    <key id="l" for="edge" attr.name="label"/><key id="s" for="edge" attr.name="style"/><key id="y" for="edge"/>
    <graph edgedefault="directed"><node id="a"/><node id="b"/><node id="c"/><node id="d"/>
    <edge source="a" target="b"><data key="y"><y:PolyLineEdge><y:LineStyle color="#FF0000" type="line"/>
    <y:EdgeLabel>yes</y:EdgeLabel></y:PolyLineEdge></data></edge>
    <edge source="a" target="c"><data key="l">two\nlines</data><data key="s">dotted</data></edge>
    <edge source="b" target="d"><data key="y"><y:LineStyle color="#000000" type="dashed"/></data></edge>
    <edge source="c" target="d"/></graph></graphml>"""
GML = """graph [ directed 1
    node [ id 0 label "a" ] node [ id 1 label "b" ] node [ id 2 label "c" ] node [ id 3 label "d" ]
    edge [ source 0 target 1 label "yes" color "red" ] edge [ source 0 target 2 label "two&#10;lines" style "dotted" ]
    edge [ source 1 target 3 style "dashed" ] edge [ source 2 target 3 ] ]"""


def said(order):
    return {(x, y): attributes for x, y, attributes in order.to_networkx().edges(data=True)}


@pytest.mark.parametrize("text", [DOT, MERMAID, GRAPHML, GML], ids=["dot", "mermaid", "graphml", "gml"])
def test_files(text):
    assert said(read(text)) == SAID


def test_the_default_of_a_graphml_key():
    text = GRAPHML.replace('attr.name="style"/>', 'attr.name="style"><default>dashed</default></key>')
    assert said(read(text)) == SAID | {("c", "d"): {"style": "dashed"}}


def test_networkx():
    graph = networkx.DiGraph()
    graph.add_edges_from([("a", "b", {"label": "yes", "color": "r"}), ("b", "d", {"style": "--", "color": 7})])
    graph.add_edges_from([("a", "c", {"label": "two\nlines", "style": ":"}), ("c", "d", {"weight": 2, "color": "k"})])
    assert said(Poset.from_networkx(graph)) == SAID


@pytest.mark.parametrize(
    ("opening", "direction"),
    [("graph", "down"), ("graph TD", "down"), ("graph BT", "up"), ("flowchart LR", "right"), ("graph RL", "left")],
)
def test_mermaid_runs_its_own_way(opening, direction):
    order = read(f"{opening}\na -. version 1.5 .-> b -- 2.5 --> c")
    assert diametral.draw(order, layout="grid").to_dict()["direction"] == direction
    assert list(said(order).values()) == [{"label": "version 1.5", "style": "dotted"}, {"label": "2.5"}]


@pytest.mark.parametrize("suffix", ["dot", "graphml", "json"])
def test_what_is_written_reads_back(suffix, tmp_path):
    graph = networkx.DiGraph(read(DOT).to_networkx())
    graph.add_edges_from(("d", f"n{i}", {"label": name}) for i, name in enumerate(brute.AWKWARD_NAMES))
    diametral.write(Poset.from_networkx(graph), path := tmp_path / f"x.{suffix}")
    assert said(diametral.read(path)) == {(x, y): own for x, y, own in graph.edges(data=True)}


def test_parallel_arcs_and_merged_cycles():
    text = """digraph { a -> b [label=in]; b -> a; a -> c [label=x, color=red, style=dashed]; b -> c [label=y]
        a -> c [label=x]; c -> d [color=red, style=dotted]; c -> d [color=blue, style=dotted]; b -> d }"""
    order = read(text, merge_cycles=True)
    assert said(order) == {(("a", "b"), "c"): {"label": "x, y", "color": "#ff0000"}, ("c", "d"): {"style": "dotted"}}
    assert diametral.draw(order, redundant=True).to_dict()["implied"] == [["a, b", "d"]]


def assert_is_of(order, graph):
    """`graph` has the arcs that were stated among the order's elements."""
    assert said(order) == {cover: graph.edges.get(cover, {}) for cover in order.covers}
    assert sorted(map(order._named, order._implied_arcs())) == sorted(set(graph.edges) - set(order.covers))


@pytest.mark.parametrize("seed", range(10))
def test_new_orders_keep_what_was_stated(seed):
    generator, graph = random.Random(seed), networkx.empty_graph(9, networkx.DiGraph)
    arcs = [sorted(generator.sample(range(9), 2)) for _ in range(2 * seed)]
    graph.add_edges_from((x, y, {"label": f"{x}{y}"}) for x, y in arcs)
    order, kept = Poset.from_networkx(graph), generator.sample(range(9), 6)
    assert set(order.covers) == set(networkx.transitive_reduction(graph).edges)
    assert_is_of(order, graph)
    assert_is_of(order.induced(kept), graph.subgraph(kept))
    assert_is_of(order.dual().induced(kept), graph.reverse().subgraph(kept))
    assert_is_of(order.interval(above=1), graph.subgraph(order.interval(above=1)))
    parts = (networkx.relabel_nodes(own, {x: (i, x) for x in own}) for i, own in enumerate([graph, graph.reverse()]))
    both = networkx.union(*parts)
    assert_is_of(order.disjoint_sum(order.dual()), both)
    assert_is_of(order.ordinal_sum(order.dual()), both)
