"""Propagation of disjunctions and of weighted sums."""

from collections.abc import Iterable, Sequence
from math import gcd

from solvers.search.domains import Conflict, Constraint, Domains

_MOST_TABLED = 1 << 18  # totals


class OneOf(Constraint):
    """At least one of these literals is true."""

    def __init__(self, domains: Domains, literals: list[int]) -> None:
        self.literals = self.may_need = literals
        self.is_horn = sum([not literal & 1 for literal in literals]) < 2
        domains.post(self, [literal ^ 1 for literal in literals])

    def propagate(self, domains: Domains) -> None:
        low, only = domains.low, None
        for literal in self.literals:
            if not low[literal ^ 1]:
                if only is not None or low[literal]:
                    return
                only = literal
        if only is None:
            raise Conflict(*self.literals)
        domains.lift(only)

    def grounds(self, low: list[int]) -> list[int]:
        return [literal ^ 1 for literal in self.literals]

    def wishes(self, low: list[int]) -> Sequence[int] | None:
        if self.is_horn:  # propagation alone makes its one positive literal true
            return None
        wished = []
        for literal in self.literals:
            if low[literal]:
                return None
            if not low[literal ^ 1]:
                if literal & 1:
                    return ()
                wished.append(literal)
        return wished

    def needs(self, low: list[int]) -> Iterable[Sequence[int]]:
        if any(map(low.__getitem__, self.literals)):
            return ()
        return ([literal for literal in self.literals if not low[literal ^ 1]],)


class AtMost(Constraint):
    """If `guard` is true, Σ weight · view ≤ bound. The weights are positive, and no variable comes twice."""

    def __init__(self, domains: Domains, terms: list[tuple[int, int]], bound: int, guard: int) -> None:
        low = domains.low
        # With the widest terms first, propagation can stop at the first that fits into the slack.
        spans = [(weight * (1 - low[view ^ 1] - low[view]), weight, view) for weight, view in terms]
        self.spans = sorted(spans, key=lambda span: -span[0])
        self.terms = [(weight, view) for _, weight, view in self.spans]
        self.views = [view for _, view in self.terms]
        self.bound, self.guard = bound, guard
        self.is_count = all(weight == 1 for weight, _ in terms)
        self.is_least_at_rest = not any(view & 1 for view in self.views)
        domains.post(self, [guard, *self.views])

    def slack(self, low: list[int]) -> int:
        if self.is_count:
            return self.bound - sum(map(low.__getitem__, self.views))
        return self.bound - sum([weight * low[view] for weight, view in self.terms])

    def propagate(self, domains: Domains) -> None:
        low = domains.low
        if low[self.guard ^ 1]:
            return
        slack = self.slack(low)
        if slack < 0:
            if low[self.guard]:
                raise Conflict(self.guard, *self.views)
            domains.lift(self.guard ^ 1)
        elif low[self.guard]:
            for span, weight, view in self.spans:
                if span <= slack:
                    break
                if (opposite := 1 - low[view] - slack // weight) > low[view ^ 1]:
                    domains.lift(view ^ 1, opposite)

    def grounds(self, low: list[int]) -> list[int]:
        return [self.guard, *self.views]

    def wishes(self, low: list[int]) -> Sequence[int] | None:
        guard = self.guard
        if low[guard ^ 1] or self.is_least_at_rest:
            return None
        if not low[guard] and not guard & 1:
            return ()
        most = at_rest = heaviest = 0
        wished: list[int] = []
        for weight, view in self.terms:
            high = 1 - low[view ^ 1]
            most += weight * high
            at_rest += weight * (high if view & 1 else low[view])
            if view & 1 and low[view] < high:
                heaviest = heaviest or weight
                wished.append(view ^ 1 if weight >= heaviest else wished[0])
        if at_rest <= self.bound:
            return None if most <= self.bound else ()
        return wished if low[guard] else [guard ^ 1, guard ^ 1]


class Between(Constraint):
    """least ≤ Σ weight · view ≤ most. This only adds to two `AtMost`: it sees the gaps between possible totals."""

    is_slow = True

    def __init__(self, domains: Domains, terms: list[tuple[int, int]], least: int, most: int) -> None:
        self.terms, self.least, self.most = terms, least, most
        domains.post(self, [view ^ side for _, view in terms for side in (0, 1)])

    def propagate(self, domains: Domains) -> None:
        low = domains.low
        base = sum([weight * low[view] for weight, view in self.terms])
        steps = [(weight, count) for weight, view in self.terms if (count := 1 - low[view ^ 1] - low[view])]
        unit = gcd(*[weight for weight, _ in steps]) or 1
        least, most = max(-((base - self.least) // unit), 0), (self.most - base) // unit
        if least > most:
            raise Conflict
        if most <= _MOST_TABLED:
            totals, wanted = 1, (2 << most) - 1
            for weight, count in steps:
                left, lump = min(count, most * unit // weight), 1
                while left:  # lumps of 1, 2, 4, ... and a rest make every count
                    totals |= totals << lump * weight // unit & wanted
                    left -= lump
                    lump = min(2 * lump, left)
            if not totals >> least:
                raise Conflict

    def wishes(self, low: list[int]) -> None:
        return None
