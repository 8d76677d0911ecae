"""An order split into the parts that need a search.

Some diametral pair keeps each module together: moving a whole module to the place of its member that is reversed with
most outside elements loses nothing. So the false comparabilities are the sum of those of the prime quotients, with
modules weighted by size. Series and parallel modules, and prime ones of dimension 2, have none.
"""

from collections.abc import Callable

import numpy as np

from diametral import _core
from diametral._progress import report
from diametral.order.decomposition import Stopped, decompose
from diametral.order.modular import Module, ModuleKind, Outline
from diametral.order.realizers import prime_realizer
from diametral.order.skeleton import Pair, Skeleton, inverse
from diametral.search.pairs import starts
from diametral.search.part import Part

# An order of up to so many elements is split within a second or so, and so that is finished even if the time is up.
_LARGE = 40_000
# At most so many comparisons go into finding the best members of a start's modules, which is about two seconds.
_MOST_COMPARISONS = 2e9


class Problem:
    def __init__(self, order: Skeleton, stop: _core.Stop) -> None:
        """Raises `Stopped` if a large order cannot be split in time."""
        self.order, self.root = order, decompose(order, stop)
        self._outline = Outline(self.root)
        self.realized: dict[Module, Pair] = {}
        self.hard: dict[Module, Part] = {}
        copies: dict[tuple[bytes, bytes, tuple[int, ...]], Pair | Part] = {}
        for module in self._outline.places:
            if module.kind == ModuleKind.PRIME:
                quotient, weights = module.quotient(order), tuple(child.size for child in module.children)
                key = quotient.lower.tobytes(), quotient.upper.tobytes(), weights
                if key not in copies:
                    if order.n > _LARGE and stop.reached():
                        raise Stopped
                    realizer = prime_realizer(quotient, stop) if quotient.may_have_matrix else None
                    copies[key] = realizer or Part(quotient, weights, stop)
                if isinstance(found := copies[key], Part):
                    self.hard[module] = found
                else:
                    self.realized[module] = found

    @property
    def parts(self) -> list[Part]:
        """Each once, though several modules may share it."""
        return list(dict.fromkeys(self.hard.values()))

    def total(self, of: Callable[[Part], int]) -> int:
        return sum(map(of, self.hard.values()))

    def pair(self, *, interrupted: bool = False) -> Pair:
        if self.order.n > _LARGE:
            report("putting the pair together")
        for part in self.parts:
            if part.cost == part.total:  # No worker has had a turn.
                part.offer(starts.at_once(part.order, interrupted=interrupted))
        return self._outline.assemble(self.realized | {module: part.pair for module, part in self.hard.items()})

    def adopt(self, pair: Pair) -> None:
        """Give each part the arrangement of its modules' best members. That loses nothing, if the work suffices."""
        first, second = map(inverse, pair)
        for module, part in self.hard.items():
            groups = [child.elements() for child in module.children]
            leaders = _best_members(groups, first, second)
            one, two = (np.argsort([rank[x] for x in leaders]).tolist() for rank in (first, second))
            part.offer((one, two))


def _best_members(groups: list[list[int]], first: list[int], second: list[int]) -> list[int]:
    """Move one group after another to its member that is reversed with most elements outside it."""
    flat = [x for group in groups for x in group]
    xs, ys = np.array([first[x] for x in flat]), np.array([second[x] for x in flat])
    leaders, start, comparisons = [], 0, 0
    for group in groups:
        inside = slice(start, start := start + len(group))
        best = inside.start
        is_scattered = len(group) > 1 and max(np.ptp(xs[inside]), np.ptp(ys[inside])) >= len(group)
        if is_scattered and (comparisons := comparisons + len(group) * len(flat)) <= _MOST_COMPARISONS:
            other_xs, other_ys = np.delete(xs, inside), np.delete(ys, inside)
            reversals = [
                np.count_nonzero((other_xs < x) != (other_ys < y)) for x, y in zip(xs[inside], ys[inside], strict=True)
            ]
            best += int(np.argmax(reversals))
            xs[inside], ys[inside] = xs[best], ys[best]
        leaders.append(flat[best])
    return leaders
