"""The command as a real process: on a terminal, and with streams that are closed or unread."""

import contextlib
import json
import os
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty")

COMMAND = [sys.executable, "-m", "diametral"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    with contextlib.chdir(tmp_path):
        yield


def piped(command):
    return subprocess.run([*COMMAND, *command.split()], capture_output=True, text=True, check=True).stdout


def on_a_terminal(command):
    ours, theirs = pty.openpty()
    size = {"COLUMNS": "80", "LINES": "24"}
    with subprocess.Popen([*COMMAND, *command.split()], stdout=theirs, env=os.environ | size) as process:
        os.close(theirs)
        seen = b""
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 4096):
                seen += chunk
    os.close(ours)
    assert process.returncode == 0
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
