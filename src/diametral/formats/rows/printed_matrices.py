"""A matrix as GAP, NumPy, Sage or R print it: its rows of cells, without the brackets."""

import re

from diametral.formats.options import Options
from diametral.formats.rows.row import Row
from diametral.formats.text.source import line_at

_ROW = re.compile(r"\[([^][]*)\]")
_IN_BRACKETS = re.compile(
    r"\s*(?:\w+\s*:?=\s*)?(?:(?:np\.)?array\(|[Mm]atrix\()?\[?(?:\s*\[[^][]*+\],?)++\s*\]?(?:,\s*dtype=\w+)?\)?[;\s]*"
)
_R_ROW = re.compile(r" *\[([0-9]+),\]((?: +\S+)+) *")
_R_HEAD = re.compile(r"(?: *\[,[0-9]+\])+ *")
_BITS = {"0", "1", "true", "false"}


def rows_of(text: str, options: Options) -> list[Row]:
    """Nothing if it is no such matrix. Unasked, it must hold only 0 and 1, and be too wide for a list of pairs."""
    if options.format not in (None, "matrix", "cross", "indicators") or options.names_neighbours:
        return []
    if rows := _as_r_prints(text):
        return rows
    first = _ROW.search(text)
    if not (first and (options.format or _are_bits(_cells(first[1]))) and _IN_BRACKETS.fullmatch(text)):
        return []
    line, offset = 1, 0
    for found in _ROW.finditer(text):
        line, offset = line + text.count("\n", offset, found.start()), found.start()
        rows.append(Row(line, _cells(found[1])))
    is_plain = len(rows) > 1 and all(_are_bits(row.cells) for row in rows)
    return rows if len({len(row.cells) for row in rows}) == 1 and (options.format or is_plain) else []


def _cells(inside: str) -> list[str]:
    return [cell.removesuffix(".") for cell in inside.replace(",", " ").split()]


def _are_bits(cells: list[str]) -> bool:
    return len(cells) > 2 and _BITS.issuperset(map(str.lower, cells))


def _as_r_prints(text: str) -> list[Row]:
    """A wide matrix comes in blocks of columns, each under a line such as `[,1] [,2]`."""
    start = len(text) - len(text.lstrip())
    if not text.startswith("[,1]", start):
        return []
    rows: dict[str, Row] = {}
    for number, line in enumerate(text[start:].split("\n"), line_at(text, start)):
        if found := _R_ROW.fullmatch(line):
            rows.setdefault(found[1], Row(number, [])).cells.extend(found[2].split())
        elif line.strip() and not _R_HEAD.fullmatch(line):
            return []
    return list(rows.values())
