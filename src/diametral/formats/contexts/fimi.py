"""FIMI transactions: a line of attribute numbers for each object. Objects are named by their lines, from 1."""

import re
from collections.abc import Iterator
from functools import partial

from diametral._text import counted, natural_key, quoted
from diametral.formats.claims.asking import Claim, Misfit
from diametral.formats.claims.found_orders import Reading, lattice_of
from diametral.formats.options import Options
from diametral.formats.text.document import Document
from diametral.formats.text.source import line_at


def claims(document: Document, options: Options) -> Iterator[Claim]:
    """Lines of numbers are a context if some are too long for pairs, and doubtfully so if most are pairs."""
    text = document.text
    asked = options.format == "fimi"
    if (
        not asked
        and document.suffix != ".dat"
        and not re.search(r"[0-9] +[0-9]+ +[0-9]", document.sample.expandtabs(1))
    ):
        return
    if strange := re.search(r"[^0-9\s]\S*", text):
        if asked:
            raise Misfit(line_at(text, strange.start()), f"{quoted(strange[0])} is not an attribute number")
        return
    lines = [line.split() for line in text.removesuffix("\n").split("\n")[options.skip :]]
    rows = [row for row in lines if row]
    if not asked and len({len(row) for row in rows}) == 1 and any(len(set(row)) < len(row) for row in rows):
        return  # A transaction names no attribute twice; this is a table of numbers.
    mostly_pairs = 2 * sum(len(row) == 2 for row in rows) > len(rows)
    doubtful = mostly_pairs and not asked and document.suffix != ".dat"
    yield Claim("fimi", "a FIMI context", partial(_read, lines, options), doubtful=doubtful)


def _read(lines: list[list[str]], options: Options) -> Reading:
    if empty := lines.count([]):
        options.notes.append(f"{counted(empty, 'empty line')} read as objects without attributes")
    objects = [str(number) for number in range(1, len(lines) + 1)]
    crosses = [(name, item.lstrip("0") or "0") for name, row in zip(objects, lines, strict=True) for item in row]
    attributes = sorted({item for _, item in crosses}, key=natural_key)
    return lattice_of(options, objects, attributes, crosses)
