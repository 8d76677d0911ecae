"""What a makefile or a database says: rules for single names, and pattern rules, among them make's own."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from diametral.errors import DiametralError

_SPECIAL = re.compile(r"\.[A-Z_]+")
# GNU make's special targets that do not bear on the graph, and two of automake's.
IDLE_TARGETS = """.DEFAULT .DELETE_ON_ERROR .EXPORT_ALL_VARIABLES .IGNORE .LOW_RESOLUTION_TIME .NOTINTERMEDIATE
    .ONESHELL .POSIX .SILENT .WAIT .MAKE .NOEXPORT""".split()  # noqa: SIM905
SUFFIXES = """.out .a .ln .o .c .cc .C .cpp .p .f .F .m .r .y .l .ym .yl .s .S .mod .sym .def .h .info .dvi .tex
    .texinfo .texi .txinfo .w .ch .web .sh .elc .el""".split()  # noqa: SIM905

# For each suffix, those from which make can build it. The empty one is a program's.
_MADE_FROM = {
    "": ".o .c .cc .C .cpp .p .f .F .m .r .s .S .mod .sh",
    ".o": ".c .cc .C .cpp .p .f .F .m .r .s .S .mod",
    ".c": ".y .l .w",
    ".f": ".F .r",
    ".ln": ".c .y .l",
    ".m": ".ym",
    ".p": ".web",
    ".r": ".l",
    ".s": ".S",
    ".sym": ".def",
    ".dvi": ".tex .texinfo .texi .txinfo",
    ".info": ".texinfo .texi .txinfo",
    ".tex": ".w .web",
}


class OnlyMakeKnows(DiametralError):
    """The text alone does not settle something. That is harmless, unless the graph depends on it."""


class Pattern(NamedTuple):
    """A pattern rule. It `is_terminal` if it has two colons; then its sources must exist, and are not made."""

    targets: tuple[str, ...]
    sources: tuple[str, ...]
    has_recipe: bool = True
    is_terminal: bool = False
    is_built_in: bool = False

    @property
    def fits_any_name(self) -> bool:
        """Make keeps such a rule away from files of a known kind, and from those between two pattern rules."""
        return "%" in self.targets and not self.is_terminal


@dataclass
class Rules:
    """`names` has all the targets and their sources, in the file's sequence.

    No pattern rule is sought for a name that is `settled`: one that has a recipe or is phony, or that make has looked
    at already. A name is `unsure` if it has a recipe only under some condition. Special targets, such as `.PHONY`,
    list further names, which are `mentioned`. One recipe makes all names of a group. A target's `turns` are its
    sources, cut wherever make waits; it waits after each if the target is `serial`, or if None is.
    """

    names: dict[str, None] = field(default_factory=dict)
    sources: dict[str, list[str]] = field(default_factory=dict)
    settled: set[str] = field(default_factory=set)
    with_recipe: set[str] = field(default_factory=set)
    unsure: set[str] = field(default_factory=set)
    mentioned: set[str] = field(default_factory=set)
    patterns: list[Pattern] = field(default_factory=list)
    goals: list[str] = field(default_factory=list)
    groups: list[list[str]] = field(default_factory=list)
    turns: dict[str, list[list[str]]] = field(default_factory=dict)
    serial: set[str | None] = field(default_factory=set)

    def add(self, targets: list[str], listed: list[str]) -> None:
        sources = [name for name in listed if name != ".WAIT"]
        self.names |= dict.fromkeys(sources + targets)
        for target in targets:
            self.sources.setdefault(target, []).extend(sources)
            if len(sources) < len(listed):
                self.turns[target] = [list(names) for waits, names in groupby(listed, ".WAIT".__eq__) if not waits]


def is_special(target: str) -> bool:
    return bool(_SPECIAL.fullmatch(target))


def without_dot_slash(name: str) -> str:
    """To make, `./app` is `app`."""
    return re.sub(r"\A(?:\./+)+(?=[^/])", "", name) if name.startswith("./") else name


def stem_of(name: str, pattern: str) -> str | None:
    """What the `%` of the pattern stands for in the name, if that fits."""
    before, _, after = pattern.partition("%")
    fits = len(name) >= len(before) + len(after) and name.startswith(before) and name.endswith(after)
    return name[len(before) : len(name) - len(after)] if fits else None


def built_in_patterns(suffixes: Sequence[str], own: Container[str], *, with_built_in: bool) -> Iterator[Pattern]:
    """In the sequence in which make tries them. `own` has the makefile's suffix rules.

    A rule without sources or a recipe only marks a kind of file, to which rules for just any name do not apply.
    """
    for source in suffixes:
        yield Pattern((f"%{source}",), (), has_recipe=False, is_built_in=True)
        for made in ["", *suffixes]:
            if made != source and (source + made in own or source in _MADE_FROM.get(made, "").split()):
                yield Pattern((f"%{made}",), (f"%{source}",), is_built_in=source + made not in own)
    if with_built_in:
        yield Pattern(("%.out",), ("%",), is_built_in=True)


def is_written_by_hand(name: str) -> bool:
    """Whether it is of a kind that is more often a source than made from one."""
    return name.endswith((".h", ".hh", ".hpp", ".tex", ".y", ".l", *_MADE_FROM[""].split()[1:]))
