"""The two most different linear extensions of a partial order, with proofs, and the diagram they give.

>>> import diametral
>>> diametral.solve(diametral.families.chevron()).diameter
6
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.3.0"

# Names load when first used, so that the command starts without NumPy.
if TYPE_CHECKING:
    from diametral import downsets as downsets
    from diametral import families as families
    from diametral._limits import limits as limits
    from diametral.api.verifying import verify as verify
    from diametral.checking.verdicts import Verification as Verification
    from diametral.downset_lattices.diameter import downset_diameter as downset_diameter
    from diametral.drawing.draw import draw as draw
    from diametral.drawing.drawing import Drawing as Drawing
    from diametral.drawing.extension_graph import draw_extension_graph as draw_extension_graph
    from diametral.drawing.layout_records import read_drawing as read_drawing
    from diametral.errors import CycleError as CycleError
    from diametral.errors import DiametralError as DiametralError
    from diametral.errors import LimitError as LimitError
    from diametral.formats.reading import read as read
    from diametral.formats.writing.encoding import write as write
    from diametral.order.context import Concept as Concept
    from diametral.order.context import Context as Context
    from diametral.order.extensions import critical_pairs as critical_pairs
    from diametral.order.extensions import distance as distance
    from diametral.order.extensions import extension_graph as extension_graph
    from diametral.order.extensions import linear_extensions as linear_extensions
    from diametral.order.extensions import realizer as realizer
    from diametral.order.poset import Poset as Poset
    from diametral.questions.all_pairs import count_diametral_pairs as count_diametral_pairs
    from diametral.questions.all_pairs import diametral_pairs as diametral_pairs
    from diametral.questions.all_pairs import is_diametrally_reversing as is_diametrally_reversing
    from diametral.questions.counting import count_linear_extensions as count_linear_extensions
    from diametral.questions.dimensions import Dimension as Dimension
    from diametral.questions.dimensions import dimension as dimension
    from diametral.questions.diverse import diverse_extensions as diverse_extensions
    from diametral.questions.extension_sets import Extensions as Extensions
    from diametral.questions.sampling import random_linear_extensions as random_linear_extensions
    from diametral.questions.summary import Info as Info
    from diametral.questions.summary import info as info
    from diametral.ranking.places import ranks as ranks
    from diametral.ranking.result import Rank as Rank
    from diametral.ranking.result import Ranks as Ranks
    from diametral.search.result import Progress as Progress
    from diametral.search.result import Result as Result
    from diametral.search.result_records import read_result as read_result
    from diametral.search.solving import solve as solve

_EXPORTS = {
    "_limits": ["limits"],
    "downset_lattices.diameter": ["downset_diameter"],
    "drawing.draw": ["draw"],
    "drawing.drawing": ["Drawing"],
    "drawing.extension_graph": ["draw_extension_graph"],
    "errors": ["CycleError", "DiametralError", "LimitError"],
    "formats.reading": ["read"],
    "search.result_records": ["read_result"],
    "drawing.layout_records": ["read_drawing"],
    "formats.writing.encoding": ["write"],
    "order.context": ["Concept", "Context"],
    "order.extensions": ["critical_pairs", "distance", "extension_graph", "linear_extensions", "realizer"],
    "order.poset": ["Poset"],
    "questions.dimensions": ["Dimension", "dimension"],
    "questions.all_pairs": ["count_diametral_pairs", "diametral_pairs", "is_diametrally_reversing"],
    "search.result": ["Progress", "Result"],
    "search.solving": ["solve"],
    "questions.counting": ["count_linear_extensions"],
    "questions.sampling": ["random_linear_extensions"],
    "questions.diverse": ["diverse_extensions"],
    "questions.extension_sets": ["Extensions"],
    "questions.summary": ["Info", "info"],
    "ranking.places": ["ranks"],
    "ranking.result": ["Rank", "Ranks"],
    "checking.verdicts": ["Verification"],
    "api.verifying": ["verify"],
}
_HOME = {name: module for module, names in _EXPORTS.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted([*_HOME, "downsets", "families"])

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'diametral' has no attribute {name!r}")
        module = import_module(f"diametral.{_HOME.get(name, name)}")
        globals()[name] = getattr(module, name) if name in _HOME else module
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
