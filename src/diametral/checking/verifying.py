"""`verify`: what a result claims, held against its order."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from diametral._text import brief, counted, digits, quoted
from diametral.checking.cores import ENGINE, Formula, prove_again
from diametral.checking.demands import Wrong, field, require, whole, within
from diametral.checking.lattices import paper_bound, size_and_diameter
from diametral.checking.orders import Order, inversions
from diametral.checking.parts import read_parts
from diametral.order.poset import Poset

Report = Callable[[float], None]


@dataclass(frozen=True)
class Verification:
    """Sentences on what was confirmed, what is wrong, and what was claimed but not checked. True if none is wrong."""

    confirmed: tuple[str, ...]
    wrong: tuple[str, ...]
    unchecked: tuple[str, ...]

    def __bool__(self) -> bool:
        return not self.wrong

    def __str__(self) -> str:
        groups = ("confirmed", self.confirmed), ("WRONG", self.wrong), ("not checked", self.unchecked)
        return "\n".join(f"{title}: {sentence}" for title, sentences in groups for sentence in sentences)


def verify(
    order: Poset, result: Any, *, time_limit: float | None = 120, progress: Report | None = None
) -> Verification:
    """Check a `Result`, or its JSON form, against the order whose extensions it holds.

    That confirms the pair and its distance, and with a certificate the upper bound. A certificate whose SAT cores are
    not proved again within `time_limit` seconds fails. For a lattice of downsets that was not built, give the order
    of which it was asked; the diameter is counted again. `progress` gets the share of a long check that is done.
    """
    claim, report = result if isinstance(result, Mapping) else result.to_dict(), progress or (lambda share: None)
    own, deadline = own_order(order), time.monotonic() + (math.inf if time_limit is None else time_limit)
    confirmed, wrong, unchecked = list[str](), list[str](), list[str]()
    try:
        if claim.get("pair") is None and claim.get("downsets") is True:
            return _counted(own, claim, report)
        distance, apart = _distance(own, order.names, claim.get("pair")), own.incomparable_pairs
        confirmed += [
            f"the order has {own.n:,} elements and {apart:,} incomparable pairs",
            "both lists are linear extensions",
            f"their distance is {distance:,}, so the diameter is at least that",
        ]
        meet = claim.get("upper_bound") == distance
        wrong += _misstated(claim, elements=own.n, incomparable_pairs=apart, false_comparabilities=apart - distance)
        wrong += _misstated(claim, lower_bound=distance, optimal=meet, diameter=distance if meet else None)
        upper = whole(claim.get("upper_bound"), "upper_bound", distance)
        consequence = ", and so that the pair is diametral" if meet else ""
        with within("the certificate fails"):
            grounds = _grounds(own, order.names, claim.get("certificate"), upper, deadline, report)
        if distance == apart:
            confirmed.append("they reverse every incomparable pair, so they are diametral")
        elif upper >= apart:
            confirmed.append(f"the upper bound {brief(upper)} is no less than the number of incomparable pairs")
        elif grounds:
            confirmed.append(f"the upper bound {upper:,} ({grounds}){consequence}")
        else:
            unchecked.append(f"the upper bound {upper:,} ({quoted(claim.get('method'), 100)[1:-1]}){consequence}")
    except Wrong as fault:
        wrong.append(str(fault))
    return Verification(tuple(confirmed), tuple(wrong), tuple(unchecked))


def own_order(order: Poset) -> Order:
    number = {element: x for x, element in enumerate(order.elements)}
    return Order(len(number), ((number[lower], number[upper]) for lower, upper in order.covers))


def _distance(order: Order, names: Sequence[str], pair: Any) -> int:
    is_pair = isinstance(pair, list | tuple) and len(pair) == 2 and all(isinstance(line, list | tuple) for line in pair)
    require(is_pair, "the result holds no pair of lists, so there is nothing to confirm")
    for which, line in zip(("the first list", "the second list"), pair, strict=True):
        place = dict.fromkeys(names, -1)
        for i, name in enumerate(line):
            if not isinstance(name, str) or name not in place:
                raise Wrong(f"{which} has {quoted(name)}, which names no element")
            if place[name] >= 0:
                raise Wrong(f"{which} has {quoted(name)} twice")
            place[name] = i
        if lacking := [name for name in names if place[name] < 0]:
            raise Wrong(f"{which} lacks {quoted(lacking[0])}")
        for x, y in order.arcs:
            if place[names[x]] > place[names[y]]:
                raise Wrong(f"{which} puts {quoted(names[y])} before {quoted(names[x])}, which is below it")
    return inversions([place[name] for name in pair[0]])


def _grounds(order: Order, names: Sequence[str], certificate: Any, upper: int, deadline: float, report: Report) -> str:
    """What the upper bound rests on; nothing, if there is no certificate."""
    if certificate is None:
        return ""
    if _kind(certificate, "parts", "downsets") == "downsets":
        require((bound := paper_bound(order, report)) <= upper, f"the paper's bound is {bound:,}")
        return "certified by the paper's bound for a lattice of downsets"
    bound, ledgers = read_parts(order, names, field(certificate, "parts"))
    require(bound <= upper, f"it proves only the upper bound {bound:,}")
    from pysat.solvers import Solver

    for i, formula in enumerate(map(Formula, ledgers)):
        if formula.cores:
            with within(f"part {i}"), Solver(name=ENGINE) as solver:
                prove_again(formula, solver, deadline, report)
    are_cores = [step.is_core for ledger in ledgers for step in ledger.steps]
    return f"certified by {counted(are_cores.count(False), 'obstruction')} and {counted(sum(are_cores), 'SAT core')}"


def _kind(certificate: Any, *allowed: str) -> Any:
    require(whole(field(certificate, "version"), "'version'", 1) == 1, "this release of diametral reads only version 1")
    require(field(certificate, "kind") in allowed, f"'kind' must be {' or '.join(allowed)}")
    return certificate["kind"]


def _counted(base: Order, claim: Mapping[str, Any], report: Report) -> Verification:
    if claim.get("certificate") is not None:
        _kind(claim["certificate"], "downsets")
    if (ranks := base.realizer()) is None:
        raise Wrong("the result holds no pair, and the order has dimension 3 or more, so nothing can be counted")
    size, diameter = size_and_diameter(ranks, report)
    wrong = _misstated(claim, elements=size, lower_bound=diameter, upper_bound=diameter, diameter=diameter)
    wrong += _misstated(claim, optimal=True, incomparable_pairs=None, false_comparabilities=None)
    confirmed = (
        f"the lattice has {counted(size, 'element')}, and its join-irreducibles have dimension at most 2",
        f"counted again, without the lattice being built, its diameter is {digits(diameter, grouped=True)}",
    )
    return Verification(confirmed, tuple(wrong), ())


def _misstated(claim: Mapping[str, Any], **facts: int | None) -> list[str]:
    def shown(value: object) -> str:
        if type(value) is int:
            return digits(value, grouped=True)
        return quoted(value) if isinstance(value, str) else quoted(value)[1:-1]

    keys = (key for key, fact in facts.items() if claim.get(key) != fact or type(claim.get(key)) is not type(fact))
    return [f"{key} is given as {shown(claim.get(key))}, and should be {shown(facts[key])}" for key in keys]
