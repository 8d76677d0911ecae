"""Graphs in JSON: node-link data and adjacency lists."""

from typing import Any

from diametral._text import listed, name_of, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.relations.bracket_reader import read_dictionary
from diametral.formats.text.bracket_parser import frozen
from diametral.formats.text.headings import side_of
from diametral.formats.text.json_values import colors_of, field, labels_of, names, pair

_OWN_KEYS = ("id", "label", "name", "title", "color", "type")  # These may spell the id of another node by chance.


def read_node_link(data: Any, nodes: list[Any], edges: list[Any], syntax: str, options: Options) -> Reading:
    ids = [frozen(field(node, "id") if isinstance(node, dict) else node) for node in nodes]
    pairs, declared = [pair(edge) for edge in edges], set(ids)
    for ends in pairs:
        if not declared.issuperset(ends):
            raise DiametralError(f"the edge {quoted(list(ends))} has an end that is not among the nodes")
    if not str(data.get("format")).startswith("diametral"):
        odd = [key for key, x in data.items() if x is not nodes and x is not edges and len(declared & _texts(x)) > 1]
        for own, node in zip(ids, nodes, strict=True):
            items = [(key, x) for key, x in node.items() if key not in _OWN_KEYS] if isinstance(node, dict) else ()
            odd += [key for key, x in items if (x and side_of(key)) or not declared.isdisjoint(_texts(x) - {own})]
        if odd:
            options.doubt(f"{listed(dict.fromkeys(odd))} may link nodes too", "the edges alone giving the order")
    return relation(f"{syntax} graph", options, pairs, ids, labels_of(ids, nodes), colors_of(ids, nodes))


def _texts(value: Any) -> set[str]:
    if isinstance(value, dict | list):
        return set().union(*map(_texts, value.values() if isinstance(value, dict) else value))
    return {value} if isinstance(value, str) else set()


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
