"""Times the readers on a million edges or parent sets, each run in a process of its own.

python -m benchmarks.reading [--match TEXT] [-o results/reading.json]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.measure import machine

ROOT = Path(__file__).resolve().parent.parent
COUNT, VERTICES, VARIABLES = 1_000_000, 100_000, 500
ROUNDS = 3
TIMED = """
import sys, time
{imports}
path, start = sys.argv[1], time.perf_counter()
count = {count}
peak = next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(count, time.perf_counter() - start, int(peak) >> 10)
"""
IMPORTS = "from problems import HamiltonianPath; from problems.formats import read"
GRAPH = "len(next(read(path, HamiltonianPath, note=len)).graph.edges)"
SCORES = "sum(map(len, next(read(path)).scores.values()))"
INSTANCE = f"sum(map(len, next(read(path)).instance().scores.values())) + {VARIABLES}"


class Case(NamedTuple):
    what: str
    file: str
    count: str
    """An expression that reads the file, and gives the number of its edges or parent sets."""
    with_networkx: str = ""


CASES = [
    Case("edge list", "plain.txt", GRAPH, "networkx.read_edgelist(path).size()"),
    Case("edge list with weights", "weights.txt", GRAPH, "networkx.read_edgelist(path, data=[('weight', int)]).size()"),
    Case("CSV with names", "names.csv", GRAPH, "networkx.read_edgelist(path, delimiter=',').size() - 1"),
    Case("DIMACS", "graph.col", GRAPH),
    Case("PACE", "graph.gr", GRAPH),
    Case("DOT", "graph.dot", GRAPH),
    Case("`.jkl`", "scores.jkl", SCORES),
    Case("`.jkl`, and its instance of integers", "scores.jkl", INSTANCE),
]


def score_lines(random: Random) -> Iterator[str]:
    yield f"{VARIABLES}\n"
    for v in range(VARIABLES):
        others, sets = [u for u in range(VARIABLES) if u != v], set()
        while len(sets) < COUNT // VARIABLES - 1:
            sets.add(tuple(sorted(random.sample(others, random.randint(1, 4)))))
        yield f"{v} {len(sets) + 1}\n-5000.0000 0\n"
        yield from (f"{-4999 * random.random():.4f} {len(P)} {' '.join(map(str, P))}\n" for P in sorted(sets))


def write_files(folder: Path) -> None:
    random, edges = Random(0), {}
    while len(edges) < COUNT:
        u, v = random.randint(1, VERTICES), random.randint(1, VERTICES)
        if u != v:
            edges[min(u, v), max(u, v)] = random.randint(1, 999)
    for name, first, line, last in (
        ("plain.txt", "", "{} {}\n", ""),
        ("weights.txt", "", "{} {} {}\n", ""),
        ("names.csv", "source,target\n", "gene{},gene{}\n", ""),
        ("graph.col", f"p edge {VERTICES} {COUNT}\n", "e {} {}\n", ""),
        ("graph.gr", f"p tw {VERTICES} {COUNT}\n", "{} {}\n", ""),
        ("graph.dot", "graph {\n", "  {} -- {};\n", "}\n"),
    ):
        (folder / name).write_text(first + "".join(line.format(*e, weight) for e, weight in edges.items()) + last)
    (folder / "scores.jkl").write_text("".join(score_lines(random)))


def measure(imports: str, count: str, path: Path) -> tuple[float, int]:
    command = [sys.executable, "-c", TIMED.format(imports=imports, count=count), str(path)]
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    found, seconds, megabytes = output.split()
    if int(found) != COUNT:
        raise SystemExit(f"{path.name} was read as {int(found)} items")
    return round(float(seconds), 2), int(megabytes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    parser.add_argument("--match", default="", help="run only the cases whose name holds this text")
    options, cases = parser.parse_args(), {}
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder))
        for case in (case for case in CASES if options.match in case.what):
            path = Path(folder, case.file)
            readers = {"toolkit": (IMPORTS, case.count, path)}
            if case.with_networkx:
                readers["networkx"] = ("import networkx", case.with_networkx, path)
            rounds = [{who: measure(*reader) for who, reader in readers.items()} for _ in range(ROUNDS)]
            cases[case.what] = {who: min(runs[who] for runs in rounds) for who in readers}
            print(case.what, cases[case.what], flush=True)
    if options.output:
        options.output.write_text(json.dumps({"machine": machine(), "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
