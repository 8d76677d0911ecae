"""Finding concepts, on bitsets: all of them, an upset of them, or only those of objects and attributes."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from diametral._limits import check
from diametral.errors import LimitError
from diametral.order.skeleton import Skeleton, members

_SHORTEST_CHAIN = 32  # Among so many nested sets, bisection beats trying each.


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
    """From the side of the context that takes fewer steps."""
    if _steps(rows) >= _steps(columns):
        return upset(columns, (1 << len(rows)) - 1, None)
    intents, extents, skeleton = upset(rows, (1 << len(columns)) - 1, None)
    return Concepts(extents[::-1], intents[::-1], skeleton.dual())


def upset(generators: Sequence[int], top: int, keeps: Callable[[int], bool] | None) -> Concepts:
    """The intersections of `top` with some of the sets, as extents; only those that `keeps`, if it is given.

    It must keep every superset of what it keeps. Then the partial intersections that lead to a kept one are kept too,
    so no other is ever stored. T is covered by S exactly when every set that holds T but not S cuts S down to T.
    """
    alone, chains = _nested_runs(generators)
    found = set(filter(keeps, [top]) if keeps else [top])
    for run in [*([j] for j in alone), *chains]:
        before = list(found)  # Two sets of a chain cut no more than the smaller one does.
        for j in run:
            cut = {generators[j] & mask for mask in before}
            found.update(filter(keeps, cut) if keeps else cut)
            _check_count(len(found))
    check("matrix", len(found), "the concept lattice")
    closed = _by_size(found)
    number = {mask: i for i, mask in enumerate(closed)}
    single = [(generators[j], 1 << j) for j in alone]
    tails = [list(accumulate((1 << j for j in reversed(chain)), initial=0))[::-1] for chain in chains]
    holding: list[int] = []
    covers: list[int] = []
    for i, mask in enumerate(closed):
        # Of a chain, only the largest set that does not hold the mask can cut it down to a cover.
        tried, held = single, 0
        for chain, tail in zip(chains, tails, strict=True):
            k = bisect_left(chain, True, key=lambda j: generators[j] & mask == mask)
            tried = [*tried, (generators[chain[k - 1]], 1 << chain[k - 1])] if k else tried
            held |= tail[k]
        cutters: dict[int, int] = {}
        for generator, bit in tried:
            part = generator & mask
            cutters[part] = cutters.get(part, 0) | bit
        holding.append(held | cutters.pop(mask, 0))
        all_cutting = sum(cutters.values())
        for part, cutting in cutters.items():
            if (below := number.get(part)) is not None and holding[below] & all_cutting == cutting:
                covers += below, i
    return Concepts(closed, holding, Skeleton(len(closed), covers[0::2], covers[1::2]))


def _nested_runs(sets: Sequence[int]) -> tuple[list[int], list[list[int]]]:
    """The places of the sets: those that stand alone; and long runs of nested ones, as in scales, ascending."""
    runs: list[list[int]] = []
    for j, mask in enumerate(sets):
        ends = (sets[runs[-1][0]], sets[runs[-1][-1]]) if runs else None
        if ends and ends[1] & mask == ends[1]:
            runs[-1].append(j)
        elif ends and ends[0] & mask == mask:
            runs[-1].insert(0, j)
        else:
            runs.append([j])
    alone = sorted(j for run in runs if len(run) < _SHORTEST_CHAIN for j in run)
    return alone, [run for run in runs if len(run) >= _SHORTEST_CHAIN]


def _steps(sets: Sequence[int]) -> int:
    """For each concept, if these are the generators."""
    alone, chains = _nested_runs(sets)
    return len(alone) + _SHORTEST_CHAIN * len(chains)


def labelled(rows: Sequence[int], columns: Sequence[int], keeps: Callable[[int], bool]) -> Concepts:
    """The concepts of single objects and of single attributes, as far as `keeps` takes their extents."""
    intent_of = {}
    for intent in {*rows, *(holders(columns, column) for column in set(columns))}:
        if keeps(extent := common(columns, intent, len(rows))):
            intent_of[extent] = intent
            _check_count(len(intent_of))
    check("matrix", len(intent_of), "the order of object and attribute concepts")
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
