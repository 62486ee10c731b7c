"""What follows from a problem's fields alone."""

import json
from dataclasses import dataclass
from itertools import permutations
from random import Random

import pytest

from problems import (
    Digraph,
    DirectedHamiltonianPath,
    EdgeWeights,
    Extension,
    Formula,
    Graph,
    InputError,
    Instance,
    Knapsack,
    Partition,
    Problem,
    Sat,
    SizedGraphProblem,
    SteinerTree,
    SubsetSum,
    ZeroOneProgram,
    edge,
)
from problems.formats import from_json, to_json
from problems.library import PROBLEMS
from problems.shapes.anatomy import anatomy
from problems.shapes.sketch import canonical_order
from solvers import solve
from tests.brute_force import LONG
from tests.own_problems import OWN, BinPacking, Homomorphism, LongPath, MaxSat, MinOnes, Sequencing, Task, WeightedCover
from verify.instances.boundary import random_instance
from verify.instances.domain import Domain
from verify.instances.listing import of_size
from verify.instances.namings import form, namings

ALL = [*(problem for problem in PROBLEMS.values() if problem is not Instance), *OWN]
every_problem = pytest.mark.parametrize("problem", ALL, ids=lambda problem: problem.name)
PATH = Graph("abc", ["ab", "bc"])


def some_instances(problem, sizes=range(5)):
    random = Random(0)
    drawn = (random_instance(Domain(problem, {}), size, random) for size in sizes for _ in range(40 if LONG else 2))
    return [instance for instance in drawn if instance is not None]


@every_problem
def test_json_gives_the_instance_back(problem):
    instances = some_instances(problem)
    assert [from_json(json.loads(json.dumps(to_json(i))), problem) for i in instances] == instances
    assert len(set(instances)) > 3


@every_problem
def test_a_naming_has_the_same_form_and_answer(problem):
    pairs = [(i, other) for i in some_instances(problem, [1, 3, 5]) for other in namings(i, Random(0), 2)]
    assert pairs
    for instance, other in pairs:
        assert instance != other
        assert form(instance) == form(other)
        solver = "own" if problem is Extension else "search"
        assert solve(instance, solver).status == solve(other, solver).status


@every_problem
def test_each_edit_changes_the_instance_and_shrinking_ends_in_a_smallest_one(problem):
    domain, random = Domain(problem, {}), Random(0)
    for instance in some_instances(problem, [4]):
        edited = [domain.legal(step.take) for step in domain.anatomy.steps(instance, random)]
        assert instance not in edited
        assert sum(other is not None for other in edited) > 5
        for _ in range(200):
            smaller = (domain.legal(step.take) for step in domain.anatomy.steps(instance, random) if step.shrinks)
            instance = next(filter(None, smaller), instance)
        assert domain.anatomy.size(instance) <= 2  # two terminals can hold two vertices


@every_problem
def test_the_listing_has_each_class_once_and_is_closed_under_shrinking(problem):
    domain, largest = (
        Domain(problem, {}),
        1 if problem in (Sequencing, MaxSat, MinOnes, Knapsack, ZeroOneProgram) else 2,
    )
    by_size = [list(of_size(domain, size)) for size in range(largest + 1)]
    assert all(domain.anatomy.size(i) == size for size, listed in enumerate(by_size) for i in listed)
    listed = [instance for same in by_size for instance in same]
    assert len(set(map(form, listed))) == len(listed)

    def without_parameters(instance):
        return domain.anatomy.form(instance, [*domain.anatomy.carriers, *domain.anatomy.attached])

    known = set(map(without_parameters, listed))
    for instance in Random(0).sample(listed, min(len(listed), 30)):
        smaller = (domain.legal(step.take) for step in domain.anatomy.steps(instance, Random(0)) if step.shrinks)
        assert known.issuperset(map(without_parameters, filter(None, smaller)))


def test_the_numbers_of_classes_are_the_known_ones():
    def counts(problem, sizes):
        return [sum(1 for _ in of_size(Domain(problem, {}), size)) for size in sizes]

    assert counts(DirectedHamiltonianPath, range(5)) == [1, 1, 3, 16, 218]  # OEIS A000273
    assert counts(Instance, range(3)) == [2 * tables for tables in (1, 3, 45)]  # t at the optimum, and one above
    assert counts(Partition, range(4)) == [1, 7, 28, 84]  # multisets over seven numbers
    assert counts(Sat, range(2)) == [1, 1 + 1 + 10]  # the empty clause; one variable and none or one of ten clauses


def test_instances_that_differ_in_more_than_names_have_different_forms():
    arcs, ones = Digraph("abc", ["ab", "bc"]), {("a", "b"): 1, ("b", "c"): 1}
    different = [
        *(LongPath(arcs, ones, s, t, 1) for s, t in ("ab", "ba", "bc", "aa")),
        *(LongPath(arcs, ones | {arc: 2}, "a", "b", 1) for arc in ones),
        Homomorphism(PATH, Graph("a")),
        Homomorphism(Graph("a"), PATH),
        *(Sat(Formula(2, [clause])) for clause in ([1], [-1], [1, 1], [1, -1], [1, 2], [1, -2])),
        *(Sequencing([task]) for task in ((1, 2, 3), (2, 1, 3))),
        *(BinPacking([1], *numbers) for numbers in ((1, 2), (2, 1))),
    ]
    assert len(set(map(form, different))) == len(different)


def test_weights_follow_the_files_order_of_edges_and_either_direction():
    data = {"problem": "steiner-tree", "vertices": list("abc"), "edges": [["c", "b"], ["a", "b"]], "weights": [5, 7]}
    tree = from_json(data | {"terminals": ["c", "a"]}, parameter=12)
    assert tree == SteinerTree(PATH, {edge("b", "c"): 5, ("b", "a"): 7}, "ac", 12)
    assert (tree.weights["b", "c"], tree.weights["c", "b"], tree.weights[edge("a", "b")]) == (5, 5, 7)
    assert to_json(tree)["weights"] == [7, 5]


def test_weights_follow_their_items_through_an_edit():
    instance = MaxSat(Formula(1, [[1], [-1], [1, 1]]), {0: 4, 1: 5, 2: 6}, 0)
    step = next(s for s in anatomy(MaxSat).steps(instance, Random(0)) if s.text == "the clause (¬x1) is removed")
    assert step.take() == MaxSat(Formula(1, [[1], [1, 1]]), {0: 4, 1: 6}, 0)


def test_a_second_graph_is_an_object_of_its_own_and_records_are_rebuilt():
    assert to_json(Homomorphism(PATH, Graph("x")))["host"] == {"vertices": ["x"], "edges": []}
    assert from_json({"tasks": [[0, 3, 2]]}, Sequencing).tasks[0].length == 2
    assert Sequencing([[0, 3, 2]]).tasks == (Task(0, 3, 2),)


TREE = to_json(SteinerTree(PATH, {("a", "b"): 1, ("b", "c"): 1}, "ac", 2))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TREE | {"weights": [1]}, "one number per edge, so 2, but has 1"),
        (TREE | {"weights": [1, -1]}, "must not be negative"),
        (TREE | {"weights": [1, 0.5]}, r"weights\[1\] must be an integer"),
        (TREE | {"edges": [["a", "b"], ["b", "a"]], "weights": [1, 2]}, "two different numbers"),
        (TREE | {"terminals": ["z"]}, "unknown vertex 'z'"),
        (TREE | {"terminals": ["a", "a"]}, "listed twice"),
        ({"problem": "sat", "variables": 1, "clauses": [[2]]}, "clause 1 has the literal 2"),
        ({"problem": "sat", "variables": 1, "clauses": [[1, 0]]}, "clause 1 has the literal 0"),
        ({"problem": "sat", "variables": 1, "clauses": [[True]]}, "must be an integer"),
        ({"problem": "sat", "variables": 10**9, "clauses": []}, "over the vertices limit"),
        ({"problem": "subset-sum", "numbers": [1]}, "'target' is missing; --parameter can set it"),
        ({"problem": "subset-sum", "numbers": [1], "target": "1"}, "must be an integer"),
        ({"problem": "partition", "numbers": ["1"]}, "must be an integer"),
        ({"problem": "feedback-arc-set", "vertices": ["a"], "arcs": [["a", "a"]], "size": 1}, "self-loop"),
        ({"problem": "directed-hamiltonian-path", "vertices": [], "edges": []}, "the keys here are vertices, arcs"),
    ],
)
def test_bad_json_is_refused_with_its_cause(data, message):
    with pytest.raises(InputError, match=message):
        from_json(data)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: WeightedCover(PATH, 1, {"a": 1}), "no number for the vertex 'b'"),
        (lambda: WeightedCover(PATH, 1, [1, 1, 1]), "must be a dict"),
        (lambda: DirectedHamiltonianPath(PATH), "needs a Digraph"),
        (lambda: Sat([[1]]), "needs a Formula"),
        (lambda: SubsetSum([1.5], 1), "must be an integer.*scale"),
        (lambda: Sequencing([(1, 2)]), "must be 3 integers"),
        (lambda: BinPacking([1], 0, 1), "must be at least 1"),
    ],
)
def test_bad_fields_are_refused_with_their_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_a_mistake_in_a_problems_fields_is_named():
    @dataclass(frozen=True)
    class Unattached(Problem):
        weights: EdgeWeights

    class Undecorated(SizedGraphProblem):
        weights: EdgeWeights

    @dataclass(frozen=True)
    class Word(Problem):
        graph: Graph
        text: str

    with pytest.raises(InputError, match="needs an earlier one with some edge"):
        Unattached({})
    with pytest.raises(InputError, match=r"Undecorated has the field weights.*@dataclass"):
        Undecorated(PATH, 1)
    with pytest.raises(InputError, match="the type of its field text is no shape"):
        list(of_size(Domain(Word, {}), 0))


def test_a_field_with_a_default_keeps_it_and_a_problem_without_a_model_keeps_its_values():
    @dataclass(frozen=True)
    class Fixed(Problem):
        graph: Graph
        colors: int = 3

    @dataclass(frozen=True)
    class Loose(Problem):
        numbers: tuple[int, ...]

    assert {instance.colors for instance in of_size(Domain(Fixed, {}), 3)} == {3}
    assert Loose([1.5]).numbers == [1.5]


def test_igraph_gives_the_vertex_at_each_place_and_not_the_inverse():
    edges, colors = [(0, 1), (1, 2), (2, 3), (3, 4), (2, 4), (4, 5)], [0, 0, 0, 0, 0, 0]
    as_used, as_documented = set(), set()
    for name in permutations(range(6)):
        renamed = [(name[u], name[v]) for u, v in edges]
        order = canonical_order(renamed, colors)
        as_used.add(frozenset(frozenset(map(order.index, e)) for e in renamed))
        as_documented.add(frozenset(frozenset((order[u], order[v])) for u, v in renamed))
    assert len(as_used) == 1 < len(as_documented)
    assert canonical_order([], [2, 0, 1]) == [1, 2, 0]
