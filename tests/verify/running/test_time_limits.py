"""Runs end, whatever the user's code does."""

import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import count

import pytest

import reductions
from problems import Clique, Graph, GraphProblem, InputError, Problem
from reductions import Reduction
from solvers import SolverFault, solve
from solvers.runtime import child
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.own import one_helper
from tests.conftest import ROOT, start
from verify import Workers, WorkersLost, assert_reduction, check_laws, prove, search, verify
from verify.laws import checking as laws

CLIQUE, PATH = reductions.get("clique"), reductions.get("hamiltonian-path")
EDGE = Clique(Graph("ab", ["ab"]), 2)
# Quick instances must finish within this on a busy machine; slow ones never finish.
LIMIT = {"instance_time_limit": 1.5}


def sleep():
    time.sleep(3600)


def be_stopped():
    """What the alarm does to a construction that hangs, without the wait."""
    raise Stopped("construction")


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def spin_in_c():
    sum(range(10**15))


def swallow_everything():
    while True:
        try:
            sleep()
        except BaseException:
            continue


def has_edge(hang, size):
    class HasEdge(GraphProblem):
        def check(self, pair):
            return self.graph.has_edge(*pair)

        def solve(self):
            if self.graph.order >= size:
                hang()
            return next(iter(self.graph.edges), None)

    return HasEdge


def from_slow(hang=sleep, size=3):
    return Reduction("slow", has_edge(hang, size), Clique, lambda source: Clique(source.graph, 2))


def slow_construction(hang):
    def construct(source):
        if source.graph.order >= 3:
            hang()
        return PATH.construct(source)

    return replace(PATH, construct=construct)


@pytest.mark.parametrize("hang", [sleep, spin_in_c, swallow_everything])
def test_a_users_solver_is_stopped(hang):
    assert solve(has_edge(hang, 0)(Graph("a")), time_limit=0.05).status == "unknown"


@pytest.mark.parametrize("run", [slow(verify), search])
def test_a_run_counts_the_unknowns_names_the_side_and_keeps_to_sizes_that_finish(run):
    report = run(from_slow(spin_in_c), **LIMIT)
    row = report.to_json()
    assert (row["status"], row["unknown"], row["too_slow"]) == ("unknown", 2, [{"part": "source", "size": 3}])
    assert (row["yes"], row["no"], row["covered"]["sizes"]) == (1, 3, [0, 1, 2])
    assert row["caveats"] == ["the source was too slow at size 3"]


def test_assert_reduction_fails_on_a_slow_construction():
    with pytest.raises(AssertionError, match=r"2 unknown.*the construction was too slow at size 3.*set max_size"):
        assert_reduction(slow_construction(be_stopped), max_size=3)


@pytest.mark.slow
def test_assert_reduction_fails_on_a_slow_target_and_holds_below_its_size():
    target = has_edge(sleep, 3)
    reduction = Reduction("slow", has_edge(sleep, 99), target, lambda source: target(source.graph))
    with pytest.raises(AssertionError, match=r"2 unknown.*the target was too slow at size 3; set max_size"):
        assert_reduction(reduction, instance_time_limit=1)
    assert_reduction(reduction, max_size=2)


@pytest.mark.slow
def test_a_size_beyond_the_sweep_that_is_too_slow_is_named_too(monkeypatch):
    monkeypatch.setattr("verify.sampling.run.structured", lambda *_: [])
    report = verify(from_slow(size=7), examples=40, **LIMIT)
    assert (report.status, report.caveats, report.yes > 10) == ("unknown", ["the source was too slow at size 7"], True)


@pytest.mark.parametrize("hang", [be_stopped, slow(sleep)])
def test_one_slow_instance_does_not_hide_a_counterexample(hang):
    def construct(source):
        if not source.graph.vertices:
            hang()
        return replace(PATH.construct(source), threshold=0)

    assert search(replace(PATH, construct=construct), **LIMIT).law == "sound"


@pytest.mark.parametrize(
    ("part", "name"),
    [
        slow("construct", "construction"),
        slow("forward", "forward map"),
        ("backward", "backward map"),
        slow("promises", "promises"),
    ],
)
def test_each_part_of_a_reduction_is_stopped(part, name):
    verdict = check_laws(replace(CLIQUE, **{part: lambda *_: sleep()}), EDGE, time_limit=0.5)
    assert (verdict.status, verdict.too_slow[-1], verdict.mapped_from) == ("unknown", name, None)
    assert verdict.notes[-1] == f"the {name} was stopped at the time limit"


def test_a_users_checker_is_stopped():
    class SlowChecker(has_edge(sleep, 99)):
        def check(self, pair):
            sleep()

    reduction = Reduction("slow", SlowChecker, Clique, lambda source: Clique(source.graph, 2))
    verdict = check_laws(reduction, SlowChecker(EDGE.graph), time_limit=0.5)
    assert (verdict.status, verdict.too_slow) == ("unknown", ["source"])


def test_what_code_does_after_catching_the_alarm_does_not_count():
    def falls_back():
        try:
            sleep()
        except BaseException:
            return "a wrong image"

    with pytest.raises(Stopped):
        within(0.01, "construction", falls_back)


def test_an_alarm_that_was_set_before_goes_on():
    def handler(*_):
        raise TimeoutError

    before = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 1000)
    try:
        with pytest.raises(Stopped, match="outer"):
            within(0.1, "outer", lambda: (within(500, "inner", int), sleep()))
        assert (signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)[0] > 900) == (handler, True)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize(("run", "hang"), [slow(verify, spin_in_c), (search, spin_in_c)])
def test_a_worker_whose_construction_ignores_the_alarm_is_killed(monkeypatch, run, hang):
    monkeypatch.setattr(child, "_GRACE", 0.5)
    report = run(slow_construction(hang), workers=Workers(2), instance_time_limit=1)
    assert (report.status, report.caveats) == ("unknown", ["the construction was too slow at size 3"])


def test_a_run_off_the_main_thread_ends_too():
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(search, slow_construction(sleep), instance_time_limit=1).result().status == "unknown"


@pytest.mark.parametrize("command", [["verify", "--examples", 10**6], ["search", "--max-size", 10]], ids=str)
def test_the_time_limit_is_for_the_whole_run(bnsl, command):
    result = bnsl(*command, "clique", "hamiltonian-path", "--time-limit", 0.5, "--json")
    assert (result.code, [row["status"] for row in result.rows]) == (3, ["unknown"] * 5)
    assert all("the time limit ended the run" in row["caveats"] and not row["too_slow"] for row in result.rows)
    assert (result.rows[-1]["instances"], result.rows[-1]["covered"]["sizes"]) == (0, [])


@pytest.mark.parametrize("run", [slow(verify), search])
def test_the_time_limit_stops_a_listing_that_never_ends(run):
    @dataclass(frozen=True)
    class Endless(Problem):
        @classmethod
        def instances(cls, size):
            return (cls() for i in count() if i < 0)

    assert run(Reduction("endless", Endless, Endless, lambda s: s), time_limit=0).status == "unknown"
    report = run(Reduction("endless", Endless, Endless, lambda s: s), instance_time_limit=0)
    assert (report.status, report.caveats[0]) == ("unknown", "the listing of instances was too slow")
    with pytest.raises(InputError, match="at least 0 seconds"):
        run(CLIQUE, instance_time_limit=-1)


def test_the_time_limit_of_prove_stops_the_construction():
    assert prove(slow_construction(sleep), 4, time_limit=0.1).status == "unknown"


def test_a_solver_in_another_process_keeps_objects_errors_and_later_edits():
    @dataclass(frozen=True)
    class Pick(Problem):
        item: object
        answers = {"found": True}  # noqa: RUF012

        def check(self, certificate):
            return next(iter(certificate)) is self.item

        def solve(self):
            if self.item == "fail":
                raise KeyError("mine")
            if self.item == "die":
                os._exit(1)
            return {self.item: 0}.keys() if self.item == "keys" else [self.item] if self.answers["found"] else None

    with one_helper():
        assert [solve(Pick(item), time_limit=60).status for item in (object(), object(), "keys")] == ["yes"] * 3
        with pytest.raises(KeyError, match="mine"):
            solve(Pick("fail"), time_limit=60)
        with pytest.raises(SolverFault, match=r"Pick\.solve ended with exit status 1"):
            solve(Pick("die"), time_limit=60)
        assert solve(Pick(None), time_limit=60).status == "yes"
    Pick.answers["found"] = False
    assert solve(Pick(None), time_limit=60).status == "no"


def test_a_worker_that_dies_is_reported():
    with pytest.raises(WorkersLost, match="by SIGKILL"):
        search(slow_construction(lambda: os.kill(os.getpid(), signal.SIGKILL)), workers=Workers(1))


def test_a_construction_that_catches_everything_is_stopped_in_this_process(monkeypatch):
    monkeypatch.setattr(laws, "_LAST_SECOND", 0.1)
    verdict = check_laws(replace(CLIQUE, construct=lambda source: swallow_everything()), EDGE, time_limit=0.1)
    assert verdict.too_slow == ["construction"]


def test_a_solver_that_relies_on_a_running_pool_is_not_forked():
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        assert search(from_slow(lambda: pool.submit(int).result(), 0), 3, workers=Workers(2)).status == "held"


@pytest.mark.parametrize("number", [slow(signal.SIGINT), signal.SIGKILL], ids=lambda number: number.name)
def test_a_program_that_a_solver_starts_ends_with_the_run(tmp_path, number):
    (tmp_path / "own.py").write_text(
        "import os\nfrom tests.verify.running.test_time_limits import from_slow\n"
        "reduction = from_slow(lambda: os.system('echo started; sleep 600'))\n"
    )
    process = start("search", "own.py:reduction", "--instance-time-limit", 600, cwd=tmp_path, PYTHONPATH=str(ROOT))
    assert process.stdout.readline() == "started\n"
    process.send_signal(number)
    process.communicate(timeout=120)  # returns only once all that share its pipes have gone
    assert process.returncode in (130, -number)


def test_the_alarm_lets_an_import_finish(written):
    module = written(lazy="def run():\n    import slow_library", slow_library="import time\ntime.sleep(0.2)\nDONE = 1")
    within(0.01, "model", module.run)
    assert sys.modules["slow_library"].DONE
