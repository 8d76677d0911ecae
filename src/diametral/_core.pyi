"""The compiled kernels. All long ones release the GIL.

Callers pass valid arrays: only the build for the sanitizers checks them, by assertions.

Elements are 0..n−1, numbered along a linear extension. A `matrix` is the symmetric comparability relation, with 64
elements in a word.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_Ints = NDArray[np.int32]
_Arcs = Sequence[tuple[int, int]]
_Bits = NDArray[np.uint64]
_Floats = NDArray[np.float64]
_Residues = NDArray[np.uint32]
_Pair = tuple[list[int], list[int]]

LANES: int
CHAINS: int
TOPS_FOR_A_DOWNSET: int

class Stop:
    """Tells kernels to return: after some seconds, when set, or when its parent is reached."""

    def __init__(self, seconds: float = ..., parent: Stop | None = None) -> None: ...
    def set(self) -> None: ...
    def left(self) -> float: ...
    def reached(self) -> bool: ...

class Vocabulary:
    def __len__(self) -> int: ...
    @property
    def words(self) -> str:
        """The different words so far, by their numbers, with spaces between."""

    def number(self, text: str, /) -> _Ints:
        """A number for each word. Spaces and line breaks part them, and a new word gets the next number."""

class Assembler:
    def __init__(self, children: Sequence[int], least: Sequence[int], is_parallel: Sequence[int], /) -> None:
        """A tree of modules, listed breadth first: the number of each one's children, and its least element."""

    def assemble(self, arranged: Sequence[tuple[int, _Pair]], /) -> _Pair:
        """Two extensions, in which these modules have their children in these sequences, and the others plainly."""

class Annealer:
    def __init__(self, lower: _Ints, upper: _Ints, weights: Sequence[int], start: _Pair, seed: int, /) -> None: ...
    def run(self, hot: float, cold: float, sweeps: int, push_work: int, target: int, stop: Stop, /) -> None: ...
    def jump(self, hot: float, cold: float, jumps: int, push_work: int, target: int, stop: Stop, /) -> None: ...
    @property
    def work(self) -> int: ...
    @property
    def current(self) -> int: ...
    @property
    def pair(self) -> _Pair: ...
    @property
    def best(self) -> int: ...
    @property
    def best_pair(self) -> _Pair: ...

class Diversifier:
    """Anneals three or more extensions. `alike` is what `count_alike` gives for the start, and so is `best`."""

    def __init__(
        self, lower: _Ints, upper: _Ints, weights: Sequence[int], start: Sequence[list[int]], alike: int, seed: int, /
    ) -> None: ...
    def run(self, hot: float, cold: float, sweeps: int, pushes: int, target: int, stop: Stop, /) -> None: ...
    @property
    def work(self) -> int: ...
    @property
    def current(self) -> int: ...
    @property
    def lines(self) -> list[list[int]]: ...
    @property
    def best(self) -> int: ...
    @property
    def best_lines(self) -> list[list[int]]: ...

def count_alike(lines: Sequence[list[int]], weights: Sequence[int], /) -> int:
    """The weight of the pairs that all these permutations put in the same order. It takes O(kn²) time."""

class EstimatedGainAnnealer:
    """Anneals by estimated gains, in O(1) for each move. It suits only the hot part of a cooling."""

    def __init__(self, lower: _Ints, upper: _Ints, weights: Sequence[int], start: _Pair, seed: int, /) -> None: ...
    def run(self, hot: float, cold: float, sweeps: int, stop: Stop, /) -> None: ...
    @property
    def pair(self) -> _Pair: ...

class Packing:
    def __init__(self, bound: int, unit: int, obstructions: Sequence[tuple[int, int, _Arcs]], /) -> None:
        """One that was made before."""

    @property
    def bound(self) -> int:
        """Every two extensions have false comparabilities of at least this weight."""

    @property
    def work(self) -> int: ...
    @property
    def unit(self) -> int:
        """Amounts count in parts of 1 / unit."""

    def arcs(self) -> int:
        """Those of all its obstructions together."""

    def obstructions(self) -> list[tuple[int, int, list[tuple[int, int]]]]:
        """Each as (amount, how many of its pairs are false at least, arcs). A cycle's arcs are listed around it."""

class FractionalPacking:
    def __init__(self, matrix: _Bits, weights: Sequence[int], start: Packing, most_arcs: int, seed: int, /) -> None:
        """The obstructions of its packings have at most so many arcs in all."""

    def improve(self, stop: Stop, /) -> tuple[int, int]:
        """One round. Returns a bound like that of a `Packing`, and the work done so far."""

    def packing(self) -> Packing:
        """What the last round's bound rests on."""

# The fields of `search.bounds.evidence.Step`.
_Step = tuple[int, int, list[tuple[int, int]], _Arcs, bool, Sequence[Sequence[int]]]

class CoreSearch:
    def __init__(
        self,
        matrix: _Bits,
        weights: Sequence[int],
        steps: Sequence[_Step],
        precedences: _Arcs,
        seed: int,
        stop: Stop,
        /,
    ) -> None:
        """It takes the steps to be true. Its cores may assume that the first extension keeps the precedences."""

    def fill(self, conflicts_in_a_scope: int, conflicts_in_the_whole: int, /) -> None:
        """Begin a pass, which adds cores until none is found."""

    def ruin(self, conflicts: int, /) -> None:
        """Begin a round, which withdraws a few steps and fills again. It is undone if the proof has become worse."""

    def pass_over_optimum(self) -> None:
        """Begin to seek an optimum that is neither one of those before nor its swap."""

    def advance(self, work: int, enough: int, /) -> bool:
        """Go on for about so much work. Returns whether what was begun has ended, as it does at a floor of `enough`."""

    def steps(self) -> list[_Step]: ...
    @property
    def floor(self) -> int: ...
    @property
    def bulk(self) -> int:
        """The pairs under each step, times its amount."""

    @property
    def work(self) -> int: ...
    @property
    def optimum(self) -> tuple[list[int], list[int]] | None:
        """A pair that costs the floor, once no core is left."""

class Recursion:
    """Counts extensions over the downsets, and over their components if it `splits`. Exchanged arcs give the dual."""

    def __init__(self, matrix: _Bits, lower: _Ints, upper: _Ints, splits: bool, /) -> None: ...
    def advance(self, most: int, /) -> bool:
        """Some milliseconds of work, while `room` is at most so much. The methods below need it to have said True."""

    @property
    def room(self) -> int:
        """The downsets so far; or more, if those that are needed have unusually many maximal elements."""

    @property
    def work(self) -> int: ...
    def bits(self) -> float:
        """The binary logarithm of the number of extensions."""

    def count_modulo(self, prime: int, /) -> int: ...
    def mean_coordinates(self) -> _Floats:
        """Each element's mean place from 1, divided by n + 1."""

    def shares_after(self) -> _Floats:
        """Entry x·n + y is the share of the extensions with y before x. It must neither split nor be the dual."""

    def draw(self, seed: int, first: int, count: int, /) -> _Ints:
        """The uniform extensions with the numbers from `first` on, one after another."""

class Polytope:
    """The order polytope of a quotient, whose elements stand for blocks of these sizes."""

    def __init__(self, lower: _Ints, upper: _Ints, sizes: Sequence[int], /) -> None: ...

def draw_by_coupling(
    polytope: Polytope, seed: int, first: int, count: int, most_sweeps: int, seconds: float, stop: Stop, /
) -> list[int]:
    """Uniform merges, one after another, up to one that passes a limit."""

class Dealer:
    """A tree of modules, breadth first: for each, the number of its children, its least element, and its kind."""

    def __init__(self, counts: Sequence[int], leasts: Sequence[int], kinds: Sequence[int], /) -> None: ...
    def deal(self, given: _Ints, seed: int, first: int, count: int, /) -> _Ints:
        """Each element's place in so many extensions. `given` has the places of the primes' light children in each."""

class Averager:
    """`CHAINS` Markov chains. Ends are the coordinates of the first and last member of each block, in each chain."""

    def __init__(self, polytope: Polytope, seed: int, snapshots: int, /) -> None: ...
    def enclose(self, sweeps: int, /) -> float:
        """Sweep a lower and an upper bound on each chain. Returns the widest mean gap between them."""

    def average(self, sweeps: int, /) -> None:
        """Sweep on from between the bounds, which are then of no more use."""

    def mean_ends(self) -> _Floats: ...
    def merges(self) -> _Ints:
        """For each chain, `snapshots` merges that it passed while averaging."""

class Penalties:
    """Has an attribute for each field of `drawing.layout.penalties.Penalties`."""

class FlowPrices:
    """It has the fields of `drawing.flow.prices.Prices`."""

class Reinserter:
    """Anneals boxes in rows. A shape is a width, a height and a cost."""

    def __init__(
        self,
        lower: Sequence[int],
        upper: Sequence[int],
        looks: Sequence[int],
        components: Sequence[int],
        shapes: Sequence[Sequence[tuple[float, float, float]]],
        prices: FlowPrices,
        rows: Sequence[int],
        xs: Sequence[float],
        first_shapes: Sequence[int],
        /,
    ) -> None: ...
    def judge_by(self, prices: FlowPrices, /) -> None: ...
    def run(self, heat: float, work: int, seed: int, /) -> None: ...
    def cost(self) -> float: ...
    def scale(self) -> float:
        """How many times the page's sides the figure has room for."""

    def rows(self) -> list[tuple[list[tuple[int, int, float]], list[tuple[int, int, int]], float]]:
        """The fields of each `drawing.flow.rows.Row`."""

def anneal_symmetric_pair(
    matrix: _Bits,
    weights: Sequence[int],
    motions: Sequence[tuple[list[int], int, int]],
    start: _Pair,
    hot: float,
    cold: float,
    slides: int,
    gain: int,
    seed: int,
    /,
) -> _Pair:
    """The best pair met among those with the motions, as `start` has. It stops once `count_alike` fell by `gain`."""

class Arranger:
    """Anneals nodes on a grid, their labels and the grid's steps for their looks.

    No false comparability is added, and the places keep the motions.
    """

    at: _Pair
    """The column and the row of each node."""
    steps: tuple[float, float]
    """The width of a column and the height of a row, in points."""
    choices: list[int]
    """Each label's spot."""

    def __init__(
        self,
        matrix: _Bits,
        lower: Sequence[int],
        upper: Sequence[int],
        diamonds: Sequence[tuple[int, int, int, int]],
        layers: Sequence[int],
        kinds: Sequence[int],
        weights: Sequence[int],
        owners: Sequence[int],
        spots: Sequence[Sequence[tuple[float, float, float, float, float]]],
        motions: Sequence[tuple[list[int], int, int]],
        /,
    ) -> None: ...
    def judge_by(self, prices: Penalties, /) -> None: ...
    def run(self, freedom: int, widely: bool, temperature: float, work: int, seed: int, /) -> None: ...
    def penalty(self) -> float: ...
    def collisions(self) -> int:
        """How often a label or a node touches another."""

def count_crossings(x: Sequence[float], y: Sequence[float], lower: _Ints, upper: _Ints, /) -> int:
    """The pairs of upward edges that cross in a point inside both."""

def distance(first: Sequence[int], second: Sequence[int], weights: Sequence[int], /) -> int:
    """The weight of the pairs that two permutations put in different orders."""

def topological_order(n: int, lower: _Ints, upper: _Ints, /) -> list[int]:
    """The least topological order. Vertices on or above a cycle are left out."""

def close(matrix: _Bits, lower: _Ints, upper: _Ints, /) -> None:
    """Fill a zeroed matrix from sorted arcs that point to larger numbers."""

def covers(matrix: _Bits, /) -> tuple[_Ints, _Ints]:
    """The sorted covers. Reads the upper triangle only."""

class Panels:
    """The order on the vertices of a DAG whose weight is not 0, without its matrix. Arcs point to larger numbers."""

    def __init__(self, lower: _Ints, upper: _Ints, weights: _Ints, /) -> None: ...
    def __len__(self) -> int: ...
    def scan(self, start: int, end: int, /) -> None:
        """Go through the panels in this range, and add what they hold."""

    def above(self) -> _Ints:
        """For each chosen vertex, the weight of those above it."""

    def covers(self) -> tuple[_Ints, _Ints]:
        """As places among the chosen vertices."""

def least_tension(
    values: Sequence[int],
    separations: Sequence[tuple[int, int, int]],
    springs: Sequence[tuple[int, int, int, int, int]],
    first_step: int,
    most_rounds: int,
    /,
) -> list[int]:
    """Values that keep each (a, b, least), and at which the (a, b, slack, linear, quadratic) cost least."""

def contract(n: int, lower: _Ints, upper: _Ints, /) -> tuple[list[int], list[int], list[int]]:
    """The merges of twins and of chains, in turn: which module is kept, which it takes in, and whether in series."""

def inner_covers(n: int, lower: _Ints, upper: _Ints, stop: Stop, /) -> list[int]:
    """For each cover of an order that is connected and no series, whether it lies in a module other than the whole."""

def heights(n: int, lower: _Ints, upper: _Ints, /) -> list[int]: ...
def is_extension(n: int, lower: _Ints, upper: _Ints, line: Sequence[int], /) -> bool: ...
def components(n: int, lower: _Ints, upper: _Ints, /) -> list[int]:
    """For each element, the least one of its component."""

def depth_first(n: int, lower: _Ints, upper: _Ints, seed: int, /) -> _Pair:
    """A random depth-first extension, and the one that always takes the available element that is latest in it."""

def breadth_first(n: int, lower: _Ints, upper: _Ints, root: int, /) -> list[int]:
    """Cuthill and McKee's sequence of the root's component."""

def flows(lower: _Ints, upper: _Ints, weights: Sequence[int], /) -> list[float]:
    """For each cover, about how much weight must move along with one of its ends."""

def chain_successors(matrix: _Bits, /) -> list[int]:
    """A partition into the fewest chains, as each element's successor or −1."""

def reverse_greedily(matrix: _Bits, xs: _Ints, ys: _Ints, stop: Stop, /) -> tuple[list[int], int]:
    """An extension that puts ys[i] before xs[i] wherever the earlier pairs allow it; and the work."""

def decompose(matrix: _Bits, stop: Stop, /) -> list[tuple[int, int, int]]:
    """The strong modules as (kind, parent, a member), parents first; none if it is stopped."""

def orient_prime(matrix: _Bits, stop: Stop, /) -> _Pair:
    """Two permutations that are a realizer of a prime order, if it has one."""

def walk_forest(
    parents: Sequence[int],
    weights: Sequence[int],
    line: Sequence[int],
    tails: _Ints,
    heads: _Ints,
    seed: int,
    effort: int,
    stop: Stop,
    /,
) -> tuple[list[int], list[int], int]:
    """Both preorders of a forest, drawn so that the links from tails to heads are short; and the work. Roots have n."""

def spread(lower: _Ints, upper: _Ints, raised: NDArray[np.float64], lowered: NDArray[np.float64], /) -> None:
    """Raise each value of one array to the greatest below it, and lower each of the other to the least above it."""

def pack(matrix: _Bits, weights: Sequence[int], guide: _Pair, seed: int, effort: int, stop: Stop, /) -> Packing: ...
def count_connected(lattice: _Bits, antichains: _Bits, base: _Bits, stop: Stop, /) -> int | None:
    """The unordered pairs of antichains with a connected symmetric difference; None if stopped."""

def fill_panel(panel: _Residues, top: int, blocks: Sequence[int], rank: _Ints, f: _Residues, p: int, /) -> None: ...
def contract_panel(panel: _Residues, top: int, blocks: Sequence[int], rank: _Ints, g: _Residues, p: int, /) -> int: ...
