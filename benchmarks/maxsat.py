"""Times to a proof, beside MaxSAT solvers on the plain encoding. Needs `pip install hermax`."""

import argparse
import multiprocessing
import time
from itertools import combinations, permutations
from multiprocessing.connection import Connection
from pathlib import Path

import common

import diametral
from diametral import Poset

SOLVERS = "EvalMaxSAT", "UWrMaxSATCompetition"
PATIENCE = 10  # Seconds.


def plain_encoding(order: Poset) -> tuple[list[list[int]], list[int]]:
    """Hard clauses for two transitive orientations of the incomparable pairs, and a soft literal for each reversal."""
    pairs = [(a, b) for a, b in combinations(order, 2) if not order.less(a, b)]
    true, hard, soft = 3 * len(pairs) + 1, [], []
    sides = [{(a, b): true if order.less(a, b) else -true for a, b in permutations(order, 2)} for _ in range(2)]
    for i, (a, b) in enumerate(pairs):
        first, second, differ = 3 * i + 1, 3 * i + 2, 3 * i + 3
        for before, variable in zip(sides, (first, second), strict=True):
            before[a, b], before[b, a] = variable, -variable
        hard += [-differ, first, second], [-differ, -first, -second]
        soft.append(differ)
    for before in sides:
        for a, b, c in combinations(order, 3):
            for sign in (1, -1):
                clause = [sign * before[a, b], sign * before[b, c], sign * before[c, a]]
                hard += [[literal for literal in clause if literal != -true]] * (true not in clause)
    return hard, soft


def _prove(name: str, hard: list[list[int]], soft: list[int], answer: Connection) -> None:
    from hermax import non_incremental

    solver = getattr(non_incremental, name)()
    for clause in hard:
        solver.add_clause(clause)
    for literal in soft:
        solver.set_soft(literal, 1)
    answer.send("loaded")
    start = time.perf_counter()
    solver.solve()
    answer.send((time.perf_counter() - start, solver.get_cost()))


def peer(name: str, order: Poset) -> tuple[float, int] | None:
    """Its seconds, without making and loading the formula, and its optimum."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=_prove, args=(name, *plain_encoding(order), theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(PATIENCE) else None
    finally:
        process.kill()
        process.join()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    diametral.solve("levels:5:2,3")  # Imports are not timed.
    rows = {}
    for name, order in common.folder_orders(parser.parse_args().folder).items():
        if len(order) < 100 and order.incomparable_pairs:
            start = time.perf_counter()
            result = diametral.solve(order, time_limit=PATIENCE, threads=1)
            seconds = time.perf_counter() - start
            answers = [peer(solver, order) for solver in SOLVERS]
            floor = order.incomparable_pairs - result.upper_bound
            assert all(floor <= cost <= result.false_comparabilities for _, cost in filter(None, answers))
            rows[Path(name).name] = [seconds if result.optimal else None, *(found and found[0] for found in answers)]
    lines = []
    for i, solver in enumerate(("diametral", *SOLVERS)):
        proved = [times for times in rows.values() if times[i] is not None]
        shared = [times for times in proved if times[0] is not None]
        sooner = f"{sum(times[i] < times[0] for times in shared)} of {len(shared)}"
        totals = [f"{sum(times[side] for times in shared):.2f}" for side in (i, 0)]
        lines.append([solver, f"{len(proved)} of {len(rows)}", *([sooner, *totals] if i else [None] * 3)])
    print(common.table(["Solver", "Proved", "Sooner than ours", "Its seconds", "Ours on the same"], lines))


if __name__ == "__main__":
    main()
