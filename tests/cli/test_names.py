"""Commands answer in the names that the input's author knows."""

import json
from itertools import combinations

import brute
import pytest
from click.testing import CliRunner

import diametral
from diametral.cli import main

JOBS = 'digraph { 7 [label="fetch"]; 8 [label="map\\nleft"]; 5 [label=sort]; 6 [label=sort]; 7 -> 8 -> {5 6}; 7 -> 5 }'
LABELS = {"7": "fetch", "8": "map\nleft", "5": "sort", "6": "sort"}


def run(command, text=JOBS):
    name, *options = command.split()
    return CliRunner().invoke(main, [name, "-", *options], input=text, catch_exceptions=False)


@pytest.mark.parametrize("command", ["solve", "dimension", "pairs"])
def test_labels(command):
    assert "fetch < map left < sort (5) < sort (6)" in run(command).stdout
    answer = run(f"{command} --json").stdout
    assert json.loads(answer)["labels"] == LABELS and '["7", "8", "5", "6"]' in answer


def test_labels_elsewhere():
    assert "(sort (5), sort (6))" in run("info --critical-pairs").stdout
    assert "{fetch, map left}" in run("pairs --downsets").stdout
    assert "'fetch' < 'map left' < 'fetch'" in run("solve", JOBS.replace("7 -> 5", "8 -> 7")).stderr
    assert "fetch, map left < sort" in run("solve --merge-cycles", JOBS.replace("7 -> 5", "8 -> 7")).stdout
    assert "labels" not in json.loads(run("solve --json", "a < b").stdout)


@pytest.mark.parametrize(
    ("command", "line"),
    [
        ("solve --false-pairs", "first:  7 < 8 < 5 < 6"),
        ("dimension", "7 < 8 < 5 < 6"),
        ("pairs", "7 < 8 < 5 < 6"),
        ("extensions", "7 8 5 6"),
        ("info --critical-pairs", "  (5, 6)"),
        ("convert --redundant", "7 < 5"),
    ],
)
def test_ids_on_request(command, line):
    printed = run(f"{command} --ids").stdout
    assert line in printed.splitlines() and "sort" not in printed and "sort" in run(command).stdout


def test_one_relation_in_words():
    assert "'fetch' comes before 'map left'" in run("info").stderr
    assert "is below 'map left'" in run("info --dual").stderr
    assert "is below" not in run("info", "a\nb\n").stderr


@pytest.mark.parametrize(
    "order", [*brute.EDGE_CASES.values(), *(brute.random_order(14, seed, 0.2) for seed in range(6))]
)
def test_false_pairs(order):
    result = diametral.solve(order, time_limit=None, work_limit=1)
    first, second = (set(combinations(line, 2)) for line in result.pair)
    assert sorted(result.false_pairs()) == sorted((first & second) - brute.relation(order))


def test_false_pairs_are_listed():
    record = json.loads(CliRunner().invoke(main, "solve chevron --false-pairs --json").stdout)
    ((lower, upper),) = record["false_pairs"]
    assert CliRunner().invoke(main, "solve chevron --false-pairs").stdout.endswith(f"alike:\n{lower} < {upper}\n")
    assert "was not built" in run("solve --downsets --false-pairs").stderr


def test_redundant_arcs():
    assert run("convert --redundant").stdout == "fetch < sort (5)\n"
    assert run("convert --redundant --dual").stdout == "sort (5) < fetch\n"
    assert json.loads(run("convert --redundant --to json").stdout)["edges"] == [{"source": "7", "target": "5"}]
    assert run("convert --redundant", "a b\na b\nb b\n").stdout == ""
    assert run("convert --redundant --merge-cycles", "a b\nb a\nb c\nc d\na d\n").stdout == "a, b < d\n"
    assert run("convert --redundant", ",m\ng,X\nh,\n").exit_code == 2
