import json
import random
import subprocess

import brute
import pytest
from click.testing import CliRunner
from inputs import notes, read, relation, shape

import diametral
from diametral.cli import main
from diametral.formats.relations import dot_parser

STATEMENTS = [
    "a -> b", "b -> c -> d [color=red, style=bold]", "e", 'f [label="F"]', 'node [label="N" shape=box]', "rank=same",
    "c -> {g h}", "{i j} -> k", "subgraph s { l -> m }", "subgraph s { edge [style=invis] node [label=S] n }",
    "o -> subgraph s { }", "a:p -> q:r:s", "edge [style=dashed]", "r -> subgraph t { s -> u }", "v, w -> x, y",
    "v, z [label=V]", '"a" + "b" -> -1.5', "{ edge [style=invis]; e -> f; { f -> g } } g -> h", "{a b} [label=L]",
    "/* -> */ NODE [color=blue]", "<h> -> i",
]  # fmt: skip


@brute.needs("dot")
def test_graphviz_reads_the_same():
    generator = random.Random(0)
    for _ in range(40):
        text = "digraph {" + generator.choice([";", "\n", " "]).join(generator.sample(STATEMENTS, 8)) + "}"
        theirs = json.loads(subprocess.run(["dot", "-Tdot_json"], input=text.encode(), capture_output=True).stdout)
        nodes = {node["_gvid"]: node for node in theirs["objects"][theirs["_subgraph_cnt"] :]}
        (graph,) = dot_parser.graphs(text)
        labels = {name: given["label"].text if "label" in given else r"\N" for name, given in graph.nodes.items()}
        assert labels == {node["name"]: node.get("label") or r"\N" for node in nodes.values()}, text
        assert sorted((a, b, given["style"].text if "style" in given else "") for a, b, given in graph.edges) == sorted(
            (nodes[edge["tail"]]["name"], nodes[edge["head"]]["name"], edge.get("style", ""))
            for edge in theirs.get("edges", [])
        ), text


@pytest.mark.parametrize(
    ("body", "visible", "whole"),
    [
        ("a -> b; a -> c; b -> c [style=invis]", "a<b a<c", "a<b b<c"),
        ('a -> b; { edge [style="dashed,invis"] b -> c } b -> d', "a<b b<d c", "a<b b<c b<d"),
        ("a -> b; b -> c [color=transparent]", "a<b c", "a<b b<c"),
        ("1 [color=white] 2 [color=white] 1 -> 2 [color=white]; {rank=same 1 a} a -> b", "a<b", "1<2 a<b"),
        ("{node [shape=plaintext] 1 -> 2 [style=invis]} a -> b", "a<b", "1<2 a<b"),
        ("node [shape=none] a -> b; b -> c [style=invis]", "a<b c", "a<b b<c"),
        ("a -> p -> {b c}; p [style=invis]", "a<b a<c", "a<p p<b p<c"),
    ],
)
def test_what_only_steers_the_layout(body, visible, whole):
    text = f"digraph {{ {body} }}"
    assert shape(read(text)) == relation(visible) and "only steer the layout" in notes(text)
    assert shape(read(text, keep_hidden=True)) == relation(whole)


def test_white_shows_on_black_and_strict_edges_merge():
    assert read("digraph { bgcolor=black; a -> b [color=white] }").covers == (("a", "b"),)
    assert read("strict digraph { a -> b; a -> b [style=invis] }").covers == ()


def test_labels():
    text = r'digraph G { a [label="$\lambda$\n$C_3 \rtimes \nu$"] b [label="$5\n$6\l\G"] c [label="$\\rho$"] }'
    assert read(text)._labels == {"a": "$\\lambda$\n$C_3 \\rtimes \\nu$", "b": "$5\n$6\nG", "c": "$\\rho$"}
    assert read('digraph { charset=latin1; a [label="ÄÖÜäöü"] }'.encode("latin1"))._labels == {"a": "ÄÖÜäöü"}


def shown_by_dot(text):
    """The lines that Graphviz sets for each node and each edge, and the places of the nodes."""
    theirs = json.loads(subprocess.run(["dot", "-Tjson"], input=text.encode(), capture_output=True, check=True).stdout)
    nodes, edges = [node for node in theirs["objects"] if "pos" in node], theirs["edges"]
    lines = [[step["text"] for step in own.get("_ldraw_", ()) if step["op"] == "T"] for own in (*nodes, *edges)]
    return lines, [[float(x) for x in node["pos"].split(",")] for node in nodes]


@brute.needs("dot")
def test_labels_are_unescaped_as_by_graphviz():
    generator = random.Random(0)
    pieces = [*("\\" + letter for letter in '.nlrNGTHa|-_"\\'), "jinja2", "é", "&amp;", "&#65;", "5", "{"]
    labels = ["x" + "".join(generator.choices(pieces, k=4)) + "y" for _ in range(80)]
    ids = [r"jinja2\.", r"a\\.b", r"two\nlines", r"a\-b\\c"]
    nodes = [*(f'n{i} [label="{label}"]' for i, label in enumerate(labels[:40])), *(f'"{x}"' for x in ids)]
    edges = [f'n{i} -> n{i + 1} [label="{label}\\E"]' for i, label in enumerate(labels[41:])]
    order = read(text := "digraph G {" + "\n".join([*nodes, *edges]) + "}")
    ours = [*(order._labels.get(x, x) for x in order), *(own for *_, own in order.to_networkx().edges(data="label"))]
    assert [list(filter(None, own.split("\n"))) for own in ours] == shown_by_dot(text)[0]
    assert read(r'digraph { "src\lib\a.c" -> "C:\new" }')._labels == {}


def heading(lower, upper):
    right, up = (b - a for a, b in zip(lower, upper, strict=True))
    return ("right" if right > 0 else "left") if abs(right) > abs(up) else "up" if up > 0 else "down"


@brute.needs("dot")
@pytest.mark.parametrize(
    "setting", ["", "rankdir=TB", "graph [rankdir=BT]", "rankdir=LR", 'rankdir="RL"', "rankdir=lr", "{ rankdir=BT }"]
)
def test_a_figure_runs_as_graphviz_draws_it(setting, tmp_path):
    (path := tmp_path / "x.dot").write_text(f"digraph {{ {setting} a -> b }}")
    theirs = heading(*shown_by_dot(path.read_text())[1])
    for source in (path, diametral.solve(diametral.read(path)), diametral.read(path, dual=True)):
        pos = diametral.draw(source, layout="flow").pos
        assert heading(pos["a"], pos["b"]) == theirs
    for flags, expected in (([], theirs), (["--direction", "left"], "left")):
        result = CliRunner().invoke(main, ["draw", str(path), "-T", "json", "--layout", "grid", *flags])
        assert json.loads(result.stdout)["direction"] == expected
    diametral.write(diametral.read(path), tmp_path / "written.dot")
    diametral.draw(path, layout="grid").save(tmp_path / "drawn.dot")
    for name in ("written.dot", "drawn.dot"):
        assert diametral.draw(tmp_path / name, layout="grid").to_dict()["direction"] == theirs


@brute.needs_corpus
def test_shells():
    path = brute.CORPUS / "dags" / "shells.dot"
    assert diametral.read(path, keep_hidden=True).incomparable_pairs == 210 < diametral.read(path).incomparable_pairs
