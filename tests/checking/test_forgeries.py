"""No certificate may pass for a bound below the true diameter, and none may end in a traceback."""

import copy
import random
import re
from functools import cache
from itertools import permutations

import brute
import pytest

from diametral import families, solve, verify

ORDERS = [
    families.chevron(),
    families.levels(4, [1, 2]),
    families.levels(5, [1, 2]),
    families.levels(5, [2, 3]),
    brute.with_chains(families.standard(4), [2, 1, 3, 1, 1, 2, 1, 1]),
    families.chevron().disjoint_sum(families.chevron()).ordinal_sum(families.standard(3)),
    brute.random_layers(16, 3),
    families.boolean(4),
]
ODD_VALUES = [None, True, -1, 0, 1.5, float("nan"), "", "x", [], {}, [[]], [[0, 0]], 10**30, 10**5000, [10**5000]]


@cache
def honest(number):
    return solve(ORDERS[number], time_limit=None, certify=True)


def places(value):
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, key
        yield from places(value[key])


def damage(certificate, generator):
    """Anywhere, and in any way."""
    found = list(places(certificate))
    holder, key = generator.choice(found[: generator.choice([12, len(found)])])
    match generator.randrange(5):
        case 0 if type(holder[key]) is int:
            holder[key] += generator.choice([-1, 1, 2])
        case 1:
            del holder[key]
        case 2 if isinstance(holder, list):
            holder.append(copy.deepcopy(holder[key]))
        case 3:
            other, other_key = generator.choice(found)
            holder[key] = copy.deepcopy(other[other_key])
        case _:
            holder[key] = copy.deepcopy(generator.choice(ODD_VALUES))


def inflate(certificate, generator):
    """In a way that keeps the form, and adds to the sum."""
    part = generator.choice(certificate["parts"])
    steps, size = part["steps"], len(part["copies"][0])
    step = generator.choice(steps)
    arcs = [generator.sample(range(size), 2) for _ in range(generator.choice([1, 3, 3, 4, 5]))]
    counts = [[generator.randrange(len(steps)), generator.randrange(4)] for _ in range(generator.randrange(4))]
    part |= {key: part.get(key, []) for key in ("triangles", "automorphisms")} | {"compared": 30}
    match generator.randrange(8):
        case 0:
            step["amount"] += 1
        case 1:
            steps.append(copy.deepcopy(step))
        case 2:
            part["copies"].append(generator.choice(certificate["parts"])["copies"][0])
        case 3:
            certificate["parts"].append(copy.deepcopy(part))
        case 4:
            steps.append({"amount": 1, generator.choice(["clique", "cycle"]): arcs})
        case 5:
            maps = part["symmetry"]["generators"] if "symmetry" in part else part["automorphisms"]
            maps.append(generator.sample(range(size), size))
            steps.append({"amount": 1, "core": arcs[:1], "counts": []})
        case _:
            steps.append({"amount": 1, "core": arcs[: generator.randrange(2)], "counts": counts})


@pytest.mark.parametrize("number", range(len(ORDERS)))
def test_random_changes_prove_no_bound_below_the_diameter(number):
    order, result, generator = ORDERS[number], honest(number), random.Random(number)
    claim = brute.claiming(order, result.diameter)
    assert verify(order, claim | {"certificate": result.certificate})
    for _ in range(40 if len(order) == 20 else 400):
        forged = copy.deepcopy(result.certificate)
        for _ in range(generator.randrange(3) if forged["kind"] == "parts" else 0):
            inflate(forged, generator)
        for _ in range(generator.randrange(2)):
            damage(forged, generator)
        verdict = verify(order, brute.with_bound(claim, result.diameter - 1) | {"certificate": forged})
        assert not verdict and verdict.wrong[0].startswith("the certificate fails")


def one_part(order, steps, modules=None, **more):
    part = {"copies": [modules or [[name] for name in order.names]], "unit": 1, "steps": steps}
    part |= {"triangles": [], "automorphisms": [], "compared": 30} | more
    return brute.claiming(order, order.incomparable_pairs) | {
        "certificate": {"version": 1, "kind": "parts", "parts": [part]}
    }


S3 = families.standard(3)
A, B, C = range(3)
CRITICAL = [[next(y for y in range(3, 6) if not S3._skeleton.less(x, y)), x] for x in range(3)]
CLIQUE = {"amount": 1, "clique": CRITICAL}
CORE = {"amount": 1, "core": CRITICAL, "counts": []}
SYMMETRY = {"base": [A], "last": False, "generators": []}


def test_the_plain_steps_pass():
    for step in (CLIQUE, CORE, {"amount": 1, "cycle": CRITICAL}):
        assert verify(S3, brute.with_bound(one_part(S3, [step]), 8))


@pytest.mark.parametrize(
    ("steps", "more", "fault"),
    [
        ([CLIQUE, CLIQUE], {}, "step 1: the pair .* gives more"),
        ([CLIQUE | {"amount": 3}], {"unit": 2}, "gives more"),
        ([CLIQUE | {"amount": -1}], {}, "at least 1"),
        ([{"amount": 1, "clique": CRITICAL[:2]}], {}, "three or more"),
        ([{"amount": 1, "clique": [*CRITICAL, [A, B]]}], {}, "do not exclude"),
        ([{"amount": 1, "cycle": CRITICAL[:2]}], {}, "even"),
        ([{"amount": 1, "cycle": [*CRITICAL[:2], CRITICAL[1][::-1]]}], {}, "does not exclude"),
        ([{"amount": 1, "cycle": [[A, A]]}], {}, "no incomparable pair"),
        ([{"amount": 1, "cycle": [[A, 6]]}], {}, "no incomparable pair"),
        ([CORE | {"core": CRITICAL[:2]}], {}, "does not follow"),
        ([CORE | {"core": []}], {}, "empty"),
        ([CLIQUE, CORE | {"core": [], "counts": [[0, 0]]}], {}, "no earlier step offers"),
        ([CLIQUE, CORE | {"core": [], "counts": [[1, 1]]}], {}, "no earlier step offers"),
        ([CLIQUE, CORE | {"core": [], "counts": [[0, 1]]}], {}, "does not follow"),
        ([CLIQUE, CORE | {"amount": 2, "core": [], "counts": [[0, 1]]}], {}, "the count 0, 1 gives more"),
        ([CORE], {"automorphisms": [[1, 0, 2, 3, 4, 5]]}, "no automorphism"),
        ([CORE], {"automorphisms": [[0] * 6]}, "no automorphism"),
        ([CORE], {"symmetry": SYMMETRY | {"generators": [[1, 0, 2, 3, 4, 5]]}}, "no automorphism"),
        ([CORE], {"symmetry": SYMMETRY | {"base": [6]}}, "no module's"),
        ([CORE], {"symmetry": SYMMETRY | {"last": 1}}, "true or false"),
        ([CORE], {"symmetry": SYMMETRY, "automorphisms": [list(range(6))]}, "both"),
        ([CORE], {"triangles": [[A, A, A]]}, "three modules"),
        ([], {"modules": [list(S3.names[:2]), [S3.names[3]], [S3.names[4]]]}, "do not relate alike"),
        ([], {"modules": [list(S3.names[3:5]), [S3.names[0]], [S3.names[1]]]}, "do not relate alike"),
        ([], {"modules": [[S3.names[0]], [S3.names[0]]]}, "twice"),
    ],
)
def test_each_rule(steps, more, fault):
    assert re.search(fault, verify(S3, one_part(S3, steps, **more)).wrong[0])


def test_an_exclusion_needs_both_its_relations():
    order = families.antichain(3)
    assert "does not exclude" in str(verify(order, one_part(order, [{"amount": 1, "cycle": [[A, B], [B, C], [C, A]]}])))


def test_a_clique_offers_only_the_counts_beyond_its_own():
    order = families.standard(4)
    clique = [[y, x] for x in range(4) for y in range(4, 8) if not order._skeleton.less(x, y)]
    steps = [{"amount": 1, "clique": clique}, CORE | {"core": [], "counts": [[0, 1]]}]
    assert "no earlier step offers" in str(verify(order, one_part(order, steps)))


def test_symmetry_must_keep_the_weights():
    order = brute.with_chains(S3, [2, 1, 1, 1, 1, 1])
    modules = [[name for name, (x, _) in zip(order.names, order, strict=True) if x == y] for y in S3]
    swap = [1, 0, 2, *(CRITICAL[[1, 0, 2][x]][0] for _, x in sorted(CRITICAL))]
    assert verify(S3, one_part(S3, [CORE], automorphisms=[swap]))
    assert "no automorphism" in str(verify(order, one_part(order, [CORE], modules, automorphisms=[swap])))


def test_parts_must_not_share_pairs_and_copies_must_be_alike():
    record = one_part(S3, [CLIQUE])
    record["certificate"]["parts"] *= 2
    assert "overlap" in str(verify(S3, record))
    order = S3.ordinal_sum(families.antichain(6))
    record = one_part(order, [CLIQUE], [[name] for name in order.names[:6]])
    assert verify(order, record)
    record["certificate"]["parts"][0]["copies"].append([[name] for name in order.names[6:]])
    assert "differ" in str(verify(order, record))


def test_a_check_that_runs_out_of_time_is_neither_a_pass_nor_wrong():
    verdict = verify(S3, brute.with_bound(one_part(S3, [CORE]), 8), time_limit=0)
    assert not (verdict or verdict.wrong)
    assert "--time-limit" in verdict.unchecked[0] and not any("bound" in line for line in verdict.confirmed)


def test_breaking_symmetry_keeps_a_realizer():
    """An order of dimension 2 has a pair without a flaw, so no core holds, whichever automorphisms are listed."""
    for order in (order for n in range(2, 6) for order in brute.all_orders(n)):
        less, numbers = order._skeleton.less, range(len(order))
        pairs = list(permutations(numbers, 2))
        apart = [[x, y] for x, y in pairs if x < y and not less(x, y)]
        if apart:  # The smallest orders of dimension 3 have six elements.
            maps = [list(f) for f in permutations(numbers) if all(less(x, y) == less(f[x], f[y]) for x, y in pairs)]
            verdict = verify(order, one_part(order, [CORE | {"core": apart}], automorphisms=maps))
            assert "does not follow" in str(verdict)
            for last in (False, True):
                base = random.Random(len(maps)).choices(numbers, k=2 * len(order))
                symmetry = {"base": base, "last": last, "generators": maps}
                verdict = verify(order, one_part(order, [CORE | {"core": apart}], symmetry=symmetry))
                assert "does not follow" in str(verdict)
