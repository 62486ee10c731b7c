"""Knapsack to QUBO. The slack's bits are counted with the natural logarithm, so it cannot take every total weight.

The repair takes as many bits as the capacity has binary digits.

Reported in dwave-examples/knapsack, pull request 19. The penalty here is large enough, so only the slack is on trial.
"""

from collections import Counter
from functools import partial
from itertools import product
from math import ceil, log

from problems import Knapsack, Qubo
from reductions import Reduction


def construct(bit_count, source):
    """The slack must equal the items' weight. Its last bit is cut so that all bits together give the capacity."""
    powers = [2**bit for bit in range(bit_count(source.capacity) - 1)]
    slack = [*powers, source.capacity - sum(powers)]
    error = dict(enumerate(source.weights)) | {f"s{bit}": -amount for bit, amount in enumerate(slack)}
    penalty = sum(source.values) + 1
    terms = Counter({(item, item): -value for item, value in enumerate(source.values)})
    for u, v in product(error, repeat=2):
        terms[u, v] += penalty * error[u] * error[v]
    return Qubo(terms, -source.size)


def backward(source, ones):
    return [item for item in range(len(source.weights)) if item in ones]


ROOM = {"a capacity of at least 2": lambda source: source.capacity >= 2}
CLAIMS = {"backward": backward, "optimum": lambda source, value: -value, "requires": ROOM}
wrong = Reduction("wrong", Knapsack, Qubo, partial(construct, lambda capacity: ceil(log(capacity))), **CLAIMS)
repaired = Reduction("repaired", Knapsack, Qubo, partial(construct, int.bit_length), **CLAIMS)
