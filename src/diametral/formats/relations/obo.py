"""OBO ontologies. A term is below its `is_a` targets and its genus, and its `name` is its label."""

import re
from dataclasses import dataclass, field

from diametral._limits import check
from diametral._text import FEW_EXAMPLES, counted, listed, quoted, which_lines
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.text.source import lines_of

# Any text may stand above the first stanza, but the search for that must not run through a large file of another kind.
OPENING = (
    r"(?:\s+|!.*|[\w-]+:.*){0,20000}+\[(?:Term|Typedef|Instance)\]"
    r"|(?:(?!\[Term\]).*\n\s*){0,20000}+\[Term\][ \t]*(?:!.*)?\n\s*(?:id|name)\s*:"
)

_TAG = re.compile(r"([\w-]+)\s*:\s*(.*)")
# The value, before modifiers and a comment. In a name, a `!` that ends a word and has a space after it is punctuation.
_VALUE = r"((?:[^\\]|\\.?)*?)(?:\s+\{[^{}]*=[^{}]*\})?(?:%s.*)?\s*"
_NAME_VALUE, _OTHER_VALUE = re.compile(_VALUE % r"(?:\s+!|!(?=[^\s!]))"), re.compile(_VALUE % r"\s*!")
_LINKS = ("is_a", "intersection_of", "union_of", "equivalent_to", "relationship")
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}


@dataclass
class _Term:
    line: int
    tags: dict[str, list[str]] = field(default_factory=dict)


def read(text: str, options: Options) -> Reading:
    labels: dict[str, str] = {}
    arcs: list[tuple[str, str]] = []
    names: dict[str, None] = {}
    obsolete: set[str] = set()
    others = 0
    for term in _terms(text, options):
        if len(term.tags.get("id", [])) != 1:
            raise DiametralError(f"line {term.line}: a term needs exactly one 'id'")
        names[name := term.tags["id"][0]] = None
        if "name" in term.tags:
            labels[name] = term.tags["name"][0]
        stated = [[tag, *value.split()] for tag in _LINKS for value in term.tags.get(tag, [])]
        for words in stated:
            match words:
                case ["is_a", above, *_] | ["intersection_of", above] | ["relationship", "is_a", above]:
                    arcs.append((name, above))
                case ["union_of", below]:
                    arcs.append((below, name))
                case ["equivalent_to", other]:
                    options.doubt(f"{quoted(name)} is equivalent to {quoted(other)}", "equivalent terms kept apart")
                case _:
                    others += 1
        if term.tags.get("is_obsolete", [""])[0].lower() == "true":
            obsolete.add(name)
    if obsolete:
        options.notes.append(f"left out {counted(len(obsolete), 'obsolete term')}")
    if others:
        options.notes.append(f"left out {counted(others, 'relationship')} of other kinds, or under a condition")
    has_roots = not {below for below, _ in arcs}.issuperset(names.keys() - obsolete)
    if has_roots and (unknown := dict.fromkeys(end for arc in arcs for end in arc if end not in names)):
        shown = listed(unknown, FEW_EXAMPLES)
        options.doubt(f"there is no stanza for {shown}, so what is above is unknown", f"{shown} as further elements")
    kept = [arc for arc in arcs if obsolete.isdisjoint(arc)]
    return relation(
        "OBO ontology", options, kept, (name for name in names if name not in obsolete), labels, meaning="order"
    )


def _terms(text: str, options: Options) -> list[_Term]:
    terms: list[_Term] = []
    in_term, in_header, obsolete = False, True, 0
    title: list[int] = []
    for number, line in enumerate(map(str.strip, lines_of(text)), 1):
        if not line or line.startswith("!"):
            continue
        if stanza := re.fullmatch(r"\[(\w+)\](?:\s*!.*)?", line):
            check("elements", len(terms) - obsolete, "the ontology", exact=False)
            in_header = False
            if in_term := stanza[1] == "Term":
                terms.append(_Term(number))
        elif in_header:
            title += [] if _TAG.fullmatch(line) else [number]
        elif not (tag := _TAG.fullmatch(line)):
            raise DiametralError(f"line {number}: {quoted(line)} is not of the form 'tag: value'")
        elif in_term and tag[1] in ("id", "name", "is_obsolete", *_LINKS):
            value = _value(tag[2], _NAME_VALUE if tag[1] == "name" else _OTHER_VALUE)
            is_conditional = tag[1] in _LINKS and "gci_relation" in tag[2]
            terms[-1].tags.setdefault(tag[1], []).append("" if is_conditional else value)
            obsolete += tag[1] == "is_obsolete"
    if title:
        options.notes.append(f"skipped the title in {which_lines(title)}")
    return terms


def _value(written: str, pattern: re.Pattern[str]) -> str:
    bare = found[1] if (found := pattern.fullmatch(written)) else written
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), bare)
