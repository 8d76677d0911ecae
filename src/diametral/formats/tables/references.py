"""Step 2 for a column that names other rows: the names in each cell, and how well they fit a column of keys.

A cell may list several, as in `A, B`, `A B` or `A and B`; and each may have a link type and a lag, as in `2FS+3 days`.
Names may hold those same signs, so the longest piece that names a row is always tried first.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from diametral._text import counted, listed
from diametral.formats import name_check
from diametral.formats.claims import has_cycle
from diametral.formats.first_line import shape_of_name
from diametral.formats.numbers import is_number
from diametral.formats.tables import marks
from diametral.formats.tables.columns import Column

_NO_NAME = re.compile(
    r"(?i)[-–—−_/\\.\s∅]*|\[ *\]|\{ *\}|character\(0\)|"
    r"\(?(?:none|nil|null|nothing|n[./]?a\.?|no(?: pre\w+| dep\w+)?)\)?"
    r"|keine?r?|aucune?|ningun[oa]|nessun[oa]|nenhuma?|geen|нет|无|なし"
)
_SEPARATOR = re.compile(r"(\s*[,;|\n，；、]\s*(?:(?:and|or)\s+|&\s*)?)")
_CONJUNCTION = re.compile(r"(?i)\s+(?:and|or|und|&|\+)\s+")
_PLAIN_JOINT = re.compile(r"(\s*[,;\n]\s*|\s+(?:and|&)\s+)")
_WEAK_JOINTS = tuple(map(re.compile, (r"\s", r"\+", "/", "&", r"\|")))
_ANY_JOINT = re.compile(r"(\s*[,;|\n，；、]\s*|\s+|[&+/])")
_JOINING_WORDS = {"", "and", "or", "und", "oder", "et", "y", "e"}
_BRACKETED = re.compile(r"(?s)\[(.*)\]|\{(.*)\}|c?\((.*)\)")

_UNIT = r"\s*(?:%|(?![A-Z]{2}\b)[^\W\d]+\.?\??)"
_LAG = rf"(?:\s*[-+−]|(?<=: [FS]{{2}}))\s*[0-9]+(?:(?:[.,][0-9]+)?{_UNIT}|(?:\.[0-9]+)?)"
# Other languages have other letters for the types. After a number, any two capitals are taken for one.
_TYPED = re.compile(rf"\s*[-:(\[]?\s*(?P<type>FS|SS|FF|SF|(?<=[0-9])(?:[A-Z]{{2}}|fs|ss|ff|sf))(?P<lag>{_LAG})?[)\]]?$")
_UNTYPED = re.compile(
    rf"\s*(?:(?:\(|(?=[-+−]))(?:lag)?\s*[-+−]?\s*[0-9]+(?:[.,][0-9]+)?{_UNIT}\)?|(?<=\D)\+\s*[0-9]+)$"
)
_FINISH_TO_START = {"EA", "FD", "FC"}  # In German, French and Spanish.
_LONGEST_SUFFIX = 30  # Characters.
_SAMPLED = 500  # Cells. If none of them names a row, the rest of a long column is not split.


class Mention(NamedTuple):
    """A name in a cell. `link_type` is that of a schedule, such as FS for finish to start."""

    name: str
    link_type: str = ""


class References:
    """A column, read as lists of the names in `key`.

    If it `promises_lists`, by its heading or an option, its cells are split even where no piece has a row.
    `zero_is_none` tells that a lone 0 names nothing; and `words_are_none` that words such as None and NA do not.
    """

    def __init__(
        self, column: Column, key: Column, *, promises_lists: bool, zero_is_none: bool, words_are_none: bool = True
    ) -> None:
        self.column, self.key = column, key
        self._promises_lists, self._zero_is_none, self._words_are_none = promises_lists, zero_is_none, words_are_none

    def names_in(self, cell: str) -> list[Mention]:
        if cell in self.key.values:
            return [Mention(cell)]
        if self._is_none(cell):
            return []
        parts = [part.strip() for part in re.split("[,;]", cell)]
        if self.key.values.issuperset(parts) and not self._keys_have(_SEPARATOR):  # Most lists, and quickly.
            return list(map(Mention, parts))
        if found := self._named_row(cell):
            return [found]
        if pieces := self._all_named((_ANY_JOINT if self._may_have_weak_joints(cell) else _PLAIN_JOINT).split(cell)):
            return pieces
        pieces = self._split(cell)
        if not self._promises_lists and not (self.key.is_key and (len(pieces) > 1 or _BRACKETED.match(cell))):
            return [self._without_row(cell)]
        if self._has_row(pieces) or (len(pieces) != 1 and self._splits_without_rows):
            return pieces
        return [self._without_row(cell)]

    @cached_property
    def lists(self) -> list[list[Mention]]:
        """For each row. A split that would relate a row to itself is not made, unless lists are promised."""
        parsed = {cell: self.names_in(cell) for cell in {*self.column.values, ""}}
        found = []
        for own, cell in zip(self.key.cells, self.column.cells, strict=True):
            is_loop = len(parsed[cell]) > 1 and not self._promises_lists and Mention(own) in parsed[cell]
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
        if len(self.column.values) > _SAMPLED and not any(self._has_row(self.names_in(cell)) for cell in self._sample):
            return 0
        rows = self.key.values - {cell for cell in self.column.values if _NO_NAME.fullmatch(cell)}
        return sum(x.name in rows for names in self.lists for x in names)

    @property
    def _sample(self) -> list[str]:
        filled = [cell for cell in self.column.cells if cell]
        return filled[:: len(filled) // _SAMPLED]

    @property
    def has_gap(self) -> bool:
        """Some element of an order has nothing below it, and some has nothing above."""
        return not all(self.lists)

    @cached_property
    def has_lists(self) -> bool:
        """Whether some cell is more than a single name or number, and all of it names rows."""
        return any(
            (len(names) > 1 or names[0].link_type) and all(x.name in self.key.values for x in names)
            for cell, names in zip(self.column.cells, self.lists, strict=True)
            if names and not is_number(cell)
        )

    @property
    def has_loop(self) -> bool:
        return name_check.relates_a_name_to_itself(self.arcs)

    @cached_property
    def is_strict(self) -> bool:
        return not self.has_loop and not has_cycle(self.arcs)

    @property
    def may_be_quantities(self) -> bool:
        """Small numbers name numbered rows by chance, and so do crosses."""
        return self.column.holds_values and not self.has_lists

    def _may_have_weak_joints(self, cell: str) -> bool:
        """Beside the names `a+b` and `b`, a cell `b+c` is one more name, unless the column looks like a schedule's."""
        is_usual = any(sign.search(cell) and self._keys_have(sign) for sign in _WEAK_JOINTS)
        return self._promises_lists or (self.key.is_key and (self._has_empty_list or not is_usual))

    @cached_property
    def _has_empty_list(self) -> bool:
        return any(map(self._is_none, set(self.column.cells) - self.key.values))

    def _is_none(self, cell: str) -> bool:
        if cell in ("0", "0.0"):
            return self._zero_is_none
        if cell.strip("-") == "" != cell and "+" in self.key.values:  # Signs are names here.
            return False
        is_word = any(map(str.isalpha, cell))
        return (self._words_are_none or not is_word) and (cell in marks.MISSING or bool(_NO_NAME.fullmatch(cell)))

    def _row(self, text: str) -> str | None:
        """The key that the text is, or is a slip for. Where keys repeat, rows prove nothing, and no slip is assumed."""
        if text in self.key.values:
            return text
        if re.fullmatch(r"[0-9]+\.0", text) and text[:-2] in self.key.values:  # As pandas writes a column with gaps.
            return text[:-2]
        return self.key.spelled_like(text) if self.key.is_key else None

    def _named_row(self, piece: str) -> Mention | None:
        if name := self._row(piece):
            return Mention(name)
        for suffix in (_TYPED.search(piece), _UNTYPED.search(piece)):
            if suffix and (name := self._row(piece[: suffix.start()])):
                link_type = suffix.groupdict().get("type", "FS").upper()
                return Mention(name, "FS" if link_type in _FINISH_TO_START else link_type)
        return None

    def _without_row(self, piece: str) -> Mention:
        """A suffix comes off a name that has no row only if it cannot be a part of the name."""
        suffix = _TYPED.search(piece)
        if not suffix or suffix["type"] not in ("FS", "SS", "FF", "SF") or not (name := piece[: suffix.start()]):
            return Mention(piece)
        is_sure = name.isdigit() or re.match(r"\s*[-+−]", suffix["lag"] or "")
        return Mention(name, suffix["type"]) if is_sure else Mention(piece)

    def _has_row(self, mentions: list[Mention]) -> bool:
        return any(x.name in self.key.values for x in mentions)

    def _split(self, cell: str) -> list[Mention]:
        if (bracketed := _BRACKETED.fullmatch(cell)) and not self._keys_have(_BRACKETED):
            cell = re.sub(r"""(?<![^,\s])(['"])(.*?)\1(?![^,\s])""", r"\2", bracketed[bracketed.lastindex or 0].strip())
        found = []
        for piece, named in self._runs(_SEPARATOR.split(cell)):
            found += [named] if named else [] if self._is_none(piece) else self._split_further(piece)
        return found

    def _runs(self, pieces: list[str]) -> Iterator[tuple[str, Mention | None]]:
        """Of pieces with their joints between them: each longest run that names a row, and each piece that is left."""
        start = 0
        while start < len(pieces):
            best, named, run = start, None, ""
            for end in range(start, len(pieces), 2):
                run = "".join(pieces[start : end + 1])
                if len(run) > self._longest_key + _LONGEST_SUFFIX:
                    break
                if run and (found := self._named_row(run)):
                    best, named = end, found
            yield pieces[start], named
            start = best + 2

    def _all_named(self, pieces: list[str]) -> list[Mention]:
        """Nothing, unless the pieces make several names of rows, with none left over."""
        named = [found for piece, found in self._runs(pieces) if found or piece.casefold() not in _JOINING_WORDS]
        return list(filter(None, named)) if len(named) > 1 and all(named) else []

    def _split_further(self, piece: str) -> list[Mention]:
        """A piece without separators, which names no row. Weaker signs split it only if the keys bear that out."""
        bare = piece.replace("(", " ").replace(")", " ").strip()
        for pieces in (_ANY_JOINT.split(piece), _ANY_JOINT.split(bare), self._run_together(piece)):
            if self._may_have_weak_joints(piece) and (named := self._all_named(pieces)):
                return named
        for sign in (_CONJUNCTION, re.compile(r"\s+")) if self._promises_lists else ():
            parts = [self._named_row(part) or self._without_row(part) for part in sign.split(piece)]
            are_alike = sign is _CONJUNCTION or self._key_shapes.issuperset(shape_of_name(x.name) for x in parts)
            if len(parts) > 1 and are_alike and not self._keys_have(sign):
                return parts
        return [self._named_row(piece.strip("()")) or self._without_row(piece)]

    def _run_together(self, piece: str) -> list[str]:
        """Textbooks write `BC` for two letters, and a spreadsheet may have turned `2,3` into `2.3`."""
        if not self.key.is_key:
            return []
        if self.key.is_whole:
            return re.split(r"(\.)", piece)
        return re.split(r"(?<=.)()(?=.)", piece) if self._longest_key == 1 and piece.isupper() else []

    @cached_property
    def _splits_without_rows(self) -> bool:
        """Whether a cell such as `ssl, libc` is a list, where `Paris, France` would be a name."""
        if self._keys_have(_SEPARATOR):
            return False
        listing = (cell for cell in self.column.values - self.key.values if _SEPARATOR.search(cell))
        return self._promises_lists or any(self._has_row(self._split(cell)) for cell in listing)

    def _keys_have(self, sign: re.Pattern[str]) -> bool:
        if sign not in self._signs_in_keys:
            self._signs_in_keys[sign] = any(map(sign.match if sign is _BRACKETED else sign.search, self.key.values))
        return self._signs_in_keys[sign]

    @cached_property
    def _signs_in_keys(self) -> dict[re.Pattern[str], bool]:
        return {}

    @cached_property
    def _longest_key(self) -> int:
        return max(map(len, self.key.values), default=0)

    @cached_property
    def _key_shapes(self) -> set[str]:
        return set(map(shape_of_name, self.key.values))


def note_on_link_types(link_types: Iterable[str]) -> list[str]:
    """If a schedule has links other than finish to start, which an order cannot tell apart from those."""
    others = [kind for kind in link_types if kind not in ("", "FS")]
    links = f"{counted(len(others), 'link')} of the type {listed(sorted(set(others)), quote=False)}"
    return [f"{links} read like FS, though only FS puts one task wholly before another"] if others else []
