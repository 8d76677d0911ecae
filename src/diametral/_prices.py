"""The prices of counted work, in steps of about a nanosecond.

A search counts its work, and so repeats exactly where a clock would not. A price need only be right within a factor of
two or so: it decides how a limit is shared out, and never whether an answer is right. The kernels that count their own
work have their prices in `cpp/common/prices.hpp`.
"""

from typing import NamedTuple

UNIT = 1e6  # One unit of `work_limit`.
SECOND = 1e9  # What a thread is expected to do in a second.
SLOWEST_SECOND = 0.15e9  # What a thread does in a second at least, on a busy machine.
_CACHED_ELEMENTS = 200_000  # With so many elements, cache misses make a step that jumps about in memory twice as slow.


class Price(NamedTuple):
    """The price of a step that goes once through an order."""

    fixed: int = 0
    for_element: int = 0
    for_cover: int = 0

    def of(self, n: int, covers: int) -> int:
        return self.fixed + self.for_element * n + self.for_cover * covers

    def of_walk(self, n: int, covers: int) -> int:
        """For a step that jumps about in memory. Cache misses make that slower in a large order."""
        return int(self.of(n, covers) * (1 + n / _CACHED_ELEMENTS))


# Annealing a pair.
CORE_CALL = 20_000  # Setting up an annealer or a packing, however small the part is.
COPYING = 300  # Handing a pair to the core or back, for each element.
MOVE = 150  # A move in a narrow window.
PUSH = 4  # Pushes in a sweep, for each element and each unit of their number.
SWEEPS_IN_A_JUMP = 2  # The sweeps that settle a jump, on average.
ESTIMATED_SWEEP = Price(fixed=1_000_000, for_element=100, for_cover=8)  # A sweep by estimated gains, with its table.
_WIDEST_WINDOW = 1200  # A move seldom looks at more places than this, however wide the order is.
_PLACES_IN_A_STEP = 8  # A move looks at so many places in one counted step.
_SWEEP_COVER = 4  # A sweep's reading of one cover, to find where its ends may move.


def sweep(n: int, covers: int) -> int:
    """A move for each element in both extensions. In a wide order a move looks at more places."""
    return int(2 * n * (MOVE + min(n, _WIDEST_WINDOW) / _PLACES_IN_A_STEP) + _SWEEP_COVER * covers)


# Starts.
DEPTH_FIRST = Price(for_element=200, for_cover=40)  # A depth-first walk and its two extensions.
BREADTH_FIRST = Price(for_element=200, for_cover=100)  # Two breadth-first searches.
FOREST = Price(for_element=1500, for_cover=200)  # A forest start, beside the work that its kernel counts.
MULTILEVEL = Price(fixed=10_000_000, for_element=8000, for_cover=3000)  # All levels of a multilevel start.
SORTING = Price(for_element=800, for_cover=50)  # Making two extensions from places.
NUMPY_CALLS = 200_000  # About a dozen calls of NumPy, however small the arrays are.

# Packings.
GREEDY_STEP = 2  # Each step that the greedy kernel counts.
FRACTIONAL_STEP = 6  # Each step that the fractional kernel counts.
CUTTING = 30  # Cutting out a block, for each element of the whole part.

# Proofs.
PROOF_STEP = 16  # Each step that the search for cores counts.
REFINEMENT = Price(fixed=40_000, for_element=60, for_cover=20)  # Refining the colours once, in search of automorphisms.

# The SAT engine of the colourings.
SAT_CALL = 5000  # The least that a call of the engine takes.
CLAUSE = 700  # Adding one clause.
PROPAGATION = 100  # Each propagation that the engine counts.

# More than two extensions.
LISTING = 400  # Finding a critical pair.
CONFLICT = 6  # An entry of the matrix of conflicts between critical pairs, with the first clique.
LATER_CLIQUE = 2  # Each further clique, for each entry of the matrix of conflicts.
CYCLE_LISTING = 20  # Finding the alternating cycles of a colour, for each two of its pairs.
RECOLOURING_STEP = 100_000  # Building one extension anew, beside the work that its kernel counts.
REVERSAL_TEST = 8  # Whether a new extension reverses one critical pair.
PLACING = 50  # Finding the places in a new extension, for each element.
_OWN_READS = 2  # What a move among k extensions reads at each place, beside one rank in each extension.
_READS_IN_A_STEP = 12  # A move among k extensions does so many reads in one counted step.


def diverse_sweep(n: int, k: int) -> float:
    """A move for each element in one of k extensions, which reads the ranks in all."""
    return n * (MOVE + n * (_OWN_READS + k) / _READS_IN_A_STEP)


# Sweeps in the order polytope.
COUPLING_SWEEP = Price(for_element=3, for_cover=1)  # A sweep of one chain, in coupling from the past.
AVERAGING_SWEEP = Price(for_element=10, for_cover=1)  # A sweep of one team of chains that estimate means.
