"""Records that stand apart in a file, and belong together: those within each other, and those in several groups."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from diametral.formats.options import Options
from diametral.formats.records.fields import Links, links_of
from diametral.formats.records.finding import Collection, Record
from diametral.formats.text import headings


def nesting_keys(records: list[Record], options: Options) -> list[str]:
    """The keys under which whole records stand, as in `{name: a, children: [{name: b, children: […]}]}`."""
    asked = {*options.predecessors, *options.successors}
    holding = (key for record in records for key in record if any(key in item for item in _records_under(record, key)))
    return [key for key in dict.fromkeys(holding) if (key in asked if asked else headings.only_gives_a_side(key))]


def with_inner_records(collection: Collection, options: Options) -> Collection:
    if collection.ids is not None or not (keys := nesting_keys(collection.records, options)):
        return collection
    records = list(collection.records)
    for record in records:  # The list grows on the way.
        records += [item for key in keys for item in _records_under(record, key)]
    return Collection(collection.path, records)


def is_a_tree(data: Any, options: Options) -> bool:
    """Whether the file is one record with others inside, down to a third level. With two, it is only their frame."""
    keys = nesting_keys([data], options) if isinstance(data, dict) else []
    return any(_records_under(item, key) for key in keys for item in _records_under(data, key))


def _records_under(record: Record, key: str) -> list[Record]:
    value = record.get(key)
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def joined(found: list[Links], options: Options) -> Iterator[Links]:
    """Collections at one depth are one, if they name each other's records and no id comes twice."""
    by_depth: dict[int, list[Links]] = defaultdict(list)
    for links in found:
        by_depth[len(links.collection.path)].append(links)
    for level in by_depth.values():
        missing = {
            x for links in level for each in links.sides for x, _ in each.arcs if x not in each.key.column.values
        }
        named = [links for links in level if not missing.isdisjoint(links.key.column.values)]
        group_names = {links.collection.path[-1:] for links in named}
        group = [x for x in level if x.sides or x.collection.path[-1:] in group_names] if named else []
        ids = [x for links in group for x in links.key.ids]
        is_one = len(group) > 1 and len({x for links in group for x in links.key.column.values}) == len(ids)
        if is_one and (whole := links_of(_union(group, ids), options)):
            yield whole
            level = [links for links in level if links not in group]
        yield from level


def _union(group: list[Links], ids: list[Any]) -> Collection:
    steps = zip(*(links.collection.path for links in group), strict=True)
    path = tuple(names[0] if len(set(names)) == 1 else "*" for names in steps)
    return Collection(path, [record for links in group for record in links.collection.records], ids)
