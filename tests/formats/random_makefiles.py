"""Random makefiles with their sources, and the graph that GNU make finds for them."""

import os
import re
import subprocess

STEMS = ["a", "b", "lex", "sub/c", "sub/d", "main"]
SOURCES = [".c", ".c", ".c", ".cpp", ".y", ".md", ".dat", ".h", ".h.in", ".sh"]
PRODUCTS = [".o", ".o", ".o", ".c", ".html", ".png", ".h", "", ".out", ".tab.c", ".tab.h"]
PATTERN_RULES = [
    "%.o: %.c", "%.o: %.c gen.h", "%.o: %.cpp | dirs", "%.c: %.y", "%.html: %.md style.css", "%.png: %.dat",
    "%.h: %.h.in", "%.dat: %.md", "sub/%.o: sub/%.c style.css", "out/%.o: %.c", "%: %.dat", "%:: %.md", "l%.o: %.c",
    "%.tab.c %.tab.h: %.y", ".c.o:", ".md.html:", ".dat:", "%.o: %.y",
]  # fmt: skip
RECIPE = "\n\ttouch $@"


class Writer:
    def __init__(self, random):
        self.random, self.variables = random, []
        self.files = {stem + random.choice(SOURCES) for stem in STEMS for _ in range(4)} | {"style.css"}

    def one(self, *choices):
        return self.random.choice(choices)

    def name(self):
        if self.random.random() < 0.25:
            return self.one(*sorted(self.files), "gen.h", "dirs", ".env.local", "out/a.o")
        return self.one("", "", "", "", "./") + self.one(*STEMS) + self.one(*PRODUCTS)

    def variable(self):
        return self.one(*self.variables) if self.variables and self.random.random() < 0.98 else "UNSET"

    def words(self, depth=2):
        joint = self.one(" ", " ", " ", "  ", " \\\n\t")
        return joint.join(self.word(depth) for _ in range(self.one(1, 1, 2, 3)))

    def word(self, depth):
        if not depth or self.random.random() < 0.6:
            return self.name()
        inner, variable = self.words(depth - 1), self.variable()
        if self.variables and self.random.random() < 0.6:
            forms = [
                "$(@)",
                "${@}",
                "$(@:.c=.o)",
                "$(@:%.md=%.html)",
                "$(@:=.o)",
                "$@" if len(variable) == 1 else "$(@)",
            ]
            return self.one(*forms).replace("@", variable)
        return self.one(
            f"$(patsubst %.c,%.o,{inner})", f"$(addsuffix .o,$(basename {inner}))", f"$(addprefix out/, {inner})",
            f"$(notdir {inner})", f"$(filter %.o %.c,{inner})", f"$(filter-out %.c a.o, {inner})", f"$(sort {inner})",
            f"$(subst .c,.o,{inner})", f"$(strip {inner} )", f"$(firstword {inner})", f"$(lastword {inner})",
            f"$(word 2,{inner})", f"$(foreach x,{inner},$(basename $x).o)", f"$(if $(findstring .o,{inner}),a.o,b.o)",
            f"$(addsuffix z,$(dir {inner}))", f"$(addprefix a,$(suffix {inner}))", f"n$(words {inner})",
            self.one(inner, inner, inner, "$(wildcard *.c)", "$(shell echo a.o)"),
        )  # fmt: skip

    def assignment(self):
        value, name = self.words(), self.one("A", "OBJS", "SRC", "O", "LIBS")
        self.variables.append(name)
        if self.random.random() < 0.1:
            return f"define {name}{self.one('', ' =', ' :=')}\n{value}\nendef"
        modifier, operator = self.one(*[""] * 8, "export ", "override "), self.one("=", ":=", "?=", "+=", "+=", "::=")
        return f"{modifier}{name}{self.one(' ', '')}{operator} {value}{self.one('', '', ' # why: not')}"

    def rule(self):
        targets = self.name() if self.random.random() < 0.8 else self.words()
        sources = self.one(self.words(), self.words(), f"{self.words()} | {self.name()}", "")
        return (
            f"{targets}{self.one(*[':'] * 12, ' :', '::')} {sources}{self.one(RECIPE, RECIPE, ' ; touch $@', '', '')}"
        )

    def condition(self, depth):
        variable = self.variable()
        test = self.one(
            "ifdef DEBUG", "ifeq ($(shell echo 1),1)", f"ifdef {variable}", f"ifndef {variable}",
            f"ifeq ($(words $({variable})), 1)", f'ifneq "$(filter %.o,$({variable}))" ""',
        )  # fmt: skip
        branches = [self.one("CFLAGS += -g", "\tCFLAGS = -O", "\techo", self.statement(depth - 1)) for _ in range(3)]
        rest = self.one("", f"else\n{branches[1]}\n", f"else ifdef A\n{branches[1]}\nelse\n{branches[2]}\n")
        return f"{test}\n{branches[0]}\n{rest}endif"

    def statement(self, depth=2):
        kind = self.random.random()
        if kind < 0.3:
            return self.assignment()
        if kind < 0.55:
            return self.rule()
        if kind < 0.8:
            return self.one(*PATTERN_RULES) + self.one(*[RECIPE] * 9, "")
        if kind < 0.88 and depth:
            return self.condition(depth)
        return self.one(
            f".PHONY: {self.name()}", ".SUFFIXES:", ".SUFFIXES: .md .html .dat", "export CC", "MAKEFLAGS += -r",
            f"a.o sub/c.o: %.o: %.c {self.name()}{self.one(RECIPE, '')}", f"{self.name()}: CFLAGS += -g", "VPATH = sub",
            "-include a.d b.d", f".DEFAULT_GOAL := {self.name()}", "$(info a: b)", f".SECONDARY: {self.name()}",
            "define USAGE\nall: nothing\n\tendef\nendef", ".DELETE_ON_ERROR:",
        )  # fmt: skip

    def makefile(self):
        lines = [
            self.one("all:", "all:", ""),
            self.assignment(),
            *(self.statement() for _ in range(self.one(2, 4, 6, 8))),
        ]
        lines.append(f"all: style.css {self.words()} {self.words()}")
        lines += [self.statement() for _ in range(self.one(0, 0, 2))]
        return "\n".join(lines) + "\n"


def write(folder, random):
    writer = Writer(random)
    (folder / "sub").mkdir(parents=True)
    for name in writer.files:
        (folder / name).touch()
    (folder / "Makefile").write_text(writer.makefile())
    return folder / "Makefile"


def database(folder, *arguments, **environment):
    """The finished run. With -k, make goes on past a source that is missing."""
    environment = {"PATH": os.environ["PATH"], "LC_ALL": "C"} | environment
    return subprocess.run(["make", "-kBnp", *arguments], cwd=folder, env=environment, capture_output=True, text=True)


def graph_in(text):
    """The names that the default goal needs, and the arcs between them, from one English database."""
    needs = {}
    for name, sources in re.findall(r"(?m)^([^#\s]+?)::?(.*)\n#  ", text.rpartition("\n# Files\n")[2]):
        needs.setdefault(name, set()).update(sources.replace("|", "").split())
    names, waiting = set(), [re.search(r"(?m)^\.DEFAULT_GOAL :?= (?:\./)?(\S+)", text)[1]]
    while waiting:
        names.add(name := waiting.pop())
        waiting += needs[name] - names
    return names, {(source, name) for name in names for source in needs[name]}
