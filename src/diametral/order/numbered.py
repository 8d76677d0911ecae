"""Pairs of names, held as numbers. A long list of them needs no object for each pair."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from diametral.order.arrays import Ints

_BATCH = 4096  # Pairs that are named at once. A loop that ends early has then paid little for the rest.


class NumberedPairs(Sequence[tuple[str, str]]):
    """`ends` has a row for each pair, with two places in `names`. Those all differ."""

    def __init__(self, names: NDArray[Any], ends: Ints) -> None:
        self.names, self.ends = names, ends

    @classmethod
    def among(cls, elements: Sequence[Any], ends: ArrayLike) -> NumberedPairs:
        numbers = np.asarray(ends, np.int32).reshape(-1, 2)
        return cls(np.fromiter(elements if len(numbers) else (), object), numbers)

    def __len__(self) -> int:
        return len(self.ends)

    @overload
    def __getitem__(self, index: int) -> tuple[str, str]: ...
    @overload
    def __getitem__(self, index: slice) -> NumberedPairs: ...
    def __getitem__(self, index: int | slice) -> tuple[str, str] | NumberedPairs:
        if isinstance(index, slice):
            return NumberedPairs(self.names, self.ends[index])
        first, second = self.names[self.ends[index]]
        return first, second

    def __iter__(self) -> Iterator[tuple[str, str]]:
        batches = (self.names[self.ends[start : start + _BATCH].T].tolist() for start in range(0, len(self), _BATCH))
        return chain.from_iterable(zip(firsts, seconds, strict=True) for firsts, seconds in batches)

    def turned(self) -> NumberedPairs:
        return NumberedPairs(self.names, self.ends[:, ::-1])

    def by_first_mention(self) -> NumberedPairs:
        """The same pairs, with only the names that they have, in the sequence in which those first come."""
        mentions = self.ends.ravel()
        places = np.arange(len(mentions), dtype=np.int32)
        first = np.full(len(self.names), len(mentions), np.int32)
        np.minimum.at(first, mentions, places)
        kept = mentions[first[mentions] == places]
        number = np.zeros(len(self.names), np.int32)
        number[kept] = places[: len(kept)]
        return NumberedPairs(self.names[kept], number[self.ends])
