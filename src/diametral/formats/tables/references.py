"""Step 2 for a column that names other rows: the names in each cell, and how well they fit a column of keys.

A cell may list several, as in `A, B`, `A B` or `A and B`; and each may have a link type and a lag, as in `2FS+3 days`.
Names may hold those same signs, so the longest piece that names a row is always tried first. A piece that only
resembles rows, as `B+C` or `b` may, stays a name of its own unless the user asks for repairs.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from diametral.formats.claims.deciding import is_strict
from diametral.formats.tables import lags
from diametral.formats.tables.columns import Column
from diametral.formats.text import cell_marks
from diametral.formats.text.first_line import shape_of_name
from diametral.formats.text.numbers import is_number

ANY_JOINT = re.compile(r"[\s,;，；、|/&+]")

_SEPARATOR = re.compile(r"(\s*[,;\n，；、]\s*(?:(?:and|or)\s+|&\s*)?|\s+\|\s+)")
_SEPARATOR_OR_BAR = re.compile(_SEPARATOR.pattern.replace(r"\s+\|\s+", r"\s*\|\s*"))
_CONJUNCTION = re.compile(r"(?i)\s+(?:and|or|und|&|\+)\s+")
_SIGN = re.compile(r"\A[+*^%]\Z")  # Beside such names, a dash is one too.
_COMMA = re.compile(r"\s*[,;\n]\s*")
_SPACE = re.compile(r"\s+")
_JOINING_WORDS = {"and", "or", "und", "oder", "et", "y", "e", "&", "+", "/", "|"}
_BRACKETED = re.compile(r"\A(?:\[((?:[^][]|\[[^][]*+\])*+)\]|\{([^{}]*)\}|c?\(([^()]*)\))")
_END_OF_A_NAME = re.compile(r"\W|FS|SS|FF|SF")
_NUMBER_FIRST = re.compile(r"\W*[0-9]")
_TIGHT_SIGNS = "|/&+"  # Without spaces, these are as often parts of names.
_FEWEST_TIGHT_JOINTS = 3  # Two names such as R&D and Q&A may stand beside their parts by chance, but hardly three.
_PIECES_OF_A_LAG = 4  # The pieces into which spaces may cut a type with its lag, as in `B (FS + 2 days)`.
_LONGEST_NAME = 60  # The most characters of a name that opens a list. Longer ones are found where they stand alone.
_SAMPLED = 50  # So many cells show whether a column may name rows.


class Mention(NamedTuple):
    """A name in a cell. `link_type` is that of a schedule, such as FS for finish to start."""

    name: str
    link_type: str = ""


def may_name(column: Column, key: Column) -> bool:
    """Tells prose from references at once. Some cell must begin with the name of a row, or list one between commas."""
    filled = list(filter(None, column.cells))
    sample = filled[:: 1 + len(filled) // _SAMPLED]
    if not key.values.isdisjoint(filled):
        return True
    if column.is_prose:  # It may mention rows, but only a long list is mostly made of them.
        splits = (joint.split(cell) for cell in sample for joint in (_COMMA, _SPACE))
        return any(2 * sum(piece in key.values for piece in pieces) > len(pieces) for pieces in splits)
    pieces = (piece.strip(" '\"[]{}()") for cell in sample for piece in _COMMA.split(cell))
    beginnings = (cell[: end.start()] for cell in sample for end in _END_OF_A_NAME.finditer(cell, 1, _LONGEST_NAME))
    has_numbers = key.is_numbered and any(map(_NUMBER_FIRST.match, sample))
    return has_numbers or not (key.values.isdisjoint(pieces) and key.values.isdisjoint(beginnings))


@dataclass(eq=False)
class References:
    """A column, read as lists of the names in `key`.

    If it `promises_lists`, by its heading or an option, its cells are split even where no piece has a row. `na` is the
    user's word on whether None, NA and 0 name nothing. If it `repairs`, a piece stands for the rows that it resembles.
    """

    column: Column
    key: Column
    promises_lists: bool
    zero_is_a_name: bool
    na: bool | None
    repairs: bool

    @cached_property
    def lists(self) -> list[list[Mention]]:
        """For each row. A split that would relate a row to itself is not made, unless lists are promised."""
        parsed = {cell: self.names_in(cell) for cell in {*self.column.values, ""}}
        found = []
        for own, cell in zip(self.key.cells, self.column.cells, strict=True):
            is_loop = len(parsed[cell]) > 1 and not self.promises_lists and Mention(own) in parsed[cell]
            found.append([Mention(cell)] if is_loop else parsed[cell])
        return found

    @cached_property
    def arcs(self) -> list[tuple[str, str]]:
        """From each listed name to the key of its row."""
        return [(x.name, own) for own, names in zip(self.key.cells, self.lists, strict=True) if own for x in names]

    @cached_property
    def rowless(self) -> list[str]:
        return [x.name for names in self.lists for x in names if x.name not in self.key.values]

    @cached_property
    def hits(self) -> int:
        """How many mentions name a row. Two columns that share a dash have nothing in common."""
        if not (may_name(self.column, self.key) or (self.repairs and not self.column.is_prose)):
            return 0
        rows = self.key.values - {cell for cell in self.column.values if cell_marks.says_none(cell)}
        return sum(x.name in rows for names in self.lists for x in names)

    @property
    def has_gap(self) -> bool:
        """Some element of an order has nothing below it, and some has nothing above."""
        return not all(self.lists)

    @cached_property
    def has_lists(self) -> bool:
        """Whether some cell is more than a single name or number, and all of it names rows."""
        return bool(self.hits) and any(
            (len(names) > 1 or names[0].link_type) and all(x.name in self.key.values for x in names)
            for cell, names in zip(self.column.cells, self.lists, strict=True)
            if names and not is_number(cell)
        )

    @cached_property
    def is_strict(self) -> bool:
        return is_strict(self.arcs)

    @property
    def may_be_quantities(self) -> bool:
        """Small numbers name numbered rows by chance, and so do crosses."""
        return self.column.holds_values and not self.has_lists

    def names_in(self, cell: str) -> list[Mention]:
        if cell in self.key.values:
            return [Mention(cell)]
        parts = [part.strip() for part in cell.replace(";", ",").split(",")]
        if self.key.values.issuperset(parts) and not self.key.has(_SEPARATOR):  # Most lists, and quickly.
            return list(map(Mention, parts))
        if self._is_none(cell):
            return []
        if found := self._all_rows(cell):
            return found
        if self.promises_lists or self.key.is_key:
            pieces = self._split(cell)
            is_a_list = len(pieces) > 1 or bool(re.search("[,;']", cell))
            if self._has_row(pieces) or (is_a_list and self._splits_without_rows):
                return pieces
        return [self._without_row(cell)]

    def _is_none(self, cell: str) -> bool:
        """A sign such as '-' is. A word such as 'nan' or '0' may be a name, unless it is the column's one mark."""
        is_zero = cell in ("0", "0.0")
        if not (is_zero or cell_marks.says_none(cell)) or (len(cell) == 1 and self.key.has(_SIGN)):
            return False
        if self.na is not None and any(map(str.isalnum, cell)):
            return self.na
        if is_zero:
            return not self.zero_is_a_name and self._marks_for_none == {cell}
        return not cell.isalpha() or self.repairs or self.key.is_numbered or self._marks_for_none == {cell.casefold()}

    @cached_property
    def _marks_for_none(self) -> set[str]:
        """What stands in a list is no such mark, and nor is a word in one of several rows of an element."""
        rows, pairs = Counter(self.key.cells), zip(self.key.cells, self.column.cells, strict=True)
        cells = {cell for own, cell in pairs if own and (rows[own] == 1 or not cell.isalpha())} - self.key.values
        listed = {part.strip() for cell in cells if "," in cell or ";" in cell for part in re.split("[,;]", cell)}
        return {
            cell.casefold() for cell in cells - (listed - {""}) if cell in ("0", "0.0") or cell_marks.says_none(cell)
        }

    def _has_row(self, mentions: list[Mention]) -> bool:
        return any(x.name in self.key.values for x in mentions)

    def _row(self, text: str) -> str | None:
        """The key that the text stands for. Where keys repeat, rows prove nothing, and no slip is assumed."""
        if text in self.key.values:
            return text
        slip = self.key.spelled_like(text) if self.repairs and self.key.is_key else None
        return self._other_spellings.get(text, slip)

    @cached_property
    def _other_spellings(self) -> dict[str, str]:
        """Of ids that are numbers, if a whole column has the habit: pandas writes 2 as 2.0, and others as 002."""
        keys = self.key.values
        if not self.key.is_numbered:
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

    def _named_row(self, piece: str) -> Mention | None:
        if name := self._row(piece):
            return Mention(name)
        for text, link_type in lags.cuts(piece, after_number=self.key.is_numbered, guessing=self.repairs):
            if name := self._row(text):
                return Mention(name, link_type)
        return None

    def _without_row(self, piece: str) -> Mention:
        """Among ids that are numbers, `17FS` is a link to a task that has no row."""
        cuts = lags.cuts(piece, after_number=True, guessing=False) if self.key.is_numbered else ()
        return next((Mention(*cut) for cut in cuts if cut[0].isdigit()), Mention(piece))

    def _all_rows(self, text: str) -> list[Mention]:
        """The rows that the text names with nothing left over, or else none."""
        if named := self._named_row(text):
            return [named]
        found = []
        for piece, named in self._runs(self._joint.split(text)):
            if named:
                found.append(named)
            elif piece and not (piece.casefold() in _JOINING_WORDS and f" {piece} " in text):
                return self._run_together(text)
        return found if len(found) > 1 else []

    @cached_property
    def _joint(self) -> re.Pattern[str]:
        """What may stand between the names of two rows. In a mere list of edges, a space does not."""
        if not (self.promises_lists or self.key.is_key):
            return re.compile(r"(\s*[,;\n]\s*|\s+(?:and|&)\s+)")
        tight = map(re.escape, self._tight_signs)
        return re.compile("(" + "|".join([r"\s*[,;\n，；、]\s*", r"\s+", *tight]) + ")")

    @cached_property
    def _tight_signs(self) -> list[str]:
        """Those that join names here: all among numbers, and else those that often stand between names of rows."""

        def is_usual(sign: str) -> bool:
            lists = [cell.split(sign) for cell in self.column.values if sign in cell]
            joints = sum(len(names) - 1 for names in lists if self.key.values.issuperset(names))
            return joints >= _FEWEST_TIGHT_JOINTS and not any(sign in key for key in self.key.values)

        return [sign for sign in _TIGHT_SIGNS if self.repairs or self.key.is_numbered or is_usual(sign)]

    def _run_together(self, text: str) -> list[Mention]:
        """Textbooks write `BC` for two letters, and a spreadsheet may have turned `2,3` into `2.3`."""
        parts = text.split(".") if self.key.is_whole else list(text) if text.isupper() else [text]
        return list(map(Mention, parts)) if self.repairs and self.key.values.issuperset(parts) else []

    def _runs(self, pieces: list[str]) -> Iterator[tuple[str, Mention | None]]:
        """Of pieces with their joints between them: each longest run that names a row, and each piece that is left."""
        start = 0
        while start < len(pieces):
            best, named = start, None
            for end in range(start, min(len(pieces), start + self._longest_run), 2):
                if (run := "".join(pieces[start : end + 1])) and (found := self._named_row(run)):
                    best, named = end, found
            yield pieces[start], named
            start = best + 2

    @cached_property
    def _longest_run(self) -> int:
        return max((len(self._joint.split(key)) for key in self.key.values), default=0) + 2 * _PIECES_OF_A_LAG

    def _split(self, cell: str) -> list[Mention]:
        """A cell in which some piece has no row."""
        if (bracketed := _BRACKETED.fullmatch(cell)) and not self.key.has(_BRACKETED):
            cell = re.sub(r"""(?<![^,\s])(['"])(.*?)\1(?![^,\s])""", r"\2", bracketed[bracketed.lastindex or 0].strip())
        separator = _SEPARATOR_OR_BAR if self.promises_lists and "|" in self._tight_signs else _SEPARATOR
        found = []
        for piece, named in self._runs(separator.split(cell)):
            found += [named] if named else [] if self._is_none(piece) else self._split_further(piece)
        return found

    def _split_further(self, piece: str) -> list[Mention]:
        """Words and spaces split off a name without a row only where the column shows that it has such lists."""
        if not self.promises_lists:
            return [self._without_row(piece)]
        if named := self._all_rows(piece) or self._all_rows(re.sub(r"(?<!\w)\(|\)", " ", piece).strip()):
            return named
        for joint in (_CONJUNCTION, _SPACE):
            parts = [self._named_row(part) or self._without_row(part) for part in joint.split(piece)]
            are_alike = joint is _CONJUNCTION or self._key_shapes.issuperset(shape_of_name(x.name) for x in parts)
            if len(parts) > 1 and are_alike and not self.key.has(joint) and (self.repairs or joint in self._shown):
                return parts
        return [self._without_row(piece)]

    @cached_property
    def _shown(self) -> list[re.Pattern[str]]:
        """The joints that stand beside the name of a row in some cell. Where commas separate, spaces do not."""
        joints = [_SEPARATOR, _CONJUNCTION] + [_SPACE] * (not self.column.has(_SEPARATOR))
        cells = self.column.values - self.key.values
        return [joint for joint in joints if any(not self.key.values.isdisjoint(joint.split(cell)) for cell in cells)]

    @property
    def _splits_without_rows(self) -> bool:
        """Whether a cell such as `ssl, libc` is a list, where `Paris, France` would be a name."""
        return not self.key.has(_SEPARATOR) and (self.promises_lists or _SEPARATOR in self._shown)

    @cached_property
    def _key_shapes(self) -> set[str]:
        return set(map(shape_of_name, self.key.values))
