"""Times the oracles for models. The modes are:

images   `auto` against CP-SAT on one thread
small    both oracles on models of 16 yes/no decisions
second   `search` against `sat` on supersequences, blocks and forests
verify   whole runs of `bnsl verify` on benchmarks/published.py
search   whole runs of `bnsl search` on reductions of the paper

python -m benchmarks.oracles [MODE ...] [-o results/oracles.json]

A mode that is left out keeps what the file has. Times of solvers are processor seconds.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, combinations_with_replacement
from pathlib import Path
from random import Random
from time import perf_counter, process_time
from typing import Any

from benchmarks import published
from benchmarks.images import Image, pair
from benchmarks.measure import machine
from problems import Graph, Problem
from problems.base import model_of
from problems.model import Model
from solvers import solve

Row = dict[str, Any]
LIMIT = 1  # second, for CP-SAT
PATIENCE = 15  # for `search`, in multiples of the time of `sat`
IMAGES = {
    "knapsack": (6, 9, 14),
    "program": (5, 8),
    "tour": (4, 5, 6),
    "supersequence": (5, 6, 7),
    "blocks": (6, 8),
    "forests": (4, 8),
    "twins": (40,),
    "sat-to-clique": (5,),
    "sat-to-coloring": (20,),
    "sat-to-subset-sum": (3,),
    "sat-to-exact-cover": (20,),
    "sat-to-directed-hamiltonian-path": (4,),
    "clique-to-vertex-cover": (50,),
    "vertex-cover-to-dominating-set": (30,),
    "vertex-cover-to-feedback-arc-set": (16,),
    "vertex-cover-to-hamiltonian-cycle": (10,),
}
SECOND = {"supersequence": (6, 7), "blocks": (8, 9), "forests": (20, 30)}
SEARCHES = {"clique": 6, "hamiltonian-path/moral": 7}


def _processor_time() -> float:
    """A large formula is solved in a child."""
    times = os.times()
    return process_time() + times.children_user + times.children_system


def timed(instance: Problem, solver: str, seconds: float, answer: str) -> Row:
    """With building the model and checking the certificate."""
    start = _processor_time()
    result = solve(instance, solver, time_limit=seconds)
    return checked(result.solver, result.status, _processor_time() - start, answer)


def checked(solver: str, status: str, seconds: float, answer: str) -> Row:
    if status not in (answer, "unknown"):
        raise SystemExit(f"{solver} says {status} about a {answer}-instance")
    return {"solver": solver, "finished": status == answer, "seconds": round(seconds, 4)}


def described(image: Image) -> Row:
    return {"construction": image.construction, "source": image.source, "answer": image.answer}


def images() -> Iterator[Row]:
    from benchmarks import cp_sat

    for image in (image for name, sizes in IMAGES.items() for n in sizes for image in pair(name, n)):
        model = model_of(image.instance)
        theirs = checked("CP-SAT", *cp_sat.decide(model, LIMIT), image.answer)
        runs = {"auto": timed(image.instance, "auto", 10 * LIMIT, image.answer), "CP-SAT": theirs}
        yield described(image) | {"variables": len(model.ranges), "runs": runs}


@dataclass(frozen=True)
class Sixteen(Problem):
    """The least cost of a subset of 16 items, for costs of several kinds."""

    kind: str
    bound: int | None = None

    def model(self, m: Model) -> Any:
        random, x = Random(0), m.subset(range(16))

        def weighted(size: int, largest: int) -> Any:
            products = combinations_with_replacement(x, size)
            return m.sum(random.randint(-largest, largest) * m.all(product) for product in products)

        graph = Graph(range(16), [pair for pair in combinations(range(16), 2) if random.random() < 0.25])
        if self.kind == "a connected QUBO":
            m.connected(graph, x)
        if self.kind == "an acyclic QUBO":
            m.acyclic(graph, x)
        costs = {
            "a QUBO with 100 bits": lambda: weighted(2, 2**100),
            "a cubic sum": lambda: weighted(3, 1000),
            "a squared sum": lambda: (weighted(1, 10**6) - 12345) ** 2,
            "a largest cut": lambda: -m.sum(x[u] ^ x[v] for u, v in combinations(range(16), 2)),
            "the largest of 8 sums": lambda: m.max(abs(weighted(1, 10**6) - 10**6) for _ in range(8)),
        }
        m.minimize(costs.get(self.kind, lambda: weighted(2, 1000))(), at_most=self.bound)
        return x


def small() -> Iterator[Row]:
    """Each at its optimum and just beyond."""
    kinds = ("a QUBO", "a QUBO with 100 bits", "a connected QUBO", "an acyclic QUBO", "a cubic sum", "a squared sum")
    for kind in (*kinds, "a largest cut", "the largest of 8 sums"):
        least = solve(Sixteen(kind), "search").value
        assert least is not None
        for answer, bound in (("yes", least), ("no", least - 1)):
            instance = replace(Sixteen(kind), bound=bound)
            runs = {solver: timed(instance, solver, 10, answer) for solver in ("sat", "search")}
            yield {"what": kind, "answer": answer, "runs": runs}


def second() -> Iterator[Row]:
    """Those that take `sat` from 0.1 to 1.2 seconds."""
    for image in (image for name, sizes in SECOND.items() for n in sizes for image in pair(name, n, seed=1)):
        first = timed(image.instance, "sat", 1.2, image.answer)
        if first["finished"] and first["seconds"] >= 0.1:
            runs = {"sat": first, "search": timed(image.instance, "search", PATIENCE * first["seconds"], image.answer)}
            yield described(image) | {"runs": runs}


def command(*arguments: object) -> Row:
    start = perf_counter()
    words = [sys.executable, "-m", "bnsl_hardness", *map(str, arguments), "--json"]
    report = json.loads(subprocess.run(words, capture_output=True, check=False).stdout.splitlines()[0])
    return {"status": report["status"], "instances": report["instances"], "seconds": round(perf_counter() - start, 1)}


def verify() -> Iterator[Row]:
    for repair in published.REPAIRS:
        yield {"construction": repair.name} | command("verify", f"{published.__file__}:{repair.name}")


def search() -> Iterator[Row]:
    for name, size in SEARCHES.items():
        yield {"reduction": name, "size": size} | command("search", name, "--max-size", size, "--jobs", 1)


def main() -> None:
    modes = {mode.__name__: mode for mode in (images, small, second, verify, search)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("modes", nargs="*", metavar="MODE", help="by default all")
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()
    if unknown := set(options.modes) - set(modes):
        parser.error(f"there is no mode {min(unknown)}")
    data = json.loads(options.output.read_text()) if options.output and options.output.exists() else {}
    for image in pair("knapsack", 4):  # loads the solvers
        solve(image.instance)
    for name in options.modes or modes:
        data[name] = []
        for row in modes[name]():
            data[name].append(row)
            print(json.dumps(row), flush=True)
        if options.output:
            data |= {"machine": machine(), "seconds": LIMIT, "patience": PATIENCE}
            options.output.write_text(json.dumps(data) + "\n")


if __name__ == "__main__":
    main()
