"""Every way in which an image can differ from what the fullest image predicts is a fault."""

import pytest

from problems import Entry, Instance, Scores, edge
from problems.vertices import Absent
from verify.symbolic.locality import parents_in
from verify.symbolic.plain.attack import locality_fault, predicted_scores

E, F, G = edge(1, 2), edge(1, 3), edge(2, 3)
CONSTRAINT = "moral:degree-2+1v"


def fullest():
    scores = Scores("abc")
    scores.set("a", "b", 1, because=[E, F])
    scores.set("c", "a", 2, switched={"b": G})
    return Instance(scores, CONSTRAINT, 3)


def image(constraint=CONSTRAINT, threshold=3, **changed):
    """Without arguments, the right image of the instance that has only the fact E."""
    return Instance({"a": {}, "b": {}, "c": {("a",): 2}} | changed, constraint, threshold)


@pytest.mark.parametrize(
    ("present", "entries"),
    [
        ({E, F, G}, [("a", "b", 1), ("c", "ab", 2)]),
        ({E, F}, [("a", "b", 1), ("c", "a", 2)]),
        ({E, G}, [("c", "ab", 2)]),
        (set(), [("c", "a", 2)]),
    ],
)
def test_an_entry_needs_all_its_facts_and_a_switched_parent_its_own(present, entries):
    assert predicted_scores(fullest(), present) == {(v, frozenset(parents), score) for v, parents, score in entries}


def test_the_predicted_image_has_no_fault_whatever_vertices_without_scores_it_has():
    assert locality_fault(fullest(), {E}, image()) is None
    assert locality_fault(fullest(), {E}, image(z={})) is None


@pytest.mark.parametrize(
    ("wrong", "complaint"),
    [
        (image(threshold=2), "t is 2"),
        (image(None), "the constraint is None"),
        (image("moral:degree-2+2v"), "the constraint is"),
        (image("moral:degree-2+1e"), "the constraint is"),
        (image("moral:degree-1+1v"), "the constraint is"),
        (image("skeleton:degree-2+1v"), "the constraint is"),
        (image(c={}), "f('c' | 'a') = 2 is missing"),
        (image(c={("a",): 1}), "f('c' | 'a') = 2 is missing"),
        (image(c={("a", "b"): 2}), "f('c' | 'a') = 2 is missing"),
        (image(a={("b",): 1}), "f('a' | 'b') = 1 is not in the fullest image, or is there with other facts"),
        (image(z={(): 1}), "f('z' | '') = 1 is not in the fullest image"),
    ],
)
def test_any_other_image_has_a_fault(wrong, complaint):
    assert complaint in (locality_fault(fullest(), {E}, wrong) or "")


def test_of_several_wrong_entries_the_first_by_name_is_shown():
    assert "f('y' | '')" in locality_fault(fullest(), {E}, image(z={(): 1}, y={(): 1}))


def test_an_entry_for_an_absent_fact():
    entry = Entry("a", frozenset("b"), 1, (Absent(E),), {})
    assert (parents_in(entry, set()), parents_in(entry, {E})) == ({"b"}, None)
