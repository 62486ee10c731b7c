"""How a sparsity constraint is built, written and refused."""

import pytest

from problems import Constraint, InputError
from problems.bnsl.constraints import ComponentOrder, Edgeless, Forest, MaxDegree, Treewidth


@pytest.mark.parametrize(
    ("text", "constraint"),
    [
        ("moral:forest", Constraint("moral", Forest(), 0, "v")),
        ("moral:edgeless+0v", Constraint("moral", Edgeless())),
        ("skeleton:feedback-vertices=2", Constraint("skeleton", Forest(), 2, "v")),
        ("skeleton:degree=0", Constraint("skeleton", MaxDegree(0))),
        ("coparent:coc-1+3e", Constraint("coparent", ComponentOrder(1), 3, "e")),
        ("moral:treewidth-0+1v", Constraint("moral", Treewidth(0), 1)),
    ],
)
def test_a_constraint_is_a_value_that_its_text_gives(text, constraint):
    assert {Constraint.parse(text), Constraint.parse(str(constraint))} == {constraint}


def test_the_shape_leaves_the_budget_open():
    assert Constraint.parse("moral:edges=7").shape == "moral:edgeless+ke"


@pytest.mark.parametrize(
    ("kind", "arguments", "complaint"),
    [
        (MaxDegree, [-1], "the degree bound must not be negative"),
        (Treewidth, [-1], "the treewidth bound must not be negative"),
        (Constraint, ["moralized", Forest()], "skeleton, moral or coparent"),
        (Constraint, ["moral", Forest], "no graph class"),
        (Constraint, ["moral", Forest(), 1, "arcs"], "deletes 'v' or 'e'"),
        (Constraint, ["moral", Forest(), -1], "budget k must not be negative"),
        (Constraint.parse, ["moralized:forest"], "cannot read"),
        (Constraint.parse, ["moral:forest=1"], "cannot read"),
        (Constraint.parse, ["moral:edges="], "cannot read"),
    ],
)
def test_a_malformed_constraint_is_refused(kind, arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        kind(*arguments)
