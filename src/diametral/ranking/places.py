"""`ranks`: count each prime module if that is feasible, estimate the others, and put them together."""

from random import Random

from diametral import _core
from diametral._text import MANY_CHOICES, listed
from diametral.errors import DiametralError, LimitError
from diametral.order.decomposition import decompose
from diametral.order.poset import Poset
from diametral.questions.merges import light_places, primes_of
from diametral.questions.recursion import Allowance, try_counting
from diametral.ranking.averages import average_places, possible_places
from diametral.ranking.estimating import Estimate, chain_count, refine
from diametral.ranking.result import MOST_PLOTTED, Ranks
from diametral.ranking.samples import Sample
from diametral.ranking.shares import WORD, counted_shares, sampled_shares
from diametral.search.limits import Limits

_MOST_FOR_PAIRS = 5000  # The most elements whose pairs are compared. Their shares and errors take 400 MB.
_SHARE_FOR_COUNTING = 0.5  # Exact counting gets this share of the limits. If it fails, the estimates need the rest.
_PLACES_FOR_A_PLOT = 1 << 20  # Places in all extensions that are sampled for a plot. So many take a tenth of a second.
# Places in all extensions that are sampled for pairs. Comparing them takes about a second for 3,000 elements.
_PLACES_FOR_PAIRS = 1 << 22
# The fewest and the most extensions for a plot. The ends of its bars are then right within 1.4 to 0.3 % of them.
_EXTENSIONS_FOR_A_PLOT = 256, 4096
_MOST_EXTENSIONS_FOR_PAIRS = 65_536  # With so many extensions, a pair's share has an error of at most 0.002.
_TOO_EARLY_FOR_PAIRS = (
    "the estimates did not settle within the limit, so no pair's share is known. "
    "Raise --time-limit (time_limit=...), or leave out --pairs"
)


def ranks(
    order: Poset,
    *,
    pairs: bool,
    time_limit: float | None,
    work_limit: int | None,
    seed: int,
    threads: int | None,
    max_downsets: int,
) -> Ranks:
    """Find each element's level and front, its possible places, and its average place over all linear extensions."""
    limits = Limits.of(time_limit, work_limit, seed, threads)
    skeleton, n = order._skeleton, len(order)
    _require_directions(order)
    if pairs and n > _MOST_FOR_PAIRS:
        raise LimitError(f"pairs are compared in orders of up to {_MOST_FOR_PAIRS:,} elements, and this has {n:,}")
    root, possible = decompose(skeleton), possible_places(skeleton)
    stop = _core.Stop(limits.stop.left() * _SHARE_FOR_COUNTING)
    allowance = Allowance(max_downsets, stop, limits.budget * _SHARE_FOR_COUNTING)
    primes, ends, uncounted = primes_of(root, skeleton), {}, []
    for prime in primes:
        if counted := try_counting(prime, allowance):
            ends[prime.module] = counted.mean_ends()[..., None]
        else:
            uncounted.append(prime)
    shares = counted_shares(skeleton, allowance) if pairs and not uncounted else None

    random, chains = Random(limits.seed), chain_count(limits.threads)
    places = max(1, n, sum(prime.module.size for prime in primes))  # Nested primes are each drawn in full.
    snapshots = 1 if n > MOST_PLOTTED else _snapshots(places, chains, for_pairs=pairs and shares is None)
    estimates = [Estimate(prime, chains, snapshots, random) for prime in uncounted]
    interrupted = bool(estimates) and refine(estimates, limits, allowance.spent)
    ends |= {estimate.prime.module: estimate.mean_ends() for estimate in estimates}
    averages, errors = average_places(skeleton, root, ends, possible)

    sample = None
    if n <= MOST_PLOTTED and all(estimate.has_met for estimate in estimates):
        passed = {Sample.key(x.prime.module): light_places(x.prime.module, x.merges()) for x in estimates}
        sample = Sample(skeleton, passed, max_downsets, chains * snapshots, random.getrandbits(64))
    if pairs and shares is None:
        if sample is None:
            raise KeyboardInterrupt if interrupted else LimitError(_TOO_EARLY_FOR_PAIRS)
        shares = sampled_shares(skeleton, sample.places(), chains)
    return Ranks(order, interrupted, possible, averages, errors, not estimates, sample, shares)


def _require_directions(order: Poset) -> None:
    """Which row is the best depends on which way each indicator is better, and a file does not say that."""
    if columns := order._marks.undirected:
        raise DiametralError(
            f"which is better in the columns {listed(columns, MANY_CHOICES)}: more, or less? Name those that count "
            "with --higher-is-better A,B and --lower-is-better C,D (in Python, read(..., higher_is_better=[...], "
            "lower_is_better=[...])). With --higher-is-better, the columns that neither option names are left out"
        )


def _snapshots(places: int, chains: int, *, for_pairs: bool) -> int:
    """How many extensions to take from each chain, for what is not computed exactly. Each has so many places."""
    if for_pairs:
        words = min(_PLACES_FOR_PAIRS // places, _MOST_EXTENSIONS_FOR_PAIRS) // (chains * WORD)
        return max(1, words) * WORD
    fewest, most = _EXTENSIONS_FOR_A_PLOT
    return min(max(_PLACES_FOR_A_PLOT // places, fewest), most) // chains
