"""The files of well-known tools. It is known which keys say what comes first; others name records by chance."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from diametral._text import FEW_EXAMPLES, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.records import pipelines
from diametral.formats.records.finding import Record, as_record
from diametral.formats.records.pipelines import Dependencies, names_in
from diametral.formats.records.yaml_values import Tag
from diametral.formats.relations.trees import path_in
from diametral.formats.text import headings

_CYCLONEDX_KEYS = {"ref", "dependsOn", "provides"}  # What a component provides is a specification, and no part.


def read(data: Any, tags: Sequence[Tag], options: Options) -> Reading | None:
    """None if it is from none of them."""
    if not (found := _dependencies_in(data, options) or pipelines.dependencies_in(data, tags)):
        return None
    arcs = [(other, name) for name, others in found.needs.items() for other in others]
    if unknown := list(dict.fromkeys(other for other, _ in arcs if other not in found.needs)):
        options.doubt(f"it does not say what {listed(unknown, FEW_EXAMPLES)} depend on", "those as needing nothing")
    if not arcs and found.kind in ("Compose file", "workflow"):
        raise DiametralError(f"this {found.kind} has no links, so nothing orders its parts")
    options.notes += found.notes
    return relation(found.kind, options, arcs, found.needs, found.labels, meaning="needs")


def _dependencies_in(data: Any, options: Options) -> Dependencies | None:
    match data:
        case {"bomFormat": "CycloneDX"}:
            return _cyclonedx(data, options)
        case {"parent_map": dict(parents)}:  # In dbt, a parent is built first.
            return Dependencies("dbt's manifest", {name: names_in(x, name) for name, x in parents.items()})
        case {"lockfileVersion": int()}:
            raise DiametralError("it is npm's lock file; read what this prints: npm ls --all --package-lock-only")
        case {"dependencies": dict(packages)} if _is_from_npm(packages):
            return _npm(data)
        case [{"type": "directory", "contents": list()}, *_] | [{"type": "directory"}, {"type": "report"}]:
            return _tree(data)
    return None


def _cyclonedx(data: Record, options: Options) -> Dependencies:
    """A component that needs nothing has an empty entry. Without one, its dependencies are unknown."""
    entries = data.get("dependencies")
    if not isinstance(entries, list) or not all(isinstance(as_record(entry).get("ref"), str) for entry in entries):
        raise DiametralError("this CycloneDX file has no list of 'dependencies', each with its 'ref'")
    needs: dict[str, list[str]] = {}
    for entry in entries:
        if odd := sorted(entry.keys() - _CYCLONEDX_KEYS):
            raise DiametralError(f"the dependencies of {quoted(entry['ref'])} have {quoted(odd[0])}, which is not read")
        needs.setdefault(entry["ref"], []).extend(names_in(entry.get("dependsOn"), entry["ref"]))
    components = [x for x in _components(data) if "name" in x]
    copies = Counter(str(x["name"]) for x in components)
    labels = {}
    for x in components:
        label = str(x["name"]) if copies[str(x["name"])] == 1 else f"{x['name']} {x.get('version', '')}"
        labels[str(x.get("bom-ref", label))] = label
    if unknown := [ref for ref in labels if ref not in needs]:
        shown = listed(map(labels.get, unknown), FEW_EXAMPLES)
        options.doubt(
            f"'dependencies' has no entry for {shown}, so their needs are unknown", "those as needing nothing"
        )
    return Dependencies("CycloneDX", needs | {ref: [] for ref in unknown}, labels)


def _components(owner: Record) -> Iterator[Record]:
    lists = [[as_record(owner.get("metadata")).get("component")], owner.get("components"), owner.get("services")]
    for component in (item for items in lists if isinstance(items, list) for item in items if isinstance(item, dict)):
        yield component
        yield from _components(component)


def _is_from_npm(packages: Record) -> bool:
    """npm writes a package's needs inside it, so a list of links beside them is not from npm."""
    items = [item for package in packages.values() for item in as_record(package).items()]
    keys = {key for key, _ in items}
    lists = [key for key, value in items if isinstance(value, list) and not key.endswith("Dependencies")]
    return "version" in keys and bool(keys & {"resolved", "overridden"}) and not any(map(headings.side_of, lists))


def _npm(data: Record) -> Dependencies:
    """What `npm ls --json` prints, with the names of its tree."""

    def named(name: Any, package: Record) -> str:
        return f"{name}@{package['version']}" if "version" in package else str(name)

    needs: dict[str, list[str]] = {}
    packages, missing = [(named(data.get("name", "."), data), data)], set()
    for name, package in packages:  # The list grows on the way.
        inner = as_record(package.get("dependencies"))
        installed = [(named(key, x), x) for key, x in inner.items() if "version" in as_record(x)]
        missing |= {key for key, x in inner.items() if "version" not in as_record(x)}
        needs.setdefault(name, []).extend(other for other, _ in installed)
        packages += installed
    notes = [f"left out what is not installed: {listed(sorted(missing), FEW_EXAMPLES)}"] * bool(missing)
    return Dependencies("npm's tree", needs, notes=tuple(notes))


def _tree(data: list[Any]) -> Dependencies:
    """What `tree -J` prints."""
    needs: dict[str, list[str]] = {}
    entries = [(str(x["name"]), x) for x in data if "name" in as_record(x)]
    for path, entry in entries:  # The list grows on the way.
        contents = entry.get("contents")
        inner = [x for x in contents if "name" in as_record(x)] if isinstance(contents, list) else []
        entries += (found := [(path_in(path, str(x["name"])), x) for x in inner])
        needs[path] = [name for name, _ in found]
    return Dependencies("folders", needs, {path: path.rpartition("/")[2] or path for path in needs})
