"""Trees as text: outlines, and the branches that programs draw. An entry is below the one under which it stands."""

import re
from collections import Counter
from typing import NamedTuple

from diametral._limits import check
from diametral._text import FEW_EXAMPLES, listed, quoted
from diametral.formats.claims.asking import Misfit, Question
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Offer, Options
from diametral.formats.relations import tree_lines
from diametral.formats.relations.tree_lines import Entry
from diametral.order.marks import Meaning

_NPM_NAME = r"(?:@[^\s/@]+/)?[^\s@]+"
_MAVEN_SCOPE = ":(?:compile|runtime|test|provided|system|import)"
_TOTAL = re.compile(r"(?:.* used in )?[0-9]+ director(?:y|ies)(?:, [0-9]+ files?)?")  # The last line of `tree`.
_LONGEST_TOTAL = 200  # Characters at the end that are searched for the total: enough for it and some empty lines.
_BESIDE_A_FILE = re.compile(r"^\[[^]]*[0-9-][^]]*\]  | -> .*|  \[[^]]*\]$| \[error opening dir\]$")
_KIND_OF_FILE = re.compile(r"[*=|]$")  # `tree -F` marks programs, sockets and pipes so, and folders by a slash.
_SHOWN_BEFORE = re.compile(r" (?:\(\*\)|deduped)$")
_ASKED_VERSION = re.compile(r"\s(?:->|[<>=~^]=?) ?[0-9]")


class Tool(NamedTuple):
    """`entry` fits each name in its trees, and `form` puts the groups together. `no_entry` fits what else it prints."""

    kind: str
    entry: re.Pattern[str]
    form: str
    no_entry: re.Pattern[str] = re.compile("(?!)")

    def name(self, text: str) -> str | None:
        found = self.entry.fullmatch(text)
        if found and (chosen := found.groupdict().get("chosen")):  # Maven names a version that lost, and the winner.
            return f"{found['name']}:{chosen}"
        return found and found.expand(self.form)


NPM = Tool(
    "npm's tree",
    re.compile(
        rf"(?P<name>{_NPM_NAME})@(?:npm:{_NPM_NAME}@)?(?P<version>[0-9]\S*)"
        r"(?: (?:deduped|extraneous|overridden))*(?: (?:invalid|->|\(|/|[A-Z]:\\).*)?"
    ),
    r"\g<name>@\g<version>",
    re.compile(r"\(empty\)|UNMET .*"),
)
CARGO = Tool(
    "cargo's tree",
    re.compile(r'([\w.\[\]-]+ (?:v[0-9]\S*|feature "[^"]*"))(?: \(.*\))?'),
    r"\1",
    re.compile(r"\[(?:build|dev)-dependencies\]"),
)
MAVEN = Tool(
    "Maven's tree",
    re.compile(
        rf"\(?(?P<name>[\w.-]+:[\w.-]+:[a-z][\w.-]*(?::[\w.-]+)??):(?P<version>[\w.+-]+?)(?:{_MAVEN_SCOPE})?"
        r"(?: .*omitted for conflict with (?P<chosen>[^\s);]+).*| [-(].*)?"
    ),
    r"\g<name>:\g<version>",
)
PIPDEPTREE = Tool(
    "pipdeptree's tree", re.compile(r"([\w.-]+)(?:==\S+(?: \[requires: .*\])?| \[required: .*\])(?: \(\*\))?"), r"\1"
)
TOOLS = (NPM, CARGO, MAVEN, PIPDEPTREE)


def path_in(folder: str, name: str) -> str:
    """`tree -f` prints whole paths already."""
    folder, name = folder.rstrip("/"), name.rstrip("/")
    return (name if name.startswith(f"{folder}/") or "/" in name else f"{folder}/{name}").removeprefix("./")


def is_from_tree(text: str) -> bool:
    """The program `tree` sets its total off by an empty line."""
    _, gap, last = text[-_LONGEST_TOTAL:].rstrip().rpartition("\n\n")
    return bool(gap and _TOTAL.fullmatch(last))


def read(text: str, options: Options) -> Reading:
    text = tree_lines.without_colors(text)
    is_drawn = tree_lines.is_drawn(text)
    entries = list(tree_lines.drawn_entries(text) if is_drawn else tree_lines.indented_entries(text))
    if not (is_drawn or options.format) and entries[2:] and is_from_tree(text):
        raise Misfit(entries[1].line, "it is what 'tree' prints, but without the branches; leave out its option -i")
    has_total = bool(entries[1:] and _TOTAL.fullmatch(entries[-1].text))
    entries = entries[:-1] if has_total else entries
    is_a_folder = any(entry.text == "." or entry.text.endswith("/") for entry in entries[:1])
    if has_total and any(entry.column and entry.text.endswith("/") for entry in entries):
        entries = [entry._replace(text=_KIND_OF_FILE.sub("", entry.text)) for entry in entries]
    if options.format == "folders" or (not options.format and (has_total or is_a_folder)):
        _doubt_title(entries, options)
        return _read_folders(entries, options, is_drawn=is_drawn)
    if is_drawn and (tool := _tool_of(entries)):
        return _read_packages(entries, tool, options)
    if not (is_drawn or options.format) and tree_lines.may_be_pairs(entries):
        raise Question(Offer("an outline", {"format": "tree"}), Offer("an edge list", {"format": "edges"}))
    _doubt_title(entries, options)
    return _read_names(entries, options)


def _tool_of(entries: list[Entry]) -> Tool | None:
    """The one that names most entries. The rest must then fit it too."""
    texts = [entry.text for entry in entries if entry.column]
    for tool in TOOLS:
        if 2 * sum(bool(tool.name(text) or tool.no_entry.fullmatch(text)) for text in texts) > len(texts):
            return tool
    return None


def _doubt_title(entries: list[Entry], options: Options) -> None:
    """Above drawn branches, a line without any of its own may be a title, or the command that was typed."""
    first = next((i for i, entry in enumerate(entries) if entry.column), 0)
    if first > 1:
        lines = [entry.line for entry in entries[: first - 1]]
        options.doubt(
            f"line {lines[0]}: {quoted(entries[0].text)} may be a title", "it as data", options.skipping(lines)
        )


def _read_packages(entries: list[Entry], tool: Tool, options: Options) -> Reading:
    kept: list[Entry] = []
    for entry, following in zip(entries, [*entries[1:], None], strict=True):
        is_root = not entry.column and following is not None and following.column > 0
        if name := tool.name(entry.text):
            kept.append(entry._replace(text=name))
        elif tool.no_entry.fullmatch(entry.text) or (tool is MAVEN and not (entry.column or is_root)):
            continue
        elif is_root and not kept:  # A project without a version, or just its folder.
            kept.append(entry._replace(text=re.sub(r"@ .*", "", entry.text)))
        elif not (kept or entry.column):
            options.notes.append(f"skipped the title {quoted(entry.text)}")
        else:
            raise Misfit(entry.line, f"{quoted(entry.text)} is not understood as a part of {tool.kind}")
    if missing := [entry.text.split()[-1] for entry in entries if entry.text.startswith("UNMET ")]:
        options.notes.append(f"left out what is not installed: {listed(dict.fromkeys(missing), FEW_EXAMPLES)}")
    if tool is MAVEN and not any("omitted for" in entry.text for entry in entries):
        fault = "Maven prints a package only once, so arcs may be missing; 'mvn dependency:tree -Dverbose' prints all"
        options.doubt(fault, "the arcs that it shows")
    names = [entry.text for entry in kept]
    if tool is PIPDEPTREE:  # It spells a name as each package does that asks for it.
        names = [re.sub(r"[-_.]+", "-", name).lower() for name in names]
    return _relation(tool.kind, kept, names, options, meaning="needs")


def _read_folders(entries: list[Entry], options: Options, *, is_drawn: bool) -> Reading:
    """Each entry is a file of its own, which is named by its path."""
    paths: list[str] = []
    labels, size = {}, 0
    for entry, parent in zip(entries, tree_lines.parents(entries), strict=True):
        name = _BESIDE_A_FILE.sub("", entry.text) if is_drawn else entry.text
        paths.append((name.rstrip("/") or name) if parent is None else path_in(paths[parent], name))
        if paths[-1] in labels:
            raise Misfit(entry.line, f"{quoted(paths[-1])} comes twice")
        labels[paths[-1]] = paths[-1].rpartition("/")[2] or name
        size += len(paths[-1])
        check("bytes", size, "the list of its paths", exact=False)
    return _relation("folders", entries, paths, options, labels, meaning="order")


def _read_names(entries: list[Entry], options: Options) -> Reading:
    """Of a tree from no known program. Only a mark such as `(*)` shows that a name which comes again is the same."""
    texts = {entry.text for entry in entries}
    names = [bare if (bare := _SHOWN_BEFORE.sub("", entry.text)) in texts else entry.text for entry in entries]
    if not options.format:
        if asked := next((entry for entry in entries if _ASKED_VERSION.search(entry.text)), None):
            fault = f"line {asked.line}: {quoted(asked.text)} has a version that was asked for, so names may differ"
            raise Question(Offer("a tree of names as they are written", {"format": "tree"}), fault=fault)
        repeated = [name for name, count in Counter(names).items() if count > 1]
        if repeated and set(names) == texts:
            raise Question(
                Offer(f"a tree in which each {quoted(repeated[0])} is the same element", {"format": "tree"}),
                Offer("one with another in each place", {"format": "folders"}),
            )
    return _relation("tree", entries, names, options, meaning="graph")


def _relation(
    kind: str,
    entries: list[Entry],
    names: list[str],
    options: Options,
    labels: dict[str, str] | None = None,
    *,
    meaning: Meaning,
) -> Reading:
    above = tree_lines.parents(entries)
    arcs = [(name, names[parent]) for name, parent in zip(names, above, strict=True) if parent is not None]
    return relation(kind, options, arcs, names, labels, meaning=meaning)
