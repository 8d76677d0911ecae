"""What each mechanism of the search for a pair gains: false comparabilities with it switched off, over those with it.

The limit is on work, so the figures repeat exactly, whatever else the machine does.
"""

import argparse
import json
import statistics
import sys
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import common

import diametral
from diametral import Poset
from diametral.search import pair_workers
from diametral.search.pairs import schedule
from diametral.search.pairs.heavy import Heavy
from diametral.search.pairs.pace import Pace
from diametral.search.pairs.schedule import PairSearch
from diametral.search.pairs.start_selection import Starter, StartKind

SEEDS = range(3)
_SHOWN = 3  # Orders for each mechanism.


def setting(**values: float) -> AbstractContextManager:
    return patch.object(schedule, "SCHEDULE", replace(schedule.SCHEDULE, **values))


def without(start: StartKind) -> AbstractContextManager:
    suitable = Starter.suitable
    return patch.object(Starter, "suitable", lambda self: [kind for kind in suitable(self) if kind[0] is not start])


SWITCHES = {
    "Pushes": setting(pushes=0, jump_pushes=0),
    "Jumps": patch.object(PairSearch, "_jump", lambda *_: iter(())),
    "Full reheating": patch.object(PairSearch, "_full_temperature", PairSearch._mild_temperature),
    "Fully reheating heavy elements alone": patch.object(Heavy, "of", lambda _: None),
    "Mild reheating": patch.object(PairSearch, "_mild_temperature", PairSearch._full_temperature),
    "Slower cooling while hot": patch.object(Pace, "bend", lambda *_: None),
    "Estimated gains": patch.object(Starter, "suits_estimates", lambda self: False),
    "Growing generations": setting(growth=1),
    "Dropping what ends poorly": patch.object(PairSearch, "_is_poor", lambda *_: False),
    "Adopting other workers' pairs": patch.object(PairSearch, "_exchange", lambda self: iter(())),
    "Two-ended start": without(StartKind.TWO_ENDS),
    "Breadth-first start": without(StartKind.BREADTH_FIRST),
    "Forest start": without(StartKind.FOREST),
    "Multilevel start": without(StartKind.MULTILEVEL),
}


def cost(order: Poset, work: int, switch: AbstractContextManager) -> float:
    with switch, patch.object(pair_workers, "bound", lambda *_, **__: iter(())):
        results = [diametral.solve(order, time_limit=None, work_limit=work, seed=seed, threads=2) for seed in SEEDS]
    return statistics.geometric_mean(result.false_comparabilities for result in results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", help="orders beside the generated ones")
    parser.add_argument("--work", type=int, default=1000)
    arguments = parser.parse_args()
    orders = {path.stem: diametral.read(path) for path in arguments.files} | common.unproved()
    usual = {name: cost(order, arguments.work, nullcontext()) for name, order in orders.items()}
    rows = []
    for mechanism, switch in SWITCHES.items():
        rises = {name: cost(order, arguments.work, switch) / usual[name] - 1 for name, order in orders.items()}
        print(mechanism, json.dumps({name: round(100 * rise, 1) for name, rise in rises.items()}), file=sys.stderr)
        most = sorted(rises, key=rises.get, reverse=True)[:_SHOWN]
        mean = statistics.geometric_mean(1 + rise for rise in rises.values()) - 1
        rows.append([mechanism, f"{mean:+.1%}", ", ".join(f"{name} {rises[name]:+.0%}" for name in most)])
    print(common.table(["Without", "Mean", "Most"], rows))


if __name__ == "__main__":
    main()
