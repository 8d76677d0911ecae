"""Graphviz DOT. The order is what a reader of the picture sees, so what only steers the layout is left out."""

import re
from dataclasses import replace

from diametral._text import counted, dot_label, dot_name, listed
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.formats.relations import dot_parser, dot_tokens
from diametral.formats.relations.dot_parser import Attributes, Graph
from diametral.formats.relations.dot_tokens import COMMENTS
from diametral.order.poset import Poset

OPENING = (
    rf"(?i:{COMMENTS}(?:strict\s+)?(?:di)?graph\b{COMMENTS}"
    rf'(?:[\w.]+|"(?:[^"\\]|\\.)*+")?{COMMENTS}\{{)'
)

Arc = tuple[str, str]

_NO_COLOUR = re.compile(r"transparent|none|invis|#[0-9a-f]{6}00")
_BORDERLESS = ("plaintext", "plain", "none")


def read(text: str, options: Options) -> Reading:
    if options.index is None:
        dot_tokens.check_size(text)
    graph = options.choose(list(dot_parser.graphs(text)), "graph")
    if not graph.directed:
        options.accept_undirected()
    if graph.strict:  # An edge that is named again is the same edge.
        merged: dict[Arc, Attributes] = {}
        for tail, head, attributes in graph.edges:
            merged[tail, head] = merged.get((tail, head), {}) | attributes
        graph.edges = [(*ends, attributes) for ends, attributes in merged.items()]
    nodes, arcs = list(graph.nodes), [(tail, head) for tail, head, _ in graph.edges]
    if not options.keep_hidden:
        nodes, arcs = _visible(graph, options)
    if turned := sum(_get(attributes, "dir") == "back" for _, _, attributes in graph.edges):
        options.notes.append(f"{counted(turned, 'edge')} with dir=back read as written, with the first end lower")
    labels = {x: dot_tokens.label(graph.nodes[x]["label"], x, graph.name) for x in nodes if "label" in graph.nodes[x]}
    reading = relation("DOT graph", options, arcs, nodes, {x: text for x, text in labels.items() if text != x})
    return replace(reading, drawn_downward=bool(arcs) and _get(graph.attributes, "rankdir") not in ("bt", "lr", "rl"))


def _get(attributes: Attributes, key: str) -> str:
    return attributes[key].text.strip().lower() if key in attributes else ""


def _colour(name: str) -> str:
    return "white" if name in ("#ffffff", "#ffffffff", "gray100", "grey100") else name


def _visible(graph: Graph, options: Options) -> tuple[list[str], list[Arc]]:
    background = _colour(_get(graph.attributes, "bgcolor"))
    background = "white" if not background or _NO_COLOUR.fullmatch(background) else background

    def has_no_line(attributes: Attributes) -> bool:
        colour = _colour(_get(attributes, "color"))
        return "invis" in _get(attributes, "style") or colour == background or bool(_NO_COLOUR.fullmatch(colour))

    def has_no_border(node: str) -> bool:
        return has_no_line(graph.nodes[node]) or _get(graph.nodes[node], "shape") in _BORDERLESS

    arcs: list[Arc] = []
    hidden: list[Arc] = []
    for tail, head, attributes in graph.edges:
        thin = re.fullmatch(r"0+\.?0*", _get(attributes, "penwidth")) and _get(attributes, "arrowhead") == "none"
        (hidden if attributes and (thin or has_no_line(attributes)) else arcs).append((tail, head))
    left_out = {node for node, attributes in graph.nodes.items() if "invis" in _get(attributes, "style")}
    if hidden:
        # A ruler is a line of bare labels, held together by hidden edges alone, beside nodes that look otherwise.
        joined = {node for arc in arcs for node in arc}
        if not all(map(has_no_border, joined)):
            left_out |= {node for arc in hidden for node in arc if node not in joined and has_no_border(node)}
    if hidden or left_out:
        what = [counted(len(hidden), "invisible edge")] if hidden else []
        what += [f"the invisible or ruler nodes {listed(x for x in graph.nodes if x in left_out)}"] if left_out else []
        options.notes.append(f"left out {' and '.join(what)}, which only steer the layout; --keep-hidden keeps them")
    return [node for node in graph.nodes if node not in left_out], _bypassed(arcs, left_out)


def _bypassed(arcs: list[Arc], junctions: set[str]) -> list[Arc]:
    """The arcs, with those that run through invisible nodes joined up."""
    onward: dict[str, list[str]] = {node: [] for node in junctions}
    for tail, head in arcs:
        if tail in junctions:
            onward[tail].append(head)
    result = []
    for tail, head in arcs:
        waiting, seen = [] if tail in junctions else [head], set()
        while waiting:
            if (node := waiting.pop()) not in junctions:
                result.append((tail, node))
            elif node not in seen:
                seen.add(node)
                waiting += onward[node]
    return result


def write(order: Poset) -> str:
    names = [dot_name(name) for name in order.names]
    lines = ["digraph {", "  rankdir=BT;"]
    for x, name, token in zip(order, order.names, names, strict=True):
        label = dot_label(order._labels.get(x, name))
        lines.append(f"  {token};" if label == token else f"  {token} [label={label}];")
    lines += [f"  {names[x]} -> {names[y]};" for x, y in order._skeleton.covers()]
    return "\n".join([*lines, "}", ""])
