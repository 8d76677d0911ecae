"""A valid file gets something that can bear on its order. It is then read with that, or refused: never without it.

Each writer takes an order, and two incomparable elements. It gives the file, and the same file with an addition that
puts the first of the two below the second, in some way of its notation.
"""

import json
import random

import brute
import notations
import pytest
import yaml
from inputs import read, shape

from diametral import DiametralError, Poset

ROUNDS = 40


def needs_of(names, arcs):
    return {y: [x for x, z in arcs if z == y] for y in names}


def word(generator):
    return "".join(generator.choices("bcdfghklmprstvz", k=6))


def schedule(names, arcs, x, y, generator):
    rows = [["task", "days", "needs"], *([z, "9", ";".join(xs)] for z, xs in needs_of(names, arcs).items())]
    heading = generator.choice([word(generator), "after", "comments", "notes", "Predecessor 2", "soft deps"])
    if generator.random() < 0.5:
        more = [[*row, heading if row is rows[0] else x if row[0] == y else ""] for row in rows]
    else:
        added = generator.choice([x.upper(), f"{x} SS", f"({x})", f"{x}?", f"{x[:-1]}", f"{x}+2"])
        joint = generator.choice([";", " or ", "|", " + ", "/"])
        more = [[z, days, joint.join(filter(None, [xs, added])) if z == y else xs] for z, days, xs in rows]
    return "x.csv", notations.table(rows, generator), notations.table(more, generator)


def edge_table(names, arcs, x, y, generator):
    rows = [["from", "to"], *map(list, arcs), *([z, ""] for z in names)]
    other = generator.choice([z for z in names if z not in (x, y)])
    added = generator.choice([[f"{x};{other}", y], [x.upper(), y], [f"{x} and {other}", y], [f"{x}[first]", y]])
    return "x.csv", notations.table(rows, generator), notations.table([*rows, added], generator)


def lines(names, arcs, x, y, generator):
    sign = generator.choice([" ", " < ", " -> "])
    text = "".join(f"{a}{sign}{b}\n" for a, b in arcs) + "".join(f"{z}\n" for z in names)
    added = generator.choice([f"{y} > {x}", f"{y} <- {x}", f"{x} => {y}", f"{x} -- {y}", f"({x}, {y})", f"{x},{y}"])
    return "x.txt", text, text + generator.choice(["", "=====\n"]) + added + "\n"


def adjacency(names, arcs, x, y, generator):
    text = "".join(f"{z}: {' '.join(b for a, b in arcs if a == z)}\n" for z in names)
    return "x.txt", text, text + generator.choice([f"{x}: {y}", f"{x} -> {y}", f"{x}: [{y}]", f"{x}: {y.upper()}"])


def records(names, arcs, x, y, generator):
    tasks = {z: {"cost": 1, "needs": xs} for z, xs in needs_of(names, arcs).items()}
    key = generator.choice([word(generator), "after", "inputs", "extends", "wait"])
    values = [x, [x], {x: {}}, {"task": x}, [{"ref": x}], f"$(tasks.{x}.out)", f"{{{{ {x}.done }}}}"]
    inside, beside = {y: tasks[y] | {key: generator.choice(values)}}, {}
    if generator.random() < 0.3:
        inside, beside = {}, {key: generator.choice([[[x, y]], [x, y], {y: x}, [{"first": x, "then": y}]])}
    as_list = generator.random() < 0.5

    def written(tasks, beside):
        return dump({"tasks": [{"id": z, **task} for z, task in tasks.items()] if as_list else tasks, **beside})

    name, dump = generator.choice([("x.json", json.dumps), ("x.yml", yaml.safe_dump)])
    return name, written(tasks, {}), written(tasks | inside, beside)


def node_link(names, arcs, x, y, generator):
    data = {"directed": True, "nodes": [{"id": z} for z in names], "edges": [list(arc) for arc in arcs]}
    key = generator.choice(["needs", "parent", "after", "children"])
    nodes = [node | {key: [x]} if node["id"] == y else node for node in data["nodes"]]
    added = generator.choice([{"links": [[x, y]]}, {"hyperedges": [{"from": [x], "to": [y]}]}, {"nodes": nodes}])
    return "x.json", json.dumps(data), json.dumps(data | added)


def pipeline(top, jobs, y, inside, beside=None):
    """`top` puts the jobs into a file. A value that begins with '!' is a tag."""
    text = yaml.safe_dump(top(jobs | {y: jobs[y] | inside}) | (beside or {}), sort_keys=False)
    return "x.yml", yaml.safe_dump(top(jobs), sort_keys=False), text.replace("'!", "!").replace("]'", "]")


def compose(names, arcs, x, y, generator):
    jobs = {z: {"image": "i", "depends_on": xs} for z, xs in needs_of(names, arcs).items()}
    inside, beside = generator.choice([
        ({"links": [f"{x}:alias"]}, {}), ({"volumes_from": [f"{x}:ro"]}, {}), ({"pid": f"service:{x}"}, {}),
        ({"network_mode": "${MODE}"}, {}), ({"build": {"additional_contexts": [f"base=service:{x}"]}}, {}),
        ({"extends": {"file": "base.yml", "service": y}}, {}), ({"depends_on": f"!override [{x}]"}, {}),
        ({"depends_on": ["${FIRST}"]}, {}), ({word(generator): [x]}, {}), ({}, {"include": ["more.yml"]}),
    ])  # fmt: skip
    return pipeline(lambda jobs: {"services": jobs}, jobs, y, inside, beside)


def github(names, arcs, x, y, generator):
    jobs = {z: {"runs-on": "a", "needs": xs} for z, xs in needs_of(names, arcs).items()}
    inside = generator.choice([{word(generator): x}, {"needs": "${{ inputs.first }}"}, {"after": [x]}])
    return pipeline(lambda jobs: {"on": "push", "jobs": jobs}, jobs, y, inside)


def gitlab(names, arcs, x, y, generator):
    jobs = {
        z: {"stage": "late" if z == y else "early", "script": "s", "needs": xs}
        for z, xs in needs_of(names, arcs).items()
    }
    inside, beside = generator.choice([
        ({"needs": None}, {}), ({"extends": ".base"}, {".base": {"needs": [x]}}), ({word(generator): x}, {}),
        ({"rules": [{"if": "$A", "needs": [x]}]}, {}), ({"rules": "!reference [.base, rules]"}, {}),
        ({"needs": [*jobs[y]["needs"], {"job": x, "optional": True}]}, {}), ({}, {"include": {"local": "more.yml"}}),
    ])  # fmt: skip
    return pipeline(lambda jobs: {"stages": ["early", "late"], **jobs}, jobs, y, inside, beside)


def azure(names, arcs, x, y, generator):
    noun = generator.choice(["stage", "job"])
    work = {"steps": [{"script": "s"}]} if noun == "job" else {"jobs": [{"job": "j"}]}
    jobs = {z: {noun: z, "dependsOn": xs, **work} for z, xs in needs_of(names, arcs).items()}
    inside = generator.choice([{"${{ if a }}": {"dependsOn": x}}, {"${{ insert }}": "${{ more }}"}, {"template": "t"}])
    return pipeline(lambda jobs: {f"{noun}s": list(jobs.values())}, jobs, y, inside)


def cyclonedx(names, arcs, x, y, generator):
    entries = [{"ref": z, "dependsOn": xs} for z, xs in needs_of(names, arcs).items()]
    data = {"bomFormat": "CycloneDX", "components": [{"bom-ref": z, "name": z} for z in names], "dependencies": entries}
    others = [entry for entry in entries if entry["ref"] != y]
    changed = generator.choice([others, [*entries, {"ref": y, "dependsOn": [x]}], [*entries, {"ref": y, "uses": [x]}]])
    return "x.json", json.dumps(data), json.dumps(data | {"dependencies": changed})


def makefile(names, arcs, x, y, generator):
    text = "".join(f"{z}: {' '.join(xs)}\n\ttouch $@\n" for z, xs in needs_of(names, arcs).items())
    added = generator.choice([
        f"both: {x} .WAIT {y}", f"both: {x} {y}\n.NOTPARALLEL: both", ".NOTPARALLEL:", f".ORDER: {x} {y}",
        f"{y} twin &: {x}\n\ttouch $@", f"{y}: | {x}", f"{y}: .EXTRA_PREREQS = {x}", "include more.mk",
        f"$(eval {y}: {x})", f"ifdef FAST\n{y}: {x}\nendif",
    ])  # fmt: skip
    return "Makefile", text, f"{text}{added}\n"


def dot(names, arcs, x, y, generator):
    text = notations.dot(names, arcs, generator)
    added = generator.choice([
        f"{y} -> {x} [dir=back]", f"edge [dir=back]; {y} -> {x}", f"{y} -> {x} [dir=both, arrowhead=none]",
        f"{{{x}}} -> {{{y}}}", f"p [style=invis]; {x} -> p [dir=none]; p -> {y}", f"{y} -> {x} [dir=none]",
    ])  # fmt: skip
    return "x.dot", text, text.replace("}\n", added + "}\n")


def mermaid(names, arcs, x, y, generator):
    text = notations.mermaid(names, arcs, generator)
    added = generator.choice([f"subgraph box\n{y}\nend\n{x} --> box", f"{y} <--> {x}", f"{y} --- {x}", f"{y} <-- {x}"])
    return "x.mmd", text, f"{text}\n{added}\n"


def graphml(names, arcs, x, y, generator):
    text = notations.graphml(names, arcs, generator)
    added = generator.choice([
        f'<edge source="{y}" target="{x}"><data><Arrows source="standard" target="none"/></data></edge>',
        f'<node id="g"><graph edgedefault="undirected"><edge source="{y}" target="{x}"/></graph></node>',
        f'<hyperedge><endpoint node="{x}"/><endpoint node="{y}"/></hyperedge>',
    ])  # fmt: skip
    return "x.graphml", text, text.replace("</graph>", added + "</graph>")


def gml(names, arcs, x, y, generator):
    nodes = "".join(f'node [ id {i} label "{z}" ] ' for i, z in enumerate(names))
    edges = "".join(f"edge [ source {names.index(a)} target {names.index(b)} ] " for a, b in arcs)
    turned = generator.choice(['sourceArrow "standard"', 'arrow "first"'])
    added = f"edge [ source {names.index(y)} target {names.index(x)} graphics [ {turned} ] ]"
    return "x.gml", f"graph [ directed 1 {nodes}{edges}]", f"graph [ directed 1 {nodes}{edges}{added} ]"


def pajek(names, arcs, x, y, generator):
    text = f"*Vertices {len(names)}\n" + "".join(f"{i} {z}\n" for i, z in enumerate(names, 1)) + "*Arcs\n"
    text += "".join(f"{names.index(a) + 1} {names.index(b) + 1}\n" for a, b in arcs)
    section = generator.choice(["*Edges", "*Arcslist", '*Arcs :2 "more"', "*Events"])
    return "x.net", text, f"{text}{section}\n{names.index(x) + 1} {names.index(y) + 1}\n"


def obo(names, arcs, x, y, generator):
    text = notations.obo(names, arcs, generator)
    own, added = generator.choice([
        (x, f"intersection_of: {y}\nintersection_of: part_of {x}"), (y, f"union_of: {x}"), (x, f"equivalent_to: {y}"),
        (x, f"relationship: is_a {y}"), (x, f'is_a: {y} {{source="z"}}'),
    ])  # fmt: skip
    return "x.obo", text, text.replace(f"id: {own}\n", f"id: {own}\n{added}\n")


def brackets(names, arcs, x, y, generator):
    text = repr(
        generator.choice(
            [[list(arc) for arc in arcs] + [[z, z] for z in names], needs_of(names, [(b, a) for a, b in arcs])]
        )
    )
    return "x.txt", text, text + generator.choice([f" + [['{x}', '{y}']]", f"\n{x} < {y}", f"\n[['{x}', '{y}']]"])


def airflow(names, arcs, x, y, generator):
    text = "".join(f"{a} >> {b}\n" for a, b in arcs) + "".join(f"{z}\n" for z in names)
    return "x.txt", text, text + generator.choice([f"chain({x}, {y})", f"{x}.set_downstream({y})", f"{y} << {x}"])


def latdraw(names, arcs, x, y, generator):
    text = notations.latdraw(names, arcs, generator)
    return (
        "x.lat",
        text,
        text[:-2] + generator.choice([f" ({x} ({y}))))", f" ({x} {y})))", f")) '(({x} ({y})) ({y} ()))"]),
    )


WRITERS = [
    schedule, edge_table, lines, adjacency, records, node_link, compose, github, gitlab, azure, cyclonedx, makefile,
    dot, mermaid, graphml, gml, pajek, obo, brackets, airflow, latdraw,
]  # fmt: skip


@pytest.mark.parametrize("writer", WRITERS, ids=lambda writer: writer.__name__)
def test_an_addition_is_read_or_refused(writer):
    tried = 0
    for seed in range(ROUNDS):
        generator, pattern = random.Random(seed), brute.random_order(6, seed, 0.3)
        names = generator.sample(notations.NAMES["words"], len(pattern))
        arcs = [(names[a], names[b]) for a, b in pattern.covers]
        order = Poset.from_relations(arcs, names)
        apart = [(x, y) for x in names for y in names if x != y and not (order.less(x, y) or order.less(y, x))]
        if not (arcs and apart):
            continue
        x, y = generator.choice(apart)
        name, plain, extended = writer(names, arcs, x, y, generator)
        assert shape(read(plain, name)) == shape(order), plain
        tried += 1
        try:
            found = read(extended, name)
        except DiametralError:
            continue
        assert found.less(x, y) and all(found.less(a, b) for a, b in arcs), extended
    assert tried > ROUNDS / 2
