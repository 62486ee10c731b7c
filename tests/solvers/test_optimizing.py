"""Optima of models: both oracles, the checker and a brute force agree, and a time limit leaves true bounds."""

from dataclasses import dataclass, replace
from itertools import combinations
from random import Random

import pytest

from problems import (
    Clique,
    Coloring,
    Digraph,
    DominatingSet,
    FeedbackArcSet,
    Graph,
    GraphProblem,
    HamiltonianPath,
    IndependentSet,
    InputError,
    ModelError,
    Problem,
    SetCover,
    SteinerTree,
    VertexCover,
)
from problems.base import model_of
from problems.formats import from_json, to_json
from problems.shapes.anatomy import anatomy
from solvers import Interrupted, SolverFault, solve, to_cnf
from solvers.portfolio.optimizing import Optimization
from solvers.runtime.progress import Deadline, OutOfTime
from tests.solvers.random_arithmetic import RandomArithmetic, brute_force
from tests.solvers.random_models import accepts
from tests.solvers.rounds import rounds

PENTAGON = Graph("abcde", ["ab", "bc", "cd", "de", "ea"])


@rounds(quick=40, full=300, long=4000)
def test_random_models_with_arithmetic_helpers_and_objectives(count):
    solvable = 0
    for seed in range(count):
        instance, (best, rows) = RandomArithmetic(seed), brute_force(seed)
        model = model_of(instance)
        for certificate, value in Random(seed).sample(rows, min(len(rows), 12)):
            assert accepts(model.check, certificate) == (value is not None), seed
            assert value is None or model.value(certificate) == value, seed
        optimum = best((value for _, value in rows if value is not None), default=None)
        solvable += optimum is not None
        for solver, certify in (("search", False), ("sat", seed % 8 == 0)):
            result = solve(instance, solver, certify=certify)
            assert (result.status, result.value) == ("no" if optimum is None else "optimal", optimum), seed
            assert optimum is None or (result.certificate, optimum) in rows, seed
            assert not certify or result.refutation.is_valid(), seed
    assert count / 3 < solvable < count


def without_a_bound(random):
    n = random.randint(0, 6)
    graph = Graph(range(n), [pair for pair in combinations(range(n), 2) if random.random() < 0.5])
    for problem in (Clique, IndependentSet, VertexCover, DominatingSet, Coloring):
        yield problem(graph, None)
    yield FeedbackArcSet(Digraph(range(n), [e[:: random.choice((1, -1))] for e in graph.edges]), None)
    yield SteinerTree(graph, {e: random.choice((0, 1, 2**64)) for e in graph.edges}, graph.vertices[::2], None)
    yield SetCover(range(n), {f"S{v}": graph.neighbors(v) for v in graph.vertices}, None)


@rounds(quick=4, full=40, long=400)
def test_the_optimum_of_a_shipped_problem_is_where_its_answer_flips(count):
    for seed in range(count):
        for instance in without_a_bound(Random(seed)):
            field = anatomy(type(instance)).parameter_field
            result = solve(instance, "sat")
            assert solve(instance, "search").value == result.value
            if result.status == "no":
                assert solve(replace(instance, **{field: 2**80})).status == "no"
                continue
            better = result.value + (1 if isinstance(instance, Clique | IndependentSet) else -1)
            replace(instance, **{field: result.value}).check(result.certificate)
            assert better < 0 or solve(replace(instance, **{field: better})).status == "no"


def test_the_proof_of_an_optimum_refutes_the_next_better_value():
    result = solve(VertexCover(PENTAGON, None), certify=True)
    assert (result.status, result.value, result.bound) == ("optimal", 3, 3)
    assert result.refutation.is_valid()
    question = solve(VertexCover(PENTAGON, 2), certify=True).refutation.cnf
    assert sorted(result.refutation.cnf.splitlines()) == sorted(question.splitlines())


def test_a_bound_makes_it_a_question_unless_the_optimum_is_asked_for():
    assert (solve(VertexCover(PENTAGON, 5)).status, solve(VertexCover(PENTAGON, 5)).value) == ("yes", None)
    assert solve(VertexCover(PENTAGON, 5), optimize=True).value == 3
    assert solve(VertexCover(PENTAGON, 2), optimize=True).status == "no"
    assert solve(Clique(PENTAGON, None), optimize=False).status == "yes"
    with pytest.raises(InputError, match="leave out its bound"):  # it asks for exactly so many
        solve(Clique(PENTAGON, 1), optimize=True)
    with pytest.raises(InputError, match="no objective"):
        solve(HamiltonianPath(PENTAGON), optimize=True)


def test_json_leaves_the_bound_out_and_a_formula_needs_it():
    instance = Clique(PENTAGON, None)
    assert "size" not in to_json(instance)
    assert from_json(to_json(instance)) == instance
    with pytest.raises(InputError, match="needs its bound"):
        to_cnf(instance)


def test_a_subclass_with_another_question_needs_its_parameter():
    class Exact(VertexCover):
        def model(self, m):
            cover = super().model(m)
            m.exactly(self.size, cover)
            return cover

    with pytest.raises(InputError, match="the size for exact"):
        Exact(PENTAGON, None)


class Cut(GraphProblem):
    def model(self, m):
        side = m.subset(self.graph.vertices)
        m.maximize(m.sum(side[u] != side[v] for u, v in self.graph.edges))
        return side


def test_two_statements_of_the_value_must_agree():
    class Miscounted(Cut):
        def objective_value(self, certificate):
            return 7

    assert solve(Cut(PENTAGON)).value == 4
    with pytest.raises(SolverFault, match="the two statements of Miscounted disagree"):
        solve(Miscounted(PENTAGON))


def test_two_objectives_are_refused_unless_both_are_bounds():
    @dataclass(frozen=True)
    class Torn(Problem):
        bound: object

        def model(self, m):
            x = m.integer(0, 9)
            m.minimize(x, at_most=5)
            m.maximize(x, at_least=self.bound)
            return x

    assert solve(Torn(5)).certificate == 5
    with pytest.raises(ModelError, match="only one objective"):
        solve(Torn(None))


@dataclass(frozen=True)
class Least(Problem):
    def model(self, m):
        x = m.integer(0, 1000)
        m.require(x >= 400)
        m.minimize(x)
        return x


def test_questions_that_take_too_long_are_passed_on_both_sides():
    model, asked = model_of(Least()), []

    def worst_solution_unless_near_the_optimum(question, deadline):
        goal = 1000 if question is model else question.conditions[-1].sum.constant
        asked.append(goal)
        if asked.count(goal) > 1:
            raise KeyboardInterrupt
        if 390 <= goal < 410:
            raise OutOfTime
        return goal if goal >= 400 else None

    search = Optimization(model, model.objective, worst_solution_unless_near_the_optimum, int)
    with pytest.raises(KeyboardInterrupt):
        search.run(Deadline(), lambda value, bound: None)
    assert (search.least, search.cost) == (390, 410)


@pytest.mark.parametrize("wrong_answer", [lambda question: 1000, lambda question: -1])
def test_a_solution_outside_the_bounds_is_a_fault(wrong_answer):
    model = model_of(Least())
    search = Optimization(model, model.objective, lambda question, deadline: wrong_answer(question), int)
    with pytest.raises(SolverFault, match="a solution costs"):
        search.run(Deadline(), lambda value, bound: None)


def test_ctrl_c_keeps_the_best_so_far():
    def stop(value, bound):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stopped:
        solve(Least(), on_progress=stop)
    result = stopped.value.result
    assert result.status == "unknown"
    assert result.bound <= 400 <= result.value == result.certificate


def test_without_time_the_answer_is_unknown():
    assert solve(Least(), time_limit=0).status == "unknown"


def test_a_size_that_may_be_none_is_a_bound_only_beside_an_objective():
    @dataclass(frozen=True)
    class Plain(GraphProblem):
        size: int | None = None

        def model(self, m):
            return m.subset(self.graph.vertices[: self.size])

    @dataclass(frozen=True)
    class Bounded(GraphProblem):
        size: int | None = None

        def model(self, m):
            chosen = m.subset(self.graph.vertices)
            m.maximize(m.sum(chosen), at_least=self.size)
            return chosen

    assert (anatomy(Plain).fixed, anatomy(Bounded).fixed) == (["size"], [])
    assert (solve(Bounded(PENTAGON)).value, solve(Bounded(PENTAGON, 6)).status) == (5, "no")


def test_a_choice_of_0_or_1_can_be_counted():
    class Two(GraphProblem):
        def model(self, m):
            bit = m.choice(self.graph.vertices, [0, 1])
            m.exactly(2, [bit[v] for v in self.graph.vertices])
            return bit

    assert sum(solve(Two(PENTAGON)).certificate.values()) == 2
