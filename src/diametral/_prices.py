"""The prices of counted work, in steps of about a nanosecond.

A search counts its work, and so repeats exactly where a clock would not. A price need only be right within a factor of
two or so: it decides how a limit is shared out, and never whether an answer is right. The kernels that count their own
work have their prices in `cpp/common/prices.hpp`.
"""

from typing import NamedTuple

UNIT = 1e6  # One unit of `work_limit`.
SECOND = 1e9  # What a thread is expected to do in a second.
SLOWEST_SECOND = 0.15e9  # What it does in a second at least, on a busy machine.


class Price(NamedTuple):
    """Of a step that goes once through an order."""

    fixed: int = 0
    for_element: int = 0
    for_cover: int = 0

    def of(self, n: int, covers: int) -> int:
        return self.fixed + self.for_element * n + self.for_cover * covers

    def of_walk(self, n: int, covers: int) -> int:
        """For a step that jumps about in memory. With 200,000 elements, cache misses make that twice as slow."""
        return int(self.of(n, covers) * (1 + n / 200_000))


# Annealing a pair.
CORE_CALL = 20_000  # Setting up an annealer or a packing, however small the part is.
COPYING = 300  # Handing a pair to the core or back, for each element.
MOVE = 150  # A move in a narrow window.
PUSH = 4  # Pushes in a sweep, for each element and each unit of their number.
SWEEPS_IN_A_JUMP = 2  # Those that settle it, on average.
ESTIMATED_SWEEP = Price(1_000_000, 100, 8)  # The fixed part is for its table.


def sweep(n: int, covers: int) -> int:
    """A move for each element in both extensions. In a wide order it looks at more places, seldom over 1,200."""
    return int(2 * n * (MOVE + min(n, 1200) / 8) + 4 * covers)


# Starts.
DEPTH_FIRST = Price(0, 200, 40)  # A walk and two extensions.
BREADTH_FIRST = Price(0, 200, 100)  # Two searches.
FOREST = Price(0, 1500, 200)  # Beside the work that its kernel counts.
MULTILEVEL = Price(10_000_000, 8000, 3000)  # All levels together.
SORTING = Price(0, 800, 50)  # Making two extensions from places.
NUMPY_CALLS = 200_000  # Some dozen of them, however small the arrays are.

# Packings.
GREEDY_STEP = 2  # Each step that the greedy kernel counts.
FRACTIONAL_STEP = 6  # Each step that the fractional kernel counts.
CUTTING = 30  # Cutting out a block, for each element of the whole part.

# The SAT engine.
SAT_CALL = 5000  # The least that a call takes.
CLAUSE = 700  # Adding one.
PROPAGATION = 100  # Each one that the engine counts.
DECODING = 200  # Reading a pair from a model, for each two elements.

# More than two extensions.
LISTING = 400  # Finding a critical pair.
CONFLICT = 6  # An entry of the matrix of conflicts between critical pairs, with the first clique.
LATER_CLIQUE = 2  # Each further clique, for each entry.
CYCLE_LISTING = 20  # Finding the alternating cycles of a colour, for each two of its pairs.
RECOLOURING_STEP = 100_000  # Beside the work that its kernel counts.
REVERSAL_TEST = 8  # Whether a new extension reverses one critical pair.
PLACING = 50  # Taking in that extension, for each element.


def diverse_sweep(n: int, k: int) -> float:
    """A move for each element in one of k extensions, which reads the ranks in all."""
    return n * (MOVE + n * (2 + k) / 12)


# Sweeps in the order polytope.
COUPLING_SWEEP = Price(0, 3, 1)  # Of one chain, in coupling from the past.
AVERAGING_SWEEP = Price(0, 10, 1)  # Of one team of chains that estimate means.
