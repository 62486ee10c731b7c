"""Propagation of connectivity and acyclicity."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from problems.model.subgraphs import Acyclic, Connected, Subgraph
from solvers.search.conditions import Conditions
from solvers.search.domains import NO, Conflict, Constraint, Domains

Around: TypeAlias = list[list[tuple[int, int]]]
"""Per vertex, its neighbours, each with the view of the edge."""


def _at_rest(low: list[int], view: int) -> int:
    """The value of a literal if every variable takes its lower bound."""
    return 1 - low[view ^ 1] if view & 1 else low[view]


class _OnSubgraph(Constraint):
    is_slow = True

    def __init__(self, conditions: Conditions, subgraph: Subgraph) -> None:
        self.number = {v: i for i, v in enumerate(subgraph.vertices)}
        self.is_directed, self.tick = subgraph.is_directed, conditions.domains.tick
        self.kept = [conditions.view(condition) for condition in subgraph.vertices.values()]
        self.out: Around = [[] for _ in self.kept]
        self.into: Around = [[] for _ in self.kept] if self.is_directed else self.out
        self.views = list(self.kept)
        for (u, v), condition in subgraph.edges.items():
            self.views.append(edge := conditions.view(condition))
            self.out[self.number[u]].append((self.number[v], edge))
            self.into[self.number[v]].append((self.number[u], edge))


class Reaches(_OnSubgraph):
    def __init__(self, conditions: Conditions, connected: Connected) -> None:
        super().__init__(conditions, connected.subgraph)
        self.sources, self.sinks = (
            [(self.number[v], view) for v, condition in ends.items() if (view := conditions.view(condition)) != NO]
            for ends in (connected.sources, connected.sinks)
        )
        self.is_mutual = connected.sources is connected.sinks
        self.may_need = self.views
        ends = [view for _, view in self.sources + self.sinks]
        conditions.domains.post(self, {*ends, *(view ^ 1 for view in self.views)})

    def _sides(self) -> list[tuple[Around, list[tuple[int, int]], list[tuple[int, int]]]]:
        """Sources look forward for sinks, and sinks backward for sources."""
        sides = [(self.into, self.sinks, self.sources), (self.out, self.sources, self.sinks)]
        return sides[:1] if self.is_mutual and not self.is_directed else sides

    def propagate(self, domains: Domains) -> None:
        """What the first source cannot reach any more is no sink, and likewise backward."""
        low, kept = domains.low, self.kept
        for around, starts, goals in self._sides():
            for start in [v for v, view in starts if low[view]][:1]:
                queue = [] if low[kept[start] ^ 1] else [start]
                reached = set(queue)
                for u in queue:
                    for v, edge in around[u]:
                        if v not in reached and not low[edge ^ 1] and not low[kept[v] ^ 1]:
                            reached.add(v)
                            queue.append(v)
                for v, view in goals:
                    if v not in reached:
                        if low[view]:
                            raise Conflict(view, kept[v], *(edge for _, edge in around[v]))
                        domains.lift(view ^ 1)
                    elif low[view]:
                        domains.lift(kept[v])

    def wishes(self, low: list[int]) -> Sequence[int]:
        return min((exits + excuses for exits, excuses in self._gaps(low)), key=len, default=())

    def needs(self, low: list[int]) -> Iterator[Sequence[int]]:
        return (exits for exits, excuses in self._gaps(low) if not excuses)

    def _gaps(self, low: list[int]) -> Iterator[tuple[list[int], list[int]]]:
        """Per part that lacks a path to another: the ways out of it, and the ways to need no such path."""
        for around, starts, goals in self._sides():
            wanted = sorted([(v, view) for v, view in goals if _at_rest(low, view)], key=lambda end: -low[end[1]])
            seen: set[int] = set()
            for start, counts in starts:
                if wanted and start not in seen and _at_rest(low, counts):
                    self.tick()
                    inside, exits = self._part(low, around, start)
                    seen |= inside
                    if (goal := next((view for v, view in wanted if v not in inside), None)) is not None:
                        excuses = [view ^ 1 for view in (counts, goal) if not low[view]]
                        if exits or excuses:
                            yield exits, excuses

    def _part(self, low: list[int], around: Around, start: int) -> tuple[set[int], list[int]]:
        """What is reached with every variable at its lower bound, and the open literals that could add to it."""
        kept = self.kept
        if not _at_rest(low, kept[start]):
            return set(), [] if low[kept[start] ^ 1] else [kept[start]]
        inside, queue, exits = {start}, [start], []
        for u in queue:
            for v, edge in around[u]:
                if v in inside or low[edge ^ 1] or low[kept[v] ^ 1]:
                    continue
                if not (edge & 1 or low[edge]):
                    exits.append((v, edge))
                elif not (kept[v] & 1 or low[kept[v]]):
                    exits.append((v, kept[v]))
                else:
                    inside.add(v)
                    queue.append(v)
        return inside, list(dict.fromkeys([view for v, view in exits if v not in inside]))


class NoCycle(_OnSubgraph):
    def __init__(self, conditions: Conditions, acyclic: Acyclic) -> None:
        super().__init__(conditions, acyclic.subgraph)
        self.kept_at_rest = [view for view in self.views if view & 1]
        conditions.domains.post(self, set(self.views))

    def propagate(self, domains: Domains) -> None:
        """The part that is kept for sure has no cycle."""
        if on_cycles := self.grounds(domains.low):
            raise Conflict(*on_cycles)

    def grounds(self, low: list[int]) -> list[int]:
        kept = self.kept
        sure = [
            [(v, edge) for v, edge in around if low[edge] and low[kept[v]]] if low[kept[u]] else []
            for u, around in enumerate(self.out)
        ]
        core = self._core(sure)
        return [view for u in core for v, edge in sure[u] if v in core for view in (edge, kept[v])]

    def wishes(self, low: list[int]) -> Sequence[int]:
        """To break the cycle that can be broken in the fewest ways."""
        if all(low[view] or low[view ^ 1] for view in self.kept_at_rest):
            return ()  # all that is there is sure, so propagation has seen it
        there = [_at_rest(low, view) for view in self.kept]
        onward = [
            [(v, edge) for v, edge in around if there[v] and _at_rest(low, edge)] if there[u] else []
            for u, around in enumerate(self.out)
        ]
        core = self._core(onward)
        best: list[int] = []
        for start in sorted(core):
            self.tick()
            for first, edge in onward[start]:
                ways = self._way_back(low, onward, core, (start, first, edge), len(best) or len(self.views) + 1)
                best = ways or best
                if len(best) == 1:
                    return best
            core.remove(start)
        return best

    def _core(self, onward: Around) -> set[int]:
        """What is left when vertices that no cycle can enter are peeled off. It is empty iff there is no cycle."""
        entries = [0] * len(onward)
        for around in onward:
            for v, _ in around:
                entries[v] += 1
        needed = 1 if self.is_directed else 2
        peeled = [v for v, count in enumerate(entries) if count < needed]
        for u in peeled:
            for v, _ in onward[u]:
                entries[v] -= 1
                if entries[v] == needed - 1:
                    peeled.append(v)
        return set(range(len(onward))).difference(peeled)

    def _way_back(
        self, low: list[int], onward: Around, core: set[int], step: tuple[int, int, int], too_many: int
    ) -> list[int]:
        """The negated open literals of a cycle that begins with this step and has few of them."""
        start, first, edge = step
        queue: deque[tuple[int, list[int]]] = deque()
        queue.append((first, [view ^ 1 for view in (edge, self.kept[first]) if not low[view]]))
        done = set()
        while queue:
            u, ways = queue.popleft()
            if u in done or u not in core or len(ways) >= too_many:
                continue
            if u == start:
                return ways
            done.add(u)
            for v, edge in onward[u]:
                if v not in done and (self.is_directed or (u, v) != (first, start)):
                    if more := [view ^ 1 for view in (edge, self.kept[v]) if not low[view]]:
                        queue.append((v, ways + more))
                    else:
                        queue.appendleft((v, ways))
        return []
