import contextlib
import json
import os
import re
import signal
import subprocess
import sys
from decimal import Decimal
from math import factorial

import brute
import networkx
import pytest
from click.testing import CliRunner

import diametral
from diametral.cli import main


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path):
    with contextlib.chdir(tmp_path):
        yield


def run(command, status=0, stdin=None):
    result = CliRunner().invoke(main, command.split(), input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def answer(command, **options):
    return json.loads(run(f"{command} --json", **options).stdout, parse_int=lambda text: int(Decimal(text)))


def test_solve_json_has_the_documented_keys():
    record = answer("solve chevron")
    assert brute.distance(*record.pop("pair")) == 6 and record.pop("method")
    assert record == {
        "format": "diametral-result", "version": 1, "elements": 6, "incomparable_pairs": 7, "lower_bound": 6,
        "upper_bound": 6, "optimal": True, "diameter": 6, "false_comparabilities": 1, "downsets": False,
    }  # fmt: skip


def test_an_unproved_answer_claims_nothing():
    assert answer("solve levels:6:2,3 --work-limit 5")["diameter"] is None
    text = run("solve levels:6:2,3 --time-limit 0").stdout
    assert "not proved" in text and not any(word in text for word in ("diamet", "optimal"))


def test_standard_input_and_the_note():
    result = run("info - --json", stdin=",m,n\ng,X,\nh,,X\n")
    assert (
        result.stderr
        == "context, 2 objects × 2 attributes, 4 concepts; '{m, n}' is below '{m}'; "
        "names from column 1; attributes 'm', 'n'\n"
        and json.loads(result.stdout)["distributive"]
    )


def test_downsets_and_formulas():
    for method in ("auto", "kernel", "identity", "recurrence"):
        record = answer(f"solve permutation:2,4,1,3 --downsets --method {method}")
        assert (record["elements"], record["diameter"], record["pair"]) == (8, 5, None)
    assert record["alpha"] - record["beta"] - record["gamma"] - 2 * record["delta"] == 20
    assert answer("solve chevron --downsets --time-limit none")["diameter"] == 22
    for command in ("solve boolean:9000", "solve antichain:9000 --downsets -o big.json"):
        assert answer(command)["diameter"] == 2**17998 - 9001 * 2**8998
    assert diametral.read_result("big.json", diametral.families.antichain(9000)).elements == 2**9000
    assert answer(f"solve divisors:{6**200}")["diameter"] == (201 * 200 // 2) ** 2
    assert "diameter " + str(Decimal(2**17998 - 9001 * 2**8998)) in run("solve boolean:9000").stdout


def test_pairs_dimension_info():
    counts = [answer(f"pairs {name} --count")["count"] for name in ("boolean:5", "chevron", "boolean:60")]
    assert counts == [60, 5, factorial(60) // 2] and run("pairs chevron --count").stdout == "5\n"
    listed = answer("pairs antichain:3 --downsets")
    assert listed["count"] == len(listed["pairs"]) == 3 and {brute.distance(*pair) for pair in listed["pairs"]} == {8}
    found = answer("dimension standard:4")
    assert found["dimension"] == len(found["realizer"]) == 4
    facts = answer("info standard:3 --critical-pairs --reversing")
    assert (facts["width"], facts["downsets"], len(facts["critical_pairs"])) == (3, 18, 3)


def test_verify_and_warm_start():
    run("solve chevron --downsets -o r.json")
    assert "confirmed: the upper bound 22" in run("verify chevron r.json").stdout
    assert answer("solve chevron --downsets --start r.json --time-limit 0")["lower_bound"] == 22
    assert "WRONG" in run("verify standard:3 r.json", 1).stdout
    assert "does not fit" in run("solve standard:3 --start r.json", 2).stderr
    assert "--certify" in run("verify chevron r.json --time-limit 0", 1).stderr
    assert "no certificate" in run("verify chevron r.json --drat out", 2).stderr


@pytest.mark.parametrize(
    "question",
    [
        "chevron", "chevron --downsets", "levels:5:2,3", "boolean:5", "chains:2,2", "antichain:0", "boolean:60",
        "antichain:3 --downsets", "divisors:21621600000", "permutation:2,4,1,3 --downsets", "chains:3,4 --downsets",
    ],
)  # fmt: skip
def test_a_certified_result_passes_strictly_and_only_for_its_order(question):
    run(f"solve {question} --certify -o r.json")
    assert "not checked" not in run(f"verify {question.split()[0]} r.json --strict").stdout
    assert "WRONG" in run("verify standard:3 r.json", 1).stdout


def test_counted_results_need_no_certificate():
    run("solve boolean:60 -o b.json")
    assert "counted again" in run("verify boolean:60 b.json --strict").stdout
    assert "diameter is given as" in run("verify boolean:61 b.json", 1).stdout
    assert "no pair" in run("verify chevron b.json", 1).stdout


def test_draw_restyle_graph_convert(tmp_path):
    assert "crossings: 0" in run("draw chevron -o a.json -o a.svg").stdout
    run("verify chevron a.json")
    run("draw - -o b.svg", stdin=(tmp_path / "a.json").read_text())
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "b.svg").read_text()
    run("draw a.json --labels none --fragment -o c.tex")
    assert "documentclass" not in (tmp_path / "c.tex").read_text()
    assert run("graph chevron -o g.svg").stdout == run("graph chevron -o g.graphml").stdout
    assert networkx.diameter(networkx.read_graphml("g.graphml")) == 6
    run("convert chevron -o c.dot")
    assert run("convert c.dot").stdout == run("convert chevron").stdout


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve missing.txt", "missing.txt: cannot be read: No such file"),
        ("solve .", "cannot be read"),
        ("solve boolean:x", "like boolean:5"),
        ("solve bolean:3", "the families are"),
        ("solve divisors:0", "positive"),
        ("solve chevron --time-limit soon", "neither a number"),
        ("solve standard:40 --downsets", "dimension 3 or more.*--max-elements"),
        ("solve chevron --downsets --method kernel", "dimension at most 2"),
        ("draw boolean:60 -o x.svg", "--max-elements"),
        ("draw antichain:60 --downsets -o x.svg", "--max-elements"),
        ("info boolean:5 --max-elements 31", "32 elements"),
        ("draw levels:7:2,3 --time-limit none -o no/x.svg", "cannot write no/x.svg"),
        ("draw levels:7:2,3 --time-limit none -o x.bmp", "cannot write x.bmp"),
        ("graph antichain:30 -o x.svg", "--max-extensions"),
        ("verify chevron missing.json", "missing.json"),
    ],
)
def test_bad_usage(command, message):
    result = run(command, 2)
    assert re.search(message, result.stderr) and result.stdout == "" and os.listdir() == []


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "x.svg").write_text("old")
    drawing = diametral.draw(diametral.families.chevron())
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(diametral.DiametralError, match="No space"):
        drawing.save("x.svg")
    assert os.listdir() == ["x.svg"] and (tmp_path / "x.svg").read_text() == "old"


def test_help_loads_nothing_heavy():
    script = (
        "import sys; from diametral.cli import main\n"
        "for name in main.commands: main([name, '--help'], standalone_mode=False)\n"
        "assert not {'numpy', 'matplotlib', 'networkx', 'pysat'} & sys.modules.keys()"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.count(
        b"Usage:"
    ) == len(main.commands)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_the_live_line_and_ctrl_c():
    import pty

    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "diametral", "solve", "levels:6:2,3", "--time-limit", "none", "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=theirs, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        os.close(theirs)
        try:
            seen = b""
            while seen.count(b"upper bound") < 4:
                seen += os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            record = json.loads(process.communicate(timeout=60)[0])
        finally:
            process.kill()
            os.close(ours)
    assert process.returncode == 0 and brute.distance(*record["pair"]) == record["lower_bound"] < record["upper_bound"]
