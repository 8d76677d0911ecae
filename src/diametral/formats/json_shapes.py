"""Which of its many shapes a JSON file has."""

from dataclasses import replace
from typing import Any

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
    if records := _records_in(data):
        return json_graphs.read_records(records, options)
    options.refuse_columns("JSON without a list of records")
    match data:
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


def _records_in(data: Any) -> list[Any]:
    """A list of records; also where it is all that an object holds, and where pandas wrote it by columns."""
    match data:
        case [dict(), *_]:
            return list(data)
        case {"columns": list(keys), "data": [list(), *_] as rows}:
            return [dict(zip(map(str, keys), row, strict=False)) for row in rows if isinstance(row, list)]
        case dict() if len(data) == 1 and isinstance(only := next(iter(data.values())), list):
            return _records_in(only)
        case dict() if len(data) > 1 and all(isinstance(column, dict) and "0" in column for column in data.values()):
            return [{key: column.get(row) for key, column in data.items()} for row in next(iter(data.values()))]
    return []
