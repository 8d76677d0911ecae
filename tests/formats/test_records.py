"""Records in JSON, YAML and TOML."""

import json
import random

import brute
import pytest
import yaml
from inputs import answers, notes, read, relation, shape

import diametral
from diametral import DiametralError, LimitError

NAMES = ["no", "1.10", "null", "on", "a, b", "needs", "007", "x: y", "é #1", "name", "id"]
AZURE = "stages:\n- {stage: a, jobs: [{job: x}]}\n"


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {toml(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


WRITERS = {
    "x.json": json.dumps,
    "x.yml": yaml.safe_dump,
    "x.toml": lambda data: "".join(f"{json.dumps(key)} = {toml(value)}\n" for key, value in data.items()),
}


@pytest.mark.parametrize("name", WRITERS)
def test_any_order_in_any_shape(name):
    generator = random.Random(0)
    for seed in range(60):
        order = brute.random_order(generator.randint(2, 8), seed, 0.5)
        named = dict(zip(order, generator.sample(NAMES, len(order)), strict=True))
        form = generator.choice([list, lambda names: {x: {"optional": False} for x in names}])
        needs = {named[y]: form([named[x] for x, z in order.covers if z == y]) for y in order}
        data = generator.choice([
            {x: {"cost": 1, "depends_on": others} for x, others in needs.items()},
            [{"cost": 1, "id": x, "requires": others} for x, others in needs.items()],
        ])  # fmt: skip
        for key in generator.sample(["plan", "steps", "v1"], generator.randint(1, 3)):
            data = {"title": "t", key: data, "retries": 2}
        expected = set(named.values()), {(named[x], named[y]) for x, y in order.covers}
        if order.covers:
            assert shape(read(WRITERS[name](data), name)) == expected, data
        else:
            with pytest.raises(DiametralError, match="no records that name each other"):
                read(WRITERS[name](data), name)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("services:\n  web: {depends_on: {db: {condition: x}}, networks: [job], links: ['c:alias']}\n"
         "  db:\n  c: {image: web}\n  job: {extends: web, network_mode: 'service:v'}\n  v: {}\nvolumes: {db: {}}\n",
         "db<web c<web db<job c<job v<job"),
        ("on: push\njobs:\n  a: {environment: c}\n  b: {needs: a}\n  c:\n    needs: [b]\n  d: {}\n", "a<b b<c d"),
        ("stages: [x, y]\nvariables: {A: 1}\na: {stage: x, script: s}\nb: {stage: x, script: s}\n"
         "c: {stage: y, script: s, needs: [{job: a}]}\nd: {stage: y, script: s}\n", "a<c a<d b<d"),
        ('{"bomFormat": "CycloneDX", "dependencies": [{"ref": "a", "dependsOn": ["b"]}, {"ref": "b"}]}', "b<a"),
        ('{"nodes": {"m": {}}, "parent_map": {"m": ["s"], "s": []}, "child_map": {"s": ["m"], "m": []}}', "s<m"),
        ("stages:\n- {stage: a, jobs: [{job: x}]}\n- stage: b\n- {stage: c, dependsOn: []}\n"
         "- {stage: d, dependsOn: b}\n",
         "a<b b<d c"),
        ("stages: [x, y]\na: {stage: x, script: s}\nb: {stage: y, script: s}\nc: {stage: x, script: s}\n", "a<b c<b"),
        ("a: {stage: build, script: s}\nb: {script: s, dependencies: [a]}\nc: {script: s}\n", "a<b a<c"),
        ("image: i\na: {script: s}\nb: {script: s, needs: [{project: p, job: a}, {job: z, optional: true}]}\n"
         "c: {script: s, needs: [{job: a, optional: true}]}\n", "a<c b"),
        ("jobs:\n- job: a\n- job: b\n- {deployment: c, dependsOn: a}\n", "a<c b"),
        ("jobs:\n- a\n- t: {name: b, requires: [a]}\n- t: {name: c}\n- d: {requires: [b, c]}\n", "a<b b<d c<d"),
        ("jobs:\n  a: {name: Build}\n  b: {needs: [a]}\n", "a<b"),
        ("name: a\nkind: pipeline\n---\nname: b\nkind: pipeline\ndepends_on: [a]\n", "a<b"),
        ('{"v": 1, "all": [{"name": "a"}, {"name": "b", "dependsOn": [{"container": "a", "when": "up"}]}]}', "a<b"),
        ("tasks:\n  a: echo\n  b: {deps: [a]}\n  c: {deps: [b]}\n", "a<b b<c"),
        ('[{"id": "a", "deps": ["b"]}, {"id": "a", "deps": ["c"]}]', "b<a c<a"),
        ("nodes:\n  a: {depends_on: {macros: [m]}}\n  b: {depends_on: {nodes: [a], macros: []}}\n", "a<b"),
        ("workflows:\n  w:\n    jobs:\n      - a\n      - b:\n          requires: [a]\n      - c: {requires: [b]}\n",
         "a<b b<c"),
        ("- name: a\n- name: b\n  needs: a, c\n- name: c\n  needs: null\n", "a<b c<b"),
        ("steps:\n  no: {}\n  1.10: {needs: [no]}\n  1.1: {needs: ~}\n", "no<1.10 1.1"),
        ("steps:\n  a: {}\n  b: &x {needs: [a]}\n  c: {<<: *x, cost: 1}\n  d: {<<: *x, needs: [b]}\n",
         "a<b a<c b<d"),
        ("metadata: {name: a}\n---\nmetadata: {name: b}\nspec:\n  dependsOn: [{name: a}]\n", "a<b"),
        ("title: t\nneeds:\n  b: [a]\n  a: []\n", "a<b"),
        ("phases:\n- tasks: [{id: a}, {id: b}]\n- tasks: [{id: c, needs: [a]}]\n", "a<c b"),
        ("graph:\n  edges:\n  - {from: a, to: b}\n", "a<b"),
        ("nodes: [a, b, c]\nedges:\n- {source: a, target: b}\n", "a<b c"),
        ('[[task]]\nname = "a"\n[[task]]\nname = "b"\nneeds = ["a"]', "a<b"),
        ('[tasks.a]\nrun = "x"\n[tasks.b]\ndepends = "a"\n', "a<b"),
        ('[{"id": 1, "name": "a"}, {"id": 2, "name": "b", "needs": ["a"]}]', "a<b"),
        ('{"name": "r", "children": [{"name": "a", "children": [{"name": "b"}]}, {"name": "c"}]}', "b<a a<r c<r"),
        ('[{"id": "a", "due": "soon"}, {"id": "b", "needs": ["a"], "required": true}]', "a<b"),
    ],
)  # fmt: skip
def test_read_unasked(text, expected):
    assert shape(read(text)) == relation(expected)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("steps:\n  a: {}\n  b: {after: [a]}\n", ["a<b", "b<a"]),
        ("steps:\n  a: {}\n  b: {needs: [a]}\n  c: {then: [b]}\n", ["a<b c", "a<b b<c", "a<b c<b"]),
        ("jobs:\n  a: {}\n  b: {needs: [a]}\n  c: {after: [b]}\n", ["a<b c", "a<b b<c", "a<b c<b"]),
        ("t:\n  a: {}\n  b: {depends: [a]}\n  c: {depends_post: [b]}\n", ["a<b c", "a<b b<c", "a<b c<b"]),
        ("t:\n  a: echo\n  b: {needs: [a], then: [c]}\n  c: {}\n", ["a<b c", "a<b c<b", "a<b b<c"]),
        ("t:\n  a: {}\n  b: {post_deps: [a]}\n", ["a<b", "b<a"]),
        ("t:\n  a: {}\n  b: {depends_on_me: [a]}\n", ["a<b", "b<a"]),
        ("x:\n  a: {}\n  b: {needs: [a]}\ny:\n  c: {}\n  d: {needs: [c]}\n", ["a<b", "c<d"]),
        ("about: {author: me}\na: {cost: 1}\nb: {needs: [a]}\n", ["a<b about"]),
        ("steps:\n  a: !!python/object/apply:os.abort {}\n  b: {needs: !ref a}\n", ["a<b"]),
        ("services:\n  a: {links: ['https://example.org']}\n  b: {depends_on: [a]}\n", ["a<b"]),
        ("- {id: a}\n- {id: b, needs: a}\n- {id: c, needs: none}\n", ["a<b none<c", "a<b c"]),
        ('[{"id": 1}, {"id": 2, "after": [1]}, {"id": 3, "needs": [2]}]', ["1 2<3", "1<2 2<3", "2<1 2<3"]),
        ("p:\n  a: {needs: [x, y]}\n  b: {needs: [a]}\n", ["x<a y<a a<b"]),
        ("- {name: a, v: 1, needs: []}\n- {name: a, v: 2, needs: []}\n- {name: b, needs: [a]}\n", ["a<b"]),
    ],
)
def test_a_question_offers_each_reading(text, readings):
    with pytest.raises(DiametralError) as caught:
        read(text)
    offered = [{k: int(v) if k == "index" else v for k, v in each.items()} for each in answers(str(caught.value))]
    assert [shape(read(text, **options)) for options in offered] == list(map(relation, readings))


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("a:\n  b: {}\n  b: {needs: [c]}\n", "x.yml", "line 3: the key 'b' comes twice"),
        ('{"a": {}, "b": {"needs": ["a"]}, "b": {}}', "x.json", "the key 'b' comes twice"),
        ("a:\n  b: [c\nd: e\n", "x.yml", r"line 3, column \d+: bad YAML"),
        ("a: &a\n  b: *a\n", "x.yml", "line 2: .*no finished anchor"),
        ("[a]\nb = \n", "x.toml", "bad TOML.*line 2"),
        ("s:\n  a: {}\n  b: {needs: [a, {x: 1}]}\n", "x.yml", "'needs' has .*, which is no name"),
        ('{"lockfileVersion": 3, "packages": {"": {}}}', "x.json", "npm ls --all"),
        ("- {id: a}\n- {id: b, needs: [z]}\n", "x.yml", "no records that name each other"),
        ("- {id: a}\n- {needs: [a]}\n", "x.yml", "no records that name each other"),
        ('[project]\nname = "a"\ndependencies = ["b"]\n[build]\nrequires = ["c"]\n', "x.toml", "no records"),
        ("services:\n  a:\n    volumes: [{source: x, target: y}]\n", "x.yml", "no links"),
        ('{"defs": {"a": {"properties": {"b": {}}, "required": ["b"]}, "b": {}}}', "x.json", "'properties' may bear"),
        (
            "a: {script: s, extends: .t}\nb: {script: s, needs: [a]}\n",
            "x.yml",
            "GitLab.*'extends' in 'a'.*full configuration",
        ),
        ("a: {script: s, stage: build}\nb: {script: s, rules: [{needs: []}]}\n", "x.yml", "'b' needs depends on"),
        (
            ".n: {needs: [a]}\na: {script: s}\nb: {script: s, needs: !reference [.n, needs]}\n",
            "x.yml",
            "the tag !reference in line 3",
        ),
        (f"{AZURE}- stage: b\n  ${{{{ if x }}}}: {{dependsOn: []}}\n", "x.yml", "if x .* in 'b' may change the links"),
        (f"{AZURE}- template: t.yml\n", "x.yml", "stage 2 .* a template"),
        (f"{AZURE}- stage: b\n  dependsOn: ${{{{ x }}}}\n", "x.yml", "which is not there"),
        (f"{AZURE}- stage: a\n", "x.yml", "stage 2 has no name of its own"),
    ],
)
def test_refusals(text, name, message):
    with pytest.raises(DiametralError, match=message):
        read(text, name)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("stages:\n- {stage: a}\n- {stage: b, depends_on: [a]}\n- {stage: c, depends_on: [a]}\n", "a<b a<c"),
        ("stages:\n- {stage: a}\n- {stage: b, dependsOn: [a]}\n- {stage: c}\n", "a<b c"),
        ("jobs:\n  a: {}\n  b: {needs: [a]}\n  c: {depends_on: [b]}\n", "a<b b<c"),
        ("services:\n  a: {image: i}\n  b: {depends_on: [a]}\n  c: {requires: [b]}\n", "a<b b<c"),
        ("cache: {script: s}\nimage: {script: s, needs: [cache]}\nb: {script: s, needs: [image]}\n",
         "cache<image image<b"),
        ('{"dependencies": {"a": {"version": "1", "resolved": true, "requires": ["b"]}, "b": {}}}', "b<a"),
    ],
)  # fmt: skip
def test_one_word_does_not_make_it_the_file_of_a_tool(text, expected):
    assert shape(read(text)) == relation(expected)


def test_an_empty_key_is_an_id():
    assert read('{"a": {}, "": {"needs": ["a"]}}').covers == (("a", ""),)


def test_the_options_settle_it():
    text = "steps:\n  a: {}\n  b: {spec: {after: [a]}, needs: [c]}\n  c: {}\n"
    assert shape(read(text, successors="spec.after")) == relation("b<a c")
    assert shape(read(text, predecessors="after,needs")) == relation("a<b c<b")
    assert shape(read("- {id: a, x: []}\n- {id: b, x: []}\n", predecessors="x")) == relation("a b")
    with pytest.raises(DiametralError, match="no record has the key 'wants'"):
        read(text, predecessors="wants")


def test_labels_and_notes():
    components = [{"bom-ref": ref, "name": "zlib", "version": ref} for ref in "12"] + [{"bom-ref": "3", "name": "app"}]
    bom = {"bomFormat": "CycloneDX", "components": components, "dependencies": [{"ref": "3", "dependsOn": ["1"]}]}
    with pytest.raises(DiametralError, match="no entry for 'zlib 1', 'zlib 2'"):
        read(json.dumps(bom))
    assert read(json.dumps(bom), as_written=True)._labels == {"1": "zlib 1", "2": "zlib 2", "3": "app"}
    said = notes("v: 1\nplan:\n  a: {needs: z}\n  b: {needs: [a]}\n")
    assert "under 'plan'" in said and "predecessors in 'needs'" in said and "kept 'z' without a row" in said


def test_aliases_count_towards_the_limits():
    def text(width, depth):
        lines = (f"  a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * width)}]\n" for i in range(depth))
        return "x:\n  a0: &a0 [a]\n" + "".join(lines)

    with pytest.raises(LimitError, match=r"aliases.*--max-bytes"):
        read(text(9, 12))
    with pytest.raises(LimitError, match=r"aliases.*--max-nesting"):
        read(text(1, 40))
    for deep in ("a:\n  b: " + "[" * 500, "[a]\nb = " + "[" * 500, "[a" + ".a" * 100 + "]\nb = 1"):
        with pytest.raises(LimitError, match="--max-nesting"):
            read(deep)
    with diametral.limits(nesting=50):
        assert shape(read(text(1, 40) + "s:\n  a: {}\n  b: {needs: a}\n", predecessors="needs", index=2)) == relation(
            "a<b"
        )
