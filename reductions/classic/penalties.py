"""What the reductions to QUBO share: a quadratic function that is written term by term."""

from collections import Counter
from collections.abc import Mapping
from itertools import combinations

from problems import Qubo


class Energy:
    """constant + Σ c · x_u · x_v over variables that are 0 or 1. As x² = x, the pair (v, v) is the linear term."""

    def __init__(self) -> None:
        self.terms = Counter[tuple[str, str]]()
        self.constant = 0

    def require(self, coefficients: Mapping[str, int], total: int, penalty: int) -> None:
        """Add penalty · (Σ a_v · x_v − total)², which is 0 if the equation holds, and else `penalty` or more."""
        self.constant += penalty * total**2
        for v, a in coefficients.items():
            self.terms[v, v] += penalty * (a**2 - 2 * a * total)
        for (u, a), (v, b) in combinations(coefficients.items(), 2):
            if a and b:
                self.terms[u, v] += 2 * penalty * a * b

    def at_most(self, bound: int | None) -> Qubo:
        """A QUBO has no constant, so its values are lower by that. None asks for the optimum."""
        return Qubo(self.terms, None if bound is None else bound - self.constant)
