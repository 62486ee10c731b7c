"""What easier problems tell `auto`: a relaxation gives a bound, and a restriction gives a network."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib import import_module

from problems import MORAL, VERTICES, Constraint, Forest, Instance, LimitError, Treewidth, Vertex
from problems.bnsl.measures import shape
from problems.bnsl.scores import ParentSet
from solvers.ilp.ascent import Ascent
from solvers.local.candidates import FINE
from solvers.local.search import LocalSearch
from solvers.portfolio.catalog import SOLVERS
from solvers.runtime.progress import Deadline, Incumbent, OutOfTime, Reached, WithChore
from solvers.runtime.result import Unfit
from solvers.score_table import Table


def bound_by_clusters(table: Table, best: Incumbent, deadline: Deadline) -> None:
    with suppress(OutOfTime), best.turn_of("ilp", deadline):
        ascent = Ascent(table.relaxed().options, best.tick)
        for _ in ascent.clusters():
            best.tighten(ascent.bound)


def bound_by_deletion_sets(table: Table, best: Incumbent, deadline: Deadline) -> None:
    """The first step of Theorem 6 or 17 gives a far better bound than `ilp` has at first."""

    def stop_once_bounded() -> None:
        if best.prover == best.solver:  # it has tightened the bound
            raise OutOfTime

    for solver in (SOLVERS[name] for name in ("vertex-cover", "dissociation")):
        if not solver.refusal(table.instance):
            clock = WithChore(deadline, stop_once_bounded, deadline.remaining() / 5, 0)
            with suppress(OutOfTime), best.turn_of(solver.name, clock):
                import_module(solver.module).maximize(table, best)
                best.tighten(best.to_beat)


def relax(table: Table, best: Incumbent, local: LocalSearch, deadline: Deadline) -> None:
    """Solve without the constraint. That bounds the gain, and an optimum that happens to obey it ends the search."""
    from solvers.ilp import phases

    def pass_on(*_: int) -> None:
        best.tighten(loose.bound)
        best.estimate(loose.shown_bound)

    table = table.relaxed()
    loose = Incumbent(table.instance, deadline, pass_on, best.empty_score + best.least)
    loose.may_round = best.may_round
    with suppress(Reached, OutOfTime, Unfit, MemoryError), best.turn_of("ilp"):
        loose.offer(local.dag[0] >> FINE, partial(local.candidates.solution, local.dag[1]))
        phases.maximize(table, loose)
        if loose.tolerance:
            best.nearly_best = loose.gain, loose.gain + loose.tolerance
        else:
            best.tighten(loose.to_beat)
    best.stop_if_settled()
    if loose.network:
        with best.turn_of("ilp"):
            local.adopt(loose.network())


def restrict(table: Table, best: Incumbent, local: LocalSearch, deadline: Deadline) -> None:
    """Solve under a stricter constraint for which the paper has a quick algorithm."""
    if not (found := _stricter(table.instance)):
        return
    solver, constraint = found
    table = table.under(constraint)
    strict = Incumbent(replace(table.instance, threshold=None), deadline)
    if not SOLVERS[solver].refusal(table.instance):
        with suppress(Reached, OutOfTime):
            import_module(SOLVERS[solver].module).maximize(table, strict)
    if strict.network:
        with best.turn_of(solver):
            local.adopt(strict.network())


def meet_needs(best: Incumbent, local: LocalSearch, deadline: Deadline) -> None:
    """If no allowed network is known, ask for one in which only the vertices that need parents have any.

    Every constraint is monotone. So their minimal parent sets will do, and a no holds for the whole instance.
    """
    from solvers.sat import oracle

    instance, scores = local.candidates.instance, local.candidates.instance.scores
    if best.gain >= scores.least_allowed:
        return
    needs: dict[Vertex, dict[ParentSet, int]] = {v: {} for v in scores}
    with suppress(Reached, OutOfTime, Unfit, LimitError, MemoryError):
        for v in scores.need_parents:
            for parents in sorted(scores[v], key=len):
                deadline.tick()
                if not any(smaller < parents for smaller in needs[v]):
                    needs[v][parents] = 1
        question = Instance(needs, instance.constraint, len(scores.need_parents))
        found = Incumbent(question, deadline)
        with suppress(Reached):
            oracle.maximize(question, found)
        with best.turn_of("sat"):
            if found.network and found.gain == question.threshold:
                best.offer(instance.score(network := found.network()), lambda: network)
                local.adopt(network)
            else:
                best.tighten(scores.least_allowed - 1)
    best.stop_if_settled()


def _stricter(instance: Instance) -> tuple[str, Constraint] | None:
    constraint = instance.constraint
    graph_class = constraint.graph_class if constraint else Forest()
    if isinstance(graph_class, Forest | Treewidth) and graph_class != Treewidth(0):
        return "branching", Constraint(MORAL, Forest())
    if not (constraint and constraint.k and constraint.deletion == VERTICES):
        return None
    if shape(instance) == "moral:degree-1+kv":
        return "dissociation", replace(constraint, k=1)
    return "vertex-cover", Constraint.parse("moral:vertex-cover=1")
