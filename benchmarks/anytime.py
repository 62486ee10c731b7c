"""What `auto` reaches within a time limit: against another program's scores, and as k grows.

python -m benchmarks.anytime TABLE [-o results/anytime.json]

TABLE is tab-separated, with the columns file, constraint, empty and blip. Files are relative to it.
"""

import argparse
import csv
import json
import time
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.measure import machine, measured
from problems import RealScores, limits
from problems.formats import read
from solvers import solve

LADDERS = [f"moral:{name}={{}}" for name in ("vertex-cover", "dissociation")]
LARGEST_K = 8
MEMORY = 2 << 30
LONG_RUN, LONG_SECONDS, MOST_VARIABLES = "moral:dissociation=3", 60, 100


def run(scores: RealScores, constraint: str, seconds: float) -> dict[str, Any]:
    instance, trace = scores.instance(None if constraint == "none" else constraint), []

    def note(score: int, bound: int) -> None:
        if not trace or score > trace[-1][1]:
            trace.append((time.perf_counter() - start, score))

    start = time.perf_counter()
    with limits(memory=MEMORY):
        result = solve(instance, time_limit=seconds, on_progress=note)
    return {
        "status": result.status,
        "solver": result.solver,
        "score": float(scores.to_file_scale(result.score)),
        "bound": float(scores.to_file_scale(result.bound or result.score)),
        "trace": [(round(at, 3), round(float(scores.to_file_scale(score)), 2)) for at, score in trace],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="the time limit of each run")
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()
    rows, cases = list(csv.DictReader(options.table.read_text().splitlines(), delimiter="\t")), []
    for file, empty in {row["file"]: float(row["empty"]) for row in rows}.items():
        (scores,) = read(options.table.parent / file)
        blip, runs = {row["constraint"]: float(row["blip"]) for row in rows if row["file"] == file}, {}
        scores.instance()  # the translation to integers belongs to reading
        for constraint in [*blip, *(shape.format(k + 1) for shape in LADDERS for k in range(LARGEST_K))]:
            runs[constraint] = measured(partial(run, scores, constraint, options.seconds))
            if constraint not in blip:
                del runs[constraint]["trace"]
            print(file, constraint, *(runs[constraint][key] for key in ("status", "score", "bound")), flush=True)
        case = {"file": Path(file).name, "variables": len(scores.scores), "empty": empty, "blip": blip, "runs": runs}
        if len(scores.scores) <= MOST_VARIABLES:
            case["long"] = measured(partial(run, scores, LONG_RUN, LONG_SECONDS)) | {"trace": None}
        cases.append(case)
    if options.output:
        options.output.write_text(json.dumps({"machine": machine(), "seconds": options.seconds, "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
