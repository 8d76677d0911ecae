"""Diverse extensions, their number, and random ones."""

import json
import random
import shlex
import subprocess
from functools import cache
from itertools import combinations, combinations_with_replacement

import brute
import pytest
from click.testing import CliRunner

import diametral
from diametral import Poset, count_linear_extensions, diverse_extensions, families, random_linear_extensions
from diametral.cli import main
from diametral.search.pairs import starts

relation = cache(brute.relation)


def left_by(order, lines):
    """From the definition."""
    return set.intersection(*(set(combinations(line, 2)) for line in lines)) - relation(order)


def checked(order, k, **options):
    found = diverse_extensions(order, k, **({"time_limit": None, "work_limit": 30} | options))
    assert all(
        len(line) == len(order) and all(line.index(a) < line.index(b) for a, b in order.covers) for line in found
    )
    assert set(found.false_pairs()) == left_by(order, found) and len(found) == (k or len(found))
    assert found.false_comparabilities == len(left_by(order, found)) and diametral.verify(order, found)
    return found


@brute.edge_cases
@pytest.mark.parametrize("k", [None, 1, 2, 3, 5])
def test_edge_cases(order, k):
    assert checked(order, k).optimal and len(random_linear_extensions(order, k or 1)) == (k or 1)
    assert count_linear_extensions(order) == len(brute.extensions(order))


@pytest.mark.parametrize("n", range(2, 9))
def test_standard_examples(n):
    found = [checked(families.standard(n), k) for k in range(2, n + 1)]
    assert [each.false_comparabilities for each in found] == list(range(n - 2, -1, -1)) and all(
        x.optimal for x in found
    )


def test_weights_and_sums():
    """Three extensions can each reverse one critical pair, so the two lightest are left."""
    heavy = brute.with_chains(families.standard(5), [1, 2, 3, 4, 5] * 2)
    weights = sorted(
        sum(x == a for x, _ in heavy) * sum(x == b for x, _ in heavy)
        for a, b in diametral.critical_pairs(families.standard(5))
    )
    order = heavy.disjoint_sum(families.standard(4)).ordinal_sum(families.boolean(3))
    found = checked(order, 3)
    assert found.false_comparabilities == sum(weights[:2]) + 1 and found.optimal


def test_three_extensions_against_brute_force():
    order = families.standard(4)
    reversible = {
        frozenset(pair for pair in diametral.critical_pairs(order) if line.index(pair[1]) < line.index(pair[0]))
        for line in brute.extensions(order)
    }
    most = max(len(a | b | c) for a, b, c in combinations_with_replacement(reversible, 3))
    assert checked(order, 3).false_comparabilities == 4 - most


@pytest.mark.parametrize("seed", range(6))
def test_no_bound_is_above_what_a_longer_search_reaches(seed):
    order = brute.random_layers(20, seed, 0.75)
    for k in (3, 4):
        short, long = checked(order, k, work_limit=2), checked(brute.shuffled(order.dual()), k, work_limit=60, seed=1)
        assert max(short.lower_bound, long.lower_bound) <= min(short.false_comparabilities, long.false_comparabilities)


@pytest.mark.parametrize("k", [None, 3, 6])
def test_larger_orders(k):
    order = brute.with_chains(base := brute.random_layers(110, 2, 0.15), [1 + x % 2 for x in range(len(base))])
    found = checked(order, k, threads=2)
    assert found == checked(order, k, threads=2) and not checked(order, k, work_limit=0).optimal
    left = [len(left_by(order, found[:size])) for size in range(2, len(found) + 1)]
    assert left[0] == min(len(left_by(order, two)) for two in combinations(found, 2))
    assert left[1] == min(len(left_by(order, [*found[:2], line])) for line in found)


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


@brute.needs("bash")
def test_a_shell_gets_the_names(tmp_path):
    order = brute.awkward_order().disjoint_sum(Poset.from_relations([("it's", "two\nlines"), ("$(false)", "*")]))
    diametral.write(order, source := tmp_path / "order.json")
    lines = run("extensions", source, "-o", saved := tmp_path / "orders.txt").stdout.splitlines()
    echoed = subprocess.run(["bash", "-c", f"printf '%s\\0' {lines[0]}"], capture_output=True, check=True).stdout
    assert len(lines) == 2 and sorted(echoed.decode().split("\0")[:-1]) == sorted(order.names)
    assert "leave 0 incomparable pairs" in run("verify", source, saved).stdout


def test_the_command(tmp_path):
    done = run("extensions", "standard:4", "-k", 3, "--false-pairs")
    assert [len(shlex.split(line, comments=True)) for line in done.stdout.splitlines()] == [8, 8, 8, 0]
    assert done.stderr == "3 extensions leave 1 of 16 incomparable pairs unreversed, which is optimal\n"
    assert run("extensions", "chevron", "--count").stdout == "22\n"
    assert json.loads(run("extensions", "chevron", "--count", "--json").stdout)["count"] == 22
    assert "drawn uniformly" in run("extensions", "chevron", "--random", "-k", 4).stderr
    labelled = 'digraph { 1 [label="fetch it"]; 1 -> 2 }'
    assert [run("extensions", "-", *flag, stdin=labelled).stdout for flag in ([], ["--ids"])] == [
        "'fetch it' 2\n",
        "1 2\n",
    ]


def test_verify(tmp_path):
    run("extensions", "standard:4", "-k", 3, "--false-pairs", "-o", path := tmp_path / "saved.json")
    done, record = run("verify", "standard:4", path), json.loads(path.read_text())
    assert done.exit_code == 0 and "not checked: that no 3 extensions leave fewer than 1" in done.stdout
    first, *others = record["extensions"]
    for change in [
        {"false_comparabilities": 0}, {"extensions": [first[::-1], *others]}, {"extensions": others}, {"k": None},
        {"extensions": [first] * 3}, {"false_pairs": []}, {"lower_bound": 2}, {"lower_bound": 0}, {"downsets": True},
    ]:  # fmt: skip
        assert not diametral.verify("standard:4", record | change), change


def test_extensions_that_leave_a_pair_are_no_realizer():
    record = diverse_extensions(families.standard(4), 3).to_dict() | {"k": None, "lower_bound": 2, "optimal": False}
    assert diametral.verify("standard:4", record).wrong == ("they are given as a realizer, and are none",)


@pytest.mark.parametrize("name", ["a $", "$", "a $'b", "\\$", '"$', "a $\n", "#", "", "7"])
def test_our_own_lines_pass(name, tmp_path):
    for order in (Poset.from_relations([(name, "b c"), (name, "d\ne")]), Poset.from_relations([], [name])):
        diametral.write(order, source := tmp_path / "order.json")
        run("extensions", source, "--false-pairs", "--count", "-k", 2, "-o", saved := tmp_path / "orders.txt")
        assert "all 2 lists are linear extensions" in run("verify", source, saved).stdout
        run("extensions", source, "--false-pairs", "-k", 1, "-o", saved)
        assert "the list is a linear extension" in run("verify", source, saved).stdout


def test_labels_may_permute_the_ids(tmp_path):
    (source := tmp_path / "order.dot").write_text("digraph { a [label=b]; b [label=c]; c [label=a]; a -> b -> c }")
    saved = tmp_path / "orders.txt"
    for flags in ([], ["--ids"]):
        run("extensions", source, *flags, "-o", saved)
        assert run("verify", source, saved).exit_code == 0
        assert run("verify", source, saved, "--ids").exit_code == (0 if flags else 1)
    saved.write_text("c a b\n")
    assert run("verify", source, saved).exit_code == 1


@pytest.mark.parametrize("family", ["chevron", "antichain:0", "antichain:2000"])
def test_a_saved_count_is_not_wrong(family, tmp_path):
    run("extensions", family, "--count", "-o", saved := tmp_path / "count.txt")
    done = run("verify", family, saved)
    assert done.exit_code == 0 and "confirmed: the number of linear extensions" in done.stdout


@pytest.mark.parametrize("work", [0, 40])
@pytest.mark.parametrize("dual", [False, True])
def test_no_extension_comes_twice_while_pairs_are_left(work, dual):
    generator = random.Random(0)
    order = Poset.from_relations((generator.randrange(y), y) for y in range(1, 700) for _ in range(3))
    found = diverse_extensions(order.dual() if dual else order, 24, time_limit=None, work_limit=work)
    assert found.false_comparabilities and len(set(found)) == 24
    assert diametral.verify(found.order, found, time_limit=0).wrong == ()


def test_depth_first_extensions_from_one_source_vary():
    skeleton = Poset.from_relations((0, y) for y in range(1, 5))._skeleton
    assert len({tuple(starts.depth_first(skeleton, random.Random(seed))[0]) for seed in range(400)}) == 24


def test_a_huge_k_is_refused():
    for function in (diverse_extensions, random_linear_extensions):
        for order, k in ((families.chevron(), 10**7), (families.chevron(), 10**400), (families.boolean(10), 10**5)):
            with pytest.raises(diametral.LimitError, match="would not fit in memory"):
                function(order, k)


def test_a_realizer_of_three_does_not_prove_its_own_bound():
    """Two extensions realize an antichain, so it is false that it needs three."""
    order = Poset.from_relations([], "abc")
    lines = {"extensions": [list("abc"), list("bca"), list("cab")], "k": None, "lower_bound": 3, "optimal": True}
    verdict = diametral.verify(order, diverse_extensions(order, 3).to_dict() | lines)
    assert verdict.wrong == ("it does not hold that no realizer has fewer than 3: there is one of 2",)
