"""The cheapest values of some sites, by eliminating one after the other. For sparse links, and nothing but links.

A factor is an array of costs with one axis per site. Eliminating a site adds up its factors, and takes the minimum.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations, product
from random import Random
from typing import Any, NamedTuple

import numpy as np

from problems import Vertex
from problems.local.declaration import Value
from problems.local.form import Form
from problems.local.structure import Link, Solution, Structure
from solvers.runtime.progress import Deadline

_MOST_CELLS = 2**25  # of one array
_WIDEST_LINK = 2**10  # rows
_ORDERS_TRIED = 8


class _Factor(NamedTuple):
    sites: tuple[int, ...]
    """In increasing order, which is that of their elimination."""
    costs: Any


class Elimination:
    """The `fixed` sites get their values later. `work` counts the cells per solution; None if it cannot run."""

    def __init__(self, form: Form, structure: Structure, fixed: Sequence[Vertex], deadline: Deadline) -> None:
        self._form, self._structure, self._deadline = form, structure, deadline
        self._values = list(form.costs)
        self._fixed = fixed
        self.work: int | None = None
        widest = max((len(set(link.ends)) for link in structure.links), default=0)
        if form.counts or form.kept or not self._values or len(self._values) ** widest > _WIDEST_LINK:
            return
        orders = [self._greedy_order(Random(seed)) for seed in range(_ORDERS_TRIED)]
        work, self._order = min(orders, key=lambda found: found[0])
        if work > 2 * _MOST_CELLS:
            return
        self._number = {site: i for i, site in enumerate([*self._order, *fixed])}
        tables = [self._site_table(site) for site in structure.sites] + list(map(self._link_table, structure.links))
        largest_total = sum(max(abs(cost or 0) for cost in costs) for _, costs in tables)
        self._forbidden = 2 * largest_total + 1  # with it, a sum is above every allowed one
        self._most_allowed = largest_total
        largest_sum = self._forbidden * (len(tables) + 1)
        kind = next((kind for kind in (np.int16, np.int32, np.int64) if largest_sum <= np.iinfo(kind).max), None)
        if kind is not None:
            self.work = work
            self._factors = [self._factor(sites, costs, kind) for sites, costs in tables]

    def _greedy_order(self, random: Random) -> tuple[int, list[Vertex]]:
        """The work, and an order in which each site has few neighbours that are not adjacent yet."""
        around: dict[Vertex, set[Vertex]] = {site: set() for site in self._structure.sites if site not in self._fixed}
        for link in self._structure.links:
            free = {end for end in link.ends if end in around}
            for end in free:
                around[end] |= free - {end}

        def fill(site: Vertex) -> int:
            return sum(v not in around[u] for u, v in combinations(around[site], 2))

        work, order = 0, []
        while around and work <= 2 * _MOST_CELLS:
            self._deadline.tick()
            fewest = min(map(len, around.values()))
            candidates = [site for site, others in around.items() if len(others) <= fewest + 2 * (fewest > 2)]
            site = min(random.sample(candidates, min(len(candidates), 30)), key=fill)
            others = around.pop(site)
            for other in others:
                around[other] = (around[other] | others) - {other, site}
            work += len(self._values) ** (len(others) + 1)
            order.append(site)
        return work, order

    def _site_table(self, site: Vertex) -> tuple[list[Vertex], list[int | None]]:
        return [site], [self._structure.sites[site] * cost for cost in self._form.costs.values()]

    def _link_table(self, link: Link) -> tuple[list[Vertex], list[int | None]]:
        sites = sorted(set(link.ends), key=self._number.__getitem__)
        rows = (dict(zip(sites, row, strict=True)) for row in product(self._values, repeat=len(sites)))
        return sites, [self._form.link_cost(link, [row[end] for end in link.ends]) for row in rows]

    def _factor(self, sites: list[Vertex], costs: list[int | None], kind: Any) -> _Factor:
        array = np.array([self._forbidden if cost is None else cost for cost in costs], kind)
        return _Factor(tuple([self._number[site] for site in sites]), array.reshape([len(self._values)] * len(sites)))

    def cheapest(self, given: Mapping[Vertex, Value]) -> Solution | None:
        """With these values of the fixed sites."""
        free = len(self._order)
        choice = {self._number[site]: self._values.index(given[site]) for site in self._fixed}
        buckets: list[list[_Factor]] = [[] for _ in range(free + 1)]  # by their first site; the last has constants
        for factor in self._factors:
            left = _restricted(factor, choice)
            buckets[left.sites[0] if left.sites else free].append(left)
        for site in range(free):
            self._deadline.tick()
            whole = self._added(buckets[site])
            rest = _Factor(whole.sites[1:], whole.costs.min(axis=0))
            buckets[rest.sites[0] if rest.sites else free].append(rest)
        if sum(int(constant.costs) for constant in buckets[free]) > self._most_allowed:
            return None
        for site in reversed(range(free)):
            choice[site] = int(sum(_restricted(factor, choice).costs for factor in buckets[site]).argmin())  # type: ignore[union-attr]
        return {site: self._values[choice[self._number[site]]] for site in self._structure.sites}

    def _added(self, factors: list[_Factor]) -> _Factor:
        sites = tuple(sorted({site for factor in factors for site in factor.sites}))
        total = 0
        for factor in sorted(factors, key=lambda factor: len(factor.sites)):  # the large ones are touched once
            total = total + factor.costs.reshape([len(self._values) if site in factor.sites else 1 for site in sites])
        return _Factor(sites, total)


def _restricted(factor: _Factor, choice: Mapping[int, int]) -> _Factor:
    """Without the axes of the sites that have their values."""
    index = tuple([choice.get(site, slice(None)) for site in factor.sites])
    return _Factor(tuple([site for site in factor.sites if site not in choice]), factor.costs[index])
