"""The SAT encoding of BNSL. Vertices are numbered from 0, and takes[v, i] says that v takes its i-th choice.

    takes[v, 0] ∨ takes[v, 1] ∨ ...     for each vertex v
    takes[v, i] → guard                 for each guard of the choice
    takes[v, i] → reaches[u, v]         for each parent u in it
    takes[v, i] → edge[u, v]            the same, in the skeleton and the moral graph
    takes[v, i] → edge[u, w]            for any two parents u and w in it, in the moral and the coparent graph

Then the choices score at least t, `reaches` has no cycle, and `edge` obeys the constraint.
A vertex may make several choices; the network then keeps the best, which only removes arcs.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any, NamedTuple, TypeAlias

from problems import COPARENT, SKELETON, ComponentOrder, Constraint, InputError, Instance, Solution, Vertex, edge
from problems.bnsl.scores import EMPTY
from problems.vertices import unique_names
from solvers.sat.acyclicity import forbid_cycles
from solvers.sat.binary import Terms
from solvers.sat.crowding import Family, require_enough_members
from solvers.sat.formula import TRUE, Clause, Formula, Group
from solvers.sat.sparsity import Pair, require_sparse
from solvers.sat.threshold import require_score

Namer: TypeAlias = Callable[[str, tuple[Any, ...]], list[Any]]
"""From the name of a group and the parts of a variable's key, to the names that a reader knows them by."""


class Choice(NamedTuple):
    """A parent set. It is available if all `guards` are true; a parent belongs to it if its literal is.

    Only `prove`, whose formula covers many instances at once, has guards, and literals other than TRUE.
    """

    score: int
    parents: dict[int, int]
    guards: tuple[int, ...] = ()


def encode(formula: Formula, instance: Instance) -> Callable[[set[int]], Solution]:
    """Write the clauses for an instance, and return how to read its solution from a model."""
    if instance.threshold is None:
        raise InputError("a formula asks a yes/no question, so the instance needs a threshold")
    choices = choices_of(instance)
    return NetworkEncoding(formula, instance.vertices, choices, instance.constraint, instance.threshold).solution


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


def namer(instance: Instance) -> Namer:
    """The keys are numbers of vertices, except that `takes` has the number of a choice, which stands for parents."""
    names = list(unique_names(instance.vertices).values())
    choices = choices_of(instance)

    def names_of(group: str, parts: tuple[int, ...]) -> list[Any]:
        if group == "takes":
            v, i = parts
            return [names[v], [names[u] for u in choices[v][i].parents]]
        return [names[v] for v in parts]

    return names_of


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
        self.takes = formula.group("takes")
        self._arcs: dict[Pair, list[Clause]] = {}
        """Per arc, the start of a clause for each choice that has it: if it is taken, and the parent belongs."""
        scored = []
        for v, listed in enumerate(choices):
            if len(listed) != 1 or listed[0].score != 0:  # otherwise v has nothing to choose or to add
                scored.append(self._choose(formula, v))
        require_score(formula, scored, threshold)

        reaches = formula.group("reaches")
        forbid_cycles(formula, self._arcs, reaches)
        for arc, reasons in self._arcs.items():
            if arc in reaches:
                formula.clauses += [[*unless, reaches[arc]] for unless in reasons]

        if constraint:
            self._witness = require_sparse(formula, self._edges(formula, constraint.graph), constraint)
            families_are_connected = constraint.graph != COPARENT and constraint.k == 0
            if isinstance(constraint.graph_class, ComponentOrder) and families_are_connected and not formula.for_proof:
                gain = threshold - sum([listed[0].score for listed in choices])
                require_enough_members(formula, self._families(), constraint.graph_class.order, gain)

    def _choose(self, formula: Formula, v: int) -> Terms:
        """v makes a choice that is available. Returns each choice's score and literal."""
        formula.tick()
        scored = [(choice.score, self.takes[v, i]) for i, choice in enumerate(self.choices[v])]
        formula.add([taken for _, taken in scored])
        for (_, taken), choice in zip(scored, self.choices[v], strict=True):
            for guard in choice.guards:
                formula.add([-taken, guard])
            for u, belongs in choice.parents.items():
                unless = [-taken] if belongs == TRUE else [-taken, -belongs]
                self._arcs.setdefault((u, v), []).append(unless)
        return scored

    def _edges(self, formula: Formula, graph: str) -> Group:
        """edge[u, v], with u < v, is true for each edge of the network's graph of this kind."""
        edges = formula.group("edge")
        if graph != COPARENT:
            for (u, v), reasons in self._arcs.items():
                present = edges[u, v] if u < v else edges[v, u]
                formula.clauses += [[*unless, present] for unless in reasons]
        if graph != SKELETON:
            for (v, i), taken in self.takes.items():
                formula.tick()
                for (u, u_belongs), (w, w_belongs) in combinations(self.choices[v][i].parents.items(), 2):
                    if u_belongs == w_belongs == TRUE:
                        formula.add([-taken, edges[u, w]])
                    else:
                        formula.add([-taken, -u_belongs, -w_belongs, edges[u, w]])
        return edges

    def _families(self) -> list[Family]:
        """The choices that score more than their vertex's first one."""
        families = []
        for (v, i), taken in self.takes.items():
            choice = self.choices[v][i]
            gain = choice.score - self.choices[v][0].score
            if gain > 0:
                sure_parents = list(choice.parents.values()).count(TRUE)
                families.append(Family(taken, gain, (v, *choice.parents), sure_parents))
        return families

    def solution(self, model: set[int]) -> Solution:
        """The network that these true literals describe, with its witness for the constraint."""
        best: dict[int, Choice] = {}
        for v, i in self.takes.true_in(model):
            if v not in best or self.choices[v][i].score >= best[v].score:
                best[v] = self.choices[v][i]
        name = self.vertices
        parents = {
            name[v]: [name[u] for u, belongs in choice.parents.items() if belongs in model]
            for v, choice in best.items()
        }
        if not self.constraint:
            return Solution(parents)
        witness = self._witness(model)
        edges = {edge(name[u], name[v]) for u, v in witness.edges}
        if edges:  # the model may also delete edges that the network does not have
            edges &= Solution(parents).edges(self.constraint.graph)
        deleted = [*(name[v] for v in witness.vertices), *edges]
        if witness.order is None:
            return Solution(parents, deleted)
        # Vertices that can have no edge are not in the encoded order, and come last.
        order = dict.fromkeys([*(name[v] for v in witness.order), *self.vertices])
        return Solution(parents, deleted, order)
