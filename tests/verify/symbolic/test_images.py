"""`FunctionImages` hands out only what the locality law predicts, and tells a failed construction from a limit."""

from dataclasses import replace

import pytest

import reductions
from problems import Clique, Instance, LimitError, Scores, edge
from reductions.rules.asking import KeepsState
from solvers.runtime.progress import Deadline, OutOfTime
from verify.symbolic.images import ConstructionFailed
from verify.symbolic.locality import NotLocal
from verify.symbolic.plain.attack import FunctionImages
from verify.symbolic.universe import universe

CLIQUE, SPACE = reductions.get("clique"), universe(Clique, 3, 2)
ONE = {edge("1", "2")}


def images(construct, **fields):
    return FunctionImages(replace(CLIQUE, construct=construct, **fields), SPACE, Deadline())


def test_a_local_construction_gives_its_real_images():
    local = images(CLIQUE.construct)
    assert local.fullest == CLIQUE(SPACE.build(SPACE.facts))
    assert (local.of(ONE), local.fault(ONE)) == (CLIQUE(SPACE.build(ONE)), None)


@pytest.mark.parametrize(("why", "end"), [("", "for the fullest$"), ("t counts", r"for the fullest \(t counts\)$")])
def test_an_image_that_was_not_predicted_is_refused(why, end):
    counting = images(lambda source: Instance({}, None, len(source.graph.edges)), why_not_local=why)
    assert counting.fault(ONE).startswith("t is 1")
    with pytest.raises(NotLocal, match=end):
        counting.of(ONE)


@pytest.mark.parametrize("reasons", [{"because": [("1", "2")]}, {"switched": {"c": ("1", "2")}}])
def test_a_reason_must_be_a_fact(reasons):
    scores = Scores("abc")
    scores.set("a", "b", 1, **reasons)
    with pytest.raises(NotLocal, match="as a reason"):
        images(lambda _: Instance(scores, None, 1))


@pytest.mark.parametrize("result", [KeyError(), SystemExit(), None, Instance({})])
def test_a_construction_that_gives_no_question_has_failed_on_that_instance(result):
    def construct(_):
        if isinstance(result, BaseException):
            raise result
        return result

    with pytest.raises(ConstructionFailed) as failed:
        images(construct)
    assert failed.value.args == (SPACE.build(SPACE.facts),)


def test_a_limit_is_no_failure_of_the_construction():
    def construct(_):
        raise LimitError

    with pytest.raises(LimitError):
        images(construct)
    with pytest.raises(OutOfTime):
        FunctionImages(CLIQUE, SPACE, Deadline(0))


def test_a_call_for_no_result_can_fail_too():
    with pytest.raises(ConstructionFailed):
        images(CLIQUE.construct).call(lambda _: 1 // 0, ONE)


def test_a_rule_with_state_is_refused_and_a_functions_t_is_fixed():
    assert images(CLIQUE.construct).slope == 0

    def construct(_):
        raise KeepsState

    with pytest.raises(KeepsState):
        images(construct)
