"""Times whole commands on generated input: start-up, reducing, the subset programme, and the search's workers.

python -m benchmarks.scaling [-o results/scaling.json]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.measure import machine


def run(what: str, *arguments: object, status: int = 0, repeats: int = 1) -> dict[str, Any]:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        command = [sys.executable, "-m", "bnsl_hardness", *map(str, arguments)]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, code, usage = os.wait4(process.pid, 0)
        times.append(time.perf_counter() - start)
        process.returncode = os.waitstatus_to_exitcode(code)
        if process.returncode != status:
            raise SystemExit(f"{what} exited with {process.returncode}")
    print(f"{what}: {min(times):.2f} s", flush=True)
    return {"what": what, "seconds": round(min(times), 3), "megabytes": usage.ru_maxrss >> 10}


def pair(first: dict[str, Any], second: dict[str, Any]) -> list[dict[str, Any]]:
    ratio = second["seconds"] / first["seconds"]
    return [first, second | {"ratio": f"{ratio:.1f}× the time" if ratio > 1 else f"{1 / ratio:.2f}× as fast"}]


def graph_file(folder: Path, vertices: int, edges: int) -> Path:
    random, pairs = Random(0), set()
    while len(pairs) < edges:
        pairs.add(tuple(sorted(random.sample(range(1, vertices + 1), 2))))
    path = folder / f"{vertices}.clq"
    path.write_text(f"p edge {vertices} {edges}\n" + "".join(f"e {u} {v}\n" for u, v in sorted(pairs)))
    return path


def score_file(folder: Path, n: int) -> Path:
    random, lines = Random(0), [str(n)]
    for v in range(n):
        others = [u for u in range(n) if u != v]
        sets = sorted({tuple(sorted(random.sample(others, random.randint(1, 4)))) for _ in range(300)} | {()})
        lines += [
            f"{v} {len(sets)}",
            *(f"{random.random() * len(P):.10f} {len(P)} {' '.join(map(str, P))}" for P in sets),
        ]
    (folder / "scores.jkl").write_text("\n".join(lines))
    return folder / "scores.jkl"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        reducing = (
            run(
                f"`reduce clique`, {m:,} edges",
                "reduce",
                "clique",
                graph_file(folder, m // 10, m),
                "--parameter",
                4,
                repeats=2,
            )
            for m in (10_000, 100_000)
        )
        searching = (
            run(
                f"`search hamiltonian-path/moral --max-size 8 --jobs {jobs}`",
                "search",
                "hamiltonian-path/moral",
                "--max-size",
                8,
                "--jobs",
                jobs,
            )
            for jobs in (1, 2)
        )
        dense = graph_file(folder, 200, 17_000)
        cases = [
            run("`--help`", "--help", repeats=5),
            *pair(*reducing),
            run(
                "refusing `reduce clique-cover`, c = 12, 17,000 edges",
                "reduce",
                "clique-cover",
                dense,
                "--parameter",
                12,
                status=2,
            ),
            run("`solve --solver subset-dp`, 22 variables", "solve", score_file(folder, 22), "--solver", "subset-dp"),
            *pair(*searching),
        ]
    if options.output:
        options.output.write_text(json.dumps({"machine": machine(), "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
