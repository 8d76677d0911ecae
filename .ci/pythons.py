"""Finds the Pythons of this machine, on the path and under pyenv. Run alone, it prints the newest."""

import os
import re
import subprocess
from pathlib import Path


def minor_version(python: Path) -> int | None:
    """None for a pyenv shim that leads nowhere, and for a Python that has no stable ABI."""
    question = "import sys; print(sys.version_info.minor, sys.implementation.name, 't' in sys.abiflags)"
    answer = subprocess.run([python, "-c", question], capture_output=True, text=True).stdout.split()
    return int(answer[0]) if answer[1:] == ["cpython", "False"] else None


def by_minor_version() -> dict[int, Path]:
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/*/bin"))]
    found: dict[int, Path] = {}
    for python in (python for folder in folders for python in folder.glob("python3.*")):
        if re.fullmatch(r"python3\.\d\d", python.name) and (minor := minor_version(python)):
            found.setdefault(minor, python)
    return found


if __name__ == "__main__":
    pythons = by_minor_version()
    print(pythons[max(pythons)])
