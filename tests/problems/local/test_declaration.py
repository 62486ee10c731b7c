"""What follows from a `Local`, and what one must not say."""

from dataclasses import dataclass
from random import Random

import pytest

from problems import (
    Clique,
    Coloring,
    Digraph,
    DominatingSet,
    FeedbackArcSet,
    FeedbackVertexSet,
    Formula,
    Graph,
    HamiltonianPath,
    IndependentSet,
    InputError,
    InvalidCertificate,
    Local,
    MaxCut,
    MaxTwoSat,
    ModelError,
    NaeThreeSat,
    Neighbors,
    Numbers,
    OneInThreeSat,
    Problem,
    Qubo,
    Sat,
    SetCover,
    SetSystemProblem,
    SizedGraphProblem,
    Terminals,
    ThreeSat,
    VertexCover,
)
from problems.formats import from_json, to_json
from problems.local.evaluation import cost_of
from problems.local.form import form_of
from problems.local.order import alike_values, minds_doubled_links, serves_as_well
from reductions import Reduction
from reductions.pieces.piece import solution_of
from solvers import solve
from tests import local_problems as local
from tests.brute_force import LONG
from tests.local_problems import CHOSEN
from verify import verify

TRIANGLE = Graph("abc", ["ab", "ac", "bc"])


@pytest.mark.parametrize("problem", local.ALL)
def test_the_model_and_the_evaluation_agree_with_the_literal_definition(problem):
    random = Random(0)
    for _ in range(300 if LONG else 20):
        part = local.random_part(problem, random, local.terminals_for(problem, 2), "xyz"[: random.randint(0, 3)])
        instance = local.instance_of(problem, part, random.randint(2, 3))
        form, expected = form_of(problem, 3), local.optimum(instance)
        structure = form.medium.structure(instance)
        assert form.medium.structure(form.medium.instance(structure, 3 if problem is Coloring else None)) == structure
        for oracle in ("sat", "search"):
            result = solve(instance, oracle)
            assert (None if result.status == "no" else result.value or 0) == expected, instance
            if expected is not None:
                assert (
                    cost_of(form, structure, solution_of(form, structure, result.certificate)) == form.sign * expected
                )


@pytest.mark.parametrize(
    "problem", [p for p in local.ALL if p not in (Coloring, local.OddCycleTransversal, local.SpinGlass)]
)
def test_the_evaluation_rejects_what_the_literal_definition_rejects(problem):
    random, form = Random(1), form_of(problem)
    for _ in range(600 if LONG else 60):
        instance = local.instance_of(
            problem, local.random_part(problem, random, local.terminals_for(problem, 2), "xyz")
        )
        structure = form.medium.structure(instance)
        solution = {key: random.random() < 0.5 for key in form.deciders(structure)}
        value = local.value_of(instance, [key for key in solution if solution[key]])
        assert cost_of(form, structure, solution) == (None if value is None else form.sign * value), instance


@pytest.mark.parametrize(
    ("problem", "better"),
    [
        (VertexCover, [(True, False)]),
        (IndependentSet, [(False, True)]),
        (Clique, [(False, True)]),
        (DominatingSet, [(True, False)]),
        (SetCover, [(True, False)]),
        (FeedbackVertexSet, [(True, False)]),
        (local.Dissociation, [(True, False)]),
        (local.TotalDomination, [(True, False)]),
        (local.OddCycleTransversal, [("deleted", "left"), ("deleted", "right")]),
        *((problem, []) for problem in (MaxCut, Qubo, Sat, MaxTwoSat, local.PerfectCode, local.Kernel, Coloring)),
    ],
)
def test_the_order_is_derived(problem, better):
    form = form_of(problem, 3)
    assert [(x, y) for x in form.costs for y in form.costs if x != y and serves_as_well(form, x, y)] == better
    assert all(serves_as_well(form, x, x) for x in form.costs)


def stated(*, fields=SizedGraphProblem, **words):
    return type("Mine", (fields,), {"local": Local(**words)})


def test_the_order_minds_directions_signs_and_what_a_value_needs():
    @dataclass(frozen=True)
    class Directed(Problem):
        graph: Digraph
        size: int

    def is_better(**words):
        return serves_as_well(form_of(stated(values=CHOSEN, **words)), True, False)

    assert is_better(score=lambda u, v: not (u or v))
    assert not is_better(score=lambda u, v: not (u or v), fields=local.SpinGlass)
    assert is_better(score=lambda u, v: 1, fields=local.SpinGlass)
    assert not is_better(allows=lambda u, v: u or not v, fields=Directed)
    assert not is_better(allows=lambda u, v: v or not u, fields=Directed)
    assert not is_better(neighbors={True: Neighbors({True, False}, at_least=1)})
    assert not is_better(neighbors={False: Neighbors(False, at_least=1)})
    assert not is_better(neighbors={False: Neighbors(True, at_most=1)})
    assert is_better(neighbors={False: Neighbors({True, False}, at_least=1, at_most=1)})
    assert not is_better(acyclic=True)
    assert is_better(acyclic={True, False})


def test_values_that_are_alike_are_derived():
    def classes(problem):
        return [members for members in alike_values(form_of(problem, 3)) if len(members) > 1]

    assert classes(Coloring) == [[1, 2, 3]]
    assert classes(MaxCut) == classes(NaeThreeSat) == [[True, False]]
    assert classes(local.OddCycleTransversal) == [["left", "right"]]
    assert not any(map(classes, [VertexCover, Qubo, Sat, ThreeSat, OneInThreeSat, MaxTwoSat, local.Kernel]))
    three = {"a": 0, "b": 0, "c": 1}
    assert classes(stated(values=three, acyclic={"a", "b"})) == [["a", "b"]]
    assert classes(stated(values=three, acyclic="a")) == []
    assert classes(stated(values=three, neighbors={"c": Neighbors("a", at_least=1)})) == []


def test_doubled_links_matter_only_to_some():
    minding = {problem for problem in local.ALL if minds_doubled_links(form_of(problem, 3))}
    counting = {local.Dissociation, local.TwoDomination, local.PerfectCode, local.UnweightedCut}
    assert minding == {FeedbackVertexSet, FeedbackArcSet, local.FeedbackEdgeSet, *counting}


@dataclass(frozen=True)
class OfFormula(Problem):
    formula: Formula


@dataclass(frozen=True)
class OfNumbers(Problem):
    numbers: Numbers


@dataclass(frozen=True)
class WithTerminals(SizedGraphProblem):
    terminals: Terminals


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ({"values": "colours"}, "`values` is a dict"),
        ({"values": {True, False}}, "`values` is a dict"),
        ({"values": 5}, "`values` is a dict"),
        ({"values": CHOSEN, "acyclic": 1.5}, "`acyclic` is a value"),
        ({"values": CHOSEN, "neighbors": Neighbors(True, at_least=1)}, "maps values to Neighbors"),
        ({"values": CHOSEN, "state_names": {True: "x", False: "x"}}, "no two states"),
        ({"values": {"a": 1, "b": 0}, "state_names": {"a": "b"}}, "no two states"),
        ({"values": []}, "`values` is a dict"),
        ({"values": {(1, 2): 1}}, "a value is a truth value"),
        ({"values": {True: 0.5, False: 0}}, "its cost is an integer"),
        ({"values": CHOSEN, "allows": lambda u, v: u}, "no direction"),
        ({"values": CHOSEN, "allows": lambda u, v: None}, "must return True or False"),
        ({"values": CHOSEN, "allows": lambda u: u}, "raises TypeError"),
        ({"values": CHOSEN, "score": lambda u, v: 0.5}, "must return an integer"),
        ({"values": CHOSEN, "acyclic": "kept"}, "names a value"),
        ({"values": CHOSEN, "neighbors": {"out": Neighbors(True, at_least=1)}}, "names a value"),
        ({"values": CHOSEN, "neighbors": {False: Neighbors("in", at_least=1)}}, "names a value"),
        ({"values": CHOSEN, "neighbors": {False: 1}}, "maps values to Neighbors"),
        ({"values": CHOSEN, "elements": Neighbors(True, at_least=1)}, "for a set system"),
        ({"values": CHOSEN, "sites_are_edges": True}, "goes with `acyclic` alone"),
        ({"values": CHOSEN, "sites_are_edges": True, "acyclic": False, "allows": max}, "goes with `acyclic` alone"),
        ({"values": CHOSEN, "links_are_non_edges": True, "acyclic": False}, "for the edges of a graph"),
        ({"values": [True, False]}, "would bound nothing"),
        ({"values": "colors", "score": lambda u, v: 1}, "colours go with"),
        ({"values": "colors", "acyclic": 1}, "colours go with"),
        ({"values": "colors", "fields": HamiltonianPath}, "colours go with"),
        ({"values": [1, 2, 3], "fields": OfFormula}, "True and False"),
        ({"values": [True, False], "fields": OfFormula, "links_are_non_edges": True}, "only a Graph has non-edges"),
        ({"values": CHOSEN, "fields": SetSystemProblem, "allows": max}, "a set system takes"),
        ({"values": CHOSEN, "fields": OfNumbers}, "is not about one graph"),
        ({"values": CHOSEN, "fields": WithTerminals}, "has the field terminals"),
    ],
)
def test_a_declaration_that_makes_no_sense_is_refused(words, cause):
    with pytest.raises(InputError, match=cause):
        form_of(stated(**words), 3)


@pytest.mark.parametrize(
    "words",
    [
        {"values": CHOSEN, "allows": lambda u, v: u or v},
        {"values": CHOSEN, "allows": lambda u, v: u or v, "maximize": True},
        {"values": {True: 2, False: 0}, "maximize": True},
        {"values": CHOSEN, "maximize": True, "score": lambda u, v: 1},
        {"values": CHOSEN, "maximize": True, "fields": local.SpinGlass},
    ],
)
def test_exactly_needs_sites_that_can_be_dropped(words):
    with pytest.raises(ModelError, match="`exactly` is for"):
        form_of(stated(exactly=True, **words))


@pytest.mark.parametrize("counts", [{}, {"at_least": -1}, {"at_least": 2, "at_most": 1}, {"at_most": 0.5}])
def test_neighbors_need_a_sensible_count(counts):
    with pytest.raises(InputError, match=r"at_least|at_most"):
        Neighbors(True, **counts)


def test_a_function_is_asked_once_per_row():
    asked = []
    mine = stated(values=CHOSEN, allows=lambda u, v: asked.append((u, v)) or u or v)
    assert [solve(mine(TRIANGLE, k)).status for k in (1, 2)] == ["no", "yes"]
    assert len(asked) == len(set(asked)) == 4


def test_a_subclass_with_a_question_of_its_own_is_not_local():
    class Connected(VertexCover):
        def model(self, m):
            cover = super().model(m)
            m.connected(self.graph, cover)
            return cover

    class Cubic(VertexCover):
        def admits(self):
            return True

    path = Graph("abcde", ["ab", "bc", "cd", "de"])
    assert [solve(problem(path, 2)).status for problem in (Connected, Cubic)] == ["no", "yes"]
    assert form_of(Cubic).costs == CHOSEN
    for problem in (Connected, HamiltonianPath):
        with pytest.raises(InputError, match="not stated as a local problem"):
            form_of(problem)
    with pytest.raises(InputError, match="cannot state one too"):
        type("Both", (SizedGraphProblem,), {"local": Local(values=CHOSEN), "model": Connected.model})


def test_a_local_problem_checks_certificates_by_its_model():
    local.Dissociation(TRIANGLE, 1).check(["a"])
    with pytest.raises(InvalidCertificate, match="vertex a lacks the right neighbours"):
        local.Dissociation(TRIANGLE, 1).check([])
    with pytest.raises(InvalidCertificate, match="edge a-b does not allow these values"):
        local.OddCycleTransversal(TRIANGLE, 1).check({"a": "left", "b": "left", "c": "right"})


def test_colours_need_their_number():
    with pytest.raises(InputError, match="number of colours; give it with --parameter"):
        form_of(Coloring)
    with pytest.raises(InputError, match="over the rows limit"):
        form_of(Coloring, 10**12)


@pytest.mark.parametrize(("problem", "clause"), [(ThreeSat, [1, 2]), (NaeThreeSat, [1] * 4), (MaxTwoSat, [])])
def test_a_clause_has_the_width_of_its_problem(problem, clause):
    with pytest.raises(InputError, match=f"clause 1 has {len(clause)} literals, but one of {problem.name} has"):
        problem(Formula(2, [clause]))


def test_a_literal_that_repeats_counts_each_time():
    assert solve(OneInThreeSat(Formula(2, [[1, 1, 2]]))).certificate == [-1, 2]
    assert solve(NaeThreeSat(Formula(1, [[1, 1, 1]]))).status == "no"
    assert solve(MaxTwoSat(Formula(1, [[1], [1, 1], [-1]]))).value == 2


def test_a_cut_without_weights_has_ones():
    data = {"problem": "max-cut", "vertices": list("abc"), "edges": [["a", "b"], ["b", "c"]], "size": 2}
    assert from_json(data) == MaxCut(Graph("abc", ["ab", "bc"]), size=2)
    assert to_json(from_json(data))["weights"] == [1, 1]


@pytest.mark.parametrize("problem", [ThreeSat, NaeThreeSat, OneInThreeSat, MaxTwoSat, MaxCut, FeedbackVertexSet])
def test_runs_try_both_answers_of_the_new_problems(problem):
    report = verify(Reduction("same", problem, problem, lambda source: source), examples=60, max_size=4)
    assert (report.status, report.yes > 5, report.no > 5) == ("held", True, True)
    assert {solve(example).status for example in problem.examples()} == {"yes", "no"}
