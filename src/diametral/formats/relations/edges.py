"""Edge lists as lines of text: pairs, lone names and written relations. Those in a table are read by `tables`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from diametral._text import quoted
from diametral.formats.claims.deciding import Claim, Misfit
from diametral.formats.claims.found_orders import Reading, hint_at_incidence, incidence, relation
from diametral.formats.options import Options
from diametral.formats.relations import arrows, edge_tokens, sets
from diametral.formats.relations.edge_tokens import EdgeLine
from diametral.formats.text import first_line
from diametral.formats.text.document import Document
from diametral.order.numbered import NumberedPairs

OWN_OPENING = "# lower upper\n"  # Our writer's first line, after which no header follows.


class _Body(NamedTuple):
    """One answer to where the pairs begin: after so many `skipped` lines, and whether they have the upper end first."""

    skipped: int
    is_turned: bool
    notes: list[str]
    start: first_line.FirstLine


def claims(document: Document, options: Options) -> Iterator[Claim]:
    if document.is_delimited or (not options.format and sets.announces_states(document.text)):
        return
    if options.format in (None, "edges") and (pairs := edge_tokens.plain_pairs(document)):
        yield from _claims_of_pairs(document, options, pairs)
    else:
        yield from _claims_of_lines(document, options)


def _claims_of_pairs(document: Document, options: Options, pairs: NumberedPairs) -> Iterator[Claim]:
    top = [EdgeLine(number, line.split(), " ") for number, line in islice(document.lines(), first_line.TOP)]
    for body in _bodies(document, options, top, pairs, len(pairs)):
        arcs = (pairs.turned() if body.is_turned else pairs)[body.skipped :]
        title = "an edge list" if arcs else "a list of incomparable elements"
        read = partial(_relation, "edge list", arcs, [], body.notes, options)
        yield Claim("edges", title + body.start.title, read, body.start.choices)


def _claims_of_lines(document: Document, options: Options) -> Iterator[Claim]:
    lines = edge_tokens.split(document, options)
    if options.format == "adjacency" and not lines.chains:
        return
    plain = _without_title(lines.plain, lines.notes)
    _check(plain, bool(lines.chains))
    top = [] if plain and lines.chains and lines.chains[0].number < plain[0].number else plain[: first_line.TOP]
    rows = [line.cells for line in plain] + [chain.operands for chain in lines.chains]
    bodies = list(_bodies(document, options, top, rows, len(plain)))
    for written in arrows.readings(lines.chains, {cell for line in plain for cell in line.cells}, options.format):
        for body in bodies:
            kept = plain[body.skipped :]
            if body.is_turned:
                kept = [line._replace(cells=line.cells[::-1]) for line in kept]
            arcs = [(x.cells[0], x.cells[1]) for x in kept if len(x.cells) == 2 and all(x.cells)] + written.arcs
            read = partial(_read, kept, written, arcs, lines.notes + body.notes, options)
            title = written.title if arcs else "a list of incomparable elements"
            yield Claim(written.format, title + body.start.title, read, body.start.choices)


def _bodies(
    document: Document, options: Options, top: list[EdgeLine], rows: Sequence[Sequence[str]], plain: int
) -> Iterator[_Body]:
    """The first `plain` rows are lines without arrows. `top` has the first few of those, if the text opens with one."""
    starts, titles = [first_line.FirstLine(False, {})], 0
    if top and (options.header or not document.text.lstrip().startswith(OWN_OPENING)):
        titles = first_line.titles(rows[:plain], [line.number for line in top], options)
        delimited = any(line.separator not in ("", " ") for line in top[:2])
        starts = first_line.starts(rows[titles:], options, delimited=delimited)
    for start in starts:
        above = top[: titles + start.header]
        notes = [*filter(None, [start.note])]
        notes += [f"skipped line {x.number}, {quoted(' '.join(x.cells))}, as a heading" for x in above]
        yield _Body(len(above), start.header and first_line.is_turned(above[-1].cells, options), notes, start)


def _without_title(lines: list[EdgeLine], notes: list[str]) -> list[EdgeLine]:
    """A first line of three words or more is a title, if none of them comes again."""
    if len(lines) > 1 and len(words := lines[0].cells) > 2 and any(re.match(r"[^\W\d]{3}", word) for word in words):
        mentions = Counter(cell for line in lines for cell in line.cells)
        if all(mentions[word] == 1 for word in words):
            notes.append(f"skipped the title {quoted(' '.join(words))}")
            return lines[1:]
    return lines


def _check(lines: list[EdgeLine], has_arrows: bool) -> None:
    """Refuse what only looks like names and pairs."""
    pairs = [line for line in lines if len(line.cells) > 1 and line.cells[1]]
    for line in lines:
        if len(line.cells) > 2:
            raise edge_tokens.too_many(line)
    if len(pairs) > 1 and {line.cells[0] for line in pairs} in ({"-"}, {"*"}, {"•"}) and not pairs[0].quoted:
        raise Misfit(pairs[0].number, f"{quoted(' '.join(pairs[0].cells))} is an item of a list, and no pair")
    # A lone name with punctuation is believed only beside pairs whose names have it too.
    signs = {sign for sign in set("".join(cell for line in pairs for cell in line.cells)) if not sign.isalnum()}
    for line in () if has_arrows else lines:
        is_lone = not any(line.cells[1:]) and not line.quoted
        if is_lone and not signs.issuperset(re.findall(r"[][(){}<>=:|]", line.cells[0])[:1]):
            raise Misfit(line.number, f"{quoted(line.cells[0])} is not understood; if it is a name, quote it")
    only = lines[0] if len(lines) == 1 and not lines[0].quoted else None
    if only and only.separator == "," and all(re.fullmatch(r"\(.*,.*\)", cell) for cell in only.cells):
        raise Misfit(only.number, "these are two pairs; if they are two names, quote them")


def _read(
    body: list[EdgeLine], written: arrows.Relation, arcs: list[tuple[str, str]], notes: list[str], options: Options
) -> Reading:
    if options.format == "incidence":
        options.notes += notes
        return incidence(options, [*(line.cells for line in body), *written.arcs])
    names: list[str] = []
    if written.names or len(arcs) < len(body):  # Or else the arcs mention all, and in this sequence.
        mentioned = [(line.number, cell) for line in body for cell in line.cells if cell] + written.names
        names = [name for _, name in sorted(mentioned, key=lambda mention: mention[0])]
    return _relation("edge list" if written.format == "edges" else "written relations", arcs, names, notes, options)


def _relation(
    kind: str, arcs: Sequence[tuple[str, str]], names: list[str], notes: list[str], options: Options
) -> Reading:
    options.notes += notes
    hint_at_incidence(arcs, options)
    reading = relation(kind, options, arcs, names)
    if not arcs and len(names) > 1 and all(map(str.isdigit, names)):
        options.notes.append("--format divisibility orders numbers by divisibility")
    return reading
