"""Rules whose image is a graph, a digraph, a formula, a set system or a QUBO."""

import pickle
from itertools import combinations
from math import comb
from operator import neg

import pytest

import reductions
from problems import (
    Coloring,
    Digraph,
    FeedbackArcSet,
    Formula,
    Gadget,
    Graph,
    HamiltonianPath,
    InputError,
    Instance,
    LimitError,
    MaxCut,
    MaxTwoSat,
    Qubo,
    Sat,
    SetCover,
    SteinerTree,
    SubsetSum,
    ThreeSat,
    VertexCover,
    limits,
)
from reductions import Reduction, Rules
from reductions.forecast import measured
from reductions.rules.budget import Budget, linear_form
from tests.verify.lemma.written import Closure, WeightedCover, clauses, edges, made, members, same, terms

G = Gadget
PATH = VertexCover(Graph("abcz", ["ab", "bc"]), 1)
FORMULA = Sat(Formula(3, [[2, -1], [2, -1], [1, 1, -1]]))


def test_a_graph_keeps_the_vertices_unless_told_not_to():
    assert made(VertexCover, VertexCover, lambda size: size, edge=same)(PATH) == PATH
    assert made(VertexCover, HamiltonianPath, keep=False, edge=same)(PATH).graph.vertices == tuple("abc")


def test_vertices_and_plain_edges_merge_and_weights_add_up():
    def link(graph, u, v):
        edges(graph, (G("x"), G("y")), (G("y"), G("x")), (u, v))
        edges(graph, (u, v), (G("y"), G("z")), weight=2)

    image = made(VertexCover, MaxCut, lambda: 0, keep=False, edge=link)(PATH)
    assert image.weights == {(G("x"), G("y")): 1, (G("y"), G("z")): 4, ("a", "b"): 3, ("b", "c"): 3}
    weighted = made(
        VertexCover,
        WeightedCover,
        lambda: 0,
        edge=lambda g, u, v: g.add_vertex(v, weight=2) or g.add_vertex(u, weight=3),
    )
    assert weighted(PATH).weights == {"a": 3, "b": 5, "c": 2, "z": 1}


def test_a_digraph_keeps_opposite_arcs_apart():
    source = Closure(Digraph("ab", ["ab", "ba"]), 0)
    image = made(
        Closure, FeedbackArcSet, lambda m: m, arc=lambda g, u, v, number: edges(g, (u, v), (v, G("n", number)))
    )(source)
    assert (set(image.graph.arcs), image.size) == ({("a", "b"), ("b", "a"), ("b", G("n", 1)), ("a", G("n", 2))}, 2)


def test_variables_keep_their_numbers_and_new_ones_follow():
    def link(formula, clause, number):
        clauses(formula, [*clause, -G("y", number)], [G("hub"), abs(clause[-1]), -clause[0]])

    assert made(Sat, Sat, clause=link)(FORMULA).formula == Formula(
        7, [[2, -1, -4], [5, 1, -2], [2, -1, -6], [5, 1, -2], [1, 1, -1, -7], [5, 1, -1]]
    )


def test_a_clause_rule_sees_signs_and_repeats_and_nothing_else():
    def link(formula, clause):
        formula.add_clause(
            *(x for x in dict.fromkeys(clause) if x > 0 or -x in clause), *[-1 * clause[0]] * (clause[0] < 0)
        )

    assert made(Sat, Sat, clause=link)(FORMULA).formula.clauses == ((2,), (2,), (1, -1))
    for slip in (lambda f, c: sorted(c), lambda f, c: c[0] > 1, lambda f, c: c[0] + 1, lambda f, c: c[0] * 2):
        with pytest.raises(InputError, match="stands for any name"):
            made(Sat, Sat, clause=slip)(FORMULA)


def test_vertices_are_variables_whatever_they_are_called():
    source = VertexCover(Graph([0, -7, G("q")], [(0, -7)]), 0)
    image = made(VertexCover, MaxTwoSat, lambda m: m, edge=lambda f, u, v: clauses(f, [v, -u], [neg(-v)]))(source)
    assert image == MaxTwoSat(Formula(2, [[1, -2], [1]]), 1)


def test_a_set_and_an_element_may_share_a_name():
    image = made(
        VertexCover,
        SetCover,
        lambda size: size,
        vertex=lambda s, v: members(s, (v, v)),
        edge=lambda s, u, v: members(s, (u, v), (v, u), (u, v)),
    )
    assert image(PATH) == SetCover("abcz", {"a": "ab", "b": "abc", "c": "bc", "z": "z"}, 1)


def test_terms_add_up():
    image = made(
        VertexCover, Qubo, lambda size: -size, edge=lambda q, u, v: terms(q, (u, v, 2), (v, u, 1), (v, v, -1))
    )(PATH)
    assert image == Qubo({("a", "b"): 3, ("b", "b"): -1, ("b", "c"): 3, ("c", "c"): -1}, -1)


def test_the_question_may_ask_for_every_count():
    def question(size, n, m, non_edges, isolated):
        return int(f"{size}{n}{m}{non_edges}{isolated}")

    assert made(VertexCover, VertexCover, question)(PATH).size == 14241
    assert made(Sat, VertexCover, lambda n, m, isolated: 100 * n + 10 * m + isolated)(FORMULA).size == 331
    assert made(VertexCover, Qubo, lambda: None)(PATH).size is None


@pytest.mark.parametrize(
    ("question", "form"),
    [
        (lambda n, m: 2 * (n + 3 * m) - (1 - m) + +n, Budget({"n": 3, "m": 7, "": -1})),
        (lambda n, m: n - n, Budget({})),
        (lambda n, m: sum([n, m * 2]), Budget({"n": 1, "m": 2})),
        (lambda n, m: max(n - m, 0), Budget({"n": 1, "m": -1}, True)),
        (lambda n, m: max(0, n - m), Budget({"n": 1, "m": -1}, True)),
        (lambda n, m: 0 if m >= n else n - m, Budget({"n": 1, "m": -1}, True)),
        *(
            (question, None)
            for question in [
                lambda n, m: n * m,
                lambda n, m: comb(n, 2),
                lambda n, m: n // 1,
                lambda n, m: n * 0.5,
                lambda n, m: n + 0.5,
                lambda n, m: min(n - m, 0),
                lambda n, m: max(n, 1),
                lambda n, m: max(max(n, 0), 0),
                lambda n, m: 1 if n > 5 else 2,
                lambda n, m: 1 if n == 0 else n,
                lambda n, m: n or 1,
                lambda n, m: {7: 0}.get(n, n),
                lambda n, m: len(str(n)),
                lambda n, m: None,
            ]
        ),
    ],
)
def test_a_question_is_read_symbolically(question, form):
    assert linear_form(question, ["n", "m"]) == form


def test_a_question_that_catches_the_refusal_is_not_linear():
    def question(n):
        try:
            return n + (n == 5)
        except TypeError:
            return n

    assert linear_form(question, ["n"]) is None


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: made(VertexCover, VertexCover, lambda: 0, vertex=lambda g, v: same(g, v, v))(PATH), "self-loop"),
        (lambda: made(VertexCover, VertexCover, lambda: -1)(PATH), "must not be negative"),
        (
            lambda: made(VertexCover, VertexCover, lambda: 0, edge=lambda g, u, v: g.add_edge(u, v, weight=1))(PATH),
            "no edge has one",
        ),
        (
            lambda: made(VertexCover, MaxCut, lambda: 0, vertex=lambda g, v: g.add_vertex(v, weight=1))(PATH),
            "no vertex has one",
        ),
        (
            lambda: made(VertexCover, MaxCut, lambda: 0, edge=lambda g, u, v: g.add_edge(u, v, weight=-1))(PATH),
            "weights must not be negative",
        ),
        (lambda: made(VertexCover, Qubo, lambda: 0, edge=lambda q, u, v: q.add_term(u, v, 0.5))(PATH), "a coefficient"),
        (lambda: made(Sat, Sat, clause=lambda f, c: f.add_clause(c))(FORMULA), r"write add_clause\(\*literals\)"),
        (lambda: made(Sat, Sat, once=lambda f: f.add_clause(1))(FORMULA), "is no literal"),
        (lambda: made(Sat, ThreeSat, clause=lambda f, c: f.add_clause(*c))(FORMULA), "clause 1 has 2 literals"),
        (lambda: made(Sat, Coloring), "gives the parameter of coloring"),
        (lambda: made(Sat, Sat, lambda: 0), "leave out the question"),
        (lambda: made(Sat, VertexCover, lambda non_edges: 0), "asks for `non_edges`"),
        (lambda: Rules(Sat, to=Sat).for_each_edge(same), "has no edge to match"),
        (lambda: Rules(Sat, to=SubsetSum), "cannot build an instance of subset-sum"),
        (lambda: Rules(Sat, to=SteinerTree), "has the field terminals"),
        (lambda: Rules(Sat, to="sat"), "subclass of Problem"),
        (lambda: Rules(VertexCover, to=Sat).degenerate(n=0, threshold=1), "for rules to BNSL"),
        (lambda: Reduction("r", VertexCover, VertexCover, Rules(VertexCover)), r"write Rules\(..., to=VertexCover\)"),
    ],
)
def test_a_mistake_is_named(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


def test_rules_from_a_formula_can_lead_to_a_network():
    rules = Rules(Sat)
    rules.for_each_variable(lambda scores, x: scores.set(x, {-x}, 1))
    rules.question(lambda n: (None, n))
    assert Reduction("r", Sat, Instance, rules)(Sat(Formula(1))).scores == {1: {frozenset([-1]): 1}, -1: {}}


def test_a_negated_gadget_is_a_name_of_its_own():
    x = G("x", 1)
    assert (neg(-x), str(-x), repr(-x), -x == G("¬x", 1)) == (x, "¬x_1", "-Gadget('x', 1)", False)
    assert pickle.loads(pickle.dumps(-x)) == -x


@pytest.mark.parametrize("reduction", [r for r in reductions.CLASSIC if getattr(r.construct, "can_forecast", False)])
def test_a_forecast_of_shipped_rules_is_exact(reduction):
    source = reduction.source(Graph(range(7), [*combinations(range(4), 2), (4, 5)]), 2)
    assert reduction.construct.counts(measured(source))[:4] == measured(reduction(source))[:4]


def test_a_large_image_is_refused():
    formula = ThreeSat(Formula(3, [[1, 2, 3]] * 100))
    for name in ("3-sat-to-vertex-cover", "3-sat-to-max-2-sat"):
        with limits(construction=500), pytest.raises(LimitError, match="construction limit"):
            reductions.get(name)(formula)
    with pytest.raises(LimitError, match="forecast"):
        reductions.get("clique-to-independent-set")(reductions.get("clique").source(Graph(range(10_000)), 1))
