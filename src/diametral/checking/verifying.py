"""Checks a result in plain Python. It shares no code with the solver, and reads only the order's covers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from diametral._text import brief, quoted
from diametral.order.poset import Poset
from diametral.search.result import Result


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


def verify(order: Poset, result: Result | Mapping[str, Any]) -> Verification:
    """Check a result, or its JSON form, against the order whose extensions it holds.

    That confirms the pair and its distance. The upper bound is confirmed only where it is the number of incomparable
    pairs, since results hold no certificate. A result without a pair cannot be confirmed, and fails.

    >>> from diametral import families, solve
    >>> print(verify(families.chevron(), solve(families.chevron())))
    confirmed: the order has 6 elements and 7 incomparable pairs
    confirmed: both lists are linear extensions
    confirmed: their distance is 6, so the diameter is at least that
    not checked: the upper bound 6 (packed forcing chains), and so that the pair is diametral
    """
    claim = result.to_dict() if isinstance(result, Result) else result
    pair = claim.get("pair")
    if not isinstance(pair, list | tuple) or len(pair) != 2 or not all(isinstance(line, list | tuple) for line in pair):
        return Verification((), ("the result holds no pair of lists, so there is nothing to confirm",), ())
    covers = order._skeleton.covers()
    number = {name: i for i, name in enumerate(order.names)}
    faults = (_fault(line, number, covers, order.names) for line in pair)
    if wrong := [
        f"the {which} list {fault}" for which, fault in zip(("first", "second"), faults, strict=True) if fault
    ]:
        return Verification((), tuple(wrong), ())

    apart = _incomparable_pairs(len(order), covers)
    place = {name: i for i, name in enumerate(pair[1])}
    distance = _inversions([place[name] for name in pair[0]])
    upper = claim.get("upper_bound")
    facts = {
        "elements": len(order),
        "incomparable_pairs": apart,
        "lower_bound": distance,
        "false_comparabilities": apart - distance,
        "optimal": upper == distance,
        "diameter": distance if upper == distance else None,
    }
    for key, fact in facts.items():
        if (stated := claim.get(key)) != fact or type(stated) is not type(fact):
            shown = brief(stated) if type(stated) is int else repr(stated)[:60]
            wrong.append(f"{key} is given as {shown}, and should be {fact}")
    confirmed = [
        f"the order has {len(order):,} elements and {apart:,} incomparable pairs",
        "both lists are linear extensions",
        f"their distance is {distance:,}, so the diameter is at least that",
    ]
    unchecked = []
    if type(upper) is not int or upper < distance:
        wrong.append(f"upper_bound must be a whole number of at least {distance}, the distance of the pair")
    elif distance == apart:
        confirmed.append("they reverse every incomparable pair, so they are diametral")
    elif upper >= apart:
        confirmed.append(f"the upper bound {brief(upper)} is no less than the number of incomparable pairs")
    else:
        consequence = ", and so that the pair is diametral" if upper == distance else ""
        unchecked.append(f"the upper bound {upper:,} ({quoted(claim.get('method'), 100)[1:-1]}){consequence}")
    return Verification(tuple(confirmed), tuple(wrong), tuple(unchecked))


def _fault(line: Sequence[Any], number: dict[str, int], covers: list[tuple[int, int]], names: Sequence[str]) -> str:
    place: dict[int, int] = {}
    for i, name in enumerate(line):
        if not isinstance(name, str) or name not in number:
            return f"has {quoted(name)}, which is not the name of an element"
        if place.setdefault(number[name], i) != i:
            return f"has {quoted(name)} twice"
    for x, name in enumerate(names):
        if x not in place:
            return f"lacks {quoted(name)}"
    for x, y in covers:
        if place[x] > place[y]:
            return f"puts {quoted(names[y])} before {quoted(names[x])}, which is below it"
    return ""


def _incomparable_pairs(n: int, covers: list[tuple[int, int]]) -> int:
    down = [0] * n
    for x, y in sorted(covers):
        down[y] |= down[x] | 1 << x
    return n * (n - 1) // 2 - sum(mask.bit_count() for mask in down)


def _inversions(values: list[int]) -> int:
    """Each inverted pair first differs in one bit, where the earlier value has a 1."""
    total = 0
    for bit in range(len(values).bit_length()):
        ones = [0] * (len(values) // 2 + 1)
        for value in values:
            if value >> bit & 1:
                ones[value >> bit + 1] += 1
            else:
                total += ones[value >> bit + 1]
    return total
