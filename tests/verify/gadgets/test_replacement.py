"""`proved` must agree with gluing both pieces into contexts, and a counterexample with the literal definitions."""

from collections import Counter
from itertools import combinations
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
    IndependentSet,
    InputError,
    MaxCut,
    MaxTwoSat,
    ModelError,
    Qubo,
    Sat,
    SetCover,
    VertexCover,
)
from tests import local_problems as local
from tests.brute_force import LONG
from verify import replace

ALWAYS_DECIDED = [VertexCover, IndependentSet, Clique, DominatingSet, Coloring, MaxCut, Qubo, *local.FORMULAS]
PATH, EDGE = Graph("axyb", ["ax", "xy", "yb"]), Graph("ab", ["ab"])


def offset(before, after):
    return (before is None, after is None) if None in (before, after) else after - before


def is_as_assumed(context, result, pieces, merged):
    """By the words of the verdict."""
    edges = [set(ends) for ends, _ in context.links]
    said = " ".join(result.assumes)
    if "between two terminals that are merged" in said and {"a", "b"} in edges:
        return False
    if "repeats no" in said and any(set(ends) in edges for piece in pieces for ends, _ in piece.links):
        return False
    if "before or after merging" in said and any(
        {merged.get(v, v) for v in e} == set(ends) for e in edges for ends, _ in pieces[1].links
    ):
        return False
    return not ("common neighbour" in said and any({"a", v} in edges and {"b", v} in edges for v in context.sites))


def try_a_pair(problem, random):
    terminals = local.terminals_for(problem, random.choice([1, 2, 2, 3]))
    can_merge = len(terminals) > 1 and problem is not SetCover
    merged = {terminals[1]: terminals[0]} if can_merge and random.random() < 0.25 else {}
    left = [t for t in terminals if t not in merged]
    parts = [
        local.random_part(problem, random, own, "xyz"[: random.randint(0, 5 - len(terminals))])
        for own in (terminals, left)
    ]
    colors = random.randint(2, 3)
    before, after = (local.instance_of(problem, part, colors) for part in parts)
    if problem in local.FORMULAS and merged and any(terminals[1] in map(abs, c) for c in after.formula.clauses):
        return "not tried"  # an inner variable has taken the number
    result = replace(before, after, terminals, merge=[terminals[:2]] if merged else [])
    if result.status == "counterexample":
        optima = [
            (local.optimum(context.with_before), local.optimum(context.with_after))
            for context in result.contexts
            if len(local.items_of(context.with_before)) <= 9
        ]
        if len(optima) == len(result.contexts):
            assert optima == [(context.before, context.after) for context in result.contexts]
        offsets = {offset(context.before, context.after) for context in result.contexts}
        assert len(offsets) == 2 or offsets <= {(True, False), (False, True)}
    for _ in range(8 if result.status == "proved" else 0):
        context = local.random_part(problem, random, terminals, "pqr"[: random.randint(0, 3)])
        if is_as_assumed(context, result, parts, merged):
            glued = [parts[0].plus(context), parts[1].plus(context, merged)]
            if len(local.items_of(local.instance_of(problem, glued[0]))) <= 11:
                optima = [local.optimum(local.instance_of(problem, part, colors)) for part in glued]
                assert offset(*optima) in (result.offset, (True, True)), (before, after, merged, context)
    assert result.status != "unknown" or problem not in ALWAYS_DECIDED, (before, after, merged)
    return result.status


@pytest.mark.parametrize("problem", local.ALL)
@pytest.mark.parametrize("pairs", [6, pytest.param(1000 if LONG else 100, marks=pytest.mark.slow)])
def test_verdicts_on_random_pairs_are_right(problem, pairs):
    random = Random(pairs)
    statuses = Counter(try_a_pair(problem, random) for _ in range(pairs))
    print(problem.name, dict(statuses))
    assert pairs < 100 or (statuses["proved"] and statuses["counterexample"])


def test_one_leaf_equals_two_although_their_tables_differ():
    one, two = (VertexCover(Graph(["a", *leaves], [("a", v) for v in leaves]), None) for leaves in ("x", "xy"))
    result = replace(one, two, "a")
    assert (result.status, result.offset, result.assumes, result.contexts) == ("proved", 0, [], [])


@pytest.mark.parametrize(
    ("problem", "change"),
    [(VertexCover, -1), (IndependentSet, -1), (MaxCut, -2), (FeedbackVertexSet, 0), (local.OddCycleTransversal, 0)],
)
def test_a_path_of_three_edges_is_one_edge(problem, change):
    assert replace(problem(PATH, None), problem(EDGE, None), "ab").offset == change
    assert replace(problem(EDGE, None), problem(PATH, None), "ab", certify=True).offset == -change


def test_for_domination_a_path_of_four_edges_is_one():
    longer = Graph("axyzb", ["ax", "xy", "yz", "zb"])
    assert replace(DominatingSet(longer, None), DominatingSet(EDGE, None), "ab").offset == -1
    wrong = replace(DominatingSet(PATH, None), DominatingSet(EDGE, None), "ab")
    assert [(context.before, context.after) for context in wrong.contexts] == [(2, 1), (2, 2)]
    assert all(context.confirmed_by == ["sat", "search"] for context in wrong.contexts)
    with pytest.raises(AssertionError, match="counterexample"):
        assert wrong


def test_folding_merges_two_terminals():
    path = Graph("avb", ["av", "vb"])
    result = replace(VertexCover(path, None), VertexCover(Graph("a"), None), "ab", merge=["ab"])
    assert (result.offset, result.assumes) == (-1, ["the context has no edge between two terminals that are merged"])
    assert replace(DominatingSet(path, None), DominatingSet(Graph("a"), None), "ab", merge=["ab"]).contexts


def test_a_verdict_says_where_a_doubled_edge_would_matter():
    bypass = replace(FeedbackVertexSet(PATH, None), FeedbackVertexSet(EDGE, None), "ab")
    assert bypass.assumes == ["the context repeats no edge that a piece has between two terminals"]
    shorter = replace(FeedbackVertexSet(PATH, None), FeedbackVertexSet(Graph("axb", ["ax", "xb"]), None), "ab")
    assert (shorter.status, shorter.assumes) == ("proved", [])
    assert "non-edges" in replace(Clique(PATH, None), Clique(PATH, None), "ab").assumes[0]


def test_merging_may_double_an_edge_between_terminals():
    diamond = FeedbackVertexSet(Graph("abcxy", ["ax", "ay", "bx", "by", "xy", "ac"]), None)
    result = replace(diamond, FeedbackVertexSet(Graph("ac", ["ac"]), None), "abc", merge=["ab"])
    assert (
        "the context repeats no edge that a piece has between two terminals, before or after merging" in result.assumes
    )


def test_a_second_statement_of_the_problem_is_tried_and_assumed():
    class Doubled(VertexCover):
        def objective_value(self, certificate):
            return 2 * len(certificate)

    class Stricter(VertexCover):
        local = VertexCover.local

        def check(self, certificate):
            return len(certificate) < self.graph.order or self.graph.order < 4

    for problem in (Doubled, Stricter):
        with pytest.raises(ModelError, match="disagree"):
            replace(problem(PATH, None), problem(Graph("axyb", ["ax", "ay", "xb", "yb"]), None), "axyb")
    assert replace(Stricter(EDGE, None), Stricter(EDGE, None), "ab").assumes == [
        "`check` of Stricter agrees with its `local`"
    ]


def test_without_colours_there_is_no_row():
    assert replace(Coloring(PATH, 0), Coloring(EDGE, 0), "ab").status == "proved"


def test_many_copies_of_a_clause_are_told_from_one_more():
    before, after = (MaxTwoSat(Formula(1, [[1]] * count)) for count in (100, 101))
    assert replace(before, after, [1]).status == "counterexample"


def test_directed_cycles_with_merged_terminals_are_never_proved():
    before, after = FeedbackArcSet(Digraph("ab", ["ab"]), None), FeedbackArcSet(Digraph("a"), None)
    assert replace(before, after, "ab", merge=["ab"]).status != "proved"


@pytest.mark.parametrize("colors", [4, 5, 6])
def test_a_palette_of_any_size_is_found(colors):
    inner = list(range(colors - 1))
    equal = Graph(["a", "b", *inner], [*combinations(inner, 2), *((t, v) for t in "ab" for v in inner)])
    for before, after in [(equal, Graph("ab")), (EDGE, Graph("ab"))]:
        (context,) = replace(Coloring(before, colors), Coloring(after, colors), "ab").contexts
        assert (context.before, context.after) == (None, 0)


def test_heavy_paths_read_a_row_behind_heavy_edges():
    triangle = Graph("abc", ["ab", "bc", "ac"])
    before, after = (MaxCut(triangle, {("a", "b"): 900, ("b", "c"): 900, ("a", "c"): w}) for w in (0, 1))
    assert [context.after - context.before for context in replace(before, after, "abc").contexts] == [0, 1]


def test_a_time_limit_gives_unknown():
    result = replace(VertexCover(PATH, None), VertexCover(EDGE, None), "ab", time_limit=0)
    assert (result.status, result.offset, result.note) == ("unknown", None, "time ran out")


@pytest.mark.parametrize(
    ("before", "after", "terminals", "merge", "cause"),
    [
        (VertexCover(PATH, None), IndependentSet(EDGE, None), "ab", [], "one problem"),
        (VertexCover(PATH, None), VertexCover(EDGE, None), "ax", [], "'x' is missing from the second piece"),
        (VertexCover(PATH, None), VertexCover(EDGE, None), "ab", ["ab"], "the second piece must not have it"),
        (VertexCover(PATH, None), VertexCover(EDGE, None), "ab", ["ax"], "only terminals can be merged"),
        (VertexCover(PATH, None), VertexCover(EDGE, None), "ab", ["a"], "two or more"),
        (VertexCover(PATH, None), VertexCover(EDGE, None), "abx", ["ab", "xb"], "at most one"),
        (Coloring(PATH, 2), Coloring(EDGE, 3), "ab", [], "same number of colours"),
        (Sat(Formula(2)), Sat(Formula(2, [[2]])), [1, 2], [[1, 2]], "must not have it"),
        (SetCover("u", {"A": "u"}, None), SetCover("", {"A": ""}, None), "Au", ["Au"], "a set cannot be merged"),
    ],
)
def test_pieces_that_do_not_fit_are_refused(before, after, terminals, merge, cause):
    with pytest.raises(InputError, match=cause):
        replace(before, after, terminals, merge=merge)
