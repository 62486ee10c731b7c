"""What may be declared, what each rule may ask for, and what variants and `prove` get to see."""

from functools import partial

import pytest

from problems import Clique, Gadget, Graph, InputError, Instance, LimitError, MulticoloredClique, SetCover, limits
from reductions import Rules
from reductions.forecast import Counts
from reductions.rules.declaring import Amendment

PATH = Clique(Graph("abc", ["ab", "bc"]), 2)
NAMES = ["n", "m", "size", "budget", "set_count", "colors", "color", "number", "classmates"]
NAMES += ["constraint", "threshold", "network_size"]


def rules_of(problem=Clique, question=lambda: (None, 1), **options):
    rules = Rules(problem, **options)
    rules.question(question)
    return rules


def own(scores, v):
    scores.set(v, (), 1)


def follows(scores, u, v):
    scores.set(v, {u}, 1)


def declared(rules, word, rule):
    if word == "amended":
        return rules.amended(rule)
    if word == "question":
        return rules_of(rules.problem, rule)
    if word == "parent_per_fact":
        rules.parent_per_fact(rules.for_each_vertex(own))(rule)
    else:
        getattr(rules, word)(rule)
    return rules


@pytest.mark.parametrize(
    ("problem", "word", "leading", "offered"),
    [
        (Clique, "question", "", "n m size"),
        (Clique, "amended", "", "n m size constraint threshold network_size"),
        (Clique, "once", "s,", "n size"),
        (Clique, "for_each_vertex", "s, v,", "n size number"),
        (Clique, "parent_per_fact", "v, u,", "n size"),
        (SetCover, "for_each_set", "s, X,", "n budget set_count number"),
        (MulticoloredClique, "once", "s,", "n colors"),
        (MulticoloredClique, "for_each_vertex", "s, v,", "n colors color number classmates"),
        (MulticoloredClique, "for_each_edge", "s, u, v,", "n colors color number"),
        (MulticoloredClique, "parent_per_fact", "v, u,", "n colors color"),
    ],
)
def test_what_each_kind_of_rule_may_ask_for(problem, word, leading, offered):
    def may_ask(name):
        try:
            declared(rules_of(problem), word, eval(f"lambda {leading} {name}: None")).outline()
        except InputError:
            return False
        return True

    assert list(filter(may_ask, NAMES)) == offered.split()


@pytest.mark.parametrize("name", [name for name in NAMES if name != "budget"])
def test_a_name_of_the_toolkits_is_neither_a_constant_nor_part_of_a_match(name):
    with pytest.raises(InputError, match="cannot be given"):
        Rules(Clique).given(**{name: 1})
    with pytest.raises(InputError, match="must start with 2 arguments of its own"):
        declared(rules_of(), "for_each_vertex", eval(f"lambda scores, {name}: None")).require_complete()


@pytest.mark.parametrize(
    ("word", "rule", "wanted"),
    [
        ("once", lambda *, scores: None, "what it writes into$"),
        ("for_each_vertex", lambda scores, *v: None, "what it writes into, and its match$"),
        ("parent_per_fact", lambda v: None, "its two ends$"),
    ],
)
def test_a_rule_takes_its_match_by_position(word, rule, wanted):
    with pytest.raises(InputError, match=wanted):
        declared(rules_of(), word, rule)(PATH)


def test_a_rule_may_have_defaults_and_constants():
    rules = rules_of()
    rules.once(lambda scores, /, x, y, z=100: scores.set("z", (), x + y + z))
    assert rules.given(x=1, y=1).given(y=10)(PATH).entries[0].score == 111


@pytest.mark.parametrize("order", [-1, True, 2.0, "m"])
def test_an_order_is_a_natural_number_or_a_size(order):
    with pytest.raises(InputError, match="needs the stars' order"):
        Rules(Clique).for_each_star(order)


def test_declaring_gives_the_function_back_and_each_rule_a_name_of_its_own():
    rules = Rules(Clique)
    assert (rules.question(question := lambda: (None, 1)), rules.for_each_edge(follows)) == (question, follows)
    rules.for_each_non_edge(partial(follows))
    rules.for_each_vertex(own)
    assert [rule.name for rule in rules.outline().rules] == ["follows", "follows'", "own"]
    assert len(rules.replacing(follows=lambda scores, u, v: None)(PATH).entries) == 1 + 3


def test_a_rule_that_is_declared_after_a_use_is_checked_too():
    rules = rules_of()
    rules(PATH)
    rules.once(lambda scores, m=1: None)
    with pytest.raises(InputError, match="asks for `m`"):
        rules(PATH)


def test_a_variant_is_checked_afresh():
    rules = rules_of()
    rules(PATH)
    with pytest.raises(InputError, match="asks for `graph`"):
        rules.amended(lambda graph: None)(PATH)


def test_only_a_rule_for_each_item_gains_a_parent_per_fact():
    rules = rules_of()
    of_edges = rules.for_each_edge(follows)
    extension = rules.parent_per_fact(rules.for_each_vertex(own))(lambda v, u: u)
    for rule in (of_edges, extension):
        with pytest.raises(InputError, match="needs an earlier rule"):
            rules.parent_per_fact(rule)


def test_a_parent_per_fact_may_depend_on_the_colours():
    rules = declared(rules_of(MulticoloredClique), "parent_per_fact", lambda v, u, color: u if color[u] == 1 else None)
    assert rules(MulticoloredClique("ab", ["ab"])).scores == {"a": {frozenset(): 1}, "b": {frozenset("a"): 1}}


def test_a_rule_without_entries_gains_no_parents():
    rules = rules_of()
    rules.parent_per_fact(rules.for_each_vertex(lambda scores, v: scores.add(v)))(lambda v, u: Gadget("p", u))
    assert rules(PATH).vertices == ("a", "b", "c")


def test_chained_rules_take_no_further_rule_but_their_copies_do():
    rules = rules_of()
    chained = rules.chained(lambda threshold, network_size: (None, threshold + network_size))
    for declare in (partial(rules.for_each_vertex, own), partial(rules.degenerate, n=0, threshold=1)):
        with pytest.raises(InputError, match="a chain has copied these rules"):
            declare()
    chained.once(lambda scores: scores.add("z"))
    assert chained(PATH).threshold == 1 + 4


def test_an_amendment_is_a_value_and_keeps_the_scores():
    assert len({Amendment(print), Amendment(print)}) == 1
    source = Instance({"a": {}, "b": {("a",): 2}}, None, 5)
    assert Amendment(lambda n, t: ("moral:forest", t + n))(source) == Instance(source.scores, "moral:forest", 7)


@pytest.mark.parametrize("constraint", [None, "moral:forest", Instance({}, "moral:forest").constraint])
def test_an_amendment_gets_the_old_constraint(constraint):
    rules = rules_of(question=lambda: (constraint, 1)).amended(lambda constraint, m: (constraint, m))
    assert rules(PATH) == Instance({v: {} for v in "abc"}, constraint, 2)


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [((3, 1), "a Constraint or its text"), ([None, 1], "must return"), ((None, 1, 1), "must return")],
)
def test_an_amendment_does_not_hide_a_wrong_question(answer, complaint):
    with pytest.raises(InputError, match=complaint):
        rules_of(question=lambda: answer).amended(lambda: (None, 1))(PATH)


def test_the_first_degenerate_case_that_matches_counts():
    rules = rules_of()
    rules.degenerate(n=3, size=1, threshold=5)
    rules.degenerate(n=3, threshold=0)
    assert [rules(Clique(Graph(range(n)), size)).threshold for n, size in ((3, 1), (3, 2), (2, 1))] == [5, 0, 1]
    assert rules.outline().degenerate == [{"n": 3, "size": 1}, {"n": 3}]
    with pytest.raises(InputError, match="threshold of a degenerate case"):
        rules.degenerate(n=0, threshold=-1)


def test_the_outline_has_what_is_common_and_the_question_for_any_number_of_facts():
    rules = rules_of(question=lambda n, m: (None, 10 * n + m))
    rules.for_each_edge(follows)
    rules.for_each_vertex(lambda scores, v: scores.set(Gadget("g", v), (), 1))
    assert [entry.child for entry in rules.outline().common(PATH).entries] == [Gadget("g", v) for v in "abc"]
    assert rules.outline().question(PATH, 7) == Instance({}, None, 37)
    amended = rules.amended(lambda threshold, network_size: (None, threshold + 100 * network_size))
    assert amended.outline().question(PATH, 7).threshold == 637


@pytest.mark.parametrize(("keep_vertices", "kept"), [(True, 5000), (False, 0)])
def test_the_forecast_starts_from_the_sources_counts(keep_vertices, kept):
    rules = rules_of(SetCover, keep_vertices=keep_vertices)
    rules.for_each_set(lambda scores, X, budget: scores.set("z", range(budget), 1))
    assert rules.counts(Counts(n=5000, m=0)) == Counts(kept, 0, 0)
    assert rules.counts(Counts(n=5000, m=0, set_count=2000, parameter=3)) == Counts(kept, 6000, 2000)


def test_an_image_that_is_forecast_to_be_too_large_is_not_built():
    rules = rules_of()
    rules.for_each_non_edge(follows)
    with limits(construction=1000), pytest.raises(LimitError, match="forecast"):
        rules(Clique(Graph(range(100)), 2))
