"""Random models from the arithmetic words, helpers and objectives, each beside its meaning in plain Python.

Every unknown is made together with a function that computes it from plain values, so the brute force uses no model.
"""

import operator
from dataclasses import dataclass
from itertools import permutations, product
from random import Random
from typing import NamedTuple

from problems import Problem
from problems.model import Model
from tests.solvers.random_models import COMPARISONS, subsets


class Twin(NamedTuple):
    unknown: object
    meaning: object
    has_integer: bool = False


def combined(in_model, in_python, *twins):
    return Twin(
        in_model(*[twin.unknown for twin in twins]),
        lambda plain: in_python(*[twin.meaning(plain) for twin in twins]),
        any(twin.has_integer for twin in twins),
    )


class Writer:
    """`spaces` has all values of each decision. The first `shown` decisions are the certificate."""

    def __init__(self, seed, m):
        self.random, self.m = Random(seed), m
        self.decisions, self.spaces, self.numbers, self.truths, self.required = [], [], [], [], []
        kinds = [self.subset, self.integer, self.integer, self.choice, self.order]
        for place, kind in enumerate(self.random.choices(kinds, k=self.random.randint(1, 3))):
            kind(place)
        self.shown = self.random.choice([len(self.decisions), self.random.randint(0, len(self.decisions))])
        m.helper(self.decisions[self.shown :])
        for _ in range(self.random.randint(0, 3)):
            self.required.append(self.truth(2))
            m.require(self.required[-1].unknown)
        self.aim, self.best = self.number(2), self.random.choice([min, max])
        (m.minimize if self.best is min else m.maximize)(self.aim.unknown)

    def decide(self, decision, space):
        self.decisions.append(decision)
        self.spaces.append(list(space))
        return decision

    def subset(self, i):
        subset = self.decide(self.m.subset("abc"), subsets("abc"))
        self.truths += [Twin(subset[x], lambda plain, x=x: x in plain[i]) for x in "abc"]
        self.numbers.append(Twin(self.m.sum(subset), lambda plain: len(plain[i])))

    def integer(self, i):
        low = self.random.choice([0, 1, -2, -7, 10**20])
        high = low + self.random.randint(0, 5)
        self.numbers.append(Twin(self.decide(self.m.integer(low, high), range(low, high + 1)), lambda p: p[i], True))

    def choice(self, i):
        values = self.random.sample(range(-3, 5), self.random.randint(1, 3))
        space = [dict(zip("xy", pair, strict=True)) for pair in product(values, repeat=2)]
        choice = self.decide(self.m.choice("xy", values), space)
        self.numbers += [Twin(choice[x], lambda plain, x=x: plain[i][x]) for x in "xy"]

    def order(self, i):
        items = "pqr"[: self.random.choice([1, 3, 3])]
        order = self.decide(self.m.order(items), map(list, permutations(items)))
        for a, b in product(items, repeat=2):
            self.truths.append(Twin(order.before(a, b), lambda p, a=a, b=b: p[i].index(a) < p[i].index(b)))
        self.truths += [Twin(order.at[0] == x, lambda plain, x=x: plain[i][0] == x) for x in items]
        self.numbers += [Twin(order.position[x], lambda plain, x=x: plain[i].index(x)) for x in items]

    def constant(self):
        value = self.random.choice([-2, 0, 1, 2, 3, -(10**25), 2**64 + 1])
        return Twin(value, lambda plain: value)

    def number(self, depth):
        m, pick = self.m, self.random.choice
        if not depth:
            return pick(self.numbers)
        a, b, c = (self.number(self.random.randrange(depth)) for _ in range(3))
        kind = self.random.randrange(8)
        if kind == 0:
            return combined(abs, abs, combined(operator.sub, operator.sub, a, b))
        if kind in (1, 2):
            word, plain = pick([(m.max, max), (m.min, min)])
            numbers = [a, b, c, self.constant()][: self.random.randint(1, 4)]
            return combined(lambda *all_: word(all_), lambda *all_: plain(all_), *numbers)
        if kind == 3:
            return combined(operator.mul, operator.mul, *self.random.sample([self.truth(depth - 1), a], 2))
        if kind == 4 and not b.has_integer:
            return combined(lambda x, y: x * y + y**2, lambda x, y: x * y + y * y, a, b)
        if kind == 5:
            values = [b, self.constant(), c]
            self.required.append(Twin(None, lambda plain: 0 <= a.meaning(plain) < 3))
            return combined(lambda i, *all_: m.pick(all_, i), lambda i, *all_: all_[i % 3], a, *values)
        return combined(lambda x, y, k: k * x + y, lambda x, y, k: k * x + y, a, b, self.constant())

    def truth(self, depth):
        if self.truths and self.random.random() < 0.3:
            return self.random.choice(self.truths)
        a, b, c = (self.number(self.random.randint(0, depth)) for _ in range(3))
        if self.random.random() < 0.15:
            twin = combined(lambda *all_: self.m.distinct(all_), lambda *all_: len(set(all_)) == 3, a, b, c)
        else:
            compare = self.random.choice(COMPARISONS)
            twin = combined(compare, compare, a, self.random.choice([b, b, self.constant()]))
        return twin._replace(has_integer=False)


@dataclass(frozen=True)
class RandomArithmetic(Problem):
    seed: int

    def model(self, m):
        writer = Writer(self.seed, m)
        return writer.decisions[: writer.shown]


def brute_force(seed):
    """`min` or `max`, and each certificate with its value, which is None if it is not valid."""
    writer = Writer(seed, Model())
    rows = []
    for shown in product(*writer.spaces[: writer.shown]):
        wholes = [(*shown, *hidden) for hidden in product(*writer.spaces[writer.shown :])]
        valid = [plain for plain in wholes if all(twin.meaning(plain) for twin in writer.required)]
        rows.append((list(shown), writer.best(map(writer.aim.meaning, valid), default=None)))
    return writer.best, rows
