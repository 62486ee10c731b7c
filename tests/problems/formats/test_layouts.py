"""Random graphs in every layout, in a file whose name says nothing: each is read right. Then the files are damaged."""

import re
from dataclasses import dataclass
from random import Random

import networkx as nx
import pytest

from problems import (
    Digraph,
    DirectedHamiltonianPath,
    EdgeWeights,
    Graph,
    HamiltonianPath,
    InputError,
    Partition,
    Problem,
    Sat,
    SetCover,
    limits,
)
from problems.formats import read
from problems.formats.readers.catalog import FORMATS
from problems.formats.text.document import ASSUMPTIONS
from tests.brute_force import LONG
from tests.problems.formats.layouts import LAYOUTS
from tests.problems.formats.test_ordinary_files import EXPECTED, FILES

WORDS = ["alder", "birch", "cedar", "elm", "fir", "hazel", "larch", "maple", "oak", "pine", "rowan", "yew"]


@dataclass(frozen=True)
class Weighted(Problem):
    graph: Graph
    weights: EdgeWeights


@dataclass(frozen=True)
class WeightedArcs(Problem):
    graph: Digraph
    weights: EdgeWeights


def random_graph(random, has, is_directed):
    """With a cycle, as few edges between few vertices can look like anything."""
    names = random.sample(WORDS, random.randint(5, 12)) if random.random() < 0.7 else [f"n{i}" for i in range(7)]
    graph = nx.gnp_random_graph(len(names), random.uniform(0.2, 0.7), random.randrange(10**6), is_directed)
    nx.add_cycle(graph, range(4))
    if "lone" not in has:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    for u, v in graph.edges:
        graph[u][v]["weight"] = random.randint(1, 20)
    return nx.relabel_nodes(graph, dict(enumerate(names)))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_vertices_edges_directions_and_weights_arrive(tmp_path, layout):
    (write, has, first), random, path = LAYOUTS[layout], Random(layout), tmp_path / "file"
    for i in range(1000 if LONG else 20):
        is_directed, has_weights = "arcs" in has and i % 2 == 1, "weights" in has
        graph = random_graph(random, has, is_directed)
        path.write_text(write(graph))
        problem = [[HamiltonianPath, DirectedHamiltonianPath], [Weighted, WeightedArcs]][has_weights][is_directed]
        (found,) = read(path, problem, note=len)
        if "names" not in has:
            graph = nx.relabel_nodes(graph, {v: str(i) for i, v in enumerate(graph, first)})
        key = tuple if is_directed else frozenset
        assert set(found.graph.vertices) == set(graph)
        assert {key(e): found.weights[e] if has_weights else 0 for e in found.graph.edges} == {
            key((u, v)): weight * has_weights for u, v, weight in graph.edges(data="weight")
        }


PIECES = [
    *(bytes([c]) for c in b"\n \t0\"'[]{}(),:;~#%*<>|&\\=\xff\0"),
    b"",
    b"-1",
    b"->",
    b"9" * 30,
    "²".encode(),
    b"1e9",
]


def damaged(random, clean):
    data = clean
    for _ in range(random.randint(1, 3)):
        at, other = random.randint(0, len(data)), random.randint(0, len(clean))
        piece = random.choice([*PIECES, random.randbytes(1), clean[other : other + 9]])
        data = data[:at] + piece + data[at + random.choice([0, 1, 1, 4, 20, 9999]) :]
    return data


@pytest.mark.parametrize("sample", [*LAYOUTS, *(row["file"] for row in EXPECTED)])
def test_damage_gives_an_instance_or_an_input_error(tmp_path, sample):
    random, messages = Random(sample), []
    if layout := LAYOUTS.get(sample):
        clean = layout.write(random_graph(random, layout.has, is_directed=False)).encode()
    else:
        clean = (FILES / sample).read_bytes()
    for _ in range(5000 if LONG else 60):
        path = tmp_path / random.choice([sample, "file"])
        path.write_bytes(damaged(random, clean))
        problem = random.choice([None, HamiltonianPath, WeightedArcs, HamiltonianPath, SetCover, Sat, Partition])
        options = random.choice(
            [{}, {}, {}, {"format": random.choice(list(FORMATS))}, {"assume": [random.choice(list(ASSUMPTIONS))]}]
        )
        options = random.choice([options] * 9 + [{"columns": "2,3"}, {"classes": path}])
        with limits(vertices=1000):
            try:
                assert list(read(path, problem, note=len, parameter=1, **options))
            except InputError as error:
                messages.append(str(error))
    assert messages
    assert all(re.match(rf"{re.escape(str(tmp_path))}[^\n]*\Z", message) for message in messages)


@pytest.mark.parametrize("name", FORMATS)
def test_every_reader_on_scraps(tmp_path, name):
    random, path, refused = Random(name), tmp_path / "file", 0
    for _ in range(5000 if LONG else 60):
        scraps = random.choices([*PIECES, *[b"1", b"2", b"a", b" ", b"\n"] * 8], k=random.randint(0, 12))
        path.write_bytes(b"".join(scraps))
        try:
            with limits(vertices=1000):
                assert list(read(path, format=random.choice([name, None]), note=len))
        except InputError:
            refused += 1
    assert refused
