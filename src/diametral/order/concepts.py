"""Finding concepts, on bitsets: all of them, an upset of them, or only those of objects and attributes."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from diametral._limits import check
from diametral.errors import LimitError
from diametral.order.skeleton import Skeleton, members


class Concepts(NamedTuple):
    """The extents and intents, along a linear extension of their order."""

    extents: list[int]
    intents: list[int]
    skeleton: Skeleton


def common(sets: Sequence[int], chosen: int, size: int) -> int:
    """The intersection of the chosen sets, which have members below `size`."""
    found = (1 << size) - 1
    for i in members(chosen):
        found &= sets[i]
    return found


def holders(sets: Sequence[int], part: int) -> int:
    """The sets that hold `part`."""
    return sum(1 << i for i, whole in enumerate(sets) if whole & part == part)


def all_concepts(rows: Sequence[int], columns: Sequence[int]) -> Concepts:
    """From the shorter side of the context."""
    if len(rows) >= len(columns):
        return upset(columns, (1 << len(rows)) - 1, None)
    intents, extents, skeleton = upset(rows, (1 << len(columns)) - 1, None)
    return Concepts(extents[::-1], intents[::-1], skeleton.dual())


def upset(generators: Sequence[int], top: int, keeps: Callable[[int], bool] | None) -> Concepts:
    """The intersections of `top` with some of the sets, as extents; only those that `keeps`, if it is given.

    It must keep every superset of what it keeps. Then the partial intersections that lead to a kept one are kept too,
    so no other is ever stored. T is covered by S exactly when every set that holds T but not S cuts S down to T.
    """
    found = set(filter(keeps, [top]) if keeps else [top])
    for generator in generators:
        cut = {generator & mask for mask in found}
        found.update(filter(keeps, cut) if keeps else cut)
        _check_count(len(found))
    check("elements", len(found), "the concept lattice")
    closed = _by_size(found)
    number = {mask: i for i, mask in enumerate(closed)}
    bits = [1 << j for j in range(len(generators))]
    holding: list[int] = []
    covers: list[int] = []
    for i, mask in enumerate(closed):
        cutters: dict[int, int] = {}
        for generator, bit in zip(generators, bits, strict=True):
            part = generator & mask
            cutters[part] = cutters.get(part, 0) | bit
        holding.append(cutters.pop(mask, 0))
        for part, cutting in cutters.items():
            if (below := number.get(part)) is not None and holding[below] == holding[i] | cutting:
                covers += below, i
    return Concepts(closed, holding, Skeleton(len(closed), covers[0::2], covers[1::2]))


def labelled(rows: Sequence[int], columns: Sequence[int], keeps: Callable[[int], bool]) -> Concepts:
    """The concepts of single objects and of single attributes, as far as `keeps` takes their extents."""
    intent_of = {}
    for intent in {*rows, *(holders(columns, column) for column in set(columns))}:
        if keeps(extent := common(columns, intent, len(rows))):
            intent_of[extent] = intent
            _check_count(len(intent_of))
    check("elements", len(intent_of), "the order of object and attribute concepts")
    extents = _by_size(intent_of)
    intents = [intent_of[extent] for extent in extents]
    lacking = [(1 << len(columns)) - 1 ^ intent for intent in intents]  # These grow with the extents.
    return Concepts(extents, intents, Skeleton.by_inclusion(extents if len(rows) < len(columns) else lacking))


def _by_size(masks: Iterable[int]) -> list[int]:
    return sorted(masks, key=lambda mask: (mask.bit_count(), mask))


def _check_count(count: int) -> None:
    try:
        check("concepts", count, "the context", exact=False)
    except LimitError as error:
        raise LimitError(f"{error}; or take a part with --min-support or --aoc") from None
