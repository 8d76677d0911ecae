"""The search beside that of another release, in one run. The other needs a Python of its own, in which it is installed.

Both get each order as the same edge list, and take turns. Times are taken in process, without imports and reading.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import common

import diametral
from diametral import Poset

SEEDS = range(3)
_MOST_FOR_A_SHORT_LIMIT = 1000  # Elements.
_MOST_FOR_PROOFS = 100  # Elements.
_PROOF_SEEDS = range(20)  # The time to a proof can differ tenfold between seeds.

# It answers each line [path, seconds, seed] with the fields of a `Run`.
WORKER = """
import json, sys, time
import diametral
diametral.solve("levels:5:2,3")
for line in sys.stdin:
    path, limit, seed = json.loads(line)
    order = diametral.read(path)
    start = time.perf_counter()
    result = diametral.solve(order, time_limit=limit, seed=seed)
    gap = result.upper_bound - result.lower_bound
    print(json.dumps([result.false_comparabilities, gap, time.perf_counter() - start]), flush=True)
"""


class Run(NamedTuple):
    false: int
    gap: int
    seconds: float


class Release:
    def __init__(self, python: str) -> None:
        self.process = subprocess.Popen(
            [python, "-c", WORKER], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def solve(self, path: Path, limit: float, seed: int) -> Run:
        print(json.dumps([str(path), limit, seed]), file=self.process.stdin, flush=True)
        return Run(*json.loads(self.process.stdout.readline()))


def in_turn(releases: Sequence[Release], path: Path, limit: float, seed: int) -> list[Run]:
    """Each release goes first for every other seed, since the first finds the caches cold."""
    step = -1 if seed % 2 else 1
    return [release.solve(path, limit, seed) for release in releases[::step]][::step]


def saved(orders: dict[str, Poset], folder: Path) -> Iterator[tuple[str, Poset, Path]]:
    for name, order in orders.items():
        number = {x: i for i, x in enumerate(order)}
        plain = Poset.from_relations(((number[x], number[y]) for x, y in order.covers), range(len(order)))
        diametral.write(plain, path := folder / "order.txt")
        yield Path(name).stem, order, path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="that of the other release")
    parser.add_argument("corpus", type=Path)
    parser.add_argument("graphs", type=Path, nargs="*")
    parser.add_argument("--short", type=float, default=2, help="the seconds for up to 1,000 elements")
    parser.add_argument("--long", type=float, default=10, help="the seconds for larger orders")
    arguments = parser.parse_args()
    releases = Release(arguments.python), Release(sys.executable)
    corpus = common.folder_orders(arguments.corpus)
    orders = corpus | {str(path): diametral.read(path) for path in arguments.graphs} | common.unproved()
    rows, ratios, proofs = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        for name, order, path in saved(orders, Path(folder)):
            if len(order) < _MOST_FOR_PROOFS and not releases[0].solve(path, arguments.short, 0).gap:
                runs = [in_turn(releases, path, arguments.long, seed) for seed in _PROOF_SEEDS]
                assert not any(each.gap for run in runs for each in run), name
                proofs.append([statistics.median(seconds for *_, seconds in side) for side in zip(*runs, strict=True)])
                print(name, proofs[-1], file=sys.stderr)
                continue
            limit = arguments.short if len(order) <= _MOST_FOR_A_SHORT_LIMIT else arguments.long
            runs = [[false for false, *_ in in_turn(releases, path, limit, seed)] for seed in SEEDS]
            theirs, ours = map(statistics.geometric_mean, zip(*runs, strict=True))
            ratios.append(ours / theirs)
            rows.append([name, len(order), round(theirs), round(ours), f"{ratios[-1] - 1:+.1%}"])
            print(*rows[-1], runs, file=sys.stderr)
    print(common.table(["Order", "Elements", "Other release", "This one", "Change"], rows), end="\n\n")
    print(f"False comparabilities, this over the other: {common.mean_factor(ratios)}; at most {max(ratios):.3f}×.")
    theirs, ours = map(sum, zip(*proofs, strict=True))
    factor = common.mean_factor([new / old for old, new in proofs])
    print(f"Time to a proof: {factor}; in all {ours:.2f} s against {theirs:.2f} s.")


if __name__ == "__main__":
    main()
