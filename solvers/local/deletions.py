"""Over deletion sets: grow one a vertex at a time, and then exchange its members."""

from collections.abc import Callable

from solvers.local.candidates import Candidates
from solvers.local.graphs import reach
from solvers.local.network import Network
from solvers.local.repair import RepairSearch
from solvers.score_table import bits, mask_of

_RIVALS = 4  # for each place, as the set grows
_PROMISING = 1  # typical gains of a vertex that repairs may still make up for
_MOST_REPAIRED = 20
_MOST_CAREFUL = 12  # places; a larger set grows by its credits alone


class DeletionSearch:
    def __init__(self, repair: RepairSearch, tick: Callable[[], None]) -> None:
        self.repair, self.candidates, self.tick = repair, repair.candidates, tick
        self._ranking: tuple[int, list[int]] = (-1, [])

    def grown(self, network: Network) -> Network:
        """With one more vertex deleted."""
        first, *others = self._ranked(network)[: _RIVALS if network.deleted.bit_count() < _MOST_CAREFUL else 1]
        best = self._with(network.copy(), first, [], network.gain)
        for u in others:
            best = max(best, self._with(network.copy(), u, [], best.gain), key=lambda after: after.gain)
        return best

    def exchanged(self, network: Network, slack: int) -> Network:
        """With another vertex in the place of a member, unless that loses more than `slack`."""
        random = self.repair.random
        leaving = random.choice(bits(network.deleted))
        if self._ranking[0] != network.deleted:
            self._ranking = network.deleted, self._ranked(network)
        rivals = self._ranking[1]
        if random.random() < 0.4:  # one that does the same job has no credit while the member stays
            options = self.candidates.options[random.choice([leaving, *bits(network.children[leaving])])]
            rivals = list(dict.fromkeys(u for option in options[:30] for u in bits(option.mask & ~network.deleted)))
        if not rivals:
            return network
        after, rank = network.copy(), int((len(rivals) + 1) ** random.random()) - 1
        after = self._with(after, rivals[rank], after.restore(leaving), network.gain - slack)
        return after if after.gain >= network.gain - slack else network

    def _with(self, network: Network, u: int, orphans: list[int], wanted: int) -> Network:
        """Delete u, and let all that may profit choose again, those with most to gain first."""
        self.tick()
        network.delete(u)
        options, hopes = self.candidates.options, {}
        for w in dict.fromkeys([*orphans, u, *self.candidates.users[u]]):
            staying, most, now = ~network.deleted, network.most_staying(w), network.choices[w].gain
            for gain, mask, _ in options[w]:
                if gain <= now:
                    break
                if (mask & staying).bit_count() <= most and (mask >> u & 1 or w == u or not now):
                    hopes[w] = gain - now
                    break
        hopeful = sorted(hopes, key=hopes.__getitem__, reverse=True)
        for w in hopeful:
            self.repair.improve(network, w)
        if network.gain + _PROMISING * self.candidates.unit >= wanted:
            for w in hopeful[:_MOST_REPAIRED] * 2:
                network = self.repair.changed(network, w, 0)
        return network

    def _ranked(self, network: Network) -> list[int]:
        """The vertices that stay, by what the parent sets that their deletion would help could add."""
        staying, credit = ~network.deleted, [0] * self.candidates.n
        for w in self.candidates.choosers:
            self.tick()
            now, most, shares = network.choices[w].gain, network.most_staying(w), dict[int, int]()
            for gain, mask, _ in self.candidates.options[w]:
                if gain <= now:
                    break
                if (count := (mask & staying).bit_count()) <= network.most_if_deleted:
                    shares.setdefault(w, gain - now)
                share = (gain - now) >> 2 * max(count - most - 1, 0)  # less, if it needs more deletions
                for u in bits(mask & staying):
                    if share > shares.get(u, 0):
                        shares[u] = share
            for u, share in shares.items():
                credit[u] += share
        return sorted((u for u in self.candidates.active if staying >> u & 1), key=lambda u: -credit[u])


def rematched(candidates: Candidates, network: Network) -> Network:
    """For Theorem 17: the network's own attic, above an optimal basement by Proposition 16."""
    from solvers.paper.basement import Basement

    S, attic, parents = network.deleted, 0, [choice.mask for choice in network.choices]
    for v in bits(S):
        attic |= reach(parents, v)
    Q = attic & ~S
    Q1 = mask_of(
        v
        for v in bits(Q)
        if any(_family(network, w) & Q & ~(1 << v) for w in bits(network.children[v] & attic | 1 << v))
    )
    options = [[option[:2] for option in listed] for listed in candidates.options]
    basement, network = Basement(options, S).best(Q & ~Q1, Q1)[1], network.copy()
    changes = [v for v, mask in basement.items() if mask != parents[v]]
    for v in changes:
        network.clear(v)
    for v in changes:
        is_taken = network.change(v, candidates.choice(v, basement[v]))
        assert is_taken
    return network


def _family(network: Network, v: int) -> int:
    return network.choices[v].mask | 1 << v
