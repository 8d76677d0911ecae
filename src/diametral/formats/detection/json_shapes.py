"""Which of its many shapes a JSON file has: a context, a lattice, a graph, or records."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from diametral._text import listed, name_of, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.asking import Question, decide
from diametral.formats.claims.found_orders import Reading, doubt_undirected, lattice_of, relation
from diametral.formats.options import Options
from diametral.formats.records import reader as records
from diametral.formats.records import tools
from diametral.formats.records.yaml_values import Tag
from diametral.formats.relations import bracket_reader
from diametral.formats.relations.bracket_reader import read_dictionary
from diametral.formats.text import colors
from diametral.formats.text.bracket_parser import frozen
from diametral.formats.text.cell_values import gives_no_sequence
from diametral.formats.text.headings import side_of
from diametral.formats.text.json_values import colors_of, field, labels_of, names, pair, parse
from diametral.order.edge_styles import PLAIN, EdgeStyle
from diametral.order.poset import Poset

OPENING = r'(?:\[\s*)?\{\s*"(?:[^"\\]|\\.)*+"\s*:'
_OWN_KEYS = ("id", "label", "name", "title", "color", "type")  # These may spell the id of another node by chance.


def read(text: str, options: Options) -> Reading:
    try:
        data = parse(text)
    except DiametralError:
        with suppress(Question):  # Python quotes a key with " if it has an apostrophe.
            if "'" in text:
                return decide([partial(bracket_reader.claims_in, text)], replace(options, format=None))[1]
        raise
    if isinstance(data, list) and not (data and isinstance(data[0], dict)):
        options.refuse_columns("JSON without records")
        return bracket_reader.read_list(text, options)
    if not options.names_neighbours and (reading := _read_shape(data, options) or _read_graph(data, "JSON", options)):
        return reading
    return read_values(data if isinstance(data, list) else parse(text, checking_keys=True), "JSON", options)


def read_values(data: Any, syntax: str, options: Options, tags: Sequence[Tag] = ()) -> Reading:
    """The shapes that YAML and TOML may have too. A tool's own rules hold, unless the options name the links."""
    if not options.names_neighbours and (known := tools.read(data, tags, options)):
        return known
    if tags:
        options.doubt(f"line {tags[0].line}: the tag {tags[0].name} may change the links", "all tags ignored")
    return (not options.names_neighbours and _read_graph(data, syntax, options)) or records.read(data, syntax, options)


def _read_graph(data: Any, syntax: str, options: Options) -> Reading | None:
    match data:
        case {"nodes": list(nodes), "edges": list(edges)} | {"nodes": list(nodes), "links": list(edges)}:
            if data.get("directed") is False or data.get("directed") == "false":
                doubt_undirected(options)
            return read_node_link(data, nodes, edges, syntax, options)
    return None


def _read_shape(data: Any, options: Options) -> Reading | None:
    """The shapes that only JSON has."""
    match data:
        case {"objects": list(objects), "attributes": list(attributes), "incidence": list(crosses)}:
            return read_incidence(objects, attributes, crosses, options)
        case {"attributes": list(attributes), "adjacency-list": list(rows)}:
            return read_intents(attributes, rows, options)
        case {"objects": list(objects), "properties": list(attributes), "context": list(rows)}:
            return read_places(objects, attributes, rows, options)
        case {"nodes": [[list(), list()], *_] as nodes, "edges": list(edges)}:
            return read_lattice(nodes, edges, options)
        case {"format": "diametral-result"} if "nodes" not in data:  # A layout holds its graph.
            raise DiametralError("it is a saved result, which does not hold its order")
        case dict() if is_adjacency(data):
            return read_adjacency(data, options)
    return None


def read_node_link(data: Any, nodes: list[Any], edges: list[Any], syntax: str, options: Options) -> Reading:
    ids = [frozen(field(node, "id") if isinstance(node, dict) else node) for node in nodes]
    is_layout = str(data.get("format")).startswith("diametral")
    if is_layout:
        edges = _edges_of_layout(data, edges)
    pairs, declared = [pair(edge) for edge in edges], set(ids)
    for ends in pairs:
        if not declared.issuperset(ends):
            raise DiametralError(f"the edge {quoted(list(ends))} has an end that is not among the nodes")
    if not is_layout:
        odd = [key for key, x in data.items() if x is not nodes and x is not edges and len(declared & _texts(x)) > 1]
        for own, node in zip(ids, nodes, strict=True):
            items = [(key, x) for key, x in node.items() if key not in _OWN_KEYS] if isinstance(node, dict) else ()
            odd += [key for key, x in items if (x and side_of(key)) or not declared.isdisjoint(_texts(x) - {own})]
        odd += {
            key
            for edge in edges
            if isinstance(edge, dict) and len(edge) > 2
            for key, x in edge.items()
            if gives_no_sequence(x) and "type" in key.lower()
        }
        if odd:
            options.doubt(f"{listed(dict.fromkeys(odd))} may bear on the order", "the edges alone giving the order")
    styles = [EdgeStyle.of_attributes(edge, colors.parse) if isinstance(edge, dict) else PLAIN for edge in edges]
    return relation(f"{syntax} graph", options, pairs, ids, labels_of(ids, nodes), colors_of(ids, nodes), styles=styles)


def _edges_of_layout(layout: dict[str, Any], covers: list[Any]) -> list[Any]:
    """With its implied arcs, and as node-link data where they have a style."""
    implied, styles = (own if isinstance(own := layout.get(key), list) else [] for key in ("implied", "edge_styles"))
    styled = {pair([field(own, "lower"), field(own, "upper")]): own for own in styles}
    return [styled.get((x, y), {}) | {"source": x, "target": y} for x, y in map(pair, [*covers, *implied])]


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


def read_incidence(objects: list[Any], attributes: list[Any], crosses: list[Any], options: Options) -> Reading:
    return lattice_of(options, names(objects), names(attributes), map(pair, crosses))


def read_intents(attributes: list[Any], rows: list[Any], options: Options) -> Reading:
    objects = names([field(row, "object") for row in rows])
    crosses = ((g, m) for g, row in zip(objects, rows, strict=True) for m in names(field(row, "attributes")))
    return lattice_of(options, objects, names(attributes), crosses)


def read_places(objects: list[Any], attributes: list[Any], rows: list[Any], options: Options) -> Reading:
    """Each row lists the places of its object's attributes."""
    named = dict(enumerate(names(attributes)))
    if len(rows) != len(objects) or not all(j in named for row in rows for j in names(row)):
        raise DiametralError("'context' must have, for each object, a list of places in 'properties'")
    crosses = ((g, named[j]) for g, row in zip(names(objects), rows, strict=True) for j in row)
    return lattice_of(options, names(objects), names(attributes), crosses)


def read_lattice(nodes: list[Any], edges: list[Any], options: Options) -> Reading:
    """Nodes are [extent, intent]. If they are all the concepts of their context, they get its labels."""

    def concept(node: Any) -> tuple[frozenset[Hashable], frozenset[Hashable]]:
        pair(node if isinstance(node, list) else None)
        return frozenset(names(node[0])), frozenset(names(node[1]))

    concepts = [concept(node) for node in nodes]
    for edge in edges:
        pair(edge if isinstance(edge, list) else None)
    plain = relation("lattice", options, ((concept(x), concept(y)) for x, y in edges), concepts)
    objects, attributes = (sorted({name for node in concepts for name in node[side]}, key=str) for side in (0, 1))
    whole = replace(options, min_support=None, aoc=False, above=None, below=None)
    full = lattice_of(
        whole, objects, attributes, {(g, m) for extent, intent in concepts for g in extent for m in intent}
    )
    sides = {c: (frozenset(c.extent), frozenset(c.intent)) for c in full.order}
    same = Poset.from_relations(((sides[x], sides[y]) for x, y in full.order.covers), sides.values()) == plain.order
    return replace(full, is_viewed=False) if same else plain
