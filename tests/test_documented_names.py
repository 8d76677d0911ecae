"""Programs that use the documented names must keep working. `documented_names.txt` lists those."""

import dataclasses
import functools
import inspect

import brute
import pytest

import diametral
from diametral.cli import main

TEXT = (brute.ROOT / "tests" / "documented_names.txt").read_text(encoding="utf-8")
LINES = [line.split() for line in TEXT.splitlines() if not line.startswith("#")]
NAMES = {name: parameters for name, *parameters in LINES if name not in ("diametral", "INPUT")}
OPTIONS = {line[1]: line[2:] for line in LINES if line[0] == "diametral"}
(FOR_READING,) = (line[1:] for line in LINES if line[0] == "INPUT")


def test_each_name_is_there_and_takes_its_parameters():
    for name, listed in NAMES.items():
        *path, last = name.split(".")
        owner = functools.reduce(getattr, path, diametral)
        if dataclasses.is_dataclass(owner) and last in {field.name for field in dataclasses.fields(owner)}:
            continue
        found = getattr(owner, last)
        if listed:
            parameters = [p for p in inspect.signature(found).parameters.values() if p.name != "self"]
            by_place = listed[: listed.index("*")] if "*" in listed else listed
            assert [p.name for p in parameters if p.kind != p.KEYWORD_ONLY][: len(by_place)] == by_place, name
            assert set(listed) - {"*"} <= {p.name for p in parameters}, name
            assert all(p.default is not p.empty for p in parameters if p.name not in listed), name


def test_each_public_name_is_listed():
    modules = {"": diametral, "downsets.": diametral.downsets, "families.": diametral.families}
    assert {prefix + name for prefix, module in modules.items() for name in module.__all__} <= NAMES.keys()


@pytest.mark.parametrize("command", main.commands)
def test_each_command_has_just_its_listed_options(command):
    flags = {flag for option in main.commands[command].params for flag in option.opts + option.secondary_opts}
    assert {flag for flag in flags if flag.startswith("-")} == {*OPTIONS[command], *FOR_READING}


def test_the_version_is_the_same_everywhere():
    assert f'version = "{diametral.__version__}"' in (brute.ROOT / "pyproject.toml").read_text(encoding="utf-8")
    assert f"version: {diametral.__version__}\n" in (brute.ROOT / "CITATION.cff").read_text(encoding="utf-8")
