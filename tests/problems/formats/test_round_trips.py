"""What is written, by us or by networkx, reads back the same."""

import csv
import io
import json
import re
import tempfile
from decimal import Decimal
from itertools import product
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reductions
from bnsl_hardness.cli.commands.outputs import rendered
from problems import (
    Digraph,
    DirectedHamiltonianPath,
    Gadget,
    Graph,
    HamiltonianPath,
    Instance,
    RealScores,
    SetCover,
    Solution,
)
from problems.formats import from_json, network_from_json, network_json, read, to_bnlearn, to_graphml, to_jkl, to_json
from solvers import solve
from tests import brute_force
from verify.strategies import graphs, set_covers, sources_of

AWKWARD = st.sampled_from(
    [
        "a b",
        "a_b",
        'say "x"',
        "#1",
        "[a|b:c]",
        "变量",
        "</script>",
        "x",
        "a\nb",
        "",
        "%",
        "&amp;",
        "c",
        "p",
        "```",
        "//",
        "VAR",
        "-inf",
        "graph",
        '{"',
    ]
)
NAMES = st.lists(AWKWARD | st.text(max_size=4), min_size=1, max_size=5, unique=True)


def reread(data, problem=None, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file")
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        (item,) = read(path, problem, note=lambda text: None, **options)
    return item


def numbered(graph, first):
    number = {v: str(i) for i, v in enumerate(graph.vertices, first)}
    return Graph(number.values(), [(number[u], number[v]) for u, v in graph.edges])


@given(graphs(max_vertices=20))
def test_numbered_graph_formats(graph):
    one, zero = numbered(graph, 1), numbered(graph, 0)
    n, m, pairs = one.order, len(one.edges), [f"{u} {v}\n" for u, v in one.edges]
    preamble = f"p edge {n} {m}\n"
    matrix = b"".join(
        sum(1 << 8 * (i // 8) + 7 - j for j in range(i) if zero.has_edge(str(i), str(j))).to_bytes(i // 8 + 1)
        for i in range(n)
    )
    lists = "".join(f"{v} {' '.join(one.neighbors(v))} -1\n" for v in one.vertices)
    for data in (
        preamble + "".join(f"e {pair}" for pair in pairs),
        f"p tw {n} {m}\n{''.join(pairs)}",
        f"{len(preamble)}\n{preamble}".encode() + matrix,
        f"DIMENSION : {n}\nEDGE_DATA_SECTION\n{''.join(pairs)}-1\n",
        f"DIMENSION : {n}\nEDGE_DATA_FORMAT : ADJ_LIST\nEDGE_DATA_SECTION\n{lists}-1\n",
    ):
        assert reread(data) == one
    for write in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        assert reread(write(nx.convert_node_labels_to_integers(graph.to_networkx()))) == zero


@given(graphs(min_vertices=3), st.permutations(["a b", 'q"q', "é", "名", "<&>", "x;y", "x,y"]))
def test_named_graph_formats(graph, names):
    name = dict(zip(graph.vertices, names, strict=False))
    graph = Graph(name.values(), [(name[u], name[v]) for u, v in graph.edges])
    table = io.StringIO()
    csv.writer(table, quoting=csv.QUOTE_ALL).writerows(
        [("source", "target"), *((v, v) for v in graph.vertices), *graph.edges]
    )
    for text in (
        "\n".join(nx.generate_gml(graph.to_networkx())),
        "\n".join(nx.generate_graphml(graph.to_networkx())),
        table.getvalue(),
    ):
        assert reread(text, HamiltonianPath).graph == graph


@given(set_covers(answer=True))
def test_set_cover_formats(cover):
    holders = [[str(i) for i, members in enumerate(cover.sets.values(), 1) if u in members] for u in cover.universe]
    n, m = len(cover.universe), len(cover.sets)
    sets = {str(i): [str(u) for u, listed in enumerate(holders, 1) if str(i) in listed] for i in range(1, m + 1)}
    expected = SetCover(map(str, range(1, n + 1)), sets, 2)
    texts = {
        "or-library": f"{n} {m}\n{'1 ' * m}\n" + "".join(f"{len(row)}\n{' '.join(row)}\n" for row in holders),
        "hgr": f"p hs {m} {n}\n" + "".join(" ".join(row) + "\n" for row in holders),
        "sets": f"universe: {' '.join(expected.universe)}\n"
        + "".join(f"{X}: {' '.join(row)}\n" for X, row in sets.items()),
    }
    if all(len(row) == 3 for row in holders):
        texts["steiner"] = f"{m} {n}\n" + "".join(" ".join(row) + "\n" for row in holders)
    for name, text in texts.items():
        assert reread(text, parameter=2, format=name) == expected


@pytest.mark.parametrize("name", sorted({r.name.partition("/")[0] for r in reductions.ALL}))
@given(data=st.data())
def test_json(name, data):
    reduction = reductions.get(name)
    source = data.draw(sources_of(reduction))
    assert reread(json.dumps(to_json(source))) == source
    written = to_json(reduction(source))
    assert to_json(from_json(written)) == written


def chain(names):
    """Each vertex scores for the one before it."""
    return {v: {frozenset(names[i - 1 : i]): i + 1} for i, v in enumerate(names)}


@given(NAMES)
def test_names_survive_or_are_renamed_with_a_note(names):
    instance, notes = Instance(chain([*names, Gadget("x")]), "moral:edges=9", 0), []
    solution = solve(Instance(instance.scores, instance.constraint)).certificate
    stored = reread(json.dumps(to_json(instance)))
    assert stored.vertices[:-1] == tuple(names)
    stored.check(network_from_json(network_json(instance, solution)))

    def renamed(write):
        notes.clear()
        text = write(notes.append)
        return text, sum("renamed" in note for note in notes)

    text, changes = renamed(lambda note: to_jkl(instance, note))
    scores = reread(text)
    assert "#" not in text
    assert "moral:edgeless+9e and the threshold 0" in notes[0]
    assert sum(a != b for a, b in zip(stored.vertices, scores.scores, strict=True)) == changes
    assert scores.to_file_scale(solve(scores.instance()).score) == instance.score(solution)

    text, changes = renamed(lambda note: to_graphml(instance, solution, note))
    network = nx.parse_graphml(text)
    assert sum(a != b for a, b in zip(stored.vertices, network, strict=True)) == changes
    assert list(network.edges) == list(nx.utils.pairwise(network))
    assert reread(text, DirectedHamiltonianPath).graph == Digraph.from_networkx(network)

    text, changes = renamed(lambda note: to_bnlearn(instance, solution, note))
    nodes = re.findall(r"\[([^\[\]|:]+)(?:\|([^\[\]|:]+))?\]", text)
    assert sum(a != b for a, (b, _) in zip(stored.vertices, nodes, strict=True)) == changes
    assert [parent for _, parent in nodes[1:]] == [v for v, _ in nodes[:-1]]
    path = [v for v, _ in nodes]
    assert reread(text, DirectedHamiltonianPath).graph == Digraph(path, nx.utils.pairwise(path))


@given(NAMES)
def test_formulas_and_drawings_are_read_back_for_any_names(names):
    path = HamiltonianPath(Graph(names, nx.utils.pairwise(names)))
    for instance in (path, reductions.get("hamiltonian-path")(path)):
        assert solve(reread(rendered(".cnf", instance))).status == "yes"
    assert len(reread(rendered(".dot", path)).edges) == len(names) - 1


DECIMALS = st.decimals(-1000, 1000, places=2) | st.decimals(-1, 1, places=20)


@st.composite
def real_scores(draw):
    """The empty set is not always listed, so some tables allow no network."""
    return RealScores(
        {
            v: draw(
                st.dictionaries(st.sampled_from(brute_force.subsets(sorted(set("abc") - {v}))), DECIMALS, min_size=1)
            )
            for v in "abc"
        }
    )


@given(real_scores())
def test_score_files_keep_every_digit(scores):
    pss = "".join(
        f"VAR {v}\n" + "".join(f"{s} {' '.join(P)}\n" for P, s in f.items()) for v, f in scores.scores.items()
    )
    assert reread(to_jkl(scores)) == reread(pss) == scores


@given(real_scores(), st.sampled_from([None, "moral:edges=1", "skeleton:vertex-cover=1"]))
def test_real_scores_give_the_best_network_of_listed_parent_sets(scores, constraint):
    instance = scores.instance(constraint)
    networks = (dict(zip("abc", choice, strict=True)) for choice in product(*scores.scores.values()))
    totals = [
        sum(scores.scores[v][parents[v]] for v in parents)
        for parents in networks
        if brute_force.is_dag(parents) and brute_force.obeys(parents, instance.constraint)
    ]
    result = solve(instance)
    assert scores.allows(result.certificate) == bool(totals)
    assert solve(scores.instance(constraint, Decimal(-(10**6)))).status == ("yes" if totals else "no")
    if totals:
        assert scores.to_file_scale(result.score) == max(totals)
        assert solve(scores.instance(constraint, max(totals))).status == "yes"
        assert solve(scores.instance(constraint, max(totals) + Decimal("1e-22"))).status == "no"


def test_bnlearn_string():
    instance = Instance({v: {} for v in "abc"})
    assert to_bnlearn(instance, Solution({"b": "a", "c": "ba"})) == "[a][b|a][c|a:b]\n"
