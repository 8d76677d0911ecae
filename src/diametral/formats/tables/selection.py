"""The columns that an option names."""

import re
from collections.abc import Sequence

from diametral._text import MANY_CHOICES, listed, quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.tables.cells import CellGrid
from diametral.formats.tables.columns import Column, Table


def chosen(table: Table, keys: Sequence[str | int], *, repeated: bool = False) -> list[Column]:
    """Columns by heading, by number from 1, or as a range such as 3-5, 3- or lead-zinc.

    Digits are headings only if all the keys are, so that `1,2` never mixes a heading with a place. If it may be
    `repeated`, a heading stands for all its columns.
    """
    named = [column.heading for column in table.columns]
    by_heading = all(str(key).strip() in named for key in keys if _is_place(key))
    found = []
    for key in keys:
        alike = [column for column in table.columns if repeated and column.heading == key]
        found += alike if len(alike) > 1 else _matching(table, key, by_heading)
    return list(dict.fromkeys(found))


def _matching(table: Table, key: str | int, by_heading: bool) -> list[Column]:
    if column := _single(table, key, by_heading):
        return [column]
    for dash in re.finditer(r"-|–|:|\.\.", text := str(key)):
        first = _single(table, text[: dash.start()], False)
        last = _single(table, text[dash.end() :], False) if text[dash.end() :].strip() else table.columns[-1]
        if first and last and first.place <= last.place:
            return table.columns[first.place : last.place + 1]
    if "," in text:
        return chosen(table, text.split(","))
    known = f"{listed((column.heading for column in table.columns), MANY_CHOICES)}, or " if table.has_header else ""
    raise DiametralError(f"there is no column {quoted(key)}; the columns are {known}1 to {len(table.columns)}")


def _single(table: Table, key: str | int, by_heading: bool) -> Column | None:
    wanted = str(key).strip()
    in_range = _is_place(key) and 1 <= int(wanted) <= len(table.columns)
    if in_range and (isinstance(key, int) or not by_heading):
        return table.columns[int(wanted) - 1]
    found = [column for column in table.columns if wanted and column.heading == wanted]
    found = found or [c for c in table.columns if wanted and (c.heading or "").casefold() == wanted.casefold()]
    if len(found) > 1:
        raise DiametralError(f"several columns are named {quoted(key)}; choose one by its number")
    return found[0] if found else None


def _is_place(key: str | int) -> bool:
    return bool(re.fullmatch("[0-9]{1,9}", str(key).strip()))


def settled_header(grid: CellGrid, keys: Sequence[str | int], options: Options) -> bool | None:
    """Whether there is a header, if an option says so, the corner cell is missing, or a key can only be a heading."""
    if options.header is not None:
        return options.header
    ranges = [re.fullmatch(r"([0-9]{1,9})(?:(?:-|–|:|\.\.)([0-9]{1,9})?)?", str(key).strip()) for key in keys]
    are_places = all(found and all(1 <= int(x) <= grid.width for x in found.groups() if x) for found in ranges)
    return True if grid.short_header or not are_places else None


def key_for(table: Table, column: Column) -> str:
    """How a message tells the user to name it: by its heading if that needs no quotation marks, or by its number."""
    heading = column.heading or ""
    is_unique = sum(other.heading == heading for other in table.columns) == 1
    return heading if is_unique and re.fullmatch(r"[^\W\d]\w*", heading) else str(column.place + 1)
