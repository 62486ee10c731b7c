"""`prove` does not answer `proved` for a construction with a shortcut."""

from dataclasses import replace

import networkx as nx
import pytest

import reductions
from problems import Clique, HamiltonianPath, Instance, MulticoloredClique, Scores, SetCover, edge
from reductions import Reduction
from tests.conftest import CASES
from verify import NotLocal, prove
from verify.symbolic.plain.attack import samples
from verify.symbolic.universe import universe

CLIQUE = reductions.get("clique")


@pytest.mark.parametrize("size", [6, 7, 10])
@pytest.mark.parametrize(
    ("name", "parameter", "law"),
    [("path", [], "law 2"), ("clique", ["--parameter", 3], "law 1")],
    ids=["path", "clique"],
)
def test_the_shortcut_for_2_regular_graphs_is_refused_with_its_counterexample(bnsl, name, parameter, law, size):
    reduction = f"{CASES}/two_regular_{name}.py:reduction"
    result = bnsl("prove", reduction, "--size", size, *parameter, "--certify")
    assert (result.code, result.out) == (2, "")
    assert f"also a counterexample to {law}" in result.err
    instance = result.err[result.err.index("{") : result.err.rindex("}") + 1]
    assert bnsl("check", reduction, "-", stdin=instance).code == 1


def parts(graph):
    return [graph.subgraph(part) for part in nx.connected_components(graph)]


def degrees(graph):
    return {degree for _, degree in graph.degree}


GRAPH_FAMILIES = {
    "a cycle": lambda g: degrees(g) == {2} and nx.is_connected(g),
    "several cycles": lambda g: degrees(g) == {2} and not nx.is_connected(g),
    "a perfect matching": lambda g: degrees(g) == {1},
    "cubic and connected": lambda g: degrees(g) == {3} and nx.is_connected(g),
    "cubic and disconnected": lambda g: degrees(g) == {3} and not nx.is_connected(g),
    "4-regular": lambda g: degrees(g) == {4},
    "the complement of a cycle": lambda g: degrees(g) == {len(g) - 3},
    "a path": lambda g: nx.is_tree(g) and max(degrees(g)) == 2,
    "a star": lambda g: nx.is_tree(g) and max(degrees(g)) == len(g) - 1,
    "a tree that branches twice": lambda g: nx.is_tree(g) and sum(d > 2 for _, d in g.degree) > 1,
    "one cycle with trees on it": lambda g: nx.is_connected(g) and g.size() == len(g) and 1 in degrees(g),
    "as many edges as a tree, but no tree": lambda g: g.size() == len(g) - 1 and not nx.is_connected(g),
    "complete bipartite": lambda g: nx.is_bipartite(g) and g.size() == len(g) ** 2 // 4,
    "triangles": lambda g: {(len(p), p.size()) for p in parts(g)} == {(3, 3)},
    "two cliques": lambda g: [nx.density(p) for p in parts(g)] == [1, 1],
    "a wheel": lambda g: degrees(g) == {3, len(g) - 1},
}


@pytest.mark.parametrize("size", [12, 42])
def test_the_families_of_graphs_are_tried_at_the_size_asked_for(size):
    space, missing = universe(HamiltonianPath, size, None), dict(GRAPH_FAMILIES)
    for present in samples(space):
        assert present <= set(space.facts)
        graph = space.build(present).graph.to_networkx()
        missing = {name: fits for name, fits in missing.items() if not fits(graph)}
    assert not missing


def test_uniform_set_systems_and_regular_coloured_graphs_are_tried():
    space = universe(SetCover, 6, 2)
    covers = [space.build(present) for present in samples(space)]
    assert {len(c.sets["X1"]) for c in covers if len(set(map(len, c.sets.values()))) == 1} == set(range(7))
    frequencies = [{sum(u in X for X in c.sets.values()) for u in c.universe} for c in covers]
    assert all({k} in frequencies for k in range(7))
    space = universe(MulticoloredClique, 12, 3)
    found = [degrees(space.build(present).graph.to_networkx()) for present in samples(space)]
    assert all({d} in found for d in (1, 2, 4, 6))


def test_small_sizes_get_every_instance_or_every_class_and_every_number_of_edges():
    assert len(set(map(frozenset, samples(universe(Clique, 5, 3))))) == 2**10
    tried = [nx.Graph(map(tuple, present)) for present in samples(universe(Clique, 6, 3))][::-1]
    for known in (nx.Graph(graph.edges) for graph in nx.graph_atlas_g() if len(graph) == 6):
        assert any(nx.is_isomorphic(known, graph) for graph in tried if graph.size() == known.size())
    assert set(map(len, samples(universe(Clique, 12, 3)))) == set(range(67))


def with_shortcut(applies):
    def construct(source):
        return Instance({}, None, 1) if applies(source.graph) else CLIQUE.construct(source)

    return replace(CLIQUE, construct=construct)


def test_a_shortcut_that_no_test_takes_is_named_and_the_verdict_is_unknown(bnsl, tmp_path):
    (tmp_path / "own.py").write_text(
        "import networkx as nx\n"
        "import reductions\n"
        "from problems import Clique, Instance\n"
        "def construct(source):\n"
        "    if nx.is_isomorphic(source.graph.to_networkx(), nx.petersen_graph()):\n"
        "        return Instance({}, None, 0)\n"
        "    return reductions.get('clique')(source)\n"
        "reduction = reductions.Reduction('own', Clique, Instance, construct)\n"
    )
    command = ["prove", "own.py:reduction", "--size", 10, "--parameter", 3, "--certify"]
    result = bnsl(*command)
    assert result.code == 3
    assert "unknown for all 2^45" in result.out
    assert "own.py, line 5: `nx.is_isomorphic(source.graph.to_networkx(), nx.petersen_graph())` was never" in result.out
    (row,) = bnsl(*command, "--json").rows
    assert (row["status"], row["settled"], row["certified"], row["untested"][0]["line"]) == ("unknown", [], 0, 5)


def test_where_every_instance_is_tested_no_branch_is_left_to_matter():
    proof = prove(with_shortcut(lambda graph: len(graph.edges) == 17), 5, 3)
    assert (proof.status, proof.untested) == ("proved", [])
    assert proof.tested > 2**10


def test_an_untested_branch_does_not_hide_a_counterexample():
    def construct(source):
        return replace(CLIQUE.construct(source), threshold=2 + (len(source.graph.edges) == 99))

    assert prove(replace(CLIQUE, construct=construct), 6, 3).status == "counterexample"


def test_a_shortcut_that_only_small_instances_show_is_refused():
    def construct(source):  # without a branch
        is_house = {(2, 2, 2, 3, 3): 1}.get(
            tuple(sorted(map(len, map(source.graph.neighbors, source.graph.vertices)))), 0
        )
        return replace(CLIQUE.construct(source), threshold=3 + is_house)

    with pytest.raises(NotLocal, match=r'"vertices": \["1", "2", "3", "4", "5"\]'):
        prove(replace(CLIQUE, construct=construct), 8, 3)


def test_a_special_case_for_small_sizes_says_nothing_about_a_larger_one():
    def construct(source):
        if source.graph.order < 2:
            raise ValueError
        if source.graph.order <= 3:
            return Instance({}, None, int(len(source.graph.edges) < 3))
        return CLIQUE.construct(source)

    assert prove(replace(CLIQUE, construct=construct), 6, 3).status == "proved"
    with pytest.raises(NotLocal, match="t is 1 for one instance, but 0 for the fullest"):
        prove(replace(CLIQUE, construct=construct), 3, 3)


def test_a_construction_that_fails_on_a_rare_family_is_a_counterexample():
    def construct(source):
        assert len(source.graph.vertices) < 8 or degrees(source.graph.to_networkx()) != {3}
        return CLIQUE.construct(source)

    proof = prove(replace(CLIQUE, construct=construct), 8, 3)
    assert (proof.status, proof.failure.law) == ("counterexample", "construction")


def test_proved_says_what_it_assumes_in_its_own_line(bnsl, tmp_path):
    (tmp_path / "plain.py").write_text(
        "from dataclasses import replace\nimport reductions\nshipped = reductions.get('clique')\n"
        "reduction = replace(shipped, construct=lambda source: shipped.construct(source))\n"
    )
    command = ["prove", f"{tmp_path / 'plain.py'}:reduction", "--size", 3, "--parameter", 3]
    assert bnsl(*command).out.splitlines()[0].endswith("of size 3, parameter 3, assuming locality")
    assert bnsl(*command, "--json").rows[0]["assumes"] == ["locality"]


def test_a_shortcut_in_a_table_is_named_and_an_ordinary_lookup_is_proved():
    slack = [[0] * 9 for _ in range(9)]
    slack[3][2] = 1

    def path(source, less=0):
        scores, vertices = Scores(source.graph.vertices), source.graph.vertices
        index = {v: i for i, v in enumerate(vertices)}
        for u, v in map(sorted, source.graph.edges):
            scores.set(vertices[index[u]], {v}, 1, because=[edge(u, v)])
            scores.set(vertices[index[v]], {u}, 1, because=[edge(u, v)])
        return Instance(scores, "skeleton:degree-2+0v", len(vertices) - 1 - less)

    def shortcut(source):
        found = [len(source.graph.neighbors(v)) for v in source.graph.vertices]
        return path(source, slack[found.count(1)][found.count(5)])

    assert prove(Reduction("own", HamiltonianPath, Instance, lambda source: path(source)), 8).status == "proved"
    proof = prove(Reduction("own", HamiltonianPath, Instance, shortcut), 8)
    assert (proof.status, [branch.line for branch in proof.untested]) == (
        "unknown",
        [shortcut.__code__.co_firstlineno + 2],
    )


def test_behind_a_function_a_rule_is_watched_for_what_that_function_tells_it(written):
    module = written(
        told="""
        from reductions import clique

        IS_RARE = False

        def gadget(scores, u, v, size):
            if size > 50:
                return
            if IS_RARE:
                return
            clique.edge_gadget(scores, u, v)

        rules = clique.rules.replacing(edge_gadget=gadget)

        def construct(source):
            global IS_RARE
            IS_RARE = source.graph.edges[:9] == source.graph.vertices
            return rules(source)
        """
    )
    proof = prove(replace(CLIQUE, construct=module.construct), 8, 3)
    assert (proof.status, [branch.line for branch in proof.untested]) == ("unknown", [9, 17])
