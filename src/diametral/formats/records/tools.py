"""The files of well-known tools. It is known which keys say what comes first; others name records by chance."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from diametral._text import counted, listed, quoted
from diametral.errors import DiametralError
from diametral.formats import name_check
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.formats.records.finding import Record, is_empty
from diametral.formats.relations.tree_names import path_in

_GITLAB_SETTINGS = {"default", "include", "stages", "variables", "workflow", "cache", "image", "services", "spec"}


class Dependencies(NamedTuple):
    """For each name, those that come before it."""

    kind: str
    needs: dict[str, list[str]]
    labels: dict[str, str] | None = None
    notes: tuple[str, ...] = ()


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
            return Dependencies("dbt's manifest", {name: _names(x, name) for name, x in parents.items()})
        case {"services": dict(services)} if _any_has(services, "depends_on"):
            return _compose(services, has_includes="include" in data)
        case {"jobs": dict(jobs)} if _any_has(jobs, "needs"):
            return Dependencies("workflow", {name: _names(_record(x).get("needs"), name) for name, x in jobs.items()})
        case dict() if _any_has(data, "needs") and _any_has(data, "script"):
            return _gitlab(data)
        case {"stages": [{"stage": str()}, _, *_] as stages}:
            return _azure(stages)
        case {"lockfileVersion": int()}:
            raise DiametralError("it is npm's lock file; read what this prints: npm ls --all --package-lock-only")
        case {"dependencies": dict(packages)} if _is_from_npm(packages):
            return _npm(data)
        case [{"type": "directory", "contents": list()}, *_] | [{"type": "directory"}, {"type": "report"}]:
            return _tree(data)
    return None


def _record(value: Any) -> Record:
    return value if isinstance(value, dict) else {}


def _any_has(records: Record, key: str) -> bool:
    return any(key in _record(value) for value in records.values())


def _names(value: Any, owner: str) -> list[str]:
    """One name, a list, or a mapping's keys."""
    names = [] if is_empty(value) else list(value) if isinstance(value, list | dict) else [value]
    if odd := [name for name in names if not isinstance(name, str) or not name]:
        raise DiametralError(f"{quoted(owner)} depends on {quoted(odd[0])}, which is no name")
    return names


def _cyclonedx(data: Record) -> Dependencies:
    entries = data.get("dependencies")
    if not isinstance(entries, list) or not all(isinstance(_record(entry).get("ref"), str) for entry in entries):
        raise DiametralError("this CycloneDX file has no list of 'dependencies', each with its 'ref'")
    needs: dict[str, list[str]] = {}
    for entry in entries:
        needs.setdefault(entry["ref"], []).extend(_names(entry.get("dependsOn"), entry["ref"]))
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
    lists = [[_record(owner.get("metadata")).get("component")], owner.get("components"), owner.get("services")]
    for component in (item for items in lists if isinstance(items, list) for item in items if isinstance(item, dict)):
        yield component
        yield from _components(component)


def _compose(services: Record, *, has_includes: bool) -> Dependencies:
    """A service also waits for those to which it links, or whose volumes or network it shares."""
    needs: dict[str, list[str]] = {}
    has_other_files = has_includes
    for name in services:
        needs[name], bases = [], [name]
        for service in (_record(services.get(base)) for base in bases):  # The list grows on the way.
            needs[name] += _names(service.get("depends_on"), name)
            linked = _names(service.get("links"), name) + _names(service.get("volumes_from"), name)
            needs[name] += [other.partition(":")[0] for other in linked if not other.startswith("container:")]
            shared = (str(service.get(key)) for key in ("network_mode", "ipc", "pid"))
            needs[name] += [other.removeprefix("service:") for other in shared if other.startswith("service:")]
            base = service.get("extends")
            has_other_files |= "file" in _record(base)
            base = base.get("service") if isinstance(base, dict) and "file" not in base else base
            bases += [base] if isinstance(base, str) and base not in bases else []
    notes = ["the other files that it names are not read; 'docker compose config' prints the whole"] * has_other_files
    return Dependencies("Compose file", needs, notes=tuple(notes))


def _gitlab(data: Record) -> Dependencies:
    """A job without `needs` waits for all jobs of the stages before its own."""
    jobs = {name: x for name, x in data.items() if isinstance(x, dict) and name not in _GITLAB_SETTINGS}
    jobs = {name: job for name, job in jobs.items() if not name.startswith(".")}
    if _any_has(jobs, "extends") or "include" in data:
        raise DiametralError(
            "this GitLab pipeline takes jobs or their keys from elsewhere, by 'include' or 'extends'; "
            "save its full configuration, or read the 'needs' alone with --predecessors needs"
        )
    stages = [".pre", *(_names(data.get("stages"), "stages") or ["build", "test", "deploy"]), ".post"]
    if odd := [name for name, job in jobs.items() if job.get("stage", "test") not in stages]:
        raise DiametralError(f"the job {quoted(odd[0])} is in none of the stages {listed(stages[1:-1])}")
    turn = {name: stages.index(job.get("stage", "test")) for name, job in jobs.items()}
    needs = {}
    for name, job in jobs.items():
        stated = job.get("needs", [other for other in jobs if turn[other] < turn[name]])
        needs[name] = _names([_record(x).get("job", x) for x in stated] if isinstance(stated, list) else stated, name)
    return Dependencies("GitLab pipeline", needs)


def _azure(stages: list[Any]) -> Dependencies:
    """A stage without `dependsOn` waits for the one before it."""
    needs: dict[str, list[str]] = {}
    for stage in stages:
        if not isinstance(name := _record(stage).get("stage"), str) or name in needs:
            raise DiametralError(f"{quoted(stage)} is no stage with a name of its own")
        needs[name] = _names(stage.get("dependsOn", list(needs)[-1:]), name)
    return Dependencies("Azure pipeline", needs, notes=("each stage is one element, with all its jobs",))


def _is_from_npm(packages: Record) -> bool:
    return _any_has(packages, "version") and (_any_has(packages, "resolved") or _any_has(packages, "overridden"))


def _npm(data: Record) -> Dependencies:
    """What `npm ls --json` prints, with the names of its tree."""

    def named(name: Any, package: Record) -> str:
        return f"{name}@{package['version']}" if "version" in package else str(name)

    needs: dict[str, list[str]] = {}
    packages, missing = [(named(data.get("name", "."), data), data)], set()
    for name, package in packages:  # The list grows on the way.
        inner = _record(package.get("dependencies"))
        installed = [(named(key, x), x) for key, x in inner.items() if "version" in _record(x)]
        missing |= {key for key, x in inner.items() if "version" not in _record(x)}
        needs.setdefault(name, []).extend(other for other, _ in installed)
        packages += installed
    notes = [f"left out what is not installed: {listed(sorted(missing), 3)}"] * bool(missing)
    return Dependencies("npm's tree", needs, notes=tuple(notes))


def _tree(data: list[Any]) -> Dependencies:
    """What `tree -J` prints."""
    needs: dict[str, list[str]] = {}
    entries = [(str(x["name"]), x) for x in data if "name" in _record(x)]
    for path, entry in entries:  # The list grows on the way.
        contents = entry.get("contents")
        inner = [x for x in contents if "name" in _record(x)] if isinstance(contents, list) else []
        entries += (found := [(path_in(path, str(x["name"])), x) for x in inner])
        needs[path] = [name for name, _ in found]
    return Dependencies("folders", needs, {path: path.rpartition("/")[2] or path for path in needs})
