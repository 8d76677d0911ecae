"""Trees as text, Airflow's notation, lists of tests, and notations that are refused by name."""

import json
import random
import subprocess

import brute
import pytest
from inputs import answers, notes, read, relation, shape

from diametral import DiametralError


def printed(folder, *command):
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=True).stdout


@brute.needs("npm")
def test_npm_ls_gives_the_graph_of_its_json(tmp_path):
    packages = {
        ".": ("shop", "1.0.0", {"cart": "1", "@ui/menu": "2.0.0-rc.1", "money": "2"}),
        "node_modules/cart": ("cart", "1.2.0", {"money": "1", "tax": "1"}),
        "node_modules/cart/node_modules/money": ("money", "1.0.0", {}),
        "node_modules/@ui/menu": ("@ui/menu", "2.0.0-rc.1", {"money": "2", "tax": "1"}),
        "node_modules/money": ("money", "2.0.0", {}),
        "node_modules/tax": ("tax", "1.0.0", {"money": "2"}),
    }
    for path, (name, version, needs) in packages.items():
        (tmp_path / path).mkdir(parents=True, exist_ok=True)
        record = {"name": name, "version": version, "dependencies": needs, "optionalDependencies": {"absent": "1"}}
        (tmp_path / path / "package.json").write_text(json.dumps(record))
    command = ["npm", "ls", "--all", "--offline", "--no-update-notifier"]
    data = printed(tmp_path, *command, "--json")

    def arcs(name, package):
        for inner, record in package.get("dependencies", {}).items():
            if "version" in record:
                yield f"{inner}@{record['version']}", f"{name}@{package['version']}"
                yield from arcs(inner, record)

    expected = shape(read(json.dumps(list(arcs("shop", json.loads(data))))))
    assert len(expected[0]) == 6 and shape(read(data)) == expected
    for flag in ("--unicode=true", "--unicode=false"):
        assert shape(read(printed(tmp_path, *command, flag))) == expected


@brute.needs("tree")
def test_tree_gives_the_graph_of_its_json(tmp_path):
    generator, folders = random.Random(0), [tmp_path / "top"]
    for _ in range(30):
        folders.append(generator.choice(folders) / generator.choice(["src", "a b", "x@1.0", "lib v1", "(old)", "-n"]))
        folders[-1].mkdir(parents=True, exist_ok=True)
        (folders[-1] / generator.choice(["README", "a.c"])).touch()
    (tmp_path / "top" / "link").symlink_to("src")
    (tmp_path / "top" / "run.sh").touch(0o755)

    def arcs(path, entry):
        for inner in entry.get("contents", []):
            yield f"{path}/{inner['name']}", path
            yield from arcs(f"{path}/{inner['name']}", inner)

    data = printed(tmp_path, "tree", "-J", "top")
    covers = set(arcs("top", json.loads(data)[0]))
    expected = {name for cover in covers for name in cover}, covers
    assert len(covers) == len(list((tmp_path / "top").rglob("*"))) and shape(read(data)) == expected
    for flags in (["--charset=utf-8"], ["--charset=ascii"], ["-f"], ["-F"], ["-C"], ["-psh"]):
        assert shape(read(printed(tmp_path, "tree", *flags, "top"))) == expected


def test_a_checklist_is_an_outline():
    assert shape(read("- [ ] Release\n  - [x] Docs\n  - [ ] Tag\n", "x.md")) == relation("Docs<Release Tag<Release")


def test_a_test_that_comes_again_gets_a_note():
    assert "one element: 'TestA'" in notes("TestA\nTestB\nok  \tx\t0.1s\nTestA\nok  \ty\t0.1s\n")


def test_cargo():
    text = (
        "app v0.1.0 (/srv/app)\n├── log v0.4.1\n│   └── cfg v1.0.0\n│   [build-dependencies]\n│   └── cc v1.0.0\n"
        "└── derive v1.0.0 (proc-macro)\n    └── log v0.4.1 (*)\n[dev-dependencies]\n└── cfg v0.1.0\n\n"
        "tool v0.1.0 (/srv/tool)\n"
    )
    covers = "cfg1<log cc<log log<derive derive<app cfg0<app tool"
    full = {"cfg1": "cfg v1.0.0", "cfg0": "cfg v0.1.0", "cc": "cc v1.0.0", "log": "log v0.4.1", "app": "app v0.1.0",
            "derive": "derive v1.0.0", "tool": "tool v0.1.0"}  # fmt: skip
    assert shape(read(text)) == (set(full.values()), {(full[x], full[y]) for x, y in relation(covers)[1]})


MAVEN = """\
[INFO] Scanning for projects...
[INFO] --------------------< o:core >--------------------
[INFO] --- maven-dependency-plugin:3.6.0:tree (default-cli) @ core ---
[INFO] o:core:jar:1
[INFO] \\- x:net:jar:linux:4.1:compile (optional)
[INFO]
[WARNING] The POM for x:y:jar:1 is invalid
[INFO] o:web:war:1
[INFO] +- o:core:jar:1:compile
[INFO] |  \\- (x:net:jar:linux:4.1:compile - omitted for duplicate)
[INFO] +- x:log:jar:2:runtime
[INFO] \\- x:unit:jar:5:test
[INFO]    \\- (x:log:jar:1:test - omitted for conflict with 2)
[INFO] BUILD SUCCESS
"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (MAVEN, "x:net:jar:linux:4.1<o:core:jar:1 o:core:jar:1<o:web:war:1 x:log:jar:2<x:unit:jar:5 "
                "x:unit:jar:5<o:web:war:1"),
        ("$ npm ls\na@1.0.0 /srv/a\n└── (empty)\n", "a@1.0.0"),
        ("A_b==1\n└── c [required: >=1, installed: 2]\nd==1\n└── a-b [required: Any, installed: 1]\n", "c<a-b a-b<d"),
        ("r\n+-- a\n|   `-- b\n`-- c\n    `-- a (*)\n", "b<a a<c c<r"),
        (".\n├── a\n│   └── x\n└── x\n", "a/x<a a<. x<."),
        ("tools\n  saws\n    jigsaw\n  drills\nnails\n", "jigsaw<saws saws<tools drills<tools nails"),
        ("- a\n\t- b\n\n\t\t* c\n", "c<b b<a"),
        ("a >> [b, c] >> d  # why\ne << d\nalone\n", "a<b a<c b<d c<d d<e alone"),
        ("(\n    a\n    >> [b,\n        'c']\n)\nc >> \\\n  d\n", "a<b a<c c<d"),
        ("t/a.py::test_x\nt/a.py::T::test_y[1,2-a>b]\n\n2 tests collected in 0.1s\n",
         "t/a.py::test_x t/a.py::T::test_y[1,2-a>b]"),
        ("a::x: test\ny: test\n\n2 tests, 0 benchmarks\n", "a::x y"),
        ("t.py::a\nt.py::b\n\n=== warnings summary ===\nt.py:3\n  x = 1\n\n-- Docs: here\n2 tests collected in 1s\n",
         "t.py::a t.py::b"),
        ("TestA\nTestB\nok  \tshop/cart\t0.01s\n", "TestA TestB"),
        ("spec/a.rb:3\nspec/a.rb[1:2]\n", "spec/a.rb:3 spec/a.rb[1:2]"),
        ("p/\n├── a/\n│   └── x\n└── x\n", "p/a/x<p/a p/a<p p/x<p"),
        ("empty\n\n0 directories, 0 files\n", "empty"),
        # These only look like them.
        ("x: test\ny: test\n", "x<test y<test"),
        ("a::x a::y\na::y a::z\n", "a::x<a::y a::y<a::z"),
        ("a b\n  b c\n  b d\n", "a<b b<c b<d"),
        ("100 2\n  2 3\n  2 4\n", "100<2 2<3 2<4"),
    ],
)  # fmt: skip
def test_read_unasked(text, expected):
    assert shape(read(text)) == relation(expected)


def test_names_with_spaces():
    assert read("hand tools\n  band saws\n  drills\n").covers == (("band saws", "hand tools"), ("drills", "hand tools"))
    assert read("1. House\n   1.1 Walls\n").covers == (("1.1 Walls", "1. House"),)
    with pytest.raises(DiametralError, match=r"an outline \(--format tree\) or an edge list"):
        read("a\n  a b\n  a c\n")
    assert read("test_a (m.T)\ntest_b (m.T)\n").names == ("test_a (m.T)", "test_b (m.T)")
    assert read("a b\nc, d\n", format="list").names == ("a b", "c, d")
    assert "not installed: 'b@^1'" in notes("a@1.0.0 /a\n└── UNMET OPTIONAL DEPENDENCY b@^1\n")


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("r\n  a\n    x\n  x\n", ["x<a a<r", "r/a/x<r/a r/a<r r/x<r"]),
        ("plan\nr\n├── a\n└── b\n", ["plan a<r b<r", "a<r b<r"]),
        ("a << b\n", ["b<a"]),
        ("firms\n  Inc.\n  Ltd.\n", ["firms Inc. Ltd.", "Inc.<firms Ltd.<firms"]),
    ],
)
def test_a_question_offers_each_reading(text, readings):
    with pytest.raises(DiametralError) as caught:
        read(text)
    assert [shape(read(text, **options)) for options in answers(str(caught.value))] == list(map(relation, readings))


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("r\n├── a\n│   └── b\n│ └── c\n", "x", "line 4: 'c' is not in line"),
        ("a@1.0.0\n├─ b@1.0.0\n├─ c@1.0.0\n│  └─ b@^1.0.0\n", "x", r"line 4: 'b@\^1.0.0' is not understood"),
        ("r\n├── a >=1.0\n└── b 2.0\n", "x", "line 2: .*a version that was asked for"),
        ("a >> b\nb >> c\nc >> f(x)\n", "x", r"line 3: 'f\(x\)' is neither a name nor a list"),
        ("a >> [b, c]\nchain(c, d)\n", "x", r"line 2: 'chain\(c, d\)' is neither"),
        ("# a::b\n# c::d\n# e::f\n", "x", "only comments"),
        ("r\n├── a\n│   goes on\n│   └── b\n└── c\n", "x", "line 3: .* stands among the branches"),
        (".\nmy file\nb\n\n1 directory, 2 files\n", "x", "line 2: it is what 'tree' prints, but without"),
        ("# Ours\n@prefix : <urn:x:> .\n:a :needs :b .\n", "x", "Turtle"),
        ("<urn:a> <urn:p> <urn:b> .\n", "x", "Turtle"),
        (":a a :B .\n", "x.ttl", "Turtle"),
        ("a -> b: calls\n", "x.d2", "D2"),
        ("a -> b\nb: {shape: cylinder}\n", "x", "D2"),
        ("direction: right\na -> b\n", "x", "D2"),
        ("' Ours\n@startuml\na --> b\n@enduml\n", "x", "PlantUML"),
        ("[a] --> [b]\n", "x.puml", "PlantUML"),
    ],
)
def test_refusals(text, name, message):
    with pytest.raises(DiametralError, match=message):
        read(text, name)


def test_nothing_but_arrows_is_read_under_any_suffix():
    assert shape(read("a -> b\nb -> c\n", "x.d2")) == relation("a<b b<c")


def test_a_tab_a_bar_and_a_tab_are_one_separator():
    text = "1\t|\t1\t|\troot\t|\n2\t|\t1\t|\tgenus\t|\n3\t|\t2\t|\tspecies\t|\n"
    assert shape(read(text, columns=[1, 2])) == relation("2<1 3<2")
