"""How many builds find a prerequisite that was removed from a real Makefile: in chosen orders, and in random ones.

    python benchmarks/missing.py FOLDER RULES [VARIABLE=VALUE...]

FOLDER has a Makefile, and nothing built. RULES is the file in it whose rules are changed. Each generated file is taken
out of each rule in turn, unless other rules imply it, or no other rule needs it. This runs make, in scratch copies of
the folder above FOLDER.
"""

import argparse
import io
import os
import re
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

from common import table
from extensions import depth_first_shuffle, kahn_shuffle

import diametral
from diametral import Poset

SHUFFLES = 2000


def make(folder: Path, rules: dict[str, str], *arguments: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(folder.parent, Path(scratch, "copy")) / folder.name
        for name, text in rules.items():
            (copy / name).write_text(text)
        return subprocess.run(["make", *arguments], cwd=copy, capture_output=True, text=True, stdin=subprocess.DEVNULL)


def order_of(folder: Path, rules: dict[str, str], variables: list[str]) -> Poset:
    return diametral.read(io.StringIO(make(folder, rules, "-Bnp", *variables).stdout))


def removals(text: str, order: Poset) -> Iterator[tuple[str, str, str]]:
    """Each generated prerequisite with its target, and the rules without it."""
    generated = {upper for _, upper in order.covers}
    for source, target in order.covers:
        rule = re.search(rf"(?m)^{re.escape(target)}:(?:.*\\\n)*.*", text)
        is_built_anyway = any(lower == source and upper != target for lower, upper in order.covers)
        if source in generated and is_built_anyway and rule and source in rule[0].split():
            shorter = re.sub(rf"(?<!\S){re.escape(source)}(?!\S)", "", rule[0])
            yield source, target, text.replace(rule[0], shorter)


def row(folder: Path, rules: dict[str, str], variables: list[str], source: str, target: str) -> list[object]:
    order, random = order_of(folder, rules, variables), Random(0)
    lines, with_sources = diametral.diverse_extensions(order._steps()), diametral.diverse_extensions(order)
    builds = (make(folder, rules, "-j1", "--silent", *variables, "--", *line) for line in lines)
    first = next((i for i, done in enumerate(builds, 1) if done.returncode and source in done.stderr), None)
    # A build fails just when the target comes first. So random orders need not be built.
    means = []
    for shuffle in (depth_first_shuffle, kahn_shuffle):
        drawn = (shuffle(order, random) for _ in range(SHUFFLES))
        means.append(SHUFFLES / max(1, sum(line.index(target) < line.index(source) for line in drawn)))
    return [f"`{source}` from `{target}`", first, len(lines), len(with_sources), *(round(mean, 1) for mean in means)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=lambda text: Path(text).resolve())
    parser.add_argument("rules")
    parser.add_argument("variables", nargs="*")
    given = parser.parse_args()
    whole = order_of(given.folder, {}, given.variables)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        started = [
            pool.submit(row, given.folder, {given.rules: text}, given.variables, source, target)
            for source, target, text in removals((given.folder / given.rules).read_text(), whole)
        ]
    rows = [each.result() for each in started]
    print(table(["Removed", "First failure", "Orders", "With sources", "Shuffles: mean", "Kahn: mean"], rows))
    found = [each for each in rows if each[1] is not None]
    print(f"\n{len(whole)} elements, {len(whole._steps())} steps; {len(found)} of {len(rows)} were found")
    for column, title in ((1, "chosen"), (4, "shuffles"), (5, "Kahn")):
        values = [each[column] for each in found]
        print(f"{title}: mean {statistics.mean(values):.1f}, most {max(values)}")
