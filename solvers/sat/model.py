"""The SAT encoding of any problem that has a model: its conditions, its routes, and its subgraphs."""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any

from problems.model import Assignment, Choice, Model, Order, Route, Subset
from problems.model.decisions import Amount, Decision, Items
from problems.model.expressions import Condition
from problems.model.subgraphs import Acyclic, Connected
from problems.vertices import Vertex
from solvers.sat.conditions import Conditions
from solvers.sat.formula import FALSE, Clause, Formula
from solvers.sat.routes import require_degrees
from solvers.sat.structures import Acyclicity, Connectivity, LiteralGraph


class ModelEncoding:
    """The formula lacks connectivity and acyclicity. Either call `complete`, or solve it with `cuts`."""

    def __init__(self, formula: Formula, model: Model) -> None:
        self._formula = formula
        self._model = model
        self.conditions = Conditions(formula, model.ranges)
        for count, condition in enumerate(model.conditions, 1):
            self.conditions.require(condition)
            if count % 256 == 0:  # a tick for each would be slow
                formula.tick()
        self.left_out = [self._structure(structure) for structure in model.structures]
        self.left_out += [require_degrees(self.conditions, route) for route in model.routes]
        formula.tick()

    def cuts(self, true: set[int]) -> list[Clause]:
        """Clauses that every certificate obeys but these true literals do not. There are none for a certificate."""
        if not self.left_out:
            return []
        # A solver lists the variables only up to the last that it has seen. The others count as false.
        true = true.union(range(-self._formula.variable_count, -len(true)))
        return [cut for structure in self.left_out for cut in structure.cuts(true, self._formula.tick)]

    def complete(self) -> None:
        """Write down what was left out, so that no cuts are needed."""
        while self.left_out:
            self.left_out.pop().encode(self._formula)

    def certificate(self, true: set[int]) -> Any:
        return self._model.certificate(self.conditions.values(true))

    def name_variables(self) -> None:
        """The second decision of a kind has the names `chosen2`, `uses2` and so on."""
        made = Counter[type]()
        for decision in self._model.decisions:
            made[type(decision)] += 1
            number = made[type(decision)]
            for name, variables in self._variables(decision):
                self._formula.group(name if number == 1 else f"{name}{number}").update(variables)

    def _variables(self, decision: Decision) -> Iterator[tuple[str, dict[Any, int]]]:
        """The groups of a decision's variables, each with its name."""
        literal = self.conditions.literal

        def by_item(subset: Subset) -> dict[Hashable, int]:
            return dict(zip(_keys(subset.items), map(literal, subset), strict=True))

        match decision:
            case Subset():
                yield "chosen", by_item(decision)
            case Route():
                for name in ("visits", "uses", "first", "last"):
                    yield name, by_item(getattr(decision, name))
            case Assignment():
                yield "variable", dict(enumerate(map(literal, decision.flags), 1))
            case Choice():
                has: dict[Hashable, int] = {}
                for item, chosen in zip(_keys(decision.items), decision.chosen, strict=True):
                    has |= {(item, value): literal(flag) for value, flag in chosen.flags.items()}
                yield "has", has
            case Order():
                yield from (("place", variables) for _, variables in self._variables(decision.position))
            case Amount():
                yield "adds", dict(self.conditions.bits(decision.index))

    def _structure(self, structure: Connected | Acyclic) -> Connectivity | Acyclicity:
        """A literal may err only on the side that makes the requirement harder to meet.

        So connectivity may see too few vertices and edges, and too many sources and sinks. Acyclicity may see too many.
        """
        subgraph = structure.subgraph
        position = {v: i for i, v in enumerate(subgraph.vertices)}

        def implied_by(condition: Condition) -> int:
            return -self.conditions.literal(condition, False)

        def terminals(conditions: dict[Vertex, Condition]) -> dict[int, int]:
            literals = {position[v]: implied_by(condition) for v, condition in conditions.items()}
            return {v: literal for v, literal in literals.items() if literal != FALSE}

        kept = self.conditions.literal if isinstance(structure, Connected) else implied_by
        edges = [(position[u], position[v], kept(condition)) for (u, v), condition in subgraph.edges.items()]
        vertices = [kept(condition) for condition in subgraph.vertices.values()]
        graph = LiteralGraph(subgraph.is_directed, vertices, edges)
        if isinstance(structure, Acyclic):
            return Acyclicity(graph)
        sinks = terminals(structure.sinks)
        sources = sinks if structure.sources is structure.sinks else terminals(structure.sources)
        return Connectivity(graph, sources, sinks)


def _keys(items: Items) -> list[Hashable]:
    return [tuple(item) if isinstance(item, list | set) else item for item in items.listed]
