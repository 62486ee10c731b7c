"""The questions that lead to an optimum. The oracle is scripted: a question is a cost, and a certificate a value."""

from itertools import product
from types import SimpleNamespace

import pytest

from solvers import SolverFault
from solvers.portfolio import optimizing
from solvers.portfolio.optimizing import Optimization, _next_goal
from solvers.runtime.progress import Deadline, OutOfTime


def optimization(ask, least=0, sign=1):
    """`ask` gets the most that a solution may cost, or None at first, and gives a cost."""
    asked = []

    def answer(question, deadline):
        asked.append(None if question is model else question)
        assert len(asked) < 100
        cost = ask(asked[-1], deadline)
        return None if cost is None else [sign * cost]

    model = SimpleNamespace(ranges=[], also_requiring=lambda goal: goal)
    objective = SimpleNamespace(sign=sign, least_cost=lambda _: least, costs_at_most=lambda goal: goal)
    return Optimization(model, objective, answer, lambda certificate: certificate[0]), asked


def worst_of(costs):
    return lambda goal, _: max((cost for cost in costs if goal is None or cost <= goal), default=None)


def ignore(value, bound):
    pass


@pytest.mark.parametrize("sign", [1, -1])
def test_the_optimum_rests_on_a_solution_and_a_no_just_below(sign):
    for best, step in product(range(-4, 7), (1, 3)):
        run, asked = optimization(worst_of(range(best, 7, step)), -4, sign)
        run.run(Deadline(), ignore)
        assert (run.least, run.cost, run.certificate) == (best, best, [sign * best])
        assert best == -4 or best - 1 in asked


def test_without_a_solution_there_is_no_cost():
    run, asked = optimization(worst_of([]))
    run.run(Deadline(), ignore)
    assert (run.cost, run.certificate, asked) == (None, None, [None])


def test_progress_is_told_in_values_and_a_no_is_followed_by_the_next_lower_cost():
    run, asked = optimization(worst_of([12, 20]), 2, -1)
    told = []
    run.run(Deadline(), lambda *pair: told.append(pair))
    assert asked == [None, 10, 19, 11]
    assert told == [(-20, -2), (-20, -11), (-12, -11)]


@pytest.mark.parametrize(("cost", "fault"), [(-1, "none was to cost less than 0"), (1, "at most 0 was required")])
def test_a_solution_outside_the_bounds_is_a_fault(cost, fault):
    run, _ = optimization(lambda goal, _: 1 if goal is None else cost)
    with pytest.raises(SolverFault, match=fault):
        run.run(Deadline(), ignore)


def test_a_question_that_took_too_long_is_no_answer_and_gets_more_time_later(monkeypatch):
    def ask(goal, seconds):
        if goal is None:
            return 2
        given.append(seconds)
        if seconds < 16:
            raise OutOfTime
        return worst_of([1])(goal, seconds)

    given = []
    monkeypatch.setattr(optimizing, "Share", lambda _, seconds: seconds)
    run, asked = optimization(ask)
    run.run(SimpleNamespace(remaining=lambda: 128, tick=lambda: None), ignore)
    assert (run.least, run.cost, asked, given) == (1, 1, [None, 0, 1, 0, 1], [4, 4, 16, 16])


def test_the_bounds_outlast_the_deadline():
    run, _ = optimization(lambda goal, deadline: 5 if goal is None else deadline.tick())
    with pytest.raises(OutOfTime):
        run.run(Deadline(0), ignore)
    assert (run.least, run.cost, run.certificate) == (0, 5, [5])


def test_the_next_goal_is_the_lower_middle_of_the_costs_that_are_left():
    for least, cost, was_no in product((-3, 2), range(3, 10), (False, True)):
        left = range(least, cost)
        for too_hard in ([], *product(range(least - 1, cost + 1), repeat=2)):
            if hard := [goal for goal in too_hard if goal in left]:
                goals = range(max(hard) + 1, cost) or range(least, min(hard))
            else:
                goals = left[-1:] if was_no else left
            assert _next_goal(least, cost, too_hard, was_no) == (goals[(len(goals) - 1) // 2] if goals else None)
