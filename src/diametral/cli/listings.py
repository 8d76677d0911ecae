"""Long lists of names. On a terminal they are cut short, so that the answer above them stays in sight."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

from diametral._text import batched
from diametral.cli.streams import reader_is_gone
from diametral.cli.terminal import say

if TYPE_CHECKING:
    from diametral.order.poset import Poset

_ROWS_FOR_THE_ANSWER = 8  # The rows of a terminal that are kept for the prompt, the notes and the answer itself.
_FEWEST_ROWS = 12  # Lists get at least so many rows, so that a low terminal still shows something of them.
_MOST_ROWS_FOR_A_LIST = 5  # One list wraps over at most so many rows, since nobody reads a longer one.
_ROOM_FOR_THE_GAP = 35  # The characters kept in a cut list for its title, and for the words "… 12 more …".
_JOINT = " < "


def namer(order: Poset, ids: bool) -> Callable[[Iterable[Hashable]], list[str]]:
    """What elements are called on standard output: by their ids, or by the labels that people know."""
    return order._names_of if ids else order._shown


class Listing:
    """`remedy` tells how to get what a terminal was spared. `count` is how many lists are to share the screen."""

    def __init__(self, remedy: str, count: int) -> None:
        self._remedy, self._is_cut, self._is_terminal = remedy, False, sys.stdout.isatty()
        self._columns, rows = shutil.get_terminal_size()
        self._rows = max(_FEWEST_ROWS, rows - _ROWS_FOR_THE_ANSWER)
        self._width = self._columns * min(max(1, self._rows // max(1, count)), _MOST_ROWS_FOR_A_LIST)

    def line(self, names: Sequence[str], joint: str = _JOINT) -> str:
        """An extension, or its two ends."""
        whole = joint.join(names)
        if not self._is_terminal or len(whole) <= self._width:
            return whole
        self._is_cut, half = True, (self._width - _ROOM_FOR_THE_GAP) // 2
        head, tail = (
            sum(used <= half for used in accumulate(len(name + joint) for name in side))
            for side in (names, names[::-1])
        )
        return joint.join([*names[:head], f"… {len(names) - head - tail:,} more …", *names[len(names) - tail :]])

    def show_pairs(self, pairs: Iterable[Sequence[str]]) -> None:
        """A line `x < y` for each."""
        self.show_lines(list(map(_JOINT.join, pairs)))

    def show_lines(self, lines: Iterable[str]) -> None:
        """Lines that are quickly had. A pipe gets many in one write, since there may be millions."""
        self.show(lines if self._is_terminal else map("\n".join, batched(lines)))

    def show(self, blocks: Iterable[str]) -> None:
        """Print these, for as long as somebody reads them."""
        for number, block in enumerate(blocks):
            if self._is_terminal:
                self._rows -= sum(1 + len(line) // (self._columns + 1) for line in block.split("\n"))
            if self._rows < 0 and number:
                self._is_cut = True
                break
            say(block)
            if reader_is_gone():
                break
        if self._is_cut:
            say(f"(cut short for the terminal; {self._remedy})")
            self._is_cut = False
