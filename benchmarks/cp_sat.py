"""Any model, translated for CP-SAT as its manual advises: clauses, linear constraints, and a circuit for a route."""

from time import process_time
from typing import Any

from ortools.sat.python import cp_model

from problems import Digraph
from problems.model import Model, Route
from problems.model.expressions import All, Condition, Flag, Integer, Not, NotNegative, Product, Some, Sum
from problems.model.subgraphs import Acyclic, Connected, Subgraph


class Translation:
    def __init__(self, model: Model) -> None:
        self.cp = cp_model.CpModel()
        self.variables = [
            self.cp.new_bool_var("") if isinstance(variable, Flag) else self.cp.new_int_var(low, high, "")
            for variable, (low, high) in zip(model.variables, model.ranges, strict=True)
        ]
        self._literals: dict[object, Any] = {}
        for condition in model.conditions:
            self._require(condition)
        for route in model.routes:
            self._route(route)
        for structure in model.structures:
            self._acyclic(structure) if isinstance(structure, Acyclic) else self._connected(structure)

    def _require(self, condition: Condition) -> None:
        if isinstance(condition, All):
            for part in condition.parts:
                self._require(part)
        elif isinstance(condition, NotNegative):
            self.cp.add(self._sum(condition.sum) >= 0)
        else:
            self.cp.add_bool_or(map(self._literal, condition.parts if isinstance(condition, Some) else [condition]))

    def _literal(self, condition: Condition) -> Any:
        if isinstance(condition, Flag):
            return self.variables[condition.index]
        if isinstance(condition, Not):
            return ~self._literal(condition.part)
        if id(condition) not in self._literals:
            if isinstance(condition, All):
                literal = self._all([self._literal(part) for part in condition.parts])
            elif isinstance(condition, Some):
                literal = ~self._all([~self._literal(part) for part in condition.parts])
            else:
                assert isinstance(condition, NotNegative)
                literal, total = self.cp.new_bool_var(""), self._sum(condition.sum)
                self.cp.add(total >= 0).only_enforce_if(literal)
                self.cp.add(total < 0).only_enforce_if(~literal)
            self._literals[id(condition)] = literal
        return self._literals[id(condition)]

    def _all(self, literals: list[Any]) -> Any:
        """Equal products share one variable."""
        key = frozenset(literal.index for literal in literals)
        if len(key) == 1:
            return literals[0]
        if key not in self._literals:
            self._literals[key] = every = self.cp.new_bool_var("")
            self.cp.add_bool_and(literals).only_enforce_if(every)
            self.cp.add_bool_or([every, *(~literal for literal in literals)])
        return self._literals[key]

    def _sum(self, total: Sum) -> Any:
        if any(isinstance(part, Product) for _, part in total.terms):
            raise NotImplementedError("no benchmark multiplies an integer by a condition")
        parts = [self.variables[p.index] if isinstance(p, Integer) else self._literal(p) for _, p in total.terms]
        return cp_model.LinearExpr.weighted_sum(parts, [weight for weight, _ in total.terms]) + total.constant

    def _route(self, route: Route) -> None:
        number = {v: i for i, v in enumerate(route.graph.vertices, 1)}  # 0 joins the ends of a path
        arcs = [(i, i, ~self._literal(visited)) for i, visited in enumerate(route.visits, 1)]
        for (u, v), flag in zip(route.graph.edges, route.uses, strict=True):
            if isinstance(route.graph, Digraph):
                arcs.append((number[u], number[v], self._literal(flag)))
            else:
                forth, back = self.cp.new_bool_var(""), self.cp.new_bool_var("")
                self.cp.add(forth + back == self._literal(flag))
                arcs += [(number[u], number[v], forth), (number[v], number[u], back)]
        arcs += [(0, i, self._literal(flag)) for i, flag in enumerate(route.first, 1)]
        arcs += [(i, 0, self._literal(flag)) for i, flag in enumerate(route.last, 1)]
        self.cp.add_circuit(arcs)

    def _edges(self, subgraph: Subgraph) -> dict[tuple[Any, Any], Any]:
        return {
            (u, v): self._all([self._literal(kept) for kept in (edge, subgraph.vertices[u], subgraph.vertices[v])])
            for (u, v), edge in subgraph.edges.items()
        }

    def _acyclic(self, acyclic: Acyclic) -> None:
        """Arcs lead upward. The edges of a graph are directed so that at most one enters each vertex."""
        cp, subgraph = self.cp, acyclic.subgraph
        level = {v: cp.new_int_var(0, len(subgraph.vertices), "") for v in subgraph.vertices}
        entering: dict[Any, list[Any]] = {v: [] for v in level}
        for (u, v), kept in self._edges(subgraph).items():
            arcs = {(u, v): kept}
            if not subgraph.is_directed:
                arcs = {arc: cp.new_bool_var("") for arc in ((u, v), (v, u))}
                cp.add(sum(arcs.values()) == kept)
            for (tail, head), taken in arcs.items():
                cp.add(level[tail] < level[head]).only_enforce_if(taken)
                entering[head] += [] if subgraph.is_directed else [taken]
        for literals in entering.values():
            cp.add_at_most_one(literals)

    def _connected(self, connected: Connected) -> None:
        """One unit flows from a fixed source to each sink of a graph."""
        cp, subgraph = self.cp, connected.subgraph
        roots = [v for v, holds in connected.sources.items() if isinstance(holds, All) and not holds.parts]
        if subgraph.is_directed or not roots or connected.sources is not connected.sinks:
            raise NotImplementedError("the benchmarks connect only fixed terminals of a graph")
        gain: dict[Any, Any] = dict.fromkeys(subgraph.vertices, 0)
        for (u, v), kept in self._edges(subgraph).items():
            flow = cp.new_int_var(-len(gain), len(gain), "")
            cp.add_linear_constraint(flow + len(gain) * kept, 0, 2 * len(gain))
            cp.add_linear_constraint(flow - len(gain) * kept, -2 * len(gain), 0)
            gain[u], gain[v] = gain[u] - flow, gain[v] + flow
        for v in gain:
            if v != roots[0]:
                cp.add(gain[v] == self._literal(connected.sinks[v]))


def decide(model: Model, seconds: float) -> tuple[str, float]:
    """The answer, and the seconds of the solver alone. The model checks a yes."""
    translation, solver = Translation(model), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    start = process_time()
    status = solver.solve(translation.cp)
    taken = process_time() - start
    if status == cp_model.MODEL_INVALID:
        raise SystemExit(f"CP-SAT refuses a model: {translation.cp.validate()}")
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        model.check(model.certificate(map(solver.value, translation.variables)))
        return "yes", taken
    return "no" if status == cp_model.INFEASIBLE else "unknown", taken
