"""Whole reductions: what is found is proved and obeys the laws, and nothing smaller is overlooked."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest

from problems import (
    Clique,
    Coloring,
    DominatingSet,
    FeedbackArcSet,
    FeedbackVertexSet,
    HamiltonianCycle,
    IndependentSet,
    InputError,
    Local,
    MaxCut,
    MulticoloredClique,
    NaeThreeSat,
    Qubo,
    Sat,
    SetCover,
    SizedGraphProblem,
    ThreeSat,
    VertexCover,
    limits,
)
from solvers import Interrupted, SolverFault
from solvers.runtime.progress import Deadline
from tests import local_problems as local
from tests.verify.lemma.attacks import assert_laws_hold
from verify import Workers, find_reduction, prove, search
from verify.finder.frames import frames
from verify.finder.replacements import Design
from verify.finder.rules_text import RulesText
from verify.finder.to_problems import ToProblem
from verify.finder.writing import Find, loaded
from verify.lemma.outline import source_form, target_form
from verify.lemma.templates import HUB, LINK


class DearCover(SizedGraphProblem):
    local = Local(values={True: 11, False: 10}, allows=lambda u, v: u or v)


class OneSat(Sat):
    clause_widths = (1,)
    local = Local(values=[True, False], allows=lambda true, false: true > 0)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("source", "target", "sites"),
    [
        (VertexCover, DominatingSet, 2),
        (VertexCover, FeedbackVertexSet, 2),
        (VertexCover, FeedbackArcSet, 2),
        (VertexCover, SetCover, 2),
        (VertexCover, Qubo, 1),
        (VertexCover, Clique, 1),
        (VertexCover, local.OddCycleTransversal, 2),
        (Clique, IndependentSet, 1),
        (MaxCut, Qubo, 1),
        (ThreeSat, DominatingSet, 4),
        slow(ThreeSat, VertexCover, 5),
        slow(ThreeSat, IndependentSet, 5),
        slow(ThreeSat, NaeThreeSat, 3),
        slow(ThreeSat, SetCover, 4),
    ],
)
def test_what_is_found_is_as_small_as_the_textbook_s_and_obeys_the_laws(source, target, sites):
    found = find_reduction(source, target)
    assert (found.status, found.ruled_out, found.assumes) == ("found", sites - 1, [])
    proof = prove(loaded(found.text, [source, target]), all_sizes=True)
    assert_laws_hold(replace(found.reduction, forward=proof.forward, backward=proof.backward), Random(0), sources=5)
    assert max(map(len, found.text.splitlines())) <= 120


def every_design(frame):
    """With the shares that gadgets of this size could need."""
    possible = [(owner, link) for owner in (HUB, 0, LINK) for link in frame.links_of(owner)]
    for chosen, hub, site, link in product(product((False, True), repeat=len(possible)), *[(0, 1)] * 3):
        kept = [pair for pair, is_chosen in zip(possible, chosen, strict=True) if is_chosen]
        links = {owner: [link for own, link in kept if own == owner] for owner in (HUB, 0, LINK)}
        yield Design(frame, links, {HUB: hub, 0: site, LINK: link}, 1)


@pytest.mark.parametrize(
    "target", [FeedbackVertexSet, *map(slow, [DominatingSet, local.OddCycleTransversal, local.Dissociation])]
)
def test_a_frame_is_ruled_out_exactly_if_a_plain_listing_proves_nothing_in_it(target):
    finder, outcomes = ToProblem(VertexCover, target, None, None, Deadline()), set()
    for frame in frames(source_form(VertexCover, None), target_form(target, None), 2):
        if target is FeedbackVertexSet and frame.sizes.site == 2:
            continue
        texts = (RulesText(design, finder._isolated_share(design)).text() for design in every_design(frame))
        is_possible = any(map(finder._is_proved, texts))
        assert (finder._in_frame(frame) is not None) == is_possible, frame.sizes
        outcomes.add(is_possible)
    assert outcomes == {False, True}


def test_colours_are_found_for_one_number():
    found = find_reduction(Coloring, ThreeSat, parameter=2)
    assert (found.status, found.parameters, found.to_json()["all_parameters"]) == ("found", [2], False)
    assert search(found.reduction, 3, parameters=[2]).status == "held"


def test_theorem_18_is_found():
    found = find_reduction(Clique, "moral:degree-1+kv")
    assert (found.new_vertices, found.parameters) == ({"edge": 2, "vertex": 0, "once": 0}, [0, 1, 2, 3, 4])
    assert "scores.set(a, {b, u, v}, 1)" in found.text
    assert "proved for all graphs with ℓ from 0 to 4; nothing is claimed for other ℓ" in repr(found)
    assert search(found.reduction, 4).status == "held"


@pytest.fixture
def _short_tests(monkeypatch):
    """Where a proof is given up, the finder tests the rules. On right ones, that takes all the time it gets."""
    monkeypatch.setattr("verify.sampling.run._RUN_SECONDS", 3)


@pytest.mark.slow
@pytest.mark.usefixtures("_short_tests")
def test_an_l_whose_proof_is_too_large_is_not_claimed():
    with limits(clauses=60_000):
        found = find_reduction(Clique, "moral:edgeless+kv", parameter=30)
    assert found.status == "found"
    assert 3 <= found.parameters[-1] < 30


def test_theorem_29_is_found():
    found = find_reduction(MulticoloredClique, "moral:edgeless+ke")
    assert found.new_vertices == {"edge": 0, "vertex": 0, "once": 1, "color_pair": 1}
    assert "4 * comb(colors, 2) + colors" in found.text


@pytest.mark.parametrize(("source", "target"), [(ThreeSat, DominatingSet), (Clique, "moral:forest+kv")])
def test_the_result_is_the_same_for_any_number_of_cores(source, target):
    alone, several = (find_reduction(source, target, workers=Workers(jobs)).to_json() for jobs in (1, 3))
    assert alone == several
    assert alone["status"] == "found"


def test_none_says_what_was_ruled_out_and_no_more():
    for source, target, size in [(ThreeSat, VertexCover, 3), (Clique, "skeleton:edgeless+ke", 1)]:
        found = find_reduction(source, target, max_size=size)
        assert (found.status, found.ruled_out, found.text, found.to_json()["smallest"]) == ("none", size, "", False)
        assert "shows nothing about the problems' complexity" in repr(found)
    assert "the target has none" in repr(find_reduction(VertexCover, ThreeSat))


def test_a_time_limit_or_an_interrupt_gives_unknown_with_how_far_it_got():
    assert find_reduction(ThreeSat, VertexCover, time_limit=0).status == "unknown"

    def interrupt(size, done, total):
        if size == 4:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        find_reduction(ThreeSat, VertexCover, on_progress=interrupt)
    assert (stop.value.result.status, stop.value.result.ruled_out) == ("unknown", 3)


def test_the_finder_is_not_trusted(monkeypatch):
    right = find_reduction(VertexCover, FeedbackVertexSet)
    wrong = Find(right.text.replace("return size", "return size + 1"), right.new_vertices, [None])
    monkeypatch.setattr(ToProblem, "tasks", lambda self, size: [lambda: wrong])
    with pytest.raises(SolverFault, match="answers counterexample"):
        find_reduction(VertexCover, FeedbackVertexSet)


@pytest.mark.parametrize(
    ("source", "target", "options", "cause"),
    [
        (Sat, Clique, {}, "at most 4 literals"),
        (VertexCover, HamiltonianCycle, {}, "not stated as a local problem"),
        (DominatingSet, VertexCover, {}, "must be about one link"),
        (ThreeSat, Coloring, {}, "number of colours"),
        (ThreeSat, VertexCover, {"parameter": 3}, "which neither problem has"),
        (VertexCover, "moral:degree-1+kv", {}, "starts from clique"),
        (Clique, "moral:degree-1+3v", {}, "write k for the number"),
        (Clique, "moral:degree-1+kv", {"parameter": 2}, "the largest ℓ"),
        (Clique, "moral:degree-1+kv", {"max_size": 9}, "up to 4 new vertices"),
        (Clique, IndependentSet, {"max_size": -1}, "max_size"),
    ],
)
def test_bad_input_names_its_cause(source, target, options, cause):
    with pytest.raises(InputError, match=cause):
        find_reduction(source, target, **options)


@pytest.mark.parametrize(("source", "target"), [(DearCover, IndependentSet), (OneSat, ThreeSat)])
def test_large_costs_and_clauses_of_one_literal_hide_no_reduction(source, target):
    assert find_reduction(source, target, max_size=1).status == "found"


def test_rules_that_do_not_run_rule_nothing_out(monkeypatch):
    text = RulesText.text
    monkeypatch.setattr(RulesText, "text", lambda self: text(self).replace("graph.add_edge", "graph.add_edges"))
    with pytest.raises(SolverFault, match="do not run"):
        find_reduction(VertexCover, FeedbackVertexSet)


@pytest.mark.slow
@pytest.mark.usefixtures("_short_tests")
def test_a_proof_that_is_given_up_is_named():
    with limits(clauses=3000):
        found = find_reduction(Clique, "moral:edgeless+kv", parameter=5)
    assert (found.parameters[-1], "ℓ = 4 was given up" in repr(found)) == (3, True)
