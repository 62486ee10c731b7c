"""A forecast never exceeds the real size, is close to it, and refuses before anything is built."""

import inspect
import pickle
import weakref
from itertools import combinations
from random import Random

import pytest

import problems as p
from reductions import CHAINS, get
from reductions.classic import CLASSIC, exact_cover_to_clique_cover, sat_to_clique, sat_to_exact_cover
from reductions.forecast import Forecast, freeing_on_failure, measured
from reductions.rules import counting, declaring


def three_sat(clause_count):
    random, variables = Random(1), range(1, clause_count // 4 + 1)
    clauses = [[x * random.choice((1, -1)) for x in random.sample(variables, 3)] for _ in range(clause_count)]
    return p.Sat(p.Formula(len(variables), clauses))


def size(counts):
    return counts.n + counts.m + counts.set_count


def refuse_to_build(*_, **__):
    raise AssertionError("something was built")


@pytest.mark.parametrize(
    "name",
    [
        *(CHAINS[theorem] for theorem in (7, 18, 19, 20, 29, 31)),
        "sat-to-coloring",
        "sat-to-multicolored-independent-set",
        "sat-to-exact-cover+exact-cover-to-steiner-tree",
        "sat-to-clique+clique-to-independent-set",
        "sat-to-clique+clique-to-vertex-cover+vertex-cover-to-dominating-set",
        "sat-to-clique+clique-to-vertex-cover+vertex-cover-to-feedback-arc-set",
        "sat-to-clique+clique-to-vertex-cover+vertex-cover-to-hamiltonian-cycle",
    ],
)
def test_the_forecast_of_a_chain_is_a_close_lower_bound(name, monkeypatch):
    monkeypatch.setattr(counting, "_FEW_MATCHES", 0)
    source, construct = three_sat(20), get(name).construct
    real = size(measured(construct(source)))
    assert 0.85 * real <= size(construct.counts(source)) <= real


@pytest.mark.parametrize("reduction", [r for r in CLASSIC if isinstance(r.construct, Forecast)], ids=lambda r: r.name)
def test_no_forecast_exceeds_the_image_of_an_odd_instance(reduction):
    odd = [
        p.Sat(p.Formula(3, [[], [1], [1, 1, -2], [2, -2], [1], [-1, 2, 3]])),
        p.Sat(p.Formula(0, [])),
        p.Clique(p.Graph(range(4), [(0, 1)]), 9),
        p.Clique(p.Graph(range(4), [(0, 1)]), 2),
        p.VertexCover(p.Graph(range(50), combinations(range(4), 2)), 40),
        p.VertexCover(p.Graph(range(3)), 2),
        p.DirectedHamiltonianPath(p.Digraph([])),
        p.ExactCover("abc", {"X": "a", "Y": "", "Z": "abc"}),
    ]
    sources = [source for source in odd if isinstance(source, reduction.source)]
    assert sources
    for source in sources:
        assert size(reduction.construct.counts(measured(source))) <= size(measured(reduction(source)))


@pytest.mark.parametrize(("theorem", "clause_count"), [(18, 1_000), (20, 10_000), (31, 1_000)])
def test_a_chain_is_refused_before_its_first_step(theorem, clause_count, monkeypatch):
    monkeypatch.setattr(sat_to_clique, "compatible_pairs", refuse_to_build)
    monkeypatch.setattr("reductions.classic.sat_to_multicolored_clique.compatible_pairs", refuse_to_build)
    monkeypatch.setattr(sat_to_exact_cover, "occurrences_of", refuse_to_build)
    with pytest.raises(p.LimitError, match="over the construction limit of 5,000,000"):
        get(CHAINS[theorem])(three_sat(clause_count))


def test_a_single_construction_is_refused_before_it_starts(monkeypatch):
    monkeypatch.setattr(declaring, "ScoreBuilder", refuse_to_build)
    monkeypatch.setattr(exact_cover_to_clique_cover, "gadgets", refuse_to_build)
    with p.limits(construction=7_000), pytest.raises(p.LimitError, match="is 7,350"):
        get("clique")(p.Clique(p.Graph(range(50), combinations(range(50), 2)), 3))
    with p.limits(construction=47), pytest.raises(p.LimitError, match="is 48"):
        get("exact-cover-to-clique-cover")(p.ExactCover("ab", {"X": "ab"}))


def test_a_lack_of_memory_is_not_blamed_on_the_construction(bnsl, tmp_path, monkeypatch):
    def run_out(*_):
        raise MemoryError

    monkeypatch.setattr(sat_to_clique, "compatible_pairs", run_out)
    (tmp_path / "f.cnf").write_text("p cnf 1 1\n1 0\n")
    result = bnsl("reduce", "sat-to-clique", "f.cnf")
    assert result.code == 3
    assert result.err.splitlines()[-1] == "bnsl: error: the machine ran out of memory, so the answer is unknown"


def test_a_construction_that_runs_out_of_memory_lets_go_of_what_it_built():
    built = weakref.WeakSet()

    def run_out():
        built.add(half := Random())
        raise MemoryError(half)

    with pytest.raises(MemoryError) as caught:
        freeing_on_failure(run_out)
    assert (len(built), caught.value.__context__) == (0, None)


@pytest.mark.parametrize(
    ("start", "source"),
    [
        ("", p.Clique(p.Graph(range(4), [(0, 1), (0, 2), (0, 3)]), 2)),
        ("sat-to-clique+", p.Sat(p.Formula(4, [[1], [2, 3], [-2], [4]]))),
    ],
)
def test_a_forecast_knows_the_isolated_vertices_of_a_complement(start, source):
    construct = get(f"{start}clique-to-vertex-cover+vertex-cover-to-hamiltonian-cycle").construct
    assert size(construct.counts(measured(source))) == size(measured(construct(source)))


def test_a_forecast_looks_like_its_construction():
    wrapper, function = sat_to_clique.REDUCTION.construct, sat_to_clique.construct
    assert (wrapper.__name__, wrapper.__doc__) == (function.__name__, function.__doc__)
    assert inspect.getsource(wrapper) == inspect.getsource(function)
    assert pickle.loads(pickle.dumps(wrapper)) == wrapper
