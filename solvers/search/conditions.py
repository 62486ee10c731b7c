"""Turns a model's conditions into constraints. A nested condition gets a variable that equals its truth value."""

from problems.model.expressions import All, Condition, Flag, Integer, Not, NotNegative, Part, Product, Some, Sum
from solvers.search.arithmetic import AtMost, Between, OneOf
from solvers.search.domains import NO, YES, Domains
from solvers.search.quadratic import Quadratic

_PRODUCTS_PER_FACTOR = 1  # up to so many, the products in a sum are better off with a variable each


class Conditions:
    def __init__(self, domains: Domains, ranges: list[tuple[int, int]]) -> None:
        self.domains = domains
        self.views = [domains.variable(low, high) for low, high in ranges]
        self._ranges = ranges
        self._reified: dict[int, int] = {}
        self._most: dict[frozenset[tuple[int, int]], int] = {}

    def view(self, part: Part) -> int:
        if isinstance(part, Flag | Integer):
            return self.views[part.index]
        if isinstance(part, Not):
            return self.view(part.part) ^ 1
        if id(part) not in self._reified:
            self._reified[id(part)] = self._multiply(part) if isinstance(part, Product) else self._reify(part)
        return self._reified[id(part)]

    def require(self, condition: Condition) -> None:
        pending, seen = [(condition, 0)], set()
        while pending:
            part, negated = pending.pop()
            if isinstance(part, Not):
                pending.append((part.part, negated ^ 1))
            elif isinstance(part, NotNegative):
                self._compare(part.sum, negated, YES)
            elif not isinstance(part, Some | All):
                OneOf(self.domains, [self.view(part) ^ negated])
            elif isinstance(part, All) == negated:
                OneOf(self.domains, list(dict.fromkeys([self.view(one) ^ negated for one in part.parts])))
            elif (id(part), negated) not in seen:
                seen.add((id(part), negated))
                pending += [(one, negated) for one in reversed(part.parts)]

    def _reify(self, condition: Condition) -> int:
        if isinstance(condition, NotNegative):
            holds = self.domains.variable()
            self._compare(condition.sum, 0, holds)
            self._compare(condition.sum, 1, holds ^ 1)
            return holds
        assert isinstance(condition, Some | All)
        negated = int(isinstance(condition, All))  # all hold iff not some fails
        parts = list(dict.fromkeys([self.view(part) ^ negated for part in condition.parts]))
        if len(parts) < 2:
            return (parts[0] if parts else NO) ^ negated
        some = self.domains.variable() ^ negated
        OneOf(self.domains, [some ^ 1, *parts])
        for part in parts:
            OneOf(self.domains, [some, part ^ 1])
        return some ^ negated

    def _multiply(self, product: Product) -> int:
        """A variable that equals the integer if the condition holds, and else 0."""
        holds, integer = self.view(product.condition), self.view(product.integer)
        low, high = self._ranges[product.integer.index]
        result = self.domains.variable(min(low, 0), max(high, 0))
        # As a view ^ 1 is 1 minus the view, the first says result ≤ integer, and the last says result ≥ 0.
        AtMost(self.domains, [(1, result), (1, integer ^ 1)], 1, holds)
        AtMost(self.domains, [(1, result ^ 1), (1, integer)], 1, holds)
        AtMost(self.domains, [(1, result)], 0, holds ^ 1)
        AtMost(self.domains, [(1, result ^ 1)], 1, holds ^ 1)
        return result

    def _compare(self, total: Sum, negated: int, guard: int) -> None:
        """total ≥ 0 says -terms ≤ constant, and its opposite says terms ≤ -1 - constant."""
        sign, bound = (1, -1 - total.constant) if negated else (-1, total.constant)
        if guard == YES and _is_quadratic(total):
            factors = [(sign * weight, *_factors(part)) for weight, part in total.terms]
            Quadratic(self.domains, [(weight, self.view(a), self.view(b)) for weight, a, b in factors], bound)
            return
        weights: dict[int, int] = {}
        for weight, part in total.terms:
            view, weight = self.view(part), sign * weight
            if view & 1:
                view, weight, bound = view ^ 1, -weight, bound - weight
            weights[view] = weights.get(view, 0) + weight
        terms = [(abs(weight), view ^ (weight < 0)) for view, weight in weights.items() if weight]
        bound -= sum([min(weight, 0) for weight in weights.values()])
        low = self.domains.low
        are_literals = all(weight == 1 and low[view] == low[view ^ 1] == 0 for weight, view in terms)
        if guard == YES and are_literals and bound == len(terms) - 1:  # not all are true
            OneOf(self.domains, [view ^ 1 for _, view in terms])
        else:
            AtMost(self.domains, terms, bound, guard)
        if guard == YES and any(weight > 1 for weight, _ in terms):
            self._most[frozenset(terms)] = bound
            if (opposite := self._most.get(frozenset([(weight, view ^ 1) for weight, view in terms]))) is not None:
                Between(self.domains, terms, sum([weight for weight, _ in terms]) - opposite, bound)


def _factors(part: Part) -> tuple[Part, Part]:
    """Two truth values whose product is this one."""
    if isinstance(part, All) and len(part.parts) == 2:
        return part.parts[0], part.parts[1]
    return part, part


def _is_quadratic(total: Sum) -> bool:
    """Are all terms truth values, and many of them products?"""
    products = [(a, b) for _, part in total.terms for a, b in [_factors(part)] if a is not b]
    factors = {id(factor.part if isinstance(factor, Not) else factor) for pair in products for factor in pair}
    is_dense = len(products) > _PRODUCTS_PER_FACTOR * len(factors)
    return is_dense and all(isinstance(part, Condition) for _, part in total.terms)
