"""Whole commands on large input: wall time with start-up, and peak memory. Needs Linux, and nauty for the survey."""

import argparse
import json
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random

import common
import openpyxl

import diametral

Arcs = list[tuple[int, int]]


# A child's `ru_maxrss` starts from its parent's, so the child reports its own peak.
LAUNCHER = """
import atexit, sys
from diametral.cli import main
atexit.register(lambda: sys.stderr.write(open("/proc/self/status").read()))
main()
"""


def run(*arguments: object) -> tuple[float, int, str]:
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", LAUNCHER, *map(str, arguments)], capture_output=True, text=True)
    return time.perf_counter() - start, int(done.stderr.split("VmHWM:")[1].split()[0]) >> 10, done.stdout


def dags(n: int) -> dict[str, Arcs]:
    random = Random(n)
    return {
        "tree with 30 % more arcs": [(i, random.randrange(i)) for i in range(1, n) for _ in range(1 + (i % 10 < 3))],
        "3 arcs to any earlier element": [(random.randrange(i), i) for i in range(1, n) for _ in range(3)],
        "2 arcs to the 60 before": [(max(0, i - random.randint(1, 60)), i) for i in range(1, n) for _ in range(2)],
    }


def edge_list(path: Path, arcs: Arcs) -> Path:
    path.write_text("".join(f"{a} {b}\n" for a, b in Random(0).sample(arcs, len(arcs))))
    return path


def searches(folder: Path) -> Iterator[list[object]]:
    for n in (5000, 50_000):
        for name, arcs in dags(n).items():
            seconds, memory, output = run("solve", edge_list(folder / "dag.txt", arcs), "--json")
            result = json.loads(output)
            apart, false = result["incomparable_pairs"], result["false_comparabilities"]
            yield [name, n, f"{false / apart:.1%}", false, apart - result["upper_bound"], f"{seconds:.1f}", memory]


def history(n: int) -> Arcs:
    """A main line, and some dozens of open branches that are merged into it. Most pairs are comparable."""
    random, main, tips, arcs = Random(n), [0], [], []
    for commit in range(1, n):
        draw = random.random()
        if draw < 0.15 or not tips:
            arcs.append((random.choice(main[-10:]), commit))
            tips.append(commit)
        elif draw < 0.7:
            branch = random.randrange(len(tips))
            arcs.append((tips[branch], commit))
            tips[branch] = commit
        else:
            merged = [tips.pop(random.randrange(len(tips)))] if random.random() < len(tips) / 60 else []
            arcs += [(parent, commit) for parent in (main[-1], *merged)]
            main.append(commit)
    return arcs


def millions(folder: Path) -> Iterator[list[object]]:
    tree = "tree with 30 % more arcs"
    for name, n, limit in ((tree, 100_000, 10), (tree, 1_000_000, 60), ("history", 1_000_000, 60)):
        path, saved = edge_list(folder / "dag.txt", dags(n).get(name) or history(n)), folder / "result.json"
        solving = run("solve", path, "--time-limit", limit, "-o", saved)
        checking = run("verify", path, saved, "--no-strict", "--time-limit", 0)
        assert "confirmed: their distance" in checking[2] and "wrong" not in checking[2]
        result = json.loads(saved.read_text())
        figures = [f"{seconds:.0f} s, {memory:,} MB" for seconds, memory, _ in (solving, checking)]
        yield [name, n, limit, f"{result['false_comparabilities'] / result['incomparable_pairs']:.1%}", *figures]


def interrupted_after(seconds: float, *arguments: object) -> float:
    """The seconds from Ctrl-C to the end of the command."""
    command = [sys.executable, "-m", "diametral", *map(str, arguments)]
    hearing = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # A job in the background would ignore it.
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, preexec_fn=hearing) as process:
        time.sleep(seconds)
        start = time.perf_counter()
        process.send_signal(signal.SIGINT)
    return time.perf_counter() - start


def taxonomy(folder: Path) -> Iterator[list[object]]:
    """A million elements with shuffled names: a tree, and 30 % more arcs."""
    n, random = 1_000_000, Random(0)
    name, heads = random.sample(range(n), n), [*range(1, n), *random.choices(range(1, n), k=3 * n // 10)]
    random.shuffle(heads)
    (path := folder / "taxonomy.txt").write_text("".join(f"v{name[random.randrange(x)]} v{name[x]}\n" for x in heads))
    sorting, converting = [], []
    for _ in range(3):
        start = time.perf_counter()
        subprocess.run(["tsort", path], stdout=subprocess.DEVNULL, check=True)
        sorting.append(time.perf_counter() - start)
        converting.append(run("convert", path)[:2])
    yield ["`tsort`", f"{statistics.median(sorting):.1f} s"]
    yield ["`convert`", "{:.1f} s, {:,} MB".format(*statistics.median_low(converting))]
    seconds, memory, output = run("solve", path, "--json")
    result = json.loads(output)
    share = result["false_comparabilities"] / result["incomparable_pairs"]
    yield ["`solve`, with the default 10 s", f"{seconds:.0f} s, {memory:,} MB; {share:.1%} false"]
    for command, moments in (
        ("convert", (0.5, 1, 2, 3)),
        ("solve", (4, 6, 8, 9, 10, 11, 12, 13)),
        ("solve --time-limit none", (12, 14, 16, 18, 20, 24, 32)),  # Only a long search makes every kind of start.
    ):
        longest = max(interrupted_after(moment, *command.split(), path) for moment in moments)
        yield [f"The longest wait after Ctrl-C in `{command}`, at {len(moments)} moments", f"{longest:.1f} s"]


def readers(folder: Path) -> Iterator[list[object]]:
    def graph(path: Path, n: int) -> None:
        diametral.write(diametral.Poset.from_relations(next(iter(dags(n).values()))), path)

    def indicators(path: Path, n: int) -> None:
        random = Random(n)
        rows: list[list[object]] = [
            ["name", "p", "q"],
            *([f"r{i}", random.random(), random.random()] for i in range(n)),
        ]
        if path.suffix == ".csv":
            path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
            return
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)

    def schedule(path: Path, n: int) -> None:
        random = Random(n)
        words = ["".join(random.choices("aeiklmnorstu", k=random.randint(2, 9))) for _ in range(2000)]
        lines = ["ID,Description,Predecessors"]
        for i in range(1, n + 1):
            before = ";".join(map(str, random.sample(range(1, i), min(i - 1, 2))))
            lines.append(f"{i},{' '.join(random.choices(words, k=20))},{before}")
        path.write_text("\n".join(lines))

    def context(path: Path, n: int) -> None:
        random = Random(n)
        rows = ["".join(random.choices(".X", [9, 1], k=20)) for _ in range(n)]
        path.write_text("\n".join(["B", "", str(n), "20", "", *(f"n{i}" for i in range(n + 20)), *rows]))

    kinds: list[tuple[str, Callable[[Path, int], None]]] = [
        (f"graph.{s}", graph) for s in ("txt", "dot", "graphml", "json")
    ]
    for name, make in [
        *kinds,
        ("schedule.csv", schedule),
        ("indicators.csv", indicators),
        ("indicators.xlsx", indicators),
        ("context.cxt", context),
    ]:
        row: list[object] = [name]
        for n in (5000, 50_000):
            make(folder / name, n)
            seconds, memory, output = run("convert", folder / name)
            assert output
            row += f"{seconds:.1f}", memory
        yield row


def refusals(folder: Path) -> Iterator[list[object]]:
    """Files with more elements than the limit allows."""
    n, random = 3_000_000, Random(0)
    arcs = [(random.randrange(i), i) for i in range(1, n)]
    kinds: dict[str, tuple[str, Iterator[str], str]] = {
        "edges.txt": ("", (f"n{a} n{b}\n" for a, b in arcs), ""),
        "edges.csv": ("from,to\n", (f"n{a},n{b}\n" for a, b in arcs), ""),
        "indicators.csv": ("name,p,q\n", (f"r{i},{random.random():.6f},{random.random():.6f}\n" for i in range(n)), ""),
        "graph.dot": ("digraph {\n", (f"n{a} -> n{b};\n" for a, b in arcs), "}"),
        "graph.graphml": (
            '<graphml><graph edgedefault="directed">\n' + "".join(f'<node id="n{i}"/>\n' for i in range(n)),
            (f'<edge source="n{a}" target="n{b}"/>\n' for a, b in arcs),
            "</graph></graphml>",
        ),
    }
    for name, (opening, lines, closing) in kinds.items():
        size = (folder / name).write_text(opening + "".join(lines) + closing)
        seconds, memory, output = run("info", folder / name)
        assert not output
        yield [name, size >> 20, f"{seconds:.1f}", memory]


def commands(folder: Path) -> Iterator[list[object]]:
    cube = edge_list(folder / "cube.txt", [(s, s | 1 << i) for s in range(1024) for i in range(10) if not s >> i & 1])
    rows = ["X" * i + "." + "X" * (39 - i) for i in range(40)]
    (huge := folder / "huge.cxt").write_text("\n".join(["B", "", "40", "40", "", *(f"n{i}" for i in range(80)), *rows]))
    (eight := folder / "eight.d6").write_bytes(
        subprocess.run(["nauty-genposetg", "8", "o"], capture_output=True).stdout
    )
    random = Random(0)
    shares = [random.uniform(0.05, 0.4) for _ in range(60)]
    baskets = (f"g{i}," + ",".join("01"[random.random() < share] for share in shares) for i in range(10_000))
    (wide := folder / "wide.csv").write_text("\n".join(["name," + ",".join(f"m{j}" for j in range(60)), *baskets]))
    dag = edge_list(folder / "dag.txt", dags(4500)["3 arcs to any earlier element"])
    for title, expected, arguments in [
        ("refusing the lattice of a random context, 10,000 × 60", "", ["info", wide]),
        ("`convert`, its concepts with `--min-support 9%`", "{}", ["convert", wide, "--min-support", "9%"]),
        ("`--help`", "Usage", ["--help"]),
        ("`solve`, B₁₀ as a shuffled edge list", "diameter 259,328, proved", ["solve", cube]),
        (
            "`solve`, a random permutation of 2,000",
            "proved",
            ["solve", "permutation:" + ",".join(map(str, Random(0).sample(range(2000), 2000)))],
        ),
        ("`dimension --time-limit 1`, a random DAG of 4,500", "dimension", ["dimension", dag, "--time-limit", 1]),
        ("`solve boolean:60`", "proved", ["solve", "boolean:60"]),
        ("refusing a context with 2⁴⁰ concepts", "", ["solve", huge]),
        ("`survey`, the 16,999 orders on 8 elements", "16,999 proved", ["survey", eight, "-o", folder / "eight.jsonl"]),
    ]:
        seconds, memory, output = run(*arguments)
        assert expected in output if expected else not output
        yield [title, f"{seconds:.2f}", memory]


def deep(folder: Path) -> Iterator[list[object]]:
    """Orders whose modules nest deeply, or whose downsets have thousands of maximal elements. Each at two sizes."""
    shapes: dict[str, Callable[[int], Arcs]] = {
        "caterpillar": lambda n: [(x, x + step) for x in range(0, 2 * n, 2) for step in (1, 2)],
        "fence": lambda n: [(x, y) for x in range(0, 2 * n, 2) for y in (x + 1, x + 3) if y < 2 * n],
    }
    for shape, sizes, command in (
        ("caterpillar", (500, 2499), "ranks --pairs"),  # That is the limit of --pairs.
        ("caterpillar", (500, 4999), "ranks -o ranks.png"),
        ("caterpillar", (500, 5000), "extensions --random -k 1000"),
        ("fence", (20_000, 200_000), "ranks"),
    ):
        name, *options = (folder / word if word.endswith(".png") else word for word in command.split())
        row: list[object] = [f"`{command}`"]
        for size in sizes:
            path = edge_list(folder / "deep.txt", shapes[shape](size))
            seconds, memory, output = run(name, path, *options, "--time-limit", 1, "--max-elements", 400_000)
            assert output
            row.append(f"{shape} {size:,}: {seconds:.1f} s, {memory:,} MB")
        yield row
    path = edge_list(folder / "deep.txt", shapes["fence"](20_000))
    for options in ([], ["--max-downsets", 10**9]):
        longest = max(interrupted_after(moment, "ranks", path, *options) for moment in (1, 2, 3, 4))
        yield [f"Ctrl-C in `{' '.join(map(str, ['ranks', *options]))}`", f"fence 20,000: at most {longest:.1f} s", ""]


TABLES = {
    "commands": (["Command", "Seconds", "MB"], commands),
    "searches": (["DAG", "Elements", "False share", "False comparabilities", "At least", "Seconds", "MB"], searches),
    "millions": (["DAG", "Elements", "Limit, s", "False share", "`solve`", "`verify`"], millions),
    "taxonomy": (["On a million elements", "Takes"], taxonomy),
    "readers": (["File", "5,000: seconds", "MB", "50,000: seconds", "MB"], readers),
    "deep": (["Command", "Order", "Larger order"], deep),
    "refusals": (["File", "Its MB", "Seconds", "MB"], refusals),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=TABLES)
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as name:
        for header, rows in [TABLES[only]] if only else TABLES.values():
            print(common.table(header, rows(Path(name))), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
