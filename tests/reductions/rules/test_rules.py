"""Rules: what they match, how they name vertices, and what they cannot do."""

import gc
import os
import pickle
import random
from collections import Counter
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import count

import pytest

import reductions
from problems import (
    Clique,
    Gadget,
    Graph,
    InputError,
    Instance,
    LimitError,
    Membership,
    MulticoloredClique,
    Problem,
    SetCover,
    SteinerTree,
    SubsetSum,
    edge,
    limits,
)
from problems.vertices import Absent
from reductions import Reduction, Rules
from reductions.rules.asking import KeepsState, one_batch
from verify import prove
from verify.loading.user_code import UserCode

PATH = Clique(Graph("abc", ["ab", "bc"]), 2)
COLORED = MulticoloredClique(["ab", "", "c"], ["ac"])
SETS = SetCover("ab", {"a": "a", "Y": "ab"}, 1)
SEEN = []


def rules_of(problem=Clique, question=lambda: (None, 1), **kinds):
    rules = Rules(problem)
    rules.question(question)
    for kind, rule in kinds.items():
        getattr(rules, kind)(rule)
    return rules


def written(image):
    return [(str(e.child), "".join(sorted(map(str, e.parents))), e.score) for e in image.entries]


@pytest.mark.parametrize(
    ("source", "kind", "rule", "entries", "reasons"),
    [
        (PATH, "once", lambda s, n, size: s.set("z", (), n + size), [("z", "", 5)], ()),
        (PATH, "for_each_vertex", lambda s, v: s.set(v, {"z"}, 1), [(v, "z", 1) for v in "abc"], ()),
        (PATH, "for_each_edge", lambda s, u, v: s.set(v, {u}, 1), [("b", "a", 1), ("c", "b", 1)], (edge("b", "c"),)),
        (PATH, "for_each_non_edge", lambda s, u, v: s.set(v, {u}, 1), [("c", "a", 1)], (Absent(edge("a", "c")),)),
        (
            PATH,
            "for_each_edge",
            lambda s, u, v, number: s.set(f"e{number}", {u}, 2),
            [("e1", "a", 2), ("e2", "b", 2)],
            0,
        ),
        (COLORED, "for_each_non_edge", lambda s, u, v, color: s.set(v, {u}, color[v]), [("c", "b", 3)], 0),
        (
            COLORED,
            "for_each_vertex",
            lambda s, v, classmates, colors: s.set(v, classmates, colors),
            [("a", "b", 3), ("b", "a", 3), ("c", "", 3)],
            (),
        ),
        (SETS, "for_each_element", lambda s, u, set_count: s.set(u, (), set_count), [("a", "", 2), ("b", "", 2)], ()),
        (
            SETS,
            "for_each_set",
            lambda s, X, budget: s.set(Gadget("v", X), (), budget),
            [("v_a", "", 1), ("v_Y", "", 1)],
            (),
        ),
        (
            SETS,
            "for_each_membership",
            lambda s, u, X: s.set(u, {Gadget("v", X)}, 1),
            [("a", "v_a", 1), ("a", "v_Y", 1), ("b", "v_Y", 1)],
            (Membership("b", "Y"),),
        ),
    ],
)
def test_each_kind_of_rule(source, kind, rule, entries, reasons):
    image = rules_of(type(source), **{kind: rule})(source)
    assert written(image) == entries
    assert reasons in (0, image.entries[-1].because)


@pytest.mark.parametrize(("order", "cliques"), [(0, [""]), (1, list("abc")), ("size", ["ab", "bc"]), (3, [])])
def test_cliques(order, cliques):
    rules = rules_of()
    rules.for_each_clique(order)(lambda scores, clique: scores.set("z", clique, 1))
    assert written(rules(PATH)) == [("z", clique, 1) for clique in cliques]


@pytest.mark.parametrize(
    ("source", "kind", "parents"),
    [
        (PATH, "for_each_vertex", ["p_b", "p_ap_c", "p_b"]),
        (SETS, "for_each_element", ["p_Yp_a", "p_Y"]),
        (SETS, "for_each_set", ["p_a", "p_ap_b"]),
    ],
)
def test_a_parent_per_fact(source, kind, parents):
    def own(scores, v):
        scores.set(Gadget("c", v), (), 1)

    rules = rules_of(type(source), **{kind: own})
    rules.parent_per_fact(of=own)(lambda v, u: Gadget("p", u))
    image = rules(source)
    assert [entry[1] for entry in written(image)] == parents
    assert all(entry.switched.keys() == entry.parents for entry in image.entries)


def test_the_highest_score_counts_and_zero_only_adds_vertices():
    def rule(scores, u, v, size):
        scores.set("z", (), 1), scores.set("z", (), size), scores.set("z", (), 1), scores.set("y", {u}, 0)

    image = rules_of(for_each_edge=rule)(PATH)
    assert (image.vertices, image.scores["z"], image.scores["y"]) == (tuple("abczy"), {frozenset(): 2}, {})
    assert {entry.score for entry in image.entries} == {2}


@pytest.mark.parametrize(
    "names", ["abc", [1, 2, 3], ["hub", Gadget("g", "hub"), "g_hub"], [1, 11, 111], [(0, 1), 1, 0]]
)
def test_the_image_does_not_depend_on_what_the_vertices_are_called(names):
    def rule(scores, u, v, number):
        scores.set(f"{u}{v}", {u, "hub", Gadget("g", u), Gadget("g", 1), Gadget("g", number), (0, v)}, 1)

    image = rules_of(for_each_edge=rule)(Clique(Graph(names, [names[:2], names[::2], names[1:]]), 2))
    assert image.vertices[:3] == tuple(names)
    assert len(image.vertices) == 3 + 3 + 1 + 2 + 1 + 3 + 2
    assert [len(entry.parents) for entry in image.entries] == [6] * 3


def test_a_set_and_an_element_of_one_name_stay_apart():
    image = rules_of(SetCover, for_each_membership=lambda scores, u, X: scores.set(u, {X}, 1))(SETS)
    assert image.vertices == ("a", "b", Gadget("a"), "Y")


def test_the_question_its_degenerate_case_and_variants():
    rules = rules_of(question=lambda n, m, size, kind: (f"{kind}:edgeless+{size}v", 10 * n + m)).given(kind="moral")
    rules.degenerate(n=3, size=5, threshold=7)
    assert rules(PATH) == Instance({v: {} for v in "abc"}, "moral:edgeless+2v", 32)
    odd = Clique(PATH.graph, 5)
    assert rules(odd).threshold == 7
    assert rules.amended(lambda threshold, n: (None, threshold + n))(odd).threshold == 10
    assert rules.replacing(**{"<lambda>": lambda: (None, 4)})(PATH).threshold == 4
    assert rules(PATH).threshold == 32


def test_a_rule_is_called_for_a_kind_of_match_and_not_for_each(capsys):
    rules = rules_of(for_each_edge=lambda scores, u, v: print("called") or scores.set(v, {u}, 1))
    for n, calls in ((30, 2), (3, 1), (30, 1)):
        assert len(rules(Clique(Graph(range(n), [(0, v) for v in range(1, n)]), 2)).entries) == n - 1
        assert capsys.readouterr().out.count("called") == calls


class Tally:
    total = 0


def stateful_rules():
    degrees, numbers, tally, total, first = Counter(), count(), Tally(), 0, []

    ones = (1 for _ in count())

    def closure(scores, u, v):
        nonlocal total
        total += 1

    def attribute(scores, u, v):
        tally.total += 1

    def of_the_class(scores, u, v):
        Tally.total += 1

    def helper(v):
        SEEN.append(v)

    def keeps_the_first(scores, u, v):
        first[:] = first or [u]

    yield from (closure, attribute, of_the_class, keeps_the_first)
    yield lambda scores, u, v: degrees.update((u, v))
    yield lambda scores, u, v: helper(u)
    yield lambda scores, u, v: scores.set(v, {u}, 1 + (next(numbers) > 99))
    yield lambda scores, u, v: scores.set(v, {u}, next(ones))
    yield lambda scores, u, v, seen=[]: seen.append(u)
    yield lambda scores, u, v: scores.add(Gadget("e", next(numbers)))
    yield lambda scores, u, v: scores.set(v, {u}, 1 + (random.random() > 2))


@pytest.mark.parametrize("rule", list(stateful_rules()))
def test_state_is_noticed(rule):
    with pytest.raises(KeepsState, match="keeps state between calls"):
        prove(Reduction("stateful", Clique, Instance, rules_of(for_each_edge=rule)), 6, 3)


def test_a_question_that_keeps_state_is_noticed():
    with pytest.raises(KeepsState, match="it changes SEEN"):
        rules_of(question=lambda: SEEN.append(0) or (None, 1))(PATH)


def test_a_change_from_outside_is_followed_wherever_it_is_made(monkeypatch):
    def bonus():
        return int(os.getenv("BONUS", "1"))

    rules = rules_of(question=lambda: (None, bonus()), for_each_edge=lambda scores, u, v: scores.set(v, {u}, bonus()))
    assert (rules(PATH).entries[0].score, rules(PATH).threshold) == (1, 1)
    monkeypatch.setenv("BONUS", "5")
    assert (rules(PATH).entries[0].score, rules(PATH).threshold) == (5, 5)


@dataclass(frozen=True)
class Node:
    of: object


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (lambda scores, u, v, graph: None, "asks for `graph`, but can have size, n, number"),
        (lambda scores, u, v, m: None, "asks for `m`"),
        (lambda scores, u, v, color=None: None, "asks for `color`"),
        (lambda scores, e: None, "must start with 3 arguments"),
        (lambda scores, u, v: scores.add(min(u, v)), "`v` stands for any name"),
        (lambda scores, u, v, number: scores.add(number + 1), "`number` stands for any name"),
        (lambda scores, u, v, number: scores.add(f"{number:03d}"), "`number` stands for any name"),
        (lambda scores, u, v: scores.add(str([str(u)])), "quoted text of a placeholder"),
        (lambda scores, e, number: None, "must start with 3 arguments of its own"),
        (lambda scores, u, v: scores.add(Node(u)), "names a vertex by a Node"),
        (lambda scores, u, v: scores.set(u, {u}, 1), "vertex 'u' is its own parent"),
        (lambda scores, u, v: scores.set(u, v, 1), "put braces"),
        (lambda scores, u, v: scores.set(u, Gadget("x"), 1), "put braces"),
        (lambda scores, u, v: scores.set(u, {v}, -1), "a score of vertex 'u'"),
        (lambda scores, u, v: {u: 1}, "return nothing"),
    ],
)
def test_a_mistake_in_a_rule_is_named(rule, message):
    with pytest.raises(InputError, match=message):
        Reduction("wrong", Clique, Instance, rules_of(for_each_edge=rule))(PATH)


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda: Rules(SubsetSum), "not from subset-sum"),
        (lambda: Rules(Clique)(PATH), "no @rules.question"),
        (lambda: Rules(Clique).for_each_set(print), "has no set to match"),
        (lambda: Rules(Clique).for_each_clique(print), "needs the cliques' order"),
        (lambda: Rules(Clique).parent_per_fact(of=print), "needs an earlier rule"),
        (lambda: Rules(Clique).degenerate(n=0, m=0, threshold=1), "gives n, and may give"),
        (lambda: Rules(Clique).degenerate(size=0, threshold=1), "gives n, and may give"),
        (lambda: Rules(Clique).degenerate(n=-1, threshold=1), "n of a degenerate case"),
        (lambda: type("Shortcut", (Rules,), {}), "cannot be subclassed"),
        (lambda: Rules(Clique).given(n=3), "comes from the instance"),
        (lambda: rules_of().replacing(gone=print), "no rule gone"),
        (lambda: rules_of().question(print), "a question already"),
        (lambda: rules_of(question=lambda: 1)(PATH), "the constraint and the threshold"),
        (lambda: Reduction("other", SetCover, Instance, rules_of()), "start from clique"),
    ],
)
def test_a_mistake_in_declaring_is_named(declare, message):
    with pytest.raises(InputError, match=message):
        declare()


def test_two_facts_cannot_switch_one_parent():
    def own(scores, v):
        scores.set(v, (), 1)

    rules = rules_of(for_each_vertex=own)
    rules.parent_per_fact(of=own)(lambda v, u: Gadget("p", v))
    with pytest.raises(InputError, match="must be made of `u`"):
        rules(PATH)


def test_the_construction_limit_stops_many_matches_and_one_large_rule():
    rules = rules_of(for_each_non_edge=lambda scores, u, v: scores.set(v, {u}, 1))
    with limits(construction=1000):
        with pytest.raises(LimitError):
            rules(Clique(Graph(range(100)), 2))
        with pytest.raises(LimitError):
            reductions.get("multicolored-clique")(MulticoloredClique([[]] * 10**5))


def test_use_changes_neither_the_digest_nor_a_pickled_copy():
    rules = reductions.get("clique").construct.given()
    before = UserCode(rules).digest
    assert pickle.loads(pickle.dumps(rules))(PATH) == rules(PATH) == pickle.loads(pickle.dumps(rules))(PATH)
    assert UserCode(rules).digest == before


def test_the_whole_table_has_every_entry_of_any_image_under_names_that_no_source_has():
    rules = rules_of(
        for_each_edge=lambda scores, u, v: scores.set("a", {u}, 2),
        for_each_non_edge=lambda scores, u, v: scores.set("a", {u}, 1),
    )
    entries = rules.outline().whole(Clique(Graph("ab", ["ab"]), 2)).entries
    assert [(e.score, e.because) for e in entries] == [(2, (edge("a", "b"),)), (1, (Absent(edge("a", "b")),))]
    assert not isinstance(entries[0].child, str | Gadget)


def test_without_the_sources_vertices_only_those_that_are_mentioned_stay_and_keep_their_names():
    rules = Rules(Clique, keep_vertices=False)
    rules.question(lambda: (None, 0))
    rules.once(lambda scores: scores.add("c", "b"))
    rules.for_each_non_edge(lambda scores, u, v: scores.add(v))
    assert rules(PATH).vertices == (Gadget("c"), Gadget("b"), "c")


def test_facts_are_counted_and_non_edges_join_two_classes():
    assert rules_of(SetCover, lambda m: (None, m))(SETS).threshold == 3
    rules = rules_of(MulticoloredClique, for_each_non_edge=lambda scores, u, v: scores.set(v, {u}, 1))
    assert written(rules(MulticoloredClique(["ab", "cd", "e"], ["ac", "ad", "bd", "be"]))) == [
        ("e", "a", 1),
        ("c", "b", 1),
        ("e", "c", 1),
        ("e", "d", 1),
    ]


@pytest.mark.parametrize(("room", "fits"), [(12, True), (11, False)])
def test_the_limit_counts_vertices_entries_and_parents(room, fits):
    def lone(scores, v):
        scores.set("y", (), 1)

    rules = rules_of(for_each_vertex=lone)
    rules.parent_per_fact(of=lone)(lambda v, u: u)
    rules.once(lambda scores: scores.add("z"))
    with limits(construction=room), nullcontext() if fits else pytest.raises(LimitError):
        assert len(rules(PATH).entries) == 3


@pytest.mark.parametrize("is_enabled", [True, False])
def test_garbage_collection_is_left_as_it_was(is_enabled):
    (gc.enable if is_enabled else gc.disable)()
    try:
        rules_of()(PATH)
        assert gc.isenabled() == is_enabled
    finally:
        gc.enable()


def test_every_rule_means_the_same_vertex_by_a_set_and_another_by_an_element():
    def of_set(scores, X):
        scores.set("s", {Gadget("g", X)}, 1)

    def of_element(scores, u):
        scores.set("e", {Gadget("g", u)}, 1)

    rules = rules_of(SetCover, for_each_set=of_set, for_each_element=of_element)
    rules.for_each_membership(lambda scores, u, X: scores.add(Gadget("g", X), Gadget("g", u), Gadget("p", u, X)))
    rules.parent_per_fact(of=of_set)(lambda X, u: Gadget("p", u, X))
    rules.parent_per_fact(of=of_element)(lambda u, X: Gadget("p", u, X))
    assert len(rules(SETS).vertices) == 2 + 2 + 4 + 3


def test_each_colour_gets_its_own_pattern_even_after_an_empty_one():
    def rule(scores, v, color, n):
        if color[v] > 1:
            scores.set(v, (), n * color[v])

    image = rules_of(MulticoloredClique, for_each_vertex=rule)(MulticoloredClique("abc"))
    assert written(image) == [("b", "", 6), ("c", "", 9)]


def test_classmates_inside_names_and_a_number_that_nothing_uses():
    rules = rules_of(
        MulticoloredClique, for_each_vertex=lambda s, v, classmates: s.add(*(Gadget("m", u) for u in classmates))
    )
    rules.for_each_vertex(lambda scores, v, number, color: None)
    assert rules(COLORED).vertices[3:] == (Gadget("m", "b"), Gadget("m", "a"))


def test_a_clique_exists_because_of_its_edges_and_a_coloured_pair_is_a_non_edge_of_the_whole():
    rules = rules_of()
    rules.for_each_clique(3)(lambda scores, clique: scores.set("z", (), 1))
    assert rules(Clique(Graph("abc", ["ab", "ac", "bc"]), 2)).entries[0].because == tuple(
        map(frozenset, ["ab", "ac", "bc"])
    )
    colored = rules_of(MulticoloredClique, for_each_non_edge=lambda scores, u, v: scores.set(v, {u}, 1))
    assert len(colored.outline().whole(MulticoloredClique("ab", ["ab"])).entries) == 1
    sets = rules_of(SetCover, once=lambda scores: scores.add("z"))
    assert "z" not in sets.outline().whole(SETS)


def test_switched_parents_count_for_each_entry():
    def both(scores, v):
        scores.set("y", (), 1), scores.set("z", (), 1)

    rules = rules_of(for_each_vertex=both)
    rules.parent_per_fact(of=both)(lambda v, u: u)
    with limits(construction=18), pytest.raises(LimitError):
        rules(PATH)


def test_an_entrys_own_parents_count_for_each_match():
    with limits(construction=3 + 2 * 2 - 1), pytest.raises(LimitError):
        rules_of(for_each_edge=lambda scores, u, v: scores.set(v, {u}, 1))(PATH)


@pytest.mark.parametrize("problem", [3, int, Problem, SteinerTree])
def test_what_rules_cannot_start_from(problem):
    with pytest.raises(InputError, match="rules start from"):
        Rules(problem)


def test_no_name_of_the_source_is_taken_for_a_set_or_a_number():
    rules = rules_of(SetCover, for_each_set=lambda scores, X: scores.add(X))
    assert rules(SetCover([("Y",)], {"Y": []}, 1)).vertices == (("Y",), "Y")
    rules = rules_of(for_each_vertex=lambda scores, v, number: scores.add(number))
    assert len(rules(Clique(Graph(["a", (frozenset("a"),)]), 1)).vertices) == 4


def test_an_edit_between_two_batches_is_seen():
    score = [1]
    rules = rules_of(for_each_edge=lambda scores, u, v: scores.set(v, {u}, score[0]))
    for score[0] in (1, 2):
        with one_batch():
            assert written(rules(PATH)) == written(rules(PATH)) == [("b", "a", score[0]), ("c", "b", score[0])]


def stars(order, graph, size=1):
    """Each star's number and vertices."""
    rules = rules_of()

    @rules.for_each_star(order)
    def rule(scores, star, number):
        scores.set(f"{number}" + "".join(f" {v}" for v in star), (), 1)

    return [entry.child for entry in rules(Clique(graph, size)).entries]


def test_a_star_is_a_centre_and_then_neighbours_in_the_graphs_order():
    claw = Graph("zayx", ["ax", "ay", "az"])
    assert stars(3, claw) == ["1 a z y", "2 a z x", "3 a y x"]
    rules = rules_of()
    rules.for_each_star(3)(lambda scores, star, number: scores.add(number))
    assert rules(Clique(Graph("abc", ["ab", "bc", "ac"]), 1)).vertices == ("a", "b", "c", 1, 2, 3)
    assert (stars(0, claw), stars(1, Graph("ab"))) == (["1"], ["1 a", "2 b"])
    assert stars("size", claw, 10**20) == stars(3, Graph("ab", ["ab"])) == []
    with pytest.raises(LimitError, match="the number of stars with 20 leaves"):
        stars(21, Graph(range(60), [(0, v) for v in range(1, 60)]))


def test_numbers_tell_stars_apart_and_agree_between_rules():
    rules = rules_of(for_each_vertex=lambda scores, v, number: scores.add(("g", number)))
    rules.for_each_star(1)(lambda scores, star, number: scores.add(("g", number)))
    rules.for_each_star(2)(lambda scores, star, number: scores.add(("h", number)))
    assert rules(Clique(Graph("ab", ["ab"]), 1)).vertices == ("a", "b", ("g", 1), ("g", 2), ("h", 1), ("h", 2))


@pytest.mark.parametrize("ends", ["ab", ["a", ("a",)]])
def test_the_number_of_an_edge_is_not_that_of_a_star(ends):
    rules = rules_of(for_each_edge=lambda scores, u, v, number: scores.add(("g", number)))
    rules.for_each_star(2)(lambda scores, star, number: scores.add(("g", number)))
    assert len(rules(Clique(Graph(ends, [ends]), 1)).vertices) == 2 + 1 + 2


def test_the_empty_match_may_ask_for_its_number_and_not_use_it():
    rules = rules_of()
    rules.for_each_clique(0)(lambda scores, clique, number: scores.add("z"))
    assert rules(PATH).vertices == tuple("abcz")


def test_a_parent_per_fact_cannot_extend_a_function_that_is_two_rules():
    rules = Rules(SetCover)

    @rules.for_each_element
    @rules.for_each_set
    def both(scores, item):
        scores.set(Gadget("g", item), (), 1)

    with pytest.raises(InputError, match="both is declared more than once"):
        rules.parent_per_fact(both)
