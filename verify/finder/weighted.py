"""Chooses the weights of the links, where links have scores and nothing is forbidden, as in a QUBO.

What a solution costs is then linear in the weights. So this is an integer program, after Trevisan, Sorkin, Sudan and
Williamson: every solution of a row costs enough, and one that a binary variable picks costs no more.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from itertools import product
from typing import Any

from problems import Model, Vertex
from problems.local.form import Form
from problems.local.media import Clauses
from problems.local.structure import Link, Structure
from reductions.pieces.piece import Piece
from reductions.pieces.states import Row, Symmetry
from solvers.runtime.progress import Deadline, OutOfTime
from verify.finder.restrictions import Planarity, Restrictions, renamings, touches
from verify.finder.slots import Slots, has_link_weights
from verify.finder.wanted import Wanted

_NODES_TO_THIN = 500  # once there is a solution, for a lighter one


def is_linear(form: Form) -> bool:
    return has_link_weights(form) and form.declared.allows is None and not form.counts and not form.kept


class WeightedSynthesis:
    """For one set of inner sites, and one way in which they turn. That there is no piece rests on SCIP's arithmetic."""

    def __init__(
        self,
        wanted: Wanted,
        inner: Sequence[Vertex],
        rotation: Mapping[Vertex, Vertex],
        restrictions: Restrictions,
        deadline: Deadline,
    ) -> None:
        import pyscipopt

        self._wanted, self._inner, self._restrictions, self._deadline = wanted, inner, restrictions, deadline
        self._form = form = wanted.form
        self._empty = Piece(form, Structure(dict.fromkeys([*wanted.terminals, *inner], 1), ()), wanted.terminals)
        links = list(form.medium.possible_links(list(self._empty.structure.sites)))
        self._slots = Slots(Model(), self._empty, links, rotation, restrictions.max_weight)
        permutations = [self._slots.permutation(to) for to in renamings(inner, rotation)]
        self._planarity = Planarity(self._empty, self._slots.orbits, permutations)

        self._scip = scip = pyscipopt.Model()
        scip.hideOutput()
        scip.setParams({"separating/maxrounds": 0, "separating/maxroundsroot": 0})
        most = restrictions.max_weight
        signs = (1, -1) if form.medium.has_signed_links else (1,)
        parts = [[scip.addVar(vtype="I", lb=0, ub=most) for _ in signs] for _ in self._slots.orbits]
        self._weights = [sum(sign * part for sign, part in zip(signs, own, strict=True)) for own in parts]
        self._are_there = [scip.addVar(vtype="B") for _ in parts]
        for own, is_there in zip(parts, self._are_there, strict=True):
            scip.addCons(sum(own) <= most * is_there)
        scip.setObjective(pyscipopt.quicksum(variable for own in parts for variable in own))
        self._require_rows()
        self._require_degrees()

    def _require_rows(self) -> None:
        scip, symmetry = self._scip, Symmetry(self._form)
        offset = scip.addVar(vtype="I", lb=None)
        base = min(
            self._wanted.at_most.values(), default=0
        )  # only differences count, and large numbers would be rounded
        for row, least in dict.fromkeys((symmetry.first_like(row), c) for row, c in self._wanted.at_least.items()):
            for cost in self._costs(row):
                scip.addCons(0 * offset >= 1 if least is None else cost >= least - base + offset)
        spread = 2 * self._slots.largest_cost() + 2 * (max(self._wanted.at_most.values(), default=0) - base)
        for row, most in dict.fromkeys((symmetry.first_like(row), c) for row, c in self._wanted.at_most.items()):
            picks = []
            for cost in self._costs(row):
                picks.append(scip.addVar(vtype="B"))
                scip.addCons(cost <= most - base + offset + spread * (1 - picks[-1]))
            scip.addCons(sum(picks) == 1)

    def _costs(self, row: Row) -> list[Any]:
        """Of each way to give the inner sites their values."""
        import pyscipopt

        form, costs = self._form, []
        for values in product(form.costs, repeat=len(self._inner)):
            self._deadline.tick()
            at = dict(zip(self._empty.structure.sites, [*(state.value for state in row), *values], strict=True))
            per_orbit = [
                sum(form.link_cost(link, [at[end] for end in link.ends]) or 0 for link in orbit)
                for orbit in self._slots.orbits
            ]
            terms = (cost * weight for cost, weight in zip(per_orbit, self._weights, strict=True) if cost)
            costs.append(pyscipopt.quicksum(terms) + sum(form.costs[value] for value in values))
        return costs

    def _require_degrees(self) -> None:
        most = self._restrictions.max_degree
        if most is None:
            return
        counted = self._weights if isinstance(self._form.medium, Clauses) else self._are_there
        for site in self._empty.structure.sites:
            per_orbit = [sum(touches(self._form, link, site) for link in orbit) for orbit in self._slots.orbits]
            if any(per_orbit):
                self._scip.addCons(sum(n * amount for n, amount in zip(per_orbit, counted, strict=True)) <= most)

    def pieces(self, on_round: Callable[[], None]) -> Generator[Piece, None, None]:
        """One piece with the wanted rows and light links, if there is any. Raises OutOfTime."""
        while (weights := self._solved()) is not None:
            on_round()
            present = [i for i, weight in enumerate(weights) if weight]
            obstructions = self._planarity.obstructions(present) if self._restrictions.planar else []
            if not obstructions:
                links: list[Link] = [
                    link._replace(weight=weights[i]) for i in present for link in self._slots.orbits[i]
                ]
                yield Piece(self._form, self._empty.structure._replace(links=tuple(links)), self._empty.terminals)
                return
            self._scip.freeTransform()
            for obstruction in obstructions:
                self._scip.addCons(sum(self._are_there[i] for i in obstruction) <= len(obstruction) - 1)

    def _solved(self) -> list[int] | None:
        scip = self._scip
        scip.setParams(
            {"limits/time": min(self._deadline.remaining(), 1e20), "limits/solutions": 1, "limits/nodes": -1}
        )
        scip.optimize()
        if scip.getStatus() == "sollimit":
            scip.setParams({"limits/solutions": -1, "limits/nodes": scip.getNNodes() + _NODES_TO_THIN})
            scip.optimize()
        if scip.getStatus() == "userinterrupt":
            raise KeyboardInterrupt
        if scip.getNSols():
            return [round(scip.getVal(weight)) for weight in self._weights]
        if scip.getStatus() != "infeasible":
            raise OutOfTime
        return None
