"""Times both oracles on gadgets, and on the tiny instances that exhaustive search gives them.

python -m benchmarks.gadgets [-o results/gadgets.json]

Each solve runs once. Its time includes building the model and checking the certificate.
"""

import argparse
import json
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from random import Random
from statistics import mean, median
from time import perf_counter, process_time
from typing import Any

import networkx as nx

import reductions
from benchmarks.measure import machine
from problems import (
    Clique,
    CliqueCover,
    Formula,
    Graph,
    HamiltonianPath,
    MulticoloredClique,
    MulticoloredIndependentSet,
    Problem,
    Sat,
    SetCover,
    VertexCover,
)
from solvers import solve

ORACLES = ("sat", "search")
TO_CYCLE = "vertex-cover-to-hamiltonian-cycle"
TO_PATH = "sat-to-directed-hamiltonian-path+directed-hamiltonian-path-to-hamiltonian-path"


def image(chain: str, source: Problem) -> Any:
    for name in chain.split("+"):
        source = reductions.get(name).construct(source)
    return source


def cycles(smallest: int, largest: int, every: int) -> Iterator[dict[str, Any]]:
    """The graphs up to isomorphism, or every so many of them, each with every k."""
    graphs = [Graph.from_networkx(graph) for graph in nx.graph_atlas_g() if smallest <= len(graph) <= largest]
    sources = [VertexCover(graph, k) for graph in graphs[::every] for k in range(graph.order + 1)]
    cases = [(solve(source).status, image(TO_CYCLE, source)) for source in sources]
    for solver in ORACLES:
        times: dict[str, list[float]] = {"yes": [], "no": []}
        for answer, target in cases:
            start = perf_counter()
            if (status := solve(target, solver).status) != answer:
                raise SystemExit(f"{solver} says {status} about the image of a {answer}-instance")
            times[answer].append(1000 * (perf_counter() - start))
        for answer, listed in times.items():
            yield {
                "sources": f"all up to {largest} vertices" if every == 1 else f"every {every}th of {largest} vertices",
                "solver": solver,
                "answer": answer,
                "count": len(listed),
                "median": round(median(listed), 2),
                "slowest": round(max(listed), 2),
            }


def opened(graph: Graph) -> Graph:
    """It has a Hamiltonian path iff the given graph has a Hamiltonian cycle."""
    v = graph.vertices[0]
    edges = [*graph.edges, ("start", v), ("end", "twin"), *(("twin", u) for u in graph.neighbors(v))]
    return Graph([*graph.vertices, "start", "twin", "end"], edges)


def path_gadgets() -> Iterator[tuple[str, Graph]]:
    for order, k in ((4, 2), (4, 3), (5, 3), (5, 4)):
        source = VertexCover(Graph.from_networkx(nx.complete_graph(order)), k)
        yield f"Vertex Cover of K{order}, k = {k}", opened(image(TO_CYCLE, source).graph)
    clauses = [[a, 2 * b, 3 * c] for a in (1, -1) for b in (1, -1) for c in (1, -1)]
    for count in (7, 8):
        yield f"3-SAT, {count} clauses", image(TO_PATH, Sat(Formula(3, clauses[:count]))).graph


def timed_path(graph: Graph, solver: str, seconds: float) -> dict[str, Any]:
    position = {v: i for i, v in enumerate(graph.vertices)}
    instance = HamiltonianPath(Graph(range(graph.order), [(position[u], position[v]) for u, v in graph.edges]))
    solve(HamiltonianPath(Graph("ab", ["ab"])), solver)  # loads the solver
    start = perf_counter()
    status = solve(instance, solver, time_limit=seconds).status
    return {"status": status, "seconds": round(perf_counter() - start, 4)}


def tiny() -> Iterator[dict[str, Any]]:
    """Microseconds per solve. A subclass has no tuned encoder or search, so it is solved by its model."""
    random = Random(0)

    def some(items: Any) -> list[Any]:
        return [item for item in items if random.random() < 0.5]

    def graph(order: int) -> Graph:
        return Graph(range(order), some(combinations(range(order), 2)))

    def colored() -> tuple[Any, ...]:
        return [[0, 1], [2, 3], [4, 5]], [(u, v) for u, v in some(combinations(range(6), 2)) if u // 2 != v // 2]

    for problem, fields in {
        SetCover: lambda: (range(4), {X: some(range(4)) for X in "ABCD"}, 2),
        Clique: lambda: (graph(7), random.randint(2, 5)),
        CliqueCover: lambda: (graph(6), 3),
        MulticoloredClique: colored,
        MulticoloredIndependentSet: colored,
        HamiltonianPath: lambda: (graph(7),),
    }.items():
        drawn, times = [fields() for _ in range(1000)], {}
        for solver in ORACLES:
            for how, kind in (("shipped", problem), ("model", type(problem.__name__, (problem,), {}))):
                times[f"{solver} {how}"] = round(mean(_cpu_time(kind(*one), solver) for one in drawn) * 1e6)
        yield {"problem": problem.name, "microseconds": times}


def _cpu_time(instance: Problem, solver: str) -> float:
    start = process_time()
    solve(instance, solver)
    return process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seconds", type=float, default=8, help="the time limit of each Hamiltonian Path run")
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()

    def paths() -> Iterator[dict[str, Any]]:
        for what, graph in path_gadgets():
            runs = {solver: timed_path(graph, solver, options.seconds) for solver in ORACLES}
            yield {"what": what, "vertices": graph.order, "runs": runs}

    data: dict[str, Any] = {"machine": machine(), "seconds": options.seconds}
    for key, rows in (("cycles", cycles(0, 5, 1)), ("cycles", cycles(7, 7, 50)), ("paths", paths()), ("tiny", tiny())):
        for row in rows:
            data.setdefault(key, []).append(row)
            print(json.dumps(row), flush=True)
    if options.output:
        options.output.write_text(json.dumps(data) + "\n")


if __name__ == "__main__":
    main()
