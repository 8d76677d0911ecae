"""Graphs in JSON: node-link data and adjacency lists."""

from collections.abc import Hashable
from typing import Any

from diametral._text import name_of, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.relations.bracket_reader import read_dictionary
from diametral.formats.text import colors
from diametral.formats.text.bracket_parser import frozen
from diametral.formats.text.json_values import field, names, pair


def read_node_link(nodes: list[Any], edges: list[Any], syntax: str, options: Options) -> Reading:
    ids = [frozen(field(node, "id") if isinstance(node, dict) else node) for node in nodes]
    pairs, declared = [pair(edge) for edge in edges], set(ids)
    for ends in pairs:
        if not declared.issuperset(ends):
            raise DiametralError(f"the edge {quoted(list(ends))} has an end that is not among the nodes")
    return relation(f"{syntax} graph", options, pairs, ids, labels_of(ids, nodes), colors_of(ids, nodes))


def labels_of(ids: list[Hashable], nodes: list[Any]) -> dict[Hashable, str]:
    """From the first key for labels that any node has."""
    for key in ("label", "name", "title"):
        found = {x: node.get(key) for x, node in zip(ids, nodes, strict=True) if isinstance(node, dict)}
        if labels := {x: str(text) for x, text in found.items() if isinstance(text, str | int | float)}:
            return labels
    return {}


def colors_of(ids: list[Hashable], nodes: list[Any]) -> dict[Hashable, str | None]:
    return dict(zip(ids, map(colors.of_record, nodes), strict=True))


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
