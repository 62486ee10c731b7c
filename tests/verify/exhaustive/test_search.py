"""The exhaustive search: its generators, its checkpoints and its workers."""

import json
import time
from itertools import combinations, permutations

import networkx as nx
import pytest

import reductions
from problems import InputError
from problems.shapes.isomorphism import Frame, edges_of, graphs, parent_count
from solvers.sat.refutation import Refutation
from tests.brute_force import LONG, subsets
from tests.conftest import ROOT, start
from verify import Workers, search
from verify.names import resolve

HAMILTONIAN = reductions.get("hamiltonian-path")


@pytest.mark.parametrize(
    ("shape", "count"),
    [
        (Frame((7,), True), 1044),
        (Frame((8,), True), 12346),
        *[(Frame((9,), True), 274668)] * LONG,
        (Frame((4, 4)), 317),
        (Frame((5, 5)), 5624),
    ],
    ids=str,
)
def test_known_counts(shape, count):
    blocks = range(0, parent_count(shape), 1000)
    assert sum(1 for first in blocks for _ in graphs(shape, first, first + 1000)) == count


def test_each_graph_of_the_atlas_comes_once():
    found = [nx.Graph(edges_of(graph)) for graph in graphs(Frame((6,), True))]
    for known in (nx.Graph(graph.edges) for graph in nx.graph_atlas_g() if len(graph) == 6):
        assert sum(nx.is_isomorphic(known, graph) for graph in found if graph.size() == known.size()) == 1


@pytest.mark.parametrize("sizes", [(2, 0, 2), (2, 1, 2), (1, 2, 1, 1), (3, 2), (0, 0)])
def test_coloured_graphs_are_one_per_class(sizes):
    colors = Frame(sizes).colors()
    renamings = [to for to in permutations(range(len(colors))) if [colors[v] for v in to] == colors]

    def canonical(edges):
        return min(tuple(sorted(tuple(sorted((to[u], to[v]))) for u, v in edges)) for to in renamings)

    possible = [(u, v) for u, v in combinations(range(len(colors)), 2) if colors[u] != colors[v]]
    assert sorted(canonical(edges_of(graph)) for graph in graphs(Frame(sizes))) == sorted(
        set(map(canonical, subsets(possible)))
    )


@pytest.mark.slow
def test_852_of_the_1252_graphs_on_1_to_7_vertices_have_a_hamiltonian_path():
    report = search(HAMILTONIAN, 7, min_size=1)
    assert (report.status, report.instances, report.yes) == ("held", 1252, 852)


@pytest.mark.parametrize("reduction", reductions.ALL, ids=lambda reduction: reduction.name)
@pytest.mark.slow
def test_every_variant_holds_with_a_proof_for_every_no(reduction):
    report = search(reduction, (2 if reduction.source.name == "bnsl" else 3) + LONG, certify=True)
    assert report.status == "held"
    assert report.certified == 2 * report.no > 0


def test_saved_proofs_can_be_checked_again(tmp_path):
    report = search(HAMILTONIAN, 3, proofs=tmp_path)
    formulas = list(tmp_path.glob("*.cnf"))
    assert len(formulas) == 2 * report.no == 2 * len(list(tmp_path.glob("*.json")))
    assert all(Refutation(path.read_text(), path.with_suffix(".drat").read_text()).is_valid() for path in formulas)


@pytest.mark.slow
def test_workers_give_the_result_of_one_process():
    with Workers(2) as workers:
        for name, size in [
            ("hamiltonian-path", 6),
            (f"{ROOT}/examples/subtly_wrong.py:reduction", 6),
            (f"{ROOT}/examples/vertex_cover_to_set_cover.py:reduction", 5 + LONG),
            ("multicolored-clique~no-central-vertex", 5),
        ]:
            reduction = resolve(name)[0]
            assert search(reduction, size, workers=workers).to_json() == search(reduction, size).to_json()


def wait_for(condition):
    for _ in range(2400):
        if found := condition():
            return found
        time.sleep(0.05)
    raise AssertionError("waited two minutes in vain")


def stored_state(folder):
    return next((json.loads(path.read_text()) for path in folder.glob("*.json")), {"size": 0, "blocks": 0})


@pytest.mark.slow
def test_a_killed_search_resumes_with_nothing_lost_or_counted_twice(tmp_path):
    arguments = ("search", "hamiltonian-path/moral", "--max-size", 7, "--resume", tmp_path, "--jobs", 2, "--json")
    process = start(*arguments)
    wait_for(lambda: stored_state(tmp_path)["size"] >= 6)
    process.kill()
    process.communicate()  # returns only once the workers, which share its pipes, have gone too
    totals = stored_state(tmp_path)["totals"]
    assert 0 < totals["yes"] + totals["no"] < 1253
    for _ in range(2):
        result = json.loads(start(*arguments).communicate()[0])
        assert (result["instances"], result["yes"], result["solvers"]["sat"]) == (1253, 853, 1253)


def test_a_resumed_search_finds_its_counterexample_again(tmp_path):
    (mutant,) = resolve("clique~no-e2")
    assert search(mutant, 5, resume=tmp_path).to_json() == search(mutant, 5, resume=tmp_path).to_json()


def test_a_checkpoint_serves_only_its_own_search(tmp_path):
    assert search(HAMILTONIAN, 3, resume=tmp_path).instances == 8
    (path,) = tmp_path.iterdir()
    assert search(HAMILTONIAN, 2, resume=tmp_path).instances == 4
    path.write_text("{")
    with pytest.raises(InputError, match="it is damaged"):
        search(HAMILTONIAN, 3, resume=tmp_path)
