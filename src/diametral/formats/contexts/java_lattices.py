"""The contexts of java-lattices: a line of `Observations:`, one of `Attributes:`, and then `object : attributes`."""

import re

from diametral._text import quoted
from diametral.formats.claims.asking import Misfit
from diametral.formats.claims.found_orders import Reading, lattice_of
from diametral.formats.options import Options

OPENING = r"(?i:Observations[ \t]*:.*\n\s*Attributes[ \t]*:)"

_NAME = r'"(?:[^"\\]|\\.)*+"'
_LINE = re.compile(rf"\s*({_NAME}|.+?(?=\s+:(?:\s|$))|[^:]+?)\s*:(.*)")


def read(text: str, options: Options) -> Reading:
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        if found := _LINE.fullmatch(line):
            lines.append((number, _unquoted(found[1]), list(map(_unquoted, re.findall(rf"{_NAME}|\S+", found[2])))))
        elif line.strip():
            raise Misfit(number, f"{quoted(line.strip())} is not of the form 'object : attributes'")
    if [head.casefold() for _, head, _ in lines[:2]] != ["observations", "attributes"]:
        raise Misfit(1, "a context of java-lattices begins with the lines 'Observations:' and 'Attributes:'")
    (_, _, objects), (_, _, attributes), *rows = lines
    return lattice_of(options, objects, attributes, ((g, m) for _, g, had in rows for m in had))


def _unquoted(name: str) -> str:
    return re.sub(r"\\(.)", r"\1", name[1:-1]) if re.fullmatch(_NAME, name) else name
