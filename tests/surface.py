"""The public names, arguments and flags, as data. `python tests/surface.py` prints them, to be stored at a release."""

import dataclasses
import inspect
import json

import click

import diametral
from diametral.cli import main


def _parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def members(owner):
    """The names that a class defines, or inherits from another class of the package."""
    return [name for base in owner.__mro__ if base.__module__.startswith("diametral.") for name in vars(base)]


def names():
    """For each, its parameters as (name, kind, default); None if it is not called."""
    found = {}
    for module in (diametral, diametral.downsets, diametral.families):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = _parameters(value)
            if inspect.isclass(value):
                fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
                for member in (member for member in [*members(value), *fields] if not member.startswith("_")):
                    found[f"{path}.{member}"] = _parameters(getattr(value, member, None))
    return found


def flags():
    """For each, whether it takes a value, and its choices."""
    return {
        f"{name} {flag}": [not getattr(parameter, "is_flag", False), choices]
        for name, command in main.commands.items()
        for parameter in command.params
        for choices in [list(parameter.type.choices) if isinstance(parameter.type, click.Choice) else None]
        for flag in parameter.opts + parameter.secondary_opts
    }


if __name__ == "__main__":
    entries = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in (names() | flags()).items())
    print("{\n" + ",\n".join(entries) + "\n}")
