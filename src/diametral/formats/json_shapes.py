"""Which of its many shapes a JSON file has."""

from dataclasses import replace

from diametral.errors import DiametralError
from diametral.formats.claims import gather
from diametral.formats.contexts import json_contexts
from diametral.formats.json_values import parse
from diametral.formats.options import Options
from diametral.formats.orders import Reading
from diametral.formats.relations import bracket_reader, json_graphs

OPENING = r'(?:\[\s*)?\{\s*"(?:[^"\\]|\\.)*+"\s*:'


def read(text: str, options: Options) -> Reading:
    try:
        data = parse(text)
    except DiametralError:
        if "'" in text and (claims := gather([bracket_reader.claims_in(text, [], replace(options, format=None))])[0]):
            return claims[0].read()  # Python quotes a key with " if it has an apostrophe.
        raise
    match data:
        case [dict(), *_]:
            return json_graphs.read_records(data, options)
        case list():
            return bracket_reader.read_list(text, options)
        case {"objects": list(objects), "attributes": list(attributes), "incidence": list(crosses)}:
            return json_contexts.read_incidence(objects, attributes, crosses, options)
        case {"attributes": list(attributes), "adjacency-list": list(rows)}:
            return json_contexts.read_intents(attributes, rows, options)
        case {"objects": list(objects), "properties": list(attributes), "context": list(rows)}:
            return json_contexts.read_places(objects, attributes, rows, options)
        case {"nodes": [[list(), list()], *_] as nodes, "edges": list(edges)}:
            return json_contexts.read_lattice(nodes, edges, options)
        case {"nodes": list(nodes), "edges": list(edges)} | {"nodes": list(nodes), "links": list(edges)}:
            if data.get("directed") is False:
                options.accept_undirected()
            return json_graphs.read_node_link(nodes, edges, options)
        case {"format": "diametral-result"}:
            raise DiametralError("it is a saved result, which does not hold its order")
        case dict() if json_graphs.is_adjacency(data):
            return json_graphs.read_adjacency(data, options)
    raise DiametralError(
        "this JSON is not a graph ('nodes' and 'edges' or 'links'), a list of pairs or of records, adjacency lists or "
        "a context"
    )
