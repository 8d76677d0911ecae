"""What a certificate costs, on a folder of orders: in process, with the default 10 s."""

import argparse
import json
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import common

import diametral

_MOST_WITHOUT_PROOF = 600  # Elements.


def timed(work: Callable[[], object]) -> tuple[object, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    diametral.solve(diametral.read("levels:5:2,3"))  # The solver's imports are not timed.
    rows, shares = [], []
    for name, order in common.folder_orders(parser.parse_args().folder).items():
        if len(order) > _MOST_WITHOUT_PROOF:
            continue
        result, certifying = timed(partial(diametral.solve, order, certify=True))
        text = json.dumps(result.to_dict())
        verdict, checking = timed(partial(diametral.verify, order, json.loads(text)))
        assert verdict and not verdict.unchecked, verdict
        plain = timed(partial(diametral.solve, order))[1] if result.optimal else None
        if plain is not None:
            shares.append((certifying + checking) / (10 * plain + 2))
        if certifying + checking > 0.2:
            seconds = (None if value is None else f"{value:.2f}" for value in (plain, certifying, checking))
            rows.append([Path(name).name, "yes" if result.optimal else "no", *seconds, len(text) // 1000])
    print(common.table(["Order", "Proved", "Plain, s", "With `--certify`, s", "`verify`, s", "kB"], rows), end="\n\n")
    print(f"{len(shares)} proved. Certifying and checking take at most {max(shares):.0%} of (10 × plain + 2 s).")


if __name__ == "__main__":
    main()
