"""Searches for the readings, with a SAT solver. The checker judges what it finds."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import cache
from itertools import product
from math import inf
from typing import Any, NamedTuple

from problems import Model, Vertex
from problems.local.declaration import Value
from problems.local.evaluation import kept_pairs, neighbor_counts
from problems.local.form import Form
from problems.local.modelling import Unknowns, edges_into, edges_of, require_solution
from problems.local.structure import Solution, Structure
from problems.model.expressions import Condition, Values, all_of, any_of, total
from reductions.pieces.labels import text_of
from solvers.runtime.progress import Deadline
from solvers.sat.questions import Questions
from verify.lemma.failure import NoWitness, gadget_text, key_texts, row_text
from verify.lemma.outline import Case, Outline, Part
from verify.lemma.templates import HUB, letters_of, name_in, placed
from verify.lemma.witness import Gluing, Reading

_MOST_SOLUTIONS = 5_000  # of the hub, or of a site's gadget, that are looked at
_MOST_ROWS = 300_000  # combinations of states, over all links


class State(NamedTuple):
    """The cheapest solution of a gadget among those that look alike to the others."""

    solution: Solution
    cost: int
    look: Mapping[Any, Hashable]
    """By a tuple of ports. For one, its value and its use of a capacity; for two that are connected, True."""


def moved(form: Form, solution: Solution, position: int) -> Solution:
    """Of a site's gadget, if the site has this position in a link."""
    if form.declared.sites_are_edges:
        ends: Mapping[Any, Value] = solution
        return {tuple([placed(end, position) for end in key]): value for key, value in ends.items()}
    return {placed(key, position): value for key, value in solution.items()}


class GadgetSolver:
    """For one gadget, together with those that it lies between. Their solutions are given with each question."""

    def __init__(
        self, form: Form, part: Part, around: Sequence[Structure], stack: ExitStack, deadline: Deadline
    ) -> None:
        self._form, self._part = form, part
        self._whole = part.structure.glued(*around)
        self._own = part.deciders(form)
        m = Model()
        self._unknowns = Unknowns.decided(m, form, form.deciders(self._whole))
        others = [site for site in self._whole.sites if name_in(site).owner != part.owner]
        require_solution(m, self._unknowns, self._whole, waived={*others, *part.supplied})
        self._cost = form.sign * total(self._unknowns.value(self._own, part.structure.links))
        self._is_below = cache(lambda bound: self._cost < bound)
        self._has = cache(self._unknowns.has)
        self._questions = stack.enter_context(Questions(m, deadline))

    def least(self, given: Solution) -> float:
        fixed = [self._has(key, value) for key, value in given.items()]
        least, found = inf, self._questions.solution(*fixed)
        while found is not None:
            least = self._cost.evaluate(found)
            found = self._questions.solution(*fixed, self._is_below(least)) if self._cost.terms else None
        return least

    def states(self, given: Solution, watched: Sequence[Vertex]) -> list[State]:
        """`watched` are the ports of the others."""
        fixed = all_of(self._has(key, value) for key, value in given.items())
        best: dict[Hashable, State] = {}
        for _ in range(_MOST_SOLUTIONS):
            found = self._questions.solution(fixed)
            if found is None:
                return sorted(best.values(), key=lambda state: state.cost)
            own, cost = self._unknowns.solution(self._own, found), self._cost.evaluate(found)
            look = self._look({**given, **own}, watched)
            known = best.get(frozenset(look.items()))
            if known is None or cost < known.cost:
                best[frozenset(look.items())] = State(own, cost, look)
            self._questions.require(any_of([~fixed, ~self._alike(own, found), self._is_below(cost)]))
        raise NoWitness(f"{gadget_text(self._part)} has too many states to look at", self._part.match)

    def _look(self, solution: Solution, watched: Sequence[Vertex]) -> dict[Any, Hashable]:
        import networkx as nx

        form, ports = self._form, self._part.ports
        used = {
            v: n for v, n in neighbor_counts(form, self._whole, solution).items() if self._has_capacity(solution, v)
        }
        look: dict[Any, Hashable] = {(port,): (form.value_at(solution, port), used.get(port, 0)) for port in ports}
        if form.kept:
            graph = (nx.DiGraph if form.medium.is_directed else nx.Graph)(kept_pairs(form, self._whole, solution))
            ends = [site for site in (*ports, *watched) if site in graph]
            look |= {(u, v): True for u, v in product(ends, ends) if u != v and nx.has_path(graph, u, v)}
        return look

    def _has_capacity(self, solution: Solution, site: Vertex) -> bool:
        return self._form.counts[self._form.value_at(solution, site)].at_most is not None

    def _alike(self, own: Solution, found: Values) -> Condition:
        """It holds only for solutions with the same look."""
        form, ports = self._form, self._part.ports
        same = [self._has(key, value) for key, value in own.items() if form.kept or key in ports]
        into = edges_into(form, self._whole.sites, edges_of(self._whole.links)) if form.counts else {}
        for port in (port for port in self._whole.sites if port in ports and form.value_at(own, port) in form.counts):
            if self._has_capacity(own, port):
                used = total(self._unknowns.counted(port, form.value_at(own, port), into[port]))
                same.append(used == used.evaluate(found))
        return all_of(same)


class _Objection(NamedTuple):
    """These states must not be read as this row."""

    states: tuple[tuple[int, int], ...]
    """Each as its variant, and its position among the states of that."""
    row: tuple[Value, ...]
    part: Part
    least: float
    needed: float


class ReadingSearch:
    def __init__(self, outline: Outline, case: Case, gluing: Gluing, deadline: Deadline) -> None:
        """The gluing only serves to explain a failure."""
        self._outline, self._case, self._gluing, self._deadline = outline, case, gluing, deadline
        self._form = outline.target
        self._stack = ExitStack()
        self._solver = cache(self._new_solver)
        self._least: dict[Hashable, float] = {}
        self._seen_from: dict[Hashable, tuple[Hashable, State]] = {}
        self._rows_left = _MOST_ROWS

    def readings(self) -> list[Reading]:
        """Raises NoWitness, or OutOfTime."""
        case, readings = self._case, []
        with self._stack:
            for hub in self._solver(case.hub).states({}, []):
                if hub.cost < case.hub.share:
                    raise NoWitness(f"the hub {self._does(hub.cost)}, but its share is {self._shown(case.hub.share)}")
                watched = list(case.hub.ports)
                states = [self._solver(part).states(hub.solution, watched) for part in case.sites]
                value_of = self._chosen(hub, states, list(self._objections(hub, states)))
                for variant, i in value_of:
                    readings.append(Reading(hub.solution, variant, states[variant][i].solution, value_of[variant, i]))
        return readings

    def _new_solver(self, part: Part) -> GadgetSolver:
        around = [] if part is self._case.hub else [self._case.hub.structure]
        for position, variant in enumerate(part.variants):
            structure = self._case.sites[variant].structure
            around.append(structure.renamed({site: placed(site, position) for site in structure.sites}))
        return GadgetSolver(self._form, part, around, self._stack, self._deadline)

    def _objections(self, hub: State, states: Sequence[Sequence[State]]) -> Iterator[_Objection]:
        case, amounts, values = self._case, self._outline.amounts, self._outline.source.costs
        for variant, part in enumerate(case.sites):
            for (i, state), value in product(enumerate(states[variant]), values):
                if state.cost < part.share + amounts.of_value(value):
                    yield _Objection(((variant, i),), (value,), part, state.cost, part.share + amounts.of_value(value))
        for link in case.links:
            prices = {row: amounts.price(link.match, row) for row in product(values, repeat=len(link.variants))}
            for ends in product(*([(variant, i) for i in range(len(states[variant]))] for variant in link.variants)):
                least = self._least_between(link, hub, [states[variant][i] for variant, i in ends])
                is_dear = hub.cost > case.hub.share or any(states[v][i].cost > case.sites[v].share for v, i in ends)
                fine = inf if self._outline.source.has_costs else int(not is_dear)
                for row, price in prices.items():
                    needed = link.share + (fine if price is None else amounts.alpha * price)
                    if least < needed:
                        yield _Objection(ends, row, link, least, needed)

    def _least_between(self, link: Part, hub: State, at_sites: Sequence[State]) -> float:
        self._deadline.tick()
        self._rows_left -= 1
        if self._rows_left < 0:
            raise NoWitness("the gadgets have too many states to look at", link.match)
        seen = (self._seen(link, hub, HUB), *(self._seen(link, state, i) for i, state in enumerate(at_sites)))
        if (link, seen) not in self._least:
            given = dict(hub.solution)
            for position, state in enumerate(at_sites):
                given |= moved(self._form, state.solution, position)
            self._least[link, seen] = self._solver(link).least(given)
        return self._least[link, seen]

    def _seen(self, link: Part, state: State, owner: int) -> Hashable:
        """What a link can tell of the state of the hub, or of one of its sites. A path may lead through the hub."""
        key = (link, owner, id(state))
        if key not in self._seen_from:
            visible = {placed(site, 0) for site in link.border if name_in(site).owner == owner}
            visible |= self._case.hub.ports if self._form.kept else set()
            seen = frozenset(entry for entry in state.look.items() if visible.issuperset(entry[0]))
            self._seen_from[key] = (seen, state)  # while the state lives, its id is its own
        return self._seen_from[key][0]

    def _chosen(
        self, hub: State, states: Sequence[Sequence[State]], objections: Sequence[_Objection]
    ) -> dict[tuple[int, int], Value]:
        """A value for each state, against which there is no objection. Those about cheap states are heard first."""
        m, values = Model(), self._outline.source.costs
        read = m.choice([(variant, i) for variant, own in enumerate(states) for i in range(len(own))], values)

        def is_as_meant(objection: _Objection) -> bool:
            """Does it read each state as the value for which a yes gets that state?"""
            said = zip(objection.states, objection.row, strict=True)
            return all(states[v][i].solution == self._gluing.sites[v, value] for (v, i), value in said)

        with Questions(m, self._deadline) as questions:
            found = questions.solution()
            for objection in sorted(objections, key=lambda objection: max((i for _, i in objection.states), default=0)):
                is_met = any_of(
                    ~read[state].flags[value] for state, value in zip(objection.states, objection.row, strict=True)
                )
                questions.require(is_met)
                if found is not None and not is_met.evaluate(Values(found)):
                    found = questions.solution()
                    if found is None:
                        raise self._failure(hub, states, next(filter(is_as_meant, objections), objection))
        if found is None:
            raise NoWitness("the source's sites have no values")
        return read.write(found)

    def _failure(self, hub: State, states: Sequence[Sequence[State]], objection: _Objection) -> NoWitness:
        outline, case, part = self._outline, self._case, objection.part
        letters = letters_of(part.match.kind, part.match.site_count)
        shown = [_state_text(outline, case.hub, hub, "")] if hub.solution else []
        for letter, (variant, i) in zip(letters, objection.states, strict=True):
            shown.append(_state_text(outline, case.sites[variant], states[variant][i], letter))
        must = (
            "have no solution"
            if objection.needed == inf or not self._form.has_costs
            else f"have {self._shown(objection.needed)} or worse"
        )
        around = "; ".join(filter(None, shown)) or "nothing around it"
        reason = (
            f"with {around}, {gadget_text(part)} {self._does(objection.least)}. "
            f"Read as {row_text(part.match, objection.row)}, it must {must}; and no other reading fits all rows"
        )
        return NoWitness(reason, part.match, objection.row)

    def _shown(self, cost: float) -> int:
        return self._form.sign * int(cost)

    def _does(self, cost: float) -> str:
        return f"can have the value {self._shown(cost)}" if self._form.has_costs else "has a solution"


def _state_text(outline: Outline, part: Part, state: State, letter: str) -> str:
    """`letter` is that of the site."""
    texts = key_texts(outline, part, letter)
    return ", ".join(f"{texts[key]} = {text_of(value)}" for key, value in state.solution.items())
