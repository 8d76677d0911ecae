"""From any relation to a numbered order, or to the cycle that prevents one."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from diametral import _core
from diametral._limits import check, limit
from diametral._progress import report
from diametral._text import name_of, natural_key, quoted, shown_names
from diametral.errors import CycleError, DiametralError
from diametral.order.arrays import Ints
from diametral.order.numbered import NumberedPairs
from diametral.order.sequences import as_pair
from diametral.order.skeleton import Skeleton

_ROLES = "(lower, upper)"
_MANY = 1 << 17  # So many elements, or ends of arcs, take long enough for a report of progress.
_LONGEST_SHOWN_CYCLE = 20  # A message leaves out all but the start and the end of a longer cycle, to stay readable.


class Merged(tuple[Hashable, ...]):
    """Several things that became one element. It equals the plain tuple of them."""

    __slots__ = ()

    def __str__(self) -> str:
        return ", ".join(map(name_of, self))


def merged(group: Sequence[Hashable]) -> Hashable:
    return group[0] if len(group) == 1 else Merged(sorted(group, key=lambda x: natural_key(name_of(x))))


def with_merged(labels: Mapping[Any, str], elements: Iterable[Hashable]) -> dict[Any, str]:
    """The labels, and for each merged element those of its members."""
    groups = (group for group in elements if isinstance(group, Merged) and any(x in labels for x in group))
    return {**labels, **{group: ", ".join(labels.get(x) or name_of(x) for x in group) for group in groups}}


def of_mapping(
    above: Mapping[Any, Any], elements: Iterable[Hashable]
) -> tuple[Iterable[Sequence[Hashable]], Iterable[Hashable]]:
    """The pairs and the elements of adjacency lists. Pairs with weights, as in `{(a, b): 3}`, are their keys."""
    are_lists = [isinstance(ys, Iterable) and not isinstance(ys, str | bytes) for ys in above.values()]
    are_pairs = all(isinstance(key, tuple) and len(key) == 2 for key in above)
    # networkx keeps a dictionary of attributes for each edge, and one of neighbours for each node.
    has_attributes = all(isinstance(ys, Mapping) and all(isinstance(y, str) for y in ys) for ys in above.values())
    if are_pairs and (not any(are_lists) or has_attributes):
        return list(above), elements
    if not all(are_lists):
        key = list(above)[are_lists.index(False)]
        raise DiametralError(
            f"the key {quoted(name_of(key))} needs a list of the elements above it, as in {{'a': ['b']}}"
        )
    return [(x, y) for x, ys in above.items() for y in ys], [*elements, *above]


def generated(
    pairs: Iterable[Sequence[Hashable]], elements: Iterable[Hashable], merge_cycles: bool, labels: Mapping[Any, str]
) -> tuple[list[Hashable], Skeleton, Ints]:
    """The elements, as close to the order of their first mention as an extension can be, and their skeleton.

    Also a row of two numbers for each arc; or for none, if they are just the covers.
    """
    items, ends = _numbered(pairs, elements)
    lower, upper = np.ascontiguousarray(ends[ends[:, 0] != ends[:, 1]].T)
    if len(items) > _MANY:
        report("sorting the elements")
    line = _core.topological_order(len(items), lower, upper)
    if len(line) < len(items):
        if merge_cycles:
            return _condensed(items, lower, upper)
        cycle = [items[x] for x in _cycle(set(range(len(items))).difference(line), lower, upper)]
        known_as = dict(zip(items, shown_names(list(map(name_of, items)), list(map(labels.get, items))), strict=True))
        shown = [quoted(known_as[x]) for x in cycle]
        if len(shown) > _LONGEST_SHOWN_CYCLE:
            left_out = slice(_LONGEST_SHOWN_CYCLE - 2, -1)  # The count and the last element take two places.
            shown[left_out] = [f"({len(shown[left_out]):,} more)"]
        raise CycleError(
            f"the relation has a cycle: {' < '.join([*shown, shown[0]])}. "
            "--merge-cycles (merge_cycles=True) makes each cycle one element",
            cycle,
        )
    place = np.empty(len(items), np.int32)
    place[line] = np.arange(len(items))
    lower, upper = place[lower], place[upper]
    skeleton = Skeleton.from_arcs(len(items), lower, upper)
    arcs = np.column_stack([lower, upper]) if len(lower) > len(skeleton.lower) else np.empty((0, 2), np.int32)
    return list(map(items.__getitem__, line)), skeleton, arcs


def _numbered(pairs: Iterable[Sequence[Hashable]], elements: Iterable[Hashable]) -> tuple[list[Hashable], Ints]:
    """The elements by their first mention, and a row of two numbers for each pair."""
    index: dict[Hashable, int] = {}
    ends: list[int] = []
    most = limit("elements")
    for element in elements:
        if index.setdefault(element, len(index)) >= most:
            check("elements", len(index), "the order", exact=False)
    if isinstance(pairs, NumberedPairs) and not index:
        pairs = pairs.by_first_mention()
        check("elements", len(pairs.names), "the order", exact=False)
        return pairs.names.tolist(), pairs.ends
    for pair in pairs:
        try:
            x, y = pair if type(pair) is tuple else as_pair(pair, _ROLES)
            ends += index.setdefault(x, len(index)), index.setdefault(y, len(index))
        except (TypeError, ValueError):
            as_pair(pair, _ROLES)  # It says what is wrong.
            raise
        if not len(ends) % _MANY:
            report(f"numbering the elements: {len(index):,}")
        if len(index) > most:
            check("elements", len(index), "the order", exact=False)
    return list(index), np.array(ends, np.int32).reshape(-1, 2)


def _cycle(stuck: set[int], lower: Ints, upper: Ints) -> list[int]:
    """Each stuck vertex has a stuck predecessor, so walking back must repeat."""
    before = {y: x for x, y in zip(lower.tolist(), upper.tolist(), strict=True) if x in stuck}
    walk: dict[int, int] = {}
    x = min(stuck)
    while x not in walk:
        walk[x] = len(walk)
        x = before[x]
    return [x, *reversed(list(walk)[walk[x] + 1 :])]


def _condensed(items: list[Hashable], lower: Ints, upper: Ints) -> tuple[list[Hashable], Skeleton, Ints]:
    import networkx

    arcs = list(zip(lower.tolist(), upper.tolist(), strict=True))
    owner = list(range(len(items)))
    for component in networkx.strongly_connected_components(networkx.DiGraph(arcs)):
        leader = min(component)
        items[leader] = merged([items[x] for x in component])
        for x in component:
            owner[x] = leader
    leaders, skeleton, ends = generated(((owner[x], owner[y]) for x, y in arcs), owner, False, {})
    by_number: dict[Hashable, Hashable] = dict(enumerate(items))
    return [by_number[x] for x in leaders], skeleton, ends
