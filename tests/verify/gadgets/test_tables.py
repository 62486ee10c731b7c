"""Tables, against their definition."""

from itertools import combinations, product
from math import inf
from random import Random

import pytest

from problems import (
    Coloring,
    Digraph,
    DominatingSet,
    FeedbackArcSet,
    FeedbackVertexSet,
    Formula,
    Graph,
    HamiltonianPath,
    InputError,
    LimitError,
    MaxCut,
    MaxTwoSat,
    Qubo,
    Sat,
    SetCover,
    VertexCover,
    limits,
)
from problems.local.evaluation import cost_of
from reductions.pieces.piece import piece_of, solution_of
from reductions.pieces.states import joined_outside, rows_of
from solvers import SolverFault
from solvers.elimination import Elimination
from solvers.runtime.progress import Deadline
from tests import local_problems as local
from tests.brute_force import LONG
from verify import assert_table, table
from verify.gadgets.solving import judged, refutation

CLAUSE = VertexCover(Graph("abcxyz", ["xy", "yz", "xz", "ax", "by", "cz"]), None)
PATH = Graph("axyb", ["ax", "xy", "yb"])


def values(found):
    return {row.state: row.value for row in found.rows}


def cost_in_row(piece, row, solution):
    if [piece.form.value_at(solution, t) for t in piece.terminals] != [state.value for state in row]:
        return None
    further = {t: state.outside for t, state in zip(piece.terminals, row, strict=True)}
    cost = cost_of(piece.form, piece.structure, solution, further, joined_outside(piece.form, piece.terminals, row))
    return None if cost is None else cost - piece.own_cost(state.value for state in row)


def by_enumeration(piece, row):
    keys = piece.form.deciders(piece.structure)
    solutions = (dict(zip(keys, chosen, strict=True)) for chosen in product(piece.form.costs, repeat=len(keys)))
    return min((cost for s in solutions if (cost := cost_in_row(piece, row, s)) is not None), default=None)


@pytest.mark.parametrize("problem", local.ALL)
def test_each_row_is_the_best_of_all_solutions(problem):
    random = Random(0)
    for _ in range(200 if LONG else 8):
        terminals = local.terminals_for(problem, random.randint(0, 3))
        instance = local.instance_of(
            problem, local.random_part(problem, random, terminals, "xyz"[len(terminals) // 3 :])
        )
        found = table(instance, terminals)
        piece = found.piece
        assert list(found.by_state) == rows_of(piece.form, piece.terminals)
        assert len({str(row.state) for row in found.rows}) == found.row_count
        for row, shown in found.by_state.items():
            expected = by_enumeration(piece, row)
            assert shown.value == (None if expected is None else piece.form.sign * expected), (instance, row)
            if expected is not None and problem is not Coloring:
                assert cost_in_row(piece, row, solution_of(piece.form, piece.structure, shown.certificate)) == expected


@pytest.mark.parametrize("problem", [VertexCover, Coloring, MaxCut, Qubo, Sat, MaxTwoSat, local.WeightedSet])
def test_elimination_finds_the_cheapest_solution(problem):
    random = Random(1)
    for _ in range(200 if LONG else 10):
        terminals = local.terminals_for(problem, random.randint(0, 2))
        piece = piece_of(local.instance_of(problem, local.random_part(problem, random, terminals, "wxyz")), terminals)
        elimination = Elimination(piece.form, piece.structure, piece.terminals, Deadline())
        for row in rows_of(piece.form, piece.terminals):
            solution = elimination.cheapest({t: state.value for t, state in zip(terminals, row, strict=True)})
            assert (None if solution is None else judged(piece, row, solution).cost) == by_enumeration(piece, row)


@pytest.mark.parametrize("weight", [2**13, 2**29, 2**61, 10**30])
def test_large_weights_do_not_overflow(weight):
    piece = MaxCut(PATH, dict.fromkeys(PATH.edges, weight))
    assert [row.value for row in table(piece, "ab").rows] == [2 * weight, 3 * weight, 3 * weight, 2 * weight]


def test_the_states_are_those_of_the_manual():
    assert values(table(DominatingSet(Graph("ax", ["ax"]), None), "a")) == {
        ("chosen",): 0,
        ("dominated",): 1,
        ("free",): 1,
    }
    assert values(table(DominatingSet(Graph("ab", ["ab"]), None), "ab"))["chosen", "dominated"] == 0
    assert table(DominatingSet(Graph("ab", ["ab"]), None), "ab")["free", "dominated"] is None
    assert values(table(FeedbackVertexSet(PATH, None), "ab")) == {
        ("deleted", "deleted"): 0,
        ("deleted", "kept@1"): 0,
        ("kept@1", "deleted"): 0,
        ("kept@1", "kept@2"): 0,
        ("kept@1", "kept@1"): 1,
    }
    assert values(table(FeedbackArcSet(Digraph("axb", ["ax", "xb"]), None), "ab")) == {(1, 2): 0, (2, 1): 1}
    assert values(table(SetCover("u", {"A": "u"}, None), ["u"])) == {("covered",): 1, ("free",): 0}
    assert values(table(local.Dissociation(Graph("ax", ["ax"]), None), "a")) == {
        (True,): 0,
        ("false+0",): 0,
        ("false+1",): 1,
    }


def test_a_linear_term_of_a_terminal_belongs_to_the_piece():
    conjunction = Qubo({("z", "z"): 3, ("x", "y"): 1, ("x", "z"): -2, ("y", "z"): -2})
    assert_table(conjunction, "xyz", lambda x, y, z: z == (x and y))


def test_rows_that_differ_by_an_exchange_of_colours_are_folded():
    found = table(Coloring(PATH, 3), "ab")
    assert (len(found.rows), [row.state for row in found.folded()]) == (9, [(1, 1), (1, 2)])
    assert all(row.certificate["a"] == row.state[0] and row.certificate["b"] == row.state[1] for row in found.rows)
    assert len(table(CLAUSE, "abc").folded()) == 8


@pytest.mark.parametrize("problem", [VertexCover, DominatingSet, Coloring, MaxCut, FeedbackVertexSet, FeedbackArcSet])
def test_each_bound_has_a_proof_and_no_better_one_has(problem):
    part = local.random_part(problem, Random(3), "ab", "xyz")
    found = table(local.instance_of(problem, part), "ab", certify=True)
    assert all(row.refutation.is_valid() for row in found.rows)
    row, shown = next((row, shown) for row, shown in found.by_state.items() if shown.value is not None)
    for wrong in (found.piece.form.sign * shown.value + 1, None):
        with pytest.raises(SolverFault, match="has a model"):
            refutation(found.piece, row, wrong, Deadline())


def test_a_witness_is_judged_by_the_definition():
    piece = piece_of(CLAUSE, "a")
    is_chosen, is_not = rows_of(piece.form, "a")
    everything = dict.fromkeys("abcxyz", True)
    assert judged(piece, is_chosen, everything).cost == 5
    for row, solution in [(is_not, everything), (is_chosen, everything | {"x": False, "y": False})]:
        with pytest.raises(SolverFault, match="definition rejects"):
            judged(piece, row, solution)


def test_a_claim_is_checked_in_one_call():
    assert assert_table(CLAUSE, "abc", lambda a, b, c: 2 if a or b or c else 3).status == "complete"
    assert_table(CLAUSE, "abc", lambda *literals: any(literals))
    assert_table(CLAUSE, "abc", lambda a, b, c: 2 if a else None)
    assert_table(Coloring(PATH, 2), "ab", lambda a, b: inf if a == b else 0)
    assert_table(MaxCut(PATH), "ab", lambda a, b: a != b)
    wrong = "wrong for 1 of 8 rows, first for a = false, b = false, c = false: it claims 2, but the value is 3; a wit"
    with pytest.raises(AssertionError, match=wrong):
        assert_table(CLAUSE, "abc", lambda a, b, c: 2)
    with pytest.raises(AssertionError, match="it claims False, but the value is 2, where the table's best is 2"):
        assert_table(CLAUSE, "abc", lambda a, b, c: a or b)
    with pytest.raises(AssertionError, match="a = 1, b = 1: it claims True, but there is no solution"):
        assert_table(Coloring(PATH, 2), "ab", lambda a, b: True)
    with pytest.raises(AssertionError, match="not settled"):
        assert_table(CLAUSE, "abc", lambda a, b, c: 2, time_limit=0)
    for claim, cause in [(lambda *state: None, "says nothing"), (lambda *state: "two", "a claim is an integer")]:
        with pytest.raises(InputError, match=cause):
            assert_table(CLAUSE, "abc", claim)


def test_a_time_limit_leaves_rows_out_rather_than_calling_them_unsolvable():
    found = table(CLAUSE, "abc", time_limit=0)
    assert (found.status, found.rows, found.to_json()["rows"]) == ("unknown", [], [])


@pytest.mark.parametrize(
    ("instance", "terminals", "cause"),
    [
        (CLAUSE, "aq", "the terminal 'q' is no vertex of the piece, whose vertices are a, b"),
        (CLAUSE, "aba", "the terminal 'a' is named twice"),
        (Sat(Formula(2, [[1, 2]])), [1, "x1"], "named twice"),
        (Sat(Formula(2, [[1, 2]])), [-1], "no variable"),
        (SetCover("a", {"a": "a"}, None), "a", "write set:a or element:a"),
        (HamiltonianPath(PATH), "ab", "hamiltonian-path is not stated as a local problem"),
        (Coloring(PATH, None), "ab", "needs its number of colours"),
        (PATH, "ab", "not a Graph"),
    ],
)
def test_bad_terminals_and_problems_are_refused(instance, terminals, cause):
    with pytest.raises(InputError, match=cause):
        table(instance, terminals)


def test_a_set_and_an_element_of_one_name_can_both_be_terminals():
    found = table(SetCover("a", {"a": "a"}, None), ["set:a", "element:a"])
    assert (found[False, "covered"], found.to_json()["terminals"]) == (None, ["set:a", "element:a"])


def test_too_many_rows_are_refused_before_they_are_listed():
    large = Graph(range(200), combinations(range(20), 2))
    for problem in (VertexCover, FeedbackVertexSet):
        with pytest.raises(LimitError, match="over the rows limit of 20,000"):
            table(problem(large, None), range(200))
    with limits(rows=8):
        assert len(table(CLAUSE, "abc").rows) == 8
    with limits(rows=7), pytest.raises(LimitError):
        table(CLAUSE, "abc")
