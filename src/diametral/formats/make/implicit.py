"""Which pattern rule makes a name that has no recipe. This follows "Implicit Rule Search Algorithm" in make's manual.

A rule applies if its sources exist. Those that the rules name do; of others, only the makefile's folder can tell.
"""

import os
import posixpath
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from diametral._limits import check
from diametral._text import quoted
from diametral.formats.make.rules import OnlyMakeKnows, Pattern, Rules, is_written_by_hand, stem_of, without_dot_slash

RuleChain = dict[str, list[str]]  # A name, and those between it and the files that exist; each with its sources.


class Match(NamedTuple):
    """A pattern rule as it is for one name."""

    rule: Pattern
    sources: list[str]
    stem_length: int
    targets: list[str]


class Folder:
    """Tells which files are there, and opens none. Without a path, there are none."""

    def __init__(self, path: str | None) -> None:
        self.path = path
        self._entries = cache(self._list)

    def __contains__(self, name: str) -> bool:
        inner, slash, last = name.rpartition("/")
        return last in self._entries(inner + slash) if last else bool(self._entries(name))

    def _list(self, inner: str) -> frozenset[str]:
        try:
            return frozenset(() if self.path is None else os.listdir(os.path.join(self.path, inner)))
        except OSError:
            return frozenset()


class Search:
    """`search_path` has the folders of `VPATH` and `vpath`. Make renames a file that it finds there."""

    def __init__(self, rules: Rules, folder: Folder, search_path: Sequence[str] = ()) -> None:
        self._rules, self._folder, self._search_path = rules, folder, search_path
        self._named = rules.names.keys() | rules.mentioned
        self._impossible: set[str] = set()
        self._by_ending: dict[tuple[str, bool], list[Pattern]] = {}
        self._has_groups = any(len(rule.targets) > 1 for rule in rules.patterns)
        self.has_seen_sources = False

    def complete(self, roots: Iterable[str]) -> tuple[RuleChain, list[str]]:
        """All that the roots need, with the sources of each; and those names for which no rule was found."""
        found: RuleChain = {}
        chosen: RuleChain = {}
        first_choices: dict[str, RuleChain | None] = {}
        waiting = list(roots)[::-1]
        while waiting:
            if (name := waiting.pop()) in found:
                continue
            self._exists(name)
            if name not in self._rules.settled and name not in chosen:
                first_choices[name] = self.chain(name)
                chosen |= first_choices[name] or {}
            if name in chosen:
                self._note_group(name, chosen[name])
            own, implied = self._rules.sources.get(name, []), chosen.get(name, [])
            if name in self._rules.unsure and not set(own).issuperset(implied):
                raise OnlyMakeKnows(f"only make can tell whether a pattern rule applies to {quoted(name)}")
            found[name] = implied + own
            waiting += found[name][::-1]
            check("elements", len(found), "the order", exact=False)
        self._check_choices(first_choices, found)
        return found, [name for name, chain in first_choices.items() if chain is None]

    def _note_group(self, name: str, sources: list[str]) -> None:
        """A pattern rule with several targets makes them all at once."""
        matches = self.matches(name) if self._has_groups else ()
        self._rules.groups += [match.targets for match in matches if match.sources == sources][:1]

    def _check_choices(self, choices: dict[str, RuleChain | None], found: RuleChain) -> None:
        """Once make has met a name, it takes it to exist. So a choice may depend on what was built before."""
        between = found.keys() - self._named
        self._named |= between
        self._impossible.clear()
        for name, first in choices.items() if between else ():
            if ((self.chain(name) or {}).get(name)) != (first or {}).get(name):
                raise OnlyMakeKnows(f"several pattern rules could make {quoted(name)}, and only make can tell which")

    def chain(self, name: str, in_use: tuple[Pattern, ...] = ()) -> RuleChain | None:
        """By the first rule whose sources exist, or else by the first whose sources can be made."""
        matches = self.matches(name, in_use)
        for match in matches:
            if all(map(self._exists, match.sources)):
                return {name: match.sources}
        for match in matches:
            if not match.rule.is_terminal and (chain := self._made(match, in_use)) is not None:
                return {name: match.sources} | chain
        return None

    def _made(self, match: Match, in_use: tuple[Pattern, ...]) -> RuleChain | None:
        check("nesting", len(in_use), "a chain of pattern rules", exact=False)
        chain: RuleChain = {}
        for source in match.sources:
            if self._exists(source):
                continue
            if source in self._impossible or (further := self.chain(source, (*in_use, match.rule))) is None:
                self._impossible.add(source)
                check("elements", len(self._impossible), "the search among pattern rules", exact=False)
                return None
            chain |= further
        return chain

    def matches(self, name: str, in_use: tuple[Pattern, ...] = ()) -> list[Match]:
        """The rules to try, those with the shortest stem first."""
        rules = self._rules_for(name[-1:], is_between=bool(in_use))
        found = [match for rule in rules for match in _matches(rule, name) if rule not in in_use]
        if any("%" not in match.rule.targets for match in found):
            found = [match for match in found if not match.rule.fits_any_name]
        return sorted((match for match in found if match.rule.has_recipe), key=lambda match: match.stem_length)

    def _rules_for(self, last_letter: str, *, is_between: bool) -> list[Pattern]:
        """A quick choice. A rule with sources and no recipe only cancels another."""
        if (last_letter, is_between) not in self._by_ending:
            self._by_ending[last_letter, is_between] = [
                rule
                for rule in self._rules.patterns
                if (rule.has_recipe or not rule.sources)
                and any(target.endswith((last_letter, "%")) for target in rule.targets)
                and not (is_between and rule.fits_any_name)
            ]
        return self._by_ending[last_letter, is_between]

    def _exists(self, name: str) -> bool:
        is_there = name in self._folder
        self.has_seen_sources |= is_there and name not in self._rules.sources
        for other in () if is_there else (without_dot_slash(f"{x.rstrip('/')}/{name}") for x in self._search_path):
            if other != name and (other in self._named or other in self._folder):
                raise OnlyMakeKnows(f"by its search path, {quoted(name)} may be {quoted(other)}")
        return is_there or name in self._named

    def presumed_sources(self, name: str) -> list[str]:
        """For a makefile that is read apart from its sources: those that the name needs, if one rule alone makes it."""
        matches = self.own_matches(name)
        if not matches:
            return []
        sources = matches[0].sources
        may_be_a_task = name in self._rules.sources and not posixpath.splitext(name)[1]
        may_need_no_rule = may_be_a_task or is_written_by_hand(name)
        is_open = len(matches) > 1 or matches[0].rule.fits_any_name or bool(self._search_path)
        if may_need_no_rule or is_open or any(x not in self._named and self.own_matches(x) for x in sources):
            raise self.depends_on_files(name)
        self._note_group(name, sources)
        return sources

    def own_matches(self, name: str) -> list[Match]:
        return [match for match in self.matches(name) if not match.rule.is_built_in]

    def depends_on_files(self, name: str) -> OnlyMakeKnows:
        missing = next(x for match in self.own_matches(name) for x in match.sources if x not in self._named)
        return OnlyMakeKnows(f"the rule for {quoted(name)} depends on whether {quoted(missing)} exists")


def _matches(rule: Pattern, name: str) -> Iterator[Match]:
    """A pattern without a slash is for the last part of a name. The folder then goes before each source."""
    for target in rule.targets:
        if name.endswith(target[target.find("%") + 1 :]):
            cut = 0 if "/" in target else name.rfind("/", 0, -1) + 1
            if (stem := stem_of(name[cut:], target)) is not None and (stem or cut):
                sources = [name[:cut] + x.replace("%", stem, 1) if "%" in x else x for x in rule.sources]
                targets = [name[:cut] + x.replace("%", stem, 1) for x in rule.targets]
                yield Match(rule, list(map(without_dot_slash, sources)), cut + len(stem), targets)
