"""What a problem of the user's tells `prove` is tested, and then assumed."""

import re
from types import SimpleNamespace

import pytest

from problems import (
    Clique,
    HamiltonianPath,
    InputError,
    MulticoloredClique,
    SizedGraphProblem,
    edge,
)
from solvers.runtime.progress import Deadline, OutOfTime
from tests.brute_force import LONG
from tests.reductions.rules.test_rules import rules_of
from tests.verify.symbolic.test_prove_rules import own
from verify import prove
from verify.symbolic.declarations import first_fault, require_true, small_cases
from verify.symbolic.universe import universe


class Matching(SizedGraphProblem):
    facts_help = True

    def model(self, m):
        chosen = m.subset(self.graph.edges)
        m.exactly(self.size, chosen)
        for v in self.graph.vertices:
            m.at_most(1, (chosen[e] for e in self.graph.edges if v in e))
        return chosen

    def support(self, chosen):
        return [[edge(*e)] for e in chosen]

    def typical_supports(self):
        v = self.graph.vertices
        return [[edge(v[2 * i], v[2 * i + 1]) for i in range(self.size)]] if 2 * self.size <= len(v) else []


def matching_rules(problem):
    return own(
        rules_of(problem, lambda size: ("skeleton:degree=1", size), for_each_edge=lambda s, u, v: s.set(v, {u}, 1))
    )


def test_a_problem_of_your_own_is_proved_assuming_what_it_says(monkeypatch):
    monkeypatch.setattr("verify.symbolic.declarations._MOST_FACTS", 10 if LONG else 6)
    proof = prove(matching_rules(Matching), 6, 2)
    assert (proof.status, proof.assumes) == ("proved", ["support"])


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"facts_help": False}, "by `typical_supports` and `facts_help`"),
        ({"typical_supports": lambda self: []}, "is a yes without one"),
        ({"typical_supports": lambda self: [[]]}, "but is a no"),
        ({"support": lambda self, chosen: [[edge(*e)] for e in chosen[:1]]}, "has the `support` of .* but is a no"),
        ({"support": lambda self, chosen: [[]]}, '"edges": .* lacks the `support` of its own'),
        ({"typical_supports": lambda self: [[("1", "2")]]}, "is no edge"),
        ({"support": lambda self, chosen: [[e] for e in chosen]}, "is no edge"),
    ],
)
def test_what_a_problem_says_is_tested(wrong, message):
    assert re.search(message, first_fault(universe(type("Wrong", (Matching,), wrong), 4, 2), Deadline()))


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"typical_supports": lambda self: []}, "what wrong tells prove is wrong: .* is a yes without one"),
        ({"admits": lambda self: True}, "does not admit them all"),
    ],
)
def test_a_problem_that_says_something_wrong_is_refused(wrong, message):
    with pytest.raises(InputError, match=message):
        prove(matching_rules(type("Wrong", (Matching,), wrong)), 10, 5)


def test_a_fault_that_only_a_later_parameter_shows_is_found():
    wrong = type("Wrong", (MulticoloredClique,), {"support": lambda self, chosen: []})
    with pytest.raises(InputError, match=r"has the `support` of .* but is a no"):
        require_true(wrong, 6, Deadline())


def test_a_problem_that_says_nothing_is_told_what_is_missing():
    with pytest.raises(InputError, match="it lacks `facts_help`"):
        prove(matching_rules(type("Mute", (SizedGraphProblem,), {"model": Matching.model})), 6, 2)


@pytest.mark.parametrize(
    ("problem", "parameter", "tested"),
    [
        (HamiltonianPath, None, {(None, 5)}),
        (Clique, 2, {(0, 5), (1, 5), (2, 5)}),
        (MulticoloredClique, 6, {(0, 0), (1, 6), (2, 6), (3, 3), (6, 0)}),
    ],
)
def test_the_parameters_and_the_largest_sizes_that_are_tested(problem, parameter, tested):
    largest = {value: size for size, value in small_cases(problem, parameter)}
    assert set(largest.items()) == tested


def test_an_instance_that_is_not_decided_in_time_is_no_fault():
    with pytest.raises(OutOfTime):
        require_true(Matching, 1, Deadline(0))


def test_declarations_may_be_generators_and_their_errors_name_them():
    class Lazy(Matching):
        def support(self, chosen):
            return (iter([edge(*e)]) for e in chosen)

    class Forgetful(Matching):
        def support(self, chosen):
            pass

    class Greedy(Matching):
        def support(self, chosen):
            raise MemoryError

    with pytest.raises(MemoryError):
        require_true(Greedy, 1, Deadline())
    assert first_fault(universe(Lazy, 4, 1), Deadline()) is None
    with pytest.raises(InputError, match=r"`support` of .* must give lists of facts, but fails .*TypeError"):
        require_true(Forgetful, 1, Deadline())


def test_a_declaration_is_tested_by_yes_or_no_within_the_time_that_is_left(monkeypatch):
    def solve(instance, **options):
        assert options == {"time_limit": 7, "optimize": False}
        return SimpleNamespace(status="unknown")

    monkeypatch.setattr("verify.symbolic.declarations.solve", solve)
    with pytest.raises(OutOfTime):
        first_fault(universe(Matching, 2, 1), SimpleNamespace(remaining=lambda: 7))
