"""Prints requirements from pyproject.toml: those of `build`, of `run`, or of an extra."""

import argparse
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))
groups = {"build": settings["build-system"]["requires"], "run": settings["project"]["dependencies"]}
groups |= settings["project"]["optional-dependencies"]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("groups", nargs="+", choices=groups)
parser.add_argument("--lowest", action="store_true", help="pin each to the lowest version that is declared")
arguments = parser.parse_args()
for group in arguments.groups:
    for requirement in groups[group]:
        print(requirement.replace(">=", "==") if arguments.lowest else requirement)
