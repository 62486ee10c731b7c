"""The model of a local problem, and the same conditions for any structure."""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, groupby, pairwise, product, repeat
from typing import Any

from problems.graph import Digraph, Graph
from problems.local.declaration import Value
from problems.local.form import Form, declared_form
from problems.local.media import Clauses
from problems.local.structure import Element, Link, Solution, Structure
from problems.model import Assignment, Choice, Model, Subset
from problems.model.expressions import ALWAYS, Condition, Number, Sum, Values, all_of, any_of, total
from problems.shapes.parameter import is_local
from problems.vertices import Vertex, is_hashable, label

Edge = tuple[Vertex, Vertex, Condition]
"""It is there if the condition holds."""


class Unknowns:
    """A decision for some sites, and the conditions about their values."""

    def __init__(self, form: Form, has: Callable[[Hashable, Value], Condition]) -> None:
        self.form = form
        self.has = has
        """`has(site, value)`, for a site that decides."""

    @classmethod
    def decided(cls, m: Model, form: Form, keys: Iterable[Hashable]) -> "Unknowns":
        return cls.of(form, m.subset(keys) if form.is_boolean else m.choice(keys, form.costs))

    @classmethod
    def of(cls, form: Form, decision: Subset | Assignment | Choice) -> "Unknowns":
        if isinstance(decision, Choice):
            return cls(form, lambda key, value: decision[key].flags[value])
        flags: Any = decision
        return cls(form, lambda key, value: flags[key] if value else ~flags[key])

    def has_any(self, key: Hashable, values: Iterable[Value]) -> Condition:
        conditions = [self.has(key, value) for value in self.form.costs if value in values]
        return conditions[0] if len(conditions) == 1 else any_of(conditions)

    def site_is(self, site: Vertex, value: Value) -> Condition:
        return self.has(site, value) if self.form.decides(site) else ALWAYS

    def solution(self, keys: Iterable[Hashable], values: Values) -> Solution:
        return {key: next(value for value in self.form.costs if self.has(key, value).evaluate(values)) for key in keys}

    # Costs

    def site_costs(self, weights: Mapping[Hashable, int]) -> Iterator[Number]:
        """As the problem counts them, so a gain is positive."""
        for value, cost in self.form.costs.items():
            for key, weight in weights.items() if cost else ():
                factor = self.form.sign * cost * weight
                is_one = type(factor) is int and factor == 1  # for the finder, a weight is unknown
                yield self.has(key, value) if is_one else factor * self.has(key, value)

    def link_score(self, link: Link) -> Sum:
        """As the problem counts it, and without the link's weight."""
        if isinstance(self.form.medium, Clauses):
            costs = self._clause_costs(link)
            cases = {cost: self._true_count(link, [c == cost for c in costs]) for cost in dict.fromkeys(costs) if cost}
        else:
            rows = self._rows(link)
            cases = {cost: self._any_row(link, rows, cost) for cost in dict.fromkeys(rows.values()) if cost}
        return total(self.form.sign * cost * holds for cost, holds in cases.items())

    def value(self, weights: Mapping[Hashable, int], links: Iterable[Link]) -> Iterator[Number]:
        """The terms of a solution's value."""
        scored = links if self.form.declared.score else ()
        return chain(self.site_costs(weights), (link.weight * self.link_score(link) for link in scored))

    # Links

    def allowing(self, link: Link) -> list[Condition]:
        """All of these hold iff the link's row is allowed."""
        if self.form.declared.allows is None:
            return []
        if isinstance(self.form.medium, Clauses):
            return [self._true_count(link, [cost is not None for cost in self._clause_costs(link)])]
        if self.form.has_colors and self.form.pair_cost(1, 2) is not None:  # this spares a look at every pair
            rows: Iterable[tuple[Value, ...]] = [(c, c) for c in self.form.costs if self.form.pair_cost(c, c) is None]
        else:
            rows = [row for row, cost in self._rows(link).items() if cost is None]
        return [any_of([~self.has(end, value) for end, value in zip(link.ends, row, strict=True)]) for row in rows]

    def _rows(self, link: Link) -> dict[tuple[Value, Value], int | None]:
        is_linear = link.ends[0] == link.ends[1]
        rows = product(self.form.costs, repeat=2)
        return {(x, y): self.form.pair_cost(x, y) for x, y in rows if x == y or not is_linear}

    def _any_row(self, link: Link, rows: Mapping[tuple[Value, Value], int | None], cost: int) -> Condition:
        u, v = link.ends
        ways = [self.has(u, x) if u == v else self.has(u, x) & self.has(v, y) for x, y in rows if rows[x, y] == cost]
        return ways[0] if len(ways) == 1 else any_of(ways)

    def _clause_costs(self, link: Link) -> list[int | None]:
        """Per number of true literals."""
        width = len(link.ends)
        return [self.form.clause_cost(true, width - true) for true in range(width + 1)]

    def _true_count(self, link: Link, is_wanted: Sequence[bool]) -> Condition:
        """The condition that the number of the clause's true literals is one of those that are wanted."""
        literals = [self.has(x, not is_negated) for x, is_negated in zip(link.ends, link.negated, strict=True)]
        runs = [list(run) for wanted, run in groupby(range(len(is_wanted)), is_wanted.__getitem__) if wanted]
        ways = [between(run[0], literals, run[-1]) for run in runs]
        return ways[0] if len(ways) == 1 else any_of(ways)

    # Neighbours and cycles

    def counted(self, site: Vertex, value: Value, edges: Iterable[Edge]) -> list[Condition]:
        """Per edge into the site, whether it counts for a site of this value."""
        having = self.form.counts[value].having
        return [_both(is_there, self.has_any(neighbor, having)) for neighbor, _, is_there in edges]

    def content(
        self, site: Vertex, edges: Sequence[Edge], further: Sequence[Condition] = (), *, is_waived: bool = False
    ) -> Iterator[Condition]:
        """All of these hold iff the site has the neighbours that it needs, along these edges into it or `further`."""
        for value in self.form.values_of(site):
            if count := self.form.counts.get(value):
                least = 0 if is_waived else count.at_least
                has_enough = between(least, [*self.counted(site, value, edges), *further], count.at_most)
                yield self.has(site, value).implies(has_enough) if self.form.decides(site) else has_enough

    def kept(self, edges: Iterable[Edge]) -> Iterator[Edge]:
        """The same edges, each there only if it is among those that must form no cycle."""
        for u, v, is_there in edges:
            deciders = [(u, v)] if self.form.declared.sites_are_edges else [u, v]
            yield u, v, _both(is_there, all_of(self.has_any(key, self.form.kept) for key in deciders))


def between(least: int, conditions: Sequence[Condition], most: int | None) -> Condition:
    """So many of the conditions hold. Where a clause can say it, it is one."""
    parts = []
    if least > 0:
        parts.append(any_of(conditions) if least == 1 else total(conditions) >= least)
    if most is not None and most < len(conditions):
        parts.append(any_of([~c for c in conditions]) if most == len(conditions) - 1 else total(conditions) <= most)
    return parts[0] if len(parts) == 1 else all_of(parts)


def _both(first: Condition, second: Condition) -> Condition:
    return second if first is ALWAYS else first & second


def edges_of(links: Iterable[Link], are_there: Iterable[Condition] | None = None) -> list[Edge]:
    return [
        (link.ends[0], link.ends[1], there) for link, there in zip(links, are_there or repeat(ALWAYS), strict=False)
    ]


def edges_into(form: Form, sites: Iterable[Vertex], edges: Iterable[Edge]) -> dict[Vertex, list[Edge]]:
    into: dict[Vertex, list[Edge]] = {site: [] for site in sites}
    for u, v, is_there in edges:
        into[v].append((u, v, is_there))
        if not form.medium.is_directed:
            into[u].append((v, u, is_there))
    return into


def require_no_cycle(m: Model, form: Form, edges: Iterable[Edge], is_kept: Mapping[Vertex, Condition]) -> None:
    """Among the vertices that are kept, or not listed. A doubled edge is led through a vertex of its own."""
    simple: dict[tuple[Vertex, Vertex], Condition] = {}
    for u, v, is_there in edges:
        if u == v:
            m.require(~(is_there & is_kept.get(u, ALWAYS)))
        elif (u, v) in simple or (not form.medium.is_directed and (v, u) in simple):
            middle = object()
            simple |= {(u, middle): is_there, (middle, v): ALWAYS}
        else:
            simple[u, v] = is_there
    kind = Digraph if form.medium.is_directed else Graph
    vertices = {v: is_kept.get(v, ALWAYS) for v in chain.from_iterable(simple)}
    m.acyclic(kind(vertices, simple), vertices, simple)


def require_solution(
    m: Model,
    unknowns: Unknowns,
    structure: Structure,
    further: Mapping[Vertex, Sequence[Condition]] | None = None,
    joined: Iterable[Edge] = (),
    are_there: Sequence[Condition] | None = None,
    waived: Container[Vertex] = (),
) -> None:
    """A site may have `further` neighbours that count, and pairs may be `joined`, each under a condition.

    `are_there` has a condition per link, if some may be missing. The demands of the `waived` sites need not be met.
    """
    form = unknowns.form
    for i, link in enumerate(structure.links if form.declared.allows else ()):
        for holds in unknowns.allowing(link):
            m.require(are_there[i].implies(holds) if are_there else holds, _complaint(form, link, i + 1))
    edges = edges_of(structure.links, are_there) if form.counts or form.kept else []
    for site, into in edges_into(form, structure.sites, edges).items() if form.counts else ():
        for holds in unknowns.content(site, into, (further or {}).get(site, ()), is_waived=site in waived):
            noun = "element" if isinstance(site, Element) else "vertex"
            m.require(holds, f"{noun} {label(site)} lacks the right neighbours")
    if form.declared.sites_are_edges:
        require_no_cycle(m, form, [*unknowns.kept(edges), *joined], {})
    elif form.kept:
        require_no_cycle(m, form, [*edges, *joined], {v: unknowns.has_any(v, form.kept) for v in structure.sites})


def _complaint(form: Form, link: Link, number: int) -> str:
    if isinstance(form.medium, Clauses):
        return f"clause {number} is not satisfied"
    named = f"{form.medium.link_word} {label(link.ends[0])}-{label(link.ends[1])}"
    return named + (" has both ends chosen" if form.declared.exactly else " does not allow these values")


class _Links(Iterable[Link]):
    """Made anew for each pass, so that a model can be stopped before all non-edges of a large graph are listed."""

    def __init__(self, listing: Callable[[], Iterator[Link]]) -> None:
        self._listing = listing

    def __iter__(self) -> Iterator[Link]:
        return self._listing()


def model_method(problem: type) -> Callable[[Any, Model], Any]:
    """For a class with a `local`. It states that class's question, also where a subclass builds on it."""

    def model(self: Any, m: Model) -> Any:
        return _stated(declared_form(problem), self, m)

    return model


def _stated(form: Form, instance: Any, m: Model) -> Subset | Assignment | Choice:
    medium = form.medium
    links: Any = _Links(partial(medium.links, instance))
    structure = Structure(medium.sites(instance), links)
    parameter = next((shape.of(instance) for shape in medium.parts.parameters), None)
    if form.has_colors:
        form = form.with_colors(_colors_worth_having(structure, parameter))
    weights = form.deciders(structure)
    decision: Subset | Assignment | Choice
    if isinstance(medium, Clauses):
        decision = m.assignment(medium.carrier.of(instance))
    else:
        decision = m.subset(weights) if form.is_boolean else m.choice(weights, form.costs)
    unknowns = Unknowns.of(form, decision)
    if form.has_costs:
        _aim(m, form, m.sum(unknowns.value(weights, links)), parameter)
    elif form.has_colors and parameter is None:
        is_used = [m.any(unknowns.has(site, color) for site in weights) for color in form.costs]
        for earlier, later in pairwise(is_used):  # so a bound on their number says which colours are left
            m.require(later.implies(earlier), "a colour is skipped")
        m.minimize(m.sum(is_used))
    require_solution(m, unknowns, structure)
    return decision


def as_modelled(instance: Any, certificate: Any) -> Any:
    """A model has no more colours than sites, so those of a certificate are numbered as they come."""
    has_colors = is_local(type(instance)) and instance.local.values == "colors"
    if not (has_colors and isinstance(certificate, Mapping) and all(map(is_hashable, certificate.values()))):
        return certificate
    number = {color: i for i, color in enumerate(dict.fromkeys(certificate.values()), 1)}
    return {site: number[color] for site, color in certificate.items()}


def _colors_worth_having(structure: Structure, parameter: int | None) -> int:
    if parameter is not None:
        return min(parameter, len(structure.sites))
    degree = dict.fromkeys(structure.sites, 0)
    for end in chain.from_iterable(link.ends for link in structure.links):
        degree[end] += 1
    return 1 + max(degree.values(), default=0)  # enough for a greedy colouring


def _aim(m: Model, form: Form, value: Sum, bound: int | None) -> None:
    if form.declared.exactly and bound is not None:
        m.require(value == bound, f"not exactly {bound} are chosen")
    elif form.declared.maximize:
        m.maximize(value, at_least=bound)
    else:
        m.minimize(value, at_most=bound)
