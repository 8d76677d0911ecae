"""Lattices of downsets: the results of Felsner and Massow, arXiv:0907.1793. `docs/mathematics.md` maps each one."""

from diametral.api import notebooks  # noqa: F401 (It attaches the hooks.)
from diametral.api.paper import downset_diameter, downset_lattice
from diametral.downset_lattices.bound import AntichainClass, antichain_classes, downset_bound
from diametral.downset_lattices.building import join_irreducibles
from diametral.downset_lattices.counting import count_antichains, count_antichains_by_size
from diametral.downset_lattices.formulas import boolean_diameter, chains_diameter, divisors_diameter
from diametral.downset_lattices.recurrence import Terms, recurrence_terms
from diametral.downset_lattices.revlex import Revlex, conjugate, is_non_separating

__all__ = [
    "AntichainClass",
    "Revlex",
    "Terms",
    "antichain_classes",
    "boolean_diameter",
    "chains_diameter",
    "conjugate",
    "count_antichains",
    "count_antichains_by_size",
    "divisors_diameter",
    "downset_bound",
    "downset_diameter",
    "downset_lattice",
    "is_non_separating",
    "join_irreducibles",
    "recurrence_terms",
]
