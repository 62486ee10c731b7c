"""How decisions, maps and exceptions become the verdict on one instance. The oracles and the alarm are scripted."""

from dataclasses import dataclass, field, replace
from math import inf
from types import SimpleNamespace

import pytest

from problems import Clique, Graph, InputError, Instance, LimitError, Problem, Solution
from reductions import Reduction
from reductions.reduction import Mismatch
from solvers import SolverFault
from solvers.runtime import progress
from solvers.runtime.alarm import Stopped
from verify.laws import checking as laws
from verify.laws.checking import Trial, Verdict, check_construction, check_laws
from verify.laws.oracles import Decision, Effort


@dataclass(frozen=True)
class Word(Problem):
    """Its certificates are the texts that start with its letter."""

    letter: str

    def check(self, certificate):
        return certificate.startswith(self.letter)


SOURCE, TARGET = Word("s"), Word("t")
BARE = Reduction("toy", Word, Word, lambda _: TARGET)
FULL = replace(
    BARE,
    forward=lambda _, text: "t" + text,
    backward=lambda _, text: "s" + text,
    promises=lambda source, image: {"in order": (source, image) == (SOURCE, TARGET)},
)


@dataclass
class Script:
    decisions: dict = field(
        default_factory=lambda: {SOURCE: Decision("yes", ["s1"], ["a"]), TARGET: Decision("yes", ["t1", "t2"], ["b"])}
    )
    stops: str = ""
    asked: list = field(default_factory=list)
    seconds: dict = field(default_factory=dict)


@pytest.fixture(autouse=True)
def script(monkeypatch):
    script = Script()

    def decide(problem, deadline, effort):
        script.asked.append(SimpleNamespace(problem=problem, seconds=deadline.remaining(), effort=effort))
        return script.decisions.get(problem, Decision("no"))

    def within(seconds, what, function, *arguments):
        script.seconds[what] = seconds
        if what == script.stops:
            raise Stopped(what, [(__file__, 7)])
        return function(*arguments)

    monkeypatch.setattr(laws, "decide", decide)
    monkeypatch.setattr(laws, "within", within)
    monkeypatch.setattr(progress, "monotonic", lambda: 0)
    return script


def raising(error):
    def function(*_):
        raise error

    return function


def test_a_verdict_that_held_says_who_answered_and_what_was_mapped_back():
    verdict = check_laws(FULL, SOURCE)
    solvers = {"source": ["a"], "target": ["b"]}
    assert verdict == Verdict(SOURCE, "held", "yes", "yes", certificate="st1", image=TARGET, solvers=solvers)
    assert (verdict.failed, verdict.remarks, verdict.reduction) == (False, [], FULL)


@pytest.mark.parametrize(
    ("source", "target", "status", "law", "too_slow"),
    [
        ("yes", "yes", "held", None, []),
        ("no", "no", "held", None, []),
        ("yes", "no", "counterexample", "complete", []),
        ("no", "yes", "counterexample", "sound", []),
        ("yes", "unknown", "unknown", None, ["target"]),
        ("unknown", "no", "unknown", None, ["source"]),
        ("unknown", "unknown", "unknown", None, ["source", "target"]),
    ],
)
def test_laws_1_and_2_compare_the_answers(script, source, target, status, law, too_slow):
    script.decisions = {SOURCE: Decision(source, ["s"], ["a"]), TARGET: Decision(target, ["t"], ["b"])}
    verdict = check_laws(BARE, SOURCE)
    assert (verdict.source, verdict.target, verdict.status, verdict.law) == (source, target, status, law)
    assert (verdict.too_slow, verdict.failed) == (too_slow, law is not None)
    assert law is None or law in laws.LAWS
    assert verdict.witness == {"complete": "s", "sound": "t"}.get(law)


@pytest.mark.parametrize(
    ("parts", "law", "message", "mapped_from"),
    [
        ({"construct": lambda _: 7}, "construction", "returned int, not Word", None),
        ({"construct": lambda _: Instance({}), "target": Instance}, "construction", "no threshold", None),
        ({"construct": raising(SystemExit(0))}, "construction", "the construction raised SystemExit", None),
        ({"forward": lambda *_: "x"}, "forward", "rejects what the forward map returned", "s1"),
        ({"forward": lambda *_: None}, "forward", "the checker raised AttributeError", "s1"),
        ({"backward": lambda _, text: "x" if text == "t2" else "s"}, "backward", "rejects", "t2"),
        ({"backward": lambda _, text: "x" if text == "ts1" else "s"}, "backward", "rejects", "ts1"),
        ({"promises": lambda *_: {"a": False, "b": True, "c": 0}}, "promises", "not kept: a; c", None),
        ({"promises": raising(SolverFault("they differ"))}, "oracles", "they differ", None),
    ],
)
def test_a_broken_part_is_blamed_on_its_law(parts, law, message, mapped_from):
    verdict = check_laws(replace(FULL, **parts), SOURCE)
    assert (verdict.law, verdict.mapped_from) == (law, mapped_from)
    assert verdict.status == ("solver-fault" if law == "oracles" else "counterexample")
    assert message in verdict.message
    assert law in laws.LAWS


def test_the_traceback_starts_in_the_code_under_test():
    trace = check_laws(replace(BARE, construct=raising(KeyError())), SOURCE).traceback
    assert [line.split()[-1] for line in trace.splitlines() if line.startswith("  File")] == ["function"]


@pytest.mark.parametrize("error", [LimitError, Mismatch, MemoryError, ImportError])
def test_a_limit_of_the_machine_is_no_counterexample(error):
    with pytest.raises(error):
        check_laws(replace(BARE, construct=raising(error())), SOURCE)


def test_a_thread_that_cannot_start_is_a_lack_of_memory():
    with pytest.raises(MemoryError):
        check_laws(replace(BARE, construct=raising(RuntimeError("can't start new thread"))), SOURCE)


def test_an_instance_of_another_problem_is_refused():
    with pytest.raises(InputError, match="starts from word"):
        check_laws(BARE, Clique(Graph("a"), 1))


@pytest.mark.parametrize("what", ["construction", "source", "target", "forward map", "checker", "promises"])
def test_code_that_is_stopped_gives_unknown(script, what):
    script.stops = what
    verdict = check_laws(FULL, SOURCE)
    assert (verdict.status, verdict.too_slow, verdict.mapped_from) == ("unknown", [what], None)
    assert verdict.notes == [f"the {what} was stopped at the time limit"]
    assert verdict.remarks == [*verdict.notes, f"it stood in {__file__}, line 7"]


def test_proofs_and_oracles_that_did_not_finish_are_recorded(script):
    script.decisions = {SOURCE: Decision("no", unfinished=["a"]), TARGET: Decision("no", refutation="proof")}
    verdict = check_laws(FULL, SOURCE)
    assert (verdict.status, verdict.notes) == ("held", ["a did not finish on the source"])
    assert verdict.refutations == {"target": "proof"}


def test_both_maps_also_get_awkward_certificates(monkeypatch):
    monkeypatch.setattr(laws, "awkward_solutions", lambda problem, _: [problem.letter + "?"])
    given = []
    check_laws(replace(FULL, backward=lambda _, text: given.append(text) or "s"), SOURCE)
    assert given == ["t1", "t2", "ts1", "ts?", "t?"]


def test_an_accepted_certificate_settles_the_target_and_its_oracles_get_half_the_time(script):
    script.decisions[TARGET] = Decision("yes", unfinished=["b"])
    verdict = check_laws(FULL, SOURCE, time_limit=8, certify=True)
    assert (verdict.status, verdict.target, verdict.certificate) == ("held", "yes", "sts1")
    assert verdict.notes[0] == "b did not finish on the target"
    assert "accepts a mapped certificate" in verdict.notes[1]
    assert (script.asked[-1].seconds, script.asked[-1].effort) == (4, Effort(inf, is_yes=True))
    assert script.seconds["forward map"] == 4


def test_a_rejected_certificate_settles_nothing_and_law_1_explains_it(script):
    script.decisions[TARGET] = Decision("no")
    verdict = check_laws(replace(FULL, forward=lambda *_: "x"), SOURCE)
    assert (verdict.law, verdict.witness, verdict.mapped_from) == ("complete", "s1", None)
    assert not script.asked[-1].effort.is_yes


def test_a_certificate_that_is_mapped_back_settles_the_source(script):
    script.decisions[SOURCE] = Decision()
    verdict = check_laws(FULL, SOURCE)
    assert (verdict.status, verdict.source, verdict.too_slow) == ("held", "yes", [])
    assert check_laws(BARE, SOURCE).status == "unknown"


def test_each_network_is_mapped_back_once(script, monkeypatch):
    image, given = Instance({"a": {}, "b": {}}, None, 0), []
    networks = {"s1": Solution({}), "s2": Solution({"a": "b"})}
    script.decisions = {SOURCE: Decision("yes", ["s1", "s2"]), image: Decision("yes", [Solution({})])}
    monkeypatch.setattr(laws, "awkward_solutions", lambda *_: [])
    maps = (lambda _, text: networks[text]), (lambda _, network: given.append(network) or "s")
    assert check_laws(Reduction("toy", Word, Instance, lambda _: image, *maps), SOURCE).status == "held"
    assert given == list(networks.values())


def test_certificates_of_the_users_are_never_compared():
    class Incomparable(str):
        __eq__ = raising(TypeError())

    assert check_laws(replace(FULL, forward=lambda *_: Incomparable("t")), SOURCE).status == "held"


def test_a_trial_decides_its_source_once(script):
    trial = Trial(SOURCE, Effort())
    assert [trial.judge(reduction, None).source for reduction in (BARE, FULL)] == ["yes", "yes"]
    assert [asked.problem for asked in script.asked] == [SOURCE, TARGET, TARGET]


def test_the_source_gets_half_the_time_and_the_users_code_a_last_second(script):
    check_laws(BARE, SOURCE, time_limit=8)
    assert [asked.seconds for asked in script.asked] == [4, 8]
    assert script.seconds == {"construction": 8, "source": 5, "target": 9}
    check_laws(replace(BARE, source=Clique), Clique(Graph("a"), 1), time_limit=0)
    assert script.seconds == {"construction": 1, "source": inf, "target": 1}


def test_the_options_reach_the_oracles(script):
    check_laws(BARE, SOURCE)
    assert script.asked[-1].effort == Effort(inf, False)
    check_laws(BARE, SOURCE, budget=3, certify=True)
    effort = script.asked[-1].effort
    assert (effort.budget, effort.certify) == (3, True)
    assert effort.steps > Effort().steps


@pytest.mark.parametrize(("letter", "law"), [("t", None), ("x", "construction")])
def test_the_image_must_be_admitted(script, letter, law):
    class Tees(Word):
        def admits(self):
            return self.letter == "t"

    script.decisions[Tees(letter)] = script.decisions[TARGET]
    assert check_laws(Reduction("toy", Word, Tees, lambda _: Tees(letter)), SOURCE).law == law


def test_an_undecided_source_stays_so_without_a_solution_to_map_back(script):
    script.decisions = {SOURCE: Decision("unknown", unfinished=["a"])}
    assert (check_laws(FULL, SOURCE).source, script.asked[0].effort.is_yes) == ("unknown", False)


def test_a_forward_map_that_is_stopped_leaves_the_first_two_laws_to_be_judged(script):
    script.stops, script.decisions[TARGET] = "forward map", Decision("no")
    assert check_laws(FULL, SOURCE).law == "complete"


def test_the_later_maps_get_the_whole_time_again(script):
    check_laws(FULL, SOURCE, time_limit=8)
    assert (script.seconds["forward map"], script.seconds["backward map"]) == (4, 8)


@pytest.mark.parametrize("error", [RuntimeError("other"), ValueError("can't start new thread")])
def test_only_a_thread_that_cannot_start_counts_as_a_lack_of_memory(error):
    assert check_laws(replace(BARE, construct=raising(error)), SOURCE).law == "construction"


def test_settling_the_target_does_not_excuse_a_slow_source(script):
    script.decisions = {SOURCE: Decision("unknown"), TARGET: Decision("yes")}
    assert check_laws(BARE, SOURCE).too_slow == ["source"]


def test_the_first_place_where_an_own_solver_was_stopped_is_kept(script):
    script.decisions = {SOURCE: Decision(stopped_at="first"), TARGET: Decision(stopped_at="second")}
    assert check_laws(BARE, SOURCE).stopped_at == "first"


def test_the_construction_can_be_checked_without_an_oracle(script):
    verdict = check_construction(FULL, SOURCE, 8)
    assert (verdict.status, verdict.image, script.asked) == ("held", TARGET, [])
