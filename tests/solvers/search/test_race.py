"""Which search decides a problem, and how the two for Hamiltonian Path take turns."""

from itertools import combinations
from math import inf
from random import Random

import pytest

from problems import Graph, HamiltonianPath, VertexCover
from solvers import solve
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.runtime.result import TooLarge
from solvers.search import sources

PATH = HamiltonianPath(Graph("abcde", ["ab", "ac", "ad", "bc", "de"]))
STAR = HamiltonianPath(Graph("abcd", ["ab", "ac", "ad"]))


def test_a_problem_without_a_tuned_search_is_decided_by_its_model():
    assert sources.decide(VertexCover(STAR.graph, 1), Deadline()) == ["a"]


@pytest.mark.parametrize("model", ["too large", "endless", "quick"])
def test_whichever_search_finishes_gives_the_answer(model, monkeypatch):
    def by_the_model(instance, clock):
        if model == "too large":
            raise TooLarge
        for _ in range(100 * (model == "endless")):
            clock.tick()
        return "from the model"

    monkeypatch.setattr(sources, "_HEAD_START", -100)
    monkeypatch.setattr(sources, "_by_the_model", by_the_model)
    if model == "quick":
        assert sources.decide(PATH, Deadline()) == "from the model"
    else:
        PATH.check(sources.decide(PATH, Deadline()))
        assert sources.decide(STAR, Deadline()) is None


def test_the_tuned_search_goes_first_and_heeds_the_deadline(monkeypatch):
    monkeypatch.setattr(sources, "_by_the_model", None)
    PATH.check(sources.decide(PATH, Deadline()))
    with pytest.raises(OutOfTime):
        sources.decide(PATH, Deadline(0))


def test_the_tuned_search_alone_on_graphs_that_make_it_backtrack(monkeypatch):
    monkeypatch.setattr(sources, "_HEAD_START", inf)
    random, answers = Random(0), set()
    for _ in range(600):
        n = random.randint(5, 10)
        instance = HamiltonianPath(
            Graph(range(n), random.sample(list(combinations(range(n), 2)), random.randint(n - 1, n + 4)))
        )
        path = sources.decide(instance, Deadline())
        assert (path is not None) == (solve(instance, "sat").status == "yes")
        assert path is None or instance.check(path) is None
        answers.add(path is None)
    assert answers == {True, False}


def test_the_first_vertex_that_is_tried_need_not_be_an_end():
    bridge = HamiltonianPath(Graph("xabcdef", ["ab", "ac", "bc", "cx", "xd", "de", "df", "ef"]))
    bridge.check(sources.decide(bridge, Deadline()))
