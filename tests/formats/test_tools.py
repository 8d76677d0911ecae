"""What programs write, and the check of names that follows every reader."""

import json

import pytest
from inputs import answers, notes, read, relation, shape

from diametral import DiametralError


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("x.o: x.c y.h \\\n  z.h\ny.h:\n", "input", "x.c<x.o y.h<x.o z.h<x.o"),
        ("out/x.o out/x.d: src/x.c\n", "x.d", "src/x.c<out/x.o src/x.c<out/x.d"),
        ("x.o: x.c y.h\nw.o: w.c\n", "input", "x.c<x.o y.h<x.o w.c<w.o"),
        ("x.obj: C:\\src\\x.c\n", "x.d", "C:\\src\\x.c<x.obj"),
        ("P = a b\n.PHONY: all\nall: $(P) | c # why\n\tcc -o $@\n%.o: %.c\n", "Makefile", "a<all b<all c<all"),
        ("p: q r\n", "input", "p<q p<r"),
        ('dag {\nbb="0,0,1,1"\nx.1 [exposure,pos="0,1"]\nx.1 <- u -> y\nx.1 <-> y; y -- z }', "input", "u<x.1 u<y z"),
        ("flowchart\nsubgraph Old part\nOld --> R&D\nend\nR&D l1@--> b[B]&c\nl1@{ animate: true }", "input",
         "Old<R&D R&D<b R&D<c"),
        ("# Plan\nSome words.\n```mermaid\ngraph LR\na --> b\n```\nMore words.\n", "plan.md", "a<b"),
        ("Our terms\nas of May\n\nsee below\nand more\n[Term]\nid: b!why\nis_a: a !it\n[Term]\nid: a\n", "input",
         "b<a"),
        ("*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 2\n*Arcs\n1 2\n*Vector v\n*Vertices 2\n.5\n.5",
         "input", "1<2"),
        ('[{"id": 1, "parent": null}, {"id": 2, "parent": 1.0}]', "input", "2<1"),
        ('[{"from": 1, "to": 2.0}, {"from": 3, "to": null}]', "input", "1<2 3"),
        ('{"id": {"0": 1, "1": 2}, "parent": {"0": null, "1": 1.0}}', "input", "2<1"),
        ('{"tasks": [{"id": "a"}, {"id": "b", "dependsOn": ["a"]}]}', "input", "a<b"),
        ("1,1 -> 1,2\n1,2 -> 2,2\n", "input", "1,1<1,2 1,2<2,2"),
        ("a,a|b\nb,a|b\na|b,top\n", "input", "a<a|b b<a|b a|b<top"),
    ],
)  # fmt: skip
def test_read_unasked(text, name, expected):
    assert shape(read(text, name)) == relation(expected)


def test_names_with_signs():
    assert read("Doe, Jo -> Roe, Al\nRoe, Al -> Poe, Ed\n").names == ("Doe, Jo", "Roe, Al", "Poe, Ed")
    assert read("Dig, then level -> Pour\n").names == ("Dig, then level", "Pour")
    assert read("a) wash < b) dry\n").covers == (("a) wash", "b) dry"),)
    assert read("x.o: my\\ file.c\n", "x.d").covers == (("my file.c", "x.o"),)
    assert read("{'a) x': ['b; y'], 'b; y': []}").covers == (("a) x", "b; y"),)
    long_line = repr({f"{'part' * 20}{i}": [f"{'part' * 20}{i + 1}"] for i in range(1000)})
    assert len(read(long_line).covers) == 1000


@pytest.mark.parametrize(
    ("text", "format", "expected"),
    [
        ("a b b c\nb d\n", "tsort", "a<b b<c b<d"),
        ("[[1, 2], [3], [3], []]", "adjacency", "0<1 0<2 1<3 2<3"),
        ("[ [ 2, 3 ], [ 4 ], [ 4 ], [ ] ]", "adjacency", "1<2 1<3 2<4 3<4"),
        ("[ [ 1, 1, 1 ],\n  [ 0, 1, 0 ],\n  [ 0, 0, 1 ] ]", "matrix", "1<2 1<3"),
        ("array([[0., 1., 1.],\n [0., 0., 0.],\n [0., 0., 0.]])", "matrix", "1<2 1<3"),
        ("[[False  True  True]\n [False False False]\n [False False False]]", "matrix", "1<2 1<3"),
        ("     [,1] [,2]\n[1,]    1    1\n[2,]    0    1\n", "matrix", "1<2"),
    ],
)
def test_a_question_names_the_way(text, format, expected):
    with pytest.raises(DiametralError) as caught:
        read(text)
    assert {"format": format} in answers(str(caught.value))
    assert shape(read(text, format=format)) == relation(expected)


def test_on_request():
    assert shape(read("a b c\nd e e\n", format="tsort")) == relation("a<b c<d e")
    assert shape(read("a[Plan] --> b\n", format="mermaid")) == relation("a<b")
    assert shape(read('[{"id": "a"}, {"id": "b", "etter": "a"}]', predecessors="etter")) == relation("a<b")
    assert shape(read("x.o: x.c\n", "x.d", format="adjacency")) == relation("x.o<x.c")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a b\nc\n", {"format": "tsort"}, "line 2: the last name, 'c', has no partner"),
        ("a: b\nc: $(wildcard *.c)\n", {"format": "make"}, "line 2: only make can tell"),
        ("a: b\nifdef X\n", {"format": "make"}, "line 2: this condition is not closed"),
        ("conexp-clj simple\n{:context [#{1} #{2}", {}, "line 2: a bracket is never closed"),
        ("Observations: a\nAttributes: m\na : n\n", {}, "attribute 'n', which the context does not list"),
        ("*Network a\n*Vertices 1\n*Network b\n*Vertices 2\n", {}, "2 networks; choose one with --index"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(DiametralError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        'conexp-clj simple\n{:context [#{"a cat" 7} #{fur "swims"} #{["a cat" fur] [7 "swims"]}]}',
        'Observations: "a cat" 7\nAttributes: fur swims\n"a cat" : fur\n7: swims\n',
    ],
)
def test_contexts(text):
    assert {c.own_objects + c.own_attributes for c in read(text)} == {(), ("a cat", "fur"), ("7", "swims")}


@pytest.mark.parametrize(
    ("attributes", "label"),
    [
        (r'shape=record label="{Pump|rate : int\l|start()\l}"', "Pump"),
        (r'shape=Mrecord label="<l> |<m> a\|b \<c\>|<r>"', "a|b <c>"),
        ('shape=record label=<{Pump|rate<br ALIGN="LEFT"/>}>', "Pump"),
        ('label="{a|b}"', "{a|b}"),
        ("label=<H<sub>2</sub>O<br/>cold>", "H2O\ncold"),
        ("label=<<table><tr><td>a</td><td>b</td></tr></table>>", "a b"),
        ('label="" xlabel="start"', "start"),
        ('label="in" xlabel="out"', "in"),
    ],
)
def test_dot_labels(attributes, label):
    assert read(f"digraph {{ n [{attributes}] }}")._labels == {"n": label}


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("subgraph cluster_1 { bgcolor=black; a -> b [color=white] } b -> c", "a<b b<c"),
        ("subgraph cluster_1 { style=filled; a -> b [color=white] } b -> c", "a<b b<c"),
        ("subgraph cluster_1 { style=filled color=red; a -> b [color=red] } b -> c [color=red]", "a b<c"),
        ("subgraph cluster_1 { bgcolor=black; a } a -> b [color=white]; b -> c", "a<b b<c"),
        ("bgcolor=transparent; a -> b [color=white]; b -> c", "a<b b<c"),
        ("edge [color=white]; a -> b -> c", "a<b b<c"),
        ("subgraph clusterLegend { k1 -> k2 } a -> b", "a<b"),
        ('subgraph cluster_7 { label="Legend"; k1 } k1 -> a [style=invis]; a -> b', "a<b"),
        ("subgraph clusterLegend { k } k -> a", "k<a"),
    ],
)
def test_backgrounds_and_legends(body, expected):
    assert shape(read(f"digraph {{ {body} }}")) == relation(expected)


def test_mermaid_labels():
    text = 'graph LR\na["<i>in</i>put"] --> b["`**bold** _it_`"] --> c["List<int> __init__"] --> d[fa:fa-car Drive]'
    assert list(read(text)._labels.values()) == ["input", "bold it", "List<int> __init__", "Drive"]


@pytest.mark.parametrize(("target", "expected"), [("b", "a<b"), ("g", "a<g b")])
def test_groups(target, expected):
    graphml = (
        '<graphml><graph edgedefault="directed"><node id="g" yfiles.foldertype="folder"><graph><node id="b"/></graph>'
        f'</node><node id="a"/><edge source="a" target="{target}"/></graph></graphml>'
    )
    nodes = 'node [ id 0 label "a" ] node [ id 1 label "b" gid 2 ] node [ id 2 label "g" isGroup 1 ]'
    gml = f"graph [ directed 1 {nodes} edge [ source 0 target {'abg'.index(target)} ] ]"
    for text in (graphml, gml):
        assert shape(read(text, as_written=target == "g")) == relation(expected)
        assert ("read with" in notes(text, as_written=True)) == (target == "g")


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("3;4", "looks like a list of other names"),
        ("3 and 4", "looks like a list of other names"),
        ("3, 9", "looks like a list of other names"),
        ("3FS+2 days", "signs that are not understood"),
        ("3[Plan]", "signs that are not understood"),
        ("\\", "signs that are not understood"),
        ("five", "differ only in letter case"),
    ],
)
def test_a_suspect_name_is_a_question_unless_the_syntax_vouches_for_it(name, said):
    arcs = [["3", "4"], ["4", "Five"], [name, "6"]]
    with pytest.raises(DiametralError, match=said):
        read("from\tto\n" + "".join(f"{x}\t{y}\n" for x, y in arcs))
    edges = "".join(f"{json.dumps(x)} -> {json.dumps(y)};" for x, y in arcs)
    assert name in read(json.dumps(arcs)) and name in read(f"digraph {{ {edges} }}")


@pytest.mark.parametrize(
    "arcs",
    [
        [["int", "int|str"], ["str", "int|str"]],
        [["red", "colour"], ["wine", "drink"], ["red wine", "alcoholic drink"], ["ice tea", "soft drink"]],
        [["list[int]", "list"]],
    ],
)
def test_meant_names_get_none(arcs):
    assert len(read("from\tto\n" + "".join(f"{x}\t{y}\n" for x, y in arcs)).covers) == len(arcs)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("graph TB\nsubgraph A\nx --> y\nend\nsubgraph B\ny --> z\nend\nw --> B", "x<y y<z w<z"),
        ("graph TB\nsubgraph A\nx\nsubgraph In here\ny\nend\nend\nw --> A", "w<x w<y"),
        ('[Term]\nid: a\n[Term]\nid: b\nis_a: a {gci_relation="part_of", gci_filler="c"}\n', "a b"),
        ("digraph { edge [dir=back]; a -> b -> c }", "a<b b<c"),
        ("stages: [.post, x]\na: {stage: .post, script: s}\nb: {stage: x, trigger: t}\n", "b<a"),
        ("services:\n  a: {image: i}\n  b: {image: i, environment: !reset [], ipc: 'service:a'}\n", "a<b"),
        ("t==1\n├── c [required: Any]\n└── o [required: Any]\n    └── c [required: Any] (*)\n", "c<o o<t"),
    ],
)
def test_the_tools_own_rules(text, expected):
    assert shape(read(text)) == relation(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('digraph { subgraph cluster_0 { label="Colour key"; k } a -> b }', "'colour key' may be a legend"),
        ("[INFO] g:a:jar:1\n[INFO] +- g:b:jar:1:compile\n[INFO] \\- g:c:jar:1:compile\n", "-Dverbose"),
        ("sage: P = Poset({1: [2], 2: []})\n", "line 1"),
        (
            '{"children": [{"id": "a"}, {"id": "b", "children": [{"id": "c"}]}], "id": "r", "edges": [[1, 2]]}',
            "'edges'",
        ),
    ],
)
def test_what_a_tool_leaves_open(text, message):
    with pytest.raises(DiametralError, match=message):
        read(text)
