"""What a rule writes into, if its image is a graph, a formula, a set system or a QUBO. None of them can be read."""

from collections.abc import Sequence
from typing import NamedTuple

from problems import InputError, Vertex
from problems.shapes.integers import whole
from problems.vertices import Negation, quoted
from reductions.rules.patterns import Writer
from reductions.rules.placeholders import Literal


class SiteSaid(NamedTuple):
    name: Vertex
    is_element: bool = False
    weight: int | None = None
    """It adds to what other rules give the site."""


class LinkSaid(NamedTuple):
    ends: tuple[Vertex, ...]
    weight: int | None = None
    """Without one, the link is there once, however often it is written."""
    negated: tuple[bool, ...] = ()


class StructureWriter(Writer):
    def _site(self, name: Vertex, *, is_element: bool = False, weight: int | None = None) -> None:
        self._mention(name)
        self._statements.append(SiteSaid(name, is_element, None if weight is None else whole(weight, "a weight")))

    def _link(self, ends: Sequence[Vertex], weight: int | None, negated: Sequence[bool] = ()) -> None:
        self._mention()  # so that it counts towards the limit
        self._statements.append(
            LinkSaid(tuple(ends), None if weight is None else whole(weight, "a weight"), tuple(negated))
        )


class RuleGraph(StructureWriter):
    """What a rule writes into, if the target has a graph or a digraph. A vertex exists once a rule mentions it."""

    def add_vertex(self, v: Vertex, *, weight: int | None = None) -> None:
        """Weights add up. A vertex that never gets one weighs 1."""
        self._site(v, weight=weight)

    def add_edge(self, u: Vertex, v: Vertex, *, weight: int | None = None) -> None:
        """In a digraph, the arc from u to v. Weights add up; edges without one merge, and then weigh 1."""
        if u == v:
            raise InputError(f"the edge {quoted(u)}-{quoted(v)} is a self-loop")
        self._site(u)
        self._site(v)
        self._link((u, v), weight)


class RuleFormula(StructureWriter):
    """What a rule writes into, if the target has a formula. Any name is a variable, and `-name` its negation."""

    def add_variable(self, x: Vertex, *, weight: int | None = None) -> None:
        """A variable exists once a rule mentions it, so this is only for one in no clause, or for its weight."""
        self._site(_variable_of(x), weight=weight)

    def add_clause(self, *literals: Vertex, weight: int = 1) -> None:
        """A clause that is written twice is there twice."""
        variables = list(map(_variable_of, literals))
        for x in variables:
            self._site(x)
        self._link(variables, weight, [x is not literal for x, literal in zip(variables, literals, strict=True)])


def _variable_of(literal: Vertex) -> Vertex:
    if isinstance(literal, int) or type(literal) in (list, tuple):
        raise InputError(
            f"{quoted(str(literal))} is no literal; write add_clause(*literals), and name a new variable by a Gadget"
        )
    is_negated = isinstance(literal, Negation) or (isinstance(literal, Literal) and literal < 0)
    return -literal if is_negated else literal  # type: ignore[operator]


class RuleSets(StructureWriter):
    """What a rule writes into, if the target has a set system. A set and an element may share a name."""

    def add_element(self, u: Vertex) -> None:
        """Put it into the universe."""
        self._site(u, is_element=True)

    def add_set(self, name: Vertex, *, weight: int | None = None) -> None:
        """It is empty until it gets members. Weights add up."""
        self._site(name, weight=weight)

    def add_member(self, u: Vertex, name: Vertex) -> None:
        """Put the element u into this set. Both exist from then on."""
        self.add_element(u)
        self.add_set(name)
        self._link((name, u), None)


class RuleTerms(StructureWriter):
    """What a rule writes into, if the target is a QUBO."""

    def add_term(self, u: Vertex, v: Vertex, coefficient: int) -> None:
        """Add coefficient · u · v. For u = v that is a linear term."""
        self._site(u)
        self._site(v)
        self._link((u, v), whole(coefficient, "a coefficient"))
