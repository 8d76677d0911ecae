"""Whole numbers, ordered by divisibility. Nothing in such a file says so, so it is read only on request."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from diametral._limits import check
from diametral._text import parse_integer, quoted
from diametral.formats.claims.asking import Claim, Misfit
from diametral.formats.claims.found_orders import Reading, described
from diametral.formats.options import Options
from diametral.formats.text.document import Document
from diametral.formats.text.source import lines_of
from diametral.order.poset import Poset
from diametral.order.skeleton import Skeleton


def claims(document: Document, options: Options) -> Iterator[Claim]:
    numbers: set[int] = set()
    for number, line in enumerate(lines_of(document.text), 1):
        words = re.findall(r"""[^][(){},;\s"']+""", re.sub(r"#.*|^\s*\w+\s*:?=", "", line))
        if words and not numbers and not options.notes and (options.header or not re.search("[0-9]", "".join(words))):
            options.notes.append(f"skipped line {number}, {quoted(line.strip())}, as a heading")
            continue
        for word in words:
            if not re.fullmatch("[0-9]+", word):
                raise Misfit(number, f"{quoted(word)} is not a whole number of 0 or more")
            numbers.add(parse_integer(word))
        check("matrix", len(numbers), "the order", exact=False)
    yield Claim("divisibility", "numbers", partial(_read, numbers))


def _read(numbers: set[int]) -> Reading:
    ordered = sorted(numbers, key=lambda number: (number == 0, number))  # Every number divides 0.
    values = np.array(ordered, np.int64 if max(numbers, default=0) < 1 << 63 else object)

    def above(block: slice) -> NDArray[np.bool_]:
        # 0 comes last, so it is compared only with itself, and may stand as 1 among the divisors.
        return np.asarray(values[block.start :] % np.maximum(values[block, None], 1) == 0, np.bool_)

    return described("numbers by divisibility", Poset._of(ordered, Skeleton.from_rows(len(ordered), above)))
