"""0/1 Programming to QUBO. A row's slack goes up to its limit, though negative coefficients leave more room.

The repair adds to the slack what the negative coefficients can take away.

Reported in CodingThrust/problem-reductions, commit 054bbcee.
"""

from collections import Counter
from functools import partial
from itertools import product

from problems import Qubo, ZeroOneProgram
from reductions import Reduction


def penalty(source):
    return sum(map(abs, source.costs)) + 1


def construct(most_slack, source):
    """Each row becomes the equation row · x + slack = limit, and its squared error is penalised."""
    terms = Counter({(column, column): cost for column, cost in enumerate(source.costs)})
    for r, (row, limit) in enumerate(zip(source.matrix, source.limits, strict=True)):
        bits = max(most_slack(row, limit), 0).bit_length()
        side = dict(enumerate(row)) | {f"s{r}_{bit}": 2**bit for bit in range(bits)}
        for u, v in product(side, repeat=2):
            terms[u, v] += penalty(source) * side[u] * side[v]
        for v in side:
            terms[v, v] -= 2 * penalty(source) * limit * side[v]
    dearest = sum(cost for cost in source.costs if cost > 0)
    return Qubo(terms, optimum(source, min(source.size, dearest)))


def optimum(source, cost):
    return cost - penalty(source) * sum(limit**2 for limit in source.limits)


def up_to_the_limit(row, limit):
    return limit


def from_the_least_sum(row, limit):
    return limit - sum(a for a in row if a < 0)


wrong = Reduction("wrong", ZeroOneProgram, Qubo, partial(construct, up_to_the_limit), optimum=optimum)
repaired = Reduction("repaired", ZeroOneProgram, Qubo, partial(construct, from_the_least_sum), optimum=optimum)
