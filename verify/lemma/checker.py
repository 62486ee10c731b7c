"""Accepts a witness iff it meets the lemma's premises S1 to S3 and C1 to C4. It shares no logic with the searches."""

from collections.abc import Collection, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import product
from math import inf
from typing import Any, NamedTuple

from problems import Vertex
from problems.local.declaration import Value
from problems.local.structure import Solution
from solvers.runtime.progress import Deadline
from verify.lemma.enumeration import Pair, View, cheapest_per_view
from verify.lemma.outline import Case, Outline, Part
from verify.lemma.templates import HUB, name_in, placed
from verify.lemma.witness import Gluing, Reading, Witness


class Rejected(Exception):
    """A premise fails."""


def check(outline: Outline, witnesses: Sequence[Witness], deadline: Deadline) -> None:
    """Raises Rejected, or OutOfTime."""
    _require(len(witnesses) == len(outline.cases), "there must be one witness per case")
    for case, witness in zip(outline.cases, witnesses, strict=True):
        Soundness(outline, case, witness.readings, deadline).check()
        Completeness(outline, case, witness.gluing, deadline).check()


def _require(holds: bool, premise: str) -> None:
    if not holds:
        raise Rejected(premise)


def _require_a_solution(outline: Outline, part: Part, solution: Solution | None) -> Solution:
    keys, values = part.deciders(outline.target), outline.target.costs
    if solution is None or solution.keys() != keys.keys() or any(value not in values for value in solution.values()):
        raise Rejected("a gadget's solution is missing, or does not give each of its own sites a value")
    return solution


class SiteState(NamedTuple):
    view: View
    cost: int
    value: Value


class Soundness:
    """No gadget can spend less than its share, and α times what it is read as."""

    def __init__(self, outline: Outline, case: Case, readings: Iterable[Reading], deadline: Deadline) -> None:
        self._outline, self._case, self._deadline = outline, case, deadline
        self._form = outline.target
        self._least_of_link: dict[tuple[Part, View], float] = {}
        self._value: dict[tuple[View, int, View], Value] = {}
        for reading in readings:
            _require(reading.variant in range(len(case.sites)), "a reading is for an unknown gadget")
            _require(reading.value in outline.source.costs, "a reading has an unknown value")
            hub = _require_a_solution(outline, case.hub, reading.hub)
            site = _require_a_solution(outline, case.sites[reading.variant], reading.site)
            for hub_view in self.hub_states(hub):
                for site_view in self._site_views(hub_view, reading.variant, site):
                    self._value[hub_view, reading.variant, site_view] = reading.value

    def hub_states(self, only: Solution | None = None) -> dict[View, int]:
        return self._views(self._case.hub, View(), only)

    def site_states(self, hub: View, variant: int, only: Solution | None = None) -> list[SiteState]:
        states = []
        for view, cost in self._site_views(hub, variant, only).items():
            _require((hub, variant, view) in self._value, "S2: a state of a site's gadget has no reading")
            states.append(SiteState(view, cost, self._value[hub, variant, view]))
        return states

    def _site_views(self, hub: View, variant: int, only: Solution | None) -> dict[View, int]:
        return self._views(self._case.sites[variant], hub, only)

    def _views(self, part: Part, given: View, only: Solution | None) -> dict[View, int]:
        """A port's demand is waived if another gadget could meet it. So only counts for its capacity are kept."""
        shown = {*part.ports, *self._case.hub.ports}
        views: dict[View, int] = {}
        for view, cost in cheapest_per_view(
            self._form, part, given, shown, part.supplied, self._deadline, only
        ).items():
            value = dict(view.values)
            counts = [
                (v, n) for v, n in view.counts if v in part.ports and self._form.counts[value[v]].at_most is not None
            ]
            coarser = view._replace(counts=frozenset(counts))
            views[coarser] = min(cost, views.get(coarser, cost))
        return views

    def check(self) -> None:
        case, amounts = self._case, self._outline.amounts
        for hub, hub_cost in self.hub_states().items():
            _require(hub_cost >= case.hub.share, "S1: the hub can spend less than its share")
            states = [self.site_states(hub, variant) for variant in range(len(case.sites))]
            for part, own_states in zip(case.sites, states, strict=True):
                for state in own_states:
                    is_enough = state.cost >= part.share + amounts.of_value(state.value)
                    _require(is_enough, "S2: a site's gadget can spend less than it must")
            for link in case.links:
                for at_sites in product(*(states[variant] for variant in link.variants)):
                    row = [state.value for state in at_sites]
                    needed = self.needed(link, row, has_overspent=self.has_overspent(link, hub_cost, at_sites))
                    _require(
                        self.least(link, hub, at_sites) >= needed, "S3: a link's gadget can spend less than it must"
                    )

    def has_overspent(self, link: Part, hub_cost: int, at_sites: Sequence[SiteState]) -> bool:
        """Does the hub, or one of the link's sites, cost more than its share?"""
        sites = zip(at_sites, link.variants, strict=True)
        return hub_cost > self._case.hub.share or any(state.cost > self._case.sites[i].share for state, i in sites)

    def needed(self, link: Part, row: Sequence[Value], *, has_overspent: bool) -> float:
        price = self._outline.amounts.price(link.match, row)
        if price is not None:
            return link.share + self._outline.amounts.alpha * price
        if self._outline.source.has_costs:  # slack in the source's budget could pay any fine
            return inf
        return link.share if has_overspent else link.share + 1

    def least(self, link: Part, hub: View, at_sites: Sequence[SiteState]) -> float:
        """What the link's gadget costs at least, between these states."""
        views = [hub, *(_placed(state.view, position) for position, state in enumerate(at_sites))]
        values, counts, paths = (frozenset().union(*entries) for entries in zip(*views, strict=True))
        given = View(values, counts, _closure(paths)).at(set(link.border))
        if (link, given) not in self._least_of_link:
            costs = cheapest_per_view(self._form, link, given, (), (), self._deadline).values()
            self._least_of_link[link, given] = min(costs, default=inf)
        self._deadline.tick()
        return self._least_of_link[link, given]


def _placed(view: View, position: int) -> View:
    return View(
        frozenset((placed(site, position), value) for site, value in view.values),
        frozenset((placed(site, position), count) for site, count in view.counts),
        frozenset((placed(u, position), placed(v, position)) for u, v in view.paths),
    )


def _closure(paths: frozenset[Pair]) -> frozenset[Pair]:
    while longer := {(u, w) for u, v in paths for again, w in paths if v == again and u != w} - paths:
        paths |= longer
    return paths


class Completeness:
    """The chosen solutions stay within the same amounts, and any number of them can be glued."""

    def __init__(self, outline: Outline, case: Case, gluing: Gluing, deadline: Deadline) -> None:
        self._outline, self._case, self._gluing, self._deadline = outline, case, gluing, deadline
        self._form = outline.target
        self._ranks = TopologicalSorter[Any]()

    def check(self) -> None:
        case, amounts, values = self._case, self._outline.amounts, self._outline.source.costs
        hub = self._view(case.hub, self._gluing.hub, [], (), case.hub.share)
        self._add_paths(hub, [])
        sites: dict[tuple[int, Value], View] = {}
        for (variant, part), value in product(enumerate(case.sites), values):
            allowance = part.share + amounts.of_value(value)
            view = self._view(part, self._gluing.sites.get((variant, value)), [hub], part.supplied, allowance)
            self._add_paths(view, [(variant, value)])
            sites[variant, value] = view
        for number, link in enumerate(case.links):
            for row in product(values, repeat=len(link.variants)):
                if (cost := amounts.row_cost(link.match, row)) is not None:
                    ends = list(zip(link.variants, row, strict=True))
                    at_sites = [_placed(sites[end], position) for position, end in enumerate(ends)]
                    allowance = link.share + amounts.alpha * cost
                    view = self._view(link, self._gluing.links.get((number, row)), [hub, *at_sites], (), allowance)
                    self._add_paths(view, ends)
                    self._require_demands_met(link, view, at_sites)
        try:
            self.ranked_ports = list(self._ranks.static_order())
        except CycleError:
            raise Rejected("C4: the ports have no ranks that every path respects") from None

    def _view(
        self, part: Part, solution: Solution | None, around: Iterable[View], waived: Collection[Vertex], allowance: int
    ) -> View:
        """Of this gadget alone, at its ports and its border. It takes only the values from those around it."""
        border = set(part.border)
        given = View(frozenset().union(*(view.values for view in around))).at(border)
        solution = _require_a_solution(self._outline, part, solution)
        views = cheapest_per_view(self._form, part, given, border | part.ports, waived, self._deadline, solution)
        _require(len(views) == 1, "C1: what is given for a gadget is no solution of it")
        ((view, cost),) = views.items()
        _require(cost <= allowance, "C1: a gadget's solution spends more than it may")
        at_border, value = view.at(border), dict(view.values)
        uses_capacity = any(self._form.counts[value[site]].at_most is not None for site, _ in at_border.counts)
        _require(not uses_capacity, "C3: a gadget's solution uses the capacity of another's port")
        _require(self._form.medium.is_directed or not at_border.paths, "C4: a gadget's solution joins two ports")
        return view

    def _require_demands_met(self, link: Part, view: View, at_sites: Sequence[View]) -> None:
        """By the port's own gadget together with this one link, as the site may be in no other."""
        for position, (variant, of_site) in enumerate(zip(link.variants, at_sites, strict=True)):
            value = dict(of_site.values)
            for port in (placed(port, position) for port in self._case.sites[variant].supplied):
                if value[port] in self._form.counts:
                    count = dict(of_site.counts).get(port, 0) + dict(view.counts).get(port, 0)
                    _require(count >= self._form.counts[value[port]].at_least, "C2: a port's demand is not met")

    def _add_paths(self, view: View, ends: Sequence[tuple[int, Value]]) -> None:
        """A port's rank may depend on its name, its site's variant and its site's value."""

        def ranked(port: Vertex) -> Any:
            owner = name_in(port).owner
            return port if owner == HUB else (ends[owner], placed(port, 0))

        for u, v in view.paths if self._form.medium.is_directed else ():
            self._ranks.add(ranked(v), ranked(u))
