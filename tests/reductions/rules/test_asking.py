"""What a rule is given, how often it is called, and when it is refused. A rule prints to show that it was called."""

import os
import pickle

import pytest

from problems import InputError, LimitError
from reductions.rules.asking import Answers, KeepsState, Known, Look, Rule, one_batch
from reductions.rules.targets.scores import ScorePattern


def answers(known=None, **constants):
    return Answers(known or Known(), constants, ScorePattern)


def names(pattern, given):
    filled = pattern.terms.fill(given, given)[1]
    return [filled[place] for place in pattern.vertices]


def edge_rule(scores, u, v, n, size):
    pass


def test_a_rule_knows_its_match_and_what_it_asks_for():
    rule = Rule("r", edge_rule, 3, "edge")
    assert (rule.match_names, rule.asks(["size", "m", "n", "u"])) == (("u", "v"), ["n", "size"])
    assert Rule("r", lambda v, u: None, 2, "vertex", extends="other").match_names == ("v", "u")
    assert [Rule("r", edge_rule, 2, "star", order).order_for({"size": 5}) for order in (3, "size")] == [3, 5]
    assert pickle.dumps(rule) == pickle.dumps(Rule("r", edge_rule, 3, "edge"))
    assert {pickle.loads(pickle.dumps(rule))} == {rule}


def test_which_rules_read_facts():
    kinds = ("once", "vertex", "element", "set", "edge", "non_edge", "clique", "star", "membership")
    assert [Rule("r", print, 1, kind).reads_facts for kind in kinds] == [False] * 4 + [True] * 5
    assert Rule("r", print, 2, "vertex", extends="other").reads_facts


def test_a_rule_gets_its_match_and_only_what_it_asks_for():
    def rule(scores, u, v, classmates, number, color, n, word):
        scores.add(u, v, number, classmates, (color[u], color[v], n, word))

    pattern = answers(word="w", other=0).pattern(Rule("r", rule, 3, "edge"), {"n": 9, "size": 1}, Look(2, (4, 5), 2))
    assert names(pattern, "ab#cd") == ["a", "b", "#", ("c", "d"), (4, 5, 9, "w")]


def test_a_clique_comes_as_one_tuple():
    rule = Rule("r", lambda scores, clique: scores.add(clique), 2, "clique", 3)
    assert names(answers().pattern(rule, {}, Look(3)), "abc") == [("a", "b", "c")]


@pytest.mark.parametrize(("function", "parents"), [(lambda v, u: u, ["b"]), (lambda v, u: None, [])])
def test_a_parent_per_fact_is_returned(function, parents):
    assert names(answers().pattern(Rule("r", function, 2, "vertex", extends="e"), {}, Look(2)), "ab") == parents


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (Rule("r", lambda scores, star: star[1] + 1, 2, "star"), r"`star\[1\]` stands for"),
        (Rule("r", lambda scores, u, v, classmates: -classmates[0], 3, "edge"), r"`classmates\[0\]` stands for"),
        (Rule("r", lambda scores, u, v, number: -number, 3, "edge"), "`number` stands for"),
        (Rule("r", lambda scores, u, v: 0, 3, "edge"), "it must write into `scores`, and return nothing"),
        (Rule("r", lambda v, u: v, 2, "vertex", extends="e"), "its parent must be made of `u`"),
        (Rule("r", lambda v, u: 0, 2, "vertex", extends="e"), "its parent must be made of `u`"),
    ],
)
def test_a_mistake_names_the_rule(rule, message):
    with pytest.raises(InputError, match=f"^in the rule r: {message}"):
        answers().pattern(rule, {}, Look(2, (), 1))


@pytest.mark.parametrize("kind", [LimitError, KeepsState])
def test_a_limit_or_a_refusal_is_passed_on_as_it_is(kind):
    def rule(scores):
        raise kind("as it is")

    with pytest.raises(kind, match=r"^as it is$"):
        answers().pattern(Rule("r", rule, 1), {}, Look(0))


def test_a_new_answer_takes_two_calls_an_old_one_one_and_none_within_a_batch(capsys):
    rule, asking = Rule("r", lambda n: print(end=".") or n, 0), answers()

    def calls(n, m=0):
        assert asking.value(rule, {"n": n, "m": m}) == n
        return len(capsys.readouterr().out)

    assert [calls(1), calls(1), calls(1, m=5), calls(2), calls(1)] == [2, 1, 1, 2, 1]
    for _ in range(2):
        with one_batch():
            assert [calls(1), calls(1)] == [1, 0]
    assert [calls(1), calls(1)] == [1, 1]


def test_a_batch_tells_rules_and_kinds_of_match_apart():
    rules = [Rule("r", lambda scores, clique: None, 2, "clique") for _ in range(2)]
    kinds = [(1, (1,), 0), (2, (1,), 0), (1, (2,), 0), (1, (1,), 1)]
    asking = answers()
    with one_batch():
        first, again = ([asking.pattern(rule, {}, Look(*kind)) for rule in rules for kind in kinds] for _ in range(2))
    assert first == again
    assert len(set(first)) == 8


def test_an_answer_that_has_changed_is_not_reused(monkeypatch):
    rule, asking = Rule("r", lambda: os.getenv("ANSWER"), 0), answers()
    for text in "aba":
        monkeypatch.setenv("ANSWER", text)
        assert asking.value(rule, {}) == text


def test_old_answers_are_forgotten_at_some_point():
    rule, known = Rule("r", lambda n: n, 0), Known()
    for n in range(2002):
        answers(known).value(rule, {"n": n})
        assert len(known.answers) == n % 2001 + 1


def test_a_refusal_stands_although_the_memo_is_full_by_then():
    known, rule = Known(), Rule("r", lambda memo: memo.setdefault("key", 1), 0)
    message = r"^the rule r keeps state between calls: it changes memo$"
    with pytest.raises(KeepsState, match=message):
        answers(known, memo={}).value(rule, {})
    with pytest.raises(KeepsState, match=message):
        answers(known)


def test_state_that_cannot_be_seen_shows_in_two_answers():
    with pytest.raises(KeepsState, match="two equal calls gave different results"):
        answers().value(Rule("r", lambda: os.urandom(16), 0), {})
