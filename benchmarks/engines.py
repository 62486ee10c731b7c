"""Runs the toolkit's integer program on SCIP, HiGHS and CP-SAT, one thread each.

python -m benchmarks.engines FOLDER [-o results/engines.json]

SCIP takes cuts while it searches. HiGHS cannot, so it gets the root's cuts first and is restarted with those
that its answers violate. CP-SAT gets the same root cuts, and a topological order in integer variables.
"""

import argparse
import json
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.measure import machine, measured, score_files
from problems import Instance
from solvers import solve
from solvers.ilp.program import Program
from solvers.ilp.rows import Row
from solvers.runtime.progress import Deadline
from solvers.score_table import Table, bits

CONSTRAINTS = [None, "moral:edgeless+10e", "moral:edgeless+2v"]


def scip(instance: Instance, seconds: float) -> dict[str, Any]:
    result = solve(instance, "ilp", time_limit=seconds)
    return {"gain": result.score if result.status == "optimal" else None}


def _highs(program: Program, deadline: Deadline, *, integral: bool) -> tuple[list[Row], list[float] | None]:
    """Solve and cut until nothing is violated: the relaxation, and then if asked the integer program."""
    import highspy

    engine, rows, count = highspy.Highs(), [], len(program.model.columns)
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        engine.setOptionValue(option, value)
    engine.addVars(count, [0.0] * count, [1.0] * count)
    scale = 1e5 / max(program.gains)
    engine.changeColsCost(len(program.gains), range(len(program.gains)), [-gain * scale for gain in program.gains])
    new, point = program.model.rows, None
    for is_relaxed in (True, False)[: 1 + integral]:
        if not is_relaxed:
            engine.changeColsIntegrality(count, range(count), [highspy.HighsVarType.kInteger] * count)
        while True:
            for plus, minus, bound in new:
                engine.addRow(
                    -highspy.kHighsInf,
                    bound,
                    len(plus + minus),
                    plus + minus,
                    [1] * len(plus) + [-1] * len(minus),
                )
            rows += new
            engine.setOptionValue("time_limit", deadline.remaining() + (engine.getRunTime() if is_relaxed else 0))
            engine.run()
            if engine.getModelStatus() != highspy.HighsModelStatus.kOptimal or not deadline.remaining():
                return rows, None
            point = list(engine.getSolution().col_value)
            if not (new := program.cuts(point, thorough=True)):
                break
    return rows, point


def highs(instance: Instance, seconds: float) -> dict[str, Any]:
    deadline, program = Deadline(seconds), Program(Table(instance), lambda: None)
    _, point = _highs(program, deadline, integral=True)
    return {"gain": None if point is None else program.gain(point)}


def _root_rows(instance: Instance, seconds: float) -> dict[str, Any]:
    return {"rows": _highs(Program(Table(instance), lambda: None), Deadline(seconds), integral=False)[0]}


def cp_sat(instance: Instance, rows: list[Row], seconds: float) -> dict[str, Any]:
    from ortools.sat.python import cp_model

    program, model = Program(Table(instance), lambda: None), cp_model.CpModel()
    x = [model.new_bool_var("") for _ in program.model.columns]
    place = [model.new_int_var(0, program.table.n, "") for _ in range(program.table.n)]
    for plus, minus, bound in rows:
        model.add(sum(x[i] for i in plus) - sum(x[i] for i in minus) <= bound)
    for i, (v, parents) in enumerate(program.families):
        for u in bits(parents):
            model.add(place[u] < place[v]).only_enforce_if(x[i])
    model.maximize(sum(gain * x[i] for i, gain in enumerate(program.gains)))
    engine = cp_model.CpSolver()
    engine.parameters.num_workers, engine.parameters.max_time_in_seconds = 1, seconds
    engine.parameters.linearization_level = 2
    is_optimal = engine.solve(model) == cp_model.OPTIMAL
    return {"gain": program.gain([engine.value(variable) for variable in x]) if is_optimal else None}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="the time limit of each run")
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options, cases = parser.parse_args(), []
    for path, scores in score_files(options.folder).items():
        for constraint in CONSTRAINTS:
            instance = scores.instance(constraint)
            # HiGHS and OR-Tools cannot be loaded into one process, so the root is cut in a process of its own.
            root = measured(partial(_root_rows, instance, options.seconds))
            runs = {
                "SCIP": measured(partial(scip, instance, options.seconds)),
                "HiGHS": measured(partial(highs, instance, options.seconds)),
                "CP-SAT": measured(partial(cp_sat, instance, root["rows"], options.seconds)),
            }
            runs["CP-SAT"]["seconds"] += root["seconds"]
            cases.append({"file": path.name, "constraint": constraint or "none", "runs": runs})
            print(json.dumps(cases[-1]), flush=True)
    if options.output:
        options.output.write_text(json.dumps({"machine": machine(), "seconds": options.seconds, "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
