"""The grounds of a part's floor, in the form that `docs/certificates.md` specifies."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

CertificateRecord = dict[str, Any]
Arcs = list[tuple[int, int]]


class Step(NamedTuple):
    """At least `least` of its flaws occur: those of its `arcs`, and its `counts`, each an earlier step and a number.

    The arcs of an obstruction with one flaw are listed around an odd cycle. A core's proof may need the `triangles`.
    """

    amount: int
    least: int
    arcs: Arcs
    counts: Sequence[tuple[int, int]] = ()
    is_core: bool = False
    triangles: Sequence[Sequence[int]] = ()

    def record(self) -> CertificateRecord:
        arcs = [list(arc) for arc in self.arcs]
        if self.is_core:
            return {"amount": self.amount, "core": arcs, "counts": [list(count) for count in self.counts]}
        return {"amount": self.amount, "cycle" if self.least == 1 else "clique": arcs}

    @classmethod
    def stated_in(cls, record: Mapping[str, Any]) -> "Step":
        """From a certificate that has been checked. Its triangles stand in the record of the part."""
        kind = "clique" if "clique" in record else "cycle" if "cycle" in record else "core"
        arcs = [(a, b) for a, b in record[kind]]
        if kind == "core":
            return cls(record["amount"], 1, arcs, sorted({(j, k) for j, k in record["counts"]}), is_core=True)
        return cls(record["amount"], len(arcs) - 2 if kind == "clique" else 1, arcs)
