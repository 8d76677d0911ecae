"""Pajek networks. networkx skips what it does not understand, and merges vertices with equal labels; hence this."""

import re
from collections.abc import Iterator

from diametral._limits import check
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, doubt_undirected, relation
from diametral.formats.options import Options
from diametral.formats.text.source import lines_of

OPENING = r"(?:\s|%.*)*+(?i:\*(?:network|partition|vector)\b.*(?:\s|%.*)*+)?(?i:\*vertices)\s+[0-9]"

NumberedLines = list[tuple[int, str]]

_VERTEX = re.compile(r'([0-9]{1,9})(?:\s+(?:"((?:[^"\\]|\\.)*)"|(\S+)).*)?')
_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_OTHER_PARTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")  # Of a project, beside its networks.


def read(text: str, options: Options) -> Reading:
    (_, heading), *vertex_lines = (sections := options.choose(_networks(text), "network"))[0]
    numbers = [str(i) for i in range(1, int(heading.split()[1]) + 1)]
    labels = {x: x for x in numbers}
    for number, line in vertex_lines:
        if not (found := _VERTEX.fullmatch(line)) or found[1] not in labels:
            raise DiametralError(f"line {number}: {quoted(line)} is not a vertex from 1 to {len(numbers)}")
        labels[found[1]] = (found[2] or found[3] or found[1]).replace('\\"', '"')
    filled = [section for section in sections[1:] if len(section) > 1]
    if any(section[0][1].lower().startswith("*edges") for section in filled):
        doubt_undirected(options)
    arcs = [arc for section in filled for arc in _arcs(section, numbers)]
    if len(set(labels.values())) == len(labels):
        return relation("Pajek network", options, ((labels[x], labels[y]) for x, y in arcs), labels.values())
    return relation("Pajek network", options, arcs, numbers, labels)


def _networks(text: str) -> list[list[NumberedLines]]:
    """For each, the section of vertices, and then those of links, each with its heading."""
    networks: list[list[NumberedLines]] = [[]]
    in_network = True
    for number, line in enumerate(map(str.strip, lines_of(text)), 1):
        if not line or line.startswith("%"):
            continue
        word, sections = line.split()[0].lower(), networks[-1]
        if word == "*network" or word in _OTHER_PARTS:
            in_network = word == "*network"
            networks.append([])
        elif not in_network:
            continue
        elif not sections and (size := re.match(r"(?i)\*vertices\s+([0-9]{1,12})(?!\S)", line)):
            check("elements", int(size[1]), "the network")
            sections.append([(number, line)])
        elif sections and word in _LINKS:
            sections.append([(number, line)])
        elif not sections or line.startswith("*"):
            raise DiametralError(f"line {number}: {quoted(line)} is not read; expected *Vertices N, and then *Arcs")
        else:
            sections[-1].append((number, line))
    return [sections for sections in networks if sections]


def _arcs(section: NumberedLines, numbers: list[str]) -> Iterator[tuple[str, str]]:
    kind, known = section[0][1].split()[0].lower(), set(numbers)
    for row, (number, line) in enumerate(section[1:], 1):
        words = line.split()
        if kind == "*matrix":
            valid = len(words) == len(section) - 1 == len(numbers) and all(re.fullmatch(r"-?[0-9.]+", w) for w in words)
            ends = [str(row), *(x for x, word in zip(numbers, words, strict=False) if word.strip("-0."))]
        else:
            ends = words if kind.endswith("list") else words[:2]
            valid = known.issuperset(ends) and (len(ends) > 1 or kind.endswith("list"))
        if not valid:
            raise DiametralError(f"line {number}: {quoted(line)} does not link vertices from 1 to {len(numbers)}")
        yield from ((ends[0], head) for head in ends[1:])
