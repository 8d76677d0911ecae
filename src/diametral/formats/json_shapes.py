"""JSON: node-link graphs, our own layouts, and the contexts and lattices of conexp-clj and `concepts`."""

import json
from collections.abc import Hashable
from typing import Any

from diametral._text import parse_integer, quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options, Reading, lattice_of
from diametral.formats.relations.sage import frozen, read_pairs
from diametral.formats.source import check_brackets
from diametral.order.poset import Poset

loads = json.JSONDecoder(parse_int=parse_integer).decode


def parse(text: str) -> Any:
    check_brackets(text)
    try:
        return loads(text)
    except json.JSONDecodeError as error:
        raise DiametralError(f"line {error.lineno}, column {error.colno}: bad JSON: {error.msg}") from None


def read(text: str, options: Options) -> Reading:
    match data := parse(text):
        case list():
            return read_pairs(data, options)
        case {"objects": list(objects), "attributes": list(attributes), "incidence": list(crosses)}:
            return lattice_of(_names(objects), _names(attributes), map(_pair, crosses))
        case {"attributes": list(attributes), "adjacency-list": list(rows)}:
            objects = [frozen(_field(row, "object")) for row in rows]
            intents = [_names(_field(row, "attributes")) for row in rows]
            return _context(objects, _names(attributes), intents)
        case {"objects": list(objects), "properties": list(attributes), "context": list(rows)}:
            named = dict(enumerate(_names(attributes)))
            if len(rows) != len(objects) or not all(j in named for row in rows for j in _names(row)):
                raise DiametralError("'context' must have, for each object, a list of places in 'properties'")
            return _context(_names(objects), _names(attributes), [[named[j] for j in row] for row in rows])
        case {"nodes": [[list(), list()], *_] as nodes, "edges": list(edges)}:
            return _lattice(nodes, edges, options)
        case {"nodes": list(nodes), "edges": list(edges)} | {"nodes": list(nodes), "links": list(edges)}:
            if data.get("directed") is False:
                raise DiametralError("the graph is undirected, so it does not say which end of an edge is lower")
            return _graph(nodes, edges, options)
        case {"format": "diametral-result"}:
            raise DiametralError("it is a saved result, which does not hold its order")
    raise DiametralError("this JSON is not a graph ('nodes' and 'edges' or 'links'), a context or a list of pairs")


def _field(item: Any, key: str) -> Any:
    if not isinstance(item, dict) or key not in item:
        raise DiametralError(f"{quoted(item)} has no {key!r}")
    return item[key]


def _names(items: Any) -> list[Hashable]:
    if not isinstance(items, list):
        raise DiametralError(f"expected a list, and found {quoted(items)}")
    return [frozen(item) for item in items]


def _pair(item: Any) -> tuple[Hashable, Hashable]:
    ends = _names([_field(item, "source"), _field(item, "target")] if isinstance(item, dict) else item)
    if len(ends) != 2:
        raise DiametralError(f"{quoted(item)} is not a pair")
    return ends[0], ends[1]


def _context(objects: list[Hashable], attributes: list[Hashable], intents: list[list[Hashable]]) -> Reading:
    return lattice_of(objects, attributes, ((g, m) for g, intent in zip(objects, intents, strict=True) for m in intent))


def _graph(nodes: list[Any], edges: list[Any], options: Options) -> Reading:
    ids = [frozen(_field(node, "id") if isinstance(node, dict) else node) for node in nodes]
    labels = {x: str(node["label"]) for x, node in zip(ids, nodes, strict=True) if _has_label(node)}
    pairs, declared = [_pair(edge) for edge in edges], set(ids)
    for pair in pairs:
        if not declared.issuperset(pair):
            raise DiametralError(f"the edge {quoted(list(pair))} has an end that is not among the nodes")
    return options.relation("JSON graph", pairs, ids, labels)


def _has_label(node: Any) -> bool:
    return isinstance(node, dict) and isinstance(node.get("label"), str | int | float)


def _lattice(nodes: list[Any], edges: list[Any], options: Options) -> Reading:
    """Nodes are [extent, intent]. If they are all the concepts of their context, they get its labels."""

    def concept(node: Any) -> tuple[frozenset[Hashable], frozenset[Hashable]]:
        _pair(node if isinstance(node, list) else None)
        return frozenset(_names(node[0])), frozenset(_names(node[1]))

    concepts = [concept(node) for node in nodes]
    for edge in edges:
        _pair(edge if isinstance(edge, list) else None)
    plain = options.relation("lattice", ((concept(x), concept(y)) for x, y in edges), concepts)
    objects, attributes = (sorted({name for node in concepts for name in node[side]}, key=str) for side in (0, 1))
    full = lattice_of(objects, attributes, {(g, m) for extent, intent in concepts for g in extent for m in intent})
    sides = {c: (frozenset(c.extent), frozenset(c.intent)) for c in full.order}
    same = Poset.from_relations(((sides[x], sides[y]) for x, y in full.order.covers), sides.values()) == plain.order
    return full if same else plain


def write(order: Poset) -> str:
    """Node-link data, as `networkx.node_link_graph` reads it."""
    names = order.names
    nodes = [
        {"id": name} | ({"label": order._labels[x]} if x in order._labels else {})
        for x, name in zip(order, names, strict=True)
    ]
    edges = [{"source": names[x], "target": names[y]} for x, y in order._skeleton.covers()]
    return json.dumps({"directed": True, "multigraph": False, "graph": {}, "nodes": nodes, "edges": edges}) + "\n"
