"""What a proof may assume about the first extension, since some diametral pair has it (lemma 5 of the certificates).

An extension gives all elements different places. So, as Puget observed, it suffices that each base point of the
automorphisms comes first in its orbit, or that each comes last. That leaves one extension of each orbit.
"""

from collections.abc import Generator, Mapping, Sequence
from typing import Any, NamedTuple

from diametral import _prices
from diametral.order import automorphisms
from diametral.order.automorphisms import Group
from diametral.order.skeleton import inverse
from diametral.search.bounds.evidence import CertificateRecord
from diametral.search.part import Part
from diametral.search.work import WorkCounter

# The search for automorphisms ends after this much work. Those that it has found by then do no harm.
_MOST_WORK = 5e8
# The checker compares the two extensions at so many places. Later ones seldom decide.
_COMPARED = 30


class Symmetry(NamedTuple):
    """The `precedences` (a, b) put a before b in the first extension. `record` has a certificate's grounds for that."""

    precedences: Sequence[tuple[int, int]]
    record: CertificateRecord

    @classmethod
    def of(cls, group: Group, *, last: bool) -> "Symmetry":
        orbits = [(point, sorted(orbit - {point})) for point, orbit in group.orbits() if len(orbit) > 1]
        precedences = [(other, point) if last else (point, other) for point, others in orbits for other in others]
        grounds = {"base": [point for point, _ in orbits], "last": last, "generators": list(group.generators)}
        return cls(precedences, {"symmetry": grounds}) if precedences else NO_SYMMETRY

    @classmethod
    def stated_in(cls, record: Mapping[str, Any], numbers: Sequence[int]) -> "Symmetry":
        """That of a certificate's part, whose modules now have these numbers.

        The comparisons of version 1 give no precedences. They only stay in the record, for the cores that need them.
        """
        if grounds := record.get("symmetry"):
            stated = inverse(numbers)
            generators = [[numbers[image[x]] for x in stated] for image in grounds["generators"]]
            return cls.of(Group([numbers[x] for x in grounds["base"]], generators), last=grounds["last"])
        if any(image != sorted(image) for image in record.get("automorphisms") or ()):
            return cls((), {key: record.get(key) for key in ("automorphisms", "compared")})
        return NO_SYMMETRY

    def grounds(self, n: int) -> CertificateRecord:
        """For a part with so many modules. No core needs the two extensions compared, but it halves the check."""
        return self.record or {"automorphisms": [list(range(n))], "compared": _COMPARED}


NO_SYMMETRY = Symmetry((), {})


def find(part: Part, counter: WorkCounter, *, last: bool) -> Generator[None, None, Symmetry]:
    """A precedence implies most if it puts a minimal element last, or a maximal one first. So those are the base."""
    order, until = part.order, counter.done + _MOST_WORK
    extreme = set(range(order.n)) - set((order.upper if last else order.lower).tolist())
    for group in automorphisms.search(order, part.weights, extreme):  # noqa: B007 (The last one is used.)
        counter.done += _prices.REFINEMENT.of(order.n, len(order.lower))
        if counter.done >= until:
            break
        yield
    return Symmetry.of(group, last=last)
