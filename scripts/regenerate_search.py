"""Reruns the exhaustive search, the mutants, the proofs and the finder, and rewrites results/ and the docs' tables.

Apart from timings, every run gives the same output.
"""

import argparse
import json
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import found_tables
from doc_tables import with_blocks
from result_tables import blocks

import reductions
from problems import Problem, limits
from problems.formats.writers.atomic import write_atomically
from verify import Workers, find_reduction, prove, search, verify
from verify.mutants import MUTANTS, hunt, select
from verify.running.pool import in_order

ROOT = Path(__file__).resolve().parent.parent
VERSION = 1
SECTIONS = ("search", "mutants", "proofs", "all-sizes", "local", "found", "frontier")
SIDE_BY_SIDE = SECTIONS[1:-1]  # a search has all cores, and the frontier needs all memory
# These searches hold, with no time limit and no precondition.
NOT_STORED = ("toolkit", "caveats", "untested", "covered", "too_slow", "unconfirmed", "assumes", "evidence", "unshrunk")
NOT_STORED += ("reach", "never_ran", "notes")  # the size says how far they reach, and shipped code is not traced
SLICE_SIZE = {"set-cover": 3, "bnsl": 2}  # and 5 for graphs

# Reduction, largest size, and the parameter values if not every meaningful one. A further row adds larger sizes.
SEARCHES: list[tuple[str, int, list[int] | None]] = [
    ("set-cover", 5, None),
    ("clique", 8, None),
    ("hamiltonian-path", 8, None),
    ("clique-cover", 8, [3, 4]),
    ("clique-cover/skeleton", 9, [3]),
    ("multicolored-clique", 6, None),
    ("multicolored-clique", 7, [0, 1, 2, 3]),
    ("feedback-edge-set", 3, None),
    ("multicolored-clique+feedback-edge-set", 6, None),
    ("multicolored-independent-set", 6, None),
    ("multicolored-independent-set", 7, [0, 1, 2, 3]),
    ("embedding", 3, None),
    ("multicolored-independent-set+embedding/skeleton-e", 5, None),
    ("set-cover-moral-edges", 5, None),
]
# Reduction, size and parameter. These are proved for every variant, with checked refutations.
PROOFS = [
    ("set-cover", 8, 3),
    ("clique", 16, 3),
    ("clique", 12, 4),
    ("hamiltonian-path", 8, None),
    ("clique-cover", 9, 3),
    ("multicolored-clique", 16, 4),
    ("multicolored-independent-set", 16, 4),
    ("set-cover-moral-edges", 8, 3),
]
# Reduction, and the largest ℓ for which it is proved for all sizes.
ALL_SIZES = [("clique", 10), ("multicolored-clique", 8), ("multicolored-independent-set", 10)]
LARGEST_CERTIFIED = 6
LARGEST_FOUND = 5  # the ℓ up to which a found gadget must be proved; for treewidth, one less
# About as far as five minutes on one core go, for the first variant.
FRONTIER = [
    ("set-cover", 180, 3),
    ("hamiltonian-path", 240, None),
    ("clique-cover", 60, 3),
    ("multicolored-independent-set", 160, 4),
]


class Task(NamedTuple):
    key: str
    run: Callable[[], dict[str, Any]]
    in_slice: bool


def search_tasks(workers: Workers) -> Iterator[Task]:
    def run(reduction: reductions.Reduction, size: int, values: list[int] | None) -> dict[str, Any]:
        report = search(reduction, size, min_size=size, parameters=values, workers=workers, instance_time_limit=None)
        row = {key: value for key, value in report.to_json().items() if key not in NOT_STORED}
        return {"size": size, "parameters": values} | row

    plans: dict[str, dict[int, list[int] | None]] = {}
    for name, largest, values in SEARCHES:
        for reduction in reductions.variants(name):
            plans[reduction.name] = dict.fromkeys(range(largest + 1), values) | plans.get(reduction.name, {})
    for name, plan in plans.items():
        reduction = reductions.get(name)
        for size, values in plan.items():
            is_small = size <= SLICE_SIZE.get(reduction.source.name, 5) - ("multicolored" in name)
            yield Task(f"{name} {size}", partial(run, reduction, size, values), is_small)


def mutant_tasks() -> Iterator[Task]:
    # Which solution first trips a map depends on the SAT solver's version, so the slice has only constructions.
    for mutant in MUTANTS:
        is_stable = mutant.reduction.backward is None and not mutant.equivalent
        yield Task(mutant.name, lambda name=mutant.name: hunted(name), is_stable)


def hunted(name: str) -> dict[str, Any]:
    return {key: value for key, value in hunt(select([name])[0]).to_json().items() if key != "toolkit"}


def proved(reduction: reductions.Reduction, size: int | None, parameter: int | None, certify: bool) -> dict[str, Any]:
    with limits(construction=10**8, clauses=10**8):
        proof = prove(reduction, size, parameter, all_sizes=size is None, time_limit=300, certify=certify)
    # The rounds, and so the formulas, depend on the SAT solver's version. Git has the toolkit's.
    unstable = ("toolkit", "instances", "rounds", "formulas", "unshrunk", "method", "all_parameters")
    return {key: value for key, value in proof.to_json().items() if key not in unstable}


def all_sizes_tasks() -> Iterator[Task]:
    for name, largest in ALL_SIZES:
        for parameter in range(largest + 1):
            run = partial(proved, reductions.get(name), None, parameter, parameter <= LARGEST_CERTIFIED)
            yield Task(f"{name} {parameter}", run, parameter <= 4)


def local_tasks() -> Iterator[Task]:
    def run(reduction: reductions.Reduction) -> dict[str, Any]:
        row = prove(reduction, all_sizes=True, time_limit=300).to_json()
        kept = ("reduction", "status", "assumes", "image_size", "new_parameter", "depends_on_parameter_alone")
        return {key: row.get(key) for key in (*kept, "counterexample")}

    for reduction in reductions.CLASSIC:
        if isinstance(reduction.construct, reductions.Rules):
            yield Task(reduction.name, partial(run, reduction), True)


def found_tasks() -> Iterator[Task]:
    def run(source: type[Problem], target: str) -> dict[str, Any]:
        found = find_reduction(source, target, parameter=LARGEST_FOUND - ("treewidth" in target))
        row = {key: value for key, value in found.to_json().items() if key not in ("version", "toolkit")}
        report = verify(found.reduction) if found.reduction else None
        status = report.status if report and report.status != "held" else found.status
        return row | {"status": status, "verify": report and report.status, "counterexample": None}

    for source, target in found_tables.SEARCHES:
        yield Task(f"{source.name} {target}", partial(run, source, target), False)


def proof_tasks(*, frontier: bool) -> Iterator[Task]:
    for name, size, parameter in FRONTIER if frontier else PROOFS:
        for i, reduction in enumerate(reductions.variants(name)[: 1 if frontier else None]):
            key = f"{reduction.name} {size} {parameter}"
            yield Task(key, partial(proved, reduction, size, parameter, not frontier), i == 0 and not frontier)


def rerun(tasks: list[Task], jobs: int | None) -> Iterator[tuple[str, dict[str, Any]]]:
    def timed(task: Task) -> dict[str, Any]:
        start, row = perf_counter(), json.loads(json.dumps(task.run()))
        return row | {"seconds": round(perf_counter() - start, 2)}

    return ((task.key, row) for task, row in in_order(timed, tasks, jobs, lambda task: True))


def stored(root: Path, section: str) -> dict[str, dict[str, Any]]:
    path = root / "results" / f"{section}.json"
    return json.loads(path.read_text(encoding="utf-8"))["rows"] if path.exists() else {}


def files(root: Path, results: dict[str, dict[str, dict[str, Any]]]) -> dict[Path, str]:
    """Every file that follows from the results, with its text."""
    texts = {}
    for section, rows in results.items():
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(row)}" for key, row in rows.items())
        texts[root / "results" / f"{section}.json"] = f'{{"version": {VERSION}, "rows": {{\n{lines}\n}}}}\n'
        for key, row in rows.items():
            if row["counterexample"]:
                name = key.replace("/", "_").replace(" ", "_")
                texts[root / "results" / "counterexamples" / f"{name}.json"] = json.dumps(row["counterexample"]) + "\n"
    tables = blocks({section: list(rows.values()) for section, rows in results.items()})
    tables |= found_tables.blocks(list(results["found"].values()))
    texts |= {root / "results" / name: text for name, text in found_tables.files(list(results["found"].values()))}
    for page in (root / "README.md", *sorted(root.glob("docs/*.md")), *sorted(root.glob("results/*.md"))):
        texts[page] = with_blocks(page.read_text(encoding="utf-8"), tables)
    return texts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="compare with the stored files instead of writing")
    parser.add_argument("--slice", action="store_true", help="rerun only a small part, in under a minute")
    parser.add_argument("--only", nargs="*", choices=SECTIONS, default=SECTIONS[:-1], help="default: all but frontier")
    parser.add_argument("--match", default="", help="rerun only the rows whose key holds this text")
    parser.add_argument("--jobs", type=int, help="default: all cores")
    parser.add_argument("--root", type=Path, default=ROOT, help="the checkout whose files are compared or written")
    options = parser.parse_args()

    results: dict[str, dict[str, dict[str, Any]]] = {}
    faults: list[str] = []
    with Workers(options.jobs) as workers:
        plans = (
            search_tasks(workers),
            mutant_tasks(),
            proof_tasks(frontier=False),
            all_sizes_tasks(),
            local_tasks(),
            found_tasks(),
            proof_tasks(frontier=True),
        )
        for section, tasks in zip(SECTIONS, plans, strict=True):
            old, planned = stored(options.root, section), list(tasks)
            due = [task for task in planned if section in options.only and options.match in task.key]
            due = [task for task in due if task.in_slice or not options.slice]
            rows = dict(old)
            for key, new in rerun(due, workers.jobs if section in SIDE_BY_SIDE else None):
                print(f"{section}: {key}: {new['status']} in {new['seconds']} s", flush=True)
                if new["status"] not in ("held", "proved", "killed", "equivalent", "found", "none"):
                    faults.append(f"{section}: {key} is {new['status']}")
                rows[key] = new | ({"seconds": old[key]["seconds"]} if options.check and key in old else {})
            results[section] = {key: rows[key] for key, *_ in planned if key in rows}
            if options.check:
                faults += [f"{section}: {key} has no stored result" for key, *_ in planned if key not in rows]

    wanted = files(options.root, results)
    changed = [path for path, text in wanted.items() if not path.exists() or path.read_text(encoding="utf-8") != text]
    generated = {*options.root.glob("results/counterexamples/*"), *options.root.glob("results/found/*.*")}
    stale = sorted(generated - set(wanted))
    if options.check:
        faults += [f"{path.relative_to(options.root)} differs" for path in (*changed, *stale)]
    else:
        for path in changed:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, wanted[path])
        for path in stale:
            path.unlink()
    print(
        "\n".join(faults) or ("The stored results are current." if options.check else f"Rewrote {len(changed)} files.")
    )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
