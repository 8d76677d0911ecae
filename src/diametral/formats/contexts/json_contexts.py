"""The contexts and lattices that conexp-clj and `concepts` write as JSON."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, lattice_of, relation
from diametral.formats.options import Options
from diametral.formats.text.json_values import field, names, pair
from diametral.order.poset import Poset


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
