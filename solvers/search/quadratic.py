"""Propagation of a sum of products of two truth values, such as a QUBO."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from solvers.search.domains import Conflict, Constraint, Domains


class Quadratic(Constraint):
    """Σ weight · a · b ≤ bound, for the (weight, a, b) of the `products`, where a and b are literals.

    An open variable has a *price*: what it adds to those that are true, plus half of each negative product with another
    open one. Positive products of open variables count only among *rivals*, which all penalise each other.
    Prices are kept doubled, so that they are integers.
    """

    is_slow = True

    def __init__(self, domains: Domains, products: Iterable[tuple[int, int, int]], bound: int) -> None:
        self.bound = bound
        self.linear: dict[int, int] = defaultdict(int)
        self.pairs: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for count, product in enumerate(products):
            self._add(*product)
            if count % 256 == 0:
                domains.tick()
        self.order = sorted(sorted({*self.linear, *self.pairs}), key=lambda x: -self.linear[x].bit_length())
        self.negative = {x: [(y, weight) for y, weight in self.pairs[x].items() if weight < 0] for x in self.order}
        self.rivals = self._rivals()
        domains.post(self, [x ^ side for x in self.order for side in (0, 1)])

    def _add(self, weight: int, a: int, b: int) -> None:
        """Multiplies out, since an odd view is 1 minus a variable."""
        if a == b ^ 1:
            return
        if a == b and a & 1:
            self.bound -= weight
            self.linear[a ^ 1] -= weight
        elif a == b:
            self.linear[a] += weight
        elif a & 1 or b & 1:
            odd, other = (a, b) if a & 1 else (b, a)
            self._add(weight, other, other)
            self._add(-weight, odd ^ 1, other)
        else:
            self.pairs[a][b] += weight
            self.pairs[b][a] += weight

    def _rivals(self) -> list[tuple[list[int], int]]:
        """A partition of the variables. With each group comes twice the least weight of a product within it."""
        groups: list[tuple[list[int], int]] = []
        placed: set[int] = set()
        for x in self.order:
            if x not in placed:
                group, penalties = [x], []
                for y in sorted(self.pairs[x].keys() - placed):
                    gain = -self.linear[y]
                    if gain > 0 and all(2 * self.pairs[y].get(z, 0) >= gain for z in group):
                        penalties.append(min([self.pairs[y][z] for z in group]))
                        group.append(y)
                placed.update(group)
                groups.append((group, 2 * min(penalties, default=0)))
        return groups

    def _at_rest(self, low: list[int]) -> tuple[int, dict[int, int]]:
        """The slack if all open variables are false, and what each of them would add alone."""
        slack, adds = self.bound, self.linear.copy()
        for x in self.order:
            if low[x]:
                slack -= adds[x]
                for y, weight in self.pairs[x].items():
                    adds[y] += weight
        return slack, {x: adds[x] for x in self.order if not (low[x] or low[x ^ 1])}

    def propagate(self, domains: Domains) -> None:
        slack, adds = self._at_rest(domains.low)
        domains.tick(len(self.order) // 64)
        price = {x: 2 * adds[x] + sum([weight for y, weight in self.negative[x] if y in adds]) for x in adds}
        slack, groups = 2 * slack, []
        for group, penalty in self.rivals:
            if members := sorted([(price[x], x) for x in group if x in price]):
                least = _cheapest(members, 0, penalty)
                slack -= least
                groups.append((members, penalty, least))
        if slack < 0:
            raise Conflict
        for members, penalty, least in groups:
            beside_one = _cheapest(members, penalty, penalty)
            for cost, x in members:
                if cost + beside_one - least > slack:
                    domains.lift(x ^ 1)
            if _cheapest(members[1:], 0, penalty) - least > slack:
                domains.lift(members[0][1])

    def wishes(self, low: list[int]) -> Sequence[int]:
        """The open variable with the largest weight, at the value that looks cheaper."""
        slack, adds = self._at_rest(low)
        if slack >= 0:
            return ()
        x = next(iter(adds))
        return (x if adds[x] < 0 else x ^ 1,)


def _cheapest(members: list[tuple[int, int]], surcharge: int, penalty: int) -> int:
    """The least that some of the sorted (price, variable) pairs cost, if each raises the surcharge on the others."""
    total = 0
    for price, _ in members:
        if price + surcharge >= 0:
            break
        total += price + surcharge
        surcharge += penalty
    return total
