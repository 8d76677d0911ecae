"""A search's certificate, put together from the evidence that its parts kept."""

from collections.abc import Sequence

from diametral.order.modular import Module
from diametral.search.bounds.evidence import CertificateRecord
from diametral.search.part import Part
from diametral.search.problem import Problem

# A certificate has the later version only if it uses that version's lemma on symmetry.
_PLAIN_VERSION, _SYMMETRIC_VERSION = 1, 2

# The fractional packings of one certificate have at most so many arcs, which keeps its file small. An arc takes under
# 23 bytes of JSON, with its share of its step.
MOST_ARCS = 160_000


def prepare(parts: Sequence[Part], most_arcs: float) -> None:
    """Have the parts keep their evidence. Each gets a share of the certificate, by its size."""
    size = sum(part.order.n for part in parts)
    for part in parts:
        part.certifying, part.most_arcs = True, most_arcs * part.order.n / size


def by_the_paper() -> CertificateRecord:
    """The checker finds the join-irreducibles, and counts, by itself."""
    return {"version": _PLAIN_VERSION, "kind": "downsets"}


def by_parts(problem: Problem | None, names: Sequence[str]) -> CertificateRecord:
    """Without a problem, or without a floor, the bound is the number of incomparable pairs."""
    copies: dict[Part, list[Module]] = {}
    for module, part in problem.hard.items() if problem else ():
        copies.setdefault(part, []).append(module)
    parts = []
    for part, modules in copies.items():
        for kept, record in part.evidence() if part.evidence else ():
            listed = [[[names[x] for x in module.children[i].elements()] for i in kept] for module in modules]
            parts.append({"copies": listed} | record)
    version = _SYMMETRIC_VERSION if any("symmetry" in record for record in parts) else _PLAIN_VERSION
    return {"version": version, "kind": "parts", "parts": parts}
