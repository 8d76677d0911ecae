"""Shows the generated files that a release read as meant, and that the working tree reads otherwise or asks about.

    python tests/formats/compare_releases.py PYTHON [ROUNDS]

PYTHON is the command for an interpreter that has the release installed.
"""

import pickle
import shlex
import subprocess
import sys
from collections import Counter
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

import notations
import test_notations
from inputs import read

from diametral import DiametralError, Poset

# Concepts do not travel between releases, so the order comes back as the extents of its elements, or as their names.
READER = """
import io, pickle, sys, diametral
def outline(data):
    try:
        order = diametral.read(io.BytesIO(data.encode() if isinstance(data, str) else data))
    except Exception:
        return None
    name = {x: frozenset(x.extent) if hasattr(x, "extent") else name for x, name in zip(order, order.names)}
    return list(name.values()), [(name[x], name[y]) for x, y in order.covers]
pickle.dump(list(map(outline, pickle.load(sys.stdin.buffer))), sys.stdout.buffer)
"""


class Extent(frozenset):
    extent = property(tuple)


def rebuilt(elements, covers):
    element = {x: Extent(x) if isinstance(x, frozenset) else x for x in elements}
    return Poset.from_relations([(element[x], element[y]) for x, y in covers], element.values())


def outcome(data, is_right):
    try:
        return "the same" if is_right(read(data)) else "MISREAD"
    except DiametralError as error:
        return f"{'question' if 'could be' in str(error) else 'REFUSED'}: {error}"


def main(python, rounds=500):
    kinds = {}
    for naming in (test_notations.some_names, test_notations.renamed):
        for each in notations.OF_ORDERS:
            kinds[f"{each.__name__}, {naming.__name__}"] = test_notations.order_cases(each, int(rounds), naming)
        for each in (test_notations.cross_table_cases, test_notations.indicator_cases):
            kinds[f"{each.__name__}, {naming.__name__}"] = each(int(rounds), naming)
    for kind, cases in kinds.items():
        files, checks = zip(*cases, strict=True)
        done = subprocess.run(
            [*shlex.split(python), "-c", READER], input=pickle.dumps(files), stdout=subprocess.PIPE, check=True
        )
        tally = Counter()
        for data, is_right, then in zip(files, checks, pickle.loads(done.stdout), strict=True):
            if then and is_right(rebuilt(*then)):
                now = outcome(data, is_right)
                tally[word := now.partition(":")[0]] += 1
                if now != "the same" and tally[word] <= 3:
                    print(f"  {data[:400]!r}\n    {now}")
        print(f"{kind}: of {len(files)} files the release read {tally.total()} as meant; now {dict(tally)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
