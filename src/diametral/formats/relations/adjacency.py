"""Adjacency lists: `a: b c`, or networkx's `a b c`. The first name is below the others."""

import re
from collections.abc import Iterator
from functools import partial

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.formats.claims.asking import Offer
from diametral.formats.claims.deciding import Claim, Misfit, is_strict
from diametral.formats.claims.found_orders import Reading, hint_at_incidence, incidence, relation
from diametral.formats.options import Options
from diametral.formats.text import arrow_signs
from diametral.formats.text.document import Document
from diametral.formats.text.names import mask, masked_lines, name_in, unmask

TokenRows = list[list[str]]

_COLON = re.compile(r":(?:\s|$)")
_ITEM = re.compile(r"\s*-\s+(\S.*)")  # YAML's way to list names under a key.


def claims(document: Document, options: Options) -> Iterator[Claim]:
    """Lists with colons speak for themselves. Bare ones must give each name a line, or they are doubtful."""
    asked = options.format == "adjacency"
    if document.is_delimited and document.shape.is_regular and not asked:
        return
    sample = [line for _, line in masked_lines(_whole_quotes(document.sample), hashed_names=document.has_hashed_names)]
    if not sample or re.match(r"\s*\[\s*\[", document.sample):  # A list of lists has a reader of its own.
        return
    if any(map(arrow_signs.stands_apart, sample)) or all(map(arrow_signs.joins, sample)):
        return
    if any(map(_COLON.search, sample)):
        rows = _colon_rows(document, _COLON, options)
        if not (options.format or _arcs(rows)) and not all(map(_COLON.search, sample)):
            return  # The colon only ends a title.
        yield _claim(rows, options)
        # Colibri writes contexts in this way, with a semicolon after each object.
        if not options.format and all(line.rstrip().endswith(";") for line in sample) and _is_two_sided(rows):
            yield Claim("incidence", "objects with their attributes", partial(incidence, options, rows))
    elif all(line.count(":") == 1 for line in sample) and options.format != "incidence":
        rows = _colon_rows(document, re.compile(":"), options)
        if asked or (_has_one_line_each(rows) and not _is_two_sided(rows)):
            yield _claim(rows, options)
    elif asked or (any(len(_pieces(line)) > 2 for line in sample) and document.suffix != ".dat"):
        yield from _bare_claims(document, options)


def _whole_quotes(sample: str) -> str:
    """A sample may end inside a quoted name."""
    return sample + '"' * (sample.count('"') % 2)


def _pieces(line: str) -> list[str]:
    pieces = re.split(r"[,;\t]", line) if re.search(r"[,;\t]", line.strip()) else line.split()
    return [piece.strip() for piece in pieces if piece.strip()]


def _bare_claims(document: Document, options: Options) -> Iterator[Claim]:
    rows, heads = [], set()
    for number, line in document.lines():
        rows.append([name_in(piece, number) for piece in _pieces(line)])
        if rows[-1][0] in heads and not options.format:
            return
        heads.add(rows[-1][0])
        if options.format == "adjacency":
            check("elements", len(heads), "the order", exact=False)
        elif len(heads) > limit("elements"):
            return  # It may well be a context, which can have more objects than an order has elements.
    if options.format:
        if options.format == "adjacency" or not document.is_delimited:
            yield _claim(rows, options)
        return
    names = {name for row in rows for name in row}
    if not is_strict(_arcs(rows)) or not all(re.search(r"\w", name) for name in names):
        return
    if heads == names:
        yield _claim(rows, options)
        return
    # An empty line is an object in FIMI, and nothing here. Words in rows of one length are a table.
    has_gaps = bool(re.search(r"\n[ \t]*\n", document.sample.strip()))
    is_table = len({len(row) for row in rows}) == 1 and not all(map(str.isdigit, names))
    if not (has_gaps or is_table or document.is_delimited or _is_two_sided(rows)):
        yield _claim(rows, options, doubtful=True)


def _colon_rows(document: Document, colon: re.Pattern[str], options: Options) -> TokenRows:
    entries: list[tuple[int, str, list[str]]] = []
    above = ""
    for number, line in document.lines():
        if not options.format:
            _check_flat(number, line, above)
        above = line
        if (item := _ITEM.fullmatch(line)) and entries:
            entries[-1][2].append(item[1].strip() + ",")
            continue
        head, *rest = (piece.strip() for piece in colon.split(line.strip().removesuffix(";")))
        if len(rest) > 1 or not head or (not rest and len(_pieces(head)) > 1):
            raise Misfit(number, f"{quoted(unmask(line.strip()))} is not of the form 'name: name name'")
        entries.append((number, head, rest))
        if options.format != "incidence":
            check("elements", len(entries), "the order", exact=False)
    if not options.format:
        _check_lists(entries)
    heads = {head for _, head, _ in entries}
    entries = [(number, head, [_without_brackets(part, heads) for part in rest]) for number, head, rest in entries]
    commas = any("," in part for _, _, rest in entries for part in rest)
    rows = []
    for number, head, rest in entries:
        # Without commas, spaces separate names; but not those of a name that has its own line.
        pieces = [x for part in rest for x in (part.split(",") if commas or part in heads else part.split())]
        rows.append([name_in(piece.strip(), number) for piece in (head, *pieces) if piece.strip()])
    return rows


def _check_flat(number: int, line: str, above: str) -> None:
    """Keys below other keys are YAML's records, and lines with '=' are settings. Colons may be aligned, though."""
    depth, depth_above = (len(text) - len(text.lstrip()) for text in (line, above))
    is_item, is_key = bool(_ITEM.fullmatch(line)), bool(_COLON.search(line))
    is_deeper = depth > depth_above and above.rstrip().endswith(":") and line.find(":") != above.find(":")
    if (is_key and is_item) or (is_deeper and not is_item):
        raise Misfit(number, f"{quoted(unmask(line.strip()))} is nested, and so is no adjacency list")
    if "=" in line and not (is_key or is_item):
        raise Misfit(number, f"{quoted(unmask(line.strip()))} is a setting, and not of the form 'name: name name'")


def _check_lists(entries: list[tuple[int, str, list[str]]]) -> None:
    """Where YAML's lists are used, a key with a plain value is a setting."""
    valued = [(number, head) for number, head, rest in entries if rest and rest[0] and "\0G" not in rest[0]]
    if valued and any(len(rest) > 1 for _, _, rest in entries):
        reason = f"{quoted(unmask(valued[0][1]))} has a value where other keys have lists, as in a file of settings"
        raise Misfit(valued[0][0], reason, Offer("adjacency lists", {"format": "adjacency"}))


def _without_brackets(part: str, heads: set[str]) -> str:
    """A list such as `[b, c]`, unless that is the name of a line."""
    if not part.startswith("\0G") or part in heads or (group := unmask(part))[0] + group[-1] not in ("[]", "{}"):
        return part
    return (mask(group[1:-1]) or "") + "," * ("," in group) if part.count("\0") == 2 else part


def _arcs(rows: TokenRows) -> list[tuple[str, str]]:
    return [(row[0], name) for row in rows for name in row[1:]]


def _has_one_line_each(rows: TokenRows) -> bool:
    return len({row[0] for row in rows}) == len(rows)


def _is_two_sided(rows: TokenRows) -> bool:
    return {row[0] for row in rows}.isdisjoint(name for row in rows for name in row[1:])


def _claim(rows: TokenRows, options: Options, *, doubtful: bool = False) -> Claim:
    return Claim("adjacency", "adjacency lists", partial(_read, rows, options), doubtful=doubtful)


def _read(rows: TokenRows, options: Options) -> Reading:
    if options.format == "incidence":
        return incidence(options, rows)
    hint_at_incidence(_arcs(rows), options)
    return relation("adjacency lists", options, _arcs(rows), (name for row in rows for name in row))
