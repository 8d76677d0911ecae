"""The input of `tsort`: names in pairs, with any white space between them, so that pairs may share a line."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.formats.claims.asking import Claim, Misfit
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.text.cell_values import is_word
from diametral.formats.text.document import Document
from diametral.formats.text.source import line_at, lines_of

_NAME = re.compile(r"[\w./+-]*\w[\w./+-]*")


def claims(document: Document, options: Options) -> Iterator[Claim]:
    """Unasked, this is only offered: where a long line has a name that comes again, and it is no table of values."""
    if options.format:
        yield Claim("tsort", "pairs of names", partial(_read, document.text, options))
        return
    if document.is_delimited:
        return
    lines = [line.split() for line in document.sample.split("\n")]
    names = Counter(name for line in lines for name in line)
    are_pairs = all(len(line) % 2 == 0 for line in lines) and all(map(_NAME.fullmatch, names))
    first = next((line for line in lines if len(line) > 2), [])
    is_table = document.is_regular and not all(map(is_word, names))
    is_context = all(map(str.isdigit, names)) and all(len(set(line)) == len(line) for line in lines)
    if are_pairs and any(names[name] > 1 for name in first) and not (is_table or is_context):
        read = partial(_read, document.text, options)
        yield Claim("tsort", "pairs of names, several in a line", read, doubtful=True)


def _read(text: str, options: Options) -> Reading:
    """As for `tsort`, no sign quotes a name or opens a comment, and a pair of equal names declares an element."""
    names: list[str] = []
    seen: set[str] = set()
    for line in lines_of(text):
        names += (words := line.split())
        seen.update(words)
        if len(seen) > limit("elements"):
            check("elements", len(seen), "the order", exact=False)
    if len(names) % 2:
        raise Misfit(line_at(text, len(text.rstrip())), f"the last name, {quoted(names[-1])}, has no partner")
    return relation("pairs for tsort", options, list(zip(names[::2], names[1::2], strict=True)), names)
