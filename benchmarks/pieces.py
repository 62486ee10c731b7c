"""Times `table` on pieces of 40 vertices with 6 terminals, and the finder on gates and crossings. It uses one core.

python -m benchmarks.pieces [-o results/pieces.json]
"""

import argparse
import json
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, permutations, product
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter
from typing import Any

import problems
from benchmarks.measure import machine
from problems import Coloring, Digraph, Graph, IndependentSet, Problem
from verify import find_gadget, table

_GIVE_UP = 20  # seconds, for one table


def pieces(edge_count: int) -> Iterator[Problem]:
    random = Random(edge_count)
    edges = random.sample(list(combinations(range(40), 2)), edge_count)
    graph = Graph(range(40), edges)
    for sized in (problems.VertexCover, problems.IndependentSet, problems.DominatingSet, problems.FeedbackVertexSet):
        yield sized(graph, None)
    yield Coloring(graph, 3)
    yield problems.MaxCut(graph)
    yield problems.Qubo([(u, v, random.randint(-9, 9)) for u, v in [*edges, *((v, v) for v in range(40))]])
    yield problems.FeedbackArcSet(Digraph(range(40), [random.choice([e, e[::-1]]) for e in edges]), None)


def gates() -> Iterator[tuple[bool, ...]]:
    """One function of three inputs per class under permuting them, and exchanging true and false."""
    rows = list(product((0, 1), repeat=3))
    seen: set[tuple[bool, ...]] = set()
    for outputs in product((False, True), repeat=8):
        if outputs not in seen:
            yield outputs
        for order, flip in product(permutations(range(3)), (0, 1)):
            seen.add(tuple(outputs[rows.index(tuple(row[i] ^ flip for i in order))] for row in rows))


def is_allowed(outputs: tuple[bool, ...], a: int, b: int, c: int, true: int, false: int, neither: int) -> bool | None:
    if len({true, false, neither}) < 3:
        return False
    return None if neither in (a, b, c) else outputs[4 * (a == true) + 2 * (b == true) + (c == true)]


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    start = perf_counter()
    return call(), perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()
    tables: dict[str, dict[int, float | None]] = {}
    for edge_count in (60, 100, 200):
        for piece in pieces(edge_count):
            found, seconds = timed(partial(table, piece, range(6), time_limit=_GIVE_UP))
            tables.setdefault(piece.name, {})[edge_count] = seconds if found.status == "complete" else None
    searches = (partial(is_allowed, outputs) for outputs in gates())
    runs = [timed(partial(find_gadget, claim, Coloring, "abcTFN", parameter=3, max_inner=5)) for claim in searches]
    crossover = partial(find_gadget, lambda a, b, c, d: (a, b) == (c, d), Coloring, "abcd", parameter=3)
    crossed = table(IndependentSet(Graph("abcd", ["ac", "bd"]), None), "abcd")
    groups = {
        "three-input gates for 3-colouring": [run for run in runs if run[0].status == "found"],
        "such gates that need more than 5": [run for run in runs if run[0].status == "none"],
        "a planar, symmetric crossover for 3-colouring": [timed(partial(crossover, planar=True, symmetric=True))],
        "a planar crossing for Independent Set": [timed(partial(find_gadget, crossed, planar=True, time_limit=600))],
    }
    finds = [
        {
            "what": what,
            "runs": len(group),
            "inner": max(found.inner or 0 for found, _ in group) or None,
            "median": median(seconds for _, seconds in group),
            "slowest": max(seconds for _, seconds in group),
        }
        for what, group in groups.items()
        if group
    ]
    data = json.dumps({"machine": machine(), "give_up": _GIVE_UP, "tables": tables, "finds": finds})
    print(data)
    if options.output:
        options.output.write_text(data + "\n")


if __name__ == "__main__":
    main()
