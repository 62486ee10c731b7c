"""A problem of fields and a model gets every kind of run, within its preconditions."""

from dataclasses import dataclass, make_dataclass, replace
from itertools import combinations_with_replacement, product
from xml.etree import ElementTree

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reductions
from bnsl_hardness.drawing import draw
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.lessons.html import to_html
from bnsl_hardness.lessons.walkthrough import walkthrough
from problems import (
    Clique,
    Digraph,
    Formula,
    Graph,
    HamiltonianCycle,
    InputError,
    Partition,
    Problem,
    Sat,
    SteinerTree,
    VertexCover,
)
from problems.formats import from_json, to_json
from problems.shapes.anatomy import anatomy
from reductions import Reduction
from solvers import solve
from tests.brute_force import LONG
from tests.conftest import ROOT
from tests.own_problems import OWN, LongPath, MaxCut, WeightedCover
from verify import Report, check_laws, prove, search, verify
from verify.instances.domain import Domain
from verify.reports.evidence import describe_failure
from verify.running.batches import Terms
from verify.running.shrinking import shrink
from verify.sampling.drawing import balanced
from verify.sampling.larger import structured
from verify.strategies import instances_of

every_problem = pytest.mark.parametrize("problem", OWN, ids=lambda problem: problem.name)
COUNT = 200 if LONG else 24
COSTLY = {"sequencing", "max-sat", "light-transversal", "bounded-coloring", "max-cut", "arborescence"}
COSTLY |= {"linear-ordering", "assignments", "signed-cut", "profitable-jobs"}


def slow(*values, **options):
    return pytest.param(*values, marks=pytest.mark.slow, **options)


def identity(problem, **settings):
    def same(source, certificate):
        return certificate

    return Reduction("same", problem, problem, lambda source: source, same, same, **settings)


def drawn(reduction, count=COUNT):
    return [instance for _, instance in balanced(Domain.of(reduction), count, 0, lambda size: True, Terms())]


@every_problem
@pytest.mark.parametrize("count", [4, slow(COUNT)])
def test_random_instances_are_balanced_and_both_oracles_decide_them_with_proofs(problem, count):
    verdicts = [check_laws(identity(problem), instance, certify=True) for instance in drawn(identity(problem), count)]
    assert [verdict.status for verdict in verdicts] == ["held"] * count
    assert all(verdict.solvers["source"] == ["sat", "search"] for verdict in verdicts)
    assert sum("source" in verdict.refutations for verdict in verdicts) == count // 2


@pytest.mark.parametrize("problem", [slow(p) if p.name in COSTLY else p for p in OWN], ids=lambda p: p.name)
def test_it_is_drawn_and_explained_without_a_file(problem):
    example = example_for(identity(problem))
    certificate = solve(example).certificate
    assert ElementTree.fromstring(draw(example)).findall(".//*[@class='node']")
    for format_ in ("svg", "dot", "tex"):
        assert "[U+" not in draw(example, certificate, format=format_)
    page = to_html(walkthrough(identity(problem), example))
    assert "was found near this one" not in page
    assert page.count("<svg") >= 6


def from_a_large_failure(reduction):
    arcs = Digraph("abcd", ["ab", "bc", "cd", "da"])
    failure = check_laws(reduction, LongPath(arcs, dict(zip(arcs.arcs, (9, 2, 1, 5), strict=True)), "a", "b", 8))
    return Report(reduction.name, failure=shrink(reduction, failure, Terms()))


@pytest.mark.parametrize("run", [from_a_large_failure, slow(verify)])
def test_a_wrong_reduction_is_shrunk_in_all_its_fields_and_shows_its_evidence(run):
    def forgets_long_arcs(source):
        return replace(source, lengths={arc: min(length, 3) for arc, length in source.lengths.items()})

    report = run(Reduction("capped", LongPath, LongPath, forgets_long_arcs))
    found = report.counterexample
    assert (report.law, found.graph.order, list(found.lengths.values()), found.goal) == ("complete", 2, [4], 4)
    evidence = report.to_json()["evidence"]
    assert evidence == {"image": to_json(forgets_long_arcs(found)), "side": "source", "certificate": [found.s, found.t]}
    text = describe_failure("capped", report.failure)
    assert f"a no-instance of long-path: V = {{{', '.join(found.graph.vertices)}}}" in text
    assert f"a valid certificate of the source: {found.s} – {found.t}" in text


def test_the_search_says_which_values_it_listed():
    covered = search(identity(MaxCut), 2).to_json()["covered"]
    assert covered["limits"] == [
        "weights from 0 to 2",
        "goal up to one more than any count or total of the other fields",
    ]
    report = search(identity(WeightedCover), 2, parameters=[1])
    assert (report.instances, report.covered.limits()[-1]) == (1 + 3 + 6 + 6, "parameter 1 only")


def test_a_backward_map_is_tried_on_solutions_that_no_solver_returns():
    right = reductions.get("vertex-cover-to-dominating-set")
    careless = replace(right, backward=lambda source, chosen: [v for v in chosen if v in source.graph])
    assert verify(careless, max_size=3).law == "backward"


class CubicCover(VertexCover):
    def admits(self):
        """Every vertex has degree 3."""
        return all(len(self.graph.neighbors(v)) == 3 for v in self.graph.vertices)


class ThreeSat(Sat):
    def admits(self):
        """Each clause has three different variables."""
        return all(len(clause) == len(set(map(abs, clause))) == 3 for clause in self.formula.clauses)


def is_connected(source):
    return source.graph.order > 0 and nx.is_connected(source.graph.to_networkx())


@pytest.mark.parametrize(
    "reduction", [identity(CubicCover), slow(identity(ThreeSat)), identity(HamiltonianCycle, requires=is_connected)]
)
def test_random_instances_stay_inside_a_precondition_and_have_both_answers(reduction):
    instances = drawn(reduction)
    assert all(map(Domain.of(reduction).holds, instances))
    answers = [solve(instance).status for instance in instances]
    assert min(answers.count("yes"), answers.count("no")) >= COUNT // 4


def test_the_shrinker_stays_inside_and_ends_at_the_eight_clauses():
    report = verify(Reduction("always", ThreeSat, Sat, lambda source: Sat(Formula(0))))
    assert (report.counterexample.formula.variables, len(report.counterexample.formula.clauses)) == (3, 8)
    assert report.counterexample.admits()


def test_reports_say_what_was_assumed():
    reduction = identity(CubicCover, requires={"k is odd": lambda source: source.size % 2})
    report = search(reduction, 4)
    assert (report.instances, report.to_json()["assumes"]) == (1 + 3, ["Every vertex has degree 3", "k is odd"])
    assert "assuming: k is odd" in report.caveats
    assert Domain.of(identity(Clique, requires=is_connected)).restrictions.keys() == {"is_connected"}


def test_an_instance_outside_a_precondition_is_refused_and_an_image_outside_breaks_a_law():
    lonely = VertexCover(Graph("a"), 0)
    with pytest.raises(InputError, match="It asks for: Every vertex has degree 3"):
        from_json(to_json(CubicCover(Graph("a"), 0)), CubicCover)
    with pytest.raises(InputError, match="It requires: k > 0"):
        check_laws(identity(VertexCover, requires={"k > 0": lambda source: source.size > 0}), lonely)
    verdict = check_laws(Reduction("cubic", VertexCover, CubicCover, lambda s: CubicCover(s.graph, s.size)), lonely)
    assert (verdict.law, "degree 3" in verdict.message) == ("construction", True)
    with pytest.raises(InputError, match="has a precondition"):
        prove(replace(reductions.get("clique"), requires=is_connected), 4, 2)


@pytest.mark.parametrize(
    ("requires", "message"), [(lambda s: None, "returned None"), (lambda s: s.k, "AttributeError")]
)
def test_a_broken_precondition_does_not_pass_for_a_strict_one(requires, message):
    with pytest.raises(InputError, match=message):
        search(identity(Partition, requires=requires), 1)


@dataclass(frozen=True)
class Halves(Problem):
    numbers: tuple[int, ...]

    @classmethod
    def instances(cls, size):
        return map(
            cls, product(range(1, 4), repeat=size) if size < 6 else combinations_with_replacement((1, 2, 9), size)
        )

    def model(self, m):
        return Partition.model(self, m)


def test_a_problem_that_lists_its_instances_is_shrunk_to_the_least_size_that_fails():
    def breaks_on_three_nines(source):
        return Partition([1]) if source.numbers.count(9) >= 3 else Partition(source.numbers)

    reduction = Reduction("nines", Halves, Partition, breaks_on_three_nines)
    failure = check_laws(reduction, Halves((1, 1, 2, *[9] * 12)))
    assert failure.law == "complete"
    assert len(shrink(reduction, failure, Terms(), 15).instance.numbers) == 6


@settings(max_examples=10)
@given(st.data(), st.booleans())
def test_the_strategy_for_any_problem_keeps_to_its_answer_and_size(data, answer):
    instance = data.draw(instances_of(MaxCut, answer=answer, max_size=4))
    assert (solve(instance).status == "yes", instance.graph.order <= 4) == (answer, True)


def test_a_users_class_may_have_a_shipped_name(bnsl, tmp_path):
    (tmp_path / "own.py").write_text((ROOT / "tests/samples/own_vertex_cover.py").read_text())
    instance = to_json(VertexCover(Graph("ab", ["ab"]), 1))
    (row,) = bnsl("check", "own.py:reduction", "-", "--json", stdin=instance).rows
    assert (row["status"], row["solvers"]["source"]) == ("held", ["own"])
    refusal = bnsl("verify", "clique-to-vertex-cover+own.py:reduction")
    assert (refusal.code, "another class of that name" in refusal.err) == (2, True)


@pytest.mark.parametrize("slip", ["sign", "second sign", "shared variable"])
def test_a_slip_in_splitting_long_clauses_is_found_without_luck(slip):
    def split(source):
        n, clauses = source.formula.variables, []
        for clause in source.formula.clauses:
            for step in range(len(clause) - 3):
                n += 1
                link = source.formula.variables + 1 + step if slip == "shared variable" else n
                clauses.append([*clause[:2], link])
                clause = [link if (slip, step) in (("sign", 0), ("second sign", 1)) else -link, *clause[2:]]
            clauses.append(clause)
        return Sat(Formula(n, clauses))

    report = verify(Reduction("split", Sat, Sat, split), examples=1, shrinking=False)
    assert report.law == ("complete" if slip == "shared variable" else "sound")


def test_a_parameter_with_a_default_is_varied_and_a_field_that_is_not_is_named():
    @dataclass(frozen=True)
    class Cover(Problem):
        graph: Graph
        size: int = 1
        remark: str = ""
        model = VertexCover.model

    assert verify(Reduction("one", Cover, Cover, lambda source: Cover(source.graph)), max_size=2).law == "sound"
    assert search(identity(Cover), 2).to_json()["assumes"] == ["remark has its default value"]


@pytest.mark.parametrize("field", ["edges", "problem", "name"])
def test_a_field_may_not_take_a_key_of_the_json(field):
    dense = make_dataclass("Dense", [(field, int)], bases=(VertexCover,), frozen=True)
    with pytest.raises(InputError, match=f"rename the field {field} of Dense"):
        dense(Graph("ab"), 1, 1)


def test_the_size_after_the_sweep_is_tried_with_unit_weights():
    star = Graph("abcd", ["ad", "bd", "cd"])
    wanted = anatomy(SteinerTree).form(SteinerTree(star, dict.fromkeys(star.edges, 1), "abc", 3))
    assert wanted in [anatomy(SteinerTree).form(i) for _, i in structured(Domain(SteinerTree, {}), 3)]
