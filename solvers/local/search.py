"""The local search as a whole: a quick start, and then rounds of annealing that grow longer."""

from collections.abc import Sequence
from functools import partial
from math import inf
from random import Random

from problems import VERTICES, Instance, Solution
from problems.bnsl.measures import shape
from problems.support.garbage import no_garbage_collection
from solvers.local.candidates import FINE, Candidates, Choice
from solvers.local.cooling import temperatures, times
from solvers.local.deletions import DeletionSearch, rematched
from solvers.local.network import Network
from solvers.local.orders import OrderSearch
from solvers.local.repair import RepairSearch
from solvers.runtime.progress import Incumbent
from solvers.score_table import bits, mask_of

_QUICK, _FIRST = 2, 6  # sweeps of the start, and of the first round
_GROWTH = 2
_ORDER_HEAT, _REPAIR_HEAT = 0.025, 0.01
_STEPS = 12_000  # after so many in one round, or _SWEEPS, a search without a time limit ends
_SWEEPS = (20, 400)  # of that last round, at least and at most


def maximize(instance: Instance, best: Incumbent, seed: int) -> None:
    search = LocalSearch(instance, best, seed)
    search.start()
    search.run()


class LocalSearch:
    """Offers its networks to `best`. Apart from where the clock cuts a round short, a seed gives the same ones."""

    def __init__(self, instance: Instance, best: Incumbent, seed: int) -> None:
        self.best, self.constraint, self.random = best, instance.constraint, Random(seed)
        with no_garbage_collection():
            self.candidates = candidates = Candidates(instance, best.tick)
            self.orders, self.repair = OrderSearch(candidates, self.random), RepairSearch(candidates, self.random)
        self.deletions = DeletionSearch(self.repair, best.tick)
        self.dag: tuple[int, Sequence[Choice]] = (-1, [])
        """The best network without the constraint, and its gain."""
        self.network: Network | None = None
        self.kept_share = 1.0
        """Of the gain of `dag`, when that was last made to obey the constraint."""
        deletes = self.constraint and self.constraint.deletion == VERTICES
        self._vertices = min(self.constraint.k, len(candidates.active)) if self.constraint and deletes else 0
        self._sweeps = _FIRST

    def start(self) -> None:
        self._anneal_order(_QUICK)
        if self.constraint:
            self._adopt_branching()
            self._adopt_dag()

    def run(self, rounds: float = inf) -> None:
        """Until the deadline. Without one, up to a round of a fixed length."""
        last = min(max(_STEPS // max(len(self.candidates.choosers), 1), _SWEEPS[0]), _SWEEPS[1])
        last = min(last, sum(map(len, self.candidates.options)))
        while rounds > 0 and self.candidates.choosers:
            if not self.constraint:
                self._anneal_order(2 * self._sweeps)
            else:
                if self.kept_share > 0.95:
                    self._anneal_order(self._sweeps)
                    self._adopt_dag()
                if self._sweeps == _FIRST:
                    self._climb_ladder()
                self._anneal_network(self._sweeps)
            if self._sweeps >= last and self.best.deadline.remaining() == inf:
                return
            self._sweeps, rounds = self._sweeps * _GROWTH, rounds - 1

    def adopt(self, solution: Solution) -> None:
        """Go on from a network that another solver has found, or from what of it obeys the constraint."""
        place = {name: v for v, name in enumerate(self.candidates.instance.vertices)}
        masks = [mask_of(place[u] for u in solution.parents[name]) for name in place]
        choices = [self.candidates.choice(v, mask) for v, mask in enumerate(masks)]
        self._note_dag(sum(choice.gain for choice in choices), choices)
        if self.constraint:
            self._note(self._fitted(choices, [place[name] for name in solution.deleted] if self._vertices else []))

    def is_dag_below(self, bound: int) -> bool:
        """Else no bound that ignores the constraint can be better than this one."""
        return self.dag[0] >> FINE < bound

    def _anneal_order(self, sweeps: int) -> None:
        for temperature in temperatures(self.candidates.unit, sweeps, self.best.deadline, _ORDER_HEAT):
            self.orders.sweep(temperature)
            if self.orders.gain > self.dag[0]:
                self._note_dag(self.orders.gain, self.orders.choices())

    def _note_dag(self, gain: int, choices: Sequence[Choice]) -> None:
        if gain > self.dag[0]:
            self.dag = gain, choices
        if not self.constraint:
            self.best.offer(gain >> FINE, partial(self.candidates.solution, choices))

    def _adopt_branching(self) -> None:
        """Single parents, the best first. Under a tight constraint that can beat what fits of a good DAG."""
        assert self.constraint
        network, options = Network(self.candidates, self.constraint, self.random), self.candidates.options
        singles = [(option, v) for v, listed in enumerate(options) for option in listed if len(option.parents) == 1]
        tree = [1 << v for v in range(self.candidates.n)]
        for option, v in sorted(singles, reverse=True):
            if not (network.choices[v].mask or option.mask & tree[v]):
                self.best.tick()
                if network.change(v, option):
                    for w in bits(merged := tree[v] | tree[option.parents[0]]):
                        tree[w] = merged
        self._note(network)

    def _adopt_dag(self) -> None:
        network = self._fitted(self.dag[1], [])
        self.kept_share = min(network.gain, self.dag[0]) / self.dag[0] if self.dag[0] else 1
        self._note(network)

    def _fitted(self, choices: Sequence[Choice], deleted: list[int], vertices: int | None = None) -> Network:
        assert self.constraint
        network = Network(self.candidates, self.constraint, self.random)
        for v in deleted:
            network.delete(v)
        needs = {v: self.candidates.plainest(v, choices[v]) for v in self.candidates.needy}
        more = (self._vertices if vertices is None else vertices) - len(deleted)
        network.adopt(choices, needs, more, self.best.tick)
        for v in self.candidates.choosers:
            self.best.tick()
            if network.choices[v] is not choices[v] or not choices[v].mask:
                self.repair.improve(network, v)
        return network

    def _climb_ladder(self) -> None:
        """The way to k + 1 deleted vertices leads through a set of k."""
        if self._vertices:
            network = self._polished(self._fitted(self.dag[1], [], 0))
            for _ in range(self._vertices):
                self._note(network := self.deletions.grown(network))
            self._note(self._polished(network))

    def _anneal_network(self, sweeps: int) -> None:
        random, choosers, network = self.random, self.candidates.choosers, self.network
        assert network
        for temperature in temperatures(self.candidates.unit, sweeps, self.best.deadline, _REPAIR_HEAT):
            record = network
            exchanges = 3 + len(choosers) // 40 if self._vertices else 0
            moves: list[int | None] = [*choosers, *[None] * exchanges]
            for v in random.sample(moves, len(moves)):
                self.best.tick()
                slack = times(temperature, random.expovariate(1))
                if v is not None:
                    network = self.repair.changed(network, v, slack)
                elif network.deleted.bit_count() < self._vertices:
                    network = self.deletions.grown(network)
                else:
                    network = self.deletions.exchanged(network, 3 * slack)
                if network.gain > record.gain:
                    record = network
            self._note(record)
        self._note(self._polished(network))

    def _polished(self, network: Network) -> Network:
        is_theorem_17 = shape(self.candidates.instance) == "moral:degree-1+kv"
        return rematched(self.candidates, network) if is_theorem_17 else network

    def _note(self, network: Network) -> None:
        if self.network is None or network.gain > self.network.gain:
            self.network = network
            self.best.offer(network.gain >> FINE, partial(self._solution, network))

    def _solution(self, network: Network) -> Solution:
        return self.candidates.solution(
            network.choices, network.deleted, network.cut, network.graph.elimination_order()
        )
