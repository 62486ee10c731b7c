"""Random models around a sum of products, each with its meaning in plain Python."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from random import Random

from problems import Problem


@dataclass(frozen=True)
class RandomQuadratic(Problem):
    """The least cost of n bits, apart from some blocked settings. A literal (i, b) says that bit i is b."""

    seed: int
    bound: int | None = None

    @cached_property
    def drawn(self):
        random = Random(self.seed)
        n, largest = random.randint(1, 8), random.choice([1, 5, 100, 2**61, 10**30])
        density, negated = random.choice([0.4, 1, 1]), random.choice([0, 0, 0.3])
        pairs = [pair for pair in product(range(n), repeat=2) if random.random() < density]
        terms = [
            (random.randint(-largest, largest), *[(i, int(random.random() >= negated)) for i in pair]) for pair in pairs
        ]
        for _ in range(random.choice([0, 1, 3])):  # a penalty unless so many of a group are set
            group, wanted = random.sample(range(n), random.randint(1, n)), random.choice([1, 1, 2])
            penalty = largest * random.randint(1, 9)
            terms += [(penalty * (1 - 2 * wanted), (i, 1), (i, 1)) for i in group]
            terms += [(2 * penalty, (i, 1), (j, 1)) for i, j in combinations(group, 2)]
        settings = sorted(product((0, 1), repeat=n), key=lambda bits: cost(terms, bits))
        blocked = random.choice([0, 0, 1, 3])
        return n, terms, settings[:blocked], settings[blocked:]

    def least_cost(self):
        _, terms, _, allowed = self.drawn
        return cost(terms, allowed[0]) if allowed else None

    def model(self, m):
        n, terms, blocked, _ = self.drawn
        x = m.subset(range(n))
        has = {(i, bit): x[i] if bit else ~x[i] for i in range(n) for bit in (0, 1)}
        for bits in blocked:
            m.require(~m.all(has[literal] for literal in enumerate(bits)))
        total = m.sum(weight * (has[a] & has[b]) for weight, a, b in terms)
        if self.bound is not None:
            m.require([total <= self.bound, ~(total > self.bound), total == self.bound][self.seed % 3])
        return x


def cost(terms, bits):
    return sum(weight for weight, (i, a), (j, b) in terms if bits[i] == a and bits[j] == b)
