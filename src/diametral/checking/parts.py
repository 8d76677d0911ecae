"""The parts of a certificate, their steps, and the sum that these prove (lemmas 1 to 3). Cores are left to `cores`."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise, permutations
from typing import Any, NamedTuple

from diametral.checking.demands import field, items, require, tuples, whole, within
from diametral.checking.orders import Order, has, set_of

# ("pair", a, b), with a < b: these modules are not reversed. ("count", j, k): more than k flaws of step j occur.
Flaw = tuple[str, int, int]


class Step(NamedTuple):
    """At least `least` of the flaws occur. The step takes `amount` from the weight of each."""

    amount: int
    flaws: list[Flaw]
    least: int
    is_core: bool


class StatedPart:
    """Disjoint modules, numbered as listed. Whether one is below another is the same for all their members."""

    def __init__(self, order: Order, number: Mapping[str, int], listed: Any) -> None:
        named = [items(module, "a module") for module in items(listed, "a copy")]
        known = all(isinstance(name, str) and name in number for module in named for name in module)
        require(known, "a module has something that is not the name of an element")
        self.modules = [[number[name] for name in module] for module in named]
        self.elements = [x for module in self.modules for x in module]
        self.size, self.weights = len(self.modules), [len(module) for module in self.modules]
        require(self.size > 1 and all(self.weights), "a copy needs two modules or more, and none that is empty")
        require(len(set(self.elements)) == len(self.elements), "an element is listed twice")
        self._down, self._leaders = _below_alike(order, self.modules)
        if max(self.weights) > 1:
            _below_alike(order.dual, [[order.n - 1 - x for x in module] for module in self.modules])

    def at_most(self, a: int, b: int) -> bool:
        return a == b or has(self._down[self._leaders[b]], self._leaders[a])

    def are_apart(self, a: int, b: int) -> bool:
        return max(a, b) < self.size and not self.at_most(a, b) and not self.at_most(b, a)

    def is_like(self, other: "StatedPart", image: Sequence[int]) -> bool:
        """Whether sending module a to the other's module image[a] is an isomorphism that keeps the weights."""
        if sorted(image) != list(range(other.size)) or self.weights != [other.weights[a] for a in image]:
            return False
        pairs = permutations(range(self.size), 2)
        return all(self.at_most(a, b) == other.at_most(image[a], image[b]) for a, b in pairs)


def _below_alike(order: Order, modules: list[list[int]]) -> tuple[list[int], list[int]]:
    """The members of a module must have the same members of other modules below them.

    Returns `down` for the order on all members, and the number in it of one member of each module.
    """
    place = {x: i for i, x in enumerate(sorted(x for module in modules for x in module))}
    down = order.induced(list(place))
    for i, module in enumerate(modules):
        if len(module) > 1:
            outside = ~set_of(place[x] for x in module)
            relations = {down[place[x]] & outside for x in module}
            require(len(relations) == 1, f"the members of module {i} do not relate alike to the other modules")
    return down, [place[module[0]] for module in modules]


class Ledger:
    """`floor` is the least weight of false comparabilities in each copy of the part, if all cores hold."""

    def __init__(self, part: StatedPart, record: Any) -> None:
        self.part, self.record, self.steps = part, record, list[Step]()
        unit = whole(field(record, "unit"), "'unit'", 1)
        taken: dict[Flaw, int] = {}
        for number, listed in enumerate(items(field(record, "steps"), "'steps'")):
            with within(f"step {number}"):
                step = self._read(listed)
                for flaw in step.flaws:
                    kind, a, b = flaw
                    weight = unit * part.weights[a] * part.weights[b] if kind == "pair" else self.steps[a].amount
                    taken[flaw] = taken.get(flaw, 0) + step.amount
                    require(taken[flaw] <= weight, f"the {kind} {a}, {b} gives more than it weighs")
            self.steps.append(step)
        self.floor = math.ceil(Fraction(sum(step.amount * step.least for step in self.steps), unit))

    def _read(self, listed: Any) -> Step:
        amount = whole(field(listed, "amount"), "'amount'", 1)
        kind = "clique" if "clique" in listed else "cycle" if "cycle" in listed else "core"
        arcs = tuples(field(listed, kind), repr(kind), 2)
        require(
            all(self.part.are_apart(a, b) for a, b in arcs), "it has a pair that is no incomparable pair of modules"
        )
        flaws: list[Flaw] = list(dict.fromkeys(("pair", min(arc), max(arc)) for arc in arcs))
        if kind == "clique":
            require(len(flaws) == len(arcs) > 2, "a clique needs three or more different pairs")
            require(all(self._excludes(*two) for two in permutations(arcs, 2)), "two arcs do not exclude each other")
            return Step(amount, flaws, len(flaws) - 2, False)
        if kind == "cycle":
            require(len(arcs) % 2, "the cycle is even")
            require(all(self._excludes(*two) for two in pairwise(arcs + arcs[:1])), "an arc does not exclude the next")
            return Step(amount, flaws, 1, False)
        for j, k in dict.fromkeys(tuples(field(listed, "counts"), "'counts'", 2)):
            is_offered = j < len(self.steps) and self.steps[j].least <= k < len(self.steps[j].flaws)
            require(is_offered, "it has a count that no earlier step offers")
            flaws.append(("count", j, k))
        require(flaws, "the core is empty")
        return Step(amount, flaws, 1, True)

    def _excludes(self, one: tuple[int, ...], other: tuple[int, ...]) -> bool:
        (a, b), (c, d) = one, other
        return self.part.at_most(b, c) and self.part.at_most(d, a)


def read_parts(order: Order, names: Sequence[str], records: Any) -> tuple[int, list[Ledger]]:
    """The upper bound that holds if the cores do, and each part's steps."""
    number = {name: x for x, name in enumerate(names)}
    bound, ledgers, parts = order.incomparable_pairs, [], []
    for i, record in enumerate(items(records, "'parts'")):
        with within(f"part {i}"):
            copies = [StatedPart(order, number, listed) for listed in items(field(record, "copies"), "'copies'")]
            alike = (copies[0].is_like(copy, range(copy.size)) for copy in copies[1:])
            require(copies and all(alike), "it has no copy, or they differ in their order or their weights")
            ledgers.append(Ledger(copies[0], record))
        bound -= len(copies) * ledgers[-1].floor
        parts += copies
    _check_nesting(order, parts)
    return bound, ledgers


def _check_nesting(order: Order, parts: Sequence[StatedPart]) -> None:
    """No pair may count twice. So, from the largest on, each part lies in what no earlier one has split."""
    home = dict.fromkeys(range(order.n), (-1, -1))  # For each element, the last part and module that had it.
    for i, part in enumerate(sorted(parts, key=lambda part: -len(part.elements))):
        require(
            len({home[x] for x in part.elements}) == 1, "two parts overlap, and neither is in a module of the other"
        )
        home.update((x, (i, j)) for j, module in enumerate(part.modules) for x in module)
