"""Under a constraint: force one parent set into the network, evict what is in its way, and repair the rest."""

from bisect import bisect_right
from collections.abc import Iterable
from random import Random

from solvers.local.candidates import Candidates
from solvers.local.network import Network
from solvers.score_table import bits

_EVICTIONS = 3
_HARD_TRIES = 2  # per vertex that is improved


class RepairSearch:
    def __init__(self, candidates: Candidates, random: Random) -> None:
        self.candidates, self.random = candidates, random
        self._losses = [[-option.gain for option in options] for options in candidates.options]

    def changed(self, before: Network, v: int, slack: int) -> Network:
        """Try another parent set for v. Returns the network as it was, if more than `slack` is lost."""
        network, random = before, self.random
        now, options = network.choices[v], self.candidates.options[v]
        rivals = network.plausible(v, options[: bisect_right(self._losses[v], slack - now.gain)])
        choice = rivals[int(len(rivals) * random.random() ** 2)]
        if choice is now:
            return before
        network, least = network.copy(), network.gain - slack
        orphans = list(bits(choice.mask & network.descendants(v)))
        for w in (v, *orphans):
            network.clear(w)
        for _ in range(_EVICTIONS + 1):
            if network.gain + choice.gain + self._hope(network, orphans, v, choice.mask) < least:
                return before
            if network.change(v, choice):
                break
            if (victim := self._victim(network, choice.mask | 1 << v)) is None:
                return before
            network.clear(victim)
            orphans.append(victim)
        else:
            return before
        random.shuffle(orphans)
        for i, w in enumerate(orphans):
            self.improve(network, w, least - network.gain - self._hope(network, orphans[i + 1 :], v, choice.mask))
        return network if network.gain >= least else before

    def improve(self, network: Network, v: int, wanted: int = 1) -> None:
        """Give v the best parents that fit, if they gain more than it has, and what is wanted."""
        now, barred, tries = network.choices[v], 0, _HARD_TRIES
        better = self.candidates.options[v][: bisect_right(self._losses[v], -max(wanted, now.gain + 1))]
        if closed := network.out_of_reach(v):
            better = [option for option in better if not option[1] & closed]
        for option in network.plausible(v, better):
            barred = barred or network.descendants(v)
            if not option[1] & barred:
                if network.change(v, option, try_hard=tries > 0):
                    return
                tries -= 1

    def _hope(self, network: Network, orphans: Iterable[int], v: int, parents: int) -> int:
        """The most that the orphans can gain. Those among v's parents cannot have v as theirs."""
        total, staying = 0, ~network.deleted
        for w in orphans:
            barred, most = (parents >> w & 1) << v, network.most_staying(w)
            for gain, mask, _ in self.candidates.options[w]:
                if not mask & barred and (mask & staying).bit_count() <= most:
                    total += gain
                    break
        return total

    def _victim(self, network: Network, family: int) -> int | None:
        """A vertex whose family is in the way, and rather one that gains little."""
        random, suspects = self.random, []
        if network.cut and (not any(network.graph.adjacent) or random.random() < 0.5):
            ends = [random.choice(random.choice(sorted(network.cut))) for _ in range(3)]
        else:
            crowd = bits(network.graph.crowd & family if random.random() < 0.5 else 0) or bits(network.graph.crowd)
            ends = random.choices(crowd, k=2)
        for u in ends:
            if owners := [w for w in (u, *bits(network.children[u])) if network.choices[w].mask]:
                suspects.append(random.choice(owners))
        return min(suspects, key=lambda w: network.choices[w].gain, default=None)
