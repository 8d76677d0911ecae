"""The lines of work on one part: annealing, and beside it bounds and proof."""

import math

from diametral.order.skeleton import Pair
from diametral.search.bounds import packing
from diametral.search.pairs.annealing import Annealing
from diametral.search.part import Clock, Lane, Part

# Under a limit, the SAT engine gets only what it can hope to finish. Without one, it gets all that fits in memory.
_MOST_PAIRS_FOR_SAT = 20_000
_MOST_OBSTRUCTIONS_FOR_SAT = 550
_MOST_CLAUSES = 20_000_000
_MOST_FOR_FRACTIONS = 400


def anneal(part: Part, clock: Clock, seed: int, start: Pair | None) -> Lane:
    annealing = Annealing(part, clock, seed, start)
    yield from annealing.opening()
    yield from annealing.generations()


def bound(part: Part, clock: Clock, seed: int, start: Pair | None, share: float) -> Lane:
    """This lane finds its own pair to guide the packing, so that it depends on no other. It ends by annealing.

    `share` is how much of the planned work one long step may take.
    """
    order = part.order
    annealing = Annealing(part, clock, seed, start)
    yield from annealing.opening()
    if order.n > 100:
        yield from annealing.generations(until=min(100 * annealing.sweep + 2e6 * order.n**0.75, clock.planned / 10))
    work = min(clock.planned * share, 6e10) if order.n > _MOST_FOR_FRACTIONS else 1e9
    packed = yield from packing.pack(part, clock, annealing.best.pair, seed, work)

    endless = clock.planned == math.inf
    clauses = 4 * order.incomparable_pairs * (1 + len(order.lower) / order.n)
    fits = (
        order.n <= packing.BLOCK
        and clauses <= _MOST_CLAUSES
        and (endless or order.incomparable_pairs <= _MOST_PAIRS_FOR_SAT)
    )
    obstructions = packed.obstructions() if fits else []
    hopeful = fits and (endless or len(obstructions) <= _MOST_OBSTRUCTIONS_FOR_SAT)
    if order.n <= _MOST_FOR_FRACTIONS and (not hopeful or len(obstructions) > 200):
        yield from packing.share(part, clock, packed, seed, 1e9 if hopeful else math.inf, 100)
    if hopeful:
        from diametral.search.bounds.proof import prove

        yield from prove(part, clock, obstructions)
    else:
        yield from annealing.generations()
