"""Finds cycles such as x < y < x, around which propagation would raise the bounds of wide integers one by one."""

from collections.abc import Iterator
from itertools import permutations

from solvers.search.arithmetic import AtMost
from solvers.search.domains import Conflict, Domains

WIDE = 100  # values of an integer; fewer are soon used up


def refute_rising_cycles(domains: Domains) -> None:
    """Raises Conflict if some view would have to exceed itself, by the algorithm of Bellman and Ford."""
    arcs = list(_differences(domains))
    height = {view: 0 for tail, head, _ in arcs for view in (tail, head)}
    for _ in range(len(height) + 1):
        domains.tick()
        has_risen = False
        for tail, head, rise in arcs:
            if height[tail] + rise > height[head]:
                height[head] = height[tail] + rise
                has_risen = True
        if not has_risen:
            return
    raise Conflict


def _differences(domains: Domains) -> Iterator[tuple[int, int, int]]:
    """Each (tail, head, rise) says head ≥ tail + rise. It comes from two terms of equal weight in one sum."""
    low = domains.low
    for total in domains.constraints:
        if isinstance(total, AtMost) and low[total.guard]:
            slack = total.slack(low)
            wide = [(weight, view) for weight, view in total.terms if 1 - low[view ^ 1] - low[view] > WIDE]
            for (weight, u), (other_weight, v) in permutations(wide, 2):
                if weight == other_weight:
                    most = low[u] + low[v] + slack // weight
                    yield u, v ^ 1, 1 - most  # u + v ≤ most, so 1 - v ≥ u + 1 - most
