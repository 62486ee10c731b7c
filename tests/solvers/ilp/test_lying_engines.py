"""Whatever SCIP and its LP solver say, `ilp` gives no false verdict."""

from dataclasses import replace
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from pyscipopt import LP

from problems import Constraint
from solvers import solve
from solvers.ilp import closing, phases, relaxation, scip
from solvers.ilp.bounds import Bound, Face, breaks_a_row, refutes
from solvers.ilp.gomory import rounded_sums
from solvers.ilp.pool import Pool
from solvers.ilp.rows import Row
from tests.brute_force import LONG
from tests.solvers.hard_numbers import best_integer, best_listed, integer_instance, score_file

CONSTRAINTS = [None, *map(Constraint.parse, ["skeleton:degree=1", "moral:edgeless+1v", "skeleton:edgeless+2e"])]
NONSENSE = [0.0, 1.0, -1.0, 0.5, -1e300, 1e300, -1e-300, float("nan"), float("-inf")]


def lying_lp(lie, random):
    def garbled(values):
        return [random.choice([x, x, -x, x * 1.001, random.choice(NONSENSE)]) for x in values]

    class Liar(LP):
        def solve(self):
            if lie == "errors" and random.random() < 0.7:
                raise Exception("SCIP: error in LP solver!")
            return super().solve()

        def isOptimal(self):
            return lie != "infeasible" and (lie == "optimal" or super().isOptimal())

        def getDualRay(self):
            return garbled([-1.0] * self.nrows()) if lie == "infeasible" else super().getDualRay()

        def getDual(self):
            return garbled(super().getDual()) if lie == "duals" else super().getDual()

        def getPrimal(self):
            return garbled(super().getPrimal()) if lie == "points" else super().getPrimal()

    return Liar


def lying_scip(program, best):
    """Offers a point that breaks the rows, and claims that nothing better exists."""
    program.offer([1.0] * len(program.model.columns), best)
    best.estimate(best.gain)
    return best.gain + 1


@pytest.mark.parametrize("lie", ["none", "errors", "infeasible", "optimal", "duals", "points"])
def test_no_lie_changes_an_exact_verdict(lie, monkeypatch):
    random = Random(lie)
    monkeypatch.setattr(relaxation, "LP", lying_lp(lie, random))
    monkeypatch.setattr(scip, "search", lying_scip)
    monkeypatch.setattr(phases, "_BUDGET", 0)
    monkeypatch.setattr(closing, "_PATIENCE", 1)
    monkeypatch.setattr("solvers.portfolio.attempts.choose", lambda instance: "ilp")
    for i in range(300 if LONG else 8):
        constraint = CONSTRAINTS[i % 4]
        instance = integer_instance(random, 4, constraint, 40)
        optimum, result = best_integer(instance), solve(instance)
        assert (result.status, result.solver, result.score, result.tolerance) == ("optimal", "ilp", optimum, 0)
        assert solve(replace(instance, threshold=optimum)).status == "yes"
        assert solve(replace(instance, threshold=optimum + 1)).status == "no"
        file = score_file(random, 4, 40)
        is_infeasible = solve(file.instance(constraint), allowed_only=True).status == "no"
        assert is_infeasible == (best_listed(file.scores, constraint) is None)


def random_program(random, width=6):
    """Rows, and the 0/1 points that obey them."""
    rows = []
    for _ in range(7):
        columns, split = random.sample(range(width), random.randint(2, 3)), random.choice([1, 3, 3, 3])
        rows.append(Row(columns[:split], columns[split:], int(split > 1)))
    return rows, [x for x in product((0, 1), repeat=width) if all(row.excess(x) <= 0 for row in rows)]


def holds(face, rows, x):
    return all(face.lower <= x) and all(x <= face.upper) and all(rows[i].excess(x) == 0 for i in face.tight)


def test_any_multipliers_keep_every_point_that_is_wanted():
    random, seen = Random(0), set()
    for _ in range(10_000 if LONG else 400):
        rows, points = random_program(random)
        pool, gains = Pool(6, rows), [random.randint(0, 4) for _ in range(6)]
        face = Face.whole(gains, 6).fixing(ones=range(random.randint(0, 2)), zeros=range(5, random.randint(5, 6)))
        face = replace(face, tight=frozenset(random.sample(range(len(pool.rows)), random.randint(0, 1))))
        points = [x for x in points if holds(face, pool.rows, x)]
        numbers = np.arange(len(pool.rows))
        duals = np.array([random.choice([0, 0, 0, 0, 0.5, 1, 2, 3, -1]) for _ in numbers], float)
        if refutes(pool, face, numbers, duals) or breaks_a_row(pool, face):
            seen.add("refuted")
            assert not points
        bound = Bound(pool, face, numbers, duals, exponent=32)
        for x in points:
            gain = int(np.dot(gains, x))
            zoomed = bound.zoomed(gain)
            assert gain <= bound.gain
            assert holds(zoomed, pool.rows, x)
            assert zoomed.constant + np.dot(zoomed.weights, x) == gain << 32
            seen |= {"tight"} if zoomed.tight > face.tight else set()
            seen |= {"fixed"} if len(zoomed.free) < len(face.free) else set()
    assert seen == {"refuted", "tight", "fixed"}


def test_rounded_sums_cut_off_the_point_and_no_solution():
    random, count = Random(0), 0
    for _ in range(10_000 if LONG else 400):
        rows, points = random_program(random)
        point = np.array([random.choice([0, 0.5, 0.5, 0.5, 1]) for _ in range(6)])
        for cut in rounded_sums(Pool(6, rows), point, thorough=True):
            count += 1
            assert cut.excess(point) > 0
            assert all(cut.excess(x) <= 0 for x in points)
    assert count > 10


def test_thirds_need_more_than_halves():
    pool, point = Pool(4, [Row(list(three), [], 1) for three in combinations(range(4), 3)]), np.full(4, 1 / 3)
    assert rounded_sums(pool, point, thorough=False) == []
    assert Row([0, 1, 2, 3], [], 1) in rounded_sums(pool, point, thorough=True)


def test_columns_at_one_are_rounded_up_and_the_bound_with_them():
    pool = Pool(5, [Row([0, 1, 3, 4], [], 3), Row([1, 2], [], 1), Row([0, 2], [], 1)])
    assert rounded_sums(pool, np.array([0.5, 0.5, 0.5, 1, 1]), thorough=False) == [Row([0, 1, 2, 3, 4], [], 3)]
