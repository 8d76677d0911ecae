"""nauty's digraph6: `&`, the size, then the adjacency matrix by rows, six bits a character. Arcs point up."""

import re

import numpy as np

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.order.poset import Poset

OPENING = r"(?:>>digraph6<<)?&[?-~]+[ \t]*(?:\n|\Z)"


def parse(line: str, *, merge_cycles: bool = False) -> Poset:
    n, arcs = _decoded(line)
    return Poset.from_relations(arcs, range(n), merge_cycles=merge_cycles)


def _decoded(line: str) -> tuple[int, list[tuple[int, int]]]:
    """The order on 0..n−1 that one line encodes."""
    found = re.fullmatch(r"(?:>>digraph6<<)?&(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)", line)
    if not found:
        raise DiametralError(f"{quoted(line)} is not digraph6, which is '&' and then characters from '?' to '~'")
    n = 0
    for character in found[1][len(found[1]) // 4 :]:
        n = n << 6 | ord(character) - 63
    check("matrix", n, "the order")
    if len(found[2]) != (size := (n * n + 5) // 6):
        raise DiametralError(f"{quoted(line)} has {len(found[2])} characters of matrix; {n} elements need {size}")
    bits = np.unpackbits(np.frombuffer(found[2].encode(), np.uint8)[:, None] - 63, axis=1)[:, 2:].ravel()
    return n, [divmod(i, n) for i in np.flatnonzero(bits[: n * n]).tolist()]


def read(text: str, options: Options) -> Reading:
    n, arcs = _decoded(options.choose(text.split(), "order"))
    return relation("digraph6", options, arcs, range(n), meaning="order")
