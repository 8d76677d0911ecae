"""Parts of an order: intervals; and of a concept lattice, the frequent concepts and those that carry labels.

The command's help imports this, so it stays light.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from diametral._text import listed, name_of, quoted
from diametral.errors import DiametralError

if TYPE_CHECKING:
    from diametral.order.poset import Poset

Support = int | float | str


class View(NamedTuple):
    """Each field leaves out some elements. A view is the suborder on those that none leaves out."""

    min_support: Support | None = None
    aoc: bool = False
    above: Hashable | None = None
    below: Hashable | None = None

    @property
    def is_whole(self) -> bool:
        return self == View()

    def turned(self) -> View:
        """The same view, said of the dual order."""
        return self._replace(above=self.below, below=self.above)


def least_count(support: Support, objects: int) -> int:
    """From a count, a percentage such as '2.5%', or a float from 0 to 1, which is a share."""
    text = str(support).strip()
    if re.fullmatch("[0-9]{1,18}", text):
        return int(text)
    if found := re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]{1,18})?|[.][0-9]{1,18})\s*%", text):
        share = Fraction(found[1].replace(",", ".")) / 100
    else:
        share = Fraction(text) if isinstance(support, float) and math.isfinite(support) else Fraction(-1)
    if not 0 <= share <= 1:
        raise DiametralError(
            f"the support {quoted(support)} is neither a number of objects nor a percentage such as 5%"
        )
    return math.ceil(share * objects)


def find(order: Poset, wanted: Hashable) -> int:
    """The number of an element, given as itself, by its name or label, or by a name that was merged into it."""
    from diametral.order.relations import Merged

    if wanted in order:
        return order._index[wanted]
    name = name_of(wanted)
    tests: tuple[Callable[[Hashable, str], bool], ...] = (
        lambda x, own: own == name,
        lambda x, own: order._labels.get(x) == name,
        lambda x, own: order._shown([x]) == [name],
        lambda x, own: isinstance(x, Merged) and name in map(name_of, x),
        lambda x, own: own.replace(", ", ",") == name.replace(", ", ","),  # Sets and tuples, typed without spaces.
    )
    for test in tests:
        found = [i for i, (x, own) in enumerate(zip(order, order.names, strict=True)) if test(x, own)]
        if len(found) > 1:
            raise DiametralError(
                f"{quoted(name)} could be {listed(order._shown_names[i] for i in found)}; give one of these names"
            )
        if found:
            return found[0]
    raise unknown(name, "element", order._shown_names)


def unknown(name: str, noun: str, known: Iterable[str]) -> DiametralError:
    from difflib import get_close_matches

    close = get_close_matches(name, list(known)[:5000], 3)
    return DiametralError(f"there is no {noun} {quoted(name)}" + (f"; the closest: {listed(close)}" if close else ""))


def interval(order: Poset, above: Hashable | None, below: Hashable | None) -> list[int]:
    """The numbers of the elements at or above one and at or below another."""
    skeleton, kept = order._skeleton, list(range(len(order)))
    if above is not None:
        low = find(order, above)
        kept = [x for x in kept if x == low or skeleton.less(low, x)]
    if below is not None:
        high = find(order, below)
        kept = [x for x in kept if x == high or skeleton.less(x, high)]
    return kept
