"""What `verify` tries beyond the small instances, and what it says about how far it got."""

import itertools
import time
from dataclasses import replace
from random import Random

import pytest

import reductions
from problems import Clique, Gadget, Graph, Instance, Partition, Sat, SubsetSum, VertexCover
from problems.library import PROBLEMS
from problems.shapes.anatomy import anatomy
from problems.shapes.editing import lower
from reductions import Reduction
from solvers import solve
from tests.cases.held import more_wrong, wrong
from verify import check_laws, verify
from verify.climbing.plan import Rung, constants_of, plan
from verify.climbing.sources import Sources, numbered
from verify.instances.domain import Domain
from verify.sampling import run
from verify.sampling.drawing import balanced

EXAMPLES = [example for problem in PROBLEMS.values() for example in problem.examples()]
EXAMPLES.append(Instance({"a": {("b",): 2}, "b": {("a",): 3}}, "moral:vertex-cover=1", 3))


def sources(*cores):
    return Sources(Domain(type(cores[0]), {}), cores)


@pytest.mark.parametrize("core", EXAMPLES, ids=lambda core: core.name)
def test_every_problem_can_be_hidden_renamed_and_given_other_numbers(core):
    shapes, random = anatomy(type(core)), Random(0)
    hidden = [shapes.build(fields) for fields in shapes.hiding(core, 15, random)]
    assert len(hidden) >= 4
    assert max(map(shapes.size, hidden)) == 15
    for instance in (core, *hidden):
        presented = sources(core).presented(instance, random)
        assert shapes.form(presented) == shapes.form(instance)
        assert all(name[-1].isdigit() for name in shapes.names(presented))
    numbers = [2**64 + i for i in range(len(shapes.numbers(core)))]
    assert shapes.numbers(shapes.build(shapes.with_numbers(core, numbers))) == numbers


@pytest.mark.parametrize("core", Sat.examples())
def test_a_hidden_formula_keeps_its_answer_and_may_sit_in_the_last_variables(core):
    random = Random(0)
    hidden = [sources(core).presented(i, random) for _ in range(30) for i in sources(core).hidden(20, 9, random)]
    assert {solve(instance).status for instance in hidden} == {solve(core).status}
    assert any(min(map(abs, itertools.chain(*instance.formula.clauses))) > 18 for instance in hidden)


def test_a_magnitude_is_met_exactly_and_beside():
    found = sources(*SubsetSum.examples()).with_magnitude(2**53, 36, Random(0))
    assert {2**53 - 1, 2**53, 2**53 + 1} <= {max(instance.numbers) for instance in found}
    assert {solve(instance).status for instance in found} == {"yes", "no"}


def test_the_constants_of_the_code_and_its_data_get_rungs():
    limits, helper = {"most": 77}, more_wrong.large_parameter.construct

    def construct(source):
        return source if source.size < 1e3 + limits["most"] else helper(source)

    constants = constants_of(Reduction("own", Clique, Clique, construct))
    assert set(constants) == {77, 1000, 22}
    rungs = plan(sources(*Clique.examples()), range(7, 10**6), 1, constants)
    assert {Rung("hidden", size) for size in (21, 22, 23, 76, 77, 78)} <= set(rungs)
    assert Rung("numbers", 1000) in plan(sources(Partition((1, 2))), range(7, 10**6), 1, constants)
    assert max(rung.level for rung in plan(sources(*Clique.examples()), range(7, 11), 1, constants)) == 10


def test_a_large_number_shrinks_in_few_steps():
    number, steps = 2**64, 0
    while smaller := [n for n in lower(number) if n > 10**15]:
        number, steps = smaller[0], steps + 1
    assert (number, steps < 100) == (10**15 + 1, True)


@pytest.fixture
def no_sweep(monkeypatch):
    monkeypatch.setattr(run, "_SWEEP_SECONDS", 0)
    monkeypatch.setattr(run, "structured", lambda *_: [])


@pytest.mark.usefixtures("no_sweep")
class TestWithLittleEffort:
    def test_the_reach_is_in_the_json_and_the_text(self):
        report = verify(Reduction("same", Partition, Partition, lambda source: source), examples=10)
        reach = report.to_json()["reach"]
        assert (report.status, reach["size"][1], reach["numbers"][1] > 2**64, "degree" in reach) == (
            "held",
            12,
            True,
            False,
        )
        assert "up to size 12, numbers 2^64" in str(report)
        assert (report.instances, report.climb.instances > 50) == (10, True)

    def test_a_counterexample_comes_back_small_and_in_letters(self):
        assert verify(wrong.large_number, examples=10).counterexample == SubsetSum((101,), 0)
        assert verify(wrong.ninth_vertex, examples=10).counterexample == Clique(Graph("abcdefghi"), 1)

    def test_a_counterexample_keeps_the_names_that_it_needs(self):
        found = verify(more_wrong.sorted_as_text, examples=10).counterexample
        assert found.graph.vertices != tuple(sorted(found.graph.vertices))
        assert found.graph.order == 2

    @pytest.mark.parametrize(("name", "notes"), [("apex", 1), ("s", 1), (Gadget("apex"), 0)])
    def test_a_contrived_clash_is_a_note(self, name, notes):
        def construct(source):
            return VertexCover(Graph([*source.graph.vertices, name], source.graph.edges), source.size)

        report = verify(Reduction("own", VertexCover, VertexCover, construct), examples=10, max_size=9, strict=True)
        assert (report.status, len(report.to_json()["notes"])) == ("held", notes)
        assert all(f"{name!r} clashes" in note for note in report.notes)

    def test_code_that_avoids_a_clash_has_run(self):
        def construct(source):
            name = "apex"
            while name in source.graph:
                name += "'"
            return VertexCover(Graph([*source.graph.vertices, name], source.graph.edges), source.size)

        report = verify(Reduction("own", VertexCover, VertexCover, construct), examples=10, max_size=5)
        assert (report.never_ran, report.notes) == ([], [])

    @pytest.mark.slow
    @pytest.mark.parametrize(("seconds", "status"), [(1.5, "counterexample"), (3600, "held")])
    def test_a_slow_instance_is_retried_and_counts_only_if_it_is_decided(self, monkeypatch, seconds, status):
        if status == "held":  # no retry would be long enough
            monkeypatch.setattr("verify.climbing.rungs._RETRY_SECONDS", 0.5)

        def construct(source):
            if source.graph.order == 12:
                time.sleep(seconds)
                return Clique(Graph([]), int(solve(source).status == "yes"))
            return source

        report = verify(Reduction("own", Clique, Clique, construct), examples=10, max_size=12, shrinking=False)
        assert (report.status, len(report.never_ran)) == (status, status == "held")

    @pytest.mark.parametrize(
        "trouble",
        [pytest.param(lambda: time.sleep(3600), marks=pytest.mark.slow), lambda: bytearray(10**10)],
        ids=["time", "memory"],
    )
    def test_what_is_too_much_ends_the_climb_and_is_no_unknown(self, trouble):
        def construct(source):
            return [max(source.numbers, default=0) > 5000 and trouble(), source][1]

        report = verify(Reduction("own", Partition, Partition, construct), examples=6, max_size=5)
        assert (report.status, report.unknown, report.reach.spans["numbers"][1] <= 5000) == ("held", 0, True)
        assert "undecided, from numbers of 5,000 on" in report.notes[0]

    def test_a_default_run_says_so_if_the_drawing_ran_out_of_time(self, monkeypatch):
        monkeypatch.setattr(run, "_DRAWING_SHARE", 0)
        report = verify(Reduction("same", Clique, Clique, lambda source: source), examples=100, max_size=3)
        assert f"time ran out after {report.instances} of 100 random instances" in report.caveats

    def test_a_default_run_gives_up_random_instances_and_says_so(self, monkeypatch):
        def slow(source):
            time.sleep(0.1)
            return source

        monkeypatch.setattr(run, "_RUN_SECONDS", 1)
        monkeypatch.setattr(run, "_DRAWING_SHARE", 1000)
        monkeypatch.setattr(run._Run, "_climb", lambda *_: None)
        report = verify(Reduction("slow", Clique, Clique, slow), examples=100)
        assert f"time ran out after {report.instances} of 100 random instances" in report.caveats
        assert report.unknown == 0


def test_a_shipped_reduction_climbs_to_size_12():
    report = verify(reductions.get("multicolored-independent-set"), examples=10, strict=True)
    assert (report.status, report.reach.spans["size"], report.growth.doubts) == ("held", (0, 12), [])


def test_names_of_sets_differ_from_those_of_elements():
    assert not set(numbered("set", range(20))) & set(numbered("element", range(20)))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["large_number", "ninth_vertex", "m_for_n", "seventh_neighbour", "rare_rule"])
def test_a_default_run_refutes_what_holds_on_small_instances(name):
    report = verify(getattr(wrong, name))
    assert report.status == check_laws(getattr(wrong, name), report.counterexample).status == "counterexample"


DRAWN = {}


@pytest.fixture
def one_drawing_per_domain(monkeypatch):
    """With time enough, the random instances depend on the domain, their number and the seed alone."""

    def drawn(domain, count, seed, *more):
        case = domain.problem, tuple(domain.restrictions), domain.constraint, count, seed
        if case not in DRAWN:
            DRAWN[case] = balanced(domain, count, seed, *more)
        return DRAWN[case]

    monkeypatch.setattr(run, "balanced", drawn)


@pytest.mark.slow
@pytest.mark.usefixtures("no_sweep", "one_drawing_per_domain")
@pytest.mark.parametrize("name", more_wrong.ALL)
def test_further_mistakes_of_each_kind_are_refuted(name):
    """The time limit gives a busy machine more seconds for the same rungs."""
    report = verify(more_wrong.ALL[name], time_limit=600, shrinking=False)
    assert report.status == check_laws(more_wrong.ALL[name], report.counterexample).status == "counterexample"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["sat-to-clique", "vertex-cover-to-set-cover", "subset-sum-to-partition"])
def test_a_users_copy_of_a_right_reduction_stays_quiet(written, name):
    original = reductions.get(name)
    file = __import__(original.forward.__module__, fromlist=["_"]).__file__
    with open(file, encoding="utf-8") as text:
        report = verify(replace(written(own=text.read()).REDUCTION, name="own"), examples=60, strict=True)
    assert (report.status, report.never_ran, report.growth.doubts) == ("held", [], [])
