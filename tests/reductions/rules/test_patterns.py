"""What one call of a rule writes, and the pattern that is made of it."""

import pytest

from problems import Gadget, InputError, LimitError, limits
from reductions import RuleScores
from reductions.rules.patterns import Pattern, Written
from reductions.rules.placeholders import Placeholder, Tags
from reductions.rules.targets.scores import ScorePattern

U, V, W = MATCH = tuple(Placeholder(slot, name) for slot, name in enumerate("uvw"))


def test_vertices_come_once_and_in_the_order_of_their_mention():
    writer = RuleScores()
    writer.add("b", W)
    writer.add("b", (U,))
    assert Written.into(writer) == (("b", W, (U,)), ())
    pattern = Pattern(Written.into(writer), MATCH, Tags())
    names = pattern.terms.fill("xyz", "xyz")[1]
    assert [names[place] for place in pattern.vertices] == ["b", "z", ("x",)]
    assert pattern.slots == {0, 2}


def test_each_mention_counts_towards_the_limit():
    with limits(construction=3):
        writer = RuleScores()
        writer.add("a", "b")
        writer.add("a")
        with pytest.raises(LimitError):
            writer.add("a")


def test_an_entry_mentions_its_child_and_then_its_sorted_parents_and_zero_is_no_entry():
    scores = RuleScores()
    scores.set("z", [3, 10, 2, 2], 5)
    scores.set("y", (), 0)
    assert Written.into(scores) == (("z", 10, 2, 3, "y"), (("z", {2, 3, 10}, 5),))


def test_entries_are_given_by_places():
    scores = RuleScores()
    scores.set(W, [U, V], 7)
    scores.set(U, [V], 1)
    pattern = ScorePattern(Written.into(scores), MATCH, Tags())
    assert (pattern.entries, pattern.parent_count) == ([(2, [0, 1], 7), (0, [1], 1)], 3)


@pytest.mark.parametrize("parent", ["ab", U, Gadget("g")], ids=["text", "placeholder", "gadget"])
def test_a_single_vertex_is_no_parent_set(parent):
    with pytest.raises(InputError, match="put braces"):
        RuleScores().set("z", parent, 1)
