"""What is written in brackets: pairs such as `{(a,b),(a,c)}` or Sage's `[[0, 1], [0, 2]]`, sets, and dictionaries."""

import ast
import json
import re
import warnings
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from typing import Any

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.formats.claims.asking import Claim, Misfit, decide, is_strict
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.relations import sets
from diametral.formats.text import bracket_parser
from diametral.formats.text.bracket_parser import Bracketed, frozen
from diametral.formats.text.document import Document
from diametral.formats.text.source import check_brackets
from diametral.order.poset import Poset

LIST_OPENING = r"\[\s*(?:\]\s*\Z|[\[(](?s:.*)\]\s*\Z|[\[(][^\n]*,\s*\n)"

_PLAIN_PAIR = re.compile(r"""\s*+[\[(] *+(['"]?\w++['"]?), *+(['"]?\w++['"]?) *+[\])],""")
_LATEX = re.compile(r"(?:\\left|\\right)?\\(?=[{}])")  # What LaTeX needs before a brace.
_COMMENTS = r"(?:\s|#.*)*+"
_ASSIGNMENT = r"(?m)^[ \t]*(?:\w+|[≤<])[ \t]*:?=[ \t]*(?:(?i:poset)[ \t]*)?(?=[\[({])"
# A title stands before brackets around everything, or is set apart by a colon or an empty line.
_TITLE = r"[^\W\d][^][(){}<>\n]*(?:\n\s*(?=[\[{]\s*[\[({])|(?::|\n) *\n\s*(?=[\[({]))"


def claims(document: Document, options: Options) -> Iterator[Claim]:
    """A name before the brackets, as in `R = {...}`, and a stop after them are left out."""
    opening = re.match(
        f"{_COMMENTS}(?:({_TITLE})|(?=[\\[({{⟨∅]|\\$*\\\\(?:left\\\\)?\\{{|\\S+[ \\t]*:?=))", document.sample
    )
    if opening and not (document.is_delimited and options.format in (None, "edges")):
        text = "\n" * opening[0].count("\n") + document.text[opening.end() :].rstrip().removesuffix(".")
        text = _LATEX.sub("", text.strip("$")).removesuffix(".") if "\\{" in text and '"' not in text else text
        text = re.sub(_ASSIGNMENT, "", text) if "=" in text else text
        options.notes += [f"skipped the title {quoted(opening[1].strip())}"] if opening[1] else []
        if re.match(r"\s*[\[({⟨∅]", text):
            yield from claims_in(text, options)


def read_list(text: str, options: Options) -> Reading:
    """A list of lists. Where it is JSON or a Python literal, its numbers and strings keep their types."""
    _check_size(text)
    check_brackets(text)
    try:
        with warnings.catch_warnings(action="ignore"):
            entries = _literal(text)
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        entries = None
    if isinstance(entries, list) and all(isinstance(entry, list | tuple) and len(entry) == 2 for entry in entries):
        return relation("list of pairs", options, [(frozen(x), frozen(y)) for x, y in entries])
    return decide([partial(claims_in, text)], options)[1]


def _check_size(text: str) -> None:
    """Count the names of plain pairs, up to the first that is not plain, before the whole list is in memory."""
    names: set[str] = set()
    most, offset = limit("elements"), text.find("[") + 1
    while found := _PLAIN_PAIR.match(text, offset):
        names.update(name.strip("'\"") for name in found.groups())
        offset = found.end()
        if len(names) > most:
            check("elements", len(names), "the order", exact=False)


def _literal(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return ast.literal_eval(text.strip())


def claims_in(text: str, options: Options) -> Iterator[Claim]:
    # Sets and tuples may have more members than there are elements; the bare names in pairs are the elements.
    top = bracket_parser.parse(
        text, limited=options.format != "sets" and bool(re.match(r"\s*[\[{]?\s*\([^][(){}]*\)", text))
    )
    entries, ground = _entries(top)
    if len(entries) == 1 and isinstance(entries[0], Bracketed) and entries[0].keyed:
        if options.format in (None, "adjacency"):
            yield _dictionary_claim(entries[0], options)
        return
    for entry in entries:
        if not isinstance(entry, Bracketed):
            raise Misfit(top.line, f"{bracket_parser.shown(entry)} stands outside the brackets of a pair or a set")
    if len(top.items) > 1 and not ground and re.match(r"\s*\[\s*[\[(]", text):
        raise Misfit(top.items[1].line, "a second list of lists begins here")
    odd = [entry for entry in entries if len(entry.items) != 2]
    in_braces = all(entry.bracket == "{" for entry in entries)
    if not (options.format or ground or _is_one_list(text, entries)):
        return
    above = _upper_covers(entries, options) if not ground and (odd or options.format == "adjacency") else None
    if above is not None:
        yield Claim("adjacency", "lists of upper covers, by place", partial(_read_places, above, options))
    if not odd and options.format not in ("sets", "adjacency"):
        arcs = [(frozen(entry.items[0]), frozen(entry.items[1])) for entry in entries]
        yield Claim("relations", "pairs", partial(relation, "list of pairs", options, arcs, ground))
    if options.format == "sets" or (options.format is None and entries and not ground and (in_braces or odd)):
        # Lists are sets beyond doubt if some are too small for pairs, and at most half are pairs.
        small = any(len(entry.items) < 2 for entry in odd) and 2 * len(odd) >= len(entries)
        family = [frozenset(map(frozen, entry.items)) for entry in entries]
        yield sets.claim(family, options, doubtful=not (in_braces or small))
    if odd and above is None:
        raise Misfit(odd[0].line, f"{bracket_parser.shown(odd[0])} is not a pair (lower, upper)")


def _entries(top: Bracketed) -> tuple[list[Any], list[Hashable]]:
    """The pairs or sets, without the brackets around all of them; and a set of elements that stands before pairs."""
    items = top.items
    if len(items) == 1 and isinstance(items[0], Bracketed) and _has_ground_set(inner := items[0].items):
        # In square brackets, the two might be the ends of one edge, unless the pairs are of those names.
        names = {frozen(name) for pair in inner[1].items for name in pair.items}
        if items[0].bracket == "(" or (items[0].bracket == "[" and names.issubset(inner[0].items)):
            items = inner
    if _has_ground_set(items):
        return items[1].items, [frozen(item) for item in items[0].items]
    outer = items[0] if len(items) == 1 and isinstance(items[0], Bracketed) else None
    if outer and not outer.keyed and all(isinstance(item, Bracketed) for item in outer.items):
        return outer.items, []
    return items, []


def _has_ground_set(items: Sequence[Any]) -> bool:
    if len(items) != 2 or not all(isinstance(item, Bracketed) and item.items and item.bracket != "(" for item in items):
        return False
    names, pairs = items[0].items, items[1].items
    flat = not any(isinstance(name, Bracketed) for name in names)
    return flat and all(isinstance(pair, Bracketed) and len(pair.items) == 2 for pair in pairs)


def _is_one_list(text: str, entries: Sequence[Bracketed]) -> bool:
    """False for lines such as `(0,0),(0,1)` with no comma at their ends: each of those is an edge between two names."""
    lines = [entry.line for entry in entries]
    unjoined = re.search(r"[])}][ \t]*\n\s*[\[({]", text)
    return not unjoined or len(set(lines)) == len(lines)


def _upper_covers(entries: Sequence[Bracketed], options: Options) -> dict[Hashable, list[Any]] | None:
    """Sage lists, at place i, the upper covers of i. GAP does too, and counts from 1."""
    if options.format not in (None, "adjacency") or any(entry.bracket != "[" for entry in entries):
        return None
    listed = [y for entry in entries for y in entry.items]
    if not listed or not all(type(y) is int for y in listed):
        return None
    first = int(max(listed) == len(entries))
    if min(listed) < first or max(listed) >= len(entries) + first:
        return None
    above: dict[Hashable, list[Any]] = {x: entry.items for x, entry in enumerate(entries, first)}
    arcs = [(x, y) for x, ys in above.items() for y in ys]
    if options.format:
        return above
    if first and not entries[0].items:  # The empty set opens a family, where a minimal element would have covers.
        return None
    # A family of sets may be acyclic by chance, but then it seldom lists just the covers, nor one set twice.
    repeats = len({frozenset(entry.items) for entry in entries}) < len(entries)
    return above if is_strict(arcs) and (repeats or len(Poset.from_relations(arcs).covers) == len(arcs)) else None


def _read_places(above: dict[Hashable, list[Any]], options: Options) -> Reading:
    options.notes.append(f"each list holds what is above its place, counted from {next(iter(above))}")
    return read_dictionary(above, options)


def _dictionary_claim(group: Bracketed, options: Options) -> Claim:
    if len(group.items) % 2:
        raise Misfit(group.line, f"{bracket_parser.shown(group.items[-1])} has no list of the elements above it")
    lists = {}
    for key, above in zip(group.items[::2], group.items[1::2], strict=True):
        if not isinstance(above, Bracketed) or frozen(key) in lists:
            raise Misfit(group.line, f"{bracket_parser.shown(key)} needs one list of the elements above it")
        lists[frozen(key)] = above.items[::2] if above.keyed else above.items  # networkx has data for each edge.
    return Claim("adjacency", "adjacency lists", partial(read_dictionary, lists, options))


def read_dictionary(lists: dict[Hashable, list[Any]], options: Options) -> Reading:
    return relation("adjacency lists", options, ((x, frozen(y)) for x, above in lists.items() for y in above), lists)
