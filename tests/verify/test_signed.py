"""Runs try negative numbers where a field is `Signed`, and say so where it is not."""

from dataclasses import dataclass, replace
from random import Random
from typing import Annotated

import pytest

from problems import Graph, InputError, Parameter, Problem, Qubo, Signed, SubsetSum, Tsp, ZeroOneProgram
from problems.shapes.anatomy import anatomy
from reductions import Reduction
from solvers import solve
from tests.own_problems import Assignments, Job, LinearOrdering, MaxCut, ProfitableJobs, SignedCut
from verify import check_laws, search, verify
from verify.climbing.sources import Sources
from verify.instances.boundary import random_instance
from verify.instances.domain import Domain
from verify.instances.listing import of_size
from verify.running.batches import Terms
from verify.running.shrinking import shrink


@dataclass(frozen=True)
class SignedSum(Problem):
    numbers: tuple[Signed, ...]
    target: Annotated[Signed, Parameter(symbol="t")]

    def model(self, m):
        chosen = m.subset(range(len(self.numbers)))
        m.require(chosen.weight(self.numbers) == self.target)
        return chosen


SIGNED = [
    SignedSum,
    ProfitableJobs,
    SignedCut,
    Qubo,
    ZeroOneProgram,
    pytest.param(LinearOrdering, marks=pytest.mark.slow),
]
every_signed = pytest.mark.parametrize("problem", SIGNED, ids=lambda problem: problem.name)


def same(problem):
    return Reduction("same", problem, problem, lambda source: source)


def without_signs(source):
    shapes = anatomy(type(source))
    return shapes.build(shapes.with_numbers(source, map(abs, shapes.numbers(source))))


@every_signed
def test_the_search_refutes_a_reduction_that_drops_signs_with_a_single_minus_one(problem):
    report = search(Reduction("unsigned", problem, problem, without_signs), 2)
    assert [number for number in anatomy(problem).numbers(report.counterexample) if number < 0] == [-1]


@every_signed
def test_random_and_large_numbers_have_both_signs_and_the_bound_reaches_both_answers(problem):
    domain, random = Domain(problem, {}), Random(0)
    drawn = [random_instance(domain, 3, random) for _ in range(12)]
    large = Sources(domain, drawn).with_magnitude(2**40, 12, random)
    numbers = [number for instance in large for number in domain.anatomy.numbers(instance)]
    assert min(numbers) < -(2**38) < 2**38 < max(numbers)
    bound = domain.anatomy.parameters[0]
    assert min(map(bound.of, drawn)) < 0 < max(map(bound.of, drawn))
    for instance in drawn[:3] if problem is not SignedSum else ():
        values = bound.values(instance)
        answers = {solve(replace(instance, **bound.fixed_at(end)), "search").status for end in (values[0], values[-1])}
        assert answers == {"yes", "no"} or solve(domain.anatomy.without_bounds(instance)).status == "no"


def test_shrinking_keeps_only_the_minus_signs_that_matter():
    wrong = Reduction("unsigned", Qubo, Qubo, without_signs)
    failure = check_laws(wrong, Qubo({("a", "a"): -700, ("a", "b"): 40, ("b", "c"): -9, ("c", "c"): -3}, -650))
    found = shrink(wrong, failure, Terms()).instance
    assert (list(found.terms.values()), found.size) == ([-1], -1)
    capped = Reduction("capped", SignedSum, SignedSum, lambda source: replace(source, numbers=source.numbers[:1]))
    assert shrink(capped, check_laws(capped, SignedSum((-8, -3), -3)), Terms()).instance == SignedSum((0, 1), 1)


def test_only_the_signed_column_of_a_record_is_negative():
    jobs = {job for instance in of_size(Domain(ProfitableJobs, {}), 1) for job in instance.jobs}
    assert jobs == {Job(length, profit) for length in range(4) for profit in range(-2, 3)}


def test_matrices_are_listed_up_to_the_order_of_rows_and_columns():
    def counts(problem, sizes):
        return [len(anatomy(problem).carriers[0].classes(size)) for size in sizes]

    assert counts(Tsp, range(4)) == [1, 1, 6, 138]  # by Burnside's lemma, (3^6 + 3 * 3^3 + 2 * 3^2) / 6
    assert counts(Qubo, range(4)) == [1, 3, 18, 165]
    assert counts(Assignments, range(3)) == [1, 1 + 3, 1 + 6 + 6 + 27]
    assert counts(ZeroOneProgram, range(2)) == [1, 1 + 1 + 3]  # its costs count the columns of no row


def test_a_search_keeps_to_a_negative_parameter_only_if_it_is_signed():
    report = search(same(Qubo), 1, parameters=[-1])
    assert (report.yes, report.no, report.covered.limits()) == (1, 3, ["terms from -1 to 1", "parameter -1 only"])
    with pytest.raises(InputError, match="must not be negative"):
        search(same(MaxCut), 1, parameters=[-1])


def test_weights_are_negative_only_if_they_are_signed():
    edge = Graph("ab", ["ab"])
    assert SignedCut(edge, {("a", "b"): -2}, -2).weights["b", "a"] == -2
    with pytest.raises(InputError, match="must not be negative"):
        MaxCut(edge, {("a", "b"): -2}, 0)


@pytest.mark.parametrize(
    ("problem", "fields"),
    [
        (MaxCut, ["goal"]),
        (ProfitableJobs, ["length of jobs"]),
        pytest.param(Assignments, ["size"], marks=pytest.mark.slow),
        (SubsetSum, ["numbers", "target"]),
        (SignedSum, []),
    ],
)
def test_the_verdict_names_the_fields_that_were_never_negative(problem, fields):
    row = search(same(problem), 1).to_json()
    assert (row["status"], row["covered"]["untried_negatives"]) == ("held", fields)
    caveat = f"no negative value was tried for {', '.join(fields)} (see the type Signed)"
    assert row["caveats"] == ([caveat] if fields else [])


@pytest.mark.slow
def test_that_is_no_doubt_for_a_strict_run():
    report = verify(same(MaxCut), strict=True)
    assert (report.status, report.doubts) == ("held", [])
    assert "no negative value was tried for goal (see the type Signed)" in report.caveats
