"""A makefile from top to bottom, as make reads it: the rules that hold, with their variables expanded.

Where only make can decide a condition, both branches are followed. They must give the same rules, and a variable in
which they differ is unknown from then on.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

from diametral._text import quoted
from diametral.formats.make.rules import IDLE_TARGETS, OnlyMakeKnows, is_special, without_dot_slash
from diametral.formats.make.variables import Variables, VariableValue, arguments, masked
from diametral.formats.text.source import lines_of

_MODIFIERS = r"(?P<modifiers>(?:(?:export|override|private)\s+)*)"
_OPERATOR = r"(?P<operator>:{0,3}=|[+?!]=)"
ASSIGNMENT = re.compile(rf"\s*{_MODIFIERS}(?P<name>[^\s:=;]+?)\s*{_OPERATOR}[ \t]*(?P<value>.*)")
_DEFINE = re.compile(rf"\s*{_MODIFIERS}define\s+(?P<name>[^\s:=]+?)\s*{_OPERATOR}?\s*")
_RULE = re.compile(r"((?:\\.|(?<!\S)[A-Za-z]:[\\/]|[^:=\\])+?)(&?::?)((?:\\.?|[^;\\])*+)(;.*)?")
_STATIC = re.compile(r"\s*([^\s:]*%[^\s:]*)\s*:(.*)")
_CONDITIONS = ("ifdef", "ifndef", "ifeq", "ifneq")
_QUOTED_PAIR = re.compile(r"""(["'])(.*?)\1\s*(["'])(.*?)\3""")
_INCLUDE_IF_THERE = re.compile(r"[-s]?include\s+\$\(wildcard\s((?:[^()]|\([^()]*\))*)\)")
_CHANGES_THE_READING = re.compile(r"\$[({](?:eval|guile|call\s+eval)\b|\.RECIPEPREFIX|\.EXTRA_PREREQS")
_NO_BUILT_IN_RULES = re.compile(r"(?<!\S)(?:-[a-zA-Z]*[rR]|--no-builtin-)")
_SPECIALS_THAT_COUNT = (
    ".PHONY", ".SUFFIXES", ".SECONDEXPANSION", ".INTERMEDIATE", ".SECONDARY", ".PRECIOUS", ".NOTPARALLEL",
)  # fmt: skip


class Rule(NamedTuple):
    """`pattern` is the middle part of a static pattern rule."""

    line: int
    targets: list[str]
    sources: list[str]
    pattern: str | None = None
    has_two_colons: bool = False
    recipe: Literal["no", "maybe", "yes"] = "no"
    is_grouped: bool = False


class Directive(NamedTuple):
    """An optional include, `vpath` with its folders, the flag against built-in rules, or a mere mention of names."""

    line: int
    kind: Literal["-include", "vpath", "-r", "mention"]
    words: list[str]


def joined_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each with its number, joined where a backslash continues it."""
    pieces: list[str] = []
    for number, line in enumerate(lines_of(text + "\n"), 1):
        line = line.lstrip() if pieces else line
        bare = line.rstrip()
        if (len(bare) - len(bare.rstrip("\\"))) % 2:
            pieces.append(bare[:-1].rstrip() or bare[:-1])
        else:
            yield number - len(pieces), " ".join([*filter(None, pieces), line])
            pieces = []


def without_comment(line: str) -> str:
    if "#" not in line:
        return line
    try:
        found = re.search(r"(?<!\\)#", masked(line))
    except OnlyMakeKnows:  # The comment itself may hold `$(`.
        found = re.search(r"(?<!\\)#", line)
    return line[: found.start()] if found else line


class Statements:
    """Reads the text at once. `rules`, `directives` and `variables` are then as they stand at its end."""

    def __init__(self, text: str) -> None:
        self.rules: list[Rule] = []
        self.directives: list[Directive] = []
        self.variables = Variables()
        self._lines, self._number = joined_lines(text), 0
        # Whether a line with a tab belongs to a recipe; None if that depends on a condition.
        self._is_in_rule: bool | None = False
        self._is_rule_kept = False
        self._open_doubts = 0
        try:
            if ending := self._block(is_active=True):
                raise OnlyMakeKnows(f"{quoted(ending)} belongs to no condition")
        except OnlyMakeKnows as doubt:
            raise OnlyMakeKnows(f"line {self._number}: {doubt}") from None

    def _block(self, *, is_active: bool) -> str | None:
        """Read up to the `else` or `endif` that ends this branch, and return that line."""
        for number, line in self._lines:
            self._number = number
            if line.startswith("\t") and self._is_in_rule is not False and line.strip():
                if is_active:
                    self._recipe()
                continue
            line = without_comment(line)
            word = "".join(line.split(None, 1)[:1])
            if not word:
                continue
            if is_active and (found := _CHANGES_THE_READING.search(line)):
                raise OnlyMakeKnows(f"only make can tell what {quoted(line[found.start() :])} does")
            if assigned := ASSIGNMENT.fullmatch(masked(line) if is_active else line):
                if is_active:
                    self._assign(line, assigned, line[assigned.start("value") :].replace("\\#", "#"))
            elif defined := _DEFINE.fullmatch(line):
                body = self._body_of_define(is_active=is_active)
                if is_active:
                    self._assign(line, defined, body)
            elif word in ("else", "endif"):
                return line.strip()
            elif word in _CONDITIONS:
                self._condition(line.strip(), is_active=is_active)
            elif is_active:
                self._rule_or_directive(word, line.strip())
        return None

    def _assign(self, line: str, found: re.Match[str], value: str) -> None:
        name = self.variables.expand(line[slice(*found.span("name"))]).strip()
        self.variables.assign(name, found["operator"] or "=", value, overrides="override" in found["modifiers"])
        if name in ("MAKEFLAGS", "GNUMAKEFLAGS") and _NO_BUILT_IN_RULES.search(value):
            self.directives.append(Directive(self._number, "-r", []))
        self._is_in_rule = False

    def _body_of_define(self, *, is_active: bool) -> str:
        body: list[str] = []
        depth = 1
        for _, line in self._lines:
            if not line.startswith("\t"):
                word = "".join(without_comment(line).split(None, 1)[:1])
                depth += (word == "define") - (word == "endef")
            if not depth:
                return "\n".join(body)
            if is_active and (found := _CHANGES_THE_READING.search(line)):
                raise OnlyMakeKnows(f"only make can tell what {quoted(line[found.start() :])} does")
            body.append(line)
        raise OnlyMakeKnows("this 'define' has no 'endef'")

    def _condition(self, line: str, *, is_active: bool) -> None:
        number = self._number
        try:
            holds = is_active and self._holds(line)
        except OnlyMakeKnows:
            self._both_branches(line, number)
        else:
            self._second_branch(self._block(is_active=holds), number, is_active=is_active and not holds)

    def _holds(self, line: str) -> bool:
        word, rest = [*line.split(None, 1), ""][:2]
        if word in ("ifdef", "ifndef"):
            return bool(self.variables.known(self.variables.expand(rest).strip()).text) == (word == "ifdef")
        if pair := _QUOTED_PAIR.fullmatch(rest):
            left, right = pair[2], pair[4]
        elif rest[:1] + rest[-1:] == "()" and len(sides := arguments(rest[1:-1], 2)) == 2:
            left, right = sides[0].rstrip(), sides[1].lstrip()
        else:
            raise OnlyMakeKnows("the condition is not understood")
        return (self.variables.expand(left) == self.variables.expand(right)) == (word == "ifeq")

    def _second_branch(self, ending: str | None, number: int, *, is_active: bool) -> None:
        match (ending or "").split(None, 1):
            case ["endif"]:
                return None
            case ["else"] if self._block(is_active=is_active) == "endif":
                return None
            case ["else", further] if further.split()[0] in _CONDITIONS:
                return self._condition(further, is_active=is_active)
        self._number = number
        raise OnlyMakeKnows("this condition is not closed by a plain 'endif'")

    def _both_branches(self, line: str, number: int) -> None:
        """A branch may add to the recipe of the last rule, so that one is compared too."""
        kept_rules, kept_directives = max(len(self.rules) - 1, 0), len(self.directives)
        last_rule, values = self.rules[kept_rules:], dict(self.variables.values)
        context = self._is_in_rule, self._is_rule_kept
        self._open_doubts += 1

        ending = self._block(is_active=True)
        rules, directives = self.rules[kept_rules:], self.directives[kept_directives:]
        first_values, first_context = self.variables.values, (self._is_in_rule, self._is_rule_kept)

        self.rules[kept_rules:], self.variables.values = last_rule, values
        del self.directives[kept_directives:]
        self._is_in_rule, self._is_rule_kept = context
        self._second_branch(ending, number, is_active=True)

        self._open_doubts -= 1
        self.variables.merge(first_values, number)
        if first_context != (self._is_in_rule, self._is_rule_kept) and (
            first_context[0] is not False or self._is_in_rule is not False
        ):
            self._is_in_rule = None
        self.directives += directives  # Later checks refuse an include or a folder that would count.
        others = self.rules[kept_rules:]
        has_flag = any(each.kind == "-r" for each in self.directives[kept_directives:])
        if has_flag or list(map(_graph_of, rules)) != list(map(_graph_of, others)):
            self._number = number
            raise OnlyMakeKnows(f"its rules depend on {quoted(line)}, which only make can decide")
        self.rules[kept_rules:] = [
            rule if rule.recipe == other.recipe else rule._replace(recipe="maybe")
            for rule, other in zip(rules, others, strict=True)
        ]

    def _recipe(self) -> None:
        if self._is_in_rule is None:
            raise OnlyMakeKnows("a condition decides whether this line belongs to a recipe")
        if self._is_rule_kept:
            self.rules[-1] = self.rules[-1]._replace(recipe="yes")

    def _rule_or_directive(self, word: str, line: str) -> None:
        self._is_in_rule = False
        if existing := _INCLUDE_IF_THERE.fullmatch(line):
            self.directives.append(Directive(self._number, "-include", self._names(existing[1])))
        elif word in ("-include", "sinclude"):
            self.directives.append(Directive(self._number, "-include", self._names(line[len(word) :])))
        elif word == "vpath":
            folders = re.split(r"[\s:]+", self.variables.expand(line).strip())[2:]
            self.directives.append(Directive(self._number, "vpath", folders))
        elif word in ("include", "load", "-load", "undefine"):
            raise OnlyMakeKnows(f"only make can tell what {quoted(line)} does")
        elif word in ("export", "unexport") or (self._open_doubts and re.match(r"\$[({]error\s", line)):
            pass
        elif found := _RULE.fullmatch(masked(line)):
            if ASSIGNMENT.fullmatch(found[3]):  # It sets a variable for the recipes of these targets.
                with suppress(OnlyMakeKnows):
                    self.directives.append(Directive(self._number, "mention", self._names(line[: found.end(1)])))
            else:
                self._rule(line, found)
        elif "$" not in line or self.variables.expand(line).strip():
            raise OnlyMakeKnows(f"{quoted(line)} is not of the form 'target: sources'")

    def _rule(self, line: str, found: re.Match[str]) -> None:
        targets = self._names(line[: found.end(1)])
        self._is_in_rule = True
        self._is_rule_kept = any(target in _SPECIALS_THAT_COUNT or not is_special(target) for target in targets)
        if not self._is_rule_kept:
            if found[3].strip() and not set(IDLE_TARGETS).issuperset(targets):
                raise OnlyMakeKnows(f"{quoted(targets[0])} is none of GNU make's special targets")
            return
        rest, pattern = self.variables.expand(line[slice(*found.span(3))]), None
        if static := _STATIC.fullmatch(rest):
            pattern, rest = without_dot_slash(static[1]), static[2]
        sources = _words(rest.replace("|", " "))
        rule = Rule(self._number, targets, sources, pattern, "::" in found[2], is_grouped="&" in found[2])
        self.rules.append(rule._replace(recipe="yes") if found[4] else rule)
        goal = self.variables.values[".DEFAULT_GOAL"]
        if not (goal.text or goal.doubt or "%" in "".join(targets)):
            goals = [name for name in map(without_dot_slash, targets) if not name.startswith(".") or "/" in name]
            self.variables.values[".DEFAULT_GOAL"] = VariableValue("".join(goals[:1]))

    def _names(self, text: str) -> list[str]:
        return _words(self.variables.expand(text))


def _graph_of(rule: Rule) -> Rule:
    return rule._replace(line=0, recipe="no")


def _words(text: str) -> list[str]:
    """A backslash keeps a space in a name. Where a variable brings in the signs of a rule, make reads on otherwise."""
    if re.search(r"(?<!\\)(?:;|:(?!\S))", text):
        raise OnlyMakeKnows(f"{quoted(text.strip())} is not a list of names")
    if "\\" not in text:
        return text.split()
    return [re.sub(r"\\([ #:;])", r"\1", word) for word in re.findall(r"(?:\\ |\S)+", text)]
