"""Graphs in JSON: node-link data, records of edges, records with parents, and adjacency lists."""

import json
from collections.abc import Hashable
from typing import Any

from diametral._text import counted, listed, name_of, quoted
from diametral.errors import DiametralError
from diametral.formats import headings
from diametral.formats.json_values import field, names, pair
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.formats.relations.bracket_parser import frozen
from diametral.formats.relations.bracket_reader import read_dictionary
from diametral.order.poset import Poset


def read_node_link(nodes: list[Any], edges: list[Any], options: Options) -> Reading:
    ids = [frozen(field(node, "id") if isinstance(node, dict) else node) for node in nodes]
    pairs, declared = [pair(edge) for edge in edges], set(ids)
    for ends in pairs:
        if not declared.issuperset(ends):
            raise DiametralError(f"the edge {quoted(list(ends))} has an end that is not among the nodes")
    return relation("JSON graph", options, pairs, ids, _labels(ids, nodes))


def _labels(ids: list[Hashable], nodes: list[Any]) -> dict[Hashable, str]:
    """From the first key for labels that any node has."""
    for key in ("label", "name", "title"):
        found = {x: node.get(key) for x, node in zip(ids, nodes, strict=True) if isinstance(node, dict)}
        if labels := {x: str(text) for x, text in found.items() if isinstance(text, str | int | float)}:
            return labels
    return {}


def read_records(records: list[Any], options: Options) -> Reading:
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise DiametralError(f"entry {number}, {quoted(record)}, is not a record like the first")
    keys = list(dict.fromkeys(key for record in records for key in record))
    # Keys have no order, so 'child' is the lower end wherever it stands.
    if ends := headings.named_ends(ordered := sorted(keys, key=str.casefold)):
        lower, upper = (ordered[j] for j in ends)
        options.notes.append(f"{quoted(lower)} is below {quoted(upper)}")
        rows = [(field(record, lower), field(record, upper)) for record in records]
        arcs = [pair(list(row)) for row in rows if None not in row]
        if missing := len(rows) - len(arcs):
            options.notes.append(f"left out the missing end of {counted(missing, 'record')}")
        return relation("JSON records", options, arcs, (frozen(end) for row in rows for end in row if end is not None))
    below = [key for key in keys if headings.lists_lower(key)]
    above = [key for key in keys if headings.lists_upper(key)]
    own = next((key for word in ("id", "key", "name") for key in keys if key.casefold() == word), None)
    if own is None or not (below or above):
        raise DiametralError(
            f"its records have the keys {listed(keys)}; they need 'source' and 'target', or 'id' and 'parentIds'"
        )
    return _read_linked(records, own, below, above, options)


def _read_linked(records: list[Any], own: str, below: list[str], above: list[str], options: Options) -> Reading:
    """Records that each stand for an element, and list its neighbours."""
    ids = [frozen(field(record, own)) for record in records]
    declared = {name_of(x): x for x in ids}  # d3 takes 1 and "1" for the same id.
    arcs = []
    for x, record in zip(ids, records, strict=True):
        for key in below + above:
            value = record.get(key)
            for other in names([] if value in (None, "") else value if isinstance(value, list) else [value]):
                if (y := declared.get(name_of(other))) is None:
                    raise DiametralError(f"{quoted(key)} of {quoted(x)} names {quoted(other)}, which has no record")
                arcs.append((y, x) if key in below else (x, y))
    options.notes += [
        f"each element is {'above' if key in below else 'below'} its {quoted(key)}" for key in below + above
    ]
    return relation("JSON records", options, arcs, ids, _labels(ids, records))


def is_adjacency(data: dict[str, Any]) -> bool:
    """Whether each key has a list of plain names. Keys such as 'nodes' and 'objects' belong to another shape."""
    if len(data.keys() & {"nodes", "edges", "links", "objects", "attributes", "elements", "incidence"}) > 1:
        return False
    return all(
        isinstance(above, list) and not any(isinstance(y, list | dict) for y in above) for above in data.values()
    )


def read_adjacency(data: dict[str, Any], options: Options) -> Reading:
    """Keys are always strings, so a number in a list stands for the key that spells it."""
    return read_dictionary({key: [name_of(y) for y in names(above)] for key, above in data.items()}, options)


def write(order: Poset) -> str:
    """Node-link data, as `networkx.node_link_graph` reads it."""
    names = order.names
    nodes = [
        {"id": name} | ({"label": order._labels[x]} if x in order._labels else {})
        for x, name in zip(order, names, strict=True)
    ]
    edges = [{"source": names[x], "target": names[y]} for x, y in order._skeleton.covers()]
    return json.dumps({"directed": True, "multigraph": False, "graph": {}, "nodes": nodes, "edges": edges}) + "\n"
