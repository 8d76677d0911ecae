"""The database that `make -Bnp` prints, in which make has applied its pattern rules to all that its goals need.

Its comments may be in any language. So they are compared with those under `.DEFAULT`, which is never looked at and
never built.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.make.rules import Pattern, Rules, is_special, without_dot_slash
from diametral.formats.make.statements import ASSIGNMENT
from diametral.formats.text.source import line_at

# The first and the last line of a database end in the time, which is never translated.
_STAMP = re.compile(r"(?m)^# [^\n]*[A-Z][a-z]{2} [A-Z][a-z]{2} +[0-9]+ [0-9]{2}:[0-9]{2}:[0-9]{2} [0-9]{4}[^\n]*$")
_DEFINE = re.compile(r"(?ms)^(?:override )?define \S+\n.*?^endef$")
_ENTRY = re.compile(r"(?m)^(?P<name>[^#\t\n].*?)(?P<colons>::?)(?P<sources>(?: .*)?)\n(?P<remarks>(?:#.*\n)*+)")
_ALSO_MAKES = re.compile(r"#  [^:：]+[:：] (.+)")  # No other remark ends in the bare names of files.
_SEVERAL_JOBS = re.compile(r"(?<!\S)-j(?!1\b)")
_FEWEST_REMARKS = 3  # Make tells of each file whether it sought a rule for it, its time, and whether it was built.
# The most words that are tried as one name with spaces. It keeps the time for a long list linear.
_MOST_WORDS_IN_A_NAME = 12


class _Entry(NamedTuple):
    name: str
    sources: str
    has_two_colons: bool
    remarks: list[str]
    has_recipe: bool

    @property
    def is_pattern(self) -> bool:
        return "%" in self.name and len(self.remarks) < _FEWEST_REMARKS


def is_database(text: str) -> bool:
    return "# GNU Make " in text and bool(re.search(r"(?m)^# GNU Make [0-9]", text) and _STAMP.search(text))


def runs_in(text: str) -> list["MakeCall"]:
    """The outermost make, which prints last; then those that it started. Make also prints before it starts anew.

    Those that a parallel make starts are left out, since they print into each other's lines.
    """
    stamps = list(_STAMP.finditer(text))
    bodies = (text[first.end() : last.start()] for first, last in pairwise(stamps))
    runs = [MakeCall(body) for body in bodies if "\nMAKE_VERSION " in body and "\nMAKELEVEL " in body]
    if not runs or "\nMAKE_VERSION " in text[stamps[-1].end() :] or runs[-1].level > min(run.level for run in runs):
        raise DiametralError(f"line {line_at(text, len(text.rstrip()))}: make's database breaks off here")
    runs = [runs[-1], *(run for run in runs[:-1] if run.level > runs[-1].level)]
    parallel = [run.level for run in runs if run.is_parallel]
    return [run for run in runs if run.level <= min(parallel, default=run.level)]


def has_mixed_runs(text: str, runs: list["MakeCall"]) -> bool:
    """Whether `runs_in` left some out, since a parallel make started them."""
    return any(run.is_parallel and f"\nMAKELEVEL := {run.level + 1}\n" in text for run in runs)


@dataclass
class MakeCall:
    """The database of one call of make."""

    text: str

    def variable(self, name: str) -> str:
        found = re.search(rf"\n{re.escape(name)} :?= (.*)", self.text)
        return found[1].strip() if found else ""

    @cached_property
    def level(self) -> int:
        level = self.variable("MAKELEVEL")
        return int(level) if re.fullmatch("[0-9]{1,9}", level) else 0

    @property
    def is_parallel(self) -> bool:
        return bool(_SEVERAL_JOBS.search(self.variable("MAKEFLAGS")))

    @cached_property
    def _entries(self) -> list[_Entry]:
        return list(_entries(_DEFINE.sub("", self.text), self.variable(".RECIPEPREFIX")[:1] or "\t"))

    @cached_property
    def _unvisited(self) -> list[str]:
        """What make says of a file that it has not looked at: on the search for a rule, and on building it."""
        for entry in self._entries:
            if entry.name == ".DEFAULT":
                return [entry.remarks[0], entry.remarks[2]]
        raise DiametralError("make's database has no list of files")

    @property
    def asked(self) -> str:
        return self.variable("MAKECMDGOALS") or self.variable(".DEFAULT_GOAL")

    @cached_property
    def goals(self) -> list[str]:
        known = {entry.name for entry in self._entries}
        goals = list(map(without_dot_slash, _names(self.asked, known)))
        if not goals or not known.issuperset(goals):
            raise DiametralError("make found no goal; mend the error that it printed, or name one to make")
        for entry in self._entries:
            if entry.name in goals and self._unvisited[1] in entry.remarks:
                raise DiametralError(
                    f"make stopped before it had finished {quoted(entry.name)}, so rules may be missing; "
                    "mend the error that it printed, or let it go on, and in English: LC_ALL=C make -kBnp"
                )
        return goals

    @cached_property
    def steps(self) -> int:
        """How many recipes it would run."""
        files = (entry for entry in self._entries if not entry.is_pattern)
        return sum(entry.has_recipe and self._unvisited[1] not in entry.remarks for entry in files)

    def rules(self) -> Rules:
        rules = Rules(goals=self.goals)
        known = {entry.name for entry in self._entries}
        for entry in self._entries:
            sources = [name for name in _names(entry.sources, known) if name != "|"]
            if entry.is_pattern:
                form = (tuple(entry.name.split()), tuple(sources))
                is_built_in = not re.search("[0-9]", "".join(entry.remarks))  # The others have the number of a line.
                rules.patterns.append(Pattern(*form, entry.has_recipe, entry.has_two_colons, is_built_in))
            elif entry.name == ".PHONY":
                rules.settled.update(sources)
            elif entry.name == ".NOTPARALLEL":
                rules.serial.update(sources or [None])
            elif not is_special(entry.name):
                rules.add([entry.name], sources)
                for others in filter(None, map(_ALSO_MAKES.fullmatch, entry.remarks)):
                    if known.issuperset(names := list(_names(others[1], known))):
                        rules.groups.append([entry.name, *names])
                rules.with_recipe.update([entry.name] * entry.has_recipe)
                if entry.has_recipe or self._unvisited[0] not in entry.remarks:
                    rules.settled.add(entry.name)
        return rules


def _entries(text: str, recipe_prefix: str) -> Iterator[_Entry]:
    """Each is a rule, some remarks, and perhaps a recipe. A variable's line may look like a rule, but lacks those."""

    def is_entry(found: re.Match[str]) -> bool:
        is_pattern = "%" in found["name"] and not (ASSIGNMENT.match(found[0]) or ASSIGNMENT.match(found["sources"]))
        return is_pattern or found["remarks"].count("\n") >= _FEWEST_REMARKS

    found = list(filter(is_entry, _ENTRY.finditer(text)))
    starts = [*(entry.start() for entry in found), len(text)]
    for entry, end in zip(found, starts[1:], strict=True):
        has_recipe = any(text.find(f"\n{prefix}", entry.end() - 1, end) >= 0 for prefix in {"\t", recipe_prefix})
        yield _Entry(
            entry["name"], entry["sources"], entry["colons"] == "::", entry["remarks"].splitlines(), has_recipe
        )


def _names(text: str, known: set[str]) -> Iterator[str]:
    """Make does not mark a space within a name, but each name has an entry of its own."""
    words, start = text.split(), 0
    while start < len(words):
        ends = range(min(len(words), start + _MOST_WORDS_IN_A_NAME), start, -1)
        end = next((end for end in ends if " ".join(words[start:end]) in known), start + 1)
        yield " ".join(words[start:end])
        start = end
