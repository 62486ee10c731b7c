"""Each way in which an oracle can treat a model agrees with brute force, also where another would come first."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations, product
from random import Random

import pytest

from problems import Problem, SubsetSum
from problems.base import model_of
from solvers import solve
from solvers.portfolio import turns
from solvers.runtime.progress import Deadline, OutOfSteps, StepLimit
from solvers.sat import conditions as sat_conditions
from solvers.sat import oracle, tabulated
from solvers.sat.refutation import refute
from solvers.search import boxes, learning, model, quadratic, tables
from solvers.search import conditions as search_conditions
from tests.solvers.random_arithmetic import RandomArithmetic, brute_force
from tests.solvers.random_models import RandomModel, valid_certificates
from tests.solvers.random_quadratics import RandomQuadratic
from tests.solvers.rounds import rounds


def at_once(self, conflicts):
    """The first run of the search ends before it branches."""
    return (yield from RUN(self, 0 if conflicts == model._FIRST_RESTART else conflicts))


RUN = model._Search.run
NO_TABLES = [(tables, "MOST_BITS", 0), (tables.Tables, "solution", lambda self, _: self._go_on(1))]
TABLES = [(model._Search, "run", at_once), (model, "_BOXES_PER_CONFLICT", 10**6)]
ALL_TABULATED = [(sat_conditions, "_FEW_TERMS", 0), (sat_conditions, "_is_linear", lambda part: False)]
WAYS = {
    "sat": ("sat", []),
    "all tabulated": ("sat", ALL_TABULATED),
    "no room to tabulate": ("sat", [*ALL_TABULATED, (tabulated, "_MOST_BYTES", 0)]),
    "one box": ("search", TABLES),
    "many boxes": ("search", [*TABLES, (boxes, "_MOST_ROWS", 5)]),
    "no tables": ("search", [*NO_TABLES, (model, "_FIRST_RESTART", 1)]),
    "all quadratic": ("search", [*NO_TABLES, (search_conditions, "_PRODUCTS_PER_FACTOR", 0)]),
    "nothing quadratic": ("search", [*NO_TABLES, (search_conditions, "_PRODUCTS_PER_FACTOR", 10**6)]),
    "no room for tables": ("search", [*TABLES, (tables, "MOST_BITS", 200)]),
    "no learning": ("search", [*NO_TABLES, (learning.Learner, "trace", lambda self, marks: None)]),
    "by turns": ("auto", [(turns, "_HEAD_START", -200), (turns, "_HEAD_START_PER_PART", 0)]),
}


@pytest.fixture
def each_way(monkeypatch):
    def ways():
        for name, (solver, patches) in WAYS.items():
            with monkeypatch.context() as context:
                for patch in patches:
                    context.setattr(*patch)
                yield name, solver

    return ways


@rounds(quick=25, full=300, long=3000)
def test_random_models(count, each_way):
    for seed in range(count):
        instance = RandomModel(seed)
        answer = "no" if next(valid_certificates(instance), None) is None else "yes"
        for way, solver in each_way():
            assert solve(instance, solver).status == answer, (seed, way)


@rounds(quick=8, full=150, long=1500)
def test_random_arithmetic(count, each_way):
    for seed in range(count):
        best, rows = brute_force(seed)
        optimum = best((value for _, value in rows if value is not None), default=None)
        for way, solver in each_way():
            if way != "no room to tabulate":  # adders do not finish on some products with huge weights
                assert solve(RandomArithmetic(seed), solver).value == optimum, (seed, way)


@rounds(quick=12, full=150, long=1500)
def test_random_quadratics(count, each_way):
    for seed in range(count):
        instance = RandomQuadratic(seed)
        if (least := instance.least_cost()) is not None:
            for way, solver in each_way():
                if way != "no room to tabulate" or instance.drawn[0] < 6:  # adders take long
                    answers = [solve(replace(instance, bound=bound), solver).status for bound in (least - 1, least)]
                    assert answers == ["no", "yes"], (seed, way)


@dataclass(frozen=True)
class Puzzle(Problem):
    """Clauses and sums over twelve bits and three small integers, tight enough for many conflicts."""

    seed: int

    def model(self, m):
        random, x, numbers = Random(self.seed), m.subset(range(12)), [m.integer(-2, 4) for _ in range(3)]
        atoms = [*x, *~x, *(a + random.randint(-1, 1) <= b for a, b in product(numbers, repeat=2) if a is not b)]
        for _ in range(85):
            m.require(m.any(random.sample(atoms, 3)))
        for _ in range(4):
            m.require(m.sum(random.randint(-3, 3) * part for part in random.sample([*x, *numbers], 7)) <= 1)
        return x, numbers


@rounds(quick=20, full=300, long=3000)
def test_every_nogood_follows_from_the_model(count, monkeypatch):
    """The solution of `sat` must not reach all bounds of one, however early it was learnt."""
    learnt, keep, answers = [], learning.Learner.keep, Counter()
    monkeypatch.setattr(learning.Learner, "keep", lambda self, new: (learnt.append(new.bounds), keep(self, new)))
    monkeypatch.setattr(learning, "_MOST_KEPT", 4)
    for patch in NO_TABLES:
        monkeypatch.setattr(*patch)
    for seed in range(count):
        puzzle = model_of(Puzzle(seed))
        learnt.clear()
        solution = oracle.decide_model(puzzle, Deadline())
        assert (model.decide_model(puzzle, Deadline()) is None) == (solution is None), seed
        answers[solution is None] += bool(learnt)
        if solution:
            low = [1, 0, *(view for value in puzzle.values(solution) for view in (value, 1 - value))]
            assert not any(all(view < len(low) and low[view] >= bound for view, bound in one) for one in learnt), seed
    assert min(answers[True], answers[False]) > count / 10


@dataclass(frozen=True)
class Rooks(Problem):
    """A QUBO whose least cost, -2n, is that of n rooks that do not attack each other."""

    n: int
    bound: int

    def model(self, m):
        x = m.subset(product(range(self.n), repeat=2))
        attacks = [x[a] & x[b] for a, b in combinations(x.items.listed, 2) if a[0] == b[0] or a[1] == b[1]]
        m.require(2 * m.sum(attacks) - 2 * m.sum(x) <= self.bound)
        return x


def test_rivals_bound_a_qubo_without_branching(monkeypatch):
    monkeypatch.setattr(quadratic.Quadratic, "wishes", None)
    assert solve(Rooks(7, -15), "search").status == "no"


@pytest.mark.parametrize("decide", [oracle.decide_model, model.decide_model])
def test_a_small_qubo_takes_few_steps_and_can_be_stopped(decide):
    qubo = model_of(Rooks(4, -9))
    assert decide(qubo, StepLimit(Deadline(), 5000)) is None
    with pytest.raises(OutOfSteps):
        decide(qubo, StepLimit(Deadline(), 1))


def test_a_proof_tabulates_nothing(monkeypatch):
    monkeypatch.setattr(tabulated, "root", None)
    formula, _ = oracle.encode(Rooks(3, -7), for_proof=True)
    assert refute(formula).is_valid()


def test_auto_takes_the_answer_of_the_oracle_that_finishes_first():
    even = SubsetSum([2 * Random(i).randrange(10**4) for i in range(40)], 200_001)
    assert [(result.status, result.solver) for result in map(solve, (even, SubsetSum([1, 2], 3)))] == [
        ("no", "search"),
        ("yes", "sat"),
    ]


def test_sat_goes_on_alone_if_the_search_runs_out_of_memory(monkeypatch):
    def no_room(*_):
        raise MemoryError

    monkeypatch.setattr(turns, "_HEAD_START", -(10**6))
    monkeypatch.setattr(model, "Domains", no_room)
    result = solve(Rooks(3, -6))
    assert (result.status, result.solver) == ("yes", "sat")


def test_a_box_that_is_given_up_leaves_no_branch_behind(monkeypatch):
    """The generators are kept alive here, as another Python than CPython might do."""
    kept, split = [], boxes.Splitter.boxes
    monkeypatch.setattr(boxes.Splitter, "boxes", lambda *given: kept.append(split(*given)) or kept[-1])
    for target, name, value in (*TABLES, NO_TABLES[1], (boxes, "_MOST_ROWS", 2**11)):
        monkeypatch.setattr(target, name, value)
    monkeypatch.setattr(tables, "MOST_BITS", 0)
    numbers = [Random(i).randrange(2**40, 2**41) for i in range(14)]
    for chosen in ([0, 1, 3, 6, 8, 11], [0, 2, 4, 5, 9, 10, 13]):
        assert solve(SubsetSum(numbers, sum(numbers[i] for i in chosen)), "search").certificate == chosen
    assert kept
