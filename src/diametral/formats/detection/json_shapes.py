"""Which of its many shapes a JSON file has."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from diametral.errors import DiametralError
from diametral.formats.claims.asking import Question
from diametral.formats.claims.deciding import decide
from diametral.formats.claims.found_orders import Reading, doubt_undirected
from diametral.formats.contexts import json_contexts
from diametral.formats.options import Options
from diametral.formats.records import reader as records
from diametral.formats.records import tools
from diametral.formats.records.yaml_values import Tag
from diametral.formats.relations import bracket_reader, json_graphs
from diametral.formats.text.json_values import parse

OPENING = r'(?:\[\s*)?\{\s*"(?:[^"\\]|\\.)*+"\s*:'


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
            return json_graphs.read_node_link(data, nodes, edges, syntax, options)
    return None


def _read_shape(data: Any, options: Options) -> Reading | None:
    """The shapes that only JSON has."""
    match data:
        case {"objects": list(objects), "attributes": list(attributes), "incidence": list(crosses)}:
            return json_contexts.read_incidence(objects, attributes, crosses, options)
        case {"attributes": list(attributes), "adjacency-list": list(rows)}:
            return json_contexts.read_intents(attributes, rows, options)
        case {"objects": list(objects), "properties": list(attributes), "context": list(rows)}:
            return json_contexts.read_places(objects, attributes, rows, options)
        case {"nodes": [[list(), list()], *_] as nodes, "edges": list(edges)}:
            return json_contexts.read_lattice(nodes, edges, options)
        case {"format": "diametral-result"} if "nodes" not in data:  # A layout holds its graph.
            raise DiametralError("it is a saved result, which does not hold its order")
        case dict() if json_graphs.is_adjacency(data):
            return json_graphs.read_adjacency(data, options)
    return None
