"""The steps of a certificate that has been checked, handed back to the parts that they are about."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from diametral import _core
from diametral.order.modular import Module
from diametral.search.bounds import packing, proof
from diametral.search.bounds.evidence import CertificateRecord, Step
from diametral.search.bounds.packing import PackedBlock
from diametral.search.bounds.proof import Proof
from diametral.search.bounds.symmetry import Symmetry
from diametral.search.part import Part
from diametral.search.problem import Problem

# A certificate's record of a part, with the number that each of its modules has in the `Part`.
_Placed = tuple[list[int], CertificateRecord]
_MOST_UNIT = (
    1 << 20
)  # A packing with a finer unit is kept, but not continued: its amounts might overflow in the kernel.


class Resumed(NamedTuple):
    """What a search can go on from: a proof in whole amounts, or packings of blocks."""

    proof: Proof | None = None
    blocks: Sequence[PackedBlock] = ()


def take_over(problem: Problem, certificate: Mapping[str, Any], names: Sequence[str]) -> dict[Part, Resumed]:
    """Each part gets the floor that the certificate proves for it.

    A certificate may split the order otherwise than the search does. Such parts of it are passed over.
    """
    resumed = {}
    for module, records in _by_module(problem, certificate.get("parts", ()), names).items():
        part = problem.hard[module]
        floor = sum(_floor(record) for _, record in records)
        if floor > part.floor:
            has_cores = any(step.is_core for _, record in records for step in _steps(record))
            part.raise_floor(floor, proof.SOURCE if has_cores else packing.SOURCE, partial(list, records))
            resumed[part] = Resumed(_as_proof(part, records), () if has_cores else list(_as_blocks(part, records)))
    return resumed


def _by_module(problem: Problem, records: Sequence[Any], names: Sequence[str]) -> dict[Module, list[_Placed]]:
    children = {
        frozenset(names[x] for x in child.elements()): (module, number)
        for module in problem.hard
        for number, child in enumerate(module.children)
    }
    placed: dict[Module, list[_Placed]] = {}
    for record in records:
        for copy in record["copies"]:
            found = [place for listed in copy if (place := children.get(frozenset(listed)))]
            if len(found) == len(copy) and len({module for module, _ in found}) == 1:
                rest = {key: value for key, value in record.items() if key != "copies"}
                placed.setdefault(found[0][0], []).append(([number for _, number in found], rest))
    return placed


def _steps(record: CertificateRecord) -> list[Step]:
    return [Step.stated_in(step) for step in record["steps"]]


def _floor(record: CertificateRecord) -> int:
    return int(-(-sum(step.amount * step.least for step in _steps(record)) // record["unit"]))


def _renumbered(record: CertificateRecord, numbers: Sequence[int]) -> list[Step]:
    return [step._replace(arcs=[(numbers[a], numbers[b]) for a, b in step.arcs]) for step in _steps(record)]


def _as_proof(part: Part, records: list[_Placed]) -> Proof | None:
    """The modules are numbered otherwise if the input has been sorted since."""
    (numbers, record), *others = records
    if others or record["unit"] != 1 or len(numbers) != part.order.n:
        return None
    steps = _renumbered(record, numbers)
    cores = [j for j, step in enumerate(steps) if step.is_core]
    if not cores:
        return Proof(steps)
    symmetry = Symmetry.stated_in(record, numbers)
    if "compared" in symmetry.record and numbers != sorted(numbers):  # That depends on the sequence of the modules.
        return None
    triangles = [[numbers[x] for x in triangle] for triangle in record["triangles"]]
    steps[cores[0]] = steps[cores[0]]._replace(triangles=triangles)
    return Proof(steps, symmetry)


def _as_blocks(part: Part, records: list[_Placed]) -> Iterator[PackedBlock]:
    for numbers, record in records:
        if record["unit"] <= _MOST_UNIT and len(numbers) <= packing.BLOCK:
            modules = sorted(numbers)
            place = {module: i for i, module in enumerate(modules)}
            listed = [step[:3] for step in _renumbered(record, [place[module] for module in numbers])]
            yield PackedBlock(
                part.order.induced(modules), modules, _core.Packing(_floor(record), record["unit"], listed)
            )
