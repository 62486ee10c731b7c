"""A quick exact bound without any constraint, and the clusters that give it.

Each parent set has a cost: what it loses against its vertex's best. In a DAG, every cluster has a member whose parents
all lie outside it. So the least cost of such a parent set is lost for certain. It is taken off the bound and off all
those costs, until the parent sets that cost nothing hold a DAG. The idea is that of Trösser, de Givry and Katsirelos,
"Improved acyclicity reasoning for Bayesian network structure learning with constraint programming", IJCAI 2021.
"""

from collections.abc import Callable, Iterator, Sequence

from solvers.score_table import NO_PARENTS, Option, bits


class Ascent:
    def __init__(self, options: Sequence[Sequence[Option]], tick: Callable[[], None]) -> None:
        """Each vertex's options are sorted best first. It may also go without parents, for a gain of 0."""
        self.tick, self.bound = tick, sum(listed[0][0] for listed in options if listed)
        self._masks = [[mask for _, mask in (*listed, NO_PARENTS)] for listed in options]
        self._costs = [[listed[0][0] - f for f, _ in (*listed, NO_PARENTS)] if listed else [0] for listed in options]
        self._free: list[list[int]] = [[] for _ in options]  # the least parent sets that cost nothing
        self._waiting_for = [0] * len(options)  # u: the vertices that have u in such a set
        for v, costs in enumerate(self._costs):
            for i in (i for i, cost in enumerate(costs) if not cost):
                self._make_free(v, self._masks[v][i])

    def clusters(self) -> Iterator[int]:
        """Lowers `bound` with each one. Small ones come first, as they take less off the other costs."""
        everything, most = (1 << len(self._costs)) - 1, 2
        while stuck := self._stuck(everything, list(bits(everything))):
            everything, found = stuck, 0
            for v in bits(stuck):
                self.tick()
                if stuck >> v & 1 and (cluster := self._around(v, stuck, most)):
                    self._charge(cluster := self._shrunk(cluster))
                    stuck, found = self._stuck(stuck, list(bits(cluster))), found + 1
                    yield cluster
            if not found:
                most += most // 3 + 1

    def _make_free(self, v: int, mask: int) -> None:
        free = self._free[v]
        if all(other & ~mask for other in free):
            free[:] = [*[other for other in free if mask & ~other], mask]
            for u in bits(mask):
                self._waiting_for[u] |= 1 << v

    def _stuck(self, cluster: int, suspects: list[int], needed: int = 0) -> int:
        """What is left if members leave once they can do so for free. Empty as soon as a `needed` one leaves."""
        free = self._free
        for v in suspects:
            if cluster >> v & 1:
                for mask in free[v]:
                    if not mask & cluster:
                        if needed >> v & 1:
                            return 0
                        cluster ^= 1 << v
                        suspects += bits(self._waiting_for[v] & cluster)
                        break
        return cluster

    def _around(self, v: int, stuck: int, most: int) -> int:
        """A cluster with v that no member can leave for free, unless this one needs too many members."""
        cluster, members = 1 << v, [v]
        for member in members:
            for mask in self._free[member]:
                if not mask & cluster:
                    if len(members) == most:
                        return 0
                    members.append(bits(mask & stuck)[0])
                    cluster |= 1 << members[-1]
        return cluster

    def _shrunk(self, cluster: int) -> int:
        needed = 0
        for v in bits(cluster):
            if cluster >> v & 1:
                rest = cluster ^ 1 << v
                if smaller := self._stuck(rest, list(bits(self._waiting_for[v] & rest)), needed):
                    cluster = smaller
                else:
                    needed |= 1 << v
        return cluster

    def _charge(self, cluster: int) -> None:
        exits = {v: [i for i, mask in enumerate(self._masks[v]) if not mask & cluster] for v in bits(cluster)}
        least = min([min(map(self._costs[v].__getitem__, places)) for v, places in exits.items()])
        self.bound -= least
        for v, places in exits.items():
            costs = self._costs[v]
            for i in places:
                costs[i] -= least
                if not costs[i]:
                    self._make_free(v, self._masks[v][i])
