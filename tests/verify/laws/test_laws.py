"""Each law can fail, and says so."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import reductions
from problems import Clique, CliqueCover, Graph, Instance, MulticoloredClique, SetCover, Solution
from problems.formats import to_json
from solvers import solve
from solvers.paper import subset_dp
from solvers.runtime.progress import OutOfTime
from solvers.search import branch_and_bound, sources
from tests.conftest import start
from verify import assert_reduction, check_laws, strategies, verify
from verify.laws.awkward import awkward_solutions
from verify.names import resolve

CLIQUE = reductions.get("clique")
YES, NO = Clique(Graph("abc", ["ab"]), 2), Clique(Graph("abc"), 2)


def with_threshold(t):
    return replace(CLIQUE, construct=lambda source: replace(CLIQUE.construct(source), threshold=t))


@pytest.mark.parametrize(
    ("broken", "instance", "law", "message"),
    [
        (with_threshold(9), YES, "complete", "target is a no-instance"),
        (with_threshold(0), NO, "sound", "source is a no-instance"),
        (replace(CLIQUE, forward=lambda source, clique: Solution({})), YES, "forward", "less than t"),
        (replace(CLIQUE, backward=lambda source, solution: ["a", "c"]), YES, "backward", "not adjacent"),
        (
            replace(CLIQUE, promises=lambda source, image: {"k = 7": False, "fine": True}),
            NO,
            "promises",
            "not kept: k = 7",
        ),
        (with_threshold(None), NO, "construction", "no threshold"),
        (replace(CLIQUE, construct=lambda source: source), NO, "construction", "returned Clique"),
        (replace(CLIQUE, construct=lambda source: 1 // 0), NO, "construction", "ZeroDivisionError"),
        (replace(CLIQUE, backward=lambda source, solution: {}["k"]), YES, "backward", "KeyError"),
    ],
)
def test_a_broken_part_is_reported_by_its_law(broken, instance, law, message):
    assert check_laws(CLIQUE, instance).status == "held"
    verdict = check_laws(broken, instance)
    assert (verdict.status, verdict.law, verdict.instance) == ("counterexample", law, instance)
    assert message in verdict.message


@pytest.mark.parametrize(
    ("module", "function", "answer", "message"),
    [
        (sources, "decide", None, "sat says yes, but search says no"),
        (sources, "decide", ["z"], "the checker rejects"),
        (branch_and_bound, "maximize", None, "sat says yes, but search says no"),
        (subset_dp, "maximize", None, "sat says yes, but subset-dp says no"),
    ],
)
def test_a_broken_solver_is_a_solver_fault_and_no_counterexample(monkeypatch, bnsl, module, function, answer, message):
    monkeypatch.setattr(module, function, lambda *_: answer)
    source = {"problem": "multicolored-independent-set", "classes": [["a"], ["b"]], "edges": []}
    result = bnsl("check", "multicolored-independent-set", "-", "--json", stdin=source)
    assert (result.code, result.rows[0]["status"], result.rows[0]["law"]) == (4, "solver-fault", "oracles")
    assert message in result.rows[0]["message"]


def test_a_time_out_is_unknown_and_never_no():
    verdict = check_laws(CLIQUE, YES, time_limit=0)
    assert (verdict.status, verdict.source, verdict.target) == ("unknown", "unknown", "unknown")


def test_a_second_oracle_that_does_not_finish_is_named(monkeypatch):
    def never(*_):
        raise OutOfTime

    monkeypatch.setattr(branch_and_bound, "maximize", never)
    verdict = check_laws(CLIQUE, YES, budget=60)
    assert (verdict.status, verdict.notes) == ("held", ["search did not finish on the target"])
    assert verdict.solvers["target"] == ["sat", "dissociation"]


def test_awkward_solutions_have_spare_arcs_and_spare_deletions():
    instance = Instance({"a": {}, "b": {("a",): 1}, "c": {}, "d": {}}, "skeleton:degree-2+2v", 1)
    awkward = list(awkward_solutions(instance, [Solution({"b": "a"})]))
    for solution in awkward:
        instance.check(solution)
    assert any(len(solution.edges("skeleton")) > 1 for solution in awkward)
    assert any(len(solution.deleted) == 2 for solution in awkward)


@pytest.mark.parametrize("reduction", reductions.HARDNESS_PROOFS, ids=lambda reduction: reduction.name)
@pytest.mark.slow
def test_the_default_run_has_200_examples_and_a_quarter_of_each_answer(reduction):
    report = verify(reduction)
    assert (report.status, report.instances) == ("held", 200)
    assert min(report.yes, report.no) >= 50


@pytest.mark.parametrize("strategy", [name for name in strategies.__all__ if name != "graphs" and "_of" not in name])
@pytest.mark.parametrize("examples", [15, pytest.param(settings().max_examples, marks=pytest.mark.slow)])
def test_a_strategy_gives_the_answer_that_is_asked_for(strategy, examples):
    @settings(max_examples=examples)
    @given(data=st.data(), answer=st.booleans())
    def holds(data, answer):
        instance = data.draw(getattr(strategies, strategy)(answer=answer))
        assert solve(instance, "sat").status == ("yes" if answer else "no")

    holds()


@pytest.mark.parametrize(
    ("strategy", "condition", "smallest"),
    [
        (strategies.cliques(), lambda i: i.size == 1, Clique(Graph([]), 1)),
        (strategies.set_covers(answer=False), lambda i: True, SetCover("a", {}, 0)),
        (strategies.clique_covers(), lambda i: i.graph.order % i.size, CliqueCover(Graph("a"), 3)),
        (strategies.multicolored_cliques(answer=False), lambda i: True, MulticoloredClique([[]])),
    ],
)
@pytest.mark.slow
def test_strategies_reach_degenerate_inputs_and_shrink_to_them(strategy, condition, smallest):
    assert find(strategy, condition) == smallest


def test_a_failure_is_shrunk_and_its_command_reproduces_it():
    (mutant,) = resolve("hamiltonian-path~degree-3")
    with pytest.raises(AssertionError, match="law 2, sound") as failure:
        assert_reduction(replace(mutant))
    shrunk = verify(mutant).counterexample
    assert (shrunk.graph.order, len(shrunk.graph.edges)) == (4, 3)
    command = str(failure.value).partition("reproduce: ")[2].replace("| bnsl", f"| {Path(sys.executable).parent}/bnsl")
    replay = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert replay.returncode == 1
    assert "law 2, sound" in replay.stdout


@pytest.mark.slow
def test_a_seed_gives_the_same_run_in_any_process_and_leaves_no_files(tmp_path):
    names = ["clique~k-plus-1", "feedback-edge-set~small-bonus", "multicolored-clique"]
    runs = [
        start("verify", *chosen, "--examples", 60, "--seed", seed, "--json", cwd=tmp_path, PYTHONHASHSEED=hashing)
        for chosen, seed, hashing in ((names, 5, "1"), (names, 5, "2"), (names[2:], 6, "1"))
    ]
    first, second, other = (
        [json.loads(line) | {"seed": 0} for line in run.communicate()[0].splitlines()] for run in runs
    )
    assert first == second
    assert len(other) == 1
    assert other != first[2:]
    here = verify(resolve(names[0])[0], examples=60, seed=5)
    assert (here.instances, to_json(here.counterexample)) == (first[0]["instances"], first[0]["counterexample"])
    assert not list(tmp_path.iterdir())
