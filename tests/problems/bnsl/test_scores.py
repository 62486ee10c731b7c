"""Local scores are checked, counted and frozen alike, in whichever form they are given."""

import pytest

from problems import Entry, InputError, Instance, LimitError, Scores, edge, limits
from problems.frozen import FrozenMap

A, B, AB = frozenset("a"), frozenset("b"), frozenset("ab")
in_each_form = pytest.mark.parametrize("form", [dict, FrozenMap])


def table(form, listed):
    """Only c has scores."""
    return Instance({"a": form(), "b": form(), "c": form(listed)}).scores


def test_an_entry_keeps_its_reasons_and_gains_its_switched_parents():
    scores = Scores("abc")
    scores.set("c", "a", 2, because=[edge(1, 2)], switched={"b": edge(2, 3)})
    scores.set("a", "b", 1)
    scores.set("b", "a", 0)
    instance = Instance(scores)
    assert instance.scores == {"a": {B: 1}, "b": {}, "c": {AB: 2}}
    assert instance.entries == (Entry("c", AB, 2, (edge(1, 2),), {"b": edge(2, 3)}), Entry("a", B, 1, (), {}))
    assert Instance(instance.scores).entries == instance.entries


@in_each_form
@pytest.mark.parametrize("listed", [{AB: 1}, {("a", "b"): 1}, {AB: 1, A: 0}])
def test_a_table_has_the_frozen_parent_sets_that_score(form, listed):
    scores = table(form, listed)
    assert scores == {"a": {}, "b": {}, "c": {AB: 1}}
    assert scores.entries == (Entry("c", AB, 1, (), {}),)
    assert type(scores["c"]) is FrozenMap


def test_frozen_scores_are_shared_and_not_copied():
    given = {"a": FrozenMap(), "b": FrozenMap({A: 1})}
    assert Instance(given).scores["b"] is given["b"]


def test_scores_that_are_not_translated_forbid_nothing():
    scores = table(dict, {})
    assert (scores.is_translated, scores.is_binding, scores.has_decimals) == (False, False, False)
    assert (scores.need_parents, scores.least_allowed) == (set(), 0)


@in_each_form
@pytest.mark.parametrize(
    ("listed", "complaint"),
    [
        ({frozenset("ayz"): 1}, "has the unknown vertex 'y' as a parent"),
        ({frozenset("c"): 1}, "its own parent"),
        ({A: 1, B: -1}, "must not be negative"),
        ({A: 1.0}, "must be an integer"),
        ({A: True}, "must be an integer"),
    ],
)
def test_malformed_scores_are_refused(form, listed, complaint):
    with pytest.raises(InputError, match=complaint):
        table(form, listed)


def test_only_a_vertex_has_scores():
    with pytest.raises(InputError, match="for the unknown vertex 'z'"):
        Scores("a").set("z", (), 1)


@in_each_form
def test_the_limit_counts_vertices_entries_and_parents(form):
    with limits(construction=3 + 2 + 3):
        table(form, {A: 1, AB: 1})
    with limits(construction=3 + 2 + 3 - 1), pytest.raises(LimitError):
        table(form, {A: 1, AB: 1})
