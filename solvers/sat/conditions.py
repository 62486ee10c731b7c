"""A model's variables and conditions as literals and clauses.

The model's variable i is its lowest value plus a binary number, whose lowest bit is the formula's variable first + i.
A condition inside another gets a literal that implies it. Nothing needs the converse, so where a condition must be
false, it gets a second literal that implies that (the encoding of Plaisted and Greenbaum).
"""

from problems.model.expressions import (
    All,
    Condition,
    Flag,
    Integer,
    Not,
    NotNegative,
    Part,
    Product,
    Some,
    variables_in,
)
from solvers.sat.binary import Terms
from solvers.sat.formula import FALSE, TRUE, Formula
from solvers.sat.sums import Sums

_FEW_TERMS = 12  # of a comparison; any encoding of so few will do
_MANY_TERMS = 64
_TABULATED_BITS, _MOST_TABULATED_BITS = 16, 20  # that a comparison reads; the latter if it has many terms
_LARGEST_TABULATED = 2**128  # value of an integer, of which the table holds a copy per row


class Conditions:
    """Writes conditions over variables that have these ranges, each (lowest, highest)."""

    def __init__(self, formula: Formula, ranges: list[tuple[int, int]]) -> None:
        self.formula = formula
        self._sums = Sums(formula)
        self._ranges = ranges
        self._first = formula.variable_count + 1
        formula.variable_count += len(ranges)
        self._literals: dict[tuple[int, bool], int] = {}  # by a condition's id and its truth value
        self._bits: dict[int, Terms] = {}  # of the variables that are not just 0 or 1
        for i, (low, high) in enumerate(ranges):
            if low != 0 or high != 1:
                higher = [(2**place, formula.fresh()) for place in range(1, (high - low).bit_length())]
                self._bits[i] = [(1, self._first + i), *higher]
                self._sums.at_least([(-weight, bit) for weight, bit in self._bits[i]], low - high)  # ≤ high - low
                formula.tick()

    def bits(self, index: int) -> Terms:
        """What a variable has above its lowest value."""
        return self._bits.get(index) or [(1, self._first + index)]

    def values(self, true: set[int]) -> list[int]:
        """The value of each variable, if these literals are true."""
        values = [int(self._first + i in true) for i in range(len(self._ranges))]
        for i, bits in self._bits.items():
            low, _ = self._ranges[i]
            values[i] = low + sum([weight for weight, bit in bits if bit in true])
        return values

    def literal(self, condition: Condition, truth: bool = True) -> int:
        """A literal that can be true only if the condition has this truth value."""
        while isinstance(condition, Not):
            condition, truth = condition.part, not truth
        if isinstance(condition, Flag):
            variable = self._first + condition.index
            return variable if truth else -variable
        if isinstance(condition, (Some, All)) and len(condition.parts) < 2:
            if condition.parts:
                return self.literal(condition.parts[0], truth)
            holds = isinstance(condition, All)  # all of nothing holds, and some of nothing does not
            return TRUE if holds == truth else FALSE
        key = (id(condition), truth)
        if key not in self._literals:
            self.formula.tick()
            self._literals[key] = self.formula.fresh()
            self.require(condition, truth, guard=self._literals[key])
        return self._literals[key]

    def require(self, condition: Condition, truth: bool = True, guard: int = TRUE) -> None:
        """If `guard` is true, the condition has this truth value."""
        while isinstance(condition, Not):
            condition, truth = condition.part, not truth
        one_part_decides = Some if truth else All
        if isinstance(condition, NotNegative):
            self._compare(condition, truth, guard)
        elif not isinstance(condition, (Some, All)):
            self._require_any([self.literal(condition, truth)], guard)
        elif isinstance(condition, one_part_decides):
            self._require_any([self.literal(part, truth) for part in condition.parts], guard)
        else:  # every part has this truth value
            for part in condition.parts:
                if guard == TRUE or isinstance(part, NotNegative):
                    self._require_once(part, truth, guard)
                else:
                    self.formula.add([-guard, self.literal(part, truth)])

    def _require_any(self, literals: list[int], guard: int) -> None:
        if guard == TRUE:
            self.formula.add(literals or [FALSE])
        else:
            self.formula.add([-guard, *literals])

    def _require_once(self, condition: Condition, truth: bool, guard: int) -> None:
        """A part that many conditions share is written only once. After it is required, its literal is TRUE."""
        key = (id(condition), truth)
        if self._literals.get(key) == TRUE:
            return
        self.require(condition, truth, guard)
        if guard == TRUE:
            self._literals[key] = TRUE
        if len(self.formula.clauses) % 64 == 0:  # a tick for each part would be slow
            self.formula.tick()

    def _compare(self, condition: NotNegative, truth: bool, guard: int) -> None:
        """The condition is s ≥ 0, and its opposite is -s ≥ 1."""
        if bits := self._few_bits(condition):
            from solvers.sat import tabulated  # NumPy takes long to load

            lowest = {i: self._ranges[i][0] for i in bits}
            if root := tabulated.root(self.formula, condition, truth, bits, lowest):
                self._require_any([root], guard)
                return
        sign, bound = (1, 0) if truth else (-1, 1)
        bound -= sign * condition.sum.constant
        terms: Terms = []
        for weight, part in condition.sum.terms:
            weight *= sign
            if isinstance(part, Integer):
                low, _ = self._ranges[part.index]
                terms += [(weight * power, bit) for power, bit in self.bits(part.index)]
                bound -= weight * low
            elif isinstance(part, Product):
                low, _ = self._ranges[part.integer.index]
                for power, bit in [(low, TRUE), *self.bits(part.integer.index)]:
                    terms.append((weight * power, self._both(part.condition, bit, is_gain=weight * power > 0)))
            elif weight > 0:  # either literal can only make the sum smaller than it is
                terms.append((weight, self.literal(part)))
            else:
                terms.append((weight, -self.literal(part, False)))
            if self.formula.for_proof and isinstance(part, Some | All):
                self.formula.add([self.literal(part), self.literal(part, False)])
        self._sums.at_least(terms, bound, guard)
        self.formula.tick()

    def _few_bits(self, condition: NotNegative) -> dict[int, list[int]] | None:
        """The bits of each variable, if the comparison is worth tabulating. A proof must do that work itself."""
        terms = condition.sum.terms
        if self.formula.for_proof or len(terms) <= _FEW_TERMS or all(_is_linear(part) for _, part in terms):
            return None
        if len(terms) <= _MANY_TERMS and len({weight for weight, _ in terms}) == 1:  # a counter will do
            return None
        most = _MOST_TABULATED_BITS if len(terms) > _MANY_TERMS else _TABULATED_BITS
        bits: dict[int, list[int]] = {}
        for variable in variables_in([condition]):
            if variable.index not in bits:
                bits[variable.index] = [bit for _, bit in self.bits(variable.index)]
                low, _ = self._ranges[variable.index]
                if sum(map(len, bits.values())) > most or abs(low) > _LARGEST_TABULATED:
                    return None
        return dict(sorted(bits.items()))

    def _both(self, condition: Condition, bit: int, *, is_gain: bool) -> int:
        """A literal for "the condition holds, and the bit is set". It too can only make the sum smaller than it is."""
        both = self.formula.fresh()
        if is_gain:
            self.formula.add([-both, self.literal(condition)])
            self.formula.add([-both, bit])
        else:
            self.formula.add([self.literal(condition, False), -bit, both])
        return both


def _is_linear(part: Part) -> bool:
    return isinstance(part.part if isinstance(part, Not) else part, Flag | Integer)
