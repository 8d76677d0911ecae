"""What orders a build beside its sources: targets that one recipe makes together, and the places where make waits."""

from itertools import pairwise

from diametral._text import quoted
from diametral.formats.make.implicit import RuleChain
from diametral.formats.make.rules import Rules
from diametral.formats.options import Options


def with_groups(graph: RuleChain, rules: Rules) -> RuleChain:
    """The recipe of a group runs once, so each of its targets needs the sources of all."""
    graph = dict(graph)
    for group in rules.groups:
        sources = [source for name in group for source in graph.get(name, ()) if source not in group]
        graph |= {name: list(dict.fromkeys(graph[name] + sources)) for name in group if name in graph}
    return graph


def waits(graph: RuleChain, rules: Rules, options: Options) -> list[tuple[str, str]]:
    """After `.WAIT`, make starts neither a source nor what that needs, unless another target asks for it sooner."""
    if None in rules.serial:
        options.doubt(".NOTPARALLEL says that its rules may leave out some links", "the links that its rules give")
    turns = rules.turns | {x: [[y] for y in dict.fromkeys(graph[x])] for x in rules.serial if x and x in graph}
    arcs = []
    for target in filter(graph.__contains__, turns):
        done: set[str] = set()
        for before, after in pairwise(turns[target]):
            done |= _needed(graph, before)
            held = _needed(graph, after) - done
            behind = _needed(graph, [name for turn in turns[target] for name in turn]) - done
            others = {x for name in graph.keys() - behind - {target} for x in graph[name]}
            others.update(x for x in graph[target] if not any(x in turn for turn in turns[target]))
            steps = [x for x in graph if x in held and (x in after or graph[x] or x in rules.with_recipe)]
            if early := _needed(graph, list(others & behind)).intersection(steps):
                fault = f"{quoted(min(early))} waits in the rule for {quoted(target)}, and another asks for it at once"
                options.doubt(fault, "no wait for such targets")
            arcs += [(first, step) for step in steps if step not in early for first in before]
    return arcs


def _needed(graph: RuleChain, roots: list[str]) -> set[str]:
    found, waiting = set(roots), list(roots)
    while waiting:
        new = [name for name in graph.get(waiting.pop(), ()) if name not in found]
        found.update(new)
        waiting += new
    return found
