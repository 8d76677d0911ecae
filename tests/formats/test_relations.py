"""Relations as people write them, and what must not pass for one."""

import json

import pytest
from inputs import answers, notes, read, relation, shape

from diametral import DiametralError

FORK = "p<q p<r q<s"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p --> q\np ---> r\nq → s", FORK),
        ("p < q, p < r, q < s", FORK),
        ("p<q,q<s", "p<q q<s"),
        ("p ≤ q; p ≤ r; q <= s;", FORK),
        ("p < q and q < s", "p<q q<s"),
        ("s>q>p\nr ≥ p", FORK),
        ("s > q > p < r", FORK),
        ("p -> q, r\nq -> s\nr", FORK),
        ("0 < p, q, r < 1", "0<p 0<q 0<r p<1 q<1 r<1"),
        ("{(p,q),(p,r),\n (q,s)}", FORK),
        ("(p, q)\n(p, r)\n(q, s)", FORK),
        ("The covers:\n(p, q),\n(p, r),\n(q, s),", FORK),
        ("(p q)\n(p r)\n(q s)", FORK),
        ("[[p, q], [p, r], [q, s]]", FORK),
        ("A = {p, q, z}\nR = {(p, q), (q, q)}.", "p<q z"),
        ("p: q r\nq: s\nr:\ns:\nz:", FORK + " z"),
        ("p: q, r\nq: s", FORK),
        ("p:\n  - q\n  - r\nq: [s]", FORK),
        ("{'p': ['q', 'r'], 'q': {'s': {}}}", FORK),
        ('{"1": [2], "2": [3]}', "1<2 2<3"),
        ("# written by networkx\np q r\nq s\nr\ns", FORK),
        ("#12 #15\n#15 #20", "#12<#15 #15<#20"),
        ('[{"from": "p", "to": "q", "w": 1}, {"to": null, "from": "z"}]', "p<q z"),
        ('[{"id": 1}, {"id": 2, "parentId": "1"}, {"id": 3, "parentIds": [1, 2]}]', "3<2 2<1"),
        ('*Network n\n% c\n*Vertices 4\n1 "p" 0.1 0.2\n2 q\n\n*Arcs\n1 2 0.5\n*Arcslist\n1 3 4\n*Edges\n',
         "p<q p<3 p<4"),
        ("*Vertices 2\n*Matrix\n0 1.0\n0 0", "1<2"),
        ('Creator "x"\ngraph [ directed 1\n node [ id 0 label "é" ] node [ id 1 label "q" ]\n'
         " edge [ source 1 target 0 ] edge [ source 1 target 0 ] ]", "q<é"),
    ],
)  # fmt: skip
def test_notations(text, expected):
    assert shape(read(text)) == relation(expected)


def test_signs_inside_names():
    assert read("age > 18 -> adult\nage < 18 -> minor").covers == (("age > 18", "adult"), ("age < 18", "minor"))
    assert read("List<int> -> Object").covers == (("List<int>", "Object"),)
    assert read("<a> < <a,b>").covers == (("<a>", "<a,b>"),)
    assert read("fish < fish and chips < meal").names == ("fish", "fish and chips", "meal")
    assert read("Paris, France < France").covers == (("Paris, France", "France"),)
    assert read("{{1},{2}} < {{1,2}}").covers == (("{{1},{2}}", "{{1,2}}"),)
    assert read("{1},{1,2}\n{2},{1,2}").names == ("{1}", "{2}", "{1,2}")


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("0 < a, b < 1", {"relations": "0<a b<1", "adjacency": "0<a 0<b a<1 b<1"}),
        ("a -> {b,c}\nb -> c", {"edges": "a<{b,c} b<c", "adjacency": "a<b b<c"}),
        ("{{p,q},{q,r}}", {"relations": "p<q q<r", "sets": None}),
        ("1 2 3\n2 4\n3\n4", {"fimi": None, "adjacency": "1<2 1<3 2<4"}),
        ("g:\tm n;\nh:\tn;", {"adjacency": "g<m g<n h<n", "incidence": None}),
        ("a b c\nb d", {"adjacency": "a<b a<c b<d"}),
        ("[[1, 2], [2, 3, 4]]", {"sets": None}),
    ],
)
def test_questions(text, readings):
    with pytest.raises(DiametralError) as caught:
        read(text)
    assert {options["format"] for options in answers(str(caught.value))} == set(readings)
    for name, expected in readings.items():
        order = read(text, format=name)
        assert shape(order) == relation(expected) if expected else len(order) > 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b\nb: c", "line 2: 'b:' is not understood"),
        ("a -> b\nA - -> c", "line 2: 'A -' is not understood"),
        ("a b\n(1, 2)", r"line 2: '\(1, 2\)' is not understood"),
        ("a -> b [weight=2]\nb -> c", "line 1: 'b .weight=2.' is not understood"),
        ("b -> c\na -> b: why", "line 2: 'b: why' is not understood"),
        ("A[Start] --> B\nA --> C\nC --> A[Start]", r"line 1: 'A\[Start\]'"),
        ("A - B\nB - C", "line 1 has 3 names"),
        ("a -- b\nb -- c", "line 1 has 3 names"),
        ("edge(a,b).\nedge(b,c).", "line 1"),
        ("- milk\n- eggs", "line 1: '- milk' is an item of a list"),
        ("{(a,b),\n(a,c", r"line 2: this \( is never closed"),
        ("[Lattice]\n1\n1\n[Objects]\ng\n[Attributes]\nm\n[relation]\n1", "Galicia"),
        ("\\begin{cxt}\n\\att{m}\n\\obj{x}{g}\n\\end{cxt}", "LaTeX context"),
        ('<conceptualSchema version="TJ1.0">\n</conceptualSchema>', "XML, but neither"),
        ("@startuml\nA --> B\n@enduml", "PlantUML"),
        ("1 one\n2 two\n#\n1 2", "Trivial Graph Format"),
        ("classDiagram\nA --> B", "no flowchart"),
        ("graph TD\na --> b\nb <--> c", "line 3.*both ways"),
        ("graph TD\na --> b c", "line 2.*a link such as --> was expected"),
        ("[Term]\nid: a\nis a b", "line 3: 'is a b' is not of the form"),
        ("*Vertices 2\n*Arcs\n1 3", "line 3: '1 3' does not link vertices from 1 to 2"),
        ("graph [ directed 1 node [ id 0 ] edge [ source 0 target 5 ] ]", "bad GML"),
        ('[{"x": 1, "y": 2}]', "the keys are 'x', 'y'"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(DiametralError, match=message):
        read(text)


def test_notes():
    assert "it holds no relation" in notes("a\nb\nc")
    assert notes("a < b") == "edge list, 2 elements, 1 cover; 'a' is below 'b'"


def test_sets():
    wanted = {"{}", "{1}", "{1, 2}"}, {("{}", "{1}"), ("{1}", "{1, 2}")}
    for text in ("{}\n{1}\n{2, 1}\n{1,2}", "∅\n{1}\n{1 2}", "[[], [1], [1, 2]]", "# states\n2\n3\n00\n10\n11\n"):
        assert shape(read(text)) == wanted
    assert read("u\nv u\n", format="sets").names == ("{u}", "{u, v}")


def test_mermaid():
    text = """---
title: Plan
---
%%{init: {"theme": "dark"}}%%
flowchart BT
  x[Start] -->|go; now| my-b(Round) & c{"a] #quot;b#quot;"}  %% why
  subgraph late [The end]
    direction LR
    d((one<br/>two)); e@{ shape: rect, label: "E" }
  end
  my-b -. maybe .-> d
  c == sure ==> late
  e:::hot ~~~ f>flag]
  x-->f
  classDef hot fill:#f00
"""
    order = read(text)
    assert shape(order) == relation("x<my-b x<c my-b<d c<d c<e x<f")
    assert order._labels == {"x": "Start", "my-b": "Round", "c": 'a] "b"', "d": "one\ntwo", "e": "E", "f": "flag"}
    assert "1 invisible link" in notes(text) and read(text, keep_hidden=True).less("e", "f")


def test_obo():
    text = (
        "format-version: 1.4\n! a comment\n\n[Term]\nid: T:1\nname: cup! big\\, old ! why\n\n[Term]\nid: T:2\n"
        'is_a: T:1 {source="x"} ! cup\nrelationship: part_of T:3\n\n[Term]\nid: T:3\nis_a: T:1\nis_obsolete: true\n\n'
        "[Typedef]\nid: part_of\nis_a: overlaps\n"
    )
    assert shape(read(text)) == relation("T:2<T:1") and read(text)._labels == {"T:1": "cup! big, old"}
    assert "1 obsolete term; left out 1 relationship" in notes(text)


def graphml(key="name", direction="directed"):
    return (
        f'<graphml><key id="k" for="node" attr.name="{key}" attr.type="string"/><graph edgedefault="{direction}">'
        '<node id="a"><data key="k">roof</data></node><node id="b"/><edge source="b" target="a"/></graph></graphml>'
    )


@pytest.mark.parametrize("key", ["name", "label", "Label"])
def test_graphml_names(key):
    assert read(graphml(key))._labels == {"a": "roof"}


def test_repeated_labels_stay_two_elements():
    gml = 'graph [ directed 1 node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]'
    for text in (gml, '*Vertices 2\n1 "x"\n2 "x"\n*Arcs\n1 2'):
        assert shape(order := read(text)) == relation("1<2") and list(order._labels.values()) == ["x", "x"]


@pytest.mark.parametrize(
    "text",
    [
        "graph { a; b -- a }",
        graphml(direction="undirected"),
        "graph LR\na; b --- a",
        'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 1 target 0 ] ]',
        "*Vertices 2\n1 a\n2 b\n*Edges\n2 1",
        json.dumps({"directed": False, "nodes": ["a", "b"], "links": [["b", "a"]]}),
    ],
)
def test_undirected_graphs_are_read_on_request(text):
    with pytest.raises(DiametralError, match=r"undirected.*--as-written"):
        read(text)
    assert shape(read(text, as_written=True)) == relation("b<a")
