"""Times the toolkit's solvers and the textbook integer program on a folder of score files, in one run.

python -m benchmarks.compare FOLDER [--answers TABLE] [-o results/benchmark.json]
python -m benchmarks.compare FOLDER --ladder -o results/ladder.json
"""

import argparse
import json
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks import textbook_ilp
from benchmarks.measure import known_optima, machine, measured, score_files
from problems import Constraint, RealScores
from solvers import solve
from solvers.portfolio.catalog import SOLVERS

CONSTRAINTS = [
    *(f"moral:edgeless+{k}v" for k in (1, 2, 3)),
    *(f"skeleton:edgeless+{k}v" for k in (1, 2)),
    *(f"moral:degree-1+{k}v" for k in (1, 2)),
    "skeleton:edgeless+10e",
    "moral:edgeless+10e",
    "skeleton:degree-2+0v",
    "none",
]
LADDERS = ["moral:edgeless+{}v", "moral:degree-1+{}v"]
LARGEST_K = 8


def toolkit(scores: RealScores, constraint: str, solver: str, seconds: float) -> dict[str, Any]:
    instance = scores.instance(None if constraint == "none" else constraint)
    result = solve(instance, solver, time_limit=seconds)
    is_optimal = result.status == "optimal" and result.score is not None
    return {
        "solver": result.solver,
        "optimum": float(scores.to_file_scale(result.score)) if is_optimal else None,
    }


def baseline(scores: Any, text: str, seconds: float) -> dict[str, Any]:
    c = Constraint.parse(text)
    return {"optimum": textbook_ilp.solve(scores, c.graph, str(c.graph_class), c.deletion, c.k, seconds)}


def compare(path: Path, scores: RealScores, constraint: str, seconds: float, known: float | None) -> dict[str, Any]:
    runs = {"auto": measured(partial(toolkit, scores, constraint, "auto", seconds))}
    if constraint != "none":
        runs["baseline"] = measured(partial(baseline, textbook_ilp.read_jkl(path), constraint, seconds))
    instance = scores.instance(None if constraint == "none" else constraint)
    for name, solver in SOLVERS.items():
        if name not in (runs["auto"]["solver"], "color-coding-random", "local") and not solver.refusal(instance):
            # A rival only has to show whether it beats auto, unless a second opinion is still missing.
            is_confirmed = known is not None or sum(run["optimum"] is not None for run in runs.values()) > 1
            limit = runs["auto"]["seconds"] if is_confirmed or name in ("sat", "search") else seconds
            runs[name] = measured(partial(toolkit, scores, constraint, name, limit))
    return {"runs": runs, "known": known}


def ladder(scores: RealScores, shape: str, seconds: float, ceiling: float | None) -> list[dict[str, Any]]:
    """k = 0, 1, ... until time runs out or the constraint stops costing anything."""
    steps = []
    for k in range(LARGEST_K + 1):
        steps.append(measured(partial(toolkit, scores, shape.format(k), "auto", seconds)))
        if steps[-1]["optimum"] in (None, ceiling):
            break
    return steps


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--answers", type=Path, help="a tab-separated table of known optima")
    parser.add_argument("--seconds", type=float, default=60, help="the time limit of each run")
    parser.add_argument("--ladder", action="store_true", help="raise k instead, as far as the time limit allows")
    parser.add_argument("--match", default="", help="rerun only the files whose name holds this; keep the others")
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()
    for module in ("highspy", *(solver.module for solver in SOLVERS.values())):
        import_module(module)
    known, cases = known_optima(options.answers), []
    earlier = json.loads(options.output.read_text())["cases"] if options.match and options.output else []
    for path, scores in score_files(options.folder).items():
        if options.match not in path.name:
            cases += [case for case in earlier if case["file"] == path.name]
            continue
        scores.instance()  # the translation to integers belongs to reading
        about = {"file": path.name, "variables": len(scores.scores)}
        if options.ladder:
            ceiling = measured(partial(toolkit, scores, "none", "auto", 60))["optimum"]
            steps = {shape.format("k"): ladder(scores, shape, options.seconds, ceiling) for shape in LADDERS}
            cases.append(about | {"unconstrained": ceiling, "steps": steps})
            print(json.dumps(cases[-1]), flush=True)
            continue
        for constraint in CONSTRAINTS:
            answer = known.get((path.name, constraint))
            result = compare(path, scores, constraint, options.seconds, None if answer is None else float(answer))
            cases.append(about | {"constraint": constraint} | result)
            times = (
                f"{name} {run['seconds']:.3f}{'?' * (run['optimum'] is None)}" for name, run in result["runs"].items()
            )
            print(path.name, constraint, *times, sep="  ", flush=True)
    if options.output:
        options.output.write_text(json.dumps({"machine": machine(), "seconds": options.seconds, "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
