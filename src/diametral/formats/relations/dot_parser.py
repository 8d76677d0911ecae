"""The grammar of DOT, with Graphviz's rules for defaults, lists of nodes and subgraphs that are opened again.

pydot has none of these rules, takes a millisecond a statement, and cannot stop at a limit; hence this parser. A test
compares it with Graphviz.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise, product, repeat
from typing import NamedTuple

from diametral._limits import check, limit
from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.text.source import line_at

COMMENTS = r"(?:\s|//.*|#.*|/\*(?s:.*?)\*/)*+"

EDGE_SIGNS = {"->", "--", "<-", "<->", "@->", "<-@", "@-@", "--@", "@--"}  # All but the first two are dagitty's.

_KEYWORDS = {"digraph", "graph", "strict", "subgraph", "node", "edge"}
_STRING = r'"(?:[^"\\]++|\\(?s:.))*+"'
_TOKEN = re.compile(
    rf"{COMMENTS}(?:(?P<sign>->|--|[][{{}}=;,:<])|(?P<string>{_STRING}(?:\s*\+\s*{_STRING})*)"
    r"|(?P<word>-?[0-9]*\.[0-9]+|-?[0-9]+\.?(?![\w\x80-\U0010ffff])|[\w\x80-\U0010ffff]+)|(?P<other>\S)|\Z)"
)
_DAGITTY_TOKEN = re.compile(
    rf"{COMMENTS}(?:(?P<sign>[<@]-[>@]|[<@]?--?[>@]|@?--|<-|[][{{}}=;,:])|(?P<string>{_STRING})"
    r"|(?P<word>-?[\w.]+)|(?P<other>\S)|\Z)"
)

_NAME = rf"{_STRING}(?!\s*\+)|[\w.]++"
# What stands at an end of an edge, or what must be passed over to find that. Labels in angle brackets end the scan.
_ENDS = re.compile(
    rf"(?:\s++|//.*|#.*|/\*(?s:.*?)\*/|\[(?:[^]\"<]++|{_STRING})*+\]|[;,{{}}])*+"
    rf"(?:({_NAME})\s*+-[->]\s*+({_NAME})|({_NAME})(?=\s*+[\[;])|[=:]\s*+(?:{_NAME})|{_STRING}|[\w.]++|[^<]|(?s:.*))"
)

_BATCH = 1000  # Matches between two looks at the limit on elements. A look at each would be slow.

Token = tuple[str, str, int]  # The kind, the value and the offset.
Attributes = dict[str, "AttributeValue"]  # Never changed once made, so that nodes and edges can share their defaults.


class AttributeValue(NamedTuple):
    """An attribute's value. It is `markup` if it stood in angle brackets."""

    text: str
    markup: bool = False


def error(text: str, offset: int, message: str) -> DiametralError:
    return DiametralError(f"line {line_at(text, offset)}: {message}")


def tokens(text: str, *, dagitty: bool = False) -> Iterator[Token]:
    """A kind is 'name', 'markup', 'end', or the keyword or punctuation itself."""
    offset, token = 0, _DAGITTY_TOKEN if dagitty else _TOKEN
    while (found := token.match(text, offset)) and (group := found.lastgroup):
        value, start, offset = found[group], found.start(group), found.end()
        if group == "word":
            yield (keyword if (keyword := value.lower()) in _KEYWORDS else "name"), value, start
        elif group == "string":
            if "+" in value or "\\" in value:
                joined = "".join(part[1:-1] for part in re.findall(_STRING, value))
                yield "name", re.sub(r"(\\\\)|\\\n", r"\1", joined), start
            else:
                yield "name", value[1:-1], start
        elif value == "<":
            offset = _markup_end(text, offset)
            yield "markup", text[start + 1 : offset - 1], start
        elif group == "sign":
            yield value, value, start
        else:
            raise error(text, start, "this string is never closed" if value == '"' else f"unexpected {quoted(value)}")
    while True:
        yield "end", "", len(text.rstrip())


def check_size(text: str) -> None:
    """Refuse a graph with too many nodes, by a scan that is several times as quick as parsing, and may miss some."""
    names: set[str] = set()
    most, found = limit("elements") + len(_KEYWORDS), _ENDS.finditer(text)  # The keywords are found too.
    while len(text) > most and (batch := list(map(re.Match.groups, islice(found, _BATCH)))):
        names.update(map(str.strip, filter(None, chain.from_iterable(batch)), repeat('"')))
        if len(names) > most:
            check("elements", len(names), "the graph", exact=False)


def _markup_end(text: str, offset: int) -> int:
    depth = 1
    for bracket in re.compile("[<>]").finditer(text, offset):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise error(text, offset, "this < is never closed")


def _unescaped(value: str) -> str:
    return re.sub(r'\\(["\\])', r"\1", value) if "\\" in value else value


@dataclass
class Cluster:
    """A subgraph that is drawn as a box."""

    name: str
    attributes: Attributes
    members: dict[str, None]


@dataclass
class DotGraph:
    """`clusters` come inner ones first. `symmetric` counts dagitty's edges that point both ways or none.

    `written` has the ids with backslashes as the file has them, by the names of their nodes.
    """

    name: str
    directed: bool
    strict: bool
    attributes: Attributes = field(default_factory=dict)
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[str, str, Attributes]] = field(default_factory=list)
    clusters: list[Cluster] = field(default_factory=list)
    symmetric: int = 0
    written: dict[str, str] = field(default_factory=dict)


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
        self.text, self.tokens, self.dagitty = text, tokens(text, dagitty=dagitty), dagitty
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
        return error(self.text, self.offset, f"bad DOT: expected {wanted}, and found {found}")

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
                raise error(self.text, opened, "this { is never closed")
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
        while self.kind in EDGE_SIGNS:
            if (self.kind == "->") != self.graph.directed and not self.dagitty:
                rule = "a digraph are written '->', not '--'" if self.graph.directed else "a graph are written '--'"
                raise error(self.text, self.offset, f"the edges of {rule}")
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
        name = _unescaped(identifier)
        self.scopes[-1].members[name] = None
        if name not in self.graph.nodes:
            self.graph.nodes[name] = self.defaults("node")
            if "\\" in identifier:
                self.graph.written[name] = identifier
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
