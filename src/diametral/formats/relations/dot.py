"""Graphviz DOT, through pydot.

pydot needs over a millisecond a statement, and twice as long for each level of braces. So it is spared what needs no
grammar: braces that only group statements, and the plain statements `a -> b -> c [x=y]` that make up large files.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from typing import Any

from diametral._limits import limit
from diametral._text import dot_label, dot_name, quoted
from diametral.errors import DiametralError, LimitError
from diametral.formats.options import Options, Reading
from diametral.formats.relations.dot_tokens import SPELLING, Tokens, tokenise
from diametral.order.poset import Poset

_GRAPH = re.compile(r"T?([DG])i?\{")
_BLOCK = re.compile(r"(?:Si?)?\{")
_PLAIN = re.compile(r"(i(?:>i)*+)((?:\[(?:i=i[,;]?)*+\])*+)(?![-\[>=:,]);?")
# What is left for pydot comes in pieces that end where a new statement may begin.
_PIECE = re.compile(r"\[[^][]*\]|[=:,>-]+i?|.")


class _Graph:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.kinds = tokens, "".join(tokens.kinds)
        self.nodes: list[str] = []
        self.arcs: list[tuple[str, str]] = []
        self.labels: dict[str, int] = {}
        self.rest: list[int] = []

    def bodies(self) -> Iterator[tuple[bool, int, int]]:
        """For each graph of the file: whether it is directed, and where its statements begin and end."""
        i = 0
        while i < len(self.kinds):
            if not (head := _GRAPH.match(self.kinds, i)):
                raise self.tokens.error(i, f"expected 'digraph {{', and found {quoted(self.tokens.values[i])}")
            end = self.tokens.partner[head.end() - 1]
            yield head[1] == "D", head.end(), end
            i = end + 1 + self.kinds.startswith(";", end + 1)

    def take_plain(self, i: int, end: int) -> None:
        kinds = self.kinds
        while i < end:
            if block := _BLOCK.match(kinds, i):
                close = self.tokens.partner[block.end() - 1]
                if kinds[i - 1] == ">" or kinds[close + 1] in ">[":
                    self._check_depth(i, close)
                    self.rest += range(i, close + 1)
                else:
                    self.take_plain(block.end(), close)
                i = close + 1
            elif plain := _PLAIN.match(kinds, i):
                names = [self.tokens.name(j) for j in range(i, plain.end(1), 2)]
                self.nodes += names
                self.arcs += pairwise(names)
                for j in range(*plain.span(2)) if len(names) == 1 else ():
                    if kinds[j] == "=" and self.tokens.values[j - 1] == "label":
                        self.labels[names[0]] = j + 1
                i = plain.end()
            elif piece := _PIECE.match(kinds, i, end):
                if piece[0] != ";" or (self.rest and self.rest[-1] == i - 1 and kinds[i - 1] != ";"):
                    self.rest += range(i, piece.end())
                i = piece.end()

    def _check_depth(self, first: int, last: int) -> None:
        depth, most = 0, max(1, limit("nesting") // 8)
        for kind in self.kinds[first:last]:
            if (depth := depth + (kind == "{") - (kind == "}")) > most:
                cause = self.tokens.error(first, f"the groups at the ends of an edge nest more than {most} deep")
                raise LimitError(f"{cause}, an eighth of the limit on nesting. Raise it with --max-nesting")

    def take_rest(self) -> None:
        """pydot sees each identifier as `i` and its token's number, on a line of its own."""
        import pyparsing
        from pydot.dot_parser import GraphParser

        def spelled(i: int) -> str:
            if self.kinds[i] == "i":
                return "label" if self.kinds[i + 1] == "=" and self.tokens.values[i] == "label" else f"i{i}"
            return SPELLING.get(self.kinds[i], self.tokens.values[i])

        try:
            text = "\n".join(["digraph {", *map(spelled, self.rest), "}"])
            self._collect(GraphParser.parser.parse_string(text, parse_all=True)[0].obj_dict)
        except pyparsing.ParseBaseException as error:
            i = self.rest[min(max(error.lineno - 2, 0), len(self.rest) - 1)]
            raise self.tokens.error(i, f"bad DOT near {quoted(self.tokens.values[i])}") from None

    def _collect(self, part: Any) -> list[str]:
        """Record a graph, a group or a node with ports, and return its nodes."""
        if isinstance(part, str):
            found = [self.tokens.name(int(part.partition(":")[0][1:]))] if part.startswith("i") else []
            self.nodes += found
            return found
        found = []
        for name, mentions in part["nodes"].items():
            for node in self._collect(name):
                found.append(node)
                for label in filter(None, (mention["attributes"].get("label") for mention in mentions)):
                    self.labels[node] = max(self.labels.get(node, 0), int(label[1:]))
        for edges in part["edges"].values():
            for edge in edges:
                lower, upper = map(self._collect, edge["points"])
                self.arcs += product(lower, upper)
                found += lower + upper
        for groups in part["subgraphs"].values():
            found += [node for group in groups for node in self._collect(group)]
        return list(dict.fromkeys(found))


def read(text: str, options: Options) -> Reading:
    graph = _Graph(tokenise(text))
    directed, start, end = options.choose(list(graph.bodies()), "graph")
    if not directed:
        raise DiametralError("the graph is undirected, so it does not say which end of an edge is lower")
    if (i := graph.kinds.find("-", start, end)) >= 0:
        raise graph.tokens.error(i, "the edges of a digraph are written '->', not '--'")
    graph.take_plain(start, end)
    if graph.rest:
        graph.take_rest()
    labels: Mapping[str, str] = {node: graph.tokens.label(i, node) for node, i in graph.labels.items()}
    return options.relation("DOT graph", graph.arcs, graph.nodes, {x: text for x, text in labels.items() if text != x})


def write(order: Poset) -> str:
    names = [dot_name(name) for name in order.names]
    lines = ["digraph {", "  rankdir=BT;"]
    for x, name, token in zip(order, order.names, names, strict=True):
        label = dot_label(order._labels.get(x, name))
        lines.append(f"  {token};" if label == token else f"  {token} [label={label}];")
    lines += [f"  {names[x]} -> {names[y]};" for x, y in order._skeleton.covers()]
    return "\n".join([*lines, "}", ""])
