"""A claim without a certificate is settled by `verify` itself: an honest one passes, and no false one does."""

import json
import math

import brute
import pytest
from click.testing import CliRunner

import diametral
from diametral import Poset, diverse_extensions, families, solve, verify
from diametral.api import seeking
from diametral.checking import counts
from diametral.checking.limits import Sought
from diametral.checking.results import own_order
from diametral.cli import main

LEVELS = families.levels(5, [2, 3])


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def saved(record, folder):
    (path := folder / "saved.json").write_text(json.dumps(record))
    return path


def test_a_false_diameter_is_refuted(tmp_path):
    forged = solve(LEVELS).to_dict() | brute.claiming(LEVELS, 0)
    assert "the upper bound 0 does not hold: two extensions have the distance" in verify(LEVELS, forged).wrong[0]
    for flags in ([], ["--no-strict"]):
        assert run("verify", "levels:5:2,3", saved(forged, tmp_path), *flags).exit_code == 1


@pytest.mark.parametrize(
    "order",
    [
        families.chevron(),
        families.standard(3),
        families.standard(4),
        families.boolean(3),
        brute.with_chains(families.chevron(), [1, 2, 1, 1, 2, 1]),
        families.chevron().disjoint_sum(families.antichain(1)),
    ],
)
def test_just_the_true_upper_bounds_pass(order):
    diameter = brute.diameter(order)
    for upper in range(max(0, diameter - 2), diameter + 2):
        verdict = verify(order, brute.claiming(order, upper))
        assert bool(verdict) == (not verdict.wrong) == (upper >= diameter) and not verdict.unchecked


@pytest.mark.parametrize("command", ["solve", "solve --downsets", "draw", "extensions", "extensions -k 2 --count"])
@pytest.mark.parametrize("family", ["chevron", "standard:4", "boolean:3", "antichain:0", "chains:3", "antichain:3"])
def test_honest_files_pass_without_options(command, family, tmp_path):
    path = tmp_path / "x.json"
    assert run(*command.split(), family, "--work-limit", 30, "-o", path).exit_code == 0
    done = run("verify", family, path)
    assert done.exit_code == 0 and ("not checked" not in done.stdout or command == "extensions")


def test_what_is_not_settled_in_time_fails_unless_that_is_allowed(tmp_path):
    path = saved(result := solve(LEVELS).to_dict(), tmp_path)
    done = run("verify", "levels:5:2,3", path, "--time-limit", 0)
    assert done.exit_code == 1 and "not checked: the upper bound 130" in done.stdout and "--no-strict" in done.stderr
    assert run("verify", "levels:5:2,3", path, "--time-limit", 0, "--no-strict").exit_code == 0
    assert not verify(LEVELS, result, time_limit=0) and verify(LEVELS, result, time_limit=0, strict=False)


def test_the_solver_is_not_trusted(monkeypatch):
    honest = solve(LEVELS, certify=True)
    pair = honest.to_dict()["pair"]
    monkeypatch.setattr(seeking.Solver, "upper_bound", lambda *_, **__: Sought([pair[0]] * 2, True, honest.certificate))
    assert "it proves only the upper bound 130" in verify(LEVELS, brute.claiming(LEVELS, 129)).wrong[0]
    monkeypatch.setattr(seeking.Solver, "count", lambda *_: 999)
    assert verify("chevron", {"format": "diametral-extensions", "count": 999}).wrong


def test_a_false_count_is_wrong_in_every_form(tmp_path):
    for flags, name in (([], "a.json"), (["-k", 2], "b.json"), ([], "c.txt"), (["-k", 2], "d.txt")):
        run("extensions", "chevron", "--count", *flags, "-o", path := tmp_path / name)
        assert "confirmed: the number of linear extensions, 22" in run("verify", "chevron", path).stdout
        path.write_text(path.read_text().replace("22", "999"))
        done = run("verify", "chevron", path)
        assert done.exit_code == 1 and "count is given as 999, and should be 22" in done.stdout


def test_false_pairs_in_comments_are_checked(tmp_path):
    run("extensions", "chevron", "-k", 2, "--false-pairs", "-o", path := tmp_path / "lines.txt")
    *lines, remark = path.read_text().splitlines()
    for remarks, status in (([remark, "# it's 1 < 2"], 0), ([f"# {remark[-1]} < {remark[2]}"], 1), (["# z < q"], 1)):
        path.write_text("\n".join([*lines, *remarks]))
        assert run("verify", "chevron", path).exit_code == status


def test_the_checker_counts_as_brute_force_and_the_literature_do():
    for order in (order for n in range(7) for order in brute.all_orders(n)):
        assert counts.count_extensions(own_order(order), math.inf) == len(brute.extensions(order))
    layers = families.antichain(40).ordinal_sum(families.antichain(50))
    for order, total in (
        (families.boolean(5), 14_807_804_035_657_359_360),
        (brute.grid(2, 60), math.comb(120, 60) // 61),
        (layers, math.factorial(40) * math.factorial(50)),
        (families.chains([3000]), 1),
    ):
        assert counts.count_extensions(own_order(order), math.inf) == total


def test_a_count_beyond_the_checker_is_held_against_the_solver(monkeypatch):
    monkeypatch.setattr(counts, "_MOST_BYTES", 0)
    claim = {"format": "diametral-extensions", "count": 22}
    assert (verdict := verify("chevron", claim)) and "beyond the checker" in verdict.unchecked[0]
    assert verify("chevron", claim | {"count": 23}).wrong
    assert (verdict := verify("chevron", claim, max_downsets=1)).incomplete and not verdict.wrong


def test_uniformity_is_named_and_does_not_fail(tmp_path):
    run("extensions", "chevron", "--random", "-k", 3, "-o", path := tmp_path / "x.json")
    done = run("verify", "chevron", path)
    assert done.exit_code == 0 and "not checked: that they were drawn uniformly" in done.stdout


@pytest.mark.parametrize("k", [None, 2, 3])
def test_extensions_that_are_called_optimal_must_be(k):
    order = families.standard(5)
    honest = diverse_extensions(order, k).to_dict()
    assert honest["optimal"] and verify(order, honest) and not verify(order, honest, time_limit=0)
    first = honest["extensions"][0]
    if k is None:
        forged = {"extensions": [*honest["extensions"], first], "lower_bound": 6}
    else:
        forged = {"extensions": [first] * k} | dict.fromkeys(("false_comparabilities", "lower_bound"), 25)
    assert "it does not hold that no" in verify(order, honest | forged).wrong[0]


def test_a_survey_passes_without_certificates_and_with_a_bad_line(tmp_path):
    (folder := tmp_path / "in").mkdir()
    diametral.write(families.chevron(), folder / "chevron.txt")
    diametral.write(Poset.from_relations(["ab"]), folder / "two.txt")
    (folder / "cycle.txt").write_text("a < b < a\n")
    run("survey", folder, "-o", output := tmp_path / "out.jsonl", "--workers", 1, "--as-written")
    output.write_text(output.read_text().replace('"as_written"', '"repair"'))  # As an earlier release stored it.
    done = run("verify", folder, output)
    assert done.exit_code == 0 and "upper bound of 2 of them" in done.stdout and "1 line with an error" in done.stdout
    first, *others = output.read_text().splitlines()
    output.write_text("\n".join([json.dumps(json.loads(first) | brute.claiming(families.chevron(), 0)), *others, ""]))
    assert "WRONG: line 1" in run("verify", folder, output).stdout
    blank = dict.fromkeys(json.loads(first).keys() - {"format", "version", "index", "name", "survey"})
    output.write_text("\n".join([json.dumps(json.loads(first) | blank | {"error": "none"}), *others, ""]))
    assert (done := run("verify", folder, output)).exit_code == 1 and "though the order can be read" in done.stdout
