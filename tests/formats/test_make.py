"""Makefiles and make's database, beside GNU make itself."""

import json
import os
import random
import subprocess
from collections import Counter

import brute
import pytest
import random_makefiles
from click.testing import CliRunner
from inputs import notes, read, relation, shape

import diametral
from diametral import DiametralError, LimitError
from diametral.cli import main
from diametral.formats.options import Options
from diametral.formats.reading import load

RECIPE = "\n\ttouch $@\n"
WAY_ON = r"make -Bnp \| diametral extensions -"


def project(folder, makefile, *files):
    for name in files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    folder.mkdir(exist_ok=True)
    (folder / "Makefile").write_text(makefile)
    return folder / "Makefile"


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin)


@brute.needs("make")
@pytest.mark.slow
def test_a_random_makefile_is_read_as_make_reads_it_or_refused(tmp_path):
    outcomes = Counter()
    for seed in range(250):
        path = random_makefiles.write(tmp_path / str(seed), random.Random(seed))
        try:
            reading = load(path, Options())
        except DiametralError:
            outcomes["refused"] += 1
            continue
        done = random_makefiles.database(path.parent)
        if "Stop." in done.stderr or "Circular" in done.stderr:  # Make itself finds fault with it.
            continue
        order = reading.order._for_goal()
        assert shape(read(done.stdout)) == shape(order), path.read_text()
        if "Also makes" not in done.stdout:  # Or else make prints the sources for only one target of a pattern rule.
            arcs = {*order.covers, *map(order._named, order._implied_arcs())}
            assert (set(order), arcs) == random_makefiles.graph_in(done.stdout), path.read_text()
            outcomes["equal"] += 1
    assert outcomes["equal"] > 80 and outcomes["refused"] > 20


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("all:\n", "all"),
        (f"all: x.a\n%.a %.b: %.z{RECIPE}%.a %.b: %.z\nx.z:{RECIPE}", "x.z<x.a x.a<all"),
        (f"all: x.a\n%.a: %.z{RECIPE}%.a %.b: %.z\nx.z:{RECIPE}x.a:\n", "x.z x.a<all"),
        ("X = a\nX ?= b\nY ?= c\nall: $X ${Y}\n", "a<all c<all"),
        ("A = x\nB := $A\nC = $A\nB += $A.1\nC += $A.2\nA = y\nall: $B $C\n", "x<all x.1<all y<all y.2<all"),
        ("override X = a\nX = b\nexport X\nall: $X\n", "a<all"),
        ("S = a.c b.h\nall: $(S:.c=.x) $(S:%.h=d/%)\n", "a.x<all b.h<all a.c<all d/b<all"),
        ("all: $(addprefix d/,$(filter-out b,$(basename a.c b.c)))\n", "d/a<all"),
        ("define L\na\nb\nendef\ndefine HELP\nx: y\nendef\nall: $L\n", "a<all b<all"),
        ("all: ./app .env.local\napp: .//m\n", "m<app app<all .env.local<all"),
        (f"x.a y.a: %.a: %.b h{RECIPE}", "x.b<x.a h<x.a y.b<y.a h<y.a"),
        (f"all: d/x.a\n%.a: %.b h{RECIPE}d/x.b h:{RECIPE}", "d/x.b<d/x.a h<d/x.a d/x.a<all"),
        (f"all: x.a\n%.a: %.b{RECIPE}%.b: %.z{RECIPE}x.z:{RECIPE}", "x.z<x.b x.b<x.a x.a<all"),
        (f".SUFFIXES: .a1 .a2\nall: x.a2\n.a1.a2:{RECIPE}x.a1:{RECIPE}", "x.a1<x.a2 x.a2<all"),
        (f"app: p.o{RECIPE}p.c: gen{RECIPE}", "gen<p.c p.c<p.o p.o<app"),
        (f".SUFFIXES:\napp: p.o{RECIPE}p.c:{RECIPE}", "p.o<app p.c"),
        (f"app: a.o{RECIPE}%.o: %.c{RECIPE}", "a.c<a.o a.o<app"),
        (f"p.pdf: fig.png\n%.pdf: %.tex{RECIPE}", "p.tex<p.pdf fig.png<p.pdf"),
        (f".PHONY: x.a\nall: x.a\n%.a: %.b{RECIPE}", "x.a<all"),
        ("M = fast\nifeq ($M,slow)\nall: a\nelse ifdef M\nall: b\nelse\nall: c\nendif\n", "b<all"),
        ("ifdef DEBUG\n\tFLAGS := $(shell flags)\nelse\nFLAGS = -O\nendif\nall: a\n", "a<all"),
        ("ifndef CC\n$(error no compiler)\nendif\nall: a\nifdef V\n\techo\nendif\n", "a<all"),
        ("ifdef WIN\nall: a\n\tcopy\nelse\nall: a\n\tcp\nendif\n", "a<all"),
        ("all: FLAGS += -g\nall:: a ; echo b: c\nall:: d # e\n\techo\n", "a<all d<all"),
    ],
)  # fmt: skip
def test_common_forms(text, expected):
    assert shape(read(text, "Makefile")) == relation(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S := $(shell ls)\n\nall: $S\n", r"line 3: only make can tell what '\$\(shell ls\)'"),
        ("S != ls\nall: $S\n", "line 2: only make can tell"),
        ("all: $(UNSET)\n", "line 1: the variable 'UNSET' is not set"),
        ("CC ?= gcc\nall: $(CC)\n", "CC is set by make itself"),
        ("A = $B\nB = $A\nall: $A\n", "refers to itself"),
        ("all: *.c\n", r"line 1: only make can tell what '\*.c'"),
        ("all: lib.a(x.o)\n", "line 1: only make can tell"),
        ("all: a\nifdef X\nall: b\nendif\n", "line 2: its rules depend on 'ifdef X'"),
        ("O = a\nifdef X\nO += b\nendif\nall: $O\n", "line 5: O depends on the condition in line 2"),
        ("all: a\ninclude more.mk\n", "line 2: only make can tell what 'include more.mk' does"),
        ("all: a\n-include a.d\n", "line 2: it includes 'a.d'"),
        ("X := $(eval all: b)\nall: a\n", "line 1: only make can tell"),
        ("R = all: b\nall: a\n$R\n", "line 3: .* is not of the form"),
        (".SECONDEXPANSION:\nall: $$(X)\n", "line 2: only make can tell"),
        ("a.o b.x: %.o: %.c\n", "'b.x' does not fit the pattern"),
        (f"all: a.o\n%.o: %.c{RECIPE}%.o: %.rs{RECIPE}", "'a.o' depends on whether 'a.c' exists"),
        (f"all: a.h\n%.h: %.in{RECIPE}", "'a.h' depends on whether 'a.in' exists"),
        (f"VPATH = d\nall: a\nd/a:{RECIPE}", "'a' may be 'd/a'"),
        (f"%.o: %.c{RECIPE}", "no rule for a target"),
    ],
)
def test_what_only_make_knows_is_refused_with_the_way_on(text, message):
    with pytest.raises(DiametralError, match=f"{message}.*{WAY_ON}"):
        read(text, "Makefile")


def test_reading_runs_nothing(tmp_path):
    path = project(tmp_path, f"X := $(shell touch {tmp_path}/ran)\nY != touch {tmp_path}/ran\nall: a\n")
    assert shape(diametral.read(path)) == relation("a<all") and not (tmp_path / "ran").exists()


def test_the_folder_tells_which_rule_applies(tmp_path):
    text = f"app: a.o b.o a.h{RECIPE}%.o: %.c{RECIPE}%.o: %.rs{RECIPE}%.h: %.in{RECIPE}"
    text += "-include *.d\ninclude $(wildcard *.P)\n"
    path = project(tmp_path, text, "a.c", "b.rs", "a.h")
    assert shape(diametral.read(path)) == relation("a.c<a.o b.rs<b.o a.o<app b.o<app a.h<app")
    (tmp_path / "a.c").unlink()
    with pytest.raises(DiametralError, match=r"depends on whether 'a\.c' exists"):
        diametral.read(path)
    project(tmp_path, text, "a.c", "a.d")
    with pytest.raises(DiametralError, match="it includes"):
        diametral.read(path)


def test_recipes_show_a_makefile_without_its_name():
    assert shape(read("all: out\nout: raw\n\tpython clean.py\n")) == relation("raw<out out<all")
    settings = "".join(f"PARTS += part{i}\n" for i in range(2000))
    assert len(read(f"{settings}app: $(PARTS){RECIPE}")) == 2001


def test_a_rule_with_two_colons_may_get_a_pattern_rule_beside_another():
    with pytest.raises(DiametralError, match="whether a pattern rule applies to 'b'"):
        read(f"b:: x\nb:: y{RECIPE}b.c x y:{RECIPE}", "Makefile")


def test_notes():
    assert "its pattern rules need 'a.c'" in notes(f"app: a.o{RECIPE}%.o: %.c{RECIPE}", "Makefile")
    assert "without a recipe adds no source (line 3)" in notes(f"app: a.o{RECIPE}%.o: a.h\n", "Makefile")


def test_variables_that_double_meet_a_limit():
    text = "V0 = a \n" + "".join(f"V{i + 1} := $(V{i})$(V{i})\n" for i in range(40)) + "all: $(V40)\n"
    with diametral.limits(bytes=10_000), pytest.raises(LimitError):
        read(text, "Makefile")


def test_what_a_compiler_wrote_has_no_goal_and_keeps_its_names():
    text = "a.o: ./a.c pages/[id].h ./x.h\nb.o: b.c x.h\n"
    assert shape(read(text, "all.d")) == relation("./a.c<a.o pages/[id].h<a.o x.h<a.o x.h<b.o b.c<b.o")
    assert "b.o" in run("extensions", "-", "--format", "make", stdin=text).stdout


GOALS = f"all: a b\na b: s{RECIPE}install: all{RECIPE}clean:{RECIPE}"


def test_extensions_keeps_to_the_goal(tmp_path):
    path = project(tmp_path, GOALS)
    done = run("extensions", path)
    assert sorted(done.stdout.splitlines()) == ["s a b all", "s b a all"] and "default goal 'all'" in done.stderr
    assert run("extensions", path, "--count").stdout == "2\n"
    assert run("extensions", path, "--below", "clean").stdout == "clean\n"
    assert run("extensions", path, "--below", "install").stdout.count("all install") == 2
    assert run("extensions", path, "--above", "a").stdout == "a all\n"
    assert run("extensions", path, "--dual", "--above", "install").stdout.count("install all") == 2
    assert run("extensions", project(tmp_path, GOALS + ".DEFAULT_GOAL := b\n")).stdout == "s b\n"
    assert len(diametral.read(path)) == 6


@brute.needs("make")
def test_steps_are_what_some_rule_makes(tmp_path):
    path = project(tmp_path, f"all: a.o gen.h\na.o: a.h\ngen.h:{RECIPE}clean:{RECIPE}", "a.c", "a.h")
    database = random_makefiles.database(tmp_path).stdout
    for done in (run("extensions", path, "--steps"), run("extensions", "-", "--steps", stdin=database)):
        assert sorted(done.stdout.splitlines()) == ["a.o gen.h all", "gen.h a.o all"] and "2 files" in done.stderr
    run("extensions", path, "--steps", "-o", tmp_path / "saved.json")
    assert (done := run("verify", path, tmp_path / "saved.json")).exit_code == 0 and "without its s" in done.stdout
    assert "is for make's rules" in run("extensions", "chevron", "--steps").stderr


@pytest.mark.parametrize("name", ["saved.json", "saved.txt"])
def test_verify_takes_extensions_of_the_goal_and_of_all_targets(name, tmp_path):
    path, saved = project(tmp_path, GOALS), tmp_path / name
    run("extensions", path, "-o", saved)
    assert (done := run("verify", path, saved)).exit_code == 0 and "default goal" in done.stdout
    saved.write_text(saved.read_text().replace("s a", "a s").replace('"s", "a"', '"a", "s"'))
    assert run("verify", path, saved).exit_code == 1
    saved.write_text(json.dumps(diametral.diverse_extensions(path).to_dict()))
    assert (done := run("verify", path, saved)).exit_code == 0 and "default goal" not in done.stdout


RECURSIVE = """\
define USAGE
fake: rule
#  and a remark
endef
all: app lib my\\ notes x\\:y | dirs
app: FLAGS = -g
app: $(patsubst %.c,%.o,$(wildcard *.c))
\t@echo 'digraph { a -> b }'
%.html: %.md
\ttouch $@
docs: a.html
.PHONY: lib
lib:
\t$(MAKE) -C lib
dirs my\\ notes x\\:y clean:
\ttouch $@
"""


@brute.needs("make")
@pytest.mark.parametrize("language", ["en", "de", "pt_BR", "ja"])
def test_the_database_of_a_recursive_make(language, tmp_path):
    project(tmp_path, RECURSIVE, "a.c", "a.md")
    project(tmp_path / "lib", f"all: x y\nx y:{RECIPE}")
    text = random_makefiles.database(tmp_path, LC_ALL="C.UTF-8", LANGUAGE=language).stdout
    names, covers = relation("a.c<a.o a.o<app app<all lib<all x:y<all dirs<all")
    assert shape(read(text)) == (names | {"my notes"}, covers | {("my notes", "all")})
    assert "--index 2 (2 steps for 'all' in 'lib')" in notes(text)
    assert shape(read(text, index=2)) == relation("x<all y<all")
    assert shape(read(text, below="clean")) == relation("clean")
    with pytest.raises(DiametralError, match="naming 'docs' as its goal"):
        read(text, below="docs")
    assert shape(read(random_makefiles.database(tmp_path, "docs").stdout)) == relation("a.md<a.html a.html<docs")
    with pytest.raises(DiametralError, match="breaks off"):
        read(text[: text.rindex("\n.DEFAULT:")])
    assert "/lib'" in notes(text[: text.rindex("# GNU Make")])


@brute.needs("make")
def test_the_databases_of_parallel_calls_are_not_trusted(tmp_path):
    project(tmp_path, "all: a b\n.PHONY: a b\na b:\n\t$(MAKE) -C $@\n")
    for folder in "ab":
        project(tmp_path / folder, f"all: x y\nx y:{RECIPE}")
    assert shape(read(random_makefiles.database(tmp_path, "-j1").stdout, index=3)) == relation("x<all y<all")
    text = random_makefiles.database(tmp_path, "-j2").stdout
    last = text.rindex("# GNU Make")
    lines = text[:last].splitlines(keepends=True)
    half = len(lines) // 2
    for mixed in (text, "".join(x + y for x, y in zip(lines[:half], lines[half:], strict=False)) + text[last:]):
        assert shape(read(mixed)) == relation("a<all b<all")
        with pytest.raises(DiametralError, match="add -j1"):
            read(mixed, index=2)


@brute.needs("make")
@pytest.mark.parametrize(("text", "message"), [("all: a\n$(error no)\nall: b\n", "stopped before"), ("", "no goal")])
def test_the_database_of_a_make_that_failed_is_refused(text, message, tmp_path):
    project(tmp_path, text)
    with pytest.raises(DiametralError, match=message):
        read(random_makefiles.database(tmp_path).stdout)


def test_a_dot_in_a_folder_starts_no_suffix():
    text = "all: $(basename src/foo.c src-1.0/bar hacks) x$(suffix src-1.0/bar)" + RECIPE
    assert shape(read(text, "Makefile")) == relation("src/foo<all src-1.0/bar<all hacks<all x<all")


TOGETHER = [
    (f"all: l r\ns.c s.h &: s.y{RECIPE}s.c: h\nl: s.h\nr: s.c\ns.y h:{RECIPE}",
     "h<s.c h<s.h s.y<s.c s.y<s.h s.h<l s.c<r l<all r<all"),
    (f"all: p.c p.h\n%.c %.h: %.y{RECIPE}p.h: x\np.y x:{RECIPE}", "p.y<p.c p.y<p.h x<p.c x<p.h p.c<all p.h<all"),
    (f"all: a .WAIT b\n.WAIT:\nb: c\na b c:{RECIPE}", "a<c c<b b<all"),
    (f"all: a b c\n.NOTPARALLEL: all\na b c:{RECIPE}", "a<b b<c c<all"),
]  # fmt: skip


@brute.needs("make")
@pytest.mark.parametrize(("text", "expected"), TOGETHER)
@pytest.mark.parametrize("language", ["en", "de", "fr", "ja"])
def test_groups_and_waits_count_in_the_database_too(text, expected, language, tmp_path):
    project(tmp_path, text)
    environment = {"PATH": os.environ["PATH"], "LANG": "C.UTF-8", "LANGUAGE": language}
    database = subprocess.run(["make", "-Bnp"], cwd=tmp_path, env=environment, capture_output=True).stdout
    assert shape(read(text, "Makefile")) == shape(read(database)) == relation(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("all: x b\nx: a .WAIT b\n", "'b' waits in the rule for 'x', and another asks for it at once"),
        ("all: a b\n.NOTPARALLEL:\n", ".NOTPARALLEL says that its rules may leave out some links"),
        ("all: a b\n.ORDER: a b\n", "'.ORDER' is none of GNU make's special targets.*can run commands"),
    ],
)
def test_a_sequence_that_is_no_order_is_not_read(text, message):
    with pytest.raises(DiametralError, match=message):
        read(text, "Makefile")
