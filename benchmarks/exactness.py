"""Times `ilp` with a tolerance and exactly, on the known optima that `auto` gives to it.

python -m benchmarks.exactness FOLDER --answers TABLE [-o results/exactness.json]
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from benchmarks.measure import known_optima, machine, score_files
from solvers.portfolio.catalog import choose

# Each case runs in a process of its own.
PROGRAM = """
import sys, time
from problems import Instance
from problems.formats import read
from solvers import solve

file, constraint, numbers = sys.argv[1:]
(scores,) = read(file, format="jkl")
instance = scores.instance(None if constraint == "none" else constraint)
if numbers == "integers":
    instance = Instance(dict(instance.scores), instance.constraint)
solve(Instance({v: {((v + 1) % 3,): 1} for v in range(3)}), "ilp")  # loads the solver
start = time.perf_counter()
result = solve(instance)
print(time.perf_counter() - start, result.status, result.score, result.tolerance)
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--answers", type=Path, required=True, help="a tab-separated table of known optima")
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()
    runs = {"as decimals": "decimals", "as integers": "integers"}
    times, exact = {what: [] for what in runs}, dict.fromkeys(runs, 0)
    for path, scores in score_files(options.folder.resolve()).items():
        for file, constraint in known_optima(options.answers):
            if file != path.name or choose(scores.instance(None if constraint == "none" else constraint)) != "ilp":
                continue
            for what, numbers in runs.items():
                command = [sys.executable, "-c", PROGRAM, path, constraint, numbers]
                seconds, status, score, tolerance = subprocess.check_output(command, text=True).split()
                if status != "optimal":
                    raise SystemExit(f"{file}, {constraint}, {what}: {status}")
                times[what].append(round(float(seconds), 4))
                exact[what] += tolerance == "0"
                print(file, constraint, what, times[what][-1], score, tolerance, sep="  ", flush=True)
    if options.output:
        results = {what: (times[what], exact[what]) for what in runs}
        options.output.write_text(json.dumps({"machine": machine(), "runs": results}) + "\n")


if __name__ == "__main__":
    main()
