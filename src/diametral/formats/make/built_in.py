"""The rules that GNU make has of its own, and suffix rules such as `.c.o` as pattern rules."""

from collections.abc import Container, Iterator, Sequence

from diametral.formats.make.rules import Pattern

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
_COPYING = Pattern(("%.out",), ("%",), is_built_in=True)


def patterns(suffixes: Sequence[str], own: Container[str], *, with_built_in: bool) -> Iterator[Pattern]:
    """In the sequence in which make tries them. `own` has the makefile's suffix rules.

    A rule without sources or a recipe only marks a kind of file, to which rules for just any name do not apply.
    """
    for source in suffixes:
        yield Pattern((f"%{source}",), (), has_recipe=False, is_built_in=True)
        for made in ["", *suffixes]:
            if made != source and (source + made in own or source in _MADE_FROM.get(made, "").split()):
                yield Pattern((f"%{made}",), (f"%{source}",), is_built_in=source + made not in own)
    if with_built_in:
        yield _COPYING


def is_written_by_hand(name: str) -> bool:
    """Whether it is of a kind that is more often a source than made from one."""
    return name.endswith((".h", ".hh", ".hpp", ".tex", ".y", ".l", *_MADE_FROM[""].split()[1:]))
