"""The conditions of the cutoff lemma, the cutoff, and the bounded proofs that it asks for."""

from dataclasses import replace

import pytest

import reductions
from problems import (
    Clique,
    Gadget,
    IndependentSet,
    InputError,
    Instance,
    MulticoloredClique,
    SetCover,
    VertexCover,
)
from reductions import Reduction, Rules, clique
from solvers.runtime.progress import Deadline
from tests.reductions.rules.test_rules import rules_of
from verify import prove
from verify.symbolic.cutoff import cutoff, goals, require_conditions
from verify.symbolic.goals import Goal


def own(rules):
    return Reduction("own", rules.problem, Instance, rules) if isinstance(rules, Rules) else rules


def require(rules, parameter):
    return require_conditions(own(rules), parameter)


def scoring(kind, score=1, threshold=5, problem=Clique):
    rules = rules_of(problem, lambda: (None, threshold))
    if kind in ("for_each_edge", "for_each_non_edge"):
        getattr(rules, kind)(lambda scores, u, v: scores.set(v, {u}, score))
    elif kind == "once":
        rules.once(lambda scores: scores.set("z", (), score))
    elif kind is not None:
        (rules.for_each_vertex if kind == "vertex" else rules.for_each_clique(kind))(lambda s, _: s.set("z", (), score))
    return own(rules)


@pytest.mark.parametrize(
    ("reduction", "parameter", "size"),
    [
        (scoring(None), 0, 0),
        (scoring("once"), 0, 0),
        (scoring("once"), 3, 3),
        (scoring("vertex"), 2, 5),
        (scoring("for_each_edge"), 0, 10),
        (scoring("for_each_non_edge"), 2, 10),
        (scoring("for_each_edge", score=2), 2, 6),
        (scoring("for_each_edge", score=0), 0, 0),
        (scoring("for_each_edge", threshold=0), 0, 0),
        (scoring(4), 2, 20),
        (scoring("size"), 3, 15),
        (scoring("for_each_edge", problem=MulticoloredClique), 3, 15),
        (scoring(4, problem=MulticoloredClique), 3, 3),
    ],
)
def test_the_cutoff(reduction, parameter, size):
    assert cutoff(reduction, parameter, Deadline()) == size


def test_the_least_score_decides():
    rules = scoring("for_each_edge", score=5).construct
    rules.for_each_vertex(lambda scores, v: scores.set(v, (), 2))
    assert cutoff(own(rules), 2, Deadline()) == 6


def test_the_goals():
    def listed(rules, parameter, size):
        return list(goals(own(rules), parameter, size))

    assert listed(rules_of(), 0, 9) == [Goal("complete", 0), Goal("sound", 9)]
    assert listed(rules_of(), 1, 5) == [Goal("complete", 1), Goal("sound", 0), Goal("sound", 5)]
    early = [Goal("sound", size, is_needed=False) for size in (6, 12)]
    assert listed(degenerate_at(2), 3, 36) == [Goal("complete", 3), Goal("sound", 2), *early, Goal("sound", 36)]
    assert [goal.is_needed for goal in listed(rules_of(), 3, 35)] == [True, False, True]
    colored = rules_of(MulticoloredClique)
    colored.degenerate(n=1, threshold=0)
    assert [goal.widths for goal in listed(colored, 2, 2)] == [None, (1, 0), (0, 1), None]


def degenerate_at(n):
    rules = clique.rules.given()
    rules.degenerate(size=3, n=n, threshold=9)
    return rules


@pytest.mark.parametrize(
    ("reduction", "message"),
    [
        (reductions.get("set-cover"), "t grows with the universe"),
        (reductions.get("clique-cover"), "t grows with the number of vertices"),
        (replace(clique.VARIANTS[0], construct=lambda source: clique.rules(source)), "it is a plain function"),
        (clique.rules.amended(lambda m: (None, m)), "t grows with the number of edges"),
        (clique.rules.amended(lambda n: (f"moral:edgeless+{n}v", 1)), "k changes with the number of vertices"),
        (clique.rules.amended(lambda n: (None, n > 10**6)), "the question asks for the number of vertices"),
        (clique.rules.replacing(edge_gadget=lambda scores, u, v, n: None), "the rule edge_gadget asks for `n`"),
        (degenerate_at(3), "there is one with n = 3"),
        (rules_of(SetCover, lambda set_count: (None, set_count)), "t grows with the number of sets"),
        (rules_of(VertexCover), "but it is vertex-cover"),
        (rules_of(type("Mine", (Clique,), {})), "but it is mine"),
    ],
)
def test_each_condition_is_checked(reduction, message):
    with pytest.raises(InputError, match=message):
        require(reduction, 3)


def test_a_rule_for_a_parent_per_edge_is_called_even_if_the_cutoff_has_no_edge():
    def own_entry(scores, v):
        scores.set(v, {Gadget("x")}, 1)

    rules = rules_of(IndependentSet, lambda size: (None, size), for_each_vertex=own_entry)
    rules.parent_per_fact(of=own_entry)(lambda v, u: Gadget("y"))
    assert prove(own(rules), parameter=1, all_sizes=True).failure.law == "construction"


def test_further_conditions_and_what_they_leave_alone():
    def own(scores, v):
        scores.set(v, (), 1)

    rules = rules_of(for_each_vertex=own)
    rules.parent_per_fact(of=own)(lambda v, u, n: u)
    with pytest.raises(InputError, match="asks for `n`"):
        require(rules, 2)
    rules = rules_of()
    rules.for_each_clique("n")(lambda scores, clique: None)
    with pytest.raises(InputError, match="asks for `n`"):
        require(rules, 2)
    assert require(degenerate_at(3), 2) is require(degenerate_at(2), 3) is None
