"""Finding the element that a user means."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from diametral._text import listed, name_of, quoted, shown_names
from diametral.errors import DiametralError
from diametral.order.relations import Merged
from diametral.order.views import unknown


def find(wanted: Hashable, elements: Sequence[Hashable], names: Sequence[str], labels: Mapping[Any, str]) -> int:
    """The place of an element, given as itself, by its name or label, or by a name that was merged into it."""
    name, shown = name_of(wanted), shown_names(names, [labels.get(x) for x in elements])
    tests: tuple[Callable[[int], bool], ...] = (
        lambda i: elements[i] == wanted,
        lambda i: names[i] == name,
        lambda i: name in (labels.get(elements[i]), shown[i]),
        lambda i: isinstance(group := elements[i], Merged) and name in map(name_of, group),
        lambda i: names[i].replace(", ", ",") == name.replace(", ", ","),  # Sets and tuples, typed without spaces.
    )
    for test in tests:
        found = list(filter(test, range(len(elements))))
        if len(found) > 1:
            raise DiametralError(f"{quoted(name)} could be {listed(shown[i] for i in found)}; give one of these names")
        if found:
            return found[0]
    raise unknown(name, "element", shown)
