"""Times `find_reduction` on textbook pairs of problems. It uses all cores.

python -m benchmarks.finding [-o results/finding.json]
"""

import argparse
import json
from pathlib import Path
from time import perf_counter
from typing import Any

from benchmarks.measure import machine
from problems import Local, SizedGraphProblem
from problems.library import PROBLEMS
from verify import Workers, find_reduction

_GIVE_UP = 300  # seconds


class OddCycleTransversal(SizedGraphProblem):
    local = Local(values={"out": 1, "left": 0, "right": 0}, allows=lambda u, v: u != v or u == "out")


_TARGETS: dict[str, list[Any]] = {
    "3-sat": ["vertex-cover", "independent-set", "dominating-set", "coloring", "nae-3-sat", "one-in-three-sat"],
    "vertex-cover": ["dominating-set", "feedback-vertex-set", OddCycleTransversal],
    "clique": ["moral:degree-1+kv"],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()
    runs = []
    for source, target in ((source, target) for source, targets in _TARGETS.items() for target in targets):
        start, colors = perf_counter(), 3 if target == "coloring" else None
        problems = PROBLEMS[source], PROBLEMS.get(target, target)
        row = find_reduction(*problems, parameter=colors, time_limit=_GIVE_UP, workers=Workers()).to_json()
        runs.append({key: row[key] for key in ("source", "target", "status", "new_vertices")})
        runs[-1]["seconds"] = perf_counter() - start
    data = json.dumps({"machine": machine(), "runs": runs})
    print(data)
    if options.output:
        options.output.write_text(data + "\n")


if __name__ == "__main__":
    main()
