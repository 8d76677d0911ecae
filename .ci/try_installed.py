"""Tries the installed command in an empty folder. It needs only the package, and runs on any system."""

import subprocess
import sysconfig
import tempfile
from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path

COMMAND = Path(sysconfig.get_path("scripts"), "diametral")

with tempfile.TemporaryDirectory() as folder:

    def diametral(arguments: str) -> str:
        done = subprocess.run([COMMAND, *arguments.split()], cwd=folder, stdout=subprocess.PIPE, check=True)
        return done.stdout.decode(errors="replace")

    assert "diameter 130, proved" in diametral("solve levels:5:2,3 --certify -o result.json")
    diametral("verify levels:5:2,3 result.json")
    diametral("draw chevron -o out.html -o out.png")
    assert Path(folder, "out.png").read_bytes().startswith(b"\x89PNG")

assert files("diametral").joinpath("py.typed").is_file() and files("diametral").joinpath("_core.pyi").is_file()
assert "nanobind" in (distribution("diametral").read_text("licenses/NOTICE") or "")
