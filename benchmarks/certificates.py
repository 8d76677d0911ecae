"""What a certificate costs, on a folder of orders: in process, with the default 10 s."""

import argparse
import json
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import common

import diametral

_MOST_ELEMENTS = 600
_QUICK = 0.1  # Proofs that are checked in fewer seconds are counted, and not listed.


def timed(work: Callable[[], object]) -> tuple[object, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    diametral.solve(diametral.read("levels:5:2,3"))  # The solver's imports are not timed.
    rows, proofs = [], []
    for name, order in common.folder_orders(parser.parse_args().folder).items():
        if len(order) > _MOST_ELEMENTS:
            continue
        result, certifying = timed(partial(diametral.solve, order, certify=True))
        text = json.dumps(result.to_dict())
        verdict, checking = timed(partial(diametral.verify, order, json.loads(text)))
        assert verdict and not verdict.unchecked, verdict
        if result.optimal:
            proofs.append((timed(partial(diametral.solve, order))[1], certifying, checking))
        if not result.optimal or checking > _QUICK:
            rows.append([Path(name).name, "yes" if result.optimal else "no", f"{checking:.2f}", len(text) // 1000])
    print(common.table(["Order", "Proved", "`verify`, s", "kB"], rows), end="\n\n")
    plain, certifying, checking = map(sum, zip(*proofs, strict=True))
    print(f"{len(proofs)} proofs take {certifying / plain:.2f} times as long with a certificate.")
    print(f"Checking them all takes {checking / plain:.2f} times as long as finding them.")


if __name__ == "__main__":
    main()
