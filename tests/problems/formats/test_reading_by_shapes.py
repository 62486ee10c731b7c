"""Files fill the shapes of any problem: formulas, digraphs, weights, terminals, numbers, and `fields` for the rest."""

import json
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import networkx as nx
import pytest

from problems import (
    Clique,
    Digraph,
    DirectedHamiltonianPath,
    EdgeWeights,
    ExactCover,
    Formula,
    Graph,
    GraphProblem,
    InputError,
    Numbers,
    Pairs,
    Partition,
    Problem,
    Sat,
    SetCover,
    SetSystemProblem,
    SetWeights,
    SteinerTree,
    SubsetSum,
    Terminal,
    VariableWeights,
    VertexWeights,
)
from problems.errors import WrongProblem
from problems.formats import read, to_json


@dataclass(frozen=True)
class ShortPath(Problem):
    graph: Digraph
    lengths: EdgeWeights
    source: Terminal
    target: Terminal
    budget: int
    hops: int


@dataclass(frozen=True)
class HeavySet(GraphProblem):
    weights: VertexWeights


@dataclass(frozen=True)
class Linkage(GraphProblem):
    pairs: Pairs
    capacities: Numbers = ()


@dataclass(frozen=True)
class CheapCover(SetSystemProblem):
    prices: SetWeights
    budget: int


@dataclass(frozen=True)
class LightSat(Problem):
    formula: Formula
    weights: VariableWeights

    def admits(self):
        """No clause is empty."""
        return all(self.formula.clauses)


class Item(NamedTuple):
    weight: int
    value: int


@dataclass(frozen=True)
class Knapsack(Problem):
    items: tuple[Item, ...]
    capacity: int


@pytest.fixture
def load(tmp_path):
    def load(name, text, problem=None, **options):
        (tmp_path / name).write_text(text)
        load.notes = []
        (found,) = read(tmp_path / name, problem, note=load.notes.append, **options)
        load.notes = [note.partition(": ")[2] for note in load.notes]
        return found

    return load


CNF = "c two clauses\np cnf 3 2\n1 -2 3 0\n2 0\n"
TREE = SteinerTree(Graph("123", ["12", "23"]), {("1", "2"): 4, ("2", "3"): 7}, ("1", "3"), 11)
PACE = (
    "SECTION Graph\nNodes 3\nEdges 2\nE 3 2 7\nE 1 2 4\nEND\n\nSECTION Terminals\nTerminals 2\nT 3\nT 1\nEND\n\nEOF\n"
)
STP = f'33D32945 STP File, STP Format Version 1.0\nSection Comment\nName "x"\nEnd\n{PACE}'


def networkx_text(write, graph):
    return "\n".join(write(graph))


@pytest.mark.parametrize(
    "text",
    [
        CNF,
        "p cnf 3  2 \n 1 -2 3 0\n2 0\n%\n0\n\n",
        "p cnf 3 2\n1\nc within a clause\n-2\n3 0 2\n0",
        "% made by hand\nP CNF 3 2\r\n+1\t-2 3 0\r\n%\r\n2 0\r\n",
    ],
)
def test_a_formula_is_sat_however_its_lines_are_broken(load, text):
    assert load("f", text) == Sat(Formula(3, [[1, -2, 3], [2]]))
    assert load.notes == []


def test_the_empty_clause_is_kept_apart_from_satlibs_ending(load):
    assert load("f", "p cnf 0 0\n%\n0\n").formula.clauses == ()
    assert load("f", "p cnf 1 2\n0\n1 0\n%\n0\n").formula.clauses == ((), (1,))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("p cnf 1 2\n1 0\n", "announces 2 clauses, but the file lists 1; if the file was cut short"),
        ("p cnf 1 0\n1 0\n", "announces 0 clauses"),
        ("p cnf 1 1\n1\n", "no closing 0"),
    ],
)
def test_a_formula_that_may_be_damaged_gets_a_note(load, text, said):
    assert load("f", text).formula.clauses == ((1,),)
    assert said in load.notes[0]


@pytest.mark.parametrize(
    ("name", "text", "arcs", "notes"),
    [
        ("g.gr", "p sp 3 3\na 2 1\na 2 3\na 3 3\n", ["21", "23"], ["dropped 1 self-loop"]),
        ("g.edges", "1 2\n3 2\n2 3\n", ["12", "32", "23"], []),
        ("g.csv", "target,source\n2,1\n2,3\n", ["12", "32"], ["skipped the header in line 1"]),
        ("g.col", "p edge 3 2\ne 1 2\na 3 2\n", ["12", "21", "32"], ["read each undirected edge as two opposite arcs"]),
        ("g.gml", networkx_text(nx.generate_gml, nx.DiGraph(["12", "32"])), ["12", "32"], []),
        ("g.graphml", networkx_text(nx.generate_graphml, nx.DiGraph(["12", "32"])), ["12", "32"], []),
    ],
)
def test_a_digraph_keeps_the_directions_of_its_file(load, name, text, arcs, notes):
    assert load(name, text, DirectedHamiltonianPath).graph == Digraph("123", arcs)
    assert load.notes == notes


def marked_tree():
    graph = nx.Graph([("1", "2", {"weight": 4}), ("2", "3", {"weight": 7.0})])
    nx.set_node_attributes(graph, {"1": True, "2": False, "3": True}, "terminal")
    return graph


@pytest.mark.parametrize(
    ("name", "text", "fields"),
    [
        ("t.gr", PACE, {}),
        ("t", STP, {}),
        ("t.col", "p edge 3 2\nn 1\nn 3\ne 3 2 7\ne 1 2 4\n", {}),
        ("t.gml", networkx_text(nx.generate_gml, marked_tree()), {}),
        ("t.graphml", networkx_text(nx.generate_graphml, marked_tree()), {}),
        ("t.edges", networkx_text(nx.generate_edgelist, marked_tree()), {"terminals": "3, 1"}),
        ("t.edges", "1 2 4\n3 2 7\n2 1 4\n", {"terminals": ["1", "3"]}),
        ("t.csv", "km,from,to\n4,1,2\n7,2,3\n", {"terminals": "1,3", "weights": "km"}),
        ("t.col", "p edge 3 2\ne 3 2\ne 1 2\n", {"terminals": "1,3", "weights": "7,4"}),
        ("t.col", "p edge 3 2\ne 3 2\ne 1 2\n", {"terminals": "[1, 3]", "weights": "2-1:4,2-3:7"}),
        ("t.json", json.dumps(to_json(TREE) | {"terminals": []}), {"terminals": "1,3"}),
    ],
)
def test_weights_and_terminals_come_from_the_file_or_from_fields(load, name, text, fields):
    assert load(name, text, SteinerTree, parameter=11, fields=fields) == TREE
    assert not any("ignored" in note for note in load.notes)


def test_only_what_is_ignored_is_said_to_be(load):
    load("t", STP, Clique, parameter=2)
    assert load.notes == ["ignored the weights and other extra fields"]
    found = load("t", STP, SteinerTree, parameter=2, fields={"weights": "1"})
    assert list(found.weights.values()) == [1, 1]
    assert load.notes == ["ignored the edge field 'weight'"]


def test_a_problem_of_your_own_with_several_shapes(load):
    found = load("g", "p sp 3 2\nn 3 s\nn 1 t\na 3 2 5\ne 1 2 6\n", ShortPath, parameter=9, fields={"hops": "2"})
    lengths = {("3", "2"): 5, ("1", "2"): 6, ("2", "1"): 6}
    assert found == ShortPath(Digraph("123", lengths), lengths, "3", "1", 9, 2)
    assert load("g", "p edge 2 0\nn 2 5\nn 1 8\n", HeavySet).weights == {"1": 8, "2": 5}
    assert load("g", "a b\n", HeavySet, fields={"weights": "b:5,a:8"}).weights == {"a": 8, "b": 5}
    assert load("g", "a b\n", Linkage, fields={"pairs": "b:a"}) == Linkage(Graph("ab", ["ab"]), (("b", "a"),))
    assert load("g", "a b\n", Linkage, fields={"pairs": "", "capacities": "2,1"}).capacities == (2, 1)
    assert load("f", CNF, LightSat, fields={"weights": "5,6,7"}).weights == {1: 5, 2: 6, 3: 7}


def test_sets_and_their_costs(load):
    costly = "1 2\n7 1\n2 1 2\n"
    assert load("s.scp", costly, CheapCover, parameter=3).prices == {"1": 7, "2": 1}
    assert load.notes == []
    assert load("s.scp", costly, CheapCover, parameter=3, unit_costs=True).prices == {"1": 1, "2": 1}
    assert load("s", "X: a b\n", ExactCover) == ExactCover("ab", {"X": "ab"})


@pytest.mark.parametrize(
    "text", ["3 -1 20\n", "3\n-1\n20.0\n", "[3, -1, 20]", "3;-1;2.000000e+01", "# three\nid,number\n0,3\n1,-1\n2,20\n"]
)
def test_a_list_of_numbers(load, text):
    assert load("n.csv", text, SubsetSum, parameter=2) == SubsetSum((3, -1, 20), 2)


@pytest.mark.parametrize("text", ["2 30\n4 50\n", "Value,name,Weight\n30,axe,2\n50,saw,4\n", "(2, 30)\n(4, 50)\n"])
def test_rows_of_numbers_are_records(load, text):
    assert load("n", text, Knapsack, parameter=5) == Knapsack((Item(2, 30), Item(4, 50)), 5)


@pytest.mark.parametrize(
    ("text", "problem", "fields", "message"),
    [
        ("p cnf 2 2\n1 0\n1 2", None, {}, "line 3: clause 2 of 2 has no closing 0"),
        ("p cnf 2 3\n1 0\n2 0", None, {}, "cut short"),
        ("p cnf 2 1\n1 3 0\n", None, {}, "line 2: unknown variable 3"),
        ("p cnf 2 1\n1 0\n0\n", None, {}, "a lone 0 is the empty clause"),
        ("p wcnf 2 1 9\n9 1 0\n", None, {}, "weighted clauses"),
        ("1 2 0\n", Sat, {}, "expected a header such as 'p cnf"),
        ("p cnf 0 1\n0\n", LightSat, {"weights": "1"}, "does not admit.*No clause is empty"),
        ("a b\n", SteinerTree, {}, "--field weights=3,1,2 .* --field terminals=a,b,c$"),
        ("from,to,km\na,b,1\n", SteinerTree, {"terminals": "a", "size": "1"}, "as in --field weights=km"),
        ("from,to,cost,length\na,b,1,2\n", SteinerTree, {}, "both 'cost' and 'length'"),
        ("a b 1.5\n", SteinerTree, {"terminals": "a", "size": "1"}, "weight of the edge .* an integer .*'1.5'"),
        ("a b 1\nb a 2\n", SteinerTree, {"terminals": "a", "size": "1"}, "two different numbers"),
        ("a b 1\n", SteinerTree, {"terminals": "c", "size": "1"}, "unknown vertex 'c'"),
        ("a b 1\n", SteinerTree, {"terminal": "a"}, "are weights, terminals, size"),
        ("a b\n", SteinerTree, {"weights": "1,2", "terminals": "a", "size": "1"}, "so 1, but has 2"),
        ("p edge 2 0\nn 1 5\n", HeavySet, {}, "vertex '2' has no weight"),
        ("p edge 1 0\nn 1 5\nn 1 6\n", HeavySet, {}, "'5 or 6'"),
        ("p edge 1 0\nn 1 5\nn 2 6\n", HeavySet, {}, "unknown vertex '2'"),
        (PACE.partition("T 1")[0], SteinerTree, {}, "has no END"),
        ('{"vertices": [], "edges": []}', HeavySet, {}, "--field weights=VALUE can set it"),
        ("3\n4 5 6\n", Partition, {}, "line 1: .*a number or their count"),
        ("1,200\n30\n", Partition, {}, "line 1: .*one number or several"),
        ("a b 4.000\n", SteinerTree, {"terminals": "a", "size": "1"}, "separator of thousands"),
        ("1\n#DIV/0!\n", Partition, {}, "line 2: .*'#DIV/0!'"),
        ("3\n15\n", None, {}, "holds numbers; say what to ask with --problem"),
        ("1 000 20\n", Partition, {}, "separator of thousands"),
        ("1\n1.2E+15\n", Partition, {}, "line 2: expected a number"),
        ("age,mass\n0,3\n", Partition, {}, "must name the columns numbers"),
        ("1 2\n3\n", Knapsack, {"capacity": "1"}, "line 2: expected 2 numbers in a row"),
        ("value,mass\n1,2\n", Knapsack, {"capacity": "1"}, "must name the columns weight, value"),
    ],
)
def test_what_is_missing_or_unclear_is_never_guessed(load, text, problem, fields, message):
    with pytest.raises(InputError, match=message):
        load("input", text, problem, fields=fields)


@pytest.mark.parametrize(
    ("text", "problem", "holds", "found"),
    [
        (CNF, Clique, "a formula", Sat),
        (json.dumps(to_json(TREE)), Sat, "an instance of steiner-tree", SteinerTree),
        ("p hs 1 1\n1\n", Partition, "sets", SetCover),
        ("p edge 1 0\n", Sat, "a graph", None),
    ],
)
def test_a_file_of_another_problem_says_what_it_holds(load, text, problem, holds, found):
    with pytest.raises(WrongProblem, match=f"input.*: the file holds {holds}, but an instance of {problem.name}") as e:
        load("input", text, problem)
    assert e.value.found is found


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (CNF, Sat),
        (STP, SteinerTree),
        ("weight,value\n2,30\n4,50\n", Knapsack),
        ("p edge 2 1\nn 1 3\nn 2 4\ne 1 2 5\n", HeavySet),
        (networkx_text(nx.generate_graphml, marked_tree()), SteinerTree),
    ],
    ids=["cnf", "stp", "numbers", "dimacs", "graphml"],
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(load, text, problem):
    random, outcomes = Random(0), set()
    for _ in range(200):
        start = random.randrange(len(text))
        damaged = text[:start] + random.choice(["", *' \n0-9x,"{']) + text[start + random.choice([0, 1, 3, 999]) :]
        try:
            outcomes.add(type(load("input", damaged, problem, parameter=1)))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {problem, InputError}
