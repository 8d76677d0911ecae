"""Make's variables and functions, and the expansion of text. A value may be unknown, as that of `$(shell …)` is."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from diametral._limits import check
from diametral._text import quoted
from diametral.formats.make.rules import OnlyMakeKnows, stem_of

_MOST_DIGITS = 9  # In the number of a word. No list has more words, and make may not count further.
# Make sets these itself, so `?=` leaves them alone and `+=` adds to a value that is not in the file.
_SET_BY_MAKE = """AR ARFLAGS AS CC CO CPP CTANGLE CURDIR CWEAVE CXX F77 F77FLAGS FC GET LD LEX LINT M2C MAKE
    MAKEFILE_LIST MAKEFLAGS MAKEINFO MAKELEVEL OBJC OUTPUT_OPTION PC RM SHELL SUFFIXES TANGLE TEX TEXI2DVI WEAVE YACC"""
_CALL = re.compile(r"([a-z-]+)\s+(.*)", re.DOTALL)
_CLOSING = {"(": ")", "{": "}"}
# Variables that double each other could be expanded for ever. Large hand-written makefiles take a few thousand steps.
_MOST_STEPS = 1_000_000


def patsubst(pattern: str, replacement: str, text: str) -> str:
    if "%" not in pattern or "\\" in pattern + replacement:
        raise OnlyMakeKnows("a substitution without '%', or with a backslash, is not read here")
    stems = ((word, stem_of(word, pattern)) for word in text.split())
    changed = (word if stem is None else replacement.replace("%", stem, 1) for word, stem in stems)
    return " ".join(changed if replacement else filter(None, changed))


def _filtered(patterns: str, text: str, *, keep: bool) -> str:
    plain = {pattern for pattern in patterns.split() if "%" not in pattern}
    wild = [pattern for pattern in patterns.split() if "%" in pattern]

    def fits(word: str) -> bool:
        return word in plain or any(stem_of(word, pattern) is not None for pattern in wild)

    return " ".join(word for word in text.split() if fits(word) == keep)


def _suffix(name: str) -> str:
    _, dot, end = name.rpartition("/")[2].rpartition(".")
    return dot + end if dot else ""


def _word(number: str, text: str) -> str:
    if not (number.strip().isdecimal() and len(number) <= _MOST_DIGITS and int(number)):
        raise OnlyMakeKnows("the function 'word' needs a number from 1")
    return "".join(text.split()[int(number) - 1 : int(number)])


# Each with the number of its arguments. Further commas belong to the last.
FUNCTIONS: dict[str, tuple[int, Callable[..., str]]] = {
    "subst": (3, lambda old, new, text: text.replace(old, new) if old else text + new),
    "patsubst": (3, patsubst),
    "strip": (1, lambda text: " ".join(text.split())),
    "findstring": (2, lambda part, text: part if part in text else ""),
    "filter": (2, lambda patterns, text: _filtered(patterns, text, keep=True)),
    "filter-out": (2, lambda patterns, text: _filtered(patterns, text, keep=False)),
    "sort": (1, lambda text: " ".join(sorted(set(text.split())))),
    "word": (2, _word),
    "words": (1, lambda text: str(len(text.split()))),
    "firstword": (1, lambda text: "".join(text.split()[:1])),
    "lastword": (1, lambda text: "".join(text.split()[-1:])),
    "dir": (1, lambda text: " ".join(word[: word.rfind("/") + 1] or "./" for word in text.split())),
    "notdir": (1, lambda text: " ".join(word.rpartition("/")[2] for word in text.split())),
    "suffix": (1, lambda text: " ".join(filter(None, map(_suffix, text.split())))),
    "basename": (1, lambda text: " ".join(word.removesuffix(_suffix(word)) for word in text.split())),
    "addprefix": (2, lambda prefix, text: " ".join(prefix + word for word in text.split())),
    "addsuffix": (2, lambda suffix, text: " ".join(word + suffix for word in text.split())),
}


class VariableValue(NamedTuple):
    """The text `is_deferred` if it is expanded at each use. `doubt` is the reason why it is not known, if it is not."""

    text: str = ""
    is_deferred: bool = False
    doubt: str = ""
    overrides: bool = False


def references(text: str) -> Iterator[tuple[int, int]]:
    """Where each `$(…)`, `${…}` and `$x` begins and ends."""
    end = 0
    while 0 <= (start := text.find("$", end)) < len(text) - 1:
        opening, end = text[start + 1], start + 2
        depth = int(opening in _CLOSING)
        while depth:
            if (close := text.find(_CLOSING[opening], end)) < 0:
                raise OnlyMakeKnows(f"{quoted(text[start:])} is never closed")
            depth += text.count(opening, end, close) - 1
            end = close + 1
        yield start, end


def masked(text: str) -> str:
    """A text of the same length, in which no sign within a reference is seen."""
    pieces, done = [], 0
    for start, end in references(text):
        pieces += [text[done:start], "\0" * (end - start)]
        done = end
    return "".join(pieces) + text[done:]


def arguments(text: str, most: int) -> list[str]:
    """Cut at the commas that stand outside all brackets."""
    found: list[str] = []
    depth = start = 0
    for sign in re.finditer("[(),]", masked(text)):
        depth += {"(": 1, ")": -1, ",": 0}[sign[0]]
        if sign[0] == "," and not depth and len(found) < most - 1:
            found.append(text[start : sign.start()])
            start = sign.end()
    return [*found, text[start:]]


class Variables:
    def __init__(self) -> None:
        self.values = {name: VariableValue(doubt=f"{name} is set by make itself") for name in _SET_BY_MAKE.split()}
        self.values[".DEFAULT_GOAL"] = VariableValue()
        self._open: list[str] = []
        self._steps = 0

    def assign(self, name: str, operator: str, text: str, *, overrides: bool = False) -> None:
        old = self.values.get(name)
        if old and (operator == "?=" or (old.overrides and not overrides)):
            return
        if operator == "+=" and old:
            more = old if old.doubt else VariableValue(text) if old.is_deferred else self._at_once(text)
            joined = f"{old.text} {more.text}" if old.text and more.text else old.text or more.text
            new = VariableValue(joined, old.is_deferred, more.doubt)
            check("bytes", len(joined), "a variable", exact=False)
        elif operator in ("=", "?=", "+="):
            new = VariableValue(text, is_deferred=True)
        elif operator in (":=", "::="):
            new = self._at_once(text)
        else:
            new = VariableValue(doubt=f"only make can tell what {quoted(f'{name} {operator} {text}')} gives")
        self.values[name] = new._replace(overrides=overrides)

    def _at_once(self, text: str) -> VariableValue:
        try:
            return VariableValue(self.expand(text))
        except OnlyMakeKnows as doubt:
            return VariableValue(doubt=str(doubt))

    def merge(self, others: Mapping[str, VariableValue], line: int) -> None:
        """These values are those after one branch of a condition, and `others` those after the other."""
        for name in self.values.keys() | others.keys():
            both = [self.values.get(name, VariableValue()), others.get(name, VariableValue())]
            if self.values.get(name) != others.get(name):
                doubt = f"{name} depends on the condition in line {line}"
                self.values[name] = VariableValue(doubt=doubt, overrides=any(value.overrides for value in both))

    def known(self, name: str) -> VariableValue:
        if name not in self.values:
            raise OnlyMakeKnows(f"the variable {quoted(name)} is not set in this file before it is used")
        if self.values[name].doubt:
            raise OnlyMakeKnows(self.values[name].doubt)
        return self.values[name]

    def value_of(self, name: str) -> str:
        value = self.known(name)
        if name in self._open:
            raise OnlyMakeKnows(f"the variable {quoted(name)} refers to itself")
        self._open.append(name)
        try:
            return self.expand(value.text) if value.is_deferred else value.text
        finally:
            self._open.pop()

    def expand(self, text: str) -> str:
        pieces, done, size = [], 0, 0
        for start, end in references(text):
            pieces += [text[done:start], self._reference(text[start:end])]
            done, size = end, size + len(pieces[-1])
            check("bytes", size, "a variable", exact=False)
        return "".join(pieces) + text[done:]

    def _reference(self, whole: str) -> str:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise OnlyMakeKnows("its variables take too long to expand")
        if len(whole) == 2:
            return "$" if whole == "$$" else self.value_of(whole[1])
        if call := _CALL.fullmatch(whole[2:-1]):
            if (value := self._function(call[1], call[2])) is None:
                raise OnlyMakeKnows(f"only make can tell what {quoted(whole)} stands for")
            return value
        inner = self.expand(whole[2:-1])
        if not (substitution := re.fullmatch("([^:]*):([^=]*)=(.*)", inner)):
            return self.value_of(inner)
        name, old, new = substitution.groups()
        return patsubst(*((old, new) if "%" in old else (f"%{old}", f"%{new}")), self.value_of(name))

    def _function(self, name: str, text: str) -> str | None:
        """None if the function is not one of those that are read."""
        if name in FUNCTIONS:
            count, function = FUNCTIONS[name]
            given = list(map(self.expand, arguments(text, count)))
            if name in ("subst", "patsubst", "addprefix", "addsuffix"):  # These multiply a text.
                repeats = given[-1].count(given[0]) if name == "subst" else len(given[-1].split())
                check("bytes", repeats * sum(map(len, given[:-1])), "a variable", exact=False)
            return function(*given) if len(given) == count else None
        match name, arguments(text, 3):
            case "info" | "warning", _:
                return ""
            case "if", [test, then, *otherwise]:
                return self.expand(then if self.expand(test.strip()) else "".join(otherwise))
            case "foreach", [variable, words, body]:
                return self._for_each(self.expand(variable).strip(), self.expand(words).split(), body)
        return None

    def _for_each(self, name: str, words: list[str], body: str) -> str:
        before, pieces, size = self.values.get(name), [], 0
        try:
            for word in words:
                self.values[name] = VariableValue(word)
                pieces.append(self.expand(body))
                size += len(pieces[-1])
                check("bytes", size, "a variable", exact=False)
        finally:
            self.values.pop(name, None)
            self.values |= {name: before} if before else {}
        return " ".join(pieces)
