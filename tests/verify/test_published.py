"""The mistakes of tests/published.py are refuted on their smallest witnesses, and by `verify`. Their repairs hold."""

from itertools import combinations

import pytest

from problems import Coloring, Graph, HamiltonianPath, VertexCover
from tests.published import MISTAKES, HeavySet
from verify import check_laws, verify

WITNESSES = {
    "blocks": (HamiltonianPath(Graph("ab", [])), "sound"),
    "forests": (Coloring(Graph("abcd", combinations("abcd", 2)), 3), "sound"),
    "supersequence": (VertexCover(Graph("a", []), 1), "complete"),
    "twins": (HeavySet(Graph("abc", ["ab", "ac"]), {"a": 2, "b": 1, "c": 0}, 2), "complete"),
}


@pytest.mark.parametrize("name", MISTAKES)
def test_the_witness_breaks_the_mistake_and_not_the_repair(name):
    (wrong, repaired), (witness, law) = MISTAKES[name], WITNESSES[name]
    assert check_laws(wrong, witness).law == law
    assert check_laws(repaired, witness, budget=0.1).status == "held"


@pytest.mark.slow
@pytest.mark.parametrize("name", MISTAKES)
def test_verify_refutes_the_mistake_and_not_the_repair(name):
    wrong, repaired = MISTAKES[name]
    assert verify(wrong).status == "counterexample"
    report = verify(repaired, examples=10, max_size=4)
    assert report.status == "held"
    assert report.yes > 0 < report.no
