"""Hard proofs: published values, several workers, and going on from a certificate."""

import dataclasses
import json
import math
import random
import subprocess
import sys
import time

import brute
import pytest

import diametral
from diametral import DiametralError, families, solve, verify
from diametral.search import certifying
from diametral.search.bounds import bounding, candidates, resuming
from diametral.search.bounds.proof import Prover
from diametral.search.problem import Problem
from diametral.search.work import WorkCounter

HARD = families.levels(7, [2, 3])


def certified(order, **options):
    result = solve(order, certify=True, **({"time_limit": None} | options))
    assert (verdict := verify(order, json.loads(json.dumps(result.to_dict())))) and not verdict.unchecked, str(verdict)
    return result


def sorted_otherwise(order):
    """As from the same file with its lines in another sequence."""
    generator, covers = random.Random(0), list(order.covers)
    other = diametral.Poset.from_relations(
        generator.sample(covers, len(covers)), generator.sample(order.elements, len(order))
    )
    assert other.elements != order.elements
    return other


@pytest.mark.parametrize(("n", "k"), [(n, k) for n in range(2, 9) for k in range(2, n + 1)] + [(15, 2), (10, 3)])
def test_crowns_have_felsner_and_reuters_diameter(n, k):
    assert certified(diametral.read(f"crown:{n},{k}")).diameter == 2 * n * (n - k) + k * (k - 1)


@pytest.mark.parametrize(("n", "k"), [(n, k) for n in range(3, 7) for k in range(2, n)] + [(7, 2), (7, 5)])
def test_two_levels_have_fink_and_gregors_diameter(n, k):
    lost = sum(math.comb(i, k) for i in range(n - 2, k - 1, -2))
    diameter = math.comb(math.comb(n, k), 2) + 2 * math.comb(n, k + 1) + math.comb(n, 2) - lost
    assert certified(families.levels(n, [1, k])).diameter == diameter


@pytest.mark.slow
@pytest.mark.parametrize(("levels", "diameter"), [([2, 3], 432), ([2, 4], 265)])
def test_levels_of_the_subsets_of_six(levels, diameter):
    assert certified(families.levels(6, levels)).diameter == diameter


def test_the_crown_and_its_limits():
    assert set(families.crown(3, 2).covers) == {(f"a{j % 3 + 1}", f"b{i + 1}") for i in range(3) for j in (i, i + 1)}
    assert len(families.crown(0, 0)) == 0 and not families.crown(2, 0).covers
    for text in ("crown:3,4", "crown:3", "crown:-1,0"):
        with pytest.raises(DiametralError):
            diametral.read(text)


@pytest.mark.slow
def test_a_limit_does_not_switch_the_prover_off():
    """It has far more obstructions than a broad order whose proof could finish."""
    order = brute.narrow_order(3, 300, 4, 1)
    assert certified(order, work_limit=20_000, threads=2).optimal


def test_trying_the_cores_costs_a_broad_order_little_of_its_bound(monkeypatch):
    """Fractions are the better method here, though they begin below the greedy packing."""
    order = brute.random_order(150, 1, density=6 / 149)

    def floor():
        return order.incomparable_pairs - solve(order, time_limit=None, work_limit=600, threads=2).upper_bound

    shared = floor()
    monkeypatch.setattr(bounding, "_next_method", lambda cores, fractions, cores_lead: fractions)
    assert shared >= 0.98 * floor()


@pytest.mark.parametrize(
    "threads", [pytest.param(1, marks=pytest.mark.slow), 2, pytest.param(5, marks=pytest.mark.slow)]
)
def test_every_worker_helps_and_a_work_limit_repeats_exactly(threads, monkeypatch):
    helpers, run = set(), candidates.Candidate.run

    def recorded(candidate, part, counter):
        helpers.add(counter.number)
        return run(candidate, part, counter)

    monkeypatch.setattr(candidates.Candidate, "run", recorded)
    options = {"time_limit": None, "work_limit": 400, "threads": threads, "certify": True}
    first, second = (solve(families.crown(20, 10), **options) for _ in range(2))
    assert first.to_dict() == second.to_dict() and not first.optimal
    assert helpers == set(range(max(threads, 2))) - {1}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_finished_proof_repeats_exactly_under_a_work_limit(seed):
    order = brute.random_layers(22, seed)
    runs = [solve(order, time_limit=None, work_limit=10**6, threads=4, certify=True).to_dict() for _ in range(3)]
    assert runs[0]["optimal"] and runs[0] == runs[1] == runs[2]


@pytest.mark.slow
@pytest.mark.parametrize(
    "order",
    [
        HARD,
        brute.random_layers(44, 0),
        brute.random_order(160, 0, 0.03),
        HARD.disjoint_sum(HARD).ordinal_sum(families.chevron()),
    ],
    ids=["symmetric", "plain", "large", "in parts"],
)
def test_a_bound_never_gets_worse_and_goes_on(order):
    first = certified(order, work_limit=150, threads=2)
    renumbered = sorted_otherwise(order)
    for given in (order, renumbered):
        start = first.to_dict()
        assert solve(given, start=start, time_limit=0).upper_bound == first.upper_bound
        problem = Problem(given._skeleton, diametral._core.Stop())
        resumed = resuming.take_over(problem, first.certificate, given.names)
        assert problem.total(lambda part: part.floor) == order.incomparable_pairs - first.upper_bound
        assert all(each.proof or each.blocks for each in resumed.values())
    second = solve(renumbered, start=first.to_dict(), time_limit=None, work_limit=400, threads=2)
    assert second.upper_bound < first.upper_bound and second.lower_bound >= first.lower_bound
    assert (verdict := verify(renumbered, second.to_dict())) and "certified by" in str(verdict)


def test_the_steps_themselves_are_taken_over():
    first = solve(HARD, time_limit=None, work_limit=200, certify=True, threads=1, seed=1)
    second = solve(HARD, start=first, time_limit=None, work_limit=200, threads=1, seed=2)
    before, after = (result.certificate["parts"][0]["steps"] for result in (first, second))
    assert len(after) > len(before) and after[: len(before)] == before


def test_a_certificate_of_version_1_goes_on_with_its_own_symmetry():
    order = families.levels(5, [2, 3])
    record = json.loads((brute.ROOT / "tests/stored/result-1-symmetric.json").read_text())
    [part] = record["certificate"]["parts"]
    assert len(part["automorphisms"]) == 120 and verify(order, record) and not record["optimal"]
    for given in (order, sorted_otherwise(order)):
        assert certified(given, start=record).diameter == 130
    problem = Problem(order._skeleton, diametral._core.Stop())
    [(own, resumed)] = resuming.take_over(problem, record["certificate"], order.names).items()
    own.certifying = True
    list(Prover(own, WorkCounter(0, math.inf, math.inf), resumed.proof, 0, 30).climb())
    finished = certifying.by_parts(problem, order.names)
    assert verify(order, brute.with_bound(record, 130) | {"certificate": json.loads(json.dumps(finished))})
    assert finished["parts"][0]["automorphisms"] == part["automorphisms"] and finished["version"] == 1


def test_a_certificate_that_splits_the_order_otherwise_still_holds():
    """It takes one element of each chain, where the search takes the whole chains."""
    order = brute.with_chains(base := families.standard(3), [2] * 6)
    certificate = solve(base, certify=True).certificate
    [part] = certificate["parts"]
    leaders = {x: name for name, (x, _) in zip(order.names, order, strict=True)}
    part["copies"] = [[[leaders[x]] for [x] in part["copies"][0]]]
    start = brute.claiming(order, order.incomparable_pairs) | {"certificate": certificate}
    assert certified(order, start=start, time_limit=0).upper_bound == order.incomparable_pairs - 1


def test_only_what_is_checked_is_taken_over():
    order = families.levels(5, [2, 3])
    result = solve(order, time_limit=None, work_limit=3, certify=True)
    assert (
        solve(order, start=dataclasses.replace(result, upper_bound=0), time_limit=0).upper_bound == result.upper_bound
    )
    [part] = result.certificate["parts"]
    part["steps"] = [{"amount": 1, "core": [[0, 1]], "counts": []}]
    part |= {"triangles": [], "automorphisms": [], "compared": 0}
    with pytest.raises(DiametralError, match=r"certificate of the result to start from fails.*does not follow"):
        solve(order, start=result)


@pytest.mark.slow
def test_a_killed_run_is_resumed(tmp_path):
    script = (
        "from diametral.search import part_search; part_search.SECONDS_BETWEEN_SAVES = 0.3\n"
        "from diametral.cli import main; main()"
    )
    output = tmp_path / "r.json"
    command = [sys.executable, "-c", script, "solve", "levels:7:2,3", "-o", output]
    with subprocess.Popen([*command, "--time-limit", "none"]) as process:
        try:
            while not (output.exists() and "core" in output.read_text()):
                assert process.poll() is None
                time.sleep(0.05)
        finally:
            process.kill()
    killed = json.loads(output.read_text())
    assert (verdict := verify(HARD, killed)) and not verdict.unchecked
    subprocess.run([*command, "--start", output, "--time-limit", "0.2"], check=True, capture_output=True)
    resumed = json.loads(output.read_text())
    assert resumed["upper_bound"] <= killed["upper_bound"] and resumed["certificate"]["parts"]
