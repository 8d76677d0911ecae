"""A search's certificate, put together from the evidence that its parts kept."""

from collections.abc import Sequence

from diametral.search.bounds.evidence import Record
from diametral.search.part import Part
from diametral.search.problem import Problem

VERSION = 1


def by_the_paper() -> Record:
    """The checker finds the join-irreducibles, and counts, by itself."""
    return {"version": VERSION, "kind": "downsets"}


def by_parts(problem: Problem | None, names: Sequence[str]) -> Record:
    """Without a problem, or without a floor, the bound is the number of incomparable pairs."""
    copies: dict[Part, list[list[list[str]]]] = {}
    for module, part in problem.hard.items() if problem else ():
        copies.setdefault(part, []).append([[names[x] for x in child.elements()] for child in module.children])
    parts = [{"copies": listed} | part.evidence() for part, listed in copies.items() if part.evidence]
    return {"version": VERSION, "kind": "parts", "parts": parts}
