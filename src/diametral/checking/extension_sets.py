"""Saved extensions, held against an order: that they are extensions, and how many pairs they leave unreversed."""

from collections.abc import Sequence

from diametral._limits import check_matrix
from diametral._text import counted
from diametral.checking.demands import Wrong, require
from diametral.checking.orders import Order, only
from diametral.checking.records import EXTENSIONS, check_keys
from diametral.checking.results import StatedResult, check_false_pairs, check_labels, misstated, own_order, places_in
from diametral.checking.verdicts import Findings, Verification
from diametral.order.poset import Poset


def check_extensions(order: Poset, subject: str, claim: StatedResult) -> Verification:
    own, found = own_order(order), Findings()
    found.confirmed.append(f"{subject} has {own.n:,} elements and {own.incomparable_pairs:,} incomparable pairs")
    try:
        check_keys(claim, EXTENSIONS)
        facts = {"elements": own.n, "incomparable_pairs": own.incomparable_pairs}
        if "extensions" in claim or "count" not in claim:
            facts["false_comparabilities"] = _check_lines(own, order.names, claim, found)
        found.wrong += misstated(claim, **{key: fact for key, fact in facts.items() if key in claim})
        check_labels(order, claim, found)
    except Wrong as fault:
        found.wrong.append(str(fault))
    found.unchecked += ["the number of linear extensions"] * ("count" in claim)
    found.unchecked += ["that they were drawn uniformly"] * (claim.get("uniform") is True)
    return found.verdict()


def _check_lines(order: Order, names: Sequence[str], claim: StatedResult, found: Findings) -> int:
    """Returns how many pairs they leave."""
    lines = claim.get("extensions", [])
    require(
        lines and claim.get("k") in (None, len(lines)), "'extensions' must be as many as 'k' says, and at least one"
    )
    places = [places_in(line, order, names, f"list {number}") for number, line in enumerate(lines, 1)]
    left = _unreversed(order, names, lines)
    found.confirmed.append(
        f"all {counted(len(lines), 'list')} are linear extensions" if lines[1:] else "the list is a linear extension"
    )
    found.confirmed.append(f"they leave {counted(left, 'incomparable pair')} unreversed")
    if "false_pairs" in claim:
        check_false_pairs(claim["false_pairs"], order, names, places, left)
        found.confirmed.append("the listed false pairs are all that they order alike")
    if "lower_bound" in claim or "optimal" in claim:
        _check_bound(order, claim, left, found)
    return left


def _unreversed(order: Order, names: Sequence[str], lines: Sequence[Sequence[str]]) -> int:
    """The pairs that all the lines order alike are the comparable ones, and those that are left."""
    check_matrix(order.n, order.most)
    number = {name: x for x, name in enumerate(names)}
    always_before = [only(order.n) - 1] * order.n
    for line in lines:
        before = 0
        for x in map(number.__getitem__, line):
            always_before[x] &= before
            before |= only(x)
    comparable_pairs = order.n * (order.n - 1) // 2 - order.incomparable_pairs
    return sum(before.bit_count() for before in always_before) - comparable_pairs


def _check_bound(order: Order, claim: StatedResult, left: int, found: Findings) -> None:
    """There is no certificate, so only the bounds that need no search are confirmed."""
    require("k" in claim and "lower_bound" in claim, "'optimal' needs 'k' and 'lower_bound'")
    bound, size = claim["lower_bound"], len(claim["extensions"])
    if claim["k"] is None:
        require(not left, "they are given as a realizer, and are none")
        reached, evident, what = size, 2 if order.incomparable_pairs else 1, f"no realizer has fewer than {bound:,}"
    else:
        reached, evident, what = left, left if size == 1 else 0, f"no {size:,} extensions leave fewer than {bound:,}"
    require(bound <= reached, f"the lower bound {bound:,} is above what these extensions reach")
    found.wrong += misstated(claim, optimal=bound == reached)
    if bound > evident:
        found.unchecked.append(f"that {what}" + ", and so that these are optimal" * (bound == reached))
    elif bound == reached:
        found.confirmed.append("that is optimal")
