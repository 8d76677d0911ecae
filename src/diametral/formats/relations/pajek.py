"""Pajek networks, through networkx.

networkx reads one section of links to the end of the file, skips what it does not understand, and merges vertices
with equal labels. So it gets one section at a time, and each vertex under its number.
"""

import re

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.options import Options
from diametral.formats.orders import Reading, relation
from diametral.formats.source import lines_of

OPENING = r"(?:\s|%.*)*+(?i:\*network\b.*(?:\s|%.*)*+)?(?i:\*vertices)\s+[0-9]"

Lines = list[tuple[int, str]]

_VERTEX = re.compile(r'([0-9]{1,9})(?:\s+(?:"((?:[^"\\]|\\.)*)"|(\S+)).*)?')
_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def read(text: str, options: Options) -> Reading:
    (_, heading), *vertex_lines = (sections := _sections(text))[0]
    numbers = [str(i) for i in range(1, int(heading.split()[1]) + 1)]
    labels = {x: x for x in numbers}
    for number, line in vertex_lines:
        if not (found := _VERTEX.fullmatch(line)) or found[1] not in labels:
            raise DiametralError(f"line {number}: {quoted(line)} is not a vertex from 1 to {len(numbers)}")
        labels[found[1]] = (found[2] or found[3] or found[1]).replace('\\"', '"')
    filled = [section for section in sections[1:] if len(section) > 1]
    if any(section[0][1].lower().startswith("*edges") for section in filled):
        options.accept_undirected()
    arcs = [arc for section in filled for arc in _arcs(section, numbers)]
    if len(set(labels.values())) == len(labels):
        return relation("Pajek network", options, ((labels[x], labels[y]) for x, y in arcs), labels.values())
    return relation("Pajek network", options, arcs, numbers, labels)


def _sections(text: str) -> list[Lines]:
    """The section of vertices, and then those of links, each with its heading."""
    sections: list[Lines] = []
    for number, line in enumerate(map(str.strip, lines_of(text)), 1):
        if not line or line.startswith("%") or (not sections and line.lower().startswith("*network")):
            continue
        if not sections and (size := re.match(r"(?i)\*vertices\s+([0-9]{1,12})(?!\S)", line)):
            check("elements", int(size[1]), "the network")
            sections.append([])
        elif sections and line.split()[0].lower() in _LINKS:
            sections.append([])
        elif not sections or line.startswith("*"):
            raise DiametralError(f"line {number}: {quoted(line)} is not read; expected *Vertices N, and then *Arcs")
        sections[-1].append((number, line))
    if not sections:
        raise DiametralError("there is no section *Vertices in it")
    return sections


def _arcs(section: Lines, numbers: list[str]) -> list[tuple[str, str]]:
    import networkx

    kind, known = section[0][1].split()[0].lower(), set(numbers)
    lines = []
    for number, line in section[1:]:
        words = line.split()
        if kind == "*matrix":
            valid = len(words) == len(section) - 1 == len(numbers) and all(re.fullmatch(r"-?[0-9.]+", w) for w in words)
            lines.append(" ".join("1" if word.strip("-0.") else "0" for word in words))
        else:
            ends = words if kind.endswith("list") else words[:2]
            valid = known.issuperset(ends) and (len(ends) > 1 or kind.endswith("list"))
            lines += [f"{ends[0]} {head}" for head in ends[1:]]
        if not valid:
            raise DiametralError(f"line {number}: {quoted(line)} does not link vertices from 1 to {len(numbers)}")
    vertices = [f"*vertices {len(numbers)}", *(f"{x} {x}" for x in numbers)] if kind == "*matrix" else []
    opening = [*vertices, "*matrix"] if vertices else ["*vertices 0", "*arcs"]
    return list(networkx.parse_pajek(opening + lines).edges())
