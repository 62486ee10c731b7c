"""Equations with unequal weights, on which plain clauses are weak."""

from dataclasses import dataclass
from random import Random

import pytest

from problems import Problem
from solvers import solve


@dataclass(frozen=True)
class Pay(Problem):
    coins: tuple[int, ...]
    least: int
    most: int

    def model(self, m):
        chosen = m.subset(range(len(self.coins)))
        total = chosen.weight(self.coins)
        m.require((total >= self.least) & (total <= self.most))
        return chosen


TENS_AND_ONE = Pay((*Random(0).sample(range(1000, 10_000, 10), 39), 1), 100_005, 100_005)
BETWEEN_TWO_COUNTS = Pay(tuple(Random(0).sample(range(10_000, 10_200), 40)), 207_000, 207_000)


@pytest.mark.parametrize("instance", [TENS_AND_ONE, BETWEEN_TWO_COUNTS])
def test_a_total_out_of_reach_is_a_no_for_each_oracle(instance):
    assert [solve(instance, solver).status for solver in ("auto", "sat", "search")] == ["no"] * 3


@pytest.mark.parametrize(
    "instance", [Pay((*range(10, 120, 10), 1), 305, 305), pytest.param(TENS_AND_ONE, marks=pytest.mark.slow)]
)
def test_a_proof_checks_the_remainders(instance):
    assert solve(instance, certify=True).refutation.is_valid()


@pytest.mark.parametrize("seed", range(30))
def test_remainders_and_counts_exclude_no_total(seed):
    random = Random(seed)
    unit, start = random.choice([1, 2, 7, 10]), random.choice([1, 50])
    coins = [unit * random.randrange(start, start + 9) for _ in range(10)] + random.sample(range(-3, 9), seed % 3)
    totals = {0}
    for coin in coins:
        totals |= {total + coin for total in totals}
    for _ in range(10):
        least = random.choice(sorted(totals)) + random.randint(-3, 3)
        most = least + random.choice([0, 0, 2])
        expected = "no" if totals.isdisjoint(range(least, most + 1)) else "yes"
        assert solve(Pay(tuple(coins), least, most), "sat").status == expected
