"""How the outcomes of the attack and of the two directions become a proof's status. Both are scripted."""

from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import pytest

import reductions
from bnsl_guard.version import __version__
from problems import Clique, Graph, InputError
from problems.formats import to_json
from solvers import SolverFault
from solvers.runtime import progress
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import OutOfTime
from solvers.sat import refutation
from solvers.sat.formula import Formula
from verify.laws.checking import Verdict
from verify.symbolic import directions, goals, run
from verify.symbolic.images import ConstructionFailed
from verify.symbolic.locality import NotLocal
from verify.symbolic.plain.attack import FunctionImages
from verify.tracing.never_ran import Gap

RULES = reductions.get("clique")
CLIQUE = replace(RULES, construct=partial(RULES.construct))
SUSPECT, SHRUNK = Clique(Graph("ab"), 2), Clique(Graph("a"), 2)
BRANCH = Gap("own.py", 5, "never true")


@pytest.fixture
def proved(monkeypatch):
    """Each stage returns, or raises, what is given under its name. `seen` has what the stages were told."""

    def prove(attack=(), complete=None, sound=None, laws="counterexample", symmetric=True, **options):
        def reply(scripted):
            if isinstance(scripted, BaseException):
                raise scripted
            return scripted

        def direction(scripted):
            def create(images, symmetry, deadline, on_round, for_proof):
                seen.symmetry.append(symmetry)
                return SimpleNamespace(find=lambda: on_round() or reply(scripted), formula=Formula())

            return create

        def check_laws(reduction, instance, time_limit=None, budget=None):
            seen.checked = reduction, instance, time_limit
            return Verdict(instance, laws, law="sound", message="they differ" * (laws == "solver-fault"))

        def shrink(reduction, verdict, rules):
            seen.shrunk = replace(reduction, requires=None), verdict.instance, rules.deadline.remaining()
            return replace(verdict, instance=SHRUNK)

        def create_attack(reduction, deadline, proof):
            def attacked(space):
                proof.tested = 9
                proof.untested = list(reply(attack))
                return FunctionImages(reduction, space, deadline)

            return SimpleNamespace(run=attacked)

        seen = prove.seen = SimpleNamespace(symmetry=[])
        monkeypatch.setattr(goals, "Attack", create_attack)
        monkeypatch.setattr(goals, "is_symmetric", lambda *_: symmetric)
        monkeypatch.setattr(run, "check_laws", check_laws)
        monkeypatch.setattr(run, "shrink", shrink)
        monkeypatch.setattr(directions, "Completeness", direction(complete))
        monkeypatch.setattr(directions, "Soundness", direction(sound))
        monkeypatch.setattr(refutation, "refute", lambda formula, text: text)
        monkeypatch.setattr(progress, "monotonic", lambda: 0)
        return run.prove(CLIQUE, 3, 2, **options)

    return prove


@pytest.mark.parametrize(
    ("script", "status", "settled"),
    [
        ({}, "proved", ["complete", "sound"]),
        ({"complete": SUSPECT}, "counterexample", []),
        ({"sound": SUSPECT}, "counterexample", ["complete"]),
        ({"sound": SUSPECT, "laws": "unknown"}, "unknown", ["complete"]),
        ({"sound": OutOfTime()}, "unknown", ["complete"]),
        ({"attack": Stopped("construction")}, "unknown", []),
        ({"attack": ConstructionFailed(SUSPECT)}, "counterexample", []),
        ({"attack": [BRANCH]}, "unknown", []),
        ({"attack": [BRANCH], "sound": SUSPECT}, "counterexample", []),
    ],
)
def test_only_two_refutations_without_an_untested_branch_prove(proved, script, status, settled):
    proof = proved(certify=True, **script)
    assert (proof.status, proof.settled, list(proof.refutations), proof.tested) == (status, settled, settled, 9)
    assert proof.counterexample == (SHRUNK if status == "counterexample" else None)


def test_a_refutation_is_made_on_request_and_of_whole_lines(proved):
    assert proved().refutations == {}
    assert proved(certify=True).refutations["sound"].splitlines(True) == [f"{x}\n" for x in Formula().dimacs(str)]


@pytest.mark.parametrize(("laws", "message"), [("held", "on which the laws hold"), ("solver-fault", "they differ")])
def test_a_suspect_that_is_no_counterexample_is_a_solver_fault(proved, laws, message):
    with pytest.raises(SolverFault, match=message):
        proved(sound=SUSPECT, laws=laws)


def test_a_suspect_is_judged_by_its_construction_alone_in_the_time_left(proved):
    proved(sound=SUSPECT, time_limit=70)
    bare = replace(CLIQUE, forward=None, backward=None, promises=None)
    assert proved.seen.checked == proved.seen.shrunk == (bare, SUSPECT, 70)


@pytest.mark.parametrize(("options", "used"), [({}, True), ({"symmetry": False}, False), ({"symmetric": False}, False)])
def test_symmetry_is_broken_only_if_it_is_there_and_wanted(proved, options, used):
    assert [proved(**options).symmetry, *proved.seen.symmetry] == [used] * 3


def test_progress_counts_the_rounds(proved):
    shown = []
    proved(on_progress=lambda *progress: shown.append(progress))
    assert shown == [("locality", 0), ("complete", 0), ("complete", 1), ("sound", 1), ("sound", 2)]


def test_the_json_says_all_that_the_proof_does(proved):
    assert proved(attack=[BRANCH], sound=SUSPECT).to_json() == {
        "reduction": "clique",
        "status": "counterexample",
        "size": 3,
        "parameter": 2,
        "facts": 3,
        "instances": 8,
        "settled": [],
        "symmetry": True,
        "rounds": 2,
        "assumes": ["locality"],
        "tested": 9,
        "untested": [{"file": "own.py", "line": 5, "finding": "never true"}],
        "certified": 0,
        "counterexample": to_json(SHRUNK),
        "unshrunk": None,
        "law": "sound",
        "all_sizes": False,
        "all_parameters": False,
        "method": "size",
        "cutoff": None,
        "formulas": [],
        "toolkit": __version__,
    }
    early = proved(attack=OutOfTime()).to_json()
    assert (early["symmetry"], early["counterexample"], early["law"]) == (False, None, None)


def test_what_cannot_be_reasoned_about_is_refused():
    networks = reductions.get("feedback-edge-set")
    with pytest.raises(NotLocal, match="depends on the whole instance"):
        run.prove(networks, 3, 2)
    with pytest.raises(InputError, match="starts from a graph or a set system"):
        run.prove(replace(networks, why_not_local=""), 3, 2)
    with pytest.raises(InputError, match="only rules can be proved"):
        run.prove(replace(CLIQUE, target=Clique), 3, 2)
    assert run.prove(replace(CLIQUE, why_not_local="a doubt"), 3, 2, time_limit=0).status == "unknown"
