"""Named orders. On the command line they are `boolean:5`, `levels:5:2,3` and so on."""

from diametral.api import notebooks  # noqa: F401 (It attaches the hooks.)
from diametral.order.families import antichain, boolean, chains, chevron, crown, divisors, levels, standard

__all__ = ["antichain", "boolean", "chains", "chevron", "crown", "divisors", "levels", "standard"]
