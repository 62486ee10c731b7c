"""Mutation testing of the code that decides a verdict. docs/internals.md says how to use it."""

import argparse
import ast
import gc
import os
import sys
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic, sleep

from scripts.mutation.mutants import Mutant, mutants_of
from scripts.mutation.sandbox import POLL_SECONDS, Sandbox, Test

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
COLUMNS = ("mutants", "killed", "timed out", "explained", "unexplained")


def explained_names() -> set[str]:
    """Each paragraph of each file is a reason in `#` lines, and then the mutants that it explains."""
    names = set()
    for file in (HERE / "survivors").glob("*.txt"):
        for paragraph in file.read_text(encoding="utf-8").strip().split("\n\n"):
            if not paragraph.startswith("# "):
                sys.exit(f"{file.name} gives no reason for: {paragraph}")
            names |= {line for line in paragraph.splitlines() if not line.startswith("#")}
    return names


def tests_for(mutant: Mutant, tests: list[Test], killers: set[str]) -> list[Test]:
    """The tests that can reach the mutant: quickest first. One that killed a neighbour counts as quicker."""
    reaching = [test for test in tests if test.has_children or mutant.line in test.lines[mutant.path]]
    is_traced = any(mutant.line in test.lines[mutant.path] for test in tests)  # an audit or profile hook is not
    return sorted(
        reaching if is_traced and not mutant.runs_on_import else tests,
        key=lambda test: test.seconds / (20 if test.name in killers else 1),
    )


def outcomes(mutants: list[Mutant], scope: dict[str, list[str]], boxes: list[Sandbox]) -> Iterator[tuple[Mutant, str]]:
    paths = sorted({mutant.path for mutant in mutants})
    surveyed = boxes[0].survey(sorted({tests for path in paths for tests in scope[path]}), paths)
    tests = {path: [test for test in surveyed if test.name.startswith(tuple(scope[path]))] for path in paths}
    gc.freeze()  # so that a fork's collector does not copy the libraries' pages
    for path in paths:  # a run that fails for another reason would seem to kill every mutant
        unchanged = ast.unparse(ast.parse((ROOT / path).read_text(encoding="utf-8")))
        boxes[0].start(path, unchanged, sorted(tests[path], key=lambda test: test.seconds))
        boxes[0].require_success()
    killers: dict[tuple[str, str], set[str]] = defaultdict(set)
    waiting, idle = mutants[::-1], list(boxes)
    running: dict[Sandbox, Mutant] = {}
    while waiting or running:
        while waiting and idle:
            box, mutant = idle.pop(), waiting.pop()
            chosen = tests_for(mutant, tests[mutant.path], killers[mutant.path, mutant.function])
            box.start(mutant.path, mutant.source, chosen)
            running[box] = mutant
        sleep(POLL_SECONDS)
        for box, mutant in list(running.items()):
            if outcome := box.outcome():
                if outcome == "killed":
                    killers[mutant.path, mutant.function].add(box.last_test())
                del running[box]
                idle.append(box)
                yield mutant, outcome


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="files that scope.toml lists (default: all)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--again", type=Path, metavar="LOG", help="only the mutants that this earlier output names")
    options, began = parser.parse_args(), monotonic()
    settings = tomllib.loads((HERE / "scope.toml").read_text(encoding="utf-8"))
    scope, only = settings["tests"], settings.get("only", {})
    files, explained = options.files or list(scope), explained_names()
    if unknown := [path for path in files if path not in scope]:
        parser.error(f"list {', '.join(unknown)} in scripts/mutation/scope.toml first")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    mutants = [mutant for path in files for mutant in mutants_of(path, (ROOT / path).read_text(encoding="utf-8"))]
    mutants = [mutant for mutant in mutants if mutant.function.startswith(tuple(only.get(mutant.path, [""])))]
    mutants = [mutant for mutant in mutants if mutant.function.rpartition(".")[2] not in settings["never"]]
    stale = {name for name in explained if name.split()[0] in files or name.split()[0] not in scope}
    stale -= {mutant.name for mutant in mutants}
    if options.again:
        log = options.again.read_text(encoding="utf-8")
        mutants = [mutant for mutant in mutants if f"{mutant.name}\n" in log]

    counts: dict[str, Counter[str]] = {path: Counter() for path in files}
    with TemporaryDirectory(prefix="mutation-") as folder:
        boxes = [Sandbox(ROOT, Path(folder, str(i)).resolve()) for i in range(options.jobs)]
        try:
            for mutant, outcome in outcomes(mutants, scope, boxes) if mutants else ():
                if outcome == "survived":
                    outcome = "explained" if mutant.name in explained else "unexplained"
                elif mutant.name in explained:
                    stale.add(mutant.name)
                if outcome in ("unexplained", "timed out"):
                    print(f"{outcome}, line {mutant.line}: {mutant.name}", flush=True)
                counts[mutant.path].update(["mutants", outcome])
        finally:
            for box in boxes:
                box.stop()

    for name in sorted(stale):
        print(f"stale explanation: {name}")
    total = sum(counts.values(), Counter[str]())
    print(" " * 36 + "".join(f"{column:>13}" for column in COLUMNS))
    for path, count in [*counts.items(), (f"total, in {monotonic() - began:.0f} s", total)]:
        print(f"{path:36}" + "".join(f"{count[column]:13}" for column in COLUMNS))
    return 1 if stale or total["unexplained"] else 0


if __name__ == "__main__":
    sys.exit(main())
