"""The BNSL solvers by name: what each one fits, what it costs, and which one `auto` picks."""

from collections.abc import Callable
from dataclasses import dataclass
from math import comb, prod
from sys import getsizeof

from problems import MORAL, Forest, Instance, Treewidth
from problems.bnsl.measures import budget, entry_count, scores_are_equal, shape, superstructure_cover
from solvers.ilp import size as ilp_size
from solvers.runtime import memory
from solvers.sat import size as sat_size


def _n(instance: Instance) -> int:
    return len(instance.scores)


def _networks(instance: Instance) -> int:
    return prod(len(f) + 1 for f in instance.scores.values())


def _colors(instance: Instance) -> int:
    return min(2 * budget(instance), 2 * sum(max(map(len, f)) for f in instance.scores.values() if f), _n(instance))


def _deletion_sets(instance: Instance) -> int:
    return comb(_n(instance), min(budget(instance), _n(instance)))


def _feedback_edges_steps(instance: Instance) -> int:
    choosers = len(superstructure_cover(instance)) * (budget(instance) + 2) + budget(instance)
    return min((entry_count(instance) + 1) ** min(choosers, 40), _networks(instance))


def _has_shape(*shapes: str) -> Callable[[Instance], bool]:
    return lambda instance: shape(instance) in shapes


def _is_moral_forest(instance: Instance) -> bool:
    constraint = instance.constraint
    return bool(constraint and (constraint.graph, constraint.graph_class, constraint.k) == (MORAL, Forest(), 0))


def _subset_dp_bytes(instance: Instance) -> int:
    total = sum(max(f.values(), default=0) for f in instance.scores.values())
    word, number = (4, 0) if total < 2**31 else (8, 0) if total < 2**63 else (8, 2 * getsizeof(total))
    return (word * (_n(instance) + 2) // 2 + 12 + number) << min(_n(instance), 200)


def _color_table_bytes(instance: Instance) -> int:
    return 40 * (min(budget(instance), _n(instance) ** 2) + 3) << min(_colors(instance), 200)


def _color_family_bytes(instance: Instance) -> int:
    q = min(_colors(instance), 200)
    return _color_table_bytes(instance) + 24 * q * max(comb(min(_n(instance), q * q), q), 10**6)


@dataclass(frozen=True)
class Solver:
    name: str
    module: str
    """Loaded only when the solver runs. It has a function `maximize`."""
    problem: str = "any constraint"
    fits: Callable[[Instance], bool] = lambda instance: True
    steps: Callable[[Instance], int] | None = None
    """For an exact algorithm of the paper, a rough count of its steps before pruning."""
    memory: Callable[[Instance], int] = lambda instance: 0
    local_rounds: int | None = None
    """Before a long run, the local search makes its start and so many rounds. That gives a network to show or beat."""

    def refusal(self, instance: Instance) -> str | None:
        if not self.fits(instance):
            return f"{self.name} solves {self.problem}, but the constraint here is {instance.constraint or 'none'}"
        if self.name == "sat":
            return sat_size.refusal(instance)
        if not memory.fits(self.memory(instance)):
            return f"{self.name} would need {memory.shortage()}"
        return None


_SETS_PER_ENTRY = {"moral:edgeless+kv": (300, 80), "skeleton:edgeless+kv": (10, 10), "moral:degree-1+kv": (30, 8)}
"""The second is for few rivals per vertex, with which the integer program's relaxation is nearly integral."""
_FEW_ARCS = "skeleton:edgeless+ke"
SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("search", "solvers.search.branch_and_bound"),
        Solver("sat", "solvers.sat.oracle"),
        Solver("ilp", "solvers.ilp.phases"),
        Solver(
            "subset-dp",
            "solvers.paper.subset_dp",
            "BNSL without a constraint",
            _has_shape("none"),
            lambda i: 1 << min(_n(i), 200),
            _subset_dp_bytes,
            local_rounds=0,
        ),
        Solver(
            "vertex-cover",
            "solvers.paper.vertex_cover",
            "skeleton:edgeless+kv and moral:edgeless+kv",
            _has_shape("skeleton:edgeless+kv", "moral:edgeless+kv"),
            lambda i: _deletion_sets(i) << min(budget(i), _n(i)),
            lambda i: 8 * _n(i) ** 2 * (min(budget(i), _n(i)) + 1),
        ),
        Solver(
            "dissociation",
            "solvers.paper.dissociation",
            "moral:degree-1+kv",
            _has_shape("moral:degree-1+kv"),
            lambda i: _deletion_sets(i) * _n(i) << min(budget(i), _n(i)),
            lambda i: max(8 * _n(i) ** 2 * (min(budget(i), _n(i)) + 5), 100 << min(3 * budget(i), _n(i), 200)),
            local_rounds=1,
        ),
        Solver(
            "acyclic-dp",
            "solvers.paper.acyclic_dp",
            f"{_FEW_ARCS} with an acyclic superstructure",
            lambda i: shape(i) == _FEW_ARCS and i.has_acyclic_superstructure(),
            lambda i: entry_count(i) * min(budget(i), _n(i) ** 2),
            lambda i: 40 * _n(i) * min(budget(i), sum(max(map(len, f)) for f in i.scores.values() if f)),
            local_rounds=0,
        ),
        Solver(
            "color-coding",
            "solvers.paper.color_coding",
            _FEW_ARCS,
            _has_shape(_FEW_ARCS),
            lambda i: comb(_n(i), _colors(i)) * (entry_count(i) + 1) << min(_colors(i), 200),
            _color_family_bytes,
        ),
        Solver(
            "color-coding-random",
            "solvers.paper.color_coding",
            _FEW_ARCS,
            _has_shape(_FEW_ARCS),
            memory=_color_table_bytes,
        ),
        Solver(
            "edge-enumeration",
            "solvers.paper.edge_enumeration",
            "moral:edgeless+ke",
            _has_shape("moral:edgeless+ke"),
            lambda i: min((entry_count(i) + 1) ** min(budget(i), 20), _networks(i)),
        ),
        Solver(
            "branching",
            "solvers.paper.branching",
            "moral:forest+0e",
            _is_moral_forest,
            lambda i: _n(i) * entry_count(i),
            local_rounds=0,
        ),
        Solver(
            "feedback-edges",
            "solvers.paper.feedback_edges",
            "moral:forest+ke",
            _has_shape("moral:forest+ke"),
            _feedback_edges_steps,
            lambda i: 160 * _n(i) ** 2,
        ),
        Solver("local", "solvers.local.search"),
    )
}


def paper_algorithms(instance: Instance, steps: int) -> list[str]:
    """The exact algorithms of the paper that fit the instance and take at most about so many steps."""
    return [s.name for s in SOLVERS.values() if s.steps and not s.refusal(instance) and s.steps(instance) <= steps]


def choose(instance: Instance) -> str:
    """What `auto` runs first. The cut-offs come from docs/performance.md."""
    n, k = _n(instance), budget(instance)

    def can_run(name: str) -> bool:
        return SOLVERS[name].refusal(instance) is None

    for polynomial in ("branching", "acyclic-dp"):
        if can_run(polynomial):
            return polynomial
    if n <= 18 and can_run("subset-dp"):
        return "subset-dp"
    is_decision = instance.threshold is not None
    if is_decision and scores_are_equal(instance) and can_run("sat"):
        return "sat"  # equal scores leave bounds nothing to tell apart
    if n <= 6:
        return "search"
    has_treewidth = instance.constraint and isinstance(instance.constraint.graph_class, Treewidth)
    if has_treewidth and n <= 13 and _networks(instance) <= 10**9:
        return "search"  # the relaxation of an elimination order bounds next to nothing
    # The paper's algorithms pay per deletion set, and the integer program per score entry.
    for name in ("vertex-cover", "dissociation"):
        if can_run(name):
            sets_per_entry = _SETS_PER_ENTRY[shape(instance)][entry_count(instance) < 10 * n]
            if k <= 1 or _deletion_sets(instance) << min(k, n) <= sets_per_entry * entry_count(instance):
                return name
    return "color-coding" if n <= 8 and can_run("color-coding") and _colors(instance) == n else "ilp"


def fitting(instance: Instance) -> str:
    """A solver to recommend. `choose` may name `ilp` for its greedy start alone, which needs no program."""
    name = choose(instance)
    return "search" if name == "ilp" and not ilp_size.fits(instance) else name
