"""Tries the laws of a proved reduction on random sources, small and large, with their parameters at the boundary."""

from itertools import combinations, permutations

from problems import Digraph, Formula, Graph, MaxCut
from problems.shapes.anatomy import anatomy
from problems.shapes.graphs import DigraphShape
from solvers import solve
from verify import check_laws


def random_fields(problem, random, size):
    if problem.clause_widths:
        n = random.randint(1, max(size // 2, 1))
        widths = random.choices(problem.clause_widths, k=random.randint(0, size))
        clauses = [[random.choice((1, -1)) * random.randint(1, n) for _ in range(width)] for width in widths]
        return [Formula(n + random.randint(0, 1), clauses + random.sample(clauses, len(clauses) // 3))]
    is_directed = isinstance(anatomy(problem).carriers[0], DigraphShape)
    pairs = (permutations if is_directed else combinations)(range(size), 2)
    density = random.choice((0.3, 0.6, 0.9)) * min(1, 4 / max(size, 1))
    graph = (Digraph if is_directed else Graph)(range(size), [pair for pair in pairs if random.random() < density])
    return [graph, None] if problem is MaxCut else [graph]


def sources_of(problem, random, size):
    fields = (
        random_fields(problem, random, size)
        if size
        else [Formula(0)]
        if problem.clause_widths
        else random_fields(problem, random, 0)
    )
    if not anatomy(problem).parameters:
        return [problem(*fields)]
    best = solve(problem(*fields, None)).value
    return [problem(*fields, k) for k in ([0, 50] if best is None else [best - 1, best, best + 1, best + 9]) if k >= 0]


def assert_laws_hold(reduction, random, sources, largest=5):
    """Returns how many sources were decided."""
    held = 0
    for size in [0, *(random.randint(1, largest) for _ in range(sources))]:
        for source in sources_of(reduction.source, random, size):
            verdict = check_laws(reduction, source, time_limit=2, budget=0.01)
            assert not verdict.failed, verdict
            held += verdict.status == "held"
    assert held
    return held
