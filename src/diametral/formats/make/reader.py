"""Make's rules, `target: sources`, as compilers write them into `.d` files. Sources come first, below their target."""

import posixpath
import re
from collections.abc import Iterator

from diametral._limits import check
from diametral._text import counted, quoted
from diametral.formats.claims import Misfit
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.formats.source import lines_of

_MAKEFILES = (".mk", ".mak", ".make")
_DEPENDENCY_FILES = (".d", ".dep", ".deps", ".depend")  # Other tools give these suffixes to edge lists.
_SAMPLE_SIZE = 1 << 14  # Characters.
_RULE = re.compile(r"((?:\\.|[A-Za-z]:[\\/]|[^:=\\])+?)\s*&?::?(?![=:])((?:\\.?|[^;\\])*)(?:;.*)?")
# A colon within a word, as in `org.demo:core:1.0`, makes no rule, unless it is the only one and a name follows.
_PLAIN_RULE = re.compile(r"(?:(?!\s->\s|[\t,]).)+?::?(?:\s.*)?|[^\s:,]+:[^\W\d][^:,]*")
_ASSIGNMENT = re.compile(r"(?:(?:export|override)\s+)?([\w.-]+)\s*([:+?!]*)=\s*(.*)")
_VARIABLE = re.compile(r"\$\$|\$\(([\w.-]+)\)|\$\{([\w.-]+)\}")
_COMPILED = re.compile(r"\.(?:o|obj|lo|cm[iox])$")
_SPECIAL = re.compile(r"\.[A-Z_]+")
_PATTERN = re.compile(r".*%.*|(?:\.\w+){2}")
_DEEPEST_VARIABLES = 10  # Deeper than this, a variable holds itself.


def is_rules(text: str, suffix: str) -> bool:
    """Adjacency lists look the same, with the other end below. So the file's name, or a habit of make, must show.

    Only a makefile's own name is enough. Beside any other sign, most lines must be rules or assignments.
    """
    sample = text[:_SAMPLE_SIZE]
    rules = re.findall(r"(?m)^([^\s#][^:=\n]*):(?![=:])(.*)$", sample)
    if not rules or re.match(r"\s*[\[{(<]", sample):
        return False
    if suffix in _MAKEFILES or any(target.strip() == ".PHONY" for target, _ in rules):
        return True
    is_continued = bool(re.search(r"(?m)^[^\s#][^=\n]*:(?!=).*\s\\ *$", sample))
    has_recipes = bool(re.search(r"(?m)^[^\s#][^:=\n]*:.*\n\t(?!- )[^:\n]*(?:\$|\s-\w)", sample))
    with_sources = [(target.strip(), sources) for target, sources in rules if sources.strip()]
    is_compiled = bool(with_sources) and all(
        _COMPILED.search(target) and f"{_COMPILED.sub('', posixpath.basename(target.split()[-1]))}." in sources
        for target, sources in with_sources
    )
    if not (suffix in _DEPENDENCY_FILES or is_continued or has_recipes or is_compiled):
        return False
    fitting = [bool(_PLAIN_RULE.fullmatch(line) or _ASSIGNMENT.fullmatch(line)) for _, line in _statements(sample)]
    return 2 * sum(fitting) > len(fitting)


def read(text: str, options: Options) -> Reading:
    names: dict[str, None] = {}
    arcs: list[tuple[str, str]] = []
    variables: dict[str, str] = {}
    patterns = 0
    for number, line in _statements(text):
        if assigned := _ASSIGNMENT.fullmatch(line):
            name, kind, value = assigned.groups()
            value = _expanded(value, variables) if ":" in kind else value
            variables[name] = f"{variables.get(name, '')} {value}" if kind == "+" else value
            continue
        if not (rule := _RULE.fullmatch(line)):
            raise Misfit(number, f"{quoted(line)} is not of the form 'target: sources'")
        if _ASSIGNMENT.fullmatch(rule[2].strip()):  # A variable for this target alone.
            continue
        targets, sources = (_names(part, variables, number) for part in rule.groups())
        if any(map(_PATTERN.fullmatch, targets + sources)):
            patterns += 1
        elif not any(map(_SPECIAL.fullmatch, targets)):
            names |= dict.fromkeys(sources + targets)
            arcs += [(source, target) for target in targets for source in sources]
            check("elements", len(names), "the order", exact=False)
    if patterns:
        options.notes.append(f"left out {counted(patterns, 'pattern rule')}")
    return relation("make's rules", options, arcs, names)


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Lines, joined where a backslash continues them, without comments and recipes."""
    pieces: list[str] = []
    after_rule = False
    for number, line in enumerate(lines_of(text + "\n"), 1):
        pieces.append(line.rstrip().removesuffix("\\"))
        if line.rstrip().endswith("\\"):
            continue
        whole, first = " ".join(pieces), number + 1 - len(pieces)
        pieces = []
        if (statement := re.sub(r"(?<!\\)#.*", "", whole).strip()) and not (after_rule and whole.startswith("\t")):
            after_rule = not _ASSIGNMENT.fullmatch(statement)
            yield first, statement


def _expanded(text: str, variables: dict[str, str]) -> str:
    for _ in range(_DEEPEST_VARIABLES):
        text = _VARIABLE.sub(lambda found: variables.get(found[1] or found[2], found[0]), text)
        check("bytes", len(text), "a rule", exact=False)
    return text


def _names(text: str, variables: dict[str, str], number: int) -> list[str]:
    """A backslash keeps a space in a name, and a bar only sets some sources apart."""
    text = _expanded(text, variables) if "$" in text else text
    if unknown := re.search(r"\$[({][^)}]*.?", text.replace("$$", "")):
        raise Misfit(number, f"only make can tell what {quoted(unknown[0])} stands for; write the names out")
    words = re.findall(r"(?:\\ |[^\s|])+", text)
    return [re.sub(r"\\([ #:])", r"\1", word).replace("$$", "$") for word in words]
