"""Law 7: the claimed optimum, and the backward map on every optimal solution."""

from dataclasses import dataclass, replace
from types import SimpleNamespace

import pytest

from bnsl_hardness.lessons.walkthrough import walkthrough
from bnsl_hardness.play.board import Board
from problems import (
    Graph,
    GraphProblem,
    HamiltonianPath,
    IndependentSet,
    InputError,
    Instance,
    Knapsack,
    ModelError,
    Problem,
    Qubo,
    VertexCover,
    ZeroOneProgram,
)
from reductions import Reduction, get
from reductions.classic.penalties import Energy
from solvers import Result, SolverFault
from solvers.runtime.progress import Deadline, OutOfTime
from verify import check_laws, search, verify
from verify.laws import checking, optima
from verify.laws.oracles import Decision
from verify.reports.evidence import evidence, evidence_lines

EDGE, PATH = Graph("ab", ["ab"]), Graph("abc", ["ab", "bc"])


def with_penalty(penalty, **changes):
    """With the penalty 1, the optimum is right, but a set with an edge can tie with it."""

    def construct(source):
        terms = {(v, v): -1 for v in source.graph.vertices} | dict.fromkeys(source.graph.edges, penalty)
        return Qubo(terms, None)

    claims = {"backward": lambda source, ones: ones, "optimum": lambda source, size: -size} | changes
    return Reduction("to-qubo", IndependentSet, Qubo, construct, lambda source, chosen: chosen, **claims)


COMPLEMENT = Reduction(
    "complement",
    IndependentSet,
    VertexCover,
    lambda source: VertexCover(source.graph, source.graph.order - source.size),
    backward=lambda source, cover: [v for v in source.graph.vertices if v not in cover],
    requires=lambda source: source.size is None or source.size <= source.graph.order,
    optimum=lambda source, size: source.graph.order - size,
)


@pytest.mark.parametrize("size", [1, 3])
def test_the_optima_are_compared_whatever_the_answer(size):
    verdict = check_laws(COMPLEMENT, IndependentSet(PATH, size), certify=True)
    assert (verdict.status, verdict.optima) == ("held", {"source": 2, "target": 1, "claimed": 1})
    assert {"source-optimum", "target-optimum"} <= verdict.refutations.keys()
    assert verdict.remarks == []


def test_a_wrong_claim_shows_both_optima():
    verdict = check_laws(replace(COMPLEMENT, optimum=lambda source, size: size), IndependentSet(PATH, 1))
    assert (verdict.status, verdict.law) == ("counterexample", "optimum")
    assert verdict.message == "the source's optimum is 2, so the image's should be 2, but it is 1"
    assert evidence(verdict)["optima"] == {"source": 2, "target": 1, "claimed": 2}
    assert dict(evidence_lines(verdict))["witness"] == "an optimal solution of the image: {b}"


@pytest.mark.parametrize(("claim", "cause"), [(lambda *_: 1.0, "must be an integer"), (lambda *_: 1 // 0, "raised")])
def test_a_claim_that_is_no_number(claim, cause):
    verdict = check_laws(replace(COMPLEMENT, optimum=claim), IndependentSet(PATH, 1))
    assert verdict.law == "optimum"
    assert cause in verdict.message


def test_one_ground_state_of_three_decodes_to_nonsense():
    verdict = check_laws(with_penalty(1), IndependentSet(EDGE, None))
    assert (verdict.law, sorted(verdict.mapped_from)) == ("optimum", ["a", "b"])
    assert "are adjacent" in verdict.message
    assert check_laws(with_penalty(2), IndependentSet(EDGE, None)).status == "held"


def test_an_optimal_solution_must_not_map_to_a_worse_one():
    verdict = check_laws(with_penalty(2, backward=lambda source, ones: ones[:1]), IndependentSet(PATH, None))
    assert verdict.law == "optimum"
    assert sorted(verdict.mapped_from) == ["a", "c"]
    assert verdict.message.endswith("which has the value 1, but the source's optimum is 2")


def test_a_verdict_says_which_laws_and_solutions_it_has_left_out():
    matching = Graph(range(14), [(v, v + 7) for v in range(7)])
    verdict = check_laws(with_penalty(2), IndependentSet(matching, 8))
    assert (verdict.status, verdict.source, verdict.target) == ("held", "no", "yes")
    assert verdict.remarks == [
        "the image asks for its optimum, so laws 2 and 4 do not apply",
        "not every optimal solution of the image was mapped back",
    ]


class Cut(GraphProblem):
    def model(self, m):
        side = m.subset(self.graph.vertices)
        m.maximize(m.sum(side[u] != side[v] for u, v in self.graph.edges))
        return side


def cut_to_qubo(source):
    terms = {(v, v): -len(source.graph.neighbors(v)) for v in source.graph.vertices}
    return Qubo(terms | dict.fromkeys(source.graph.edges, 2))


@pytest.mark.slow
def test_problems_without_a_bound_hold_without_a_no_instance_and_resume(tmp_path):
    reduction = Reduction("cut", Cut, Qubo, cut_to_qubo, optimum=lambda source, size: -size)
    report = verify(reduction, examples=4, max_size=3)
    assert (report.status, report.untested) == ("held", [])
    assert report.caveats[-1] == "an image that asks for its optimum is not held to laws 2 and 4"
    first, again = (search(reduction, max_size=3, resume=tmp_path).to_json()["optima"] for _ in range(2))
    assert first == again == {"tried": 8, "compared": 8, "only": 8}
    wrong = verify(replace(reduction, optimum=lambda source, size: -len(source.graph.edges)))
    assert (wrong.law, len(wrong.counterexample.graph.edges)) == ("optimum", 3)


def test_a_claim_needs_an_objective_on_both_sides():
    reduction = Reduction("r", Cut, HamiltonianPath, lambda source: HamiltonianPath(EDGE), optimum=lambda _, x: x)
    with pytest.raises(ModelError, match="hamiltonian-path has no model with one objective"):
        check_laws(reduction, Cut(EDGE))


def test_a_construction_that_needs_the_bound_breaks_no_law_without_it():
    for reduction in (COMPLEMENT, get("vertex-cover-to-set-cover")):
        with pytest.raises(InputError, match="--parameter"):
            check_laws(reduction, reduction.source(EDGE, None))


def test_a_chain_claims_what_both_steps_claim():
    back = Reduction(
        "back",
        VertexCover,
        IndependentSet,
        lambda source: IndependentSet(source.graph, source.graph.order - source.size),
        optimum=COMPLEMENT.optimum,
    )
    assert check_laws(COMPLEMENT + back, IndependentSet(PATH, 1)).optima["claimed"] == 2
    assert (COMPLEMENT + replace(back, optimum=None)).optimum is None


def test_oracles_must_agree_on_the_optimum():
    decision = Decision()
    decision.add(Result("optimal", "sat", [], value=3))
    with pytest.raises(SolverFault, match="sat finds the optimum 3, but search 4"):
        decision.add(Result("optimal", "search", [], value=4))


def test_a_source_without_solutions_tests_nothing_and_says_so():
    verdict = check_laws(get("zero-one-program-to-qubo"), ZeroOneProgram([[1]], [-1], [1], 0))
    assert verdict.status == "held"
    assert verdict.remarks == ["the source has no solution at all, so law 7 says nothing about it"]


def test_the_playground_and_a_lesson_do_not_hold_an_unbounded_image_to_law_2():
    def last_words(reduction, source):
        messages = list(Board(reduction, source, {"source": {}, "target": {}}, 10).solved())
        return [message["status"] for message in messages if "status" in message]

    for size in (None, 1, 2):
        statuses = last_words(with_penalty(2), IndependentSet(EDGE, size))
        assert "broken" not in [status["tone"] for status in statuses]
        assert statuses[-1]["text"].startswith("The optima are 1 and -1, as claimed.")
    assert "breaks law 7" in last_words(with_penalty(1), IndependentSet(EDGE, 2))[-1]["text"]
    lesson = repr(vars(walkthrough(with_penalty(2), IndependentSet(EDGE, 1)).steps[0]))
    assert "exactly if" not in lesson
    assert "optimum follows from" in lesson
    with pytest.raises(InputError, match="needs the bound"):
        walkthrough(with_penalty(2), IndependentSet(EDGE, None))


@pytest.mark.slow
def test_a_constant_penalty_is_refuted():
    def construct(source):
        energy = Energy()
        energy.terms.update({(f"x{i}", f"x{i}"): -value for i, value in enumerate(source.values)})
        slack = {f"s{bit}": 2**bit for bit in range(source.capacity.bit_length())}
        energy.require({f"x{i}": weight for i, weight in enumerate(source.weights)} | slack, source.capacity, 10**6)
        return energy.at_most(None)

    reduction = Reduction("r", Knapsack, Qubo, construct, optimum=lambda s, value: -value - 10**6 * s.capacity**2)
    report = verify(reduction, examples=40, max_size=3)
    assert (report.law, len(report.counterexample.values)) == ("optimum", 1)


@dataclass(frozen=True)
class Least(Problem):
    """The least number from `low` to 3. The model itself sets the bound."""

    low: int
    bound: int | None = None

    def model(self, m):
        m.require((number := m.integer(0, 3)) >= self.low)
        m.minimize(number, at_most=self.bound)
        return number


def onto(image, **maps):
    return Reduction("r", Least, Least, lambda source: image, optimum=lambda source, least: least, **maps)


def test_an_image_without_solutions_breaks_law_7_unless_its_bound_may_be_the_cause(monkeypatch):
    monkeypatch.setattr(checking.Trial, "_compare_answers", lambda *_: None)
    assert check_laws(onto(Least(4)), Least(1)).message.endswith("should be 1, but it has no solution")
    verdict = check_laws(onto(Least(1, 0)), Least(1))
    assert (verdict.status, verdict.optima) == ("held", {"source": 1, "target": None})
    verdict = check_laws(onto(Least(2, 3)), Least(1))
    assert (verdict.law, verdict.asks_for_optimum) == ("optimum", False)


def test_a_claim_needs_no_backward_map():
    verdict = check_laws(onto(Least(1)), Least(1))
    assert (verdict.status, verdict.refutations, verdict.certificate) == ("held", {}, None)


@pytest.mark.parametrize(
    ("slow", "too_slow", "found"),
    [
        ((Least(1), False), ["source"], {}),
        ((Least(1), True), ["source's optimum"], {}),
        ((Least(2), True), ["target's optimum"], {"source": 1}),
    ],
)
def test_an_optimum_that_takes_too_long_leaves_the_verdict_unknown(slow, too_slow, found, monkeypatch):
    def decide(instance, deadline, effort, real=checking.decide):
        return Decision(unfinished=["sat"]) if (instance, effort.optimize) == slow else real(instance, deadline, effort)

    monkeypatch.setattr(checking, "decide", decide)
    verdict = check_laws(onto(Least(2)), Least(1))
    assert (verdict.status, verdict.too_slow, verdict.optima) == ("unknown", too_slow, found)
    assert (f"sat did not find the {too_slow[0]}" in verdict.notes) == slow[1]


def test_every_tie_is_mapped_back_or_else_the_oracles_solutions(monkeypatch):
    reduction = onto(Least(1), backward=lambda source, number: number)
    monkeypatch.setattr(checking, "optimal_solutions", lambda *_: ([1, 2], True))
    assert check_laws(reduction, Least(1)).mapped_from == 2
    monkeypatch.setattr(checking, "optimal_solutions", lambda *_: ([], False))
    verdict = check_laws(reduction, Least(1))
    assert (verdict.status, verdict.certificate, verdict.has_untried_ties) == ("held", 1, True)


def test_listing_the_ties_is_stopped_only_after_the_deadline(monkeypatch):
    def blamed(law, culprit, seconds, what, function, *arguments, real=checking._blamed):
        given[function] = seconds
        return real(law, culprit, seconds, what, function, *arguments)

    given = {}
    monkeypatch.setattr(checking, "_blamed", blamed)
    monkeypatch.setattr(Deadline, "remaining", lambda _: 100)
    check_laws(onto(Least(1), backward=lambda source, number: number), Least(1))
    assert given[optima.optimal_solutions] == 100 + checking._LAST_SECOND


def test_the_certificate_is_the_first_one_mapped_back_from_an_image_without_a_bound(monkeypatch):
    assert check_laws(COMPLEMENT, IndependentSet(PATH, 3)).certificate is None
    monkeypatch.setattr(checking, "optimal_solutions", lambda *_: ([["a"], ["b"]], True))
    assert check_laws(with_penalty(2), IndependentSet(EDGE, None)).certificate == ["a"]


@pytest.mark.parametrize(
    ("count", "is_stopped", "listed", "are_all"), [(64, False, 64, True), (65, False, 64, False), (2, True, 2, False)]
)
def test_the_ties_are_all_only_if_their_list_has_ended(count, is_stopped, listed, are_all, monkeypatch):
    def solutions_worth(value):
        yield from range(count)
        assert count <= optima.MOST_TIES, "one more than is kept settles it"
        if is_stopped:
            raise OutOfTime

    monkeypatch.setattr(optima, "SourceSolver", lambda *_: SimpleNamespace(solutions_worth=solutions_worth))
    assert optima.optimal_solutions(Least(1), 1, Deadline()) == (list(range(listed)), are_all)


def test_only_a_claim_and_an_image_without_a_bound_lift_laws_2_and_4():
    claiming = onto(Least(1))
    assert optima.asks_only_for_optimum(claiming, Least(1))
    assert not optima.asks_only_for_optimum(claiming, Least(1, 2))
    assert not optima.asks_only_for_optimum(replace(claiming, optimum=None), Least(1))


def test_a_side_without_a_model_has_no_optimum():
    with pytest.raises(ModelError, match="has no model with one objective"):
        optima.Unbounded(Instance({"a": {}}, None, 1))


@pytest.mark.parametrize(("typed", "tone"), [("[]", "plain"), ('["a"]', "good"), ('["a", "b"]', "broken")])
def test_the_playground_maps_back_a_persons_solution_if_it_is_optimal(typed, tone):
    board = Board(with_penalty(1), IndependentSet(EDGE, 1), {"source": {}, "target": {}}, 10)
    assert [m["status"]["tone"] for m in board.tried(None, {"side": "target", "text": typed}) if "status" in m] == [
        tone
    ]


def test_a_verdict_says_if_a_bound_has_kept_law_7_from_a_test():
    class AlwaysBounded(VertexCover):
        def model(self, m):
            return super().model(m)

    def construct(source):
        return AlwaysBounded(source.graph, source.graph.order - source.size)

    verdict = check_laws(replace(COMPLEMENT, target=AlwaysBounded, construct=construct), IndependentSet(PATH, 3))
    assert verdict.remarks == ["the image has no solution within a bound that it must keep, so law 7 is untested"]
