"""Builds the source archive, and from it the manylinux wheels, into `dist`. `make wheels` runs this.

The compiler is Zig's Clang, which can link against an older glibc than this machine has.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pythons
import ziglang

GLIBC = "2.27"  # That of NumPy's own wheels.
ROOT = Path(__file__).parent.parent
ZIG = Path(ziglang.__file__).with_name("zig")


def interpreters() -> list[Path]:
    """Python 3.11, and the oldest later one, whose wheel is on the stable ABI."""
    found = pythons.by_minor_version()
    later = [minor for minor in found if minor > 11]
    if 11 not in found or not later:
        sys.exit("The wheels need Python 3.11 and a later Python, on the path or under pyenv.")
    return [found[11], found[min(later)]]


def run(*command: str | Path) -> None:
    """Shows the output only if it fails."""
    environment = {
        **os.environ,
        "CXX": f'"{ZIG}" c++ -target {platform.machine()}-linux-gnu.{GLIBC}',
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()]),
    }
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode:
        sys.exit(done.stdout)


def main() -> None:
    if sys.platform != "linux":
        sys.exit("These are the wheels for Linux. On this system, use cibuildwheel.")
    policy = f"manylinux_{GLIBC.replace('.', '_')}_{platform.machine()}"
    with tempfile.TemporaryDirectory() as scratch:
        raw, finished = Path(scratch, "raw"), Path(scratch, "finished")
        run(sys.executable, "-m", "build", "--sdist", "--outdir", finished, ROOT)
        (archive,) = finished.iterdir()
        for python in interpreters():
            run(python, "-m", "pip", "wheel", "--no-deps", "--no-cache-dir", "--wheel-dir", raw, archive)
        for wheel in raw.iterdir():
            run("auditwheel", "repair", "--plat", policy, "--only-plat", "--wheel-dir", finished, wheel)
        shutil.copytree(finished, ROOT / "dist", dirs_exist_ok=True)
        for path in sorted(finished.iterdir()):
            print(f"dist/{path.name}")


if __name__ == "__main__":
    main()
