"""The SAT encoding of BNSL.

takes[v, i]: v takes its i-th choice of parents. It implies the arcs, for acyclicity, and the edges, for the
constraint. A vertex may make several choices; the network then keeps the best, which only removes arcs.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from problems import COPARENT, SKELETON, ComponentOrder, Constraint, Instance, Solution, Vertex, edge
from problems.bnsl.scores import EMPTY
from solvers.sat.acyclicity import forbid_cycles
from solvers.sat.crowding import Family, require_enough_members
from solvers.sat.formula import TRUE, Formula
from solvers.sat.sparsity import require_sparse
from solvers.sat.threshold import require_score


class Choice(NamedTuple):
    """A parent set. It is available if all `guards` are true; a parent belongs to it if its literal is."""

    score: int
    parents: dict[int, int]
    guards: tuple[int, ...] = ()


def choices_of(instance: Instance) -> list[list[Choice]]:
    """Per vertex: no parents, and each parent set that scores more than that."""
    position = {v: i for i, v in enumerate(instance.scores)}
    choices = []
    for listed in instance.scores.values():
        alone = listed.get(EMPTY, 0)
        choices.append([Choice(alone, {})])
        for parents, score in listed.items():
            if score > alone:
                choices[-1].append(Choice(score, dict.fromkeys(sorted([position[u] for u in parents]), TRUE)))
    return choices


class NetworkEncoding:
    """The clauses for: a DAG that obeys the constraint scores at least the threshold."""

    def __init__(
        self,
        formula: Formula,
        vertices: Sequence[Vertex],
        choices: Sequence[Sequence[Choice]],
        constraint: Constraint | None,
        threshold: int,
    ) -> None:
        self.vertices, self.choices, self.constraint = vertices, choices, constraint
        self.takes = takes = formula.group("takes")
        arcs: dict[tuple[int, int], list[list[int]]] = {}
        scored = []
        for v, listed in enumerate(choices):
            if len(listed) == 1 and not listed[0].score:
                continue
            formula.tick()
            scored.append([(choice.score, takes[v, i]) for i, choice in enumerate(listed)])
            formula.add([literal for _, literal in scored[-1]])
            for (_, taken), (_, parents, guards) in zip(scored[-1], listed, strict=True):
                for guard in guards:
                    formula.add([-taken, guard])
                for u, belongs in parents.items():
                    arcs.setdefault((u, v), []).append([-taken] if belongs == TRUE else [-taken, -belongs])
        require_score(formula, scored, threshold)

        reaches = formula.group("reaches")
        forbid_cycles(formula, arcs, reaches)
        formula.clauses += [[*unless, reaches[arc]] for arc in arcs if arc in reaches for unless in arcs[arc]]

        if constraint:
            edges = formula.group("edge")
            if constraint.graph != COPARENT:
                for (u, v), reasons in arcs.items():
                    present = edges[(u, v) if u < v else (v, u)]
                    formula.clauses += [[*unless, present] for unless in reasons]
            if constraint.graph != SKELETON:
                for (v, i), taken in takes.items():
                    formula.tick()
                    for (u, has_u), (w, has_w) in combinations(choices[v][i].parents.items(), 2):
                        absent = [] if has_u == has_w == TRUE else [-has_u, -has_w]
                        formula.add([-taken, *absent, edges[u, w]])
            self._witness = require_sparse(formula, edges, constraint)
            may_count = constraint.graph != COPARENT and not constraint.k and not formula.for_proof
            if may_count and isinstance(constraint.graph_class, ComponentOrder):
                gain = threshold - sum([listed[0].score for listed in choices])
                require_enough_members(formula, self._families(), constraint.graph_class.order, gain)

    def _families(self) -> list[Family]:
        """The choices that score more than their vertex's first one."""
        families = []
        for (v, i), taken in self.takes.items():
            score, parents, _ = self.choices[v][i]
            if (gain := score - self.choices[v][0].score) > 0:
                families.append(Family(taken, gain, (v, *parents), list(parents.values()).count(TRUE)))
        return families

    def taken(self, model: set[int]) -> dict[int, int]:
        """Per vertex, the number of the best choice that it makes."""
        made = sorted(self.takes.true_in(model), key=lambda pair: self.choices[pair[0]][pair[1]].score)
        return dict(sorted(dict(made).items()))

    def solution(self, model: set[int]) -> Solution:
        name = self.vertices
        parents = {
            name[v]: [name[u] for u, belongs in self.choices[v][i].parents.items() if belongs in model]
            for v, i in self.taken(model).items()
        }
        if not self.constraint:
            return Solution(parents)
        vertices, pairs, order = self._witness(model)
        edges = {edge(name[u], name[v]) for u, v in pairs}
        if edges:
            edges &= Solution(parents).edges(self.constraint.graph)
        # Vertices that can have no edge are not in the encoded order.
        full_order = None if order is None else dict.fromkeys([*(name[v] for v in order), *name])
        return Solution(parents, [*(name[v] for v in vertices), *edges], full_order)
