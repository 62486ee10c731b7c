"""All solutions of a gadget, site by site. Of those that look alike to the rest, only the cheapest goes on."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from problems import Vertex
from problems.local.declaration import Value
from problems.local.form import Form
from problems.local.structure import Link, Solution
from solvers.runtime.progress import Deadline
from verify.lemma.outline import Part

Pair: TypeAlias = tuple[Vertex, Vertex]


class View(NamedTuple):
    """What a solution shows at some sites."""

    values: frozenset[tuple[Vertex, Value]] = frozenset()
    counts: frozenset[tuple[Vertex, int]] = frozenset()
    """The neighbours that count for a site's value, where there are any. Beyond a demand, they are not counted."""
    paths: frozenset[Pair] = frozenset()
    """Among the links that must form no cycle. In a graph, each is there in both directions."""

    def at(self, sites: Collection[Vertex]) -> "View":
        return View(
            frozenset(entry for entry in self.values if entry[0] in sites),
            frozenset(entry for entry in self.counts if entry[0] in sites),
            frozenset(pair for pair in self.paths if pair[0] in sites and pair[1] in sites),
        )


def cheapest_per_view(
    form: Form,
    part: Part,
    given: View,
    shown: Collection[Vertex],
    waived: Collection[Vertex],
    deadline: Deadline,
    fixed: Solution | None = None,
) -> dict[View, int]:
    """The least cost of the gadget's own solutions, per view at the `shown` sites.

    `given` has a value for each site of the border. Their demands are left to others, as are those of the `waived`.
    With `fixed`, only that solution is tried.
    """
    weights = part.deciders(form)
    known = {site for site, _ in given.values}
    waived = {*waived, *known}
    waiting = list(part.structure.links)
    unknown = [site for site in part.structure.sites if site not in known]
    views = {given: 0}
    while True:
        for link in [link for link in waiting if known.issuperset(link.ends)]:
            waiting.remove(link)
            views = _cheapest(_with_link(form, views, link, fixed), deadline)
        needed = {*shown, *(end for link in waiting for end in link.ends)}
        done = [site for site in known if site not in waived and not any(site in link.ends for link in waiting)]
        waived.update(done)
        views = _cheapest(((v.at(needed), cost) for v, cost in views.items() if _are_content(form, v, done)), deadline)
        if not unknown:
            return views
        site = max(
            unknown, key=lambda site: sum(site in link.ends and not known.isdisjoint(link.ends) for link in waiting)
        )
        unknown.remove(site)
        known.add(site)
        views = _cheapest(_with_site(form, views, site, weights.get(site, 0), fixed), deadline)


def _cheapest(found: Iterator[tuple[View, int]], deadline: Deadline) -> dict[View, int]:
    views: dict[View, int] = {}
    for view, cost in found:
        deadline.tick()
        views[view] = min(cost, views.get(view, cost))
    return views


def _with_site(
    form: Form, views: Mapping[View, int], site: Vertex, weight: int, fixed: Solution | None
) -> Iterator[tuple[View, int]]:
    values = form.values_of(site) if fixed is None else [form.value_at(fixed, site)]
    for view, cost in views.items():
        for value in values:
            yield view._replace(values=view.values | {(site, value)}), cost + weight * form.costs.get(value, 0)


def _with_link(form: Form, views: Mapping[View, int], link: Link, fixed: Solution | None) -> Iterator[tuple[View, int]]:
    for view, cost in views.items():
        value = dict(view.values)
        row = [value[end] for end in link.ends]
        if form.declared.sites_are_edges:
            choices = form.costs if fixed is None else [fixed[link.ends]]
            ways = [(link.weight * form.costs[choice], choice in form.kept) for choice in choices]
        else:
            own_cost = form.link_cost(link, row)
            ways = [] if own_cost is None else [(own_cost, bool(form.kept) and form.kept.issuperset(row))]
        counts = _counted(form, view, value, link) if form.counts else view.counts
        for own_cost, is_kept in ways:
            paths = _with_edge(form, view.paths, link) if is_kept else view.paths
            if counts is not None and paths is not None:
                yield View(view.values, counts, paths), cost + own_cost


def _counted(form: Form, view: View, value: Mapping[Vertex, Value], link: Link) -> frozenset[tuple[Vertex, int]] | None:
    """None if a capacity is exceeded."""
    counts = dict(view.counts)
    tail, head = link.ends
    for neighbor, site in [(tail, head)] if form.medium.is_directed else [(tail, head), (head, tail)]:
        needs = form.counts.get(value[site])
        if needs and value[neighbor] in needs.having:
            count = counts.get(site, 0) + 1
            if needs.at_most is not None and count > needs.at_most:
                return None
            counts[site] = min(count, needs.largest_told_apart)
    return frozenset(counts.items())


def _with_edge(form: Form, paths: frozenset[Pair], link: Link) -> frozenset[Pair] | None:
    """None if it closes a cycle."""
    tail, head = link.ends
    if (head, tail) in paths:
        return None
    starts = [tail, *(u for u, v in paths if v == tail)]
    ends = [head, *(v for u, v in paths if u == head)]
    new = {(u, v) for u in starts for v in ends}
    return paths | new if form.medium.is_directed else paths | new | {(v, u) for u, v in new}


def _are_content(form: Form, view: View, sites: Collection[Vertex]) -> bool:
    """Are their demands met?"""
    if not form.counts:
        return True
    value, count = dict(view.values), dict(view.counts)
    return all(count.get(site, 0) >= form.counts[value[site]].at_least for site in sites if value[site] in form.counts)
