"""Graphs in JSON: node-link data, records of edges, records with parents, and adjacency lists."""

import json
import re
from collections.abc import Container, Hashable
from typing import Any

from diametral._text import counted, listed, name_of, quoted
from diametral.errors import DiametralError
from diametral.formats import colors, headings, name_check
from diametral.formats.digraph import Digraph
from diametral.formats.json_values import field, names, pair
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.formats.relations.bracket_parser import frozen
from diametral.formats.relations.bracket_reader import read_dictionary


def read_node_link(nodes: list[Any], edges: list[Any], options: Options) -> Reading:
    ids = [frozen(field(node, "id") if isinstance(node, dict) else node) for node in nodes]
    pairs, declared = [pair(edge) for edge in edges], set(ids)
    for ends in pairs:
        if not declared.issuperset(ends):
            raise DiametralError(f"the edge {quoted(list(ends))} has an end that is not among the nodes")
    return relation("JSON graph", options, pairs, ids, _labels(ids, nodes), _colors(ids, nodes))


def _labels(ids: list[Hashable], nodes: list[Any]) -> dict[Hashable, str]:
    """From the first key for labels that any node has."""
    for key in ("label", "name", "title"):
        found = {x: node.get(key) for x, node in zip(ids, nodes, strict=True) if isinstance(node, dict)}
        if labels := {x: str(text) for x, text in found.items() if isinstance(text, str | int | float)}:
            return labels
    return {}


def _colors(ids: list[Hashable], nodes: list[Any]) -> dict[Hashable, str | None]:
    return dict(zip(ids, map(colors.of_record, nodes), strict=True))


def read_records(records: list[Any], options: Options) -> Reading:
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise DiametralError(f"entry {number}, {quoted(record)}, is not a record like the first")
    keys = list(dict.fromkeys(key for record in records for key in record))
    # Keys have no order, so 'child' is the lower end wherever it stands.
    ends = headings.named_ends(ordered := sorted(keys, key=str.casefold))
    own = next((key for word in ("id", "key", "name") for key in keys if key.casefold() == word), None)
    sides = _sides(keys, options)
    are_lists = any(isinstance(record.get(key), list) for key in sides for record in records)
    if ends and not (options.names_neighbours or are_lists):
        return _read_edges(records, ordered[ends[0]], ordered[ends[1]], options)
    if not options.names_neighbours:
        sides = {key: side for key, side in sides.items() if not _may_be_counts(records, key, own)}
    own = own or next((key for key in keys if key not in sides), None)
    if own is None or not sides:
        raise DiametralError(
            f"its records have the keys {listed(keys)}; they need 'source' and 'target', or 'id' and 'parentIds'. "
            "Name a key that lists other records with --predecessors KEY or --successors KEY"
        )
    return _read_linked(records, own, sides, options)


def _sides(keys: list[str], options: Options) -> dict[str, headings.Side]:
    """The keys that list neighbours, each with the side on which those are."""
    sides: dict[str, headings.Side] = {str(key): "lower" for key in options.predecessors}
    sides |= {str(key): "upper" for key in options.successors}
    if unknown := [key for key in sides if key not in keys]:
        raise DiametralError(f"no record has the key {quoted(unknown[0])}; the keys are {listed(keys, 30)}")
    return sides or {key: side for key in keys if (side := headings.side_of(key)) and headings.only_gives_a_side(key)}


def _may_be_counts(records: list[Any], key: str, own: str | None) -> bool:
    """A word does not make references of numbers. Under 'children', they must name records, and leave a gap."""
    values = [record.get(key) for record in records]
    numbers = [value for value in values if type(value) in (int, float, bool) and value == value]
    if not numbers or headings.is_no_count(key) or any(isinstance(value, str | list) and value for value in values):
        return False
    ids = {name_of(_whole(record.get(own))) for record in records}
    return len(numbers) == len(values) or not ids.issuperset(name_of(_whole(value)) for value in numbers)


def _whole(value: Any) -> Any:
    """pandas writes 1 as 1.0 in a column with gaps."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _read_edges(records: list[Any], lower: str, upper: str, options: Options) -> Reading:
    rows = [[field(record, lower), field(record, upper)] for record in records]
    if any(None in row for row in rows) and all(
        _whole(end) is not end for row in rows for end in row if type(end) is float
    ):
        rows = [[_whole(end) for end in row] for row in rows]
    arcs = [pair(row) for row in rows if None not in row]
    options.notes.append(f"the key {quoted(lower)} is below the key {quoted(upper)}")
    if missing := len(rows) - len(arcs):
        options.notes.append(f"left out the missing end of {counted(missing, 'record')}")
    return relation("JSON records", options, arcs, (frozen(end) for row in rows for end in row if end is not None))


def _read_linked(records: list[Any], own: str, sides: dict[str, headings.Side], options: Options) -> Reading:
    """Records that each stand for an element, and list its neighbours."""
    ids = [frozen(field(record, own)) for record in records]
    declared = {name_of(_whole(x)): x for x in ids}  # d3 takes 1 and "1" for the same id.
    arcs, rowless = [], []
    for x, record in zip(ids, records, strict=True):
        for key, side in sides.items():
            for other in _listed(record.get(key), declared):
                if name_of(other) not in declared:
                    rowless.append(other)
                y = declared.get(name_of(other), other)
                arcs.append((y, x) if side == "lower" else (x, y))
    options.notes += [
        f"each element is {'above' if sides[key] == 'lower' else 'below'} its {quoted(key)}" for key in sides
    ]
    options.notes += name_check.without_rows(rowless, "record")
    return relation("JSON records", options, arcs, ids, _labels(ids, records), _colors(ids, records))


def _listed(value: Any, declared: Container[str]) -> list[Hashable]:
    """A list, a single name, or a text such as "a, b" of which all pieces are names."""
    if value is None or value == "" or value != value:
        return []
    if isinstance(value, str) and value not in declared:
        pieces = [piece.strip().removesuffix(".0") for piece in re.split("[,;]", value)]
        value = pieces if all(piece in declared for piece in pieces) else value
    return names([_whole(item) for item in (value if isinstance(value, list) else [value])])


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


def write(graph: Digraph) -> str:
    """Node-link data, as `networkx.node_link_graph` reads it."""
    ids = list(map(json.dumps, graph.names))  # Once each, since a concept's name may be very long.
    labels = ("" if text is None else f', "label": {json.dumps(text)}' for text in graph.labels)
    fills = (f', "color": "{color}"' if color else "" for color in graph.colors)
    nodes = ", ".join(f'{{"id": {x}{label}{fill}}}' for x, label, fill in zip(ids, labels, fills, strict=True))
    edges = ", ".join(f'{{"source": {ids[x]}, "target": {ids[y]}}}' for x, y in graph.arcs)
    return f'{{"directed": true, "multigraph": false, "graph": {{}}, "nodes": [{nodes}], "edges": [{edges}]}}\n'
