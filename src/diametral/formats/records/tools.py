"""The files of well-known tools. It is known which keys say what comes first; others name records by chance."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from diametral._text import FEW_EXAMPLES, counted, listed
from diametral.errors import DiametralError
from diametral.formats.claims import name_check
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.records import pipelines
from diametral.formats.records.dependencies import Dependencies, any_has, as_record, names_in
from diametral.formats.records.finding import Record
from diametral.formats.relations.tree_names import path_in
from diametral.formats.text import headings


def read(data: Any, options: Options) -> Reading | None:
    """None if it is from none of them."""
    if not (found := _dependencies_in(data)):
        return None
    arcs = [(other, name) for name, others in found.needs.items() for other in others]
    options.notes += [*found.notes, *name_check.without_rows((x for x, _ in arcs if x not in found.needs), "record")]
    return relation(found.kind, options, arcs, found.needs, found.labels)


def _dependencies_in(data: Any) -> Dependencies | None:
    match data:
        case {"bomFormat": "CycloneDX"}:
            return _cyclonedx(data)
        case {"parent_map": dict(parents)}:  # In dbt, a parent is built first.
            return Dependencies("dbt's manifest", {name: names_in(x, name) for name, x in parents.items()})
        case {"lockfileVersion": int()}:
            raise DiametralError("it is npm's lock file; read what this prints: npm ls --all --package-lock-only")
        case {"dependencies": dict(packages)} if _is_from_npm(packages):
            return _npm(data)
        case [{"type": "directory", "contents": list()}, *_] | [{"type": "directory"}, {"type": "report"}]:
            return _tree(data)
    return pipelines.dependencies_in(data)


def _cyclonedx(data: Record) -> Dependencies:
    entries = data.get("dependencies")
    if not isinstance(entries, list) or not all(isinstance(as_record(entry).get("ref"), str) for entry in entries):
        raise DiametralError("this CycloneDX file has no list of 'dependencies', each with its 'ref'")
    needs: dict[str, list[str]] = {}
    for entry in entries:
        needs.setdefault(entry["ref"], []).extend(names_in(entry.get("dependsOn"), entry["ref"]))
    linked = {*needs, *(name for names in needs.values() for name in names)}
    components = [x for x in _components(data) if isinstance(x.get("bom-ref"), str) and "name" in x]
    copies = Counter(str(x["name"]) for x in components)
    labels = {
        x["bom-ref"]: str(x["name"]) if copies[str(x["name"])] == 1 else f"{x['name']} {x.get('version', '')}"
        for x in components
    }
    needs |= {ref: [] for ref in labels if ref in linked and ref not in needs}
    unknown = labels.keys() - linked
    notes = [f"left out {counted(len(unknown), 'component')} of whose dependencies it says nothing"] * bool(unknown)
    return Dependencies("CycloneDX", needs, {ref: text for ref, text in labels.items() if ref in linked}, tuple(notes))


def _components(owner: Record) -> Iterator[Record]:
    lists = [[as_record(owner.get("metadata")).get("component")], owner.get("components"), owner.get("services")]
    for component in (item for items in lists if isinstance(items, list) for item in items if isinstance(item, dict)):
        yield component
        yield from _components(component)


def _is_from_npm(packages: Record) -> bool:
    """npm writes a package's needs inside it, so a list of links beside them is not from npm."""
    lists = (
        key for package in packages.values() for key, value in as_record(package).items() if isinstance(value, list)
    )
    has_own_keys = any_has(packages, "resolved") or any_has(packages, "overridden")
    is_linked = any(headings.only_gives_a_side(key) for key in lists if not key.endswith("Dependencies"))
    return any_has(packages, "version") and has_own_keys and not is_linked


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
