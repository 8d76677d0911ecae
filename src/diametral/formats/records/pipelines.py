"""Compose files, and the pipelines of GitHub, GitLab and Azure.

Anyone may write `stages`, `jobs` or `needs`, so a file is taken for a tool's only if it has a further key of that tool.
Each tool has a list of the keys that are understood: those that order, and those that cannot. The lists follow the
tools' own schemas. Any other key is refused.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from diametral._text import FEW_EXAMPLES, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.records.finding import Record, as_record, is_empty
from diametral.formats.records.yaml_values import Tag
from diametral.formats.text import headings


class Dependencies(NamedTuple):
    """For each name, those that come before it."""

    kind: str
    needs: dict[str, list[str]]
    labels: dict[str, str] | None = None
    notes: tuple[str, ...] = ()


class Tool(NamedTuple):
    """Its keys, with spaces between. `links` order a job, and `others` do not. `way_on` resolves what is refused."""

    kind: str
    top: str
    links: str
    others: str
    way_on: str

    def refuse(self, cause: str) -> DiametralError:
        return DiametralError(f"in this {self.kind}, {cause}; {self.way_on}")

    def check(self, top: Iterable[str], jobs: Record, tags: Sequence[Tag]) -> None:
        """A tag can change the links, unless it stands under a key that cannot order."""
        if odd := [key for key in top if key not in self.top.split() and not key.startswith("x-")]:
            raise self.refuse(f"{quoted(odd[0])} may add jobs or links, and is not read")
        for name, job in jobs.items():
            if odd := [key for key in as_record(job) if not self.knows(key, as_record(job)[key])]:
                raise self.refuse(f"{quoted(odd[0])} in {quoted(name)} may change the links, and is not read")
        for tag in tags:
            idle = [key for key in tag.path if key in self.others.split() and key not in (*jobs, "services")]
            if not idle or not set(self.links.split()).isdisjoint(tag.path):
                raise self.refuse(f"the tag {tag.name} in line {tag.line} may change the links")

    def knows(self, key: str, value: Any) -> bool:
        if key.startswith("${{"):  # Azure's condition.
            return isinstance(value, dict) and all(
                x not in self.links.split() and self.knows(x, value[x]) for x in value
            )
        return key in self.links.split() or key in self.others.split() or key.startswith("x-")

    def dependencies(self, needs: dict[str, list[str]], *notes: str) -> Dependencies:
        """The tool would refuse a name that is not there. So it is an expression, a mistake, or in another file."""
        for name, others in needs.items():
            if odd := [other for other in others if other not in needs]:
                raise self.refuse(f"{quoted(name)} depends on {quoted(odd[0])}, which is not there")
        return Dependencies(self.kind, needs, notes=notes)


_COMPOSE = Tool(
    "Compose file",
    top="version name services networks volumes configs secrets models",
    links="depends_on links volumes_from network_mode ipc pid extends build",
    others="""annotations attach blkio_config cap_add cap_drop cgroup cgroup_parent command configs container_name
        cpu_count cpu_percent cpu_period cpu_quota cpu_rt_period cpu_rt_runtime cpu_shares cpus cpuset credential_spec
        deploy develop device_cgroup_rules devices dns dns_opt dns_search domainname entrypoint env_file environment
        expose external_links extra_hosts gpus group_add healthcheck hostname image init isolation label_file labels
        logging mac_address mem_limit mem_reservation mem_swappiness memswap_limit models networks oom_kill_disable
        oom_score_adj pids_limit platform ports post_start pre_stop privileged profiles provider pull_policy
        pull_refresh_after read_only restart runtime scale secrets security_opt shm_size stdin_open stop_grace_period
        stop_signal storage_opt sysctls tmpfs tty ulimits use_api_socket user userns_mode uts volumes working_dir""",
    way_on="read what this prints: docker compose config",
)
_GITHUB = Tool(
    "workflow",
    top="name run-name on permissions env defaults concurrency jobs",
    links="needs",
    others="""concurrency container continue-on-error defaults env environment if name outputs permissions runs-on
        secrets services snapshot steps strategy timeout-minutes uses with""",
    way_on="GitHub would not run it either",
)
_GITLAB = Tool(
    "GitLab pipeline",
    top="default stages variables workflow cache image services before_script after_script",
    links="stage needs rules",
    others="""after_script allow_failure artifacts before_script cache coverage dast_configuration dependencies
        environment except hooks id_tokens identity image inherit interruptible manual_confirmation only pages parallel
        publish release resource_group retry run script secrets services start_in tags timeout trigger variables
        when""",
    way_on="read its full configuration, which this prints: glab ci config compile",
)
_AZURE = Tool(
    "Azure pipeline",
    top="""appendCommitMessageToRunName jobs lockBehavior name parameters pool pr resources schedules stages trigger
        variables""",
    links="dependsOn stage job deployment",
    others="""cancelTimeoutInMinutes condition container continueOnError displayName environment isSkippable jobs
        lockBehavior pool services steps strategy templateContext timeoutInMinutes trigger uses variables workspace""",
    way_on="read the full YAML, which its editor lets you download",
)
_COMPOSE_SIGNS = {"image", "build", "extends", "container_name", "ports", "volumes", "networks", "environment"}
_GITLAB_SIGNS = {"stage", "extends", "image", "artifacts", "rules", "only", "before_script", "trigger"}
_GITLAB_STAGES = ("build", "test", "deploy")  # Unless the file lists its own.
_AZURE_SIGNS = {"steps", "pool", "strategy", "template", "deployment", "displayName"}


def dependencies_in(data: Any, tags: Sequence[Tag]) -> Dependencies | None:
    """None if it is from none of them."""
    match data:
        case {"services": dict(services)} if _has(services.values(), _COMPOSE_SIGNS, links={"depends_on"}):
            return _compose(data, services, tags)
        case {"jobs": dict(jobs)} if _has(jobs.values(), {"needs"} if "on" in data else {"runs-on", "uses"}, {"needs"}):
            _GITHUB.check(data, jobs, tags)
            return _GITHUB.dependencies({name: names_in(as_record(x).get("needs"), name) for name, x in jobs.items()})
        case {"stages": [dict(), *_] as stages} if _has(_jobs_in(stages), {"job", "deployment", "template"}) or (
            _has(stages, {"template"}) and _has(stages, {"stage"})
        ):
            return _azure(data, stages, tags)
        case {"jobs": list(jobs)} if _has(jobs, {"job", "deployment"}) and _has(jobs, _AZURE_SIGNS, {"dependsOn"}):
            return _azure(data, [{"stage": "", "jobs": jobs}], tags)
        case dict() if _is_gitlab(data):
            return _gitlab(data, tags)
    return None


def names_in(value: Any, owner: str) -> list[str]:
    """One name, a list, or a mapping's keys."""
    names = [] if is_empty(value) else list(value) if isinstance(value, list | dict) else [value]
    if odd := [name for name in names if not isinstance(name, str) or not name]:
        raise DiametralError(f"{quoted(owner)} depends on {quoted(odd[0])}, which is no name")
    return names


def _has(records: Iterable[Any], signs: set[str], links: set[str] | None = None) -> bool:
    """Whether some record has one of the tool's keys, and none has a link that the tool does not know."""
    keys = {key for record in records for key in as_record(record)}
    return bool(keys & signs) and (links is None or set(filter(headings.side_of, keys)) <= links)


def _compose(data: Record, services: Record, tags: Sequence[Tag]) -> Dependencies:
    """A service also waits for those to which it links, whose volumes or network it shares, or on which it is built."""
    _COMPOSE.check(
        data, services, [tag for tag in tags if "build" not in tag.path or "additional_contexts" in tag.path]
    )
    needs: dict[str, list[str]] = {}
    for name in services:
        needs[name], bases = [], [name]
        shared: Record = {}
        for service in (as_record(services[base]) for base in bases):  # The list grows on the way.
            wanted = service.get("depends_on")
            optional = [x for x, how in as_record(wanted).items() if as_record(how).get("required") in ("false", False)]
            needs[name] += [x for x in names_in(wanted, name) if x in services or x not in optional]
            linked = names_in(service.get("links"), name) + names_in(service.get("volumes_from"), name)
            needs[name] += [other.partition(":")[0] for other in linked if not other.startswith("container:")]
            contexts = as_record(service.get("build")).get("additional_contexts") or {}
            own = (
                contexts
                if isinstance(contexts, dict)
                else dict(x.partition("=")[::2] for x in names_in(contexts, name))
            )
            shared = own | {key: service[key] for key in ("network_mode", "ipc", "pid") if key in service} | shared
            base = service.get("extends")
            if base and (
                "file" in as_record(base) or str(base := as_record(base).get("service", base)) not in services
            ):
                raise _COMPOSE.refuse(f"{quoted(name)} extends a service that is not in it")
            bases += [base] if base and base not in bases else []
        if odd := [x for x in map(str, shared.values()) if re.match(r"(?:service:)?\$", x)]:
            raise _COMPOSE.refuse(f"the variable in {quoted(odd[0])} may name a service")
        needs[name] += [x.removeprefix("service:") for x in map(str, shared.values()) if x.startswith("service:")]
    return _COMPOSE.dependencies(needs)


def _is_gitlab(data: Record) -> bool:
    """Its jobs stand at the top, beside settings whose names no job may have."""
    settings = [name for name in data if name in _GITLAB.top.split() or name == "include" or name.startswith(".")]
    jobs = [job for name, job in data.items() if name not in _GITLAB.top.split()]
    if any("script" in as_record(data.get(name)) for name in _GITLAB.top.split()):
        return False
    does_work = _has(jobs, {"script", "trigger", "run", "extends"}, {"needs", "dependencies"})
    is_staged = _has(jobs, {"stage"}) and (isinstance(data.get("stages"), list) or "include" in data)
    has_usual_stages = all(as_record(job).get("stage", "test") in (".pre", *_GITLAB_STAGES, ".post") for job in jobs)
    is_marked = _has(jobs, {"script", "extends"}) and (bool(settings) or _has(jobs, _GITLAB_SIGNS))
    return does_work and (is_staged or (is_marked and (_has(jobs, {"needs"}) or has_usual_stages)))


def _gitlab(data: Record, tags: Sequence[Tag]) -> Dependencies:
    """A job without `needs` waits for all jobs of the stages before its own."""
    shown = {name: value for name, value in data.items() if not name.startswith(".")}
    jobs = {
        name: x for name, x in shown.items() if isinstance(x, dict) and name not in (*_GITLAB.top.split(), "include")
    }
    _GITLAB.check(shown.keys() - jobs.keys(), jobs, tags)
    for name, job in jobs.items():
        if isinstance(rules := job.get("rules"), list) and any("needs" in _keys_within(rule) for rule in rules):
            raise DiametralError(f"what the job {quoted(name)} needs depends on its 'rules'; write down what applies")
    own = [
        stage for stage in names_in(data.get("stages"), "stages") or _GITLAB_STAGES if stage not in (".pre", ".post")
    ]
    stages = [".pre", *own, ".post"]
    if odd := [name for name, job in jobs.items() if job.get("stage", "test") not in stages]:
        raise _GITLAB.refuse(f"the job {quoted(odd[0])} is in none of the stages {listed(own)}")
    turn = {name: stages.index(job.get("stage", "test")) for name, job in jobs.items()}
    needs, outer = {}, []
    for name, job in jobs.items():
        stated = [other for other in jobs if turn[other] < turn[name]] if is_empty(job.get("needs")) else job["needs"]
        entries = stated if isinstance(stated, list) else [stated]
        inner = [entry for entry in entries if not _is_elsewhere(as_record(entry), jobs)]
        needs[name] = names_in([as_record(entry).get("job", entry) for entry in inner], name)
        outer += [name] if inner != entries else []
    notes = [f"left out the needs of {listed(outer, FEW_EXAMPLES)} that are not in this pipeline"] if outer else []
    return _GITLAB.dependencies(needs, *notes)


def _keys_within(rule: Any) -> Iterable[str]:
    """GitLab flattens a list of rules that stands in another."""
    return [key for inner in rule for key in _keys_within(inner)] if isinstance(rule, list) else as_record(rule)


def _is_elsewhere(need: Record, jobs: Record) -> bool:
    """Whether it is a job of another pipeline, which may have the name of one here; or optional, and not there."""
    is_optional = str(need.get("optional")).lower() == "true"
    return "project" in need or "pipeline" in need or (is_optional and str(need.get("job")) not in jobs)


def _jobs_in(stages: list[Any]) -> list[Any]:
    return [job for stage in stages if isinstance(jobs := as_record(stage).get("jobs"), list) for job in jobs]


def _azure(data: Record, stages: list[Any], tags: Sequence[Tag]) -> Dependencies:
    """A stage without `dependsOn` waits for the one before it, and a job for none. Of one stage, the jobs are read."""
    are_jobs = len(stages) == 1 and "stage" in stages[0]
    noun, parts = "job" if are_jobs else "stage", {}
    for number, entry in enumerate(map(as_record, _jobs_in(stages) if are_jobs else stages), 1):
        if not isinstance(name := entry.get(noun, entry.get("deployment")), str) or name in parts:
            raise _AZURE.refuse(f"{noun} {number} has no name of its own, or comes from a template or a condition")
        if not are_jobs and "dependsOn" in entry and is_empty(entry["dependsOn"]):
            raise DiametralError(f"the 'dependsOn' of {quoted(name)} is blank; write [] if it waits for no stage")
        parts[name] = entry
    _AZURE.check(data, parts | {"its stage": stages[0]} if are_jobs else parts, tags)
    needs: dict[str, list[str]] = {}
    for name, part in parts.items():
        needs[name] = names_in(part.get("dependsOn", [] if are_jobs else list(needs)[-1:]), name)
    return _AZURE.dependencies(needs, *([] if are_jobs else ["each stage is one element, with its jobs"]))
