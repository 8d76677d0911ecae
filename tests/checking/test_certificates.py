"""Every source of a bound has a certificate that passes, and that proves nothing more."""

import ast
import json
import math
import sys
from functools import partial
from itertools import combinations

import brute
import dratify
import pytest
from click.testing import CliRunner

import diametral
from diametral import Poset, _core, downsets, families, solve, verify
from diametral.checking import lattices
from diametral.checking.cores import Formula
from diametral.checking.parts import read_parts
from diametral.checking.results import own_order
from diametral.cli import main
from diametral.cli.drat import proof_files
from diametral.search import certifying
from diametral.search.bounds import bounding, packing
from diametral.search.part import Part
from diametral.search.problem import Problem
from diametral.search.work import WorkCounter


def assert_certified(order, record):
    record = json.loads(json.dumps(record))
    verdict = verify(order, record)
    assert verdict and not verdict.unchecked, str(verdict)
    if record["upper_bound"] > record["lower_bound"]:
        assert "certificate fails" in str(verify(order, brute.with_bound(record, record["upper_bound"] - 1)))


def certified(order, **options):
    result = solve(order, certify=True, **({"time_limit": None} | options))
    assert_certified(result.order, result.to_dict())
    return result


def by_hand(order, worker):
    """The result of one method alone. Its pair is the poorest, so that the bound is all that a forgery could break."""
    problem = Problem(order._skeleton, _core.Stop())
    for part in problem.parts:
        part.certifying = True
        list(worker(part, WorkCounter(0, math.inf, math.inf)))
    record = brute.claiming(order, order.incomparable_pairs - problem.total(lambda part: part.floor))
    record["certificate"] = certifying.by_parts(problem, order.names)
    assert_certified(order, record)
    return record


def by_sat(**options):
    return partial(brute.proving, **options)


@brute.edge_cases
def test_edge_cases(order):
    certified(order)
    assert verify(order, solve(order, downsets=True, certify=True))


def test_asking_for_a_certificate_changes_nothing_else():
    order = brute.random_layers(30, 1)
    plain, other = (solve(order, time_limit=None, work_limit=40, certify=flag) for flag in (False, True))
    assert plain == other and plain.certificate is None and "certificate" not in plain.to_dict()


@pytest.mark.parametrize("work", [0, 1, 3, 10, 30, 100])
def test_runs_cut_short(work):
    for order in (families.levels(6, [2, 3]), brute.random_order(120, 0, 0.03)):
        assert not certified(order, work_limit=work).optimal


def test_nested_shared_and_weighted_parts():
    inner, outer = families.levels(4, [1, 2]), families.chevron()
    first = outer.elements[0]
    inside = [((x, a), (x, b)) for x in outer for a, b in (outer if x == first else inner).covers]
    members = {x: (outer if x == first else inner).elements for x in outer}
    across = [((x, a), (y, b)) for x, y in outer.covers for a in members[x] for b in members[y]]
    result = certified(Poset.from_relations(inside + across, [(x, a) for x in outer for a in members[x]]))
    assert sorted(len(part["copies"]) for part in result.certificate["parts"]) == [1, 1, 5]


@pytest.mark.parametrize("seed", range(8))
def test_each_method_alone(seed, monkeypatch):
    base = brute.random_layers(12 + seed % 3, seed)
    order = brute.with_chains(base, [1 + (x * seed) % 3 for x in range(len(base))])
    diameter = solve(order, time_limit=None).diameter
    for options in ({}, {"last": True}, {"last": False}):
        assert by_hand(order, by_sat(**options))["upper_bound"] == diameter

    def fractions(part, counter):
        """The fractional packing is taken even where the greedy one is as good."""
        packer = packing.Packer(part, counter, seed)
        yield from packer.greedily(part.pair, 1e9)
        [block] = packer.blocks
        fractional = _core.FractionalPacking(part.order.matrix, part.weights, block.packing, 10**6, seed)
        for _ in range(10):
            fractional.improve(part.stop)
        part.floor, packer.blocks = 0, [block._replace(packing=fractional.packing())]
        packer._raise_floor()

    assert all(part["unit"] > 1 for part in by_hand(order, fractions)["certificate"]["parts"])
    monkeypatch.setattr(packing, "BLOCK", 30)
    wide = brute.with_chains(base := brute.random_layers(70, seed), [1 + x % 4 for x in range(len(base))])
    assert by_hand(wide, lambda part, counter: packing.Packer(part, counter, 0).greedily(part.pair, 1e9))[
        "certificate"
    ]["parts"]


def test_symmetry_is_used_and_needed():
    order = families.levels(5, [1, 2])
    record = by_hand(order, by_sat(last=True))
    (part,) = record["certificate"]["parts"]
    assert record["upper_bound"] == 72 and record["certificate"]["version"] == 2
    assert len(part["symmetry"]["generators"]) <= 4
    part["symmetry"]["generators"] = []
    assert "does not follow" in str(verify(order, record))


def test_triangles_reach_the_checkers_formula():
    """The engine seldom needs one, so each proof is given two."""

    def worker(part, counter):
        yield from brute.proving(part, counter)
        [(modules, record)] = part.evidence()
        apart = lambda x, y: not part.order.less(x, y)  # noqa: E731
        triples = [each for each in combinations(modules, 3) if all(apart(*two) for two in combinations(each, 2))]
        part.evidence = lambda: [(modules, record | {"triangles": [list(each) for each in triples[:2]]})]

    met = 0
    for order in (brute.random_order(32, seed, 0.06) for seed in range(8)):
        parts = by_hand(order, worker)["certificate"]["parts"]
        for formula in map(Formula, read_parts(own_order(order), order.names, parts)[1]):
            for a, b, c in formula.record["triangles"]:
                assert {formula.before(1, x, y) for x, y in ((a, b), (b, c), (c, a))} in map(set, formula.clauses())
                met += 1
    assert met


def test_the_papers_bound_and_theorem():
    assert certified(families.chevron(), downsets=True, work_limit=0).upper_bound == 24
    assert certified(families.standard(3), downsets=True, work_limit=0).upper_bound == 40
    for order in (brute.shuffled(families.boolean(6)), families.divisors(720 * 7).dual()):
        assert certified(order).certificate["kind"] == "downsets"
        assert_certified(
            order, brute.claiming(order, solve(order).diameter) | {"certificate": certifying.by_the_paper()}
        )


def test_only_distributive_lattices_get_the_papers_bound():
    for order in (order for n in range(7) for order in brute.all_orders(n)):
        record = brute.claiming(order, order.incomparable_pairs) | {"certificate": certifying.by_the_paper()}
        assert bool(verify(order, record)) == diametral.info(order).distributive


def test_the_checkers_own_realizer_and_count(monkeypatch):
    for order in (order for n in range(7) for order in brute.all_orders(n)):
        ranks = own_order(order).realizer()
        assert (ranks is None) == (diametral.realizer(order) is None)
        if ranks is not None:
            expected = len(brute.downsets(order)), downsets.downset_diameter(order)
            assert lattices.size_and_diameter(ranks, lambda share: None) == expected
    monkeypatch.setattr(lattices, "_PANEL_BYTES", 100_000)
    order, shares = brute.shuffled(brute.random_permutation(90, 0)), []
    record = solve(order, downsets=True).to_dict()
    assert "counted again" in str(verdict := verify(order, record, progress=shares.append)) and verdict
    assert shares == sorted(shares) and shares[0] < 0.01 and shares[-1] == 1
    keys = ("elements", "lower_bound", "upper_bound", "diameter")
    assert not any(verify(order, record | {key: record[key] + 1}) for key in keys)


def test_a_saved_result_and_a_layout_keep_their_certificate(tmp_path):
    result = certified(order := families.levels(5, [1, 2]))
    result.save(tmp_path / "r.json")
    assert diametral.read_result(tmp_path / "r.json", order).certificate == result.certificate
    assert_certified(order, diametral.draw(result).to_dict())


def accepted_outside(cnf, proof):
    return dratify.check_proof(dratify.parse_dimacs(cnf), proof).ok


def test_an_outside_checker_accepts_the_exported_proofs(tmp_path):
    order = families.levels(5, [1, 2])
    for record in (by_hand(order, by_sat()), by_hand(order, by_sat(last=True))):
        cnf, proof = proof_files(order, record, tmp_path).values()
        assert accepted_outside(cnf, proof) and not accepted_outside(cnf, "0\n")


@pytest.mark.parametrize("kept", [0, 0.5, 0.999])
def test_a_log_that_is_cut_short_is_not_exported(kept, tmp_path, monkeypatch):
    from pysat.solvers import Solver

    record, whole = by_hand(order := families.levels(5, [1, 2]), by_sat()), Solver.get_proof
    monkeypatch.setattr(Solver, "get_proof", lambda solver: (log := whole(solver))[: int(kept * len(log))])
    with pytest.raises(diametral.DiametralError, match="cut short"):
        proof_files(order, record, tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_command_exports_them(tmp_path):
    saved, folder = str(tmp_path / "r.json"), tmp_path / "proof"
    for arguments in (["solve", "--certify", "-o", saved], ["verify", saved, "--strict", "--drat", str(folder)]):
        assert CliRunner().invoke(main, [arguments[0], "levels:5:1,2", *arguments[1:]]).exit_code == 0
    assert accepted_outside((folder / "part-0.cnf").read_text(), (folder / "part-0.drat").read_text())


def test_the_checker_is_apart():
    texts = [path.read_text(encoding="utf-8") for path in (brute.ROOT / "src/diametral/checking").rglob("*.py")]
    imported = set()
    for node in (node for text in texts for node in ast.walk(ast.parse(text))):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add("." * node.level + (node.module or ""))
    outside = {name for name in imported if name.split(".")[0] not in sys.stdlib_module_names - {"importlib"}}
    assert {name for name in outside if not name.startswith("diametral.checking.")} == {
        "diametral._limits", "diametral._progress", "diametral._text", "diametral.errors", "diametral.order.poset",
        "numpy", "pysat.solvers",
    }  # fmt: skip


def test_a_fractional_packing_keeps_to_its_share_of_the_certificate(monkeypatch):
    def arcs(most):
        monkeypatch.setattr(certifying, "MOST_ARCS", most)
        result = solve(order, time_limit=None, work_limit=300, threads=2, certify=True)
        assert (verdict := verify(order, result)) and not verdict.unchecked
        assert all(part["unit"] > 1 for part in result.certificate["parts"])
        steps = [step for part in result.certificate["parts"] for step in part["steps"]]
        return sum(len(step.get("cycle") or step["clique"]) for step in steps)

    def without_cores(leader, resumed):
        while True:
            leader.counter.done += 10**6
            yield

    monkeypatch.setattr(bounding.Leader, "steps", without_cores)
    order = brute.random_layers(60, 0)
    assert arcs(1000) <= 1000 < arcs(10**6) / 2


@brute.needs_corpus
@pytest.mark.slow
def test_the_certificate_of_a_lattice_of_530_concepts_is_under_4_mb():
    order = diametral.read(next(brute.CORPUS.rglob("seasoningplanner_de.cxt")))
    result = solve(order, time_limit=None, work_limit=10_000, threads=2, certify=True)
    assert result.certificate["parts"][0]["unit"] > 1 and len(json.dumps(result.to_dict())) < 4e6


def test_evidence_does_not_depend_on_how_far_the_proof_went_on():
    """A proof runs on until another thread has found a pair that meets its floor."""
    order = families.levels(5, [2, 3])
    part, seen = Part(order._skeleton, [1] * len(order), _core.Stop()), []
    part.certifying = True
    for _ in brute.proving(part, WorkCounter(0, math.inf, math.inf)):
        seen += [(part.evidence, json.dumps(part.evidence()[0][1]))] if part.evidence else []
    assert len({then for _, then in seen}) > 1
    assert all(json.dumps(evidence()[0][1]) == then for evidence, then in seen)
