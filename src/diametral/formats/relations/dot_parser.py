"""The grammar of DOT, with Graphviz's rules for defaults, lists of nodes and subgraphs that are opened again.

pydot has none of these rules, takes a millisecond a statement, and cannot stop at a limit; hence this parser. A test
compares it with Graphviz.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.relations import dot_tokens
from diametral.formats.relations.dot_tokens import AttributeValue

Attributes = dict[str, AttributeValue]  # Never changed once made, so that nodes and edges can share their defaults.


@dataclass
class Cluster:
    """A subgraph that is drawn as a box."""

    name: str
    attributes: Attributes
    members: dict[str, None]


@dataclass
class DotGraph:
    """`clusters` come inner ones first. `symmetric` counts dagitty's edges that point both ways or none."""

    name: str
    directed: bool
    strict: bool
    attributes: Attributes = field(default_factory=dict)
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[str, str, Attributes]] = field(default_factory=list)
    clusters: list[Cluster] = field(default_factory=list)
    symmetric: int = 0


@dataclass
class _Scope:
    """A graph or subgraph: what it sets for nodes, edges and itself; its members; and its named subgraphs."""

    settings: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}, "graph": {}})
    members: dict[str, None] = field(default_factory=dict)
    named: dict[str, "_Scope"] = field(default_factory=dict)


def graphs(text: str, *, dagitty: bool = False) -> Iterator[DotGraph]:
    """dagitty has DOT's grammar, with other words before the brace and more kinds of edges."""
    parser = _Parser(text, dagitty)
    while parser.kind != "end":
        yield parser.whole_graph()
        parser.accept(";")


class _Parser:
    def __init__(self, text: str, dagitty: bool) -> None:
        self.text, self.tokens, self.dagitty = text, dot_tokens.tokens(text, dagitty=dagitty), dagitty
        self.kind, self.value, self.offset = next(self.tokens)
        self.graph = DotGraph("", True, False)
        self.scopes: list[_Scope] = []
        self.most = limit("elements")

    def advance(self) -> str:
        value = self.value
        self.kind, self.value, self.offset = next(self.tokens)
        return value

    def accept(self, kind: str) -> bool:
        if found := self.kind == kind:
            self.advance()
        return found

    def unexpected(self, wanted: str) -> DiametralError:
        found = "the end" if self.kind == "end" else quoted(self.value)
        return dot_tokens.error(self.text, self.offset, f"bad DOT: expected {wanted}, and found {found}")

    def identifier(self) -> str:
        if self.kind not in ("name", "markup"):
            raise self.unexpected("a name")
        return self.advance()

    def assigned(self) -> AttributeValue:
        markup = self.kind == "markup"
        return AttributeValue(self.identifier(), markup)

    def whole_graph(self) -> DotGraph:
        strict = self.accept("strict")
        if self.kind not in ("digraph", "graph") and not (self.dagitty and self.kind == "name"):
            raise self.unexpected("'dag {'" if self.dagitty else "'digraph {'")
        directed = self.advance().lower() != "graph" or self.dagitty
        self.graph = DotGraph("" if self.kind == "{" else self.identifier(), directed, strict)
        self.block(root := _Scope())
        self.graph.attributes = root.settings["graph"]
        return self.graph

    def block(self, scope: _Scope) -> None:
        opened = self.offset
        if not self.accept("{"):
            raise self.unexpected("'{'")
        self.scopes.append(scope)
        check("nesting", len(self.scopes), "the file", exact=False)
        while not self.accept("}"):
            if self.kind == "end":
                raise dot_tokens.error(self.text, opened, "this { is never closed")
            if not self.accept(";"):
                self.statement(scope)
        self.scopes.pop()
        if self.scopes:
            self.scopes[-1].members |= scope.members

    def statement(self, scope: _Scope) -> None:
        if (kind := self.kind) in scope.settings:
            self.advance()
            scope.settings[kind] = scope.settings[kind] | self.attributes()
            return
        is_group = kind in ("{", "subgraph")
        first = None if is_group else self.identifier()
        if first is not None and self.accept("="):
            scope.settings["graph"] = scope.settings["graph"] | {first: self.assigned()}
            return
        ends = [self.subgraph() if first is None else self.node_list(first)]
        signs = []
        while self.kind in dot_tokens.EDGE_SIGNS:
            if (self.kind == "->") != self.graph.directed and not self.dagitty:
                rule = "a digraph are written '->', not '--'" if self.graph.directed else "a graph are written '--'"
                raise dot_tokens.error(self.text, self.offset, f"the edges of {rule}")
            signs.append(self.advance())
            ends.append(self.subgraph() if self.kind in ("{", "subgraph") else self.node_list(self.identifier()))
        own = self.attributes()
        if len(ends) > 1:
            attributes = self.defaults("edge") | own
            for sign, (left, right) in zip(signs, pairwise(ends), strict=True):
                if self.dagitty and sign not in ("->", "<-"):
                    self.graph.symmetric += len(left) * len(right)
                else:
                    pairs = product(right, left) if sign == "<-" else product(left, right)
                    self.graph.edges += [(tail, head, attributes) for tail, head in pairs]
        elif own and not is_group:
            for node in ends[0]:
                self.graph.nodes[node] = self.graph.nodes[node] | own

    def subgraph(self) -> list[str]:
        scope, name = _Scope(), ""
        if self.accept("subgraph") and self.kind != "{":
            scope = self.scopes[-1].named.setdefault(name := self.identifier(), scope)
        inherited = self.defaults("graph")
        self.block(scope)
        if name.lower().startswith("cluster") or "cluster" in scope.settings["graph"]:
            inherited = {key: value for key, value in inherited.items() if key != "label"}
            self.graph.clusters.append(Cluster(name, inherited | scope.settings["graph"], scope.members))
        return list(scope.members)

    def node_list(self, first: str) -> list[str]:
        nodes = [self.node(first)]
        while self.accept(","):
            nodes.append(self.node(self.identifier()))
        return nodes

    def node(self, identifier: str) -> str:
        """A node takes the defaults that hold where it is first named. Ports do not matter here."""
        while self.accept(":"):
            self.identifier()
        name = dot_tokens.name(identifier)
        self.scopes[-1].members[name] = None
        if name not in self.graph.nodes:
            self.graph.nodes[name] = self.defaults("node")
            if len(self.graph.nodes) > self.most:
                check("elements", len(self.graph.nodes), "the graph", exact=False)
        return name

    def defaults(self, kind: str) -> Attributes:
        found = self.scopes[0].settings[kind]
        for scope in self.scopes[1:]:
            found = found | scope.settings[kind]
        return found

    def attributes(self) -> Attributes:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.identifier()
                found[key] = self.assigned() if self.accept("=") else AttributeValue("true")
                if self.kind in (",", ";"):
                    self.advance()
        return found


def setting(attributes: Attributes, key: str) -> str:
    """In lower case; empty if it is not set."""
    return attributes[key].text.strip().lower() if key in attributes else ""
