"""Make's rules as an order. Sources come first, below their target."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import replace

from diametral._text import counted, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.make import database, makefile, together
from diametral.formats.make.implicit import Folder, RuleChain, Search
from diametral.formats.make.rules import OnlyMakeKnows, Rules
from diametral.formats.make.statements import ASSIGNMENT, Statements, joined_lines, without_comment
from diametral.formats.options import Options
from diametral.order.marks import DefaultGoal

SUFFIXES = (".mk", ".mak", ".make")
_DEPENDENCY_FILES = (".d", ".dep", ".deps")  # Other tools give these suffixes to edge lists.
# Characters that decide whether a text is a makefile. They count from the first rule, since many variables may come
# before it.
_SAMPLE_SIZE = 1 << 14
_LONGEST_FOLDER = 200  # Characters of a folder in a note. A path is often longer than a name, and would lose its end.
_MOST_OTHER_CALLS = 6  # Further calls of make that a note offers. A large build has one for each folder.
_RULE_LINE = re.compile(r"(?m)^([^\s#][^:=\n]*):(?!:?=)(.*)$")
# A colon within a word, as in `org.demo:core:1.0`, makes no rule, unless it is the only one and a name follows.
_PLAIN_RULE = re.compile(r"(?:(?!\s->\s|[\t,]).)+?::?(?:\s.*)?|[^\s:,]+:[^\W\d][^:,]*")
_DIRECTIVE = re.compile(r"(?:ifn?def|ifn?eq|else|endif|[-s]?include|(?:un)?export|define|endef|vpath)(?:\s.*)?")
_COMPILED = re.compile(r"\.(?:o|obj|lo|cm[iox])$")
_WAY_ON = (
    "if you trust the makefile, read make's database, though make can run commands for that even with -n: "
    "make -Bnp | diametral extensions -"
)
_RAN_IN_PARALLEL = "further calls of make ran in parallel, which mixes their databases; for those, add -j1"


def is_rules(text: str, suffix: str) -> bool:
    """Adjacency lists look the same, with the other end below. So the file's name, or a habit of make, must show.

    Only a makefile's own name is enough. Beside any other sign, most lines must be make's.
    """
    if re.match(r"\s*[\[{(<]", text):
        return False
    if suffix in (*SUFFIXES, ".depend"):
        return bool(_RULE_LINE.search(text) or re.search(r"(?m)^(?:-?include\s|\S+\s*[:+?]?=|.*\$\()", text))
    opening = re.match(r"(?:(?:#.*|[\w.-]+ *[:+?]?=(?:.*\\\n)*+.*|)\n)*+", text)
    sample = text[: (opening.end() if opening else 0) + _SAMPLE_SIZE]
    if not (rules := _RULE_LINE.findall(sample)):
        return False
    if any(target.strip() == ".PHONY" for target, _ in rules):
        return True
    is_continued = bool(re.search(r"(?m)^[^\s#][^=\n]*:(?!=).*\s\\ *$", sample))
    commands = re.findall(r"(?m)^[^\s#][^:=\n]*:.*\n\t(?!- )([^:\n]*)", sample)
    are_linked = not {x.strip() for x, _ in rules}.isdisjoint(x for _, sources in rules for x in sources.split())
    has_recipes = any(re.search(r"\$|\s-\w", line) or (are_linked and " " in line.strip()) for line in commands)
    with_sources = [(target.strip(), sources) for target, sources in rules if sources.strip()]
    is_compiled = bool(with_sources) and all(
        _COMPILED.search(target) and f"{_COMPILED.sub('', posixpath.basename(target.split()[-1]))}." in sources
        for target, sources in with_sources
    )
    if not (suffix in _DEPENDENCY_FILES or is_continued or has_recipes or is_compiled):
        return False
    fitting = [
        any(form.fullmatch(x) for form in (_PLAIN_RULE, ASSIGNMENT, _DIRECTIVE)) for x in _outside_recipes(sample)
    ]
    return 2 * sum(fitting) > len(fitting)


def _outside_recipes(text: str) -> Iterator[str]:
    after_rule = False
    for _, line in joined_lines(text):
        if not (after_rule and line.startswith("\t")) and (statement := without_comment(line).strip()):
            after_rule = not ASSIGNMENT.fullmatch(statement)
            yield statement


def read(text: str, options: Options, *, suffix: str, folder: str | None) -> Reading:
    """`folder` is the one in which the file lies, unless it comes from a stream."""
    try:
        statements = Statements(text)
        if suffix not in SUFFIXES and makefile.is_plain(statements):
            rules, graph = makefile.plain_graph_of(statements)
        else:
            rules, graph = makefile.graph_of(statements, Folder(folder), options.notes)
    except OnlyMakeKnows as doubt:
        raise DiametralError(f"{doubt}; {_WAY_ON}") from None
    if not rules.names:
        raise DiametralError(f"it has no rule for a target; if it is a part of a makefile, {_WAY_ON}")
    if re.search(r"(?m)^\t.*\$[({]MAKE[)}]", text):
        options.notes.append("some recipes call make again, and each of them is one step here")
    graph, goal = together.with_groups(graph, rules), None
    if rules.goals:
        needed, _ = Search(replace(rules, sources=graph, patterns=[]), Folder(None)).complete(rules.goals)
        goal = DefaultGoal(rules.goals[0], frozenset(needed))
    arcs = _arcs(graph) + together.waits(graph, rules, options)
    return _marked(relation("make's rules", options, arcs, rules.names), rules, graph, goal)


def read_database(text: str, options: Options) -> Reading:
    """Only what the goals need, since make has worked out no more; or what `--below` names, if that is known too."""
    runs = database.runs_in(text)
    if database.has_mixed_runs(text, runs):
        if options.index is not None and options.index > len(runs):
            raise DiametralError(_RAN_IN_PARALLEL)
        options.notes.append(_RAN_IN_PARALLEL)
    run = runs[0] if options.index is None else options.choose(runs, "database")
    rules = run.rules()
    asked = options.view.below
    roots = rules.goals if asked not in rules.names else [str(asked)]
    search = Search(rules, Folder(None))
    try:
        rules.sources = together.with_groups(rules.sources, rules)
        graph, without_rule = search.complete(roots)
        if unknown := [name for name in without_rule if search.own_matches(name)]:
            raise search.depends_on_files(unknown[0])
    except OnlyMakeKnows as doubt:
        raise DiametralError(f"{doubt}; let make work that out, by naming {listed(roots)} as its goal") from None
    if asked is None:
        options.notes.append(f"it has what make needs for {listed(roots)}")
    if run.level:
        options.notes.append(f"these are targets in {quoted(run.variable('CURDIR'), _LONGEST_FOLDER)}")
    if run is runs[0] and len(runs) > 1:
        options.notes.append(_note_on_others(runs, options))
    arcs = _arcs(graph) + together.waits(graph, rules, options)
    return _marked(relation("make's database", options, arcs, reversed(graph)), rules, graph, None)


def _note_on_others(runs: list[database.MakeCall], options: Options) -> str:
    """Those with the most recipes first, since many only pass the call on."""
    top = runs[0].variable("CURDIR") or "/"
    numbered = sorted(enumerate(runs[1:], 2), key=lambda each: -each[1].steps)
    others = []
    for i, run in numbered:
        place = posixpath.relpath(run.variable("CURDIR") or top, top)
        others.append(
            f"{options.say(index=i)} ({counted(run.steps, 'step')} for {quoted(run.asked)} in {quoted(place)})"
        )
    offered = listed(others, _MOST_OTHER_CALLS, quote=False)
    return f"each further call of make is one step here; for the steps within one, use {offered}"


def _marked(reading: Reading, rules: Rules, graph: RuleChain, goal: DefaultGoal | None) -> Reading:
    names = (name for name in reading.order if isinstance(name, str))  # A merged cycle is no source.
    sources = frozenset(name for name in names if not graph.get(name) and name not in rules.with_recipe)
    marks = reading.order._marks._replace(goal=goal, sources=sources, meaning="needs")
    return replace(reading, order=reading.order._marked(marks))


def _arcs(graph: RuleChain) -> list[tuple[str, str]]:
    return [(source, target) for target, sources in graph.items() for source in sources]
