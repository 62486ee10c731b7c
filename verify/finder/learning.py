"""From a solution that should not exist, to conditions on the links that rule it out."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from problems import Vertex
from problems.local.evaluation import kept_pairs
from problems.local.form import Form
from problems.local.modelling import between, edges_into, edges_of
from problems.local.structure import Link, Solution, Structure
from problems.model.expressions import ALWAYS, NEVER, Condition, Flag, Integer, Number, Sum, Values, total


class Candidate(NamedTuple):
    """A link that may be there."""

    link: Link
    is_there: Condition
    weight: Number


class Mirror:
    """Two models start with the same variables. This gives those of one the values that they have in the other."""

    def __init__(self, variables: Sequence[Flag | Integer]) -> None:
        self._variables = variables
        self._has_value = cache(self._condition)  # a solver knows a condition by its identity

    def __call__(self, values: Values) -> list[Condition]:
        return [self._has_value(i, values[i]) for i in range(len(self._variables))]

    def _condition(self, index: int, value: int) -> Condition:
        variable = self._variables[index]
        if isinstance(variable, Flag):
            return variable if value else ~variable
        return variable == value


def ways_to_break(
    form: Form, candidates: Iterable[Candidate], solution: Solution, proposed: Values
) -> Iterator[Condition]:
    """Links that forbid these values, or might close a cycle. With those that are `proposed`, there is no cycle."""
    for link, is_there, _ in candidates:
        is_forbidden = form.link_cost(link, [form.value_at(solution, end) for end in link.ends]) is None
        is_new = form.kept and not is_there.evaluate(proposed)
        if is_forbidden or (is_new and any(kept_pairs(form, Structure({}, (link,)), solution))):
            yield is_there


def with_wrong_neighbors(
    form: Form,
    sites: Iterable[Vertex],
    candidates: Sequence[Candidate],
    solution: Solution,
    outside: Mapping[Vertex, int],
    is_waived: Mapping[Vertex, Condition] | None = None,
) -> Iterator[Condition]:
    """Per site, that it has too few or too many. It has so many more `outside`, and its demand may be waived."""
    if not form.counts:
        return
    edges = edges_of([candidate.link for candidate in candidates], [candidate.is_there for candidate in candidates])
    for site, into in edges_into(form, sites, edges).items():
        if count := form.counts.get(form.value_at(solution, site)):
            counted = [is_there for u, _, is_there in into if form.value_at(solution, u) in count.having]
            counted += [ALWAYS] * outside.get(site, 0)
            yield ~between(0, counted, count.at_most)
            yield ~between(count.at_least, counted, None) & ~(is_waived or {}).get(site, NEVER)


def link_costs(form: Form, candidates: Iterable[Candidate], solution: Solution) -> Sum:
    """What the links add to the cost of these values."""
    terms = []
    for link, _, weight in candidates:
        if form.declared.sites_are_edges:
            terms.append(form.costs[solution[link.ends]] * weight)
        elif cost := form.link_cost(link, [form.value_at(solution, end) for end in link.ends]):
            terms.append(cost * weight)
    return total(terms)
