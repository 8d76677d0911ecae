import csv
import json
import random
import re

import brute
import networkx
import notations
import pytest
from inputs import read, shape, workbook

import diametral
from diametral import CycleError, DiametralError, LimitError, Poset, families
from diametral.formats.writing import encode

VEE = {"a", "b", "c", "d"}, {("a", "b"), ("a", "c")}
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="directed">
<node id="a"/><node id="b"/><node id="c"/><node id="d"/><edge source="a" target="b"/><edge source="a" target="c"/>
</graph></graphml>"""
RELATIONS = [
    "a b\na c\nd\n",
    "a\tb\na\tc\nd\td",
    "a,b\na, c\nd,\n",
    "a;b\na;c\na;b\nd;d\n",
    "a < b\na<c\nd",
    "a->b\na -> c;\nd\n",
    "# note\na b # why\n\n  a   c  \n'd'\n",
    "from,to\na,b\na,c\nd\n",
    "Source;Target\na;b\na;c\nd;\n",
    "to,from\nb,a\nc,a\n,d\n",
    "My order\n\nfrom,to\na,b\na,c\nd,d\n",
    "a b {}\na c {'weight': 2}\nd\n",
    "a b\na,c\nd;d\n",
    "id,source,target,weight\n1,a,b,2\n2,a,c,5\n3,d,,\n",
    '"from","to"\n"a","b"\n"a","c"\n"d",""\n',
    "[['a', 'b'],\n ['a', 'c'], ['d', 'd']]",
    "sage: P.cover_relations()\n[['a', 'b'], ['a', 'c'], ['d', 'd']]",
    'digraph { a -> {b "c"}; d }',
    '/* x */ strict digraph G {\nnode [shape=box]\na:p:n -> b // c\n"a" -> c [label="->"]\n'
    "subgraph cluster_0 { rank=same d }\n}",
    GRAPHML,
    '{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}, {"id": "d"}],\n'
    '"links": [{"source": "a", "target": "b"}, {"source": "a", "target": "c"}]}',
    '; a (note\n(setq v (make-finite-lattice \'((a (b "c")) ; )\n(b ()) (c nil) (d ()))))',
    "((a (b c)) (b ()) (c ()) (d ()))",
]

PETS = {"{}", "{fur}", "{swims}", "{fur, swims}"}
CEX = """<ConceptualSystem><Contexts><Context><Attributes>
<Attribute Identifier="7"><Name>fur</Name></Attribute><Attribute Identifier="0"><Name>swims</Name></Attribute>
</Attributes><Objects><Object><Name>cat</Name><Intent><HasAttribute AttributeIdentifier="7"/></Intent></Object>
<Object><Name>eel</Name><Intent><HasAttribute AttributeIdentifier="0"/></Intent></Object></Objects></Context>
</Contexts></ConceptualSystem>"""
CONTEXTS = [
    "B\n\n2\n2\n\ncat\neel\nfur\nswims\nX.\n.X\n",
    "B\n2024\n2\n2\n\ncat\neel\nfur\nswims\nx.\n.x",
    CEX,
    "Pets\nB\nname\n2\n2\ncat\n\neel\nfur\nswims\nX. \n.X\n\n",
    ",fur,swims\ncat,X,\neel,,x\n",
    "pet;fur;swims\ncat;TRUE;no\neel;0;✓\n",
    "Pets, by kind\n\npet,fur,swims\ncat,1,0\n,,\neel,0,1\n",
    "   |fur|swims|\ncat|X  |     |\neel|   |X    |\n",
    "| | fur | swims |\n|---|---|---|\n| cat | x | |\n| eel | | x |\n",
    "fur swims\ncat 1 0\neel 0 1\n",
    "sep=;\n;fur;swims\ncat;yes;\neel;.;yes\n",
    '{"objects": ["cat", "eel"], "attributes": ["fur", "swims"], "incidence": [["cat", "fur"], ["eel", "swims"]]}',
    '{"attributes": ["fur", "swims"], "adjacency-list": [{"object": "cat", "attributes": ["fur"]},\n'
    '{"object": "eel", "attributes": ["swims"]}]}',
    '{"objects": ["cat", "eel"], "properties": ["fur", "swims"], "context": [[0], [1]]}',
]

RANKED = {"a", "b, d", "c"}, {("a", "b, d"), ("a", "c")}
TABLES = [
    "name,p,q\na,1,2.5\nb,1000,3\nc,2,10\nd,1e3,3.0\n",
    "name;p;q\na;1;2,5\nb;1.000;3\nc;2;10\nd;1000;3\n",
    "Survey 2024\nname\tp\tq\t\na\t-1\t2,5\nb\t9\t3\n\nc\t2\t10\nd\t9\t3\n=====\nfree text, 1\t2\n",
    'name,p,q\na,1,"2,5"\nb,9,3\nc,2,10\nd,9,3\n',
    "p q\na 1 5%\nb 9 6%\nc 2 10%\nd 9 0.06\n",
]


def variants(text):
    yield text
    yield text.replace("\n", "\r\n").encode("utf-8-sig")
    yield text.replace("\n", "\r").encode("utf-16")
    yield f"```text\n{text}\n```\n"
    yield ("\ufeff\n" + text).encode("utf-16-be")


@pytest.mark.parametrize("text", RELATIONS)
def test_relations(text):
    assert all(shape(read(data)) == VEE for data in variants(text))


@pytest.mark.parametrize("text", CONTEXTS)
def test_contexts(text):
    for data in variants(text):
        order = read(data)
        assert set(order.names) == PETS
        assert {c.own_objects + c.own_attributes for c in order} == {(), ("cat", "fur"), ("eel", "swims")}


@pytest.mark.parametrize("text", TABLES)
def test_indicator_tables(text):
    assert all(shape(read(data)) == RANKED for data in variants(text))


def test_other_forms():
    assert read("Größe < Maß".encode("cp1252")).covers == (("Größe", "Maß"),)
    assert read("水 < 火".encode("shift_jis"), encoding="shift_jis").covers == (("水", "火"),)
    assert read("Gro\u0308ße,a;b\nGröße,c\nc,d\n").names == ("Größe", "a;b", "c", "d")
    assert read("n,p,q\na,1,2\nb,3,4\nTotal,4,6\n").names == ("a", "b")
    assert read("a < b < c", dual=True).covers == (("c", "b"), ("b", "a"))
    assert set(read("New York,Los Angeles\nLos Angeles,Item #2\nSan Jose\n")) == {
        "New York",
        "Los Angeles",
        "Item #2",
        "San Jose",
    }
    assert read("(0,0) (0,1)\n(0,0) (1,0)").names == ("(0,0)", "(0,1)", "(1,0)")
    assert read("{1, 2} < {1, 2, 3}").covers == (("{1, 2}", "{1, 2, 3}"),)
    assert read("</script> a&b").covers == (("</script>", "a&b"),)
    assert read("u v\n1 2\n2 3\n").names == ("1", "2", "3")
    assert read("[[{1}, {1, 2}], [(0, 1), 5]]").names == ("{1}", "{1, 2}", "(0, 1)", "5")
    assert read("(((2.0 3.0) (top)) (top ()))").covers == (("(2.0 3.0)", "top"),)
    assert read("&BW?").covers == ((0, 1), (0, 2)) == read("&@?\n&BW?\n", index=2).covers
    assert set(read("cat,fur\neel,swims\n", format="incidence").names) == PETS
    assert [c.extent for c in read("1 2  3\n\n2 3 4 5\n")][-1] == ("1", "2", "3")
    assert read(",x,y\nx,1,1\ny,0,1\n", format="matrix").covers == (("x", "y"),)
    assert read("0 1 1\n0 0 0\n0 0 0\n", format="matrix").covers == (("1", "2"), ("1", "3"))
    assert len(read("B\n\n2\n1\n\nx\nx\nx\nX\n.\n")) == 2
    assert read("a b\nb a\nb c", merge_cycles=True).names == ("a, b", "c")
    labelled = read('digraph { a [label="one\\ntwo"]; b [label=<<b>x</b> &amp; y>]; {a} -> {b; c [label="\\N!"]} }')
    assert labelled._labels == {"a": "one\ntwo", "b": "x & y", "c": "c!"}


def test_choosing_columns_and_sheets():
    table = "name,cost,note,size\na,5,x,1\nb,3,y,2\n"
    assert read(table, columns=["cost", 4], lower_is_better=["COST"]).covers == (("a", "b"),)
    assert read("kind,job,next\nhard,a,b\nsoft,b,c\n", columns=["next", "job"]).covers == (("c", "b"), ("b", "a"))
    assert read("a b 0.5\nb c 2\n", columns=[1, 2]).covers == (("a", "b"), ("b", "c"))
    assert read("p,q\n1,2\n2,3\n", format="indicators", row_names=False).covers == (("1", "2"),)
    rows = [["Survey"], [], ["name", "p", "q"], ["a", 1, 2.5], ["b", 9, 3], ["c", 2, 10], ["d", 9, 0.1 * 3 * 10]]
    crosses = [[None, "fur", "swims"], ["cat", True, False], ["eel", None, "x"]]
    assert shape(read(workbook(only=rows, empty=[]))) == RANKED
    assert set(read(workbook(first=rows, pets=crosses), sheet="pets").names) == PETS
    assert read(workbook(arcs=[["from", "to"], [1, 2]]), sheet=1).covers == (("1", "2"),)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "input: it is empty"),
        ("a b\nb c d\nc e\n", "line 2 has 3 names"),
        ("a <\nb < c", "line 1"),
        ("Мени < Сапуга".encode("cp1251"), "not text in Unicode or Windows-1252; name the encoding with --encoding"),
        ("a < b".encode("utf-16-le"), "NUL.*--encoding utf-16-le"),
        ("a <- b", "line 1: arrows point"),
        ('a b\nb "c', "line 2: this quotation mark"),
        (",x,y\nx,1,1\ny,0,1\n", "--format matrix.*--format cross"),
        ("1 2 5\n2 3 7\n", "--format fimi.*--format edges --columns"),
        ("1 2\n2 3 4\n3 5\n", "line 2 has 3 names.*--format fimi"),
        ("source target\ntarget sink\n", "--header.*--no-header"),
        ("task,stage\na,b\nb,c\n", "--header.*--no-header"),
        ("city,size\nUlm,4\nBonn,7\n", "--format indicators.*--format edges"),
        ("a,1,2\nb,3,4\n", "--header.*--no-header"),
        ("p,q,r\n0.5,1,2\n0.7,3,4\n", "--row-names.*--no-row-names"),
        ("n;p;q\na;1.250;1\nb;900;2\n", "line 2, column 'p'.*--decimal \\..*--decimal ,"),
        ("n,p,q\na,1,2\nb,,3\nc,4,5\n", "line 3, row 'b', column 'p': the value is missing"),
        ("n,p,q\na,1,2\nb,3,n/a\nc,4,5\n", "line 3, row 'b', column 'q': 'n/a' is not a number"),
        ("n,p,q\na,1,2\na,3,4\n", "lines 2 and 3 are both named 'a'"),
        (",p,q\na,X,\nb,?,X\n", "line 3, row 'b', column 'p': '\\?' is neither"),
        ("job,tool,kind\na,saw,hard\nb,axe,soft\n", "--columns"),
        ("B\n\n2\n2\n\ncat\neel\nfur\nswims\nX.\n.X.\n", "line 11: the row of 'eel' has 3 marks"),
        ("B\n\n2\n2\n\ncat\neel\nfur\nswims\nX.\n", "need 6 lines"),
        ("graph { a -- b }", "undirected"),
        ("digraph {\na -> b\nc -> ;\n}", "line 3"),
        ("digraph {\na -> b", "line 1: this { is never closed"),
        ("digraph {a} digraph {b}", "2 graphs; choose one with --index"),
        (GRAPHML.replace("directed", "undirected"), "undirected"),
        (GRAPHML.replace("<graphml", '<!DOCTYPE g [<!ENTITY e "x">]><graphml'), "entities"),
        ("[[1, 2], [__import__('os'), 3]]", "line 1: a comma or a bracket was expected"),
        ('{"nodes": [1, }', "line 1, column 15"),
        ("&BW", "3 elements need 2"),
        ("((a (b)) (c ()))", "'b' is given as a cover"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0\0\0", "text"),
        (workbook(a=[["x", "y"]], b=[["x", "y"]]), "--sheet from 'a', 'b'"),
        (workbook(a=[["n", "p", "q"], ["a", 1, "=B2"]]), "cell C2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "binary",
)
def test_bad_input_is_named(data, message):
    with pytest.raises(DiametralError, match=message):
        read(data)


def test_limits(tmp_path):
    deep = [
        "[" * 10**5 + "]" * 10**5,
        '{"a":' * 10**5,
        "digraph" + "{" * 10**5,
        "(" * 10**5,
        "<graphml>" + "<a>" * 10**5,
    ]
    for text in [*deep, "graph [" + "a [" * 10**5, "graph TD\n" + "subgraph s\n" * 10**5]:
        with pytest.raises(LimitError, match="--max-nesting"):
            read(text)
    for family in [
        "boolean:60",
        "boolean:" + "9" * 30,
        "antichain:" + "9" * 5000,
        "levels:9999999:5000",
        "standard:999999",
    ]:
        with pytest.raises(LimitError, match="--max-elements"):
            diametral.read(family)
    (path := tmp_path / "chain.txt").write_text("a < b < c")
    for name, small, enough in [("bytes", 8, 9), ("elements", 2, 3)]:
        with diametral.limits(**{name: small}), pytest.raises(LimitError, match=f"--max-{name}"):
            diametral.read(path)
        with diametral.limits(**{name: enough}):
            assert len(diametral.read(path)) == 3


NAMES = [
    *brute.AWKWARD_NAMES,
    "from",
    "to",
    "source",
    "target",
    "lower",
    "upper",
    "B",
    "1",
    "2",
    "-3",
    "=1+1",
    "'=x",
    "@a",
    "a b",
    " a",
    "a,b",
    "a;b",
    "a\tb",
    "two\nlines",
    "x < y",
    "->",
    "# c",
    "node",
    "digraph",
    "{",
    "[[",
    "(",
    "&A?",
    "a:b",
    "&amp;",
    '\\"',
    "'",
    "=====",
    "X",
    "|",
    "---",
    "sep=,",
    "{}",
    "\\N",
]


@pytest.mark.parametrize("format", ["edges", "csv", "dot", "graphml", "json"])
def test_round_trips(format):
    orders = [*brute.EDGE_CASES.values(), families.boolean(3), read(CONTEXTS[0]), read(TABLES[0])]
    for seed in range(400):
        generator = random.Random(seed)
        pattern = brute.random_order(generator.randrange(9), seed)
        names = generator.sample(NAMES, len(pattern))
        orders.append(Poset.from_relations([(names[a], names[b]) for a, b in pattern.covers], names))
    for order in orders:
        assert shape(read(encode(order, format))) == shape(order)


def test_what_is_written_suits_other_tools(tmp_path):
    order = Poset.from_relations([("=cmd()", "b"), ("b", "c")], labels={"b": 'B & "b"\\'})
    for suffix in ("graphml", "json", "dot", "csv"):
        diametral.write(order, tmp_path / f"x.{suffix}")
    assert Poset.from_networkx(networkx.read_graphml(tmp_path / "x.graphml")) == order
    assert (
        Poset.from_networkx(networkx.node_link_graph(json.loads((tmp_path / "x.json").read_text()), edges="edges"))
        == order
    )
    assert all(
        diametral.read(tmp_path / f"x.{suffix}")._labels == order._labels for suffix in ("graphml", "json", "dot")
    )
    assert '"\'=cmd()"' in (tmp_path / "x.csv").read_text()


def damaged(data, generator):
    data = bytearray(data)
    for _ in range(generator.randint(1, 3)):
        i, j = sorted(generator.choices(range(len(data) + 1), k=2))
        piece = generator.choice(
            [b"", data[i:j] * 2, bytes([generator.randrange(256)]), *(bytes([c]) for c in b'\n",;{}[]()<>9- \\#')]
        )
        data[i : j if generator.random() < 0.3 else i + generator.randrange(2)] = piece
    return bytes(data)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_damaged_files_give_an_order_or_our_error(seed):
    generator = random.Random(seed)
    lattice = json.dumps({"nodes": [[[], ["m"]], [["g"], []]], "edges": [[[[], ["m"]], [["g"], []]]]})
    samples = [text.encode() for text in [*RELATIONS, *CONTEXTS, *TABLES, "&BW?", "1 2 3\n2 4 5 6\n", lattice]]
    for seed, notation in enumerate(notations.OF_ORDERS):
        written = notation(["a", "b", "c", "d"], [("a", "b"), ("a", "c")], random.Random(seed))
        samples.append(written.encode() if isinstance(written, str) else written)
    samples.append(workbook(a=[["n", "p", "q"], ["a", 1, 2]]))
    formats = [None] * 20 + list(diametral.formats.options.Format.__args__)
    outcomes = set()
    for sample in samples * 40:
        try:
            outcomes.add(type(read(damaged(sample, generator), format=generator.choice(formats))))
        except DiametralError as error:
            assert re.fullmatch("input: .+", str(error))
            outcomes.add(DiametralError)
    assert outcomes == {Poset, DiametralError}


@brute.needs_corpus
def test_corpus_formats():
    folder = brute.CORPUS / "formats"
    digits = diametral.read(brute.CORPUS / "contexts" / "digits.cxt")
    assert len(digits) == 48
    for path in folder.glob("digits*"):
        assert diametral.read(path, format="incidence" if path.suffix == ".csv" else None) == digits
    sizes = {"ForumRomanum.cex": 19, "liveinwater.csv": 19, "liveinwater.txt": 19, "example.json": 22}
    assert {name: len(diametral.read(folder / name)) for name in sizes} == sizes
    assert all(diametral.info(diametral.read(folder / name)).lattice for name in ("my.cxt", "fcalgs-ctx"))
    with pytest.raises(CycleError) as caught:
        diametral.read(folder / "rowe.dot")
    cycle = caught.value.cycle
    assert all(
        f"\t{a} -> {b};" in (folder / "rowe.dot").read_text() for a, b in zip(cycle, cycle[1:] + cycle[:1], strict=True)
    )


@brute.needs_corpus
def test_the_corpus_is_read_without_a_question():
    for row in csv.DictReader((brute.CORPUS / "reference.csv").read_text().splitlines()):
        if (path := brute.CORPUS / row["input"]).exists():
            order = diametral.read(path, keep_hidden=True)
            counts = len(order), len(order.covers), order.incomparable_pairs
            assert counts == tuple(int(row[key]) for key in ("elements", "covers", "incomparable_pairs")), path
    assert len(diametral.read(brute.CORPUS / "formats" / "digits.csv")) == 17


def test_a_list_of_arcs_in_pajek_has_any_length():
    order = read("*Vertices 5\n*Arcslist\n1 2 3 4 5\n")
    assert shape(order) == (set("12345"), {("1", upper) for upper in "2345"})
