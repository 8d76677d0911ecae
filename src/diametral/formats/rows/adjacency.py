"""Adjacency lists as rows of names: `a: b c`, or networkx's `a b c`."""

import re

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.formats.claims.asking import Misfit
from diametral.formats.options import Offer, Options
from diametral.formats.rows.row import Row
from diametral.formats.text.document import Document
from diametral.formats.text.names import (
    is_quoted,
    joins,
    mask,
    masked_lines,
    name_in,
    stands_apart,
    unmask,
)

_COLON = re.compile(r":(?:\s|$)")
_ITEM = re.compile(r"\s*-\s+(\S.*)")  # YAML's way to list names under a key.


def rows_of(document: Document, options: Options) -> tuple[list[Row], str] | None:
    """The rows and what marks them: ': ', a bare ':', a ';' at the end of each line, or only spaces."""
    asked = options.format == "adjacency"
    if (document.is_delimited and document.is_regular and not asked) or re.match(r"\s*\[\s*\[", document.sample):
        return None
    whole_quotes = document.sample + '"' * (document.sample.count('"') % 2)  # A sample may end inside a quoted name.
    sample = [line for _, line in masked_lines(whole_quotes, hashed_names=document.has_hashed_names)]
    if any(map(stands_apart, sample)) or all(map(joins, sample)):
        return None
    if any(map(_COLON.search, sample)):
        rows = _colon_rows(document, _COLON, options)
        if not (options.format or any(row.cells[1:] for row in rows) or all(map(_COLON.search, sample))):
            return None  # The colon only ends a title.
        return rows, ";" if all(line.rstrip().endswith(";") for line in sample) else ": "
    if all(line.count(":") == 1 for line in sample) and options.format != "incidence":
        return _colon_rows(document, re.compile(":"), options), ":"
    is_long = any(len(_pieces(line)) > 2 for line in sample) and document.suffix != ".dat"
    if asked or (is_long and not (options.format and document.is_delimited)):
        return (bare, " ") if (bare := _bare_rows(document, options)) else None
    return None


def _pieces(line: str) -> list[str]:
    pieces = re.split(r"[,;\t]", line) if re.search(r"[,;\t]", line.strip()) else line.split()
    return [piece.strip() for piece in pieces if piece.strip()]


def _row(number: int, pieces: list[str]) -> Row:
    if all(map(str.isalnum, pieces)):
        return Row(number, pieces)
    return Row(number, [name_in(piece, number) for piece in pieces], tuple(map(unmask, filter(is_quoted, pieces))))


def _bare_rows(document: Document, options: Options) -> list[Row]:
    """Unasked, no name may begin two lines."""
    rows: list[Row] = []
    heads: set[str] = set()
    for number, line in document.lines(options):
        rows.append(_row(number, _pieces(line)))
        if not options.format and (rows[-1].cells[0] in heads or len(heads) > limit("elements")):
            return []  # It may well be a context, which can have more objects than an order has elements.
        heads.add(rows[-1].cells[0])
        if options.format == "adjacency":
            check("elements", len(heads), "the order", exact=False)
    return rows


def _colon_rows(document: Document, colon: re.Pattern[str], options: Options) -> list[Row]:
    entries: list[tuple[int, str, list[str]]] = []
    above, most = "", limit("elements")
    for number, line in document.lines(options):
        if not options.format and ("=" in line or not line[0].isalnum()):
            _check_flat(number, line, above)
        above = line
        if (item := _ITEM.fullmatch(line)) and entries:
            entries[-1][2].append(item[1].strip() + ",")
            continue
        head, *rest = map(str.strip, colon.split(line.strip().removesuffix(";")))
        if len(rest) > 1 or not head or (not rest and len(_pieces(head)) > 1):
            raise Misfit(number, f"{quoted(unmask(line.strip()))} is not of the form 'name: name name'")
        entries.append((number, head, rest))
        if len(entries) > most and options.format != "incidence":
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
        rows.append(_row(number, [head, *filter(None, map(str.strip, pieces))]))
    return rows


def _check_flat(number: int, line: str, above: str) -> None:
    """Keys below other keys are YAML's records, and lines with '=' are settings. Colons may be aligned, though."""
    depth, depth_above = (len(text) - len(text.lstrip()) for text in (line, above))
    is_item, is_key = bool(_ITEM.fullmatch(line)), bool(_COLON.search(line))
    is_deeper = depth > depth_above and above.rstrip().endswith(":") and line.find(":") != above.find(":")
    if (is_key and is_item) or (is_deeper and not is_item):
        raise Misfit(number, f"{quoted(unmask(line.strip()))} is nested, and so is no adjacency list")
    if " = " in line or ("=" in line and not (is_key or is_item)):
        raise Misfit(number, f"{quoted(unmask(line.strip()))} is an assignment, and not of the form 'name: name name'")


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
