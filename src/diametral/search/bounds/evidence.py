"""The grounds of a part's floor, in the form that `docs/certificates.md` specifies."""

from collections.abc import Iterable
from typing import Any

CertificateRecord = dict[str, Any]

# (amount, how many of its pairs are false at least, arcs). If that is 1, the arcs are listed around an odd cycle.
Obstruction = tuple[int, int, list[tuple[int, int]]]


def obstruction_steps(obstructions: Iterable[Obstruction]) -> list[CertificateRecord]:
    return [
        {"amount": amount, "cycle" if lost == 1 else "clique": [list(arc) for arc in arcs]}
        for amount, lost, arcs in obstructions
    ]
