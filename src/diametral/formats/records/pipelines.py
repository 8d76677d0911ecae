"""Compose files, and the pipelines of GitHub, GitLab and Azure.

Anyone may write `stages`, `jobs` or `needs`, and these tools have rules that the file does not state. So a file is
taken for a tool's only if it has a further key of that tool, and no link that the tool does not know.
"""

from collections.abc import Iterable
from typing import Any

from diametral._text import FEW_EXAMPLES, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.records.dependencies import Dependencies, any_has, as_record, names_in
from diametral.formats.records.finding import Record
from diametral.formats.text import headings

_COMPOSE_KEYS = {"image", "build", "extends", "container_name", "ports", "volumes", "networks", "environment"}
_GITHUB_KEYS = {"runs-on", "uses"}
_GITLAB_KEYS = {"stage", "extends", "image", "artifacts", "rules", "only", "before_script"}
_GITLAB_SETTINGS = {"default", "include", "stages", "variables", "workflow", "cache", "image", "services", "spec"}
_GITLAB_STAGES = ("build", "test", "deploy")  # Unless the file lists its own.
_AZURE_JOB_KEYS = {"job", "deployment", "template"}


def dependencies_in(data: Any) -> Dependencies | None:
    """None if it is from none of them."""
    match data:
        case {"services": dict(services)} if _is_compose(services):
            return _compose(services, has_includes="include" in data)
        case {"jobs": dict(jobs)} if _is_github(jobs, has_triggers="on" in data):
            return Dependencies(
                "workflow", {name: names_in(as_record(x).get("needs"), name) for name, x in jobs.items()}
            )
        case {"stages": [{"stage": str()}, _, *_] as stages} if _is_azure(stages):
            return _azure(stages)
        case {"jobs": list(jobs)} | {"stages": [{"jobs": list(jobs)}]} if _are_azure_jobs(jobs):
            return _azure_jobs(jobs)
        case dict() if _is_gitlab(data):
            return _gitlab(data)
    return None


def _keys(records: Iterable[Any]) -> set[str]:
    return {key for record in records for key in as_record(record)}


def _links(keys: set[str]) -> set[str]:
    return set(filter(headings.only_gives_a_side, keys))


def _is_compose(services: Record) -> bool:
    keys = _keys(services.values())
    return bool(keys & _COMPOSE_KEYS) and _links(keys) == {"depends_on"}


def _compose(services: Record, *, has_includes: bool) -> Dependencies:
    """A service also waits for those to which it links, or whose volumes or network it shares."""
    needs: dict[str, list[str]] = {}
    has_other_files = has_includes
    for name in services:
        needs[name], bases = [], [name]
        for service in (as_record(services.get(base)) for base in bases):  # The list grows on the way.
            needs[name] += names_in(service.get("depends_on"), name)
            linked = names_in(service.get("links"), name) + names_in(service.get("volumes_from"), name)
            needs[name] += [other.partition(":")[0] for other in linked if not other.startswith("container:")]
            shared = (str(service.get(key)) for key in ("network_mode", "ipc", "pid"))
            needs[name] += [other.removeprefix("service:") for other in shared if other.startswith("service:")]
            base = service.get("extends")
            has_other_files |= "file" in as_record(base)
            base = base.get("service") if isinstance(base, dict) and "file" not in base else base
            bases += [base] if isinstance(base, str) and base not in bases else []
    notes = ["the other files that it names are not read; 'docker compose config' prints the whole"] * has_other_files
    return Dependencies("Compose file", needs, notes=tuple(notes))


def _is_github(jobs: Record, *, has_triggers: bool) -> bool:
    keys = _keys(jobs.values())
    return (has_triggers or bool(keys & _GITHUB_KEYS)) and _links(keys) == {"needs"}


def _is_gitlab(data: Record) -> bool:
    """Its jobs stand at the top, beside settings whose names no job may have."""
    settings = {name: value for name, value in data.items() if name in _GITLAB_SETTINGS or name.startswith(".")}
    if not any_has(data, "script") or any("script" in as_record(data.get(name)) for name in _GITLAB_SETTINGS):
        return False
    keys = _keys(value for name, value in data.items() if name not in _GITLAB_SETTINGS)
    stages = [job["stage"] for job in data.values() if "stage" in as_record(job)]
    are_known = isinstance(data.get("stages"), list) or all(x in (".pre", *_GITLAB_STAGES, ".post") for x in stages)
    is_ordered = "needs" in keys or (bool(stages) and are_known)
    return is_ordered and bool(settings or keys & _GITLAB_KEYS) and _links(keys) <= {"needs", "dependencies"}


def _gitlab(data: Record) -> Dependencies:
    """A job without `needs` waits for all jobs of the stages before its own."""
    jobs = {name: x for name, x in data.items() if isinstance(x, dict) and name not in _GITLAB_SETTINGS}
    jobs = {name: job for name, job in jobs.items() if not name.startswith(".")}
    if any_has(jobs, "extends") or "include" in data:
        raise DiametralError(
            "this GitLab pipeline takes jobs or their keys from elsewhere, by 'include' or 'extends'; "
            "save its full configuration"
            + ", or read the 'needs' alone with --predecessors needs"
            * any_has(jobs, "needs")
        )
    for name, job in jobs.items():
        if isinstance(rules := job.get("rules"), list) and "needs" in _keys(rules):
            raise DiametralError(
                f"what the job {quoted(name)} needs depends on its 'rules'; write the 'needs' that apply into the job"
            )
    stages = [".pre", *(names_in(data.get("stages"), "stages") or _GITLAB_STAGES), ".post"]
    if odd := [name for name, job in jobs.items() if job.get("stage", "test") not in stages]:
        raise DiametralError(f"the job {quoted(odd[0])} is in none of the stages {listed(stages[1:-1])}")
    turn = {name: stages.index(job.get("stage", "test")) for name, job in jobs.items()}
    needs, with_outer_needs = {}, []
    for name, job in jobs.items():
        stated = job.get("needs", [other for other in jobs if turn[other] < turn[name]])
        entries = stated if isinstance(stated, list) else [stated] * bool(stated)
        inner = [entry for entry in entries if not _is_elsewhere(as_record(entry), jobs)]
        needs[name] = names_in([as_record(entry).get("job", entry) for entry in inner], name)
        with_outer_needs += [name] * (inner != entries)
    note = f"left out the needs of {listed(with_outer_needs, FEW_EXAMPLES)} that are not in this pipeline"
    return Dependencies("GitLab pipeline", _closed(needs, "job"), notes=(note,) * bool(with_outer_needs))


def _is_elsewhere(need: Record, jobs: Record) -> bool:
    """Whether it is a job of another pipeline, which may have the name of one here; or optional, and not there."""
    is_optional = str(need.get("optional")).lower() == "true"
    return "project" in need or "pipeline" in need or (is_optional and str(need.get("job")) not in jobs)


def _is_azure(stages: list[Any]) -> bool:
    lists = (as_record(stage).get("jobs") for stage in stages)
    job_keys = _keys(job for jobs in lists if isinstance(jobs, list) for job in jobs)
    return bool(job_keys & _AZURE_JOB_KEYS) and _links(_keys(stages)) <= {"dependsOn"}


def _azure(stages: list[Any]) -> Dependencies:
    """A stage without `dependsOn` waits for the one before it."""
    needs: dict[str, list[str]] = {}
    for name, stage in _azure_parts(stages, "stage").items():
        needs[name] = names_in(stage.get("dependsOn", list(needs)[-1:]), name)
    return Dependencies("Azure pipeline", _closed(needs, "stage"), notes=("each stage is one element, with its jobs",))


def _are_azure_jobs(jobs: list[Any]) -> bool:
    """Those of one kind are plain records. Here, a job has its id under one of two keys."""
    keys = _keys(jobs)
    has_both = any({"job", "deployment"} <= as_record(job).keys() for job in jobs)
    return {"job", "deployment"} <= keys and not has_both and _links(keys) == {"dependsOn"}


def _azure_jobs(jobs: list[Any]) -> Dependencies:
    parts = _azure_parts(jobs, "job", "deployment")
    needs = {name: names_in(job.get("dependsOn"), name) for name, job in parts.items()}
    return Dependencies("Azure pipeline", _closed(needs, "job"))


def _azure_parts(entries: list[Any], *id_keys: str) -> dict[str, Record]:
    """Stages or jobs by their names. A template or a condition may add to them, or to what they depend on."""
    parts: dict[str, Record] = {}
    for number, entry in enumerate(map(as_record, entries), 1):
        name = next((entry[key] for key in id_keys if key in entry), None)
        if not isinstance(name, str) or _may_add_links(entry):
            raise DiametralError(
                f"{id_keys[0]} {number} of this Azure pipeline depends on a template or a condition; "
                "save the full YAML of a run"
            )
        if name in parts:
            raise DiametralError(f"the {id_keys[0]} {quoted(name)} comes twice")
        parts[name] = entry
    return parts


def _may_add_links(entry: Record) -> bool:
    branches = [value for key, value in entry.items() if key.startswith("${{")]
    return any(not isinstance(x, dict) or "dependsOn" in x or _may_add_links(x) for x in branches)


def _closed(needs: dict[str, list[str]], noun: str) -> dict[str, list[str]]:
    """The tool would refuse a name that is not there. So it is an expression, or a mistake."""
    for name, others in needs.items():
        if odd := [other for other in others if other not in needs]:
            raise DiametralError(
                f"{quoted(name)} depends on {quoted(odd[0])}, which is no {noun} here; "
                "if it comes from an expression or a reference, save the pipeline's full configuration"
            )
    return needs
