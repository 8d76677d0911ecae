"""A column that names other rows: the names in each cell, and how well they fit a column of keys.

A cell may list several, as in `A, B`, `A B` or `A and B`; and each may have a link type and a lag, as in `2FS+3 days`.
Names may hold those same signs, so the longest piece that names a row is always tried first.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain
from typing import NamedTuple

from diametral.formats.claims.asking import has_cycle, is_strict
from diametral.formats.options import Options
from diametral.formats.rows.row import Names
from diametral.formats.tables.columns import Column
from diametral.formats.text import cell_values, headings
from diametral.formats.text.cell_values import is_number

_COMMA = re.compile(r"(\s*[,;\n，；、]\s*(?:(?:and|or)\s+|&\s*)?)")
_CONJUNCTION = re.compile(r"(?i)(\s+(?:and|or|und|oder|et|[&+/|])\s+)")
_SPACE = re.compile(r"(\s+)")
_BRACKETED = re.compile(r"\[((?:[^][]|\[[^][]*+\])*+)\]|\{([^{}]*)\}|c\(([^()]*)\)")
_TIGHT_SIGNS = "|/&+"  # Without spaces, these are as often parts of names.
_FEWEST_TIGHT_JOINTS = 3  # Two names such as R&D and Q&A may stand beside their parts by chance, but hardly three.
_PIECES_OF_A_LAG = 4  # The pieces into which spaces may cut a type with its lag, as in `B (FS + 2 days)`.
_SAMPLED = 50  # So many cells show whether a column may name rows.

_TYPE = "FS|SS|FF|SF"
_FINISH_TO_START = {"FS", "EA", "FD", "FC"}  # Also in German, French and Spanish.
_UNIT = r"\s*(?:%|(?![A-Z]{2}\b)[^\W\d]+\.?\??)"
_LAG = rf"(?:\s*[-+−]|(?<=: [FS]{{2}}))\s*[0-9]+(?:(?:[.,][0-9]+)?{_UNIT}|(?:\.[0-9]+)?)"
_UNTYPED = rf"\s*(?:\(|(?=[-+−]))(?:lag)?\s*[-+−]?\s*[0-9]+(?:[.,][0-9]+)?{_UNIT}\)?"
# After a word, the type must be set off, or have a lag with a unit: CSS is no link to C.
_AFTER_WORD = re.compile(
    rf"(?:\s*[-:(\[]\s*|\s+|(?<=[0-9])|(?=..\s*[-+−][ 0-9.,]+[^\W\d]))(?P<type>{_TYPE})(?:{_LAG})?[)\]]?$"
)
# After a number, any two capitals are a type, since other languages have other letters.
_AFTER_NUMBER = re.compile(rf"(?:\s*[-:(\[]?\s*(?P<type>[A-Z]{{2}}|(?i:{_TYPE}))(?:{_LAG})?[)\]]?|{_UNTYPED})$")
_LONGEST_LAG = 30  # Characters at the end of a piece that are searched for a type and a lag, so that prose is quick.


class Mention(NamedTuple):
    """A name in a cell. It `overlaps` if the link lets the two tasks run at the same time, as SS does."""

    name: str
    overlaps: bool = False


@dataclass(eq=False)
class Lists:
    """A column, read as lists of the names in `key`. Where the table has `only_pairs` of numbers, 0 is a name."""

    column: Column
    key: Column
    options: Options
    only_pairs: bool = False

    @cached_property
    def mentions(self) -> list[list[Mention]]:
        """For each row."""
        parse = cache(self.names_in)
        found = [list(map(Mention, x.names)) if isinstance(x, Names) else parse(x) for x in self.column.cells]
        for i, (own, cell) in enumerate(zip(self.key.cells, self.column.cells, strict=True)):
            if not isinstance(cell, Names) and found[i][1:] and Mention(own) in found[i] and not self._is_promised:
                found[i] = [Mention(cell)]  # As in `a,b` above `a`, the signs are a part of a name.
        return found

    @cached_property
    def arcs(self) -> list[tuple[str, str]]:
        """From each listed name to the key of its row."""
        return [(x.name, own) for own, names in zip(self.key.cells, self.mentions, strict=True) if own for x in names]

    @cached_property
    def rowless(self) -> list[str]:
        return [name for name, _ in self.arcs if name not in self.key.values]

    @cached_property
    def hits(self) -> int:
        """How many mentions name another row. Prose is told at once: no cell has a row first, or between commas."""
        filled = list(filter(None, self.column.cells))
        sample = filled[:: 1 + len(filled) // _SAMPLED]
        pieces = (x.strip(" '\"[]{}()#") for cell in sample for x in _COMMA.split(cell))
        starts = (x[: end.start()] for x in sample for end in re.finditer(rf"\W|{_TYPE}", x[: 2 * _LONGEST_LAG]))
        has_numbers = self.key.is_numeric and any(re.match(r"\W*[0-9]", cell) for cell in sample)
        if not has_numbers and self.key.values.isdisjoint(chain(filled, pieces, starts)):
            return 0
        return sum(name != own and name in self.key.values for name, own in self.arcs)

    @property
    def has_gap(self) -> bool:
        """Some element of an order has nothing below it, and some has nothing above."""
        return any(own and not names for own, names in zip(self.key.cells, self.mentions, strict=True))

    @cached_property
    def has_lists(self) -> bool:
        """Whether some cell is more than a single name or number, and all of it names rows."""
        return any(
            (isinstance(cell, Names) or names[0].name != cell) and all(x.name in self.key.values for x in names)
            for cell, names in zip(self.column.cells, self.mentions, strict=True)
            if names and (isinstance(cell, Names) or not is_number(cell))
        )

    @cached_property
    def is_strict(self) -> bool:
        return is_strict(self.arcs)

    @property
    def may_be_values(self) -> bool:
        """Small numbers name numbered rows by chance, and so do crosses."""
        return self.column.holds_values and not self.has_lists

    @cached_property
    def may_be_counts(self) -> bool:
        """Under a known heading, numbers do so if they have a cycle, a heading such as 'children', or no gap."""
        heading = self.column.heading
        is_full = all(map(is_number, self.column.cells)) and headings.is_plural(heading) and self.key.is_key
        is_odd = (
            headings.is_often_a_count(heading)
            or not (self.hits or self.has_gap)
            or (is_full and not headings.is_id(heading))
        )
        return self.may_be_values and bool(self.arcs) and (is_odd or has_cycle(self.arcs))

    def names_in(self, cell: str) -> list[Mention]:
        if cell in self.key.values:
            return [Mention(cell)]
        if self._is_none(cell):
            return []
        if sign := self.options.list_separator:
            return [self._mention(piece) for piece in map(str.strip, cell.split(sign)) if not self._is_none(piece)]
        pieces = [piece.strip() for piece in cell.replace(";", ",").split(",")]
        if self.key.values.issuperset(pieces) and _COMMA not in self._joints_in_keys:  # Most lists, and quickly.
            return list(map(Mention, pieces))
        if (bracketed := _BRACKETED.fullmatch(cell)) and (re.search("[,;']", cell) or cell[1:-1] in self.key.values):
            cell = re.sub(r"""(?<![^,\s])(['"])(.*?)\1(?![^,\s])""", r"\2", bracketed[bracketed.lastindex or 0].strip())
        if all(x.name in self.key.values for x in self._runs(self._any_joint, cell)):
            return list(self._runs(self._any_joint, cell))
        return list(self._runs(self._own_joint, cell)) if self._own_joint else [self._mention(cell)]

    @property
    def _is_promised(self) -> bool:
        return self.options.names_neighbours or headings.is_plural(self.column.heading)

    @cached_property
    def _joints_in_keys(self) -> list[re.Pattern[str]]:
        return [joint for joint in (_COMMA, _CONJUNCTION, _SPACE) if joint.search("\0".join(self.key.values))]

    def _is_none(self, cell: str) -> bool:
        """A sign such as '-' is. A word such as 'nan' or '0' may be a name, unless it is the column's one mark."""
        is_zero, is_said = cell in ("0", "0.0"), self.options.na and (cell == "-1" or cell_values.is_missing(cell))
        if not (is_zero or is_said or cell_values.says_none(cell)) or cell in self.key.values:
            return False
        if not any(map(str.isalnum, cell)):
            return True
        if self.options.na is not None:
            return self.options.na
        if is_zero:
            return self.key.is_key and not (self.only_pairs and self.key.is_whole) and self._marks_for_none == {cell}
        return not cell.isalpha() or self._are_numbered or self._marks_for_none == {cell.casefold()}

    @cached_property
    def _marks_for_none(self) -> set[str]:
        cells = {cell for own, cell in zip(self.key.cells, self.column.cells, strict=True) if own} - self.key.values
        return {cell.casefold() for cell in cells if cell in ("0", "0.0") or cell_values.says_none(cell)}

    @cached_property
    def _are_numbered(self) -> bool:
        """Whether the ids are numbers, such as 12 or 3.1.2."""
        return all(re.fullmatch("[0-9][0-9.]*", value) for value in self.key.values)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """Of ids that are numbers, if a whole column has the habit: pandas writes 2 as 2.0, and others as 002."""
        keys = self.key.values
        if not self._are_numbered:
            return {}
        if all(key.endswith(".0") for key in keys):
            return {key.removesuffix(".0"): key for key in keys}
        found = {f"#{key}": key for key in keys}
        if len(set(map(len, keys))) == 1:
            found |= {key.lstrip("0"): key for key in keys if key.strip("0")}
        lone = [cell for cell in self.column.values if cell.replace(".", "").isdigit()]
        if self.key.is_whole and lone and all(cell.endswith(".0") for cell in lone):
            found |= {f"{key}.0": key for key in keys}
        return found

    def _mention(self, piece: str) -> Mention:
        """Without its link type and lag, if that leaves the name of a row, or a number among numbers."""
        if piece in self.key.values or piece in self._spellings:
            return Mention(piece if piece in self.key.values else self._spellings[piece])
        suffix = _AFTER_NUMBER if self._are_numbered else _AFTER_WORD
        if found := suffix.search(piece, max(1, len(piece) - _LONGEST_LAG)):
            name = self._spellings.get(piece[: found.start()], piece[: found.start()])
            if name in self.key.values or (self._are_numbered and name.isdigit()):
                return Mention(name, (found["type"] or "FS").upper() not in _FINISH_TO_START)
        return Mention(piece)

    def _runs(self, joint: re.Pattern[str], cell: str) -> Iterator[Mention]:
        """Between the joints: each longest run of pieces that names a row, and each piece that is left."""
        pieces, start = joint.split(cell), 0
        while start < len(pieces):
            ends = reversed(range(start, min(len(pieces), start + self._longest_run), 2))
            runs = ((end, self._mention("".join(pieces[start : end + 1]))) for end in ends)
            end, found = next(((end, x) for end, x in runs if x.name in self.key.values), (start, None))
            if found or any(map(str.isalnum, pieces[start])) or not self._is_none(pieces[start]):
                yield found or self._mention(pieces[start])
            start = end + 2

    @cached_property
    def _longest_run(self) -> int:
        return max((len(self._any_joint.split(key)) for key in self.key.values), default=0) + 2 * _PIECES_OF_A_LAG

    @cached_property
    def _tight_signs(self) -> list[str]:
        """Those that join names here: all among numbers, and else those that often stand between names of rows."""

        def is_usual(sign: str) -> bool:
            lists = [cell.split(sign) for cell in self.column.values if sign in cell]
            joints = sum(len(names) - 1 for names in lists if self.key.values.issuperset(names))
            return joints >= _FEWEST_TIGHT_JOINTS and not any(sign in key for key in self.key.values)

        return [re.escape(sign) for sign in _TIGHT_SIGNS if self._are_numbered or is_usual(sign)]

    @cached_property
    def _any_joint(self) -> re.Pattern[str]:
        """What may stand between the names of two rows. In a mere list of edges, a space does not."""
        joints = [_COMMA.pattern[1:-1], _CONJUNCTION.pattern.removeprefix("(?i)")[1:-1]]
        if self._is_promised or self.key.is_key:
            joints += [r"\s+", *self._tight_signs]
        return re.compile(f"(?i)({'|'.join(joints)})")

    @cached_property
    def _own_joint(self) -> re.Pattern[str] | None:
        """What also cuts off a name without a row: the first joint that the column shows beside the name of a row."""
        cells, keys = self.column.values - self.key.values, self.key.values
        joints = [_COMMA, *(re.compile(f"({sign})") for sign in self._tight_signs if not self._are_numbered)]
        if self._is_promised and not self._marks_for_none:
            joints += [joint for joint in (_CONJUNCTION, _SPACE) if joint not in self._joints_in_keys]
        if self._is_promised and _COMMA not in self._joints_in_keys and any(map(_COMMA.search, cells)):
            return _COMMA
        shown = (joint for joint in joints if any(not keys.isdisjoint(joint.split(cell)[::2]) for cell in cells))
        return next(shown, None) if self._is_promised or self.key.is_key else None
