"""A declaration as tables. Everything is a cost here: a gain is negated, and None means forbidden.

The author's functions are asked once per row and never again, so nothing can depend on an instance.
"""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from copy import copy
from itertools import product
from numbers import Integral
from typing import Any, NoReturn, Self

from problems.errors import InputError, ModelError, require_natural
from problems.local.declaration import Local, Neighbors, Value, as_set
from problems.local.media import Arcs, Clauses, Edges, Memberships, Terms, medium_of
from problems.local.structure import Element, Link, Solution, Structure
from problems.shapes.anatomy import anatomy, per_class
from problems.shapes.parameter import LOCAL_MARK, is_local
from problems.size_limits import require_within
from problems.vertices import Vertex


class Form:
    def __init__(self, problem: Any) -> None:
        self.problem = problem
        self.declared: Local = problem.local
        declared = self.declared
        self._require_types()
        self.medium = medium_of(anatomy(problem), links_are_non_edges=declared.links_are_non_edges)
        self.sign = -1 if declared.maximize else 1
        """A solution's value is this times its cost."""
        self.has_colors = declared.values == "colors"
        self.costs: dict[Value, int] = {1: 0, 2: 0} if self.has_colors else self._declared_costs()
        """Per value. For colours, see `with_colors`."""
        self.counts: dict[Value, Neighbors] = dict(declared.neighbors)
        """Per value that has any, the neighbours that it needs."""
        if declared.elements:
            self.counts[None] = declared.elements
        self.kept = as_set(declared.acyclic)
        """The values that must form no cycle."""
        self.has_costs = any(self.costs.values()) or declared.score is not None
        self._require_sense()
        self._rows: dict[tuple[Any, Any], int | None] = {}
        if not isinstance(self.medium, Clauses):
            self._rows = {row: self._asked(*row) for row in self._told_apart()}
            self._require_symmetric()
        if declared.exactly:
            self._require_droppable()

    def with_colors(self, count: int) -> Self:
        colored = copy(self)
        colored.costs = dict.fromkeys(range(1, count + 1), 0)
        return colored

    @property
    def is_boolean(self) -> bool:
        """A certificate then lists the sites that are true."""
        return len(self.costs) == 2 and all(isinstance(value, bool) for value in self.costs)

    @property
    def judges_links(self) -> bool:
        return self.declared.allows is not None or self.declared.score is not None

    # Sites

    def decides(self, site: Vertex) -> bool:
        return not (self.declared.sites_are_edges or isinstance(site, Element))

    def values_of(self, site: Vertex) -> Sequence[Value]:
        return list(self.costs) if self.decides(site) else [None]

    def value_at(self, solution: Solution, site: Vertex) -> Value:
        return solution[site] if self.decides(site) else None

    def deciders(self, structure: Structure) -> dict[Hashable, int]:
        """The keys of a solution, each with its weight."""
        if self.declared.sites_are_edges:
            return {link.ends: link.weight for link in structure.links}
        return {site: weight for site, weight in structure.sites.items() if self.decides(site)}

    # Links

    def link_cost(self, link: Link, values: Sequence[Value]) -> int | None:
        """If its ends have these values."""
        if not self.judges_links:
            return 0
        if isinstance(self.medium, Clauses):
            true = sum(value != is_negated for value, is_negated in zip(values, link.negated, strict=True))
            cost = self.clause_cost(true, len(values) - true)
        else:
            cost = self.pair_cost(*values)
        return None if cost is None else cost * link.weight

    def pair_cost(self, first: Value, second: Value) -> int | None:
        if self.has_colors:  # all that a link can see of two colours is whether they are equal
            return self._rows[1, 1 if first == second else 2]
        return self._rows[first, second]

    def clause_cost(self, true: int, false: int) -> int | None:
        """For so many true and false literals."""
        if (true, false) not in self._rows:
            self._rows[true, false] = self._asked(true, false)
        return self._rows[true, false]

    def _told_apart(self) -> list[tuple[Value, Value]]:
        return [(1, 1), (1, 2)] if self.has_colors else list(product(self.costs, self.costs))

    def _asked(self, *row: Any) -> int | None:
        if self.declared.allows is not None:
            is_allowed = self._answer("allows", row)
            if is_allowed not in (True, False):
                self._refuse(f"`allows` must return True or False, but returns {is_allowed!r} for {row}")
            if not is_allowed:
                return None
        score = self._answer("score", row) if self.declared.score is not None else 0
        if not isinstance(score, Integral):
            self._refuse(f"`score` must return an integer, but returns {score!r} for {row}")
        return self.sign * int(score)

    def _answer(self, word: str, row: tuple[Any, ...]) -> object:
        try:
            return getattr(self.declared, word)(*row)
        except Exception as error:
            self._refuse(f"`{word}` raises {type(error).__name__} for {row}: {error}")

    # What a declaration must not say

    def _require_types(self) -> None:
        declared = self.declared
        if declared.values != "colors" and not (
            isinstance(declared.values, Mapping | list | tuple | range) and declared.values
        ):
            self._refuse('`values` is a dict from values to costs, a list of values, or "colors"')
        counts = declared.neighbors.values() if isinstance(declared.neighbors, Mapping) else [None]
        if not all(isinstance(count, Neighbors) for count in counts) or not isinstance(
            declared.elements, Neighbors | None
        ):
            self._refuse("`neighbors` maps values to Neighbors, and `elements` is one")
        if not isinstance(declared.acyclic, int | Collection | None):
            self._refuse("`acyclic` is a value, or a set of values")
        names = list(declared.state_names.values()) if isinstance(declared.state_names, Mapping) else [None]
        kept = [value for value in declared.values if value not in declared.state_names] if None not in names else []
        if not all(isinstance(name, str) and [*names, *kept].count(name) == 1 for name in names):
            self._refuse("`state_names` maps states to texts, and no two states may get the same")

    def _declared_costs(self) -> dict[Value, int]:
        values = self.declared.values
        costs = dict(values) if isinstance(values, Mapping) else dict.fromkeys(values, 0)
        if not all(type(value) in (bool, int, str) and isinstance(cost, Integral) for value, cost in costs.items()):
            self._refuse("a value is a truth value, an integer or a text, and its cost is an integer")
        return {value: self.sign * int(cost) for value, cost in costs.items()}

    def _require_sense(self) -> None:
        declared, medium = self.declared, self.medium
        named = [*declared.neighbors, *self.kept, *(value for count in self.counts.values() for value in count.having)]
        is_a_graph = isinstance(medium, Edges)
        has_parameter = bool(medium.parts.parameters)
        faults = {
            "it names a value that `values` lacks": any(value not in self.costs for value in named),
            "colours go with `allows` alone, on a graph with a parameter": self.has_colors
            and bool(named or declared.score or not has_parameter or isinstance(medium, Clauses | Memberships | Terms)),
            "a formula's values are True and False": isinstance(medium, Clauses) and not self.is_boolean,
            "`neighbors` and `acyclic` are for the edges of a graph or a digraph": not is_a_graph
            and bool(declared.neighbors or self.kept),
            "`elements` is for a set system": declared.elements is not None and not isinstance(medium, Memberships),
            "a set system takes `elements`, and neither `allows` nor `score`": isinstance(medium, Memberships)
            and self.judges_links,
            "`sites_are_edges` goes with `acyclic` alone": declared.sites_are_edges
            and bool(not self.kept or self.counts or self.judges_links),
            "nothing costs, so the parameter would bound nothing": has_parameter
            and not (self.has_costs or self.has_colors),
        }
        for fault in (fault for fault, is_there in faults.items() if is_there):
            self._refuse(fault)

    def _require_symmetric(self) -> None:
        if isinstance(self.medium, Arcs) or self.has_colors:
            return
        for (u, v), cost in self._rows.items():
            if cost != self._rows[v, u]:
                self._refuse(f"a link has no direction, but it treats ({u!r}, {v!r}) unlike ({v!r}, {u!r})")

    def _require_droppable(self) -> None:
        """Only then does a solution that is better than the bound give one that meets it exactly."""
        declared, medium = self.declared, self.medium
        counts_the_chosen = declared.maximize and self.is_boolean and self.costs == {True: -1, False: 0}
        has_more = declared.score or self.counts or self.kept or medium.site_weights or isinstance(medium, Clauses)
        forbids_only_two = all(cost is not None or row == (True, True) for row, cost in self._rows.items())
        least = [shape.least for shape in medium.parts.parameters]
        if not counts_the_chosen or has_more or not forbids_only_two or least != [0]:
            self._refuse("`exactly` is for choosing so many sites, from 0 on, where only two chosen ones can conflict")

    def _refuse(self, fault: str) -> NoReturn:
        raise ModelError(f"in the `local` of {self.problem.__name__}: {fault}")


@per_class
def declared_form(problem: type) -> Form:
    return Form(problem)


def why_not_local(problem: Any) -> str | None:
    """A subclass inherits the model of the class with the `local`, so it is local only if it changes none of that."""
    if not is_local(problem):
        return f"{problem.name} is not stated as a local problem"
    declaring = next(base for base in problem.__mro__ if LOCAL_MARK in vars(base))
    own, inherited = anatomy(problem), anatomy(declaring)
    has_same_fields = [(type(s), s.field, s.is_signed) for s in own.shapes] == [
        (type(s), s.field, s.is_signed) for s in inherited.shapes
    ]
    if problem.local is not declared_form(declaring).declared or not has_same_fields:
        return (
            f"{problem.name} has other fields or another `local` than {declaring.__name__}, whose question it inherits"
        )
    return None


def form_of(problem: Any, colors: int | None = None) -> Form:
    """For all that rests on locality. Raises InputError if the problem is not local, or lacks its `colors`."""
    if not (isinstance(problem, type) and hasattr(problem, "name")):
        raise InputError(f"a problem is a subclass of Problem, such as VertexCover, not {str(problem)[:40]!r}")
    if reason := why_not_local(problem):
        raise InputError(f"{reason}; a class of your own says that it is local with `local = Local(...)` in its body")
    form = declared_form(problem)
    if not form.has_colors:
        return form
    if colors is None:
        raise InputError(f"{problem.name} needs its number of colours; give it with --parameter")
    require_natural(colors, "the number of colours")
    require_within("rows", colors, "the number of colours")
    return form.with_colors(colors)


def own_methods(problem: type, names: Iterable[str]) -> list[str]:
    """Those of these methods that the problem has from a class of the user's."""
    owners = {name: next(base for base in problem.__mro__ if name in vars(base)) for name in names}
    return [
        name
        for name, owner in owners.items()
        if not owner.__module__.startswith("problems.")
        and getattr(vars(owner)[name], "__module__", "") != "problems.base"
    ]


def unproved_agreements(problem: type) -> list[str]:
    """For `assumes`. A lemma is about the `local`, and a user's problem may state itself a second time."""
    methods = own_methods(problem, ["check", "objective_value", "solve"])
    return [f"`{name}` of {problem.__name__} agrees with its `local`" for name in methods]
