"""Writers of every notation, as people and other programs write them. They share no code with the product."""

import csv
import io
import json
import re
from html import escape

import networkx
from inputs import workbook

NAMES = {
    "letters": list("abcdefghkmpqxy"),
    "codes": [f"n{i}" for i in range(1, 15)],
    "numbers": [str(i) for i in range(12)],
    "large numbers": [str(i) for i in range(101, 999, 37)],
    "words": ["flour", "dough", "bread", "toast", "crumb", "yeast", "water", "crust", "honey", "jam", "butter"],
    "awkward": [
        "New York", "#12", "Step # 2", "age < 18", "x -> y", "a,b", "a;b", "Größe", "水", "Total", "O'Neil", "50%",
        "(0,1)", "{u}", "b:", "A -", "1.5", 'say "hi"', "NA", "=1+1", "yes",
    ],
    "tasks": [
        "Dig, then level", "R&D", "Fit doors and windows", "Test (round 2)", "Plan A/B", "Sign-off", "Order: steel",
        "Wiring + pipes", "1st fix", "Owner's review", "Paint; dry", "Move in!", "v2.1",
    ],
    "coordinates": [f"{i},{j}" for i in range(3) for j in range(4)],
    "steps": ["1) mix", "2) knead", "3) rest", "4) shape", "a) bake", "b) cool", "c) slice", "d) eat"],
    "types": ["int", "str", "int|None", "list[int]", "dict[str, int]", "C++", "C#", "a.b.c", "std::map", "x_1", "f(x)"],
}  # fmt: skip

# Names that invite guesses, in families whose members resemble each other. None has both words of a header such as
# `from,to`, since a list whose first edge joined just those two would be the very file of a list with that header.
BLAND = ["Basalt", "Otter", "Juniper", "Tuba", "Saffron", "Nebula", "Almond", "Osprey"]
FAMILIES = [
    family.split()
    for family in (
        "elm elm-7b elm-2 elm+1 elm-3d elm+2d elm.js", "CD4 CD4BP CD40 cd4 Cd4", "N NFS O OFF C CSS", "A B AB C BC",
        "I O I/O M A M&A", "x y x+y x|y x.y", "1 01 2 1.0 2.0 1.2", "all total Sum overall gesamt",
        "needs requires successors blocks previous children", "from target upper id task name",
        "2031 2032 Q1 Q2 3d 5kg", "f# c++ @me $x ~y 9%", "graph digraph strict node edge dag",
    )
]  # fmt: skip


def table(rows, generator):
    """As CSV with some separator and quoting, or as a workbook."""
    if generator.random() < 0.1 and not any(cell.startswith("=") for row in rows for cell in row):
        return workbook(
            data=[[int(cell) if re.fullmatch("0|[1-9][0-9]*", cell) else cell or None for cell in row] for row in rows]
        )
    output = io.StringIO()
    quoting = generator.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(output, delimiter=generator.choice(",,;\t"), quoting=quoting).writerows(rows)
    return output.getvalue()


def with_index(rows, generator):
    """The unnamed first column of pandas and R."""
    first = generator.randrange(2)
    return [["", *rows[0]], *([str(i), *row] for i, row in enumerate(rows[1:], first))]


def _token(name):
    return name if re.fullmatch(r"[\w.]+", name) else '"' + name.replace('"', '""') + '"'


def _literal(name):
    return name if re.fullmatch(r"\w+", name) else json.dumps(name, ensure_ascii=False)


def _alone(names, arcs):
    return [x for x in names if not any(x in arc for arc in arcs)]


def _above(names, arcs):
    return {x: [b for a, b in arcs if a == x] for x in names}


def _graph(names, arcs):
    graph = networkx.DiGraph(arcs)
    graph.add_nodes_from(names)
    return graph


def lines(names, arcs, generator):
    sign = generator.choice([" ", " ", " < ", "<", " -> ", "->", " --> ", " ≤ ", " → ", " > ", ">"])
    pairs = [(b, a) if sign.strip() == ">" else (a, b) for a, b in arcs]
    return "\n".join([sign.join(map(_token, pair)) for pair in pairs] + [*map(_token, _alone(names, arcs))]) + "\n"


def statements(names, arcs, generator):
    line = generator.choice([", ", "; ", ","]).join(f"{_token(a)} < {_token(b)}" for a, b in arcs)
    return "\n".join([line, *map(_token, _alone(names, arcs))])


def arrows_to_lists(names, arcs, generator):
    return "".join(
        f"{_token(x)} -> {', '.join(map(_token, above))}\n" if above else f"{_token(x)}\n"
        for x, above in _above(names, arcs).items()
    )


def pairs_in_brackets(names, arcs, generator):
    opening, pair, joint, closing = generator.choice(
        [("{", "({},{})", ",", "}"), ("", "({}, {})", "\n", ""), ("[", "[{}, {}]", ",\n ", "]"),
         ("R = {", "({}, {})", ", ", "}"), ("{", "{{{}, {}}}", ", ", "}")]
    )  # fmt: skip
    loops = [(x, x) for x in _alone(names, arcs)]
    return opening + joint.join(pair.format(*map(_literal, arc)) for arc in arcs + loops) + closing


def adjacency_with_colons(names, arcs, generator):
    joint = generator.choice([" ", ", "])
    return "".join(f"{_token(x)}: {joint.join(map(_token, above))}\n" for x, above in _above(names, arcs).items())


def bare_adjacency(names, arcs, generator):
    return "".join(" ".join(map(_token, [x, *above])) + "\n" for x, above in _above(names, arcs).items())


def dictionary(names, arcs, generator):
    return generator.choice([repr, json.dumps])(_above(names, arcs))


def edge_table(names, arcs, generator):
    rows = [list(arc) for arc in arcs] + [[x, ""] for x in _alone(names, arcs)]
    if generator.random() < 0.3 and names[0] not in NAMES["coordinates"]:  # Those would be three columns of numbers.
        rows = [[*row, str(generator.randint(2, 9))] for row in rows]
    header = generator.choice([None, None, ["from", "to"], ["Source", "Target"], ["u", "v"], ["job", "next"]])
    if header:
        rows = [[*header, "weight"][: len(rows[0])], *rows]
        rows = with_index(rows, generator) if generator.random() < 0.3 else rows
    return table(rows, generator)


def predecessors(names, arcs, generator):
    if any(re.search("[,;]", x) for x in names):
        return None
    joint = generator.choice([",", ", ", ";"])
    rows = [[x, joint.join(a for a, b in arcs if b == x), str(generator.randint(20, 29))] for x in names]
    width = generator.choice([2, 3])
    return table([row[:width] for row in [["Task", "Predecessors", "Days"], *rows]], generator)


LOWER_HEADINGS = [
    "Predecessors", "Predecessor Activity", "Immediate predecessor(s)", "depends_on", "Pre-requisites", "Blocked by",
    "Preceding tasks", "requires", "Successor of", "Vorgänger",
]  # fmt: skip
UPPER_HEADINGS = ["Successors", "Required by", "Next steps", "followedBy", "Prerequisite for", "Blocks"]


def schedule(names, arcs, generator):
    """As people keep it: lists under any heading, in any column, with their own joints and marks for none."""

    def word():
        return "".join(generator.choices("bcdfghklmprstvzäöü", k=7)).capitalize()

    is_numbered = all(x.isdigit() for x in names)
    joint = generator.choice([",", ", ", ";", "; ", " ", " and ", " & ", "\n"])
    nothing = generator.choice(["", "", "-", "--", "–", "None", "Nil", "n/a"])
    lags = ["", "", "FS", "FS+2 days", "FS-1d", "SS+50%"] if is_numbered and generator.random() < 0.4 else [""]
    below = [[a for a, b in arcs if b == x] for x in names]
    lists = [(LOWER_HEADINGS, below), (UPPER_HEADINGS, list(_above(names, arcs).values()))]
    columns = []
    for headings, neighbours in generator.choice([lists[:1], lists[:1], lists[1:], lists]):
        heading = generator.choice(headings) if generator.random() < 0.6 else word()
        columns.append([heading, *(joint.join(x + generator.choice(lags) for x in xs) or nothing for xs in neighbours)])
    others = [
        [generator.choice(["Days", word()]), *(str(generator.randint(1, 9)) for _ in names)],
        ["Duration", *(f"{generator.randint(2, 9)} days" for _ in names)],
        ["Task name", *(f"Work on {word()}" for _ in names)],
        ["Owner", *(generator.choice(["Site", "Office"]) for _ in names)],
        ["Notes", *("" for _ in names)],
    ]
    columns += generator.sample(others, generator.randint(0, 3))
    generator.shuffle(columns)
    if generator.random() < 0.15:
        columns += [[end, *(f"2031-03-{generator.randint(10, 14)}" for _ in names)] for end in ("From", "To")]
    key = [generator.choice(["Task", "ID", "Activity", word()]), *names]
    rows = [list(row) for row in zip(key, *columns, strict=True)]
    return table([rows[0], *generator.sample(rows[1:], len(names))], generator)


def packages(names, arcs, generator):
    """What needs nothing has no row, but for the first."""
    needs = {x: [a for a, b in arcs if b == x] for x in names}
    first = next(x for x in names if not needs[x])
    kept = [x for x in names if x == first or needs[x] or x in _alone(names, arcs)]
    if any(re.search("[,;]", x) for x in names):
        return None
    return table([["package", "depends on"], *([x, ";".join(needs[x])] for x in kept)], generator)


def summed_weights(names, arcs, generator):
    """The last weight is the sum of the others, as in a row of totals."""
    rows = [[x, "", "1"] for x in _alone(names, arcs)] + [[a, b, "1"] for a, b in arcs]
    rows[-1][2] = str(len(rows) - 1)
    return table([["source", "target", "weight"], *rows], generator)


def unquoted_arrows(names, arcs, generator):
    """Spaces around the arrow are all that sets the names off."""
    if any(re.search(r'[<>#;"]|[-:]$', x) for x in names):
        return None
    sign = generator.choice([" -> ", " < "])
    return "".join(f"{a}{sign}{b}\n" for a, b in arcs) + "".join(f"{_token(x)}\n" for x in _alone(names, arcs))


def make_rules(names, arcs, generator):
    if not all(re.fullmatch(r"[\w .+-]+", x) for x in names):
        return None
    token = {x: x.replace(" ", "\\ ") for x in names}
    rules = (token[x] + ":" + "".join(f" \\\n {token[a]}" for a, b in arcs if b == x) for x in names)
    return "\n".join(rules) + "\n"


def matrix(names, arcs, generator):
    diagonal = generator.choice("01")
    rows = [[x, *(diagonal if x == y else str(int((x, y) in arcs)) for y in names)] for x in names]
    rows = [["", *names], *rows]
    return table(rows if generator.random() < 0.6 else [row[1:] for row in rows], generator)


def dot(names, arcs, generator):
    nodes = "".join(f"  {json.dumps(x, ensure_ascii=False)}\n" for x in names)
    edges = "".join("  {} -> {};\n".format(*(json.dumps(x, ensure_ascii=False) for x in arc)) for arc in arcs)
    return f"digraph G {{\n{nodes}{edges}}}\n"


def mermaid(names, arcs, generator):
    if not all(re.fullmatch(r"\w+", x) for x in names):
        return None
    arrow = generator.choice([" --> ", "-->", " ==> ", " -.-> ", " -->|why| ", " -- why --> "])
    return "\n  ".join(["flowchart LR", *names, *(arrow.join(arc) for arc in arcs)])


def obo(names, arcs, generator):
    if not all(re.fullmatch(r"\S+", x) for x in names):
        return None
    stanzas = (
        f"[Term]\nid: {x}\n" + "".join(f"is_a: {y} ! some term\n" for y in above)
        for x, above in _above(names, arcs).items()
    )
    return "format-version: 1.4\n\n" + "\n".join(stanzas)


def json_records(names, arcs, generator):
    if generator.random() < 0.5:
        return json.dumps([{"id": x, "parentIds": above} for x, above in _above(names, arcs).items()])
    return json.dumps([{"source": a, "target": b} for a, b in arcs + [(x, None) for x in _alone(names, arcs)]])


def node_link(names, arcs, generator):
    return json.dumps(networkx.node_link_data(_graph(names, arcs), edges="links"))


def gml(names, arcs, generator):
    return "\n".join(networkx.generate_gml(_graph(names, arcs)))


def pajek(names, arcs, generator):
    if any('"' in x for x in names):
        return None
    return "\n".join(networkx.generate_pajek(_graph(names, arcs)))


def graphml(names, arcs, generator):
    nodes = "".join(f'<node id="{escape(x)}"/>' for x in names)
    edges = "".join(f'<edge source="{escape(a)}" target="{escape(b)}"/>' for a, b in arcs)
    return f'<graphml><graph edgedefault="directed">{nodes}{edges}</graph></graphml>'


def latdraw(names, arcs, generator):
    entries = (f"({_literal(x)} ({' '.join(map(_literal, above))}))" for x, above in _above(names, arcs).items())
    return "(setq order '(" + "\n".join(entries) + "))"


OF_ORDERS = [
    lines, statements, arrows_to_lists, pairs_in_brackets, adjacency_with_colons, bare_adjacency, dictionary,
    edge_table, predecessors, schedule, packages, summed_weights, unquoted_arrows, make_rules, matrix, dot,
    mermaid, obo, json_records, node_link, gml, pajek, graphml, latdraw,
]  # fmt: skip


def table_of_objects(names, headings, values, generator):
    """With or without a header, names, an index and remarks. Also gives the rows' names, as the table has them."""
    header, named = generator.random() < 0.8, generator.random() < 0.75
    rows = [list(headings), *map(list, values)]
    if named:
        numeric = all(re.fullmatch("[0-9.]+", x) for x in names)
        place = generator.choice([0, 0, generator.randrange(len(headings) + 1)]) if header or not numeric else 0
        corner = generator.choice(["name", "site"] if place else ["name", "site", "", "kind"])
        rows = [[*row[:place], x, *row[place:]] for row, x in zip(rows, [corner, *names], strict=True)]
    if header and generator.random() < 0.2:
        remarks = ["remarks", *(generator.choice(["", "", "ask again", "seen in May"]) for _ in names)]
        rows = [[*row, remark] for row, remark in zip(rows, remarks, strict=True)]
    shown = names if named else [str(i) for i in range(1, len(names) + 1)]
    if header and rows[0][0] not in ("", "kind") and generator.random() < 0.25:
        rows = with_index(rows, generator)
        shown = names if named else [row[0] for row in rows[1:]]
    return table(rows[not header :], generator), shown, header


def burmeister(objects, attributes, crosses):
    rows = ["".join(".X"[cross] for cross in row) for row in crosses]
    return "\n".join(["B", "", str(len(objects)), str(len(attributes)), "", *objects, *attributes, *rows, ""])


def conexp(objects, attributes, crosses):
    columns = (f'<Attribute Identifier="{j}"><Name>{escape(m)}</Name></Attribute>' for j, m in enumerate(attributes))
    rows = (
        f"<Object><Name>{escape(g)}</Name><Intent>"
        + "".join(f'<HasAttribute AttributeIdentifier="{j}"/>' for j, cross in enumerate(row) if cross)
        + "</Intent></Object>"
        for g, row in zip(objects, crosses, strict=True)
    )
    body = f"<Attributes>{''.join(columns)}</Attributes><Objects>{''.join(rows)}</Objects>"
    return f"<ConceptualSystem><Contexts><Context>{body}</Context></Contexts></ConceptualSystem>"


def json_context(objects, attributes, crosses):
    rows = [[j for j, cross in enumerate(row) if cross] for row in crosses]
    return json.dumps({"objects": objects, "properties": attributes, "context": rows})
