"""Hard proofs: the gaps beside another release, and what further workers gain. Figures are medians over five seeds."""

import argparse
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import common
import releases

import diametral
from diametral import Poset, _prices
from diametral.search import solving
from diametral.search.limits import Limits

SEEDS = range(5)
SECONDS = 20  # For a gap.
LONGEST = 200  # The seconds for a proof.
OPEN = [f"levels:{name}" for name in ("6:2,3", "6:2,4", "7:2,3", "7:2,4", "7:2,5", "7:3,4")]
OPEN += ["crown:20,10", "crown:25,2"]
PROVED = ["levels:6:2,4", "levels:7:2,5", "levels:6:2,3", "crown:15,2"]


def gaps(python: str, orders: dict[str, Poset]) -> None:
    both = releases.Release(python), releases.Release(sys.executable)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, order, path in releases.saved(orders, Path(folder)):
            theirs, ours = zip(*(releases.in_turn(both, path, SECONDS, seed) for seed in SEEDS), strict=True)
            rows.append([name, len(order), *(median(run.gap for run in side) for side in (theirs, ours))])
            print(*rows[-1], theirs, ours, file=sys.stderr)
    rows.append(["In all", None, *(sum(row[column] for row in rows) for column in (2, 3))])
    print(common.table(["Order", "Elements", "Other release", "This one"], rows))


def seconds_to_a_proof(order: Poset, threads: int) -> list[str]:
    """And those to check it. A run without a proof counts as endless."""
    proving, checking = [], []
    for seed in SEEDS:
        began = time.perf_counter()
        result = diametral.solve(order, time_limit=LONGEST, seed=seed, threads=threads, certify=True)
        proving.append(time.perf_counter() - began if result.optimal else float("inf"))
        began = time.perf_counter()
        assert threads == 1 or diametral.verify(order, result)
        checking.append(time.perf_counter() - began)
    print(threads, proving, checking, file=sys.stderr)
    return [f"{median(proving):.2f}", f"{median(checking):.2f}"]


def work_to_a_proof(order: Poset, threads: int) -> int:
    """That of each worker, in the units of `--work-limit`. It is the same on any machine."""
    works = []
    for seed in SEEDS:
        limits = Limits.of(None, 1000 * LONGEST, seed, threads)
        parts = solving.search(order, limits, None, solving.Watchers(), certified_arcs=None).problem.parts
        assert all(part.floor == part.cost for part in parts)
        works.append(max(max(part._raised_at, part._found_at)[0] for part in parts))
    return round(median(works) / _prices.UNIT)


def workers(files: dict[str, Poset]) -> None:
    rows = []
    for name in PROVED:
        order = diametral.read(name)
        times = [seconds_to_a_proof(order, 1)[0], *seconds_to_a_proof(order, 2)]
        rows.append([name, *times, *(work_to_a_proof(order, threads) for threads in (2, 4, 16))])
        print(*rows[-1], file=sys.stderr)
    rows += [[Path(name).stem, None, *seconds_to_a_proof(order, 2), None, None, None] for name, order in files.items()]
    print(common.table(["Order", "1 thread, s", "2 threads, s", "`verify`, s", "Work of 2", "Of 4", "Of 16"], rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="further orders")
    parser.add_argument("--beside", metavar="PYTHON", help="compare the gaps with the release that this Python has")
    arguments = parser.parse_args()
    files = {name: diametral.read(name, keep_hidden=True) for name in arguments.files}
    if arguments.beside:
        gaps(arguments.beside, {name: diametral.read(name) for name in OPEN} | files)
    else:
        workers(files)


if __name__ == "__main__":
    main()
