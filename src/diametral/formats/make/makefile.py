"""From a makefile's statements to its graph: static pattern rules, suffix rules and pattern rules are applied."""

import glob
import re
from collections.abc import Iterator

from diametral._limits import check
from diametral._text import FEW_EXAMPLES, listed, quoted, which_lines
from diametral.formats.make.implicit import Folder, RuleChain, Search
from diametral.formats.make.rules import (
    SUFFIXES,
    OnlyMakeKnows,
    Pattern,
    Rules,
    built_in_patterns,
    is_special,
    stem_of,
    without_dot_slash,
)
from diametral.formats.make.statements import Rule, Statements

# Wildcards, a home folder, a member of an archive, a library that make looks for, and an escaped '%'.
_NO_PLAIN_NAME = re.compile(r"[*?]|\[.+\]|\A~|\A[^(]+\(|\A-l|\\%")


def graph_of(statements: Statements, folder: Folder, notes: list[str]) -> tuple[Rules, RuleChain]:
    """The rules, and each name with all its sources."""
    rules = _rules_of(statements, notes)
    search = Search(rules, folder, _search_path(statements))
    graph, without_rule = search.complete(rules.names)
    if search.has_seen_sources:
        for name in without_rule:  # Make would stop here, and the rule that is meant would be missing.
            if name not in folder and name not in rules.sources and search.own_matches(name):
                raise search.depends_on_files(name)
    else:
        presumed = {name: sources for name in without_rule if (sources := search.presumed_sources(name))}
        if new := [x for sources in presumed.values() for x in sources if x not in graph]:
            notes.append(
                f"its sources are not beside it; its pattern rules need {listed(dict.fromkeys(new), FEW_EXAMPLES)}"
            )
        graph |= {name: sources + graph[name] for name, sources in presumed.items()}
    _check_includes(statements, rules, search, folder)
    rules.with_recipe = graph.keys() - set(without_rule) | rules.unsure
    return rules, graph


def plain_graph_of(statements: Statements) -> tuple[Rules, RuleChain]:
    """For what a compiler wrote. Each name is a file's, and keeps its spelling unless the file has both."""
    spelled = {name for rule in statements.rules for name in rule.targets + rule.sources}
    plain = {name: bare for name in spelled if (bare := without_dot_slash(name)) != name and bare in spelled}
    rules = Rules()
    for rule in statements.rules:
        rules.add(*([plain.get(name, name) for name in names] for names in (rule.targets, rule.sources)))
        check("elements", len(rules.names), "the order", exact=False)
    return rules, rules.sources


def is_plain(statements: Statements) -> bool:
    """Whether it only lists sources, as a compiler does, and so is a part of a makefile at most."""
    return not statements.directives and not any(
        rule.recipe != "no" or rule.pattern or any("%" in name or is_special(name) for name in rule.targets)
        for rule in statements.rules
    )


def _rules_of(statements: Statements, notes: list[str]) -> Rules:
    rules, all_rules = Rules(), list(_checked(statements.rules))
    mentions = (name for each in statements.directives if each.kind == "mention" for name in each.words)
    rules.mentioned.update(map(without_dot_slash, mentions))
    with_built_in = not any(each.kind == "-r" for each in statements.directives)
    suffixes = _suffixes(all_rules, with_built_in)
    suffix_rules, own_suffix_rules = {a + b for a in suffixes for b in ["", *suffixes]}, set()
    patterns: dict[tuple[object, ...], Pattern] = {}
    idle = []
    for rule in all_rules:
        if "%" in rule.targets[0]:
            pattern = Pattern(tuple(rule.targets), tuple(rule.sources), rule.recipe == "yes", rule.has_two_colons)
            for target in pattern.targets:  # It takes the place of an earlier rule only if that has one target.
                patterns.pop(((target,), pattern.sources), None)
            patterns[pattern[:2] if len(pattern.targets) == 1 else pattern] = pattern
            idle += [rule.line] * (rule.recipe == "no" and any("%" not in name for name in rule.sources))
            continue
        if own := suffix_rules.intersection(rule.targets):
            if rule.sources or rule.recipe != "yes":
                raise OnlyMakeKnows(f"line {rule.line}: a suffix rule is read only with a recipe, and without sources")
            own_suffix_rules |= own
        if ".NOTPARALLEL" in rule.targets:
            rules.serial.update(rule.sources or [None])
        if any(map(is_special, rule.targets)) and ".SUFFIXES" not in rule.targets:
            rules.mentioned.update(rule.sources)
        _add(rules, rule._replace(targets=[x for x in rule.targets if not (x in own or is_special(x))]))
    # Each rule with two colons stands alone. Without a recipe it may get a pattern rule's, whatever the others have.
    alone = {name for rule in all_rules if rule.has_two_colons and rule.recipe != "yes" for name in rule.targets}
    phony = {name for rule in all_rules if ".PHONY" in rule.targets for name in rule.sources}
    rules.unsure |= alone & rules.names.keys()
    rules.settled = (rules.settled - alone) | phony
    for pattern in built_in_patterns(suffixes, own_suffix_rules, with_built_in=with_built_in):
        patterns.setdefault(pattern[:2], pattern)
    rules.patterns = list(patterns.values())
    notes += [f"to make, a pattern rule without a recipe adds no source ({which_lines(idle)})"] * bool(idle)
    goal = statements.variables.value_of(".DEFAULT_GOAL").strip()
    rules.goals = [without_dot_slash(goal)] * bool(goal)
    if not rules.names.keys() >= set(rules.goals):
        raise OnlyMakeKnows(f"its default goal {quoted(goal)} has no rule of its own")
    return rules


def _checked(rules: list[Rule]) -> Iterator[Rule]:
    """The rules with their names as make has them."""
    expands_twice = False
    for rule in rules:
        targets, sources = (list(map(without_dot_slash, names)) for names in (rule.targets, rule.sources))
        expands_twice |= ".SECONDEXPANSION" in targets
        odd = [name for name in targets + sources if _NO_PLAIN_NAME.search(name) or (expands_twice and "$" in name)]
        odd += [".WAIT"] if ".WAIT" in sources and "%" in targets[0] else []
        if odd:
            raise OnlyMakeKnows(f"line {rule.line}: only make can tell what {quoted(odd[0])} stands for")
        if len(kinds := {"%" in name for name in targets}) > 1 or (True in kinds and rule.pattern):
            raise OnlyMakeKnows(f"line {rule.line}: patterns and plain targets are mixed")
        if True in kinds and rule.recipe == "maybe":
            raise OnlyMakeKnows(f"line {rule.line}: a condition decides whether this pattern rule has a recipe")
        yield rule._replace(targets=targets, sources=sources)


def _suffixes(rules: list[Rule], with_built_in: bool) -> list[str]:
    """`.SUFFIXES` adds to make's own list, or empties it."""
    changes = [rule.sources for rule in rules if ".SUFFIXES" in rule.targets]
    suffixes = list(SUFFIXES) if with_built_in or changes else []
    for more in changes:
        suffixes = suffixes + more if more else []
    return list(dict.fromkeys(suffixes))


def _add(rules: Rules, rule: Rule) -> None:
    if rule.pattern is None and rule.targets:
        rules.add(rule.targets, rule.sources)
    for target in rule.targets if rule.pattern else ():
        if (stem := stem_of(target, str(rule.pattern))) is None:
            raise OnlyMakeKnows(f"line {rule.line}: {quoted(target)} does not fit the pattern {quoted(rule.pattern)}")
        rules.add([target], [without_dot_slash(name.replace("%", stem, 1)) for name in rule.sources])
    check("elements", len(rules.names), "the order", exact=False)
    if rule.is_grouped:
        rules.groups.append(rule.targets)
    if rule.recipe != "no":
        (rules.settled if rule.recipe == "yes" else rules.unsure).update(rule.targets)


def _search_path(statements: Statements) -> list[str]:
    variables = statements.variables
    general = re.findall(r"[^\s:]+", variables.value_of("VPATH")) if "VPATH" in variables.values else []
    return general + [folder for each in statements.directives if each.kind == "vpath" for folder in each.words]


def _check_includes(statements: Statements, rules: Rules, search: Search, folder: Folder) -> None:
    """Make passes over an optional include only if the file is not there, and no rule makes it."""
    for line, kind, names in statements.directives:
        for name in map(without_dot_slash, names if kind == "-include" else ()):
            may_be_there = folder.path is None or glob.glob(name, root_dir=folder.path) or name.startswith("~")
            if may_be_there or name in rules.sources or search.own_matches(name):
                raise OnlyMakeKnows(f"line {line}: it includes {quoted(name)}, which may hold further rules")
