"""The work on an integer depends on its digits, not on its range."""

from dataclasses import dataclass
from itertools import combinations
from random import Random

import pytest

from problems import Problem
from problems.base import model_of
from solvers import solve
from solvers.runtime.progress import Deadline, StepLimit
from solvers.search import differences, domains, model


@dataclass(frozen=True)
class Schedule(Problem):
    lengths: tuple[int, ...]
    end: int

    def model(self, m):
        starts = [m.integer(0, self.end - length) for length in self.lengths]
        for (x, a), (y, b) in combinations(zip(starts, self.lengths, strict=True), 2):
            m.require((x + a <= y) | (y + b <= x))
        return starts


@dataclass(frozen=True)
class Pair(Problem):
    kind: str

    def model(self, m):
        x, y = m.integer(0, 2**64), m.integer(0, 2**64)
        m.require((x < y) & (y < x) if self.kind == "cycle" else 4 * x + 6 * y == 2**64 + 1)
        return x, y


@pytest.mark.parametrize("kind", ["cycle", "parity"])
def test_bounds_do_not_creep_through_a_wide_range(kind):
    assert model.decide_model(model_of(Pair(kind)), StepLimit(Deadline(), 100)) is None
    assert solve(Pair(kind), "sat").status == "no"


@pytest.mark.parametrize("lengths", [(1, 2, 3, 2**64), (2**31, 1, 2**53 + 1, 1)])
def test_short_tasks_beside_a_huge_one(lengths):
    for end, fits in ((sum(lengths), True), (sum(lengths) - 1, False)):
        found = model.decide_model(model_of(Schedule(lengths, end)), StepLimit(Deadline(), 10_000))
        assert (found is not None) == fits


def test_the_search_for_cycles_loses_no_solution(monkeypatch):
    monkeypatch.setattr(domains, "_LONG_PROPAGATION", 2)
    monkeypatch.setattr(differences, "WIDE", 0)
    monkeypatch.setattr(model, "WIDE", 0)
    random = Random(0)
    for _ in range(30):
        lengths = tuple(random.choices(range(1, 6), k=4))
        statuses = [solve(Schedule(lengths, sum(lengths) - short), "search").status for short in (0, 1)]
        assert statuses == ["yes", "no"]
