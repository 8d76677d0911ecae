"""The command as a real process: on a terminal, and with streams that are closed or unread."""

import contextlib
import json
import os
import signal
import subprocess
import sys
from functools import partial

import pytest

pty, resource = pytest.importorskip("pty"), pytest.importorskip("resource")
pytestmark = pytest.mark.slow

COMMAND = [sys.executable, "-m", "diametral"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    with contextlib.chdir(tmp_path):
        yield


def piped(command):
    return subprocess.run([*COMMAND, *command.split()], capture_output=True, text=True, check=True).stdout


def on_a_terminal(command, status=0):
    ours, theirs = pty.openpty()
    size = {"COLUMNS": "80", "LINES": "24"}
    with subprocess.Popen([*COMMAND, *command.split()], stdout=theirs, env=os.environ | size) as process:
        os.close(theirs)
        seen = b""
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 4096):
                seen += chunk
    os.close(ours)
    assert process.returncode == status
    return seen.decode().replace("\r\n", "\n")


@pytest.mark.parametrize(
    "command",
    [
        "solve boolean:9",
        "dimension boolean:8",
        "dimension standard:40",
        "pairs boolean:6",
        "info antichain:9 --critical-pairs",
    ],
)
def test_long_lists_are_cut_short_on_a_terminal_alone(command):
    shown, whole = on_a_terminal(command), piped(command)
    assert sum(1 + len(line) // 81 for line in shown.splitlines()) <= 27 and "--json" in shown.splitlines()[-1]
    assert shown[:20] == whole[:20] and len(whole) > len(shown) and "…" not in whole and "cut short" not in whole


@pytest.mark.parametrize("command", ["solve chevron", "pairs chevron", "solve boolean:9 --json"])
def test_short_lists_and_json_are_whole_on_a_terminal(command):
    assert on_a_terminal(command) == piped(command)


def status(command, stream, how):
    """With that stream closed, or a pipe whose reader has gone."""
    number = {"stdin": 0, "stdout": 1, "stderr": 2}[stream]
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: writer}
    closing = (lambda: os.close(number)) if how == "closed" else None
    done = subprocess.run([*COMMAND, *command.split()], preexec_fn=closing, timeout=100, **streams)
    os.close(writer)
    assert b"Traceback" not in (done.stderr or b"") and b"Exception" not in (done.stderr or b"")
    return done.returncode


@pytest.mark.parametrize("how", ["closed", "unread"])
@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_a_lost_stream_changes_neither_the_work_nor_the_status(stream, how, tmp_path):
    (tmp_path / "order.txt").write_text("a < b\na < c\n")
    assert status("solve order.txt -o q.json", stream, how) == 0
    assert json.loads((tmp_path / "q.json").read_text())["diameter"] == 1
    assert status("verify chevron q.json", stream, how) == 1
    assert status("solve missing.txt", stream, how) == status("solve --nonsense", stream, how) == 2
    assert status("convert antichain:20000", stream, how) == 0


@pytest.mark.parametrize("options", ["", " --json"])
def test_an_endless_listing_ends_with_its_reader(options):
    assert status("pairs antichain:30" + options, "stdout", "unread") == 0


def test_a_closed_input_is_no_order():
    assert status("solve -", "stdin", "closed") == 2


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("command", ["solve chevron", "convert chevron", "convert antichain:20000"])
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_results_that_cannot_be_stored_are_a_failure(command, unbuffered, monkeypatch):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, *command.split()], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and done.stderr == "error: [Errno 28] No space left on device\n"


@pytest.mark.parametrize(
    "command",
    [
        "solve antichain:900 --json", "convert antichain:900", "draw antichain:20 --layout grid",
        "extensions antichain:900 -k 1", "ranks antichain:90 --json", "info antichain:900 --json",
    ],
)  # fmt: skip
def test_a_disk_that_fills_within_the_last_write_is_a_failure(command, monkeypatch):
    """Such a write stores a part, and raises no error. A limit on the size of files has the same effect."""

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    with open("out", "w") as file:
        done = subprocess.run([*COMMAND, *command.split()], stdout=file, stderr=subprocess.PIPE, preexec_fn=limit)
    assert done.returncode == 2 and done.stderr.endswith(b"File too large\n")


def test_standard_input_is_an_input_too(tmp_path):
    (path := tmp_path / "t.csv").write_text("from,to\na,b\n")
    with path.open() as file:
        done = subprocess.run([*COMMAND, "convert", "-", "-o", "t.csv"], stdin=file, capture_output=True)
    assert done.returncode == 2 and path.read_text() == "from,to\na,b\n"


@pytest.mark.parametrize("command", ["ranks --csv", "convert --to csv", "draw --to dot"])
def test_no_file_steers_a_terminal(command, tmp_path):
    (tmp_path / "x.json").write_text(json.dumps({"nodes": [{"id": "a\x1b[2J"}], "edges": [], "directed": True}))
    shown = on_a_terminal(f"{command} x.json")
    assert "a\\x1b[2J" in shown and "\x1b" not in shown


@pytest.mark.parametrize("command", ["draw chevron", "draw chevron --to png"])
def test_a_terminal_gets_no_picture(command):
    assert on_a_terminal(command, status=2) == ""


def test_a_search_is_saved_when_its_terminal_closes(tmp_path):
    ours, theirs = pty.openpty()
    command = [*COMMAND, "solve", "levels:6:2,3", "--time-limit", "none", "-o", "r.json"]
    hearing = partial(signal.signal, signal.SIGHUP, signal.SIG_DFL)
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, preexec_fn=hearing) as process:
        os.close(theirs)
        try:
            while b"upper bound" not in os.read(ours, 1000):
                pass
            os.close(ours)
            process.send_signal(signal.SIGHUP)
            process.send_signal(signal.SIGHUP)
            process.wait(60)
        finally:
            process.kill()
    assert json.loads((tmp_path / "r.json").read_text())["lower_bound"] > 0
